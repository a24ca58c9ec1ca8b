// The paper's energy equation of boiling: dT/dt + u . grad T = alpha lap T in each phase, with T_sat on the interface.
// One field holds both phases, as each cell's centre lies in one of them.
#include "codelets/scalars/shortley_weller.h"
#include "codelets/scalars/substeps.h"

INLINE struct line temperature_line(const struct patch *p, const double *t, struct site at, int axis, bool near)
{
    struct line line = line_through(p, t, at.c, axis, at.live, near);
    UNROLLED(side, near ? 2 : 0)
        line.next[side] = pick(line.cut[side], uniform(p->physics.saturation_temperature), line.next[side]);
    return line;
}

// alpha / h^2
INLINE real diffusion_rate(const struct patch *p, ptrdiff_t c)
{
    const real diffusivity = pick(
        is_liquid(p, c), uniform(phase_conductivity(p, in_cell(c), LIQUID) / phase_capacity(p, in_cell(c), LIQUID)),
        uniform(phase_conductivity(p, in_cell(c), GAS) / phase_capacity(p, in_cell(c), GAS)));
    return diffusivity * (1 / (spacing_of(p) * spacing_of(p)));
}

// The paper's advection is upwind.
INLINE real heated_upwind(const struct patch *p, const double *t, struct site at, bool near)
{
    struct matrix_row row = {0};
    FOR_AXES(a) {
        const real velocity =
            near ? unsmeared_velocity(p, at.c, a, cell_normal(p, at.c)) : centred_velocity(p, at.c, a);
        const real speed = velocity * (1 / spacing_of(p));
        const struct line line = temperature_line(p, t, at, a, near);
        add_line(line, a, speed, diffusion_rate(p, at.c) + upwind_diffusivity(line, speed), &row);
    }
    return advanced_by(row, get(t, at.c), substep_length(p));
}

static void run_paper(const struct patch *p)
{
    FOR_SUBSTEPS(p, TEMPERATURE, true, {
        FOR_CELLS(p, cells,
                  put(to, at, in_band(p, at) ? heated_upwind(p, from, at, true) : heated_upwind(p, from, at, false)));
    });
}

DEFINE_VARIANT(paper_boiling_heat, diffuse_sharp, .reads = {FRACTION, DISTANCE, BAND, MASS_FLUX, VELOCITY},
               .updates = {TEMPERATURE, SUBSTEP}, .follows_interface = true, .run = run_paper);

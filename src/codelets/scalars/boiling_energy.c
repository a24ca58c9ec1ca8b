// The energy equation of boiling: dT/dt + u . grad T = alpha lap T in each phase, with T_sat on the interface.
// One field holds both phases, as each cell's centre lies in one of them.
#include "codelets/scalars/carried_heat.h"
#include "codelets/scalars/shortley_weller.h"
#include "codelets/scalars/substeps.h"
#include "codelets/solvers/legendre.h"
#include "codelets/vof/band_iteration.h"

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
    const real diffusivity = pick(is_liquid(p, c), uniform(phase_conductivity(p, LIQUID) / phase_capacity(p, LIQUID)),
                                  uniform(phase_conductivity(p, GAS) / phase_capacity(p, GAS)));
    return diffusivity * (1 / (cell_width(p) * cell_width(p)));
}

// Central advection needs the upwind diffusivity to keep its weights positive. Where the slopes on the two sides agree
// it can do with less and still make no new extreme, down to that of Lax and Wendroff.
INLINE real bounding_diffusivity(const struct patch *p, struct line line, real speed, real diffusivity)
{
    const real upwinding = upwind_diffusivity(line, speed);
    if (!any(upwinding > diffusivity))
        return diffusivity;
    const real low = (line.own - line.next[0]) * line.theta[1], high = (line.next[1] - line.own) * line.theta[0];
    const real roughness = magnitude(high - low) / (magnitude(high) + magnitude(low) + 1e-300);
    const real courant = least(magnitude(speed) * p->options.scale * p->step.dt, uniform(1));
    return greatest(diffusivity, upwinding * greatest(roughness, courant));
}

// The step that the cells nearest to the interface are slowed for.
INLINE double stiffest_step(const struct patch *p)
{
    return p->step.thermal_stages ? euler_limit(p, greatest_thermal_diffusivity(&p->physics)) : substep_length(p);
}

INLINE struct matrix_row heat_row(const struct patch *p, const double *t, struct site at, bool near)
{
    struct matrix_row row = {0};
    FOR_AXES(a) {
        real velocity = centred_velocity(p, at.c, a);
        if (near)
            velocity += where(~is_liquid(p, at.c), centred_stefan_flow(p, at.c, a));
        const real speed = velocity * (1 / cell_width(p));
        const struct line line = temperature_line(p, t, at, a, near);
        const real diffusivity = bounding_diffusivity(p, line, speed, diffusion_rate(p, at.c));
        add_line(line, a, speed + radial_drift(p, at.c, a, diffusivity), diffusivity, &row);
    }
    return row;
}

INLINE real heated(const struct patch *p, const double *t, struct site at, bool near)
{
    return get(t, at.c) + change_by(heat_row(p, t, at, near), substep_length(p), stiffest_step(p));
}

// On the low face of a cell.
INLINE real carried_heat(const struct patch *p, const double *t, ptrdiff_t c, int axis)
{
    const real superheat = 0.5 * (get(t, c) + get(t, c - stride(p, axis))) - p->physics.saturation_temperature;
    return capacity_of(p, where(is_liquid(p, c), uniform(1))) * superheat * get(p->in[VELOCITY + axis], c);
}

static void run(const struct patch *p)
{
    FOR_SUBSTEPS(p, TEMPERATURE, true, {
        FOR_CELLS(p, cells, put(to, at, in_band(p, at) ? heated(p, from, at, true) : heated(p, from, at, false)));
        FOR_EACH_AXIS(a, COUNT_CARRIED_HEAT(p, cells, a, carried_heat(p, from, at.c, a)));
    });
}

DEFINE_VARIANT(boiling_heat, diffuse_sharp, .reads = {DISTANCE, BAND, VELOCITY, SWEPT, MAYBE(STEFAN)},
               .updates = {TEMPERATURE, SUBSTEP, TOTALS}, .follows_interface = true, .run = run);

// dt alpha lap of a change of the temperature, which is 0 on the interface.
INLINE real conducted(const struct patch *p, const double *change, struct site at, bool near)
{
    const real diffusivity = diffusion_rate(p, at.c);
    if (!near)
        return p->step.dt * diffusivity * laplacian_of(p, change, at.c);
    struct matrix_row row = {0};
    FOR_AXES(a) {
        struct line line = line_through(p, change, at.c, a, at.live, true);
        UNROLLED(side, 2)
            line.next[side] = where(~line.cut[side], line.next[side]);
        add_line(line, a, radial_drift(p, at.c, a, diffusivity), diffusivity, &row);
    }
    return change_by(row, p->step.dt, stiffest_step(p));
}

// Where conduction would limit the step.
static void run_stabilise(const struct patch *p)
{
    STABILISE_SCALAR(p, TEMPERATURE, SUBSTEP, TEMPERATURE_RISE, conducted(p, mean, at, false),
                     conducted(p, mean, at, true));
}

DEFINE_VARIANT(stabilise_boiling_heat, stabilise_heat, .reads = {SUBSTEP, DISTANCE, BAND},
               .updates = {TEMPERATURE, TEMPERATURE_RISE, TEMPERATURE_RISE + 1}, .follows_interface = true,
               .run = run_stabilise);

// A stabilised step only halves the error of a cell that the interface has just come close to, and the mass flux
// divides that error by the distance. So the cells beside the interface then go to their steady values, as far as they
// are faster than the step.
INLINE real settled(const struct patch *p, struct site at)
{
    const real own = get(p->in[TEMPERATURE], at.c);
    mask is_beside = {0};
    FOR_AXES(a)
        is_beside |= is_cut(p, at.c, -stride(p, a)) | is_cut(p, at.c, stride(p, a));
    if (!any(at.live & is_beside))
        return own;
    const struct matrix_row row = heat_row(p, p->in[TEMPERATURE], at, true);
    const real stiffness = p->step.dt * row.diagonal;
    return own + where(is_beside & (stiffness > 1), (1 - 1 / stiffness) * row.rate / row.diagonal);
}

static void run_settle(const struct patch *p)
{
    ITERATE_IN_BAND(p, TEMPERATURE, 1, settled(p, at));
}

DEFINE_KERNEL(settle_heat, .reads = {DISTANCE, BAND, VELOCITY, MAYBE(STEFAN)}, .updates = {TEMPERATURE},
              .scratch_fields = 1, .follows_interface = true, .run = run_settle);

// The paper's advection is upwind.
INLINE real heated_upwind(const struct patch *p, const double *t, struct site at, bool near)
{
    struct matrix_row row = {0};
    FOR_AXES(a) {
        const real velocity =
            near ? unsmeared_velocity(p, at.c, a, cell_normal(p, at.c)) : centred_velocity(p, at.c, a);
        const real speed = velocity * (1 / cell_width(p));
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

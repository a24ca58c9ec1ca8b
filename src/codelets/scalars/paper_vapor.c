// The paper's vapour: dY/dt + u . grad Y = D lap Y in the gas, by finite differences, with Y_G on the interface.
#include "codelets/phase_change/saturation.h"
#include "codelets/scalars/shortley_weller.h"
#include "codelets/scalars/substeps.h"

// The paper's second derivative next to the interface: the quartic through it and four cells of the gas, which start
// one cell further away if theta < 1/4. `away` steps from the interface. Clears `fits` in a gap too thin for that.
INLINE real quartic_curvature(const struct patch *p, const double *q, ptrdiff_t c, ptrdiff_t away, real theta,
                              real on_interface, mask *fits, real *diagonal)
{
    const mask skips = theta < 0.25;
    real v[4];
    UNROLLED(m, 4) {
        v[m] = pick(skips, get(q, c + (m + 1) * away), get(q, c + m * away));
        *fits &= ~is_cut(p, c, (m + 1) * away) | (m == 3 ? ~skips : (mask){0});
    }
    const real d1 = v[1] - v[0], d2 = v[2] - 2 * v[1] + v[0], d3 = v[3] - 3 * (v[2] - v[1]) - v[0];
    const real here = where(skips, uniform(-1)), t = here - theta;
    const real cubic = v[0] + t * (d1 + (t - 1) * (0.5 * d2 + (t - 2) * d3 / 6));
    *diagonal = where(~skips, 11 / (3 * theta) - 2);
    return d2 + (here - 1) * d3 +
           (on_interface - cubic) * (22 + here * (12 * here - 36)) / (t * (t - 1) * (t - 2) * (t - 3));
}

// Replaces the parabola of add_line() by that quartic, where it fits.
INLINE void add_quartic(const struct patch *p, const double *q, ptrdiff_t c, int axis, struct line line,
                        real diffusivity, struct matrix_row *row)
{
    const real *theta = line.theta, *next = line.next;
    UNROLLED(side, 2) {
        mask fits = line.cut[side];
        if (!any(fits))
            continue;
        real diagonal;
        const ptrdiff_t away = side ? -stride(p, axis) : stride(p, axis);
        const real quartic = quartic_curvature(p, q, c, away, theta[side], next[side], &fits, &diagonal);
        const real parabola =
            2 * ((next[0] - line.own) / theta[0] + (next[1] - line.own) / theta[1]) / (theta[0] + theta[1]);
        row->rate += where(fits, diffusivity * (quartic - parabola));
        row->diagonal += where(fits, diffusivity * (diagonal - 2 / (theta[0] * theta[1])));
    }
}

INLINE struct matrix_row vapor_row(const struct patch *p, const double *q, struct site at, bool near, bool has_quartic,
                                   bool is_steady)
{
    const double h = spacing_of(p);
    const real diffusivity = uniform(p->physics.diffusivity) * (1 / (h * h));
    const struct vector normal = near ? cell_normal(p, at.c) : (struct vector){0};
    struct matrix_row row = {0};
    FOR_AXES(a) {
        const real velocity = near ? unsmeared_velocity(p, at.c, a, normal) : centred_velocity(p, at.c, a);
        const real speed = velocity * (is_steady ? 0 : 1 / h);
        struct line line = line_through(p, q, at.c, a, at.live & ~is_liquid(p, at.c), near);
        UNROLLED(side, 2)
            if (near && any(line.cut[side])) {
                const real saturated = vapor_between(p, at.c, side ? stride(p, a) : -stride(p, a), line.theta[side]);
                line.next[side] = pick(line.cut[side], saturated, line.next[side]);
            }
        add_line(line, a, speed, diffusivity + upwind_diffusivity(line, speed), &row);
        if (has_quartic)
            add_quartic(p, q, at.c, a, line, diffusivity, &row);
    }
    return row;
}

// The liquid holds saturated vapour, which a cell starts from when it turns to gas. Neither the quartic nor the
// extrapolation keeps bounds, so the result is clamped.
INLINE real advanced(const struct patch *p, const double *q, struct site at)
{
    const mask liquid = is_liquid(p, at.c);
    if (!any(at.live & ~liquid))
        return vapor_at_own_temperature(p, at.c);
    const struct matrix_row row =
        in_band(p, at) ? vapor_row(p, q, at, true, true, false) : vapor_row(p, q, at, false, false, false);
    const real value = clamp(advanced_by(row, get(q, at.c), substep_length(p)), 0, MOST_VAPOR);
    return any(liquid) ? pick(liquid, vapor_at_own_temperature(p, at.c), value) : value;
}

static void run_explicit(const struct patch *p){
    FOR_SUBSTEPS(p, VAPOR, true, FOR_CELLS(p, cells, put(to, at, advanced(p, from, at))))}

#define VAPOR_OPERANDS FRACTION, DISTANCE, BAND, MASS_FLUX, VELOCITY, MAYBE(TEMPERATURE)

DEFINE_VARIANT(paper_diffuse_vapor, diffuse_sharp, .reads = {VAPOR_OPERANDS}, .updates = {VAPOR, SUBSTEP},
               .follows_interface = true, .run = run_explicit);

static void run_assemble(const struct patch *p)
{
    const struct vapor_faces faces = vapor_faces_of(p);
    FOR_CELLS(p, own_cells(&p->grid),
              store_row(p, at, vapor_row(p, p->in[VAPOR], at, true, false, p->options.vapor_matrix.is_steady),
                        uniform(1), vapor_at_own_temperature(p, at.c), &faces));
}

DEFINE_VARIANT(paper_assemble_vapor, assemble_vapor, .reads = {VAPOR_OPERANDS, VAPOR}, .writes = {MATRIX, RIGHT_SIDE},
               .run = run_assemble);

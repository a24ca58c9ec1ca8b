// Moves the volume fraction: dC/dt + div(H u_G) = C div u_G, one axis at a time.
// All sweeps share one task. The early ones also cover the neighbours' rims, which the later ones read.
#include "codelets/vof/mthinc.h"

// Scratch fields, valid in the band.
enum { FLUX, DILATION, OUTFLOW, COURANT, START, SCRATCH_COUNT };

// The carried phase's velocity, which is smooth across the interface and free of divergence.
FORMULA real extended_velocity(const struct patch *p, ptrdiff_t c, int axis)
{
    const real velocity = get(p->in[VELOCITY + axis], c);
    return p->in[STEFAN] ? velocity - get(p->in[STEFAN + axis], c) : velocity;
}

// u_G = w - m n / rho
FORMULA real interface_velocity(const struct patch *p, ptrdiff_t c, int axis)
{
    const real velocity = extended_velocity(p, c, axis);
    if (!p->in[MASS_FLUX])
        return velocity;
    const struct fluid *fluid = p->physics.fluid;
    return velocity - face_mass_flux(p, c, axis) / (p->physics.carried == LIQUID ? fluid[LIQUID] : fluid[GAS]).density;
}

OUT_OF_LINE real mixed_face_fraction(const struct patch *p, ptrdiff_t c, int axis, real courant, mask mixed)
{
    const ptrdiff_t below = c - stride(p, axis);
    const bool any_rises = any(mixed & (courant > 0));
    struct stencil upwind = stencil_at(p, p->in[FRACTION], any_rises ? below : c);
    if (any_rises && any(mixed & ~(courant > 0))) {
        const struct stencil above = stencil_at(p, p->in[FRACTION], c);
        UNROLLED(cell, STENCIL_CELLS)
            upwind.value[cell] = pick(courant > 0, upwind.value[cell], above.value[cell]);
    }
    const struct surface surface = reconstruct(&upwind, mixed);
    return leaving_fraction(&surface, axis, courant);
}

// The errors in w scale with the Stefan speed J, far above that of the interface, and would comb the profile's tail
// into fingers. A conservative flux J H (1 - H) (|grad d| - 1) n restores the profile, and is zero where that is
// intact (after Jain 2022). This is its volume in one step, in cells.
FORMULA real restoring_flux(const struct patch *p, ptrdiff_t c, int axis)
{
    const real level = face_mean(p, DISTANCE, c, axis);
    const mask inside =
        (magnitude(get(p->in[DISTANCE], c)) < FAR) & (magnitude(get(p->in[DISTANCE], c - stride(p, axis))) < FAR);
    if (!any(inside))
        return uniform(0);
    const double per_flux = fabs(expansion(&p->physics)) * p->step.dt / p->grid.domain.spacing;
    const real courant = least(per_flux * magnitude(face_mean(p, MASS_FLUX, c, axis)), uniform(0.1));
    const real odds = exponential(2 * SHARPNESS * level);
    const real excess_slope = face_descent(p, c, axis).along[axis] - face_normal(p, c, axis);
    return where(inside, courant * odds / square(1 + odds) * excess_slope);
}

FORMULA void find_flux(const struct patch *p, struct site at, int axis)
{
    const real courant = interface_velocity(p, at.c, axis) * (p->step.dt / p->grid.domain.spacing);
    const real upwind =
        pick(courant > 0, get(p->in[FRACTION], at.c - p->grid.stride[axis]), get(p->in[FRACTION], at.c));
    const mask mixed = is_mixed(upwind) & at.live;
    real fraction = rounded(upwind);
    if (any(mixed))
        fraction = pick(mixed, mixed_face_fraction(p, at.c, axis, courant, mixed), fraction);
    const real restored =
        p->in[STEFAN] && p->physics.scheme.restored_profile ? restoring_flux(p, at.c, axis) : uniform(0);
    set(scratch_field(p, COURANT), at.c, courant);
    set(scratch_field(p, FLUX), at.c, fraction * courant + restored);
    if (p->out[LIQUID_FLUX]) {
        const real liquid_velocity =
            p->physics.carried == LIQUID ? extended_velocity(p, at.c, axis) : get(p->in[VELOCITY + axis], at.c);
        put(p->out[LIQUID_FLUX + axis], at,
            fraction * liquid_velocity + restored * (p->grid.domain.spacing / p->step.dt));
    }
}

// Solves C = moved + C outflow, where a pure cell dilates as exactly 0 or 1 just as it flows.
FORMULA real dilated(real before, real moved, real outflow)
{
    return pick(is_mixed(before), moved / (1 - outflow), moved + rounded(before) * outflow);
}

// Deflation: `moved` is without what the sweeps dilated, and now dilates by the whole divergence. The step's first C
// is the one whose area the mass flux was summed over, so it closes the mass budget; the last one keeps the bounds.
FORMULA real deflated(real start, real before, real moved, real outflow)
{
    const real budgeted = moved + snapped(start) * outflow;
    return pick((budgeted >= 0) & (budgeted <= 1), budgeted, dilated(before, moved, outflow));
}

FORMULA void apply_flux(const struct patch *p, struct site at, int axis, int sweep)
{
    const double *flux = scratch_field(p, FLUX), *courant = scratch_field(p, COURANT);
    const ptrdiff_t above = at.c + p->grid.stride[axis];
    const real before = get(p->in[FRACTION], at.c);
    real outflow = get(courant, above) - get(courant, at.c);
    real moved = before - (get(flux, above) - get(flux, at.c));
    real dilation = sweep ? get(scratch_field(p, DILATION), at.c) : uniform(0);
    const real earlier_outflow = sweep ? get(scratch_field(p, OUTFLOW), at.c) : uniform(0);
    if (sweep == 0)
        set(scratch_field(p, START), at.c, before);
    if (sweep == DIMS - 1) {
        put(p->out[FRACTION], at,
            deflated(get(scratch_field(p, START), at.c), before, moved - dilation, outflow + earlier_outflow));
        return;
    }
    const real after = dilated(before, moved, outflow);
    put(p->out[FRACTION], at, after);
    set(scratch_field(p, DILATION), at.c, dilation + (after - moved));
    set(scratch_field(p, OUTFLOW), at.c, outflow + earlier_outflow);
}

// The sweeps take every order in turn.
static int sweep_axis(long long step, int sweep)
{
    return (int)((step / 2 * (DIMS - 2) + (step % 2 ? DIMS - 1 - sweep : sweep)) % DIMS);
}

// Each later sweep reads one cell further on every axis, and two along its own.
static struct box sweep_cells(const struct patch *p, int sweep)
{
    struct box cells = cells_with_overlap(&p->grid, DIMS - 1 - sweep);
    const struct box wider = cells_with_overlap(&p->grid, DIMS - sweep);
    for (int later = sweep + 1; later < DIMS; later++) {
        const int axis = sweep_axis(p->step.number, later);
        cells.lo[axis] = wider.lo[axis];
        cells.hi[axis] = wider.hi[axis];
    }
    return cells;
}

static void run(const struct patch *p)
{
    const bool changes_ghosts = band_may_reach_sides(p);
    for (int sweep = 0; sweep < DIMS; sweep++) {
        const int axis = sweep_axis(p->step.number, sweep);
        const struct box cells = sweep_cells(p, sweep);
        if (sweep > 0 && changes_ghosts)
            fill_own_ghosts(p, FRACTION, DIMS + 1 - sweep, p->out[FRACTION]);
        FOR_EACH_AXIS(a, if (a == axis) FOR_BAND_FACES(p, a, cells, find_flux(p, at, a)));
        FOR_BAND(p, cells, apply_flux(p, at, axis, sweep));
    }
}

DEFINE_KERNEL(advect, .reads = VECTOR(VELOCITY) | VECTOR(STEFAN) | ONE(MASS_FLUX) | ONE(DISTANCE) | ONE(BAND),
              .writes = VECTOR(LIQUID_FLUX), .updates = ONE(FRACTION), .scratch_fields = SCRATCH_COUNT,
              .follows_interface = true, .run = run);

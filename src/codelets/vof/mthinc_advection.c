// Moves the volume fraction: dC/dt + div(H u_G) = C div u_G, one axis at a time.
#include "codelets/vof/mthinc.h"
#include "codelets/vof/sweeps.h"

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
    const struct stencil upwind = upwind_stencil(p, c, axis, courant, mixed);
    const struct surface surface = reconstruct(&upwind, mixed);
    return leaving_fraction(&surface, axis, courant);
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
    set(scratch_field(p, COURANT), at.c, courant);
    set(scratch_field(p, FLUX), at.c, fraction * courant);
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

DEFINE_PAPER_KERNEL(advect, .reads = VECTOR(VELOCITY) | VECTOR(STEFAN) | ONE(MASS_FLUX) | ONE(DISTANCE) | ONE(BAND),
                    .updates = ONE(FRACTION), .scratch_fields = SCRATCH_COUNT, .follows_interface = true, .run = run);

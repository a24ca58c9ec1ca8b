// Moves the volume fraction: dC/dt + div(H u_G) = C div u_G, one axis at a time.
#include "codelets/vof/deflation.h"
#include "codelets/vof/mthinc.h"
#include "codelets/vof/sweeps.h"

// Scratch fields, valid in the band.
enum { FLUX, DILATION, OUTFLOW, COURANT, START, SCRATCH_COUNT };

// The dispersed phase's velocity, which is smooth across the interface and free of divergence.
INLINE real extended_velocity(const struct patch *p, ptrdiff_t c, int axis)
{
    const real velocity = get(p->in[VELOCITY + axis], c);
    return has(p, POTENTIAL_STEFAN) ? velocity - get(p->in[POTENTIAL_STEFAN + axis], c) : velocity;
}

// u_G = w - m n / rho
INLINE real interface_velocity(const struct patch *p, ptrdiff_t c, int axis)
{
    const real velocity = extended_velocity(p, c, axis);
    if (!has(p, MASS_FLUX))
        return velocity;
    const real mass_flux = face_mean(p, MASS_FLUX, c, axis) * level_set_face_normal(p, c, axis);
    return velocity - mass_flux / phase_density(p, in_cell(c), p->physics.dispersed);
}

OUT_OF_LINE real mixed_face_fraction(const struct patch *p, ptrdiff_t c, int axis, real courant, mask mixed)
{
    const struct stencil upwind = upwind_stencil(p, c, axis, courant, mixed);
    const struct surface surface = reconstruct(&upwind, mixed);
    return leaving_fraction(&surface, axis, courant);
}

INLINE void find_flux(const struct patch *p, struct site at, int axis)
{
    const real courant = interface_velocity(p, at.c, axis) * (p->step.dt / spacing_of(p));
    const real upwind =
        pick(courant > 0, get(p->in[FRACTION], at.c - p->grid.stride[axis]), get(p->in[FRACTION], at.c));
    const mask mixed = is_mixed(upwind) & at.live;
    real fraction = rounded(upwind);
    if (any(mixed))
        fraction = pick(mixed, mixed_face_fraction(p, at.c, axis, courant, mixed), fraction);
    set(scratch_field(p, COURANT), at.c, courant);
    set(scratch_field(p, FLUX), at.c, fraction * courant);
}

INLINE void apply_flux(const struct patch *p, struct site at, int axis, int sweep)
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

DEFINE_VARIANT(paper_advect, advect,
               .reads = {VELOCITY, MAYBE(POTENTIAL_STEFAN), MAYBE(MASS_FLUX), MAYBE(DISTANCE), BAND},
               .updates = {FRACTION}, .scratch_fields = SCRATCH_COUNT, .follows_interface = true, .run = run);

// A step of the pressure's iterations (momentum/pressure_iteration.c): SUMS holds its length, and CORRECTION its
// direction. The last one is left pending, for the projection to take in its own passes over the fields.
#pragma once

#include "codelets/solvers/variable_poisson.h"

#define PENDING_STEP_OPERANDS MAYBE(CORRECTION), MAYBE(CONDUCTANCE)

INLINE bool has_pending_step(const struct patch *p)
{
    return has(p, CORRECTION);
}

INLINE const struct pressure_step *step_of(const struct patch *p)
{
    return &((const struct tile_sums *)p->in[SUMS])->step;
}

// The last two iterations make one step between them. Each earlier one takes its own.
PORTABLE int steps_before_pending(const struct patch *p)
{
    return p->step.pressure_cycles > 2 ? p->step.pressure_cycles - 2 : 0;
}

INLINE real pressure_gain(const struct patch *p, ptrdiff_t c)
{
    return step_of(p)->length * (get(p->in[CORRECTION], c) - step_of(p)->mean);
}

INLINE real velocity_loss(const struct patch *p, struct site at, int axis, bool is_pure)
{
    const struct level level = finest_level(p);
    const real rise = get(level.correction, at.c) - get(level.correction, at.c - stride(p, axis));
    return step_of(p)->impulse * per_face_area(p, at, axis) * conductance_at(p, &level, at, axis, is_pure) * rise;
}

// Of h div u.
INLINE real divergence_gain(const struct patch *p, struct site at)
{
    const struct level level = finest_level(p);
    const struct row_product row = apply_operator(p, &level, level.correction, at);
    return step_of(p)->impulse * per_cell_volume(p, at) * row.diagonal * row.ratio;
}

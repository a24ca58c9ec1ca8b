// Carries the jump of the last two pressures along with the interface. Left behind, it would be the largest error of
// their extrapolation, and cost the multigrid two more cycles.
#pragma once

#include "codelets/momentum/surface_tension.h"

// By this step's sweeps.
INLINE real liquid_gained(const struct patch *p, struct site at)
{
    real gained = {0};
    FOR_AXES(a) {
        const double *velocity = p->in[VELOCITY + a];
        const ptrdiff_t above = at.c + stride(p, a);
        gained -= net_outflow(p, at, a, swept_liquid(p, at.c, a) * get(velocity, at.c),
                              swept_liquid(p, above, a) * get(velocity, above));
    }
    return gained * (p->step.dt / spacing_of(p));
}

INLINE void move_jump(const struct patch *p, struct site at)
{
    const real gained = liquid_gained(p, at);
    const mask moves = at.live & (magnitude(gained) > PURE);
    if (!any(moves))
        return;
    const real own = get(p->in[CURVATURE], at.c), curvature = pick(is_measured(own), own, curvature_nearby(p, at.c));
    const real change = where(moves, p->physics.surface_tension / spacing_of(p) * curvature * gained);
    put(p->out[PRESSURE], at, get(p->in[PRESSURE], at.c) + change);
    put(p->out[OLD_PRESSURE], at, get(p->in[OLD_PRESSURE], at.c) + change);
}

ROUTINE void move_jumps(const struct patch *p)
{
    if (!has(p, CURVATURE))
        return;
    FOR_BAND(p, cells_with_overlap(&p->grid, 1), move_jump(p, at));
    if (!band_may_reach_sides(p))
        return;
    fill_own_ghosts(p, PRESSURE, 1, p->out[PRESSURE]);
    fill_own_ghosts(p, OLD_PRESSURE, 1, p->out[OLD_PRESSURE]);
}

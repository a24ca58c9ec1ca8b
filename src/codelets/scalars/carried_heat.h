// The heat and the liquid that the flow carries out of the domain, for the budgets.
#pragma once

#include "codelets/vof/fraction.h"

INLINE bool carries_heat_out(const struct patch *p, struct box cells, int axis, int side)
{
    const struct rule *flow = &p->boundaries->rule[axis][axis][side];
    const bool is_open =
        flow->kind == RULE_FREE_FACE || flow->varies || flow->value != 0 || p->step.frame.velocity[axis] != 0;
    return p->physics.counts_heat && p->grid.side[axis][side] == SIDE_BOUNDARY && is_open &&
           (side ? cells.hi[axis] == p->grid.n[axis] : cells.lo[axis] == 0);
}

INLINE void add_carried(const struct patch *p, struct site at, int axis, real heat, struct sums *sums)
{
    const double area = face_area(p, at.c, axis);
    sums->sum[0] += where(at.live, area * heat);
    sums->sum[1] += where(at.live, area * swept_liquid(p, at.c, axis) * get(p->in[VELOCITY + axis], at.c));
}

INLINE void count_carried(const struct patch *p, int side, const struct sums *sums)
{
    totals_of(p)->heat_carried_out += (2 * side - 1) * p->step.dt * first_lane(sums->sum[0]);
    totals_of(p)->liquid_outflow += (2 * side - 1) * p->step.dt * first_lane(sums->sum[1]);
}

// Adds a step's `flux` of rho c (T - T_sat) along an axis, on those faces of some cells that are the domain's.
#define COUNT_CARRIED_HEAT(p, cells, axis, flux)                                                                       \
    for (int side = 0; side < 2; side++)                                                                               \
        if (carries_heat_out(p, cells, axis, side))                                                                    \
    TALLY_CELLS(p, layer_of(cells, axis, side *(p)->grid.n[axis]), sums, add_carried(p, at, axis, flux, &tally),       \
                count_carried(p, side, &tally))

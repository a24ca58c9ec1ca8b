// Keeps what flows back in through an outflow from bringing energy that nothing gave it.
//
// The ghosts give entering fluid the velocity of the fluid inside, so a jet that has once turned inwards would feed
// itself. Here the fluid outside moves at most as a stream through the whole face does. What enters faster pays for it
// by Bernoulli's law, p = p_outside - rho (u^2 - u_stream^2) / 2, and brings no more velocity along the face.
#pragma once

#include "codelets/momentum/advection.h"
#include "codelets/solvers/tile_sums.h"

#define PEAK_OVER_MEAN 2.1 // in laminar flow through a square duct; a pipe has 2 and a channel 1.5

// The velocities along `a` that lie on an outflow, or in the cells beside it.
INLINE struct box outflow_layer(const struct patch *p, struct box cells, int a, int axis, int side)
{
    return layer_of(cells, axis, side * (p->grid.n[axis] - (a != axis)));
}

// What enters may be far heavier than what stands at the face. The pressure acts over half a cell.
INLINE void slow_backflow(const struct patch *p, struct site at, int a, int axis, int side)
{
    const real entering = -side_flux(p, at, a, axis, side).mass / face_density(p, at.c, a);
    if (!any(entering > 0))
        return;
    const double peak = PEAK_OVER_MEAN * p->step.outflow_velocity[2 * axis + side][a];
    const real velocity = get(p->in[VELOCITY + a], at.c), stream = clamp(velocity, fmin(peak, 0.0), fmax(peak, 0.0));
    const real rate = a == axis ? entering * (1 + stream / velocity) : entering;
    const real share = least(rate * (p->step.dt / spacing_of(p)), uniform(1));
    put(p->out[NEXT_VELOCITY + a], at,
        get(p->in[NEXT_VELOCITY + a], at.c) -
            where((entering > 0) & (velocity != stream), share * (velocity - stream)));
}

ROUTINE void slow_backflows(const struct patch *p)
{
    for (int side = 0; side < 2; side++)
        FOR_EACH_AXIS(axis, if (has_outflow_at(p, axis, side))
                                TOGETHER(FOR_EACH_AXIS(a, FOR_CELLS(p, outflow_layer(p, solved_faces(p), a, axis, side),
                                                                    slow_backflow(p, at, a, axis, side)))));
}

// No stream runs along a radius.
INLINE void add_outflow_velocity(const struct patch *p, struct site at, int axis, int side, struct terms *terms)
{
    const metric weight =
        cross_section(p, at, axis) * domain_measure(&p->grid.domain, axis) / domain_volume(&p->grid.domain);
    FOR_AXES(a)
        if (a == axis || !is_radial(a))
            terms->term[a] +=
                where(at.live, weight * get(p->in[VELOCITY + a], at.c + (a == axis ? side * stride(p, a) : 0)));
}

// The tile's part of each outflow's mean velocity.
ROUTINE void record_outflow_velocities(const struct patch *p)
{
    for (int face = 0; face < 2 * DIMS; face++) {
        const int axis = face / 2, side = face % 2;
        if (has_outflow_at(p, axis, side))
            TALLY_CELLS(p, layer_of(own_cells(&p->grid), axis, side * (p->grid.n[axis] - 1)), terms,
                        add_outflow_velocity(p, at, axis, side, &tally),
                        FOR_AXES(a) record_of(p)->outflow_velocity[face][a] = first_lane(tally.term[a]));
    }
}

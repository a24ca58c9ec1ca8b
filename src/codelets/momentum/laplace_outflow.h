// An interface goes on beyond an outflow, so the dispersed phase there has its Laplace pressure:
//   p_face = sigma kappa (C - C_ambient).
// kappa is the mean over that face, from a recent record. With each cell's own, nothing would hold the interface's end.
#pragma once

#include "codelets/vof/properties.h"
#include "compute/face_values.h"

// The ghosts make the pressure zero on the face, half a cell from the last centre. This adds the rest, for a time.
INLINE void press_face(const struct patch *p, enum field velocity, struct site at, int face, real pressure, double dt)
{
    const int axis = face / 2, side = face % 2;
    at = site_away(p, at, axis, side);
    const real change =
        (side ? -2.0 : 2.0) * dt / spacing_of(p) * per_gap(p, at, axis) * pressure / face_density(p, at.c, axis);
    put(p->out[velocity + axis], at, get(p->in[velocity + axis], at.c) + change);
}

INLINE real laplace_pressure(const struct patch *p, struct site at, int face)
{
    return p->physics.surface_tension / spacing_of(p) * p->step.crossings[face].curvature *
           (snapped(site_fraction(p, at)) - ambient_fraction(p));
}

ROUTINE void press_outflows_by_tension(const struct patch *p, enum field velocity, double dt)
{
    FOR_OWN_FACES(p, face)
        if (p->step.crossings[face].curvature != 0)
            FOR_CELLS(p, cells_beside(p, face), press_face(p, velocity, at, face, laplace_pressure(p, at, face), dt));
}

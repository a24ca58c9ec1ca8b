// Gravity on the interface. With a face's mean density alone, a sharp surface that is not level with the grid stirs
// the light fluid. This term moves the jump in weight from the face to where the interface is. The sum is the reduced
// gravity of Popinet (2018) plus a gradient, so the pressure stays the real one.
#pragma once

#include "codelets/momentum/surface_tension.h"

// h (rho_l - rho_g) g . (the face's position less the interface's) grad C
FORMULA real buoyancy_correction(const struct patch *p, ptrdiff_t c, int axis)
{
    if (!p->in[ELEVATION])
        return uniform(0);
    const struct physics *physics = &p->physics;
    const real low = get(p->in[ELEVATION], c - stride(p, axis)), high = get(p->in[ELEVATION], c);
    const real depth[2] = {0.5 * physics->gravity[axis] - low, -0.5 * physics->gravity[axis] - high};
    const mask known[2] = {low < UNDEFINED, high < UNDEFINED};
    const double excess = physics->fluid[LIQUID].density - physics->fluid[GAS].density;
    return excess * p->grid.domain.spacing * jump_force(p, c, axis, depth, known);
}

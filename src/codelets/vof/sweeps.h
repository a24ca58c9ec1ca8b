// The interface moves along one axis at a time. All sweeps share one task: the early ones also cover the neighbours'
// nearest layers, which the later ones read.
#pragma once

#include "codelets/vof/normals.h"
#include "codelets/vof/properties.h"

// The sweeps take every order in turn.
PORTABLE int sweep_axis(long long step, int sweep)
{
    return (int)((step / 2 * (DIMS - 2) + (step % 2 ? DIMS - 1 - sweep : sweep)) % DIMS);
}

// Each later sweep reads one cell further on every axis, and two along its own.
PORTABLE struct box sweep_cells(const struct patch *p, int sweep)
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

// The fractions round the cell that a face's flow comes from, in the `mixed` lanes.
INLINE struct stencil upwind_stencil(const struct patch *p, ptrdiff_t c, int axis, real courant, mask mixed)
{
    const ptrdiff_t below = c - stride(p, axis);
    const bool any_rises = any(mixed & (courant > 0));
    struct stencil upwind = stencil_at(p, p->in[FRACTION], any_rises ? below : c);
    if (any_rises && any(mixed & ~(courant > 0))) {
        const struct stencil above = stencil_at(p, p->in[FRACTION], c);
        UNROLLED(cell, STENCIL_CELLS)
            upwind.value[cell] = pick(courant > 0, upwind.value[cell], above.value[cell]);
    }
    return upwind;
}

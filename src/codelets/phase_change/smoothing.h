// Smooths what was measured on the interface along it, as a weighted mean over the cells that touch a cell.
// The cells that measured hold their weighted values in INTERFACE_SUM and their weights in INTERFACE_WEIGHT.
#pragma once

#include "codelets/vof/fraction.h"

// Only these cells can have measured anything. The others' values are not kept.
INLINE mask is_beside_interface(const struct patch *p, ptrdiff_t c)
{
    return magnitude(get(p->in[DISTANCE], c)) < FAR_FROM_PLANES;
}

// 1, 2, 1 along each axis.
INLINE double closeness(int cell)
{
    return (1 + (cell % 3 == 1)) * (1 + (cell / 3 % 3 == 1)) * (1 + (cell / 9 == 1));
}

INLINE real sum_nearby(const struct patch *p, const double *values, ptrdiff_t c)
{
    real sum = {0};
    UNROLLED(cell, STENCIL_CELLS) {
        const ptrdiff_t there = c + stencil_offset(p, cell);
        sum += closeness(cell) * where(is_beside_interface(p, there), get(values, there));
    }
    return sum;
}

struct smoothed {
    real value, weight;
    mask is_measured;
};

// The value fades to `otherwise` where nothing was measured nearby.
INLINE struct smoothed smooth_along_interface(const struct patch *p, struct site at, real otherwise)
{
    FETCH_AHEAD(p, at, 2, p->in[DISTANCE], p->in[INTERFACE_SUM], p->in[INTERFACE_WEIGHT]);
    const double faint = 1e-9;
    const mask wanted = at.live & is_beside_interface(p, at.c);
    if (!any(wanted))
        return (struct smoothed){otherwise, uniform(faint), wanted};
    const real sum = sum_nearby(p, p->in[INTERFACE_SUM], at.c), weight = sum_nearby(p, p->in[INTERFACE_WEIGHT], at.c);
    const mask is_measured = wanted & (weight > 0);
    return (struct smoothed){pick(is_measured, (sum + faint * otherwise) / (weight + faint), otherwise), weight + faint,
                             is_measured};
}

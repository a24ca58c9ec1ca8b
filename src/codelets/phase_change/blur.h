// Smooths what was measured on the interface along it, as a weighted mean over the cells that touch a cell.
// The cells that measured hold their weighted values in SPARE and their weights in SECOND_SPARE.
#pragma once

#include "codelets/vof/mixture.h"

// Only these cells can have measured anything. The others' values are not kept.
FORMULA mask is_beside_interface(const struct patch *p, ptrdiff_t c)
{
    return magnitude(get(p->in[DISTANCE], c)) < FAR_FROM_PLANES;
}

struct blurred {
    real value;
    mask is_measured;
};

// The weights are 1, 2, 1 along each axis. The value fades to `otherwise` where nothing was measured nearby.
FORMULA struct blurred blur(const struct patch *p, struct site at, real otherwise)
{
    const double faint = 1e-9;
    const mask wanted = at.live & is_beside_interface(p, at.c);
    if (!any(wanted))
        return (struct blurred){otherwise, wanted};
    real sum = {0}, weight = {0};
    UNROLLED(cell, STENCIL_CELLS) {
        const ptrdiff_t there = at.c + stencil_offset(p, cell);
        const double closeness = (1 + (cell % 3 == 1)) * (1 + (cell / 3 % 3 == 1)) * (1 + (cell / 9 == 1));
        const mask measured = is_beside_interface(p, there);
        sum += closeness * where(measured, get(p->in[SPARE], there));
        weight += closeness * where(measured, get(p->in[SECOND_SPARE], there));
    }
    const mask is_measured = wanted & (weight > 0);
    return (struct blurred){pick(is_measured, (sum + faint * otherwise) / (weight + faint), otherwise), is_measured};
}

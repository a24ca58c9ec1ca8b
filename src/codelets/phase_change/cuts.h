// Where the interface cuts the lines between the centres of cells, and the value that it imposes there.
#pragma once

#include "codelets/phase_change/saturation.h"
#include "codelets/vof/mixture.h"

#define THINNEST 1e-3 // the least distance from a cell's centre to the interface that a stencil uses

FORMULA bool is_boiling(const struct patch *p)
{
    return p->physics.model == MODEL_BOILING;
}

FORMULA mask is_liquid(const struct patch *p, ptrdiff_t c)
{
    return get(p->in[DISTANCE], c) > 0;
}

// Whether the interface passes between a cell's centre and the one `step` away.
FORMULA mask is_cut(const struct patch *p, ptrdiff_t c, ptrdiff_t step)
{
    return is_liquid(p, c) ^ is_liquid(p, c + step);
}

// theta: how far from the cell's centre it passes.
FORMULA real cut_distance(const struct patch *p, ptrdiff_t c, ptrdiff_t step)
{
    const real own = get(p->in[DISTANCE], c);
    return pick(is_cut(p, c, step), greatest(own / (own - get(p->in[DISTANCE], c + step)), uniform(THINNEST)),
                uniform(1));
}

// Runs a statement for each `step` along axis `a` that leads from a cell of the gas into the liquid, in the lanes
// `cut`. `facing` is |n_a| there.
#define FOR_CUTS(p, at, ...)                                                                                           \
    FOR_AXES(a)                                                                                                        \
        for (int side = 0; side < 2; side++) {                                                                         \
            const ptrdiff_t step = side ? stride(p, a) : -stride(p, a);                                                \
            const mask cut = (at).live & ~is_liquid(p, (at).c) & is_liquid(p, (at).c + step);                          \
            if (!any(cut))                                                                                             \
                continue;                                                                                              \
            const real facing = where(cut, magnitude(face_normal(p, side ? (at).c + step : (at).c, a)));               \
            __VA_ARGS__;                                                                                               \
        }

// The default scheme's is that of the interface nearby, and the paper's that of the cell's own temperature.
FORMULA real saturated_vapor(const struct patch *p, ptrdiff_t c)
{
    if (p->physics.interface_vapor >= 0)
        return uniform(p->physics.interface_vapor);
    return is_paper(&p->physics) ? vapor_at_humidity(&p->physics, get(p->in[TEMPERATURE], c), 1)
                                 : magnitude(get(p->in[INTERFACE_VAPOR], c));
}

// Where the interface cuts the lines between the centres of cells.
#pragma once

#include "codelets/vof/normals.h"
#include "codelets/vof/properties.h"
#include "codelets/vof/remnants.h"

#define THINNEST 1e-3 // the least distance from a cell's centre to the interface that a stencil uses

INLINE mask is_liquid(const struct patch *p, ptrdiff_t c)
{
    return get(p->in[DISTANCE], c) > 0;
}

// Whether the interface passes between a cell's centre and the one `step` away.
INLINE mask is_cut(const struct patch *p, ptrdiff_t c, ptrdiff_t step)
{
    return is_liquid(p, c) ^ is_liquid(p, c + step);
}

// theta: how far from the cell's centre it passes.
INLINE real cut_distance(const struct patch *p, ptrdiff_t c, ptrdiff_t step)
{
    const real own = get(p->in[DISTANCE], c);
    return pick(is_cut(p, c, step), greatest(own / (own - get(p->in[DISTANCE], c + step)), uniform(THINNEST)),
                uniform(1));
}

// Runs a statement for each `step` along axis `a` that leads from a cell of the gas into the liquid, in the lanes
// `cut`. `facing` is |n_a| there, by the given formula for a face's normal.
#define FOR_CUTS_BY(normal, p, at, ...)                                                                                \
    FOR_AXES(a)                                                                                                        \
        for (int side = 0; side < 2; side++) {                                                                         \
            const ptrdiff_t step = side ? stride(p, a) : -stride(p, a);                                                \
            const mask cut = (at).live & ~is_liquid(p, (at).c) & is_liquid(p, (at).c + step);                          \
            if (!any(cut))                                                                                             \
                continue;                                                                                              \
            const real facing = where(cut, magnitude(normal(p, side ? (at).c + step : (at).c, a)));                    \
            __VA_ARGS__;                                                                                               \
        }

#define FOR_CUTS(p, at, ...) FOR_CUTS_BY(face_normal, p, at, __VA_ARGS__)

// The interface's area on the lines from a cell of the gas, per volume.
INLINE real cut_area(const struct patch *p, struct site at)
{
    real area = {0};
    FOR_CUTS(p, at, area += face_weight(p, at, a, side) * facing)
    return area;
}

// h times the mass per time and volume that turns to gas on those lines, or from a remnant in the cell.
INLINE real evaporating_mass(const struct patch *p, struct site at)
{
    FETCH_AHEAD(p, at, 2, p->in[DISTANCE], p->in[FRACTION], p->in[MASS_FLUX]);
    return cut_area(p, at) * get(p->in[MASS_FLUX], at.c) + remnant_evaporation(p, at);
}

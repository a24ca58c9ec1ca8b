// What follows from the planes in the cells round a cell: such as its distance from the interface.
#pragma once

#include "codelets/vof/band.h"
#include "codelets/vof/plic.h"

// Scratch fields, valid in the band: the unit normal, and what struct facet has. A cell without a facet has no area.
enum { UNIT_NORMAL, CENTROID = UNIT_NORMAL + DIMS, FACET_AREA = CENTROID + DIMS, FACET_SPREAD, PLANE_FIELDS };

// Where the interface lies on the faces between pure cells, the liquid's cell takes those faces as its facet.
FORMULA struct facet aligned_facet(const struct patch *p, ptrdiff_t c)
{
    const real own = get(p->in[FRACTION], c);
    struct facet facet = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const mask aligned = (own > 0.5) & is_aligned(own, get(p->in[FRACTION], c + (2 * side - 1) * stride(p, a)));
            facet.area += where(aligned, uniform(1));
            facet.centroid[a] += where(aligned, uniform(side - 0.5));
        }
    if (!any(facet.area > 0))
        return facet;
    facet.spread = uniform(0.25 + (DIMS - 1) / 12.0);
    FOR_AXES(a) {
        facet.centroid[a] /= greatest(facet.area, uniform(1));
        facet.spread -= square(facet.centroid[a]);
    }
    return facet;
}

FORMULA void store_plane(const struct patch *p, struct site at)
{
    const mask mixed = at.live & is_mixed(get(p->in[FRACTION], at.c));
    const struct facet aligned = aligned_facet(p, at.c);
    if (!any(mixed | (at.live & (aligned.area > 0)))) {
        set(scratch_field(p, FACET_AREA), at.c, uniform(0));
        return;
    }
    const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
    const struct plane plane = reconstruct_plane(&stencil, mixed);
    const struct facet facet = measure_facet(plane.normal.along, DIMS, plane.offset);
    const real per_square = 1 / length_squared(plane.normal);
    real off_plane = -plane.offset;
    FOR_AXES(a)
        off_plane += plane.normal.along[a] * facet.centroid[a];
    FOR_AXES(a) {
        const real centroid = facet.centroid[a] - off_plane * per_square * plane.normal.along[a];
        set(scratch_field(p, UNIT_NORMAL + a), at.c, plane.normal.along[a] * root(per_square));
        set(scratch_field(p, CENTROID + a), at.c, pick(mixed, centroid, aligned.centroid[a]));
    }
    set(scratch_field(p, FACET_AREA), at.c, where(plane.is_known, pick(mixed, facet.area, aligned.area)));
    set(scratch_field(p, FACET_SPREAD), at.c, pick(mixed, facet.spread, aligned.spread));
}

// A plane of the stencil, seen from its middle cell. All is zero where that cell is pure.
struct nearby_plane {
    struct vector normal, centroid, centre; // the last is the cell's
    real area, spread;
};

FORMULA struct nearby_plane nearby_plane(const struct patch *p, ptrdiff_t c, int cell, mask mixed)
{
    const ptrdiff_t there = c + stencil_offset(p, cell);
    struct nearby_plane plane = {.area = where(mixed, get(scratch_field(p, FACET_AREA), there)), .spread = where(mixed, get(scratch_field(p, FACET_SPREAD), there))};
    FOR_AXES(a) {
        plane.normal.along[a] = where(mixed, get(scratch_field(p, UNIT_NORMAL + a), there));
        plane.centre.along[a] = uniform(cell / stencil_stride(a) % 3 - 1);
        plane.centroid.along[a] = where(mixed, plane.centre.along[a] + get(scratch_field(p, CENTROID + a), there));
    }
    return plane;
}

// The mean of the distances from the planes. A plane counts most where the normal from this cell meets it within its
// own cell, and the nearer side of a thin film counts more. The sign is that of C - 1/2.
FORMULA real distance_from_planes(const struct patch *p, struct site at)
{
    const real own = get(p->in[FRACTION], at.c), sign = pick(own > 0.5, uniform(1), uniform(-1));
    real sum = {0}, weights = {0};
    for (int cell = 0; cell < STENCIL_CELLS; cell++) {
        const real fraction = get(p->in[FRACTION], at.c + stencil_offset(p, cell));
        const mask mixed = at.live & is_mixed(fraction);
        if (!any(mixed))
            continue;
        const struct nearby_plane plane = nearby_plane(p, at.c, cell, mixed);
        const real along = dot(plane.normal, plane.centre), distance = dot(plane.normal, plane.centroid);
        const real aside = length_squared(plane.centre) - square(along);
        const real weight = where(plane.area > 0, root(magnitude(fraction * (1 - fraction)))) / (square(0.1 + aside) * (0.25 + square(distance)));
        sum += weight * distance;
        weights += weight;
    }
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const mask aligned = is_aligned(own, get(p->in[FRACTION], at.c + (side ? 1 : -1) * stride(p, a)));
            sum += where(aligned, 0.5 * sign);
            weights += where(aligned, uniform(1));
        }
    const real distance = pick(weights > 0, sign * sum / (weights + 1e-300), uniform(FAR_FROM_PLANES));
    return sign * clamp(distance, 1e-9, FAR_FROM_PLANES);
}

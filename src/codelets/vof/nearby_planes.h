// What follows from the planes in the cells round a cell: its distance from the interface, and a fitted curvature.
#pragma once

#include "codelets/vof/band.h"
#include "codelets/vof/plic.h"

// Scratch fields, valid in the mixed cells: the unit normal, the plane's distance from the centre, and a weight that
// grows with the plane's area.
enum { UNIT_NORMAL, PLANE_DISTANCE = UNIT_NORMAL + DIMS, PLANE_WEIGHT, PLANE_FIELDS };

FORMULA void store_plane(const struct patch *p, struct site at)
{
    const real fraction = get(p->in[FRACTION], at.c);
    const mask mixed = at.live & is_mixed(fraction);
    if (!any(mixed))
        return;
    const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
    const struct plane plane = reconstruct_plane(&stencil, mixed);
    const real per_length = inverse_root(length_squared(plane.normal));
    FOR_AXES(a)
        set(scratch_field(p, UNIT_NORMAL + a), at.c, plane.normal.along[a] * per_length);
    set(scratch_field(p, PLANE_DISTANCE), at.c, plane.offset * per_length);
    set(scratch_field(p, PLANE_WEIGHT), at.c, where(plane.is_known, root(magnitude(fraction * (1 - fraction)))));
}

// A plane of the stencil, seen from its middle cell. All is zero where that cell is pure.
struct nearby_plane {
    struct vector normal, centre; // the second is the cell's
    real distance, weight;
};

FORMULA struct nearby_plane nearby_plane(const struct patch *p, ptrdiff_t c, int cell, mask mixed)
{
    const ptrdiff_t there = c + stencil_offset(p, cell);
    struct nearby_plane plane = {.distance = where(mixed, get(scratch_field(p, PLANE_DISTANCE), there)),
                                 .weight = where(mixed, get(scratch_field(p, PLANE_WEIGHT), there))};
    FOR_AXES(a) {
        plane.normal.along[a] = where(mixed, get(scratch_field(p, UNIT_NORMAL + a), there));
        plane.centre.along[a] = uniform(cell / stencil_stride(a) % 3 - 1);
    }
    return plane;
}

FORMULA real dot(struct vector u, struct vector v)
{
    real sum = u.along[0] * v.along[0];
    UNROLLED(a, DIMS - 1)
        sum += u.along[a + 1] * v.along[a + 1];
    return sum;
}

// The mean of the distances from the planes. A plane counts most where the normal from this cell meets it within its
// own cell, and the nearer side of a thin film counts more. The sign is that of C - 1/2.
FORMULA real distance_from_planes(const struct patch *p, struct site at)
{
    const real own = get(p->in[FRACTION], at.c), sign = pick(own > 0.5, uniform(1), uniform(-1));
    real sum = {0}, weights = {0};
    for (int cell = 0; cell < STENCIL_CELLS; cell++) {
        const mask mixed = at.live & is_mixed(get(p->in[FRACTION], at.c + stencil_offset(p, cell)));
        if (!any(mixed))
            continue;
        const struct nearby_plane plane = nearby_plane(p, at.c, cell, mixed);
        const real along = dot(plane.normal, plane.centre), distance = plane.distance + along;
        const real aside = length_squared(plane.centre) - square(along);
        const real weight = plane.weight / (square(0.1 + aside) * (0.25 + square(distance)));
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

// Where heights fail: the sphere on which the normal turns with the position as those of the planes do, by least
// squares (Guennebaud and Gross 2007). The planes that face the other way are another sheet of the interface.
FORMULA real fitted_curvature(const struct patch *p, struct site at, mask wanted)
{
    const struct nearby_plane own = nearby_plane(p, at.c, STENCIL_CELLS / 2, wanted);
    struct vector points = {0}, normals = {0};
    real weights = {0}, turning = {0}, spread = {0};
    for (int cell = 0; cell < STENCIL_CELLS; cell++) {
        const mask mixed = wanted & is_mixed(get(p->in[FRACTION], at.c + stencil_offset(p, cell)));
        if (!any(mixed))
            continue;
        struct nearby_plane plane = nearby_plane(p, at.c, cell, mixed);
        const real weight = where(dot(plane.normal, own.normal) > -0.1, plane.weight);
        FOR_AXES(a) {
            plane.centre.along[a] += plane.distance * plane.normal.along[a];
            points.along[a] += weight * plane.centre.along[a];
            normals.along[a] += weight * plane.normal.along[a];
        }
        weights += weight;
        turning += weight * dot(plane.centre, plane.normal);
        spread += weight * length_squared(plane.centre);
    }
    const real variance = weights * spread - length_squared(points);
    const mask fits = wanted & (own.weight > 0) & (variance > 1e-2 * square(weights));
    const real inverse_radius = (weights * turning - dot(points, normals)) / pick(fits, variance, uniform(1));
    return pick(fits, FITTED + (DIMS - 1.0) * clamp(inverse_radius, -1, 1), uniform(UNDEFINED));
}

// A facet is the piece of the interface that lies in one cell. Its moments say where the interface is on average.
#pragma once

#include "codelets/vof/band.h"
#include "codelets/vof/wall_planes.h"

struct facet {
    real area;
    struct vector centroid;      // from the cell's centre
    real covariance[AXIS_PAIRS]; // of the position over the facet
};

// Sums over the corners that a plane has passed, of a signed area times powers of the depth past the corner. `along`
// and `along_both` count only the corners on the far side along one axis or two.
struct corner_sums {
    real all[3], along[DIMS][2], along_both[AXIS_PAIRS];
};

INLINE struct corner_sums sum_over_corners(struct vector slope, real depth)
{
    struct corner_sums sums = {0};
    UNROLLED(corner, CORNERS - 1) {
        real past = depth;
        double sign = 1;
        FOR_AXES(a)
            if (corner >> a & 1) {
                past -= slope.along[a];
                sign = -sign;
            }
        past = greatest(past, uniform(0));
        const real share = sign * (DIMS == 3 ? square(past) : past);
        sums.all[0] += share;
        sums.all[1] += share * past;
        sums.all[2] += share * square(past);
        FOR_AXES(a)
            if (corner >> a & 1) {
                sums.along[a][0] += share;
                sums.along[a][1] += share * past;
                UNROLLED(b, a + 1)
                    if (corner >> b & 1)
                        sums.along_both[axis_pair(a, b)] += share;
            }
    }
    return sums;
}

// A plane's facet is a signed sum of simplices, one for each corner that it has passed.
INLINE struct facet facet_of_plane(struct plane plane)
{
    const real least_depth = greatest(0.5 - magnitude(plane.offset), uniform(1e-12));
    real depth = least_depth;
    struct vector slope, per_slope, sign, mean;
    FOR_AXES(a) { // a slight tilt bounds the cancellation between the simplices
        slope.along[a] = greatest(magnitude(plane.normal.along[a]), 1e-2 * least_depth);
        per_slope.along[a] = 1 / slope.along[a];
        sign.along[a] = pick((plane.normal.along[a] > 0) ^ (plane.offset > 0), uniform(1), uniform(-1));
        depth += 0.5 * (slope.along[a] - magnitude(plane.normal.along[a]));
    }
    const struct corner_sums sums = sum_over_corners(slope, depth);
    struct facet facet = {.area = sums.all[0] * root(length_squared(slope)) * (1.0 / (DIMS - 1))};
    const real per_share = 1 / sums.all[0];
    FOR_AXES(a) {
        const real edge = per_slope.along[a] * (1.0 / DIMS);
        mean.along[a] = (sums.along[a][0] + sums.all[1] * edge) * per_share;
        facet.area *= per_slope.along[a];
        facet.centroid.along[a] = sign.along[a] * (mean.along[a] - 0.5);
        UNROLLED(b, a + 1) {
            const real product = sums.along_both[axis_pair(a, b)] + sums.along[b][1] * edge +
                                 per_slope.along[b] * (sums.along[a][1] * (1.0 / DIMS) +
                                                       sums.all[2] * edge * ((1.0 + (a == b)) / (DIMS + 1)));
            facet.covariance[axis_pair(a, b)] =
                sign.along[a] * sign.along[b] * (product * per_share - mean.along[a] * mean.along[b]);
        }
    }
    const real off_plane = (dot(plane.normal, facet.centroid) - plane.offset) / length_squared(plane.normal);
    FOR_AXES(a)
        facet.centroid.along[a] -= off_plane * plane.normal.along[a];
    return facet;
}

// Where the interface lies on the faces between pure cells, the liquid's cell takes those faces as its facet.
INLINE struct facet aligned_facet(const struct patch *p, ptrdiff_t c)
{
    const real own = get(p->in[FRACTION], c);
    struct facet facet = {0};
    struct vector faces = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const mask aligned = (own > 0.5) & is_aligned(own, get(p->in[FRACTION], c + (2 * side - 1) * stride(p, a)));
            faces.along[a] += where(aligned, uniform(1));
            facet.area += where(aligned, uniform(1));
            facet.centroid.along[a] += where(aligned, uniform(side - 0.5));
        }
    if (!any(facet.area > 0))
        return facet;
    const real per_area = 1 / greatest(facet.area, uniform(1));
    FOR_AXES(a) {
        facet.centroid.along[a] *= per_area;
        UNROLLED(b, a + 1)
            facet.covariance[axis_pair(a, b)] = -facet.centroid.along[a] * facet.centroid.along[b];
        facet.covariance[axis_pair(a, a)] += (0.5 + faces.along[a] * per_area) * (1.0 / 6);
    }
    return facet;
}

// Scratch fields, valid in the band. A cell that has no facet has no area, no weight, and nothing else.
enum {
    FACET_AREA,
    PLANE_WEIGHT, // for the distance, and 0 unless the cell is mixed
    PLANE_OFFSET, // from the cell's centre, along the unit normal
    UNIT_NORMAL,
    CENTROID = UNIT_NORMAL + DIMS,
    COVARIANCE = CENTROID + DIMS,
    FACET_FIELDS = COVARIANCE + AXIS_PAIRS
};

INLINE void store_facet(const struct patch *p, struct site at)
{
    const mask mixed = at.live & is_mixed(get(p->in[FRACTION], at.c));
    const struct facet aligned = aligned_facet(p, at.c);
    if (!any(mixed | (at.live & (aligned.area > 0)))) {
        set(scratch_field(p, FACET_AREA), at.c, uniform(0));
        if (has(p, DISTANCE))
            set(scratch_field(p, PLANE_WEIGHT), at.c, uniform(0));
        return;
    }
    const struct plane plane = plane_at(p, at, mixed);
    const struct facet facet = facet_of_plane(plane);
    const struct vector normal = direction_of(plane.normal, uniform(0));
    set(scratch_field(p, FACET_AREA), at.c, where(plane.is_known, pick(mixed, facet.area, aligned.area)));
    FOR_AXES(a) {
        set(scratch_field(p, UNIT_NORMAL + a), at.c, normal.along[a]);
        set(scratch_field(p, CENTROID + a), at.c, pick(mixed, facet.centroid.along[a], aligned.centroid.along[a]));
    }
    if (has(p, DISTANCE)) {
        const real fraction = get(p->in[FRACTION], at.c);
        const mask counts = mixed & plane.is_known & (facet.area > 0);
        set(scratch_field(p, PLANE_WEIGHT), at.c, root(where(counts, fraction * (1 - fraction))));
        set(scratch_field(p, PLANE_OFFSET), at.c, dot(normal, facet.centroid));
    }
    if (has(p, CURVATURE))
        UNROLLED(m, AXIS_PAIRS)
            set(scratch_field(p, COVARIANCE + m), at.c, pick(mixed, facet.covariance[m], aligned.covariance[m]));
}

// One of the stored vectors, in the `wanted` lanes; zero in the others.
INLINE struct vector stored_vector(const struct patch *p, int first, ptrdiff_t c, mask wanted)
{
    struct vector v;
    FOR_AXES(a)
        v.along[a] = where(wanted, get(scratch_field(p, first + a), c));
    return v;
}

// From the middle of a stencil to the centre of one of its cells.
INLINE struct vector stencil_position(int cell)
{
    struct vector position;
    FOR_AXES(a)
        position.along[a] = uniform(cell / stencil_stride(a) % 3 - 1);
    return position;
}

// The volume that a plane cuts from a unit cube or square, and its inverse (Scardovelli and Zaleski 2000).
#pragma once

#include "compute/simd.h"

// The magnitudes of a normal's components, in rising order and scaled to a sum of 1. In 2D the first is not used.
struct slopes {
    real m1, m2, m3;
};

INLINE struct slopes sorted_slopes(const real *normal, int dims, real per_sum)
{
    const double flattest = 1e-13; // keeps the divisions finite
    const real x = magnitude(normal[0]) * per_sum, y = magnitude(normal[1]) * per_sum;
    const real low = greatest(least(x, y), uniform(flattest)), high = greatest(x, y);
    if (dims == 2)
        return (struct slopes){uniform(0), low, high};
    const real z = greatest(magnitude(normal[dims - 1]) * per_sum, uniform(flattest));
    return (struct slopes){least(low, z), greatest(low, least(high, z)), greatest(high, z)};
}

INLINE real cube(real value)
{
    return value * value * value;
}

// Of the part m . x < depth, with x from a corner, for a depth from m1 to 1/2 that has not passed four corners.
INLINE real wedge_volume(struct slopes m, real depth, real per_product, real *area)
{
    const real past_second = greatest(depth - m.m2, uniform(0)), past_third = greatest(depth - m.m3, uniform(0));
    *area = 3 * per_product * (m.m1 * (2 * depth - m.m1) - square(past_second) - square(past_third));
    return per_product * (m.m1 * (3 * depth * (depth - m.m1) + square(m.m1)) - cube(past_second) - cube(past_third));
}

// The share of a cell where normal . x < offset, with x from its centre. The normal must not be zero.
INLINE real volume_below(const real *normal, int dims, real offset)
{
    real sum = {0}, area;
    UNROLLED(a, dims)
        sum += magnitude(normal[a]);
    const real per_sum = 1 / sum, depth = greatest(0.5 - magnitude(offset) * per_sum, uniform(0));
    const struct slopes m = sorted_slopes(normal, dims, per_sum);
    const real lesser = m.m1 + m.m2;
    real smaller;
    if (dims == 2) {
        smaller = pick(depth < lesser, 0.5 * square(depth), m.m2 * (depth - 0.5 * lesser)) / (m.m2 * m.m3);
    } else {
        const real per_product = 1 / (6 * m.m1 * m.m2 * m.m3);
        smaller = pick(depth < m.m1, cube(depth) * per_product, wedge_volume(m, depth, per_product, &area));
        smaller = pick(depth < lesser, smaller, (depth - 0.5 * lesser) * (6 * m.m1 * m.m2 * per_product));
    }
    return pick(offset > 0, 1 - smaller, smaller);
}

// The depth of a volume of at most 1/2 in 3D, for the `wanted` lanes, where the plane has not passed four corners.
INLINE real corner_depth(struct slopes m, real volume, mask wanted)
{
    const real product = 6 * m.m1 * m.m2 * m.m3;
    const mask tetrahedron = wanted & (product * volume < cube(m.m1));
    real depth = 0.5 * m.m1 + root(greatest(2 * m.m2 * m.m3 * volume - square(m.m1) * (1.0 / 12), uniform(0)));
    // That is a lower bound past the second corner, and the volume is convex there.
    const mask cubic = wanted & ~tetrahedron & (depth > m.m2);
    if (any(cubic)) {
        const real per_product = 1 / product;
        real root_found = depth, area;
        UNROLLED(iteration, 4) {
            const real excess = wedge_volume(m, root_found, per_product, &area) - volume;
            root_found -= excess / area;
        }
        depth = pick(cubic, root_found, depth);
    }
    if (any(tetrahedron))
        depth = pick(tetrahedron, cube_root(pick(tetrahedron, product * volume, uniform(1))), depth);
    return depth;
}

// The inverse of volume_below(), in the `wanted` lanes, for a normal whose magnitudes add up to 1.
INLINE real offset_for_volume(const real *normal, int dims, real fraction, mask wanted)
{
    const struct slopes m = sorted_slopes(normal, dims, uniform(1));
    const real volume = least(fraction, 1 - fraction), lesser = m.m1 + m.m2;
    real depth = m.m3 * volume + 0.5 * lesser;
    const mask in_corner = wanted & (depth < lesser);
    if (any(in_corner))
        depth = pick(in_corner, dims == 2 ? root(2 * m.m2 * m.m3 * volume) : corner_depth(m, volume, in_corner), depth);
    return pick(fraction > 0.5, 0.5 - depth, depth - 0.5);
}

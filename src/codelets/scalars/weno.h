// Fifth-order WENO with the weights of Borges et al. (2008).
#pragma once

#include "compute/simd.h"

// The value on the face between q[2] and q[3], less q[2], for flow towards q[3]. `scale` is the size of q: the weights
// depend on no unit.
INLINE real weno_increment(const real q[5], real scale)
{
    real d[4];
    UNROLLED(m, 4)
        d[m] = q[m + 1] - q[m];
    if (!any((d[0] != 0) | (d[1] != 0) | (d[2] != 0) | (d[3] != 0))) // as in most of the box round one drop
        return uniform(0);
    const real floor = 1e-22 * square(scale) + 1e-90; // its cube must not underflow
    const real b0 = (13.0 / 3 * square(d[1] - d[0]) + square(3 * d[1] - d[0])) + floor;
    const real b1 = (13.0 / 3 * square(d[2] - d[1]) + square(d[1] + d[2])) + floor;
    const real b2 = (13.0 / 3 * square(d[3] - d[2]) + square(3 * d[2] - d[3])) + floor;
    const real gap = magnitude(b0 - b2);
    // w_k = ideal_k (1 + gap / b_k), all times b0 b1 b2
    const real w0 = (b0 + gap) * (b1 * b2), w1 = 6 * (b1 + gap) * (b0 * b2), w2 = 3 * (b2 + gap) * (b0 * b1);
    return (w0 * (5 * d[1] - 2 * d[0]) + w1 * (d[1] + 2 * d[2]) + w2 * (4 * d[2] - d[3])) / (6 * (w0 + w1 + w2));
}

// The upwind value on the low face of cell c.
INLINE real weno_face_value(const double *q, ptrdiff_t c, ptrdiff_t stride, real velocity)
{
    real upwind[5];
    const bool any_rises = any(velocity > 0);
    UNROLLED(m, 5)
        upwind[m] = get(q, c + (any_rises ? m - 3 : 2 - m) * stride);
    if (any_rises && any(~(velocity > 0)))
        UNROLLED(m, 5)
            upwind[m] = pick(velocity > 0, upwind[m], get(q, c + (2 - m) * stride));
    return upwind[2] + weno_increment(upwind, magnitude(upwind[2]) + magnitude(upwind[0]) + magnitude(upwind[4]));
}

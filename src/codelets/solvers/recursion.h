// The two recursions of fft_poisson.h, and the coupling of their pieces across tiles.
#pragma once

#include "codelets/solvers/fft_poisson.h"
#include "compute/loops.h"

enum { LAST = DIMS - 1 };

#define HAS_PIVOTS (AXISYMMETRIC || STRETCHED) // see variable_recursion.h

static inline const struct poisson *poisson_of(const struct patch *p)
{
    return p->options.poisson.plan;
}

// The tables of a tile's modes, where its device can read them.
struct eigenvalues {
    const struct transform_entry *along_x, *along_y; // the first from the column's first mode; the second NULL in 2D
    int width;
};

static inline struct eigenvalues eigenvalues_of(const struct patch *p, struct modes modes)
{
    const struct transform *transforms = p->device->transforms;
    return (struct eigenvalues){transforms[0].entry + modes.first, transforms[1].entry, modes.width};
}

// For the modes from (i, j). Padding gets a harmless value.
INLINE real eigenvalue_of(struct eigenvalues tables, int i, int j)
{
    const double across = tables.along_y ? tables.along_y[j].eigenvalue : 0;
    real lambda = {0};
    BY_LANE(lambda, l, i + l < tables.width ? across + tables.along_x[i + l].eigenvalue : 1);
    return lambda;
}

// r
INLINE real decay_of(real lambda)
{
    return HAS_PIVOTS ? uniform(1) : 1 / (1 + 0.5 * lambda + root(lambda + 0.25 * lambda * lambda));
}

// Consecutive layers, as the upward recursion from a = 0 leaves it.
struct segment {
    real last, moment; // the last a, and the sum of r^k a[k]
    real power, gain;  // r^layers, and the sum of r^(2k+1)
};

INLINE struct segment joined(struct segment low, struct segment high)
{
    return (struct segment){.last = high.last + high.power * low.last,
                            .moment = low.moment + low.power * (high.moment + high.gain * low.last),
                            .power = low.power * high.power,
                            .gain = low.gain + low.power * low.power * high.gain};
}

// A segment with f = 0, by repeated doubling.
INLINE struct segment empty_segment(real decay, int layers)
{
    struct segment whole = {.power = uniform(1)}, doubled = {.power = decay, .gain = decay};
    for (; layers; layers /= 2, doubled = joined(doubled, doubled))
        if (layers % 2)
            whole = joined(whole, doubled);
    return whole;
}

// a just below a segment and x just above it.
struct entering {
    real below, above;
};

// x in the segment's first layer.
INLINE real first_value(struct segment segment, real decay, struct entering entering)
{
    return segment.power * entering.above - decay * (segment.moment + segment.gain * entering.below);
}

// What the ends of the domain feed the whole line. A singular mode's f must have no mean; its last x is set to 0.
INLINE struct entering close_ends(struct segment line, real decay, enum line_ends ends, mask singular)
{
    struct entering entering = {0};
    if (HAS_PIVOTS && ends != ENDS_PERIODIC) // the pivots know the ends
        return entering;
    if (ends == ENDS_PERIODIC) {
        entering.below = pick(singular, -line.moment / line.gain, line.last / (1 - line.power));
        entering.above = where(~singular, -decay * (line.moment + line.gain * entering.below) / (1 - line.power));
        return entering;
    }
    // A ghost is s = 1 or -1 times its neighbour, so at either end a = (1 - s / r) x.
    const real low = 1 + (ends == ENDS_ODD_ODD || ends == ENDS_ODD_EVEN ? 1 : -1) / decay;
    const real high = 1 + (ends == ENDS_ODD_ODD || ends == ENDS_EVEN_ODD ? 1 : -1) / decay;
    const real own = 1 + low * decay * line.gain, forced = -low * decay * line.moment;
    const real determinant = own * high - low * line.power * line.power;
    entering.below = where(~singular, (forced * high + low * line.power * line.last) / determinant);
    entering.above = where(~singular, (own * line.last + line.power * forced) / determinant);
    return entering;
}

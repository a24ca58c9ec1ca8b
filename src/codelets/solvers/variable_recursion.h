// The recursions of fft_poisson.h where the layers differ. With the faces' conductances A and the cells' measures V,
//   A[k] x[k-1] - (A[k] + A[k+1] + lambda V[k]) x[k] + A[k+1] x[k+1] = V[k] f[k].
// Gaussian elimination upwards gives the inverse pivots g, which PIVOTS keeps for each mode. With w = A[k+1] g,
//   a[k] = V f[k] + w[k-1] a[k-1]  upwards,      x[k] = w[k] x[k+1] - g[k] a[k]  downwards.
// A tile's piece is a struct segment with r = 1. Its `last` is w a, its `power` the product P of all w, and with the
// product P[k] of those before k, its `moment` and `gain` are the sums of P[k] g a and of P[k]^2 g.
#pragma once

#include "codelets/solvers/recursion.h"

// Layers count from the tile's first, and may lie in other tiles.
INLINE struct site in_layer(int layer)
{
    return (struct site){.j = DIMS == 2 ? layer : 0, .k = DIMS == 3 ? layer : 0};
}

INLINE metric layer_conductance(const struct patch *p, int layer)
{
    return face_factor(p, in_layer(layer), LAST) * per_gap(p, in_layer(layer), LAST);
}

INLINE metric layer_measure(const struct patch *p, int layer)
{
    return measure_along(p, in_layer(layer), LAST);
}

// Elimination passes on c, what a pivot has beyond the conductances of its own cell: c' = A e / (A + e), where
// e = c + lambda V. Round a period that is c' = (m0 c + m1) / (m2 c + m3), and this is the c that it leaves as it is.
INLINE real periodic_excess(const struct patch *p, real lambda)
{
    real m[4] = {uniform(1), uniform(0), uniform(0), uniform(1)};
    for (int layer = -p->grid.offset[LAST]; layer < p->grid.domain.cells[LAST] - p->grid.offset[LAST]; layer++) {
        UNROLLED(column, 2) {
            m[column] += lambda * layer_measure(p, layer) * m[2 + column];
            m[2 + column] += m[column] / layer_conductance(p, layer + 1);
        }
        const real per_size = 1 / m[3];
        UNROLLED(entry, 4)
            m[entry] *= per_size;
    }
    return (m[0] - m[3] + root(square(m[0] - m[3]) + 4 * m[1] * m[2])) / (2 * m[2]);
}

// A tile eliminates from the domain's first layer on. Between two walls a singular mode's last pivot is exactly 0. Its
// x there is then 0.
INLINE void find_pivots(const struct patch *p, double *pivots, ptrdiff_t apart, real lambda, enum line_ends ends)
{
    const int first = -p->grid.offset[LAST], last = first + p->grid.domain.cells[LAST] - 1;
    const double of_low_end = ends == ENDS_ODD_ODD || ends == ENDS_ODD_EVEN ? 2 : 0;
    const double of_high_end = ends == ENDS_PERIODIC ? 1 : ends == ENDS_ODD_ODD || ends == ENDS_EVEN_ODD ? 2 : 0;
    real carried =
        ends == ENDS_PERIODIC ? periodic_excess(p, lambda) : AS_REAL(of_low_end * layer_conductance(p, first));
    for (int layer = first; layer < p->grid.n[LAST]; layer++) {
        const metric above = layer_conductance(p, layer + 1) * (layer < last ? 1 : of_high_end);
        const real excess = carried + lambda * layer_measure(p, layer);
        const real pivot = where(above + excess > 0, 1 / (above + excess));
        carried = above * excess * pivot;
        if (layer >= 0)
            set(pivots, layer * apart, pivot);
    }
}

// g and w
struct pivot {
    real inverse, decay;
};

// A segment with one more layer, which has this a.
INLINE struct segment with_layer(struct pivot pivot, real a, struct segment segment)
{
    const real weight = segment.power * pivot.inverse;
    return (struct segment){pivot.decay * a, segment.moment + weight * a, segment.power * pivot.decay,
                            segment.gain + weight * segment.power};
}

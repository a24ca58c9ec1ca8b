// The recursions of fft_poisson.h along a radius. With the areas A of the faces and the volumes V of the cells,
//   A[k] x[k-1] - (A[k] + A[k+1] + lambda V[k]) x[k] + A[k+1] x[k+1] = V[k] f[k].
// Gaussian elimination outwards gives the inverse pivots g, which PIVOTS keeps for each mode. With w = A[k+1] g,
//   a[k] = V f[k] + w[k-1] a[k-1]  outwards,      x[k] = w[k] x[k+1] - g[k] a[k]  inwards.
// A tile's piece is a struct segment with r = 1. Its `last` is w a, its `power` the product P of all w, and with the
// product P[k] of those before k, its `moment` and `gain` are the sums of P[k] g a and of P[k]^2 g.
#pragma once

#include "codelets/solvers/recursion.h"

// A tile eliminates from the innermost row on. `excess` is what a pivot has beyond the coupling to the next row, so a
// singular mode's last pivot is exactly 0. Its x there is then 0.
INLINE void find_pivots(const struct patch *p, struct site at, real lambda, enum line_ends ends)
{
    const int rows = p->grid.domain.cells[1], first = p->grid.offset[1];
    const bool fixes_inner = ends == ENDS_ODD_ODD || ends == ENDS_ODD_EVEN;
    const bool fixes_outer = ends == ENDS_ODD_ODD || ends == ENDS_EVEN_ODD;
    const double unit = p->grid.per_mean_radius, inner = p->grid.first_radius - first - 0.5;
    real carried = uniform(fixes_inner ? 2 * inner * unit : 0);
    for (int row = 0; row < first + p->grid.n[1]; row++) {
        const double area = (inner + row + 1) * unit * (row + 1 < rows ? 1 : fixes_outer ? 2 : 0);
        const real excess = carried + lambda * ((inner + row + 0.5) * unit);
        const real pivot = where(area + excess > 0, 1 / (area + excess));
        carried = area * excess * pivot;
        if (row >= first)
            set(p->out[PIVOTS], at.c + (row - first) * stride(p, 1), pivot);
    }
}

INLINE real radial_decay(const struct patch *p, ptrdiff_t c)
{
    return face_area(p, c + stride(p, 1), 1) * get(p->in[PIVOTS], c);
}

// A segment with one more row, which has this a.
INLINE struct segment with_radial_row(const struct patch *p, ptrdiff_t c, real a, struct segment segment)
{
    const real weight = segment.power * get(p->in[PIVOTS], c), decay = radial_decay(p, c);
    return (struct segment){decay * a, segment.moment + weight * a, segment.power * decay,
                            segment.gain + weight * segment.power};
}

// Turns a into x, in the rows from the site `first` to the one before `end`.
INLINE void substitute_rows(const struct patch *p, ptrdiff_t first, ptrdiff_t end, struct entering entering)
{
    const ptrdiff_t s = stride(p, 1);
    for (ptrdiff_t c = first; c < end && p->grid.offset[1]; c += s) {
        set(p->out[POTENTIAL], c, get(p->in[POTENTIAL], c) + entering.below);
        entering.below *= radial_decay(p, c);
    }
    for (ptrdiff_t c = end - s; c >= first; c -= s) {
        entering.above = radial_decay(p, c) * entering.above - get(p->in[PIVOTS], c) * get(p->in[POTENTIAL], c);
        set(p->out[POTENTIAL], c, entering.above);
    }
}

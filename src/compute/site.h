// Where a loop is in its tile.
#pragma once

#include "compute/kernel.h"
#include "compute/simd.h"

// LANES cells along x, from (i, j, k). The lanes past the end of the row are not live.
struct site {
    ptrdiff_t c;
    int i, j, k;
    bool whole;
    mask live;
};

INLINE ptrdiff_t stride(const struct patch *p, int axis)
{
    return axis == 0 ? 1 : p->grid.stride[axis];
}

INLINE struct site site_at(const struct grid *grid, int i, int j, int k, int row_end)
{
    return (struct site){cell_index(grid, i, j, k), i, j, k, i + LANES <= row_end, first_lanes(row_end - i)};
}

// The site that lies some cells further along an axis.
INLINE struct site site_away(const struct patch *p, struct site at, int axis, int cells)
{
    at.c += cells * stride(p, axis);
    at.i += axis == 0 ? cells : 0;
    at.j += axis == 1 ? cells : 0;
    at.k += axis == 2 ? cells : 0;
    return at;
}

// The index in the domain of each lane's cell.
INLINE real index_in_domain(const struct grid *grid, struct site at, int axis)
{
    return axis == 0 ? lane_numbers() + at.i : uniform(grid->offset[axis] + (axis == 1 ? at.j : at.k));
}

INLINE real domain_index(const struct patch *p, struct site at, int axis)
{
    return index_in_domain(&p->grid, at, axis);
}

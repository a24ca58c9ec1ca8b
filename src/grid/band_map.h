// The layout of BAND. Its map has one word for each row of cells, ghost rows included. A second such map marks the
// chunks outside the band that are liquid, so that no loop has to fetch C there.
//
// For GPUs a list follows the maps: the chunks of cells that any loop near the band may visit, in the order of the
// cells. Each row's chunks start with the one that holds its low ghosts.
#pragma once

#include <stdint.h>

#include "grid/grid.h"

PORTABLE int band_rows(const struct grid *grid)
{
    return (grid->n[1] + 2 * GHOSTS) * (grid->domain.dims == 3 ? grid->n[2] + 2 * GHOSTS : 1);
}

PORTABLE ptrdiff_t band_row(const struct grid *grid, int j, int k)
{
    return (ptrdiff_t)(grid->domain.dims == 3 ? k + GHOSTS : 0) * (grid->n[1] + 2 * GHOSTS) + j + GHOSTS;
}

// Its place in the second map.
PORTABLE ptrdiff_t liquid_row(const struct grid *grid, int j, int k)
{
    return band_rows(grid) + band_row(grid, j, k);
}

// Whether a row's word has the bit of a cell. The first bit covers the ghosts before the row too.
PORTABLE bool marks_cell(const struct grid *grid, uint64_t bits, int i)
{
    return bits >> (i < 0 ? 0 : i >> grid->band_shift & 63) & 1;
}

PORTABLE int row_chunks(const struct grid *grid)
{
    return 1 + (grid->n[0] + GHOSTS + CHUNK - 1) / CHUNK;
}

// Its first entry is the count of the others, and each of those is its row times row_chunks(), plus its place there.
PORTABLE uint32_t *band_list(const struct grid *grid, const double *band)
{
    return (uint32_t *)(band + (ptrdiff_t)2 * band_rows(grid));
}

// In doubles.
static inline size_t band_size(const struct grid *grid, bool with_list)
{
    return 2 * (size_t)band_rows(grid) + (with_list ? (size_t)band_rows(grid) * (size_t)row_chunks(grid) / 2 + 1 : 0);
}

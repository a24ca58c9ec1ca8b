// Writes the list of grid/band_map.h, in bundles of rows. Each bundle starts where the earlier ones' counts end.
#pragma once

#include "compute/loops.h"

enum { BUNDLE_ROWS = 64 };

// What a loop near the band may visit in a row: see FOR_NEAR.
INLINE uint64_t reached_bits(const struct patch *p, struct site at, struct box all)
{
    uint64_t bits = 0;
    for (int k = at.k - 2 > all.lo[2] ? at.k - 2 : all.lo[2]; k <= at.k + 1 && k < all.hi[2]; k++)
        for (int j = at.j - 2 > all.lo[1] ? at.j - 2 : all.lo[1]; j <= at.j + 1 && j < all.hi[1]; j++)
            bits |= band_bits(p, BAND, j, k) | changed_bits(p, j, k);
    return bits | bits << 1 | bits >> 1;
}

// Returns the count of a bundle's chunks, and writes them unless `entries` is NULL.
INLINE uint32_t list_bundle(const struct grid *grid, const uint64_t *reached, int bundle, uint32_t *entries)
{
    uint32_t count = 0;
    for (int row = bundle * BUNDLE_ROWS; row < (bundle + 1) * BUNDLE_ROWS && row < band_rows(grid); row++)
        for (int chunk = 0; reached[row] && chunk < row_chunks(grid); chunk++)
            if (marks_cell(grid, reached[row], (chunk - 1) * CHUNK)) {
                if (entries)
                    entries[count] = (uint32_t)row * (uint32_t)row_chunks(grid) + (uint32_t)chunk;
                count++;
            }
    return count;
}

// It takes the first scratch field.
ROUTINE void list_band(const struct patch *p)
{
    const struct box all = cells_with_ghosts(&p->grid, GHOSTS);
    const struct box bundles = {{0, 0, 0}, {1, (band_rows(&p->grid) + BUNDLE_ROWS - 1) / BUNDLE_ROWS, 1}};
    uint64_t *reached = (uint64_t *)p->scratch, *counts = reached + band_rows(&p->grid);
    FOR_ROWS(p, all, reached[band_row(&p->grid, at.j, at.k)] = reached_bits(p, at, all));
    FOR_CELLS(p, bundles, counts[at.j] = list_bundle(&p->grid, reached, at.j, NULL));
    FOR_CELLS(p, bundles, {
        uint32_t *list = band_list(&p->grid, p->out[BAND]), before = 0;
        for (int earlier = 0; earlier < at.j; earlier++)
            before += (uint32_t)counts[earlier];
        before += list_bundle(&p->grid, reached, at.j, list + 1 + before);
        if (at.j + 1 == bundles.hi[1])
            list[0] = before;
    });
}

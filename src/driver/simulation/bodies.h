// Finds the connected bodies of each phase, across tiles, ranks and periodic faces.
//
// A body's core is its cells that are more than half full, joined through their faces. Any other cell that holds some
// of the phase joins the fullest cell round it. So two drops are one only when their cores touch, and yet every bit of
// the phase belongs to a body. The work goes by stretches of cells along x, and so grows with the interface.
#pragma once

#include "base/lists.h"
#include "runtime/graph.h"

// The cells first <= i < end of a row.
struct stretch {
    int first, end;
    int body;
    bool is_core;
};

// A tile's stretches of one phase, by row with y fastest, and with a layer of ghost rows.
struct phase_map {
    int *row_starts;
    struct list stretches;
};

// What all ranks know of a body.
struct outline {
    long long key;        // twice its first cell in the domain, plus its phase
    long long cells;      // of its core
    uint64_t occupied[3]; // a bit for each 64th of an axis
};

struct bodies {
    struct phase_map (*maps)[2]; // by own tile and phase
    int tile_count;
    struct list outlines; // in the order of their keys, which the tiles do not change
};

// Collective, between drain_for_bodies() and its end.
struct bodies find_bodies(const struct graph *graph);
void free_bodies(struct bodies *bodies);

static inline int row_number(const struct grid *grid, int j, int k)
{
    return (grid->domain.dims == 3 ? (k + 1) * (grid->n[1] + 2) : 0) + j + 1;
}

static inline int map_rows(const struct grid *grid)
{
    return row_number(grid, grid->n[1], grid->n[2]) + 1;
}

struct phase_map empty_map(const struct grid *grid);

static inline struct stretch *row_start(const struct phase_map *map, int row)
{
    return (struct stretch *)map->stretches.items + map->row_starts[row];
}

#define FOR_STRETCHES(map, row, stretch)                                                                               \
    for (struct stretch *stretch = row_start(map, row); (stretch) < row_start(map, (row) + 1); (stretch)++)

// Visits a tile's own rows as `at`.
#define FOR_OWN_ROWS(grid, at) FOR_INDICES(((struct box){.hi = {1, (grid)->n[1], (grid)->n[2]}}), at)

static inline double share_of_phase(double fraction, enum phase phase)
{
    return phase == LIQUID ? fraction : 1 - fraction;
}

static inline uint64_t band_word(const struct tile *tile, int j, int k)
{
    return ((const uint64_t *)tile->field[BAND].values)[band_row(&tile->grid, j, k)];
}

static inline bool is_in_band(const struct tile *tile, int i, int j, int k)
{
    return marks_cell(&tile->grid, band_word(tile, j, k), i);
}

// To within a 64th of an axis.
bool reaches_an_end(const struct outline *outline, const struct domain *domain, int axis);

// The first index along an axis after a gap in the body; 0 if it has none.
int start_along(const struct outline *outline, const struct domain *domain, int axis);

// A CPU takes a large level through several loops at once, two planes at a time, so that each loop finds the last one's
// result in the cache. A loop that reads the planes next to its own lags one behind the loop that writes them.
// Any other level is one wave.
#pragma once

#include "codelets/solvers/variable_poisson.h"

// The planes first <= k < end. Both are even in the domain, so a wave mostly holds whole cells of the next level.
struct wave {
    int first, end;
};

INLINE struct wave wave_from(const struct level *level, int first)
{
    return (struct wave){first, first + (level->has_waves ? 2 : 2 * (level->grid.n[2] + 2 * GHOSTS))};
}

#define FOR_WAVES(level, wave)                                                                                         \
    for (struct wave wave = wave_from(level, -6 - (level)->grid.offset[2] % 2);                                        \
         (wave).first < (level)->grid.n[2] + GHOSTS; (wave) = wave_from(level, (wave).end))

INLINE struct box in_wave(struct box cells, struct wave wave, int lag)
{
    struct box planes = cells;
    planes.lo[2] = wave.first - lag;
    planes.hi[2] = wave.end - lag;
    return common_cells(cells, planes);
}

// Starts a value on its way from memory.
INLINE void fetch_next_wave(const struct level *level, const double *values, struct site at)
{
    if (DIMS == 3)
        fetch_early(values, at.c + 2 * level->grid.stride[2]);
}

// A wave cannot wait for the far end of a period. It repeats the work on those planes, as on a neighbouring tile's.
INLINE bool repeats_period(const struct level *level, int axis)
{
    return axis == 2 && level->has_waves && level->grid.side[2][0] == SIDE_WRAPS;
}

INLINE struct box level_cells(const struct level *level, int overlap)
{
    struct box cells = cells_with_overlap(&level->grid, overlap);
    cells.lo[2] -= repeats_period(level, 2) ? overlap : 0;
    cells.hi[2] += repeats_period(level, 2) ? overlap : 0;
    return cells;
}

// Gives some cells the values of those `away` from them, times a factor.
#define COPY_CELLS(level, x, cells, away, factor)                                                                      \
    do {                                                                                                               \
        const struct box to_ = (cells);                                                                                \
        const ptrdiff_t away_ = (away);                                                                                \
        const double factor_ = (factor);                                                                               \
        if (to_.hi[0] - to_.lo[0] == 1)                                                                                \
            FOR_CELLS(level, to_, (x)[at.c] = factor_ * (x)[at.c + away_]);                                            \
        else                                                                                                           \
            FOR_CELLS(level, to_, put(x, at, factor_ *get(x, at.c + away_)));                                          \
    } while (0)

// Continues some values across the period along an axis, by `depth` layers on either side.
ROUTINE void wrap_period(const struct level *level, double *x, int axis, int depth)
{
    const int n = level->grid.n[axis];
    for (int side = 0; side < 2; side++) {
        struct box ghosts = cells_with_ghosts(&level->grid, depth);
        ghosts.lo[0] = 0;
        ghosts.lo[axis] = side ? n : -depth;
        ghosts.hi[axis] = ghosts.lo[axis] + depth;
        COPY_CELLS(level, x, ghosts, (side ? -n : n) * level->grid.stride[axis], 1);
    }
}

// The layer of ghosts beside some cells.
ROUTINE void close_cells(const struct patch *p, const struct level *level, double *x, struct box cells)
{
    if (is_empty(cells))
        return;
    TOGETHER(FOR_EACH_AXIS(
        a, for (int side = 0; side < 2; side++) {
            const int n = level->grid.n[a], last = side * (n - 1);
            const enum side kind = level->grid.side[a][side];
            if (kind != SIDE_SHARED && !repeats_period(level, a) && last >= cells.lo[a] && last < cells.hi[a])
                COPY_CELLS(level, x, layer_of(cells, a, side ? n : -1),
                           level->grid.stride[a] * (side ? -1 : 1) * (kind == SIDE_WRAPS ? n : 1),
                           kind == SIDE_BOUNDARY && is_outflow(p->boundaries, a, side) ? -1 : 1);
        }));
}

// A halo lacks the last face of a period.
ROUTINE void close_periods(const struct level *level)
{
    TOGETHER(FOR_EACH_AXIS(a, {
        const int n = level->grid.n[a];
        if (level->grid.side[a][0] == SIDE_WRAPS)
            COPY_CELLS(level, level->conductance[a], layer_of(cells_with_overlap(&level->grid, DOWN_HALO), a, n),
                       -n * level->grid.stride[a], 1);
    }));
}

// Which rank owns which tile. The tiles are cut into runs of consecutive ones, and the runs are dealt to the ranks in
// two rounds where there are enough: the interface is seldom spread evenly, and this shares a drop's work out.
#pragma once

#include "tasks/problem.h"

static inline int run_count(const struct problem *problem, int ranks)
{
    return tile_count(problem) % (2 * ranks) == 0 ? 2 * ranks : ranks;
}

static inline int tile_owner(const struct problem *problem, int ranks, int index)
{
    return share_of(tile_count(problem), run_count(problem, ranks), index) % ranks;
}

static inline int tiles_of_rank(const struct problem *problem, int ranks, int rank)
{
    return share_size(tile_count(problem), ranks, rank);
}

// The index of a rank's `number`-th tile.
static inline int own_tile_index(const struct problem *problem, int ranks, int rank, int number)
{
    const int runs = run_count(problem, ranks), length = share_size(tile_count(problem), runs, rank);
    return share_start(tile_count(problem), runs, rank + number / length * ranks) + number % length;
}

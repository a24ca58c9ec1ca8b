// Which rank owns which tile at the start. The tiles are cut into blocks of consecutive ones, and the blocks are dealt
// to the ranks in two rounds where there are enough: the interface is seldom spread evenly, and this shares a drop's
// work out.
#pragma once

#include "grid/grid.h"

static inline int block_count(int tiles, int ranks)
{
    return tiles % (2 * ranks) == 0 ? 2 * ranks : ranks;
}

static inline int tiles_of_rank(int tiles, int ranks, int rank)
{
    return share_size(tiles, ranks, rank);
}

// The index of a rank's `number`-th tile.
static inline int own_tile_index(int tiles, int ranks, int rank, int number)
{
    const int blocks = block_count(tiles, ranks), length = share_size(tiles, blocks, rank);
    return share_start(tiles, blocks, rank + number / length * ranks) + number % length;
}

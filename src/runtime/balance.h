// Shares the interface's work out between the ranks. They swap tiles, so each keeps its count of them: stages wait for
// each other, and those on all cells must stay as even as those in the band. No tile's arithmetic changes.
#pragma once

#include "runtime/graph.h"

// Trades whatever else belongs to the tile in a slot, with another rank. `grids` are the leaving and the arriving
// one's.
typedef void luggage_trader(const struct graph *graph, int rank, const struct grid grids[2], int slot, void *context);

// Collective. It goes by the tiles' latest counts of band cells, and waits for the graph only if a swap pays.
// Returns whether any rank has swapped.
bool balance_tiles(struct graph *graph, luggage_trader *trade_luggage, void *context);

// With another rank that makes the same call. The sizes are in bytes.
void trade_bytes(const struct graph *graph, int rank, const void *given, size_t given_size, void *taken,
                 size_t taken_size);

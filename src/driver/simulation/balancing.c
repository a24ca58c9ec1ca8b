#include "driver/simulation/balancing.h"

#include <stdlib.h>

#include "runtime/balance.h"
#include "tasks/step.h"

enum {
    FIRST_STEP = 2,    // the first that has a record of its band
    STEPS_BETWEEN = 32 // the interface moves a few cells meanwhile
};

// The next census compares itself with these.
static void trade_map(const struct graph *graph, int rank, struct phase_map *map, const struct grid *own,
                      const struct grid *other)
{
    struct phase_map taken = empty_map(other);
    const size_t rows[2] = {(size_t)map_rows(own) + 1, (size_t)map_rows(other) + 1}, item = map->stretches.item_size;
    int count = 0;
    trade_bytes(graph, rank, map->row_starts, rows[0] * sizeof(int), taken.row_starts, rows[1] * sizeof(int));
    trade_bytes(graph, rank, &map->stretches.count, sizeof count, &count, sizeof count);
    while (taken.stretches.count < count)
        extend_list(&taken.stretches);
    trade_bytes(graph, rank, map->stretches.items, (size_t)map->stretches.count * item, taken.stretches.items,
                (size_t)count * item);
    free(map->row_starts);
    free(map->stretches.items);
    *map = taken;
}

static void trade_maps(const struct graph *graph, int rank, const struct grid grids[2], int slot, void *context)
{
    const struct census *census = context;
    for (int phase = GAS; phase <= LIQUID && census->bodies.maps; phase++)
        trade_map(graph, rank, &census->bodies.maps[slot][phase], &grids[0], &grids[1]);
}

void balance_if_due(struct graph *graph, struct census *census, long long steps)
{
    if (steps % STEPS_BETWEEN == FIRST_STEP && balance_tiles(graph, trade_maps, census))
        forget_homes(graph);
}

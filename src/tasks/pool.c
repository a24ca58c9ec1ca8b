#include "codelets/momentum/pool.h"

#include "tasks/stages.h"

// Between all the tiles of a vertical line, from the lowest up.
static int list_column_routes(const struct graph *graph, const struct tile *tile, bool outgoing,
                              const struct exchange *exchange, struct route *routes)
{
    (void)exchange;
    const struct vertical up = vertical_of(&graph->physics);
    const int count = graph->parts[up.axis];
    for (int m = 0; m < count; m++) {
        int place[3] = {0, tile->place[1], tile->place[2]};
        place[up.axis] = up.sign > 0 ? m : count - 1 - m;
        routes[m] = (struct route){.peer = tile_index(graph, place[1], place[2]),
                                   .slot = outgoing ? tile->place[up.axis] : place[up.axis],
                                   .size = (size_t)6 * COLUMN_VALUES * most_columns(&tile->grid, up)};
    }
    return count;
}

void hold_pool(struct graph *graph)
{
    if (pool_columns(graph->problem) == 0)
        return;
    const struct exchange *columns = find_exchange(graph, list_column_routes, 0);
    submit_stage(graph, (struct stage){.kernel = KERNEL(graph, find_pool_level), .sends = columns});
    submit_stage(graph, (struct stage){.kernel = KERNEL(graph, press_outflows), .receives = columns});
}

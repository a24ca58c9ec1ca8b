#include "runtime/balance.h"

#include <math.h>
#include <stdlib.h>

#include "runtime/exchange.h"
#include "runtime/pages.h"
#include "runtime/polling.h"
#include "runtime/storage.h"

// What a cell of the band adds, in plain cells. A quarter of many_drops_3d is band, and a step of it costs 3.5 times
// as much as one of settling_3d, which has next to none.
#define BAND_COST 10.0

// Of the busiest rank's load. A smaller gain would soon turn round as the interface moves.
#define LEAST_GAIN 0.03

// The work of every tile and of every rank.
struct loads {
    double *tile, *rank;
};

static struct loads collect_loads(const struct graph *graph)
{
    const struct loads loads = {allocate((size_t)graph->tile_count, sizeof(double)),
                                allocate((size_t)graph->ranks, sizeof(double))};
    FOR_OWN_TILES(graph, tile)
        loads.tile[tile->index] = (double)box_size(own_cells(&tile->grid)) + BAND_COST * tile->band_cells;
    sum_over_ranks(loads.tile, graph->tile_count, graph->comm); // of which one term is not zero
    for (int index = 0; index < graph->tile_count; index++)
        loads.rank[graph->homes[index].rank] += loads.tile[index];
    return loads;
}

// The swap that relieves the busiest rank most, as its tile and another's. Returns false if none pays.
static bool choose_swap(const struct graph *graph, struct loads loads, int tiles[2])
{
    int busiest = 0;
    for (int rank = 1; rank < graph->ranks; rank++)
        busiest = loads.rank[rank] > loads.rank[busiest] ? rank : busiest;
    double best = (1 - LEAST_GAIN) * loads.rank[busiest];
    tiles[0] = -1;
    for (int own = 0; own < graph->tile_count; own++)
        for (int other = 0; graph->homes[own].rank == busiest && other < graph->tile_count; other++) {
            const double moved = loads.tile[own] - loads.tile[other];
            const double worse = fmax(loads.rank[busiest] - moved, loads.rank[graph->homes[other].rank] + moved);
            if (worse < best) {
                best = worse;
                tiles[0] = own;
                tiles[1] = other;
            }
        }
    return tiles[0] >= 0;
}

// MPI counts in 32 bits.
void trade_bytes(const struct graph *graph, int rank, const void *given, size_t given_size, void *taken,
                 size_t taken_size)
{
    const size_t piece = (size_t)1 << 30;
    for (size_t done = 0; done < given_size || done < taken_size; done += piece) {
        const size_t out = done < given_size ? given_size - done : 0, in = done < taken_size ? taken_size - done : 0;
        MPI_Sendrecv(out ? (const char *)given + done : NULL, (int)(out < piece ? out : piece), MPI_BYTE, rank, 0,
                     in ? (char *)taken + done : NULL, (int)(in < piece ? in : piece), MPI_BYTE, rank, 0, graph->comm,
                     MPI_STATUS_IGNORE);
    }
}

// Each field goes whole, with its ghosts, and frees its memory before the next one takes any.
static void trade_tile(struct graph *graph, struct tile *own, int rank, int index)
{
    struct tile taken;
    place_tile(graph, &taken, index);
    if (!create_tile_storage(graph, &taken))
        run_out_of_memory();
    trade_bytes(graph, rank, &own->band_cells, sizeof(double), &taken.band_cells, sizeof(double));
    FOR_USED_FIELDS(&graph->registry, field) {
        struct buffer *from = &own->field[field], *to = &taken.field[field];
        if (!graph->is_live[field])
            continue;
        starpu_data_acquire(from->handle, STARPU_R);
        trade_bytes(graph, rank, from->values, from->size * sizeof(double), to->values, to->size * sizeof(double));
        starpu_data_release(from->handle);
        destroy_buffer(from);
        if (graph->registry.fields[field].is_sparse && !graph->has_gpus)
            release_blank_pages(to->values, to->size);
    }
    destroy_tile_storage(graph, own);
    *own = taken;
}

static void swap_tiles(struct graph *graph, struct loads loads, const int tiles[2], luggage_trader *trade_luggage,
                       void *context)
{
    const struct home homes[2] = {graph->homes[tiles[0]], graph->homes[tiles[1]]};
    for (int m = 0; m < 2; m++) {
        graph->homes[tiles[1 - m]] = homes[m];
        loads.rank[homes[m].rank] += loads.tile[tiles[1 - m]] - loads.tile[tiles[m]];
        if (homes[m].rank != graph->rank)
            continue;
        struct tile *own = &graph->tiles[homes[m].slot];
        const struct grid leaving = own->grid;
        trade_tile(graph, own, homes[1 - m].rank, tiles[1 - m]);
        trade_luggage(graph, homes[1 - m].rank, (struct grid[2]){leaving, own->grid}, homes[m].slot, context);
    }
    graph->tiles_moved += 2;
}

bool balance_tiles(struct graph *graph, luggage_trader *trade_luggage, void *context)
{
    if (graph->ranks == 1 || graph->tile_count == graph->ranks)
        return false;
    const struct loads loads = collect_loads(graph);
    int tiles[2];
    const bool pays = choose_swap(graph, loads, tiles);
    if (pays) {
        drain_graph(graph, NULL, NULL);
        resume_graph();
        destroy_exchanges(graph); // the next step makes them for the new homes
        do
            swap_tiles(graph, loads, tiles, trade_luggage, context);
        while (choose_swap(graph, loads, tiles));
    }
    free(loads.tile);
    free(loads.rank);
    return pays;
}

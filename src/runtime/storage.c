#include "runtime/storage.h"

#include <stdlib.h>

#include "runtime/exchange.h"

static const char *name_of(const struct graph *graph, int field)
{
    return graph->registry.fields[field].name;
}

static bool add_spare(struct graph *graph, bool is_sparse)
{
    bool created = true;
    FOR_OWN_TILES(graph, tile)
        created = created &&
                  create_buffer(&tile->spare[is_sparse][graph->spare_count[is_sparse]], tile->grid.size, is_sparse);
    graph->spare_count[is_sparse]++;
    return created;
}

bool create_tile_storage(const struct graph *graph, struct tile *tile)
{
    const struct registry *registry = &graph->registry;
    bool created = true;
    tile->field = allocate((size_t)registry->count, sizeof *tile->field);
    for (int is_sparse = 0; is_sparse < 2; is_sparse++) {
        tile->spare[is_sparse] = allocate((size_t)registry->count, sizeof *tile->field);
        for (int m = 0; m < graph->spare_count[is_sparse]; m++)
            created = created && create_buffer(&tile->spare[is_sparse][m], tile->grid.size, is_sparse);
    }
    FOR_USED_FIELDS(registry, field) {
        const struct field_info *info = &registry->fields[field];
        if (graph->is_live[field] && created)
            created = create_buffer(&tile->field[field],
                                    is_on_cells(info) ? tile->grid.size
                                                      : graph->field_size(graph, tile, field - info->component),
                                    info->is_sparse);
    }
    return created;
}

void destroy_tile_storage(const struct graph *graph, struct tile *tile)
{
    struct buffer *lists[] = {tile->field, tile->spare[false], tile->spare[true]};
    for (size_t list = 0; list < sizeof lists / sizeof(struct buffer *); list++) {
        for (int m = 0; m < graph->registry.count; m++)
            destroy_buffer(&lists[list][m]);
        free(lists[list]);
    }
}

bool create_storage(struct graph *graph, int temporaries)
{
    graph->is_live = allocate((size_t)graph->registry.count, sizeof *graph->is_live);
    FOR_USED_FIELDS(&graph->registry, field)
        graph->is_live[field] = graph->registry.fields[field].life != LIFE_TEMPORARY;
    graph->spare_count[false] = graph->usual_spare_count = temporaries;
    bool created = true;
    FOR_OWN_TILES(graph, tile)
        created &= create_tile_storage(graph, tile);
    return created;
}

void destroy_storage(struct graph *graph)
{
    FOR_OWN_TILES(graph, tile)
        destroy_tile_storage(graph, tile);
    free(graph->is_live);
}

static void exchange_buffers(struct buffer *first, struct buffer *second)
{
    const struct buffer kept = *first;
    *first = *second;
    *second = kept;
}

static void expect_storage(const struct graph *graph, int field, bool is_live)
{
    if (graph->is_live[field] != is_live)
        stop_on_bug(is_live ? "`%s` has no storage; claim it first"
                            : "`%s` is claimed twice; release it when the first stage is done with it",
                    name_of(graph, field));
}

void claim_fields(struct graph *graph, const int *fields)
{
    for (; *fields; fields++)
        FOR_COMPONENTS(graph, *fields, m) {
            expect_storage(graph, *fields + m, false);
            const bool is_sparse = graph->registry.fields[*fields].is_sparse;
            if (!graph->spare_count[is_sparse] && !add_spare(graph, is_sparse))
                run_out_of_memory();
            const int last = --graph->spare_count[is_sparse];
            FOR_OWN_TILES(graph, tile)
                exchange_buffers(&tile->field[*fields + m], &tile->spare[is_sparse][last]);
            graph->is_live[*fields + m] = true;
        }
}

void release_fields(struct graph *graph, const int *fields)
{
    for (; *fields; fields++)
        FOR_COMPONENTS(graph, *fields, m) {
            expect_storage(graph, *fields + m, true);
            const bool is_sparse = graph->registry.fields[*fields].is_sparse;
            const int next = graph->spare_count[is_sparse]++;
            FOR_OWN_TILES(graph, tile)
                exchange_buffers(&tile->field[*fields + m], &tile->spare[is_sparse][next]);
            graph->is_live[*fields + m] = false;
        }
}

static void exchange_fields(struct graph *graph, int first, int second, bool second_is_live)
{
    FOR_COMPONENTS(graph, first, m) {
        expect_storage(graph, first + m, true);
        expect_storage(graph, second + m, second_is_live);
        FOR_OWN_TILES(graph, tile)
            exchange_buffers(&tile->field[first + m], &tile->field[second + m]);
        graph->is_live[first + m] = second_is_live;
        graph->is_live[second + m] = true;
    }
}

void move_field(struct graph *graph, int from, int to)
{
    exchange_fields(graph, from, to, false);
}

void replace_field(struct graph *graph, int from, int to)
{
    RELEASE(graph, to);
    move_field(graph, from, to);
}

void swap_fields(struct graph *graph, int first, int second)
{
    exchange_fields(graph, first, second, true);
}

void check_storage(const struct graph *graph)
{
    FOR_USED_FIELDS(&graph->registry, field)
        if (graph->is_live[field] == (graph->registry.fields[field].life == LIFE_TEMPORARY))
            stop_on_bug("`%s` was %s", name_of(graph, field),
                        graph->is_live[field] ? "claimed and never released" : "released and never claimed again");
}

void free_setup_storage(struct graph *graph)
{
    drain_graph(graph, NULL, NULL);
    resume_graph();
    destroy_exchanges(graph);
    for (; graph->spare_count[false] > graph->usual_spare_count; graph->spare_count[false]--)
        FOR_OWN_TILES(graph, tile)
            destroy_buffer(&tile->spare[false][graph->spare_count[false] - 1]);
}

#include "tasks/graph.h"

#include <starpu_mpi.h>
#include <stdlib.h>

#include "tasks/exchange.h"
#include "tasks/gpus.h"
#include "tasks/hypre_multigrid.h"
#include "tasks/submit.h"

static size_t field_size(const struct graph *graph, const struct tile *tile, enum field field)
{
    switch (field) {
    case BAND:
    case OLD_BAND:
        return band_size(&tile->grid);
    case FACE_VALUES:
        return face_values_size(&tile->grid);
    case SPECTRUM:
        return (size_t)column_modes(&graph->poisson, &tile->grid.domain, tile->place[1]).count *
               (size_t)tile->grid.n[2];
    case LEVELS:
        return RUN + levels_size(&tile->grid, 1, graph->levels.split ? graph->levels.split + 1 : graph->levels.count);
    case ROOT_LEVELS: {
        const struct grid whole = gathered_grid(&graph->levels);
        return tile->index ? RUN : levels_size(&whole, 0, graph->levels.count - graph->levels.split);
    }
    case SUMS:
        return sizeof(struct tile_sums) / sizeof(double);
    case TOTALS:
        return sizeof(struct totals) / sizeof(double);
    default:
        return field < CELL_FIELD_COUNT ? tile->grid.size : sizeof(struct record) / sizeof(double);
    }
}

static bool create_tiles(struct graph *graph)
{
    bool created = true;
    const struct problem *problem = &graph->problem;
    graph->own_tiles = tiles_of_rank(problem, graph->ranks, graph->rank);
    graph->tiles = allocate((size_t)graph->own_tiles, sizeof *graph->tiles);
    size_t scratch = poisson_scratch_size(&graph->poisson, &problem->domain);
    FOR_OWN_TILES(graph, tile) {
        tile->index = own_tile_index(problem, graph->ranks, graph->rank, (int)(tile - graph->tiles));
        tile->place[1] = tile->index % problem->parts[1];
        tile->place[2] = tile->index / problem->parts[1];
        tile->grid = make_grid(&problem->domain, problem->parts, tile->place);
        FOR_FIELDS(graph->stored, field)
            created =
                created && create_buffer(&tile->field[field], field_size(graph, tile, field), !(ONE(field) & MATRIX));
        if (scratch < MAX_SCRATCH_FIELDS * tile->grid.size)
            scratch = MAX_SCRATCH_FIELDS * tile->grid.size;
    }
    // StarPU gives each worker a copy of its own. Its vectors count in 32 bits, so the elements are runs.
    starpu_malloc_set_align(RUN * sizeof(double));
    starpu_vector_data_register(&graph->scratch, -1, 0, (uint32_t)(scratch / RUN + 1), RUN * sizeof(double));
    starpu_void_data_register(&graph->turn);
    return created;
}

bool create_graph(struct graph *graph, const struct problem *problem, MPI_Comm comm, MPI_Comm task_comm, bool is_traced)
{
    *graph =
        (struct graph){.problem = *problem, .comm = comm, .task_comm = task_comm, .stored = stored_fields(problem)};
    MPI_Comm_rank(comm, &graph->rank);
    MPI_Comm_size(comm, &graph->ranks);
    for (int field = 0; field < FIELD_COUNT; field++)
        graph->bound[field] = (unsigned char)(field < STORED_FIELD_COUNT ? field : UNBOUND);
    if (!create_poisson(&graph->poisson, &problem->domain, &problem->boundaries, problem->parts))
        run_out_of_memory();
    graph->levels = plan_levels(&problem->domain, problem->parts);
    graph->is_serial =
        tile_count(problem) == 1 && starpu_cpu_worker_get_count() == 1 && !starpu_cuda_worker_get_count() && !is_traced;
    graph->trims_halos = !starpu_cuda_worker_get_count();
    MPI_Allreduce(MPI_IN_PLACE, &graph->trims_halos, 1, MPI_C_BOOL, MPI_LAND, comm);
    graph->cpu = cpu_device(&graph->poisson);
    open_gpus(graph); // first, as StarPU will fill what memory is left
    return create_tiles(graph);
}

void destroy_graph(struct graph *graph)
{
    drain_graph(graph, 0, 0);
    resume_graph();
    close_gpus(graph);
    destroy_multigrid(graph);
    destroy_exchanges(graph);
    FOR_OWN_TILES(graph, tile)
        FOR_FIELDS(graph->stored, field)
            destroy_buffer(&tile->field[field]);
    starpu_data_unregister(graph->scratch);
    starpu_data_unregister(graph->turn);
    destroy_poisson(&graph->poisson);
    free(graph->tiles);
}

int tile_index(const struct graph *graph, int along_y, int along_z)
{
    const int *parts = graph->problem.parts;
    return (along_y + parts[1]) % parts[1] + (along_z + parts[2]) % parts[2] * parts[1];
}

void bind_role(struct graph *graph, enum field role, enum field field, int count)
{
    for (int m = 0; m < count; m++)
        graph->bound[role + m] = (unsigned char)(field + m);
}

void swap_fields(struct graph *graph, enum field first, enum field second, int count)
{
    FOR_OWN_TILES(graph, tile)
        for (int m = 0; m < count; m++) {
            const struct buffer kept = tile->field[first + m];
            tile->field[first + m] = tile->field[second + m];
            tile->field[second + m] = kept;
        }
}

void drain_graph(struct graph *graph, field_set reads, field_set updates)
{
    if (graph->ranks > 1)
        starpu_mpi_wait_for_all(graph->task_comm);
    starpu_task_wait_for_all();
    FOR_OWN_TILES(graph, tile)
        FOR_FIELDS((reads | updates) & graph->stored, field) {
            starpu_data_acquire(tile->field[field].handle, updates & ONE(field) ? STARPU_RW : STARPU_R);
            starpu_data_release(tile->field[field].handle);
        }
    starpu_pause();
}

void resume_graph(void)
{
    starpu_resume();
}

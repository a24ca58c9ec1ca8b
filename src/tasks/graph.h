// This rank's tiles, their StarPU handles, and the state that tasks are submitted with.
#pragma once

#include <mpi.h>
#include <starpu.h>
#include <stdatomic.h>

#include "codelets/solvers/fft_poisson.h"
#include "codelets/solvers/levels.h"
#include "tasks/allocate.h"
#include "tasks/buffer.h"
#include "tasks/ownership.h"

struct tile {
    struct grid grid;
    int index, place[3];
    double band_cells; // from the latest record
    struct buffer field[STORED_FIELD_COUNT];
};

// What a rank has had to handle. Each is a double, so that they reduce as an array.
struct workload {
    double tasks, operands, messages_sent, bytes_sent;
    double submission_seconds; // of the main thread's own time
};

enum { UNBOUND = FIELD_COUNT };

struct graph {
    struct problem problem;
    struct step step; // the one being submitted
    MPI_Comm comm;    // for the main thread
    MPI_Comm task_comm;
    int rank, ranks;
    struct tile *tiles; // in the order of their indices, which run along y first
    int own_tiles;
    field_set stored;
    unsigned char bound[FIELD_COUNT];
    starpu_data_handle_t scratch;
    // One core on one tile has no order to choose and nothing to move. Each task then updates `turn`, and takes its
    // fields by address, which spares StarPU a dozen handles. A trace needs those handles.
    bool is_serial;
    starpu_data_handle_t turn;
    bool trims_halos; // no rank has a GPU, so every task can read the band's map on the host
    bool pins_tiles;  // each GPU takes all the tasks of a run of tiles
    struct poisson poisson;
    struct levels levels;
    struct device cpu, *gpus[STARPU_NMAXWORKERS];
    struct exchange *exchanges;
    struct codelet *codelets;
    struct multigrid *multigrid;
    bool vapor_solve_failed;
    struct workload workload;        // since the codelets' counts were reset
    atomic_llong trimmed_bytes_sent; // likewise, and not in the workload: the MPI thread counts them
};

#define FOR_OWN_TILES(graph, t) for (struct tile *t = (graph)->tiles; (t) < (graph)->tiles + (graph)->own_tiles; (t)++)

// StarPU must be running; `task_comm` is the communicator that it was given.
// Returns false without memory, and must be destroyed either way.
bool create_graph(struct graph *graph, const struct problem *problem, MPI_Comm comm, MPI_Comm task_comm,
                  bool is_traced);
void destroy_graph(struct graph *graph);

// Tile indices wrap round, as the neighbours across a periodic face do.
int tile_index(const struct graph *graph, int along_y, int along_z);

// These two hold for the tasks submitted from now on.
void bind_role(struct graph *graph, enum field role, enum field field, int count);
void swap_fields(struct graph *graph, enum field first, enum field second, int count);

// Waits until every task is done and stops the workers, so that the main thread may use the tiles and the cores.
// It may read the fields of `reads` and change those of `updates`, which come back from any GPU.
void drain_graph(struct graph *graph, field_set reads, field_set updates);
void resume_graph(void);

// A stored cell field at cell (0, 0, 0), for a drained graph.
static inline double *tile_values(const struct tile *tile, enum field field)
{
    return tile->field[field].values ? tile->field[field].values + tile->grid.first : NULL;
}

// Runs a statement with `tile`, and the place `at` and index `c` of each own cell.
#define FOR_OWN_CELLS(graph, ...)                                                                                      \
    FOR_OWN_TILES(graph, tile)                                                                                         \
        FOR_INDICES(own_cells(&tile->grid), at) {                                                                      \
            const ptrdiff_t c = cell_index(&tile->grid, at[0], at[1], at[2]);                                          \
            __VA_ARGS__;                                                                                               \
        }

#include "tasks/codelet.h"

#include <stdio.h>
#include <stdlib.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "grid/halo.h"

static void unpack_halo(const struct patch *p, field_set fields, int depth)
{
    struct direction directions[8];
    list_neighbours(&p->grid, directions);
    for (int m = 0; m < p->inbox_count; m++) {
        const double *next = p->inbox[m];
        FOR_FIELDS(fields, field)
            next = unpack_box(&p->grid, halo_box(&p->grid, directions[m], depth), next, p->out[field]);
    }
}

static void pack_rims(const struct patch *p, field_set fields, int depth)
{
    struct direction directions[8];
    list_neighbours(&p->grid, directions);
    for (int m = 0; m < p->outbox_count; m++) {
        double *next = p->outbox[m];
        FOR_FIELDS(fields, field)
            next = pack_box(&p->grid, rim_box(&p->grid, directions[m], depth), p->in[field], next);
    }
}

static void run_on_patch(const struct task_arguments *task, const struct patch *p)
{
    if (task->received)
        unpack_halo(p, task->received, task->depth);
    if (task->codelet->kernel->run)
        task->codelet->kernel->run(p);
    if (task->shared && p->outbox_count)
        pack_rims(p, task->shared, task->depth);
    // A lone tile has no halo to wait for.
    FOR_FIELDS(p->outbox_count ? task->received : task->received | task->shared, field)
        fill_own_ghosts(p, field, task->depth, p->out[field]);
}

static double *values_of(void *buffer)
{
    return (double *)STARPU_VECTOR_GET_PTR(buffer); // NOLINT(performance-no-int-to-ptr): StarPU keeps it as an integer
}

static void run_on_cpu(void *buffers[], void *argument)
{
    const struct task_arguments *task = argument;
    const double start = starpu_timing_now();
#ifdef __SSE2__
    _mm_setcsr(_mm_getcsr() | 0x8040); // flush subnormals: decaying fields pass through them, a hundred times slower
#endif
    struct patch p = {.grid = *task->grid,
                      .physics = task->problem->physics,
                      .step = task->step,
                      .options = task->options,
                      .boundaries = &task->problem->boundaries,
                      .bound = task->bound,
                      .inbox_count = task->inbox_count,
                      .outbox_count = task->outbox_count};
    double *stored[FIELD_COUNT + 1] = {0};
    FOR_FIELDS(task->stored, field)
        stored[field] = values_of(*buffers++) + (field < CELL_FIELD_COUNT ? p.grid.first : 0);
    FOR_FIELDS(task->readable, field)
        p.in[field] = stored[task->bound[field]];
    FOR_FIELDS(task->writable, field)
        p.out[field] = stored[task->bound[field]];
    double *messages[task->inbox_count + task->outbox_count + 1];
    for (int m = 0; m < task->inbox_count + task->outbox_count; m++)
        messages[m] = values_of(*buffers++);
    p.inbox = (const double *const *)messages;
    p.outbox = messages + task->inbox_count;
    if (task->codelet->kernel->scratch_fields)
        p.scratch = values_of(*buffers);

    run_on_patch(task, &p);
    task->codelet->cpu_tasks++;
    task->codelet->nanoseconds += (long long)(1e3 * (starpu_timing_now() - start));
}

// Tasks of one footprint cost the same: same tile shape, operands and passes.
static uint32_t footprint(struct starpu_task *task)
{
    const struct task_arguments *arguments = task->cl_arg;
    uint32_t hash = starpu_hash_crc32c_be_n(arguments->grid->n, sizeof arguments->grid->n, 0);
    hash = starpu_hash_crc32c_be_n(&arguments->stored, sizeof arguments->stored, hash);
    return starpu_hash_crc32c_be((uint32_t)arguments->options.passes, hash);
}

struct codelet *find_codelet(struct graph *graph, const struct kernel *kernel)
{
    struct codelet **place = &graph->codelets;
    while (*place && (*place)->kernel != kernel)
        place = &(*place)->next;
    if (*place)
        return *place;
    struct codelet *codelet = *place = allocate(1, sizeof *codelet);
    codelet->kernel = kernel;
    snprintf(codelet->symbol, sizeof codelet->symbol, "brume_%s_%dd", kernel->name, graph->problem.domain.dims);
    codelet->model =
        (struct starpu_perfmodel){.type = STARPU_HISTORY_BASED, .symbol = codelet->symbol, .footprint = footprint};
    codelet->starpu = (struct starpu_codelet){.name = kernel->name,
                                              .cpu_funcs = {run_on_cpu},
                                              .nbuffers = STARPU_VARIABLE_NBUFFERS,
                                              .model = &codelet->model};
    return codelet;
}

void reset_codelet_counts(struct graph *graph)
{
    for (struct codelet *codelet = graph->codelets; codelet; codelet = codelet->next)
        codelet->cpu_tasks = codelet->nanoseconds = 0;
}

void free_codelets(struct codelet *codelets)
{
    while (codelets) {
        struct codelet *next = codelets->next;
        free(codelets);
        codelets = next;
    }
}

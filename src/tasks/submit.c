#include "tasks/submit.h"

#include <stdlib.h>
#include <string.h>

#include "grid/halo.h"
#include "tasks/rims.h"

// The task's wrapper does all of their work.
static const struct kernel pack_halo = {.name = "pack_halo"}, fill_halo = {.name = "fill_halo"};

// Of the kernel's names, those that stand for a field of this case.
static field_set available(const struct graph *graph, field_set names)
{
    field_set found = 0;
    FOR_FIELDS(names, name)
        found |= graph->stored & ONE(graph->bound[name]) ? ONE(name) : 0;
    return found;
}

static field_set resolved(const struct graph *graph, field_set names)
{
    field_set fields = 0;
    FOR_FIELDS(names, name)
        fields |= ONE(graph->bound[name]);
    return fields & graph->stored;
}

// The key of a halo's exchange holds its depth, whether it is trimmed, and above those its fields.
enum { DEPTH_BITS = 7, TRIMMED_BIT = 8, FIELDS_SHIFT = 4 };
static_assert(STORED_FIELD_COUNT + FIELDS_SHIFT <= 64, "the fields fit in a key");

int list_rim_routes(const struct graph *graph, const struct tile *tile, const struct grid *grid, bool outgoing,
                    int depth, size_t fields, struct route *routes)
{
    struct direction directions[8];
    const int count = list_neighbours(grid, directions);
    for (int m = 0; m < count; m++) {
        const int *step = directions[m].step, seen_by_receiver = outgoing ? -1 : 1;
        routes[m] = (struct route){.peer = tile_index(graph, tile->place[1] + step[1], tile->place[2] + step[2]),
                                   .slot = 4 + seen_by_receiver * (step[1] + 3 * step[2]),
                                   .size = box_size(rim_box(grid, directions[m], depth)) * fields};
    }
    return count;
}

static int list_halo_routes(const struct graph *graph, const struct tile *tile, bool outgoing, uint64_t key,
                            struct route *routes)
{
    const int count = list_rim_routes(graph, tile, &tile->grid, outgoing, (int)(key & DEPTH_BITS),
                                      (size_t)__builtin_popcountll(key >> FIELDS_SHIFT), routes);
    for (int m = 0; m < count; m++) {
        routes[m].size += HALO_HEAD;
        routes[m].is_trimmed = key & TRIMMED_BIT;
    }
    return count;
}

static void count_bytes(struct starpu_task *task, starpu_data_handle_t handle, enum starpu_data_access_mode mode)
{
    const int passes = (mode & STARPU_R ? 1 : 0) + (mode & STARPU_W ? 1 : 0);
    ((struct task_arguments *)task->cl_arg)->operand_bytes += passes * (long long)starpu_data_get_size(handle);
}

static void add_buffer(struct starpu_task *task, starpu_data_handle_t handle, enum starpu_data_access_mode mode)
{
    task->dyn_handles[task->nbuffers] = handle;
    task->dyn_modes[task->nbuffers++] = mode;
    count_bytes(task, handle, mode);
}

static void add_field(const struct graph *graph, struct starpu_task *task, const struct tile *tile, enum field field,
                      enum starpu_data_access_mode mode)
{
    if (graph->is_serial && field < TOTALS) {
        ((struct task_arguments *)task->cl_arg)->by_address[field] = tile->field[field].values;
        count_bytes(task, tile->field[field].handle, mode);
    } else {
        add_buffer(task, tile->field[field].handle, mode);
    }
}

static void add_messages(struct starpu_task *task, const struct mailbox *mailbox, enum starpu_data_access_mode mode)
{
    for (int m = 0; m < mailbox->count; m++)
        add_buffer(task, mailbox->messages[m].buffer.handle, mode);
}

static const struct mailbox *mailbox_of(const struct mailbox *mailboxes, ptrdiff_t own_tile)
{
    static const struct mailbox empty;
    return mailboxes ? &mailboxes[own_tile] : &empty;
}

static void pin_to_gpu(const struct graph *graph, const struct tile *tile, struct starpu_task *task)
{
    const long gpu = (tile - graph->tiles) * starpu_cuda_worker_get_count() / graph->own_tiles;
    task->execute_on_a_specific_worker = 1;
    task->workerid = (unsigned)starpu_worker_get_by_type(STARPU_CUDA_WORKER, (int)gpu);
}

static void hand_over(struct starpu_task *task)
{
    if (!task->cl->cuda_funcs[0] && !starpu_cpu_worker_get_count()) {
        run_on_this_thread(task);
        return;
    }
    if (task->cl->cuda_funcs[0]) {
        task->callback_func = count_if_on_cuda;
        task->callback_arg = task->cl_arg;
    }
    const int status = starpu_task_submit(task);
    STARPU_CHECK_RETURN_VALUE(status, "starpu_task_submit");
}

static void submit_task(struct graph *graph, const struct tile *tile, const struct stage *stage,
                        struct task_arguments arguments, field_set read)
{
    const struct mailbox *inbox = mailbox_of(stage->receives ? stage->receives->inbox : NULL, tile - graph->tiles);
    const struct mailbox *outbox = mailbox_of(stage->sends ? stage->sends->outbox : NULL, tile - graph->tiles);
    const struct mailbox *earlier = mailbox_of(stage->rereads ? stage->rereads->inbox : NULL, tile - graph->tiles);
    if (stage->receives && !inbox->count)
        return;
    arguments.grid = &tile->grid;
    arguments.band_cells = tile->band_cells;
    arguments.inbox_count = earlier->count + inbox->count;
    arguments.outbox_count = outbox->count;

    struct starpu_task *task = starpu_task_create();
    task->cl = &arguments.codelet->starpu;
    task->cl_arg = memcpy(allocate(1, sizeof arguments), &arguments, sizeof arguments);
    task->cl_arg_size = sizeof arguments;
    task->cl_arg_free = 1;
    task->name = stage->kernel->name;
    task->tag_id = (starpu_tag_t)tile->index; // only a label, for traces
    // Another rank waits for a remote message, and the next stage for a halo or a coupling.
    // The tiles with interface have the longest chain of tasks.
    const int urgency = sends_to_other_rank(graph, outbox) ? 2 : stage->receives || tile->band_cells ? 1 : 0;
    task->priority = urgency < starpu_sched_get_max_priority() ? urgency : starpu_sched_get_max_priority();
    if (graph->pins_tiles && task->cl->cuda_funcs[0])
        pin_to_gpu(graph, tile, task);

    const size_t count =
        (size_t)__builtin_popcountll(arguments.stored) + (size_t)(arguments.inbox_count + outbox->count) + 2;
    task->dyn_handles = allocate(count, sizeof(starpu_data_handle_t));
    task->dyn_modes = allocate(count, sizeof *task->dyn_modes);
    const field_set written = resolved(graph, arguments.writable);
    FOR_FIELDS(arguments.stored, field)
        add_field(graph, task, tile, field, (read & ONE(field) ? STARPU_R : 0) | (written & ONE(field) ? STARPU_W : 0));
    add_messages(task, earlier, STARPU_R);
    add_messages(task, inbox, STARPU_R);
    add_messages(task, outbox, STARPU_W);
    if (stage->kernel->scratch_fields)
        add_buffer(task, graph->scratch, STARPU_SCRATCH);
    if (graph->is_serial)
        add_buffer(task, graph->turn, STARPU_RW);

    graph->workload.tasks++;
    graph->workload.operands += task->nbuffers;
    if (stage->receives)
        post_receives(graph, stage->receives, tile);
    hand_over(task);
    if (stage->sends)
        post_sends(graph, stage->sends, tile);
}

static void submit_tasks(struct graph *graph, const struct stage *stage, field_set received)
{
    const struct kernel *kernel = stage->kernel;
    const field_set updates = kernel->updates | received | (stage->shares & ~kernel->writes);
    const field_set for_ghosts = ONE(FACE_VALUES) | (stage->in_band ? ONE(BAND) | ONE(OLD_BAND) : 0);
    const field_set reads = kernel->reads | updates | (for_ghosts & ~kernel->writes);
    struct task_arguments arguments = {.codelet = find_codelet(graph, kernel),
                                       .graph = graph,
                                       .step = graph->step,
                                       .options = stage->options,
                                       .readable = reads | kernel->writes,
                                       .writable = updates | kernel->writes,
                                       .stored = resolved(graph, reads | kernel->writes),
                                       .received = received,
                                       .shared = stage->shares,
                                       .depth = stage->depth,
                                       .trims = stage->in_band};
    memcpy(arguments.bound, graph->bound, sizeof arguments.bound);
    FOR_OWN_TILES(graph, tile)
        submit_task(graph, tile, stage, arguments, resolved(graph, reads));
}

void submit_stage(struct graph *graph, struct stage stage)
{
    stage.shares = available(graph, stage.shares);
    stage.depth = stage.depth ? stage.depth : GHOSTS;
    stage.in_band = stage.in_band && graph->trims_halos && graph->step.number >= 0;
    const bool has_halo = stage.shares && tile_count(&graph->problem) > 1;
    if (has_halo)
        stage.sends = find_exchange(graph, list_halo_routes,
                                    resolved(graph, stage.shares) << FIELDS_SHIFT | (stage.in_band ? TRIMMED_BIT : 0) |
                                        (uint64_t)stage.depth);
    submit_tasks(graph, &stage, 0);
    if (has_halo)
        submit_tasks(graph,
                     &(struct stage){
                         .kernel = &fill_halo, .depth = stage.depth, .in_band = stage.in_band, .receives = stage.sends},
                     stage.shares);
}

int passes_per_task(const struct graph *graph, int remaining, int per_halo)
{
    return tile_count(&graph->problem) > 1 && remaining > per_halo ? per_halo : remaining;
}

void submit_iterations(struct graph *graph, struct stage stage, int iterations, int reach)
{
    for (; iterations > 0; iterations -= stage.options.passes) {
        stage.options.passes = passes_per_task(graph, iterations, GHOSTS / reach);
        submit_stage(graph, stage);
    }
}

void share_fields(struct graph *graph, field_set fields)
{
    submit_stage(graph, (struct stage){.kernel = &pack_halo, .shares = fields});
}

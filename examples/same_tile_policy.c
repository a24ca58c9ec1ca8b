// A scheduling policy for `brume run CASE --sched ./libsame_tile_policy.so`. A worker takes a task of the tile that it
// last worked on if one is ready, as that tile may still be in its cache, and else the oldest task.
#include <starpu.h>
#include <stdlib.h>

struct queue {
    starpu_pthread_mutex_t lock;
    struct starpu_task_list ready;
    starpu_tag_t last_tile[STARPU_NMAXWORKERS]; // Brume puts each task's tile in its tag_id
};

static void create_queue(unsigned context)
{
    struct queue *queue = calloc(1, sizeof *queue);
    STARPU_PTHREAD_MUTEX_INIT(&queue->lock, NULL);
    starpu_task_list_init(&queue->ready);
    starpu_sched_ctx_set_policy_data(context, queue);
}

static void destroy_queue(unsigned context)
{
    free(starpu_sched_ctx_get_policy_data(context));
}

// StarPU's idle workers poll by default, so none has to be woken.
static int push_task(struct starpu_task *task)
{
    struct queue *queue = starpu_sched_ctx_get_policy_data(task->sched_ctx);
    STARPU_PTHREAD_MUTEX_LOCK(&queue->lock);
    starpu_task_list_push_back(&queue->ready, task);
    starpu_push_task_end(task);
    STARPU_PTHREAD_MUTEX_UNLOCK(&queue->lock);
    return 0;
}

static struct starpu_task *pop_task(unsigned context)
{
    struct queue *queue = starpu_sched_ctx_get_policy_data(context);
    const unsigned worker = starpu_worker_get_id_check();
    struct starpu_task *chosen = NULL;
    starpu_worker_relax_on(); // others may look at this worker while it waits for the lock
    STARPU_PTHREAD_MUTEX_LOCK(&queue->lock);
    starpu_worker_relax_off();
    for (struct starpu_task *task = starpu_task_list_begin(&queue->ready); task; task = starpu_task_list_next(task)) {
        const int is_warm = task->tag_id == queue->last_tile[worker];
        if ((chosen && !is_warm) || !starpu_worker_can_execute_task(worker, task, 0))
            continue;
        chosen = task;
        if (is_warm)
            break;
    }
    if (chosen) {
        starpu_task_list_erase(&queue->ready, chosen);
        queue->last_tile[worker] = chosen->tag_id;
    }
    STARPU_PTHREAD_MUTEX_UNLOCK(&queue->lock);
    return chosen;
}

struct starpu_sched_policy brume_policy = {.init_sched = create_queue,
                                           .deinit_sched = destroy_queue,
                                           .push_task = push_task,
                                           .pop_task = pop_task,
                                           .policy_name = "same-tile",
                                           .policy_description = "keeps a worker on the tile that it last worked on"};

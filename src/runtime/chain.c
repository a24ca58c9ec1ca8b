#include "runtime/chain.h"

#include <stdlib.h>
#include <string.h>

#include "compute/gpu.h"
#include "runtime/codelet.h"

struct chain {
    struct starpu_task *links[MOST_JOINED_TASKS];
    int count;
    int *places; // of each link's buffers among the joined task's, one link after another
};

struct chain *create_chain(void)
{
    return allocate(1, sizeof(struct chain));
}

static void run_links(void *buffers[], const struct chain *chain, starpu_cpu_func_t run)
{
    const int *place = chain->places;
    for (int link = 0; link < chain->count; link++) {
        void *own[chain->links[link]->nbuffers + 1];
        for (int m = 0; m < chain->links[link]->nbuffers; m++)
            own[m] = buffers[*place++];
        run(own, chain->links[link]->cl_arg);
    }
}

static void run_chain_on_cpu(void *buffers[], void *chain)
{
    run_links(buffers, chain, run_on_cpu);
}

static struct starpu_codelet on_cpu = {
    .name = "chain", .cpu_funcs = {run_chain_on_cpu}, .nbuffers = STARPU_VARIABLE_NBUFFERS};

#ifdef BRUME_CUDA
static void run_chain_on_cuda(void *buffers[], void *chain)
{
    run_links(buffers, chain, run_on_cuda);
}

static struct starpu_codelet on_cuda = {.name = "chain",
                                        .cuda_funcs = {run_chain_on_cuda},
                                        .cuda_flags = {STARPU_CUDA_ASYNC},
                                        .nbuffers = STARPU_VARIABLE_NBUFFERS};
#endif

static void finish_links(void *argument)
{
    struct chain *chain = argument;
    for (int link = 0; link < chain->count; link++) {
        struct starpu_task *task = chain->links[link];
        if (task->callback_func)
            task->callback_func(task->callback_arg);
        task->destroy = 0;
        starpu_task_destroy(task);
    }
    free(chain->places);
}

// What a link has overwritten, the later ones need not fetch.
static int join_buffer(struct starpu_task *joined, starpu_data_handle_t handle, enum starpu_data_access_mode mode)
{
    int place = 0;
    while (place < joined->nbuffers && joined->dyn_handles[place] != handle)
        place++;
    if (place == joined->nbuffers)
        joined->dyn_handles[joined->nbuffers++] = handle;
    if (joined->dyn_modes[place] != STARPU_W)
        joined->dyn_modes[place] |= mode;
    return place;
}

void submit_chain(struct chain *chain)
{
    if (!chain || !chain->count)
        return;
    size_t buffers = 0;
    for (int link = 0; link < chain->count; link++)
        buffers += (size_t)chain->links[link]->nbuffers;
    struct starpu_task *task = starpu_task_create();
    task->dyn_handles = allocate(buffers, sizeof(starpu_data_handle_t));
    task->dyn_modes = allocate(buffers, sizeof *task->dyn_modes);
    int *place = chain->places = allocate(buffers, sizeof *place);
    for (int link = 0; link < chain->count; link++)
        for (int m = 0; m < chain->links[link]->nbuffers; m++)
            *place++ = join_buffer(task, chain->links[link]->dyn_handles[m], chain->links[link]->dyn_modes[m]);
    task->execute_on_a_specific_worker = chain->links[0]->execute_on_a_specific_worker;
    task->workerid = chain->links[0]->workerid;
    task->cl = &on_cpu;
#ifdef BRUME_CUDA
    if (task->execute_on_a_specific_worker)
        task->cl = &on_cuda;
#endif
    task->callback_arg = task->cl_arg = memcpy(allocate(1, sizeof *chain), chain, sizeof *chain);
    task->cl_arg_size = sizeof *chain;
    task->cl_arg_free = 1;
    task->callback_func = finish_links;
    chain->count = 0;
    const int status = starpu_task_submit(task);
    STARPU_CHECK_RETURN_VALUE(status, "starpu_task_submit");
}

void add_to_chain(struct chain *chain, struct starpu_task *task)
{
    if (chain->count == MOST_JOINED_TASKS)
        submit_chain(chain);
    chain->links[chain->count++] = task;
}

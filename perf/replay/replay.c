// Submits a recorded graph to a StarPU that runs on SimGrid's clock. perf/simulate.py writes its input: a count of
// handles, then lines of these kinds, with times in microseconds.
//   h BYTES                                                registers the next handle
//   t PRIORITY SUBMIT CPU GPU PIN COUNT (HANDLE MODE)...   submits a task
//   w HANDLE                                               waits to read a handle
//   m                                                      prints the time
// PIN is the number of a GPU, -1 for any worker, or -2 for any core. A mode is StarPU's number.
#include <starpu.h>
#include <stdio.h>
#include <stdlib.h>

struct cost {
    double on_cpu, on_gpu;
};

static void *checked(void *memory)
{
    if (!memory)
        abort();
    return memory;
}

static double next_number(void)
{
    double number = 0;
    if (scanf("%lf", &number) != 1) {
        fputs("replay: the input ends early\n", stderr);
        abort();
    }
    return number;
}

static double task_cost(struct starpu_task *task, struct starpu_perfmodel_arch *architecture, unsigned implementation)
{
    (void)implementation;
    const struct cost *cost = task->cl_arg;
    return architecture->devices[0].type == STARPU_CUDA_WORKER ? cost->on_gpu : cost->on_cpu;
}

static void never_called(void *buffers[], void *argument)
{
    (void)buffers, (void)argument;
}

static struct starpu_perfmodel model = {.type = STARPU_PER_ARCH, .symbol = "replay", .arch_cost_function = task_cost};
static struct starpu_codelet codelet = {.name = "replay",
                                        .cpu_funcs = {never_called},
                                        .cuda_funcs = {never_called},
                                        .cuda_flags = {STARPU_CUDA_ASYNC},
                                        .nbuffers = STARPU_VARIABLE_NBUFFERS,
                                        .model = &model};

static void submit_task(const starpu_data_handle_t *handles)
{
    struct starpu_task *task = starpu_task_create();
    struct cost *cost = checked(malloc(sizeof *cost));
    task->cl = &codelet;
    task->cl_arg = cost;
    task->cl_arg_size = sizeof *cost;
    task->cl_arg_free = 1;
    const int priority = (int)next_number();
    task->priority = priority < starpu_sched_get_max_priority() ? priority : starpu_sched_get_max_priority();
    starpu_usleep((float)next_number());
    cost->on_cpu = next_number();
    cost->on_gpu = next_number();
    const int gpu = (int)next_number();
    task->execute_on_a_specific_worker = gpu >= 0;
    task->workerid = gpu >= 0 ? (unsigned)starpu_worker_get_by_type(STARPU_CUDA_WORKER, gpu) : 0;
    task->where = gpu == -2 ? (int32_t)STARPU_CPU : -1;
    task->nbuffers = (int)next_number();
    task->dyn_handles = checked(calloc((size_t)task->nbuffers, sizeof(starpu_data_handle_t)));
    task->dyn_modes = checked(calloc((size_t)task->nbuffers, sizeof *task->dyn_modes));
    for (int m = 0; m < task->nbuffers; m++) {
        task->dyn_handles[m] = handles[(size_t)next_number()];
        task->dyn_modes[m] = (enum starpu_data_access_mode)next_number();
    }
    const int status = starpu_task_submit(task);
    STARPU_CHECK_RETURN_VALUE(status, "starpu_task_submit");
}

int main(int argc, char **argv)
{
    (void)argc, (void)argv;
    if (starpu_init(NULL))
        return 1;
    static double untouched; // a simulation copies nothing
    starpu_data_handle_t *handles = checked(calloc((size_t)next_number(), sizeof(starpu_data_handle_t)));
    size_t count = 0;
    for (char kind; scanf(" %c", &kind) == 1;)
        if (kind == 'h') {
            starpu_variable_data_register(&handles[count++], STARPU_MAIN_RAM, (uintptr_t)&untouched,
                                          (size_t)next_number());
        } else if (kind == 't') {
            submit_task(handles);
        } else if (kind == 'w') {
            starpu_data_handle_t handle = handles[(size_t)next_number()];
            starpu_data_acquire(handle, STARPU_R);
            starpu_data_release(handle);
        } else {
            printf("%.3f\n", starpu_timing_now());
        }
    starpu_task_wait_for_all();
    while (count)
        starpu_data_unregister_no_coherency(handles[--count]);
    free(handles);
    starpu_shutdown();
    return 0;
}

#include "runtime/gpus.h"

#ifdef BRUME_CUDA
#include <starpu_cuda.h>

#include "compute/gpu.h"

static void open_own(void *argument)
{
    struct graph *graph = argument;
    const struct grid largest = largest_grid(&graph->domain, graph->parts);
    graph->gpus[starpu_worker_get_id()] = open_gpu(starpu_cuda_get_local_stream(), graph->cpu.transforms, &largest,
                                                   &graph->boundaries, &graph->registry, graph->metrics);
}

static void close_own(void *argument)
{
    close_gpu(((struct graph *)argument)->gpus[starpu_worker_get_id()]);
}

void open_gpus(struct graph *graph)
{
    if (starpu_cuda_worker_get_count())
        starpu_execute_on_each_worker(open_own, graph, STARPU_CUDA);
}

void close_gpus(struct graph *graph)
{
    if (starpu_cuda_worker_get_count())
        starpu_execute_on_each_worker(close_own, graph, STARPU_CUDA);
}
#else
void open_gpus(struct graph *graph)
{
    (void)graph;
}

void close_gpus(struct graph *graph)
{
    (void)graph;
}
#endif

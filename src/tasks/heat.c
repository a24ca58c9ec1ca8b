#include "tasks/stages.h"

void transport_heat(struct graph *graph)
{
    if (!(graph->stored & ONE(OLD_TEMPERATURE)))
        return;
    submit_stage(graph, (struct stage){KERNEL(graph, heat), .shares = ONE(OLD_TEMPERATURE), .depth = GHOSTS - 1});
    swap_fields(graph, TEMPERATURE, OLD_TEMPERATURE, 1);
}

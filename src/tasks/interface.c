#include "tasks/stages.h"

void advect_interface(struct graph *graph)
{
    submit_stage(
        graph, (struct stage){SCHEME_KERNEL(graph, advect), .shares = ONE(FRACTION) | VECTOR(SWEPT), .in_band = true});
}

void rebuild_geometry(struct graph *graph)
{
    const bool has_distance = graph->stored & ONE(DISTANCE);
    swap_fields(graph, BAND, OLD_BAND, 1);
    submit_stage(graph, (struct stage){SCHEME_KERNEL(graph, geometry),
                                       .shares = ONE(CURVATURE) | ONE(ELEVATION) | ONE(DISTANCE),
                                       .depth = has_distance ? GHOSTS : 2, .in_band = true});
    const int iterations = 12; // of half a cell each, to cross the band
    if (has_distance && is_paper(&graph->problem.physics))
        submit_iterations(graph, (struct stage){KERNEL(graph, redistance), .shares = ONE(DISTANCE)}, iterations, 1);
    if (graph->step.number < 0 && graph->stored & ONE(SWEPT))
        submit_stage(graph, (struct stage){KERNEL(graph, start_swept), .shares = VECTOR(SWEPT)});
}

#include "tasks/stages.h"

void advect_interface(struct graph *graph)
{
    const struct physics *physics = &graph->problem.physics;
    if ((graph->stored & ONE(OLD_TEMPERATURE)) && physics->scheme.conservative_heat)
        bind_role(graph, LIQUID_FLUX, NEXT_VELOCITY, 3); // free until the prediction, which follows the heat
    submit_stage(graph, (struct stage){KERNEL(graph, advect), .shares = ONE(FRACTION), .in_band = true});
}

void rebuild_geometry(struct graph *graph)
{
    const struct physics *physics = &graph->problem.physics;
    const bool has_distance = graph->stored & ONE(DISTANCE);
    swap_fields(graph, BAND, OLD_BAND, 1);
    submit_stage(graph, (struct stage){KERNEL(graph, geometry), .shares = ONE(CURVATURE) | ONE(DISTANCE),
                                       .depth = has_distance ? GHOSTS : 2, .in_band = true});
    const int iterations = 12; // of half a cell each, to cross the band
    if (has_distance && !physics->scheme.reconstructed_distance)
        submit_iterations(graph, (struct stage){KERNEL(graph, redistance), .shares = ONE(DISTANCE)}, iterations, 1);
}

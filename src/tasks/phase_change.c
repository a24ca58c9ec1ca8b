#include "tasks/stages.h"

static enum field sharp_scalar(const struct graph *graph)
{
    return graph->problem.physics.model == MODEL_BOILING ? TEMPERATURE : VAPOR;
}

static void take_substeps(struct graph *graph, int substeps, double share_of_step)
{
    // A pass reads one cell away, and the velocity's halo is three deep. The paper's stencil reads four.
    const int per_halo = graph->problem.physics.scheme.compact_vapor_stencil ? GHOSTS - 1 : 1;
    bind_role(graph, SUBJECT, sharp_scalar(graph), 1);
    for (int left = substeps, passes = 0; left > 0; left -= passes) {
        passes = passes_per_task(graph, left, per_halo);
        if (passes % 2) // the passes alternate between two fields, and must end in this one
            swap_fields(graph, sharp_scalar(graph), SPARE, 1);
        submit_stage(graph, (struct stage){KERNEL(graph, diffuse_sharp), .shares = ONE(SUBJECT),
                                           .options = {.passes = passes, .scale = share_of_step / substeps}});
    }
}

static void find_interface_vapor(struct graph *graph)
{
    if (!has_thermal_evaporation(&graph->problem.physics) || !graph->problem.physics.scheme.flux_at_interface)
        return;
    bind_role(graph, INTERFACE_VAPOR, EVAPORATION, 1); // free until the mass flux
    submit_stage(graph, (struct stage){KERNEL(graph, interface_temperatures), .shares = ONE(SPARE) | ONE(SECOND_SPARE),
                                       .in_band = true});
    submit_stage(graph, (struct stage){KERNEL(graph, saturate), .shares = ONE(INTERFACE_VAPOR)});
}

void transport_sharp_scalar(struct graph *graph)
{
    const enum model model = graph->problem.physics.model;
    if (model != MODEL_EVAPORATION && model != MODEL_BOILING)
        return;
    find_interface_vapor(graph);
    const int substeps = model == MODEL_BOILING ? 1 : vapor_substeps(&graph->problem, graph->step.dt);
    if (substeps)
        take_substeps(graph, substeps, 1);
    else
        solve_vapor(graph, false);
}

void start_vapor(struct graph *graph)
{
    if (graph->problem.physics.model != MODEL_EVAPORATION)
        return;
    find_interface_vapor(graph);
    take_substeps(graph, 1, 0); // saturates the liquid's cells
    if (!graph->problem.conditions.vapor.text)
        solve_vapor(graph, true);
}

// Aslam (2004): carry the second normal derivative into the liquid, integrate it, and integrate again.
static void extrapolate_vapor(struct graph *graph)
{
    const enum field of_order[3] = {VAPOR, SPARE, SECOND_SPARE};
    const int iterations = 16;
    submit_stage(graph, (struct stage){KERNEL(graph, normal_derivatives), .shares = ONE(SPARE) | ONE(SECOND_SPARE)});
    for (int order = 2; order >= 0; order--) {
        bind_role(graph, SUBJECT, of_order[order], 1);
        bind_role(graph, SUBJECT_SLOPE, of_order[order < 2 ? order + 1 : order], 1);
        submit_iterations(graph,
                          (struct stage){KERNEL(graph, extrapolate), .options.order = order, .shares = ONE(SUBJECT)},
                          iterations, extrapolation_reach(order));
    }
}

void compute_mass_flux(struct graph *graph)
{
    const struct physics *physics = &graph->problem.physics;
    if (physics->model == MODEL_NONE)
        return;
    if (spreads_mass_flux(physics)) {
        bind_role(graph, SUBJECT, sharp_scalar(graph), 1);
        submit_stage(graph, (struct stage){KERNEL(graph, interface_slopes), .shares = ONE(SPARE) | ONE(SECOND_SPARE),
                                           .in_band = true});
    } else if (physics->model == MODEL_EVAPORATION) {
        extrapolate_vapor(graph);
    }
    submit_stage(graph, (struct stage){KERNEL(graph, mass_flux), .shares = ONE(MASS_FLUX), .in_band = true});
}

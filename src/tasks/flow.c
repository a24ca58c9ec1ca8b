#include <math.h>

#include "tasks/stages.h"

void predict_velocity(struct graph *graph)
{
    submit_stage(graph, (struct stage){.kernel = SCHEME_KERNEL(graph, predict)});
    swap_fields(graph, VELOCITY, NEXT_VELOCITY, 3);
    hold_pool(graph);
}

// The paper's solves leave their potential in OLD_PRESSURE, which is free once the prediction has read it.
static void solve_for_potential(struct graph *graph, enum field flow, double scale)
{
    bind_role(graph, POTENTIAL, is_paper(&graph->problem.physics) ? OLD_PRESSURE : CORRECTION, 1);
    solve_poisson(graph, flow, scale);
}

void find_potential_stefan_flow(struct graph *graph)
{
    submit_stage(graph, (struct stage){.kernel = KERNEL(graph, damp_stefan)});
    solve_for_potential(graph, STEFAN, 1);
    submit_stage(graph, (struct stage){KERNEL(graph, correct_stefan), .options.scale = 1, .shares = VECTOR(STEFAN),
                                       .depth = GHOSTS - 1});
}

static void project(struct graph *graph, double scale)
{
    solve_for_potential(graph, VELOCITY, scale);
    submit_stage(graph, (struct stage){SCHEME_KERNEL(graph, correct_velocity), .options.scale = scale,
                                       .shares = VECTOR(VELOCITY), .depth = GHOSTS - 1});
}

// The scale at which the potential is the pressure.
static double pressure_scale(const struct graph *graph)
{
    return least_density(&graph->problem.physics) * graph->problem.domain.spacing / graph->step.dt;
}

void project_velocity(struct graph *graph)
{
    iterate_pressure(graph, graph->problem.domain.spacing / graph->step.dt);
    project(graph, pressure_scale(graph));
    swap_fields(graph, PRESSURE, OLD_PRESSURE, 1);
}

// The cycles that converge from no guess at all.
static int cycles_from_nothing(const struct physics *physics)
{
    return has_pressure_cycles(physics) ? MOST_PRESSURE_CYCLES : 0;
}

void remove_divergence_evenly(struct graph *graph)
{
    project(graph, 1);
}

// By an impulse, which the heavy phase resists. The pressure is not kept.
void remove_divergence(struct graph *graph)
{
    graph->step.pressure_cycles = cycles_from_nothing(&graph->problem.physics);
    iterate_pressure(graph, 1);
    project(graph, 1);
}

void stagger_velocity(struct graph *graph)
{
    if (is_paper(&graph->problem.physics) || !(graph->stored & ONE(CURVATURE)))
        return;
    const struct step step = graph->step;
    submit_stage(graph, (struct stage){.kernel = KERNEL(graph, start_leapfrog)});
    graph->step.dt = 0;
    remove_divergence(graph);
    graph->step = step;
}

// The split pressure equation needs a good guess from the first step on. Repeating that step's prediction and solve
// converges on the true pressure, and with this weight on the guess it does so as Nesterov's method.
static void settle_split_pressure(struct graph *graph)
{
    const double rate = 1 / sqrt(density_ratio(&graph->problem.physics));
    const int iterations = (int)fmin(400, 8 / rate);
    for (int iteration = 0; iteration < iterations; iteration++) {
        graph->step.pressure_weight = iteration ? (1 - rate) / (1 + rate) : 0;
        predict_velocity(graph);
        solve_for_potential(graph, VELOCITY, pressure_scale(graph));
        swap_fields(graph, PRESSURE, OLD_PRESSURE, 1);
        swap_fields(graph, VELOCITY, NEXT_VELOCITY, 3);
    }
}

// Tries the first step for its pressure alone. The velocity waits in HISTORY, which that step does not use.
void settle_pressure(struct graph *graph)
{
    if (is_paper(&graph->problem.physics)) {
        settle_split_pressure(graph);
        return;
    }
    graph->step.pressure_cycles = cycles_from_nothing(&graph->problem.physics);
    predict_velocity(graph);
    swap_fields(graph, NEXT_VELOCITY, HISTORY, 3);
    project_velocity(graph);
    swap_fields(graph, VELOCITY, HISTORY, 3);
}

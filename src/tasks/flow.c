// Every Poisson solve leaves its potential in OLD_PRESSURE, which is free once the prediction has read it.
#include <math.h>

#include "tasks/stages.h"

void predict_velocity(struct graph *graph)
{
    submit_stage(graph, (struct stage){.kernel = KERNEL(graph, predict)});
    swap_fields(graph, VELOCITY, NEXT_VELOCITY, 3);
}

void extend_liquid_velocity(struct graph *graph)
{
    if (!(graph->stored & ONE(STEFAN)))
        return;
    submit_stage(graph, (struct stage){.kernel = KERNEL(graph, damp_stefan)});
    solve_poisson(graph, STEFAN, 1);
    submit_stage(graph, (struct stage){KERNEL(graph, correct_stefan), .options.scale = 1, .shares = VECTOR(STEFAN),
                                       .depth = GHOSTS - 1});
}

static void project(struct graph *graph, double scale)
{
    solve_poisson(graph, VELOCITY, scale);
    submit_stage(graph, (struct stage){KERNEL(graph, correct_velocity), .options.scale = scale,
                                       .shares = VECTOR(VELOCITY), .depth = GHOSTS - 1});
}

// The scale at which the potential is the pressure.
static double pressure_scale(const struct graph *graph)
{
    return least_density(&graph->problem.physics) * graph->problem.domain.spacing / graph->step.dt;
}

void project_velocity(struct graph *graph)
{
    project(graph, pressure_scale(graph));
    swap_fields(graph, PRESSURE, OLD_PRESSURE, 1);
}

void remove_divergence(struct graph *graph)
{
    project(graph, 1);
}

// The split pressure equation needs a good guess from the first step on. Repeating that step's prediction and solve
// converges on the true pressure, and with this weight on the guess it does so as Nesterov's method.
void settle_pressure(struct graph *graph)
{
    const struct fluid *fluid = graph->problem.physics.fluid;
    const double rate = sqrt(least_density(&graph->problem.physics) / fmax(fluid[GAS].density, fluid[LIQUID].density));
    const int iterations = (int)fmin(400, 8 / rate);
    for (int iteration = 0; iteration < iterations; iteration++) {
        graph->step.pressure_weight = iteration ? (1 - rate) / (1 + rate) : 0;
        predict_velocity(graph);
        solve_poisson(graph, VELOCITY, pressure_scale(graph));
        swap_fields(graph, PRESSURE, OLD_PRESSURE, 1);
        swap_fields(graph, VELOCITY, NEXT_VELOCITY, 3);
    }
}

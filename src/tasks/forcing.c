// The forces that the prediction will take, where they depend on the time or on the flow.
#include "codelets/momentum/forcing.h"
#include "tasks/stages.h"

void prepare_forcing(struct graph *graph)
{
    if (has_thermal_buoyancy(&graph->physics)) {
        bind_role(graph, WARMTH, TEMPERATURE);
        bind_role(graph, MINORITY_WARMTH, MINORITY_TEMPERATURE);
    }
    if (graph->physics.forcing.power > 0)
        submit_stage(graph, (struct stage){.kernel = KERNEL(graph, tabulate_modes)});
    if (has_field(graph, ACCELERATION))
        submit_stage(graph, (struct stage){.kernel = &sample_accelerations, .options = given_values(graph, 0)});
    sample_acceleration(graph, 0);
}

void sample_acceleration(struct graph *graph, double share_of_step)
{
    const struct problem *problem = graph->problem;
    const struct conditions *conditions = &problem->conditions;
    const double time = graph->step.time + share_of_step * elapsed_in(&graph->step);
    bool samples_field = false;
    for (int a = 0; a < graph->domain.dims; a++) {
        const struct formula *formula = &conditions->acceleration[a];
        samples_field |= formula->uses & USES_SPACE && formula->uses & USES_TIME;
        graph->step.gravity[a] = value_at_time(problem, &conditions->gravity[a], time);
        graph->step.acceleration[a] = formula->uses & USES_SPACE ? 0 : value_at_time(problem, formula, time);
    }
    struct options options = given_values(graph, share_of_step);
    options.sampling.skips_steady = true;
    if (samples_field)
        submit_stage(graph, (struct stage){.kernel = &sample_accelerations, .options = options});
}

void start_bulk_velocity(struct graph *graph)
{
    if (holds_bulk_velocity(&graph->physics))
        submit_with_sums(graph, (struct stage){.kernel = KERNEL(graph, sum_velocity)},
                         (struct stage){KERNEL(graph, start_bulk_velocity), .shares = {VELOCITY}});
}

void find_forces(struct graph *graph)
{
    if (holds_bulk_velocity(&graph->physics))
        submit_with_sums(graph, (struct stage){.kernel = KERNEL(graph, sum_velocity)},
                         (struct stage){.kernel = KERNEL(graph, hold_bulk_velocity)});
    if (graph->physics.forcing.power > 0)
        submit_with_long_sums(graph, (struct stage){.kernel = KERNEL(graph, measure_modes)},
                              (struct stage){.kernel = KERNEL(graph, stir_modes)}, COEFFICIENT_COUNT);
}

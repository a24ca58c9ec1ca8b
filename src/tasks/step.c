#include "tasks/step.h"

#include <time.h>

#include "tasks/stages.h"

static struct options given_values(const struct graph *graph, double share_of_step)
{
    return (struct options){.scale = share_of_step, .context = &graph->problem.conditions};
}

static void begin_step(struct graph *graph, struct step step)
{
    graph->step = step;
    bind_role(graph, RECORD, RECORDS + (step.number + RECORD_RING) % RECORD_RING, 1);
}

void prescribe_velocity(struct graph *graph, double share_of_step)
{
    if (!graph->problem.physics.solves_flow && variables_used(graph->problem.conditions.velocity, 3) & USES_TIME)
        submit_stage(graph,
                     (struct stage){&sample_velocity, given_values(graph, share_of_step), .shares = VECTOR(VELOCITY)});
}

static void update_boundary_values(struct graph *graph)
{
    if (variables_on_faces(&graph->problem) & USES_TIME)
        submit_stage(graph, (struct stage){.kernel = &sample_faces, .options = given_values(graph, 1)});
}

// The sweeps take the velocity of the step's start, and so the phase that entered with it.
static void submit_stages(struct graph *graph)
{
    const bool solves_flow = graph->problem.physics.solves_flow;
    if (graph->step.number == 0)
        stagger_velocity(graph);
    prescribe_velocity(graph, 0.5);
    advect_interface(graph);
    update_boundary_values(graph);
    rebuild_geometry(graph);
    transport_sharp_scalar(graph);
    compute_mass_flux(graph);
    transport_heat(graph);
    if (solves_flow)
        predict_velocity(graph);
    find_stefan_flow(graph, true);
    if (solves_flow)
        project_velocity(graph);
    else
        submit_stage(graph, (struct stage){.kernel = KERNEL(graph, find_speed)});
}

// A given vapour need not fit the interface, and its first mass flux would evaporate more than the gas receives.
static bool starts_with_estimate(const struct problem *problem)
{
    return !is_paper(&problem->physics) && problem->physics.model == MODEL_EVAPORATION &&
           problem->conditions.vapor.text;
}

static double thread_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void submit_step(struct graph *graph, struct step step)
{
    const double start = thread_seconds();
    step.holds_liquid = step.number == 0 && starts_with_estimate(&graph->problem);
    begin_step(graph, step);
    starpu_iteration_push((unsigned long)step.number);
    submit_stages(graph);
    starpu_iteration_pop();
    graph->workload.submission_seconds += thread_seconds() - start;
}

// A projection takes half of a drop's own velocity away, so the two alternate until the fluid round it makes way.
static void start_velocity(struct graph *graph)
{
    const struct conditions *conditions = &graph->problem.conditions;
    submit_stage(graph, (struct stage){&sample_velocity, given_values(graph, 0), .shares = VECTOR(VELOCITY)});
    bool any_has_velocity = false;
    for (int m = 0; m < conditions->sphere_count; m++)
        any_has_velocity |= conditions->spheres[m].has_velocity;
    for (int iteration = 0; graph->problem.physics.solves_flow && any_has_velocity && iteration < 20; iteration++) {
        submit_stage(graph, (struct stage){&impose_drop_velocity, given_values(graph, 0), .shares = VECTOR(VELOCITY)});
        remove_divergence_evenly(graph);
    }
}

static void start_stefan_flow(struct graph *graph)
{
    find_stefan_flow(graph, true);
    if (graph->stored & ONE(STEFAN) && is_paper(&graph->problem.physics))
        submit_stage(graph, (struct stage){KERNEL(graph, add_stefan), .shares = VECTOR(VELOCITY)});
}

void submit_initial_state(struct graph *graph)
{
    begin_step(
        graph,
        (struct step){.number = -1, .holds_stefan_flow = true, .holds_liquid = starts_with_estimate(&graph->problem)});
    if (graph->stored & ONE(FACE_VALUES))
        submit_stage(graph, (struct stage){.kernel = &sample_faces, .options = given_values(graph, 0)});
    submit_stage(graph, (struct stage){&place_shapes, given_values(graph, 0), .shares = ONE(FRACTION)});
    rebuild_geometry(graph);
    start_velocity(graph);
    if (graph->problem.physics.solves_flow)
        hold_pool(graph); // only for its level
    submit_stage(graph,
                 (struct stage){&sample_scalars, given_values(graph, 0), .shares = ONE(TEMPERATURE) | ONE(VAPOR)});
    start_vapor(graph);
    compute_mass_flux(graph);
    start_stefan_flow(graph);
    if (graph->problem.physics.solves_flow)
        remove_divergence(graph);
    else
        submit_stage(graph, (struct stage){.kernel = KERNEL(graph, find_speed)});
}

// Each temperature's ghosts hold the boundary values of its own time.
void submit_restored_state(struct graph *graph, const double end_times[2])
{
    const field_set of_time[2] = {ONE(OLD_TEMPERATURE), STATE_FIELDS & ~(ONE(OLD_TEMPERATURE) | ONE(EVAPORATION))};
    for (int m = 0; m < 2; m++) {
        begin_step(graph, (struct step){.number = -1, .time = end_times[m]});
        if (graph->stored & ONE(FACE_VALUES))
            submit_stage(graph, (struct stage){.kernel = &sample_faces, .options = given_values(graph, 0)});
        share_fields(graph, of_time[m]);
    }
    rebuild_geometry(graph);
    compress_sealed_gas(graph);
}

// The two schemes' velocities differ near the interface by little but a gradient.
void submit_converted_state(struct graph *graph)
{
    const struct physics *physics = &graph->problem.physics;
    if (!is_paper(physics))
        sharpen_interface(graph);
    find_stefan_flow(graph, false);
    if (!physics->solves_flow) {
        submit_stage(graph, (struct stage){.kernel = KERNEL(graph, find_speed)});
        return;
    }
    hold_pool(graph);
    remove_divergence_evenly(graph);
}

void submit_initial_pressure(struct graph *graph, struct step first)
{
    graph->step = first;
    graph->step.holds_stefan_flow = true;
    if (graph->problem.physics.solves_flow)
        settle_pressure(graph);
}

#include "tasks/stages.h"

// Claims INTERFACE_SUM and INTERFACE_WEIGHT for a kernel that leaves them in the cells beside the interface.
void measure_on_interface(struct graph *graph, const struct kernel *kernel, struct options options, int depth)
{
    CLAIM(graph, INTERFACE_SUM, INTERFACE_WEIGHT);
    submit_stage(graph, (struct stage){kernel, options, .shares = {INTERFACE_SUM, INTERFACE_WEIGHT}, .depth = depth,
                                       .in_band = true});
}

void find_mass_flux(struct graph *graph, const struct kernel *kernel)
{
    submit_stage(graph, (struct stage){kernel, .shares = {MASS_FLUX}, .in_band = true});
}

static void find_interface_vapor(struct graph *graph)
{
    if (!has_field(graph, INTERFACE_VAPOR))
        return;
    measure_on_interface(graph, KERNEL(graph, interface_temperatures), (struct options){0}, 1);
    submit_stage(graph, (struct stage){KERNEL(graph, saturate), .shares = {INTERFACE_VAPOR, MASS_FLUX},
                                       .depth = GHOSTS - 1, .in_band = true});
    RELEASE(graph, INTERFACE_WEIGHT, INTERFACE_SUM);
}

// A pass reads one cell away, and the halo of the advection's rate is three deep.
static void diffuse_vapor(struct graph *graph, struct vapor_steps steps, double share_of_step)
{
    CLAIM(graph, SUBSTEP);
    take_substeps(graph, KERNEL(graph, diffuse_vapor), VAPOR, steps.substeps, share_of_step, GHOSTS - 1);
    stabilise(graph, KERNEL(graph, stabilise_vapor), VAPOR, VAPOR_RISE, steps.stages);
    RELEASE(graph, SUBSTEP);
}

// Returns the substeps that it took.
static int transport_vapor(struct graph *graph)
{
    const struct vapor_steps steps = vapor_steps(graph->problem, graph->step.dt);
    submit_stage(graph,
                 (struct stage){KERNEL(graph, advect_vapor),
                                .shares = {steps.substeps > 1 ? VAPOR_ADVECTION : NO_FIELD}, .depth = GHOSTS - 1});
    if (steps.substeps)
        diffuse_vapor(graph, steps, 1);
    else
        solve_vapor(graph, KERNEL(graph, assemble_vapor), false);
    return steps.substeps;
}

static int start_vapor(struct graph *graph)
{
    diffuse_vapor(graph, (struct vapor_steps){.substeps = 1}, 0); // saturates the liquid's cells
    if (!graph->problem->conditions.vapor.text)
        solve_vapor(graph, KERNEL(graph, assemble_vapor), true);
    return 0;
}

static void evaporate(struct graph *graph, int (*find_vapor)(struct graph *graph))
{
    find_interface_vapor(graph);
    CLAIM(graph, VAPOR_RELEASE, VAPOR_ADVECTION);
    const int substeps = find_vapor(graph);
    RELEASE(graph, VAPOR_ADVECTION);
    measure_on_interface(graph, KERNEL(graph, vapor_release), (struct options){.passes = substeps}, 2);
    find_mass_flux(graph, KERNEL(graph, evaporation_mass_flux));
    RELEASE(graph, INTERFACE_WEIGHT, INTERFACE_SUM, VAPOR_RELEASE);
}

static void conduct_to_interface(struct graph *graph)
{
    const int stages = graph->step.thermal_stages;
    count_wall_heat(graph, TEMPERATURE, 1);
    CLAIM(graph, SUBSTEP);
    take_substeps(graph, KERNEL(graph, boiling_heat), TEMPERATURE, 1, 1, 1);
    stabilise(graph, KERNEL(graph, stabilise_boiling_heat), TEMPERATURE, TEMPERATURE_RISE, stages);
    RELEASE(graph, SUBSTEP);
    if (stages)
        submit_stage(graph, (struct stage){KERNEL(graph, settle_heat),
                                           {.passes = 1, .scale = 1},
                                           .shares = {TEMPERATURE},
                                           .in_band = true});
}

static void boil(struct graph *graph)
{
    if (graph->step.number >= 0)
        conduct_to_interface(graph);
    measure_on_interface(graph, KERNEL(graph, interface_slopes), (struct options){0}, 1);
    find_mass_flux(graph, KERNEL(graph, boiling_mass_flux));
    RELEASE(graph, INTERFACE_WEIGHT, INTERFACE_SUM);
}

void change_phase(struct graph *graph)
{
    if (graph->physics.model == MODEL_EVAPORATION)
        evaporate(graph, graph->step.number < 0 ? start_vapor : transport_vapor);
    else if (graph->physics.conduction == CONDUCTION_CUT_CELLS)
        boil_in_cut_cells(graph);
    else if (graph->physics.model == MODEL_BOILING)
        boil(graph);
    else if (graph->physics.model == MODEL_FIXED_FLUX)
        find_mass_flux(graph, KERNEL(graph, fixed_mass_flux));
}

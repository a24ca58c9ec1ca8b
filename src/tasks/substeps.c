// The tasks of codelets/scalars/substeps.h and codelets/solvers/legendre.h.
#include "tasks/stages.h"

void take_substeps(struct graph *graph, const struct kernel *kernel, enum field field, int substeps,
                   double share_of_step, int per_halo)
{
    for (int left = substeps, passes = 0; left > 0; left -= passes) {
        passes = passes_per_task(graph, left, per_halo);
        if (passes % 2) // the passes alternate between the two, and must end in the field
            swap_fields(graph, field, SUBSTEP);
        submit_stage(graph,
                     (struct stage){kernel, {.passes = passes, .scale = share_of_step / substeps}, .shares = {field}});
    }
}

void stabilise(struct graph *graph, const struct kernel *kernel, enum field field, enum field rise, int stages)
{
    if (!stages)
        return;
    const bool is_vector = field == VELOCITY; // whose last faces take a layer of the halo
    const int odd_rise = (int)rise + (is_vector ? 3 : 1);
    if (!graph->is_live[rise])
        CLAIM(graph, rise);
    CLAIM(graph, odd_rise);
    struct stage stage = {
        kernel, {.order = FIRST_PASS, .scale = stages}, .shares = {rise, odd_rise}, .depth = GHOSTS - 1};
    for (int left = stages - 1; left > 0; left -= stage.options.passes) {
        stage.options.passes = passes_per_task(graph, left, GHOSTS - 1 - is_vector);
        if (stage.options.passes == left) {
            stage.shares[0] = field;
            stage.shares[1] = NO_FIELD;
            stage.depth += !is_vector;
        }
        submit_stage(graph, stage);
        stage.options.order += stage.options.passes;
    }
    if (field == TEMPERATURE)
        count_wall_heat(graph, (int)rise + stages % 2, 1);
    RELEASE(graph, odd_rise, rise);
}

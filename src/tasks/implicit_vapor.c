// The vapour's implicit step, and its steady state.
#include <malloc.h>
#include <math.h>

#include "tasks/hypre/multigrid.h"
#include "tasks/stages.h"

#define TOLERANCE 1e-10 // of the residual's largest entry, in the units of Y

// Two grids can stall where the coarse one joins gas across a thin sheet of liquid, and always do on long cells.
static bool solve_steady(struct graph *graph)
{
    if (!graph->domain.is_stretched && solve_on_two_grids(graph, 1e-2 * TOLERANCE))
        return true;
    const bool solved = solve_by_multigrid(graph, 1e-2 * TOLERANCE);
    destroy_multigrid(graph);
    return solved;
}

// With no face to fix it, the steady vapour would be saturated everywhere. A uniform sink in the gas brings it down
// to 0 at the point furthest from the liquid: Y (1 - g / max g), where -lap g = 1 and g = 0 on the interface.
static bool dry_far_field(struct graph *graph)
{
    if (largest_value(graph, VAPOR, false) == 0)
        return true;
    const double sink = 1 / pow(domain_cell_count(&graph->domain), 2.0 / graph->domain.dims);
    FOR_OWN_CELLS(graph, tile_values(tile, RIGHT_SIDE)[c] = tile_values(tile, DISTANCE)[c] > 0 ? 0 : sink)
    const bool solved = solve_steady(graph);
    const double furthest = largest_value(graph, RIGHT_SIDE, false);
    if (furthest > 0)
        FOR_OWN_CELLS(graph, tile_values(tile, VAPOR)[c] *= 1 - tile_values(tile, RIGHT_SIDE)[c] / furthest)
    return solved;
}

void solve_vapor(struct graph *graph, const struct kernel *assemble, bool steady)
{
    CLAIM(graph, MATRIX, RIGHT_SIDE, RESIDUAL, SOLUTION);
    submit_stage(graph, (struct stage){assemble, .options.vapor_matrix.is_steady = steady});
    drain_graph(graph, FIELDS(MATRIX, DISTANCE), FIELDS(VAPOR, RIGHT_SIDE, RESIDUAL, steady ? SOLUTION : NO_FIELD));
    bool solved = steady ? solve_steady(graph) : solve_by_multigrid(graph, TOLERANCE);
    FOR_OWN_CELLS(graph, tile_values(tile, VAPOR)[c] += tile_values(tile, RIGHT_SIDE)[c])
    if (steady && !any_face_fixes(&graph->boundaries, &graph->domain, VAPOR))
        solved &= dry_far_field(graph);
    graph->solvers->vapor_solve_failed |= !solved;
    resume_graph();
    RELEASE(graph, SOLUTION, RESIDUAL, MATRIX);
    if (steady || is_paper(graph->problem))
        RELEASE(graph, RIGHT_SIDE);
    else
        move_field(graph, RIGHT_SIDE, VAPOR_RISE);
    share_field(graph, VAPOR);
    if (steady)
        malloc_trim(0);
}

int step_vapor_implicitly(struct graph *graph)
{
    swap_fields(graph, VAPOR, SUBSTEP);
    solve_vapor(graph, KERNEL(graph, assemble_vapor), false);
    share_field_to(graph, VAPOR_RISE, 1);
    return VAPOR_RISE;
}

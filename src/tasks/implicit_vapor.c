// The vapour's implicit step, and its steady state.
#include <malloc.h>
#include <math.h>

#include "tasks/hypre_multigrid.h"
#include "tasks/stages.h"

#define TOLERANCE 1e-10 // of the residual's largest entry, in the units of Y

// Two grids can stall where the coarse one joins gas across a thin sheet of liquid.
static bool solve_steady(struct graph *graph)
{
    if (solve_on_two_grids(graph, 1e-2 * TOLERANCE))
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
    const double sink = 1 / pow(domain_cell_count(&graph->problem.domain), 2.0 / graph->problem.domain.dims);
    FOR_OWN_CELLS(graph, tile_values(tile, SPARE)[c] = tile_values(tile, DISTANCE)[c] > 0 ? 0 : sink)
    const bool solved = solve_steady(graph);
    const double furthest = largest_value(graph, SPARE, false);
    if (furthest > 0)
        FOR_OWN_CELLS(graph, tile_values(tile, VAPOR)[c] *= 1 - tile_values(tile, SPARE)[c] / furthest)
    return solved;
}

void solve_vapor(struct graph *graph, bool steady)
{
    submit_stage(graph, (struct stage){SCHEME_KERNEL(graph, assemble_vapor), .options.steady = steady});
    drain_graph(graph, MATRIX | ONE(DISTANCE),
                ONE(VAPOR) | ONE(SPARE) | ONE(SECOND_SPARE) | (steady ? ONE(MASS_FLUX) : 0));
    bool solved = steady ? solve_steady(graph) : solve_by_multigrid(graph, TOLERANCE);
    FOR_OWN_CELLS(graph, tile_values(tile, VAPOR)[c] += tile_values(tile, SPARE)[c])
    if (steady && !any_face_fixes(&graph->problem.boundaries, &graph->problem.domain, VAPOR))
        solved &= dry_far_field(graph);
    graph->vapor_solve_failed |= !solved;
    resume_graph();
    if (steady) { // explicit steps will not need this memory again
        malloc_trim(0);
        FOR_OWN_TILES(graph, tile)
            FOR_FIELDS(graph->stored &MATRIX, field)
                release_pages(&tile->field[field]);
    }
    share_fields(graph, ONE(VAPOR));
}

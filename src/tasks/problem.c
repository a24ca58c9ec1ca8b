#include "tasks/problem.h"

#include <math.h>

unsigned variables_used(const struct formula *formulas, int count)
{
    unsigned uses = 0;
    for (int m = 0; m < count; m++)
        uses |= formulas[m].uses;
    return uses;
}

unsigned variables_on_faces(const struct problem *problem)
{
    unsigned uses = 0;
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        for (int a = 0; a < 3; a++)
            uses |= variables_used(problem->conditions.face[quantity][a], 2);
    return uses;
}

field_set stored_fields(const struct problem *problem)
{
    const struct physics *physics = &problem->physics;
    const int dims = problem->domain.dims;
    field_set fields = ONE(FRACTION) | SEVERAL(VELOCITY, dims) | ONE(BAND) | ONE(OLD_BAND) | ONE(TOTALS) |
                       SEVERAL(RECORDS, RECORD_RING);
    if (physics->solves_flow)
        fields |= SEVERAL(NEXT_VELOCITY, dims) | SEVERAL(HISTORY, dims) | ONE(PRESSURE) | ONE(OLD_PRESSURE);
    if (physics->solves_flow && physics->surface_tension > 0)
        fields |= ONE(CURVATURE);
    if (!is_paper(physics))
        fields |= SEVERAL(SWEPT, dims) | (physics->solves_flow ? ONE(CORRECTION) | ONE(SUMS) : 0);
    if (!is_paper(physics) && physics->solves_flow && has_buoyancy(physics))
        fields |= ONE(ELEVATION);
    if (has_pressure_cycles(physics))
        fields |= ONE(RESIDUAL) | ONE(DIRECTION) | ONE(LEVELS) | (tile_count(problem) > 1 ? ONE(ROOT_LEVELS) : 0);
    if (physics->solves_flow && dims == 3 && problem->parts[1] > 1)
        fields |= ONE(SPECTRUM);
    if (physics->model != MODEL_NONE)
        fields |=
            ONE(DISTANCE) | ONE(MASS_FLUX) | ONE(EVAPORATION) | (physics->solves_flow ? SEVERAL(STEFAN, dims) : 0);
    if (physics->model == MODEL_EVAPORATION)
        fields |= ONE(VAPOR) | SEVERAL(STENCIL, 1 + 2 * dims);
    if (!is_paper(physics) && has_thermal_evaporation(physics))
        fields |= ONE(INTERFACE_VAPOR);
    if (physics->model == MODEL_EVAPORATION || physics->model == MODEL_BOILING)
        fields |= ONE(SPARE) | ONE(SECOND_SPARE);

    if (physics->solves_heat)
        fields |= ONE(TEMPERATURE);
    if (physics->solves_heat && physics->model != MODEL_BOILING)
        fields |= ONE(OLD_TEMPERATURE);
    return fields | (variables_on_faces(problem) ? ONE(FACE_VALUES) : 0);
}

int vapor_substeps(const struct problem *problem, double dt)
{
    // The substeps that cost as much as one solve by HYPRE. That stays on a host core, with the matrix copied to it,
    // while a GPU has some fifty times that core's bandwidth for the substeps.
    const double break_even = problem->on_gpus ? 50 * 150 : 150;
    const double h = problem->domain.spacing;
    const double stable = 0.7 * h * h / (2 * problem->domain.dims * problem->physics.diffusivity);
    // Advection takes the rest of a single substep's stability.
    const double fewest = !is_paper(&problem->physics) && dt > 0.3 / 0.7 * stable ? 2 : 1;
    const double substeps = fmax(fewest, ceil(dt / stable - 1e-9));
    if (problem->vapor_diffusion == DIFFUSION_IMPLICIT ||
        (problem->vapor_diffusion == DIFFUSION_AUTO && substeps > break_even))
        return 0;
    return (int)fmin(substeps, 1e6);
}

double predicted_bytes(const struct problem *problem, int workers)
{
    const struct physics *physics = &problem->physics;
    const int dims = problem->domain.dims;
    const struct grid grid = largest_grid(problem);
    const double cells = domain_cell_count(&problem->domain), tile = (double)grid.size;
    const double rims = (double)(box_size(cells_with_overlap(&grid, GHOSTS)) - box_size(own_cells(&grid)));
    const double field = (tile + rims / 2) * tile_count(problem);
    // Most scratch fields are touched only in the band, so their count is a measured one.
    const double scratch_fields = is_paper(physics) ? 3 : physics->solves_flow ? 4 : 2;
    const double scratch = scratch_fields * tile * fmin(workers, tile_count(problem));
    const double levels = has_pressure_cycles(physics) ? (3.0 + dims) / ((1 << dims) - 1) * field : 0;
    const double pencils = dims == 3 && problem->parts[1] > 1 ? 3 * cells : 0;
    const double stepping =
        __builtin_popcountll(stored_fields(problem) & SEVERAL(0, STENCIL)) * field + scratch + levels + pencils;
    if (physics->model != MODEL_EVAPORATION)
        return stepping * sizeof(double);
    // The steady vapour is solved for on a coarser grid, while only some fields have been touched.
    const double matrix = (1 + 2 * dims) * field, multigrid = (dims == 3 ? 58 : 34) * cells;
    const double steady = problem->conditions.vapor.text ? 0 : 12 * field + matrix + multigrid / (1 << dims);
    return fmax(steady, stepping + (problem->vapor_diffusion == DIFFUSION_IMPLICIT ? matrix + multigrid : 0)) *
           sizeof(double);
}

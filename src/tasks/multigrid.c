#include "tasks/multigrid.h"

#include <HYPRE_struct_ls.h>
#include <krylov.h>
#include <math.h>
#include <stdlib.h>

#define TOLERANCE 1e-10 // of the residual's largest entry, in the units of Y

struct multigrid {
    MPI_Comm comm;
    HYPRE_StructGrid grid;
    HYPRE_StructStencil stencil;
    HYPRE_StructMatrix matrix;
    HYPRE_StructVector source, solution, residual;
};

// A tile's own cells, and the box that its storage spans, as HYPRE counts them.
struct extents {
    HYPRE_Int lo[3], hi[3], stored_lo[3], stored_hi[3];
    ptrdiff_t stored_first;
};

static struct extents extents_of(const struct grid *grid)
{
    const struct box stored = cells_with_ghosts(grid, GHOSTS);
    struct extents e = {.stored_first = cell_index(grid, stored.lo[0], stored.lo[1], stored.lo[2])};
    for (int a = 0; a < 3; a++) {
        e.lo[a] = grid->offset[a];
        e.hi[a] = grid->offset[a] + grid->n[a] - 1;
        e.stored_lo[a] = grid->offset[a] + stored.lo[a];
        e.stored_hi[a] = grid->offset[a] + stored.hi[a] - 1;
    }
    e.stored_hi[0] = e.stored_lo[0] + (HYPRE_Int)grid->stride[1] - 1;
    return e;
}

static HYPRE_StructVector create_vector(const struct multigrid *m)
{
    HYPRE_StructVector vector;
    HYPRE_StructVectorCreate(m->comm, m->grid, &vector);
    HYPRE_StructVectorInitialize(vector);
    return vector;
}

static struct multigrid *create_multigrid(const struct graph *graph)
{
    const struct domain *domain = &graph->problem.domain;
    struct multigrid *m = allocate(1, sizeof *m);
    MPI_Comm_dup(graph->comm, &m->comm);
    HYPRE_Init();
    HYPRE_StructGridCreate(m->comm, domain->dims, &m->grid);
    FOR_OWN_TILES(graph, tile) {
        struct extents e = extents_of(&tile->grid);
        HYPRE_StructGridSetExtents(m->grid, e.lo, e.hi);
    }
    HYPRE_Int period[3];
    for (int a = 0; a < 3; a++)
        period[a] = domain->periodic[a] ? domain->cells[a] : 0;
    HYPRE_StructGridSetPeriodic(m->grid, period);
    HYPRE_StructGridAssemble(m->grid);
    HYPRE_StructStencilCreate(domain->dims, 1 + 2 * domain->dims, &m->stencil);
    for (int entry = 0; entry <= 2 * domain->dims; entry++) {
        HYPRE_Int offset[3] = {0};
        if (entry)
            offset[(entry - 1) / 2] = entry % 2 ? -1 : 1;
        HYPRE_StructStencilSetElement(m->stencil, entry, offset);
    }
    HYPRE_StructMatrixCreate(m->comm, m->grid, m->stencil, &m->matrix);
    HYPRE_StructMatrixInitialize(m->matrix);
    m->source = create_vector(m);
    m->solution = create_vector(m);
    m->residual = create_vector(m);
    return m;
}

void destroy_multigrid(struct graph *graph)
{
    struct multigrid *m = graph->multigrid;
    if (!m)
        return;
    HYPRE_StructVectorDestroy(m->source);
    HYPRE_StructVectorDestroy(m->solution);
    HYPRE_StructVectorDestroy(m->residual);
    HYPRE_StructMatrixDestroy(m->matrix);
    HYPRE_StructStencilDestroy(m->stencil);
    HYPRE_StructGridDestroy(m->grid);
    HYPRE_Finalize();
    MPI_Comm_free(&m->comm);
    free(m);
    graph->multigrid = NULL;
}

static void load_matrix(const struct graph *graph)
{
    FOR_OWN_TILES(graph, tile) {
        struct extents e = extents_of(&tile->grid);
        for (HYPRE_Int entry = 0; entry <= 2 * tile->grid.domain.dims; entry++)
            HYPRE_StructMatrixSetBoxValues2(graph->multigrid->matrix, e.lo, e.hi, 1, &entry, e.stored_lo, e.stored_hi,
                                            tile_values(tile, STENCIL + entry) + e.stored_first);
    }
    HYPRE_StructMatrixAssemble(graph->multigrid->matrix);
}

static void load_vector(const struct graph *graph, enum field field, HYPRE_StructVector vector)
{
    FOR_OWN_TILES(graph, tile) {
        struct extents e = extents_of(&tile->grid);
        HYPRE_StructVectorSetBoxValues2(vector, e.lo, e.hi, e.stored_lo, e.stored_hi,
                                        tile_values(tile, field) + e.stored_first);
    }
    HYPRE_StructVectorAssemble(vector);
}

static void store_vector(const struct graph *graph, HYPRE_StructVector vector, enum field field)
{
    FOR_OWN_TILES(graph, tile) {
        struct extents e = extents_of(&tile->grid);
        HYPRE_StructVectorGetBoxValues2(vector, e.lo, e.hi, e.stored_lo, e.stored_hi,
                                        tile_values(tile, field) + e.stored_first);
    }
}

// Runs a statement with `tile` and the index `c` of each own cell.
#define FOR_OWN_CELLS(graph, ...)                                                                                      \
    FOR_OWN_TILES(graph, tile)                                                                                         \
        FOR_INDICES(own_cells(&tile->grid), at) {                                                                      \
            const ptrdiff_t c = cell_index(&tile->grid, at[0], at[1], at[2]);                                          \
            __VA_ARGS__;                                                                                               \
        }

// The largest magnitude of a field, or of its ratio to the diagonal; infinite if any is not finite.
static double largest(const struct graph *graph, enum field field, bool over_diagonal)
{
    double most = 0;
    FOR_OWN_CELLS(graph, {
        const double value = fabs(tile_values(tile, field)[c] / (over_diagonal ? tile_values(tile, STENCIL)[c] : 1));
        most = value <= most ? most : isnan(value) ? INFINITY : value;
    })
    MPI_Allreduce(MPI_IN_PLACE, &most, 1, MPI_DOUBLE, MPI_MAX, graph->multigrid->comm);
    return most;
}

// A solver's own estimate can be far from this. It passes through SECOND_SPARE.
static double true_residual(const struct graph *graph)
{
    const struct multigrid *m = graph->multigrid;
    load_vector(graph, SPARE, m->residual);
    HYPRE_StructMatrixMatvec(-1, m->matrix, m->solution, 1, m->residual);
    store_vector(graph, m->residual, SECOND_SPARE);
    return largest(graph, SECOND_SPARE, true);
}

// Jacobi smoothing and Galerkin coarsening: red-black sweeps can diverge where no face fixes a value.
static HYPRE_StructSolver create_cycle(const struct multigrid *m)
{
    HYPRE_StructSolver solver;
    HYPRE_StructPFMGCreate(m->comm, &solver);
    HYPRE_StructPFMGSetMaxIter(solver, 1);
    HYPRE_StructPFMGSetZeroGuess(solver);
    HYPRE_StructPFMGSetTol(solver, 0);
    HYPRE_StructPFMGSetRelaxType(solver, 1);
    HYPRE_StructPFMGSetRAPType(solver, 0);
    HYPRE_StructPFMGSetDxyz(solver, (HYPRE_Real[3]){1, 1, 1}); // or it would sum the coefficients over the ranks
    return solver;
}

// HYPRE passes its inner product no context.
static const struct graph *summed_graph;

// Sums tile by tile, then in tile order, so that the number of ranks changes no bit.
static HYPRE_Real ordered_inner_product(void *first, void *second)
{
    const struct graph *graph = summed_graph;
    const int tiles = tile_count(&graph->problem);
    double *sums = allocate((size_t)tiles, sizeof *sums), total = 0;
    FOR_OWN_TILES(graph, tile) {
        struct extents e = extents_of(&tile->grid);
        const size_t count = box_size(own_cells(&tile->grid));
        double *values = allocate(2 * count, sizeof *values), sum = 0;
        HYPRE_StructVectorGetBoxValues(first, e.lo, e.hi, values);
        HYPRE_StructVectorGetBoxValues(second, e.lo, e.hi, values + count);
        for (size_t m = 0; m < count; m++)
            sum += values[m] * values[count + m];
        sums[tile->index] = sum;
        free(values);
    }
    MPI_Allreduce(MPI_IN_PLACE, sums, tiles, MPI_DOUBLE, MPI_SUM, graph->multigrid->comm); // one term is not zero
    for (int t = 0; t < tiles; t++)
        total += sums[t];
    free(sums);
    return total;
}

// Advection and the cut cells make the matrix unsymmetric, hence BiCGSTAB.
static bool solve_by_krylov(const struct graph *graph, double tolerance, bool with_cycle)
{
    const struct multigrid *m = graph->multigrid;
    HYPRE_StructSolver solver, cycle = create_cycle(m);
    HYPRE_StructBiCGSTABCreate(m->comm, &solver);
    summed_graph = graph;
    ((hypre_BiCGSTABData *)solver)->functions->InnerProd = ordered_inner_product;
    HYPRE_StructBiCGSTABSetTol(solver, 0);
    HYPRE_StructBiCGSTABSetAbsoluteTol(solver, tolerance);
    HYPRE_StructBiCGSTABSetMaxIter(solver, with_cycle ? 200 : 20000);
    HYPRE_StructBiCGSTABSetPrecond(solver, with_cycle ? HYPRE_StructPFMGSolve : HYPRE_StructDiagScale,
                                   with_cycle ? HYPRE_StructPFMGSetup : HYPRE_StructDiagScaleSetup, cycle);
    HYPRE_StructVectorSetConstantValues(m->solution, 0);
    HYPRE_StructBiCGSTABSetup(solver, m->matrix, m->source, m->solution);
    HYPRE_StructBiCGSTABSolve(solver, m->matrix, m->source, m->solution);
    HYPRE_ClearAllErrors(); // the residual decides
    HYPRE_StructBiCGSTABDestroy(solver);
    HYPRE_StructPFMGDestroy(cycle);
    return true_residual(graph) <= tolerance;
}

// Replaces the right-hand side in SPARE by the solution.
static bool solve(const struct graph *graph, double tolerance)
{
    const struct multigrid *m = graph->multigrid;
    load_vector(graph, SPARE, m->source);
    HYPRE_StructVectorSetConstantValues(m->solution, 0);
    const bool solved = largest(graph, SPARE, true) <= tolerance ||

                        solve_by_krylov(graph, tolerance, true) || solve_by_krylov(graph, tolerance, false);
    store_vector(graph, m->solution, SPARE);
    return solved;
}

// With no face to fix it, the steady vapour would be saturated everywhere. A uniform sink in the gas brings it down
// to 0 at the point furthest from the liquid: Y (1 - g / max g), where -lap g = 1 and g = 0 on the interface.
static bool dry_far_field(const struct graph *graph)
{
    if (largest(graph, VAPOR, false) == 0)
        return true;
    const double sink = 1 / pow(domain_cell_count(&graph->problem.domain), 2.0 / graph->problem.domain.dims);
    FOR_OWN_CELLS(graph, tile_values(tile, SPARE)[c] = tile_values(tile, DISTANCE)[c] > 0 ? 0 : sink)
    const bool solved = solve(graph, 1e-2 * TOLERANCE);
    const double furthest = largest(graph, SPARE, false);
    if (furthest > 0)
        FOR_OWN_CELLS(graph, tile_values(tile, VAPOR)[c] *= 1 - tile_values(tile, SPARE)[c] / furthest)
    return solved;
}

bool solve_vapor_change(struct graph *graph, bool steady)
{
    if (!graph->multigrid)
        graph->multigrid = create_multigrid(graph);
    load_matrix(graph);
    bool solved = solve(graph, steady ? 1e-2 * TOLERANCE : TOLERANCE);
    FOR_OWN_CELLS(graph, tile_values(tile, VAPOR)[c] += tile_values(tile, SPARE)[c])
    if (steady && !any_face_fixes(&graph->problem.boundaries, &graph->problem.domain, VAPOR))
        solved &= dry_far_field(graph);
    if (steady) // explicit steps will not need it again
        destroy_multigrid(graph);
    return solved;
}

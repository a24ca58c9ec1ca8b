// BiCGSTAB (van der Vorst 1992) round HYPRE's product and cycle. HYPRE's own has inner products whose rounding depends
// on the ranks, and no public way to replace them.
#include <math.h>
#include <stdlib.h>

#include "base/allocate.h"
#include "tasks/hypre/system.h"

// Long cells couple strongly along an axis that differs from place to place, which slows PFMG some tenfold. SMG smooths
// by lines, and is not slowed. But in 3D its cycle costs as much as that saves, and it stalls on most periods.
static bool smooths_lines(const struct hypre_system *system)
{
    const struct domain *domain = &system->graph->domain;
    return domain->is_stretched && domain->dims == 2 && !domain->periodic[0] && !domain->periodic[1];
}

static void start_smg(struct hypre_system *system)
{
    HYPRE_StructSMGCreate(system->comm, &system->cycle);
    HYPRE_StructSMGSetMaxIter(system->cycle, 1);
    HYPRE_StructSMGSetZeroGuess(system->cycle);
    HYPRE_StructSMGSetTol(system->cycle, 0);
    HYPRE_StructSMGSetup(system->cycle, system->matrix, system->source, system->solution);
}

// Jacobi smoothing and Galerkin coarsening: red-black sweeps can diverge where no face fixes a value.
static void start_pfmg(struct hypre_system *system)
{
    HYPRE_StructPFMGCreate(system->comm, &system->cycle);
    HYPRE_StructPFMGSetMaxIter(system->cycle, 1);
    HYPRE_StructPFMGSetZeroGuess(system->cycle);
    HYPRE_StructPFMGSetTol(system->cycle, 0);
    HYPRE_StructPFMGSetRelaxType(system->cycle, 1);
    HYPRE_StructPFMGSetRAPType(system->cycle, 0);
    HYPRE_StructPFMGSetDxyz(system->cycle, (HYPRE_Real[3]){1, 1, 1}); // or it would sum the coefficients over the ranks
    HYPRE_StructPFMGSetup(system->cycle, system->matrix, system->source, system->solution);
}

void start_solver(struct hypre_system *system, struct krylov settings)
{
    system->settings = settings;
    system->cycle = NULL;
    if (settings.with_cycle)
        (smooths_lines(system) ? start_smg : start_pfmg)(system);
}

void stop_solver(struct hypre_system *system)
{
    if (system->cycle)
        (smooths_lines(system) ? HYPRE_StructSMGDestroy : HYPRE_StructPFMGDestroy)(system->cycle);
}

// A plain vector holds this rank's tiles one after another.
static void load(const struct hypre_system *system, double *values, HYPRE_StructVector vector)
{
    FOR_OWN_TILES(system->graph, tile) {
        struct extents e = tile_extents(system, tile);
        HYPRE_StructVectorSetBoxValues(vector, e.lo, e.hi, values);
        values += e.count;
    }
    HYPRE_StructVectorAssemble(vector);
}

static void store(const struct hypre_system *system, HYPRE_StructVector vector, double *values)
{
    FOR_OWN_TILES(system->graph, tile) {
        struct extents e = tile_extents(system, tile);
        HYPRE_StructVectorGetBoxValues(vector, e.lo, e.hi, values);
        values += e.count;
    }
}

// Sums tile by tile, then in tile order, so that the number of ranks changes no bit.
static double inner_product(const struct hypre_system *system, const double *first, const double *second)
{
    const struct graph *graph = system->graph;
    double *sums = allocate((size_t)graph->tile_count, sizeof *sums), total = 0;
    FOR_OWN_TILES(graph, tile) {
        double sum = 0;
        for (size_t left = tile_extents(system, tile).count; left > 0; left--)
            sum += *first++ * *second++;
        sums[tile->index] = sum;
    }
    MPI_Allreduce(MPI_IN_PLACE, sums, graph->tile_count, MPI_DOUBLE, MPI_SUM, system->comm); // one term is not zero
    for (int t = 0; t < graph->tile_count; t++)
        total += sums[t];
    free(sums);
    return total;
}

// change = M^-1 direction, and product = A change. They pass through the system's two vectors.
static void apply(const struct hypre_system *system, double *direction, double *change, double *product)
{
    load(system, direction, system->source);
    HYPRE_StructVectorSetConstantValues(system->solution, 0);
    (!system->cycle          ? HYPRE_StructDiagScale
     : smooths_lines(system) ? HYPRE_StructSMGSolve
                             : HYPRE_StructPFMGSolve)(system->cycle, system->matrix, system->source, system->solution);
    HYPRE_StructMatrixMatvec(1, system->matrix, system->solution, 0, system->source);
    store(system, system->solution, change);
    store(system, system->source, product);
}

// `first` is the first residual, which is the source.
struct iteration {
    size_t count;
    double *first, *solution, *residual, *direction, *change, *product, *second_product;
};

// Returns the square of the residual's norm.
static double step_by(const struct hypre_system *system, const struct iteration *it, double length,
                      const double *product)
{
    for (size_t m = 0; m < it->count && isfinite(length); m++) {
        it->solution[m] += length * it->change[m];
        it->residual[m] -= length * product[m];
    }
    return isfinite(length) ? inner_product(system, it->residual, it->residual) : 0;
}

// A breakdown ends it, as a length that is not finite.
static void iterate(const struct hypre_system *system, const struct iteration *it)
{
    double rho = inner_product(system, it->first, it->first);
    const double enough = fmax(pow(system->settings.absolute, 2), pow(system->settings.relative, 2) * rho);
    for (int left = rho > enough ? system->settings.most_iterations : 0; left > 0; left--) {
        apply(system, it->direction, it->change, it->product);
        const double alpha = rho / inner_product(system, it->first, it->product);
        if (!(step_by(system, it, alpha, it->product) > 0))
            return;
        apply(system, it->residual, it->change, it->second_product);
        const double omega = inner_product(system, it->second_product, it->residual) /
                             inner_product(system, it->second_product, it->second_product);
        if (!(step_by(system, it, omega, it->second_product) > enough))
            return;
        const double last_rho = rho;
        rho = inner_product(system, it->first, it->residual);
        for (size_t m = 0; m < it->count; m++)
            it->direction[m] =
                it->residual[m] + rho / last_rho * alpha / omega * (it->direction[m] - omega * it->product[m]);
    }
}

void run_solver(const struct hypre_system *system)
{
    size_t count = 0;
    FOR_OWN_TILES(system->graph, tile)
        count += tile_extents(system, tile).count;
    double *all = allocate(7 * count, sizeof *all);
    const struct iteration it = {
        count, all, all + count, all + 2 * count, all + 3 * count, all + 4 * count, all + 5 * count, all + 6 * count};
    store(system, system->source, it.first);
    for (size_t m = 0; m < count; m++)
        it.residual[m] = it.direction[m] = it.first[m];
    iterate(system, &it);
    load(system, it.first, system->source);
    load(system, it.solution, system->solution);
    free(all);
    HYPRE_ClearAllErrors();
}

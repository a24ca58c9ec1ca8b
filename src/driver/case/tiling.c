#include <math.h>

#include "driver/case/case.h"

enum {
    WORTHWHILE_CELLS = 16384, // a smaller tile's tasks cost more to schedule than they gain
    GPU_CELLS = 1 << 20,      // a smaller tile does not fill a GPU
    THICK = 4 * GHOSTS,       // a thinner slab spends too much on its halo
};

// Slabs while they stay thick. Otherwise the pencils with the least surface, or 0 tiles if there are none.
static void split(const struct domain *domain, int tiles, int parts[3])
{
    const int last = domain->dims - 1;
    double best = INFINITY;
    parts[0] = 1;
    parts[1] = parts[2] = 0;
    for (int along_y = domain->dims == 2 ? tiles : 1; along_y <= tiles; along_y++) {
        const int along_z = tiles / along_y;
        if (tiles % along_y || along_y > most_parts(domain->cells[1]) || along_z > most_parts(domain->cells[2]))
            continue;
        const bool is_thick_slab = along_y == 1 && domain->cells[last] >= THICK * tiles;
        const double transposition = last == 2 && along_y > 1 ? 1.0 / THICK : 0;
        const double surface = (double)along_y / domain->cells[1] + (double)along_z / domain->cells[2] + transposition;
        const double cost = is_thick_slab ? 0 : surface;
        if (cost < best) {
            best = cost;
            parts[1] = along_y;
            parts[2] = along_z;
        }
    }
}

// More tiles than workers let the scheduler even out the interface's work, and let a GPU compute while a halo
// travels. Tiles are equal, so GPUs set their size. Where cores pay, each takes one, and a GPU as many as it matches.
static int tiles_per_rank(const struct domain *domain, int ranks, struct rank_workers each)
{
    const double cells = domain_cell_count(domain) / ranks;
    const int workers = each.cores, gpus = each.gpus, shared = workers + gpus * each.cores_per_gpu;
    if (each.cores_per_gpu && cells >= 0.5 * GPU_CELLS * shared)
        return shared;
    if (gpus > 0)
        return gpus * (gpus * ranks > 1 && cells >= 2.0 * GPU_CELLS * gpus ? 2 : 1);
    const double worthwhile = cells / WORTHWHILE_CELLS;
    if (workers * ranks == 1 || worthwhile < 16.0 * workers)
        return (int)fmax(1, fmin(workers, worthwhile));
    return 2 * workers;
}

static void choose_automatically(struct problem *problem, int ranks, int per_rank)
{
    for (int each = per_rank; each >= 1 && !tile_count(problem); each--)
        split(&problem->domain, each * ranks, problem->parts);
    for (int tiles = ranks + 1; tiles < 2 * ranks && !tile_count(problem); tiles++)
        split(&problem->domain, tiles, problem->parts);
}

bool choose_tiles(struct brume_case *c, int ranks, struct rank_workers each, struct error *error)
{
    struct problem *problem = &c->problem;
    problem->on_gpus = each.gpus > 0;
    struct reader r = {.source = c->source, .error = error};
    if (tile_count(problem)) {
        if (tile_count(problem) < ranks)
            refuse(&r, find_child(find_child(c->document, "runtime"), "tiles"),
                   "%d tiles are too few for %d ranks; use more tiles, `auto`, or fewer ranks", tile_count(problem),
                   ranks);
        return !error->status;
    }
    choose_automatically(problem, ranks, tiles_per_rank(&problem->domain, ranks, each));
    if (!tile_count(problem))
        refuse(&r, find_child(find_child(c->document, "domain"), "cells"),
               "too few for %d ranks, as a tile must be %d cells thick; use fewer ranks", ranks, GHOSTS);
    return !error->status;
}

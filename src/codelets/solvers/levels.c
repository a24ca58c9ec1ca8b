#include "codelets/solvers/levels.h"

static bool fits_halos(const struct domain *domain, const int parts[3], int level)
{
    for (int a = 1; a < 3; a++)
        for (int part = 0; parts[a] > 1 && part < parts[a]; part++) {
            const int place[3] = {0, a == 1 ? part : 0, a == 2 ? part : 0};
            const struct grid tile = make_grid(domain, parts, place);
            if (level_grid(&tile, level).n[a] < DOWN_HALO)
                return false;
        }
    return true;
}

struct levels plan_levels(const struct domain *domain, const int parts[3])
{
    struct levels levels = {.count = 1};
    const int tiles = parts[1] * parts[2];
    // Below this, a level's own tasks and messages would cost more than one tile takes for all of it.
    const double few_cells = 4096 + domain_cell_count(domain) / tiles / 16;
    for (struct grid grid = gathered_grid(domain, 0); domain_cell_count(&grid.domain) > 1; levels.count++) {
        const int level = levels.count - 1;
        if (tiles > 1 && levels.split == level &&
            (level == 0 || (domain_cell_count(&grid.domain) > few_cells && fits_halos(domain, parts, level))))
            levels.split++;
        grid = coarser_grid(&grid);
    }
    return levels;
}

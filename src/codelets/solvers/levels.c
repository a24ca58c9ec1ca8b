#include "codelets/solvers/levels.h"

static int halved(int count)
{
    return (count + 1) / 2;
}

struct grid coarser_grid(const struct grid *fine)
{
    struct grid grid = *fine;
    for (int a = 0; a < 3; a++) {
        grid.domain.cells[a] = halved(fine->domain.cells[a]);
        grid.offset[a] = halved(fine->offset[a]);
        grid.n[a] = halved(fine->offset[a] + fine->n[a]) - grid.offset[a];
    }
    lay_out(&grid);
    return grid;
}

struct grid level_grid(const struct grid *finest, int level)
{
    struct grid grid = *finest;
    for (; level > 0; level--)
        grid = coarser_grid(&grid);
    return grid;
}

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
    struct levels levels = {.domain = *domain, .parts = {1, parts[1], parts[2]}, .count = 1};
    const int tiles = parts[1] * parts[2];
    // Below this, a level's own tasks and messages would cost more than one tile takes for all of it.
    const double few_cells = 4096 + domain_cell_count(domain) / tiles / 16;
    for (struct grid grid = gathered_grid(&levels); domain_cell_count(&grid.domain) > 1; levels.count++) {
        const int level = levels.count - 1;
        if (tiles > 1 && levels.split == level &&
            (level == 0 || (domain_cell_count(&grid.domain) > few_cells && fits_halos(domain, parts, level))))
            levels.split++;
        grid = coarser_grid(&grid);
    }
    return levels;
}

struct grid gathered_grid(const struct levels *levels)
{
    const struct grid whole = make_grid(&levels->domain, (int[3]){1, 1, 1}, (int[3]){0});
    return level_grid(&whole, levels->split);
}

struct grid gathered_part(const struct levels *levels, int tile)
{
    const int place[3] = {0, tile % levels->parts[1], tile / levels->parts[1]};
    const struct grid part = make_grid(&levels->domain, levels->parts, place);
    return level_grid(&part, levels->split);
}

size_t levels_size(const struct grid *finest, int first, int end)
{
    size_t size = 0;
    struct grid grid = level_grid(finest, first);
    for (int level = first; level < end; level++, grid = coarser_grid(&grid))
        size += (size_t)(LEVEL_CONDUCTANCE + grid.domain.dims) * grid.size;
    return size;
}

struct box cells_and_faces(const struct grid *grid)
{
    struct box box = own_cells(grid);
    for (int a = 0; a < axis_count(&grid->domain); a++)
        box.hi[a]++;
    return box;
}

// The multigrid's grids, and the messages between their parts. Level 0 is the case's own grid. Each further one joins
// pairs of cells along every axis, counted from the domain's corner, so the tiles do not change the arithmetic.
// A long cell stays as it is until the core's have grown about as wide: a smoother cannot remove an error that is rough
// only along it, so the next level must see that error.
//
// The tiles keep their parts of the first levels. Where those would get thinner than a halo, the first tile gathers the
// level whole and goes on alone. A single tile has every level whole.
#pragma once

#include "grid/halo.h"

enum {
    DOWN_HALO = 3, // a smoothing and the two of the way up each take a layer
    UP_HALO = 2,   // for those two
};

struct levels {
    int split; // the levels that are smoothed on the tiles; the next one is gathered
    int count; // down to a single cell
};

BEGIN_C_FUNCTIONS
struct levels plan_levels(const struct domain *domain, const int parts[3]);
END_C_FUNCTIONS

// Along an axis of a level, the cells from `first` to before `end` join in pairs. The domain's last may lack a partner.
struct pairs {
    int first, end;
};

PORTABLE struct pairs pairs_along(const struct grid *level, int axis)
{
    const struct domain *domain = &level->domain;
    const int joined = domain->cells_per_doubling * (level->level + 1);
    const int low = domain->extension[axis][0].cells - joined, high = domain->extension[axis][1].cells - joined;
    const int first = low > 0 ? low / 2 * 2 : 0, end = domain->cells[axis] - (high > 0 ? high : 0);
    return (struct pairs){first, end + (end < domain->cells[axis] ? end % 2 : 0)};
}

// The next level's cells that start before one of this level.
PORTABLE int coarse_cells_before(struct pairs pairs, int index)
{
    return index <= pairs.first ? index : index - ((index < pairs.end ? index : pairs.end) - pairs.first) / 2;
}

// The next level's part of a tile or of the whole domain. It has the cells whose first half lies in `fine`.
PORTABLE struct grid coarser_grid(const struct grid *fine)
{
    struct grid grid = *fine;
    for (int a = 0; a < 3; a++) {
        const struct pairs pairs = pairs_along(fine, a);
        grid.domain.cells[a] = coarse_cells_before(pairs, fine->domain.cells[a]);
        grid.offset[a] = coarse_cells_before(pairs, fine->offset[a]);
        grid.n[a] = coarse_cells_before(pairs, fine->offset[a] + fine->n[a]) - grid.offset[a];
    }
    grid.level++;
    lay_out(&grid);
    return grid;
}

PORTABLE struct grid level_grid(const struct grid *finest, int level)
{
    struct grid grid = *finest;
    for (; level > 0; level--)
        grid = coarser_grid(&grid);
    return grid;
}

// The whole of a level.
PORTABLE struct grid gathered_grid(const struct domain *domain, int level)
{
    const int parts[3] = {1, 1, 1}, place[3] = {0};
    const struct grid whole = make_grid(domain, parts, place);
    return level_grid(&whole, level);
}

// Any tile's part of it, from the finest grid of any other.
PORTABLE struct grid gathered_part(const struct grid *other, int level, int tile)
{
    const int place[3] = {0, tile % other->parts[1], tile / other->parts[1]};
    const struct grid part = make_grid(&other->domain, other->parts, place);
    return level_grid(&part, level);
}

// The fields of a coarse level lie one after the other: these, and then a conductance for each axis.
enum { LEVEL_RESIDUAL, LEVEL_CORRECTION, LEVEL_SCRATCH, LEVEL_CONDUCTANCE };

// The values that levels first <= level < end of a grid take.
PORTABLE size_t levels_size(const struct grid *finest, int first, int end)
{
    size_t size = 0;
    struct grid grid = level_grid(finest, first);
    for (int level = first; level < end; level++, grid = coarser_grid(&grid))
        size += (size_t)(LEVEL_CONDUCTANCE + grid.domain.dims) * grid.size;
    return size;
}

// A part's cells with their last faces, which it sends to be gathered.
PORTABLE struct box cells_and_faces(const struct grid *grid)
{
    struct box box = own_cells(grid);
    for (int a = 0; a < axis_count(&grid->domain); a++)
        box.hi[a]++;
    return box;
}

// On the way down, the first cycle of a step also carries the coarse levels' conductances.
PORTABLE int fields_sent_down(int dims, int level, bool is_first_cycle)
{
    return is_first_cycle && level > 0 ? 1 + dims : 1;
}

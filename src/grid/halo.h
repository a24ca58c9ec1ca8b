// The halos that tiles send each other.
#pragma once

#include "grid/grid.h"

// A neighbour is named by its step along each axis: -1, 0 or 1, and always 0 along x.
struct direction {
    int step[3];
};

PORTABLE bool leads_to_tile(const struct grid *grid, int axis, int step)
{
    return step == 0 || grid->side[axis][step > 0] == SIDE_SHARED;
}

// Lists the directions in which a tile has neighbours and returns their count.
PORTABLE int list_neighbours(const struct grid *grid, struct direction directions[8])
{
    int count = 0;
    for (int z = -1; z <= 1; z++)
        for (int y = -1; y <= 1; y++)
            if ((y || z) && leads_to_tile(grid, 1, y) && leads_to_tile(grid, 2, z))
                directions[count++] = (struct direction){{0, y, z}};
    return count;
}

PORTABLE struct box layers_at(const struct grid *grid, struct direction direction, int depth, int outwards)
{
    struct box box = own_cells(grid);
    for (int a = 0; a < axis_count(&grid->domain); a++) {
        if (direction.step[a] == 0) {
            box.hi[a] += grid->side[a][1] == SIDE_BOUNDARY; // an outflow's face is solved for, and lies at index n
            continue;
        }
        box.lo[a] = (direction.step[a] > 0 ? grid->n[a] - depth : 0) + direction.step[a] * outwards;
        box.hi[a] = box.lo[a] + depth;
    }
    return box;
}

// The own cells that the neighbour in a direction needs.
PORTABLE struct box sent_box(const struct grid *grid, struct direction direction, int depth)
{
    return layers_at(grid, direction, depth, 0);
}

// The ghost cells that it supplies.
PORTABLE struct box halo_box(const struct grid *grid, struct direction direction, int depth)
{
    return layers_at(grid, direction, depth, depth);
}

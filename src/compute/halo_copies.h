// For a kernel that fills and reads its own messages, of arrays that are no fields of the tile.
#pragma once

#include "compute/routines.h"
#include "grid/halo.h"

struct sent_arrays {
    const struct grid *grid; // their layout
    double *values[MOST_HALO_FIELDS];
    int count;
};

// Between a box of each and a message. Returns the rest of the message.
ROUTINE double *copy_boxes(const struct patch *p, struct sent_arrays arrays, struct box box, double *message,
                           bool receives)
{
    const struct grid *grid = arrays.grid;
    const int extent[3] = {box.hi[0] - box.lo[0], box.hi[1] - box.lo[1], box.hi[2] - box.lo[2]};
    for (int m = 0; m < arrays.count; m++)
        message +=
            copy_message(p, receives, message, arrays.values[m] + cell_index(grid, box.lo[0], box.lo[1], box.lo[2]),
                         (struct pitch){grid->stride[1], grid->stride[2]}, extent);
    return message;
}

ROUTINE void copy_halos(const struct patch *p, struct sent_arrays arrays, int depth, bool receives)
{
    struct direction directions[8];
    const int neighbours = list_neighbours(arrays.grid, directions);
    for (int m = 0; m < neighbours; m++)
        copy_boxes(p, arrays,
                   receives ? halo_box(arrays.grid, directions[m], depth) : sent_box(arrays.grid, directions[m], depth),
                   (receives ? p->inbox : p->outbox)[m], receives);
}

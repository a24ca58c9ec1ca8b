// Takes a snapshot's values at the cells' centres over to another grid of the same box.
#pragma once

#include "grid/stretching.h"

// Some layers along the last axis, from `first`. They must reach three cells past those that are asked for.
struct layers {
    struct domain domain;
    int first, components;
    double *values;
};

// The cell that stands for one past the box's end.
static inline int inside(const struct domain *domain, int axis, int index)
{
    const int count = domain->cells[axis];
    return domain->periodic[axis] ? wrapped(index, count) : index < 0 ? 0 : index < count ? index : count - 1;
}

// Where a fraction of an index of one grid lies in the other. The result is whole at the centres of that one's cells.
double place_in_layers(const struct domain *from, const struct domain *to, int axis, double index);

// Of a scalar, at such a place.
double value_at_place(const struct layers *layers, const double place[3]);

// These are for a cell of a tile. On the same grid the first two give the snapshot's own value.
double resampled_scalar(const struct layers *layers, const struct grid *grid, const int cell[3]);
double resampled_fraction(const struct layers *layers, const struct grid *grid, const int cell[3]);
double resampled_velocity(const struct layers *layers, const struct grid *grid, const int cell[3], int axis);

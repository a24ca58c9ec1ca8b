// What the kernels of hydrostatic_outflow.c share with the tasks that connect them.
#pragma once

#include <math.h>

#include "compute/physics.h"
#include "grid/boundary.h"

enum { COLUMN_VALUES = 3 }; // that a tile tells the others of each column

// The axis nearest to gravity, and 1 if it points up or -1 if it points down.
struct vertical {
    int axis, sign;
};

PORTABLE struct vertical vertical_of(const struct physics *physics)
{
    int axis = 0;
    for (int a = 1; a < 3; a++)
        axis = fabs(physics->gravity[a]) >= fabs(physics->gravity[axis]) ? a : axis;
    return (struct vertical){axis, physics->gravity[axis] < 0 ? 1 : -1};
}

// Along any one face of a tile.
static inline size_t most_columns(const struct grid *grid, struct vertical up)
{
    const int first = grid->n[(up.axis + 1) % 3], second = grid->n[(up.axis + 2) % 3];
    return grid->domain.dims == 2 ? 1 : (size_t)(first > second ? first : second);
}

// Along all the outflows at the domain's sides; 0 if the case has no pool to hold there.
static inline double pool_columns(const struct domain *domain, const struct physics *physics,
                                  const struct boundaries *boundaries)
{
    const int vertical = vertical_of(physics).axis;
    if (is_paper(physics) || !physics->solves_flow || !has_buoyancy(physics) || domain->periodic[vertical])
        return 0;
    double columns = 0;
    for (int a = 0; a < domain->dims; a++)
        for (int side = 0; side < 2; side++)
            if (a != vertical && is_outflow(boundaries, a, side))
                columns += domain->cells[3 - vertical - a];
    return columns;
}

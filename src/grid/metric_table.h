// The metrics of a stretched grid, which compute/metrics.h reads and explains. Each is a product of one factor for each
// axis, so the table has some entries for each index along each axis of the domain, ghosts included.
#pragma once

#include "grid/grid.h"

// An entry that is followed by a gap has a value for the low side and one for the high side.
enum metric_entry {
    CENTRE_PLACE,
    CENTRE_RADIUS,
    CELL_WIDTH,
    PER_WIDTH,
    PER_GAP,
    CELL_MEASURE,
    PER_CELL_MEASURE,
    FACE_FACTOR, // of its area: 1, or its radius over the mean
    PER_FACE_FACTOR,
    FACE_MEASURE,
    PER_FACE_RADIUS,
    FACE_WEIGHT,
    FACE_COUPLING = FACE_WEIGHT + 2,
    SIDE_WEIGHT = FACE_COUPLING + 2,
    SIDE_COUPLING = SIDE_WEIGHT + 2,
    CELL_SHARE = SIDE_COUPLING + 2,  // of a face's two cells: their measures over the face's
    THROUGH_WEIGHT = CELL_SHARE + 2, // of the face below, of this one and of the next: their factors over its measure
    METRIC_ENTRIES = THROUGH_WEIGHT + 3
};

enum { METRIC_MARGIN = 4 * CHUNK }; // indices past each end, for the ghosts and the spare lanes of vectors

PORTABLE ptrdiff_t metric_length(const struct domain *domain, int axis)
{
    return (ptrdiff_t)(domain->cells[axis] + 2 * METRIC_MARGIN + CHUNK - 1) / CHUNK * CHUNK;
}

// Along x an entry's values are adjacent, for vectors. Along the other axes an index's entries are.
PORTABLE ptrdiff_t metric_place(const struct domain *domain, int axis, int index, int entry)
{
    if (axis == 0)
        return entry * metric_length(domain, 0) + METRIC_MARGIN + index;
    const ptrdiff_t before = metric_length(domain, 0) + (axis == 2 ? metric_length(domain, 1) : 0);
    return (before + METRIC_MARGIN + index) * METRIC_ENTRIES + entry;
}

PORTABLE size_t metric_table_size(const struct domain *domain)
{
    return (size_t)(metric_length(domain, 0) + metric_length(domain, 1) + metric_length(domain, 2)) * METRIC_ENTRIES;
}

BEGIN_C_FUNCTIONS
// To be freed; NULL without memory.
double *tabulate_metrics(const struct domain *domain);
END_C_FUNCTIONS

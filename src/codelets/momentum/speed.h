// The fastest flow in a tile, and where it is, for the record that a later time step is planned from.
#pragma once

#include "compute/loops.h"

INLINE void note_speed(struct sums *sums, struct site at, real speed)
{
    note_value(sums, where(at.live, pick(speed < INFINITY, speed, uniform(INFINITY))), lane_numbers() + (double)at.c);
}

INLINE void record_speed(const struct patch *p, const struct sums *sums)
{
    if (first_lane(sums->greatest) < record_of(p)->speed)
        return;
    record_of(p)->speed = first_lane(sums->greatest);
    ptrdiff_t c = (ptrdiff_t)first_lane(sums->place);
    for (int a = 2; a >= 0; a--) {
        const ptrdiff_t index = c / p->grid.stride[a];
        record_of(p)->speed_cell[a] = (double)(p->grid.offset[a] + index);
        c %= p->grid.stride[a];
    }
}

// The sum of |u| over a cell's faces on one side, by their area over its volume.
INLINE real side_speed(const struct patch *p, struct site at, int side)
{
    real speed = {0};
    FOR_AXES(a)
        speed += face_weight(p, at, a, side) * magnitude(get(p->in[VELOCITY + a], at.c + side * stride(p, a)));
    return speed;
}

// The mean of both sides is what passes through a cell, and is the same in a mirror.
ROUTINE void note_speeds(const struct patch *p, struct box cells)
{
    if (!is_empty(cells))
        TALLY_CELLS(p, cells, sums, note_speed(&tally, at, 0.5 * (side_speed(p, at, 0) + side_speed(p, at, 1))),
                    record_speed(p, &tally));
}

// The paper's scheme takes the low sides alone.
ROUTINE void find_low_face_speed(const struct patch *p)
{
    ONCE(p, record_of(p)->speed = 0);
    TALLY_CELLS(p, own_cells(&p->grid), sums, note_speed(&tally, at, side_speed(p, at, 0)), record_speed(p, &tally));
}

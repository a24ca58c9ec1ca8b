// Finds the band: the chunks of cells near the interface, to which most of its work is confined.
#pragma once

#include "codelets/vof/band_list.h"
#include "codelets/vof/fraction.h"
#include "compute/face_values.h"

// Whether the interface lies on the face between two pure cells.
INLINE mask is_aligned(real fraction, real other)
{
    return magnitude(fraction - other) >= 1 - 2 * PURE;
}

INLINE void mark_chunk(const struct patch *p, struct site at, mask condition, uint64_t *marks)
{
    if (any(condition & at.live))
        set_bit(&marks[band_row(&p->grid, at.j, at.k)], at.i >> p->grid.band_shift);
}

// How many cells before and after a cell along x the interface may lie, for that cell to be in the band.
struct reach {
    int behind, ahead;
};

INLINE void mark_interface(const struct patch *p, struct site at, struct box all, struct reach reach, uint64_t *marks)
{
    const double *fraction = p->in[FRACTION];
    const real own = get(fraction, at.c);
    mask near = is_mixed(own);
    for (int away = -reach.behind; away <= reach.ahead; away++) {
        const real other = get(fraction, at.c + away);
        near |= is_mixed(other) | is_aligned(own, other);
    }
    UNROLLED(t, DIMS - 1) {
        const int a = t + 1, index = a == 1 ? at.j : at.k;
        near |= is_aligned(own, get(fraction, at.c - (index > all.lo[a] ? stride(p, a) : 0)));
        near |= is_aligned(own, get(fraction, at.c + (index + 1 < all.hi[a] ? stride(p, a) : 0)));
    }
    mark_chunk(p, at, near, marks);
}

// The interface may be about to enter.
ROUTINE void mark_entrances(const struct patch *p, uint64_t *marks)
{
    for (int face = 0; face < 2 * DIMS; face++) {
        const int axis = face / 2, side = face % 2;
        const struct given entrance = given_on_face(p, QUANTITY_PHASE, axis, side);
        if (entrance.is_given)
            FOR_CELLS(p, layer_of(cells_with_overlap(&p->grid, GHOSTS), axis, side * (p->grid.n[axis] - 1)),
                      mark_chunk(p, at, given_at(p, entrance, at) != fraction_at(p, at.c), marks));
    }
}

// One phase fills each stretch between the band's chunks, and stays in a row that the interface has not come near.
INLINE uint64_t find_liquid(const struct patch *p, struct site at, uint64_t band)
{
    if (!band && !changed_bits(p, at.j, at.k))
        return liquid_bits(p, OLD_BAND, at.j, at.k);
    const double *row = p->in[FRACTION] + at.c;
    if (!band)
        return row[0] > 0.5 ? UINT64_MAX : 0;
    uint64_t bits = 0;
    bool is_liquid = false;
    for (int chunk = 0, i = 0; i <= p->grid.n[0]; i = ++chunk << p->grid.band_shift) {
        if ((~band & (band << 1 | 1)) >> chunk & 1)
            is_liquid = row[i] > 0.5;
        bits |= (uint64_t)is_liquid << chunk;
    }
    return bits;
}

// A row of the band takes in the marks of the rows round it.
INLINE void widen_marks(const struct patch *p, struct site at, struct box all, const uint64_t *marks)
{
    uint64_t bits = 0;
    for (int k = at.k > all.lo[2] ? at.k - 1 : at.k; k <= at.k + 1 && k < all.hi[2]; k++)
        for (int j = at.j > all.lo[1] ? at.j - 1 : at.j; j <= at.j + 1 && j < all.hi[1]; j++)
            bits |= marks[band_row(&p->grid, j, k)];
    ((uint64_t *)p->out[BAND])[band_row(&p->grid, at.j, at.k)] = bits;
    ((uint64_t *)p->out[BAND])[liquid_row(&p->grid, at.j, at.k)] = find_liquid(p, at, bits);
}

// A mixed cell of the tile was in the last band. A ghost may be new, and marks the chunk beside it.
INLINE uint64_t searched_bits(const struct patch *p, int j, int k)
{
    const int *n = p->grid.n;
    if (j < 0 || j >= n[1] || k < 0 || k >= n[2])
        return UINT64_MAX;
    const uint64_t bits = changed_bits(p, j, k), last = (uint64_t)1 << ((n[0] - 1) >> p->grid.band_shift);
    return bits ? bits | bits << 1 | bits >> 1 | 1 | last * 3 : 0;
}

INLINE void count_cells(const struct patch *p, struct site at, struct sums *sums)
{
    sums->sum[0] += where(at.live, cell_volume(p, at) * site_fraction(p, at));
    if (!in_band(p, at))
        return;
    sums->sum[1] += where(at.live, uniform(1));
    const mask mixed = at.live & is_mixed(get(p->in[FRACTION], at.c));
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const real speed = magnitude(get(p->in[VELOCITY + a], at.c + side * stride(p, a)));
            sums->greatest = greatest(sums->greatest, where(mixed, speed));
        }
}

INLINE void start_record(const struct patch *p, const struct sums *sums)
{
    *record_of(p) = (struct record){.liquid_cells = first_lane(sums->sum[0]),
                                    .band_cells = first_lane(sums->sum[1]),
                                    .interface_speed = first_lane(sums->greatest)};
}

// It also starts the step's record. The first scratch field is free again afterwards.
ROUTINE void find_band(const struct patch *p, struct reach reach)
{
    uint64_t *marks = (uint64_t *)p->scratch;
    const struct box all = cells_with_ghosts(&p->grid, GHOSTS);
    struct box rows = all;
    rows.lo[0] = 0;
    rows.hi[0] = p->grid.n[0] + 1;
    FOR_ROWS(p, all, marks[band_row(&p->grid, at.j, at.k)] = 0);
    FOR_SITES(p, rows, searched_bits(p, j_, k_), mark_interface(p, at, all, reach, marks));
    mark_entrances(p, marks);
    FOR_ROWS(p, all, widen_marks(p, at, all, marks));
    if (p->lists_band)
        list_band(p);
    TALLY_CELLS(p, own_cells(&p->grid), sums, count_cells(p, at, &tally), start_record(p, &tally));
}

// Between a level and the next. Interpolation is constant, and a coarse face conducts as the mean of its fine ones.
#pragma once

#include "codelets/solvers/waves.h"

// What the correction leaves of the residual or, along an axis, a conductance.
INLINE real fine_value(const struct patch *p, const struct level *fine, int i, int j, int k, int axis)
{
    const struct site at = site_at(&fine->grid, i, j, k, i + LANES);
    if (axis >= 0)
        return conductance_at(p, fine, at, axis, !is_stored(fine, at));
    const struct row_product row = apply_operator(p, fine, fine->correction, at);
    return row.diagonal * (get(fine->residual, at.c) - row.ratio);
}

// Its sum over the fine cells of a coarse one, or along an axis over the fine faces of its low face.
INLINE real fine_sum(const struct patch *p, const struct level *fine, const struct grid *coarse, struct site at,
                     int axis)
{
    const int *cells = fine->grid.domain.cells, i = 2 * at.i;
    const int first[3] = {0, 2 * (coarse->offset[1] + at.j), 2 * (coarse->offset[2] + at.k)};
    const real along_x = 2 * index_in_domain(coarse, at, 0);
    real low = {0}, high = {0}, last = {0};
    UNROLLED(row, 1 << (DIMS - 1)) {
        int index[3] = {0, first[1] + row % 2, first[2] + row / 2};
        bool exists = true;
        UNROLLED(t, DIMS - 1) {
            const int a = t + 1;
            exists &= a == axis ? index[a] == first[a] : index[a] < cells[a];
            index[a] = (index[a] < cells[a] ? index[a] : cells[a]) - fine->grid.offset[a];
        }
        if (!exists)
            continue;
        low += fine_value(p, fine, i, index[1], index[2], axis);
        high += fine_value(p, fine, i + LANES, index[1], index[2], axis);
        if (axis == 0 && i + 2 * LANES > cells[0] && cells[0] % 2) // the last coarse cell is a single fine one
            last += uniform(first_lane(fine_value(p, fine, cells[0], index[1], index[2], axis)));
    }
    const real even = alternate_lanes(low, high, 0);
    return axis == 0 ? pick(along_x > (double)cells[0], last, even)
                     : even + where(along_x + 1 < (double)cells[0], alternate_lanes(low, high, 1));
}

// A wall's faces have none, or a level of few cells would be smoothed too little.
ROUTINE void coarsen_conductances(const struct patch *p, const struct level *fine, const struct level *coarse)
{
    const struct domain *domain = &coarse->grid.domain;
    const struct box all = cells_and_faces(&coarse->grid);
    FOR_BLOCKS(all, 1, block)
        TOGETHER(FOR_EACH_AXIS(a, {
            const bool loops_to_itself = domain->periodic[a] && domain->cells[a] == 1;
            const double per_length = loops_to_itself ? 0 : fine->grid.domain.cells[a] > 1 ? 0.5 : 1;
            double walls[2];
            UNROLLED(side, 2)
                walls[side] = domain->periodic[a] || is_outflow(p->boundaries, a, side) ? -1 : side * domain->cells[a];
            const struct level from = *fine;
            FOR_CELLS(coarse, common_cells(block, faces_of(own_cells(&coarse->grid), a)), {
                const real index = index_in_domain(&coarse->grid, at, a);
                put(coarse->conductance[a], at,
                    where((index != walls[0]) & (index != walls[1]),
                          per_length * fine_sum(p, &from, &coarse->grid, at, a)));
            });
        }));
}

ROUTINE void restrict_residual(const struct patch *p, const struct level *fine, const struct level *coarse,
                               struct wave wave)
{
    const struct level from = *fine;
    const int offset = fine->grid.offset[2];
    const struct wave halved = {(wave.first + offset) / 2, (wave.end + offset) / 2};
    FOR_CELLS(
        coarse, in_wave(own_cells(&coarse->grid), halved, coarse->grid.offset[2]),
        put(coarse->residual, at,
            fine_sum(p, &from, &coarse->grid, at, -1) / row_product(p, coarse, coarse->residual, at, false).diagonal));
}

// The coarse cell that holds a fine one, which may be a ghost across a period of an odd length. Only a neighbouring
// tile's cells are among the coarse level's ghosts.
INLINE int coarse_index(const struct grid *fine, const struct grid *coarse, int axis, int index)
{
    const int count = fine->domain.cells[axis], global = fine->offset[axis] + index;
    const int periods = global < 0 ? -1 : global >= count;
    const int shift = fine->side[axis][0] == SIDE_WRAPS ? 0 : periods * coarse->domain.cells[axis];
    return (global - periods * count) / 2 + shift - coarse->offset[axis];
}

INLINE real interpolated(const struct level *fine, const struct level *coarse, struct site at)
{
    const double *line =
        coarse->correction + cell_index(&coarse->grid, at.i / 2, coarse_index(&fine->grid, &coarse->grid, 1, at.j),
                                        coarse_index(&fine->grid, &coarse->grid, 2, at.k));
    real value = {0};
    BY_LANE(value, l, line[l / 2]);
    return value;
}

// Between a level and the next. Interpolation is constant, and a coarse face conducts as the mean of its fine ones.
#pragma once

#include "codelets/solvers/waves.h"

INLINE struct pairs level_pairs(const struct level *fine, int axis)
{
    return STRETCHED ? pairs_along(&fine->grid, axis) : (struct pairs){0, fine->grid.domain.cells[axis]};
}

// Where a cell of the next level starts, for one index or a vector of them.
INLINE int first_half(struct pairs pairs, int coarse)
{
    const int if_paired = 2 * coarse - pairs.first, if_past = coarse + (pairs.end - pairs.first) / 2;
    return coarse < pairs.first ? coarse : if_paired < if_past ? if_paired : if_past;
}

INLINE real first_halves(struct pairs pairs, real coarse)
{
    const int count = (pairs.end - pairs.first) / 2;
    return coarse + clamp(coarse - (double)pairs.first, 0, count);
}

// What the correction leaves of the residual or, along an axis, a conductance.
INLINE real value_in_chunk(const struct patch *p, const struct level *fine, int i, int j, int k, int axis)
{
    const struct site at = site_at(&fine->grid, i, j, k, i + LANES);
    if (axis >= 0)
        return conductance_at(p, fine, at, axis, !is_stored(fine, at));
    const struct row_product row = apply_operator(p, fine, fine->correction, at);
    return row.diagonal * (get(fine->residual, at.c) - row.ratio);
}

// Past some unpaired cells a vector may start anywhere, and so lie partly in the band.
OUT_OF_LINE real straddling_value(const struct patch *p, const struct level *fine, int i, int j, int k, int axis)
{
    double both[2 * LANES];
    for (int lane = 0; lane < 2 * LANES; lane += LANES)
        set(both, lane, value_in_chunk(p, fine, i - i % LANES + lane, j, k, axis));
    return get(both, i % LANES);
}

INLINE real fine_value(const struct patch *p, const struct level *fine, int i, int j, int k, int axis)
{
    if (STRETCHED && LANES > 1 && fine->band &&
        marks_cell(&fine->grid, stored_bits(fine, j, k), i) !=
            marks_cell(&fine->grid, stored_bits(fine, j, k), i + LANES - 1))
        return straddling_value(p, fine, i, j, k, axis);
    return value_in_chunk(p, fine, i, j, k, axis);
}

// Its sum over the fine cells of a coarse one, or along an axis over the fine faces of its low face.
INLINE real fine_sum(const struct patch *p, const struct level *fine, const struct grid *coarse, struct site at,
                     int axis)
{
    const struct pairs along_x = level_pairs(fine, 0);
    const int i = first_half(along_x, at.i), span = first_half(along_x, at.i + LANES) - i;
    int first[3] = {0}, count[3] = {0};
    UNROLLED(t, DIMS - 1) {
        const int a = t + 1, index = coarse->offset[a] + (a == 1 ? at.j : at.k);
        first[a] = first_half(level_pairs(fine, a), index);
        count[a] = a == axis ? 1 : first_half(level_pairs(fine, a), index + 1) - first[a];
        first[a] -= fine->grid.offset[a];
    }
    real low = {0}, high = {0};
    UNROLLED(row, 1 << (DIMS - 1)) {
        if (row % 2 >= count[1] || (DIMS == 3 && row / 2 >= count[2]))
            continue;
        low += fine_value(p, fine, i, first[1] + row % 2, first[2] + row / 2, axis);
        if (span > LANES)
            high += fine_value(p, fine, i + LANES, first[1] + row % 2, first[2] + row / 2, axis);
    }
    if (span == LANES)
        return low;
    if (span == 2 * LANES)
        return axis == 0 ? alternate_lanes(low, high, 0)
                         : alternate_lanes(low, high, 0) + alternate_lanes(low, high, 1);
    double both[2 * LANES];
    set(both, 0, low);
    set(both, LANES, high);
    const real index = index_in_domain(coarse, at, 0), start = first_halves(along_x, index) - (double)i;
    const real last = first_halves(along_x, index + 1) - (i + 1.0), value = gather(both, to_indices(start));
    return axis == 0 ? value : value + where(last > start, gather(both, to_indices(last)));
}

// The distance between the centres on either side of a coarse face, over that of its fine faces.
INLINE real gap_growth(const struct level *fine, int axis, real index)
{
    const int cells = fine->grid.domain.cells[axis];
    if (!STRETCHED || cells == 1)
        return uniform(cells > 1 ? 2 : 1);
    const struct pairs pairs = level_pairs(fine, axis);
    const int end = coarse_cells_before(pairs, pairs.end);
    real growth = uniform(1);
    UNROLLED(side, 2) {
        const real cell = clamp(index - (double)side, 0, coarse_cells_before(pairs, cells) - 1);
        growth += where((cell >= (double)pairs.first) & (cell < (double)end), uniform(0.5));
    }
    return growth;
}

// A wall's faces have none, or a level of few cells would be smoothed too little.
ROUTINE void coarsen_conductances(const struct patch *p, const struct level *fine, const struct level *coarse)
{
    const struct domain *domain = &coarse->grid.domain;
    const struct box all = cells_and_faces(&coarse->grid);
    FOR_BLOCKS(all, 1, block)
        TOGETHER(FOR_EACH_AXIS(a, {
            const bool loops_to_itself = domain->periodic[a] && domain->cells[a] == 1;
            double walls[2];
            UNROLLED(side, 2)
                walls[side] = domain->periodic[a] || is_outflow(p->boundaries, a, side) ? -1 : side * domain->cells[a];
            const struct level from = *fine;
            FOR_CELLS(coarse, common_cells(block, faces_of(own_cells(&coarse->grid), a)), {
                const real index = index_in_domain(&coarse->grid, at, a);
                put(coarse->conductance[a], at,
                    where((index != walls[0]) & (index != walls[1]), (loops_to_itself ? 0.0 : 1.0) /
                                                                         gap_growth(&from, a, index) *
                                                                         fine_sum(p, &from, &coarse->grid, at, a)));
            });
        }));
}

// The coarse cell that holds a fine one, by their indices in the domain. They go on past its ends.
INLINE int holding_cell(const struct level *fine, int axis, int index)
{
    const int last = fine->grid.domain.cells[axis] - 1, inside = index < last ? index : last;
    return coarse_cells_before(level_pairs(fine, axis), inside + 1) - 1 + (index - inside);
}

ROUTINE void restrict_residual(const struct patch *p, const struct level *fine, const struct level *coarse,
                               struct wave wave)
{
    const struct level from = *fine;
    const int offset = fine->grid.offset[2];
    const struct wave halved = {holding_cell(fine, 2, wave.first + offset), holding_cell(fine, 2, wave.end + offset)};
    FOR_CELLS(
        coarse, in_wave(own_cells(&coarse->grid), halved, coarse->grid.offset[2]),
        put(coarse->residual, at,
            fine_sum(p, &from, &coarse->grid, at, -1) / row_product(p, coarse, coarse->residual, at, false).diagonal));
}

// The same by their indices in a tile, where the fine one may be a ghost across a period of an odd length. Only a
// neighbouring tile's cells are among the coarse level's ghosts.
INLINE int coarse_index(const struct level *fine, const struct grid *coarse, int axis, int index)
{
    const int count = fine->grid.domain.cells[axis], global = fine->grid.offset[axis] + index;
    const int periods = global < 0 ? -1 : global >= count;
    const int shift = fine->grid.side[axis][0] == SIDE_WRAPS ? 0 : periods * coarse->domain.cells[axis];
    const int inside = global - periods * count;
    return (STRETCHED ? holding_cell(fine, axis, inside) : inside / 2) + shift - coarse->offset[axis];
}

INLINE real interpolated(const struct level *fine, const struct level *coarse, struct site at)
{
    const double *line = coarse->correction + cell_index(&coarse->grid, 0, coarse_index(fine, &coarse->grid, 1, at.j),
                                                         coarse_index(fine, &coarse->grid, 2, at.k));
    const struct pairs pairs = level_pairs(fine, 0);
    real value = {0};
    if (!STRETCHED || (at.i >= pairs.first && at.i + LANES <= pairs.end))
        BY_LANE(value, l, line[(at.i + pairs.first) / 2 + l / 2]);
    else if (at.i + LANES <= pairs.first || at.i >= pairs.end)
        value = get(line, holding_cell(fine, 0, at.i));
    else
        BY_LANE(value, l, line[holding_cell(fine, 0, at.i + l)]);
    return value;
}

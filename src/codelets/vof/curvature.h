// The interface's curvature at a cell, and the force of surface tension on a face.
#pragma once

#include "codelets/vof/mthinc.h"

FORMULA real curvature_of_normals(const struct stencil *level, real noise)
{
    const struct bending bending = corner_bending(level, noise);
    real curvature = {0};
    FOR_AXES(a)
        curvature -= bending.of[a][a];
    return curvature;
}

// The fallback for small drops and thin gaps. Inverting the tanh profile gives a smooth distance, whose level through
// the cell is then shifted on to the interface as if it were a sphere.
FORMULA real curvature_of_distance(const struct stencil *fraction)
{
    struct stencil level;
    for (int cell = 0; cell < STENCIL_CELLS; cell++) {
        const real bounded = clamp(fraction->value[cell], PURE, 1 - PURE);
        level.value[cell] = logarithm(bounded / (1 - bounded)) / (2 * SHARPNESS);
    }
    const real curvature = curvature_of_normals(&level, uniform(1e-5));
    return curvature / clamp(1 + curvature * level.value[STENCIL_CELLS / 2] / (DIMS - 1), 0.5, 2);
}

enum { COLUMN_CELLS = 2 * GHOSTS };

// The liquid in a column, and what its ends say of the profile's tails past them.
struct column {
    real liquid, ends;
};

// The column has four cells on either side of the cell's high face, or of its low face where `lower` is set.
// Clears `valid` where it does not run from one phase to the other.
FORMULA struct column sum_column(const double *fraction, ptrdiff_t c, ptrdiff_t up, mask lower, mask liquid_above,
                                 mask *valid)
{
    real cell[COLUMN_CELLS];
    struct column column = {0};
    UNROLLED(m, COLUMN_CELLS) {
        cell[m] = pick(lower, get(fraction, c + (m - GHOSTS) * up), get(fraction, c + (m + 1 - GHOSTS) * up));
        column.liquid += cell[m];
    }
    const int top = COLUMN_CELLS - 1;
    const real at_gas_end = pick(liquid_above, cell[0], cell[top]),
               at_liquid_end = 1 - pick(liquid_above, cell[top], cell[0]);
    const real inside_gas_end = pick(liquid_above, cell[1], cell[top - 1]);
    const real inside_liquid_end = 1 - pick(liquid_above, cell[top - 1], cell[1]);
    *valid &= (at_gas_end < least(0.5 * inside_gas_end + 1e-3, uniform(0.2))) &
              (at_liquid_end < least(0.5 * inside_liquid_end + 1e-3, uniform(0.2)));
    column.ends = at_gas_end - at_liquid_end;
    return column;
}

// Height functions along an axis. The two cells round a crossing share their columns, and so their curvature: a
// curvature that varied across the interface would drive a flow that no change of shape could stop.
FORMULA real curvature_of_heights(const struct patch *p, ptrdiff_t c, int axis, mask liquid_above, mask *valid)
{
    const ptrdiff_t first = stride(p, (axis + 1) % DIMS), second = DIMS == 3 ? stride(p, (axis + 2) % DIMS) : 0;
    const mask lower = ~(liquid_above ^ (get(p->in[FRACTION], c) > 0.5));
    struct column columns[3][3];
    for (int m = 0; m < 3; m++)
        for (int n = 0; n < 3; n++)
            columns[m][n] = DIMS == 2 && n > 0 ? columns[m][0]
                                               : sum_column(p->in[FRACTION], c + (m - 1) * first + (n - 1) * second,
                                                            stride(p, axis), lower, liquid_above, valid);
    // Past the ends the profile decays geometrically, at a rate set by its slope; `tail` is the sum of that series.
    const real secant = root(1 + 0.25 * (square(columns[2][1].liquid - columns[0][1].liquid) +
                                         square(columns[1][2].liquid - columns[1][0].liquid)));
    const real tail = 1 / (exponential(2 * SHARPNESS / secant) - 1);
    real h[3][3];
    UNROLLED(m, 9)
        h[m / 3][m % 3] = columns[m / 3][m % 3].liquid + tail * columns[m / 3][m % 3].ends;
    const real hx = 0.5 * (h[2][1] - h[0][1]), hy = 0.5 * (h[1][2] - h[1][0]);
    const real hxx = h[2][1] - 2 * h[1][1] + h[0][1], hyy = h[1][2] - 2 * h[1][1] + h[1][0];
    const real hxy = 0.25 * (h[2][2] - h[2][0] - (h[0][2] - h[0][0]));
    const real metric = 1 + hx * hx + hy * hy;
    return -(hxx * (1 + hy * hy) + hyy * (1 + hx * hx) - 2 * hxy * hx * hy) / (metric * root(metric));
}

// The cells on either side of the level C = 1/2.
FORMULA mask touches_interface(const struct patch *p, ptrdiff_t c)
{
    const double *fraction = p->in[FRACTION];
    const real own = get(fraction, c);
    real low = own, high = own;
    FOR_AXES(a) {
        const real below = get(fraction, c - stride(p, a)), above = get(fraction, c + stride(p, a));
        low = least(low, least(below, above));
        high = greatest(high, greatest(below, above));
    }
    return (low <= 0.5) & (high > 0.5);
}

FORMULA real cell_curvature(const struct patch *p, struct site at)
{
    const real fraction = get(p->in[FRACTION], at.c);
    const bool by_heights = p->physics.scheme.height_curvature;
    const mask wanted = at.live & (by_heights ? touches_interface(p, at.c) : is_mixed(fraction));
    real curvature = uniform(UNDEFINED);
    if (!any(wanted))
        return curvature;
    const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
    if (!by_heights)
        return pick(wanted, curvature_of_normals(&stencil, gradient_noise(fraction)), curvature);

    const struct vector normal = direction_of(youngs_gradient(&stencil), gradient_noise(fraction));
    mask dominant[DIMS], missing = wanted;
    find_dominant_axis(normal, dominant);
    FOR_AXES(a) {
        mask valid = wanted & dominant[a];
        if (!any(valid))
            continue;
        const real measured = curvature_of_heights(p, at.c, a, normal.along[a] > 0, &valid);
        curvature = pick(valid, measured, curvature);
        missing &= ~valid;
    }
    return any(missing) ? pick(missing, curvature_of_distance(&stencil), curvature) : curvature;
}

FORMULA void add_if_defined(real curvature, real *sum, real *count)
{
    *sum += where(curvature < UNDEFINED, curvature);
    *count += where(curvature < UNDEFINED, uniform(1));
}

// The mean over the face's two cells; if neither has a curvature, over all cells that touch them.
FORMULA real face_curvature(const struct patch *p, ptrdiff_t c, int axis, mask wanted)
{
    const double *curvature = p->in[CURVATURE];
    const ptrdiff_t below = c - stride(p, axis);
    real sum = {0}, count = {0};
    add_if_defined(get(curvature, c), &sum, &count);
    add_if_defined(get(curvature, below), &sum, &count);
    const mask missing = wanted & (count == 0);
    if (any(missing)) {
        real wide_sum = {0}, wide_count = {0};
        UNROLLED(cell, STENCIL_CELLS) {
            add_if_defined(get(curvature, c + stencil_offset(p, cell)), &wide_sum, &wide_count);
            add_if_defined(get(curvature, below + stencil_offset(p, cell)), &wide_sum, &wide_count);
        }
        sum = pick(missing, wide_sum, sum);
        count = pick(missing, wide_count, count);
    }
    return sum / greatest(count, uniform(1));
}

// The colour function across which the pressure jumps. With height functions its tails are cut, so that the force
// stays where they measure the curvature.
FORMULA real jump_colour(const struct patch *p, ptrdiff_t c)
{
    const double cut = 0.02;
    const real fraction = fraction_at(p, c);
    return p->physics.scheme.height_curvature ? clamp((fraction - cut) * (1 / (1 - 2 * cut)), 0, 1) : fraction;
}

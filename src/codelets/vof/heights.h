// Height functions (Cummins et al. 2005): the liquid in a column of cells says where the interface crosses it.
#pragma once

#include "codelets/vof/mixture.h"

// How far the interface lies from a cell's centre towards the gas, along a column. Clears `valid` unless the column
// goes from one pure phase to the other within the ghosts' reach, without passing the wrong one on its way.
FORMULA real column_height(const struct patch *p, ptrdiff_t c, ptrdiff_t up, mask liquid_above, mask *valid)
{
    const real own = fraction_at(p, c);
    real height = own - 0.5;
    UNROLLED(side, 2) {
        const real end = where(side ? liquid_above : ~liquid_above, uniform(1));
        real last = own;
        mask open = *valid & (own != end);
        for (int m = 1; m <= GHOSTS && any(open); m++) {
            const real next = fraction_at(p, c + (side ? m : -m) * up);
            *valid &= ~(open & (next == 1 - end) & (last != next));
            height += where(open, next - end);
            open &= *valid & (next != end);
            last = next;
        }
        *valid &= ~open;
    }
    return height;
}

// The column that a cell's own is compared with.
struct column {
    ptrdiff_t c, up;
    mask liquid_above;
    real height;
};

// The first and the second difference of the height, along a way across the columns.
struct differences {
    real slope, bend;
};

FORMULA struct differences height_differences(const struct patch *p, struct column own, ptrdiff_t way, mask *valid)
{
    const real low = column_height(p, own.c - way, own.up, own.liquid_above, valid);
    const real high = column_height(p, own.c + way, own.up, own.liquid_above, valid);
    return (struct differences){0.5 * (high - low), (high + low) - 2 * own.height};
}

// In 3D the mixed derivative comes from the diagonal along which the surface is more level. That keeps the second
// order, and needs no column in the two corners that a sphere of under 11 cells in radius may miss.
FORMULA real curvature_of_heights(const struct patch *p, struct column own, int axis, mask *valid)
{
    const ptrdiff_t first = stride(p, (axis + 1) % DIMS), second = stride(p, (axis + 2) % DIMS);
    const struct differences x = height_differences(p, own, first, valid);
    real metric = 1 + square(x.slope), sum = x.bend;
    if (DIMS == 3) {
        const struct differences y = height_differences(p, own, second, valid);
        const real twist = x.slope * y.slope;
        mask falling = *valid & (twist > 0), rising = *valid & (twist <= 0);
        const real bend = pick(twist > 0, height_differences(p, own, first - second, &falling).bend,
                               height_differences(p, own, first + second, &rising).bend);
        *valid = falling | rising;
        sum = x.bend * (1 + square(y.slope)) + y.bend * metric + magnitude(twist) * (bend - (x.bend + y.bend));
        metric += square(y.slope);
    }
    return -sum / (metric * root(metric));
}

// Both are UNDEFINED where no column could measure them.
struct heights {
    real curvature, elevation;
};

// Tries the axes from the one nearest the normal to the one furthest from it.
FORMULA struct heights measure_heights(const struct patch *p, ptrdiff_t c, struct vector gradient, mask wanted)
{
    struct heights found = {uniform(UNDEFINED), uniform(UNDEFINED)};
    for (int attempt = 0; attempt < DIMS && any(wanted); attempt++) {
        mask dominant[DIMS];
        find_dominant_axis(gradient, dominant);
        FOR_AXES(a) {
            mask valid = wanted & dominant[a] & (gradient.along[a] != 0);
            if (!any(valid))
                continue;
            const mask liquid_above = gradient.along[a] > 0;
            const real middle = column_height(p, c, stride(p, a), liquid_above, &valid);
            found.elevation = pick(valid & (found.elevation == UNDEFINED),
                                   p->physics.gravity[a] * pick(liquid_above, -middle, middle), found.elevation);
            if (p->out[CURVATURE]) {
                const real curvature = curvature_of_heights(p, (struct column){c, stride(p, a), liquid_above, middle}, a, &valid);
                found.curvature = pick(valid, curvature, found.curvature);
            }
            wanted &= ~valid;
            gradient.along[a] = where(~dominant[a], gradient.along[a]);
        }
    }
    return found;
}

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

// From the heights of the columns round a cell's own, whose height is `middle`.
FORMULA real curvature_of_heights(const struct patch *p, ptrdiff_t c, int axis, mask liquid_above, real middle,
                                  mask *valid)
{
    const ptrdiff_t first = stride(p, (axis + 1) % DIMS), second = DIMS == 3 ? stride(p, (axis + 2) % DIMS) : 0;
    real h[3][3];
    for (int m = 0; m < 3; m++)
        for (int n = 0; n < 3; n++)
            h[m][n] = DIMS == 2 && n > 0 ? h[m][0]
                      : m == 1 && (DIMS == 2 || n == 1)
                          ? middle
                          : column_height(p, c + (m - 1) * first + (n - 1) * second, stride(p, axis), liquid_above, valid);
    const real hx = 0.5 * (h[2][1] - h[0][1]), hy = 0.5 * (h[1][2] - h[1][0]);
    const real hxx = h[2][1] - 2 * h[1][1] + h[0][1], hyy = h[1][2] - 2 * h[1][1] + h[1][0];
    const real hxy = 0.25 * (h[2][2] - h[2][0] - (h[0][2] - h[0][0]));
    const real metric = 1 + hx * hx + hy * hy;
    return -(hxx * (1 + hy * hy) + hyy * (1 + hx * hx) - 2 * hxy * hx * hy) / (metric * root(metric));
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
                const real curvature = curvature_of_heights(p, c, a, liquid_above, middle, &valid);
                found.curvature = pick(valid, curvature, found.curvature);
            }
            wanted &= ~valid;
            gradient.along[a] = where(~dominant[a], gradient.along[a]);
        }
    }
    return found;
}

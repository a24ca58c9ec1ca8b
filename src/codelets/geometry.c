// After the interface has moved: finds the band round it, its curvature, and the distance to it.
#include "codelets/curvature.h"

FORMULA void mark_mixed(const struct patch *p, struct site at, uint64_t *marks)
{
    const double *fraction = p->in[FRACTION];
    const mask near =
        is_mixed(get(fraction, at.c - 1)) | is_mixed(get(fraction, at.c)) | is_mixed(get(fraction, at.c + 1));
    if (any(near & at.live))
        marks[band_row(&p->grid, at.j, at.k)] |= (uint64_t)1 << (at.i >> p->grid.band_shift);
}

static void find_band(const struct patch *p)
{
    const struct grid *grid = &p->grid;
    uint64_t *marks = (uint64_t *)p->scratch, *band = (uint64_t *)p->out[BAND];
    for (size_t row = 0; row < band_size(grid); row++)
        marks[row] = 0;
    struct box rows = cells_with_overlap(grid, GHOSTS);
    FOR_AXES(a) {
        rows.lo[a] -= a > 0 && grid->side[a][0] != SIDE_SHARED;
        rows.hi[a] += grid->side[a][1] != SIDE_SHARED ? 2 - (a == 0) : 0;
    }
    FOR_CELLS(p, rows, mark_mixed(p, at, marks));

    const struct box all = cells_with_ghosts(grid, GHOSTS);
    for (int k = all.lo[2]; k < all.hi[2]; k++)
        for (int j = all.lo[1]; j < all.hi[1]; j++) {
            uint64_t bits = 0;
            for (int kk = k > all.lo[2] ? k - 1 : k; kk <= k + 1 && kk < all.hi[2]; kk++)
                for (int jj = j > all.lo[1] ? j - 1 : j; jj <= j + 1 && jj < all.hi[1]; jj++)
                    bits |= marks[band_row(grid, jj, kk)];
            band[band_row(grid, j, k)] = bits;
        }
}

// The paper starts its level set from C - 1/2 and reinitialises it in a later task.
FORMULA real cell_distance(const struct patch *p, struct site at)
{
    const real fraction = get(p->in[FRACTION], at.c), far = (2 * rounded(fraction) - 1) * FAR;
    const mask mixed = is_mixed(fraction) & at.live;
    if (!any(mixed))
        return far;
    if (!p->physics.scheme.reconstructed_distance)
        return pick(mixed, 0.75 * (2 * fraction - 1), far);
    const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
    const struct surface surface = reconstruct(&stencil, mixed);
    return pick(mixed, clamp(surface_distance(&surface), -FAR, FAR), far);
}

static void run(const struct patch *p)
{
    const struct box cells = own_cells(&p->grid);
    find_band(p);
    real liquid = {0};
    FOR_CELLS(p, cells, {
        liquid += where(at.live, get(p->in[FRACTION], at.c));
        if (p->out[CURVATURE])
            put(p->out[CURVATURE], at, in_band(p, at) ? cell_curvature(p, at) : uniform(UNDEFINED));
    });
    *(struct record *)p->out[RECORD] = (struct record){.liquid_cells = lane_sum(liquid)};
    if (p->out[DISTANCE])
        FOR_CELLS(p, cells, put(p->out[DISTANCE], at, cell_distance(p, at)));
}

DEFINE_KERNEL(geometry, .reads = ONE(FRACTION), .writes = ONE(BAND) | ONE(CURVATURE) | ONE(DISTANCE) | ONE(RECORD),
              .scratch_fields = 1, .run = run);

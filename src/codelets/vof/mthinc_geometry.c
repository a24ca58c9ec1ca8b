// After the interface has moved: finds the band round it, its curvature, and the distance to it.
#include "codelets/vof/curvature.h"

FORMULA void mark_mixed(const struct patch *p, struct site at, uint64_t *marks)
{
    const double *fraction = p->in[FRACTION];
    const mask near =
        is_mixed(get(fraction, at.c - 1)) | is_mixed(get(fraction, at.c)) | is_mixed(get(fraction, at.c + 1));
    if (any(near & at.live))
        set_bit(&marks[band_row(&p->grid, at.j, at.k)], at.i >> p->grid.band_shift);
}

// A row of the band takes in the marks of the rows round it.
FORMULA void widen_marks(const struct patch *p, struct site at, struct box all, const uint64_t *marks)
{
    uint64_t bits = 0;
    for (int k = at.k > all.lo[2] ? at.k - 1 : at.k; k <= at.k + 1 && k < all.hi[2]; k++)
        for (int j = at.j > all.lo[1] ? at.j - 1 : at.j; j <= at.j + 1 && j < all.hi[1]; j++)
            bits |= marks[band_row(&p->grid, j, k)];
    ((uint64_t *)p->out[BAND])[band_row(&p->grid, at.j, at.k)] = bits;
}

// A mixed cell of the tile was in the last band. A ghost may be new, and marks the run beside it.
FORMULA uint64_t searched_bits(const struct patch *p, int j, int k)
{
    const int *n = p->grid.n;
    if (j < 0 || j >= n[1] || k < 0 || k >= n[2])
        return UINT64_MAX;
    const uint64_t bits = changed_bits(p, j, k), last = (uint64_t)1 << ((n[0] - 1) >> p->grid.band_shift);
    return bits ? bits | bits << 1 | bits >> 1 | 1 | last * 3 : 0;
}

static void find_band(const struct patch *p)
{
    const struct grid *grid = &p->grid;
    uint64_t *marks = (uint64_t *)p->scratch;
    const struct box all = cells_with_ghosts(grid, GHOSTS);
    struct box rows = cells_with_overlap(grid, GHOSTS);
    FOR_AXES(a) {
        rows.lo[a] -= a > 0 && grid->side[a][0] != SIDE_SHARED;
        rows.hi[a] += grid->side[a][1] != SIDE_SHARED ? 2 - (a == 0) : 0;
    }
    FOR_ROWS(p, all, marks[band_row(&p->grid, at.j, at.k)] = 0);
    FOR_SITES(p, rows, searched_bits(p, j_, k_), mark_mixed(p, at, marks));
    FOR_ROWS(p, all, widen_marks(p, at, all, marks));
}

FORMULA real far_distance(real fraction)
{
    return pick(fraction > 0.5, uniform(FAR), uniform(-FAR));
}

// The paper starts its level set from C - 1/2 and reinitialises it in a later task.
FORMULA real cell_distance(const struct patch *p, struct site at)
{
    const real fraction = get(p->in[FRACTION], at.c), far = far_distance(fraction);
    const mask mixed = is_mixed(fraction) & at.live;
    if (!any(mixed))
        return far;
    if (!p->physics.scheme.reconstructed_distance)
        return pick(mixed, 0.75 * (2 * fraction - 1), far);
    const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
    const struct surface surface = reconstruct(&stencil, mixed);
    return pick(mixed, clamp(surface_distance(&surface), -FAR, FAR), far);
}

FORMULA void count_cells(const struct patch *p, struct site at, struct sums *sums)
{
    sums->sum[0] += where(at.live, get(p->in[FRACTION], at.c));
    if (in_band(p, at))
        sums->sum[1] += where(at.live, uniform(1));
}

FORMULA void start_record(const struct patch *p, const struct sums *sums)
{
    *record_of(p) = (struct record){.liquid_cells = first_lane(sums->sum[0]), .band_cells = first_lane(sums->sum[1])};
}

static void run(const struct patch *p)
{
    const struct box cells = own_cells(&p->grid);
    find_band(p);
    TALLY_CELLS(p, cells, sums, count_cells(p, at, &tally), start_record(p, &tally));
    if (p->out[CURVATURE]) {
        FOR_NEWLY_PURE(p, cells, put(p->out[CURVATURE], at, uniform(UNDEFINED)));
        FOR_BAND(p, cells, put(p->out[CURVATURE], at, cell_curvature(p, at)));
    }
    if (p->out[DISTANCE]) {
        FOR_NEWLY_PURE(p, cells, put(p->out[DISTANCE], at, far_distance(get(p->in[FRACTION], at.c))));
        FOR_BAND(p, cells, put(p->out[DISTANCE], at, cell_distance(p, at)));
    }
}

DEFINE_KERNEL(geometry, .reads = ONE(FRACTION) | ONE(OLD_BAND), .writes = ONE(BAND) | ONE(RECORD),
              .updates = ONE(CURVATURE) | ONE(DISTANCE), .scratch_fields = 1, .follows_interface = true, .run = run);

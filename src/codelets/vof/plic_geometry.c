// After the interface has moved: finds the band round it, its curvature and height, and the distance to it.
#include "codelets/vof/fitted_curvature.h"
#include "codelets/vof/heights.h"

FORMULA mask holds_interface(const struct patch *p, ptrdiff_t c)
{
    const real own = get(p->in[FRACTION], c);
    mask holds = is_mixed(own);
    FOR_AXES(a)
        holds |= is_aligned(own, get(p->in[FRACTION], c - stride(p, a))) |
                 is_aligned(own, get(p->in[FRACTION], c + stride(p, a)));
    return holds;
}

FORMULA void store_heights(const struct patch *p, struct site at, struct heights heights)
{
    if (p->out[CURVATURE])
        put(p->out[CURVATURE], at, heights.curvature);
    if (p->out[ELEVATION])
        put(p->out[ELEVATION], at, heights.elevation);
}

FORMULA struct heights no_heights(void)
{
    return (struct heights){uniform(UNDEFINED), uniform(UNDEFINED)};
}

FORMULA struct heights cell_heights(const struct patch *p, struct site at)
{
    const mask wanted = at.live & holds_interface(p, at.c);
    if (!any(wanted))
        return no_heights();
    const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
    struct heights heights = measure_heights(p, at.c, youngs_gradient(&stencil), wanted);
    const mask missing = wanted & is_mixed(stencil.value[STENCIL_CELLS / 2]) & (heights.curvature == UNDEFINED);
    if (p->out[CURVATURE] && any(missing))
        heights.curvature = pick(missing, fitted_curvature(p, at.c, missing), heights.curvature);
    return heights;
}

FORMULA real far_distance(const struct patch *p, ptrdiff_t c)
{
    return pick(get(p->in[FRACTION], c) > 0.5, uniform(FAR_FROM_PLANES), uniform(-FAR_FROM_PLANES));
}

static void run(const struct patch *p)
{
    const struct box cells = own_cells(&p->grid);
    find_band(p);
    if (p->out[CURVATURE] || p->out[DISTANCE])
        FOR_BAND(p, cells_with_ghosts(&p->grid, 1), store_plane(p, at));
    if (p->out[CURVATURE] || p->out[ELEVATION]) {
        FOR_NEWLY_PURE(p, cells, store_heights(p, at, no_heights()));
        FOR_BAND(p, cells, store_heights(p, at, cell_heights(p, at)));
    }
    if (p->out[DISTANCE]) {
        FOR_NEWLY_PURE(p, cells, put(p->out[DISTANCE], at, far_distance(p, at.c)));
        FOR_BAND(p, cells, put(p->out[DISTANCE], at, distance_from_planes(p, at)));
    }
}

DEFINE_KERNEL(geometry, .reads = ONE(FRACTION) | ONE(OLD_BAND), .writes = ONE(BAND) | ONE(RECORD),
              .updates = ONE(CURVATURE) | ONE(ELEVATION) | ONE(DISTANCE), .scratch_fields = PLANE_FIELDS,
              .follows_interface = true, .run = run);

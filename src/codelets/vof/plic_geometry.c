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

// From 0 at `none` to 1 at `all`.
FORMULA real ramp(real value, double none, double all)
{
    return clamp((value - none) * (1 / (all - none)), 0, 1);
}

// Heights fail in patches: on a small drop, and in 3D where the normal is near a diagonal of the cell. An abrupt seam
// between the two methods flutters, so the fit takes over gradually before that. The bounds are the narrowest at which
// steam bubbles of 2 to 22 cells in radius came to rest in water.
FORMULA real share_of_fit(real curvature, struct vector gradient)
{
    if (DIMS == 2)
        return ramp(magnitude(curvature), 1 / 7.0, 1 / 5.5);
    real steepest = {0};
    FOR_AXES(a)
        steepest = greatest(steepest, magnitude(gradient.along[a]));
    steepest *= inverse_root(length_squared(gradient) + 1e-300);
    return greatest(ramp(magnitude(curvature), 2 / 13.0, 2 / 10.0), ramp(steepest, 0.75, 0.65));
}

FORMULA struct heights cell_heights(const struct patch *p, struct site at)
{
    const mask wanted = at.live & holds_interface(p, at.c);
    if (!any(wanted))
        return no_heights();
    const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
    const struct vector gradient = youngs_gradient(&stencil);
    struct heights heights = measure_heights(p, at.c, gradient, wanted);
    const mask mixed = wanted & is_mixed(stencil.value[STENCIL_CELLS / 2]);
    const real share = where(mixed, share_of_fit(heights.curvature, gradient));
    if (!p->out[CURVATURE] || !any(share > 0))
        return heights;
    const real fitted = fitted_curvature(p, at.c, share > 0);
    const real blended = pick(share < 1, heights.curvature + share * (fitted - heights.curvature), fitted);
    heights.curvature = pick((share > 0) & (fitted < UNDEFINED), blended, heights.curvature);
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

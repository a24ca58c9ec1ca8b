// The paper's geometry: the curvature as the divergence of the normal, and the start of its level set.
#include "codelets/vof/band.h"
#include "codelets/vof/youngs.h"

INLINE real far_distance(real fraction)
{
    return pick(fraction > 0.5, uniform(FAR), uniform(-FAR));
}

// The paper starts its level set from C - 1/2 and reinitialises it in a later task.
INLINE real cell_distance(const struct patch *p, struct site at)
{
    const real fraction = get(p->in[FRACTION], at.c);
    return pick(is_mixed(fraction), 0.75 * (2 * fraction - 1), far_distance(fraction));
}

INLINE real cell_curvature(const struct patch *p, struct site at)
{
    const real fraction = get(p->in[FRACTION], at.c);
    const mask mixed = at.live & is_mixed(fraction);
    if (!any(mixed))
        return uniform(0);
    const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
    const struct bending bending = corner_bending(&stencil, gradient_noise(fraction));
    real curvature = {0};
    FOR_AXES(a)
        curvature -= bending.of[a][a];
    return as_measured(mixed, curvature);
}

static void run(const struct patch *p)
{
    const struct box cells = own_cells(&p->grid);
    find_band(p, (struct reach){1, 1});
    if (has(p, CURVATURE)) {
        FOR_NEWLY_PURE(p, cells, put_if_changed(p->out[CURVATURE], at, uniform(0)));
        FOR_BAND(p, cells, put(p->out[CURVATURE], at, cell_curvature(p, at)));
    }
    if (has(p, DISTANCE)) {
        FOR_NEWLY_PURE(p, cells, put(p->out[DISTANCE], at, far_distance(get(p->in[FRACTION], at.c))));
        FOR_BAND(p, cells, put(p->out[DISTANCE], at, cell_distance(p, at)));
    }
}

DEFINE_VARIANT(paper_geometry, geometry, .reads = {FRACTION, VELOCITY, OLD_BAND}, .writes = {BAND, RECORD},
               .updates = {MAYBE(CURVATURE), MAYBE(DISTANCE)}, .scratch_fields = 1, .follows_interface = true,
               .run = run);

// After the interface has moved: finds the band round it, its curvature and elevation, and the distance to it.
#include "codelets/vof/curvature.h"
#include "codelets/vof/distance.h"

FORMULA real far_distance(const struct patch *p, ptrdiff_t c)
{
    return pick(get(p->in[FRACTION], c) > 0.5, uniform(FAR_FROM_PLANES), uniform(-FAR_FROM_PLANES));
}

FORMULA void store_no_interface(const struct patch *p, struct site at)
{
    if (p->out[CURVATURE])
        put(p->out[CURVATURE], at, uniform(UNDEFINED));
    if (p->out[ELEVATION])
        put(p->out[ELEVATION], at, uniform(UNDEFINED));
    if (p->out[DISTANCE])
        put(p->out[DISTANCE], at, far_distance(p, at.c));
}

FORMULA real facet_elevation(const struct patch *p, ptrdiff_t c)
{
    real elevation = {0};
    FOR_AXES(a)
        elevation += p->physics.gravity[a] * get(scratch_field(p, CENTROID + a), c);
    return elevation;
}

FORMULA void store_geometry(const struct patch *p, struct site at)
{
    const mask has_facet = at.live & (get(scratch_field(p, FACET_AREA), at.c) > 0);
    if (p->out[CURVATURE])
        put(p->out[CURVATURE], at, any(has_facet) ? fitted_curvature(p, at.c, has_facet) : uniform(UNDEFINED));
    if (p->out[ELEVATION])
        put(p->out[ELEVATION], at, pick(has_facet, facet_elevation(p, at.c), uniform(UNDEFINED)));
    if (p->out[DISTANCE])
        put(p->out[DISTANCE], at, distance_from_planes(p, at));
}

static void run(const struct patch *p)
{
    find_band(p);
    if (!p->out[CURVATURE] && !p->out[ELEVATION] && !p->out[DISTANCE])
        return;
    FOR_BAND(p, cells_with_ghosts(&p->grid, 1), store_facet(p, at));
    FOR_NEWLY_PURE(p, own_cells(&p->grid), store_no_interface(p, at));
    FOR_BAND(p, own_cells(&p->grid), store_geometry(p, at));
}

DEFINE_KERNEL(geometry, .reads = ONE(FRACTION) | VECTOR(VELOCITY) | ONE(OLD_BAND), .writes = ONE(BAND) | ONE(RECORD),
              .updates = ONE(CURVATURE) | ONE(ELEVATION) | ONE(DISTANCE), .scratch_fields = FACET_FIELDS,
              .follows_interface = true, .run = run);

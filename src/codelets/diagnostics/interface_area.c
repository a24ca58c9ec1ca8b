// The area of a tile's interface.
#include "codelets/phase_change/cuts.h"
#include "codelets/vof/plic.h"

// The paper's area is the sum of |grad C| at the corners.
INLINE real smooth_area(const struct patch *p, struct site at)
{
    const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
    real area = {0};
    UNROLLED(corner, CORNERS)
        area += root(length_squared(corner_gradient(&stencil, corner))) / (double)CORNERS;
    return area;
}

// A sharp interface's is the sum of |n_a| |the jump of C| over the faces. The more mixed cell's normal counts more.
INLINE real sharp_area(const struct patch *p, struct site at)
{
    const struct stencil stencil = stencil_at(p, p->in[FRACTION], at.c);
    const real own = snapped(stencil.value[STENCIL_CELLS / 2]), weight = own * (1 - own);
    const struct vector normal = direction_of(plane_direction(&stencil).normal, uniform(1e-12));
    real area = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const real other = snapped(stencil.value[STENCIL_CELLS / 2 + (2 * side - 1) * stencil_stride(a)]);
            const real both = weight + other * (1 - other);
            area += face_weight(p, at, a, side) * magnitude(other - own) *
                    pick(both > 0, magnitude(normal.along[a]) * weight / (both + 1e-300), uniform(0.5));
        }
    return area;
}

// It also sums the interface's temperature, which in the paper's one fluid is the cell's.
INLINE void add_area(const struct patch *p, struct site at, real area, struct sums *sums)
{
    area = where(at.live, cell_volume(p, at) * area);
    sums->sum[0] += area;
    if (!has(p, TEMPERATURE))
        return;
    const real temperature = has(p, INTERFACE_TEMPERATURE)       ? get(p->in[INTERFACE_TEMPERATURE], at.c)
                             : p->physics.model == MODEL_BOILING ? uniform(p->physics.saturation_temperature)
                                                                 : get(p->in[TEMPERATURE], at.c);
    sums->sum[1] += where(area > 0, area * temperature);
}

INLINE void store_area(const struct patch *p, const struct sums *sums)
{
    totals_of(p)->area = first_lane(sums->sum[0]);
    totals_of(p)->interface_temperature = first_lane(sums->sum[1]);
}

#define AREA_OPERANDS FRACTION, BAND, MAYBE(TEMPERATURE), MAYBE(INTERFACE_TEMPERATURE)

#define MEASURE_AREA(p, formula)                                                                                       \
    TALLY_BAND(p, own_cells(&(p)->grid), sums, add_area(p, at, formula(p, at), &tally), store_area(p, &tally))

static void run(const struct patch *p)
{
    MEASURE_AREA(p, sharp_area);
}

DEFINE_KERNEL(measure_area, .reads = {AREA_OPERANDS}, .updates = {TOTALS}, .run = run);

static void run_paper(const struct patch *p)
{
    MEASURE_AREA(p, smooth_area);
}

DEFINE_VARIANT(paper_measure_area, measure_area, .reads = {AREA_OPERANDS}, .updates = {TOTALS}, .run = run_paper);

// For the table of drops: each cell's part of that area in INTERFACE_WEIGHT, and of the evaporation in INTERFACE_SUM.
#define MAP_INTERFACE(p, area, rate)                                                                                   \
    FOR_BAND(p, own_cells(&(p)->grid), {                                                                               \
        put((p)->out[INTERFACE_WEIGHT], at, cell_volume(p, at) * area(p, at));                                         \
        put((p)->out[INTERFACE_SUM], at, has(p, EVAPORATION) ? cell_volume(p, at) * (rate) : uniform(0));              \
    })

static void run_map(const struct patch *p)
{
    MAP_INTERFACE(p, sharp_area, evaporating_mass(p, at));
}

DEFINE_KERNEL(map_interface, .reads = {FRACTION, BAND, MAYBE(DISTANCE), MAYBE(MASS_FLUX), MAYBE(EVAPORATION)},
              .writes = {INTERFACE_SUM, INTERFACE_WEIGHT}, .run = run_map);

static void run_paper_map(const struct patch *p)
{
    MAP_INTERFACE(p, smooth_area, get(p->in[EVAPORATION], at.c));
}

DEFINE_VARIANT(paper_map_interface, map_interface, .reads = {FRACTION, BAND, MAYBE(EVAPORATION)},
               .writes = {INTERFACE_SUM, INTERFACE_WEIGHT}, .run = run_paper_map);

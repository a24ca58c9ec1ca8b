// The paper's mass flux m in every mixed cell, positive when liquid turns to gas, and the mass that evaporates there.
#include "codelets/phase_change/cuts.h"
#include "codelets/phase_change/paper_spread.h"

// m = -rho D grad Y . n / (1 - Y_G), by central differences of the extrapolated vapour in each cell, one-sided where
// that field ends.
FORMULA real cell_flux(const struct patch *p, ptrdiff_t c)
{
    const double *vapor = p->in[VAPOR];
    const struct vector normal = cell_normal(p, c);
    real slope = {0};
    FOR_AXES(a) {
        const ptrdiff_t s = stride(p, a);
        const mask low = get(p->in[FRACTION], c - s) < 1 - PURE, high = get(p->in[FRACTION], c + s) < 1 - PURE;
        const real rise = pick(high, get(vapor, c + s), get(vapor, c)) - pick(low, get(vapor, c - s), get(vapor, c));
        slope += normal.along[a] * pick(low & high, 0.5 * rise, rise);
    }
    const double per_slope = -p->physics.fluid[GAS].density * p->physics.diffusivity / p->grid.domain.spacing;
    return per_slope * slope / (1 - saturated_vapor(p, c));
}

FORMULA real flux_in_band(const struct patch *p, struct site at, struct spreading spreading)
{
    const real flux = p->physics.model == MODEL_FIXED_FLUX ? uniform(p->physics.fixed_mass_flux)
                      : spreading.sum                      ? spread_value(p, spreading, at, uniform(0))
                                                           : cell_flux(p, at.c);
    return where(at.live & is_mixed(get(p->in[FRACTION], at.c)), flux);
}

// |grad C| as -n . grad C on the cell's faces. The interface recedes through those faces along the same normals, so
// the mass that this area evaporates is the mass that the liquid loses.
FORMULA real receding_area(const struct patch *p, ptrdiff_t c)
{
    real area = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const ptrdiff_t face = c + side * stride(p, a);
            area += face_normal(p, face, a) * (fraction_at(p, face - stride(p, a)) - fraction_at(p, face));
        }
    return 0.5 * area;
}

FORMULA void find_flux(const struct patch *p, struct site at, struct spreading spreading, struct sums *sums)
{
    const real flux = flux_in_band(p, at, spreading);
    const real evaporation = any(flux != 0) ? where(at.live, flux * receding_area(p, at.c)) : uniform(0);
    sums->sum[0] += evaporation;
    sums->greatest = greatest(sums->greatest, magnitude(flux));
    put(p->out[MASS_FLUX], at, flux);
    put(p->out[EVAPORATION], at, evaporation);
}

// The next step moves the interface with this flux; this step moved it with the last one.
FORMULA void record_flux(const struct patch *p, const struct sums *sums)
{
    struct totals *totals = (struct totals *)p->out[TOTALS];
    totals->evaporated += p->step.dt * totals->evaporation;
    totals->evaporation = first_lane(sums->sum[0]);
    record_of(p)->mass_flux = first_lane(sums->greatest);
}

static void run_flux(const struct patch *p)
{
    const struct spreading spreading = is_boiling(p) ? start_spreading(p) : (struct spreading){0};
    FOR_NEWLY_PURE(p, own_cells(&p->grid), put(p->out[MASS_FLUX], at, uniform(0)));
    TALLY_BAND(p, own_cells(&p->grid), sums, find_flux(p, at, spreading, &tally), record_flux(p, &tally));
}

DEFINE_PAPER_KERNEL(mass_flux,
                    .reads = ONE(FRACTION) | ONE(DISTANCE) | ONE(BAND) | ONE(OLD_BAND) | ONE(SPARE) |
                             ONE(SECOND_SPARE) | ONE(VAPOR) | ONE(TEMPERATURE),
                    .writes = ONE(EVAPORATION), .updates = ONE(MASS_FLUX) | ONE(TOTALS) | ONE(RECORD),
                    .scratch_fields = SPREAD_SCRATCH_FIELDS, .follows_interface = true, .run = run_flux);

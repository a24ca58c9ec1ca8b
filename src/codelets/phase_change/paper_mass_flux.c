// The paper's mass flux m in every mixed cell, positive when liquid turns to gas, and the mass that evaporates there.
#include "codelets/phase_change/cuts.h"
#include "codelets/phase_change/paper_spread.h"
#include "codelets/phase_change/saturation.h"

// m = -rho D grad Y . n / (1 - Y_G), by central differences of the extrapolated vapour in each cell, one-sided where
// that field ends.
INLINE real cell_flux(const struct patch *p, ptrdiff_t c)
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
    const double per_slope = -phase_density(p, in_cell(c), GAS) * p->physics.diffusivity / spacing_of(p);
    return per_slope * slope / (1 - vapor_at_own_temperature(p, c));
}

// |grad C| as -n . grad C on the cell's faces. The interface recedes through those faces along the same normals, so
// the mass that this area evaporates is the mass that the liquid loses.
INLINE real receding_area(const struct patch *p, ptrdiff_t c)
{
    real area = {0};
    FOR_AXES(a)
        UNROLLED(side, 2) {
            const ptrdiff_t face = c + side * stride(p, a);
            area += level_set_face_normal(p, face, a) * (fraction_at(p, face - stride(p, a)) - fraction_at(p, face));
        }
    return 0.5 * area;
}

INLINE void store_flux(const struct patch *p, struct site at, real measured, struct sums *sums)
{
    const real flux = where(at.live & is_mixed(get(p->in[FRACTION], at.c)), measured);
    const real evaporation = any(flux != 0) ? where(at.live, flux * receding_area(p, at.c)) : uniform(0);
    sums->sum[0] += evaporation;
    sums->greatest = greatest(sums->greatest, magnitude(flux));
    put(p->out[MASS_FLUX], at, flux);
    put(p->out[EVAPORATION], at, evaporation);
}

// The next step moves the interface with this flux; this step moved it with the last one.
INLINE void record_flux(const struct patch *p, const struct sums *sums)
{
    struct totals *totals = totals_of(p);
    totals->evaporated += p->step.dt * totals->evaporation;
    totals->evaporation = first_lane(sums->sum[0]);
    record_of(p)->mass_flux = first_lane(sums->greatest);
}

#define STORE_MASS_FLUX(p, flux)                                                                                       \
    FOR_NEWLY_PURE(p, own_cells(&(p)->grid), put_if_changed((p)->out[MASS_FLUX], at, uniform(0)));                     \
    TALLY_BAND(p, own_cells(&(p)->grid), sums, store_flux(p, at, flux, &tally), record_flux(p, &tally))

#define BAND_OPERANDS FRACTION, DISTANCE, BAND, OLD_BAND

static void run_fixed(const struct patch *p)
{
    STORE_MASS_FLUX(p, uniform(p->physics.fixed_mass_flux));
}

DEFINE_VARIANT(paper_fixed_mass_flux, mass_flux, .reads = {BAND_OPERANDS}, .writes = {EVAPORATION},
               .updates = {MASS_FLUX, TOTALS, RECORD}, .follows_interface = true, .run = run_fixed);

static void run_evaporation(const struct patch *p)
{
    STORE_MASS_FLUX(p, cell_flux(p, at.c));
}

DEFINE_VARIANT(paper_evaporation_mass_flux, mass_flux, .reads = {BAND_OPERANDS, VAPOR, MAYBE(TEMPERATURE)},
               .writes = {EVAPORATION}, .updates = {MASS_FLUX, TOTALS, RECORD}, .follows_interface = true,
               .run = run_evaporation);

static void run_boiling(const struct patch *p)
{
    const struct spreading spreading = start_spreading(p);
    STORE_MASS_FLUX(p, spread_value(p, spreading, at, uniform(0)));
}

DEFINE_VARIANT(paper_boiling_mass_flux, mass_flux, .reads = {BAND_OPERANDS, INTERFACE_SUM, INTERFACE_WEIGHT},
               .writes = {EVAPORATION}, .updates = {MASS_FLUX, TOTALS, RECORD}, .scratch_fields = SPREAD_SCRATCH_FIELDS,
               .follows_interface = true, .run = run_boiling);

// The mass flux m in the cells beside the interface, positive when liquid turns to gas.
#define ONE_LAUNCH
#include "codelets/phase_change/saturation.h"
#include "codelets/phase_change/smoothing.h"
#include "codelets/vof/remnants.h"

enum { MEAN, LEFT_OVER, SCRATCH_COUNT }; // scratch fields, valid in the band

// A cell may release up to a cell away from the cuts that weigh it. One that sees such a release, and of weights only a
// speck of a remnant, would take thousands of times the true flux. So the weight has a floor, which is below that of
// one cut of the cell's own, and below that of a remnant that is alone.
INLINE struct smoothed mean_release(const struct patch *p, struct site at, real vapor)
{
    const double one_cut = closeness(STENCIL_CELLS / 2) / 8;
    const real scale = p->physics.conduction == CONDUCTION_CUT_CELLS ? uniform(1) : 0.25 * (1 - vapor);
    struct smoothed mean = smooth_along_interface(p, at, uniform(0));
    if (!any(mean.is_measured & (mean.weight < scale * one_cut)))
        return mean;
    real area = {0};
    for (int cell = 0; cell < STENCIL_CELLS; cell++)
        area += closeness(cell) * rough_area(fraction_at(p, at.c + stencil_offset(p, cell)));
    const real weight = greatest(mean.weight, scale * least(0.25 * cell_volume(p, at.c) * area, uniform(one_cut)));
    mean.value *= square(mean.weight / weight);
    mean.weight = weight;
    return mean;
}

// Where the release varies along the interface, its weighted means add up to some 1% more than it does. So what a cell
// released beyond its own mean goes to the cells round it, in proportion to their weights, and the sum is then exact.
INLINE void find_mean_release(const struct patch *p, struct site at)
{
    FETCH_AHEAD(p, at, 1, scratch_field(p, MEAN), p->in[INTERFACE_VAPOR], scratch_field(p, LEFT_OVER));
    const real vapor = saturated_vapor(p, at.c);
    const struct smoothed mean = mean_release(p, at, vapor);
    const real left_over = get(p->in[INTERFACE_SUM], at.c) - mean.value * get(p->in[INTERFACE_WEIGHT], at.c);
    // Towards the boiling point 1 - Y_G, and so the weights, span two orders. A share would then overcool its cell.
    const mask is_even = has(p, INTERFACE_VAPOR) ? vapor < 0.9 : at.live;
    set(scratch_field(p, MEAN), at.c, mean.value);
    set(scratch_field(p, LEFT_OVER), at.c, where(mean.is_measured & is_even, left_over / mean.weight));
}

INLINE real conserved_flux(const struct patch *p, struct site at)
{
    FETCH_AHEAD(p, at, 2, p->in[DISTANCE], scratch_field(p, LEFT_OVER));
    FETCH_AHEAD(p, at, 1, scratch_field(p, MEAN), p->in[MASS_FLUX], p->in[INTERFACE_VAPOR], p->in[INTERFACE_WEIGHT]);
    const mask wanted = at.live & is_beside_interface(p, at.c);
    if (!any(wanted))
        return uniform(0);
    return where(wanted, get(scratch_field(p, MEAN), at.c) + sum_nearby(p, scratch_field(p, LEFT_OVER), at.c));
}

// A step is planned for a Stefan flow within MOST_COURANT. Where dry gas suddenly meets liquid at its boiling point,
// the release would imply a hundred cells. It is then held to that limit, until the shorter steps that follow from it.
INLINE real evaporation_flux(const struct patch *p, struct site at)
{
    real flux = conserved_flux(p, at);
    if (has(p, INTERFACE_VAPOR)) {
        const real boiling = where(at.live, get(p->in[MASS_FLUX], at.c));
        flux = pick(boiling > 0, boiling + where(~(flux < 0), flux), flux); // nothing condenses where it boils
    }
    if (!p->physics.solves_flow || p->step.dt == 0)
        return flux;
    const double most = MOST_COURANT * phase_density(p, GAS) * cell_width(p) / p->step.dt;
    return pick(magnitude(flux) > most, clamp(flux, -most, most), flux); // a NaN stays one
}

// The flux drives a flow only through an area. That of a speck must not set the step.
INLINE real share_of_flow(const struct patch *p, ptrdiff_t c)
{
    const real vapor = saturated_vapor(p, c), full = 0.25 * cell_volume(p, c) * (1 - vapor);
    return pick(vapor < 0.9, least(get(p->in[INTERFACE_WEIGHT], c) / full, uniform(1)), uniform(1));
}

INLINE void store_flux(const struct patch *p, struct site at, real flux, real share, struct sums *sums)
{
    const real counted = where(flux != 0, share * magnitude(flux));
    sums->greatest = greatest(sums->greatest, pick(magnitude(flux) < INFINITY, counted, uniform(INFINITY)));
    put(p->out[MASS_FLUX], at, flux);
}

#define STORE_MASS_FLUX(p, flux, share)                                                                                \
    FOR_NEWLY_PURE(p, own_cells(&(p)->grid), put_if_changed((p)->out[MASS_FLUX], at, uniform(0)));                     \
    TALLY_BAND(p, own_cells(&(p)->grid), sums, store_flux(p, at, flux, share, &tally),                                 \
               record_of(p)->mass_flux = first_lane(tally.greatest))

ROUTINE void run_fixed(const struct patch *p)
{
    STORE_MASS_FLUX(p, where(at.live & is_beside_interface(p, at.c), uniform(p->physics.fixed_mass_flux)), uniform(1));
}

DEFINE_VARIANT(fixed_mass_flux, mass_flux, .reads = {DISTANCE, BAND, OLD_BAND}, .updates = {MASS_FLUX, RECORD},
               .follows_interface = true, RUN(run_fixed));

ROUTINE void run_evaporation(const struct patch *p)
{
    FOR_BAND(p, cells_with_ghosts(&p->grid, 1), find_mean_release(p, at));
    STORE_MASS_FLUX(p, evaporation_flux(p, at), share_of_flow(p, at.c));
}

DEFINE_VARIANT(evaporation_mass_flux, mass_flux,
               .reads = {MAYBE(INTERFACE_VAPOR), FRACTION, DISTANCE, BAND, OLD_BAND, INTERFACE_SUM, INTERFACE_WEIGHT},
               .updates = {MASS_FLUX, RECORD}, .scratch_fields = SCRATCH_COUNT, .follows_interface = true,
               RUN(run_evaporation));

ROUTINE void run_boiling(const struct patch *p)
{
    STORE_MASS_FLUX(p, smooth_along_interface(p, at, uniform(0)).value, uniform(1));
}

DEFINE_VARIANT(boiling_mass_flux, mass_flux, .reads = {DISTANCE, BAND, OLD_BAND, INTERFACE_SUM, INTERFACE_WEIGHT},
               .updates = {MASS_FLUX, RECORD}, .follows_interface = true, RUN(run_boiling));

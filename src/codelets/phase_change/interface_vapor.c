// The saturated vapour on the interface, in every cell of the band, and the mass flux with which it boils.
//
// The interface's temperature is smoothed along it just as the mass flux is. A hot spot finer than that would give off
// vapour without being cooled for it, and run away.
#define ONE_LAUNCH
#include "codelets/phase_change/clausius_clapeyron.h"
#include "codelets/phase_change/cuts.h"
#include "codelets/phase_change/smoothing.h"
#include "codelets/vof/remnants.h"

// Where the interface cuts a step out of a gas cell. The temperature has a kink there and is steep in the gas, so this
// extrapolates the liquid's. Near the gas cell that gives way to the cell's own, or the value would jump as the cell
// changes phase.
INLINE real temperature_on_cut(const struct patch *p, ptrdiff_t c, ptrdiff_t step)
{
    const double *temperature = p->in[TEMPERATURE];
    const real wetted = 1 - cut_distance(p, c, step), liquid = get(temperature, c + step);
    const real extrapolated =
        liquid + where(is_liquid(p, c + 2 * step), wetted * (liquid - get(temperature, c + 2 * step)));
    return extrapolated + square(square(wetted)) * (get(temperature, c) - extrapolated);
}

INLINE void measure_temperature(const struct patch *p, struct site at)
{
    real weight = where(~is_liquid(p, at.c), remnant_area(p, at)), sum = weight * get(p->in[TEMPERATURE], at.c);
    FOR_CUTS(p, at, {
        sum += facing * temperature_on_cut(p, at.c, step);
        weight += facing;
    })
    put(p->out[INTERFACE_SUM], at, sum);
    put(p->out[INTERFACE_WEIGHT], at, weight);
}

ROUTINE void run_temperatures(const struct patch *p)
{
    FOR_BAND(p, own_cells(&p->grid), measure_temperature(p, at));
}

DEFINE_KERNEL(interface_temperatures, .reads = {TEMPERATURE, FRACTION, DISTANCE, BAND},
              .writes = {INTERFACE_SUM, INTERFACE_WEIGHT}, .follows_interface = true, RUN(run_temperatures));

// How far a unit of heat per volume, taken from the interface, lowers what temperature_on_cut() sees.
INLINE double per_capacity(const struct patch *p)
{
    const double from_gas =
        phase_conductivity(p, GAS) / (phase_conductivity(p, GAS) + phase_conductivity(p, LIQUID) + 1e-300);
    return 2 / phase_capacity(p, LIQUID) + from_gas / 16 / phase_capacity(p, GAS);
}

// How far the latent heat would cool the interface within this step, per rise of -ln(1 - Y_G): the vapour that the rise
// releases, over that capacity.
INLINE double cooling_by_release(const struct patch *p)
{
    const struct physics *physics = &p->physics;
    const double fourier = physics->diffusivity * p->step.dt / (cell_width(p) * cell_width(p));
    const double depth = 1 + sqrt(fourier) + fourier / 8; // in cells; the last term is the steady flux of a small drop
    return physics->latent_heat * phase_density(p, GAS) * depth * per_capacity(p);
}

// One Newton step from the last Y_G, on T - cooling = the dew point. Towards the boiling point the saturation rises so
// steeply that an explicit step would overshoot. For water at 330 K this one goes 97% of the way.
INLINE real implicit_saturation(const struct patch *p, real temperature, real last)
{
    const real dew = dew_point(&p->physics, last), slope = saturation_slope(&p->physics, dew, last);
    const real rise = (temperature - dew) * slope / (1 + cooling_by_release(p) * slope);
    return last + (1 - last) * rise / (1 + greatest(rise, uniform(0)));
}

// Past the boiling point no vapour has to diffuse away, and heat alone sets the mass flux. The interface is tied to
// T_sat as if through a quarter of a cell, and through as much more as keeps a step from overshooting.
// Below the boiling point this is negative, and the fastest that any vapour can condense.
INLINE real boiling_flux(const struct patch *p, struct smoothed temperature)
{
    const double h = cell_width(p), conductivity = phase_conductivity(p, GAS) + phase_conductivity(p, LIQUID) + 1e-300;
    const double resistance = 0.25 * h / conductivity + 2 * p->step.dt * per_capacity(p) / h;
    const real superheat = temperature.value - p->physics.saturation_temperature;
    return where(temperature.is_measured, superheat * (1 / (resistance * p->physics.latent_heat)));
}

// Where the interface is not near, the liquid is saturated at its own temperature, and a minus sign marks that.
INLINE real saturation(const struct patch *p, struct site at, real *boiling)
{
    const mask wanted = at.live & (get(p->in[DISTANCE], at.c) > -FAR_FROM_PLANES);
    if (!any(wanted))
        return uniform(0);
    const struct smoothed temperature = smooth_along_interface(p, at, get(p->in[TEMPERATURE], at.c));
    *boiling = boiling_flux(p, temperature);
    const real last = get(p->in[INTERFACE_VAPOR], at.c),
               saturated = vapor_at_humidity(&p->physics, temperature.value, 1);
    const mask lags = temperature.is_measured & (last > 0);
    real vapor = saturated;
    if (any(lags)) {
        const real implicit = implicit_saturation(p, temperature.value, pick(lags, last, uniform(0.5)));
        vapor = pick(lags, least(greatest(implicit, least(last, saturated)), greatest(last, saturated)), saturated);
    }
    return where(wanted, pick(temperature.is_measured, vapor, -vapor));
}

// MASS_FLUX starts as boiling_flux(), and mass_flux.c combines it with that of diffusion.
INLINE void saturate_site(const struct patch *p, struct site at)
{
    real boiling = {0};
    const real vapor = saturation(p, at, &boiling);
    if (any(vapor != 0) || has_bit(p, changed_bits(p, at.j, at.k), at.i))
        put_if_changed(p->out[INTERFACE_VAPOR], at, vapor);
    if (in_band(p, at))
        put(p->out[MASS_FLUX], at, boiling);
}

// All but the gas that the interface has not been near.
INLINE uint64_t saturated_bits(const struct patch *p, int j, int k)
{
    return band_bits(p, BAND, j, k) | changed_bits(p, j, k) | liquid_bits(p, BAND, j, k);
}

ROUTINE void run_saturate(const struct patch *p)
{
    FOR_SITES(p, own_cells(&p->grid), saturated_bits(p, j_, k_), saturate_site(p, at));
}

DEFINE_KERNEL(saturate, .reads = {TEMPERATURE, DISTANCE, INTERFACE_SUM, INTERFACE_WEIGHT, BAND, OLD_BAND},
              .updates = {INTERFACE_VAPOR, MASS_FLUX}, .follows_interface = true, RUN(run_saturate));

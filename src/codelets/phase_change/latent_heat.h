// The heat that a unit mass takes to evaporate at a temperature.
#pragma once

#include "codelets/vof/properties.h"

// What each phase's own heat capacity adds to L.
INLINE real sensible_difference(const struct patch *p, struct spot spot, real temperature)
{
    return (phase_heat_capacity(p, spot, LIQUID) - phase_heat_capacity(p, spot, GAS)) *
           (p->physics.saturation_temperature - temperature);
}

// L + (c_l - c_g) (T_sat - T), or L alone with a case's own saturation pressure.
INLINE real latent_heat_of(const struct patch *p, struct spot spot, real temperature)
{
    return p->physics.latent_heat +
           (p->physics.curve.is_given ? uniform(0) : sensible_difference(p, spot, temperature));
}

// How much more that is than the difference of the phases' enthalpies, which the energy's budget counts.
INLINE real latent_excess_of(const struct patch *p, struct spot spot, real temperature)
{
    return p->physics.curve.is_given ? -sensible_difference(p, spot, temperature) : uniform(0);
}

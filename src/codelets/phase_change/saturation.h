// The vapour that a gas holds in equilibrium with the liquid.
#pragma once

#include "compute/physics.h"
#include "compute/simd.h"

#define MOST_VAPOR 0.99 // 1 / (1 - Y) must stay finite when a drop reaches its boiling point

// Clausius-Clapeyron: p_vapour / p = exp(-h M_l / R (1 / T - 1 / T_sat)).
FORMULA real vapor_at_humidity(const struct physics *physics, real temperature, double humidity)
{
    const double liquid = physics->fluid[LIQUID].molar_mass, gas = physics->fluid[GAS].molar_mass;
    const double activation = physics->latent_heat * liquid / physics->gas_constant;
    const real exponent = activation * (1 / physics->saturation_temperature - 1 / temperature);
    const real moles = least(humidity * exponential(clamp(exponent, -600, 20)), uniform(1));
    return least(moles * liquid / (gas + moles * (liquid - gas)), uniform(MOST_VAPOR));
}

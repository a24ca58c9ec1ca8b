// The constants of a case, and of one step, as the kernels see them.
#pragma once

#include <stdbool.h>

#include "grid/portable.h"

#define PURE 1e-8     // a cell this close to 0 or 1 holds one phase
#define SHARPNESS 2.0 // beta, in H = (1 + tanh beta d) / 2
#define FAR 4.6       // the distance, in cells, at which H turns pure

enum phase { GAS, LIQUID };

enum model { MODEL_NONE, MODEL_FIXED_FLUX, MODEL_EVAPORATION, MODEL_BOILING };

struct fluid {
    double density, viscosity, heat_capacity, conductivity, molar_mass;
};

// Where the default scheme departs from the paper's. All are false in the paper's scheme.
struct scheme {
    bool damped_stefan_flow;     // carry u^S from step to step and damp it in the dispersed phase
    bool restored_profile;       // keep the tanh profile intact against the errors of that flow
    bool two_fluid_momentum;     // never differentiate the dispersed phase's velocity across its jump
    bool harmonic_viscosity;     // round a viscous drop, where shear along the interface is what counts
    bool height_curvature;       // height functions, not the divergence of the normal
    bool no_net_tension;         // cancel the net force of surface tension on closed interfaces
    bool reconstructed_distance; // from MTHINC's own offset, not by reinitialising C - 1/2
    bool flux_at_interface;      // take the gradient on the interface, not in each cell of the band
    bool compact_vapor_stencil;  // three points next to the interface, not five
    bool sharp_conduction;       // conduct through the phases in series, and take the latent heat on the interface
    bool conservative_heat;      // carry enthalpy with the liquid's own volume flux
};

struct physics {
    struct fluid fluid[2];
    struct scheme scheme;
    enum model model;
    enum phase carried; // the phase whose velocity is extended across the interface
    bool solves_flow, solves_heat;
    double surface_tension, gravity[3];
    double latent_heat, saturation_temperature, diffusivity, gas_constant;
    double interface_vapor; // negative unless it is fixed
    double fixed_mass_flux;
};

struct step {
    long long number;
    double time; // at the step's start
    double dt;
    double history_weight;     // x* = x + weight (x - x_old) lies at the middle of the step
    double pressure_weight;    // the same for the pressure, at the step's end
    double ambient_density[3]; // whose weight along each axis is left out of the pressure
    double net_curvature[3];   // a recent record's, per cell of the carried phase; 0 along an axis where it is real
    bool holds_stefan_flow;    // u^S will not change after this prediction
};

PORTABLE bool has_thermal_evaporation(const struct physics *physics)
{
    return physics->model == MODEL_EVAPORATION && physics->interface_vapor < 0;
}

// Whether the mass flux is measured on the interface and then spread over the band.
PORTABLE bool spreads_mass_flux(const struct physics *physics)
{
    return physics->model == MODEL_BOILING ||
           (physics->model == MODEL_EVAPORATION && physics->scheme.flux_at_interface);
}

// The volume that a unit mass gains as it turns to gas.
PORTABLE double expansion(const struct physics *physics)
{
    return 1 / physics->fluid[GAS].density - 1 / physics->fluid[LIQUID].density;
}

// rho_0, which makes the pressure equation's coefficient constant.
PORTABLE double least_density(const struct physics *physics)
{
    const double gas = physics->fluid[GAS].density, liquid = physics->fluid[LIQUID].density;
    return gas < liquid ? gas : liquid;
}

PORTABLE double heat_per_volume(const struct fluid *fluid)
{
    return fluid->density * fluid->heat_capacity;
}

PORTABLE double thermal_diffusivity(const struct fluid *fluid)
{
    return fluid->conductivity / heat_per_volume(fluid);
}

PORTABLE double greatest_thermal_diffusivity(const struct physics *physics)
{
    const double gas = thermal_diffusivity(&physics->fluid[GAS]), liquid = thermal_diffusivity(&physics->fluid[LIQUID]);
    return gas > liquid ? gas : liquid;
}

PORTABLE double greatest_kinematic_viscosity(const struct physics *physics)
{
    const double gas = physics->fluid[GAS].viscosity / physics->fluid[GAS].density;
    const double liquid = physics->fluid[LIQUID].viscosity / physics->fluid[LIQUID].density;
    return gas > liquid ? gas : liquid;
}

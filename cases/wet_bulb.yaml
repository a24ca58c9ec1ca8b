# Case 3 of Scapin, Costa and Brandt (2020): a drop in humid air cools to the wet-bulb temperature. SI units.
# The fluids are the paper's.
title: Wet-bulb temperature
parameters:
  n: 256          # cells across the box
  T_dry: 313
  RH: 0.5
  d0: 2.5e-4
  D: 2.23e-5
  sigma: 0.072
  mu_l: 1.14e-3
  duration: 45.6  # in units of d0^2 / D

domain:
  cells: [n, n]
  size: [4*d0, 4*d0]
  origin: [-2*d0, -2*d0]

boundaries:
  all: {flow: outflow, temperature: T_dry, humidity: RH}

# The paper's liquid is lighter than water, and conducts less, so that it cools sooner.
liquid: {density: 10, viscosity: mu_l, heat_capacity: 4186, conductivity: 0.006, molar_mass: 0.018}
gas: {density: 1.2, viscosity: 1.79e-5, heat_capacity: 1006, conductivity: 0.026, molar_mass: 0.029}
surface_tension: sigma

phase_change: {model: evaporation, latent_heat: 2.33e6, saturation_temperature: 373.15, diffusivity: D}

initial:
  drops:
    - {center: [0, 0], diameter: d0}
  temperature: T_dry

time: {end: duration*d0^2/D}

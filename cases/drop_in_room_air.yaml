# A millimetre of water dries in still room air of 50% humidity, down to a tenth of its mass. That takes twenty
# minutes, or a hundred million capillary steps, so the run jumps ahead. It is half a drop, on a plane of symmetry.
title: A drop of water dries in room air
parameters:
  n: 20           # cells per diameter
  d: 1.0e-3
  T: 295.15
  RH: 0.5

domain:
  geometry: axisymmetric
  cells: [0.7*n, 0.7*n]
  size: [0.7*d, 0.7*d]
  extend: {x_max: 2*d, y_max: 2*d}

boundaries:
  all: {flow: outflow, temperature: T, humidity: RH, far_field: true}
  x_min: {flow: slip, temperature: no_flux, vapor: no_flux}

liquid: {density: 998, viscosity: 1.1e-3, heat_capacity: 4186, conductivity: 0.59, molar_mass: 0.018}
gas: {density: 1.2, viscosity: 1.82e-5, heat_capacity: 1006, conductivity: 0.0259, molar_mass: 0.029}
surface_tension: 0.073

phase_change: {model: evaporation, latent_heat: 2.257e6, saturation_temperature: 373.15, diffusivity: 2.5e-5}

initial:
  drops:
    - {center: [0, 0], diameter: d}
  temperature: T

time: {end: 1250, quasi_steady: true}

# Written by Brume, with every default and override.
title: "A drop of water dries in room air"
parameters:
  n: 10
  d: 5e-5
  T: 295.15
  RH: 0.5
domain:
  geometry: axisymmetric
  cells: [0.8*n, 0.8*n]
  size: [0.8*d, 0.8*d]
  extend:
    x_max: d
    y_max: d
    ratio: 1.1
  origin: [0, 0]
  follow: none
boundaries:
  all:
    flow: outflow
    temperature: T
    humidity: RH
    far_field: true
  x_min:
    flow: slip
    temperature: no_flux
    vapor: no_flux
liquid:
  density: 998
  viscosity: 1.1e-3
  heat_capacity: 4186
  conductivity: 0.59
  molar_mass: 0.018
gas:
  density: 1.2
  viscosity: 1.82e-5
  heat_capacity: 1006
  conductivity: 0.0259
  molar_mass: 0.029
surface_tension: 0.073
phase_change:
  model: evaporation
  latent_heat: 2.257e6
  saturation_temperature: 373.15
  diffusivity: 2.5e-5
  gas_constant: 8.314462618
initial:
  drops:
  - center: [0, 0]
    diameter: d
  temperature: T
  velocity: [0, 0]
  vapor: steady
time:
  end: 2e-3
  quasi_steady: true
  max_steps: 1420
  cfl: 0.9
output:
  series_every: 2.5e-4
  fields_every: 2.0e-03
  checkpoint_every: 30min
gravity: [0, 0]
numerics:
  scheme: default
  vapor_diffusion: auto
runtime:
  tiles: auto

# A warm drop of water is set down in still, dry air, in a box of 60 diameters whose cells grow beyond the core.
# Its heat and vapour spread as in an unbounded gas from the first instant. SI units.
title: A drop of water in 60 diameters of air
parameters:
  n: 20           # cells per diameter
  d: 2.0e-4

domain:
  geometry: axisymmetric
  cells: [1.5*n, 0.75*n]
  size: [1.5*d, 0.75*d]
  origin: [-0.75*d, 0]
  extend: {all: 29.25*d}

boundaries:
  all: {flow: outflow, temperature: 320, vapor: 0}

liquid: {density: 990, viscosity: 6.0e-4, heat_capacity: 4180, conductivity: 0.64, molar_mass: 0.018}
gas: {density: 1.1, viscosity: 1.95e-5, heat_capacity: 1007, conductivity: 0.028, molar_mass: 0.029}
surface_tension: 0.069

phase_change: {model: evaporation, latent_heat: 2.257e6, saturation_temperature: 373.15, diffusivity: 2.9e-5}

initial:
  drops:
    - {center: [0, 0], diameter: d}
  temperature: {liquid: 330, gas: 320}
  vapor: 0

time: {end: 0.1}

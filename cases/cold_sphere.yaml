# A sphere is held at its boiling point in a hotter gas at rest. Its latent heat is so great that it keeps its size,
# and evaporation_rate measures the heat: Nu = 2 + d / sqrt(pi alpha t). In units of d and of d^2 / alpha.
title: A sphere in a box of 60 diameters
parameters: {n: 16, L: 1.0e+6}

domain:
  geometry: axisymmetric
  cells: [0.75*n, 0.75*n]
  size: [0.75, 0.75]
  extend: {x_max: 29.25, y_max: 29.25, ratio: 1.1^(16/n)}

boundaries:
  all: {temperature: 1}
  x_min: {temperature: no_flux}

liquid: {density: 1, heat_capacity: 1, conductivity: 1}
gas: {density: 1, heat_capacity: 1, conductivity: 1}
prescribed_velocity: [0, 0]

phase_change: {model: boiling, latent_heat: L, saturation_temperature: 0}

initial:
  drops:
    - {center: [0, 0], diameter: 1}
  temperature: {liquid: 0, gas: 1}

time: {end: 25}

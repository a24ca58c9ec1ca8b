# A raindrop falls along x through still air of 20 °C and 50% humidity, and the box follows it. SI units.
# The properties are those at 20 °C and 1 atm (Incropera et al., Fundamentals of Heat and Mass Transfer, appendix A).
# Gunn and Kinzer (1949) measured 2.06 m/s for this size.
title: A raindrop
parameters:
  n: 20           # cells per diameter
  d: 5.0e-4
  U: 1.95         # its first speed; from rest it takes a second to come within 0.3% of its last

domain:
  geometry: axisymmetric
  follow: liquid
  cells: [2*n, 0.75*n]
  size: [2*d, 0.75*d]
  origin: [-1.25*d, 0]
  extend: {all: 14*d}

boundaries:
  all: {flow: outflow, temperature: 293.15, humidity: 0.5, far_field: true}

liquid: {density: 998.2, viscosity: 1.002e-3, heat_capacity: 4182, conductivity: 0.6, molar_mass: 0.018015}
gas: {density: 1.204, viscosity: 1.81e-5, heat_capacity: 1007, conductivity: 0.0257, molar_mass: 0.02897}
surface_tension: 0.0728
gravity: [9.81, 0]

phase_change:
  model: evaporation
  latent_heat: 2.454e6
  diffusivity: 2.5e-5
  pressure: 101325
  saturation_pressure: 610.94*exp(17.625*(T - 273.15)/(T - 30.11))   # Alduchov and Eskridge (1996)

initial:
  drops:
    - {center: [0, 0], diameter: d, velocity: [U, 0]}
  temperature: 293.15

time: {end: 0.35}

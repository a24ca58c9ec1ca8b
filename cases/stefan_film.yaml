# A film of steam grows on a hot wall and pushes saturated water away: its thickness is 2 lambda sqrt(alpha_g t).
# SI units. The set-up is that of Cipriano's Basilisk cases.
title: Stefan film
parameters:
  n: 64           # cells along the box
  L: 0.01
  T_sat: 373.15
  superheat: 10
  lambda: 0.0677925   # solves lambda exp(lambda^2) erf(lambda) = cp_g superheat / (h sqrt(pi))
  film: 0.3225e-3     # at the start

domain:
  cells: [n, 1]
  size: [L, L/n]

boundaries:
  all: {flow: slip}
  x_min: {flow: wall, temperature: T_sat + superheat}
  x_max: {flow: outflow, temperature: T_sat}

liquid: {density: 958, viscosity: 2.82e-4, heat_capacity: 4216, conductivity: 0.68}
gas: {density: 0.6, viscosity: 1.23e-5, heat_capacity: 2080, conductivity: 0.025}

phase_change: {model: boiling, latent_heat: 2.256e6, saturation_temperature: T_sat}

initial:
  liquid: x - film
  temperature: {liquid: T_sat, gas: T_sat + superheat*(1 - erf(lambda*x/film)/erf(lambda))}

time: {end: 10}

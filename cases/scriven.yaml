# An octant of a steam bubble in superheated water (Scriven 1959): R = 2 beta sqrt(alpha_l t), from 1 to 2 mm.
# SI units. The set-up is that of Cipriano's Basilisk cases, at a Jakob number of 3, with the real surface
# tension and the real viscosity of steam.
title: Scriven's bubble
parameters:
  n: 64           # cells across the octant
  L: 0.006
  R0: 1.0e-3
  T_sat: 373.15
  Ja: 3
  beta: 3.32644   # for this Jakob number
  superheat: Ja*0.59*2.257e6/(958*4216)
  t0: (R0/(2*beta))^2/(0.6/(958*4216))
  # The exact profile is an integral. This fit in s = 1 - R0 / r is within 0.1% of the superheat.
  c1: 6.5248
  c2: 0.7273
  c3: 10.2959

domain:
  cells: [n, n, n]
  size: [L, L, L]

boundaries:
  all: {flow: outflow, temperature: T_sat + superheat}
  x_min: &mirror {flow: slip, temperature: no_flux}
  y_min: *mirror
  z_min: *mirror

liquid: {density: 958, viscosity: 2.82e-4, heat_capacity: 4216, conductivity: 0.6}
gas: {density: 0.59, viscosity: 1.23e-5, heat_capacity: 2034, conductivity: 0.026}
surface_tension: 0.059

phase_change: {model: boiling, latent_heat: 2.257e6, saturation_temperature: T_sat}

initial:
  bubbles:
    - {center: [0, 0, 0], diameter: 2*R0}
  temperature:
    liquid: T_sat + superheat*erf(c1*(1 - R0/sqrt(x^2 + y^2 + z^2)) + c2*(1 - R0/sqrt(x^2 + y^2 + z^2))^2 + c3*(1 - R0/sqrt(x^2 + y^2 + z^2))^3)
    gas: T_sat

time: {end: 3*t0}

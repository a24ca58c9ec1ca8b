# What `make run` solves: a warm drop that settles through dry gas, evaporates and cools.
# Units are the gas's density and heat capacity, the drop's diameter, gravity, and the boiling point.
title: A settling, evaporating drop
parameters:
  n: 14        # cells per diameter
  Re: 30       # rho_g sqrt(g d) d / mu_g
  We: 0.5      # rho_g g d^2 / sigma
  Pr: 0.7
  Sc: 0.7
  T0: 0.97

domain:
  cells: [3*n, 3*n, 8*n]
  size: [3, 3, 8]

boundaries:
  all: {flow: slip, temperature: T0, vapor: 0}
  z_min: {flow: wall}
  z_max: {flow: outflow, temperature: no_flux, vapor: no_flux}

liquid: {density: 10, viscosity: 10/Re, heat_capacity: 4, conductivity: 10/(Re*Pr), molar_mass: 0.62}
gas: {density: 1, viscosity: 1/Re, heat_capacity: 1, conductivity: 1/(Re*Pr), molar_mass: 1}
surface_tension: 1/We
gravity: [0, 0, -1]

phase_change:
  model: evaporation
  latent_heat: 6
  saturation_temperature: 1
  diffusivity: 1/(Re*Sc)
  gas_constant: 0.07*0.62*6   # R T_sat / (M_l h) = 0.07, as for water

initial:
  drops:
    - {center: [1.5, 1.5, 6.5], diameter: 1}
  temperature: T0

time: {end: 3.5}

output: {fields_every: 0.5}

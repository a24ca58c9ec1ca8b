# Case 4 of Scapin, Costa and Brandt (2020): a drop falls off centre in a channel with hot walls.
# Units: the first diameter, gravity, the gas's density and heat capacity, and the boiling point.
# The paper gives the centre in fractions of the box. Its Stefan numbers imply cp_g T_sat / h = 0.165.
title: A drop sedimenting between hot walls
parameters:
  n: 128          # cells across the channel
  Ste_wall: 0.26  # cp_g (T_wall - T0) / h; the paper also has 0 and 0.033
  Re: 8.84
  We: 3.125
  Pr: 0.7
  Sc: 1
  Ste_m: 0.07     # R T_sat / (M_l h)
  h: 1/0.165
  T0: 0.95

domain:
  cells: [n, 4*n]
  size: [2.5, 10]

boundaries:
  all: {flow: wall, temperature: T0 + Ste_wall*h, vapor: 0}
  y_max: {flow: outflow, temperature: no_flux, vapor: no_flux}

liquid: {density: 10, viscosity: 50/Re, heat_capacity: 4, conductivity: 2/(Re*Pr), molar_mass: 0.62}
gas: {density: 1, viscosity: 1/Re, heat_capacity: 1, conductivity: 1/(Re*Pr), molar_mass: 1}
surface_tension: 1/We
gravity: [0, -1]

phase_change:
  model: evaporation
  latent_heat: h
  saturation_temperature: 1
  diffusivity: 1/(Re*Sc)
  gas_constant: Ste_m*0.62*h

initial:
  drops:
    - {center: [0.625, 9], diameter: 1}
  temperature: T0

time: {end: 27}

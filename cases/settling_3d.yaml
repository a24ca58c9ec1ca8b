# Case 6 of Scapin, Costa and Brandt (2020): a drop settles and evaporates in a periodic box.
# Units: the first diameter, gravity, the gas's density and heat capacity, and the boiling point.
title: An evaporating drop settling in 3D
parameters:
  n: 320          # cells across the box
  Re: 90
  We: 0.5
  Pr: 0.7
  Sc: 0.065
  Ste: 0.08       # cp_g (T_sat - T0) / h
  Ste_m: 0.75     # R T_sat / (M_l h)
  T0: 0.95
  h: (1 - T0)/Ste

domain:
  cells: [n, n, 2*n]
  size: [5, 5, 10]

boundaries:
  all: {flow: periodic}

liquid: {density: 10, viscosity: 50/Re, heat_capacity: 4, conductivity: 2.5/(Re*Pr), molar_mass: 0.62}
gas: {density: 1, viscosity: 1/Re, heat_capacity: 1, conductivity: 1/(Re*Pr), molar_mass: 1}
surface_tension: 1/We
gravity: [0, 0, -1]

phase_change:
  model: evaporation
  latent_heat: h
  saturation_temperature: 1
  diffusivity: 1/(Re*Sc)
  gas_constant: Ste_m*0.62*h

initial:
  drops:
    - {center: [2.5, 2.5, 9], diameter: 1}
  temperature: T0

# The paper lowers the factor on the time step to 0.1 here; the default is enough.
time: {end: 2.87}

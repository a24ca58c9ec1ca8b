# Case 5 of Scapin, Costa and Brandt (2020): two drops collide head on in hot gas. In the paper they merge.
# The default scheme resolves the film of gas between them, and at this Reynolds number they bounce.
# Units: the first diameter, the closing speed, the gas's density and heat capacity, and the boiling point.
# The paper's T_ref = T_sat - T_gas is negative here. This file reads Ste as cp_g (T_gas - T_sat) / h.
title: Collision of two evaporating drops
parameters:
  n: 256          # cells across the short side
  Re: 25
  We: 0.7
  Pr: 0.7
  Sc: 0.035
  Ste: 0.17
  Ste_m: 0.0175   # R T_sat / (M_l h)
  T_gas: 1.88
  h: (T_gas - 1)/Ste

domain:
  cells: [2*n, n]
  size: [10, 5]

boundaries:
  all: {flow: outflow, temperature: T_gas, vapor: 0}

liquid: {density: 10, viscosity: 50/Re, heat_capacity: 4, conductivity: 2/(Re*Pr), molar_mass: 0.62}
gas: {density: 1, viscosity: 1/Re, heat_capacity: 1, conductivity: 1/(Re*Pr), molar_mass: 1}
surface_tension: 1/We

phase_change:
  model: evaporation
  latent_heat: h
  saturation_temperature: 1
  diffusivity: 1/(Re*Sc)
  gas_constant: Ste_m*0.62*h

initial:
  drops:
    - {center: [4, 2.5], diameter: 1, velocity: [0.5, 0]}
    - {center: [6, 2.5], diameter: 1, velocity: [-0.5, 0]}
  temperature: {liquid: 0.95, gas: T_gas}

# The paper lowers the factor on the time step to 0.1 here; the default is enough.
time: {end: 7}

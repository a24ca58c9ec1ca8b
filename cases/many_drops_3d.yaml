# settling_3d.yaml with 54 drops that fill an eighth of the box: the benchmark of a crowded interface.
# Units: a fifth of the box's width, gravity, the gas's density and heat capacity, and the boiling point.
title: Many evaporating drops
parameters:
  n: 128          # cells across the box
  Re: 90
  We: 0.5
  Pr: 0.7
  Sc: 0.065
  Ste: 0.08       # cp_g (T_sat - T0) / h
  Ste_m: 0.75     # R T_sat / (M_l h)
  T0: 0.95
  h: (1 - T0)/Ste
  d: (250/8/54*6/pi)^(1/3)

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
    - {center: [0.83, 0.93, 0.70], diameter: d}
    - {center: [2.59, 0.84, 0.73], diameter: d}
    - {center: [4.30, 0.74, 0.83], diameter: d}
    - {center: [0.92, 2.37, 0.92], diameter: d}
    - {center: [2.48, 2.41, 0.96], diameter: d}
    - {center: [4.06, 2.51, 0.92], diameter: d}
    - {center: [0.71, 4.27, 0.82], diameter: d}
    - {center: [2.43, 4.29, 0.73], diameter: d}
    - {center: [4.20, 4.24, 0.70], diameter: d}
    - {center: [1.78, 0.80, 2.42], diameter: d}
    - {center: [3.46, 0.72, 2.53], diameter: d}
    - {center: [0.06, 0.71, 2.61], diameter: d}
    - {center: [1.62, 2.44, 2.63], diameter: d}
    - {center: [3.21, 2.54, 2.56], diameter: d}
    - {center: [4.88, 2.62, 2.46], diameter: d}
    - {center: [1.63, 4.29, 2.38], diameter: d}
    - {center: [3.40, 4.21, 2.38], diameter: d}
    - {center: [0.13, 4.11, 2.45], diameter: d}
    - {center: [0.94, 0.71, 4.22], diameter: d}
    - {center: [2.52, 0.72, 4.29], diameter: d}
    - {center: [4.09, 0.81, 4.28], diameter: d}
    - {center: [0.70, 2.57, 4.20], diameter: d}
    - {center: [2.40, 2.63, 4.10], diameter: d}
    - {center: [4.16, 2.60, 4.04], diameter: d}
    - {center: [0.92, 4.18, 4.06], diameter: d}
    - {center: [2.63, 4.08, 4.15], diameter: d}
    - {center: [4.26, 4.04, 4.25], diameter: d}
    - {center: [1.66, 0.74, 5.96], diameter: d}
    - {center: [3.23, 0.84, 5.93], diameter: d}
    - {center: [4.87, 0.93, 5.83], diameter: d}
    - {center: [1.59, 2.63, 5.74], diameter: d}
    - {center: [3.36, 2.58, 5.70], diameter: d}
    - {center: [0.11, 2.48, 5.75], diameter: d}
    - {center: [1.79, 4.06, 5.85], diameter: d}
    - {center: [3.40, 4.04, 5.94], diameter: d}
    - {center: [4.96, 4.10, 5.96], diameter: d}
    - {center: [0.72, 0.87, 7.57], diameter: d}
    - {center: [2.38, 0.95, 7.47], diameter: d}
    - {center: [4.12, 0.96, 7.39], diameter: d}
    - {center: [0.89, 2.55, 7.38], diameter: d}
    - {center: [2.62, 2.45, 7.45], diameter: d}
    - {center: [4.28, 2.38, 7.55], diameter: d}
    - {center: [0.87, 4.05, 7.62], diameter: d}
    - {center: [2.43, 4.13, 7.62], diameter: d}
    - {center: [4.04, 4.23, 7.54], diameter: d}
    - {center: [1.56, 0.96, 9.10], diameter: d}
    - {center: [3.32, 0.94, 9.04], diameter: d}
    - {center: [0.08, 0.85, 9.06], diameter: d}
    - {center: [1.80, 2.42, 9.14], diameter: d}
    - {center: [3.43, 2.37, 9.24], diameter: d}
    - {center: [5.00, 2.40, 9.30], diameter: d}
    - {center: [1.57, 4.16, 9.27], diameter: d}
    - {center: [3.20, 4.26, 9.17], diameter: d}
    - {center: [4.92, 4.30, 9.08], diameter: d}
  temperature: T0

time: {end: 2.87}

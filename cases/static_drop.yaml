# A drop at rest should stay so: any flow is the error of the surface tension. The capillary number is mu u / sigma.
title: Static drop
parameters:
  n: 25           # cells per diameter
  La: 12000       # sigma rho d / mu^2
  mu: sqrt(1/La)

domain:
  cells: [2*n, 2*n]
  size: [2, 2]
  origin: [-1, -1]

boundaries:
  all: {flow: slip}

liquid: {density: 1, viscosity: mu}
gas: {density: 1, viscosity: mu}
surface_tension: 1

initial:
  drops:
    - {center: [0, 0], diameter: 1}

time: {end: 1/mu}   # one viscous time

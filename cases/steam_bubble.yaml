# A bubble of steam in water at 100 C, with no gravity and no phase change. SI units. It should stay at rest.
title: A steam bubble at rest
parameters:
  n: 48           # cells across the box
  L: 0.0072

domain:
  cells: [n, n]
  size: [L, L]
  origin: [-L/2, -L/2]

boundaries:
  all: {flow: outflow}

liquid: {density: 958, viscosity: 2.82e-4}
gas: {density: 0.59, viscosity: 1.23e-5}
surface_tension: 0.059

initial:
  bubbles:
    - {center: [0, 0], diameter: 0.002}

time: {end: 1}

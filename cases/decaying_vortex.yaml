# Taylor and Green's plane vortex, whose velocity falls as exp(-2 nu t), on cells that grow towards the slipping walls.
# With each doubling of n the ratio takes its root, so all the grids sample one mapping.
title: A vortex decays on a stretched grid
parameters: {n: 16, nu: 0.01}

domain:
  cells: [n, n]
  size: [1, 1]
  origin: [0.5, 1.2]
  extend: {x_min: 0.5, x_max: pi - 1.5, y_min: 1.2, y_max: pi - 2.2, ratio: 1.1^(16/n)}

boundaries:
  all: {flow: slip}

gas: {density: 1, viscosity: nu}

initial:
  velocity: [sin(x)*cos(y), -cos(x)*sin(y)]

time: {end: 4}

# The first sloshing mode of water under air. SI units. Its frequency is sqrt(Atwood g k tanh(k depth)), with k = pi.
title: Sloshing tank
parameters:
  n: 32           # cells across the tank
  amplitude: 0.01

domain:
  cells: [n, n]
  size: [1, 1]

boundaries:
  all: {flow: slip}

liquid: {density: 1000, viscosity: 1.0e-3}
gas: {density: 1.2, viscosity: 1.8e-5}
gravity: [0, -9.81]

initial:
  liquid: 0.5 + amplitude*cos(pi*x) - y

time: {end: 6}

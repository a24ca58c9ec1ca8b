# Mode 2 of an inviscid 2D drop. Lamb: omega^2 = 6 sigma / ((rho_l + rho_g) R^3).
title: Oscillating drop
parameters:
  n: 128          # cells across the box
  R: 0.1
  amplitude: 0.05

domain:
  cells: [n, n]
  size: [0.5, 0.5]
  origin: [-0.25, -0.25]

boundaries:
  all: {flow: slip}

liquid: {density: 1, viscosity: 0}
gas: {density: 0.001, viscosity: 0}
surface_tension: 1

initial:
  liquid: R*(1 + amplitude*(x^2 - y^2)/(x^2 + y^2)) - sqrt(x^2 + y^2)

time: {end: 0.4}

output: {series_every: 0.001}

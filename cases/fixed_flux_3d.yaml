# fixed_flux.yaml for a sphere: d = 1 - 2 t / ratio again.
title: Fixed mass flux from a sphere
parameters:
  n: 16           # cells per diameter
  ratio: 100      # rho_l / rho_g
  Re: 25
  We: 0.1
  viscosity_ratio: 50
  d_end: 0.7

domain:
  cells: [3*n, 3*n, 3*n]
  size: [3, 3, 3]
  origin: [-1.5, -1.5, -1.5]

boundaries:
  all: {flow: outflow}

liquid: {density: ratio, viscosity: viscosity_ratio/Re}
gas: {density: 1, viscosity: 1/Re}
surface_tension: 1/We

phase_change: {model: fixed_flux, mass_flux: 1}

initial:
  drops:
    - {center: [0, 0, 0], diameter: 1}

time: {end: (1 - d_end)*ratio/2}

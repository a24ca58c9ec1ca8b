# Case 1 of Scapin, Costa and Brandt (2020): a drop loses mass at a given rate, so d = 1 - 2 t / ratio.
# Units: the first diameter, the gas's density, and the speed m / rho_g.
title: Fixed mass flux
parameters:
  n: 256          # cells across the box
  ratio: 100      # rho_l / rho_g
  Re: 25
  We: 0.1
  viscosity_ratio: 50
  x0: 0           # the drop's centre
  d_end: 0.4

domain:
  cells: [n, n]
  size: [4, 4]
  origin: [-2, -2]

boundaries:
  all: {flow: outflow}

liquid: {density: ratio, viscosity: viscosity_ratio/Re}
gas: {density: 1, viscosity: 1/Re}
surface_tension: 1/We

phase_change: {model: fixed_flux, mass_flux: 1}

initial:
  drops:
    - {center: [x0, 0], diameter: 1}

time: {end: (1 - d_end)*ratio/2}

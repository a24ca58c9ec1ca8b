# isothermal.yaml for a sphere.
title: Isothermal evaporation of a sphere
parameters:
  n: 20           # cells per diameter
  ratio: 100      # rho_l / rho_g
  Re: 25
  We: 0.1
  Sc: 0.04
  viscosity_ratio: 50
  Y: 0.5          # on the interface

domain:
  cells: [4*n, 4*n, 4*n]
  size: [4, 4, 4]
  origin: [-2, -2, -2]

boundaries:
  all: {flow: outflow, vapor: 0}

liquid: {density: ratio, viscosity: viscosity_ratio/Re}
gas: {density: 1, viscosity: 1/Re}
surface_tension: 1/We

phase_change: {model: evaporation, interface_vapor: Y, diffusivity: 1/(Re*Sc)}

initial:
  drops:
    - {center: [0, 0, 0], diameter: 1}

# When the law gives d = 0.89.
time: {end: 0.165*ratio*Re*Sc/(-8*ln(1 - Y))}

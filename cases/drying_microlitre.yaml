# A microlitre of water dries on a wall that conducts well, in still room air of 50% humidity. Its line is pinned, as
# under a coffee stain, and its vapour is that of the wall's temperature, as in Popov's solution. The run jumps ahead.
title: A pinned microlitre dries
parameters:
  n: 24           # cells per radius of the foot
  theta: 90
  V: 1.0e-9
  R: (3*V/(pi*(2 + cos(theta*pi/180))*(1 - cos(theta*pi/180))^2))^(1/3)
  a: R*sin(theta*pi/180)

domain:
  geometry: axisymmetric
  cells: [1.25*n, 1.25*n]
  size: [1.25*a, 1.25*a]
  extend: {x_max: 4*a, y_max: 4*a}

boundaries:
  all: {flow: outflow, vapor: 0.0082, far_field: true}
  x_min: {flow: wall, vapor: no_flux, contact_angle: {advancing: 110, receding: 15}}

liquid: {density: 998, viscosity: 9.5e-4}
gas: {density: 1.2, viscosity: 1.82e-5}
surface_tension: 0.072
gravity: [-9.81, 0]

phase_change: {model: evaporation, interface_vapor: 0.0164, diffusivity: 2.5e-5}

initial:
  drops:
    - {center: [-R*cos(theta*pi/180), 0], diameter: 2*R}

time: {end: 1100, quasi_steady: true}

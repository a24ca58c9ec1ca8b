# A heavy, viscous drop in a uniform stream, for comparison with Ranz and Marshall: Sh = 2 + 0.6 Re^(1/2) Sc^(1/3).
# A quarter of the drop lies on two planes of symmetry. Its inertia holds it in place, and it evaporates slowly.
title: A drop in a stream
parameters:
  n: 16           # cells per diameter
  Re: 20
  Sc: 0.7
  Y: 0.02         # on the interface

domain:
  cells: [1.75*n, 0.75*n, 0.75*n]
  size: [1.75, 0.75, 0.75]
  origin: [-0.75, 0, 0]
  extend: {x: 9, y_max: 9, z_max: 9}

boundaries:
  all: {flow: slip}
  x_min: {flow: inflow, velocity: [1, 0, 0], vapor: 0}
  x_max: {flow: outflow}

liquid: {density: 1000, viscosity: 100/Re}
gas: {density: 1, viscosity: 1/Re}
surface_tension: 10

phase_change: {model: evaporation, interface_vapor: Y, diffusivity: 1/(Re*Sc)}

initial:
  drops:
    - {center: [0, 0, 0], diameter: 1, velocity: [0, 0, 0]}
  velocity: [1, 0, 0]
  vapor: 0

time: {end: 6}

# A water drop flies eight diameters through still air, in a periodic plane. SI units.
# It should stay round, and the box's momentum constant. This is case W of the benchmarks.
title: A thrown water drop
parameters:
  n: 128          # cells across the box
  d: 2.0e-3
  U: 1

domain:
  cells: [n, n]
  size: [4*d, 4*d]

boundaries:
  all: {flow: periodic}

liquid: {density: 998, viscosity: 1.0e-3}
gas: {density: 1.2, viscosity: 1.8e-5}
surface_tension: 0.072

initial:
  drops:
    - {center: [2*d, 2*d], diameter: d, velocity: [0.8*U, 0.6*U]}

time: {end: 8*d/U}

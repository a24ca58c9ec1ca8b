# Rider and Kothe's single vortex winds a disc into a spiral and back.
title: Reversed single vortex
parameters: {n: 128, period: 8}   # cells across the box

domain:
  cells: [n, n]
  size: [1, 1]

initial:
  drops:
    - {center: [0.5, 0.75], diameter: 0.3}

prescribed_velocity:
  - -sin(pi*x)^2*sin(2*pi*y)*cos(pi*t/period)
  - sin(pi*y)^2*sin(2*pi*x)*cos(pi*t/period)

time: {end: period, step: 0.25/n, cfl: 0.5}

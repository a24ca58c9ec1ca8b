# Case 1 of Hysing et al. (2009).
title: Rising bubble in 2D
parameters: {n: 128}   # cells across the box

domain:
  cells: [n, 2*n]
  size: [1, 2]

boundaries:
  x: {flow: slip}
  y: {flow: wall}

liquid: {density: 1000, viscosity: 10}
gas: {density: 100, viscosity: 1}
surface_tension: 24.5
gravity: [0, -0.98]

initial:
  bubbles:
    - {center: [0.5, 0.5], diameter: 0.5}

time: {end: 3}

# A stream over a wall that sucks at the speed V. It settles to u = 1 - exp(-V y / nu), on cells that grow from the wall.
title: The layer on a wall with suction
parameters: {n: 8, V: 0.2, nu: 0.02}

domain:
  cells: [4, n]
  size: [0.4/n, 0.1]
  extend: {y_max: 1.9, ratio: 1.1^(8/n)}

boundaries:
  x: {flow: periodic}
  y_min: {flow: inflow, velocity: [0, -V]}
  y_max: {flow: outflow}

gas: {density: 1, viscosity: nu}

initial:
  velocity: [1 - exp(-V*y/nu), -V]

time: {end: 5}

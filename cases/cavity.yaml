# The lid-driven cavity, for comparison with Botella and Peyret (1998).
title: Lid-driven cavity
parameters: {n: 192, Re: 1000}   # cells across the box

domain:
  cells: [n, n]
  size: [1, 1]

boundaries:
  all: {flow: wall}
  y_max: {velocity: [1, 0]}

gas: {density: 1, viscosity: 1/Re}

time: {end: 60}

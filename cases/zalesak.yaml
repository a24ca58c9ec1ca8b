# Zalesak's slotted disc makes one turn.
title: Zalesak's disc
parameters: {n: 100}   # cells across the box

domain:
  cells: [n, n]
  size: [1, 1]

boundaries:
  all: {flow: periodic}

initial:
  liquid: min(0.15 - sqrt((x - 0.5)^2 + (y - 0.75)^2), max(abs(x - 0.5) - 0.025, y - 0.85))

prescribed_velocity: [0.5 - y, x - 0.5]

time: {end: 2*pi}

# rising_bubble_3d.yaml with a hot bubble: the benchmark of the energy equation.
title: Hot rising bubble in 3D
parameters: {n: 64}   # cells across the box

domain:
  cells: [n, n, 2*n]
  size: [1, 1, 2]

boundaries:
  all: {flow: wall}
  z: {temperature: 300}

liquid: {density: 1000, viscosity: 10, heat_capacity: 4000, conductivity: 40000}
gas: {density: 100, viscosity: 1, heat_capacity: 1000, conductivity: 1000}
surface_tension: 24.5
gravity: [0, 0, -0.98]

initial:
  bubbles:
    - {center: [0.5, 0.5, 0.5], diameter: 0.5}
  temperature: {liquid: 300, gas: 350}

time: {end: 3}

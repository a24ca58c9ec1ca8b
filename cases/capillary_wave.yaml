# Half a wavelength of a small capillary wave between two viscous fluids (Prosperetti 1981).
# The set-up is that of Popinet and Zaleski (1999).
title: Prosperetti's capillary wave
parameters:
  n: 32           # cells per wavelength
  mu: 0.0182571749

domain:
  cells: [n/2, 2*n]
  size: [0.5, 2]
  origin: [0, -1]

boundaries:
  all: {flow: slip}

liquid: {density: 1, viscosity: mu}
gas: {density: 1, viscosity: mu}
surface_tension: 1

initial:
  liquid: 0.01*cos(2*pi*x) - y

time: {end: 25/sqrt((2*pi)^3/2)}

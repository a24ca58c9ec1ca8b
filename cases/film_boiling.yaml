# A film of vapour on a hot floor sheds bubbles, over half of the most unstable wavelength. SI units.
# The fluid is the model one of Welch and Wilson (2000).
title: Film boiling
parameters:
  n: 48           # cells across the box
  wavelength: 2*pi*sqrt(3*0.1/(9.81*(200 - 5)))
  T_sat: 500
  superheat: 5

domain:
  cells: [n, 4*n]
  size: [wavelength/2, 2*wavelength]

boundaries:
  x: {flow: slip}
  y_min: {flow: wall, temperature: T_sat + superheat}
  y_max: {flow: outflow, temperature: T_sat}

liquid: {density: 200, viscosity: 0.1, heat_capacity: 400, conductivity: 40}
gas: {density: 5, viscosity: 0.005, heat_capacity: 200, conductivity: 1}
surface_tension: 0.1
gravity: [0, -9.81]

phase_change: {model: boiling, latent_heat: 1.0e4, saturation_temperature: T_sat}

initial:
  liquid: y - wavelength/128*(4 + cos(2*pi*x/wavelength))
  temperature:
    liquid: T_sat
    gas: T_sat + superheat*(1 - y/(wavelength/128*(4 + cos(2*pi*x/wavelength))))

time: {end: 4}

output: {fields_every: 0.02}

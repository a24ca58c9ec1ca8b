# A heater on a millimetre of sapphire warms saturated water, until just before the first bubble of Bucci's experiment.
# The heating is that of Long et al. (2025). The wall's centre ends 12.6 K above saturation. SI units.
title: A heater before its first bubble
parameters: {h: 1.0e-5}

domain:
  geometry: axisymmetric
  cells: [8, 8]
  size: [8*h, 8*h]
  extend: {x_max: 2.0e-3, y_max: 1.0e-2}

boundaries:
  x_min:
    solid: {thickness: 1.0e-3, density: 3980, heat_capacity: 929, conductivity: 25.1, heater: "481e3*max(0, 1 - y/4e-3)"}

liquid: {density: 958, viscosity: 2.82e-4, heat_capacity: 4220, conductivity: 0.677}

initial:
  temperature: 373.15

time: {end: 0.0881}

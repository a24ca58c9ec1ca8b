"""Water, air and steam, with their real properties and the default settings."""

import math

import numpy as np

from analysis.lab import Lab
from analysis.results import Array, Results

IN_3D = [
    "domain={cells: [n, n, n], size: [4*d, 4*d, 4*d]}",
    "initial.drops=[{center: [2*d, 2*d, 2*d], diameter: d, velocity: [0.8*U, 0.48*U, 0.36*U]}]",
]
IN_HOT_AIR = [
    "liquid={density: 998, viscosity: 1.0e-3, heat_capacity: 4186, conductivity: 0.6, molar_mass: 0.018}",
    "gas={density: 1.2, viscosity: 1.8e-5, heat_capacity: 1006, conductivity: 0.026, molar_mass: 0.029}",
    "phase_change={model: evaporation, latent_heat: 2.33e6, saturation_temperature: 373.15, diffusivity: 2.23e-5}",
    "initial.temperature={liquid: 330, gas: 500}",
    "initial.vapor=0",
]
A_MILLION_TIMES_AS_DENSE = ["liquid.density=1.2e6", "surface_tension=0"]
DAM_IN_3D = [
    "domain={cells: [5*n, 3*n, 2*n], size: [5*a, 3*a, 2*a]}",
    "gravity=[0, -9.81, 0]",
    "initial.liquid=min(a - x, 2*a - y, 1.3*a - z)",
]


def momentum_drift(run: Results) -> Array:
    """How far the box's momentum is from its first value, relative to that."""
    momentum = np.array([values for name, values in run.series.items() if name.startswith("momentum_")])
    return np.asarray(np.linalg.norm(momentum - momentum[:, :1], axis=0) / np.linalg.norm(momentum[:, 0]))


def stretch(run: Results) -> Array:
    """The perimeter or area over the first one, less 1."""
    return np.asarray(run.series["interface_area"] / run.series["interface_area"][0] - 1)


def thrown_drops(lab: Lab) -> None:
    """A water drop thrown through air"""
    momentum, shape = lab.axes(2)
    runs = {
        "1 m/s": lab.run("thrown_drop"),
        "5 m/s": lab.run("thrown_drop", U=5),
        "2 m/s, evaporating": lab.run("thrown_drop", *IN_HOT_AIR, n=96, d=1e-3, U=2),
        "ratio 10⁶": lab.run("thrown_drop", *A_MILLION_TIMES_AS_DENSE),
        "3D, 5 m/s": lab.run("thrown_drop", *IN_3D, n=96, U=5),
        "3D, 2 m/s, evaporating": lab.run("thrown_drop", *IN_3D, *IN_HOT_AIR, n=96, d=1e-3, U=2),
        "3D, ratio 10⁶": lab.run("thrown_drop", *IN_3D, *A_MILLION_TIMES_AS_DENSE, n=96),
    }
    for name, run in runs.items():
        lab.check(f"the box's momentum, {name}", momentum_drift(run).max(), 0.005, run)
        lab.check(f"perimeter or area, {name}", max(stretch(run), key=abs), 0.02, run)
        flown = 8 * run.series["time"] / run.series["time"][-1]
        momentum.plot(flown, 100 * momentum_drift(run), label=name)
        shape.plot(flown, 100 * stretch(run))
    lab.check("steps at 1 m/s", runs["1 m/s"].summary["steps"], 1000, runs["1 m/s"], unit="")
    lab.check_budget(998, *(run for name, run in runs.items() if "evaporating" in name))
    momentum.set(xlabel="diameters flown", ylabel="error of the momentum (%)")
    shape.set(xlabel="diameters flown", ylabel="change in perimeter or area (%)")


def dam_energy(run: Results, vertical: str = "y") -> Array:
    """Kinetic, potential and surface energy of cases/dam_break.yaml, with the potential measured from the floor."""
    series = run.series
    potential = (1000 - 1.2) * 9.81 * series["liquid_volume"] * series[f"liquid_{vertical}"]
    return np.asarray(series["kinetic_energy"] + potential + 0.072 * series["interface_area"])


def greatest_rise(values: Array) -> float:
    """Above any earlier value, relative to the first."""
    return float((values - np.minimum.accumulate(values)).max() / values[0])


def dam_break(lab: Lab) -> None:
    """A dam breaks"""
    history, picture = lab.axes(2)
    outputs = ["time.end=30", "output={series_every: 0.02, fields_every: never}"]
    for name, run in {"2D": lab.run("dam_break", *outputs), "3D": lab.run("dam_break", *DAM_IN_3D, *outputs)}.items():
        series, energy = run.series, dam_energy(run)
        lab.check(f"greatest rise of the energy, {name}", greatest_rise(energy), 0.01, run)
        left = series["kinetic_energy"][series["time"] > 28].max() / series["kinetic_energy"].max()
        lab.check(f"kinetic energy after 28 s over its peak, {name}", left, 0.01, run)
        lab.check(f"liquid volume, {name}", series["liquid_volume"][-1] / series["liquid_volume"][0] - 1, 1e-6, run)
        history.semilogx(series["time"][1:], energy[1:] / energy[0], label=name)
    history.set(xlabel="time (s)", ylabel="energy over the first")
    picture.imshow(lab.run("dam_break").fields(11)["fraction"], origin="lower", cmap="Blues", extent=(0, 5, 0, 3))
    picture.set(title="t = 0.55 s")


SLOSHING_PERIOD = 2 * math.pi / math.sqrt(998.8 / 1001.2 * 9.81 * math.pi * math.tanh(math.pi / 2))


def period(time: Array, signal: Array) -> float:
    """From its crossings of zero."""
    before = np.flatnonzero(signal[:-1] * signal[1:] < 0)
    crossings = time[before] - signal[before] * np.diff(time)[before] / np.diff(signal)[before]
    return float(2 * np.diff(crossings).mean())


def at_rest_and_sloshing(lab: Lab) -> None:
    """A steam bubble at rest, and a sloshing tank"""
    currents, tank = lab.axes(2)
    in_3d = "domain={cells: [n, n, n], size: [L, L, L], origin: [-L/2, -L/2, -L/2]}"
    bubbles = {
        "centred": lab.run("steam_bubble"),
        "off centre, for 4 s": lab.run("steam_bubble", "initial.bubbles[0].center=[4.1e-5, -9.3e-5]", "time.end=4"),
        "3D, off centre": lab.run("steam_bubble", in_3d, "initial.bubbles[0].center=[4.1e-5, -9.3e-5, 2.2e-5]"),
    }
    for name, run in bubbles.items():
        time, speed = run.series["time"], run.series["max_speed"]
        lab.check(f"fastest flow, {name}", speed.max(), 0.02, run, unit="m/s")
        growth = speed[time > 0.75 * time[-1]].max() / speed[time <= 0.25 * time[-1]].max()
        lab.check(f"its last quarter over its first, {name}", growth, 1, run, unit="")
        currents.semilogy(time[1:], speed[1:], label=name)
    run = lab.run("sloshing")
    offset = run.series["liquid_x"] - 0.5
    lab.check("period of sloshing", period(run.series["time"], offset) / SLOSHING_PERIOD - 1, 0.02, run)
    tank.plot(run.series["time"][::3], offset[::3] / offset[0], ".", label="Brume")
    tank.plot(run.series["time"], np.cos(2 * np.pi * run.series["time"] / SLOSHING_PERIOD), "k", lw=0.8, label="exact")
    currents.set(xlabel="time (s)", ylabel="fastest flow round the bubble (m/s)")
    tank.set(xlabel="time (s)", ylabel="offset of the centroid over the first")

"""Flows without phase change."""

import math

import numpy as np

from analysis import exact
from analysis.lab import Lab
from analysis.results import Array, Results


def rising_bubble(lab: Lab) -> None:
    """Rising bubble (Hysing et al. 2009, case 1)"""
    speed, height = lab.axes(2)
    for scheme in ("default", "paper"):
        run = lab.run("rising_bubble", scheme=scheme)
        series = run.series
        lab.check("centroid at t = 3", series["gas_y"][-1] / 1.0817 - 1, 0.01, run)
        lab.check("greatest rise speed", series["gas_v"].max() / 0.2417 - 1, 0.015, run)
        speed.plot(series["time"], series["gas_v"], label=scheme)
        height.plot(series["time"], series["gas_y"], label=scheme)
    speed.plot(0.924, 0.2417, "k+", markersize=10, label="Hysing et al.")
    height.plot(3, 1.0817, "k+", markersize=10, label="Hysing et al.")
    speed.set(xlabel="time", ylabel="rise speed")
    height.set(xlabel="time", ylabel="centroid")


def featflow_errors(run: Results) -> tuple[float, float]:
    """Of the 3D bubble's rise speed, at its peak and at t = 3."""
    speed = run.series["gas_w"]
    return speed.max() / 0.358 - 1, speed[-1] / 0.349 - 1


def light_bubbles(lab: Lab) -> None:
    """Rising bubbles: case 2 of Hysing et al., and case 1 in 3D against FeatFlow"""
    flat, solid = lab.axes(2)
    run = lab.run(
        "rising_bubble", "gas={density: 1, viscosity: 0.1}", "surface_tension=1.96", "output.series_every=0.04"
    )
    series = run.series
    lab.check(
        "case 2, first peak of the rise speed", series["gas_v"][series["time"] < 1.2].max() / 0.2502 - 1, 0.01, run
    )
    lab.check("case 2, centroid at t = 2", float(np.interp(2, series["time"], series["gas_y"])) / 0.9154 - 1, 0.01, run)
    lab.check("case 2, centroid at t = 3", series["gas_y"][-1] / 1.1376 - 1, 0.01, run)
    lab.check("case 2, steps to t = 3", series["step"][-1], 3000, run, unit="")
    flat.plot(series["time"], series["gas_v"], label="Brume")
    flat.plot(0.732, 0.2502, "k+", markersize=10, label="Hysing et al.")
    run = lab.run("rising_bubble_3d")
    at_peak, at_end = featflow_errors(run)
    lab.check("3D, greatest rise speed", at_peak, 0.01, run)
    lab.check("3D, rise speed at t = 3", at_end, 0.01, run)
    solid.plot(run.series["time"], run.series["gas_w"], label="Brume")
    solid.axhline(0.358, color="k", linewidth=0.8, label="FeatFlow's peak")
    solid.plot(3, 0.349, "k+", markersize=10, label="FeatFlow")
    flat.set(xlabel="time", ylabel="rise speed in case 2")
    solid.set(xlabel="time", ylabel="rise speed in 3D")


BASILISKS_WAVE_ERRORS = {16: 0.024, 32: 0.0064, 64: 0.0023}


def wave_error(run: Results) -> Array:
    """Of the amplitude over the first one, which the liquid's centroid is proportional to."""
    offset = run.series["liquid_x"] - 0.25
    right = exact.capillary_wave(run.series["time"], 2 * math.pi, 0.0182571749, math.sqrt(4 * math.pi**3))
    return np.asarray(offset / offset[0] - right)


def capillary_wave(lab: Lab) -> None:
    """Prosperetti's capillary wave, with Basilisk's errors as the limits"""
    axes = lab.axes(1)
    for n, limit in BASILISKS_WAVE_ERRORS.items():
        run = lab.run("capillary_wave", n=n)
        lab.check(f"RMS error, {n} cells per wavelength", math.sqrt(np.mean(wave_error(run) ** 2)), limit, run)
        axes.plot(run.series["time"], wave_error(run), label=f"{n} cells")
    axes.set(xlabel="time", ylabel="error over the first amplitude")


def cavity(lab: Lab) -> None:
    """Lid-driven cavity (Botella and Peyret 1998)"""
    run = lab.run("cavity")
    velocity = run.fields()["velocity"]
    n = len(velocity)
    middle, position = slice(n // 2 - 1, n // 2 + 1), (np.arange(n) + 0.5) / n
    u, v = velocity[:, middle, 0].mean(axis=1), velocity[middle, :, 1].mean(axis=0)
    extremes = {
        "least u": (u.min(), -0.38857, 0.1717),
        "greatest v": (v.max(), 0.37694, 0.1578),
        "least v": (v.min(), -0.52708, 0.9092),
    }
    for name, (found, published, _) in extremes.items():
        lab.check(f"{name} on a centre line, Re = 1000", found / published - 1, 0.01, run)
    axes = lab.axes(1)
    axes.plot(position, u, label="u along y")
    axes.plot(position, v, label="v along x")
    _, values, places = zip(*extremes.values(), strict=True)
    axes.plot(places, values, "k+", markersize=10, label="Botella and Peyret")
    axes.set(xlabel="position", ylabel="velocity")


def oscillation_frequency(run: Results) -> float:
    """The area peaks twice in a period."""
    time, area = run.series["time"], run.series["interface_area"]
    trend = np.polyval(np.polyfit(time, area, 2), time)
    trials = np.linspace(50, 100, 5001)
    power = np.abs(np.exp(2j * np.outer(trials, time)) @ ((area - trend) * np.hanning(len(time))))
    return float(trials[power.argmax()])


def capillarity(lab: Lab) -> None:
    """An oscillating and a static drop"""
    oscillation, currents = lab.axes(2)
    run = lab.run("oscillating_drop")
    lab.check("frequency against Lamb's", oscillation_frequency(run) / math.sqrt(6 / 1.001e-3) - 1, 0.02, run)
    oscillation.plot(run.series["time"], run.series["interface_area"])
    oscillation.set(xlabel="time", ylabel="perimeter of the oscillating drop")
    for scheme, limit in (("default", 1e-6), ("paper", None)):
        for place, centre in (("centred", "[0, 0]"), ("off centre", "[0.013, 0.007]")):
            run = lab.run("static_drop", f"initial.drops[0].center={centre}", scheme=scheme)
            capillary_number = run.series["max_speed"] / math.sqrt(12000)
            lab.check(f"Ca after a viscous time, {place}", capillary_number[-1], limit, run, unit="")
            currents.semilogy(run.series["time"][1:], capillary_number[1:], label=f"{scheme}, {place}")
    currents.set(xlabel="time", ylabel="Ca of the static drop")

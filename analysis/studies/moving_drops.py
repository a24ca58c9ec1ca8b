"""Drops in motion: the paper's cases 4 to 6, and a drop in a stream."""

import math
from typing import Any

import numpy as np
from scipy.ndimage import label

from analysis.lab import Lab, Run
from analysis.results import Array


def draw_slice(axes: Any, fraction: Array, values: Array, size: tuple[float, float], name: str) -> None:
    extent = (0, size[0], 0, size[1])
    image = axes.imshow(values, origin="lower", extent=extent, cmap="viridis")
    axes.contour(fraction, [0.5], colors="white", linewidths=1, extent=extent, origin="lower")
    axes.figure.colorbar(image, ax=axes, label=name, shrink=0.8)


def draw_vapor(axes: Any, run: Run, diameter: float, reach: tuple[float, float, float]) -> None:
    """A stretched grid's, as far from the drop as `reach` diameters along -x, x and y. In 3D, on the first plane."""
    places = {key: values / diameter for key, values in run.coordinates().items()}
    fraction, values = (
        run.fields()[key].reshape(-1, len(places["y"]), len(places["x"]))[0] for key in ("fraction", "vapor")
    )
    centre = run.series["liquid_x"][-1] / diameter
    image = axes.pcolormesh(places["x_faces"] - centre, places["y_faces"], values)
    axes.contour(places["x"] - centre, places["y"], fraction, [0.5], colors="white", linewidths=1)
    axes.set(xlim=(-reach[0], reach[1]), ylim=(0, reach[2]), aspect=1, xlabel="diameters")
    axes.figure.colorbar(image, ax=axes, label="vapour", shrink=0.6)


def remaining(run: Run) -> Array:
    return np.asarray(run.series["liquid_volume"] / run.series["liquid_volume"][0])


def sedimenting(lab: Lab) -> None:
    """Case 4: a drop sediments between hot walls"""
    path, height, mass = lab.axes(3)
    runs = {stefan: lab.run("sedimenting", n=64, Ste_wall=stefan) for stefan in (0, 0.033, 0.26)}
    for stefan, run in runs.items():
        series, name = run.series, f"Ste = {stefan}"
        lab.check(f"height at t = 27, {name}", series["liquid_y"][-1], None, run, unit="d")
        path.plot(series["liquid_x"], series["liquid_y"], label=name)
        height.plot(series["time"], series["liquid_y"], label=name)
        mass.plot(series["time"], remaining(run), label=name)
    lab.check_budget(10, *runs.values())
    path.set(xlabel="x", ylabel="y", xlim=(0, 2.5))
    height.set(xlabel="time", ylabel="y")
    mass.set(xlabel="time", ylabel="mass left")


def film_cells(fraction: Array) -> float:
    """The least thickness of the gas under a drop, which is flattened and so not a radius below its centre."""
    reached = np.maximum.accumulate(fraction >= 0.99)
    return float(((1 - fraction) * ~reached).sum(axis=0).min())


def levitating(lab: Lab) -> None:
    """Case 4 on a finer grid, with the hottest walls"""
    height, film, picture = lab.axes(3)
    for n in (64, 128):
        run = lab.run("sedimenting", "output.fields_every=0.25", n=n, Ste_wall=0.26)
        gaps = 2.5 / n * np.array([film_cells(run.fields(m)["fraction"]) for m in range(len(run.snapshots))])
        limit = 2.5 / n if n == 128 else None
        lab.check("thinnest film under the drop", gaps.min(), limit, run, unit="d", at_least=True)
        height.plot(run.series["time"], run.series["liquid_y"], label=run.grid)
        film.semilogy(0.25 * np.arange(len(gaps)), gaps, label=run.grid)
    lab.check_budget(10, run)
    height.set(xlabel="time", ylabel="y")
    film.set(xlabel="time", ylabel="gas under the drop")
    fields = run.fields(80)
    draw_slice(picture, fields["fraction"][:96], fields["temperature"][:96], (2.5, 1.875), "temperature at t = 20")


def thinnest_gap(run: Run) -> float:
    """Of the gas between the two drops of case 5 along their line of flight, in diameters."""
    gaps = []
    for number in range(len(run.snapshots)):
        fraction = run.fields(number)["fraction"]
        n = len(fraction)
        gaps.append((1 - fraction[n // 2 - n // 20 : n // 2 + n // 20, n - n // 10 : n + n // 10]).sum(axis=1).min())
    return float(min(gaps) * 5 / n)


def coalescence(lab: Lab) -> None:
    """Case 5: two drops collide"""
    mass, bounced, merged = lab.axes(3)
    runs = [lab.run("coalescence", "output.fields_every=0.25", n=n) for n in (128, 256)]
    for run in runs:
        lab.check("thinnest gas between the drops", thinnest_gap(run), None, run, unit="d")
        mass.plot(run.series["time"], remaining(run), label=run.grid)
    lab.check("largest difference in mass", np.abs(remaining(runs[0]) / remaining(runs[1]) - 1).max(), 0.02, *runs)
    lab.check_budget(10, *runs)
    faster = lab.run("coalescence", n=128, Re=250)
    for name, run, limit in (("", runs[0], None), ("", runs[1], None), (", Re = 250", faster, 0)):
        lab.check(f"drops at the end less one{name}", label(run.fields()["fraction"] > 0.5)[1] - 1, limit, run, unit="")
    mass.set(xlabel="time", ylabel="mass left")
    for axes, fields, name in ((bounced, runs[0].fields(10), "t = 2.5"), (merged, faster.fields(), "t = 7, Re = 250")):
        draw_slice(
            axes,
            fields["fraction"][32:96, 80:176],
            fields["temperature"][32:96, 80:176],
            (3.75, 2.5),
            f"temperature at {name}",
        )


def check_mass_left(lab: Lab, run: Run, n: int) -> None:
    """Of case 6, with n cells per diameter. No exact solution exists: 67% is what its twin tends to on fine grids."""
    name = f"mass left at t = 2.87 less 67%, {n} cells per diameter"
    lab.check(name, remaining(run)[-1] - 0.67, 0.03 if n < 32 else 0.015, run)


def compare_settling(lab: Lab, grids: list[int]) -> None:
    runs = [lab.run("settling_3d", n=n) for n in grids]
    check_mass_left(lab, runs[-1], grids[-1] // 5)
    lab.check_budget(10, runs[-1])
    mass, picture = lab.axes(2, height=4)
    for run in runs:
        mass.plot(run.series["time"], remaining(run), label=run.grid)
    mass.set(xlabel="time", ylabel="mass left")
    fields, middle = runs[-1].fields(), grids[-1] // 2
    fraction = fields["fraction"][:, middle]
    in_gas = np.where(fraction < 0.5, fields["vapor"][:, middle], np.nan)
    draw_slice(picture, fraction, in_gas, (5, 10), "vapour at t = 2.87")


def settling(lab: Lab) -> None:
    """Case 6: a drop settles in 3D"""
    compare_settling(lab, [80])


def settling_fine(lab: Lab) -> None:
    """Case 6 on a finer grid"""
    compare_settling(lab, [80, 160])


def stream(lab: Lab) -> None:
    """A drop in a stream"""
    run = lab.run("drop_in_stream")
    series, schmidt = run.series, 0.7
    diameter = run.diameter(share=0.25)
    sherwood = 4 * series["evaporation_rate"] / (math.pi * diameter / (20 * schmidt) * -math.log(1 - 0.02))
    fit = 2 + 0.6 * np.sqrt(20 * (1 - series["liquid_u"]) * diameter) * schmidt ** (1 / 3)
    lab.check("Sherwood number against Ranz and Marshall, Re = 20", sherwood[-1] / fit[-1] - 1, 0.15, run)
    lab.check_budget(1000, run)
    history, picture = lab.axes(2)
    history.plot(series["time"], sherwood, label="Brume")
    history.plot(series["time"], fit, "k", linewidth=0.8, label="Ranz and Marshall")
    history.set(xlabel="time", ylabel="Sherwood number", ylim=(0, 10))
    draw_vapor(picture, run, 1, (2, 5, 3))

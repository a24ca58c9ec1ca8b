"""Boiling against its similarity solutions."""

import re
from dataclasses import dataclass

import yaml

from analysis import exact
from analysis.lab import ROOT, Lab
from analysis.results import Array, Results


@dataclass(frozen=True)
class Film:
    case: str
    start: float
    constant: float
    diffusivity: float

    def turned(self, axis: str, reverse: bool) -> list[str]:
        """Overrides that make the film grow along another axis, or from its other end."""
        case = yaml.safe_load((ROOT / "cases" / f"{self.case}.yaml").read_text())
        wall, outflow = case["boundaries"]["x_min"], case["boundaries"]["x_max"]
        faces = {"all": case["boundaries"]["all"], f"{axis}_min": wall, f"{axis}_max": outflow}
        if reverse:
            faces |= {f"{axis}_min": outflow, f"{axis}_max": wall}
        cells = ["n" if name == axis else "1" for name in ("xyz" if axis == "z" else "xy")]
        domain = {"cells": cells, "size": [f"{count}*L/n" for count in cells]}
        initial = yaml.safe_dump(case["initial"], default_flow_style=True, width=1000)
        return [
            "domain=" + yaml.safe_dump(domain, default_flow_style=True),
            "boundaries=" + yaml.safe_dump(faces, default_flow_style=True, width=1000),
            "initial=" + re.sub(r"\bx\b", f"(L - {axis})" if reverse else axis, initial),
        ]

    def exact_thickness(self, run: Results) -> Array:
        return exact.similarity_growth(run.series["time"], self.start, self.constant, self.diffusivity)


def thickness(run: Results) -> Array:
    gas, liquid = run.series["gas_volume"], run.series["liquid_volume"]
    return 0.01 * gas / (gas + liquid)


STEAM, WATER = 0.025 / (0.597 * 2030), 0.679 / (958.4 * 4216)
STEFAN = Film("stefan_film", 0.3225e-3, exact.stefan_constant(2080 * 10 / 2.256e6), 0.025 / (0.6 * 2080))
SUCKING = Film(
    "sucking_interface",
    0.476e-3,
    exact.sucking_constant(958.4 * 4216 * 5 / (0.597 * 2.26e6), 0.597 / 958.4, STEAM / WATER),
    STEAM,
)
SUPERHEAT = 3 * 0.59 * 2.257e6 / (958 * 4216)
SCRIVEN = exact.scriven_constant(3 / (1 + (4216 - 2034) * SUPERHEAT / 2.257e6), 0.59 / 958)


def films(lab: Lab) -> None:
    """Boiling films"""
    for axes, (film, n, limit) in zip(lab.axes(2), ((STEFAN, 64, 0.01), (SUCKING, 512, 0.02)), strict=True):
        for axis, reverse in (("x", False), ("y", True)):
            run = lab.run(film.case, *film.turned(axis, reverse), n=n)
            name = f"along {'-' if reverse else '+'}{axis}"
            worst = max(thickness(run) / film.exact_thickness(run) - 1, key=abs)
            lab.check(f"{film.case.replace('_', ' ')} {name}, worst thickness", worst, limit, run)
            first = 7 * "xyz".index(axis)
            axes.plot(run.series["time"][first::21], 1e3 * thickness(run)[first::21], "o", label=name)
        # A line of cells costs twenty times as much in 3D, so there a coarser one must repeat 2D with its time step.
        solid = lab.run(film.case, *film.turned("z", True), n=min(n, 128))
        flat = lab.run(film.case, *film.turned("x", False), f"time.step={solid.series['dt'][-1]}", n=min(n, 128))
        apart = max(thickness(solid) / thickness(flat) - 1, key=abs)
        lab.check(
            f"{film.case.replace('_', ' ')} along -z in 3D, against +x with the same steps", apart, 0.001, flat, solid
        )
        axes.plot(run.series["time"], 1e3 * film.exact_thickness(run), "k", linewidth=0.8, label="exact")
        axes.set(xlabel="time (s)", ylabel="thickness (mm)", title=film.case.replace("_", " "))


def scriven(lab: Lab) -> None:
    """Scriven's bubble"""
    run = lab.run("scriven")
    radius = run.diameter("gas", share=1 / 8) / 2
    growth = exact.similarity_growth(run.series["time"], 1e-3, SCRIVEN, 0.6 / (958 * 4216))
    lab.check("worst radius, Ja = 3", max(radius / growth - 1, key=abs), 0.04, run)
    axes = lab.axes(1)
    axes.plot(run.series["time"][::10], 1e3 * radius[::10], "o", label="Brume")
    axes.plot(run.series["time"], 1e3 * growth, "k", linewidth=0.8, label="exact")
    axes.set(xlabel="time (s)", ylabel="radius (mm)")

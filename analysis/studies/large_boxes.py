"""Stretched grids: exact answers on long cells, and the same results as a uniform box in less time."""

import math

import numpy as np
import yaml

from analysis import sphere
from analysis.lab import ROOT, Lab, Run
from analysis.results import Array, Results
from analysis.studies.single_drops import drag, sherwood, squared_diameter


def cell_areas(run: Results) -> Array:
    places = run.coordinates()
    return np.outer(np.diff(places["y_faces"]), np.diff(places["x_faces"]))


def vortex_error(run: Results, viscosity: float) -> float:
    """The RMS error of the velocity in cases/decaying_vortex.yaml."""
    x, y = run.coordinates()["x"], run.coordinates()["y"][:, None]
    exact = np.stack([np.sin(x) * np.cos(y), -np.cos(x) * np.sin(y)], axis=-1)
    error = run.fields()["velocity"][..., :2] - exact * math.exp(-2 * viscosity * run.series["time"][-1])
    return math.sqrt(np.average((error**2).sum(axis=-1), weights=cell_areas(run)))


def suction_error(run: Results) -> float:
    exact = -np.expm1(-10 * run.coordinates()["y"])
    return float(np.abs(run.fields()["velocity"][:, 0, 0] - exact).max())


def nusselt_error(run: Results) -> Array:
    """Of cases/cold_sphere.yaml, from its second row on."""
    time, rate = run.series["time"][1:], run.series["evaporation_rate"][1:]
    return np.asarray(2e6 * rate / math.pi / (2 + 1 / np.sqrt(math.pi * time)) - 1)


def long_cells(lab: Lab) -> None:
    """Exact answers on stretched grids"""
    convergence, transfer = lab.axes(2)
    vortices = [lab.run("decaying_vortex", n=n) for n in (8, 16, 32)]
    layers = [lab.run("suction_layer", n=n) for n in (8, 16, 32)]
    for name, runs, errors in (
        ("the vortex", vortices, [vortex_error(run, 0.01) for run in vortices]),
        ("the layer with suction", layers, [suction_error(run) for run in layers]),
    ):
        lab.check_order(name, errors, 1.8, *runs)
        convergence.loglog([1 / 8, 1 / 16, 1 / 32], errors, "o-", label=name)
    for advection in ("central", "quick"):
        run = lab.run("decaying_vortex", f"numerics.advection={advection}", nu=0)
        energy = run.series["kinetic_energy"]
        lab.check(f"the vortex's energy without viscosity, {advection}", energy[-1] / energy[0] - 1, 1e-3, run)
    for ratio in (1.2, 1.3, 1.5):
        run = lab.run("cold_sphere", f"domain.extend.ratio={ratio}", n=32)
        lab.check(
            f"worst Nusselt number of a sphere, at a ratio of {ratio}", max(nusselt_error(run), key=abs), None, run
        )
    for n in (16, 32):
        run = lab.run("cold_sphere", n=n)
        lab.check("worst Nusselt number of a sphere", max(nusselt_error(run), key=abs), 0.02, run)
        transfer.semilogx(run.series["time"][1:], 100 * nusselt_error(run), label=run.grid)
    run = lab.run("heater_before_boiling")
    superheats = (
        np.interp([0, 1e-3, 2e-3, 3e-3], run.coordinates()["y"], run.fields()["wall_temperature_x_min"]) - 373.15
    )
    worst = max(superheats - [12.60, 10.54, 7.18, 3.64], key=abs)
    lab.check("worst temperature of a heater's wall", worst, 0.1, run, unit="K")
    convergence.set_xticks([1 / 8, 1 / 16, 1 / 32], ["8", "16", "32"])
    convergence.minorticks_off()
    convergence.set(xlabel="n", ylabel="error of the velocity")
    transfer.set(xlabel="Fourier number", ylabel="error of the sphere's Nusselt number (%)")


def spherical_drop(case: str, diameter: float, outer_diameter: float = math.inf) -> sphere.Drop:
    """A shipped case's, whose properties are numbers."""
    text = (ROOT / "cases" / f"{case}.yaml").read_text().replace("e6", "e+6")
    drop = sphere.pure_drop(yaml.safe_load(text))
    drop.diameter, drop.outer_diameter = diameter, outer_diameter
    return drop


def sixty_diameters(lab: Lab) -> None:
    """Drops and a bubble in boxes of 60 diameters"""
    mass, law = lab.axes(2)
    drop = spherical_drop("drop_in_open_air", 2e-4)
    for end in (1e-3, 0.1):
        run = lab.run("drop_in_open_air", f"time.end={end}")
        time, released = run.series["time"][1:], (run.series["evaporated_mass"] + run.series["pending_mass"])[1:]
        errors = released / ((1 - sphere.solve(drop, time, 160)["mass"]) * run.series["liquid_mass"][0]) - 1
        lab.check(f"worst mass lost by a drop, from {time[0]:.0e} to {end:g} s", max(errors, key=abs), 0.02, run)
        mass.semilogx(time, 100 * errors, "C0")
    lab.check_budget(990, run)
    small, large = lab.run("unbounded_sphere"), lab.run("unbounded_sphere", "domain.extend={all: 28.5}")
    for run in (small, large):
        law.plot(run.series["time"], squared_diameter(run), label=run.grid)
    lab.check("change of d², when the law has halved it", (1 - squared_diameter(large)[-1]) / 0.5 - 1, 0.02, large)
    core = [
        "domain.cells=[0.625*n, 0.625*n]",
        "domain.size=[0.625*L, 0.625*L]",
        "domain.extend={x_max: 0.0575, y_max: 0.0575}",
    ]
    runs = [lab.run("scriven_axisymmetric"), lab.run("scriven_axisymmetric", *core)]
    radii = [run.diameter("gas", 0.5)[-1] for run in runs]
    lab.check("radius of Scriven's bubble, against a uniform box's", radii[1] / radii[0] - 1, 0.005, *runs)
    mass.set(xlabel="time (s)", ylabel="error of the drop's loss of mass (%)")
    law.set(xlabel="time", ylabel="d²")


RATIOS = (1.1, 1.2)


def check_gain(lab: Lab, ratio: float, cubes: Run, stretched: Run) -> None:
    gain = cubes.summary["wall_seconds"] / stretched.summary["wall_seconds"]
    lab.check("times as fast", gain, 10 if ratio == RATIOS[-1] else None, cubes, stretched, unit="", at_least=True)


def against_uniform(lab: Lab) -> None:
    """Stretched grids against uniform ones of the same box"""
    speed, transfer = lab.axes(2)
    short = ["time.end=0.01", "parameters.n=16", "parameters.U=2.06"]
    box = ["domain.cells=[40*n, 15*n]", "domain.size=[40*d, 15*d]", "domain.origin=[-25*d, 0]", "domain.extend={}"]
    cubes = lab.run("raindrop", *short, *box)
    speed.plot(1e3 * cubes.series["time"], cubes.series["liquid_u"], "k", label=cubes.grid)
    for ratio in RATIOS:
        run = lab.run("raindrop", *short, f"domain.extend={{all: 14.25*d, x_min: 23.75*d, ratio: {ratio}}}")
        # The drag grows as the speed to the power 1.4 here, so the speed at which it bears the weight differs by less.
        error = (drag(cubes) / drag(run)) ** (1 / 1.4) - 1
        lab.check(f"a raindrop's last speed from its drag, at a ratio of {ratio}", error, 0.005, cubes, run)
        lab.check("its Sherwood number", sherwood(run)[-1] / sherwood(cubes)[-1] - 1, 0.005, cubes, run)
        check_gain(lab, ratio, cubes, run)
        speed.plot(1e3 * run.series["time"], run.series["liquid_u"], label=run.grid)

    def in_stream(grid: str, *extension: str) -> tuple[Run, Array]:
        flat = [f"domain={{geometry: axisymmetric, {grid}}}", *extension, "boundaries.x_min.velocity=[1, 0]"]
        flat += ["initial.velocity=[1, 0]", "initial.drops=[{center: [0, 0], diameter: 1, velocity: [0, 0]}]"]
        run = lab.run("drop_in_stream", *flat, "time.end=15", Re=100)
        number = 70 * run.series["evaporation_rate"] / (math.pi * run.diameter() * -math.log(0.98))
        transfer.plot(run.series["time"][5:], number[5:], label=run.grid)
        return run, number

    cubes, exact = in_stream("cells: [40*n, 15*n], size: [40, 15], origin: [-15, 0]")
    for ratio in RATIOS:
        extension = f"domain.extend={{all: 14.25, x_max: 23.75, ratio: {ratio}}}"
        run, number = in_stream("cells: [2*n, 0.75*n], size: [2, 0.75], origin: [-0.75, 0]", extension)
        error = number[-1] / exact[-1] - 1
        lab.check(f"a sphere's Sherwood number at Re = 100, at a ratio of {ratio}", error, 0.005, cubes, run)
        check_gain(lab, ratio, cubes, run)
    speed.set(xlabel="time (ms)", ylabel="the raindrop's speed (m/s)")
    transfer.set(xlabel="time (d / U)", ylabel="the sphere's Sherwood number")

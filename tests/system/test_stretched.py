"""`domain.extend`: long cells change nothing that they should not, and the interface keeps out of them."""

import re

import h5py
import numpy as np
import pytest
from samples import (
    AIR,
    WATER,
    assert_same_bits,
    extended,
    largest_difference,
    relative_difference,
    stiff,
    stretched_drop,
)

from analysis.results import Results

GEOMETRIES = ["plane", "axisymmetric", "3D"]
TILES = {"plane": "[3]", "axisymmetric": "[3]", "3D": "[2,2]"}


def air_box(dims, boundaries, geometry="cartesian", **sections):
    """A core of 10 cells along each axis, and cells up to 16 times as long."""
    domain = {"cells": [10] * dims, "size": [0.01] * dims, "geometry": geometry}
    domain["extend"] = {"all": 0.02, "x_max": 0.1, "ratio": 1.2}
    gas = AIR | {"heat_capacity": 1007, "conductivity": 0.026}
    return {"domain": domain, "boundaries": boundaries, "gas": gas, "time": {"end": 10, "max_steps": 20}} | sections


def as_uniform(case):
    """The same box in cubes."""
    domain = dict(case["domain"])
    lengths = domain.pop("extend")
    ends = np.array(
        [[lengths.get(f"{a}_{end}", lengths.get(a, 0)) for end in ("min", "max")] for a in "xyz"[: len(domain["size"])]]
    )
    size = domain["size"] + ends.sum(axis=1)
    domain |= {"size": size.tolist(), "cells": np.round(8 * size).tolist(), "origin": (-ends[:, 0]).tolist()}
    return case | {"domain": domain}


@pytest.mark.parametrize("is_stiff", [False, True], ids=["explicit", "stabilised"])
@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_a_ratio_of_one_gives_the_uniform_run(brume, geometry, is_stiff):
    case = stiff(stretched_drop(geometry)) if is_stiff else stretched_drop(geometry)
    stretched, uniform = brume.run(case, "domain.extend.ratio=1"), brume.run(as_uniform(case))
    assert largest_difference(uniform, stretched) < 1e-7
    for name in uniform.series.keys() - {"divergence_error"}:
        assert stretched.series[name] == pytest.approx(uniform.series[name], rel=1e-6, abs=1e-8), name


@pytest.mark.long_except("plane", "axisymmetric")
@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_budgets_close_and_tiles_ranks_and_restarts_change_nothing(brume, geometry):
    case, tiles = stretched_drop(geometry), f"runtime.tiles={TILES[geometry]}"
    whole, tiled = brume.run(case), brume.run(case, tiles)
    assert whole.series["divergence_error"][1:].max() < 1e-12
    assert np.ptp(whole.series["mass_budget"]) < 1e-10 * whole.series["liquid_mass"][0]
    # The heat's budget lags at the interface after a start from a step, and long cells must add nothing to that.
    lags = [np.ptp(run.series["energy_budget"]) for run in (whole, brume.run(as_uniform(case)))]
    assert lags[0] == pytest.approx(lags[1], rel=0.01)
    assert largest_difference(whole, tiled) < 1e-8
    assert_same_bits(tiled, brume.run(case, tiles, ranks=2))
    halted = brume.run(case, tiles, "time.max_steps=4")
    brume.succeed("run", brume.path_of(case), "-o", halted.folder, "--restart", "--set", tiles, "--gpus", 0)
    assert largest_difference(tiled, Results(halted.folder)) == 0


def test_two_workers_do_not_share_the_work_space_of_the_blas(brume):
    """OpenBLAS's newest kernels take small products without any, so this asks for old ones."""
    case, old = stretched_drop("3D", 6), {"OPENBLAS_CORETYPE": "Prescott"}
    settings = ["runtime.tiles=[1,4]", "initial.vapor=0"]
    assert_same_bits(brume.run(case, *settings, env=old), brume.run(case, *settings, cpus=2, env=old))


@pytest.mark.parametrize("advection", ["quick", "central"])
@pytest.mark.parametrize(("dims", "geometry"), [(2, "cartesian"), (2, "axisymmetric"), (3, "cartesian")])
def test_a_uniform_stream_stays_uniform(brume, dims, geometry, advection):
    stream = [0.5, 0, 0][:dims] if geometry == "axisymmetric" else [0.5, 0.2, -0.3][:dims]
    faces = {"all": {"flow": "outflow"}, "x_min": {"flow": "inflow", "velocity": stream}}
    case = air_box(dims, faces, geometry, initial={"velocity": stream}, numerics={"advection": advection})
    assert np.abs(brume.run(case).fields()["velocity"][..., :dims] - stream).max() < 1e-12


@pytest.mark.parametrize("dims", [2, 3])
def test_a_linear_temperature_stays_between_any_walls(brume, dims):
    profile = "300 + 100*x - 200*y"
    slab = {"thickness": 1e-3, "density": 1, "heat_capacity": 1000, "conductivity": 0.026}
    faces = {
        "x_min": {"temperature": profile},
        "x_max": {"heat_flux": 100 * 0.026},
        "y_max": {"heat_flux": -200 * 0.026},
    }
    faces["y_min"] = {"temperature": profile}
    run = brume.run(air_box(dims, faces, initial={"temperature": profile}))
    x, y = (run.coordinates()[axis] for axis in "xy")
    assert np.abs(run.fields()["temperature"] - (300 + 100 * x - 200 * y[:, None])).max() < 1e-10
    area = 0.05 ** (dims - 1)
    assert run.series["heat_flow_x_min"] == pytest.approx(-100 * 0.026 * area)
    faces = {"y_min": {"solid": slab, "temperature": 304.2}, "y_max": {"temperature": 294}}
    faces["y_min"]["solid"]["initial_temperature"] = "300 - 200*y"
    run = brume.run(air_box(dims, faces, initial={"temperature": "300 - 200*y"}))
    assert np.abs(run.fields()["temperature"] - (300 - 200 * y[:, None])).max() < 1e-9


@pytest.mark.parametrize("down", [-1, 1])
@pytest.mark.parametrize("floor", ["wall", "outflow"])
def test_a_pool_rests_beside_an_outflow_with_its_own_pressure(brume, floor, down):
    case = air_box(2, {"x_max": {"flow": "outflow"}, "y": {"flow": "outflow"}}, liquid=WATER, gas=AIR)
    case["boundaries"]["y_min" if down < 0 else "y_max"] = {"flow": floor}
    case |= {"surface_tension": 0.072, "gravity": [0, 9.81 * down], "initial": {"liquid": f"{down}*(y - 0.0043)"}}
    run = brume.run(extended(case, y_min=0.05, y_max=0.03))
    assert run.series["max_speed"].max() < 1e-6
    depth = 0.0543 if down < 0 else 0.0357
    assert run.series["liquid_volume"] == pytest.approx(0.01 * depth, rel=1e-6)
    y, pressure = run.coordinates()["y"], run.fields()["pressure"][:, 3]
    slope = (np.diff(pressure) / np.diff(y))[::-down]
    assert slope[:5] == pytest.approx(9810 * down, rel=1e-6) and slope[-5:] == pytest.approx(11.772 * down, rel=1e-3)


def test_a_deep_liquid_rests_round_a_bubble_between_outflows(brume):
    case = air_box(2, {"all": {"flow": "outflow"}}, liquid=WATER, gas=AIR, surface_tension=0.072, gravity=[0, -9.81])
    run = brume.run(
        case | {"initial": {"bubbles": [{"center": [0.005, 0.005], "diameter": 0.004}]}}, "time.max_steps=3"
    )
    speed = np.linalg.norm(run.fields()["velocity"], axis=-1)
    assert speed[:, -1].max() < 1e-3 * speed.max()
    assert speed.max() < 3 * 9.81 * run.series["time"][-1]


def test_a_drop_rests_with_laplaces_pressure(brume):
    case = air_box(2, {"all": {"flow": "outflow"}}, "axisymmetric", liquid=WATER, gas=AIR, surface_tension=0.072)
    case["domain"]["cells"] = [24, 24]
    run = brume.run(case | {"initial": {"drops": [{"center": [0.0051, 0], "diameter": 0.007}]}})
    fraction, pressure = run.fields()["fraction"], run.fields()["pressure"]
    assert pressure[fraction == 1].mean() - pressure[-1, -1] == pytest.approx(2 * 0.072 / 0.0035, rel=0.01)
    assert run.series["max_speed"].max() < 1e-3 * np.sqrt(0.072 / 1.2 / 0.007)


def test_long_cells_never_set_the_step(brume):
    """The stream is fastest where the cells are longest, and crosses fewer of them there."""
    case = air_box(2, {"all": {"flow": "outflow"}}, prescribed_velocity=["1 + 50*max(0, x - 0.01)", 0])
    del case["gas"]
    run = brume.run(extended(case, x_max=0.1, y=0.05), "output.series_every=1e-9")
    assert run.series["max_speed"][-1] > 5 and run.series["dt"][-1] == pytest.approx(0.9 * 1e-3, rel=0.03)


def test_outputs_have_true_positions(brume):
    probes = [[0.093, -0.0131, 0.005], [0.0102, 0.005, 0.025]]
    case = air_box(3, {}, scalars={"dye": {"initial": "x + 2*y + 4*z"}}, output={"probes": probes, "profiles": "y"})
    run = brume.run(case, "time.max_steps=0")
    places = run.coordinates()
    for axis, (low, high) in zip("xyz", [(-0.02, 0.11), (-0.02, 0.03), (-0.02, 0.03)], strict=True):
        faces, widths = places[f"{axis}_faces"], np.diff(places[f"{axis}_faces"])
        assert faces[[0, -1]] == pytest.approx([low, high], abs=1e-14)
        assert places[axis] == pytest.approx(faces[:-1] + widths / 2, abs=1e-14)
        assert widths[(places[axis] > 0) & (places[axis] < 0.01)] == pytest.approx([1e-3] * 10)
        assert np.abs(np.log(widths[1:] / widths[:-1])).max() <= np.log(1.2) and widths.min() > 1e-3 * (1 - 1e-12)
    x, y, z = places["x"], places["y"][:, None], places["z"][:, None, None]
    assert run.fields()["dye"] == pytest.approx(x + 2 * y + 4 * z, abs=1e-14)
    assert [run.series[f"gas_{axis}"][0] for axis in "xyz"] == pytest.approx([0.045, 0.005, 0.005])
    assert run.series["gas_volume"][0] == pytest.approx(0.13 * 0.05**2)
    found = np.genfromtxt(run.folder / "probes.csv", delimiter=",", names=True)["dye"]
    assert found == pytest.approx(np.array(probes) @ [1, 2, 4])
    with h5py.File(run.folder / "profiles.h5") as file:
        assert file["gas_dye_mean"][0] == pytest.approx(0.045 + 2 * file["y"][()] + 4 * 0.005)
    meshes = re.findall(r'Format="XML">([^<]*)<', (run.folder / "fields.xdmf").read_text())
    for axis, mesh in zip("xyz", meshes, strict=True):
        assert np.array(mesh.split(), float) == pytest.approx(places[f"{axis}_faces"], abs=1e-14)


def test_the_report_shows_the_core_and_the_whole_box(brume):
    run = brume.run(stretched_drop("3D", 1))
    brume.succeed("report", run.folder)
    core, whole = (run.folder / "report.html").read_text().split("The whole box is 3.5 by 3.125")
    assert 'viewBox="0 0 16 17"' in core and 'viewBox="0 0 400 357"' in whole


def thrown_drop(x=0.005):
    case = air_box(2, {"all": {"flow": "outflow"}}, liquid=WATER, gas=AIR, surface_tension=0.072)
    case["domain"] |= {"cells": [32, 20], "size": [0.016, 0.01], "extend": {"all": 0.02}}
    return case | {"initial": {"drops": [{"center": [x, 0.005], "diameter": 0.005, "velocity": [0.3, 0]}]}}


@pytest.mark.parametrize("length", [0.01, 0.013, 0.016, 0.02, 0.03])
def test_a_thrown_drop_needs_no_more_cycles_than_among_cubes(brume, length):
    """The lengths put the first pair of the multigrid's cells at each even place in a vector."""
    case = thrown_drop() | {"time": {"end": 0.02}}
    stretched, cubes = (brume.run(case, f"domain.extend={{all: {length}, ratio: {ratio}}}") for ratio in (1.1, 1))
    cycles = [run.summary["codelets"]["multigrid"]["cpu_tasks"] / run.summary["steps"] for run in (stretched, cubes)]
    assert cycles[0] <= cycles[1] + 1
    assert stretched.series["liquid_u"][-1] == pytest.approx(cubes.series["liquid_u"][-1], rel=3e-3)


def test_a_drop_that_reaches_the_edge_stops_the_run_and_goes_on_in_a_larger_core(brume):
    case = thrown_drop() | {"time": {"end": 0.035}}
    arguments = ["run", brume.path_of(case), "-o", "short", "--gpus", 0]
    done = brume.command(*arguments)
    assert done.returncode == 2 and re.search("edge of the core towards x_max.*`domain.size`", done.stderr)
    short = Results(brume.folder / "short")
    assert short.summary["status"] == "stopped" and (short.folder / "checkpoint.h5").exists()
    assert 0.015 < short.series["liquid_x"][-1] + 0.0025 + 0.0003 < 0.0165
    assert np.ptp(short.series["liquid_volume"]) < 1e-12 * short.series["liquid_volume"][0]
    again = brume.command(*arguments, "--restart")
    assert again.returncode == 2 and "edge of the core" in again.stderr
    assert Results(short.folder).summary["time"] == short.summary["time"]

    larger = ["domain.cells[0]=48", "domain.size[0]=0.024", "domain.extend.x_max=0.012"]
    whole = brume.run(case, *larger)
    left = 0.035 - short.snapshot_times[-1]
    rest = brume.run(case | {"initial": {"from": str(short.snapshots[-1])}}, *larger, f"time.end={left}")
    assert rest.series["liquid_volume"][-1] == pytest.approx(whole.series["liquid_volume"][-1], rel=1e-9)
    assert rest.series["liquid_x"][-1] == pytest.approx(whole.series["liquid_x"][-1], rel=2e-3)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (["initial.drops[0].center[0]=0.003"], r"initial.drops\[0\]: .*inside the core.*x_min"),
        (["initial.drops[0].center[0]=0.03"], r"initial.drops\[0\]: .*inside the core.*x_max"),
        (["initial.liquid=-0.01 - y"], r"initial.liquid: .*inside the core.*x_min"),
        (["initial.liquid=0.0003 - abs(x - 0.03)", "domain.extend.y=0"], r"initial.liquid: .*inside the core.*x_max"),
        (["domain.extend.x_min=1e-4"], r"extend.x_min: .*under two cells"),
        (["domain.extend.x_min=-1"], r"extend.x_min: "),
        (["domain.extend.x_min=1e9"], r"extend.x_min: .*check its unit"),
        (["domain.extend.ratio=0.9"], r"extend.ratio: .*from 1 to 2"),
        (["domain.extend.ratio=1", "domain.extend.x=10"], r"extend: .*raise `ratio`"),
        (["numerics.scheme=paper"], r"scheme: .*`extend`"),
        (["domain.geometry=axisymmetric", "domain.extend.y_min=0.01"], r"extend.y_min: .*cross the axis"),
    ],
)
def test_what_cannot_be_is_refused_before_anything_is_written(brume, settings, message):
    words = [word for setting in settings for word in ("--set", setting)]
    done = brume.command("run", brume.path_of(thrown_drop()), "-o", "refused", "--gpus", 0, *words)
    assert done.returncode == 2 and re.search(message, done.stderr), done.stderr
    assert not (brume.folder / "refused").exists()


def test_a_checkpoint_of_another_extension_is_refused(brume):
    run = brume.run(thrown_drop(), "time.max_steps=2")
    words = ["run", brume.path_of(thrown_drop()), "-o", run.folder, "--restart", "--set", "domain.extend.all=0.0201"]
    done = brume.command(*words)
    assert done.returncode == 2 and "`domain.extend` differs" in done.stderr


@pytest.mark.parametrize("other", [["domain.cells=[20,20]", "domain.extend.ratio=1.1"], ["domain.extend.ratio=1"]])
def test_a_snapshot_is_taken_over_by_its_positions(brume, other):
    case = air_box(2, {}, scalars={"dye": {"initial": "x + 2*y"}})
    first = brume.run(case, "time.max_steps=0")
    second = brume.run(case, *other, "time.max_steps=0", "scalars.dye.initial=0", f"initial.from={first.snapshots[0]}")
    x, y = second.coordinates()["x"], second.coordinates()["y"][:, None]
    inside = (x > -0.015) & (x < 0.09) & (np.abs(y - 0.005) < 0.02)
    assert relative_difference((x + 2 * y)[inside], second.fields()["dye"][inside]) < 1e-4

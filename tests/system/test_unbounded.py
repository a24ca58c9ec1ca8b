"""Far-field faces, a box that follows, a case's own saturation pressure, and a drop that starts to boil."""

import math

import h5py
import numpy as np
import pytest
from samples import AIR, WATER, assert_same_bits, boiling_wall, hot_drop, largest_difference, round_drop

from analysis.results import Results
from analysis.studies import single_drops
from analysis.twins import in_3d


@pytest.mark.parametrize(
    "settings",
    [
        [],
        ["initial.drops[0].center=[0.5, 0]"],
        ["numerics.vapor_diffusion=implicit", "parameters.n=8"],
        [*in_3d("unbounded_sphere"), "parameters.n=8"],
    ],
    ids=["centred", "off centre", "implicit", "3D"],
)
def test_a_drop_evaporates_as_in_an_unbounded_gas(brume, settings):
    run = brume.run("unbounded_sphere", *settings, "time.end=4")
    rate = -np.polyfit(run.series["time"][-20:], single_drops.squared_diameter(run)[-20:], 1)[0]
    assert rate == pytest.approx(8e-3 * math.log(2), rel=0.02)


def test_the_wet_bulb_in_unbounded_air(brume):
    run = brume.run("unbounded_wet_bulb", "time.end=2e7*d^2", n=6, d=2e-6)
    assert run.series["liquid_temperature"][-1] == pytest.approx(single_drops.unbounded_wet_bulb(313, 0.5), abs=0.2)


def test_pathak_and_raessis_heptane_drop(brume):
    in_size, in_temperature = single_drops.heptane_errors(brume.run("heptane_drop", n=15))
    assert abs(in_size) < 0.02 and abs(in_temperature) < 3


def test_clausius_clapeyron_as_a_formula_changes_nothing(brume):
    """With equal heat capacities, the latent heat is constant in both."""
    case = round_drop("open")
    case["liquid"]["heat_capacity"] = 1
    curve = "saturation_pressure: 3*exp(6*0.62/0.26*(1 - 1/T)), pressure: 3"
    own = brume.run(case, f"phase_change={{model: evaporation, latent_heat: 6, diffusivity: 0.4, {curve}}}")
    assert largest_difference(brume.run(case), own) < 1e-6


def test_a_drop_heats_up_in_steam_and_boils(brume):
    run = brume.run("drop_in_steam", "time.end=1e-3", n=12, d=2e-5)
    assert run.series["liquid_volume"].max() > 1.005 * run.series["liquid_volume"][0]
    assert run.series["liquid_temperature"][-1] == pytest.approx(373.15, abs=1)
    assert single_drops.boiling_rate_error(run)[-50:].mean() == pytest.approx(0, abs=0.03)


def falling(cells, along):
    """A drop falls along one axis of a periodic box."""
    case = hot_drop(cells, [[n / 16 for n in cells]], {"all": {"flow": "periodic"}}, steps=10**6)
    case["gravity"] = [-2 * (axis == along) for axis in range(len(cells))]
    case["time"]["end"] = 1.2
    return case


@pytest.mark.parametrize(("cells", "along"), [([24, 48], 1), ([40, 18, 20], 0)])
def test_following_changes_no_physics(brume, cells, along):
    still, moving = (brume.run(falling(cells, along), f"domain.follow={phase}") for phase in ("none", "liquid"))
    place, speed = "liquid_" + "xyz"[along], "liquid_" + "uvw"[along]
    travel = moving.series[place][-1] - moving.series[place][0]
    assert travel == pytest.approx(still.series[place][-1] - still.series[place][0], rel=0.1)
    for column in (speed, "liquid_volume", "kinetic_energy"):
        assert moving.series[column][-1] == pytest.approx(still.series[column][-1], rel=0.1), column
    with h5py.File(moving.snapshots[-1]) as file:
        assert abs(travel) > 0.3 and file.attrs["origin"][along] == pytest.approx(travel, abs=0.1)
        liquid = file["fraction"][()] > 0.99
        assert file["velocity"][()][liquid][:, along].mean() == pytest.approx(moving.series[speed][-1], rel=0.1)


def test_bubbles_are_followed_through_a_periodic_face(brume):
    bubbles = [{"center": [16e-4, 8e-4], "diameter": 6e-4}, {"center": [26e-4, 21e-4], "diameter": 1e-3}]
    case = {"domain": {"cells": [32, 32], "size": [32e-4, 32e-4]}, "boundaries": {"x": {"flow": "periodic"}}}
    case |= {"liquid": WATER | {"viscosity": 0.01}, "gas": AIR, "surface_tension": 0.02, "gravity": [-9.81, 0]}
    case |= {"initial": {"bubbles": bubbles}, "time": {"end": 0.1, "max_steps": 3000}}
    still, moving = (brume.run(case, f"domain.follow={phase}") for phase in ("none", "gas"))
    assert moving.series["gas_u"][-1] == pytest.approx(still.series["gas_u"][-1], rel=0.05)
    with h5py.File(moving.snapshots[-1]) as file:
        assert file.attrs["origin"][0] == pytest.approx(
            np.trapz(moving.series["gas_u"], moving.series["time"]), rel=0.05
        )


@pytest.mark.parametrize(("bodies", "phase"), [("drops", "liquid"), ("bubbles", "gas")])
def test_the_box_follows_a_snapshots_body(brume, bodies, phase):
    case = {"domain": {"geometry": "axisymmetric", "follow": phase, "cells": [32, 16], "size": [4, 2]}}
    case |= {"liquid": {"density": 1000, "viscosity": 20}, "gas": {"density": 1, "viscosity": 0.02}, "gravity": [1, 0]}
    case |= {"boundaries": {"all": {"flow": "outflow"}}, "surface_tension": 100, "time": {"end": 0.5}}
    whole = brume.run(case | {"initial": {bodies: [{"center": [2, 0], "diameter": 1}]}})
    again = brume.run(case | {"initial": {"from": str(whole.snapshots[0])}})
    assert again.series[f"{phase}_x"] == pytest.approx(whole.series[f"{phase}_x"], rel=1e-6)


def test_a_stored_run_that_followed_along_a_slab_still_has_its_report(brume):
    run = brume.run(boiling_wall(2, "x_min", 2))
    stored = run.folder / "case.yaml"
    stored.write_text(
        stored.read_text().replace("follow: none", "follow: gas").replace("initial:", "initial:\n  liquid: x - 1")
    )
    assert "would move with it" in brume.command("check", stored).stderr
    brume.succeed("report", run.folder)


@pytest.mark.parametrize(("own", "is_far"), [({}, False), ({"far_field": True}, True)])
def test_a_wall_does_not_inherit_the_far_field(brume, own, is_far):
    case = round_drop("unbounded", steps=2)
    case["boundaries"]["x_min"] = {"flow": "wall", "temperature": 2} | own
    wall = brume.run(case, "domain.follow=none").fields()["wall_temperature_x_min"]
    assert (wall == pytest.approx(2)) != is_far


def test_a_followed_drop_falls_freely_through_a_thin_gas(brume):
    thin = ["gas={density: 1e-2, viscosity: 1e-7}", "phase_change={model: none}", "boundaries={all: {flow: outflow}}"]
    drop = "initial={drops: [{center: [0, 0], diameter: d, velocity: [0.1, 0]}]}"
    series = brume.run("raindrop", *thin, drop, "time.end=0.02", n=12).series
    assert series["liquid_u"] == pytest.approx(0.1 + 9.81 * series["time"], rel=0.01)
    assert series["liquid_x"][-1] == pytest.approx(0.1 * 0.02 + 9.81 * 0.02**2 / 2, rel=0.01)


def test_the_drag_of_a_raindrop(brume):
    """Against that of a rigid sphere (Clift, Grace and Weber 1978), on a coarse grid."""
    run = brume.run("raindrop", "time.end=0.008", n=12, U=2)
    reynolds = 2 * 5e-4 * 1.204 / 1.81e-5
    rigid = 18 * 1.81e-5 * 2 * (1 + 0.1935 * reynolds**0.6305) / (998.2 * 5e-4**2 * 9.81)
    assert single_drops.drag(run) == pytest.approx(rigid, rel=0.06)


def test_the_faces_see_where_the_box_is(brume):
    settings = ["boundaries.all={flow: outflow, temperature: 293 + 100*x, vapor: 0}", "initial.temperature=293+100*x"]
    settings += ["domain.cells=[48, 14]", "domain.size=[12*d, 3.5*d]", "domain.origin=[-4*d, 0]", "domain.extend={}"]
    run = brume.run("raindrop", *settings, "time.end=0.004", U=2)
    with h5py.File(run.snapshots[-1]) as file:
        x = file.attrs["origin"][0] + (np.arange(48) + 0.5) * file.attrs["spacing"]
        assert x[0] > 0.004 and file["temperature"][-3] == pytest.approx(293 + 100 * x, abs=0.01)


def test_a_3d_far_field_is_the_same_on_any_tiles(brume):
    far = {"all": {"flow": "outflow", "temperature": 1.1, "vapor": 0, "far_field": True}}
    case = hot_drop([19, 18, 21], [(1.2, 1.1, 1.4)], far)
    case["domain"]["follow"] = "liquid"
    reference = brume.run(case, "runtime.tiles=[2,2]")
    assert_same_bits(reference, brume.run(case, "runtime.tiles=[2,2]", ranks=2))
    assert largest_difference(reference, brume.run(case)) < 1e-6


def test_a_followed_run_restarts_bit_for_bit(brume):
    case = brume.path_of(round_drop("unbounded", steps=30))
    whole = brume.run(case, "output.fields_every=never")
    common = ["run", case, "-o", "parts", "--cpus", 1, "--set", "output.fields_every=never"]
    brume.succeed(*common, "--set", "time.max_steps=13")
    refused = brume.command(*common, "--restart", "--set", "domain.follow=none")
    assert refused.returncode == 2 and "`domain.follow`" in refused.stderr
    brume.succeed(*common, "--restart")
    last = Results(brume.folder / "parts").series
    assert all(last[name][-1] == whole.series[name][-1] for name in last)


@pytest.mark.parametrize(
    ("case", "setting", "message"),
    [
        ("isothermal", "boundaries.all.far_field=true", "a plane 2D case has no far field"),
        ("unbounded_sphere", "boundaries.y={flow: slip, vapor: no_flux}", "the fluid is bounded along y"),
        ("unbounded_sphere", "boundaries.all.far_field=maybe", "`maybe` is not a choice"),
        ("unbounded_sphere", "domain.follow=gas", "no drop or bubble is of the gas"),
        ("rising_bubble", "domain.follow=gas", "cannot move through a closed face"),
        ("zalesak", "domain.follow=liquid", "`prescribed_velocity`"),
        ("heptane_drop", "phase_change.saturation_pressure=1e5", "does not depend on `T`"),
        ("heptane_drop", "phase_change.saturation_pressure=exp(10 - 3000/T)", "has no boiling point"),
        ("heptane_drop", "phase_change.saturation_pressure=1e6*exp(9 - 4000/T)*(1 + (T > 400))", "is too rough"),
        ("heptane_drop", "phase_change.saturation_pressure=x*T", "cannot depend on `x`"),
    ],
)
def test_what_has_no_meaning_is_refused(brume, case, setting, message):
    done = brume.command("check", brume.path_of(case), "--set", setting)
    assert done.returncode == 2 and message in done.stderr, done.stderr

"""Coarse forms of the quick validation studies."""

import numpy as np
import pytest

from analysis import exact
from analysis.studies import boiling, evaporation


def test_the_d_squared_law_and_the_end_of_the_drop(brume):
    run = brume.run("isothermal", "time.end=45", "output.series_every=0.1", n=64)
    law = evaporation.law(run)
    row = np.abs(law - 0.16).argmin()
    assert run.diameter()[row] ** 2 == pytest.approx(law[row], rel=0.03)
    assert run.series["liquid_volume"][-1] < 1e-4 * run.series["liquid_volume"][0]
    assert abs(run.mass_imbalance(liquid_density=100)) < 1e-6


@pytest.mark.parametrize("ratio", [100, 1000])
def test_a_drop_near_a_wall_does_not_slip(brume, ratio):
    run = brume.run("fixed_flux", "boundaries.x_min.flow=wall", "time.end=3", n=64, ratio=ratio, x0=-1)
    assert evaporation.slip(run).max() < 0.005


@pytest.mark.long
def test_the_wet_bulb(brume):
    run = brume.run("wet_bulb", n=24)
    assert run.series["liquid_temperature"][-1] == pytest.approx(exact.WaterInAir().wet_bulb(313, 0.5), abs=0.5)


def test_a_drop_in_hot_gas_does_not_propel_itself_as_it_merges(brume):
    run = brume.run("coalescence", "time.end=4", n=64, Re=250)
    assert run.series["interface_area"][-1] < 0.9 * run.series["interface_area"][0]
    assert np.hypot(run.series["liquid_u"], run.series["liquid_v"]).max() < 0.01


@pytest.mark.parametrize(("axis", "reverse"), [("x", True), ("y", False), ("z", True)])
def test_the_stefan_film(brume, axis, reverse):
    run = brume.run("stefan_film", *boiling.STEFAN.turned(axis, reverse), "time.end=1", n=64)
    assert boiling.thickness(run) == pytest.approx(boiling.STEFAN.exact_thickness(run), rel=0.01)


def test_a_subcooled_wall_condenses_the_film(brume):
    """With a Stefan number this small the profile stays linear, and thickness^2 falls at 2 k dT / (rho h)."""
    settings = ["boundaries.x_min.temperature=T_sat-2", "initial.temperature.gas=T_sat-2*(1-x/film)", "time.end=2"]
    run = brume.run("stefan_film", *settings, n=64, film=1e-3)
    assert boiling.thickness(run)[-1] ** 2 - 1e-6 == pytest.approx(-2 * 2 * 0.025 * 2 / (0.6 * 2.256e6), rel=0.01)


def test_the_sucking_interface(brume):
    run = brume.run("sucking_interface", "time.end=0.02")
    assert boiling.thickness(run) == pytest.approx(boiling.SUCKING.exact_thickness(run), rel=0.02)


def test_a_static_drop_comes_to_rest(brume):
    run = brume.run("static_drop", "initial.drops[0].center=[0.013,0.007]", "time.end=12")
    assert run.series["max_speed"][-1] / np.sqrt(12000) < 1e-6

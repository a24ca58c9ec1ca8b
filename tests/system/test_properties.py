"""Seeded random cases keep the invariants, and the case.yaml that each writes repeats its run."""

import random

import numpy as np
import pytest
from samples import OPEN, PERIODIC, WALL, assert_same_bits, boiling_bubble, hot_drop, largest_difference


def random_case(chance):
    dims = chance.choice([2, 2, 3])
    cells = [chance.randint(17, 40 if dims == 2 else 21) for _ in range(dims)]
    faces = {}
    for axis in "xyz"[:dims]:
        ends = {f"{axis}_{end}": chance.choice([OPEN, WALL, WALL | {"flow": "slip"}]) for end in ("min", "max")}
        faces |= chance.choice([{axis: PERIODIC}, ends, ends])
    centre = [n / 16 + chance.uniform(-0.04, 0.04) for n in cells]
    case = hot_drop(cells, [centre], faces, chance.choice(["default", "paper"]), steps=chance.randint(4, 9))
    case["initial"]["drops"][0]["diameter"] = chance.uniform(0.5, 0.8)
    case["liquid"]["density"] = 10 ** chance.uniform(0.5, 2.5)
    case["surface_tension"] = chance.choice([0, 0.3, 3])
    models = [{"model": "none"}, {"model": "fixed_flux", "mass_flux": chance.uniform(-0.3, 0.3)}, case["phase_change"]]
    case["phase_change"] = chance.choice([*models, case["phase_change"], boiling_bubble(cells)["phase_change"]])
    return case, str([chance.randint(1, 3) for _ in range(dims - 1)])


@pytest.mark.parametrize("seed", range(12))
def test_a_random_case(brume, seed):
    case, tiles = random_case(random.Random(seed))
    run = brume.run(case, f"runtime.tiles={tiles}")
    series = run.series
    assert series["fraction_min"].min() > -1e-6 and series["fraction_max"].max() < 1 + 1e-6
    assert series["divergence_error"].max() < 1e-10
    diameter, dims = case["initial"]["drops"][0]["diameter"], len(case["domain"]["size"])
    assert series["liquid_volume"][0] == pytest.approx(np.pi * diameter**dims / (2 * dims), rel=1e-12)
    lost = series["liquid_volume"][0] - series["liquid_volume"][-1]
    evaporated = series.get("evaporated_mass", [0])[-1] / case["liquid"]["density"]
    assert lost == pytest.approx(evaporated, rel=1e-6, abs=1e-7 * series["liquid_volume"][0])
    assert_same_bits(run, brume.run(run.folder / "case.yaml", cpus=2))
    assert largest_difference(run, brume.run(case)) < 1e-8

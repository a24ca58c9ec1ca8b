"""The reference solutions, against constants that were computed elsewhere."""

import numpy as np
import pytest

from analysis import exact
from analysis.studies import boiling


def test_boiling_constants():
    assert boiling.STEFAN.constant == pytest.approx(0.0677925, rel=1e-5)
    assert boiling.SUCKING.constant == pytest.approx(0.767054, rel=1e-5)
    assert pytest.approx(3.32644, rel=1e-5) == boiling.SCRIVEN


@pytest.mark.parametrize(("dry_bulb", "humidity", "wet"), [(283, 0.1, 273.18), (303, 0.5, 294.40), (313, 0.9, 311.25)])
def test_wet_bulbs(dry_bulb, humidity, wet):
    assert exact.WaterInAir().wet_bulb(dry_bulb, humidity) == pytest.approx(wet, abs=0.01)


def test_the_d_squared_law_of_a_free_sphere_is_a_line():
    time = np.linspace(0, 4, 9)
    assert exact.d_squared(time, rate=0.2, box=1e9, dims=3) == pytest.approx(1 - 0.2 * time)

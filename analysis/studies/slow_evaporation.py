"""Drops that last for minutes, by `time.quasi_steady`."""

import math

import numpy as np
import yaml
from scipy.integrate import quad

from analysis import sphere
from analysis.lab import ROOT, Lab, Run
from analysis.results import Array, Results
from analysis.studies.wetting import foot_of, popov

FIRST_FOOT = math.cbrt(1.5e-9 / math.pi)  # of cases/drying_microlitre.yaml


def mass_left(run: Results) -> Array:
    return np.asarray(run.series["liquid_mass"] / run.series["liquid_mass"][0])


def time_of(share: float, times: Array, left: Array) -> float:
    """When that share of the mass is left; not a number if it never is."""
    return float(np.interp(-share, -left, times, right=math.nan))


def drop_in_a_room(diameter: float) -> sphere.Drop:
    """That of cases/drop_in_room_air.yaml."""
    case = yaml.safe_load((ROOT / "cases" / "drop_in_room_air.yaml").read_text().replace("e6", "e+6"))
    temperature = case["parameters"]["T"]
    case["initial"] = {"drops": [{"diameter": diameter}], "temperature": dict.fromkeys(("liquid", "gas"), temperature)}
    drop = sphere.pure_drop(case)
    moles = case["parameters"]["RH"] * drop.saturation(temperature, np.ones(1))[0]
    vapor = moles * drop.molar_masses[0]
    drop.ambient_vapor = vapor / (vapor + (1 - moles) * drop.inert_molar_mass)
    return drop


def cap_volume(angle: float) -> float:
    """Over the cube of its foot's radius."""
    return math.pi * math.tan(angle / 2) * (3 + math.tan(angle / 2) ** 2) / 6


def pinned_rate(degrees: float) -> float:
    """Popov's, for the drop of cases/drying_microlitre.yaml."""
    return math.pi * FIRST_FOOT * 2.5e-5 * 1.2 * math.log((1 - 0.0082) / (1 - 0.0164)) * popov(degrees)


def pinned_time(degrees: float) -> float:
    """In which it flattens to an angle."""

    def per_angle(angle: float) -> float:
        return 998 * math.pi * FIRST_FOOT**3 / (1 + math.cos(angle)) ** 2 / pinned_rate(math.degrees(angle))

    return float(quad(per_angle, math.radians(degrees), math.pi / 2)[0])


def minutes(run: Run) -> float:
    return float(run.cost_file.read_text()) / 60


def room_drop(lab: Lab) -> None:
    """A millimetre of water dries in room air"""
    law, lapse = lab.axes(2)
    run = lab.run("drop_in_room_air")
    time, left = run.series["time"], mass_left(run)
    exact = sphere.solve(drop_in_a_room(1e-3), time[1:], 160)["mass"]
    for share in (0.5, 0.1):
        error = time_of(share, time, left) / time_of(share, time[1:], exact) - 1
        lab.check(f"time until {share:g} of the mass is left, against the spherical solution", error, 0.02, run)
    lab.check("time on one core", minutes(run), 5, run, unit="minutes")
    lab.check_budget(998, run)
    lab.check("energy's budget against the latent heat", run.open_energy(2.257e6), 0.005, run)
    law.plot(time[1:], exact ** (2 / 3), "k", label="spherical solution")
    law.plot(time[::8], left[::8] ** (2 / 3), "o", label="Brume")
    law.set(xlabel="time (s)", ylabel="(d / d₀)²")
    small = [lab.run("drop_in_room_air", f"time.quasi_steady={on}", "time.end=0.1", d=1e-4) for on in ("false", "true")]
    lost = [each.series["evaporated_mass"][-1] for each in small]
    lab.check("loss of a drop of 0.1 mm in 0.1 s, against a plain run's", lost[1] / lost[0] - 1, 0.005, *small)
    for each, label in zip(small, ("plain", "quasi-steady"), strict=True):
        lapse.plot(
            each.series["time"], each.series["interface_temperature"], label=f"{label}, {each.summary['steps']} steps"
        )
    lapse.set(xlabel="time (s)", ylabel="the surface of a drop of 0.1 mm (K)")


def pinned_microlitre(lab: Lab) -> None:
    """A pinned microlitre dries"""
    volume, foot = lab.axes(2)
    run = lab.run("drying_microlitre")
    time, left = run.series["time"], mass_left(run)
    angles = np.linspace(90, 15, 16)
    shares = [cap_volume(math.radians(angle)) / cap_volume(math.pi / 2) for angle in angles]
    times = [pinned_time(angle) for angle in angles]
    for m in (6, 12, 15):
        error = time_of(shares[m], time, left) / times[m] - 1
        lab.check(f"time until {angles[m]:.0f}°, with {shares[m]:.0%} left, against Popov", error, 0.03, run)
    # Beyond that the line recedes, and the volume to the power 2/3 falls evenly.
    last_rate = pinned_rate(15) / 998e-9
    end = times[-1] + 1.5 * shares[-1] / last_rate * (1 - (0.01 / shares[-1]) ** (2 / 3))
    lab.check("time until 1% is left", time_of(0.01, time, left) / end - 1, 0.03, run)
    lab.check("time on one core", minutes(run), 10, run, unit="minutes")
    lab.check_budget(998, run)
    volume.plot(times, shares, "ko", label="Popov")
    volume.plot(time, left, label="Brume")
    volume.set(xlabel="time (s)", ylabel="volume (µl)")
    foot.plot(time, 1e3 * foot_of(run))
    foot.set(xlabel="time (s)", ylabel="radius of the foot (mm)")

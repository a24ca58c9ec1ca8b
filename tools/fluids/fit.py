"""Fits fluids' properties and writes their files, whose format is in docs/fluids.md.

Without a name it writes those that Brume ships. It needs the packages of requirements.txt, beside this file.
"""

import argparse
import itertools
import json
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import eval_chebyt
from sources import Source, complete_by_thermo, from_coolprop

Array = NDArray[np.float64]

HOTTEST_VAPOR, HOTTEST_GAS, LEAST_PRESSURE, MOST_PRESSURE = 1000.0, 2000.0, 0.1, 5e6
# These and the molecules' below are Fuller, Ensley and Giddings's (1969).
ATOMIC_VOLUMES = {"C": 15.9, "H": 2.31, "O": 6.11, "N": 4.54, "F": 14.7, "Cl": 21.0}


@dataclass
class Wanted:
    name: str
    in_coolprop: str
    in_thermo: str
    spellings: Sequence[str] = ()
    diffusion_volume: float = 0  # 0 to add up its atoms'
    is_gas_only: bool = False
    coldest: float = 0  # if the sources are not to be trusted down to the triple point


ALKANES = {5: "pent", 6: "hex", 7: "hept", 8: "oct", 9: "non", 10: "dec", 11: "undec", 12: "dodec", 16: "hexadec"}
SHIPPED = [
    Wanted("water", "Water", "water", ["H2O", "steam", "R718"], 13.1),
    Wanted("methanol", "Methanol", "methanol", ["CH3OH", "MeOH", "methyl alcohol"]),
    Wanted("ethanol", "Ethanol", "ethanol", ["C2H5OH", "EtOH", "ethyl alcohol"]),
    Wanted("isopropanol", "Isopropanol", "isopropanol", ["2-propanol", "propan-2-ol", "IPA", "isopropyl alcohol"]),
    Wanted("acetone", "Acetone", "acetone", ["propanone", "C3H6O"]),
    *(
        Wanted(f"n-{stem}ane", f"n-{stem.title()}ane", f"{stem}ane", [f"{stem}ane", f"C{n}H{2 * n + 2}", f"nC{n}"])
        for n, stem in ALKANES.items()
    ),
    Wanted("ammonia", "Ammonia", "ammonia", ["NH3", "R717"], 20.7),
    Wanted("R134a", "R134a", "811-97-2", ["HFC-134a"]),
    Wanted("R245fa", "R245fa", "460-73-1", ["HFC-245fa"]),
    Wanted("perfluorohexane", "n-Perfluorohexane", "355-42-0", ["FC-72", "C6F14", "n-perfluorohexane"], coldest=225),
    Wanted("nitrogen", "Nitrogen", "nitrogen", ["N2", "LN2", "GN2", "LIN"], 18.5),
    Wanted("oxygen", "Oxygen", "oxygen", ["O2", "LOX", "LO2", "GOX"], 16.3),
    Wanted("methane", "Methane", "methane", ["CH4", "LCH4"]),
    Wanted("parahydrogen", "ParaHydrogen", "hydrogen", ["pH2", "LH2"], 6.12),
    Wanted("carbon-dioxide", "CarbonDioxide", "carbon dioxide", ["CO2", "R744"], 26.9),
    Wanted("air", "Air", "nitrogen", ["dry air"], 19.7, True),
    Wanted("helium", "Helium", "helium", ["He"], 2.67, True),
    Wanted("argon", "Argon", "argon", ["Ar"], 16.2, True),
    Wanted("hydrogen", "Hydrogen", "hydrogen", ["H2", "GH2"], 6.12, True),
]


@dataclass
class Region:
    """Where one section of a file holds."""

    source: Source
    section: str
    temperatures: tuple[float, float]
    most_pressure: list[float]  # at the two temperatures of `ramp`, and constant beyond them
    ramp: list[float]
    saturated_up_to: float

    def saturation_pressure(self, temperature: float) -> float:
        return self.source.laws["saturation.pressure"](temperature, 0)

    def scales(self) -> list[list[float]]:
        """To try, for y = p (a exp(b / T) + c / T). A vapour that associates is not ideal even at a low pressure."""
        c = self.source.critical_temperature / self.source.critical_pressure
        scales = [[0, 0, c]]
        if self.section == "gas" and self.saturated_up_to:
            low, high = self.temperatures[0], self.saturated_up_to
            b = math.log(self.saturation_pressure(high) / self.saturation_pressure(low)) / (1 / low - 1 / high)
            scales += [[c / high * math.exp(-share * b / high), share * b, 0] for share in (0.3, 0.6, 0.9)]
        return [[float(f"{value:.6g}") for value in scale] for scale in scales]

    def sample(self, count: int, seed: int) -> tuple[Array, Array, Array]:
        """Temperatures, pressures, and for a liquid their excess over saturation. Many lie on the region's edges."""
        random = np.random.default_rng(seed)
        x, share = np.cos(math.pi * random.random((2, count))).clip(-0.9995, 0.9) / [[0.9995], [0.9]]
        x[:8], share = [-1, 1] * 4, (0.5 + 0.5 * share).clip(0, 1)
        x = x.clip(-1, 1)
        low, high = self.temperatures
        temperature = low * (high / low) ** (0.5 + 0.5 * x)
        if self.section == "gas" and self.saturated_up_to:  # the corner nearest to the critical point
            temperature[8 : count // 10] = self.saturated_up_to * random.uniform(0.97, 1.03, count // 10 - 8)
            temperature[8], share[8] = self.saturated_up_to, 1
        top = np.interp(temperature, self.ramp, self.most_pressure)
        boiling = np.array(
            [self.saturation_pressure(T) if self.saturated_up_to * 1.000001 >= T else np.inf for T in temperature]
        )
        if self.section == "gas":
            pressure = np.minimum(top, boiling) * share.clip(1e-4, None)
            return temperature, pressure, pressure
        above = (top - boiling) * share * (self.section == "liquid")
        return temperature, boiling + above, above

    def basis(self, temperature: Array, pressure: Array, scale: list[float], terms: int, rows: int) -> Array:
        second = pressure * (scale[0] * np.exp(scale[1] / temperature) + scale[2] / temperature)
        low, high = self.temperatures
        series = eval_chebyt(np.arange(terms), 2 * np.log(temperature[:, None] / low) / math.log(high / low) - 1)
        return np.hstack([series * second[:, None] ** row for row in range(rows)])


def sampled(region: Region, name: str, count: int, seed: int) -> tuple[Array, Array, Array]:
    """The logarithms, without the few states at which the source's own solver fails."""
    temperature, pressure, second = region.sample(count, seed)
    values = np.full(count, np.nan)
    for m in range(count):
        try:
            values[m] = math.log(region.source.laws[name](temperature[m], pressure[m]))
        except (ValueError, TypeError):
            continue
    found = np.isfinite(values)
    if found.mean() < 0.7:
        sys.exit(f"{name}: the source fails at {1 - found.mean():.0%} of the states")
    return temperature[found], second[found], values[found]


@dataclass
class Fit:
    scale: list[float]
    rows: list[list[float]]
    error: float


def fit(region: Region, name: str) -> Fit:
    """The smallest series that is within a fifth of the tolerance on other states too, or else the best."""
    tolerance = 0.02 if name.endswith(("viscosity", "conductivity")) else 0.005
    known, others = sampled(region, name, 1500, 1), sampled(region, name, 1500, 2)
    shapes = itertools.product(
        range(1, 2 if region.section == "saturation" else 9), [2, 3, 4, 6, 8, 10, 12, 16, 20, 28]
    )
    best = Fit([], [], math.inf)
    for (rows, terms), scale in itertools.product(sorted(shapes, key=math.prod), region.scales()):
        matrix = region.basis(known[0], known[1], scale, terms, rows)
        sizes = np.linalg.norm(matrix, axis=0)
        found = np.linalg.lstsq(matrix / sizes, known[2], rcond=1e-8)[0] / sizes
        rounded = np.array([float(f"{value:.11g}") for value in found])
        misses = [region.basis(T, p, scale, terms, rows) @ rounded - values for T, p, values in (known, others)]
        if (error := math.expm1(min(np.abs(misses[0]).max(initial=np.abs(misses[1]).max()), 9))) < 0.8 * best.error:
            best = Fit(scale, rounded.reshape(rows, terms).tolist(), error)
        if best.error < tolerance / 5:
            break
    if best.error > tolerance:
        sys.exit(f"{name}: the best fit is off by {best.error:.2%}, which is over {tolerance:.1%}; raise --coldest")
    return best


def choose_regions(source: Source, wanted: Wanted) -> list[Region]:
    critical = source.critical_temperature
    if wanted.is_gas_only:
        ends = (float(max(round(1.5 * critical), 50)), min(HOTTEST_GAS, source.stated_up_to))
        return [Region(source, "gas", ends, [MOST_PRESSURE] * 2, list(ends), 0)]
    boiling = source.laws["saturation.pressure"]
    feels_pressure = all(
        credit.startswith("CoolProp") for name, credit in source.credits.items() if "satur" not in name
    )
    low, high = (
        math.ceil(100 * max(source.triple_temperature, wanted.coldest) - 1e-6) / 100,
        round((0.9 if feels_pressure else 0.8) * critical, 1),
    )
    if boiling(low, 0) < LEAST_PRESSURE:
        low = float(math.ceil(brentq(lambda T: boiling(T, 0) - LEAST_PRESSURE, low, high)))
    knee = boiling(high, 0)
    most = max(
        float(f"{min(source.critical_pressure, MOST_PRESSURE):.3g}") if feels_pressure else 1e6,
        float(f"{1.1 * knee:.2g}"),
    )
    hottest = min(max(source.stated_up_to, HOTTEST_VAPOR), HOTTEST_GAS)
    # Above the liquid's range, the gas's pressure may rise about as along an isochore.
    top = (
        min(max(min(MOST_PRESSURE, 1.5 * source.critical_pressure), most), knee * (2 * hottest / high - 1))
        if feels_pressure
        else knee
    )
    ramp = [high, round(high * (1 + top / knee) / 2 + 0.1, 1)]
    regions = [
        Region(source, section, (low, high), [most] * 2, [low, high], high) for section in ("saturation", "liquid")
    ]
    return [*regions, Region(source, "gas", (low, hottest), [float(f"{p:.6g}") for p in (knee, top)], ramp, high)]


def describe(wanted: Wanted) -> str:
    source = complete_by_thermo(from_coolprop(wanted.in_coolprop), wanted.in_thermo)
    volume = wanted.diffusion_volume or sum(ATOMIC_VOLUMES.get(atom, math.nan) * n for atom, n in source.atoms.items())
    if not volume > 0:
        sys.exit(f"{wanted.name}: an atom has no known diffusion volume; give --diffusion-volume")
    lines = ["# Written by tools/fluids/fit.py. SI units.", "format: 1", f"name: {json.dumps(wanted.name)}"]
    lines += [f"spellings: {json.dumps(list(wanted.spellings))}", "licence: MIT, as are CoolProp and thermo"]
    lines += [
        f"{key}: {getattr(source, key):.7g}" for key in ("molar_mass", "critical_temperature", "critical_pressure")
    ]
    lines += [f"diffusion_volume: {volume:.5g}"]
    for region in choose_regions(source, wanted):
        lines += [f"{region.section}:", f"  temperatures: {list(region.temperatures)}"]
        if region.section != "saturation":
            lines += [f"  most_pressure: {region.most_pressure}", f"  most_pressure_at: {region.ramp}"]
        if region.section == "gas":
            lines += [f"  stated_up_to: {min(source.stated_up_to, region.temperatures[1]):g}"]
        for name in (name for name in sorted(source.laws) if name.startswith(region.section)):
            found = fit(region, name)
            lines += [f"  {name.split('.')[1]}:", f"    source: {json.dumps(source.credits[name])}"]
            lines += [
                f"    error: {math.ceil(found.error * 1e5) / 1e5:.5f}",
                *[f"    scale: {found.scale}"] * (len(found.rows) > 1),
            ]
            lines += ["    series:", *(f"      - {row}" for row in found.rows)]
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="of a fluid that CoolProp or thermo knows")
    parser.add_argument("-o", "--output", type=Path, default=Path("fluids"), help="the folder; default fluids")
    parser.add_argument("--diffusion-volume", type=float, default=0, help="Fuller's; by default from the atoms")
    parser.add_argument("--coldest", type=float, default=0, help="in K; by default the triple point")
    parser.add_argument("--overwrite", action="store_true", help="replace files that exist")
    arguments = parser.parse_args()
    shipped = {wanted.name: wanted for wanted in SHIPPED}
    arguments.output.mkdir(parents=True, exist_ok=True)
    for name in arguments.names or shipped:
        path = arguments.output / f"{name.replace(' ', '-').replace('/', '-')}.yaml"
        if path.exists() and not arguments.overwrite:
            sys.exit(f"{path} exists; add --overwrite to replace it")
        try:
            path.write_text(
                describe(
                    shipped.get(
                        name, Wanted(name, name, name, [], arguments.diffusion_volume, coldest=arguments.coldest)
                    )
                )
            )
        except (ValueError, KeyError) as error:
            sys.exit(f"{name}: {error}; give a name or a CAS number for which thermo has every property")
        print(path)


if __name__ == "__main__":
    main()

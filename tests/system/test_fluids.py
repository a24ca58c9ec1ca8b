"""`brume fluid`, against values that CoolProp 8.1.0 gave apart from the fits, and against Clapeyron's law."""

import math
import re

import pytest
import yaml
from program import ROOT

FLUIDS = sorted(path.stem for path in (ROOT / "fluids").glob("*.yaml"))
KEYS = [("saturation", "pressure"), ("liquid", "density"), ("gas", "density"), ("saturation", "latent_heat")]
KEYS += [(phase, key) for key in ("heat_capacity", "viscosity", "conductivity") for phase in ("liquid", "gas")]
KEYS += [("saturation", "surface_tension")]
UNITS = [1e3, 1, 1, 1e3, 1, 1, 1e-6, 1e-6, 1e-3, 1e-3, 1e-3]
SATURATED = [
    ("water", 300, [3.5368, 996.51, 0.02559, 2437.3, 4180.9, 1914.1, 853.75, 9.7596, 609.44, 18.563, 71.769]),
    ("water", 450, [932.2, 890.34, 4.812, 2025.2, 4392.7, 2674.2, 153.22, 14.878, 672.72, 34.312, 42.744]),
    ("n-heptane", 450, [645.07, 528.7, 21.379, 248.16, 2997.7, 2542.5, 107.01, 9.0367, 81.835, 30.767, 5.8378]),
    ("n-decane", 300, [0.20709, 725.01, 0.01182, 360.01, 2199.5, 1646.5, 824.77, 5.3032, 128.96, 9.3617, 23.213]),
    ("ethanol", 351.57, [101.32, 736.41, 1.6505, 849.61, 2931.3, 1718.6, 440.18, 10.384, 154.33, 20.72, 16.692]),
    ("nitrogen", 100, [778.27, 689.35, 31.961, 160.98, 2318, 1502.6, 75.887, 6.9711, 100.11, 10.707, 4.0856]),
    ("parahydrogen", 25, [329.17, 64.485, 4.0178, 404.85, 13561, 15480, 9.3642, 1.2754, 99.567, 23.121, 1.1759]),
    ("methane", 150, [1040, 357.9, 16.328, 412.58, 4047.4, 2908.3, 56.232, 5.9134, 129.3, 18.449, 5.7852]),
    ("R134a", 300, [702.82, 1199.7, 34.193, 176.08, 1432.4, 1043.8, 190.46, 11.771, 80.343, 14.012, 7.7895]),
]
GASES = [
    ("nitrogen", 741, 2e6, [9.02, 1111.7, 34.019e-6, 54.12e-3]),
    ("air", 300, 101325, [1.177, 1006.4, 18.537e-6, 26.384e-3]),
    ("water", 500, 101325, [0.44093, 1981.6, 17.299e-6, 36.035e-3]),
    ("parahydrogen", 50, 101325, [0.49541, 10548, 2.406e-6, 37.68e-3]),
]


def properties(brume, name, *options):
    """By section, of which the constants' is empty, and key."""
    found, section = {}, ""
    for line in brume.succeed("fluid", name, *options).stdout.splitlines():
        if heading := re.match(r"(\w+) at ", line):
            section = heading[1]
        elif line.startswith("  "):
            found[section, line.split()[0]] = float(line.split()[1])
    return found


def tolerance(key):
    return 0.02 if key in ("viscosity", "conductivity") else 0.005


@pytest.mark.parametrize(("name", "temperature", "values"), SATURATED)
def test_saturated_states(brume, name, temperature, values):
    found = properties(brume, name, "--temperature", temperature, "--pressure", 1e3 * values[0])
    for key, value, unit in zip(KEYS, values, UNITS, strict=True):
        assert found[key] == pytest.approx(value * unit, rel=tolerance(key[1])), key


@pytest.mark.parametrize(("name", "temperature", "pressure", "values"), GASES)
def test_gases(brume, name, temperature, pressure, values):
    found = properties(brume, name, "--temperature", temperature, "--pressure", pressure)
    for key, value in zip(("density", "heat_capacity", "viscosity", "conductivity"), values, strict=True):
        assert found["gas", key] == pytest.approx(value, rel=tolerance(key)), key


def test_a_compressed_liquid_and_a_diffusivity(brume):
    squeezed = properties(brume, "heptane", "--temperature", 300, "--pressure", 1e6)
    assert squeezed["liquid", "density"] == pytest.approx(678.93, rel=5e-4)
    assert properties(brume, "water", "--temperature", 300)["gas", "diffusivity"] == pytest.approx(2.53e-5, rel=3e-3)


@pytest.mark.parametrize("name", FLUIDS)
def test_each_file_states_its_errors_and_keeps_clapeyrons_law(brume, name):
    fluid = yaml.safe_load((ROOT / "fluids" / f"{name}.yaml").read_text())
    for section in fluid.keys() & {"saturation", "liquid", "gas"}:
        for key, fit in fluid[section].items():
            assert not isinstance(fit, dict) or (fit["error"] <= tolerance(key) and fit["source"])
    if "liquid" not in fluid:
        assert properties(brume, name)["gas", "compressibility"] == pytest.approx(1, abs=2e-3)
        return
    temperature = 0.75 * fluid["critical_temperature"]
    low, high = (properties(brume, name, "--temperature", temperature * share) for share in (0.995, 1.005))
    mean = {key: math.sqrt(low[key] * high[key]) for key in low}
    pressure = mean["saturation", "pressure"]
    gas = properties(brume, name, "--temperature", temperature, "--pressure", pressure)["gas", "density"]
    slope = pressure * math.log(high["saturation", "pressure"] / low["saturation", "pressure"]) / 0.01
    limit = 0.03 if fluid["gas"]["compressibility"]["source"].startswith("thermo") else 0.005
    assert slope * (1 / gas - 1 / mean["liquid", "density"]) == pytest.approx(
        mean["saturation", "latent_heat"], rel=limit
    )


def test_usual_spellings_are_understood_and_each_is_of_one_fluid(brume):
    spellings = {"Heptane": "n-heptane", "C₇H₁₆": "n-heptane", "LN2": "nitrogen", "R-134a": "R134a"}
    for spelling, name in (spellings | {"fc72": "perfluorohexane", "carbon dioxide": "carbon-dioxide"}).items():
        assert brume.succeed("fluid", spelling).stdout.startswith(name + "\n")
    rows = brume.succeed("fluid").stdout.splitlines()[1:]
    assert sorted(row.split()[0] for row in rows) == FLUIDS
    words = [re.sub(r"\W", "", word).lower() for row in rows for word in (row[:17], *row[53:].split(", "))]
    assert len(set(words)) == len(words)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["etanol"], "did you mean `ethanol`"),
        (["custard"], "`brume fluid` lists them"),
        (["water", "--temperature", "20"], "in kelvins and pascals.*273.16"),
        (["water", "--temperature", "645", "--pressure", "2.2e7"], "no fit at 645 K"),
        (["water", "--temperature", "300K"], "--temperature 300K: .*no unit"),
        (["--pressure", "1e5"], "no fluid given"),
    ],
)
def test_what_has_no_answer_is_refused(brume, words, message):
    done = brume.command("fluid", *words)
    assert done.returncode == 2 and re.search(message, done.stderr) and not done.stdout, done.stderr


def test_a_file_of_ones_own_is_read_as_saved_and_checked(brume):
    text, path = (ROOT / "fluids" / "acetone.yaml").read_text(), brume.folder / "mine.yaml"
    path.write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    assert properties(brume, path) == properties(brume, "acetone")
    for old, new, message in [
        ("molar_mass: ", "molar_mass: -", r"mine.yaml:6: molar_mass: must be a number above 0; write"),
        ("  latent_heat:", "  latent:", r"mine.yaml:\d+: saturation: lacks the key latent_heat"),
        ("      - [", "      - [x, ", r"series.*must be a number"),
        ("format: 1", "format: 2", "use a newer Brume"),
    ]:
        path.write_text(text.replace(old, new, 1))
        done = brume.command("fluid", path)
        assert done.returncode == 2 and re.search(message, done.stderr), done.stderr

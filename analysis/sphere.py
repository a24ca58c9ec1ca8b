"""A drop or a bubble at rest, in spherical symmetry: an independent answer for any properties and components.

Both phases are at low Mach number and one pressure. Component i diffuses as -rho D_i grad Y_i, and the gas that does
not condense takes up the rest. The liquid's components share one diffusivity. The grids move with the interface and
crowd towards it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve
from scipy.sparse import csc_matrix

from analysis.results import Array

Law = Callable[[Array, Array], Array]  # of T and the mass fractions Y[component]
GAS_CONSTANT = 8.314462618


def constant(value: float) -> Law:
    return lambda T, Y: value + 0 * T


@dataclass
class Phase:
    density: Law
    heat_capacity: Law
    conductivity: Law
    diffusivities: Sequence[Law]
    excess_heat_capacities: Sequence[Law] = ()  # c_p,i less that of the gas that does not condense


@dataclass
class Drop:
    liquid: Phase
    gas: Phase
    molar_masses: Sequence[float]
    inert_molar_mass: float
    saturation: Callable[[float, Array], Array]  # the gas's mole fractions, from T and the liquid's mole fractions
    latent_heats: Callable[[float], Array]
    diameter: float
    liquid_temperature: float
    gas_temperature: float
    composition: Sequence[float] = (1.0,)
    outer_diameter: float = np.inf  # where the gas keeps its first state
    ambient_vapor: float = 0.0  # the mass fraction of each component in that state


def pure_drop(case: dict[str, Any]) -> Drop:
    """The first drop of a case of evaporation whose values are all numbers, with the equations that Brume solves."""
    liquid, gas, change, initial = (case[key] for key in ("liquid", "gas", "phase_change", "initial"))
    latent, boiling = change["latent_heat"], change["saturation_temperature"]
    steepness = latent * liquid["molar_mass"] / change.get("gas_constant", GAS_CONSTANT)

    def phase(given: dict[str, float]) -> Phase:
        laws = [constant(given[key]) for key in ("density", "heat_capacity", "conductivity")]
        return Phase(laws[0], laws[1], laws[2], [constant(change["diffusivity"])])

    return Drop(
        phase(liquid),
        phase(gas),
        [liquid["molar_mass"]],
        gas["molar_mass"],
        lambda T, moles: moles * np.exp(steepness * (1 / boiling - 1 / T)),
        lambda T: np.array([latent + (liquid["heat_capacity"] - gas["heat_capacity"]) * (boiling - T)]),
        initial["drops"][0]["diameter"],
        initial["temperature"]["liquid"],
        initial["temperature"]["gas"],
    )


def slopes(r: Array, f: Array) -> Array:
    """Of the parabola through each node and its neighbours. np.gradient gives the same, at twice the cost."""
    gaps = r[1:] - r[:-1]
    chords = (f[..., 1:] - f[..., :-1]) / gaps
    bends = (chords[..., 1:] - chords[..., :-1]) / (r[2:] - r[:-2])
    first, inner = chords[..., :1] - bends[..., :1] * gaps[0], chords[..., :-1] + bends * gaps[:-1]
    return np.concatenate([first, inner, chords[..., -1:] + bends[..., -1:] * gaps[-1]], axis=-1)


def divergence(r: Array, coefficient: Array, f: Array) -> Array:
    """div(coefficient grad f) in the volume round each node; the end nodes' outer faces are closed."""
    faces = (r[1:] + r[:-1]) / 2
    flow = np.zeros(len(r) + 1)
    flow[1:-1] = faces**2 * (coefficient[1:] + coefficient[:-1]) / 2 * (f[1:] - f[:-1]) / (r[1:] - r[:-1])
    cubes = np.concatenate([r[:1], faces, r[-1:]]) ** 3
    return np.asarray(3 * (flow[1:] - flow[:-1]) / (cubes[1:] - cubes[:-1]))


def grouped_jacobian(
    rates: Callable[[float, Array], Array],
    nodes: NDArray[Any],
    kinds: NDArray[Any],
    everywhere: NDArray[np.bool_],
    steps: Array,
) -> Callable[[float, Array], Any]:
    """By differences, of unknowns that act on the neighbouring `nodes` alone, or else `everywhere`.

    Those of one kind that are three nodes apart share an evaluation. What a varying density passes further is left
    out, which costs iterations and no accuracy.
    """
    labels = np.where(everywhere, -1 - np.arange(len(nodes)), 3 * kinds + nodes % 3)
    groups = np.unique(labels, return_inverse=True)[1]
    rows, columns = np.nonzero((np.abs(nodes[:, None] - nodes) <= 1) | everywhere)

    def jacobian(time: float, y: Array) -> Any:
        changes = np.array([rates(time, y + steps * (groups == g)) for g in range(groups.max() + 1)]) - rates(time, y)
        return csc_matrix((changes[groups[columns], rows] / steps[columns], (rows, columns)))

    return jacobian


def material_rates(phase: Phase, r: Array, state: Array, gradients: Array, end: int) -> tuple[Array, Array]:
    """D/Dt of (T, Y), and r^2 u less its value on the first node. Node `end` is on the interface."""
    T, Y = state[0], state[1:]
    density = phase.density(T, Y)
    heating = divergence(r, phase.conductivity(T, Y), T)
    rates = np.empty_like(state)
    for i, law in enumerate(phase.diffusivities):
        rates[1 + i] = divergence(r, density * law(T, Y), Y[i]) / density
        if phase.excess_heat_capacities:
            heating += phase.excess_heat_capacities[i](T, Y) * density * law(T, Y) * gradients[1 + i] * gradients[0]
    rates[0] = heating / (density * phase.heat_capacity(T, Y))
    rates[:, end] = rates[:, 1 if end == 0 else -2]
    step = 1e-6 / np.maximum(np.abs(rates / np.concatenate([state[:1], 1 + 0 * Y])).max(axis=0), 1e-300)
    later = state + step * rates
    expansion = np.log(density / phase.density(later[0], later[1:])) / step
    return rates, np.append(0, np.cumsum((expansion[1:] + expansion[:-1]) / 2 * np.diff(r**3) / 3))


def solve(drop: Drop, times: Sequence[float] | Array, nodes: int = 80) -> dict[str, Array]:
    """At each time: diameter, mass over the first, interface_temperature, evaporation_rate and mean composition."""
    count, molar, first = len(drop.composition), np.array(drop.molar_masses), drop.diameter / 2
    outer = min(drop.outer_diameter / 2, 1e4 * first)
    even = np.linspace(0, 1, nodes + 1)
    inside = 1 - np.expm1(6 * (1 - even)) / np.expm1(6)
    outside = np.expm1(5 * even) / np.expm1(5)  # in ln r
    within = np.array([drop.liquid_temperature, *drop.composition])
    far = np.array([drop.gas_temperature] + [drop.ambient_vapor] * count)
    start = np.concatenate([[first], np.repeat(within, nodes), np.repeat(far, nodes - 1)])
    guess = np.append(within[:-1], 0)
    flux_scale = float(drop.gas.density(far[0], far[1:]) * drop.gas.diffusivities[0](far[0], far[1:])) / first

    def unpack(change: Array) -> tuple[Array, Array, Array, Array, float]:
        nonlocal guess
        y = start + change
        r_l, r_g = y[0] * inside, y[0] * (outer / y[0]) ** outside
        liquid, gas = np.empty((2, count + 1, nodes + 1))
        liquid[:, :-1] = y[1 : 1 + (count + 1) * nodes].reshape(count + 1, nodes)
        gas[:, 1:-1], gas[:, -1] = y[1 + (count + 1) * nodes :].reshape(count + 1, nodes - 1), far
        into_liquid, into_gas = slopes(r_l[-3:], np.eye(3))[:, -1], slopes(r_g[:3], np.eye(3))[:, 0]

        def imbalance(x: Array) -> Array:
            T, flux, Y_l = x[0], x[-1] * flux_scale, liquid[1:, -1]
            Y_l[:-1], Y_l[-1] = x[1:-1], 1 - sum(x[1:-1])
            moles = drop.saturation(T, Y_l / molar / sum(Y_l / molar))
            Y_g = moles * molar / (moles @ molar + (1 - sum(moles)) * drop.inert_molar_mass)
            liquid[0, -1], gas[0, 0], gas[1:, 0] = T, T, Y_g
            g_l, g_g = liquid[:, -3:] @ into_liquid, gas[:, :3] @ into_gas
            diffusivities = np.array([law(T, Y_g) for law in drop.gas.diffusivities])
            leaves = flux * Y_g - drop.gas.density(T, Y_g) * diffusivities * g_g[1:]
            arrives = flux * Y_l - drop.liquid.density(T, Y_l) * drop.liquid.diffusivities[0](T, Y_l) * g_l[1:]
            heat = drop.gas.conductivity(T, Y_g) * g_g[0] - drop.liquid.conductivity(T, Y_l) * g_l[0]
            latent = drop.latent_heats(T)
            balances = [(heat - leaves @ latent) / latent[0], *(leaves - arrives)[:-1], sum(leaves) - flux]
            return np.asarray(np.array(balances) / flux_scale)

        guess = fsolve(imbalance, guess, xtol=1e-11, full_output=True)[0]
        if np.abs(imbalance(guess)).max() > 1e-5:
            raise ArithmeticError("the interface's balances were not met")
        return r_l, r_g, liquid, gas, float(guess[-1] * flux_scale)

    def rates(_: float, change: Array) -> Array:
        r_l, r_g, liquid, gas, flux = unpack(change)
        radius, g_l, g_g = r_g[0], slopes(r_l, liquid), slopes(r_g, gas)
        d_l, flow_l = material_rates(drop.liquid, r_l, liquid, g_l, -1)
        d_g, flow_g = material_rates(drop.gas, r_g, gas, g_g, 0)
        u_l = np.append(0, flow_l[1:] / r_l[1:] ** 2)
        speed = u_l[-1] - flux / drop.liquid.density(liquid[0, -1], liquid[1:, -1])
        u_g = (flow_g + radius**2 * (speed + flux / drop.gas.density(gas[0, 0], gas[1:, 0]))) / r_g**2
        d_l -= (u_l - speed * inside) * g_l
        d_g -= (u_g - speed * (1 - outside) * r_g / radius) * g_g
        return np.concatenate([[speed], d_l[:, :-1].ravel(), d_g[:, 1:-1].ravel()])

    # Nodes count from the interface. The unknowns are changes, so that the tolerance holds for a small loss of mass.
    each = np.arange(count + 1)
    places = np.concatenate([[0], np.tile(np.arange(-nodes, 0), count + 1), np.tile(np.arange(1, nodes), count + 1)])
    kinds = np.concatenate([[-1], np.repeat(each, nodes), np.repeat(each, nodes - 1)])
    scales = np.select([kinds < 0, kinds == 0], [first, drop.liquid_temperature], 1.0)
    jacobian = grouped_jacobian(rates, places, kinds, np.abs(places) <= 2, 1e-7 * scales)
    tolerance = 3e-4 * (80 / nodes) ** 3
    floor = tolerance * np.where(kinds < 0, 3e-7, 0.03) * scales
    options = {"rtol": tolerance, "atol": floor, "jac": jacobian, "first_step": 1e-10 * times[-1]}
    path = solve_ivp(rates, [0, times[-1]], 0 * start, "BDF", times, **options)
    if not path.success:
        raise ArithmeticError(path.message)
    first_mass = float(drop.liquid.density(within[0], within[1:])) * first**3 / 3
    rows = []
    for change in path.y.T:
        r_l, _, liquid, _, flux = unpack(change)
        masses = drop.liquid.density(liquid[0], liquid[1:]) * liquid[1:]
        masses = (masses[:, 1:] + masses[:, :-1]) / 2 @ np.diff(r_l**3) / 3
        rate = 4 * np.pi * r_l[-1] ** 2 * flux
        rows.append([2 * r_l[-1], masses.sum() / first_mass, liquid[0, -1], rate, masses / masses.sum()])
    names = "diameter", "mass", "interface_temperature", "evaporation_rate", "composition"
    return {name: np.array(column) for name, column in zip(names, zip(*rows, strict=True), strict=True)}


def bubble_radius(
    jakob: float,
    times: Sequence[float] | Array,
    density_ratio: float = 0,
    profile: Callable[[Array], Array] = np.ones_like,
    cells: int = 400,
) -> Array:
    """R / R0 of a bubble of saturated vapour, at times in R0^2 / alpha. It is 0 once the bubble has condensed.

    `jakob` is rho_l c_l (T - T_sat) / (rho_g L), negative if it condenses, and `density_ratio` is rho_g / rho_l.
    `profile` is the liquid's first share of that T - T_sat, at r / R0. Each cell keeps its volume.
    """
    edges = ((1 + np.append(0, np.geomspace(1e-6, 30, cells))) ** 3 - 1) / 3
    centres, volumes = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    places = np.append(0, centres)

    def rates(_: float, y: Array) -> Array:
        """The first unknown is (R / R0)^3 - 1."""
        values = np.append(0, y[1:])
        conducted = np.diff(values) / -np.diff(1 / np.cbrt(max(1 + y[0], 1e-9) + 3 * places))
        growth = 3 * jakob * conducted[0]
        # The liquid that evaporates passes through the cells.
        carried = density_ratio * growth / 3 * np.interp(edges, places, values)
        return np.append(growth, np.diff(np.append(conducted, 0) + carried) / volumes)

    def gone(_: float, y: Array) -> float:
        return float(y[0] + 1 - 1e-6)

    gone.terminal = True  # type: ignore[attr-defined]
    start, nodes = np.append(0, profile(np.cbrt(1 + 3 * centres))), np.arange(len(edges))
    jacobian = grouped_jacobian(rates, nodes, 0 * nodes, nodes <= 1, np.full(len(nodes), 1e-8))
    rtol = 1e-4 * (400 / cells) ** 3
    path = solve_ivp(rates, [0, times[-1]], start, "BDF", times, events=gone, rtol=rtol, atol=rtol / 100, jac=jacobian)
    if not path.success:
        raise ArithmeticError(path.message)
    return np.append(np.cbrt(1 + path.y[0]) if len(path.t) else [], np.zeros(len(times) - len(path.t)))

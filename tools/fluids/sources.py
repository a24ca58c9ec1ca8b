"""A fluid's properties, from CoolProp where it has them and from `thermo` where it does not. SI units."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import CoolProp
import thermo
from CoolProp.CoolProp import AbstractState

GAS_CONSTANT = 8.314462618
Law = Callable[[float, float], float]  # of the temperature and the pressure


@dataclass
class Source:
    molar_mass: float
    critical_temperature: float
    critical_pressure: float
    triple_temperature: float
    stated_up_to: float  # above this temperature the source extrapolates
    atoms: dict[str, int] = field(default_factory=dict)
    laws: dict[str, Law] = field(default_factory=dict)  # by "section.property"
    credits: dict[str, str] = field(default_factory=dict)  # likewise

    def add(self, name: str, law: Law, credit: str) -> None:
        """The first source that has a property keeps it."""
        if name in self.laws:
            return
        temperature = max(0.7 * self.critical_temperature, self.triple_temperature + 1)
        try:
            pressure = self.laws["saturation.pressure"](temperature, 0) if self.laws else 0
            if law(temperature, pressure * (0.5 if name.startswith("gas") else 2)) > 0:
                self.laws[name], self.credits[name] = law, credit
        except (ValueError, TypeError):
            pass


def from_coolprop(name: str) -> Source | None:
    try:
        state, liquid, gas = (AbstractState("HEOS", name) for _ in range(3))
    except ValueError:
        return None
    liquid.specify_phase(CoolProp.iphase_liquid)
    gas.specify_phase(CoolProp.iphase_gas)
    source = Source(state.molar_mass(), state.T_critical(), state.p_critical(), state.Ttriple(), state.Tmax())

    def saturated(temperature: float, quality: int = 0) -> Any:
        state.update(CoolProp.QT_INPUTS, quality, temperature)
        return state

    def in_phase(phase: Any, method: str) -> Law:
        def law(temperature: float, pressure: float) -> float:
            phase.update(CoolProp.PT_INPUTS, pressure, temperature)
            return float(getattr(phase, method)())

        return law

    def credit(key: str) -> str:
        return f"CoolProp {CoolProp.__version__}, {CoolProp.CoolProp.get_BibTeXKey(name, key) or 'its own model'}"

    source.add("saturation.pressure", lambda T, _: saturated(T).p(), credit("EOS"))
    source.add("saturation.latent_heat", lambda T, _: saturated(T, 1).hmass() - saturated(T).hmass(), credit("EOS"))
    source.add("saturation.surface_tension", lambda T, _: saturated(T).surface_tension(), credit("SURFACE_TENSION"))
    source.add("liquid.density", in_phase(liquid, "rhomass"), credit("EOS"))
    source.add("gas.compressibility", in_phase(gas, "compressibility_factor"), credit("EOS"))
    for section, phase in (("liquid", liquid), ("gas", gas)):
        source.add(f"{section}.heat_capacity", in_phase(phase, "cpmass"), credit("EOS"))
        source.add(f"{section}.viscosity", in_phase(phase, "viscosity"), credit("VISCOSITY"))
        source.add(f"{section}.conductivity", in_phase(phase, "conductivity"), credit("CONDUCTIVITY"))
    return source


def complete_by_thermo(source: Source | None, name: str) -> Source:
    """Its correlations are for low pressures. Peng and Robinson's equation corrects the ideal gas."""
    chemical = thermo.Chemical(name)
    molar = chemical.MW / 1000
    source = source or Source(molar, chemical.Tc, chemical.Pc, chemical.Tt, math.inf)
    source.atoms = chemical.atoms

    def add(key: str, correlation: Any, convert: Callable[[float, float, float], float] = lambda v, T, p: v) -> None:
        credit = f"thermo {thermo.__version__}, {correlation.method}"
        source.add(key, lambda T, p: convert(correlation.T_dependent_property(T), T, p), credit)
        if source.credits.get(key) == credit and key.startswith("gas"):
            source.stated_up_to = min(source.stated_up_to, correlation.T_limits[correlation.method][1])

    def real_gas(temperature: float, pressure: float) -> Any:
        return thermo.PR(Tc=chemical.Tc, Pc=chemical.Pc, omega=chemical.omega, T=temperature, P=pressure)

    def of_gas(state: Any, quantity: str) -> float:
        return float(getattr(state, f"{quantity}_l" if state.phase == "l" else f"{quantity}_g"))

    add("saturation.pressure", chemical.VaporPressure)
    add("saturation.latent_heat", chemical.EnthalpyVaporization, lambda v, T, p: v / molar)
    add("saturation.surface_tension", chemical.SurfaceTension)
    add("liquid.density", chemical.VolumeLiquid, lambda v, T, p: molar / v)
    add("liquid.heat_capacity", chemical.HeatCapacityLiquid, lambda v, T, p: v / molar)
    add("liquid.viscosity", chemical.ViscosityLiquid)
    add("liquid.conductivity", chemical.ThermalConductivityLiquid)
    source.add("gas.compressibility", lambda T, p: of_gas(real_gas(T, p), "Z"), f"thermo {thermo.__version__}, PR")
    add("gas.heat_capacity", chemical.HeatCapacityGas, lambda v, T, p: (v + of_gas(real_gas(T, p), "Cp_dep")) / molar)
    add("gas.viscosity", chemical.ViscosityGas)
    add("gas.conductivity", chemical.ThermalConductivityGas)
    return source

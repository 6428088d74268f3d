"""GERG-2008 (Kunz and Wagner, 2012; AGA Report 8 part 2), through pyaga8."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pyaga8

from pipespec.methods.gas import NO_STATE, GasState

# The equation's normal range of validity.
TEMPERATURES = (90.0, 450.0)
PRESSURES = (0.0, 35e6)
# In kPa. So squeezed, any fluid has one density, from which the liquid's can be followed down.
_CRUSHING = 2e5
_MOST_STEPS = 40
# In K.
_BESIDE_CRITICAL = 0.02
_HEAT_KNOWN_AT, _REFERENCE = (250.0, 350.0), 298.15
# The equation's own.
_GAS_CONSTANT = 8.314472


class Likeness(NamedTuple):
    """A fluid with components that the equation lacks: its molar mass, and its critical point over its stand-in's."""

    molar_mass: float
    pressure: float
    temperature: float


class Gerg:
    """One mixture, by mole fraction, as a single phase. Where it could be gas or liquid, `liquid` chooses."""

    def __init__(
        self,
        fractions: Mapping[str, float],
        like: Likeness | None = None,
        *,
        liquid: bool = False,
        extra_heat: Sequence[float] = (),
    ) -> None:
        """`extra_heat` is the molar specific heat of the ideal gas less its stand-in's, at `_HEAT_KNOWN_AT`."""
        composition = pyaga8.Composition()
        for name, fraction in fractions.items():
            setattr(composition, name, fraction)
        self._engine = pyaga8.Gerg2008()
        self._engine.set_composition(composition)
        self._engine.calc_molar_mass()
        self._like = like or Likeness(self._engine.mm / 1000, 1.0, 1.0)
        self._liquid = liquid
        self.molar_mass = self._like.molar_mass
        self._lacking = self._lacking_heat(extra_heat) if extra_heat else None

    def _lacking_heat(self, extra: Sequence[float]) -> tuple[float, float]:
        """Return a and b of the molar specific heat a + b T that the scaled equation lacks."""

        def ideal(temperature: float) -> float:
            self._engine.temperature, self._engine.d = temperature, 1e-9
            self._engine.calc_properties()
            return float(self._engine.cp)

        cold, warm = _HEAT_KNOWN_AT
        first, second = (
            more + ideal(at) - ideal(at / self._like.temperature)
            for at, more in zip(_HEAT_KNOWN_AT, extra, strict=True)
        )
        slope = (second - first) / (warm - cold)
        return first - slope * cold, slope

    def _down_to(self, kilopascals: float) -> bool:
        """Newton's method from the dense side, where the isotherm is convex. The library's own search strays."""
        engine = self._engine
        engine.pressure = max(_CRUSHING, kilopascals)
        engine.calc_density(2)
        slope = math.inf
        for _ in range(_MOST_STEPS):
            engine.calc_properties()
            if not 0 < engine.dp_dd < slope * (1 + 1e-9):
                return False
            slope = engine.dp_dd
            step = (engine.z * engine.d * _GAS_CONSTANT * engine.temperature - kilopascals) / slope
            if abs(step) < 1e-13 * engine.d or not step < engine.d:
                return bool(step < engine.d)
            engine.d -= step
        return False

    def _root(self, pressure: float, temperature: float, *, liquid: bool) -> GasState:
        """At a critical point the isotherm is flat and gives no density, so a state beside it is taken."""
        state = self._solved(pressure, temperature, liquid=liquid)
        if state is NO_STATE:
            return self._solved(pressure, temperature + _BESIDE_CRITICAL, liquid=liquid)
        return state

    def _solved(self, pressure: float, temperature: float, *, liquid: bool) -> GasState:
        """Where there is no liquid's root, the gas's."""
        engine, (mass, squeeze, warmth) = self._engine, self._like
        engine.temperature, kilopascals = temperature / warmth, pressure / squeeze / 1000
        try:
            if not (liquid and self._down_to(kilopascals)):
                engine.pressure = kilopascals
                engine.calc_density(0)
                engine.calc_properties()
        except (RuntimeError, ValueError):
            return NO_STATE
        if not (engine.cv > 0 and engine.dp_dd > 0):
            return NO_STATE
        heat, enthalpy, entropy = engine.cp, engine.h * warmth, engine.s
        cooling, exponent = engine.jt / 1000 * warmth / squeeze, engine.kappa
        if self._lacking:
            a, b = self._lacking
            more, span = a + b * temperature, temperature - _REFERENCE
            heat += more
            enthalpy += span * (a + b * (temperature + _REFERENCE) / 2)
            entropy += a * math.log(temperature / _REFERENCE) + b * span
            cooling *= engine.cp / heat
            exponent *= heat / engine.cp * engine.cv / (engine.cv + more)
        return GasState(engine.z, heat / mass, cooling, enthalpy / mass, entropy / mass, exponent)

    def state(self, pressure: float, temperature: float) -> GasState:
        """The state at Pa absolute and K.

        >>> round(Gerg({"methane": 1}).state(5e6, 300).z, 4)
        0.9196
        """
        return self._root(pressure, temperature, liquid=self._liquid)

    def vapour(self, pressure: float, temperature: float) -> GasState:
        return self._root(pressure, temperature, liquid=False)

    def stable(self, pressure: float, temperature: float) -> GasState:
        """Of gas and liquid, that with less Gibbs energy.

        >>> round(Gerg({"propane": 1}).stable(12e5, 293.15).z, 4)
        0.0433
        """
        gas, liquid = (self._root(pressure, temperature, liquid=each) for each in (False, True))
        if math.isnan(gas.z):
            return liquid
        return liquid if liquid.gibbs(temperature) < gas.gibbs(temperature) else gas

"""The named gas flow formulas, each as published and as the friction law that it implies.

All have the form  Q = C E (Tb/Pb)^a [(P1² - P2²) / (G^g T L Z)]^n D^d  in field units: ft3/day at base
conditions, degR, psia, miles and inches. Set equal to the general flow equation, that gives a Darcy factor,
and a solver that uses the factor returns the published flow.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pipespec.methods.constants import (
    AIR_MOLAR_MASS,
    DAY,
    FOOT,
    GAS_CONSTANT,
    GRAVITY,
    INCH,
    MILE,
    PI,
    PSI,
    RANKINE,
    Real,
)

# The general flow equation's constant in field units, 77.57. Texts print 77.54, from older values of R.
GENERAL_CONSTANT = float(
    PI / 4 * np.sqrt(GAS_CONSTANT / AIR_MOLAR_MASS * RANKINE * INCH**5 / MILE) * DAY / FOOT**3
)


@dataclass(frozen=True)
class FieldGas:
    """What a formula takes besides the pipe: the gravity, Tb / Pb, and the viscosity in lb/(ft s)."""

    gravity: Real
    base_ratio: Real
    viscosity: Real


@dataclass(frozen=True)
class PowerLaw:
    constant: float
    base_power: float
    gravity_power: float
    drop_power: float
    # A power of the bore in inches, or a function of it.
    bore: float | Callable[[Real], Real]
    viscosity_power: float = 0.0

    def conductance(self, gas: FieldGas, inches: Real) -> Real:
        """C (Tb/Pb)^a D^d."""
        size = self.bore(inches) if callable(self.bore) else inches**self.bore
        return self.constant * _raised(gas.base_ratio, self.base_power) * size

    def _viscous(self, term: Real, gas: FieldGas) -> Real:
        return term * gas.viscosity**self.viscosity_power if self.viscosity_power else term

    def flow(self, squared_drop: Real, resistance: Real, gas: FieldGas, inches: Real) -> Real:
        """Flow at an efficiency of 1. `resistance` is the product T L Z."""
        driving = squared_drop / (self._viscous(_raised(gas.gravity, self.gravity_power), gas) * resistance)
        return self.conductance(gas, inches) * driving**self.drop_power

    def factor(self, flow: Real, gas: FieldGas, inches: Real) -> Real:
        """The Darcy factor with which the general flow equation gives this formula's flow."""
        general, own = GENERAL_CONSTANT * gas.base_ratio * inches**2.5, self.conductance(gas, inches)
        if self.drop_power == 0.5 and self.gravity_power == 1:
            return (general / own) ** 2
        factor = self._viscous((general / flow) ** 2 * (flow / own) ** (1 / self.drop_power), gas)
        return factor / gas.gravity ** (1 - self.gravity_power)


def _raised(base: Real, power: float) -> Real:
    return base if power == 1 else base**power


def _standard_form(constant: float, bore: float | Callable[[Real], Real] = 2.5) -> PowerLaw:
    """From Garcia's form: ft3/h at 14.4 psia and 520 degR, of a gas of gravity 0.6 flowing at 520 degR."""
    return PowerLaw(round(constant * 24 * 14.4 / 520 * (0.6 * 520) ** 0.5, 2), 1, 1, 0.5, bore)


# Weymouth's exponent is 8/3, often printed as 2.667.
WEYMOUTH = PowerLaw(433.5, 1, 1, 0.5, 8 / 3)
PANHANDLE_A = PowerLaw(435.87, 1.0788, 0.8539, 0.5394, 2.6182)
PANHANDLE_B = PowerLaw(737, 1.02, 0.961, 0.51, 2.53)
# Mohitpour's 0.6643 and 0.4937, for thousands of ft3/h and a length in feet.
IGT = PowerLaw(round(0.6643 * 24e3 / 5280 ** (5 / 9), 2), 1, 0.8, 5 / 9, 8 / 3, 0.2)
MUELLER = PowerLaw(round(0.4937 * 24e3 / 5280**0.575, 3), 1, 17 / 23, 0.575, 2.725, 6 / 23)
# Garcia's constant is 3.6 % lower.
SPITZGLASS = PowerLaw(729.61, 1, 1, 0.5, lambda d: np.sqrt(d**5 / (1 + 3.6 / d + 0.03 * d)))
OLIPHANT = _standard_form(42, lambda d: d**2.5 + d**3 / 30)
UNWIN = _standard_form(3.302 / 0.0044**0.5, lambda d: np.sqrt(d**5 / (1 + 12 / (7 * d))))
CALIFORNIA = _standard_form(32.375, 8 / 3)
COX = _standard_form(43.867)
RIX = _standard_form(48.607)
TOWL = _standard_form(50.028)
PITTSBURGH = _standard_form(48.469)
FRITZSCHE = PowerLaw(17.08 * 24, 1, 6 / 7, 7 / 13, 35 / 13)
# Garcia's 80.8 / (W mu^0.0814) [d^4.85 M (P1² - P2²) / (L Z T)]^0.541, with the base density W written out.
CLARK_HUNTINGTON = PowerLaw(
    round(80.8 * 10.7316 / 28.9625**0.459, 2), 1, 0.459 / 0.541, 0.541, 4.85 * 0.541, 0.0814 / 0.541
)


def cubic_feet_per_day(flow: Real) -> Real:
    return flow * DAY / FOOT**3


def base_ratio(pressure: float, temperature: float) -> float:
    """Tb / Pb in degR per psia."""
    return temperature / RANKINE / (pressure / PSI)


def mean_pressure(inlet: Real, outlet: Real) -> Real:
    """Length-averaged pressure of a level line in which P² falls evenly."""
    return 2 * (inlet + outlet - inlet * outlet / (inlet + outlet)) / 3


def elevation_term(molar_mass: Real, rise: Real, mean: Real, z: Real, temperature: Real) -> Real:
    """The part of P1² - P2² that lifts the gas, at the line's mean pressure, Z and temperature."""
    return 2 * molar_mass * GRAVITY * rise * mean**2 / (z * GAS_CONSTANT * temperature)


def general_mass_flow(
    squared_drop: Real, bore: Real, length: Real, factor: Real, molar_mass: Real, z: Real, temperature: Real
) -> Real:
    """The general flow equation in SI, for an efficiency of 1 and constant f, Z and T."""
    driving = molar_mass * bore * squared_drop / (factor * length * z * GAS_CONSTANT * temperature)
    return PI * bore**2 / 4 * np.sqrt(driving)

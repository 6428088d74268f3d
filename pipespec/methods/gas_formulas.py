"""The named gas flow formulas, each as published and as the friction law that it implies.

All have the form  Q = C E (Tb/Pb)^a [(P1² - P2²) / (G^g T L Z)]^n D^d  in field units: ft3/day at base
conditions, degR, psia, miles and inches. Set equal to the general flow equation, that gives a Darcy factor,
and a solver that uses the factor returns the published flow.
"""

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
class PowerLaw:
    constant: float
    base_power: float
    gravity_power: float
    drop_power: float
    bore_power: float

    def conductance(self, base_ratio: Real, inches: Real) -> Real:
        """C (Tb/Pb)^a D^d."""
        return self.constant * _raised(base_ratio, self.base_power) * inches**self.bore_power

    def flow(
        self, squared_drop: Real, resistance: Real, gravity: Real, inches: Real, base_ratio: Real
    ) -> Real:
        """Flow at an efficiency of 1. `resistance` is the product T L Z, and `base_ratio` is Tb / Pb."""
        driving = squared_drop / (_raised(gravity, self.gravity_power) * resistance)
        return self.conductance(base_ratio, inches) * driving**self.drop_power

    def factor(self, flow: Real, gravity: Real, inches: Real, base_ratio: Real) -> Real:
        """The Darcy factor with which the general flow equation gives this formula's flow."""
        general = (GENERAL_CONSTANT * base_ratio * inches**2.5 / flow) ** 2
        own = (flow / self.conductance(base_ratio, inches)) ** (1 / self.drop_power)
        return (
            general * own if self.gravity_power == 1 else general * own / gravity ** (1 - self.gravity_power)
        )


def _raised(base: Real, power: float) -> Real:
    return base if power == 1 else base**power


# Weymouth's exponent is 8/3, often printed as 2.667.
WEYMOUTH = PowerLaw(433.5, 1, 1, 0.5, 8 / 3)
PANHANDLE_A = PowerLaw(435.87, 1.0788, 0.8539, 0.5394, 2.6182)
PANHANDLE_B = PowerLaw(737, 1.02, 0.961, 0.51, 2.53)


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

"""Square-edged orifice plates: ISO 5167-2, AGA Report 3, and the classical factors of the older AGA 3."""

from dataclasses import dataclass

import numpy as np

from pipespec.methods import friction
from pipespec.methods.constants import INCH, PI, Real

BETAS = (0.1, 0.75)
STANDARDS = ("AGA 3", "ISO 5167")
TAPS = ("flange", "corner", "radius")


def iso_coefficient(beta: float, pipe: float, reynolds: float, taps: str) -> float:
    """Reader-Harris and Gallagher's equation. `pipe` is the bore in metres."""
    up, down = {"flange": (INCH / pipe, INCH / pipe), "corner": (0.0, 0.0), "radius": (1.0, 0.47)}[taps]
    a, m, r = (19000 * beta / reynolds) ** 0.8, 2 * down / (1 - beta), 1e6 / reynolds
    infinite = 0.5961 + 0.0261 * beta**2 - 0.216 * beta**8 + 0.011 * (0.75 - beta) * max(2.8 - pipe / INCH, 0)
    slope = 0.000521 * (beta * r) ** 0.7 + (0.0188 + 0.0063 * a) * beta**3.5 * r**0.3
    upstream = (
        (0.043 + 0.08 * np.exp(-10 * up) - 0.123 * np.exp(-7 * up)) * (1 - 0.11 * a) * beta**4 / (1 - beta**4)
    )
    return float(infinite + slope + upstream - 0.031 * (m - 0.8 * m**1.1) * beta**1.3)


def aga_coefficient(beta: float, pipe: float, reynolds: float) -> float:
    """For flange taps."""
    tap = INCH / pipe
    a, m, r = (19000 * beta / reynolds) ** 0.8, 2 * tap / (1 - beta), 1e6 / reynolds
    infinite = 0.5961 + 0.0291 * beta**2 - 0.229 * beta**8 + 0.003 * (1 - beta) * max(2.8 - pipe / INCH, 0)
    slope = 0.000511 * (beta * r) ** 0.7 + (0.021 + 0.0049 * a) * beta**4 * r**0.35
    upstream = (
        (0.0433 + 0.0712 * np.exp(-8.5 * tap) - 0.1145 * np.exp(-6 * tap))
        * (1 - 0.23 * a)
        * beta**4
        / (1 - beta**4)
    )
    return float(infinite + slope + upstream - 0.0116 * (m - 0.52 * m**1.3) * beta**1.1 * (1 - 0.14 * a))


def iso_expansion(beta: Real, differential: Real, pressure: Real, exponent: Real) -> Real:
    return 1 - (0.351 + 0.256 * beta**4 + 0.93 * beta**8) * (
        1 - (1 - differential / pressure) ** (1 / exponent)
    )


def aga_expansion(beta: Real, differential: Real, pressure: Real, exponent: Real) -> Real:
    return 1 - (0.41 + 0.35 * beta**4) * differential / (exponent * pressure)


def mass_flow(
    coefficient: Real, expansion: Real, beta: Real, bore: Real, density: Real, differential: Real
) -> Real:
    return coefficient * expansion * PI * bore**2 / 4 * np.sqrt(2 * density * differential / (1 - beta**4))


def permanent_loss(coefficient: Real, beta: Real, differential: Real) -> Real:
    open_part = np.sqrt(1 - beta**4 * (1 - coefficient**2))
    return (open_part - coefficient * beta**2) / (open_part + coefficient * beta**2) * differential


@dataclass(frozen=True)
class Reading:
    flow: float
    coefficient: float
    expansion: float
    reynolds: float


@dataclass(frozen=True)
class Run:
    """A meter run, and the gas upstream of its plate."""

    standard: str
    taps: str
    pipe: float
    pressure: float
    density: float
    viscosity: float
    exponent: float

    def read(self, bore: float, differential: float) -> Reading:
        beta, iso, coefficient = bore / self.pipe, self.standard == "ISO 5167", 0.6
        expansion = (iso_expansion if iso else aga_expansion)(
            beta, differential, self.pressure, self.exponent
        )
        for _ in range(40):
            flow = float(mass_flow(coefficient, expansion, beta, bore, self.density, differential))
            # Far below its range the equation runs away; the range is warned of.
            reynolds, before = max(friction.reynolds(flow, self.pipe, self.viscosity), 1000.0), coefficient
            coefficient = (
                iso_coefficient(beta, self.pipe, reynolds, self.taps)
                if iso
                else aga_coefficient(beta, self.pipe, reynolds)
            )
            if abs(coefficient - before) < 1e-13:
                break
        return Reading(flow, coefficient, expansion, reynolds)

    def least_reynolds(self, beta: float) -> float:
        if self.standard != "ISO 5167":
            return 4000.0
        return max(5000.0, 170e3 * beta**2 * self.pipe if self.taps == "flange" else 16000 * beta**2)


def classical_e(bore: Real, pipe: Real, beta: Real) -> Real:
    """In inches, for flange taps."""
    return bore * (830 - 5000 * beta + 9000 * beta**2 - 4200 * beta**3 + 530 / np.sqrt(pipe))


def classical_coefficient(bore: float, pipe: float) -> float:
    """Buckingham's flow coefficient at an infinite Reynolds number, from inches.

    >>> round(basic_factor(2, classical_coefficient(2, 4.026)), 1)
    842.1
    """
    beta = bore / pipe
    at_reference = (
        0.5993
        + 0.007 / pipe
        + (0.364 + 0.076 / pipe**0.5) * beta**4
        + 0.4 * (1.6 - 1 / pipe) ** 5 * max(0.07 + 0.5 / pipe - beta, 0) ** 2.5
        - (0.009 + 0.034 / pipe) * max(0.5 - beta, 0) ** 1.5
        + (65 / pipe**2 + 3) * max(beta - 0.7, 0) ** 2.5
    )
    return float(at_reference / (1 + 15 * classical_e(bore, pipe, beta) / (1e6 * bore)))


def basic_factor(inches: Real, coefficient: Real) -> Real:
    return 338.178 * inches**2 * coefficient


def classical_flow(factors: list[Real], inches_of_water: Real, psia: Real) -> Real:
    """Cubic feet an hour at the base."""
    product = factors[0]
    for each in factors[1:]:
        product = product * each
    return product * np.sqrt(inches_of_water * psia)

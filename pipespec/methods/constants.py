"""Physical constants, exact unit sizes, and the number types that the methods work on."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
# A float, an array, or a term that records the operations done on it. A formula written for `Real`
# gives the solver its numbers and the report its equation. No static type spans the three.
Real: TypeAlias = Any


class Constant(float):
    """A constant that keeps its name when a formula is printed.

    Python folds `2 * GRAVITY` to a plain float, so a formula combines it with a variable first.
    """

    name: str

    def __new__(cls, value: float, name: str = "") -> "Constant":
        constant = super().__new__(cls, value)
        constant.name = name
        return constant


PI = Constant(math.pi, "constant.pi")
GRAVITY = Constant(9.80665, "constant.gravity")
GAS_CONSTANT = Constant(8.314462618, "constant.gas")
AIR_MOLAR_MASS = Constant(0.0289625, "constant.air_molar_mass")
STEEL_DENSITY = Constant(7850.0, "constant.steel_density")
STEEL_MODULUS = Constant(207e9, "constant.steel_modulus")
STEEL_EXPANSION = Constant(11.7e-6, "constant.steel_expansion")
WATER_DENSITY = Constant(1000.0, "constant.water_density")

ATMOSPHERE = 101325.0
INCH = 0.0254
FOOT = 12 * INCH
MILE = 5280 * FOOT
POUND = 0.45359237
PSI = POUND * GRAVITY / INCH**2
RANKINE = 1 / 1.8
DAY = 86400.0
YEAR = 365.25 * DAY


def from_fahrenheit(temperature: Real) -> Real:
    return (temperature + 459.67) * RANKINE


def to_fahrenheit(kelvin: Real) -> Real:
    return kelvin / RANKINE - 459.67

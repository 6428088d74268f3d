"""Properties of a petroleum liquid. Viscosities here are kinematic, in cSt."""

from collections.abc import Sequence

import numpy as np

from pipespec.methods.constants import ATMOSPHERE, GRAVITY, STEEL_MODULUS, Array, Real
from pipespec.methods.numerics import root

_TROUTON = 10.6
WATER_AT_60F = 999.016
# The Saybolt viscometer reads nothing thinner, and ASTM D341 holds for nothing thinner.
LEAST_SSU = 31.0
LEAST_CENTISTOKES = 0.21


def gravity_from_api(api: Real) -> Real:
    return 141.5 / (131.5 + api)


def crude_expansion(density: Real) -> Real:
    """Thermal expansion in 1/K from kg/m3, by the constant for crude oils of the 1980 petroleum tables."""
    return 613.9723 / density**2


def expanded(density: Real, expansion: Real, temperature: Real, reference: Real) -> Real:
    """The density at another temperature, in the form of the same tables."""
    growth = expansion * (temperature - reference)
    return density * np.exp(-growth * (1 + 0.8 * growth))


def cragoe_btu(gravity: Real, fahrenheit: Real) -> Real:
    """Specific heat of a petroleum liquid in Btu/(lb degF). Cragoe (1929)."""
    return (0.388 + 0.00045 * fahrenheit) / np.sqrt(gravity)


def saybolt(centistokes: Real, temperature: Real) -> Real:
    """Saybolt universal seconds at a temperature in K. ASTM D2161.

    >>> round(saybolt(20, 310.93), 1)
    97.8
    """
    v = centistokes
    seconds = 4.6324 * v + (1 + 0.03264 * v) / ((3930.2 + 262.7 * v + 23.97 * v**2 + 1.646 * v**3) * 1e-5)
    return seconds * (1 + 0.000061 * (temperature * 1.8 - 559.67))


def from_saybolt(seconds: Real, temperature: Real) -> Real:
    seconds = np.maximum(seconds, LEAST_SSU - 4)
    v = seconds / 4.6324
    for _ in range(7):
        here = saybolt(v, temperature)
        v = v - (here - seconds) * 1e-6 * v / (saybolt(v * (1 + 1e-6), temperature) - here)
    return v


def walther(centistokes: Real) -> Real:
    """The ordinate of ASTM D341, which is straight against log T."""
    v = centistokes
    return np.log10(np.log10(v + 0.7 + np.exp(-1.47 - 1.84 * v - 0.51 * v**2)))


def walther_line(intercept: Real, slope: Real, kelvin: Real) -> Real:
    """log(v + 0.7) on such a line."""
    return 10 ** (intercept - slope * np.log10(kelvin))


def from_logarithm(logarithm: Real) -> Real:
    """The viscosity, before the correction that matters only below 2 cSt."""
    return 10**logarithm - 0.7


def thin_correction(x: Real) -> Real:
    return x - np.exp(-0.7487 - 3.295 * x + 0.6119 * x**2 - 0.3193 * x**3)


class Walther:
    """ASTM D341 through each pair of neighbouring points, the outer pairs carried on."""

    def __init__(self, temperatures: Sequence[float], centistokes: Sequence[float]) -> None:
        x, y = np.log10(temperatures), walther(np.array(centistokes))
        self._joints, self._slopes = np.array(temperatures[1:-1]), -np.diff(y) / np.diff(x)
        self._intercepts = y[:-1] + self._slopes * x[:-1]

    def constants(self, temperature: Real) -> tuple[Real, Real]:
        piece = np.searchsorted(self._joints, temperature)
        return self._intercepts[piece], self._slopes[piece]

    def __call__(self, temperature: Array) -> Array:
        logarithm = np.minimum(walther_line(*self.constants(temperature), temperature), 9)
        return np.asarray(thin_correction(from_logarithm(logarithm)))


def three_constant(a: Real, b: Real, c: Real, rankine: Real) -> Real:
    """Mendez's form, in SSU."""
    return a + 10 ** (b * rankine**c)


class ThreeConstant:
    """Mendez's fit through three points. Raises ValueError if none passes through them."""

    def __init__(self, temperatures: Sequence[float], centistokes: Sequence[float]) -> None:
        seconds, x = (
            saybolt(np.array(centistokes), np.array(temperatures)),
            np.log(np.array(temperatures) * 1.8),
        )

        def slopes(a: float) -> Array:
            return np.asarray(np.diff(np.log(np.log10(seconds - a))) / np.diff(x))

        def bend(a: float) -> float:
            return float(np.diff(slopes(a))[0])

        low, high = -float(seconds[-1]), float(seconds[-1]) - 1.001
        if bend(low) * bend(high) > 0:
            raise ValueError("no such curve passes through the points")
        self.a = root(bend, low, high)
        self.c = float(slopes(self.a)[0])
        self.b = float(np.log10(seconds[0] - self.a) / np.exp(self.c * x[0]))

    def __call__(self, temperature: Array) -> Array:
        with np.errstate(over="ignore"):
            seconds = np.minimum(three_constant(self.a, self.b, self.c, temperature * 1.8), 1e9)
        return np.asarray(from_saybolt(seconds, temperature))


def head(pressure_difference: Real, density: Real) -> Real:
    return pressure_difference / (density * GRAVITY)


def wave_speed(bulk_modulus: Real, density: Real, bore: Real, wall: Real) -> Real:
    """Korteweg's speed of a pressure wave in a thin elastic pipe."""
    return np.sqrt(bulk_modulus / density / (1 + bulk_modulus * bore / (STEEL_MODULUS * wall)))


def critical_time(length: Real, speed: Real) -> Real:
    return 2 * length / speed


def joukowsky(density: Real, speed: Real, velocity: Real) -> Real:
    return density * speed * velocity


def vapour_pressure_at(known: float, known_at: float, temperature: float) -> float:
    """From one point, by Clausius and Clapeyron with Trouton's entropy of boiling, 10.6 R. Absolute.

    n-Butane boils at 1.80 bar at 60 degF, and at 3.56 bar at 100 degF:

    >>> round(vapour_pressure_at(1.80e5, 288.71, 310.93) / 1e5, 1)
    3.7
    """
    boiling = known_at * (1 - np.log(known / ATMOSPHERE) / _TROUTON)
    return float(ATMOSPHERE * np.exp(_TROUTON * (1 - boiling / temperature)))

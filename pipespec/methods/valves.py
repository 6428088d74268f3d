"""Control valves (IEC 60534) and relief valves (API 520) for gas, in the units of those standards:
kg/h, kPa absolute, K, g/mol and mm2. The formulas for a liquid that chokes hold in any one unit of pressure."""

import numpy as np

from pipespec.methods.constants import PI, PSI, Real

# IEC's N9 of 24.6 for Kv and m3/h at 0 degC, restated for Cv and kg/h.
_FLOW_CONSTANT = 0.9493
KV_PER_CV = 0.865
C1_PER_ROOT_XT = 39.76
# The formulas divide by k - 1; this near 1 they have reached their limits.
LEAST_RATIO = 1.000001
API_520_FROM = 15 * PSI
HIGHEST_RATIO_FACTOR = 0.96


def critical_pressure_factor(vapour_pressure: Real, critical_pressure: Real) -> Real:
    """Return FF: the pressure in the vena contracta of a choked liquid, over its vapour pressure."""
    return HIGHEST_RATIO_FACTOR - 0.28 * np.sqrt(vapour_pressure / critical_pressure)


def choked_drop(fl: Real, inlet: Real, choking: Real) -> Real:
    """Return the drop beyond which a liquid's flow does not rise. `choking` is FF times the vapour pressure."""
    return fl**2 * (inlet - choking)


def choked_ratio(heat_ratio: Real, xt: Real) -> Real:
    return heat_ratio * xt / 1.4


def drop_ratio(inlet: Real, outlet: Real, choked: Real) -> Real:
    return np.minimum((inlet - outlet) / inlet, choked)


def expansion(x: Real, choked: Real) -> Real:
    return 1 - x / (3 * choked)


def flow_per_cv(inlet: Real, y: Real, x: Real, molar_mass: Real, temperature: Real, z: Real) -> Real:
    """Turbulent flow through a valve without reducers."""
    return _FLOW_CONSTANT * inlet * y * np.sqrt(x * molar_mass / (temperature * z))


def sine_angle(c1: Real, inlet: Real, outlet: Real) -> Real:
    """In radians, for the universal gas sizing equation: 59.64 is its 3417 degrees."""
    return np.minimum(59.64 / c1 * np.sqrt((inlet - outlet) / inlet), PI / 2)


def universal_pounds_per_hour(cg: Real, psia: Real, gravity: Real, rankine: Real, angle: Real) -> Real:
    """Its standard cubic feet, of 0.0763 lb for air, as mass."""
    return 0.0763 * gravity * cg * psia * np.sqrt(520 / (gravity * rankine)) * np.sin(angle)


def critical_ratio(k: Real) -> Real:
    """The back pressure, over the relieving pressure, at or below which a nozzle is choked.

    >>> round(critical_ratio(1.4), 4)
    0.5283
    """
    return (2 / (k + 1)) ** (k / (k - 1))


def critical_coefficient(k: Real) -> Real:
    return 0.03948 * np.sqrt(k * (2 / (k + 1)) ** ((k + 1) / (k - 1)))


def critical_area(
    flow: Real, c: Real, kd: Real, pressure: Real, temperature: Real, z: Real, molar_mass: Real
) -> Real:
    return flow / (c * kd * pressure) * np.sqrt(temperature * z / molar_mass)


def subcritical_coefficient(k: Real, r: Real) -> Real:
    return np.sqrt(k / (k - 1) * r ** (2 / k) * (1 - r ** ((k - 1) / k)) / (1 - r))


def subcritical_area(
    flow: Real, f2: Real, kd: Real, pressure: Real, back: Real, temperature: Real, z: Real, molar_mass: Real
) -> Real:
    return 17.9 * flow / (f2 * kd) * np.sqrt(temperature * z / (molar_mass * pressure * (pressure - back)))


def relief_area(
    flow: float,
    pressure: float,
    back: float,
    temperature: float,
    z: float,
    molar_mass: float,
    k: float,
    kd: float,
) -> float:
    """The area of a conventional valve, all in SI."""
    k, gas = max(k, LEAST_RATIO), (temperature, z, molar_mass * 1e3)
    if back / pressure <= critical_ratio(k):
        return float(critical_area(flow * 3600, critical_coefficient(k), kd, pressure / 1e3, *gas)) / 1e6
    f2 = subcritical_coefficient(k, back / pressure)
    return float(subcritical_area(flow * 3600, f2, kd, pressure / 1e3, back / 1e3, *gas)) / 1e6


def valve_flow(
    inlet: float, outlet: float, temperature: float, z: float, molar_mass: float, k: float, xt: float
) -> float:
    """The flow for each unit of Cv, all in SI."""
    choked = choked_ratio(k, xt)
    x = drop_ratio(inlet, min(outlet, inlet), choked)
    return float(flow_per_cv(inlet / 1e3, expansion(x, choked), x, molar_mass * 1e3, temperature, z)) / 3600

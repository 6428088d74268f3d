"""Heat exchange between a line and its surroundings. U refers to the steel's outside surface."""

import numpy as np

from pipespec.methods.constants import GRAVITY, PI, Array, Real


def layer_resistance(steel: Real, inner: Real, outer: Real, conductivity: Real) -> Real:
    """Conduction through a cylindrical layer between two diameters, in m2 K/W of steel surface."""
    return steel * np.log(outer / inner) / (2 * conductivity)


def soil_resistance(steel: Real, outer: Real, depth: Real, conductivity: Real) -> Real:
    """A cylinder with its axis at `depth` below an isothermal surface: shape factor 2 pi / acosh(2 H / D).

    >>> round(float(1 / soil_resistance(0.5, 0.5, 1.5, 1.2)), 3)
    1.937
    """
    return steel * np.arccosh(2 * depth / outer) / (2 * conductivity)


def film_resistance(steel: Real, outer: Real, coefficient: Real) -> Real:
    return steel / (outer * coefficient)


def relaxation_length(flow: Real, specific_heat: Real, coefficient: Real, diameter: Real) -> Real:
    """The length in which a difference from the surroundings falls by a factor of e."""
    return flow * specific_heat / (PI * coefficient * diameter)


def own_change(joule_thomson: Real, pressure_change: Real, rise: Real, specific_heat: Real) -> Real:
    """The change of temperature with no heat exchanged. For a liquid it is the heat of friction."""
    return joule_thomson * pressure_change - rise * GRAVITY / specific_heat


def relaxation(units: Array, ambient: Array, own: Array) -> tuple[Array, Array]:
    """`keep` and `add` in T_out = keep T_in + add, for cells `units` relaxation lengths long. Exact at any length."""
    lost = -np.expm1(-units)
    return 1 - lost, lost * ambient + own * np.where(units > 0, lost / np.where(units > 0, units, 1), 1)

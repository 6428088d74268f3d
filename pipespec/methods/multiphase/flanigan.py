"""Flanigan (1958): the gas's friction at a stated efficiency, and a head of liquid on every rise."""

import numpy as np

from pipespec.methods import friction, gas, gas_formulas
from pipespec.methods.constants import AIR_MOLAR_MASS, FOOT, GRAVITY, INCH, PSI, Array, Real, from_fahrenheit
from pipespec.methods.multiphase.stream import Options, Outcome, Stream, alone

_BASE = 14.696 * PSI, from_fahrenheit(60.0)


def elevation_factor(feet_per_second: Real) -> Real:
    return 1 / (1 + 0.3264 * feet_per_second**1.006)


def hills(liquid_density: Real, factor: Real, slope: Real) -> Real:
    """Nothing is regained downhill."""
    return liquid_density * GRAVITY * factor * np.maximum(slope, 0)


def hill_gradient(stream: Stream) -> Array:
    return np.asarray(
        hills(stream.liquid_density, elevation_factor(stream.gas_velocity / FOOT), stream.slope)
    )


def chart_abscissa(feet_per_second: Real, barrels_per_million: Real) -> Real:
    """With which the efficiency is read from Flanigan's chart."""
    return feet_per_second / barrels_per_million**0.32


def panhandle_factor(stream: Stream, efficiency: float) -> Array:
    """Panhandle A's factor depends on the mass flow alone, so the gas may be counted as air."""
    mass = stream.gas_velocity * stream.gas_density * friction.flow_area(stream.bore)
    daily = gas_formulas.cubic_feet_per_day(mass / gas.density(*_BASE, AIR_MOLAR_MASS, 1.0))
    air = gas_formulas.FieldGas(1.0, gas_formulas.base_ratio(*_BASE), 1.0)
    return np.asarray(gas_formulas.PANHANDLE_A.factor(daily / efficiency, air, stream.bore / INCH))


def flanigan(stream: Stream, options: Options) -> Outcome:
    factor = panhandle_factor(stream, options.efficiency)
    loss = friction.friction_gradient(
        factor, stream.gas_density, stream.gas_velocity, stream.bore, options.efficiency
    )
    # The method is for gas with a little liquid. With more, it would lose less than the liquid alone.
    floored = np.maximum(loss, alone(stream, options.efficiency)[0])
    holdup = elevation_factor(stream.gas_velocity / FOOT)
    return Outcome(holdup, floored, hill_gradient(stream), 0 * loss, floored != loss)

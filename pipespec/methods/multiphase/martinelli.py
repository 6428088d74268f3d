"""Lockhart and Martinelli (1949) in Chisholm's form, for level pipe, with Flanigan's hills."""

import numpy as np

from pipespec.methods import friction
from pipespec.methods.constants import Array, Real
from pipespec.methods.multiphase.flanigan import hill_gradient
from pipespec.methods.multiphase.stream import Options, Outcome, Stream, alone, past, phase_reynolds


def parameter(of_liquid: Real, of_gas: Real) -> Real:
    return np.sqrt(of_liquid / of_gas)


def chisholm_constant(stream: Stream, band: float) -> Array:
    """20 with both phases turbulent, 12 with the gas only, 10 with the liquid only, and 5 with neither."""
    liquid, gas = (past(np.log(each / friction.LAMINAR_LIMIT), band) for each in phase_reynolds(stream))
    return np.asarray(5 + 5 * liquid + 7 * gas + 3 * liquid * gas)


def gas_multiplier(parameter: Real, constant: Real) -> Real:
    return np.sqrt(1 + constant * parameter + parameter**2)


def holdup(parameter: Real) -> Real:
    """Butterworth's (1975) fit to Lockhart and Martinelli's curve."""
    return 1 - 1 / (1 + 0.28 * parameter**0.71)


def lockhart_martinelli(stream: Stream, options: Options) -> Outcome:
    liquid, gas = alone(stream, options.efficiency)
    x = parameter(liquid, gas)
    loss = gas * gas_multiplier(x, chisholm_constant(stream, options.band)) ** 2
    return Outcome(holdup(x), loss, hill_gradient(stream), 0 * loss, np.zeros(len(loss), bool))

"""Griffith, Lau, Hon and Pearson (1973), for rising pipe, as Gomez gives it.

Its charts are lost. The drift factors and the slip are worked back from Gomez's tables, and Thom's friction
multiplier, which those put within 4 % of the homogeneous one, is taken as that.
"""

import numpy as np

from pipespec.methods import friction
from pipespec.methods.constants import GRAVITY, Array, Real
from pipespec.methods.multiphase.stream import Options, Outcome, Stream, Weights, past, prevailing, reynolds

_DRIFT = ((0, 10, 20, 30, 55, 70, 80, 90), (0.0, 0.49, 0.68, 0.75, 0.76, 0.67, 0.49, 0.29))


def drift_factor(slope: Real) -> Real:
    """Downhill, where the method says nothing, that of a level pipe."""
    return np.interp(np.degrees(np.arcsin(slope)), *_DRIFT)


def slug_holdup(gas_velocity: Real, velocity: Real, drift: Real, bore: Real) -> Real:
    return 1 - gas_velocity / (1.15 * velocity + drift * np.sqrt(bore * GRAVITY))


def annular_holdup(
    liquid_velocity: Real, gas_velocity: Real, liquid_density: Real, gas_density: Real
) -> Real:
    """The exponent gives the slip of 1.79 that the tables show at a density ratio of 16.4."""
    return 1 / (1 + gas_velocity / liquid_velocity * (gas_density / liquid_density) ** 0.208)


def smooth_factor(reynolds: Real) -> Real:
    return np.maximum(0.184 / reynolds**0.2, friction.laminar(reynolds))


def coordinates(stream: Stream) -> tuple[Array, Array]:
    buoyancy = GRAVITY * stream.bore * np.maximum(stream.liquid_density - stream.gas_density, 1.0)
    return stream.gas_velocity * np.sqrt(stream.gas_density / buoyancy), stream.liquid_velocity * np.sqrt(
        stream.liquid_density / buoyancy
    )


def weights(gas: Array, liquid: Array, stream: Stream, band: float) -> Weights:
    fast = past(np.log(liquid / 1.5), band)
    limits = 0.9 + 0.6 * liquid, (7 + 0.06 * stream.liquid_density / stream.gas_density) * liquid
    annular = (1 - fast) * past(np.log(gas / limits[0]), band) + fast * past(np.log(gas / limits[1]), band)
    return {"slug": 1 - annular, "annular": annular}


def griffith(stream: Stream, options: Options) -> Outcome:
    found = weights(*coordinates(stream), stream, options.band)
    holdup = found["slug"] * slug_holdup(
        stream.gas_velocity, stream.velocity, drift_factor(stream.slope), stream.bore
    )
    holdup += found["annular"] * annular_holdup(
        stream.liquid_velocity, stream.gas_velocity, stream.liquid_density, stream.gas_density
    )
    factor = smooth_factor(reynolds(stream.density, stream.velocity, stream.bore, stream.liquid_viscosity))
    loss = friction.friction_gradient(
        factor, stream.density, stream.velocity, stream.bore, options.efficiency
    )
    return Outcome(
        holdup, loss, stream.weight(holdup), 0 * loss, np.zeros(len(loss), bool), prevailing(found)
    )

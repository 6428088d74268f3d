"""Beggs and Brill (1973), with the revised map that has a transition, and friction for rough pipe."""

import numpy as np
from numpy.typing import NDArray

from pipespec.methods import friction
from pipespec.methods.constants import GRAVITY, Array, Real
from pipespec.methods.multiphase.stream import (
    LEAST_HOLDUP,
    Options,
    Outcome,
    Stream,
    Weights,
    blended,
    past,
    prevailing,
    velocity_number,
)

_LEVEL = {
    "segregated": (0.98, 0.4846, 0.0868),
    "intermittent": (0.845, 0.5351, 0.0173),
    "distributed": (1.065, 0.5824, 0.0609),
}
UPHILL = {"segregated": (0.011, -3.768, 3.539, -1.614), "intermittent": (2.96, 0.305, -0.4473, 0.0978)}
DOWNHILL = (4.70, -0.3692, 0.1244, -0.5056)
PAYNE_UPHILL, PAYNE_DOWNHILL = 0.924, 0.685
# The friction exponent has a pole at 0.00026, far below the data.
_LEAST_RATIO = 1e-3


def froude(velocity: Real, bore: Real) -> Real:
    return velocity**2 / (bore * GRAVITY)


def level_holdup(pattern: str, no_slip: Real, froude: Real) -> Real:
    a, b, c = _LEVEL[pattern]
    return np.maximum(a * no_slip**b / froude**c, no_slip)


def tilt(constants: Real, no_slip: Real, liquid_number: Real, froude: Real) -> Real:
    d, e, f, g = constants
    return np.maximum(
        (1 - no_slip) * (np.log(d) + e * np.log(no_slip) + f * np.log(liquid_number) + g * np.log(froude)),
        0,
    )


def tilt_shape(angle: Real) -> Real:
    sine = np.sin(1.8 * angle)
    return sine - sine * sine**2 / 3


def inclined_holdup(level: Real, tilt: Real, shape: Real) -> Real:
    return level * (1 + tilt * shape)


def friction_exponent(logarithm: Real) -> Real:
    square = logarithm**2
    return logarithm / (3.182 * logarithm - 0.0523 - 0.8725 * square + 0.01853 * square**2)


def near_one_exponent(ratio: Real) -> Real:
    """In place of `friction_exponent` where the no-slip holdup over the holdup squared is from 1 to 1.2."""
    return np.log(2.2 * ratio - 1.2)


def coordinates(stream: Stream) -> tuple[Array, Array]:
    return stream.no_slip, froude(stream.velocity, stream.bore)


def weights(no_slip: Array, froude: Array, stream: Stream, band: float) -> Weights:
    x, y = np.log(no_slip), np.log(froude)
    first = np.log(316) + 0.302 * x
    wet = no_slip >= 0.01
    distributed = past(y - np.where(no_slip < 0.4, first, np.log(0.5) - 6.738 * x), band)
    mixed = past(y - np.log(0.0009252) + 2.4684 * x, band) * wet * (1 - distributed)
    intermittent = past(y - np.log(0.1) + 1.4516 * x, band) * mixed
    return {
        "segregated": 1 - distributed - mixed,
        "transition": mixed - intermittent,
        "intermittent": intermittent,
        "distributed": distributed,
    }


def segregated_share(no_slip: Real, froude: Real) -> Real:
    """The weight of the segregated holdup in the transition."""
    upper = 0.1 / no_slip**1.4516
    return (upper - froude) / (upper - 0.0009252 / no_slip**2.4684)


def _holdup(stream: Stream, froude: Array, found: Weights) -> Array:
    no_slip, shape = stream.no_slip, tilt_shape(np.arcsin(stream.slope))
    number = velocity_number(stream.liquid_velocity, stream.liquid_density, stream.surface_tension)
    between = found["transition"]
    segregated = blended(
        {"": between}, lambda _, at: np.clip(segregated_share(no_slip[at], froude[at]), 0, 1)
    )
    shares = {
        "segregated": found["segregated"] + segregated,
        "intermittent": found["intermittent"] + (between - segregated),
        "distributed": found["distributed"],
    }

    def own(pattern: str, at: NDArray[np.intp]) -> Real:
        share, fast, sloped = no_slip[at], froude[at], shape[at]
        # Each point takes the constants of its direction; those of no tilt give a logarithm of zero.
        constants = np.array([DOWNHILL, UPHILL.get(pattern, (1, 0, 0, 0))]).T.take(sloped > 0, axis=1)
        return inclined_holdup(
            level_holdup(pattern, share, fast), tilt(constants, share, number[at], fast), sloped
        )

    return blended(shares, own)


def beggs_brill(stream: Stream, options: Options) -> Outcome:
    no_slip, number = coordinates(stream)
    found = weights(no_slip, number, stream, options.band)
    free = _holdup(stream, number, found)
    if options.payne:
        free = np.where(
            stream.slope > 0,
            np.maximum(PAYNE_UPHILL * free, no_slip),
            free * np.where(stream.slope < 0, PAYNE_DOWNHILL, 1),
        )
    holdup = np.clip(free, LEAST_HOLDUP, 1)
    ratio = np.maximum(no_slip / holdup**2, _LEAST_RATIO)
    near_one = (ratio > 1) & (ratio < 1.2)
    multiplier = np.exp(friction_exponent(np.log(ratio) * ~near_one)) + near_one * 2.2 * (ratio - 1)
    loss = friction.friction_gradient(
        stream.factor * multiplier, stream.density, stream.velocity, stream.bore, options.efficiency
    )
    return Outcome(
        holdup, loss, stream.weight(holdup), stream.kinetic(holdup), holdup != free, prevailing(found)
    )

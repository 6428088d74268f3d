"""Baker (1954): a map for level pipe and a multiplier for each pattern, with Flanigan's hills."""

import numpy as np
from numpy.typing import NDArray

from pipespec.methods.constants import FOOT, INCH, POUND, Array, Real
from pipespec.methods.multiphase import martinelli
from pipespec.methods.multiphase.flanigan import hill_gradient
from pipespec.methods.multiphase.stream import (
    Options,
    Outcome,
    Stream,
    Weights,
    alone,
    blended,
    past,
    prevailing,
)

FIELD_FLUX = POUND / (3600 * FOOT**2)
_FIELD_DENSITY = POUND / FOOT**3
_MULTIPLIERS = {
    "bubble": (14.2, 0.75, 0.1),
    "plug": (27.315, 0.855, 0.17),
    "stratified": (15400, 1, 0.8),
    "slug": (1190, 0.815, 0.5),
}
# Baker has no multiplier for these, so they take Chisholm's.
WITHOUT_MULTIPLIER = ("wave", "dispersed")


def gas_multiplier(pattern: str, parameter: Real, liquid_flux: Real, inches: Real) -> Real:
    """The flux is in lb/(h ft2). The annular formula takes any bore above 10 in as 10 in."""
    if pattern == "annular":
        bore = np.minimum(inches, 10)
        return (4.8 - 0.3125 * bore) * parameter ** (0.343 - 0.021 * bore)
    a, b, c = _MULTIPLIERS[pattern]
    return a * parameter**b / liquid_flux**c


def coordinates(stream: Stream) -> tuple[Array, Array]:
    liquid, gas = stream.liquid_density / _FIELD_DENSITY, stream.gas_density / _FIELD_DENSITY
    flux, mean = stream.gas_velocity * stream.gas_density, np.sqrt(liquid * gas)
    nature = np.cbrt(stream.liquid_viscosity * 1e3 / liquid**2) / (stream.surface_tension * 1e3)
    return (
        531 * stream.liquid_velocity * stream.liquid_density / flux * mean * nature,
        2.16 * flux / FIELD_FLUX / mean,
    )


def weights(across: Array, up: Array, stream: Stream, band: float) -> Weights:
    """The boundaries are curves fitted to Baker's chart."""
    x, y = np.log(across), np.log(up)
    unlayered, frothy = past(y - 9.774459 + 0.6548 * x, band), past(y - 14.569802 + 1.0173 * x, band)
    wavy, dispersed = (
        past(y - 8.67964 + 0.1901 * x, band),
        past(y - 11.3976 + 0.6084 * x - 0.0779 * x**2, band),
    )
    filmed, slugs = past(y - 10.7448 + 1.6265 * x - 0.2839 * x**2, band), past(y - 7.8206 + 0.2189 * x, band)
    middle, bubble = unlayered * (1 - frothy), unlayered * frothy * past(x - np.log(150), band)
    fast = middle * slugs * filmed + (unlayered * frothy - bubble)
    return {
        "stratified": (1 - unlayered) * (1 - wavy),
        "wave": (1 - unlayered) * wavy,
        "plug": middle * (1 - slugs),
        "slug": middle * slugs * (1 - filmed),
        "bubble": bubble,
        "annular": fast * (1 - dispersed),
        "dispersed": fast * dispersed,
    }


def baker(stream: Stream, options: Options) -> Outcome:
    found = weights(*coordinates(stream), stream, options.band)
    liquid, gas = alone(stream, options.efficiency)
    x, flux = martinelli.parameter(liquid, gas), stream.liquid_velocity * stream.liquid_density / FIELD_FLUX
    chisholm = martinelli.gas_multiplier(x, martinelli.chisholm_constant(stream, options.band))

    def squared(pattern: str, at: NDArray[np.intp]) -> Real:
        if pattern in WITHOUT_MULTIPLIER:
            return chisholm[at] ** 2
        return gas_multiplier(pattern, x[at], flux[at], stream.bore[at] / INCH) ** 2

    free = gas * blended(found, squared)
    # Far from their data the multipliers give less than one phase alone would lose.
    loss = np.maximum(free, np.maximum(liquid, gas))
    return Outcome(
        martinelli.holdup(x), loss, hill_gradient(stream), 0 * loss, loss != free, prevailing(found)
    )

"""Mukherjee and Brill (1985): a holdup by direction, and a friction model for each of four patterns."""

import numpy as np

from pipespec.methods import friction
from pipespec.methods.constants import GRAVITY, Array, Real
from pipespec.methods.multiphase.stream import (
    LEAST_HOLDUP,
    Options,
    Outcome,
    Stream,
    Weights,
    past,
    prevailing,
    reynolds,
    velocity_number,
)

UPHILL = (-0.380113, 0.129875, -0.119788, 2.343227, 0.475686, 0.288657)
DOWNHILL_STRATIFIED = (-1.330282, 4.808139, 4.171584, 56.262268, 0.079951, 0.504887)
DOWNHILL = (-0.516644, 0.789805, 0.551627, 15.519214, 0.371771, 0.393952)
# The annular factor over the no-slip one, against the no-slip holdup over the holdup.
_ANNULAR = ((0.01, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0, 10.0), (1.0, 0.98, 1.2, 1.25, 1.3, 1.25, 1.0, 1.0))
# As the fitted holdup nears 0 or 1 a layer's speed has no limit. We keep it to this many times the mixture's.
_FASTEST_LAYER = 10.0
_STEEP = -0.5


def viscosity_number(viscosity: Real, density: Real, tension: Real) -> Real:
    return viscosity * (GRAVITY / (density * tension**3)) ** 0.25


def holdup_exponent(
    constants: tuple[float, ...], slope: Real, viscous: Real, gas: Real, liquid: Real
) -> Real:
    a, b, c, d, e, f = constants
    return (a + b * slope + c * slope**2 + d * viscous**2) * gas**e / liquid**f


def annular_ratio(no_slip: Real, holdup: Real) -> Real:
    return np.interp(no_slip / holdup, *_ANNULAR)


def coordinates(stream: Stream) -> tuple[Array, Array]:
    unit = velocity_number(1.0, stream.liquid_density, stream.surface_tension)
    return stream.gas_velocity * unit, stream.liquid_velocity * unit


def weights(gas: Array, liquid: Array, stream: Stream, band: float) -> Weights:
    x, y, s = np.log10(gas), np.log10(liquid), stream.slope
    viscous = viscosity_number(stream.liquid_viscosity, stream.liquid_density, stream.surface_tension)

    def above(decades: Array) -> Array:
        return past(decades * np.log(10), band)

    annular = above(x - (1.401 - 2.694 * viscous + 0.521 * liquid**0.329))
    rising_bubbles = above(y - (x + 0.940 + 0.074 * s - 0.855 * s**2 + 3.695 * viscous))
    bubbles = above(0.431 - 3.003 * viscous - 1.138 * s * y - 0.429 * s * y**2 + 1.132 * s - x)
    layers = above(0.321 - 0.017 * gas - 4.267 * s - 2.972 * viscous - 0.033 * x**2 - 3.925 * s**2 - y)
    stratified = np.where(s > 0, 0.0, layers * np.where(s < _STEEP, 1 - bubbles, 1.0))
    bubble = np.where(s > 0, rising_bubbles, bubbles * np.where(s < _STEEP, 1.0, 1 - layers))
    rest = 1 - annular
    return {
        "annular": annular,
        "stratified": rest * stratified,
        "bubble": rest * bubble,
        "slug": rest * (1 - stratified - bubble),
    }


def wetted_angle(holdup: Array) -> Array:
    """The angle at the axis that a layer covers, from (angle - sin angle) / 2 pi = holdup."""
    thinner = np.minimum(holdup, 1 - holdup)
    angle = np.cbrt(12 * np.pi * thinner)
    for _ in range(5):
        angle -= (angle - np.sin(angle) - 2 * np.pi * thinner) / (2 * np.sin(angle / 2) ** 2)
    return np.where(holdup < 0.5, angle, 2 * np.pi - angle)


def layer_share(stream: Stream, holdup: Array) -> Array:
    least, most = stream.no_slip / _FASTEST_LAYER, 1 - (1 - stream.no_slip) / _FASTEST_LAYER
    return np.asarray(np.clip(holdup, np.maximum(least, 1e-9), np.minimum(most, 1 - 1e-9)))


def wall_shears(stream: Stream, share: Array) -> tuple[Array, Array, Array]:
    """The wetted angle, and the shear of the liquid and of the gas on the wall."""
    angle, found = wetted_angle(share), []
    for own, arc, superficial, density, viscosity in (
        (share, angle, stream.liquid_velocity, stream.liquid_density, stream.liquid_viscosity),
        (1 - share, 2 * np.pi - angle, stream.gas_velocity, stream.gas_density, stream.gas_viscosity),
    ):
        diameter, speed = 2 * np.pi * own * stream.bore / (arc + 2 * np.sin(angle / 2)), superficial / own
        roughness = np.minimum(stream.roughness / diameter, 0.05)
        factor = friction.darcy_factor(reynolds(density, speed, diameter, viscosity), roughness)
        found.append(factor * density * speed**2 / 8)
    return angle, found[0], found[1]


def stratified_friction(angle: Real, of_liquid: Real, of_gas: Real, bore: Real, efficiency: Real) -> Real:
    """The two layers' momentum balances added, so that the shear between them cancels."""
    return 4 * (of_gas + (of_liquid - of_gas) * angle / (2 * np.pi)) / (bore * efficiency**2)


def mukherjee_brill(stream: Stream, options: Options) -> Outcome:
    gas, liquid = coordinates(stream)
    found = weights(gas, liquid, stream, options.band)
    viscous = viscosity_number(stream.liquid_viscosity, stream.liquid_density, stream.surface_tension)
    up, layered, down = (
        holdup_exponent(each, stream.slope, viscous, gas, liquid)
        for each in (UPHILL, DOWNHILL_STRATIFIED, DOWNHILL)
    )
    exponents = np.where(stream.slope < 0, [layered, down], up)
    in_layers, mixed = np.exp(np.clip(exponents, np.log(LEAST_HOLDUP), 0))
    stratified, annular, share = found["stratified"], found["annular"], layer_share(stream, in_layers)
    density = (1 - stratified - annular) * stream.held_density(
        mixed
    ) + annular * stream.density * annular_ratio(stream.no_slip, mixed)
    loss = friction.friction_gradient(
        stream.factor, density, stream.velocity, stream.bore, options.efficiency
    )
    if stratified.any():
        loss += stratified * stratified_friction(*wall_shears(stream, share), stream.bore, options.efficiency)
    holdup = mixed + stratified * (in_layers - mixed)
    bounded = np.where(stratified > 0.5, share != in_layers, exponents[1] > 0)
    return Outcome(
        holdup,
        loss,
        stream.weight(holdup),
        (1 - stratified) * stream.kinetic(mixed),
        bounded,
        prevailing(found),
    )

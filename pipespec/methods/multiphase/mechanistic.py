"""The pattern at any angle (Taitel and Dukler, 1976; Barnea, 1987), and then that pattern's own momentum balance."""

from dataclasses import replace

import numpy as np

from pipespec.methods import friction
from pipespec.methods.constants import GRAVITY, Array, Real
from pipespec.methods.multiphase import slugs
from pipespec.methods.multiphase.layers import Layers, Shape, annular
from pipespec.methods.multiphase.stream import Options, Outcome, Stream, Weights, past, prevailing

# The holdup at which a film bridges the pipe, and the voids at which small bubbles pack and join.
_BRIDGING = 0.24
_PACKED = 0.52
_JOINING = 0.25
# The sine of the least slope on which small bubbles do not gather at the top.
_STEEP = 0.866
# The patterns differ more than a correlation's do, so a line blends them over a wider band.
WIDER = 3.0


def bubbly_holdup(gas_velocity: Real, velocity: Real, rise: Real) -> Real:
    return 1 - gas_velocity / (1.2 * velocity + rise)


def _bubbles(stream: Stream, band: float) -> tuple[Array, Array]:
    """How far turbulence keeps the gas in small bubbles, and how far they rise apart in a steep, wide pipe."""
    void, heavy, tension = 1 - stream.no_slip, stream.liquid_density, stream.surface_tension
    if void.min(initial=1) > _PACKED * np.exp(band):
        return 0 * void, 0 * void
    lighter, drag = heavy - stream.gas_density, stream.factor / 4 * stream.velocity**2
    largest = (
        (0.725 + 4.15 * np.sqrt(void))
        * (tension / heavy) ** 0.6
        * (2 * drag * stream.velocity / stream.bore) ** -0.4
    )
    capillary = np.sqrt(tension / (lighter * GRAVITY))
    creaming = 3 / 8 * heavy / lighter * drag / (GRAVITY * np.sqrt(np.maximum(1 - stream.slope**2, 1e-12)))
    small = np.minimum(np.minimum(2 * 0.4**0.5 * capillary, creaming) / largest, _PACKED / void)
    held = bubbly_holdup(stream.gas_velocity, stream.velocity, slugs.rise_velocity(stream))
    apart = np.minimum(_JOINING / (1 - held), stream.bore * heavy / (19 * lighter * capillary))
    return past(np.log(small), band), past(
        np.log(np.minimum(apart, np.maximum(stream.slope, 1e-9) / _STEEP)), band
    )


def _pooling(layers: Layers, shape: Shape, flat: Array, band: float) -> tuple[Array, Array]:
    """Return how far, on a rise, no annular film can form, and how far the liquid can lie as a layer.

    No film forms from a layer that has no growing waves, that the gas cannot lift, or that fills half the bore
    (Taitel and Dukler). Only in a pipe that is nearly vertical does a film stay even with no layer to feed it.
    """
    slope = layers.stream.slope
    if slope.max(initial=0) <= 0:
        return 0 * flat, 0 * flat
    drains = np.where(slope > 0, np.minimum(np.sqrt((1 - slope**2) / (1 - _STEEP**2)), 1), 0.0)
    stays = np.maximum(flat, past(-layers.lifted(shape), band))
    deep, too_thin_to_bridge = (
        past(np.log(2 * shape.level), band),
        past(np.log(_BRIDGING / shape.holdup), band),
    )
    return drains * np.maximum(stays, deep), drains * np.maximum(stays, too_thin_to_bridge)


def _solved(stream: Stream, band: float) -> tuple[Weights, Array, Array]:
    """The weight of each pattern, the holdup, and the gradient of friction."""
    layers = Layers(stream)
    shape = layers.stratified(band)
    flat = past(np.log((1 - shape.level) / layers.froude(shape)), band)
    if stream.slope.min(initial=0) < 0:
        # A fast layer on a steep fall throws drops on the top of the pipe (Barnea, 1987).
        thrown = 2 * layers.shears(shape)[0] / stream.liquid_density
        room = GRAVITY * stream.bore * (1 - shape.level) * np.sqrt(np.maximum(1 - stream.slope**2, 1e-12))
        flat *= past(np.log(room / thrown), band)
    dispersed, bubbly = _bubbles(stream, band)
    weights = {name: np.zeros_like(flat) for name in ("stratified", "annular", "slug", "bubble")}
    filmless, can_lie = _pooling(layers, shape, flat, band)
    layered = flat * (stream.slope <= 0) * (1 - dispersed)
    left = 1 - dispersed - layered
    holdup, loss = np.zeros_like(flat), np.zeros_like(flat)

    def add(name: str, points: Real | slice, weight: Array, own_holdup: Array, own_loss: Array) -> None:
        weights[name][points] += weight
        holdup[points] += weight * own_holdup
        loss[points] += weight * own_loss

    if (points := np.flatnonzero(left * (1 - filmless))).size:
        ring = annular(stream.at(points), band)
        stands = past(np.minimum(np.log(_BRIDGING / ring.holdup), ring.stability), band)
        stands *= 1 - filmless[points]
        add("annular", points, left[points] * stands, ring.holdup, ring.friction)
        left[points] *= 1 - stands
    if (points := np.flatnonzero(left * (1 - bubbly))).size:
        unit = slugs.slug_unit(stream.at(points))
        # On a rise, a layer gives way to slugs where it would hold more than they do: the rule of minimum slip.
        lies = can_lie[points] * past(np.log(unit.holdup / shape.holdup[points]), band)
        layered[points] += left[points] * lies
        left[points] *= 1 - lies
        add("slug", points, (left * (1 - bubbly))[points], unit.holdup, unit.friction)
    add("stratified", slice(None), layered, shape.holdup, layers.friction(shape))
    if (points := np.flatnonzero(dispersed + left * bubbly)).size:
        own = stream.at(points)
        slipping = bubbly_holdup(own.gas_velocity, own.velocity, slugs.rise_velocity(own))
        for weight, held in ((dispersed[points], own.no_slip), ((left * bubbly)[points], slipping)):
            add(
                "bubble",
                points,
                weight,
                held,
                friction.friction_gradient(own.factor, own.held_density(held), own.velocity, own.bore, 1.0),
            )
    return weights, holdup, loss


def coordinates(stream: Stream) -> tuple[Array, Array]:
    return stream.gas_velocity, stream.liquid_velocity


def weights(gas: Array, liquid: Array, stream: Stream, band: float) -> Weights:
    return _solved(replace(stream, gas_velocity=gas, liquid_velocity=liquid), band)[0]


def mechanistic(stream: Stream, options: Options) -> Outcome:
    found, holdup, loss = _solved(stream, WIDER * options.band)
    kinetic = stream.kinetic(stream.no_slip)
    return Outcome(
        holdup,
        loss / options.efficiency**2,
        stream.weight(holdup),
        kinetic,
        np.zeros(len(loss), bool),
        prevailing(found),
    )

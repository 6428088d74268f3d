"""The momentum balances of separate layers: stratified (Taitel and Dukler, 1976) and annular (Barnea, 1986).

Friction factors here are Fanning's. A layer's is its phase's own at its superficial velocity, corrected by the
fifth root of the Reynolds numbers, so that each balance tends to the one phase's friction.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from pipespec.methods import friction
from pipespec.methods.constants import GRAVITY, PI, Array, Real
from pipespec.methods.multiphase.stream import Stream, mean, phase_reynolds

# The log odds of the wetted share of the wall, and of an annular film's holdup, at which a balance is tried.
_LEVELS = (-9.0, -6.0, -4.4, -3.4, -2.7, -2.15, -1.7, -1.3, -0.95, -0.6, -0.25, 0.1, 0.5, 1.0, 1.7, 3.0, 6.0)
_FILMS = (-22.0, -12.0, -8.0, -6.0, -4.8, -3.9, -3.2, -2.6, -2.0, -1.4, -0.8, 0.0)
_WAVES_FROM = 0.36


def thinnest_root(
    excess: Callable[[Real], Array], tried: tuple[float, ...], band: float, steepest: float
) -> Array:
    """The first place at which `excess`, a logarithm that starts positive, comes to zero.

    Where that root vanishes and another takes over, the answer slides from one to the other within the band.
    `steepest` is about the most that `excess` falls for each unit.
    """
    band, lowest = band or 1e-9, excess(tried[0])
    found = np.full_like(lowest, tried[0])
    for before, here in pairwise(tried):
        lower = np.minimum(lowest, excess(here))
        found += (here - before) * np.clip((lowest + band / 2) / (lowest - lower + band), 0, 1)
        if (lowest := lower).max(initial=-1) < -band:
            break
    for _ in range(2):
        found += np.clip(excess(found) / steepest, -0.15, 0.15)
    return found


def _stability(wall: Array, holdup: Array, weight: Array) -> Array:
    """The logarithm of what keeps a film up over what would make it fall back (Barnea, 1986).

    `wall` is the film's friction and `weight` its weight along the pipe, both for a unit of its volume.
    """
    return np.asarray(
        np.log(wall * (2 - 1.5 * holdup) / np.maximum(1 - 1.5 * holdup, 0.1) / (weight + 1e-30))
    )


def layer_holdup(angle: Real) -> Real:
    """`angle` is half of that which the liquid covers, at the axis."""
    return (angle - np.sin(angle) * np.cos(angle)) / PI


def interface_ratio(froude: Real, level: Real) -> Real:
    """The waves' friction over the gas's on the wall (Andreussi and Persen, 1987)."""
    return 1 + 29.7 * level**0.2 * np.maximum(froude - _WAVES_FROM, 0) ** 0.67


class Shape:
    """A flat interface, in bores."""

    def __init__(self, odds: Real) -> None:
        self.wetted = 1 / (1 + np.exp(-odds))
        self.angle = np.pi * self.wetted
        self.width, cosine = np.sin(self.angle), np.cos(self.angle)
        self.level, self.holdup = (
            (1 - cosine) / 2,
            np.clip((self.angle - self.width * cosine) / np.pi, 1e-13, 1 - 1e-9),
        )
        # The gas's perimeter over the pipe's.
        self.around = 1 - self.wetted + self.width / np.pi


@dataclass(frozen=True, eq=False)
class Layers:
    stream: Stream

    @cached_property
    def factors(self) -> tuple[Array, Array, Array]:
        """Of the liquid if laminar and if turbulent, and of the gas, each with the pipe to itself."""
        (liquid, gas), rough = phase_reynolds(self.stream), self.stream.roughness / self.stream.bore
        # A thin layer can be turbulent though the same flow would be laminar in the whole pipe.
        at_least = np.maximum(liquid, friction.TURBULENT_LIMIT)
        turbulent = friction.colebrook(at_least, rough) / 4 * (at_least / liquid) ** 0.2
        return 16 / liquid, turbulent, np.asarray(friction.darcy_factor(gas, rough) / 4)

    @cached_property
    def weight(self) -> tuple[Array, Array]:
        """Of the liquid in the gas along the pipe, on one bore's length: where it holds back, and where it drives."""
        own = self.stream
        weight = (own.liquid_density - own.gas_density) * GRAVITY * own.slope * own.bore
        return np.maximum(weight, 0), np.maximum(-weight, 0)

    @cached_property
    def _scales(self) -> tuple[Array, Array, Array, Array]:
        own, (laminar, turbulent, gas) = self.stream, self.factors
        level = np.sqrt(np.maximum(1 - own.slope**2, 1e-12))
        froude = own.gas_velocity * np.sqrt(
            own.gas_density / ((own.liquid_density - own.gas_density) * GRAVITY * own.bore * level)
        )
        head = own.liquid_density * own.liquid_velocity**2 / 2
        return laminar * head, turbulent * head, gas * own.gas_density / 2, froude

    def froude(self, shape: Shape) -> Array:
        """Of the gas over the waves. They grow into slugs once it passes one less the level."""
        return np.asarray(self._scales[3] * np.sqrt(4 * shape.width / (np.pi * (1 - shape.holdup) ** 3)))

    def shears(self, shape: Shape) -> tuple[Array, Array, Array]:
        """Of the liquid on the wall, of the gas on the wall, and of the gas on the liquid."""
        (laminar, turbulent, gas, _), holdup = self._scales, shape.holdup
        liquid = np.maximum(laminar * (shape.wetted / holdup**2), turbulent * (shape.wetted**0.2 / holdup**2))
        gas, speed = gas * shape.around**0.2, self.stream.gas_velocity / (1 - holdup)
        slip = speed - self.stream.liquid_velocity / holdup
        return (
            liquid,
            gas * speed**2,
            gas * interface_ratio(np.minimum(self.froude(shape), 1), shape.level) * slip * np.abs(slip),
        )

    def _excess(self, odds: Real) -> Array:
        """The logarithm of what holds the liquid back over what drives it."""
        shape, (up, down) = Shape(odds), self.weight
        (liquid, gas, between), holdup = self.shears(shape), shape.holdup
        between *= 4 * shape.width / (np.pi * holdup * (1 - holdup))
        pulled = np.maximum(between, 0)
        held = liquid * (4 * shape.wetted / holdup) + up + (pulled - between)
        return np.asarray(np.log(held / (gas * (4 * (1 - shape.wetted) / (1 - holdup)) + down + pulled)))

    def stratified(self, band: float) -> Shape:
        return Shape(thinnest_root(self._excess, _LEVELS, band, 7.0))

    def lifted(self, shape: Shape) -> Array:
        """Barnea's test of a film, put to the liquid as it lies in the bottom of a rising pipe."""
        wall = self.shears(shape)[0] * 4 * shape.wetted / shape.holdup
        return _stability(wall, shape.holdup, self.weight[0])

    def friction(self, shape: Shape) -> Array:
        liquid, gas, _ = self.shears(shape)
        return np.asarray(4 * mean(liquid, gas, shape.wetted) / self.stream.bore)


def entrained(
    gas_velocity: Real, gas_viscosity: Real, tension: Real, gas_density: Real, liquid_density: Real
) -> Real:
    """The share of the liquid that the core carries as drops (Wallis, 1969)."""
    number = 1e4 * gas_velocity * gas_viscosity / tension * np.sqrt(gas_density / liquid_density)
    return 1 - np.exp(-0.125 * np.maximum(number - 1.5, 0))


def core_gradient(smooth: Real, film: Real) -> Real:
    """From that with no film, by Wallis's factor for the interface."""
    return smooth * (1 + 75 * film) / (1 - film) ** 2.5


@dataclass(frozen=True, eq=False)
class Annulus:
    film: Array
    holdup: Array
    friction: Array
    # The logarithm of what keeps the film up over what would make it fall back.
    stability: Array


def annular(stream: Stream, band: float) -> Annulus:
    drops = np.minimum(
        entrained(
            stream.gas_velocity,
            stream.gas_viscosity,
            stream.surface_tension,
            stream.gas_density,
            stream.liquid_density,
        ),
        0.999,
    )
    speed, rest = stream.gas_velocity + drops * stream.liquid_velocity, (1 - drops) * stream.liquid_velocity
    share = 1 - stream.gas_velocity / speed
    density, viscosity = (
        mean(stream.liquid_density, stream.gas_density, share),
        mean(stream.liquid_viscosity, stream.gas_viscosity, share),
    )
    core, wall = (
        friction.darcy_factor(rho * v * stream.bore / mu, stream.roughness / stream.bore)
        * rho
        * v**2
        / (2 * stream.bore)
        for rho, v, mu in (
            (density, speed, viscosity),
            (stream.liquid_density, rest, stream.liquid_viscosity),
        )
    )
    weight = (stream.liquid_density - density) * GRAVITY * stream.slope
    up, down = np.maximum(weight, 0), np.maximum(-weight, 0)

    def excess(odds: Real) -> Array:
        film = 1 / (1 + np.exp(-odds))
        return np.asarray(np.log((wall / film**3 + up) / (core * (core_gradient(1.0, film) / film) + down)))

    film = 1 / (1 + np.exp(-thinnest_root(excess, _FILMS, band, 2.6)))
    loss = np.maximum(core_gradient(core, film) - weight * film, core * 1e-3)
    return Annulus(film, film + share * (1 - film), loss, _stability(wall / film**3, film, up))

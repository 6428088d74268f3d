"""A network as arrays, and a solution of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pipespec.design.fluids.medium import Conduit, Flowing, Medium
from pipespec.methods import friction
from pipespec.methods.constants import Array
from pipespec.methods.graphs import Flags, Indices, parts, reached

VACUUM = 1e3
BASES: tuple[str, ...] = ("mass", "standard", "gross", "net")


class Piece(NamedTuple):
    """Part of a pump's curve, up to the mass flow `end`: rise = shut_off - slope flow - droop flow^2."""

    end: float = np.inf
    shut_off: float = 0.0
    slope: float = 0.0
    droop: float = 0.0


@dataclass(frozen=True)
class Device:
    """A one-way link. It holds `outlet` or `suction`; or else it multiplies by `ratio` and adds by `pieces`."""

    start: int
    end: int
    raises: bool
    outlet: float = 0.0
    suction: float = 0.0
    ratio: float = 1.0
    pieces: tuple[Piece, ...] = (Piece(),)
    # What its protection keeps its outlet to, or zero.
    most: float = 0.0
    live: bool = True
    # What a liquid gains by falling from its start to its end.
    fall: float = 0.0
    check_valve: bool = False


@dataclass(frozen=True, eq=False)
class Mesh:
    """Points, and the cells between them. A pipe is one cell unless it has a profile, and so is a valve."""

    # The spec's fluid, then any other gases.
    media: tuple[Medium, ...]
    temperature: float
    # At each point: its height, its held pressure or NaN, what leaves it in kg/s, and the gas that enters there.
    elevation: Array
    held: Array
    drawn: Array
    gas: Indices
    # The place in BASES of how what leaves is stated, since a volume or a heat weighs as the mixture does.
    basis: Indices
    start: Indices
    end: Indices
    length: Array
    bore: Array
    roughness: Array
    c_factor: Array
    # The K of its fittings, and their length in diameters.
    loss: Array
    diameters: Array
    live: Flags
    devices: tuple[Device, ...] = ()
    # For each gas, its share of the mass in each cell.
    blend: Array | None = None

    @property
    def medium(self) -> Medium:
        return self.media[0]

    @cached_property
    def zone(self) -> Indices:
        """The pressure zone of each point. A check valve can leak, so it parts none."""
        valves = [(device.start, device.end) for device in self.devices if device.check_valve and device.live]
        start, end = np.array(valves, dtype=np.intp).reshape(-1, 2).T
        return parts(
            len(self.held), np.append(self.start[self.live], start), np.append(self.end[self.live], end)
        )

    @cached_property
    def supplied(self) -> Flags:
        """Where something holds the pressure."""
        live = [each for each in self.devices if each.live]
        arrows = [(each.start, each.end) for each in live if not each.suction]
        part = parts(len(self.held), self.start[self.live], self.end[self.live])
        # A check valve passes pressure upstream only while an inflow holds it open.
        pushed = reached(part, self.drawn < 0, arrows)
        arrows += [
            (device.end, device.start)
            for device in live
            if (pushed[device.start] if device.check_valve else not device.outlet)
        ]
        return reached(part, ~np.isnan(self.held), arrows)

    @cached_property
    def whole_loss(self) -> Array:
        return np.asarray(self.loss + self.diameters * friction.fitting_factor(self.bore))

    def flowing(self, pressure: Array, flow: Array) -> Flowing:
        """In each cell, as if level. Gases mix with no change of volume."""
        conduit = Conduit(
            self.bore, 0 * self.bore, self.whole_loss / self.length, self.roughness, self.c_factor
        )
        temperature = np.full_like(pressure, self.temperature)
        if self.blend is None:
            return self.medium.flowing(pressure, temperature, flow, conduit)
        own = [each.flowing(pressure, temperature, flow, conduit) for each in self.media]
        volumes = self.blend / [each.density for each in own]

        def mean(name: str, weights: Array) -> Array:
            return np.asarray(
                (weights * [getattr(each, name) for each in own]).sum(axis=0) / weights.sum(axis=0)
            )

        return Flowing(
            **{name: mean(name, volumes) for name in ("density", "viscosity", "reynolds", "factor", "floor")},
            **{name: mean(name, self.blend) for name in ("velocity", "friction", "gradient")},
            specific_heat=own[0].specific_heat,
            joule_thomson=own[0].joule_thomson,
            extra={},
            pattern=None,
        )


@dataclass(frozen=True, eq=False)
class Solution:
    mesh: Mesh
    # The pressure to the medium's exponent, which goes on falling where the pressure cannot.
    potential: Array
    flow: Array
    # Through each device, and whether it is holding its set point.
    passed: Array
    holding: tuple[bool, ...] = ()
    converged: bool = False
    # For each gas, its share of the mass at each point.
    shares: Array | None = None

    @cached_property
    def pressure(self) -> Array:
        return np.asarray(np.maximum(self.potential, VACUUM ** (n := self.mesh.medium.exponent)) ** (1 / n))

    @property
    def complete(self) -> bool:
        return self.converged and bool((self.pressure[self.mesh.supplied] > VACUUM * (1 + 1e-9)).all())

    @cached_property
    def every_link(self) -> tuple[Indices, Indices, Array]:
        """The two ends and the flow of the cells, then of the devices."""
        mesh = self.mesh
        ends = np.array([(each.start, each.end) for each in mesh.devices], dtype=np.intp).reshape(-1, 2)
        return (
            np.append(mesh.start, ends[:, 0]),
            np.append(mesh.end, ends[:, 1]),
            np.append(self.flow, self.passed),
        )

    @cached_property
    def leaving(self) -> Array:
        """At each point, held or not, in kg/s."""
        (start, end, flow), count = self.every_link, len(self.potential)
        return np.asarray(np.bincount(end, flow, count) - np.bincount(start, flow, count), dtype=float)

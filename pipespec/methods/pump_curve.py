"""A centrifugal pump's curve, and the affinity laws. Flows are volumes, and speeds are shares of the curve's."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipespec.methods.constants import Array, Real


@dataclass(frozen=True, eq=False)
class PumpCurve:
    """Points in order of flow. Between and beyond them the head is linear in the square of the flow."""

    flow: Array
    head: Array
    efficiency: Array
    npsh: Array | None = None

    @cached_property
    def pieces(self) -> list[tuple[float, float, float]]:
        """The flow at which each ends, and a and b of head = a - b flow^2."""
        droop = -np.diff(self.head) / np.diff(self.flow**2)
        ends, shut_off = [*self.flow[1:-1].tolist(), math.inf], self.head[1:] + droop * self.flow[1:] ** 2
        return list(zip(ends, shut_off.tolist(), droop.tolist(), strict=True))

    @cached_property
    def chords(self) -> list[tuple[float, float, float]]:
        """The straight lines between the points: the flow at which each ends, and a and b of head = a - b flow.

        >>> PumpCurve(np.array([0.0, 1.0, 3.0]), np.array([50.0, 45.0, 25.0]), np.zeros(3)).chords
        [(1.0, 50.0, 5.0), (inf, 55.0, 10.0)]
        """
        slope = -np.diff(self.head) / np.diff(self.flow)
        ends, intercept = [*self.flow[1:-1].tolist(), math.inf], self.head[1:] + slope * self.flow[1:]
        return list(zip(ends, intercept.tolist(), slope.tolist(), strict=True))

    def head_at(self, flow: float, speed: float = 1.0) -> float:
        """
        >>> PumpCurve(np.array([0.0, 2.0]), np.array([100.0, 60.0]), np.zeros(2)).head_at(0.5, speed=0.5)
        22.5
        """
        _, shut_off, droop = next(piece for piece in self.pieces if flow <= piece[0] * speed)
        return shut_off * speed**2 - droop * flow**2

    def efficiency_at(self, flow: float, speed: float) -> float:
        """Straight between the points, and from nothing at no flow."""
        return float(np.interp(flow / speed, np.append(-1e-30, self.flow), np.append(0.0, self.efficiency)))

    def npsh_at(self, flow: float, speed: float) -> float | None:
        return None if self.npsh is None else float(np.interp(flow / speed, self.flow, self.npsh)) * speed**2

    @property
    def best_flow(self) -> float:
        return float(self.flow[self.efficiency.argmax()])


def share_of_best(flow: Real, speed: Real, best: Real) -> Real:
    return flow / (speed * best)

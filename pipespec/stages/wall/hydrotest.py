"""The pressure test. Water is heavy, so a hilly line is tested in sections."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pipespec.methods import wall
from pipespec.methods.constants import Array
from pipespec.stages.line.grid import Grid
from pipespec.stages.wall.zones import Zone


@dataclass(frozen=True)
class Spot:
    """A point during the test, with its gauge pressure."""

    chainage: float
    elevation: float
    pressure: float
    zone: Zone


@dataclass(frozen=True)
class Section:
    start: float
    end: float
    # The point that sets the test pressure, the point most stressed by it, and the pressure at the start.
    proving: Spot
    stressed: Spot
    start_pressure: float

    @property
    def stress(self) -> float:
        return self.stressed.zone.hoop_stress(self.stressed.pressure)

    @property
    def utilisation(self) -> float:
        return self.stress / self.stressed.zone.test_limit


def _evened(needed: Array, yielding: Array, head: Array) -> list[tuple[int, int]]:
    """The fewest sections, cut so that the stress is as low as that number allows."""
    best = wall.hydrotest_sections(needed, yielding + head)
    low, high = float(((needed - head) / yielding).max()), 1.0
    while len(best) > 1 and high - low > 1e-3:
        share = (low + high) / 2
        trial = wall.hydrotest_sections(needed, share * yielding + head)
        if len(trial) <= len(best):
            best, high = trial, share
        else:
            low = share
    return best


def sections(grid: Grid, zones: Sequence[Zone]) -> list[Section]:
    count = len(grid.length)
    proof, yielding = np.zeros(count), np.full(count, np.inf)
    proved_for, weakest = np.zeros(count, dtype=int), np.zeros(count, dtype=int)
    for index, zone in enumerate(zones):
        cells = grid.cells(zone.stretch.start, zone.stretch.end)
        limit = zone.test_limit / zone.hoop_stress(1.0)
        proved_for[cells] = np.where(zone.test_pressure >= proof[cells], index, proved_for[cells])
        weakest[cells] = np.where(limit < yielding[cells], index, weakest[cells])
        proof[cells], yielding[cells] = (
            np.maximum(proof[cells], zone.test_pressure),
            np.minimum(yielding[cells], limit),
        )

    top, bottom = np.arange(count) + (grid.rise > 0), np.arange(count) + (grid.rise < 0)
    head = wall.under_water(0.0, grid.elevation)
    needed = proof + head[top]

    def spot(node: int, level: float, zone: int) -> Spot:
        return Spot(
            float(grid.distance[node]), float(grid.elevation[node]), float(level - head[node]), zones[zone]
        )

    found = []
    for first, last in _evened(needed, yielding, head[bottom]):
        i = first + int(needed[first:last].argmax())
        j = first + int(((needed[i] - head[bottom[first:last]]) / yielding[first:last]).argmax())
        proving, stressed = spot(top[i], needed[i], proved_for[i]), spot(bottom[j], needed[i], weakest[j])
        start, end = grid.distance[[first, last]].tolist()
        found.append(Section(start, end, proving, stressed, float(needed[i] - head[first])))
    return found

"""Where the block valves stand, and whether they are close enough."""

import math
from bisect import bisect_left, bisect_right, insort
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby, pairwise

import numpy as np

from pipespec.codes.named import Isolated, Reach
from pipespec.design.pipe.checks import valve_spacing
from pipespec.design.pipe.zones import Zone
from pipespec.methods.constants import Array

# A valve stands this far from a crossing. The figure is our own.
CLEARANCE = 15.0
_CROSSED = ("private_road", "cased_", "uncased_", "bridge", "water", "riser")
_SLACK = 1 + 1e-9
# A spacing that never binds, for pipe whose length still counts.
_ANY = 1e9
Spans = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Spacing:
    """`rule` is `reach` if each point must be within half its spacing of a valve, `least` if the closest
    spacing between two valves binds, and `mean` if each length counts against its own."""

    rule: str
    edges: tuple[float, ...]
    widest: tuple[float, ...]
    # Where no valve may stand, and the lengths that need one at each side.
    barred: Spans = ()
    isolated: tuple[Isolated, ...] = ()
    # A second rule, which must hold as well.
    also: "Spacing | None" = None

    @cached_property
    def _zones(self) -> tuple[Array, Array, Array]:
        return np.array(self.edges[:-1]), np.array(self.edges[1:]), np.array(self.widest)

    @cached_property
    def _counted(self) -> Array:
        return np.append(0.0, np.cumsum(np.diff(self.edges) / self._zones[2]))

    def used(self, first: float, last: float) -> float:
        """How much of what the code allows lies between two valves."""
        return max(self.used_of_own(first, last), self.also.used(first, last) if self.also else 0.0)

    def used_of_own(self, first: float, last: float) -> float:
        if self.rule == "mean":
            return float(np.diff(np.interp((first, last), self.edges, self._counted))[0])
        start, end, widest = self._zones
        own = (end > first) & (start < last) & np.isfinite(widest)
        start, end, widest = np.maximum(start[own], first), np.minimum(end[own], last), widest[own]
        if self.rule == "least":
            return float((end - start).sum() / widest.min(initial=np.inf))
        farthest = np.clip((first + last) / 2, start, end)
        return float((2 * np.minimum(farthest - first, last - farthest) / widest).max(initial=0.0))

    def _farthest(self, first: float, share: float) -> float:
        """From a valve, for the next."""
        start, end, widest = self._zones
        if self.rule == "mean":
            return float(
                np.interp(np.interp(first, self.edges, self._counted) + share, self._counted, self.edges)
            )
        if self.rule == "least":
            # Pipe under the sea does not count.
            ashore = np.append(0.0, np.cumsum((end - start) * np.isfinite(widest)))
            reached = np.interp(np.interp(first, self.edges, ashore) + share * widest, ashore, self.edges)
            return float(np.maximum(start, reached)[end > first].min())
        half = share * widest / 2
        return float((np.maximum(start, first + half) + half)[end > first + half].min(initial=np.inf))

    def _placed(self, first: float, last: float, share: float, most: float = math.inf) -> list[float]:
        found: list[float] = []
        while self.used(first, last) > share * _SLACK and len(found) <= most:
            at = min(each._farthest(first, share) for each in (self, self.also) if each)
            if bar := self.bar_at(at):
                at = bar[0] if bar[0] > first + 1 else bar[1]
            if not first < at < last:
                break
            found.append(first := at)
        return found

    def bar_at(self, at: float) -> tuple[float, float] | None:
        return next((each for each in self.barred if each[0] + 1e-6 < at < each[1] - 1e-6), None)

    def evenly(self, first: float, last: float) -> list[float]:
        """The fewest valves, as evenly as that number allows."""
        best, low, high = self._placed(first, last, 1.0), 0.0, 1.0
        while best and high - low > 1e-5:
            trial = self._placed(first, last, share := (low + high) / 2, len(best))
            if len(trial) == len(best) and self.most_used([first, *trial, last]) <= share * _SLACK:
                best, high = trial, share
            else:
                low = share
        rounded = [round(each, -1) for each in best]
        sound = self.most_used([first, *rounded, last]) <= _SLACK and not any(map(self.bar_at, rounded))
        return rounded if sound else best

    def most_used(self, valves: Sequence[float]) -> float:
        return max(self.used(*each) for each in pairwise(valves))


def _joined(spans: Sequence[tuple[float, float]]) -> Spans:
    found: list[tuple[float, float]] = []
    for start, end in spans:
        found.append((found.pop()[0] if found and start <= found[-1][1] else start, end))
    return tuple(found)


def _limits(zones: Sequence[Zone], widest: Sequence[float]) -> tuple[tuple[float, ...], tuple[float, ...]]:
    alike = [[*own][-1] for _, own in groupby(zip(widest, zones, strict=True), lambda each: each[0])]
    return (zones[0].stretch.start, *(zone.stretch.end for _, zone in alike)), tuple(own for own, _ in alike)


def spacing_of(zones: Sequence[Zone], stated: float | None = None) -> Spacing:
    """`zones` are those of the main pipe. With `stated`, that spacing stands for the code's."""
    code, stretches = zones[0].code, [zone.stretch for zone in zones]
    widest = [math.inf if z.stretch.makeup.subsea else stated or valve_spacing(z) for z in zones]
    apart = [
        math.inf if z.stretch.makeup.subsea else code.value("valves.max_apart", z.situation, _ANY)
        for z in zones
    ]
    crossed = [s for s in stretches if s.makeup.subsea or s.makeup.crossing.startswith(_CROSSED)]
    return Spacing(
        "mean" if stated else code.setting("valves.counting", "least"),
        *_limits(zones, widest),
        _joined([(s.start - CLEARANCE, s.end + CLEARANCE) for s in crossed]),
        code.isolated(Reach(z.stretch.start, z.stretch.end, z.site) for z in zones),
        Spacing("least", *_limits(zones, apart)) if not stated and min(apart) < _ANY else None,
    )


def around(stops: Sequence[float], length: Isolated) -> tuple[float, float]:
    """The nearest valves at the two sides of a length."""
    before, after = bisect_right(stops, length.start + 1e-3) - 1, bisect_left(stops, length.end - 1e-3)
    return stops[max(before, 0)], stops[min(after, len(stops) - 1)]


@lru_cache(maxsize=8)
def placed(spacing: Spacing) -> tuple[float, ...]:
    """Between the two ends, each of which has a valve of its own."""
    start, end = spacing.edges[0], spacing.edges[-1]
    waters = (each for each in spacing.isolated if not each.reach)
    banks = (at for each in waters for at in spacing.bar_at((each.start + each.end) / 2) or ())
    fixed = sorted({start, end, *(at for at in banks if start < at < end)})
    stops = sorted([*fixed, *(at for span in pairwise(fixed) for at in spacing.evenly(*span))])
    for area in spacing.isolated:
        for side, (edge, valve) in enumerate(zip((area.start, area.end), around(stops, area), strict=True)):
            at = (spacing.bar_at(edge) or (edge, edge))[side]
            if (
                area.reach
                and abs(valve - edge) > area.reach * _SLACK
                and start < at < end
                and at not in stops
            ):
                insort(stops, at)
    return tuple(stops[1:-1])

"""A run of pipe: its zones on their ground, and all that follows from them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipespec.data.pipes import Size
from pipespec.design.line.grid import Grid, Pipe
from pipespec.design.line.route import Makeup, Stretch
from pipespec.design.pipe import hydrotest
from pipespec.design.pipe.checks import wall_checks
from pipespec.design.pipe.existing import ExistingZone
from pipespec.design.pipe.loads import Envelope, Loads, bounding
from pipespec.design.pipe.plastic import PlasticZone
from pipespec.design.pipe.rules import PipeRules
from pipespec.design.pipe.unrated import UnratedZone
from pipespec.design.pipe.valves import placed, spacing_of
from pipespec.design.pipe.zones import Zone, thickened
from pipespec.methods.constants import Array
from pipespec.record.checks import Check, worst_of_each
from pipespec.spec.fields import AUTO
from pipespec.spec.sections.pipe import stated_wall

_FEW = 20


@dataclass(frozen=True, eq=False)
class Run:
    grid: Grid
    # Those of the main pipe in order, then those of any loops.
    zones: tuple[Zone, ...]

    @cached_property
    def main_zones(self) -> tuple[Zone, ...]:
        return tuple(zone for zone in self.zones if not zone.is_loop)

    @cached_property
    def alike(self) -> list[list[int]]:
        """The places of the zones that are asked the same and have the same pipe."""
        groups = defaultdict(list)
        for at, zone in enumerate(self.zones):
            groups[zone.stretch.makeup, zone.pipe].append(at)
        return list(groups.values())

    @cached_property
    def governing(self) -> list[Zone]:
        """Those that can be the worst in a check: of many alike, each that no other outdoes in every load."""
        kept = []
        for own in self.alike:
            # The checks do not read the relief, nor on land the height.
            signed = np.array([self.zones[at].loads.signed for at in own])[:, [0, 1, 2, 5, 6]]
            left = np.arange(len(own))
            if len(own) <= _FEW or self.zones[own[0]].stretch.makeup.subsea:
                kept += own
                continue
            while left.size:
                kept.append(own[top := left[signed[left, 0].argmax()]])
                left = left[(signed[left] > signed[top]).any(axis=1)]
        return [self.zones[at] for at in sorted(kept)]

    @cached_property
    def test_sections(self) -> list[hydrotest.Section]:
        return hydrotest.sections(self.grid, self.zones)

    @cached_property
    def maop_along(self) -> Array:
        return hydrotest.maop_along(self.grid, self.main_zones, self.test_sections)

    @cached_property
    def incidental_ratio(self) -> float:
        """The least share of its MAOP that any point may reach in a surge."""
        lowest, ratios = max(float(self.maop_along.min()), 1.0), []
        for zone in self.governing:
            edges = (band.start for band in zone.code.bands if lowest < band.start < zone.maop)
            maop = np.array(
                [lowest, max(zone.maop, 1.0), *(edge * share for edge in edges for share in (0.999999, 1))]
            )
            ratios.append(float((zone.incidental(maop) / maop).min()))
        return round(min(ratios), 12)

    @cached_property
    def checks(self) -> list[Check]:
        rated = self.zones[0].code.rates_pipe
        return worst_of_each(wall_checks(self.governing, self.test_sections)) if rated else []

    @property
    def steel(self) -> float:
        return sum(zone.steel for zone in self.zones)

    @cached_property
    def valves(self) -> tuple[float, ...]:
        """The chainages of the block valves between the two ends: as stated, or else placed in a new line."""
        rules, route = self.zones[0].rules, self.grid.route
        if rules.valves is not None or (rules.existing and not rules.valve_spacing):
            return tuple(
                sorted({at for at in rules.valves or () if route.start + 1e-3 < at < route.end - 1e-3})
            )
        spacing = spacing_of(self.main_zones, rules.valve_spacing)
        # A line that is already laid has the valves that its spacing states, and no others.
        return placed(replace(spacing, isolated=()) if rules.existing else spacing)

    @property
    def zones_at_valves(self) -> list[Zone]:
        """Those with a block valve in them, or at an end of the line."""
        stops = np.array([self.grid.route.start, *self.valves, self.grid.route.end])
        start, end = np.array([(zone.stretch.start, zone.stretch.end) for zone in self.zones]).T
        held = np.searchsorted(stops, end + 1e-3) > np.searchsorted(stops, start - 1e-3)
        return [self.zones[at] for at in np.flatnonzero(held)]

    @property
    def block_valves(self) -> int:
        """A loop has one beside each of the main pipe's."""
        loops = [zone.stretch for zone in self.zones if zone.is_loop]
        return len(self.valves) + sum(each.start <= at < each.end for at in self.valves for each in loops)

    @property
    def pipes(self) -> list[Pipe]:
        return [zone.pipe for zone in self.zones]

    def under(self, envelope: Envelope) -> "Run":
        """With these loads, and each wall that is auto thickened to hold them."""
        loads, pipes = envelope.loads([zone.stretch for zone in self.zones]), self.pipes
        waiting = [sorted(own, key=lambda at: loads[at].pressure) for own in self.alike]
        while waiting:
            first = self.zones[(own := waiting.pop())[0]]
            # Zones made alike whose lightest and hardest loads need one wall all need it.
            ends = bounding([loads[at] for at in own]) if len(own) > 1 else [loads[own[0]]]
            if len(needed := {thickened(replace(first, loads=each)).pipe for each in ends}) > 1:
                waiting += own[: len(own) // 2], own[len(own) // 2 :]
                continue
            pipe = needed.pop()
            for at in own:
                pipes[at] = pipe
        zones = (
            type(z)(z.rules, z.stretch, pipe, own, z.is_loop)
            for z, pipe, own in zip(self.zones, pipes, loads, strict=True)
        )
        return Run(envelope.grid, tuple(zones))


def _laid(stretches: Sequence[Stretch]) -> Iterator[tuple[Stretch, bool]]:
    """Each stretch of pipe, and whether it is a loop."""
    yield from ((stretch, False) for stretch in stretches)
    for stretch in stretches:
        if makeup := stretch.makeup.of_loop:
            keys = {name: f"{stretch.keys['loop']}.{name}" for name in ("size", "wall")}
            yield replace(stretch, makeup=makeup, keys=stretch.keys | keys), True


def laid(rules: PipeRules, stretch: Stretch, size: Size, loads: Loads) -> Zone | None:
    """With its stated wall, or for auto the thinnest on offer. None if this size is not made with it."""
    asked, grade = stretch.makeup.wall, stretch.makeup.grade
    rated = PlasticZone if grade.plastic else ExistingZone if rules.existing else Zone
    zone = (rated if rules.book.rates_pipe else UnratedZone)(rules, stretch, Pipe(size, 0.0, grade), loads)
    thickness = zone.on_offer[0] if asked == AUTO else stated_wall(size, asked)
    return None if thickness is None else zone.with_wall(thickness)


def unloaded(rules: PipeRules, grid: Grid, size: Size, temperature: float) -> Run | None:
    """The run with its stated or thinnest walls; None if a size is not made with the wall asked for."""
    zones, loads = [], Loads(0.0, 0.0, temperature, temperature)
    first: dict[Makeup, Zone | None] = {}
    for stretch, is_loop in _laid(grid.route.stretches):
        if not (like := first.get(stretch.makeup)):
            like = first[stretch.makeup] = laid(rules, stretch, stretch.makeup.size or size, loads)
        if like is None:
            return None
        zones.append(type(like)(rules, stretch, like.pipe, loads, is_loop))
    return Run(grid, tuple(zones))

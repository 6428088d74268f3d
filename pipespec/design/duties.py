"""The system as a rulebook sees it, and the duties that it lays on that system."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pipespec.codes.code import Code
from pipespec.codes.model import PROHIBITIONS
from pipespec.codes.rulebook import CitedDuty
from pipespec.codes.situation import Situation
from pipespec.design.fluids.medium import Medium
from pipespec.design.operation import impact_factor
from pipespec.design.pipe.existing import ExistingZone
from pipespec.design.pipe.zones import Zone
from pipespec.methods import blowdown
from pipespec.methods.constants import FOOT, INCH, PSI
from pipespec.record.checks import TOLERANCE, Check, Gap
from pipespec.record.text import Text
from pipespec.spec.model import Spec

_UNCOATED = re.compile(
    r"(?i)\s*(none|no|bare( steel| pipe)?|uncoated|ningun[oa]|desnud[oa]|sin re(cubr|vest)imiento)\W*"
)
# What a rulebook may leave out, which is then named as not assessed.
_OF_STEEL, _OF_ANY_PIPE = ("stress.combined", "test.factor"), ("cover", "valves.spacing")


class Features(NamedTuple):
    """Of those that a rulebook can name: what the system has anywhere, and what the spec does not show either way."""

    present: frozenset[str]
    unknown: frozenset[str]


def features_of(spec: Spec) -> Features:
    line, network, station = spec.has_line, spec.network, spec.station
    external, coating = spec.corrosion and spec.corrosion.external, spec.pipe.coating if spec.pipe else None
    ends = (
        Counter(name for link in spec.network_items[1] for name in (link.start, link.end)) if network else {}
    )
    found = {
        "compressor": spec.fluid.kind == "gas" and (spec.boosting or (network and network.compressors)),
        "pump": spec.fluid.kind != "gas" and (spec.boosting or (network and network.pumps)),
        "station": station,
        "regulator": station or (network and network.regulators),
        "relief_only": station and not (station.monitor or station.slam_shut or station.stages > 1),
        # A network lists only the valves that bear on its flow.
        "block_valve": line or network,
        "branch": (line and (spec.route.offtakes or spec.route.injections))
        or max(ends.values(), default=0) > 2,
        "bare_steel": (external and external.coating == "bare") or _UNCOATED.fullmatch(coating or ""),
    }
    unknown = {"bare_steel": not (external or coating), "relief_only": not station}
    return Features(*(frozenset(name for name, holds in each.items() if holds) for each in (found, unknown)))


def obstructs(fittings: object) -> bool:
    return bool(getattr(fittings, "globe_valve", 0))


class ThickerPipe(NamedTuple):
    """The wall that the pipe at a valve needs, and the zone that falls furthest short of it."""

    wall: float
    zone: Zone


@dataclass(frozen=True, eq=False)
class Setting:
    code: Code
    medium: Medium
    features: Features
    zones: Sequence[Zone] = ()
    at_valves: Callable[[], Sequence[Zone]] = tuple
    station: Situation | None = None
    # The zones with a fitting that stops inspection tools.
    obstructed: Sequence[Zone] = ()

    def _of_zone(self, zone: Zone, *has: str) -> Situation:
        """At its MAOP, which a generous test may put above its design pressure."""
        changed = ["class_change"] * (isinstance(zone, ExistingZone) and len(zone.bases) > 1)
        pressure = max(zone.maop, zone.pressure) if self.code.rates_pipe else zone.pressure
        factor, radius = impact_factor(zone, self.medium), None
        if factor and factor.value:
            radius = FOOT * float(
                blowdown.impact_radius(factor.value, zone.pipe.outside_diameter / INCH, pressure / PSI)
            )
        return zone.situation.at_pressure(pressure)._replace(
            impact_radius=radius, has=self.features.present.union(has, changed)
        )

    @cached_property
    def places(self) -> list[Situation]:
        found = [self._of_zone(zone) for zone in self.zones]
        found += [self._of_zone(zone, "obstruction") for zone in self.obstructed]
        found += [self.station._replace(has=self.features.present - {"block_valve"})] if self.station else []
        return [*map(self.code.in_project, found)]

    def is_broken(self, cited: CitedDuty) -> bool:
        return any(cited.duty.prohibits in place.has and cited.applies(place) for place in self.places)

    def checks(self) -> Iterator[Check]:
        for cited in filter(self.is_broken, self.code.book.duties.values()):
            id = PROHIBITIONS[str(cited.duty.prohibits)]
            remedy = Text(f"remedy.{id}")
            if not self.code.service and any(when.service for when in cited.duty.when):
                remedy = Text("remedy.code.or_service", remedy=remedy)
            yield Check(id, 1.0, 0.0, "count", remedy, cited.clause)

    def thicker_pipe(self, cited: CitedDuty) -> ThickerPipe | None:
        """None if the pipe at every valve is thick enough already."""
        short = []
        for zone in self.at_valves():
            if not zone.pipe.grade.plastic and cited.applies(self.code.in_project(self._of_zone(zone))):
                factor = self.code.value(
                    "design_factor", zone.site._replace(crossing=str(cited.duty.wall_for)), 1.0
                )
                stress = zone.allowable_stress * factor / zone.factor("design_factor")
                short.append(ThickerPipe(zone.wall_for(max(zone.maop, zone.pressure), stress), zone))
        worst = max(short, key=lambda each: each.wall / each.zone.pipe.wall, default=None)
        return worst if worst and worst.wall > worst.zone.pipe.wall * (1 + TOLERANCE) else None

    def gaps(self) -> Iterator[Gap]:
        if not self.code.rates_pipe:
            yield Gap("strength", "code.standard")
            return
        steel = any(not zone.pipe.grade.plastic for zone in self.zones)
        keys = [*_OF_STEEL * steel, *_OF_ANY_PIPE * bool(self.zones), "overpressure.bands"]
        keys += ["odorisation.rule"] * (self.code.for_gas and not self.medium.fills_pipe)
        yield from (Gap(f"rulebook.{key}") for key in keys if key not in self.code.rules)

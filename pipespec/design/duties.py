"""The system as a rulebook sees it, and the duties that it lays on that system."""

import re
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


def features_of(spec: Spec) -> frozenset[str]:
    line, network, station = spec.has_line, spec.network, spec.station
    fitted = [
        each.fittings for each in (spec.route.segments if line else spec.network_items[1] if network else ())
    ]
    external = spec.corrosion and spec.corrosion.external
    found = {
        "compressor": spec.fluid.kind == "gas" and (spec.boosting or (network and network.compressors)),
        "pump": spec.fluid.kind != "gas" and (spec.boosting or (network and network.pumps)),
        "station": station,
        "regulator": station or (network and network.regulators),
        "relief_only": station and not (station.monitor or station.slam_shut or station.stages > 1),
        "block_valve": line or spec.valves,
        "branch": line and (spec.route.offtakes or spec.route.injections),
        "bare_steel": (external and external.coating == "bare")
        or (spec.pipe and _UNCOATED.fullmatch(spec.pipe.coating or "")),
        "obstruction": any(getattr(each, "globe_valve", 0) for each in fitted),
    }
    return frozenset(name for name, present in found.items() if present)


class ThickerPipe(NamedTuple):
    """The wall that the pipe at a valve needs, and the zone that falls furthest short of it."""

    wall: float
    zone: Zone


@dataclass(frozen=True, eq=False)
class Setting:
    code: Code
    medium: Medium
    features: frozenset[str]
    zones: Sequence[Zone] = ()
    at_valves: Callable[[], Sequence[Zone]] = tuple
    station: Situation | None = None

    def _of_zone(self, zone: Zone) -> Situation:
        changed = isinstance(zone, ExistingZone) and len(zone.bases) > 1
        factor, radius = impact_factor(zone, self.medium), None
        if factor and factor.value:
            pressure = max(zone.maop, zone.pressure)
            radius = FOOT * float(
                blowdown.impact_radius(factor.value, zone.pipe.outside_diameter / INCH, pressure / PSI)
            )
        return zone.situation._replace(
            impact_radius=radius, has=self.features | {"class_change"} if changed else self.features
        )

    @cached_property
    def places(self) -> list[Situation]:
        found = [self._of_zone(zone) for zone in self.zones]
        found += [self.station._replace(has=self.features - {"block_valve"})] if self.station else []
        return [*map(self.code.in_project, found)]

    def where(self, cited: CitedDuty) -> list[Situation]:
        return [*filter(cited.applies, self.places)]

    def is_broken(self, cited: CitedDuty) -> bool:
        return cited.duty.prohibits in self.features and any(map(cited.applies, self.places))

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

"""Surge: each transient against the pipe's limits, and what was left out."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipespec.data.references import Citation
from pipespec.design.line.transient import GRID_TOLERANCE, Transient
from pipespec.design.pipe.materials import Material
from pipespec.design.whole.model import Design
from pipespec.design.whole.surging import ABOVE_BOILING, CV, allowed
from pipespec.methods.constants import Array
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Quantity, Text, chainage
from pipespec.spec.sections.surge import Surge


@dataclass(frozen=True, eq=False)
class Surges:
    asked: Surge
    design: Design

    @property
    def transients(self) -> list[Transient]:
        return self.design.surged.every if self.design.surged else []

    @property
    def clause(self) -> Citation:
        return self.design.brief.rules.book.clause("overpressure.bands", "maop", "wall.formula")

    @property
    def allowance(self) -> float:
        return self.design.run.incidental_ratio

    @cached_property
    def allowed(self) -> Array:
        return allowed(self.design.run)

    def tightest(self, found: Transient) -> int:
        """The node that comes nearest to its limit. Of equals, that with the highest pressure."""
        share = (found.gauge / np.maximum(self.allowed, 1.0)).round(7)
        return int(np.where(share == share.max(), found.gauge, -np.inf).argmax())

    def highest(self, found: Transient) -> Check:
        node, stated = self.tightest(found), self.design.brief.rules.code.design_pressure
        at, peak = float(found.profile.line.grid.distance[node]), float(found.gauge[node])
        remedy = Text(
            "remedy.surge.pressure",
            at=chainage(at),
            event=found.event.name,
            needed=Quantity(peak / self.allowance, "gauge"),
            how=Text(
                "remedy.surge.stated" if stated and peak > self.allowance * stated else "remedy.surge.weak"
            ),
        )
        limit = self.allowance * float(self.allowed[node])
        return Check(
            "surge.pressure", peak, limit, "gauge", remedy, self.clause, False, at, found.profile.duty.case
        )

    @staticmethod
    def lowest(found: Transient) -> Check:
        profile = found.profile
        least = profile.line.medium.boiling_pressure(profile.temperature) + ABOVE_BOILING
        node = int((found.low / least).argmin())
        at = float(profile.line.grid.distance[node])
        remedy = Text("remedy.surge.min_pressure", at=chainage(at), event=found.event.name)
        low, limit = float(found.low[node]), float(least[node])
        return Check(
            "surge.min_pressure", low, limit, "absolute_pressure", remedy, None, True, at, profile.duty.case
        )

    @property
    def governing(self) -> Transient:
        return max(
            self.transients, key=lambda each: (round(self.highest(each).severity, 7), each.gauge.max())
        )

    @property
    def unsettled(self) -> list[Transient]:
        return [each for each in self.transients if not each.settled or each.change > GRID_TOLERANCE]

    def checks(self) -> Iterator[Check]:
        if not self.design.flows:
            yield Check("surge.pressure", np.nan, np.nan, "gauge", Text("remedy.no_flow"), self.clause)
        if not (surged := self.design.surged):
            return
        yield self.highest(self.governing)
        yield from map(self.lowest, self.transients)
        if relief := surged.relief:
            id = "surge.relief.set_pressure"
            remedy = Text(f"remedy.{id}", value=Quantity(surged.at_relief, "gauge"))
            yield Check(
                id, relief.set_pressure, surged.at_relief, "gauge", remedy, None, True, relief.chainage
            )

    @property
    def rises(self) -> dict[str | None, Array]:
        """The most above the flowing pressure at each node, by case."""
        found: dict[str | None, Array] = {}
        for each in self.transients:
            case = each.profile.duty.case
            found[case] = np.maximum(found.get(case, 0.0), each.high - each.profile.pressure)
        return found

    @property
    def relief_flow(self) -> float:
        return max(float(each.relieved.max()) for each in self.transients)

    @property
    def relieved_volume(self) -> float:
        return max(float(each.relieved.sum()) * each.step for each in self.transients)

    def gaps(self) -> Iterator[Gap]:
        design, events = self.design, [each.event for each in self.transients]
        duty, tripped = design.profile.duty, {each.station for each in events}
        if design.run.block_valves and not any(each.kind == "block_valve" for each in self.asked.events):
            yield Gap("surge.block_valve", "surge.events")
        if set(range(0 if duty.source else 1, len(design.line.boosters) + 1)) - tripped:
            yield Gap("surge.station_trip", "surge.events")
        if duty.taps:
            yield Gap("surge.taps")
        relief = design.surged.relief if design.surged else None
        if relief and any(
            profile.line.medium.is_supercritical(float(profile.temperature[relief.node(profile)]))
            for profile in design.profiles
        ):
            yield Gap("surge.supercritical_relief")

    def relies(self) -> Iterator[Text]:
        if not (surged := self.design.surged):
            return
        for event in (cases[0].event for cases in surged.events):
            if event.time:
                how = (
                    "run_down" if event.kind == "station_trip" else "stroke" if event.law else "closing_time"
                )
                yield Text(f"relies.{how}", event=event.name, value=Quantity(event.time, "time"))
        if any(each.event.kind == "block_valve" for each in self.transients):
            yield Text("relies.other_valves")
        if not (self.design.profile.duty.pumps and self.design.profile.duty.source):
            yield Text("relies.held_inlet")
        if any(tap.flow < 0 for tap in self.design.profile.duty.taps):
            yield Text("relies.injection_stops")
        if surged.relief:
            volume = Quantity(self.relieved_volume, "liquid_volume")
            yield Text("relies.surge_relief", at=chainage(surged.relief.chainage), volume=volume)
            yield Text("relies.relief_recovery", value=Quantity(surged.relief.fl, "number"))

    def materials(self) -> Iterator[Material]:
        if (surged := self.design.surged) and (relief := surged.relief):
            cv, opens = Quantity(relief.coefficient / CV, "number"), Quantity(relief.set_pressure, "gauge")
            yield Material(
                "surge_relief", Text("materials.surge_relief", cv=cv, value=opens), 1, size=self.design.size
            )

    def choices(self) -> dict[str, object]:
        if not (surged := self.design.surged):
            return {}
        times = (
            cases[0].event.time or None for cases in surged.events if cases[0].event.kind != "station_trip"
        )
        found: dict[str, object] = {"surge.closing_time": next(times)}
        found["surge.events"] = tuple(
            each.model_copy(update={"closing_time": next(times)}) if each.kind == "block_valve" else each
            for each in self.asked.events
        )
        if relief := surged.relief:
            found |= {
                "surge.relief.set_pressure": relief.set_pressure,
                "surge.relief.cv": relief.coefficient / CV,
            }
        return found

"""A whole station, at the end of a line or alone."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipespec.data.stations import CLEARANCES
from pipespec.design.fluids import throttling
from pipespec.design.fluids.medium import Medium
from pipespec.design.fluids.states import States
from pipespec.design.station.conditions import Arrival, Conditions, site_of
from pipespec.design.station.meter import Metering
from pipespec.design.station.piping import Header, headers
from pipespec.design.station.regulator import Regulation
from pipespec.design.station.relief import Relief, outlet_limit, set_pressure
from pipespec.design.whole.brief import operating_cases
from pipespec.design.whole.model import Design, Use
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Quantity, Text
from pipespec.spec.fields import AUTO
from pipespec.spec.model import Spec

# With less than this over its set pressure, nothing is left for a regulator to work with.
_LEAST_RATIO = 1.001
_INLETS_TRIED = 9


@dataclass(frozen=True, eq=False)
class StationDesign:
    conditions: Conditions

    @property
    def inlet_check(self) -> Check:
        site, id = self.conditions, "station.inlet_pressure"
        needed = max(site.set_pressures) * _LEAST_RATIO
        return Check(id, site.at_regulator, needed, "absolute_pressure", Text(f"remedy.{id}"), at_least=True)

    @property
    def works(self) -> bool:
        return self.inlet_check.status == "pass"

    @cached_property
    def stages(self) -> list[Regulation]:
        return [Regulation(self.conditions, index) for index in range(self.conditions.station.stages)]

    @cached_property
    def headers(self) -> tuple[Header, Header, Header]:
        return headers(self.conditions)

    @cached_property
    def metering(self) -> Metering:
        return Metering(self.conditions, self.headers[self.conditions.station.meter.position == "outlet"])

    @cached_property
    def relief(self) -> Relief:
        site, found, limit = self.conditions, self.metering.pick, outlet_limit(self.conditions)
        if found and self.metering.header.side == "outlet":
            limit = min(limit, found.chosen.max_pressure or limit)
        relief = Relief(site, self.stages, limit)
        if relief.back_pressure >= relief.pressure:
            raise site.refuse(
                "station.relief.back_pressure", "this is not below the relieving pressure", "lower it"
            )
        return relief

    @property
    def heater_duty(self) -> float:
        site = self.conditions
        return site.flow * max(
            site.enthalpy_wanted - throttling.enthalpy(site.gas, site.highest, site.coldest), 0.0
        )

    @property
    def usual_heater_duty(self) -> float:
        """In the spec's own case."""
        site, usual = self.conditions, self.conditions.arrivals[0]
        return usual.flow * max(
            site.enthalpy_wanted - throttling.enthalpy(site.gas, usual.pressure, usual.temperature), 0.0
        )

    def coldest(self, *, heated: bool = True) -> float:
        """The gas as it arrives, or after any regulator."""
        site = self.conditions
        after = (
            site.dense(each, heated=heated).temperature for each in site.set_pressures if each < site.highest
        )
        return min([site.coldest, *after])

    def states(self) -> Iterator[States]:
        """As it arrives, and after each regulator, from any inlet pressure between its extremes."""
        site = self.conditions
        inlets = np.linspace(site.lowest, site.highest, _INLETS_TRIED)
        off_line = np.full_like(inlets, np.nan)
        yield States(inlets, np.full_like(inlets, site.coldest), off_line, "arriving")
        for pressure in site.set_pressures if self.works else ():
            after = [site.throttled(each, site.coldest, pressure).temperature for each in inlets.tolist()]
            yield States(np.full_like(inlets, pressure), np.array(after), off_line, "regulated")

    def costs(self, life: int) -> Iterator[Use]:
        if self.works and (duty := self.usual_heater_duty):
            yield Use("heater_fuel", duty / self.conditions.station.heater_efficiency, "heat")

    def gaps(self) -> Iterator[Gap]:
        site = self.conditions
        if not self.works:
            yield Gap("station.equipment")
            return
        items = [(stage.key, stage.unchecked) for stage in self.stages] + [
            ("station.meter", self.metering.unchecked)
        ]
        if self.relief.needed and not self.relief.pick.chosen.max_set_pressure:
            items.append(("station.relief", {"station.relief.rating": "max_set_pressure"}))
        lacking: dict[str, list[str]] = {}
        for item, unchecked in items:
            for id, key in unchecked.items():
                lacking.setdefault(id, []).append(f"{item}.{key}")
        yield from (Gap(id, ", ".join(keys)) for id, keys in lacking.items())
        if not site.min_flow:
            yield Gap("station.low_flow", "demand.min_flow")
        if not self.clearances:
            yield Gap("station.clearance", "station.siting")

    def relies(self) -> Iterator[Text]:
        site, asked = self.conditions, self.conditions.station
        if not self.works:
            return
        yield Text("relies.station_inlet", value=Quantity(site.highest - site.atmosphere, "gauge"))
        if self.relief.needed:
            yield Text("relies.relief", value=Quantity(set_pressure(site), "gauge"))
        if asked.slam_shut:
            yield Text("relies.slam_shut", value=Quantity(self.relief.limit, "gauge"))
        if not asked.standby and not asked.bypass_cv:
            yield Text("relies.bypass_locked")
        if self.heater_duty:
            yield Text("relies.heater", value=Quantity(self.coldest(heated=False), "temperature"))

    @property
    def clearances(self) -> dict[str, Check]:
        siting, found = self.conditions.station.siting, {}
        for name, metres in CLEARANCES.items():
            if siting and (distance := getattr(siting.distances, name)) is not None:
                own = getattr(siting.clearances, name)
                least = float(metres) if own is None else own
                remedy = Text(
                    "remedy.station.clearance",
                    what=Text(f"clearance.{name}"),
                    least=Quantity(least, "length"),
                )
                found[name] = Check("station.clearance", distance, least, "length", remedy, at_least=True)
        return found

    @property
    def indicative(self) -> list[str]:
        """The clearances that are ours, since the spec gives a distance and no rule for it."""
        siting = self.conditions.station.siting
        return [name for name in self.clearances if siting and getattr(siting.clearances, name) is None]

    def choices(self) -> dict[str, object]:
        """The keys to state, and the one item to leave in each catalogue."""
        if not self.works:
            return {}
        relief = self.relief.pick.chosen
        found: dict[str, object] = {f"{stage.key}.catalogue": (stage.pick.chosen,) for stage in self.stages}
        found |= {"station.relief.catalogue": (relief,), "station.relief.count": self.relief.count(relief)}
        if meter := self.metering.pick:
            return found | {"station.meter.catalogue": (meter.chosen,)}
        plate = self.metering.plate
        return found | {
            "station.meter.type": "orifice",
            "station.meter.bore": plate.bore,
            "station.meter.size": plate.header.size,
        }

    def checks(self) -> Iterator[Check]:
        yield self.inlet_check
        site = self.conditions
        if stated := site.code.design_pressure:
            id = "station.design_pressure"
            yield Check(id, site.highest - site.atmosphere, stated, "gauge", Text(f"remedy.{id}"))
        if self.works:
            yield from (check for stage in self.stages for check in stage.pick.checks)
            yield from (*self.relief.checks, *self.metering.checks)
            yield from (check for header in self.headers for check in header.checks)
            yield from self.clearances.values()
            if site.delivered < site.station.outlet_pressure:
                id = "station.delivered_pressure"
                yield Check(
                    id,
                    site.delivered,
                    site.atmosphere,
                    "absolute_pressure",
                    Text(f"remedy.{id}"),
                    at_least=True,
                )


def at_end(site: Conditions, design: Design) -> StationDesign:
    arrivals = [
        Arrival(p.duty.case, p.outlet_pressure, float(p.temperature[-1]), p.duty.flow)
        if p.complete
        else Arrival(p.duty.case, p.duty.delivery_pressure, p.duty.inlet_temperature, p.duty.flow)
        for p in design.profiles
    ]
    highest = float(np.max([design.envelope.pressure[-1], *(each.pressure for each in arrivals)]))
    location_class = site.station.location_class or design.line.route.stretches[-1].makeup.location_class
    site = site.moved(float(design.line.grid.air_change[-1]))
    return StationDesign(replace(site, arrivals=arrivals, highest=highest, location_class=location_class))


def alone(spec: Spec, medium: Medium) -> StationDesign:
    assert spec.station
    arrivals = []
    for case in operating_cases(spec):
        pressure, flow = case.supply.pressure or spec.supply.pressure, case.demand.flow or spec.demand.flow
        assert pressure != AUTO and flow != AUTO
        temperature = case.supply.temperature or spec.supply.temperature
        arrivals.append(
            Arrival(case.name if spec.cases else None, pressure, temperature, medium.mass_flow(flow))
        )
    highest = spec.supply.max_pressure or max(each.pressure for each in arrivals)
    site, location_class = (
        site_of(spec, spec.station, medium),
        spec.station.location_class or spec.code.rules.highest_class,
    )
    return StationDesign(replace(site, arrivals=arrivals, highest=highest, location_class=location_class))

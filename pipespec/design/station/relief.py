"""The relief valve, for the regulator failed open at the highest inlet pressure."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from pipespec.codes.situation import Situation
from pipespec.data.references import API_520, API_526
from pipespec.design.station.conditions import Conditions, Point
from pipespec.design.station.regulator import Regulation
from pipespec.design.station.selection import Pick, is_generic, on_offer, pick
from pipespec.methods import valves
from pipespec.record.checks import TOLERANCE, Check
from pipespec.record.text import Quantity, Text
from pipespec.spec.sections.equipment import Regulator, ReliefValve

MOST_VALVES = 4
# A spring valve set nearer than this to the working pressure simmers.
SET_MARGIN = 1.1


def outlet_limit(site: Conditions) -> float:
    """The lowest gauge rating that the spec states on the outlet side."""
    station = site.station
    meter = station.meter.max_pressure if station.meter.position == "outlet" else None
    return min(filter(None, (station.downstream_maop, station.weakest_component, meter)))


def hoop_ratio(site: Conditions) -> float:
    """That of the piping downstream at its MAOP. Unless stated, it is taken to use all that its class allows."""
    return site.station.downstream_hoop_ratio or site.code.rules.usual.value(
        "design_factor", Situation(site.location_class), 1.0
    )


def stress_limit(site: Conditions) -> float:
    """The gauge pressure at which that piping reaches the code's limit on its stress, if there is one."""
    maop = site.station.downstream_maop
    return maop * (site.code.rules.band(maop).stress or math.inf) / hoop_ratio(site)


def set_pressure(site: Conditions) -> float:
    relief = site.station.relief
    # Where the code gives no margin, the valve must be fully open by the limit.
    peak = stress_limit(site) if "overpressure.bands" in site.code.rules.rules else outlet_limit(site)
    return relief.set_pressure or min(outlet_limit(site), peak / (1 + relief.overpressure))


def valves_needed(area: float, each: float) -> int:
    return max(math.ceil(area / each * (1 - TOLERANCE)), 1)


@dataclass(frozen=True, eq=False)
class Relief:
    conditions: Conditions
    stages: Sequence[Regulation]
    # The lowest gauge rating on the outlet side, the chosen meter's included.
    limit: float

    @property
    def accumulated(self) -> float:
        return set_pressure(self.conditions) * (1 + self.conditions.station.relief.overpressure)

    @property
    def pressure(self) -> float:
        return self.accumulated + self.conditions.atmosphere

    @property
    def back_pressure(self) -> float:
        return self.conditions.station.relief.back_pressure or self.conditions.atmosphere

    @property
    def needed(self) -> bool:
        return self.conditions.highest > self.pressure

    @cached_property
    def inlet(self) -> Point:
        """With any heater off, the gas is densest and the load greatest."""
        return self.conditions.dense(self.conditions.highest, heated=False)

    @cached_property
    def gas(self) -> Point:
        site = self.conditions
        return site.throttled(site.highest, site.warmest, self.pressure)

    def passed(self, stage: Regulation) -> float:
        return stage.wide_open(stage.pick.chosen, self.inlet, self.pressure)

    @property
    def failed(self) -> Regulation:
        """Two stages failed together pass no more than the smaller would alone."""
        return min(self.stages, key=self.passed)

    @property
    def bypass(self) -> Regulator | None:
        """One that may be open, as a valve with the usual xT."""
        cv = self.conditions.station.bypass_cv
        return Regulator.model_validate({"cv": cv}) if cv else None

    @cached_property
    def load(self) -> float:
        bypassed = self.failed.wide_open(self.bypass, self.inlet, self.pressure) if self.bypass else 0.0
        return self.passed(self.failed) + bypassed

    def area(self, item: ReliefValve) -> float:
        gas = self.gas
        state = gas.temperature, gas.z, gas.molar_mass, gas.heat_ratio
        return valves.relief_area(
            self.load, self.pressure, self.back_pressure, *state, item.discharge_coefficient
        )

    def count(self, item: ReliefValve) -> int:
        stated = self.conditions.station.relief
        return stated.count or (
            min(valves_needed(self.area(item), item.area or 0.0), MOST_VALVES) if stated.lacks else 1
        )

    def _area_check(self, item: ReliefValve) -> Iterator[Check]:
        remedy = Text("remedy.station.relief.area", area=Quantity(self.area(item), "small_area"))
        offered = self.count(item) * (item.area or 0.0)
        yield Check("station.relief.area", self.area(item), offered, "small_area", remedy, API_520.cite())

    def _rating_check(self, item: ReliefValve) -> Iterator[Check]:
        if item.max_set_pressure:
            setting = set_pressure(self.conditions)
            remedy = Text("remedy.station.relief.rating", setting=Quantity(setting, "gauge"))
            clause = API_526.cite(confirmed=False) if is_generic(self.conditions, "station.relief") else None
            yield Check("station.relief.rating", setting, item.max_set_pressure, "gauge", remedy, clause)

    @cached_property
    def pick(self) -> Pick[ReliefValve]:
        offered = on_offer(self.conditions, "station.relief", ReliefValve, "relief_valves")
        rated = [each for each in offered if all(c.status == "pass" for c in self._rating_check(each))]
        by_area = sorted(rated or offered, key=lambda each: each.area or 0.0)
        # The fewest valves come first, so a smaller one is tried only in that number.
        fewest = min(map(self.count, by_area))

        def in_that_number(item: ReliefValve) -> Iterator[Check]:
            yield from (replace(check, limit=fewest * (item.area or 0.0)) for check in self._area_check(item))
            yield from self._rating_check(item)

        return pick(by_area, in_that_number)

    @property
    def checks(self) -> Iterator[Check]:
        site, code = self.conditions, self.conditions.code.rules
        clause = code.cite("overpressure.bands")
        setting, working = set_pressure(site), site.station.outlet_pressure - site.atmosphere
        least, most = SET_MARGIN * working, float(code.incidental_pressure(self.limit))
        remedy = Text(
            "remedy.station.relief.setting",
            least=Quantity(least, "gauge"),
            most=Quantity(self.limit, "gauge"),
        )
        yield Check("station.relief.set_pressure", setting, self.limit, "gauge", remedy)
        yield Check("station.relief.margin", setting, least, "gauge", remedy, at_least=True)
        yield Check(
            "station.relief.accumulation",
            self.accumulated,
            most,
            "gauge",
            Text("remedy.station.relief.accumulation"),
            clause,
        )
        if share := code.band(site.station.downstream_maop).stress:
            reached = share * min(self.accumulated, site.highest - site.atmosphere) / stress_limit(site)
            yield Check(
                "station.relief.hoop_stress",
                reached,
                share,
                "percent",
                Text("remedy.station.relief.hoop_stress", limit=Quantity(share, "percent")),
                clause,
            )
        if self.needed:
            yield from self.pick.checks

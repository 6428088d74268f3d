"""Whether the method, the code and the steel suit the service. It is checked whatever sections the spec has."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from pipespec.codes.named import Reach
from pipespec.data.pipes import GRADES, specified_smys
from pipespec.data.references import ISO_15156
from pipespec.design import duties
from pipespec.design.coverage import Steel, fluid_checks, plastic_checks, quality_checks, steel_checks
from pipespec.design.fluids.choice import products_of
from pipespec.design.fluids.medium import Medium
from pipespec.design.fluids.moisture import water_share
from pipespec.design.fluids.states import States
from pipespec.design.pipe.branches import branch_on, header_at
from pipespec.design.pipe.wastage import is_sour
from pipespec.design.pipe.zones import Zone, place
from pipespec.design.whole.model import Design
from pipespec.design.whole.states import states_of
from pipespec.methods.corrosion import SOUR_FROM
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.spec.model import Spec
from pipespec.spec.rules import SAME_PLACE
from pipespec.spec.sections.code import DesignCode

if TYPE_CHECKING:
    from pipespec.design.network.design import NetworkDesign
    from pipespec.design.station.design import StationDesign

UNTESTED_STEEL = 244.15
# L485, the metric twin of X70, is a little stronger.
STRONGEST_SOUR = GRADES["L485"].smys


@dataclass(frozen=True)
class Service:
    """What the spec says of the service, beyond the fluid and the loads."""

    code: DesignCode
    medium: Medium
    line_tested_to: float
    station_tested_to: float
    # By moles, if it is known.
    h2s: float | None
    odorised: bool | None
    # Those of a rulebook's features that the spec itself shows.
    features: duties.Features
    # By moles, the most that any section of the spec puts in the gas.
    water: float
    # By moles, if the analysis or the section on corrosion gives it.
    co2: float | None

    @property
    def shares(self) -> dict[str, float]:
        known = {"carbon_dioxide": self.co2, "hydrogen_sulfide": self.h2s, "water": self.water or None}
        return {name: share for name, share in known.items() if share is not None}


def service_of(spec: Spec, medium: Medium) -> Service:
    inside = spec.corrosion.inside if spec.corrosion else None
    analysed = (
        medium.share("hydrogen_sulfide")
        if medium.composition
        else 0.0
        if spec.fluid.kind == "water"
        else None
    )
    others = (each.share("hydrogen_sulfide") or None for each in products_of(spec).values())
    known = [each for each in (analysed, *others, inside.h2s if inside else None) if each is not None]
    co2 = (medium.share("carbon_dioxide") if medium.composition else None, inside.co2 if inside else None)
    line = spec.pipe.min_temperature if spec.pipe else UNTESTED_STEEL
    station = spec.station and spec.station.min_temperature
    return Service(
        spec.code,
        medium,
        line,
        station or line,
        max(known, default=None),
        getattr(spec.fluid, "odorised", None),
        duties.features_of(spec),
        water_share(spec, medium),
        max((share for share in co2 if share is not None), default=None),
    )


def _steel(service: Service, zone: Zone, where: Phrase, coldest_at: float | None) -> Steel:
    return Steel(
        where,
        "pipe",
        zone.pipe.grade,
        max(zone.temperature, zone.loads.hottest),
        zone.loads.coldest,
        service.line_tested_to,
        {name: (zone.factor(name), own) for name, own in zone.code_factors.items() if zone.override(name)},
        zone.situation,
        coldest_at,
    )


def _of_zone(service: Service, design: Design, zone: Zone) -> Steel:
    grid = design.line.grid
    cells = grid.cells(zone.stretch.start, zone.stretch.end)
    coldest = cells.start + int(design.envelope.coldest[cells.start : cells.stop + 1].argmin())
    return _steel(service, zone, place(zone), float(grid.distance[coldest]))


def _of_branches(service: Service, design: Design) -> Iterator[Steel]:
    route = design.brief.plan.route
    for tap in (*route.offtakes, *route.injections):
        if tap.branch and _rated_steel(header := header_at(design.run.main_zones, tap.at)):
            branch = branch_on(header, tap.branch)
            steel = _steel(
                service, branch, Text("suitability.in_branch", at=Quantity(tap.at, "distance")), tap.at
            )
            yield replace(steel, overrides={})


def _of_station(service: Service, station: "StationDesign") -> Steel:
    site, header = station.conditions, station.headers[0]
    hoop = header.pressure * header.size.outside_diameter / (2 * header.wall)
    return Steel(
        Text("suitability.in_station"),
        "station",
        site.station.grade,
        header.temperature,
        station.coldest(),
        service.station_tested_to,
        {
            name: (stated, own)
            for name, own in header.code_factors.items()
            if (stated := getattr(site.code, name))
        },
        header.situation._replace(stress=hoop / site.station.grade.smys),
    )


def _needs_odorant(service: Service, reaches: Iterable[Reach], *, in_order: bool) -> bool:
    code = service.code.rules
    return code.for_gas and not service.medium.fills_pipe and code.needs_odorant(reaches, in_order=in_order)


def _rated_steel(zone: Zone) -> bool:
    return zone.code.rates_pipe and not zone.pipe.grade.plastic


@dataclass(frozen=True, eq=False)
class Suitability:
    service: Service
    steels: Sequence[Steel]
    states: Sequence[States]
    # Of the gas, in which H2S has its share.
    highest_pressure: float
    needs_odorant: bool
    setting: duties.Setting
    # The fluids of the cases that have their own.
    products: Mapping[str | None, Medium] = field(default_factory=dict)
    # Of a gas that has liquid in it, and is solved without.
    sweeping: Iterable[Check] = ()

    @property
    def by_fluid(self) -> list[tuple[Medium, list[States]]]:
        """The spec's own first."""
        own = [each for each in self.states if each.case not in self.products]
        others = (
            (medium, [s for s in self.states if s.case == case]) for case, medium in self.products.items()
        )
        return [(self.service.medium, own), *others]

    @property
    def h2s_pressure(self) -> float:
        return (self.service.h2s or 0.0) * self.highest_pressure

    @property
    def sour(self) -> bool:
        return is_sour(self.h2s_pressure)

    @property
    def sour_from(self) -> float:
        """The pressure at which a sweet service would turn sour."""
        share = (
            self.service.h2s
            if (self.service.medium.free_gas or self.service.medium.composition) and not self.sour
            else None
        )
        return SOUR_FROM / share if share else np.inf

    def _of_code(self, steel: Steel) -> Iterator[Check]:
        code = self.service.code.rules
        yield from steel_checks(code, steel)
        yield from quality_checks(code, steel, self.service.shares)
        for name, (stated, own) in steel.overrides.items():
            remedy = Text(
                "remedy.code.factors",
                name=Text(f"pipe.{name}"),
                place=steel.place,
                own=Quantity(own, "number"),
            )
            clause = code.clause_of_factor(name, steel.situation)
            yield Check("code.factors", stated, own, "number", remedy, clause, at_least=name == "test_factor")
        if steel.grade.smys != GRADES[steel.grade.name].smys:
            remedy = Text("remedy.code.smys", grade=steel.grade.name)
            yield Check(
                "code.factors",
                steel.grade.smys,
                specified_smys(steel.grade.name),
                "stress",
                remedy,
                code.cite("yield_strength"),
            )

    def _of_steel(self, steel: Steel) -> Iterator[Check]:
        remedy = Text(
            "remedy.material.min_temperature",
            place=steel.coldest_place,
            value=Quantity(steel.coldest, "temperature"),
            key=f"{steel.section}.min_temperature",
        )
        yield Check(
            "material.min_temperature",
            steel.coldest,
            steel.tested_to,
            "temperature",
            remedy,
            None,
            True,
            steel.chainage,
        )
        remedy = Text("remedy.material.sour", place=steel.place, grade=steel.grade.name)
        if self.sour:
            strength = max(steel.grade.smys, GRADES[steel.grade.name].smys)
            yield Check(
                "material.sour", strength, STRONGEST_SOUR, "stress", remedy, ISO_15156.cite(confirmed=False)
            )
        elif self.service.h2s:
            yield Check(
                "material.sour", self.h2s_pressure, SOUR_FROM, "partial_pressure", remedy, ISO_15156.cite()
            )

    def checks(self) -> list[Check]:
        return self._checks

    @cached_property
    def _checks(self) -> list[Check]:
        return list(self._made())

    def _made(self) -> Iterator[Check]:
        code = self.service.code.rules
        for medium, states in self.by_fluid:
            yield from (
                replace(each, case=each.case or states[0].case) if states[0].case in self.products else each
                for each in medium.scope_checks(states)
            )
            yield from fluid_checks(code, medium, states, max(medium.share("water"), self.service.water))
            if any(zone.pipe.grade.plastic for zone in self.setting.zones):
                yield from plastic_checks(code, medium)
        yield from self.sweeping
        for steel in self.steels:
            yield from (*self._of_code(steel), *self._of_steel(steel))
        if self.needs_odorant and (odorised := self.service.odorised) is not None:
            remedy = Text("remedy.code.odorisation")
            yield Check(
                "code.odorisation",
                float(odorised),
                1.0,
                "percent",
                remedy,
                code.cite("odorisation.rule"),
                at_least=True,
            )
        yield from self.setting.checks()

    def gaps(self) -> Iterator[Gap]:
        yield from (gap for medium, _ in self.by_fluid for gap in medium.gaps())
        if self.service.h2s is None and self.steels:
            yield Gap(
                "material.sour",
                "fluid.composition" if self.service.medium.free_gas else "corrosion.internal.h2s",
            )
        if self.needs_odorant and self.service.odorised is None:
            yield Gap("code.odorisation", "fluid.odorised")
        yield from self.setting.gaps()

    def relies(self) -> Iterator[Text]:
        yield from dict.fromkeys(text for medium, _ in self.by_fluid for text in medium.relies())
        if self.sour and self.steels:
            yield Text("relies.sour")
        if (coldest := min((each.tested_to for each in self.steels), default=np.inf)) < UNTESTED_STEEL - 1e-6:
            yield Text("relies.impact_test", value=Quantity(coldest, "temperature"))


def of_station(service: Service, station: "StationDesign") -> Suitability:
    steel = _of_station(service, station)
    setting = duties.Setting(service.code.rules, service.medium, service.features, station=steel.situation)
    odorant = _needs_odorant(service, [Reach(0.0, 1.0, steel.situation)], in_order=False)
    return Suitability(service, [steel], [*station.states()], station.conditions.highest, odorant, setting)


def _obstructed(design: Design) -> list[Zone]:
    segments = zip(
        design.brief.plan.route.segments, pairwise(design.line.route.distance.tolist()), strict=False
    )
    spans = [span for segment, span in segments if duties.obstructs(segment.fittings)]
    return [
        zone
        for zone in design.run.main_zones
        if any(
            start + SAME_PLACE < zone.stretch.end and zone.stretch.start < end - SAME_PLACE
            for start, end in spans
        )
    ]


def of_line(service: Service, design: Design, station: "StationDesign | None") -> Suitability:
    run, code = design.run, service.code.rules
    reaches = (Reach(z.stretch.start, z.stretch.end, z.situation) for z in run.main_zones)
    found = Suitability(
        service,
        [
            *(_of_zone(service, design, zone) for zone in run.governing if _rated_steel(zone)),
            *_of_branches(service, design),
        ],
        [*states_of(design)],
        max(float(p.line.medium.gas_pressure(design.envelope.pressure).max()) for p in design.profiles),
        _needs_odorant(service, reaches, in_order=True),
        duties.Setting(
            code,
            service.medium,
            service.features,
            run.governing,
            lambda: run.zones_at_valves,
            obstructed=_obstructed(design),
        ),
        {duty.case: duty.medium for duty in design.brief.duties if duty.medium},
    )
    if not station:
        return found
    own = of_station(service, station)
    return replace(
        found,
        steels=[*found.steels, *own.steels],
        states=[*found.states, *own.states],
        # An excused lateral is odorised by the distribution centre that it feeds.
        needs_odorant=found.needs_odorant or (own.needs_odorant and not code.lateral),
        setting=replace(found.setting, station=own.setting.station),
    )


def _network_states(found: "NetworkDesign", gas: str | None) -> Iterator[States]:
    for each in found.operations:
        solution, case = each.solution, gas or each.scenario.name
        lowest = (solution.pressure if solution.complete else each.highest)[solution.mesh.supplied].min()
        # At one temperature, the nodes' pressures and all between them.
        pressure = np.geomspace(lowest, each.highest.max(), 60)
        yield States(
            pressure, np.full_like(pressure, solution.mesh.temperature), np.nan * pressure, case=case
        )
        if outlets := [
            (own.outlet, own.temperature)
            for own in each.at_highest
            if own.flow and own.outlet < own.inlet and solution.mesh.medium.free_gas
        ]:
            pressure, temperature = np.array(outlets).T
            yield States(pressure, temperature, np.nan * pressure, "regulated", case)


def of_network(service: Service, found: "NetworkDesign") -> Suitability:
    """Each gas is taken to reach every pipe unmixed, as it may when the others stop."""
    plan, zones = found.plan, [batch.zone for batch in found.batches]
    steels = [
        _steel(service, batch.zone, Text("network.like", name=plan.pipes[batch.pipes[0]].name), None)
        for batch in found.batches
        if _rated_steel(batch.zone)
    ]
    if sour := [share for each in plan.gases.values() if (share := each.share("hydrogen_sulfide"))]:
        service = replace(service, h2s=max(service.h2s or 0.0, *sour))
    states = [each for gas in (None, *plan.gases) for each in _network_states(found, gas)]
    fitted = (at for at, pipe in enumerate(plan.pipes) if duties.obstructs(pipe.fittings))
    obstructed = [zones[at] for at in dict.fromkeys(found.batch_of[at] for at in fitted)]
    odorant = _needs_odorant(service, (Reach(0.0, 1.0, zone.situation) for zone in zones), in_order=False)
    setting = duties.Setting(
        service.code.rules, service.medium, service.features, zones, lambda: zones, obstructed=obstructed
    )
    highest = float(service.medium.gas_pressure(found.highest).max())
    others: dict[str | None, Medium] = {**plan.gases}  # type: ignore[dict-item]
    return Suitability(service, steels, states, highest, odorant, setting, others)

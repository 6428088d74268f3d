"""What a spec asks of the line, in the solver's terms. Every candidate of a search shares one brief."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from pipespec.data.pipes import Grade
from pipespec.design.fluids.choice import products_of
from pipespec.design.fluids.medium import Machinery, Medium
from pipespec.design.fluids.pump_set import pump_set
from pipespec.design.line.grid import Grid, grid_of
from pipespec.design.line.model import Booster, Duty, Profile, Tap
from pipespec.design.line.plan import RoutePlan, plan_of, route_of
from pipespec.design.line.route import Route
from pipespec.design.pipe.rules import PipeRules, carrying
from pipespec.design.pipe.wastage import Wasting
from pipespec.methods.numerics import outline
from pipespec.spec.fields import AUTO
from pipespec.spec.model import Spec
from pipespec.spec.sections import route as written
from pipespec.spec.sections.boosting import Boosting
from pipespec.spec.sections.cases import BASE, Case
from pipespec.spec.sections.hydraulics import Hydraulics
from pipespec.spec.sections.surge import Surge
from pipespec.spec.sections.survey import Survey
from pipespec.spec.sections.thermal import Thermal

MINIMUM_FLOW = "demand.min_flow"
_LONG = 50_000
_SKETCHED_SPANS = 1_000
_grid = lru_cache(maxsize=2)(grid_of)


@dataclass(frozen=True, eq=False)
class Brief:
    plan: RoutePlan
    grade: Grade
    route: Route
    medium: Medium
    # The spec's own duty, then those of its cases.
    duties: tuple[Duty, ...]
    rules: PipeRules
    limits: Hydraulics
    thermal: Thermal | None = None
    boosting: Boosting | None = None
    wasting: Wasting | None = None
    # None in a search, until a candidate needs its transients.
    surge: Surge | None = None
    # Set by a study: the stations that the design chose, and its profiles, from which the solver starts.
    boosters: tuple[Booster, ...] | None = None
    near: tuple[Profile, ...] = ()

    @property
    def grid(self) -> Grid:
        return _grid(self.route)

    def sketched(self) -> "Brief":
        """For comparing sizes: a long survey thinned, and no transient, which only adds wall and checks."""
        survey, found = self.plan.route.survey, replace(self, surge=None) if self.surge else self
        if not survey or len(survey.distance) <= _LONG:
            return found
        kept, route = (
            outline(survey.distance, [survey.elevation], _SKETCHED_SPANS),
            self.plan.route.model_copy(),
        )
        route._survey = Survey(survey.distance[kept], survey.elevation[kept])
        return replace(
            found, plan=(plan := replace(self.plan, route=route)), route=route_of(plan, self.grade)
        )

    def with_loop(self, length: float) -> "Brief":
        return replace(self, route=route_of(self.plan, self.grade, length))

    def with_grade(self, grade: Grade) -> "Brief":
        return self if grade == self.grade else replace(self, grade=grade, route=route_of(self.plan, grade))


def _taps(
    route: written.Route, laid: Route, medium: Medium, factor: float, temperature: float
) -> tuple[Tap, ...]:
    leaving = (
        Tap(
            each.at,
            medium.mass_flow(each.flow) * factor,
            each.name or "",
            laid.local(each.min_pressure or 0.0, each.at),
        )
        for each in route.offtakes
    )
    joining = (
        Tap(each.at, -medium.mass_flow(each.flow), each.name or "", 0.0, each.temperature or temperature)
        for each in route.injections
    )
    return tuple(sorted((*leaving, *joining), key=lambda tap: tap.chainage))


def _duty(spec: Spec, route: Route, medium: Medium, case: Case) -> Duty:
    flow, pressure = case.demand.flow or spec.demand.flow, case.supply.pressure or spec.supply.pressure
    temperature = case.supply.temperature or spec.supply.temperature
    duty = Duty(
        flow=math.nan if flow == AUTO else medium.mass_flow(flow),
        inlet_pressure=math.nan if pressure == AUTO else pressure,
        inlet_temperature=temperature,
        delivery_pressure=route.local(case.delivery.min_pressure or spec.delivery.min_pressure, route.end),
        min_pressure=spec.least_pressure(case.fluid or spec.fluid),
        taps=_taps(spec.route, route, medium, case.demand.offtake_factor, temperature),
        case=case.name if spec.cases or (spec.thermal and spec.demand.min_flow) else None,
        max_pressure=spec.supply.max_pressure,
        medium=medium if case.fluid else None,
    )
    if spec.thermal:
        duty = replace(
            duty, ambient_temperature=case.thermal.ambient_temperature or spec.thermal.ambient_temperature
        )
    if boosting := spec.boosting:
        usual = medium.usual_suction(duty.delivery_pressure, duty.min_pressure)
        suction = boosting.min_suction_pressure or (usual if boosting.stations == AUTO else 0.0)
        needs = (boosting.npsh_required, *(each.npsh for each in spec.pump_curve))
        if (npsh := max(each or 0.0 for each in needs)) and boosting.stations == AUTO:
            met = (each for each in (temperature, duty.ambient_temperature) if not math.isnan(each))
            suction = max(suction, *(medium.suction_for_head(npsh, each) for each in met))
        machinery = Machinery(
            boosting.efficiency,
            boosting.max_ratio,
            temperature,
            case.boosting.discharge_pressure or boosting.discharge_pressure,
            suction,
            pump_set(boosting.pump, spec.pump_curve) if boosting.pump else None,
        )
        own = case.boosting.source_pressure
        duty = replace(duty, machinery=machinery, source=((0, own),) if own else boosting.source)
        if (
            boosting.pump
            and duty.source
            and pressure == AUTO
            and (flow == AUTO or boosting.pump.speed != AUTO)
        ):
            duty = replace(duty, on_curve=True)
    return duty


def operating_cases(spec: Spec) -> tuple[Case, ...]:
    """The spec's own duty, as a case that varies nothing, and then its cases."""
    return Case.model_validate({"name": "-"}).model_copy(update={"name": BASE}), *spec.cases


def coat_unknown(spec: Spec) -> bool:
    """Nothing is chosen for a line that is already laid."""
    return bool(spec.existing and spec.subsea and spec.subsea.concrete_thickness == AUTO)


def _minimum_flow(spec: Spec, route: Route, medium: Medium) -> list[Duty]:
    """At its minimum flow a line cools most. With no heat exchange, that flow adds no load."""
    if not (spec.demand.min_flow and spec.thermal):
        return []
    base = operating_cases(spec)[0]
    case = base.model_copy(update={"demand": base.demand.model_copy(update={"flow": spec.demand.min_flow})})
    duty = replace(_duty(spec, route, medium, case), case=MINIMUM_FLOW)
    return [] if duty.taps and duty.flows(_grid(route)).min() <= 0 else [duty]


def _test_hold(spec: Spec) -> float:
    """A test from before the rules had no least length."""
    if not (records := spec.existing):
        return spec.testing.hold_time or 0.0
    old = (records.tested or records.installed or math.inf) <= spec.code.rules.setting(
        "history.installed_by", 0
    )
    return math.inf if old else records.test_duration


def brief_of(spec: Spec, medium: Medium, route: Route | None = None) -> Brief:
    plan, grade, corrosion, wasting = plan_of(spec), spec.pipe.grades[0], spec.corrosion, None
    route = route or route_of(plan, grade)
    products = products_of(spec)
    duties = tuple(
        _duty(spec, route, products.get(case.name, medium), case) for case in operating_cases(spec)
    )
    duties += (*_minimum_flow(spec, route, medium),)
    media = (medium, *products.values())
    if corrosion and (inside := corrosion.inside):
        wasting = Wasting(inside, corrosion.design_life, spec.conditions.resolved, spec.hydrates)
    brief = Brief(
        plan=plan,
        grade=grade,
        route=route,
        medium=medium,
        duties=duties,
        rules=PipeRules(
            spec.code.model_copy(update={"test_pressure": spec.existing.test_pressure})
            if spec.existing
            else spec.code,
            spec.pipe.seam,
            spec.pipe.flange_class,
            spec.subsea.model_copy(update={"concrete_thickness": 0.0})
            if spec.subsea and coat_unknown(spec)
            else spec.subsea,
            spec.route.valve_spacing,
            carrying(spec.code.rules, media),
            spec.pipe.toughness
            if spec.code.rules.rates_pipe
            and spec.knows_toughness
            and any(each.needs_arrest for each in media)
            else None,
            spec.burial,
            spec.testing.medium,
            spec.route.valves,
            spec.existing,
            spec.pipe.wall_tolerance,
            _test_hold(spec),
        ),
        limits=spec.hydraulics,
        thermal=spec.thermal,
        boosting=spec.boosting,
        wasting=wasting,
        surge=spec.surge,
    )
    for duty in duties:
        if duty.taps and duty.flows(brief.grid).min() <= 0:
            message = "more is injected than is taken downstream" + (
                f" in case {duty.case}" if duty.case else ""
            )
            raise spec.refuse(
                "route.injections", message, "demand.flow is the whole flow at the far end; raise it"
            )
    return brief

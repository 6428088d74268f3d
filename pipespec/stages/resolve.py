"""From a spec to its record: design first, then each stage's write-up in the order of the report."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import cast

from pipespec.record.checks import Check
from pipespec.record.model import Results
from pipespec.record.text import Text
from pipespec.spec.black_oil import BlackOilFluid
from pipespec.spec.liquid import LiquidFluid
from pipespec.spec.model import Spec
from pipespec.stages import appendices, basis
from pipespec.stages.appendices import Material
from pipespec.stages.boosting.chapter import boosting_materials, write_boosting
from pipespec.stages.boosting.machines import machine_checks
from pipespec.stages.brief import Brief, brief_of
from pipespec.stages.cases_chapter import write_cases
from pipespec.stages.design import Design
from pipespec.stages.economics.chapter import write_economics
from pipespec.stages.economics.estimate import Estimate
from pipespec.stages.economics.optimum import write_optimum
from pipespec.stages.economics.plant import Plant, plant_of
from pipespec.stages.gas.fluid_chapter import write_gas
from pipespec.stages.gas.service import GasService
from pipespec.stages.hydraulics.chapter import record_inlet, write_hydraulics
from pipespec.stages.integrity.corrosion_chapter import corrosion_checks, write_corrosion
from pipespec.stages.integrity.hydrate_chapter import write_hydrates
from pipespec.stages.integrity.hydrates import exposure, exposure_alone
from pipespec.stages.integrity.protection_chapter import protection_materials
from pipespec.stages.line.route import Route
from pipespec.stages.liquid.service import LiquidService
from pipespec.stages.liquid.surge import surge_checks, write_surge
from pipespec.stages.multiphase.service import BlackOilService
from pipespec.stages.route_chapter import write_route
from pipespec.stages.search import Progress, Search, search
from pipespec.stages.service import Boosted, Service
from pipespec.stages.sheet import Sheet
from pipespec.stages.sizing import write_sizing
from pipespec.stages.station.chapter import write_station
from pipespec.stages.station.design import alone, at_end, station_checks
from pipespec.stages.station.layout import materials as station_materials
from pipespec.stages.subsea.chapter import subsea_checks, subsea_materials, write_subsea
from pipespec.stages.thermal.chapter import write_thermal
from pipespec.stages.wall.chapter import write_wall
from pipespec.stages.wall.construction import write_construction


@dataclass(frozen=True)
class Stage:
    """A chapter, which is written if the spec has its section. Its checks bear on the choice of size."""

    section: str
    write: Callable[[Sheet, Design, Service], None]
    checks: Callable[[Design], Iterable[Check]] = lambda design: ()
    materials: Callable[[Design, Service], Iterable[Material]] = lambda design, service: ()


STAGES = (
    Stage("hydraulics", write_hydraulics),
    Stage("thermal", write_thermal),
    Stage(
        "boosting",
        lambda sheet, design, service: write_boosting(sheet, design, cast(Boosted, service)),
        machine_checks,
        lambda design, service: boosting_materials(design, cast(Boosted, service)),
    ),
    Stage("cases", write_cases),
    Stage("pipe", write_wall),
    Stage("pipe", write_construction, materials=appendices.line_materials),
    Stage("pipe", lambda sheet, design, service: appendices.write_pipe_sheet(sheet, design)),
    Stage("surge", write_surge, surge_checks),
    Stage("subsea", write_subsea, subsea_checks, subsea_materials),
    Stage(
        "station",
        lambda sheet, design, service: write_station(sheet, design.derived(at_end)),
        station_checks,
        lambda design, service: station_materials(design.derived(at_end)),
    ),
    Stage(
        "hydrates",
        lambda sheet, design, service: write_hydrates(sheet, design.derived(exposure), design),
        lambda design: [design.derived(exposure).check],
    ),
    Stage(
        "corrosion", write_corrosion, corrosion_checks, lambda design, service: protection_materials(design)
    ),
)
_UNPRICED = 1e18
# What the report's scope names, as covered or as left out.
_SCOPE = ("hydraulics", "pipe", "thermal", "boosting", "station", "hydrates", "corrosion", "economics")


def service_of(spec: Spec) -> Service:
    if isinstance(spec.fluid, LiquidFluid):
        return LiquidService.of(spec, spec.fluid)
    if isinstance(spec.fluid, BlackOilFluid):
        return BlackOilService.of(spec, spec.fluid)
    return GasService.of(spec, spec.fluid)


def _summarise(sheet: Sheet, service: Service) -> None:
    results, spec = sheet.results, sheet.spec
    fluid = spec.fluid.name or Text(f"word.{spec.fluid.kind}")
    length, flow = sheet.quantity("route.length"), sheet.quantity(service.flow_id)
    blanks = sheet.blanks("pipe", "size", "wall", "grade")
    results.synopsis.insert(
        0, Text("summary.line", fluid=fluid, length=length, flow=flow, code=spec.code.rules.name, **blanks)
    )
    later, results.headline = results.headline, []
    sheet.headline("pipe.size", "pipe.wall", "route.length", service.flow_id, "hydraulics.inlet_pressure")
    sheet.headline("hydraulics.outlet_pressure", "pipe.maop", "pipe.test_pressure", "pipe.flange_class")
    sheet.headline("pipe.steel_mass", *later)


def _scope(sheet: Sheet) -> None:
    own = ("surge",) if sheet.spec.fluid.kind == "liquid" else ()
    for name in (*_SCOPE, *own, *(("subsea",) if sheet.spec.subsea else ())):
        covered = sheet.spec.has_line if name == "hydraulics" else getattr(sheet.spec, name, None)
        (sheet.results.scope if covered else sheet.results.omitted).append(Text(f"scope.{name}"))
    if corrosion := sheet.spec.corrosion:
        parts = {"scope.internal": corrosion.inside, "scope.external": corrosion.external}
        if left_out := [Text(key) for key, part in parts.items() if not part]:
            sheet.results.omitted += left_out
            sheet.results.scope[sheet.results.scope.index(Text("scope.corrosion"))] = Text(
                max(parts, key=lambda key: bool(parts[key]))
            )
    sheet.results.omitted.append(Text("scope.external_loads"))


def _station_alone(sheet: Sheet, service: Service) -> None:
    assert isinstance(service, GasService)
    station = alone(sheet.spec, service.medium)
    record_inlet(sheet, station.conditions.arrivals[0].pressure)
    write_gas(sheet, service.medium, None)
    write_station(sheet, station)
    if sheet.spec.hydrates:
        write_hydrates(sheet, exposure_alone(station), None)
    if asked := sheet.spec.economics:
        plant = Plant(station_materials(station), service.medium, station.conditions.arrivals[0].flow)
        write_economics(sheet, Estimate(sheet.spec, asked, plant), "station.standard_flow")
    appendices.write_materials(sheet, station_materials(station))
    sheet.results.headline[:0] = ["station.standard_flow", "station.lowest_pressure"]


class Designer:
    """Designs and prices a spec's line, and writes nothing."""

    def __init__(self, spec: Spec, service: Service) -> None:
        self.spec, self.service = spec, service
        self.stages = [stage for stage in STAGES if getattr(spec, stage.section)]

    def brief(self, route: Route | None = None) -> Brief:
        return brief_of(self.spec, self.service.medium, [stage.checks for stage in self.stages], route)

    def materials(self, design: Design) -> list[Material]:
        found = [each for stage in self.stages for each in stage.materials(design, self.service)]
        return sorted(found, key=lambda each: each.item != "line_pipe")

    def estimate(self, design: Design) -> Estimate:
        asked = self.spec.economics
        assert asked
        return Estimate(self.spec, asked, plant_of(design, self.materials(design), asked.life))

    def _cost(self, design: Design) -> float:
        own = design.derived(self.estimate)
        # A size that the price list leaves out must not win by costing nothing.
        return own.life_cycle_cost + _UNPRICED * any(
            line.key == "line_pipe" and not line.price for line in own.lines
        )

    def search(self, progress: Progress | None = None) -> Search:
        return search(self.brief(), self._cost if self.spec.economics else None, progress)


def _line(sheet: Sheet, designer: Designer, found: Search) -> None:
    spec, service, design, estimate = sheet.spec, designer.service, found.chosen, designer.estimate
    basis.warn_of_unusual(sheet, float(design.envelope.coldest.min()))
    record_inlet(sheet, design.profile.duty.inlet_pressure, delivers=design.profile.complete)
    service.write_fluid(sheet, design)
    write_route(sheet, design.line.route)
    write_sizing(sheet, found, service)
    for stage in designer.stages:
        stage.write(sheet, design, service)
    if spec.economics:
        optimum = partial(write_optimum, sheet, found, lambda each: each.derived(estimate))
        priced = design.derived(estimate) if design.flows else None
        write_economics(sheet, priced, service.flow_id, optimum if found.searched else None)
    appendices.write_materials(sheet, designer.materials(design))
    appendices.write_profile(sheet, design)
    _summarise(sheet, service)


def resolve(spec: Spec, progress: Progress | None = None, found: Search | None = None) -> Results:
    """`found` is the design, if that is already made."""
    sheet = basis.start(spec)
    if spec.has_line:
        designer = Designer(spec, service_of(spec))
        _line(sheet, designer, found or designer.search(progress))
    else:
        _station_alone(sheet, service_of(spec))
    _scope(sheet)
    basis.apply_waivers(sheet)
    return sheet.results

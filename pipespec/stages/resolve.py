"""From a spec to its record: design first, then each stage's write-up in the order of the report."""

import math

from pipespec.record.model import Results
from pipespec.record.text import Text
from pipespec.spec.fields import AUTO
from pipespec.spec.model import Spec
from pipespec.stages import appendices, basis
from pipespec.stages.design import Brief
from pipespec.stages.gas.service import GasService
from pipespec.stages.hydraulics.chapter import record_inlet, write_hydraulics
from pipespec.stages.line.model import Duty
from pipespec.stages.line.route import route_of
from pipespec.stages.route_chapter import write_route
from pipespec.stages.search import search
from pipespec.stages.service import Service
from pipespec.stages.sheet import Sheet
from pipespec.stages.sizing import write_sizing
from pipespec.stages.wall.chapter import write_wall
from pipespec.stages.wall.construction import write_construction

_NOT_ASSESSED = ("thermal", "boosting", "station", "hydrates", "corrosion", "economics", "external_loads")


def _duty(spec: Spec, service: Service) -> Duty:
    flow, pressure = spec.demand.flow, spec.supply.pressure
    return Duty(
        flow=math.nan if flow == AUTO else service.medium.mass_flow(flow),
        inlet_pressure=math.nan if pressure == AUTO else pressure,
        inlet_temperature=spec.supply.temperature,
        delivery_pressure=spec.delivery.min_pressure,
    )


def _summarise(sheet: Sheet, service: Service) -> None:
    results, spec = sheet.results, sheet.spec
    blanks = {name: sheet.quantity(f"pipe.{name}") for name in ("size", "wall", "grade")}
    fluid = spec.fluid.name or Text(f"word.{spec.fluid.kind}")
    length, flow = sheet.quantity("route.length"), sheet.quantity(service.flow_id)
    results.synopsis.append(
        Text("summary.line", fluid=fluid, length=length, flow=flow, code=spec.code.rules.name, **blanks)
    )
    sheet.headline("pipe.size", "pipe.wall", "route.length", service.flow_id, "hydraulics.inlet_pressure")
    sheet.headline(
        "hydraulics.outlet_pressure",
        "pipe.maop",
        "pipe.test_pressure",
        "pipe.flange_class",
        "pipe.steel_mass",
    )
    results.scope += [Text("scope.hydraulics"), Text("scope.wall")]
    results.omitted += [Text(f"scope.{name}") for name in _NOT_ASSESSED]


def resolve(spec: Spec) -> Results:
    sheet, service, route = basis.start(spec), GasService.of(spec), route_of(spec)
    basis.warn_of_unusual(sheet)
    found = search(Brief(spec, route, service.medium, _duty(spec, service)))
    design = found.chosen

    record_inlet(sheet, design.profile)
    service.write_fluid(sheet, design.profile)
    write_route(sheet, route)
    write_sizing(sheet, found)
    write_hydraulics(sheet, design, service)
    write_wall(sheet, design)
    write_construction(sheet, design)
    appendices.write_pipe_sheet(sheet, design)
    appendices.write_materials(sheet, appendices.line_materials(sheet, design))
    appendices.write_profile(sheet, design)
    _summarise(sheet, service)
    return sheet.results

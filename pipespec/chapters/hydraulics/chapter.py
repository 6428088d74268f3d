"""The chapter on hydraulics."""

import numpy as np

from pipespec.chapters.fluids.choice import service_of
from pipespec.chapters.fluids.service import Service
from pipespec.chapters.hydraulics.layout import capacity_curve, shown_flow, write_layout
from pipespec.chapters.hydraulics.profile_views import pressure_figure, profile_table, tabulated_nodes
from pipespec.chapters.hydraulics.steps import SOLVER_INPUTS, SOLVER_USES
from pipespec.chapters.sheet import Sheet
from pipespec.data.references import API_14E, B36_10
from pipespec.design.line import inverse
from pipespec.design.line.checks import fastest
from pipespec.design.line.model import Profile
from pipespec.design.search.advice import with_advice
from pipespec.design.whole.model import Design
from pipespec.methods import friction, wall
from pipespec.record.text import Quantity, Text
from pipespec.spec.fields import AUTO

_SOLVED_FROM = ("hydraulics.inlet_pressure", "hydraulics.mass_flow", *SOLVER_USES)


def record_inlet(sheet: Sheet, pressure: float, *, delivers: bool = True, on_curve: bool = False) -> None:
    """The inlet's state, which the chapter on the fluid needs before this one."""
    id = "hydraulics.inlet_pressure"
    atmosphere = "conditions.atmospheric_pressure"
    sheet.setting(atmosphere)
    if sheet.spec.supply.pressure == AUTO:
        inputs = ("delivery.min_pressure", atmosphere, *SOLVER_INPUTS)
        origin = "curve" if on_curve else "least_inlet" if delivers else "highest_tried"
        sheet.value(id, pressure, origin, inputs=inputs, uses=_SOLVED_FROM[1:])
    else:
        sheet.value(id, pressure, "stated", inputs=["supply.pressure", atmosphere])
    origin = "stated" if sheet.stated("supply.temperature") else "assumed"
    sheet.value(
        "hydraulics.inlet_temperature",
        sheet.setting("supply.temperature"),
        origin,
        inputs=["supply.temperature"],
    )


def _inlet_bore(sheet: Sheet, design: Design) -> None:
    zone = design.zones[0]
    size = [zone.stretch.key("size", "pipe")]
    diameter = sheet.value(
        "pipe.inlet_diameter",
        zone.pipe.outside_diameter,
        "size",
        inputs=size,
        uses=["pipe.size"],
        clause=B36_10.cite(),
    )
    chosen = zone.stretch.makeup.wall == AUTO
    thickness = sheet.value(
        "pipe.inlet_wall",
        zone.pipe.wall,
        "commercial" if chosen else "stated",
        inputs=[zone.stretch.key("wall", "pipe")],
        uses=["pipe.required_wall"] if chosen else [],
    )
    sheet.step("pipe.inlet_bore", wall.bore(diameter, thickness))


def _along_the_line(sheet: Sheet, design: Design, service: Service) -> None:
    profile, spec = design.profile, sheet.spec
    sheet.heading("hydraulics.along")
    sheet.say(Text("hydraulics.integration", cells=len(profile.flow)))
    sheet.add(
        lambda: [
            pressure_figure(design),
            profile_table(
                "hydraulics.table",
                profile,
                tabulated_nodes(profile, 8 if np.ptp(profile.pressure) > 0.02 * profile.pressure[0] else 2),
                full=True,
            ),
        ]
    )
    with sheet.under_air(profile.line.grid.air_change[-1]):
        outlet = sheet.value(
            "hydraulics.outlet_pressure",
            profile.outlet_pressure,
            "solver",
            inputs=SOLVER_INPUTS,
            uses=_SOLVED_FROM,
        )
    temperature = profile.valid(profile.temperature)[-1]
    sheet.value(
        "hydraulics.outlet_temperature",
        temperature,
        "solver",
        inputs=["thermal"],
        uses=["hydraulics.inlet_temperature", *(_SOLVED_FROM if spec.thermal else ())],
    )
    if AUTO not in (spec.supply.pressure, spec.demand.flow):
        if bore := inverse.required_bore(profile.line, profile.duty, profile):
            inputs = ("delivery.min_pressure", *SOLVER_INPUTS)
            uses = [id for id in _SOLVED_FROM if id != "pipe.inlet_bore"]
            sheet.value("hydraulics.required_diameter", bore, "required_bore", inputs=inputs, uses=uses)
        else:
            sheet.warn(Text("hydraulics.no_bore"))
    sheet.listing(
        "hydraulics.results",
        *[service.flow_id] * (spec.demand.flow == AUTO),
        *["hydraulics.inlet_pressure"] * (spec.supply.pressure == AUTO),
        outlet.id,
        "hydraulics.required_diameter",
    )
    drop = sheet["hydraulics.inlet_pressure"] - outlet
    if profile.line.boosters:
        drop += sheet.value("hydraulics.boost", profile.boost, "solver", uses=_SOLVED_FROM)
    sheet.step("hydraulics.pressure_drop", drop)


def _velocity(sheet: Sheet, profile: Profile) -> None:
    constant = sheet.given("hydraulics.erosional_constant")
    if not profile.complete:
        return
    sheet.heading("hydraulics.velocity_heading")
    uses = ["hydraulics.outlet_pressure"]
    sheet.value("hydraulics.highest_velocity", fastest(profile).velocity, "solver", uses=uses)
    point = fastest(profile, erosional=True)
    at, speed = Quantity(point.chainage, "distance"), Quantity(point.velocity, "velocity")
    sheet.say(Text("hydraulics.erosion", at=at, velocity=speed), cite=[API_14E.cite()])
    density = sheet.value("hydraulics.erosional_density", point.density, "solver", uses=uses)
    limit = friction.erosional_feet_per_second(constant, density.counted_in("lb/ft³"))
    sheet.step("hydraulics.erosional_velocity", limit, API_14E.cite(), "ft/s")


def _finding(sheet: Sheet, design: Design, service: Service) -> Text | None:
    spec = sheet.spec
    if not design.profile.complete:
        return None
    solved = "inlet" if spec.supply.pressure == AUTO else "capacity" if spec.demand.flow == AUTO else "outlet"
    if design.profile.duty.on_curve:
        solved = "pumped"
    return Text(
        f"hydraulics.finding_{solved}",
        flow=sheet.quantity(service.flow_id),
        inlet=sheet.quantity("hydraulics.inlet_pressure"),
        outlet=sheet.quantity("hydraulics.outlet_pressure"),
        least=Quantity(design.profile.shown_delivery, "pressure"),
        velocity=sheet.quantity("hydraulics.highest_velocity"),
    )


def write_hydraulics(sheet: Sheet, design: Design) -> None:
    service = service_of(design.brief.medium)
    profile = design.profile
    sheet.chapter("hydraulics", "hydraulics", "supply", "demand", "delivery")
    service.write_method(sheet, profile)
    if design.profile.duty.case:
        sheet.say("hydraulics.base_case")
    sheet.assume("hydraulics.steady")
    if (air := profile.line.grid.air).min() < air.max():
        low, high = (Quantity(float(each), "absolute_pressure") for each in (air.min(), air.max()))
        sheet.assume("hydraulics.air", low=low, high=high)
    if not sheet.spec.thermal:
        sheet.assume("hydraulics.isothermal")
    sheet.heading("hydraulics.at_inlet")
    _inlet_bore(sheet, design)
    service.write_gradient(sheet, profile)
    _along_the_line(sheet, design, service)
    write_layout(sheet, design, service)
    service.write_remarks(sheet, design)
    flow, size = shown_flow(sheet, service)
    if sheet.spec.demand.flow == AUTO and profile.complete and (lower := inverse.failing_lower_flow(profile)):
        sheet.warn(Text("layout.two_flows", flow=Quantity(lower * size, flow.kind or "")))
    if profile.cells.pattern is None and not profile.duty.on_curve:
        sheet.add(lambda: capacity_curve(profile, flow, size))
    _velocity(sheet, profile)
    finding = _finding(sheet, design, service)
    sheet.conclude(
        with_advice(design),
        Text("hydraulics.in_base", text=finding) if finding and design.profile.duty.case else finding,
    )

"""The chapters on the station, and its data sheets."""

from pipespec.chapters.appendices import data_sheet
from pipespec.chapters.pipe.wall import mill_tolerance
from pipespec.chapters.sheet import Sheet, table
from pipespec.chapters.station.meter_steps import write_meter
from pipespec.chapters.station.schematic import tagged
from pipespec.chapters.station.valve_steps import stage_name, suffix, write_regulator, write_relief
from pipespec.design.station.design import StationDesign
from pipespec.design.whole.model import Design
from pipespec.methods import friction
from pipespec.record.blocks import Column, Table
from pipespec.record.checks import worst_of_each
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.spec.sections.pipe import USUAL_TOLERANCE

_LAYOUT_CHECKS = ("station.header", "station.clearance")
# Colder than this, ice forms on the pipe and heaves the ground.
_FREEZING = 273.15


def _duty(sheet: Sheet, station: StationDesign) -> None:
    site, on_line = station.conditions, sheet.spec.has_line
    origin = "line_end" if on_line else "stated"
    uses = [id for id in ("hydraulics.outlet_pressure", "hydraulics.mass_flow") if id in sheet]
    found = {
        "station.lowest_pressure": (site.lowest, ["supply.pressure", "station.min_inlet_pressure"]),
        "station.highest_pressure": (site.highest, ["supply.max_pressure"]),
        "station.coldest": (site.coldest, ["supply.temperature"]),
        "station.flow": (site.flow, ["demand.flow"]),
        "station.least_flow": (site.least_flow, ["demand.min_flow"]),
    }
    for id, (value, inputs) in found.items():
        sheet.value(id, value, origin, inputs=[*inputs, "cases"], uses=uses)
    sheet.listing("station.duty", *found)
    sheet.step("station.standard_flow", sheet["station.flow"] / sheet["fluid.base_density"], shown=False)
    if not sheet.spec.demand.min_flow:
        sheet.assume("station.no_low_flow")
    if not on_line and not sheet.spec.supply.max_pressure:
        sheet.default("supply.max_pressure", site.highest)
    if site.station.stages == 2 and not site.station.intermediate_pressure:
        sheet.default("station.intermediate_pressure", site.set_pressures[0])
    if site.lost_before:
        sheet.value(
            "station.regulator_pressure",
            site.at_regulator,
            "after_losses",
            inputs=["station.losses"],
            uses=["station.lowest_pressure"],
        )
        sheet.say(
            Text(
                "station.after_losses",
                lost=Quantity(site.lost_before, "differential"),
                value=sheet.quantity("station.regulator_pressure"),
            )
        )
    if site.delivered < site.station.outlet_pressure:
        sheet.value(
            "station.delivered_pressure",
            site.delivered,
            "after_meter",
            inputs=["station.outlet_pressure", "station.losses"],
        )
        sheet.say(Text("station.after_meter", value=sheet.quantity("station.delivered_pressure")))
    sheet.assume(
        "station.other_losses" if sheet.spec.source.lines.get("station.losses") else "station.no_losses"
    )


def _temperature(sheet: Sheet, station: StationDesign) -> None:
    site, uses = station.conditions, ("station.highest_pressure", "station.coldest")
    outlet, heated = site.dense(site.station.outlet_pressure), bool(site.station.min_outlet_temperature)
    if heated:
        sheet.heading("station.cooling")
        sheet.say("station.cooling_method")
    inputs = ["station.outlet_pressure", "station.min_outlet_temperature"]
    sheet.value("station.outlet_temperature", outlet.temperature, "isenthalpic", inputs=inputs, uses=uses)
    if heated:
        unheated = site.dense(site.station.outlet_pressure, heated=False).temperature
        sheet.value("station.unheated_temperature", unheated, "isenthalpic", uses=uses)
        sheet.value(
            "station.heated_temperature",
            site.dense(site.highest).temperature,
            "isenthalpic",
            inputs=inputs,
            uses=uses,
        )
        sheet.value(
            "station.heat_added",
            station.heater_duty / site.flow,
            "equation_of_state",
            inputs=inputs,
            uses=uses,
        )
    ids = ("unheated_temperature", "heated_temperature", "heat_added", "outlet_temperature")
    if heated:
        sheet.listing("station.cooling", *(f"station.{name}" for name in ids))
        sheet.step("station.preheat_duty", sheet["station.flow"] * sheet["station.heat_added"])
        usual = sheet.value(
            "station.usual_duty", station.usual_heater_duty, "equation_of_state", inputs=inputs, uses=uses
        )
        sheet.step("station.heater_fuel", usual / sheet.given("station.heater_efficiency"))
    if outlet.temperature < _FREEZING - 1e-6:
        sheet.warn(Text("station.freezes", value=sheet.quantity("station.outlet_temperature")))
    code = sheet.spec.code
    if stated := [
        name
        for name in ("design_factor", "joint_factor", "temperature_factor", "test_factor")
        if getattr(code, name)
    ]:
        sheet.warn(Text("station.overrides", names=tuple(Text(f"pipe.{name}") for name in stated)))


def _piping(sheet: Sheet, station: StationDesign) -> None:
    site = station.conditions
    for key in ("grade", "max_header_velocity", "corrosion_allowance", "filter"):
        sheet.setting(f"station.{key}")
    if not site.station.location_class:
        sheet.default("station.location_class", site.location_class)
    sheet.heading("station.headers")
    sheet.say(
        Text("station.headers_method", factor=Quantity(station.headers[0].factor("design_factor"), "factor")),
        "station.inlet_worked",
    )
    rows = []
    for header in station.headers:
        side = header.side
        found = {
            "pressure": header.pressure,
            "diameter": header.size.outside_diameter,
            "stress": header.stress,
        }
        found |= {
            "bore": header.bore,
            "density": header.density,
            "wall": header.wall,
            "flange_class": header.flange_class,
        }
        pressure, diameter, stress, bore, density, *_ = (
            sheet.value(f"header.{name}[{side}]", x, "item", inputs=["station"], uses=["station.flow"])
            for name, x in found.items()
        )
        sheet.selection(f"header.size[{side}]", str(header.size), "item", uses=["station.flow"])
        first = header is station.headers[0]
        sheet.step(
            f"header.velocity[{side}]", friction.velocity(sheet["station.flow"], density, bore), shown=first
        )
        code, allowance = sheet.spec.code.rules, sheet.given("station.corrosion_allowance")
        needed = code.required_wall(
            pressure, diameter, stress, allowance, mill_tolerance(sheet, code, USUAL_TOLERANCE, "header")
        )
        sheet.step(f"header.required_wall[{side}]", needed, code.clause("wall.formula"), shown=first)
        own = (
            header.density,
            header.velocity,
            header.required_wall,
            header.wall,
            header.pressure,
            header.test_pressure,
            header.flange_class,
            header.dial,
        )
        rows.append((Text(f"position.{side}"), str(header.size), *own))
    heads = (
        "station.side_name",
        "pipe.size",
        "word.density",
        "word.velocity",
        "pipe.required_wall",
        "pipe.wall",
        "pipe.design_pressure",
        "pipe.test_pressure",
        "pipe.flange_class",
    )
    sheet.add(table("station.headers", (*heads, "item.pressure_gauge"), rows))
    schematic, listed = tagged(station)
    sheet.heading("station.arrangement")
    sheet.say("station.arrangement_method")
    parts = [(tag, Text(f"item.{piece.item}"), piece.specification, piece.count) for tag, piece in listed]
    sheet.add(
        schematic,
        table("station.tags", ("station.tag", "word.item", "word.specification", "word.count"), parts),
    )


def _siting(sheet: Sheet, station: StationDesign) -> None:
    if not (clearances := station.clearances):
        sheet.assume("station.no_siting")
        return
    sheet.heading("station.siting")
    sheet.say("station.siting_method")
    if unstated := tuple(Text(f"clearance.{name}") for name in station.indicative):
        sheet.warn(Text("station.indicative", names=unstated))
    rows = [
        (
            Text(f"clearance.{name}"),
            c.demand,
            c.limit,
            Text("origin.indicative" if name in station.indicative else "origin.stated"),
            Text(f"status.{c.status}"),
        )
        for name, c in clearances.items()
    ]
    sheet.add(
        table(
            "station.siting",
            ("word.item", "station.distance", "station.clearance", "word.basis", "word.outcome"),
            rows,
        )
    )


def _data_sheets(sheet: Sheet, station: StationDesign) -> None:
    def rows(*ids: str) -> list[tuple[str, Phrase]]:
        return [(id, sheet.quantity(id)) for id in ids]

    def gauge(value: float | None) -> Phrase:
        return Quantity(value, "gauge") if value else None

    gas = [("datasheets.service", sheet.spec.fluid.name or Text("word.gas")), *rows("fluid.specific_gravity")]
    inlet, outlet = (str(each.flange_class) for each in station.headers[:2])
    for stage in station.stages:
        item, own = stage.pick.chosen, suffix(stage)
        names: tuple[str, ...] = (
            "",
            ".required_cv",
            ".required_cg",
            ".cv",
            ".xt",
            ".opening",
            ".least_opening",
            ".outlet_temperature",
        )
        body = [("pipe.size", str(item.size or "")), ("pipe.flange_class", inlet)]
        springs = [
            (f"station.regulator.{name}", gauge(getattr(item, name)))
            for name in ("max_pressure", "max_outlet_pressure", "spring_min", "spring_max")
        ]
        chosen = rows(f"station.set_pressure{own}", *(f"station.regulator{name}{own}" for name in names))
        entering = (
            ("station.lowest_pressure", sheet.level(stage.light.pressure)),
            ("station.highest_pressure", sheet.level(stage.conditions.highest)),
            ("station.sizing_temperature", Quantity(stage.light.temperature, "temperature")),
        )
        data_sheet(
            sheet,
            stage_name(stage),
            [*gas, *rows("station.standard_flow"), *entering, *chosen, *body, *springs],
        )
    names = (
        "greatest_flow",
        "least_flow",
        "max_flow",
        "correction",
        "bore",
        "beta",
        "differential",
        "upstream",
        "downstream",
    )
    found = rows(
        "station.meter",
        "point.pressure[meter]",
        "point.temperature[meter]",
        *(f"station.meter.{n}" for n in names),
    )
    kind = [("word.kind", Text(f"type.{sheet.results['station.meter.type']}"))]
    data_sheet(
        sheet,
        Text("item.meter"),
        [*gas, *kind, *found, ("pipe.flange_class", str(station.metering.header.flange_class))],
    )
    if station.relief.needed:
        valve = station.relief.pick.chosen
        names = (
            "orifice",
            "count",
            "set_pressure",
            "accumulated",
            "back_pressure",
            "load",
            "required_area",
            "area",
        )
        ends = [
            ("station.relief.size", str(valve.size or "")),
            ("station.relief.outlet_size", str(valve.outlet_size or "")),
        ]
        found = rows(*(f"station.relief.{name}" for name in names), "point.temperature[relief]")
        data_sheet(sheet, Text("item.relief_valve"), [*gas, *found, *ends, ("pipe.flange_class", outlet)])


def _set_points(sheet: Sheet, station: StationDesign) -> None:
    found = [
        (stage_name(each), sheet.quantity(f"station.set_pressure{suffix(each)}")) for each in station.stages
    ]
    if station.relief.needed:
        found.append((Text("item.relief_valve"), sheet.quantity("station.relief.set_pressure")))
    if station.conditions.station.slam_shut:
        found.append((Text("summary.slam_shut"), Quantity(station.relief.limit, "gauge")))
    heads, values = zip(*found, strict=True)
    sheet.results.overview.append(
        Table(Text("summary.station"), tuple(map(Column, heads)), [values], about="station")
    )


def write_station(sheet: Sheet, design: Design | None, station: StationDesign) -> None:
    with sheet.under_air(station.conditions.air_change):
        _chapters(sheet, station)


def _chapters(sheet: Sheet, station: StationDesign) -> None:
    checks = worst_of_each(station.checks())
    sheet.chapter("station", "station")
    sheet.say("station.method")
    _duty(sheet, station)
    if not station.works:
        sheet.conclude(checks)
        return
    for stage in station.stages:
        write_regulator(sheet, stage)
    _temperature(sheet, station)
    write_relief(sheet, station.relief)
    write_meter(sheet, station.metering)
    setting = sheet.level(station.conditions.station.outlet_pressure)
    blanks = sheet.blanks("station", "standard_flow", "outlet_temperature") | sheet.blanks(
        "station.regulator", "required_cv"
    )
    relief = sheet.blanks("station.relief", "load", "required_area", "set_pressure")
    sheet.conclude(
        [check for check in checks if not check.id.startswith(_LAYOUT_CHECKS)],
        Text("station.finding", setting=setting, **blanks),
        *(
            Text("station.second_finding", cv=sheet.quantity(f"station.regulator.required_cv{suffix(each)}"))
            for each in station.stages[1:]
        ),
        Text("station.relief_finding", **relief) if station.relief.needed else None,
    )
    sheet.chapter("station_layout")
    _piping(sheet, station)
    _siting(sheet, station)
    sizes = {header.side: str(header.size) for header in station.headers}
    sheet.conclude(
        [check for check in checks if check.id.startswith(_LAYOUT_CHECKS)],
        Text("station.layout_finding", **sizes),
    )
    _data_sheets(sheet, station)
    _set_points(sheet, station)
    sheet.results.synopsis.append(
        Text("station.synopsis", setting=setting, flow=sheet.quantity("station.standard_flow"))
    )
    sheet.headline(
        "station.regulator", "station.meter", "station.relief.orifice", "station.outlet_temperature"
    )

"""The chapter on the line between its valves: where they stand, venting a section, and the reach of a fire."""

import math
from itertools import pairwise

from pipespec.chapters.pipe.wall import ROUTE_CHECKS
from pipespec.chapters.sheet import Sheet, table
from pipespec.codes.rulebook import Ruling
from pipespec.design.operation import Operation, Vented
from pipespec.design.pipe.checks import least_cover, valve_spacing
from pipespec.design.pipe.valves import CLEARANCE
from pipespec.design.pipe.zones import Zone, place
from pipespec.design.whole.model import Design
from pipespec.methods import blowdown
from pipespec.record.blocks import Cell
from pipespec.record.checks import worst_of_each
from pipespec.record.text import Quantity, Text, chainage
from pipespec.spec.fields import AUTO

_INPUTS = ("code.standard", "route.location_class", "route.segments", "route.zones")


def _valves(sheet: Sheet, design: Design, found: Operation) -> None:
    zones, code, route = design.run.governing, sheet.spec.code.rules, sheet.spec.route
    sheet.setting("route.rock")
    closest, deepest = min(zones, key=valve_spacing), max(zones, key=least_cover)
    widest, cover = valve_spacing(closest), least_cover(deepest) or math.nan
    sheet.value(
        "route.max_valve_spacing", widest, "code", inputs=_INPUTS, clause=closest.clause("valves.spacing")
    )
    sheet.value(
        "route.least_cover", cover, "code", inputs=[*_INPUTS, "route.rock"], clause=deepest.clause("cover")
    )
    stated, spaced = route.valves is not None, math.isfinite(widest)
    if found.valves_known and (spaced or stated or route.valve_spacing):
        origin, inputs = (
            ("stated", ["route.valves"])
            if stated
            else ("by_spacing" if route.valve_spacing else "valves", ["route.valve_spacing"])
        )
        uses = ["route.max_valve_spacing"] if spaced else []
        sheet.value("route.block_valves", design.run.block_valves, origin, inputs=inputs, uses=uses)
        for number, at in enumerate(design.run.valves, 1):
            sheet.value(f"route.valve[{number}]", at, origin, inputs=inputs, uses=uses)
    sheet.say(
        f"operation.rule_{found.spacing.rule}" if spaced else None,
        "operation.also_apart" if found.spacing.also else None,
        "operation.isolation" if spaced and "valves.isolation" in code.rules else None,
        "operation.no_rule" if not (spaced or sheet.spec.subsea) else None,
        Text("operation.placed", value=Quantity(CLEARANCE, "length"))
        if design.run.valves and not stated
        else None,
        "construction.under_sea" if sheet.spec.subsea else None,
        "operation.ends",
    )
    sheet.listing(
        "construction.route_table", "route.max_valve_spacing", "route.block_valves", "route.least_cover"
    )


def _slowest(sheet: Sheet, found: Operation, section: Vented) -> None:
    asked = section.asked
    sheet.heading("blowdown.title")
    sheet.say(
        Text(
            "blowdown.method",
            end=Quantity(
                sheet.setting("blowdown.final_pressure") - sheet.results.conditions.atmosphere, "gauge"
            ),
            temperature=Quantity(found.temperature, "temperature"),
        ),
        Text("blowdown.worked", start=chainage(section.start), end=chainage(section.end))
        if len(found.sections) > 1
        else None,
    )
    sheet.setting("blowdown.time")
    vents, coefficient = sheet.given("blowdown.vents"), sheet.given("blowdown.discharge_coefficient")
    origin = "for_time" if asked.vent_diameter == AUTO else "stated"
    sheet.value("blowdown.vent_diameter", found.vent, origin, inputs=["blowdown"], uses=["pipe.size"])
    vent, volume, length, bore = sheet.of_pipe(
        "blowdown",
        vent=min(found.vent, section.bore),
        volume=section.volume,
        length=section.end - section.start,
        bore=section.bore,
    )
    unit_time = sheet.value(
        "blowdown.unit_time",
        section.each.time,
        "over_pressure",
        inputs=["fluid"],
        uses=["pipe.design_pressure"],
    )
    delay = sheet.step("blowdown.delay", blowdown.friction_delay(length / vents, bore, coefficient, vent))
    sheet.step("blowdown.longest", delay * blowdown.vent_time(unit_time, volume, vents * coefficient, vent))


def _sections(sheet: Sheet, design: Design, found: Operation) -> None:
    rows: list[tuple[Cell, ...]] = [(str(n), *span) for n, span in enumerate(pairwise(found.stops), 1)]
    heads = ["word.section", "word.from", "word.to"]
    if found.sections and (gas := design.brief.medium.free_gas):
        _slowest(sheet, found, max(found.sections, key=found.time))
        standard = float(gas.density(*gas.base, gas.base_z))
        for at, each in enumerate(found.sections):
            own = {
                "pressure": each.pressure - sheet.results.conditions.atmosphere,
                "vented_mass": each.mass,
                "vented_volume": each.mass / standard,
                "needed_vent": each.needed_vent,
                "duration": found.time(each),
            }
            for name, value in own.items():
                sheet.value(
                    f"blowdown.{name}[{at + 1}]",
                    value,
                    "section",
                    inputs=["blowdown"],
                    uses=["pipe.design_pressure"],
                )
            rows[at] += (*own.values(),)
        heads += [f"blowdown.{name}" for name in own]
    elif len(rows) > 1:
        heads.append("operation.held")
        rows = [(*row, found.volume(*span)) for row, span in zip(rows, pairwise(found.stops), strict=True)]
    else:
        return
    sheet.tabulate("valve-sections", table("operation.sections", heads, rows))


def _fire(sheet: Sheet, zone: Zone, factor: Ruling) -> None:
    sheet.heading("pipe.impact_radius")
    sheet.say(
        "impact.method",
        Text("burial.worked", place=place(zone))
        if sheet.spec.route.zones or len(sheet.spec.route.segments) > 1
        else None,
        None if factor.clause.confirmed else "impact.other_gas",
    )
    own, diameter, pressure = sheet.of_pipe(
        "impact", factor=factor.value or 0.0, diameter=zone.pipe.outside_diameter, maop=zone.maop
    )
    radius = blowdown.impact_radius(own, diameter.counted_in("in"), pressure.counted_in("psi"))
    sheet.step("pipe.impact_radius", radius, factor.clause, "ft")


def write_operation(sheet: Sheet, design: Design, found: Operation) -> None:
    sheet.chapter("operation", "blowdown")
    _valves(sheet, design, found)
    findings = []
    if found.valves_known:
        _sections(sheet, design, found)
        count = design.run.block_valves
        findings.append(Text("operation.finding", count=count) if count else Text("operation.no_valves"))
    if found.sections:
        findings.append(Text("blowdown.finding", **sheet.blanks("blowdown", "vent_diameter", "longest")))
    if fire := found.widest_fire:
        _fire(sheet, *fire)
        findings.append(Text("impact.finding", value=sheet.quantity("pipe.impact_radius")))
    checks = [check for check in design.run.checks if check.id in ROUTE_CHECKS]
    sheet.conclude(worst_of_each([*checks, *found.checks()]), *findings or [Text("operation.unknown")])

"""The chapter on the wall: one zone worked through, and a table of all."""

import math
from collections.abc import Sequence

from pipespec.chapters.route import stretch_name
from pipespec.chapters.sheet import Sheet, table
from pipespec.codes.code import Code
from pipespec.data import pipes
from pipespec.data.references import API_5L, B36_10
from pipespec.design.pipe.existing import ExistingZone
from pipespec.design.pipe.zones import Zone, place
from pipespec.design.whole.model import Design
from pipespec.methods import wall
from pipespec.record.blocks import Cell
from pipespec.record.term import Variable
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.spec.fields import AUTO

_FACTOR_INPUTS = {
    "design_factor": ("location_class", "crossing"),
    "joint_factor": (),
    "temperature_factor": (),
    "test_factor": ("location_class", "crossing"),
}


def span(number: int, zone: Zone) -> tuple[Cell, ...]:
    """The first cells of a zone's row in any table."""
    return str(number), zone.stretch.start, zone.stretch.end


SPAN_COLUMNS = ("word.zone", "word.from", "word.to")


def factor(sheet: Sheet, zone: Zone, name: str) -> Variable:
    id = f"pipe.{name}"
    if zone.override(name):
        return sheet.value(id, zone.factor(name), "override", inputs=[zone.stretch.key(name, "code")])
    inputs = ["code.standard", *(zone.stretch.key(each, "route") for each in _FACTOR_INPUTS[name])]
    inputs += {"joint_factor": ["pipe.seam"], "design_factor": ["code.division"]}.get(name, [])
    uses = ["pipe.design_temperature"] if name == "temperature_factor" else []
    clause = zone.code.clause_of_factor(name, zone.situation)
    if isinstance(zone, ExistingZone) and len(zone.bases) > 1 and name in ("design_factor", "test_factor"):
        inputs, clause = [*inputs, "existing"], zone.code.cite("class_change.rule") or clause
    return sheet.value(id, zone.factor(name), "code", inputs=inputs, uses=uses, clause=clause)


def _flag_departures(sheet: Sheet, zones: Sequence[Zone]) -> None:
    """A warning for each overridden factor, where it departs most from the code's, and for a thin wall."""
    spec = sheet.spec
    for name in _FACTOR_INPUTS:
        if overridden := [zone for zone in zones if zone.override(name)]:
            sign = -1 if name == "test_factor" else 1
            zone = max(overridden, key=lambda zone: sign * (zone.factor(name) - zone.code_factors[name]))
            stated, own = zone.factor(name), zone.code_factors[name]
            key = "wall.override_lax" if sign * (stated - own) > 1e-9 else "wall.override"
            values = {"stated": Quantity(stated, "number"), "own": Quantity(own, "number")}
            sheet.warn(Text(key, name=Text(f"pipe.{name}"), place=place(zone), **values))
    if spec.pipe.smys:
        sheet.warn(
            Text(
                "wall.smys_override",
                stated=Quantity(spec.pipe.smys, "stress"),
                grade=spec.pipe.grades[0].name,
            )
        )
    for zone in zones:
        least = spec.code.least_wall or pipes.least_wall(zone.pipe.size)
        if pipes.below_least(zone.pipe.size, zone.pipe.wall, least):
            sheet.warn(Text("wall.thin", size=str(zone.pipe.size), least=Quantity(least, "diameter")))


def _note_defaults(sheet: Sheet, zones: Sequence[Zone]) -> None:
    spec = sheet.spec
    for name in ("wall", "corrosion_allowance"):
        if any(name not in zone.stretch.keys for zone in zones):
            sheet.setting(f"pipe.{name}")
    if not spec.code.joint_factor:
        sheet.setting("pipe.seam")
    if (
        any(zone.stretch.makeup.location_class == 1 for zone in zones)
        and "division" in spec.code.rules.book.options
    ):
        sheet.setting("code.division")
    if not spec.code.design_pressure and not spec.supply.max_pressure:
        sheet.default("supply.max_pressure", sheet["hydraulics.inlet_pressure"].value)
    if not spec.code.design_temperature:
        sheet.default("code.design_temperature", max(zone.temperature for zone in zones))


def _loads(sheet: Sheet, zone: Zone) -> Variable:
    if sheet.spec.code.design_pressure:
        pressure = sheet.value(
            "pipe.design_pressure", zone.pressure, "stated", inputs=["code.design_pressure"]
        )
    else:
        inputs, uses = ("supply.max_pressure", "route.segments"), ["hydraulics.inlet_pressure"]
        pressure = sheet.value("pipe.design_pressure", zone.pressure, "envelope", inputs=inputs, uses=uses)
    if sheet.spec.code.design_temperature:
        sheet.value("pipe.design_temperature", zone.temperature, "stated", inputs=["code.design_temperature"])
    else:
        sheet.value(
            "pipe.design_temperature", zone.temperature, "hottest", uses=["hydraulics.inlet_temperature"]
        )
    return pressure


def _material_factor(sheet: Sheet, zone: Zone) -> Variable:
    code, uses = zone.code, ("pipe.grade", "pipe.design_pressure")
    clause = code.clause("hydrogen.material_factor.rows")
    if "option" in code.book.options:
        sheet.setting("code.option")
    found = sheet.value(
        "pipe.material_factor",
        zone.material_factor,
        "code",
        inputs=["code.option"],
        uses=uses,
        clause=clause,
    )
    sheet.say(
        Text(
            "hydrogen.derated" if code.derates_in_hydrogen else "hydrogen.qualified",
            value=sheet.quantity(found.id),
        ),
        cite=[clause],
    )
    return found


def mill_tolerance(sheet: Sheet, code: Code, tolerance: wall.Tolerance, part: str = "pipe") -> wall.Tolerance:
    """Recorded only where the code takes it off the wall."""
    if not code.on_minimum_wall:
        return tolerance
    id, key = f"{part}.tolerance" + ("_share" if tolerance.is_share else ""), "pipe.wall_tolerance"
    stated = part == "pipe" and sheet.stated(key)
    if part == "pipe" and not stated:
        sheet.default(key, float(tolerance.amount))
    amount = sheet.value(
        id, float(tolerance.amount), "stated" if stated else "assumed", inputs=[key] * (part == "pipe")
    )
    return tolerance._replace(amount=amount)


def work_steel(sheet: Sheet, zone: Zone) -> None:
    spec, stretch, pipe = sheet.spec, zone.stretch, zone.pipe
    code = zone.code
    clause, pressure = zone.clause("wall.formula"), _loads(sheet, zone)
    size = [stretch.key("size", "pipe")]
    diameter = sheet.value(
        "pipe.outside_diameter",
        pipe.outside_diameter,
        "size",
        inputs=size,
        uses=["pipe.size"],
        clause=B36_10.cite(),
    )
    sheet.selection("pipe.grade", pipe.grade.name, "stated", inputs=[stretch.key("grade", "pipe")])
    if spec.pipe.smys and "grade" not in stretch.keys:
        smys = sheet.value("pipe.smys", pipe.grade.smys, "override", inputs=["pipe.smys"])
    else:
        smys = sheet.value(
            "pipe.smys",
            pipe.grade.smys,
            Text("origin.grade", grade=pipe.grade.name),
            uses=["pipe.grade"],
            clause=API_5L.cite(),
        )
    factors = [factor(sheet, zone, name) for name in ("design_factor", "joint_factor", "temperature_factor")]
    sheet.listing(
        "wall.basis",
        pressure.id,
        "pipe.design_temperature",
        diameter.id,
        smys.id,
        *(each.id for each in factors),
    )
    key = stretch.key("corrosion_allowance", "pipe")
    origin = (
        "for_life"
        if stretch.makeup.corrosion_allowance == AUTO
        else "stated"
        if sheet.stated(key)
        else "assumed"
    )
    allowance = sheet.value("pipe.corrosion_allowance", zone.allowance, origin, inputs=[key, "corrosion"])
    expression = wall.allowable_stress(smys, *factors)
    if code.for_hydrogen and "hydrogen.material_factor.rows" in code.rules:
        expression = wall.in_hydrogen(expression, _material_factor(sheet, zone))
    stress = sheet.step("pipe.allowable_stress", expression, clause)
    tolerance = mill_tolerance(sheet, code, zone.rules.tolerance)
    required = sheet.step(
        "pipe.required_wall", code.required_wall(pressure, diameter, stress, allowance, tolerance), clause
    )

    shown, key = Quantity(pipe.wall, "diameter"), stretch.key("wall", "pipe")
    if stretch.makeup.wall == AUTO:
        least = spec.code.least_wall or pipes.least_wall(pipe.size)
        cited = [B36_10.cite(), pipes.WALL_SERIES, *([] if spec.code.least_wall else [pipes.LEAST_WALL])]
        sheet.say(
            Text("wall.chosen", wall=shown, least=Quantity(least, "diameter")),
            "wall.and_sea" if zone.crushing else None,
            "wall.and_arrest" if zone.arrest else None,
            "wall.and_ground" if zone.buried else None,
            cite=cited,
        )
        if not spec.code.least_wall:
            sheet.default("code.least_wall", least)
        thickness = sheet.value(
            "pipe.wall", pipe.wall, "commercial", inputs=[key, "code.least_wall"], uses=[required.id]
        )
    else:
        sheet.say(Text("wall.stated", wall=shown))
        thickness = sheet.value("pipe.wall", pipe.wall, "stated", inputs=[key])
    sheet.value("pipe.inside_diameter", pipe.bore, "bore", uses=[diameter.id, thickness.id])
    if not math.isclose(zone.rated_factor, zone.material_factor):
        sheet.say("hydrogen.rated")
        rated = sheet.value(
            "pipe.rated_factor",
            zone.rated_factor,
            "iteration",
            uses=[thickness.id],
            clause=code.cite("hydrogen.material_factor.rows"),
        )
        stress = sheet.step(
            "pipe.rated_stress", wall.in_hydrogen(wall.allowable_stress(smys, *factors), rated), clause
        )
    sheet.step(
        "pipe.allowable_pressure",
        code.allowable_pressure(thickness, allowance, diameter, stress, tolerance),
        clause,
    )
    hoop = sheet.step("pipe.hoop_stress", wall.hoop_stress(pressure, diameter, thickness))
    sheet.step("pipe.hoop_ratio", hoop / smys)


def _restrained(sheet: Sheet, zone: Zone) -> None:
    if not (ruling := zone.code.ruling("stress.combined", zone.situation)):
        return
    share, clause = ruling
    installed = sheet.given("code.installation_temperature")
    sheet.assume("wall.straight")
    if zone.pipe.wall <= zone.allowance:
        return
    sheet.heading("wall.restrained")
    sheet.say(Text("wall.restrained_method", place=place(zone)))
    uses = ("pipe.design_pressure", "pipe.wall", "pipe.corrosion_allowance", "pipe.smys")

    def of_zone(name: str, value: float) -> Variable:
        return sheet.value(f"restrained.{name}", value, "zone", uses=uses)

    left = of_zone("wall", zone.pipe.wall - zone.allowance)
    expression = wall.hoop_stress(
        of_zone("pressure", zone.pressure), of_zone("diameter", zone.pipe.outside_diameter), left
    )
    hoop = sheet.step("restrained.hoop_stress", expression)
    operating = of_zone("temperature", zone.combined[1])
    along = sheet.step("pipe.longitudinal_stress", wall.restrained_stress(hoop, installed, operating), clause)
    sheet.step("pipe.combined_stress", wall.combined_stress(hoop, along), clause)
    smys, derating = (
        of_zone("smys", zone.pipe.grade.smys),
        of_zone("derating", zone.factor("temperature_factor")),
    )
    sheet.step("pipe.combined_limit", (share or 0.0) * smys * derating, clause)


def described(zone: Zone) -> Phrase:
    name, crossing = stretch_name(zone.stretch), zone.stretch.makeup.crossing
    if zone.is_loop:
        return Text("layout.loop")
    if crossing == "none":
        return name
    return (
        Text("wall.named_crossing", name=name, crossing=Text(f"crossing.{crossing}"))
        if name
        else Text(f"crossing.{crossing}")
    )


def _zone_tables(sheet: Sheet, zones: Sequence[Zone], worked: Zone) -> None:
    numbered, chosen = list(enumerate(zones, 1)), zones.index(worked)
    sheet.heading("wall.by_zone")
    heads = (*SPAN_COLUMNS, "word.description", "short.class", "short.design_factor", "pipe.design_pressure")
    rows = [
        (
            *span(number, z),
            described(z),
            z.stretch.makeup.location_class if z.code.has_classes else None,
            z.factor("design_factor"),
            z.pressure,
        )
        for number, z in numbered
    ]
    used = [z.required_wall / z.pipe.wall for z in zones]
    sheet.tabulate("zones", table("wall.zones_table", heads, rows, chosen), used)
    heads = (
        "word.zone",
        "word.pipe",
        "pipe.required_wall",
        "pipe.wall",
        "pipe.allowable_pressure",
        "short.hoop_ratio",
        "short.combined",
    )
    rows = [
        (str(number), f"{z.pipe.size}, {z.pipe.grade}", z.required_wall, z.pipe.wall, z.allowable_pressure,
         z.hoop_stress(z.pressure) / z.pipe.grade.smys, z.combined[0])
        for number, z in numbered
    ]  # fmt: skip
    sheet.tabulate("walls", table("wall.walls_table", heads, rows, chosen), used)


def write_wall(sheet: Sheet, design: Design) -> None:
    zones, code = design.zones, sheet.spec.code
    worked = max(zones, key=lambda zone: zone.required_wall)
    sheet.chapter("wall", "pipe", "code")
    _note_defaults(sheet, zones)
    _flag_departures(sheet, zones)
    sheet.say(
        Text("wall.method", code=code.rules.name),
        "wall.pressure_stated" if code.design_pressure else "wall.pressure_computed",
        "wall.with_surge" if design.surged and not code.design_pressure else None,
        Text("wall.worked_zone", count=len(zones), place=place(worked)) if len(zones) > 1 else None,
        Text("wall.in_class", number=worked.stretch.makeup.location_class)
        if code.rules.has_classes
        else None,
        "wall.on_mean_diameter" if code.rules.on_mean_diameter else None,
        "wall.on_minimum_wall" if code.rules.on_minimum_wall else None,
        "existing.wall_factor" if sheet.spec.existing else None,
    )
    sheet.heading("wall.pressure_design")
    work_steel(sheet, worked)
    _restrained(sheet, max(zones, key=lambda zone: zone.combined[0] / zone.combined_limit))
    if len(zones) > 1:
        _zone_tables(sheet, zones, worked)
    checks = [check for check in design.run.checks if check.id in WALL_CHECKS]
    blanks = {
        name: sheet.quantity(f"pipe.{name}")
        for name in ("wall", "required_wall", "design_pressure", "hoop_ratio")
    }
    sheet.conclude(checks, Text("wall.finding_zones" if len(zones) > 1 else "wall.finding", **blanks))


def record_unrated(sheet: Sheet, design: Design) -> None:
    """With no code there is no chapter on the wall, and only the bore matters."""
    pipe, inputs = design.zones[0].pipe, ["pipe.size", "pipe.wall"]
    sheet.value("pipe.inside_diameter", pipe.bore, "bore", inputs=inputs)
    if design.zones[0].stretch.makeup.wall != AUTO:
        sheet.value("pipe.outside_diameter", pipe.outside_diameter, "size", inputs=inputs[:1])
        sheet.value("pipe.wall", pipe.wall, "stated", inputs=inputs[1:])


WALL_CHECKS = ("pipe.wall", "pipe.combined_stress", "pipe.design_pressure", "pipe.design_temperature")
ROUTE_CHECKS = ("route.cover", "route.valve_spacing")

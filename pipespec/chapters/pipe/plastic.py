"""The chapter on a polyethylene pipe: its wall, test and MAOP."""

from pipespec.chapters.pipe.wall import ROUTE_CHECKS, SPAN_COLUMNS, span
from pipespec.chapters.sheet import Sheet, table
from pipespec.design.pipe.plastic import PlasticZone
from pipespec.design.pipe.zones import place
from pipespec.design.whole.model import Design
from pipespec.methods import wall
from pipespec.record.text import Quantity, Text

_USES = ["hydraulics.inlet_pressure", "hydraulics.inlet_temperature"]


def work_plastic(sheet: Sheet, zone: PlasticZone) -> None:
    pipe, stated = zone.pipe, sheet.spec.code.test_pressure
    of_wall, of_strength, of_test = (
        zone.design_clause,
        zone.clause("plastic.derating.grades"),
        zone.clause("plastic.test.factor"),
    )
    sheet.say("plastic.method", cite=[of_wall])
    sheet.selection("pipe.grade", pipe.grade.name, "stated", inputs=["pipe.grade"])
    given = {
        "design_pressure": (zone.pressure, "stated" if sheet.spec.code.design_pressure else "envelope", None),
        "design_temperature": (
            zone.temperature,
            "stated" if sheet.spec.code.design_temperature else "hottest",
            None,
        ),
        "outside_diameter": (pipe.outside_diameter, "size", None),
        "strength": (pipe.grade.smys, "code", of_strength),
        "design_factor": (zone.factor("design_factor"), "code", of_wall),
        "temperature_factor": (zone.factor("temperature_factor"), "code", of_strength),
        "least_wall": (zone.least_wall, "code", of_strength),
        "pressure_cap": (zone.flange_rating, "code", of_wall),
        "test_factor": (zone.factor("test_factor"), "code", of_test),
        "wall": (pipe.wall, "commercial" if zone.stretch.makeup.wall == "auto" else "stated", None),
    }
    pressure, _, diameter, strength, factor, derating, _, cap, test_factor, thickness = (
        sheet.value(f"pipe.{name}", value, origin, inputs=["pipe", "code"], uses=_USES, clause=clause)
        for name, (value, origin, clause) in given.items()
    )
    sheet.listing("wall.basis", *(f"pipe.{name}" for name in given))
    stress = sheet.step("pipe.allowable_stress", strength * factor * derating, of_wall)
    sheet.step("pipe.required_wall", wall.plastic_wall(pressure, diameter, stress), of_wall)
    ratio = sheet.step("pipe.sdr", diameter / thickness)
    allowed = sheet.step("pipe.allowable_pressure", wall.plastic_pressure(stress, ratio), of_wall)
    sheet.value("pipe.inside_diameter", pipe.bore, "bore", uses=[diameter.id, thickness.id])
    sheet.heading("construction.test")
    most = zone.code.value("plastic.test.max_factor", zone.site, 0.0)
    sheet.say(
        Text("plastic.test", factor=Quantity(most, "number")) if most else "plastic.dry_test", cite=[of_test]
    )
    least = test_factor * pressure
    if zone.least_test_pressure > zone.strength_test:
        least = wall.low_pressure_test(
            least,
            sheet.value(
                "test.leak_pressure", zone.least_test_pressure, "code", inputs=["code"], clause=of_test
            ),
        )
    sheet.step("test.least_pressure" if stated else "pipe.test_pressure", least, of_test)
    if stated:
        sheet.value("pipe.test_pressure", stated, "stated", inputs=["code.test_pressure"])
    proved = sheet.value("maop.test_pressure", zone.qualifying_test, "zone", uses=["pipe.test_pressure"])
    capped = "pipe.pressure_cap" in sheet
    sheet.step(
        "pipe.maop",
        wall.maop(allowed, cap, proved, test_factor)
        if capped
        else wall.lesser(allowed, proved / test_factor),
    )


def write_plastic(sheet: Sheet, design: Design) -> None:
    zones = design.zones
    worked = max(zones, key=lambda zone: zone.required_wall / zone.pipe.wall)
    assert isinstance(worked, PlasticZone)
    sheet.chapter("wall", "pipe", "code")
    if len(zones) > 1:
        sheet.say(Text("fracture.worked", place=place(worked)))
    work_plastic(sheet, worked)
    sheet.value("pipe.mass", design.run.steel, "sum_of_zones", uses=["pipe.wall", "route.length"])
    if len(zones) > 1:
        heads = (
            *SPAN_COLUMNS,
            "word.pipe",
            "pipe.design_pressure",
            "pipe.wall",
            "pipe.test_pressure",
            "short.maop",
        )
        rows = [
            (
                *span(number, z),
                f"{z.pipe.size}, {z.pipe.grade}",
                z.pressure,
                z.pipe.wall,
                z.test_pressure,
                z.maop,
            )
            for number, z in enumerate(zones, 1)
        ]
        sheet.add(table("wall.walls_table", heads, rows, zones.index(worked)))
    sheet.headline("pipe.sdr", "pipe.mass")
    blanks = sheet.blanks("pipe", "sdr", "allowable_pressure", "design_pressure", "test_pressure")
    checks = [check for check in design.run.checks if check.id not in ROUTE_CHECKS]
    sheet.conclude(checks, Text("plastic.finding", **blanks))

"""The chapter on the pressure test of a new line, and the MAOP that it gives."""

from collections.abc import Sequence

from pipespec.chapters.pipe.wall import ROUTE_CHECKS, SPAN_COLUMNS, WALL_CHECKS, factor, span
from pipespec.chapters.sheet import Sheet, table
from pipespec.data import flanges
from pipespec.design.pipe.checks import least_cover, valve_spacing
from pipespec.design.pipe.hydrotest import Section
from pipespec.design.pipe.zones import Zone, place
from pipespec.design.testing import Tests, least_hold, shell_test
from pipespec.design.whole.model import Design
from pipespec.methods import proving, wall
from pipespec.methods.constants import STEEL_EXPANSION, Real
from pipespec.record.blocks import Cell
from pipespec.record.checks import Check
from pipespec.record.term import Variable
from pipespec.record.text import Quantity, Text, chainage

_USES = ("pipe.design_pressure", "pipe.wall", "pipe.smys")


def _of_zone(sheet: Sheet, id: str, value: float) -> Variable:
    return sheet.value(id, value, "zone", inputs=["route.segments"], uses=_USES)


def _test(sheet: Sheet, zones: Sequence[Zone], sections: Sequence[Section], *, wet: bool) -> None:
    code, highest = sheet.spec.code, max(zones, key=lambda zone: zone.least_test_pressure)
    clause = highest.clause("test.factor")
    sheet.heading("construction.test")
    sheet.say(
        "construction.test_method",
        "construction.pointwise" if highest.tested_pointwise else None,
        Text("construction.highest_test", place=place(highest)) if len(zones) > 1 else None,
    )
    least = factor(sheet, highest, "test_factor") * _of_zone(sheet, "test.design_pressure", highest.pressure)
    if highest.least_test_pressure > highest.strength_test:
        leaks = highest.clause("test.min_pressure")
        sheet.say("construction.leak_test", cite=[leaks])
        floor = sheet.value(
            "test.leak_pressure",
            highest.least_test_pressure,
            "code",
            uses=["test.design_pressure"],
            clause=leaks,
        )
        least = wall.low_pressure_test(least, floor)
    sheet.step("test.least_pressure" if code.test_pressure else "pipe.test_pressure", least, clause)
    if code.test_pressure:
        sheet.value("pipe.test_pressure", code.test_pressure, "stated", inputs=["code.test_pressure"])

    sheet.setting("code.test_stress_limit")
    worst = max(sections, key=lambda section: section.utilisation)
    proved, stressed = worst.proving, worst.stressed
    for section in sections:
        spot = section.stressed
        if spot.pressure > (shell := shell_test(spot.zone)):
            sheet.warn(
                Text(
                    "construction.above_shell",
                    flange=str(spot.zone.flange_class),
                    limit=Quantity(shell, "gauge"),
                )
            )
    depth = _of_zone(sheet, "test.depth", proved.elevation - stressed.elevation)
    pressure = sheet.value("test.proving_pressure", proved.pressure, "zone", uses=["pipe.test_pressure"])
    if depth.value and wet:
        sheet.say(
            Text("construction.low_point", high=chainage(proved.chainage), low=chainage(stressed.chainage))
        )
        pressure = sheet.step("test.low_point_pressure", wall.under_water(pressure, depth))
    pipe = stressed.zone.pipe
    diameter, thickness = (
        _of_zone(sheet, "test.diameter", pipe.outside_diameter),
        _of_zone(sheet, "test.wall", pipe.wall),
    )
    stress = sheet.step("pipe.test_stress", wall.hoop_stress(pressure, diameter, thickness))
    sheet.step("pipe.test_ratio", stress / _of_zone(sheet, "test.smys", pipe.grade.smys))
    sheet.value(
        "pipe.test_sections",
        len(sections),
        "sections",
        inputs=["code.test_stress_limit"],
        uses=["pipe.test_pressure"],
    )
    if len(sections) > 1:
        sheet.say(Text("construction.sections", count=len(sections)))


def _specification(sheet: Sheet, tests: Tests) -> None:
    sheet.heading("testing.title")
    medium, hold, stated = (
        sheet.setting("testing.medium"),
        least_hold(tests.design.system),
        tests.asked.hold_time,
    )
    if stated:
        sheet.value("testing.hold_time", stated, "stated", inputs=["testing", "code.standard"])
    elif hold:
        sheet.value(
            "testing.hold_time", hold.time, "code", inputs=["testing", "code.standard"], clause=hold.clause
        )
    pneumatic = None if tests.with_water else sheet.spec.code.rules.cite("test.pneumatic")
    temperature = sheet.given("testing.temperature")
    sheet.say(
        Text(
            "testing.method",
            medium=Text(f"medium.{medium}"),
            temperature=Quantity(temperature.value, "temperature"),
            hold=sheet.quantity("testing.hold_time") or Text("testing.until_found"),
        ),
        "testing.wet" if tests.with_water else "testing.dry",
        Text("testing.worked") if len(tests.proofs) > 1 and tests.with_water else None,
        cite=filter(None, (hold and hold.clause, pneumatic)),
    )
    largest = max(tests.proofs, key=lambda each: each.volume)
    if tests.with_water:
        modulus, expansion = tests.water(largest)
        water = [
            sheet.value(f"testing.{name}", value, "steam_tables", inputs=["testing.temperature"])
            for name, value in (("modulus", modulus), ("expansion", expansion))
        ]
        volume, pressure, slenderness = sheet.of_pipe(
            "testing", volume=largest.volume, pressure=largest.least, slenderness=largest.slenderness
        )
        give = sheet.step("testing.give", proving.give(water[0], slenderness))
        sheet.step("testing.to_pressurise", volume * pressure * give)
        sheet.step(
            "testing.per_degree",
            proving.rise_per_degree(water[1], give, Variable(STEEL_EXPANSION.name, STEEL_EXPANSION)),
        )
    rows: list[tuple[Cell, ...]] = []
    for number, each in enumerate(tests.proofs, 1):
        found = {
            "least": each.least,
            "most": each.most,
            "fill": each.volume,
            "added" if tests.with_water else "pumped": tests.to_pressurise(each),
            "drift": tests.per_degree(each),
        }
        for name, value in found.items():
            sheet.value(
                f"testing.{name}[{number}]", value, "section", inputs=["testing"], uses=["pipe.test_pressure"]
            )
        rows.append(
            (str(number), each.section.start, each.section.end, each.gauge, each.elevation, *found.values())
        )
    heads = (
        "word.section",
        "word.from",
        "word.to",
        "testing.gauge",
        "word.elevation",
        *(f"testing.{name}" for name in found),
    )
    sheet.tabulate("test-sections", table("construction.sections_table", heads, rows))


def record_flanges(sheet: Sheet, zones: Sequence[Zone]) -> None:
    heaviest = max(zones, key=lambda zone: zone.flange_class)
    sheet.value(
        "pipe.flange_class",
        heaviest.flange_class,
        "stated" if sheet.stated("pipe.flange_class") else "lightest",
        inputs=["pipe.flange_class"],
        uses=("pipe.design_pressure", "pipe.design_temperature"),
        clause=flanges.source(heaviest.pipe.outside_diameter),
    )
    sheet.assume("construction.flange_material")


def maop_limits(sheet: Sheet, zone: Zone) -> Real:
    """The least of what its wall, its flanges and its test allow."""
    source = flanges.source(zone.pipe.outside_diameter)
    return wall.maop(
        _of_zone(sheet, "maop.wall_limit", zone.allowable_pressure),
        sheet.value(
            "maop.flange_limit", zone.flange_rating, "zone", uses=["pipe.flange_class"], clause=source
        ),
        sheet.value("maop.test_pressure", zone.qualifying_test, "zone", uses=["pipe.test_pressure"]),
        sheet.value("maop.test_factor", zone.factor("test_factor"), "zone", inputs=["code.standard"]),
    )


def _maop(sheet: Sheet, zones: Sequence[Zone]) -> None:
    sheet.heading("construction.maop")
    record_flanges(sheet, zones)
    # The first of the zones with least to spare; in a sound design that is the inlet's.
    zone = min(zones, key=lambda zone: round(zone.maop / max(zone.pressure, 1.0), 9))
    sheet.say(
        Text("construction.maop_method", flange=str(zone.flange_class)),
        Text("construction.maop_zone", place=place(zone)) if len(zones) > 1 else None,
        cite=[flanges.source(zone.pipe.outside_diameter)],
    )
    sheet.step("pipe.maop", maop_limits(sheet, zone), zone.clause("maop", "test.factor"))
    sheet.value("pipe.maop_chainage", zone.loads.chainage, "zone", uses=["pipe.maop"])
    if len(zones) > 1:
        heads = (
            *SPAN_COLUMNS,
            "pipe.test_pressure",
            "short.maop",
            "pipe.flange_class",
            "short.valve_spacing",
            "short.cover",
        )
        rows = [
            (*span(number, z), z.test_pressure, z.maop, z.flange_class, valve_spacing(z), least_cover(z))
            for number, z in enumerate(zones, 1)
        ]
        sheet.tabulate("maop", table("construction.zones_table", heads, rows), [z.pressure for z in zones])


def rating_checks(design: Design) -> list[Check]:
    return [check for check in design.run.checks if check.id not in (*WALL_CHECKS, *ROUTE_CHECKS)]


def write_construction(sheet: Sheet, design: Design, tests: Tests) -> None:
    sheet.chapter("construction", "testing")
    _test(sheet, design.zones, design.run.test_sections, wet=tests.with_water)
    _specification(sheet, tests)
    _maop(sheet, design.zones)
    blanks = sheet.blanks("pipe", "test_pressure", "test_ratio", "maop", "maop_chainage", "flange_class")
    sheet.conclude([*rating_checks(design), *tests.checks()], Text("construction.finding", **blanks))


def write_untested(sheet: Sheet, design: Design) -> None:
    """Under a rulebook with no test, nothing qualifies a pressure above the design pressure."""
    sheet.chapter("construction", title="construction.maop")
    record_flanges(sheet, design.zones)
    zone = min(design.zones, key=lambda zone: round(zone.maop / max(zone.pressure, 1.0), 9))
    source = flanges.source(zone.pipe.outside_diameter)
    sheet.say("construction.untested", cite=[source])
    rating = sheet.value(
        "maop.flange_limit", zone.flange_rating, "zone", uses=["pipe.flange_class"], clause=source
    )
    held = wall.lesser(_of_zone(sheet, "maop.wall_limit", zone.allowable_pressure), rating)
    sheet.step(
        "pipe.maop",
        wall.lesser(held, _of_zone(sheet, "test.design_pressure", zone.pressure)),
        zone.code.cite("maop"),
    )
    sheet.value("pipe.maop_chainage", zone.loads.chainage, "zone", uses=["pipe.maop"])
    blanks = sheet.blanks("pipe", "maop", "maop_chainage", "flange_class")
    sheet.conclude(rating_checks(design), Text("construction.untested_finding", **blanks))

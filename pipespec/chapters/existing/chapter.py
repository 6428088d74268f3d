"""The chapter on the MAOP of a line in service."""

import numpy as np

from pipespec.chapters.existing.anomalies import write_anomalies
from pipespec.chapters.pipe.construction import maop_limits, rating_checks, record_flanges
from pipespec.chapters.pipe.wall import SPAN_COLUMNS, span
from pipespec.chapters.sheet import Sheet, table
from pipespec.design.existing import InService
from pipespec.design.pipe.existing import ExistingZone
from pipespec.design.pipe.zones import place
from pipespec.design.whole.model import Design
from pipespec.methods.constants import Real
from pipespec.record.text import Quantity, Text

_STATED = {"past": "existing.highest_pressure", "safe": "existing.safe_pressure"}


def _change_of_class(sheet: Sheet, zone: ExistingZone) -> None:
    classes = {"built": zone.design_class, "now": zone.stretch.makeup.location_class}
    how = "existing.changed" if zone.code.cite("class_change.rule") else "existing.changed_as_new"
    sheet.say(
        Text(how, place=place(zone), **classes), cite=[zone.clause("class_change.rule", "design_factor")]
    )
    heads = (
        "word.basis",
        "short.design_factor",
        "existing.test_factor",
        "existing.by_wall",
        "existing.by_test",
    )
    rows = [
        (Text(f"existing.basis.{each.name}"), each.design_factor, each.test_factor, *zone.limits_of(each))
        for each in zone.bases
    ]
    sheet.add(table("existing.bases", heads, rows, zone.bases.index(zone.basis)))


def _zones(sheet: Sheet, zones: list[ExistingZone], worked: ExistingZone) -> None:
    classes = ("existing.built_class", "short.class") if sheet.spec.code.rules.has_classes else ()
    heads = (
        *SPAN_COLUMNS,
        *classes,
        "existing.by_wall",
        "existing.by_test",
        "short.maop",
        "existing.governs",
    )
    rows = [
        (
            *span(number, z),
            *(z.design_class, z.stretch.makeup.location_class)[: len(classes)],
            z.terms["wall"],
            z.terms["test"],
            z.maop,
            Text(f"existing.term.{z.governing_term}"),
        )
        for number, z in enumerate(zones, 1)
    ]
    sheet.tabulate(
        "maop", table("existing.zones", heads, rows, zones.index(worked)), [-z.maop for z in zones]
    )


def write_existing(sheet: Sheet, design: Design, found: InService) -> None:
    zone, zones, records, rules = found.limiting, found.zones, found.records, sheet.spec.code.rules
    sheet.chapter("existing", "existing")
    test = sheet.value(
        "pipe.test_pressure", records.test_pressure, "stated", inputs=["existing.test_pressure"]
    )
    record_flanges(sheet, zones)
    clause = zone.clause("maop", "test.factor")
    years = {name: str(rules.setting(f"history.{name}_by")) for name in ("installed", "tested")}
    sheet.say(
        Text(
            "existing.method",
            test=sheet.quantity(test.id),
            time=Quantity(sheet.setting("existing.test_duration"), "duration"),
        ),
        Text("existing.past", **years) if "past" in zone.terms else None,
        Text("construction.maop_zone", place=place(zone)) if len(zones) > 1 else None,
        cite=[clause],
    )
    if records.highest_pressure and "past" not in zone.terms:
        sheet.warn(Text("existing.past_unused", **years))
    if records.installed and "installed" in rules.rules["test.factor"].facts:
        sheet.results.codes.append(Text("existing.its_year", year=str(records.installed)))
    if changed := [each for each in zones if len(each.bases) > 1]:
        _change_of_class(sheet, min(changed, key=lambda each: each.maop))
    least = maop_limits(sheet, zone)
    for name in (name for name in _STATED if name in zone.terms):
        limit: Real = sheet.given(_STATED[name])
        least = np.minimum(least, limit)
    sheet.step("pipe.maop", least, (zone in changed and rules.cite("class_change.rule")) or clause)
    sheet.value("pipe.maop_chainage", zone.loads.chainage, "zone", uses=["pipe.maop"])
    sheet.selection("pipe.maop_term", zone.governing_term, "zone", uses=["pipe.maop"])
    if len(zones) > 1:
        _zones(sheet, zones, zone)
    term = Text(f"existing.term.{zone.governing_term}")
    finding = Text("existing.finding", maop=sheet.quantity("pipe.maop"), place=place(zone), term=term)
    sheet.results.synopsis.append(finding)
    sheet.conclude([*rating_checks(design), *found.test_checks()], finding)
    if found.losses:
        write_anomalies(sheet, found.losses)

"""The chapter on pressure protection, and on all else that the design relies on."""

from collections.abc import Iterator

from pipespec.chapters.compliance import write_relied_on
from pipespec.chapters.sheet import Sheet, table
from pipespec.design.safeguards import Safeguards
from pipespec.design.whole.model import Design
from pipespec.record.blocks import Cell
from pipespec.record.requirements import marked
from pipespec.record.text import Phrase, Quantity, Text, chainage

_USES = ("pipe.maop", "pipe.design_pressure")


def _margins(design: Design) -> Iterator[Text]:
    """Those of the code's bands that the line's MAOPs fall in."""
    code, zones = design.brief.rules.book, design.run.governing
    if "overpressure.bands" not in code.rules:
        yield Text("safeguards.no_margin")
        return
    for band in dict.fromkeys(code.band(zone.maop) for zone in zones):
        limit: Phrase = Text("safeguards.share", share=Quantity(band.factor, "percent"))
        if band.plus:
            limit = Text("safeguards.plus", share=limit, margin=Quantity(band.plus, "pressure_difference"))
        if band.stress and not design.brief.grade.plastic:
            limit = Text("safeguards.or_stress", limit=limit, stress=Quantity(band.stress, "percent"))
        yield Text("safeguards.margin", limit=limit)
    for key in ("floor", "cap"):
        rulings = dict.fromkeys(code.ruling(f"overpressure.{key}", zone.situation) for zone in zones)
        for ruling in (each for each in rulings if each and each.value):
            yield Text(
                f"safeguards.{key}",
                share=Quantity(ruling.value or 0.0, "percent"),
                clause=marked(ruling.clause),
            )


def write_safeguards(sheet: Sheet, design: Design, found: Safeguards) -> None:
    sheet.chapter("safeguards")
    sheet.say("safeguards.method", "safeguards.also", "safeguards.with_surge" if found.surges else None)
    clause = design.brief.rules.book.cite("overpressure.bands")
    sheet.say(*_margins(design), "safeguards.between" if clause else None, cite=[clause] if clause else [])
    for source in (each for each in found.sources if each.number is not None):
        id = (
            f"boosting.max_discharge_pressure[{source.number}]"
            if source.number
            else "pipe.max_inlet_pressure"
        )
        sheet.value(id, source.limit, "within_maop", inputs=["route.segments"], uses=_USES)
        for name in ("trip", "relief", "peak"):
            sheet.value(
                f"safeguards.{name}[{source.number}]", getattr(source, name), "code_margin", uses=[id]
            )
    names = ("limit", "governs", "trip", "relief", "peak")
    heads = ("safeguards.source", "short.at", *(f"safeguards.{name}" for name in names))
    rows: list[tuple[Cell, ...]] = [
        (each.name, each.chainage, each.control, *(getattr(each, name) for name in names[1:]))
        for each in found.sources
    ]
    if design.surged and (valve := design.surged.relief):
        rows.append(
            (Text("item.surge_relief"), valve.chainage, None, None, None, valve.set_pressure, valve.full_lift)
        )
    sheet.add(
        table("safeguards.table", heads, rows, note=Text("safeguards.passing_wave") if found.surges else None)
    )
    brief = [(row[0], row[1], row[2], *row[4:]) for row in rows]
    sheet.results.overview.insert(0, table("safeguards.table", (*heads[:3], *heads[4:]), brief))
    write_relied_on(sheet)
    inlet = found.sources[0]
    figures = {name: Quantity(getattr(inlet, name), "gauge") for name in ("limit", "peak")}
    sheet.conclude(found.checks(), Text("safeguards.finding", at=chainage(inlet.governs), **figures))

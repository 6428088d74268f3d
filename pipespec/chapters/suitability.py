"""The chapter on whether the method, the code and the steel suit the service."""

from pipespec.chapters.appendices import data_sheet
from pipespec.chapters.phase import write_phase
from pipespec.chapters.sheet import Sheet, table
from pipespec.data.references import ISO_15156
from pipespec.design.coverage import strong_at_pressure
from pipespec.design.suitability import Suitability
from pipespec.design.whole.model import Design
from pipespec.methods.corrosion import SOUR_FROM
from pipespec.record.checks import worst_of_each
from pipespec.record.text import Quantity, Text


def _sour(sheet: Sheet, found: Suitability) -> Text | None:
    if not found.service.h2s:
        return None
    sheet.heading("corrosion.sour")
    share = sheet.value(
        "material.h2s", found.service.h2s, "stated", inputs=["fluid", "corrosion.internal.h2s"]
    )
    uses = [id for id in ("pipe.design_pressure", "station.highest_pressure") if id in sheet]
    highest = sheet.value("material.highest_pressure", found.highest_pressure, "envelope", uses=uses[:1])
    partial = sheet.step("material.h2s_pressure", share * highest, ISO_15156.cite())
    sheet.selection("material.service", "sour" if found.sour else "sweet", "code", uses=[partial.id])
    if found.sour:
        sheet.say("corrosion.sour_needs", cite=[ISO_15156.cite(confirmed=False)])
    verdict = Text(
        "corrosion.is_sour" if found.sour else "corrosion.is_sweet",
        value=sheet.quantity(partial.id),
        limit=Quantity(SOUR_FROM, "partial_pressure"),
    )
    sheet.warn(*[verdict] * found.sour)
    return verdict


def _temperatures(sheet: Sheet, found: Suitability) -> Text:
    if sheet.spec.pipe:
        sheet.setting("pipe.min_temperature")
    elif not sheet.stated("station.min_temperature"):
        sheet.default("station.min_temperature", found.service.station_tested_to)
    rows = []
    for section in dict.fromkeys(each.section for each in found.steels):
        own = [each for each in found.steels if each.section == section]
        extremes = min(each.coldest for each in own), own[0].tested_to, max(each.hottest for each in own)
        rows.append((Text(f"suitability.{section}"), *extremes))
    heads = ("word.item", "material.coldest", "pipe.min_temperature", "material.hottest")
    sheet.add(table("suitability.temperatures", heads, rows))
    coldest = min(found.steels, key=lambda each: each.coldest - each.tested_to)
    uses = [id for id in ("hydraulics.inlet_temperature", "station.outlet_temperature") if id in sheet]
    sheet.value("material.coldest", coldest.coldest, "coldest", inputs=["thermal", "cases"], uses=uses)
    return Text(
        "suitability.finding",
        place=coldest.coldest_place,
        value=sheet.quantity("material.coldest"),
        limit=Quantity(coldest.tested_to, "temperature"),
    )


def write_suitability(sheet: Sheet, design: Design | None, found: Suitability) -> None:
    code = found.service.code.rules
    sheet.chapter("suitability")
    plain = "suitability.no_steel" if code.rates_pipe else "suitability.unrated"
    sheet.say(Text("suitability.method", code=code.name) if found.steels else plain)
    phase = write_phase(sheet, *found.by_fluid[0])
    if found.sweeping:
        sheet.say("liquids.sweeping")
    if found.service.medium.envelope and found.steels:
        sheet.heading("suitability.steel")
    if strong_at_pressure(code, found.steels):
        smys, limit = (code.setting(f"hydrogen.caution_{name}") for name in ("smys", "pressure"))
        sheet.warn(
            Text(
                "hydrogen.strong",
                code=code.name,
                smys=Quantity(smys, "stress"),
                limit=Quantity(limit, "gauge"),
            )
        )
    cold, sour = (_temperatures(sheet, found), _sour(sheet, found)) if found.steels else (None, None)
    if found.needs_odorant:
        sheet.heading("check.code.odorisation")
        sheet.say("suitability.odorant", cite=[code.clause("odorisation.rule")])
    sheet.conclude(worst_of_each(found.checks()), phase, cold, sour)
    if not found.steels:
        return
    tested = dict.fromkeys((each.section, each.tested_to) for each in found.steels)
    known = found.service.h2s is not None
    data_sheet(
        sheet,
        Text("suitability.sheet"),
        [
            *((f"{section}.min_temperature", Quantity(value, "temperature")) for section, value in tested),
            (
                "corrosion.sour",
                Text(
                    "suitability.order_sour" if found.sour else "word.no" if known else "scope.not_assessed"
                ),
            ),
        ],
        "material",
    )

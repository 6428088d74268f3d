"""The chapter on running fracture."""

from pipespec.chapters.pipe.wall import SPAN_COLUMNS, span
from pipespec.chapters.sheet import Sheet, table
from pipespec.data.references import ISO_27913, MAXEY
from pipespec.design.fracture import Fractures
from pipespec.design.pipe.arrest import ANY_STEEL, Arrest
from pipespec.design.pipe.zones import place
from pipespec.design.whole.model import Design
from pipespec.methods import fracture
from pipespec.methods.constants import STEEL_MODULUS
from pipespec.record.text import Quantity, Text

_USES = ("pipe.wall", "pipe.smys", "hydraulics.inlet_temperature")


def _worked(sheet: Sheet, arrest: Arrest, origin: str) -> None:
    own = {
        "boiling": arrest.boiling,
        "diameter": arrest.diameter,
        "wall": arrest.left,
        "smys": arrest.smys,
        "modulus": STEEL_MODULUS,
    }
    boiling, diameter, wall, smys, modulus = (
        sheet.value(f"fracture.{name}", value, origin if name == "boiling" else "zone", uses=_USES)
        for name, value in own.items()
    )
    sheet.listing("fracture.basis", *(f"fracture.{name}" for name in own))
    source, toughness = MAXEY.cite(), sheet.given("pipe.toughness").counted_in("J")
    sheet.step(
        "fracture.driving_pressure", fracture.DRIVING_FACTOR * boiling, ISO_27913.cite(confirmed=False)
    )
    flow = sheet.step("fracture.flow_stress", fracture.flow_stress(smys.counted_in("MPa")), source, "MPa")
    radius = sheet.step("fracture.radius", fracture.mean_radius(diameter, wall))
    limit = sheet.step("fracture.plastic_limit", fracture.plastic_limit(flow, radius, wall), source)
    expression = fracture.resistance(
        toughness,
        modulus.counted_in("MPa"),
        flow.counted_in("MPa"),
        radius.counted_in("mm"),
        wall.counted_in("mm"),
    )
    resistance = sheet.step("fracture.resistance", expression, source)
    sheet.step("fracture.arrest_pressure", fracture.arrest_pressure(limit, resistance), source)
    uses = ("fracture.driving_pressure", "fracture.arrest_pressure")
    sheet.value("fracture.required_toughness", arrest.needed_toughness, "arrests", uses=uses)
    sheet.value("fracture.required_wall", arrest.needed_wall, "arrests", uses=uses)
    sheet.listing("fracture.needs", "fracture.required_toughness", "fracture.required_wall")


def write_fracture(sheet: Sheet, design: Design, found: Fractures) -> None:
    zone, arrest = found.governing
    sheet.chapter("fracture")
    analysed = any(profile.line.medium.composition for profile in design.profiles)
    sheet.say(
        "fracture.method" if analysed else "fracture.method_stated",
        cite=filter(None, (found.clause, MAXEY.cite())),
    )
    sheet.say("fracture.limits" if found.carbon_dioxide else "fracture.borrowed_factor")
    if len(found.zones) > 1:
        sheet.say(Text("fracture.worked", place=place(zone)))
    _worked(sheet, arrest, "isentrope" if analysed else "vapour_pressure_warmest")
    if len(found.zones) > 1:
        heads = (*SPAN_COLUMNS, "pipe.wall", "short.driving", "short.arrest", "short.toughness")
        rows = [
            (*span(number, own), each.wall, each.driving, each.pressure, each.needed_toughness)
            for number, (own, each) in enumerate(found.zones, 1)
        ]
        sheet.add(table("fracture.table", heads, rows, found.zones.index((zone, arrest))))
    blanks = sheet.blanks("fracture", "driving_pressure", "arrest_pressure")
    sheet.conclude(
        found.checks(),
        Text("fracture.finding", **blanks),
        None if found.needs_toughness else Text("fracture.any_steel", value=Quantity(ANY_STEEL, "toughness")),
    )

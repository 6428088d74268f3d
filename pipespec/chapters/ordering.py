"""The chapter on the steel, its bends and its branches; and the data sheet that a mill quotes from."""

from collections.abc import Iterator, Sequence

from pipespec.chapters.sheet import Sheet, table
from pipespec.data.pipes import tensile_strength
from pipespec.design.ordering import (
    BENDS,
    BRANCHES,
    FRACTURE_CONTROL,
    LEVELS,
    Opening,
    Order,
    Ordering,
    thinning,
)
from pipespec.design.pipe.materials import pipe_specification
from pipespec.design.pipe.zones import Zone
from pipespec.design.whole.model import Design
from pipespec.methods import fittings, wall
from pipespec.record.blocks import Cell, Column
from pipespec.record.checks import worst_of_each
from pipespec.record.text import Phrase, Quantity, Text, chainage

_SIDE_BY_SIDE = 3


def _steel(sheet: Sheet, zones: Sequence[Zone]) -> None:
    if not sheet.spec.has_line:
        steel = sum(zone.steel for zone in zones if not zone.pipe.grade.plastic)
        sheet.value("pipe.steel_mass", steel, "network", inputs=["network"])
        return
    per_metre = wall.linear_mass(sheet["pipe.outside_diameter"], sheet["pipe.wall"])
    uses = ["pipe.outside_diameter", "pipe.wall"]
    sheet.value("pipe.linear_mass", per_metre.evaluate(), "plain_end", uses=uses)
    sheet.value(
        "pipe.steel_mass",
        sum(zone.steel for zone in zones),
        "sum_of_zones",
        uses=["pipe.linear_mass", "route.length"],
    )


def _arrest(sheet: Sheet, order: Order) -> None:
    sheet.say(Text("ordering.arrest", pipe=pipe_specification(order.pipe)), cite=[FRACTURE_CONTROL])
    hoop, diameter, thickness = sheet.of_pipe(
        "ordering", hoop=order.hoop, diameter=order.pipe.outside_diameter, wall=order.pipe.wall
    )
    energy = fittings.arrest_energy(
        hoop.counted_in("ksi"), diameter.counted_in("in"), thickness.counted_in("in")
    )
    sheet.step("ordering.arrest_energy", energy, unit="ft·lbf")


def _bend(sheet: Sheet, order: Order) -> None:
    zone, asked = order.bent, order.asked.bends
    sheet.say(Text("bends.method", pipe=pipe_specification(order.pipe)), cite=[BENDS])
    straight, allowance = sheet.of_pipe(
        "bends", straight=zone.required_wall - zone.allowance, allowance=zone.allowance
    )
    origin = "stretching" if asked.thinning is None else "stated"
    thinned = sheet.value("bends.thinning", thinning(asked), origin, inputs=["pipe.bends"])
    sheet.step(
        "bends.needed", fittings.bend_wall(straight, sheet.given("pipe.bends.radius"), thinned, allowance)
    )


def _branches(sheet: Sheet, openings: list[Opening]) -> None:
    sheet.heading("branch.title")
    if welded := [each for each in openings if not each.asked.tee]:
        worst = max(welded, key=lambda each: each.needed - each.spare)
        sheet.say(Text("branch.method", at=chainage(worst.tap.at)), cite=[BRANCHES])
        header, branch = (each.pipe.wall - each.required_wall for each in (worst.header, worst.branch))
        opening, needed, *spare, pad, width = sheet.of_pipe(
            "branch",
            opening=worst.opening,
            header_wall=worst.header.required_wall - worst.header.allowance,
            header_spare=header,
            height=worst.height,
            branch_spare=branch,
            strength=worst.strength,
            pad=worst.pad,
            pad_width=worst.pad_width,
        )
        sheet.step("branch.needed", opening * needed)
        sheet.step("branch.available", fittings.spare_area(opening, *spare) + pad * width)
    heads = ("short.at", "word.pipe", "pipe.required_wall", "branch.needed", "branch.available", "branch.pad")
    rows: list[tuple[Cell, ...]] = [
        (
            each.tap.at,
            pipe_specification(each.branch.pipe),
            each.branch.required_wall,
            *(
                (None, None, Text("branch.tee"))
                if each.asked.tee
                else (each.needed, each.available, each.pad)
            ),
        )
        for each in openings
    ]
    sheet.tabulate("branches", table("branch.title", heads, rows))


def _coating(sheet: Sheet) -> Phrase:
    spec = sheet.spec
    outside = spec.corrosion and spec.corrosion.external
    if spec.pipe.coating or not outside:
        return spec.pipe.coating or Text("ordering.no_coating")
    return Text("ordering.bare" if outside.coating == "bare" else f"coating.{outside.coating}")


def _properties(sheet: Sheet, order: Order) -> Iterator[tuple[str, Phrase]]:
    spec, pipe, asked = sheet.spec, order.pipe, order.asked
    yield "ordering.standard", f"API 5L, PSL {order.psl}"
    yield "pipe.grade", pipe.grade.name
    strengths = (pipe.grade.smys, max(tensile_strength(pipe.grade), pipe.grade.smys))
    yield "ordering.strengths", tuple(Quantity(each, "stress") for each in strengths)
    yield "pipe.seam", Text(f"seam.{asked.seam}")
    yield "pipe.size", str(pipe.size)
    yield "pipe.outside_diameter", Quantity(pipe.outside_diameter, "diameter")
    yield "pipe.wall", Quantity(pipe.wall, "diameter")
    yield (
        "ordering.quantity",
        Text("ordering.amount", length=Quantity(order.length, "length"), mass=Quantity(order.mass, "mass")),
    )
    yield "datasheets.service", spec.fluid.name or Text(f"word.{spec.fluid.kind}")
    yield (
        "corrosion.sour",
        Text({True: "suitability.order_sour", False: "word.no", None: "scope.not_assessed"}[order.sour]),
    )
    if spec.code.rules.for_hydrogen:
        yield "ordering.special", Text("word.yes")
    yield "code.standard", spec.code.rules.name
    for id, name, kind in (
        ("pipe.design_pressure", "pressure", "gauge"),
        ("ordering.field_test", "test_pressure", "gauge"),
        ("pipe.design_temperature", "temperature", "temperature"),
        ("pipe.corrosion_allowance", "allowance", "diameter"),
    ):
        yield id, Quantity(max(getattr(zone, name) for zone in order.zones), kind)
    coldest = Quantity(asked.min_temperature, "temperature")
    yield "ordering.coldest", coldest
    arrests = order.arrest_energy or order.needs_toughness
    charpy = Text(
        "ordering.arrests" if arrests else "ordering.charpy",
        value=Quantity(order.energy, "toughness"),
        at=coldest,
    )
    yield "pipe.toughness", charpy if order.energy else Text("ordering.no_test")
    yield "item.coating", _coating(sheet)
    yield "ordering.ends", Text("ordering.bevelled")
    yield (
        "ordering.bends",
        Text(
            "ordering.bend",
            radius=Quantity(asked.bends.radius, "number"),
            wall=Quantity(order.bend_wall, "diameter"),
        ),
    )
    yield "pipe.flange_class", max(zone.flange_class for zone in order.zones)


def _data_sheets(sheet: Sheet, orders: list[Order]) -> None:
    sheet.appendix("datasheets")
    note = Text("ordering.note", value=Quantity(sheet.setting("pipe.overage"), "percent"))
    for first in range(0, len(orders), _SIDE_BY_SIDE):
        own = [dict(_properties(sheet, each)) for each in orders[first : first + _SIDE_BY_SIDE]]
        heads = [Column(Text("ordering.item", number=first + at + 1)) for at in range(len(own))]
        rows = [(Text(key), *(each[key] for each in own)) for key in own[0]]
        sheet.add(table("datasheets.pipe", ("word.property", *heads), rows, note=note))


def write_ordering(sheet: Sheet, design: Design | None, found: Ordering) -> None:
    _steel(sheet, found.system.zones)
    if not ((orders := found.orders) or found.openings):
        return
    sheet.chapter("ordering", title="ordering.title" if orders else "branch.title")
    if any(zone.at_maop is not zone for zone in found.system.governing) and not sheet.spec.existing:
        sheet.say("ordering.for_maop")
    if orders:
        sheet.say("ordering.method", cite=[LEVELS])
        for number, order in enumerate(orders, 1):
            for name in ("psl", "length", "mass", "energy", "bend_wall"):
                sheet.value(
                    f"ordering.{name}[{number}]",
                    getattr(order, name),
                    "order",
                    inputs=["pipe"],
                    uses=["pipe.wall"],
                )
        if (toughest := max(orders, key=lambda each: each.arrest_energy or 0.0)).arrest_energy:
            _arrest(sheet, toughest)
        _bend(sheet, max(orders, key=lambda each: each.needed_bend / each.pipe.wall))
    if found.openings:
        _branches(sheet, found.openings)
    thicker = any(each.bend_wall > each.pipe.wall for each in orders)
    sheet.conclude(
        worst_of_each(found.checks()),
        Text("ordering.finding", mass=sheet.quantity("pipe.steel_mass")) if orders else None,
        Text("bends.thicker" if thicker else "bends.same") if orders else None,
        Text("branch.padded" if any(o.pad and not o.asked.tee for o in found.openings) else "branch.plain")
        if found.openings
        else None,
    )
    if orders:
        _data_sheets(sheet, orders)

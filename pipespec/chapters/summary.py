"""What the summary says of the design, and the report's scope."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from pipespec.chapters.fluids.service import Service
from pipespec.chapters.sheet import Sheet, column, table
from pipespec.design.line.grid import Pipe
from pipespec.design.pipe.materials import pipe_specification
from pipespec.design.pipe.zones import Zone
from pipespec.design.whole.model import Design
from pipespec.record.blocks import Table
from pipespec.record.checks import Gap
from pipespec.record.text import Phrase, Quantity, Text, chainage

_MOST_ROWS, _MOST_PLACES = 8, 4


def _criterion(zone: Zone) -> Text:
    return Text(
        f"criterion.{zone.criterion}",
        needed=Quantity(zone.required_wall, "diameter"),
        factor=Quantity(zone.factor("design_factor"), "factor"),
    )


def by_pipe(laid: Iterable[tuple[Zone, float, Sequence[Phrase]]]) -> Table:
    """The longest lengths of each pipe, by what sets its wall. Each zone comes with its length and its places."""
    groups: dict[tuple[Pipe, str], list[tuple[Zone, float, Sequence[Phrase]]]] = {}
    for each in laid:
        groups.setdefault((each[0].pipe, each[0].criterion), []).append(each)
    rows = []
    for (pipe, _), own in groups.items():
        zones, lengths, named = zip(*own, strict=True)
        places = [name for names in named for name in names]
        more = [Text("summary.and_more", count=len(places) - _MOST_PLACES)] * (len(places) > _MOST_PLACES)
        criterion = _criterion(max(zones, key=lambda zone: zone.required_wall))
        rows.append((pipe_specification(pipe), sum(lengths), (*places[:_MOST_PLACES], *more), criterion))
    rows.sort(key=lambda row: -row[1])
    note = Text("summary.other_pipes", count=len(rows) - _MOST_ROWS) if len(rows) > _MOST_ROWS else None
    heads = ("word.pipe", column("word.length", "distance"), "summary.where", "summary.criterion")
    return table("summary.pipes", heads, rows[:_MOST_ROWS], note=note)


def _extent(zones: Sequence[Zone]) -> Text:
    return Text("summary.extent", start=chainage(zones[0].stretch.start), end=chainage(zones[-1].stretch.end))


def _by_zone(zones: Sequence[Zone]) -> Table:
    runs = [[*own] for _, own in groupby(zones, lambda zone: (zone.pipe, zone.criterion, zone.is_loop))]
    if len(runs) > _MOST_ROWS:
        return by_pipe(
            (max(own, key=lambda z: z.required_wall), sum(z.stretch.length for z in own), [_extent(own)])
            for own in runs
        )
    rows = [
        (
            own[0].stretch.start,
            own[-1].stretch.end,
            Text("summary.loop", pipe=pipe_specification(own[0].pipe))
            if own[0].is_loop
            else pipe_specification(own[0].pipe),
            _criterion(max(own, key=lambda zone: zone.required_wall)),
        )
        for own in runs
    ]
    return table("summary.pipes", ("word.from", "word.to", "word.pipe", "summary.criterion"), rows)


def write_summary(sheet: Sheet, service: Service, design: Design) -> None:
    results, spec = sheet.results, sheet.spec
    fluid = spec.fluid.name or Text(f"word.{spec.fluid.kind}")
    flow_id = "hydraulics.mass_flow" if spec.fluid.kind == "dense" else service.flow_id
    length, flow = sheet.quantity("route.length"), sheet.quantity(flow_id)
    if spec.fluid.kind == "black_oil":
        results.synopsis.insert(
            0, Text("multiphase.rates", **sheet.blanks("multiphase", "gas_flow", "water_flow"))
        )
    rated = spec.code.rules.rates_pipe
    results.overview[:0] = [_by_zone(design.zones)] if rated else []
    results.synopsis.insert(
        0,
        Text(
            "summary.line" if rated else "summary.unrated_line",
            fluid=fluid,
            length=length,
            flow=flow,
            code=spec.code.rules.name,
        ),
    )
    later, results.headline = results.headline, []
    sheet.headline("pipe.size", "pipe.wall", "route.length", flow_id, "hydraulics.inlet_pressure")
    sheet.headline("hydraulics.outlet_pressure", "pipe.max_inlet_pressure", "pipe.test_pressure")
    sheet.headline("pipe.maop", "pipe.maop_chainage", "pipe.flange_class", "pipe.steel_mass", *later)


def write_scope(sheet: Sheet, topics: Iterable[str], gaps: Iterable[Gap]) -> None:
    """`topics` names those that were assessed."""
    results, spec = sheet.results, sheet.spec
    written = {chapter.id for chapter in results.chapters}
    named = [name for name in topics if name in written or name not in ("burial", "ordering")]
    if not spec.code.rules.rates_pipe:
        named = [name for name in named if name not in ("pipe", "suitability")]
    named += ["economics"] if spec.economics else []
    if (corrosion := spec.corrosion) and not (corrosion.inside and corrosion.external):
        named[named.index("corrosion")] = "internal" if corrosion.inside else "external"
    results.scope = [Text(f"scope.{name}") for name in named if name != "cases"]
    found = dict.fromkeys(gaps)
    if Gap("shutdown", "shutdown") in found:
        found.pop(Gap("hydrates.shut_in"), None)
    results.not_assessed = [
        *sorted(found, key=lambda gap: gap.id != "strength"),
        *([] if "operation" in named or "ordering" in named else [Gap("mechanical")]),
        Gap("external_loads"),
    ]
    results.omitted = [each.what for each in results.not_assessed]

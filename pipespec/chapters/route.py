"""The chapter on the route."""

from collections.abc import Iterator

import numpy as np

from pipespec.chapters.hydraulics.profile_views import thinned
from pipespec.chapters.sheet import Sheet, column, table
from pipespec.data.fittings import DIAMETERS
from pipespec.data.references import CRANE
from pipespec.design.line.plan import count_fittings, counted_classes
from pipespec.design.line.route import Route, Stretch
from pipespec.methods.numerics import outline
from pipespec.record.blocks import Cell, Figure, Panel, Series
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.spec.sections.route import Overrides, Zone
from pipespec.spec.sections.survey import Survey

# More segments than this are left to the profile in the appendix.
_MOST_LISTED = 40
_PLAN_SPANS = 600


def stretch_name(stretch: Stretch) -> Phrase:
    return " – ".join(stretch.names) or None


def _source(sheet: Sheet, survey: Survey, file: str, route: Route) -> None:
    inputs = ("route.profile",)
    sheet.value("route.points", len(survey.distance), "profile", inputs=inputs)
    sheet.value("route.start", route.start, "profile", inputs=inputs)
    sheet.value("route.end", route.end, "profile", inputs=inputs)
    read = dict(survey.read_as)
    sheet.say(
        Text("survey.source", file=file, **sheet.blanks("route", "points", "start", "end")),
        None
        if "distance_column" in read or survey.stations is not None
        else "survey.on_grid"
        if "east_column" in read and "crs" not in read
        else "survey.geodesic",
        None
        if survey.stations is None
        else Text("survey.horizontal", length=Quantity(float(np.ptp(survey.stations)), "distance")),
    )
    if read:
        sheet.add(
            table(
                "survey.table",
                ("survey.setting", "survey.reading"),
                [(Text(f"route.profile.{key}"), text) for key, text in read.items()],
            )
        )
    sheet.warn(*(Text(note.key, file=file, detail=note.detail) for note in survey.warnings))


def _drawings(survey: Survey, route: Route) -> Iterator[Figure]:
    if survey.has_elevations:
        ground = Panel(
            column("word.elevation"), (thinned(None, route.distance, route.elevation, "ground"),), 0.8
        )
        yield Figure(Text("survey.profile"), column("word.chainage"), (ground,))
    if survey.plan is not None:
        east, north = (survey.plan - survey.plan[0]).T
        kept = outline(route.distance, [east, north], _PLAN_SPANS)
        series = (
            Series(None, east[kept], north[kept]),
            Series(Text("survey.inlet"), east[:1], north[:1], "passing"),
            Series(Text("survey.outlet"), east[-1:], north[-1:], "marks"),
        )
        yield Figure(
            Text("survey.plan"),
            column("survey.east"),
            (Panel(column("survey.north"), series, 1.3),),
            to_scale=True,
        )


def _zone_row(sheet: Sheet, zone: Zone, index: int) -> tuple[Cell, ...]:
    def shown(name: str) -> Phrase:
        value, kind = getattr(zone, name), column(f"zone.{name}").kind
        if isinstance(value, bool) or name in ("loop", "api_1102"):
            return Text("word.yes" if value else "word.no")
        if name == "crossing":
            return Text(f"crossing.{value}")
        if kind and isinstance(value, float):
            return Quantity(value, kind)
        return sheet.spec.source.written[f"route.zones[{index}].{name}"]

    stated = (name for name in Overrides.model_fields if name != "name" and getattr(zone, name) is not None)
    own = tuple(Text("zone.sets", what=Text(f"zone.{name}"), value=shown(name)) for name in stated)
    return zone.name or str(index + 1), zone.start, zone.end, own or None


def write_route(sheet: Sheet, route: Route) -> None:
    segments, inputs = sheet.spec.route.segments, ("route.segments",)
    sheet.chapter("route", "route")
    sheet.say("route.method")
    survey, stated = sheet.spec.route.survey, sheet.spec.route.profile
    if survey and stated:
        _source(sheet, survey, stated.file, route)
    sheet.value("route.length", route.length, "sum", inputs=inputs)
    sheet.value("route.rise", route.elevation[-1] - route.elevation[0], "sum", inputs=inputs)
    level = not np.ptp(route.elevation)
    if not level:
        if not survey:
            sheet.setting("route.start_elevation")
        inputs_with_start = (*inputs, "route.start_elevation")
        sheet.value("route.highest_elevation", route.elevation.max(), "profile", inputs=inputs_with_start)
        sheet.value("route.lowest_elevation", route.elevation.min(), "profile", inputs=inputs_with_start)
    if not all(sheet.stated(f"route.segments[{index}].rise") for index in range(len(segments))):
        sheet.assume("route.level")
    sheet.listing(
        "route.summary", "route.length", "route.rise", "route.highest_elevation", "route.lowest_elevation"
    )

    if survey:
        sheet.add(lambda: _drawings(survey, route))
    if 0 < len(zones := sheet.spec.route.zones) <= _MOST_LISTED:
        sheet.add(
            table(
                "route.zones_table",
                ("route.zone", "word.from", "word.to", "route.differs"),
                [_zone_row(sheet, zone, index) for index, zone in enumerate(zones)],
            )
        )
    if 1 < len(segments) <= _MOST_LISTED:
        rows = [
            (
                each.name or str(index + 1),
                route.distance[index],
                each.length,
                each.rise,
                route.elevation[index + 1],
            )
            for index, each in enumerate(segments)
        ]
        heads = (
            "route.segment",
            "word.from",
            column("route.length"),
            "route.segment_rise",
            "route.end_elevation",
        )
        sheet.add(table("route.table", heads, rows))
    code = sheet.spec.code.rules
    if classes := sorted(
        counted_classes(sheet.spec.route, route.distance, code).values(), key=lambda each: each.start
    ):
        limits = enumerate(code.setting("buildings.max_counts"), 1)
        bands = tuple(Text("classes.band", count=count, number=number) for number, count in limits)
        method = Text(
            "classes.method", length=Quantity(code.setting("buildings.length"), "distance"), bands=bands
        )
        sheet.say(method, cite=[code.clause("buildings.length")])
        counted = [(c.start, c.end, c.stated, c.in_a_mile, c.location_class) for c in classes]
        titles = ("word.from", "word.to", "classes.stated", "classes.in_a_mile", "short.class")
        sheet.tabulate("classes", table("classes.table", titles, counted), [c.in_a_mile for c in classes])
    if counts := count_fittings(sheet.spec.route):
        sheet.say("route.fittings_method", cite=[CRANE.cite()])
        lines = [(Text(f"item.{name}"), count, DIAMETERS[name]) for name, count in counts.items()]
        sheet.add(table("route.fittings", ("route.fitting", "word.count", "route.diameters"), lines))
    relief = Quantity(float(np.ptp(route.elevation)), "elevation")
    finding = Text(
        "route.finding_level" if level else "route.finding",
        length=sheet.quantity("route.length"),
        relief=relief,
    )
    sheet.conclude((), finding)

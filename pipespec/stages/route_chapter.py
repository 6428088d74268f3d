"""The chapter on the route."""

import numpy as np

from pipespec.data.fittings import DIAMETERS
from pipespec.data.references import CRANE
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.spec.model import Spec
from pipespec.stages.line.route import Route, Stretch, fitting_counts
from pipespec.stages.sheet import Sheet, column, table

# More segments than this are left to the profile in the appendix.
_MOST_LISTED = 40


def stretch_name(stretch: Stretch) -> Phrase:
    return " – ".join(stretch.names) or None


def count_fittings(spec: Spec) -> dict[str, int]:
    counts = [fitting_counts(segment) for segment in spec.route.segments if segment.fittings]
    return {name: total for name in DIAMETERS if (total := sum(each.get(name, 0) for each in counts))}


def write_route(sheet: Sheet, route: Route) -> None:
    segments, inputs = sheet.spec.route.segments, ("route.segments",)
    sheet.chapter("route", "route")
    sheet.say("route.method")
    sheet.value("route.length", route.length, "sum", inputs=inputs)
    sheet.value("route.rise", route.elevation[-1] - route.elevation[0], "sum", inputs=inputs)
    level = not np.ptp(route.elevation)
    if not level:
        sheet.setting("route.start_elevation")
        inputs_with_start = (*inputs, "route.start_elevation")
        sheet.value("route.highest_elevation", route.elevation.max(), "profile", inputs=inputs_with_start)
        sheet.value("route.lowest_elevation", route.elevation.min(), "profile", inputs=inputs_with_start)
    if not all(sheet.stated(f"route.segments[{index}].rise") for index in range(len(segments))):
        sheet.assume("route.level")
    sheet.listing(
        "route.summary", "route.length", "route.rise", "route.highest_elevation", "route.lowest_elevation"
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
    if counts := count_fittings(sheet.spec):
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

"""What must hold between the sections on pumps, surge, products and shutdown."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from pipespec.spec.errors import Refusal
from pipespec.spec.fields import AUTO
from pipespec.spec.model import Spec
from pipespec.spec.sections.pump import CURVE, CurvePoint

_PRODUCTS = ("liquid", "water")


def has_origin_curve(spec: Spec) -> bool:
    return {"boosting.pump", "boosting.source_pressure"} <= spec.source.lines.keys()


def _is_a_fraction(point: CurvePoint, points: Sequence[CurvePoint]) -> bool:
    """Only next to shut-off or run-out can a pump be so inefficient."""
    working = point.flow > 0.05 * points[-1].flow and point.head > 0.05 * points[0].head
    return working and point.efficiency <= 0.01


def pump_rules(spec: Spec) -> Iterator[Refusal]:
    if not (spec.boosting and spec.boosting.pump):
        return
    for key in ("boosting.efficiency", "boosting.unit_power"):
        if key in spec.source.lines:
            yield Refusal("boosting.pump says this already", "remove it", key)
    points, pairs = spec.pump_curve, list(pairwise(spec.pump_curve))
    if not isinstance(spec.boosting.pump.curve, tuple) and not points:
        return
    if len(points) < 3 or any(a.flow >= b.flow for a, b in pairs):
        yield Refusal("a curve needs three or more points, in order of flow", "list each flow once", CURVE)
    elif any(a.head < b.head for a, b in pairs) or points[-2].head == points[-1].head:
        yield Refusal(
            "the head must fall as the flow rises", "draw a drooping curve level from its highest head", CURVE
        )
    elif any(bool(each.flow) != bool(each.efficiency) for each in points if each.head) or not points[1].head:
        yield Refusal("the efficiency must be zero with no flow, and only then", "check the points", CURVE)
    elif any(_is_a_fraction(point, points) for point in points):
        yield Refusal(
            "an efficiency of 1 % or less is not plausible", "write 75 for 75 %, and not 0.75", CURVE
        )
    elif len({each.npsh is None for each in points if each.flow}) > 1:
        yield Refusal("some points have an npsh and some do not", "give it at every flow above zero", CURVE)


def surge_rules(spec: Spec) -> Iterator[Refusal]:
    if not (surge := spec.surge):
        return
    (start, end), boosting = spec.route.extent, spec.boosting
    stated = boosting.stations if boosting else None
    if surge.relief and (at := surge.relief.at) is not None and not start < at <= end + 1e-3:
        yield Refusal(
            "this is not on the route",
            f"give a chainage between {start:.7g} and {end:.7g} m",
            "surge.relief.at",
        )
    for index, event in enumerate(surge.events):
        key = f"surge.events[{index}]"
        if event.at is not None and not start < event.at < end:
            yield Refusal(
                "this is not between the two ends",
                f"give a chainage between {start:.7g} and {end:.7g} m",
                f"{key}.at",
            )
        elif event.kind == "station_trip" and not (boosting and (boosting.source or event.station != 0)):
            yield Refusal(
                "there are no such pumps to trip",
                "add them under boosting; the origin's need source_pressure",
                key,
            )
        elif event.station and stated != AUTO and event.station > len(stated or ()):
            yield Refusal(
                "there is no station of this number", "count from 1 after the origin", f"{key}.station"
            )


def product_rules(spec: Spec) -> Iterator[Refusal]:
    own = spec.fluid.kind
    for index, case in enumerate(spec.cases):
        if case.fluid and not (case.fluid.kind == own == "dense" or {own, case.fluid.kind} <= set(_PRODUCTS)):
            remedy = "liquids and water may share a line, and so may dense fluids; write another spec for any other"
            yield Refusal(
                f"a {own} line cannot have a case of {case.fluid.kind}", remedy, f"cases[{index}].fluid"
            )


def shutdown_rules(spec: Spec) -> Iterator[Refusal]:
    if not (asked := spec.shutdown):
        return
    cools = asked.least_temperature or "hydrates" in spec.source.lines
    if not (cools or asked.yield_stress) or (asked.required_time and not cools):
        remedy = "add pour_point, wax_temperature or yield_stress, or for a wet gas a hydrates section"
        yield Refusal("nothing says what a stopped line must avoid", remedy, "shutdown")
    elif cools and not spec.thermal:
        yield Refusal("the time to cool needs a thermal section", "add one", "shutdown")

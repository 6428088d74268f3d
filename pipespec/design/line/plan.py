"""From the spec's sections to a route cut into stretches."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from pipespec.codes.code import Code
from pipespec.data.fittings import DIAMETERS
from pipespec.data.pipes import Grade
from pipespec.design.line.classes import Counted, counted
from pipespec.design.line.route import Makeup, Route, Stretch
from pipespec.methods.constants import ATMOSPHERE, Array
from pipespec.spec.fields import AUTO
from pipespec.spec.model import Spec
from pipespec.spec.rules import SAME_PLACE
from pipespec.spec.sections import route as written
from pipespec.spec.sections.pipe import Pipe as LinePipe
from pipespec.spec.sections.subsea import Subsea


@dataclass(frozen=True, eq=False)
class RoutePlan:
    """What a route is made from. A search lays it again in another grade, or with another loop."""

    route: written.Route
    pipe: LinePipe
    code: Code
    design_factor: float | None = None
    sea: Subsea | None = None
    atmosphere: float = ATMOSPHERE


def fitting_counts(segment: written.Segment) -> dict[str, int]:
    return {name: count for name in DIAMETERS if (count := getattr(segment.fittings, name, 0))}


def count_fittings(route: written.Route) -> dict[str, int]:
    counts = [fitting_counts(segment) for segment in route.segments if segment.fittings]
    return {name: total for name in DIAMETERS if (total := sum(each.get(name, 0) for each in counts))}


def _usual(plan: RoutePlan, grade: Grade) -> Makeup:
    pipe, route = plan.pipe, plan.route
    grade = grade if pipe.smys is None else replace(grade, smys=pipe.smys)
    return Makeup(
        location_class=route.location_class or 1,
        crossing="none",
        size=None,
        wall=pipe.asked_wall,
        grade=grade,
        corrosion_allowance=pipe.corrosion_allowance,
        design_factor=plan.design_factor,
        cover=route.cover,
        rock=route.rock,
    )


def _spans(route: written.Route, distance: Array) -> list[tuple[float, float]]:
    return [*pairwise(distance.tolist() if route.segments else ()), *((z.start, z.end) for z in route.zones)]


def counted_classes(route: written.Route, distance: Array, code: Code) -> dict[int, Counted]:
    return counted(_spans(route, distance), [each for _, each in route.stretches], code)


def _stretches(plan: RoutePlan, distance: Array, loop_length: float, grade: Grade) -> tuple[Stretch, ...]:
    """Cut at every segment and zone, then join equal neighbours, so that needless cuts change nothing."""
    spans, classes = _spans(plan.route, distance), counted_classes(plan.route, distance, plan.code)
    loop, usual = plan.route.loop, _usual(plan, grade)
    loop_start = distance[0] if loop is None or loop.start is None else loop.start
    looped = (loop_start, loop_start + loop_length)
    sea = plan.sea
    whole = distance[0], distance[-1]
    wet = sea.extent(*whole) if sea else (distance[0], distance[0])
    cuts = np.unique(np.clip([*spans, whole, looped, wet], *whole))
    cuts = cuts[np.diff(cuts, append=np.inf) > SAME_PLACE]
    cuts[0] = distance[0]
    middles = (cuts[:-1] + cuts[1:]) / 2
    overrides: list[dict[str, tuple[Any, str]]] = [{} for _ in middles]
    for index in range(*np.searchsorted(middles, looped)):
        overrides[index]["loop"] = loop, "route.loop"
    for index in range(*np.searchsorted(middles, wet)):
        overrides[index]["subsea"] = True, "subsea"
    for at, ((start, end), (key, source)) in enumerate(zip(spans, plan.route.stretches, strict=True)):
        own = {
            name: (value, f"{key}.{name}")
            for name in written.Overrides.model_fields
            if (value := getattr(source, name)) is not None
        }
        if count := own.pop("buildings", None):
            own["location_class"] = classes[at].location_class, count[1]
        if source.wall == AUTO:
            own["own_wall"] = key, key
        for index in range(*np.searchsorted(middles, (start, end))) if own else ():
            # A count raises the class that the ground has already, and never lowers it.
            had = overrides[index].get("location_class", (usual.location_class, "route.location_class"))
            overrides[index] |= own
            if count and not source.location_class and had[0] > classes[at].location_class:
                overrides[index]["location_class"] = had

    joined: list[Stretch] = []
    for (start, end), own in zip(pairwise(cuts.tolist()), overrides, strict=True):
        names = (own.pop("name")[0],) if "name" in own else ()
        makeup = replace(usual, **{name: value for name, (value, _) in own.items()}) if own else usual
        if joined and joined[-1].makeup == makeup:
            first_and_last = (*joined[-1].names[:1], *(names or joined[-1].names[1:]))
            joined[-1] = replace(joined[-1], end=end, names=tuple(dict.fromkeys(first_and_last)))
        else:
            joined.append(Stretch(start, end, makeup, names, {name: key for name, (_, key) in own.items()}))
    return tuple(_with_widths(joined))


def _with_widths(stretches: list[Stretch]) -> Iterator[Stretch]:
    """A water crossing may be cut into several stretches, and is as wide as all of them."""
    for wet, run in groupby(stretches, lambda each: each.makeup.crossing == "water"):
        own = [*run]
        width = round(own[-1].end - own[0].start, 6)
        yield from (replace(each, makeup=replace(each.makeup, width=width)) for each in own) if wet else own


def _sounded(stretches: tuple[Stretch, ...], distance: Array, elevation: Array) -> tuple[Stretch, ...]:
    def sound(stretch: Stretch) -> Stretch:
        inside = elevation[slice(*np.searchsorted(distance, (stretch.start, stretch.end)))]
        met = np.append(inside, np.interp((stretch.start, stretch.end), distance, elevation))
        return replace(stretch, shallowest=max(-float(met.max()), 0.0)) if met.min() < 0 else stretch

    # A riser is held by its clamps.
    return tuple(
        sound(each) if each.makeup.subsea and each.makeup.crossing not in ("riser", "platform") else each
        for each in stretches
    )


def route_of(plan: RoutePlan, grade: Grade, loop_length: float = 0.0) -> Route:
    """`loop_length` stands in for a `route.loop.length` of auto."""
    segments, loop = plan.route.segments, plan.route.loop
    if loop and loop.length != AUTO:
        loop_length = loop.length
    taps = tuple(each.at for each in (*plan.route.offtakes, *plan.route.injections))
    if survey := plan.route.survey:
        none, own = np.zeros(len(survey.distance) - 1), _stretches(plan, survey.distance, loop_length, grade)
        elevation = survey.elevation + plan.route.start_elevation
        return Route(
            survey.distance,
            elevation,
            none,
            none,
            _sounded(own, survey.distance, elevation),
            taps,
            plan.atmosphere,
            bool(plan.sea),
        )
    distance = np.cumsum([0.0, *(segment.length for segment in segments)])
    diameters = [
        sum(DIAMETERS[name] * count for name, count in fitting_counts(segment).items())
        if segment.fittings
        else 0
        for segment in segments
    ]
    elevation = np.cumsum([plan.route.start_elevation, *(segment.rise for segment in segments)])
    return Route(
        distance=distance,
        elevation=elevation,
        fitting_diameters=np.array(diameters, dtype=float),
        loss_coefficient=np.array([segment.loss_coefficient for segment in segments]),
        stretches=_sounded(_stretches(plan, distance, loop_length, grade), distance, elevation),
        taps=taps,
        atmosphere=plan.atmosphere,
        at_sea=bool(plan.sea),
    )


def plan_of(spec: Spec) -> RoutePlan:
    return RoutePlan(
        spec.route,
        spec.pipe,
        spec.code.rules,
        spec.code.design_factor,
        spec.subsea,
        spec.conditions.atmospheric_pressure,
    )

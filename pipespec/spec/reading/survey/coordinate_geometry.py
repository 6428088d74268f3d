"""The points of a LandXML `CoordGeom`: the plan of an alignment, and its heights if it has them."""

import math
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

import numpy as np

from pipespec.methods.constants import Array
from pipespec.spec.reading.survey.vertical_curves import numbers

# Northing, easting and elevation, which is NaN if the file gives none.
Point = tuple[float, float, float]


def _point(element: Element | None, named: Mapping[str, Element]) -> Point | None:
    values = numbers(element) or (
        numbers(named.get(element.get("pntRef", ""))) if element is not None else []
    )
    return (values[0], values[1], values[2] if len(values) > 2 else math.nan) if len(values) > 1 else None


def _vertices(piece: Element, named: Mapping[str, Element]) -> list[Point]:
    if piece.tag.endswith("Chain"):
        return [point for name in (piece.text or "").split() if (point := _point(named.get(name), named))]
    spatial, flat = (numbers(piece.find(f"{{*}}PntList{count}D")) for count in (3, 2))
    listed = [(y, x, z) for y, x, z in np.reshape(spatial, (-1, 3)).tolist()] or [
        (y, x, math.nan) for y, x in np.reshape(flat, (-1, 2)).tolist()
    ]
    first, last = (_point(piece.find(f"{{*}}{tag}"), named) for tag in ("Start", "End"))
    return [point for point in (first, *listed, last) if point]


def _arc(piece: Element, first: Point, last: Point, named: Mapping[str, Element]) -> float:
    """The length of a curve or a spiral, or 0 if the file does not give it."""
    if length := float(piece.get("length") or 0):
        return length
    if centre := _point(piece.find("{*}Center"), named):
        bearings = [math.atan2(point[1] - centre[1], point[0] - centre[0]) for point in (first, last)]
        turn = (bearings[1] - bearings[0]) % math.tau
        angle = {"cw": turn, "ccw": math.tau - turn}.get(piece.get("rot", ""), min(turn, math.tau - turn))
        return math.dist(first[:2], centre[:2]) * angle
    if (radius := abs(float(piece.get("radius") or 0))) and math.isfinite(radius):
        return 2 * radius * math.asin(min(math.dist(first[:2], last[:2]) / (2 * radius), 1))
    return 0.0


def _rows(alignment: Element, named: Mapping[str, Element]) -> Iterator[tuple[float, ...]]:
    previous: Point | None = None
    for piece in alignment.iterfind("{*}CoordGeom/*"):
        points = _vertices(piece, named)
        if len(points) == 1 and previous:
            points.insert(0, previous)
        curved = len(points) == 2 and piece.tag.endswith(("Curve", "Spiral"))
        for at, point in enumerate(points):
            leg = math.dist(previous[:2], point[:2]) if previous else 0.0
            yield (at and curved and _arc(piece, points[0], point, named)) or leg, *point, leg * (at == 0)
            previous = point


def geometry(root: Element, alignment: Element) -> Array:
    """A row for each point: horizontal distance, northing, easting, elevation, and any gap before it."""
    named = {point.get("name", ""): point for point in root.iterfind(".//{*}CgPoint") if point.get("name")}
    rows = np.array([*_rows(alignment, named)]).reshape(-1, 5)
    rows[:, 0] = np.cumsum(rows[:, 0])
    # A point that ends one element and starts the next needs its height only once.
    for source, target in ((rows[:-1], rows[1:]), (rows[1:], rows[:-1])):
        shared = np.isnan(target[:, 3]) & np.isclose(source[:, 0], target[:, 0], rtol=0, atol=0.01)
        target[shared, 3] = source[shared, 3]
    return rows

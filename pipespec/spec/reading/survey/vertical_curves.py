"""The stations and elevations of a LandXML profile, in the file's units."""

import math
from xml.etree.ElementTree import Element

import numpy as np

from pipespec.methods.constants import Array
from pipespec.spec.errors import Refusal
from pipespec.spec.sections.survey import Note

_ON_A_CURVE = 9
# In the file's unit. Stations and lengths are rounded apart, so curves that meet can seem to overlap.
_ROUNDING = 0.01
_MAXIMUM_LISTED = 20


def numbers(element: Element | None) -> list[float]:
    return [float(word) for word in (element.text or "").split()] if element is not None else []


def _listed(stations: Array) -> str:
    return ", ".join(f"{station:.10g}" for station in stations[:_MAXIMUM_LISTED])


def _in_order(points: Array, start: float, end: float) -> Array:
    """The points, whose stations shall not go back within the alignment."""
    x = points[:, 0]
    if (back := (np.diff(x) < -_ROUNDING) & (x[:-1] > start) & (x[1:] < end)).any():
        at = int(back.argmax())
        raise Refusal(
            f"the stations of the profile go back, from {x[at]:.10g} to {x[at + 1]:.10g}",
            "correct the profile, and export it again",
        )
    return np.column_stack((np.maximum.accumulate(x), points[:, 1]))


def _fitted(stations: Array, reaches: Array) -> tuple[Array, list[Note]]:
    """The lengths before and after each point of intersection, shortened in proportion where curves overlap."""
    room, needed = np.diff(stations), reaches[:-1, 1] + reaches[1:, 0]
    shares = np.pad(
        np.divide(room, needed, out=np.ones(len(room)), where=needed > room), 1, constant_values=1
    )
    overlaps = np.pad(needed - room > _ROUNDING, 1)
    named = stations[(overlaps[:-1] | overlaps[1:]) & reaches.all(axis=1)]
    notes = [Note("survey.curves_overlap", _listed(named))] * bool(named.size)
    return reaches * np.minimum(shares[:-1], shares[1:])[:, None], notes


def _designed(profile: Element, start: float, end: float) -> tuple[Array, list[Note]]:
    """Grades between points of intersection, rounded by parabolas. A circular curve is taken for one."""
    marks = [mark for mark in profile if mark.tag.endswith(("PVI", "Curve"))]
    points, pieces = _in_order(np.array([numbers(mark)[:2] for mark in marks]), start, end), []
    stated = np.abs(
        [
            [float(mark.get(key) or float(mark.get("length") or 0) / 2) for key in ("lengthIn", "lengthOut")]
            for mark in marks
        ]
    )
    stated[[0, -1]] = stated[~stated.all(axis=1)] = 0
    fitted, notes = _fitted(points[:, 0], stated)
    for at, (point, reaches) in enumerate(zip(points, fitted, strict=True)):
        if not reaches.all():
            pieces.append(point[None])
            continue
        grades = [(other[1] - point[1]) / (other[0] - point[0]) for other in (points[at - 1], points[at + 1])]
        offset = (grades[1] - grades[0]) * math.prod(reaches) / (2 * sum(reaches))
        for sign, reach, grade in zip((-1, 1), reaches, grades, strict=True):
            x = (sign * np.linspace(0, reach, _ON_A_CURVE))[::sign]
            pieces.append(point + np.column_stack((x, grade * x + offset * (1 - np.abs(x) / reach) ** 2)))
    return np.concatenate(pieces), notes


def profile_points(profile: Element, start: float, end: float) -> tuple[Array, list[Note]]:
    """A row for each point of a design or ground profile, whose alignment runs from `start` to `end`."""
    if profile.tag.endswith("ProfAlign"):
        return _designed(profile, start, end)
    lists = [
        np.reshape(values, (-1, 2)) for values in map(numbers, profile.iterfind("{*}PntList2D")) if values
    ]
    # A new list starts where the surface has a hole.
    last, first = np.array([rows[-1, 0] for rows in lists[:-1]]), np.array([rows[0, 0] for rows in lists[1:]])
    holes = last[(first - last > _ROUNDING) & (first > start) & (last < end)]
    notes = [Note("survey.profile_gaps", _listed(holes))] * bool(holes.size)
    return _in_order(np.concatenate(lists), start, end), notes

"""From a survey file of any kind to points that run forward from the inlet."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pipespec.methods.constants import Array
from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.reading.headings import words_of
from pipespec.spec.reading.survey import systems
from pipespec.spec.reading.survey.columns import is_downward
from pipespec.spec.reading.survey.maps import Beside, map_survey
from pipespec.spec.reading.survey.table import table_survey
from pipespec.spec.reading.survey.voids import ELEVATIONS
from pipespec.spec.sections.survey import KEY, Note, ProfileFile, Survey

# Points this close along the pipe are one point.
_SAME = 1e-3
_HIGH_GROUND = 100.0
# Lengths and rises are rounded apart, so a vertical leg can seem a little steeper than vertical.
_ROUNDING = 1e-6
# A length that is off by this share is worth a warning.
_MATTERS = 0.005
_HEIGHTS = {"elevation", "elev", "height", "altitude", "level", "cota", "elevacion", "altura",
            "altitud", "nivel"}  # fmt: skip
_FOR_TABLES = (
    *(f"{axis}_column" for axis in ("distance", "elevation", "longitude", "latitude", "east", "north")),
    "decimal_mark",
    "sheet",
    "columns",
)

Refuse = Callable[[int, str, str], SpecError]


def _forward(found: Survey, reverse: bool | None, refuse: Refuse) -> Survey:
    steps = np.diff(found.distance)
    falling = bool((steps < _SAME).all())
    if falling and reverse is None:
        remedy = f"set {KEY}.reverse: true if the flow starts at the last row, or false if at the first"
        raise refuse(int((steps < 0).argmax()) + 1, "the chainage goes back all the way", remedy)
    if not falling and (back := steps <= -_SAME).any():
        at = int(back.argmax())
        message = (
            f"the chainage goes back, from {found.distance[at]:.10g} m to {found.distance[at + 1]:.10g} m"
        )
        raise refuse(
            at + 1, message, f"sort or mend the rows, or check {KEY}.distance_column and decimal_mark"
        )
    if (steep := np.abs(np.diff(found.elevation)) > np.abs(steps) * (1 + _ROUNDING) + _SAME).any():
        at = int(steep.argmax())
        rise = found.elevation[at + 1] - found.elevation[at]
        message = f"the elevation changes by {rise:.6g} m in {abs(steps[at]):.6g} m of pipe"
        raise refuse(
            at + 1,
            message,
            f"mend the row, or check {KEY}.measured, distance_unit and elevation_unit",
        )
    order = np.arange(len(found.distance))[:: -1 if reverse else 1]
    distance, notes = found.distance[order], found.warnings
    if distance[0] > distance[-1]:
        # The report's chainage must grow with the flow, so it is counted afresh from the same start.
        distance, notes = distance[0] + distance[-1] - distance, (*notes, Note("survey.mirrored"))
    # Of points that coincide the last is kept, and the first of all.
    kept = np.append(np.diff(distance) >= _SAME, True) & (distance >= distance[0] + _SAME)
    kept[0] = True
    order = order[kept]
    plan = None if found.plan is None else found.plan[order]
    forward = Survey(distance[kept], found.elevation[order], plan, found.read_as, notes, unused=found.unused)
    if found.stations is None:
        return forward
    stations = np.abs(found.stations[order] - found.stations[order[0]]) + (first := found.stations.min())
    return replace(forward, distance=forward.distance - forward.distance[0] + first, stations=stations)


def _along_the_pipe(found: Survey) -> Survey:
    """From horizontal chainage, whose faults are left for `_forward` to find."""
    steps = np.diff(found.distance)
    sign = np.where(np.abs(steps) < _SAME, 1 if steps.sum() >= 0 else -1, np.sign(steps))
    legs = sign * np.hypot(steps, np.diff(found.elevation))
    return replace(
        found, distance=found.distance[0] + np.append(0.0, np.cumsum(legs)), stations=found.distance
    )


def _needless(found: Survey, *, is_table: bool) -> tuple[str, ...]:
    """The keys that mean nothing for such a file."""
    if "distance_column" in dict(found.read_as):
        return "name", "parts", "max_gap", "crs", "terrain"
    if is_table:
        return "name", "parts", "max_gap"
    return (
        *_FOR_TABLES,
        *(("distance_unit",) if found.stations is None else ("parts", "max_gap", "crs", "terrain")),
    )


def _no_data(elevation: Array, *, at_ends: bool) -> int | None:
    """The first point that looks like a missing value: -999 or -9999, or a run of zeros amid high ground."""
    if (marked := np.isin(elevation, (-999, -9999))).any():
        return int(marked.argmax())
    high = np.concatenate(([at_ends], np.abs(elevation) > _HIGH_GROUND, [at_ends]))
    starts, ends = np.flatnonzero(np.diff(elevation == 0, prepend=False, append=False)).reshape(-1, 2).T
    amid = starts[high[starts] & high[ends + 1]]
    return int(amid[0]) if amid.size and elevation.any() else None


def _in_its_system(survey: Survey, stated: ProfileFile) -> Survey:
    """A table's third coordinate is a depth if the spec's system says so, unless its header has settled that."""
    title, vertical = dict(survey.read_as).get("elevation_column"), systems.vertical_of(stated.crs)
    if title is None or stated.terrain or not (vertical and vertical.down) or is_downward(title):
        return survey
    if _HEIGHTS & set(words_of(title)) and np.median(survey.elevation) < 0:
        # Negative elevations are under the sea already.
        return replace(survey, warnings=(*survey.warnings, Note("survey.negative_depth", title)))
    elevation, notes = vertical.elevations(survey.elevation)
    return replace(survey, elevation=elevation, warnings=(*survey.warnings, *notes))


def read_survey(data: bytes, stated: ProfileFile, beside: Beside) -> Survey:
    found, rows = map_survey(data, stated, beside), None
    is_table = found is None
    if found is None:
        found, rows = table_survey(data, stated, beside)
        found = _in_its_system(found, stated)
    needless, by_chainage = _needless(found, is_table=is_table), "distance_column" in dict(found.read_as)

    def refuse(point: int, message: str, remedy: str) -> SpecError:
        line, key = (rows[point], "") if rows else (None, f"point {point + 1}")
        return SpecError([Problem(stated.file, line, key, message, remedy)])

    if key := next((name for name in needless if getattr(stated, name) not in (None, ())), None):
        raise SpecError(
            [Problem(stated.file, None, f"{KEY}.{key}", "this does not apply to such a file", "remove it")]
        )
    if len(found.distance) < 2 or np.ptp(found.distance) < 10 * _SAME:
        raise SpecError(
            [Problem(stated.file, None, "", "the route has no length", "give at least two points")]
        )
    if (wild := (found.elevation < ELEVATIONS[0]) | (found.elevation > ELEVATIONS[1])).any():
        at = int(wild.argmax())
        raise refuse(
            at,
            f"an elevation of {found.elevation[at]:.6g} m is not plausible",
            f"mend it, or check {KEY}.elevation_unit",
        )
    if (gap := _no_data(found.elevation, at_ends=not is_table)) is not None:
        found = replace(
            found, warnings=(*found.warnings, Note("survey.no_data", str(rows[gap] if rows else gap + 1)))
        )
    if found.stations is not None or (by_chainage and stated.measured == "horizontal"):
        found = _along_the_pipe(found)
    found = _forward(found, stated.reverse, refuse)
    if by_chainage and not stated.measured:
        longer = (
            np.hypot(np.diff(found.distance), np.diff(found.elevation)).sum() / np.ptp(found.distance) - 1
        )
        found = replace(
            found,
            warnings=(
                *found.warnings,
                *[Note("survey.measured", f"{100 * longer:.1f}")] * bool(longer > _MATTERS),
            ),
        )
    elif stated.measured == "horizontal" and found.stations is None:
        level = np.sqrt(np.maximum(np.diff(found.distance) ** 2 - np.diff(found.elevation) ** 2, 0))
        found = replace(found, stations=np.append(0.0, np.cumsum(level)))
    elif stated.measured == "along_pipe":
        found = replace(found, stations=None)
    return (
        found
        if found.has_elevations
        else replace(found, warnings=(*found.warnings, Note("survey.no_elevations")))
    )

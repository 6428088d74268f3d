"""A survey from a line on a map, or from an alignment."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial

import numpy as np

from pipespec.methods import geodesy
from pipespec.methods.constants import Array
from pipespec.spec.errors import Refusal, SpecError, suggest
from pipespec.spec.reading.files import decode, is_archive
from pipespec.spec.reading.survey import systems
from pipespec.spec.reading.survey.alignments import alignment_survey
from pipespec.spec.reading.survey.archives import packed_lines
from pipespec.spec.reading.survey.documents import refuse, xml_root
from pipespec.spec.reading.survey.joining import in_order
from pipespec.spec.reading.survey.lines import Line, gpx_lines, json_lines, kml_lines
from pipespec.spec.reading.survey.shapefiles import shape_lines
from pipespec.spec.reading.survey.terrain import read_terrain
from pipespec.spec.reading.tables import MOST_ROWS
from pipespec.spec.sections.survey import KEY, Note, ProfileFile, Survey

# Gives another file that the spec's folder has, or raises SpecError.
Beside = Callable[[str], bytes]
# Parts of one line that end this near the next are joined without a word, and up to this with a warning.
_TOUCHING = 1.0
_WIDEST_GAP = 25.0
_MOST_LISTED = 20
# In m. A step this high, and steeper than 45 degrees, is more often a fault of an elevation model than a cliff.
_CLIFF = 100.0
_SHAPEFILE = b"\0\0\x27\x0a"


@contextmanager
def _in_file(file: str) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise refuse(file, str(refusal), refusal.remedy) from None


def _companion(file: str, beside: Beside, ending: str) -> bytes | None:
    for each in (ending, ending.upper()):
        with suppress(SpecError):
            return beside(f"{file.rpartition('.')[0]}.{each}")
    return None


def _read(data: bytes, stated: ProfileFile, beside: Beside) -> list[Line] | Survey | None:
    file = stated.file
    if is_archive(data):
        return packed_lines(data, file)
    if data.startswith(_SHAPEFILE):
        return shape_lines(data, partial(_companion, file, beside), file)
    start = decode(data[:4096]).lstrip("\ufeffï»¿ \t\n")[:1]
    if start != "<":
        return json_lines(decode(data), file) if start == "{" else None
    kind = (root := xml_root(decode(data), file)).tag.rpartition("}")[2]
    if kind == "LandXML":
        with _in_file(file):
            return alignment_survey(root, stated)
    return list((gpx_lines if kind == "gpx" else kml_lines)(root))


def _merged(lines: list[Line], numbers: list[int]) -> Line:
    """Of those that have a part among these."""
    owners = [line for line in lines for _ in line.parts]
    own, parts = [owners[number - 1] for number in numbers], [part for line in lines for part in line.parts]
    if len({line.crs or systems.DEGREES for line in own}) > 1:
        raise Refusal(
            "its parts are in different coordinate systems", f"list those of the route in {KEY}.parts"
        )
    return replace(
        own[0],
        parts=[parts[number - 1] for number in numbers],
        above_ground=any(each.above_ground for each in own),
        clamped=any(each.clamped for each in own),
        ordered=len(lines) == 1 and own[0].ordered,
        notes=tuple(dict.fromkeys(note for line in own for note in line.notes)),
    )


def _unused(lines: list[Line]) -> str:
    """What these features hold that is no line, with the count of each kind."""
    kinds = Counter(kind for line in lines for kind in line.unused)
    kinds.update("Point" for line in lines if sum(map(len, line.parts)) == 1)
    return ", ".join(f"{kind[:80]} ({count})" for kind, count in kinds.most_common(_MOST_LISTED))


def _passed_over(lines: list[Line], route: list[Line], stated: ProfileFile) -> list[Note]:
    """Once the spec chooses a line, features of other names are known not to be the route."""
    names = {line.name for line in route}
    unused = _unused([line for line in lines if line.name in names] if stated.name else lines)
    return [Note("survey.not_lines", unused)] * bool(unused and not stated.parts)


def _chosen(lines: list[Line], stated: ProfileFile) -> tuple[str, list[Line]]:
    """Features of one name are one line. Each can also be named alone, with its number."""
    usable = [
        replace(line, parts=[*filter(len, line.parts)]) for line in lines if sum(map(len, line.parts)) > 1
    ]
    if not usable:
        if unused := _unused(lines):
            raise Refusal(f"there is no line or track, only {unused}", "draw the route as a path")
        raise Refusal("there is no line or track of two points or more", "draw the route as a path")
    counts, groups = Counter(line.name for line in usable), dict[str, list[Line]]()
    numbered = {f"{line.name} ({number})".strip(): [line] for number, line in enumerate(usable, 1)}
    for line in usable:
        groups.setdefault(line.name, []).append(line)
    if stated.name is None and (len(groups) == 1 or stated.parts):
        return next(iter(groups)) if len(groups) == 1 else "", usable
    names = {name: own for name, own in groups.items() if name}
    names |= {name: own for name, own in numbered.items() if not own[0].name or counts[own[0].name] > 1}
    if stated.name is None:
        listed = ", ".join(f"'{name[:80]}'" for name in list(names)[:_MOST_LISTED])
        raise Refusal(
            f"there are {len(usable)} lines: {listed}",
            f"name one in {KEY}.name, or list those of the route in {KEY}.parts",
        )
    alike = (
        [stated.name]
        if stated.name in names
        else [name for name in names if name.casefold() == stated.name.casefold()]
    )
    if len(alike) != 1:
        raise Refusal(
            f"no line is named '{stated.name}'", f"in {KEY}.name, {suggest(stated.name, list(names)[:200])}"
        )
    return alike[0], names[alike[0]]


def _coordinates(line: Line) -> Array:
    """A row for each point."""
    if (count := sum(map(len, line.parts))) > MOST_ROWS:
        raise Refusal(f"there are more than the limit of {MOST_ROWS:,} points", "thin the line")
    found = np.full((count, 3), np.nan)
    for index, point in enumerate(point for part in line.parts for point in part):
        try:
            # Decimal commas would cut a KML point into more parts.
            found[index, : min(len(point), 3)] = point if isinstance(point[0], str) else point[:3]
        except (TypeError, ValueError, OverflowError, IndexError):
            raise Refusal(
                f"point {index + 1} is not made of numbers", "write them with decimal points"
            ) from None
    if (lacking := np.isnan(found[:, 2])).any() and not lacking.all():
        raise Refusal(
            f"point {lacking.argmax() + 1} has no altitude, though others have", "give it one, or delete it"
        )
    return np.column_stack((found[:, :2], np.clip(np.nan_to_num(found[:, 2]), -1e9, 1e9)))


def _joined(points: Array, line: Line, numbers: list[int], stated: ProfileFile) -> tuple[Array, list[Note]]:
    cuts = np.cumsum([len(part) for part in line.parts])[:-1]
    parts, notes = np.split(points, cuts), []
    if len(parts) > 1 and not line.ordered:

        def where(end: int) -> str:
            return "{:.5f}, {:.5f}".format(*parts[end // 2][-(end % 2), :2])

        widest = _WIDEST_GAP if stated.max_gap is None else stated.max_gap
        order = in_order(np.split(geodesy.in_space(*points.T[:2]), cuts), numbers, widest, where)
        parts = [parts[at][:: -1 if turned else 1] for at, turned in order]
        if any(turned for _, turned in order) and stated.reverse is None:
            notes.append(Note("survey.direction", "{:.5f}, {:.5f}".format(*parts[0][0, :2])))
    points, joints = np.concatenate(parts), np.cumsum([len(part) for part in parts])[:-1] - 1
    if (gaps := joints[geodesy.legs(*points.T[:2])[joints] > _TOUCHING]).size:
        notes.append(Note("survey.gaps", ", ".join(str(each + 1) for each in gaps[:_MOST_LISTED])))
    return points, notes


def located(points: Array, system: str | None) -> tuple[Array, list[tuple[str, str]], float | None]:
    """In longitude and latitude; with how they were read, and the unit of heights if the system has no vertical axis.

    The third coordinate is left as it is, even if it is a depth.
    """
    read_as, metric = [], True
    if system and systems.has_horizontal(system):
        longitude, latitude, name, metric = systems.in_degrees(points[:, 0], points[:, 1], system)
        points, read_as = np.column_stack((longitude, latitude, points[:, 2])), [("crs", name)]
    if not (sound := (np.abs(points[:, 0]) <= 360) & (np.abs(points[:, 1]) <= 90)).all():
        remedy = f"state {KEY}.crs, or export the line in WGS 84 degrees, longitude first"
        raise Refusal(f"point {sound.argmin() + 1} is not a longitude and a latitude", remedy)
    return points, read_as, 1.0 if metric else None


def on_the_earth(points: Array, stated: ProfileFile, beside: Beside, *, offshore: bool = False) -> Survey:
    """Each leg is its geodesic, lengthened by its rise. An elevation model takes the place of the heights."""
    longitude, latitude, elevation = points.T
    longitude, terrain = np.unwrap(longitude, period=360), None
    if stated.terrain:
        with _in_file(stated.terrain):
            terrain = read_terrain(beside(stated.terrain), points[:, 0], latitude, stated, offshore=offshore)
        longitude, latitude = (
            np.interp(terrain.places, np.arange(len(points)), axis) for axis in (longitude, latitude)
        )
        elevation = terrain.elevation
    legs, rises = geodesy.legs(longitude, latitude), np.diff(elevation)
    survey = Survey(
        np.cumsum(np.append(0.0, np.hypot(legs, rises))), elevation, geodesy.plan(longitude, latitude)
    )
    if not (terrain and stated.terrain):
        return survey
    notes = {note.key: note for note in terrain.notes}
    if (cliffs := np.abs(rises) > np.maximum(legs, _CLIFF)).any():
        step = Note("survey.terrain_step", str(round(terrain.places[cliffs.argmax()]) + 1))
        notes.setdefault(step.key, step)
    return replace(survey, read_as=(("terrain", stated.terrain),), warnings=tuple(notes.values()))


def _vertical(line: Line, stated: ProfileFile, *, needed: bool) -> systems.Vertical | None:
    try:
        return systems.vertical_of(stated.crs) or systems.vertical_of(line.crs)
    except Refusal:
        if needed:
            raise
        return None


def _heights(
    values: Array, line: Line, vertical: systems.Vertical | None, unit: float | None
) -> tuple[Array, list[Note]]:
    """Elevations in metres, from the third coordinate."""
    if values.any() and not unit:
        raise Refusal("its heights could be in feet or in metres", f"state {KEY}.elevation_unit as ft or m")
    if line.above_ground or not values.any():
        return np.zeros(len(values)), [Note("survey.above_ground")] * line.above_ground
    values, notes = vertical.elevations(values) if vertical else (values, [])
    return values * (unit or 1.0), notes + [Note("survey.clamped")] * line.clamped


def map_survey(data: bytes, stated: ProfileFile, beside: Beside) -> Survey | None:
    """None if the file is no map."""
    if not isinstance(lines := _read(data, stated, beside), list):
        return lines
    with _in_file(stated.file):
        name, route = _chosen(lines, stated)
        count = sum(len(line.parts) for line in route)
        if max(numbers := list(dict.fromkeys(stated.parts or range(1, count + 1)))) > count:
            raise Refusal(f"the line has only {count} parts", f"check {KEY}.parts")
        line = _merged(route, numbers)
        # The spec takes the place of the file's horizontal system, of its vertical one, or of both.
        horizontal = next(filter(systems.has_horizontal, (stated.crs, line.crs)), None)
        points, read_as, unit = located(_coordinates(line), horizontal)
        vertical = _vertical(line, stated, needed=bool(points[:, 2].any()) and not stated.terrain)
        notes = [*line.notes, *[Note("survey.no_system")] * (line.needs_crs and not horizontal)]
        if not stated.terrain:
            unit = stated.elevation_unit or (vertical.unit if vertical else unit)
            points[:, 2], signs = _heights(points[:, 2], line, vertical, unit)
            notes += signs
        points, joints = _joined(points, line, numbers, stated)
    survey = on_the_earth(points, stated, beside, offshore=bool(vertical and vertical.down))
    return replace(
        survey,
        read_as=(*[("name", name)] * bool(line.name and name), *read_as, *survey.read_as),
        warnings=(*joints, *notes, *survey.warnings, *_passed_over(lines, route, stated)),
    )

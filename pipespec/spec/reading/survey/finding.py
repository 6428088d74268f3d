"""Which table of a file is the survey, and which of its columns are read."""

import re

from pipespec.spec.errors import suggest
from pipespec.spec.reading.headings import Header, words_of
from pipespec.spec.reading.locating import find_table, is_numbered_with_hash, numbered_table
from pipespec.spec.reading.sheets import Row
from pipespec.spec.reading.survey.columns import meaning
from pipespec.spec.reading.tables import InputTable
from pipespec.spec.sections.survey import KEY, ProfileFile

COORDINATES: list[tuple[str, str]] = [("east", "north"), ("longitude", "latitude")]
_ROLES = {
    **{axis: (axis,) for axis in ("distance", "longitude", "latitude", "east", "north")},
    "elevation": ("elevation", "depth"),
}
_INPUTS = ("chainage", "elevation", "depth", "easting", "northing", "longitude", "latitude")


def _matching(headers: list[Header], stated: ProfileFile, axis: str) -> list[int]:
    """The columns that could be the distance, or the elevation."""
    if (name := getattr(stated, f"{axis}_column")) is not None:
        whole = [i for i, each in enumerate(headers) if words_of(each.text) == words_of(name)]
        return whole or [i for i, each in enumerate(headers) if words_of(each.name) == words_of(name)]
    if mapped := [
        i for i, each in enumerate(headers) if each.mapped and meaning(each.text).role in _ROLES[axis]
    ]:
        return mapped
    for role in _ROLES[axis]:
        if found := [i for i, each in enumerate(headers) if meaning(each.text).role == role]:
            return found
    return []


def _is_a_point(first: Header, row: Row) -> bool:
    return not meaning(first.text).role and is_numbered_with_hash(row)


def _score(headers: list[Header], stated: ProfileFile) -> int:
    """A column that is recognised counts even if another is named, so that a misspelt name gets its own message."""
    unnamed = stated.model_copy(update={f"{axis}_column": None for axis in _ROLES})
    has = {
        axis: bool(_matching(headers, stated, axis) or _matching(headers, unnamed, axis)) for axis in _ROLES
    }
    placed = has["distance"] or any(has[x] and has[y] for x, y in COORDINATES)
    return placed + has["elevation"] if sum(bool(each.text) for each in headers) > 1 else 0


def _axes(table: InputTable, stated: ProfileFile) -> tuple[str, ...]:
    """The chainage if there is one, and otherwise two coordinates; and then the elevation."""
    named = [pair for pair in COORDINATES if any(getattr(stated, f"{axis}_column") for axis in pair)]
    seen = [
        pair for pair in COORDINATES[::-1] if all(_matching(table.headers, stated, axis) for axis in pair)
    ]
    if stated.distance_column or not (named or (seen and not _matching(table.headers, stated, "distance"))):
        return "distance", "elevation"
    heights = stated.elevation_column or (
        not stated.terrain and _matching(table.headers, stated, "elevation")
    )
    return *(named or seen)[0], *["elevation"] * bool(heights)


def find_columns(data: bytes, stated: ProfileFile) -> tuple[InputTable, dict[str, int]]:
    """The table, and the place of each column that is read."""
    named = {axis: name for axis in _ROLES if (name := getattr(stated, f"{axis}_column"))}
    numbers = {
        axis: int(name) - 1 for axis, name in named.items() if re.fullmatch(r"[1-9]\d?", name, re.ASCII)
    }
    if len(numbers) > 1 and numbers.keys() == named.keys():
        table = numbered_table(data, stated, KEY, numbers.values())
    else:
        needs = (
            f"head them chainage [km] and elevation [m], or name or number each, as in {KEY}.distance_column"
        )
        table = find_table(
            data, stated, KEY, lambda headers: _score(headers, stated), needs, hash_is_data=_is_a_point
        )
        numbers = {
            axis: at
            for axis, at in numbers.items()
            if at < len(table.headers) and not _matching(table.headers, stated, axis)
        }
    for header in table.headers:
        if header.mapped and not (header.ignored or meaning(header.text).role):
            remedy = suggest(header.name, _INPUTS)
            raise table.problem(table.header_line, header.written, f"'{header.name}' is no input", remedy)
    places = {
        axis: numbers[axis] if axis in numbers else _pick(table, stated, axis)
        for axis in _axes(table, stated)
    }
    if len(set(places.values())) < len(places):
        raise table.problem(
            table.header_line, "", "one column cannot be both", f"check {KEY}.elevation_column"
        )
    return table, places


def _pick(table: InputTable, stated: ProfileFile, axis: str) -> int:
    found, key, name = (
        _matching(table.headers, stated, axis),
        f"{KEY}.{axis}_column",
        getattr(stated, f"{axis}_column"),
    )
    if len(found) == 1:
        return found[0]
    titles = [each.text for each in table.headers if each.text]
    if found:
        rivals = ", ".join(table.headers[index].text for index in found)
        raise table.problem(
            table.header_line, "", f"several columns could be the {axis}: {rivals}", f"name one in {key}"
        )
    if name:
        raise table.problem(table.header_line, key, f"no column is headed '{name}'", suggest(name, titles))
    raise table.problem(
        table.header_line,
        "",
        f"no column is recognised as the {axis} among: {', '.join(titles)}",
        f"name it in {key}",
    )

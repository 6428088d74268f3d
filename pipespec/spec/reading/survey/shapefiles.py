"""The lines of a shapefile. Its points stay in arrays, since a Python object for each takes ten times the file."""

import io
import struct
import warnings
from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import Any

import numpy as np

from pipespec.spec.reading.files import decode, unreadable
from pipespec.spec.reading.survey.documents import refuse
from pipespec.spec.reading.survey.lines import Line, Part
from pipespec.spec.sections.survey import Note

MAXIMUM_SIZE = 100_000_000
# Of shapes, and of their parts.
MAXIMUM_SHAPES = 250_000
_MAXIMUM_PRJ = 100_000
_HEADER = 100
_POLYLINES, _WITH_HEIGHTS = (3, 13, 23), 13
_OTHER_SHAPES = {0: "Null", 31: "MultiPatch"} | {
    code + variant: name
    for code, name in ((1, "Point"), (5, "Polygon"), (8, "MultiPoint"))
    for variant in (0, 10, 20)
}
_NAMES = (
    "name",
    "nombre",
    "linename",
    "line_name",
    "pipe_name",
    "pipename",
    "pipeline",
    "route",
    "ducto",
    "nom",
)


def _stated_size(data: bytes) -> int:
    return 2 * int(struct.unpack_from(">I", data, 24)[0])


def _records(data: bytes) -> Iterator[tuple[int, memoryview]]:
    """The type and the content of each shape."""
    at, view, size = _HEADER, memoryview(data), _stated_size(data)
    # Some programs write a wrong size in the header, and others pad the file with zeros.
    while at + 12 <= len(data) and (at < size or any(view[at : at + 8])):
        end = at + 8 + 2 * struct.unpack_from(">I", data, at + 4)[0]
        yield struct.unpack_from("<i", view[at + 8 : end])[0], view[at + 8 : end]
        at = end


def _parts(kind: int, content: memoryview) -> list[Part]:
    part_count, count = struct.unpack_from("<II", content, 36)
    starts, at = struct.unpack_from(f"<{part_count}I", content, 44), 44 + 4 * part_count
    points = np.frombuffer(content, "<f8", 2 * count, at).reshape(count, 2)
    if kind == _WITH_HEIGHTS and count:
        points = np.column_stack((points, np.frombuffer(content, "<f8", count, at + 16 * count + 16)))
    if any(first > last for first, last in pairwise([*starts, count])):
        raise ValueError
    return [points[first:last] for first, last in pairwise([*starts, count])]


def shape_count(data: bytes, file: str) -> int:
    """The number of shapes or parts, from the headers alone. Beyond the limit it is not exact."""
    try:
        return sum(
            max(struct.unpack_from("<I", content, 36)[0], 1) if kind in _POLYLINES else 1
            for kind, content in islice(_records(data), MAXIMUM_SHAPES + 1)
        )
    except struct.error:
        raise unreadable(file, "SHP") from None


def check_shapes(count: int, file: str) -> None:
    if count > MAXIMUM_SHAPES:
        message = f"there are more than the limit of {MAXIMUM_SHAPES:,} shapes or parts"
        raise refuse(file, message, "export only the route")


def _name(record: Any) -> str:
    fields = {key.lower(): value for key, value in record.as_dict().items()}
    return decode(next((str(fields[key]) for key in _NAMES if fields.get(key)), "").encode("latin-1"))


def shape_lines(data: bytes, beside: Callable[[str], bytes | None], file: str) -> list[Line]:
    """`beside` gives the file of the same stem with another ending, if there is one that can be read."""
    import shapefile

    if len(data) > MAXIMUM_SIZE:
        message = f"the file is larger than the limit of {MAXIMUM_SIZE / 1e6:g} MB"
        raise refuse(file, message, "export only the route")
    check_shapes(shape_count(data, file), file)
    table, system = beside("dbf"), beside("prj")
    crs, lines = decode((system or b"")[:_MAXIMUM_PRJ]).strip() or None, []
    try:
        with warnings.catch_warnings(action="ignore"):
            # Latin-1 keeps every byte, for `decode` to judge.
            reader = shapefile.Reader(dbf=io.BytesIO(table), encoding="latin-1") if table else None
            count, listed = sum(1 for _ in _records(data)), 0 if reader is None else len(reader)
            notes = (
                *[Note("survey.no_attributes")] * (reader is None and count > 1),
                *[Note("survey.truncated")] * (_stated_size(data) > len(data) or listed > count),
            )
            for at, (kind, content) in enumerate(_records(data)):
                if kind not in _POLYLINES:
                    lines.append(Line("", [], unused=(_OTHER_SHAPES.get(kind, str(kind)),)))
                # A record that was deleted keeps its shape.
                elif reader is None or (record := reader.record(at)) is not None:
                    name = "" if reader is None else _name(record)
                    lines.append(Line(name, _parts(kind, content), crs=crs, notes=notes, needs_crs=True))
    # A damaged file raises whatever its bytes lead to.
    except Exception:
        raise unreadable(file, "SHP") from None
    return lines

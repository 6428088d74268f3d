"""The lines in a KML, GPX or GeoJSON file, as the file has them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Protocol
from xml.etree.ElementTree import Element

from pipespec.spec.reading.files import unreadable
from pipespec.spec.reading.survey.documents import json_root
from pipespec.spec.reading.tables import MOST_ROWS
from pipespec.spec.sections.survey import Note

_KML_POINT = re.compile(r"[^\s,]+(?:\s*,\s*[^\s,]*){0,8}|,")
_KML_SHAPES = ("Point", "Polygon", "LinearRing", "Model")
_JSON_GROUPS = (None, "Feature", "FeatureCollection", "GeometryCollection")


class Part(Protocol):
    """Points, each of which is x, y and perhaps a height."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Any]: ...


@dataclass(frozen=True, slots=True)
class Line:
    name: str
    parts: list[Part]
    above_ground: bool = False
    # Drawn on the ground, whatever its heights say.
    clamped: bool = False
    # A recorded track, whose parts are in the order of time.
    ordered: bool = False
    # The file's own coordinate system, if it names one.
    crs: str | None = None
    # Its format does not imply WGS 84.
    needs_crs: bool = False
    # What the feature holds that is no line, in the format's own words.
    unused: tuple[str, ...] = ()
    # What the report must say if this is the route.
    notes: tuple[Note, ...] = ()


class _Coordinates:
    """The points of a KML line, which are split only once it is chosen and known to be within the limit."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.count = sum(1 for _ in islice(_KML_POINT.finditer(text), MOST_ROWS + 1))

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[list[str]]:
        return (point[0].split(",") for point in _KML_POINT.finditer(self.text))


def _text(element: Element, tag: str) -> str:
    return (element.findtext(f"{{*}}{tag}") or "").strip()


def _kml_shapes(mark: Element) -> Iterator[str]:
    pending = list(mark)
    while pending:
        element = pending.pop()
        if (tag := element.tag.rpartition("}")[2]) in _KML_SHAPES:
            yield tag
        elif tag == "MultiGeometry":
            pending += element


def kml_lines(root: Element) -> Iterator[Line]:
    for mark in root.iterfind(".//{*}Placemark"):
        drawn, tracks = mark.findall(".//{*}LineString"), mark.findall(".//{*}Track")
        parts: list[Part] = [_Coordinates(_text(line, "coordinates")) for line in drawn]
        parts += [
            [(point.text or "").split(None, 3) for point in track.iterfind("{*}coord")] for track in tracks
        ]
        # A saved view or a marker has a mode of its own, which says nothing of the line.
        shared = next((_text(group, "altitudeMode") for group in mark.iterfind(".//{*}MultiTrack")), "")
        modes = [_text(line, "altitudeMode") or shared or "clamp" for line in (*drawn, *tracks)]
        above, clamped = (any(mode.startswith(word) for mode in modes) for word in ("relative", "clamp"))
        offsets = [text[:20] for line in drawn if (text := _text(line, "altitudeOffset")).strip("+-0.")]
        notes = tuple(Note("survey.altitude_offset", offset) for offset in offsets[:1])
        if (unused := tuple(_kml_shapes(mark))) or parts:
            yield Line(_text(mark, "name"), parts, above, clamped, not drawn, unused=unused, notes=notes)
    yield Line("", [], unused=tuple("NetworkLink" for _ in root.iterfind(".//{*}NetworkLink")))


def gpx_lines(root: Element) -> Iterator[Line]:
    def points(part: Element, tag: str) -> list[Sequence[Any]]:
        return [
            (point.get("lon"), point.get("lat"), *filter(None, [_text(point, "ele")]))
            for point in part.iterfind(f"{{*}}{tag}")
        ]

    for track in root.iterfind("{*}trk"):
        yield Line(
            _text(track, "name"),
            [points(part, "trkpt") for part in track.iterfind("{*}trkseg")],
            ordered=True,
        )
    for route in root.iterfind("{*}rte"):
        # Garmin keeps the path between two route points in an extension.
        unused = tuple("rpt" for _ in route.iterfind(".//{*}rpt"))
        yield Line(_text(route, "name"), [points(route, "rtept")], unused=unused)
    yield Line("", [], unused=tuple("wpt" for _ in root.iterfind("{*}wpt")))


def _json_system(member: Any) -> str | None:
    """A `crs` member as WKT, or as the codes of its horizontal and vertical parts. `?` is one that is not known."""
    keys = {"name": member} if isinstance(member, str) else member.get("properties") or {}
    named = str(next(filter(None, map(keys.get, ("name", "code", "urn", "href"))), ""))
    if "[" in named:
        return named
    codes = re.findall(r"(?<![\d.])(\d{4,6})(?=$|[,+&]|/(?:\D|$))", named)[:2]
    if codes:
        return f"{'ESRI' if 'ESRI:' in named.upper() else 'EPSG'}:{'+'.join(codes)}"
    # A link is not followed. Coordinates that are not degrees are refused later.
    return None if not named or "href" in keys or named.upper().endswith(("CRS84", "CRS84H")) else "?"


def _json_lines(node: Any, name: str = "", crs: str | None = None) -> Iterator[Line]:
    if not isinstance(node, dict):
        return
    named = {str(key).lower(): value for key, value in (node.get("properties") or {}).items()}
    name = str(named.get("name") or named.get("nombre") or node.get("id") or name)
    # The GeoJSON of 2008 lets any object name its system.
    crs = _json_system(node["crs"]) if node.get("crs") else crs
    if (kind := node.get("type")) in ("LineString", "MultiLineString"):
        parts = [node["coordinates"]] if kind == "LineString" else node["coordinates"]
        if not all(isinstance(point, list) for part in parts for point in part):
            raise TypeError
        yield Line(name, parts, crs=crs)
    elif kind not in _JSON_GROUPS:
        yield Line(name, [], unused=(str(kind)[:40],))
    elif kind == "Feature" and not node.get("geometry"):
        yield Line(name, [], unused=("null",))
    for child in (*(node.get("features") or ()), *(node.get("geometries") or ()), node.get("geometry")):
        yield from _json_lines(child, name, crs)


def json_lines(text: str, file: str) -> list[Line]:
    root = json_root(text, file)
    try:
        return list(_json_lines(root))
    except (RecursionError, TypeError, KeyError, AttributeError, ValueError):
        raise unreadable(file, "GeoJSON") from None

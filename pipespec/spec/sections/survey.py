"""`route.profile`, and the points that its file holds."""

import re
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator

from pipespec.methods.constants import Array
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import SWITCH, WORDS, Context, Read, about, choice, quantity, whole
from pipespec.spec.sections.tables import TableFile, Unused
from pipespec.units import parse

KEY = "route.profile"


def _read_length_unit(text: str, context: Context) -> float:
    # Rounded, so that it equals the same unit read from a header.
    return round(parse.scale(text.strip(), "length", context.conditions)[0], 9)


_LENGTH_UNIT = Read(
    _read_length_unit, {"type": "string", "examples": ["m", "km", "ft", "mi"]}, "a unit of length"
)


def _read_system(text: str, context: Context) -> str:
    if code := re.fullmatch(
        r"(?:(EPSG|ESRI) ?:*\s*)?(\d{4,6})(?: ?\+ ?(?:EPSG:)?(\d{4,6}))?", text.strip().upper()
    ):
        return f"{code[1] or 'EPSG'}:{code[2]}" + (f"+{code[3]}" if code[3] else "")
    zone = re.fullmatch(
        r"(?:WGS ?84[ ,/]*)?UTM ?(?:ZON[EA])? ?(\d\d?) ?(N|NORTH|NORTE|SOUTH|SUR)", text.strip().upper()
    )
    if not zone or not 1 <= int(zone[1]) <= 60:
        raise Refusal(
            f"'{text}' is not a coordinate system", "write EPSG:32614, UTM 14 north or UTM 19 south"
        )
    return f"EPSG:{(32600 if zone[2][0] == 'N' else 32700) + int(zone[1])}"


_SYSTEM = Read(
    _read_system, {"type": ["string", "integer"], "examples": ["EPSG:32614"]}, "EPSG:32614, or UTM 14 north"
)


class ProfileFile(TableFile):
    """A survey of the route: a table of chainage and elevation, or a line on a map."""

    file: Annotated[str, WORDS] = about(
        "CSV, TSV, text, XLSX, KML, KMZ, GeoJSON, GPX, a shapefile or LandXML, relative to the spec."
    )
    distance_column: Annotated[str | None, WORDS] = about(
        "Its header, if that is not recognised or not the only one; or its number, from 1.", None
    )
    elevation_column: Annotated[str | None, WORDS] = about(
        "Likewise. A depth is taken as a negative elevation.", None
    )
    longitude_column: Annotated[str | None, WORDS] = about("Likewise, in place of the distance.", None)
    latitude_column: Annotated[str | None, WORDS] = about("Likewise, in place of the distance.", None)
    east_column: Annotated[str | None, WORDS] = about("Likewise, in place of the distance.", None)
    north_column: Annotated[str | None, WORDS] = about("Likewise, in place of the distance.", None)
    measured: Annotated[str | None, choice(("along_pipe", "horizontal"))] = about(
        "How a table's chainage, and so every chainage in the spec, is measured. If absent, along the pipe.",
        None,
    )
    distance_unit: Annotated[float | None, _LENGTH_UNIT] = about("If the header gives none.", None)
    elevation_unit: Annotated[float | None, _LENGTH_UNIT] = about(
        "If the header gives none. On a map, metres if absent.", None
    )
    name: Annotated[str | None, WORDS] = about("Which line, track or alignment of a map.", None)
    parts: Annotated[tuple[int, ...] | None, replace(whole(1, 1_000_000), many=True)] = about(
        "Which of that line's parts, by number. With no name, they are counted through the whole file.", None
    )
    max_gap: Annotated[float | None, quantity("length", "0 m", "1000 km")] = about(
        "The widest gap between parts that a straight leg may bridge. If absent, 25 m.", None
    )
    crs: Annotated[str | None, _SYSTEM] = about(
        "The system of the coordinates, in place of the file's own.", None
    )
    terrain: Annotated[str | None, WORDS] = about(
        "A GeoTIFF elevation model that gives a map line its heights.", None
    )
    reverse: Annotated[bool | None, SWITCH] = about(
        "Whether the flow runs from the file's last point to its first.", None
    )


def as_file(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


StatedProfile = Annotated[
    ProfileFile | None, BeforeValidator(as_file, json_schema_input_type=ProfileFile | str | None)
]


@dataclass(frozen=True)
class Note:
    """Something that the reader settled or passed over, and that the report must say. `key` is in the glossary."""

    key: str
    detail: str = ""


@dataclass(frozen=True, eq=False)
class Survey:
    """Points from the inlet on, in metres. `plan` has a row for each: east and north of any origin."""

    distance: Array
    elevation: Array
    plan: Array | None = None
    # What was read from the file, by the key that would have said so.
    read_as: tuple[tuple[str, str], ...] = ()
    warnings: tuple[Note, ...] = ()
    # The horizontal chainage of each point, if the spec's chainages are measured so.
    stations: Array | None = None
    # Of a table.
    unused: Unused | None = None

    @property
    def has_elevations(self) -> bool:
        return bool(np.any(self.elevation))

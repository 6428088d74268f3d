"""Coordinate systems: where a point is on the earth, and whether its third coordinate is a height or a depth."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from pipespec.methods.constants import Array
from pipespec.spec.errors import Refusal
from pipespec.spec.reading.headings import words_of
from pipespec.spec.sections.survey import KEY, Note

DEGREES = "EPSG:4326"
_VERTICAL_WKT = re.compile(r"\b(?:VERTCS|VERT_CS|VERTCRS|VERTICALCRS)\s*\[", re.IGNORECASE)
_DIRECTION_WKT = re.compile(r'\bAXIS\s*\[|"Direction"', re.IGNORECASE)


@dataclass(frozen=True)
class Vertical:
    """A vertical axis, whose unit is in metres."""

    name: str
    unit: float
    down: bool
    # Its name or its code says depth, whatever its axis says.
    named_depth: bool = False

    def elevations(self, values: Array) -> tuple[Array, list[Note]]:
        """The values, positive upwards, and what the report must say of their sign."""
        if not self.down:
            return values, [Note("survey.depth_named", self.name)] * self.named_depth
        above = (values < 0).sum() > len(values) / 2
        return 0.0 - values, [Note("survey.depths_above" if above else "survey.depths", self.name)]


def transformer(source: Any, target: Any) -> Any:
    import pyproj

    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    return pyproj.Transformer.from_crs(source, target, always_xy=True)


def _parsed(system: str) -> Any:
    """The pyproj system, or None if it is not known."""
    import pyproj

    try:
        return pyproj.CRS.from_wkt(system) if "[" in system else pyproj.CRS.from_user_input(system)
    except (pyproj.exceptions.ProjError, ValueError):
        return None


def _vertical_wkt(system: str) -> str | None:
    """The vertical part of a WKT. PROJ drops one that no comma joins to the horizontal part."""
    if not (start := _VERTICAL_WKT.search(system)):
        return None
    level = 0
    for mark in re.finditer(r'"[^"]*"|[\[\]]', text := system[start.start() :]):
        level += (mark[0] == "[") - (mark[0] == "]")
        if not level:
            return text[: mark.end()]
    return text


def vertical_of(system: str | None) -> Vertical | None:
    """The vertical axis of a system, if it has one."""
    if not system:
        return None
    part = _vertical_wkt(system)
    crs = (_parsed(part) if part else None) or _parsed(system)
    axis = next((axis for axis in crs.axis_info if axis.direction in ("up", "down")), None) if crs else None
    if axis is None:
        if part:
            raise Refusal(
                "its vertical coordinate system is not readable",
                f"state {KEY}.crs with both codes, as in EPSG:32631+5715",
            )
        return None
    name = crs.sub_crs_list[-1].name if crs.is_compound else crs.name
    code = re.search(r'"EPSG"\s*,\s*"?(\d+)"?\s*]\s*]$', part or "")
    listed = _parsed(f"EPSG:{code[1]}") if code else None
    named_depth = bool({"depth", "profundidad"} & set(words_of(name))) or bool(
        listed and any(entry.direction == "down" for entry in listed.axis_info)
    )
    # The axis is optional in OGC's WKT 1, and PROJ then takes it to point up.
    unstated = bool(part) and not _DIRECTION_WKT.search(part or "")
    down = axis.direction == "down" or (named_depth and unstated)
    return Vertical(name, axis.unit_conversion_factor, down, named_depth)


def has_horizontal(system: str | None) -> bool:
    """False for no system, and for one that is only vertical."""
    if not system or _VERTICAL_WKT.match(system):
        return False
    crs = _parsed(system)
    return crs is None or len(crs.axis_info) != 1


def in_degrees(x: Array, y: Array, system: str) -> tuple[Array, Array, str, bool]:
    """Longitude, latitude, the system's name, and whether its horizontal unit is the metre or the degree."""
    import pyproj

    unknown = Refusal("its coordinate system is not known", f"state {KEY}.crs")
    if (crs := _parsed(system)) is None or crs.is_geocentric:
        raise unknown
    try:
        longitude, latitude = transformer(crs.to_2d(), DEGREES).transform(x, y)
    except (pyproj.exceptions.ProjError, ValueError):
        raise unknown from None
    if crs.is_projected and np.abs(x).max() <= 180 and np.abs(y).max() <= 90:
        raise Refusal("these look like degrees, which its coordinate system is not in", f"check {KEY}.crs")
    return longitude, latitude, crs.name, crs.is_geographic or crs.axis_info[0].unit_conversion_factor == 1

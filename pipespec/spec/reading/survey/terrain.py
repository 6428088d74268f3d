"""The heights along a line, from a GeoTIFF elevation model."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pipespec.methods.constants import Array
from pipespec.spec.errors import Refusal
from pipespec.spec.reading.survey import systems, voids
from pipespec.spec.reading.survey.columns import is_downward, unit_in
from pipespec.spec.reading.tables import MOST_ROWS
from pipespec.spec.sections.survey import KEY, Note, ProfileFile

_MAXIMUM_CELLS = 50_000_000


@dataclass(frozen=True)
class Terrain:
    """Places along a line, counted in its points from 0, and the elevation of the ground at each."""

    places: Array
    elevation: Array
    notes: list[Note]


def _vertical(model: Any, stated: ProfileFile) -> systems.Vertical | None:
    """The model's vertical axis, or else that of the spec's system if it points down."""
    if stored := systems.vertical_of(model.crs.to_wkt()):
        # GeoTIFF has no key for the direction of a system that is not EPSG's, so only its name tells.
        return replace(stored, down=stored.down or stored.named_depth)
    tags = {key.rpartition("#")[2].lower(): text for key, text in (model.tags() | model.tags(1)).items()}
    # The CF conventions, in a model converted from netCDF.
    if tags.get("positive", "").lower() == "down":
        return systems.Vertical("positive=down", 0.0, down=True)
    vertical = systems.vertical_of(stated.crs)
    return vertical if vertical and vertical.down else None


def _unit(model: Any, vertical: systems.Vertical | None, stated: ProfileFile) -> tuple[float, list[Note]]:
    written = (model.units[0] or "").strip()
    if unit := stated.elevation_unit or unit_in(written) or (vertical and vertical.unit):
        return unit, []
    if not (model.crs.is_geographic or model.crs.linear_units_factor[1] == 1):
        raise Refusal("its heights could be in feet or in metres", f"state {KEY}.elevation_unit as ft or m")
    return 1.0, [Note("survey.terrain_unit", written[:40])] * bool(written)


def _corners(model: Any, column: Array, row: Array) -> tuple[Any, Any, Any, Array]:
    """The cells around the line; and for each place the rows, columns and weights of its four nearest."""
    places = [np.clip(axis - 0.5, 0, size - 1) for axis, size in zip((row, column), model.shape, strict=True)]
    window = tuple(
        (max(int(axis.min()) - voids.MARGIN, 0), min(int(axis.max()) + 2 + voids.MARGIN, size))
        for axis, size in zip(places, model.shape, strict=True)
    )
    if np.prod([np.ptp(axis) + 1 for axis in places]) > _MAXIMUM_CELLS:
        raise Refusal("the elevation model has too many cells round the route", "resample it")
    stored = model.read(1, window=window, masked=True)
    (top, down), (left, across) = (
        np.divmod(axis[:, None] - first, 1) for axis, (first, _) in zip(places, window, strict=True)
    )
    below, right = np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1])
    return (
        stored,
        np.minimum(top + below, stored.shape[0] - 1).astype(int),
        np.minimum(left + right, stored.shape[1] - 1).astype(int),
        np.where(below, down, 1 - down) * np.where(right, across, 1 - across),
    )


def _sampled(model: Any, column: Array, row: Array, places: Array, unit: float) -> tuple[Array, list[Note]]:
    """Elevations between the centres of the four nearest cells. `unit` is negative for depths."""
    stored, rows, columns, weights = _corners(model, column, row)
    cells, used = voids.Cells(stored, model.scales[0] * unit, model.offsets[0] * unit), weights > 0
    metres = np.where(used, cells.metres((rows, columns)), 0.0)
    points = np.round(places[used.nonzero()[0]]).astype(int) + 1
    if (empty := np.isnan(metres[used])).any():
        raise Refusal(
            f"the elevation model has no data near point {points[empty.argmax()]}", "fill its voids"
        )
    void, suspect = voids.untagged(cells, rows[used], columns[used])
    if void is not None:
        value = stored[rows[used][void], columns[used][void]]
        raise Refusal(
            f"the elevation model has no data near point {points[void]}: a cell of {value:g} is a void",
            f"fill its voids, or check {KEY}.elevation_unit",
        )
    notes = [] if suspect is None else [Note("survey.terrain_step", str(points[suspect]))]
    return (weights * metres).sum(axis=1), notes


def _along_the_line(
    model: Any, longitude: Array, latitude: Array, stated: ProfileFile, *, offshore: bool
) -> Terrain:
    if model.count != 1 or not model.crs:
        raise Refusal("this is not an elevation model with a coordinate system", "give a GeoTIFF of one band")
    x, y = systems.transformer(systems.DEGREES, model.crs.to_wkt()).transform(longitude, latitude)
    a, b, c, d, e, f = (~model.transform)[:6]
    column, row = a * x + b * y + c, d * x + e * y + f
    if not (inside := (column >= 0) & (column <= model.width) & (row >= 0) & (row <= model.height)).all():
        raise Refusal(
            f"point {inside.argmin() + 1} is outside the elevation model", "give one that covers the route"
        )
    vertical = _vertical(model, stated)
    unit, notes = _unit(model, vertical, stated)
    # A point for each cell on the way, so that no summit between two of the line's is missed.
    cells = np.hypot(np.diff(column), np.diff(row))
    counts = np.maximum(np.ceil(cells / max(1.0, 2 * cells.sum() / MOST_ROWS)), 1)
    places = np.interp(np.arange(counts.sum() + 1), np.cumsum(np.append(0, counts)), np.arange(len(row)))
    column, row = (np.interp(places, np.arange(len(row)), axis) for axis in (column, row))
    down = bool(vertical and vertical.down)
    elevation, steps = _sampled(model, column, row, places, -unit if down else unit)
    if vertical and down:
        above = (elevation > 0).sum() > len(elevation) / 2
        notes.append(Note("survey.terrain_depths_above" if above else "survey.terrain_depths", vertical.name))
    elif not vertical and (offshore or is_downward(model.descriptions[0] or "")) and np.median(elevation) > 0:
        notes.append(Note("survey.terrain_direction"))
    return Terrain(places, elevation, [*notes, *steps])


def read_terrain(
    data: bytes, longitude: Array, latitude: Array, stated: ProfileFile, *, offshore: bool
) -> Terrain:
    """`offshore` if the line's own file is in a system of depths."""
    try:
        import rasterio
    except ImportError:
        raise Refusal(
            "reading an elevation model needs an extra", "run: pip install 'pipespec[terrain]'"
        ) from None
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            # GDAL otherwise drops the vertical system of a GeoTIFF 1.0.
            rasterio.Env(GTIFF_REPORT_COMPD_CS="YES"),
            rasterio.MemoryFile(data) as file,
            # Only this driver, since others can name further files and addresses.
            file.open(driver="GTiff") as model,
        ):
            return _along_the_line(model, longitude, latitude, stated, offshore=offshore)
    except Refusal:
        raise
    # A damaged file raises whatever its bytes lead to.
    except Exception:
        raise Refusal("this is not a readable GeoTIFF file", "open it and save it again") from None

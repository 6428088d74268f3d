"""The voids of an elevation model that no tag declares.

A value such as -999 marks a void on land, and is a real depth on a continental slope. The cells around it tell which.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pipespec.methods.constants import Array

# In m, from below the deepest trench to above the highest summit.
ELEVATIONS = (-11e3, 9e3)
_NINES = (999, 999.9, 999.99, 999.999, 9998, 9999, 9999.9, 9999.99, 9999.999, 99999, 999999)
_MARKERS = (
    *_NINES, *(-value for value in _NINES), -99, -99.9, -99.99, -999.25, -7777, -8888, 8888,
    -32768, -32767, -32766, 32766, 32767, 32768, 65534, 65535,
)  # fmt: skip
# In m, beyond what the slope explains: the step around a marker that is a void, and around any suspect value.
_MARKER_STEP, _SUSPECT_STEP = 25.0, 100.0
_TIMES_THE_SLOPE = 3.0
# In m. A hole this far below the sea, with dry land all around, is a void whatever its value.
_BELOW_ANY_LAND = -450.0
# In cells: how far a patch of one value is followed, and the width of the ground that it is compared with.
_REACH, MARGIN = 32, 3
_MAXIMUM_SUSPECTS = 200


@dataclass(frozen=True)
class Cells:
    """A window of the model, as it is stored. Metres upwards are `stored * scale + offset`."""

    stored: Any
    scale: float
    offset: float

    def metres(self, index: Any) -> Array:
        """NaN for a tagged void."""
        with np.errstate(all="ignore"):
            return np.asarray(self.stored[index].astype(float).filled(np.nan) * self.scale + self.offset)

    def is_marker(self, index: Any) -> Any:
        values, markers = self.stored.data[index], [*_MARKERS]
        if values.dtype.kind in "iu":
            markers += filter(None, (np.iinfo(values.dtype).min, np.iinfo(values.dtype).max))
        with np.errstate(all="ignore"):
            # Single precision does not hold -999.9 exactly.
            return np.isin(values.astype(np.float32), np.array(markers, np.float32))


def _implausible(metres: Array) -> Any:
    return ~((metres >= ELEVATIONS[0]) & (metres <= ELEVATIONS[1]))


def _surroundings(cells: Cells, row: int, column: int, seen: Any) -> tuple[Array, float]:
    """The heights that border a patch of one value, and the mean step between the cells near it."""
    from scipy import ndimage

    top, left = max(row - _REACH, 0), max(column - _REACH, 0)
    window, square = np.s_[top : row + _REACH + 1, left : column + _REACH + 1], np.ones((3, 3), bool)
    labels, _ = ndimage.label(cells.stored.data[window] == cells.stored.data[row, column], square)
    patch, metres = labels == labels[row - top, column - left], cells.metres(window)
    seen[window] |= patch
    sound = ~(patch | cells.is_marker(window) | _implausible(metres))
    near = np.where(sound & ndimage.binary_dilation(patch, square, MARGIN), metres, np.nan)
    steps = np.abs(np.concatenate([np.diff(near, axis=axis).ravel() for axis in (0, 1)]))
    steps = steps[np.isfinite(steps)]
    return metres[sound & ndimage.binary_dilation(patch, square)], float(steps.mean()) if steps.size else 0.0


def untagged(cells: Cells, rows: Any, columns: Any) -> tuple[int | None, int | None]:
    """Among these cells, the index of a void, and that of a value which may be one."""
    metres, markers = cells.metres((rows, columns)), cells.is_marker((rows, columns))
    if (wild := _implausible(metres)).any():
        return int(wild.argmax()), None
    # A void with any other value, such as zero, is the lowest or the highest cell on the way.
    extremes = (np.flatnonzero(metres == value)[:_MAXIMUM_SUSPECTS] for value in (metres.min(), metres.max()))
    seen, suspect = np.zeros(cells.stored.shape, bool), None
    for at in np.concatenate((np.flatnonzero(markers), *extremes)).tolist():
        if seen[rows[at], columns[at]]:
            continue
        border, slope = _surroundings(cells, rows[at], columns[at], seen)
        if not border.size:
            if markers[at]:
                return at, None
            continue
        step = np.abs(border - metres[at]).mean() - _TIMES_THE_SLOPE * slope
        if step > _MARKER_STEP and (markers[at] or (metres[at] < _BELOW_ANY_LAND and border.min() > 0)):
            return at, None
        if step > _SUSPECT_STEP and suspect is None:
            suspect = at
    return None, suspect

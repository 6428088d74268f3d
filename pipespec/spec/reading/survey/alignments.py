"""A survey from a LandXML alignment and its profile. Its stations are horizontal."""

import math
from xml.etree.ElementTree import Element

import numpy as np

from pipespec.methods.constants import Array
from pipespec.spec.errors import Refusal
from pipespec.spec.reading.files import unreadable
from pipespec.spec.reading.survey import systems
from pipespec.spec.reading.survey.alignment_names import Choice, chosen
from pipespec.spec.reading.survey.columns import FOOT, MILE, unit_in
from pipespec.spec.reading.survey.coordinate_geometry import geometry
from pipespec.spec.reading.survey.vertical_curves import profile_points
from pipespec.spec.sections.survey import KEY, Note, ProfileFile, Survey

_UNITS = {
    **{"meter": 1.0, "kilometer": 1e3, "centimeter": 0.01, "millimeter": 1e-3},
    **{"foot": FOOT, "feet": FOOT, "ussurveyfoot": 1200 / 3937, "inch": FOOT / 12, "mile": MILE},
}
# In m: two ends, lengths or heights that differ by more get a warning.
_MATTERS = 1.0
_MAXIMUM_LISTED = 20


def _units(root: Element, stated: ProfileFile) -> tuple[float, float, list[Note]]:
    """Of stations and of elevations."""
    units: dict[str, str] = next((system.attrib for system in root.iterfind("{*}Units/*")), {})
    if not (unit := stated.distance_unit or _UNITS.get(units.get("linearUnit", "").lower())):
        raise Refusal("it names no unit of length", f"state {KEY}.distance_unit as ft or m")
    written = units.get("elevationUnit", "")
    up = stated.elevation_unit or _UNITS.get(written.lower()) or unit_in(written)
    return unit, up or unit, [Note("survey.elevation_unit", written[:40])] * bool(written and not up)


def _vertical(root: Element) -> systems.Vertical | None:
    keys: dict[str, str] = next((system.attrib for system in root.iterfind("{*}CoordinateSystem")), {})
    code = keys.get("epsgCode", "")
    try:
        return systems.vertical_of(keys.get("ogcWktCode") or (f"EPSG:{code}" if code.isdecimal() else None))
    except Refusal:
        # The format itself says that its values are elevations.
        return None


def _within(points: Array, start: float, end: float, unit: float) -> tuple[Array, Array, list[Note]]:
    """A profile, cut or extended to the stations of its alignment."""
    (x, z), notes = points.T, []
    if x[0] < start < end or start < end < x[-1]:
        notes += [Note("survey.long_profile")] * bool(max(start - x[0], x[-1] - end) * unit > _MATTERS)
        inside = np.clip([x[0], *x[(x > start) & (x < end)], x[-1]], start, end)
        x, z = inside, np.interp(inside, x, z)
    widths = int((x[0] - start) * unit > _MATTERS), int((end - x[-1]) * unit > _MATTERS)
    notes += [Note("survey.short_profile")] * any(widths)
    return np.pad(x, widths, constant_values=(start, end)), np.pad(z, widths, "edge"), notes


def _by_geometry(rows: Array, length: float, unit: float, up: float) -> list[Note]:
    """Checks a geometry that is itself the profile."""
    if (lacking := np.isnan(rows[:, 3])).any():
        raise Refusal(
            f"point {lacking.argmax() + 1} has no altitude, though others have", "give it one, or delete it"
        )
    gaps = np.flatnonzero(rows[:, 4] * unit > _MATTERS)[:_MAXIMUM_LISTED]
    # Programs give the length of a 3D line in plan or along its slope.
    sloping = np.hypot(np.diff(rows[:, 0]) * unit, np.diff(rows[:, 3]) * up).sum()
    differs = length and min(abs(length * unit - drawn) for drawn in (rows[-1, 0] * unit, sloping)) > _MATTERS
    return [
        *[Note("survey.gaps", ", ".join(map(str, gaps)))] * bool(gaps.size),
        *[Note("survey.alignment_length", f"{length:.10g}")] * bool(differs),
    ]


def _profile(choice: Choice, rows: Array, unit: float, up: float) -> tuple[Array, Array, list[Note]]:
    """Stations and elevations in the file's units: from the profile, or else from the geometry."""
    start, length = (float(choice.alignment.get(key) or 0) for key in ("staStart", "length"))
    drawn, has_heights = rows[-1, 0] if len(rows) else 0.0, bool(np.nan_to_num(rows[:, 3]).any())
    if choice.profile is None and has_heights:
        return start + rows[:, 0], rows[:, 3], _by_geometry(rows, length, unit, up)
    if choice.profile is None:
        return np.array([start, start + (length or drawn)]), np.zeros(2), []
    points, notes = profile_points(choice.profile, start, start + (length or math.inf))
    x, z, ends = _within(points, start, start + length if length else max(start + drawn, points[-1, 0]), unit)
    if has_heights and np.nanmax(np.abs(np.interp(start + rows[:, 0], x, z) - rows[:, 3])) * up > _MATTERS:
        notes.append(Note("survey.geometry_heights"))
    return x, z, [*notes, *ends]


def _plan(rows: Array, along: Array) -> Array | None:
    """For the drawing, with each curve as its chord."""
    if len(rows) < 2:
        return None
    plan = np.column_stack([np.interp(along, rows[:, 0], rows[:, axis]) for axis in (2, 1)])
    return plan if np.isfinite(plan).all() else None


def alignment_survey(root: Element, stated: ProfileFile) -> Survey:
    choice = chosen(root, stated.name)
    unit, up, notes = _units(root, stated)
    notes += [Note("survey.equations")] * (choice.alignment.find("{*}StaEquation") is not None)
    try:
        with np.errstate(all="raise", under="ignore"):
            rows = geometry(root, choice.alignment)
            x, z, remarks = _profile(choice, rows, unit, up)
            plan = _plan(rows, x - float(choice.alignment.get("staStart") or 0))
            x, z = x * unit, z * up
    except Refusal:
        raise
    except (ValueError, IndexError, ArithmeticError):
        raise unreadable(stated.file, "LandXML") from None
    if not np.isfinite([x, z]).all():
        raise unreadable(stated.file, "LandXML")
    if z.any() and (vertical := _vertical(root)):
        z, signs = vertical.elevations(z)
        notes += signs
    read_as = (("name", stated.name or choice.label),)
    return Survey(x, z, None if plan is None else plan * unit, read_as, (*notes, *remarks), stations=x)

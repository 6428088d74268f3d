"""A survey from a table of elevations, by chainage or by coordinates."""

import re
from dataclasses import dataclass, replace

import numpy as np

from pipespec.methods import geodesy
from pipespec.methods.constants import Array
from pipespec.spec.errors import Refusal, SpecError
from pipespec.spec.reading.headings import words_of
from pipespec.spec.reading.numerals import Exact, Mark, could_be_either, first_mark, with_point
from pipespec.spec.reading.safety_columns import EVERY_SUBJECT
from pipespec.spec.reading.survey.angles import degrees
from pipespec.spec.reading.survey.columns import FOOT, MILE, Meaning, is_downward, meaning, unit_in
from pipespec.spec.reading.survey.finding import COORDINATES, find_columns
from pipespec.spec.reading.survey.maps import Beside, located, on_the_earth
from pipespec.spec.reading.tables import InputTable
from pipespec.spec.sections.survey import KEY, Note, ProfileFile, Survey

_PLAIN = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,2})?", re.ASCII)
_STATION = re.compile(r"(?:[A-Za-z]{1,3}\.? ?)?(-?)(\d{1,6}) ?\+ ?(\d{2,3})(?:[.,](\d+))?", re.ASCII)
_DEEPEST_COVER = 6.0
_MUCH_LONGER = 1.2
_NEGATIVE = {"w", "west", "o", "oeste", "s", "south", "sur"}
_REMARK = re.compile(r"not[ae]|remark|co?mm?ent|obs|descr|feature|nam|nombre|type|tipo|label|crossing|cruce")
_WORD = re.compile(r"[^\W\d]{2}")
_UNIT_NAMES = {1.0: "m", 1e3: "km", FOOT: "ft", MILE: "mi"}


@dataclass(frozen=True)
class _Column:
    table: InputTable
    index: int
    axis: str
    mark: Mark | None
    stated_unit: float | None = None

    @property
    def title(self) -> str:
        return self.table.headers[self.index].text

    @property
    def meaning(self) -> Meaning:
        return meaning(self.title)

    @property
    def unit(self) -> float | None:
        return self.stated_unit or self.meaning.unit

    def _unit(self) -> float:
        if self.unit is None:
            strange = self.meaning.strange_unit
            axis = "elevation" if self.axis == "elevation" else "distance"
            raise Refusal(
                f"'{strange}' is not a unit of length" if strange else "this column names no unit",
                f"state {KEY}.{axis}_unit, or put the unit in its header",
            )
        return self.unit

    def _station(self, match: re.Match[str]) -> float:
        """12+340 is in metres. 12+34 is a hundred to the station, of feet or of metres."""
        sign, whole, rest, decimals = match.groups()
        value = float(f"{sign}{whole}{rest}.{decimals or 0}")
        if len(rest) == 3 and self.unit in (None, 1.0, 1e3):
            return value
        if self.unit not in (1.0, FOOT):
            raise Refusal(
                f"'{match[0]}' could be in feet or in metres", f"state {KEY}.distance_unit as ft or m"
            )
        return value * self.unit

    def _length(self, cell: str) -> float:
        if post := re.fullmatch(r"(?i)(kp|pk|km|mp)\.? ?([\d.,]+)", cell):
            cell = f"{post[2]} {'mi' if post[1].lower() == 'mp' else 'km'}"
        cell = re.sub(r"(?<=\d)['′’]$", " ft", cell)
        if (ending := re.fullmatch(r"(.*\d\+[\d.,]+) ?(m|ft)", cell)) and self.axis == "distance":
            return replace(self, stated_unit=unit_in(ending[2]))._length(ending[1])
        if self.axis == "distance" and "+" in cell and (station := _STATION.fullmatch(cell)):
            return self._station(station)
        text = with_point(cell, self.mark, f"state {KEY}.decimal_mark as point or comma")
        if match := _PLAIN.match(text):
            if not (rest := text[match.end() :].strip()):
                return float(text) * self._unit()
            if rest.isalpha() and (own := unit_in(rest)):
                return float(match[0]) * own
        raise Refusal(
            f"'{cell[:40]}' is not a number" if cell else f"this row has no {self.axis}",
            "mend it or delete it; a header takes one row, and one more for units",
        )

    def lengths(self) -> Array:
        found, unit, plain = np.empty(len(self.table.rows)), self.unit, self.mark == "point"
        for place, cell in enumerate(self.table.column(self.index)):
            try:
                quick = unit and (plain or isinstance(cell, Exact)) and _PLAIN.fullmatch(cell)
                if self.axis in COORDINATES[1]:
                    found[place] = degrees(cell, self.axis)
                else:
                    found[place] = float(cell) * unit if unit and quick else self._length(cell)
            except Refusal as refusal:
                raise self.table.problem(
                    self.table.rows[place].line, self.title, str(refusal), refusal.remedy
                ) from None
        return found


def _without_footer(table: InputTable, distance: int) -> tuple[InputTable, list[Note]]:
    """Words under the last point, such as a total or a source, are no points."""
    count, cells = len(table.rows), list(table.column(distance))
    # A total has its word before its numbers, or alone in a cell. A point may have one in its remark.
    last = table.rows[-1].cells if count else []
    if any(
        (re.match if at < distance else re.fullmatch)(r"(?i)(sub)?total(es|s)?:?|suma?\b:?", cell)
        for at, cell in enumerate(last)
    ):
        count -= 1
    while (
        count
        and not _STATION.fullmatch(cells[count - 1])
        and not re.match(r"([NSEWO] ?)?[-+.,(]*\d", cells[count - 1])
    ):
        if not next(filter(None, table.rows[count - 1].cells))[0].isalpha():
            break
        count -= 1
    if count in (0, len(cells)):
        return table, []
    shortened = replace(table, rows=table.rows[:count], skipped=table.skipped + table.rows[count:])
    return shortened, [Note("survey.footer", str(table.rows[count].line))]


def _plan(table: InputTable, length: float) -> tuple[Array | None, list[int]]:
    """With its two columns. Coordinates serve only the drawing, so any that cannot be read are left unused."""
    roles = {meaning(each.text).role: index for index, each in enumerate(table.headers)}
    for pair in COORDINATES:
        if not all(role in roles for role in pair):
            continue
        marks = table.marks(places := [roles[role] for role in pair])
        try:
            x, y = (_Column(table, roles[axis], axis, marks[roles[axis]], 1.0).lengths() for axis in pair)
        except SpecError:
            continue
        if pair[0] == "longitude":
            return (geodesy.plan(x, y), places) if np.abs(y).max() <= 90 else (None, [])
        # Their unit is that which makes the drawn line as long as the chainage.
        drawn = np.hypot(np.diff(x), np.diff(y)).sum()
        unit = next((unit for unit in _UNIT_NAMES if 0.8 < drawn * unit / length < 1.1), None)
        return (np.column_stack((x, y)) * unit, places) if unit else (None, [])
    return None, []


def _split_numbers(table: InputTable, places: list[int], stated: ProfileFile) -> list[Note]:
    """A decimal comma without quotes cuts a number in two, and pushes a number into a column that has none."""
    if table.reading.delimiter != "," or stated.decimal_mark == "point":
        return []
    later = range(max(places) + 1, len(table.headers))
    worded = [
        at
        for at in later
        if not table.headers[at].written
        or _REMARK.match(table.headers[at].name)
        or any(map(_WORD.search, table.column(at)))
    ]
    narrowest = min((len(row.cells) for row in table.rows), default=0)
    pointed = any("." in cell or "," in cell for at in places for cell in table.column(at))
    for row in table.rows:
        cells = row.cells
        if len(cells) <= later.start or not any(
            re.fullmatch(r"[-+]?\d+(\+\d+)?", cells[at]) and cells[at + 1].isdecimal() for at in places
        ):
            continue
        pushed = any(_PLAIN.fullmatch(cells[at]) for at in worded if at < len(cells))
        wider = len(cells) > narrowest and _PLAIN.fullmatch(cells[later.start])
        if pushed or wider or any(re.fullmatch(r"0\d+", cells[at]) for at in places[1:]):
            if pointed:
                return [Note("survey.split_number", str(row.line))]
            remedy = f"part the columns with semicolons, or if none does, state {KEY}.decimal_mark: point"
            raise table.problem(row.line, "", "a decimal comma seems to have split a number in two", remedy)
    return []


def _side_column(angle: _Column) -> int | None:
    """The column that holds nothing but the hemisphere of each row, unless the angle's heading gives it."""
    if angle.axis not in COORDINATES[1] or _NEGATIVE & set(words_of(angle.title)):
        return None
    letters, table = set("NS" if angle.axis == "latitude" else "EWO"), angle.table
    candidates = (at for at, header in enumerate(table.headers) if not header.ignored)
    return next((at for at in candidates if all(cell.upper() in letters for cell in table.column(at))), None)


def _by_coordinates(x: _Column, y: _Column, elevation: Array, stated: ProfileFile, beside: Beside) -> Survey:
    table = x.table
    if x.axis == "longitude" or stated.crs:
        points = np.column_stack((*(replace(each, stated_unit=1.0).lengths() for each in (x, y)), elevation))
        for at, each in enumerate((x, y)):
            # A header such as `Longitude W` gives the side.
            if x.axis == "longitude" and _NEGATIVE & set(words_of(each.title)):
                points[:, at] = -np.abs(points[:, at])
            elif (side := _side_column(each)) is not None:
                signs = [-1.0 if cell.lower() in _NEGATIVE else 1.0 for cell in table.column(side)]
                points[:, at] = signs * np.abs(points[:, at])
        try:
            points, read_as, _ = located(points, stated.crs)
        except Refusal as refusal:
            raise table.problem(table.header_line, "", str(refusal), refusal.remedy) from None
        found = on_the_earth(points, stated, beside)
        return replace(found, read_as=(*read_as, *found.read_as))
    plan = np.column_stack((x.lengths(), y.lengths()))
    if stated.terrain or (not (x.meaning.unit or stated.distance_unit) and np.abs(plan).max() <= 180):
        remedy = f"state {KEY}.crs, which for degrees is EPSG:4326; or for a local grid, distance_unit"
        raise table.problem(table.header_line, "", "the system of these coordinates is not known", remedy)
    legs = np.linalg.norm(np.diff(np.column_stack((plan, elevation)), axis=0), axis=1)
    return Survey(np.cumsum(np.append(0.0, legs)), elevation, plan)


def _check_widths(table: InputTable) -> None:
    for row in table.rows:
        # Where spaces part the cells, one that is missing would shift the rest.
        if table.reading.delimiter == " " and len(row.cells) != len(table.headers):
            raise table.problem(
                row.line,
                "",
                "this row and the header have different numbers of cells",
                "part the columns with tabs or commas",
            )
        # Words beyond the last header are a remark, but a number there has been pushed out of its column.
        beyond = row.cells[len(table.headers) :]
        if table.reading.delimiter == "," or (table.reading.delimiter and any(map(_PLAIN.fullmatch, beyond))):
            table.check_width(row)


def _elevations(up: _Column, stated: ProfileFile) -> tuple[Array, list[Note]]:
    elevation, table = up.lengths(), up.table
    if not is_downward(up.title):
        return elevation, []
    if stated.elevation_column is None and len(elevation) and np.median(np.abs(elevation)) < _DEEPEST_COVER:
        remedy = f"name the route's column in {KEY}.elevation_column"
        raise table.problem(table.header_line, up.title, "this could be a depth of cover", remedy)
    signed = bool((elevation < 0).sum() > len(elevation) / 2)
    return elevation if signed else 0.0 - elevation, [Note("survey.negative_depth", up.title)] * signed


def table_survey(data: bytes, stated: ProfileFile, beside: Beside) -> tuple[Survey, list[int] | None]:
    """The points in the file's order, and the row of each."""
    table, places = find_columns(data, stated)
    table, notes = _without_footer(table, next(iter(places.values())))
    _check_widths(table)
    notes += _split_numbers(table, sorted(places.values()), stated)
    marks = table.marks(places.values())
    columns = {
        axis: _Column(
            table,
            at,
            axis,
            marks[at],
            stated.elevation_unit if axis == "elevation" else stated.distance_unit,
        )
        for axis, at in places.items()
    }
    up = columns.get("elevation")
    if "east" in columns and up and up.unit == 1 and not (columns["east"].unit or stated.crs):
        # A grid in feet hardly ever has its heights in metres, though the converse is common.
        columns |= {axis: replace(columns[axis], stated_unit=1.0) for axis in COORDINATES[0]}
        notes.append(Note("survey.grid_in_metres"))
    elevation, own = _elevations(up, stated) if up else (np.zeros(len(table.rows)), [])
    used = {at for axis, at in places.items() if not (axis == "elevation" and stated.terrain)}
    if "distance" in columns or len(table.rows) < 2:
        distance = columns["distance"].lengths() if "distance" in columns else 0 * elevation
        span = float(np.ptp(distance)) if len(distance) else 0.0
        plan, drawn_from = _plan(table, span) if span else (None, [])
        found = Survey(distance, elevation, plan)
        used |= set(drawn_from)
    else:
        x, y, *_ = columns.values()
        found = _by_coordinates(x, y, elevation, stated, beside)
        used |= {at for column in (x, y) if (at := _side_column(column)) is not None}
    if problems := [*table.safety_problems(used, EVERY_SUBJECT, "ground")]:
        raise SpecError(problems)
    if (
        "distance" in columns
        and found.plan is not None
        and not stated.distance_column
        and not stated.distance_unit
    ):
        drawn = np.linalg.norm(np.diff(found.plan, axis=0), axis=1).sum()
        own += [Note("survey.longer_in_plan", columns["distance"].title)] * bool(drawn > _MUCH_LONGER * span)
    read_as = [("sheet", table.reading.sheet)] if table.reading.sheet else []
    evident = table.reading.delimiter == "," or any(first_mark(table.column(i)) for i in places.values())
    for column in columns.values():
        read_as.append((f"{column.axis}_column", column.title))
        if column.axis in COORDINATES[1]:
            continue
        if not (stated.decimal_mark or evident) and any(map(could_be_either, table.column(column.index))):
            own.append(Note("survey.point_assumed", column.title))
        if column.unit in _UNIT_NAMES:
            read_as.append(("elevation_unit" if column is up else "distance_unit", _UNIT_NAMES[column.unit]))
        if column.meaning.unit not in (None, column.unit) and not column.meaning.implied:
            own.append(Note("survey.other_unit", column.title))
    found = replace(
        found,
        read_as=(*read_as, *found.read_as),
        warnings=(*notes, *own, *found.warnings),
        unused=table.unused(used),
    )
    return found, None if stated.terrain else [row.line for row in table.rows]

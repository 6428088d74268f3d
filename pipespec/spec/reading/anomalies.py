"""An inspection's table of metal loss. Its other columns, of which vendors have dozens, are named as unused."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pipespec.data.pipes import GRADES, Grade
from pipespec.methods.constants import Array
from pipespec.spec.errors import Refusal, SpecError, suggest
from pipespec.spec.fields import CHAINAGE, Context, Read, quantity
from pipespec.spec.reading.headings import Header, with_trailing_unit
from pipespec.spec.reading.locating import find_table
from pipespec.spec.reading.safety_columns import EVERY_SUBJECT, subject_of
from pipespec.spec.reading.sheets import Row
from pipespec.spec.reading.tables import InputTable, holds_data
from pipespec.spec.sections.existing import ANOMALIES, Features
from pipespec.spec.sections.pipe import GRADE, OUTSIDE_DIAMETER
from pipespec.spec.sections.tables import TableFile, Unused
from pipespec.units.registry import UnitError

_WHICH_WALL = "nom|nominal|local|pipe|joint|measured|meas|actual|ref|reference|de|del|la|tubo|pared|medido"
_DEEPEST = "peak|max|maximum|maxima"
_FLAW = "feature|anomaly|defect|metal_loss|ml"
_COLUMNS = {
    "chainage": "chainage|at|(log_|abs_|absolute_)?dist(ance)?|odo(meter)?|station|kp|pk|cadenamiento|"
    "distancia(_absoluta)?|progresiva|odometro",
    "depth": f"(({_DEEPEST}|{_FLAW})_)*(depth|profundidad|prof)(_({_DEEPEST}))?|(wall|metal)_loss",
    "length": f"((axial|{_FLAW})_)*(length|len)|longitud(_axial)?|largo",
    "wall": f"(({_WHICH_WALL})_)*((wall_?)?(thickness|thick|thk|thkn|thck)|wall(_t)?|n?w_?t|t|tnom|espesor|esp)"
    f"(_({_WHICH_WALL}))*",
    "outside_diameter": "(pipe_)?(o_?d|(outside|outer|external)_dia(meter)?)|diametro_ext(erior|erno)?",
    "grade": "(pipe_|steel_|material_)?grade|grado",
    "smys": "smys",
    "name": "name|id|feature(_(id|no|number))?|nombre",
}
_NEEDED = ("chainage", "depth", "length")
_TOTALS = ("total", "totals", "totales", "sum", "suma")
_NEEDS = "head the columns chainage [m], depth [%] and length [mm], in any units, or map them under columns"
_SHARE, _DEPTH = quantity("percent", "0 %", "100 %"), quantity("diameter", "0 mm", "100 mm")
_READERS = {
    "chainage": CHAINAGE,
    "length": quantity("diameter", "0.5 mm", "100 m"),
    "wall": quantity("diameter", "1 mm", "100 mm"),
    "outside_diameter": OUTSIDE_DIAMETER,
    "smys": quantity("stress", "150 MPa", "850 MPa"),
}
# Tables of grades round their strengths by this much.
_SAME_GRADE = 1.02


def _role(header: Header) -> str | None:
    term = with_trailing_unit(header).term
    return next((role for role, names in _COLUMNS.items() if re.fullmatch(names, term)), None)


def _columns(table: InputTable) -> dict[str, list[int]]:
    """The columns of each role. Where there are several, each feature takes the worst of their values."""
    places = defaultdict[str, list[int]](list)
    for index, header in enumerate(table.headers):
        role, cells = _role(header), [*table.column(index)]
        if header.mapped and not (role or header.ignored):
            message = f"'{header.name}' is no input"
            raise table.problem(table.header_line, header.written, message, suggest(header.name, _COLUMNS))
        # `OD` may say on which surface a feature lies, and `ID [mm]` is no name.
        measure = subject_of(header, cells, ["diameter"])
        if role and (
            header.mapped or not (measure if role == "name" else role == "outside_diameter" and not measure)
        ):
            places[role].append(index)
    for role in ("chainage", "name"):
        places[role] = [index for index in places[role] if table.headers[index].mapped] or places[role]
    if len(places["chainage"]) > 1:
        index = places["chainage"][1]
        raise table.problem(
            table.header_line, table.headers[index].name, "this column is repeated", table.how_to_map(index)
        )
    if missing := [role for role in _NEEDED if not places[role]]:
        raise table.problem(table.header_line, missing[0], "this column is missing", _NEEDS)
    if not table.rows:
        raise table.problem(
            table.header_line, "", "there are no items under the header", "add at least one row"
        )
    places["name"] = places["name"][:1]
    return places


def _check_rows(table: InputTable, places: dict[str, list[int]]) -> None:
    needed = [places[role][0] for role in _NEEDED]
    for row in table.skipped:
        cells = (row.cells[index] if index < len(row.cells) else "" for index in needed)
        if row.line < table.header_line and all(re.fullmatch(r"[\d.,+]+ ?%?", cell) for cell in cells):
            raise table.problem(
                row.line, "", "this looks like a feature, and is above the header", "keep one table"
            )
    for row in table.rows:
        table.check_width(row)
    for index in places["name"]:
        for row, name in zip(table.rows, table.column(index), strict=True):
            if name.lower().strip(" :") in _TOTALS:
                raise table.problem(
                    row.line, "name", "this row is a total", "keep only the rows of metal loss"
                )


class _Cells:
    """Reads a table's columns. An empty cell is NaN."""

    def __init__(self, table: InputTable, numeric: list[int], context: Context) -> None:
        self.table, self.marks, self.context = table, table.marks(numeric), context

    def numbers(self, index: int, read: Read, unit: str | None = None) -> Array:
        table, mark = self.table, self.marks[index]
        cells, unit = list(table.column(index)), unit or table.headers[index].unit
        if mark == "point" and unit:
            # Most tables are plain numbers under a unit, for which reading the two extremes is enough.
            with suppress(ValueError):
                plain = np.array(cells, dtype=float)
                extremes = float(plain.min()), float(plain.max())
                values = [read.value(f"{number!r} {unit}", self.context) for number in extremes]
                return np.asarray(np.interp(plain, extremes, values))
        known = {"": np.nan}
        for row, cell in zip(table.rows, cells, strict=True):
            if cell not in known:
                try:
                    known[cell] = read.value(table.quantity(cell, mark, unit), self.context)
                except (Refusal, UnitError) as error:
                    raise table.problem(
                        row.line, table.headers[index].name, str(error), error.remedy
                    ) from None
        return np.array([known[cell] for cell in cells])

    def worst(self, columns: list[Array], pick: np.ufunc) -> Array:
        return np.asarray(pick.reduce([np.full(len(self.table.rows), np.nan), *columns]))

    def depths(self, places: list[int]) -> tuple[Array, Array]:
        """As a share of the wall, and as a length."""
        shares, lengths = [], []
        for index in places:
            unit = self.table.headers[index].unit or next(filter(None, self.table.column(index)), "")
            if "%" not in unit:
                lengths.append(self.numbers(index, _DEPTH))
                continue
            shares.append(share := self.numbers(index, _SHARE, "%"))
            if np.fmax.reduce(share) <= 0.01:
                message, remedy = "no depth is over 1 % of the wall", "write 35 for 35 %, and not 0.35"
                raise self.table.problem(self.table.rows[0].line, "depth", message, remedy)
        return self.worst(shares, np.fmax), self.worst(lengths, np.fmax)

    def strengths(self, index: int) -> Array:
        """The SMYS of the grade in each cell."""
        known = {"": np.nan}
        for row, cell in zip(self.table.rows, self.table.column(index), strict=True):
            if cell not in known:
                try:
                    known[cell] = GRADE.value(cell, self.context).smys
                except Refusal as error:
                    remedy = f"{error.remedy}; or, {self.table.how_to_map(index)}"
                    raise self.table.problem(row.line, "grade", str(error), remedy) from None
        return np.array([known[cell] for cell in self.table.column(index)])


def _grades(smys: Array) -> list[Grade | None]:
    """For its tensile strength, each is named as the strongest grade that it reaches."""
    ranked = sorted(GRADES.values(), key=lambda grade: grade.smys)
    known: dict[float, Grade | None] = {0.0: None}
    for strength in set(np.nan_to_num(smys).tolist()) - {0.0}:
        reached = [grade for grade in ranked if grade.smys <= strength * _SAME_GRADE] or ranked[:1]
        known[strength] = replace(reached[-1], smys=strength)
    return [known[strength] for strength in np.nan_to_num(smys).tolist()]


def _is_a_feature(first: Header, row: Row) -> bool:
    """A name may start with #. To drop a feature is never the safe guess."""
    return _role(first) in (None, "name") and holds_data(row) and sum(map(bool, row.cells)) > len(_NEEDED)


def read_features(
    data: bytes, stated: TableFile, context: Context, extent: tuple[float, float]
) -> tuple[Features, Unused]:
    def score(headers: list[Header]) -> int:
        return len({*map(_role, headers)} - {None})

    table = find_table(data, stated, ANOMALIES, score, _NEEDS, hash_is_data=_is_a_feature)
    table = replace(table, headers=[*map(with_trailing_unit, table.headers)])
    places = _columns(table)
    used = {index for indices in places.values() for index in indices}
    if problems := [*table.safety_problems(used, EVERY_SUBJECT)]:
        raise SpecError(problems)
    _check_rows(table, places)
    cells = _Cells(table, sorted(used - {*places["name"], *places["grade"]}), context)
    lines = [row.line for row in table.rows]
    read = {
        role: [cells.numbers(index, reader) for index in places[role]] for role, reader in _READERS.items()
    }
    (share, depth), (chainage,) = cells.depths(places["depth"]), read["chainage"]
    length = cells.worst(read["length"], np.fmax)
    for role, values in zip(_NEEDED, (chainage, np.fmax(share, depth), length), strict=True):
        if (empty := np.isnan(values)).any():
            raise table.problem(
                lines[empty.argmax()], role, "has no value", "keep only the rows of metal loss"
            )
    start, end = extent
    if (off := (chainage < start - 1e-3) | (chainage > end + 1e-3)).any():
        remedy = f"give a chainage from {start:.7g} to {end:.7g} m"
        raise table.problem(lines[off.argmax()], "chainage", "this is not between the two ends", remedy)
    names = list(table.column(places["name"][0])) if places["name"] else [""] * len(lines)
    features = Features(
        [name[:60] or str(number) for number, name in enumerate(names, 1)],
        lines,
        chainage,
        length,
        share,
        depth,
        cells.worst(read["wall"], np.fmin),
        cells.worst(read["outside_diameter"], np.fmax),
        _grades(cells.worst([*read["smys"], *map(cells.strengths, places["grade"])], np.fmin)),
    )
    return features, table.unused(used)

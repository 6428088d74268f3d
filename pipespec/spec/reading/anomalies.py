"""An inspection's table of metal loss. Its other columns, of which vendors have dozens, are named as unused."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import compress

import numpy as np

from pipespec.data.pipes import GRADES, Grade
from pipespec.methods.constants import Array
from pipespec.spec.errors import Refusal, SpecError, suggest
from pipespec.spec.fields import CHAINAGE, Context, Read, quantity
from pipespec.spec.reading.headings import Header, with_trailing_unit
from pipespec.spec.reading.locating import find_table
from pipespec.spec.reading.safety_columns import EVERY_SUBJECT, Subject, is_blank, subject_of
from pipespec.spec.reading.sheets import Row
from pipespec.spec.reading.tables import InputTable, holds_data
from pipespec.spec.sections.existing import ANOMALIES, Features
from pipespec.spec.sections.pipe import GRADE, OUTSIDE_DIAMETER
from pipespec.spec.sections.tables import Disagreement, TableFile, Unused
from pipespec.units.registry import UnitError

_WHICH_WALL = (
    "nominal|nom|local|pipe|joint|measured|meas|actual|reference|ref|original|minimum|min|minimo|del|de|la|tubo|"
    "pared|medido"
)
_DEEPEST = "peak|max|maximum|maxima"
_FLAW = "feature|anomaly|defect|metal_loss|ml"
_COLUMNS = {
    "chainage": "chainage|at|(log_|abs_|absolute_)?dist(ance)?|odo(meter)?|station|kp|pk|cadenamiento|"
    "distancia(_absoluta)?|progresiva|odometro",
    "depth": f"(({_DEEPEST}|{_FLAW})_)*(depth|profundidad|prof)(_({_DEEPEST}))?|(wall|metal)_loss",
    "length": f"((axial|{_FLAW})_)*(length|len)|longitud(_axial)?|largo",
    "wall": f"(({_WHICH_WALL})_?){{0,3}}((wall_?)?(thickness|thick|thk|thkns?|thck)|wall(_t)?|[nl]?w_?t|t[n0]?|"
    f"espesor(es)?|esp|grosor|pared)(_?({_WHICH_WALL})){{0,4}}",
    "outside_diameter": "(pipe_)?(o_?d|(outside|outer|external)_dia(meter)?)|diametro_ext(erior|erno)?",
    "grade": "(pipe_|steel_|material_)?grade|grado",
    "smys": "smys",
    "name": "name|id|feature(_(id|no|number))?|nombre",
}
# These are taken at their word, whatever their cells hold.
_STANDARD = {
    "chainage": "chainage|at|distance|log_dist(ance)?|odometer|station|kp|pk|cadenamiento|distancia|progresiva",
    "depth": "((peak|max)_)?depth|profundidad",
    "length": "(axial_)?length|longitud|largo",
    "wall": "wall(_thickness)?|wt|espesor",
}
_SUBJECTS: dict[str, Subject] = {
    "wall": "wall",
    "outside_diameter": "diameter",
    "grade": "material",
    "smys": "material",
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
# And two columns of one dimension by this much.
_SAME_VALUE = 1.01


def _role(header: Header) -> str | None:
    term = with_trailing_unit(header).term
    return next((role for role, names in _COLUMNS.items() if re.fullmatch(names, term)), None)


def _standing(header: Header, role: str) -> int:
    """A mapping outranks the input's own name, which outranks a standard heading, which outranks any other."""
    if header.mapped:
        return 3
    standard = role in _STANDARD and re.fullmatch(_STANDARD[role], header.name)
    return 2 if header.name == role == "wall" else int(bool(standard))


def _fits(role: str, header: Header, cells: list[str], *, contested: bool) -> bool:
    """Whether the unit and the cells bear out the heading: `T [°C]` is no wall, and `ID [mm]` no name."""
    if header.mapped:
        return True
    if role == "name":
        return not subject_of(header, cells, ["diameter"], "features")
    if _standing(header, role):
        return True
    if role in _SUBJECTS:
        return bool(subject_of(header, cells, [_SUBJECTS[role]], "features"))
    if not contested:
        return True
    # Beside a standard heading, `Metal loss` may be a flag, and `Prof. [m]` the depth of cover.
    units = (
        {header.unit}
        if header.unit
        else {re.sub(r"^[\d.,\s]+", "", cell) for cell in cells if cell[:1].isdigit()}
    )
    return bool(units - {""} - ({"m", "ft"} if role == "depth" else set()))


def _columns(table: InputTable) -> dict[str, list[int]]:
    """The columns of each role. Where there are several, each feature takes the worst of their values."""
    places = defaultdict[str, list[int]](list)
    standard = {role for header in table.headers if (role := _role(header)) and _standing(header, role)}
    for index, header in enumerate(table.headers):
        role = _role(header)
        if header.mapped and not (role or header.ignored):
            message = f"'{header.name}' is no input"
            raise table.problem(table.header_line, header.written, message, suggest(header.name, _COLUMNS))
        if role and _fits(role, header, [*table.column(index)], contested=role in standard):
            places[role].append(index)
    for role, indices in places.items():
        ranked = sorted((-_standing(table.headers[index], role), index) for index in indices)
        only_the_best = role in ("chainage", "name", "wall")
        indices[:] = [index for rank, index in ranked if rank == ranked[0][0] or not only_the_best]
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
        self.disagreements = list[Disagreement]()

    def numbers(self, index: int, read: Read, unit: str | None = None) -> Array:
        table = self.table
        # A column that is only compared has no say in the decimal mark of the others.
        mark = (self.marks if index in self.marks else table.marks([*self.marks, index]))[index]
        cells, unit = list(table.column(index)), unit or table.headers[index].unit
        if mark == "point" and unit:
            # Most tables are plain numbers under a unit, for which reading the two extremes is enough.
            with suppress(ValueError):
                plain = np.array(cells, dtype=float)
                extremes = float(plain.min()), float(plain.max())
                values = [read.value(f"{number!r} {unit}", self.context) for number in extremes]
                return np.asarray(np.interp(plain, extremes, values))
        # Under a standard heading, a dash is more likely a value that was lost.
        header = table.headers[index]
        lenient = not _standing(header, _role(header) or "")
        known = {"": np.nan} | {cell: np.nan for cell in set(cells) if lenient and is_blank(cell)}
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

    def greatest(self, columns: dict[int, Array], role: str) -> Array:
        """It is told where a column of lower standing sets the value."""
        standings = {index: _standing(self.table.headers[index], role) for index in columns}
        first = next(iter(columns), 0)
        for index, values in columns.items():
            if standings[index] < standings[first]:
                self._disagree(first, index, values > columns[first] * _SAME_VALUE, other_used=True)
        return self.worst([*columns.values()], np.fmax)

    def _disagree(self, index: int, other: int, worse: Iterable[bool], *, other_used: bool) -> None:
        if rows := tuple(row.line for row in compress(self.table.rows, worse)):
            heading, rival = (self.table.headers[at].written for at in (index, other))
            self.disagreements.append(Disagreement(heading, rival, rows, other_used))

    def compare_walls(self, index: int, wall: Array, other: int) -> None:
        """A column that cannot be read, or has a wall where the first has none, may be the thinner."""
        try:
            values = self.numbers(other, _READERS["wall"])
            thinner = ~np.isnan(values) & ~(wall <= values * _SAME_VALUE)
        except SpecError:
            thinner = np.array([not is_blank(cell) for cell in self.table.column(other)])
        self._disagree(index, other, thinner, other_used=False)

    def depths(self, places: list[int]) -> tuple[Array, Array]:
        """As a share of the wall, and as a length."""
        shares, lengths = dict[int, Array](), dict[int, Array]()
        for index in places:
            unit = self.table.headers[index].unit or next(filter(None, self.table.column(index)), "")
            if "%" not in unit:
                lengths[index] = self.numbers(index, _DEPTH)
                continue
            shares[index] = self.numbers(index, _SHARE, "%")
            if np.fmax.reduce(shares[index]) <= 0.01:
                message, remedy = "no depth is over 1 % of the wall", "write 35 for 35 %, and not 0.35"
                raise self.table.problem(self.table.rows[0].line, "depth", message, remedy)
        return self.greatest(shares, "depth"), self.greatest(lengths, "depth")

    def strengths(self, index: int) -> Array:
        """The SMYS of the grade in each cell."""
        known = {cell: np.nan for cell in set(self.table.column(index)) if is_blank(cell)}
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


def _other_walls(table: InputTable, places: dict[str, list[int]], used: set[int]) -> list[int]:
    """The unused columns that seem to give the wall. One that is mapped or has a standard heading settles it."""
    settled = any(_standing(table.headers[index], "wall") for index in places["wall"])
    return [
        index
        for index, header in enumerate(table.headers)
        if settled and index not in used and subject_of(header, [*table.column(index)], ["wall"], "features")
    ]


def _lists_features(headers: list[Header]) -> bool:
    roles = {(role, _standing(header, role)) for header in headers if (role := _role(header))}
    named = {role for role, standing in roles if standing or role == "name"}
    return len(named) > 1 or {role for role, _ in roles} >= {*_NEEDED}


def _is_a_feature(first: Header, row: Row) -> bool:
    """A name may start with #. To drop a feature is never the safe guess."""
    return _role(first) in (None, "name") and holds_data(row) and sum(map(bool, row.cells)) > len(_NEEDED)


def read_features(
    data: bytes, stated: TableFile, context: Context, extent: tuple[float, float]
) -> tuple[Features, Unused]:
    def score(headers: list[Header]) -> int:
        return len({*map(_role, headers)} - {None})

    table = find_table(data, stated, ANOMALIES, score, _NEEDS, (), _is_a_feature, _lists_features)
    table = replace(table, headers=[*map(with_trailing_unit, table.headers)])
    places = _columns(table)
    used = {index for indices in places.values() for index in indices}
    other_walls = _other_walls(table, places, used)
    if problems := [*table.safety_problems({*used, *other_walls}, EVERY_SUBJECT, "features")]:
        raise SpecError(problems)
    _check_rows(table, places)
    cells = _Cells(table, sorted(used - {*places["name"], *places["grade"]}), context)
    lines = [row.line for row in table.rows]
    read = {
        role: [cells.numbers(index, reader) for index in places[role]] for role, reader in _READERS.items()
    }
    (share, depth), (chainage,) = cells.depths(places["depth"]), read["chainage"]
    length = cells.greatest(dict(zip(places["length"], read["length"], strict=True)), "length")
    wall = cells.worst(read["wall"], np.fmin)
    for index in other_walls:
        cells.compare_walls(places["wall"][0], wall, index)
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
        wall,
        cells.worst(read["outside_diameter"], np.fmax),
        _grades(cells.worst([*read["smys"], *map(cells.strengths, places["grade"])], np.fmin)),
    )
    return features, replace(table.unused(used), disagreements=tuple(cells.disagreements))

"""Columns that could change a safety result. A reader that does not use one must refuse it.

A column is known by its heading, its unit and its cells together: `Wall side` holds no thickness, `T [°C]` is no
length, and `E [m]` is too large for a wall.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from statistics import median_low
from typing import Literal

from pipespec.spec.reading import safety_words as words
from pipespec.spec.reading.headings import Header, metres_in_capitals, with_trailing_unit, words_of
from pipespec.units.parse import as_force, datum
from pipespec.units.registry import Unit, UnitError, unit

Subject = Literal["wall", "diameter", "material", "status", "pressure", "location_class"]
EVERY_SUBJECT: tuple[Subject, ...] = ("wall", "diameter", "material", "status", "pressure", "location_class")
# What a table's rows are. In a survey of the ground, most of these words mean other things.
Rows = Literal["items", "features", "ground"]

_MEASURE = re.compile(r"[<>~≈]? ?(\d[\d.,]*|[.,]\d+)(?:[ -]?\d*/\d+)? ?([^\d:]\S*(?: \S)?)?")
_LONGEST = 200
# In metres. They are wide, since they only tell a pipe's dimensions from those of other things.
_WALLS, _DIAMETERS = (0.4e-3, 0.11), (8e-3, 3.0)
# In pascals, from high mountains to sea level; and in hectopascals, where there is no unit.
_AIR, _BARE_AIR = (50e3, 110e3), (950, 1050)
# A `D` in metres or feet that exceeds this is a depth or a distance.
_SHALLOWEST_COVER = 0.7
_RURAL_DESIGN_FACTOR = 0.72


def is_blank(cell: str) -> bool:
    return not cell or bool(words.PLACEHOLDER.fullmatch(cell))


def _unit_of(spelling: str) -> Unit | None:
    """None for what is no unit, as in `WT (nominal)`."""
    with suppress(UnitError):
        if "%" in spelling or spelling.strip("-# "):
            return unit("%" if "%" in spelling else as_force(datum(metres_in_capitals(spelling))[0]))
    return None


@dataclass(frozen=True)
class _Column:
    header: Header
    # Without the blank ones.
    cells: Sequence[str]
    rows: Rows

    @cached_property
    def term(self) -> str:
        """The heading's words and numbers, joined by underscores. Brackets that hold no unit are part of it."""
        text = self.header.text
        if _unit_of(self.header.unit):
            text = text[: text.rfind(self.header.unit)]
        # Without its accent, the Spanish for day would be a diameter.
        text = re.sub(r"(?i)\bdía\b", "day", re.sub(r"[øØ⌀∅]", " diameter ", text))
        return "_".join(words_of(text))

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.cells)

    def says(self, pattern: str) -> bool:
        return bool(re.search(rf"(?:^|_)(?:{pattern})\d*(?:_|$)", self.term))

    def is_headed(self, pattern: str) -> bool:
        """With or without what stands in brackets."""
        return any(re.fullmatch(pattern, term) for term in (self.term, self.header.term))

    def holds(self, pattern: re.Pattern[str]) -> bool:
        return any(map(pattern.fullmatch, self.distinct))

    @cached_property
    def measures(self) -> list[tuple[float, Unit | None]]:
        """Each cell that is a number, with its own unit or else the column's."""
        measures, usual = [], _unit_of(self.header.unit)
        units = {"": usual}
        for match in filter(None, map(_MEASURE.fullmatch, self.distinct)):
            spelling = (match[2] or "").rstrip(".")
            if spelling not in units:
                units[spelling] = _unit_of(spelling) or usual
            whole, _, decimals = match[1].replace(",", ".").partition(".")
            number = float(f"{whole or 0}.{decimals.replace('.', '')}")
            measures.append((number, units[spelling]))
        return measures

    def typical(self, like: str) -> float | None:
        """The median in SI of the cells that have the dimension of this unit."""
        dimension = unit(like).dimension
        values = [n * own.factor for n, own in self.measures if n and own and own.dimension == dimension]
        return median_low(values) if values else None

    def is_unreadable(self, like: str) -> bool:
        """It has a unit of this kind, and no cell that is a number."""
        own = _unit_of(self.header.unit)
        return bool(own and own.dimension == unit(like).dimension and not self.measures)

    @cached_property
    def bare(self) -> float | None:
        """The median of the numbers that have no unit."""
        values = [number for number, own in self.measures if number and not own]
        return median_low(values) if values else None


def _within(value: float | None, bounds: tuple[float, float]) -> bool:
    return value is not None and bounds[0] <= value <= bounds[1]


def _is_a_wall(column: _Column) -> bool:
    certain = column.says(words.PIPE_WALL) or (column.rows != "ground" and column.says("wt"))
    if column.says(words.WORKED_OUT_WALL) or (column.says(words.NO_WALL) and not certain):
        return False
    if column.says(words.SCHEDULE) and column.holds(words.WALL_CLASS):
        return True
    symbol = column.is_headed(words.WALL_SYMBOL)
    if not (certain or symbol or column.says(words.WALL)):
        return False
    if column.holds(words.NAMED_WALL) or _within(length := column.typical("m"), _WALLS):
        return True
    if length:
        # A wall under the wrong unit is still one, but a survey's WT may be the water table.
        return column.rows != "ground" and not symbol and (certain or column.says("wall"))
    if _unit_of(column.header.unit):
        return column.is_unreadable("m") and not symbol
    if symbol:
        # With no unit, a survey's E is an easting.
        return _within(column.bare, (0.04, 1000)) and (column.rows, column.term) != ("ground", "e")
    return column.bare is not None or any(map(words.DIMENSIONED.search, column.distinct))


def _counts_off(cells: Sequence[str]) -> bool:
    """As in 1.1, 1.2, 2.1."""
    parts = defaultdict[int, list[int]](list)
    for match in (re.fullmatch(r"(\d{1,9})[.,]([1-9]\d{0,8}|0)", cell) for cell in cells):
        if not match:
            return False
        parts[int(match[1])].append(int(match[2]))
    runs = [sorted(minors) for minors in parts.values()]
    counted = all(run[0] <= 1 and run == [*range(run[0], run[0] + len(run))] for run in runs)
    return counted and (len(runs) < len(cells) or min(parts) == 1)


def _is_a_bore(column: _Column) -> bool:
    """`ID` labels the rows, unless it has a unit, repeats a number, or has decimals that do not count off."""
    if column.typical("m"):
        return True
    decimals = all(re.fullmatch(r"\d+[.,]\d+", cell) for cell in column.distinct)
    repeats = len(column.distinct) < len(column.cells)
    if column.rows == "features":
        # An inspection's features are often a selection, and its pipe has few bores.
        return decimals and repeats and _within(column.bare, (3, 3000))
    if decimals:
        return not _counts_off(column.cells)
    return repeats and all(re.fullmatch(r"\d+([.,]\d+)?", cell) for cell in column.distinct)


def _is_a_diameter(column: _Column) -> bool:
    if column.header.term == "id":
        return _is_a_bore(column) if column.rows != "ground" else _within(column.typical("m"), _DIAMETERS)
    symbol = column.is_headed(words.DIAMETER_SYMBOL)
    if column.says(words.NO_DIAMETER) and (column.rows == "ground" or not column.says(words.PIPE_DIAMETER)):
        return False
    if not (symbol or column.says(words.DIAMETER)):
        return False
    if column.is_unreadable("m"):
        return not symbol
    length = column.typical("m")
    if symbol and length and any(own and own.factor > 0.1 for _, own in column.measures):
        return _within(length, (_DIAMETERS[0], _SHALLOWEST_COVER))
    if length:
        return _within(length, _DIAMETERS) or (column.rows != "ground" and not symbol)
    if symbol and column.rows == "ground" and len(column.term) == 1:
        return False
    return column.bare is not None or any(map(words.DIMENSIONED.search, column.distinct))


def _is_a_material(column: _Column) -> bool:
    if column.says(words.STRENGTH) and (column.typical("Pa") or column.bare):
        return not column.says(words.GROUND)
    if column.says(words.NO_MATERIAL) and not column.says(words.SURELY_MATERIAL):
        return False
    if column.says(words.SEAM):
        return any(map(words.SEAM_TYPE.search, column.distinct))
    if column.rows == "ground" and not column.says(f"{words.GRADE}|{words.MATERIAL}|{words.OF_THE_PIPE}"):
        return False
    # An inspected line is of steel.
    cells = [cell for cell in column.distinct if column.rows != "features" or not words.STEEL.fullmatch(cell)]
    if not column.says(f"{words.GRADE}|{words.MATERIAL}"):
        cells = [cell for cell in cells if cell[0].isalpha() or " " in cell]
    coded = any(words.MATERIAL_CODE.fullmatch(cell) or words.PIPE_MATERIAL.fullmatch(cell) for cell in cells)
    named = any(words.OTHER_MATERIAL.search(cell) or words.NAMED_GRADE.search(cell) for cell in cells)
    if column.says(words.GRADE):
        numbered = any(re.search(r"\d\d", cell) for cell in cells) and not _unit_of(column.header.unit)
        if column.rows == "ground":
            return coded or named
        return column.rows == "items" or coded or named or numbered or "A" in cells
    if column.says(words.MATERIAL):
        if column.rows == "ground":
            # CI is also a clay, and then other soils stand beside it.
            plain = any(map(words.PIPE_MATERIAL.fullmatch, cells))
            return named or plain or all(map(words.MATERIAL_CODE.fullmatch, cells))
        return column.rows == "items" or (bool(cells) and not column.says(words.KIND_OF_FLAW))
    if column.says(words.PIPE_TYPE) and (column.rows == "items" or column.says(words.OF_THE_PIPE)):
        # A type B is no grade.
        return named or (coded and any(len(cell) > 1 for cell in cells))
    if column.says(words.FREE_TEXT):
        return False
    described = column.rows == "items" and column.says("descri\\w+")
    return any(map(words.OTHER_MATERIAL.search, cells if described else ())) or any(
        map(words.PIPE_MATERIAL.fullmatch, cells)
    )


def _is_a_status(column: _Column) -> bool:
    """A column that has every row in service changes nothing. Nor does a feature's status, for all are assessed."""
    if column.rows == "features":
        return False
    if column.rows == "ground":
        return column.says(f"{words.STATUS}|{words.STATE}") and column.holds(words.OUT_OF_SERVICE)
    if column.is_headed(words.OFF_FLAG):
        return not all(map(words.NO.fullmatch, column.distinct))
    if all(map(words.IN_SERVICE.fullmatch, column.distinct)):
        return False
    if column.says(words.STATUS) or column.is_headed(words.ON_FLAG):
        return True
    if column.says(words.STATE):
        coded = column.is_headed("state|estado") and column.holds(words.STATUS_CODE)
        return (
            coded or column.holds(words.OUT_OF_SERVICE) or any(map(words.OUT_OF_USE.search, column.distinct))
        )
    return not column.says(words.FREE_TEXT) and column.holds(words.OUT_OF_SERVICE)


def _is_a_pressure(column: _Column) -> bool:
    if column.says(words.WORKED_OUT_PRESSURE) or column.says(words.GROUND):
        return False
    pressure, of_a_line = column.typical("Pa"), column.says(words.LINE_PRESSURE)
    gauge = datum(column.header.unit)[1] == "gauge"
    if column.says(words.METHOD) and not (of_a_line and (pressure or (column.bare or 0) > 3)):
        return False
    symbol = column.is_headed(words.PRESSURE_SYMBOL)
    if not (of_a_line or symbol or column.says(words.PRESSURE) or (gauge and column.rows == "ground")):
        return False
    if column.rows == "ground" and not (of_a_line or gauge):
        if pressure:
            return not _within(pressure, _AIR)
        if column.term == "p" or _within(column.bare, _BARE_AIR):
            return False
    if pressure or column.is_unreadable("Pa") or any(map(words.PRESSURE_CLASS.search, column.distinct)):
        return True
    if column.rows == "items" and column.holds(words.PRESSURE_TIER):
        return True
    return column.bare is not None and not column.says(words.PLACE)


def _is_a_location_class(column: _Column) -> bool:
    if column.says(words.DESIGN_FACTOR):
        return any(0 < number < _RURAL_DESIGN_FACTOR for number, _ in column.measures)
    if column.says(words.LOCATION_CLASS):
        return column.holds(words.CLASS_NUMBER) or any(re.search(r"\d", cell) for cell in column.distinct)
    return column.is_headed("class|clase") and all(map(words.CLASS_NUMBER.fullmatch, column.distinct))


_TESTS: dict[Subject, Callable[[_Column], bool]] = {
    "wall": _is_a_wall,
    "diameter": _is_a_diameter,
    "material": _is_a_material,
    "status": _is_a_status,
    "pressure": _is_a_pressure,
    "location_class": _is_a_location_class,
}
# In a table of pipes, these cells speak for themselves under any heading.
_DESIGNATIONS: dict[Subject, re.Pattern[str]] = {
    "wall": words.NAMED_WALL,
    "diameter": words.NAMED_SIZE,
    "pressure": words.PRESSURE_CLASS,
}


def subject_of(
    header: Header, cells: Sequence[str], subjects: Collection[Subject], rows: Rows = "items"
) -> Subject | None:
    """What an unused column could change."""
    blank = {cell for cell in set(cells) if is_blank(cell)}
    column = _Column(
        with_trailing_unit(header), [cell[:_LONGEST] for cell in cells if cell not in blank], rows
    )
    if not column.cells or column.says(words.OFFSET):
        return None
    if subject := next((subject for subject in subjects if _TESTS[subject](column)), None):
        return subject
    if rows == "ground" or "wall" not in subjects or column.says(f"{words.FREE_TEXT}|{words.NO_MATERIAL}"):
        return None
    return next(
        (name for name, pattern in _DESIGNATIONS.items() if name in subjects and column.holds(pattern)), None
    )

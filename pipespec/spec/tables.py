"""Tables of inputs, with headers written `name [unit]`. Routes, catalogues, price lists and `calc` all read them."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from pipespec.spec.errors import Problem, Refusal, SpecError, suggest
from pipespec.spec.files import LARGEST_TABLE, read_bytes
from pipespec.spec.numerals import Mark, first_mark, with_point
from pipespec.spec.sheets import WIDEST, Reading, Row, readings
from pipespec.units.registry import plain

MOST_ROWS = 1_000_000
# The header must come within this many rows that are not empty.
_HEADER_WITHIN = 200
_LONGEST_HEADER = 200


@dataclass(frozen=True)
class Header:
    name: str
    unit: str
    # As the file has it.
    text: str = ""


@dataclass(frozen=True)
class InputTable:
    file: str
    header_line: int
    headers: list[Header]
    rows: list[Row]
    reading: Reading
    # Columns of words, whose cells are left as they are.
    words: Collection[str] = field(default=())

    def problem(self, line: int, key: str, message: str, remedy: str = "") -> SpecError:
        return SpecError([Problem(self.file, line, key, message, remedy)])

    def column(self, index: int) -> Iterator[str]:
        return (row.cells[index] if index < len(row.cells) else "" for row in self.rows)

    def marks(self, columns: Collection[int]) -> dict[int, Mark | None]:
        """Each column's decimal mark: that which it shows, or else that on which the others agree."""
        own = {index: first_mark(self.column(index)) for index in columns}
        shown = set(filter(None, own.values()))
        usual = next(iter(shown)) if len(shown) == 1 else None
        # A point is decimal unless something says otherwise, as semicolons between the cells do.
        pointed = "comma" not in shown and self.reading.delimiter != ";"
        return {
            index: mark
            or usual
            or ("point" if pointed and not any("," in cell for cell in self.column(index)) else None)
            for index, mark in own.items()
        }

    @cached_property
    def _marks(self) -> dict[int, Mark | None]:
        return self.marks(
            [i for i, each in enumerate(self.headers) if each.name and each.name not in self.words]
        )

    def check_width(self, row: Row) -> None:
        if any(row.cells[len(self.headers) :]):
            raise self.problem(
                row.line, "", "this row has more cells than the header", "look for a comma inside a number"
            )

    def inputs(self, row: Row) -> dict[str, str]:
        """A row as `name: number unit`, without its empty cells."""
        self.check_width(row)
        found = {}
        for index, (header, cell) in enumerate(zip(self.headers, row.cells, strict=False)):
            if cell and index in self._marks:
                try:
                    cell = with_point(
                        cell, self._marks[index], "write it without a separator, or with one more decimal"
                    )
                except Refusal as refusal:
                    raise self.problem(row.line, header.name, str(refusal), refusal.remedy) from None
            if cell and header.name:
                own_unit = header.unit and cell.replace(" ", "").endswith(header.unit.replace(" ", ""))
                found[header.name] = cell if own_unit else f"{cell} {header.unit}".strip()
        return found


def header_of(text: str) -> Header:
    text = " ".join(plain(text[:_LONGEST_HEADER]).split())
    match = re.fullmatch(r"(.*?) ?[\[(](.*)[\])]", text)
    name, unit = match.groups() if match else (text, "")
    return Header(name.lower().replace(" ", "_"), unit.strip(), text)


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith("#")


Score = Callable[[list[Header]], int]


def _best_header(reading: Reading, score: Score) -> tuple[tuple[int, bool], int, list[Header]] | None:
    """The row that scores most, with its rank and place. A title or a comment can name a column too."""
    best = None
    # Text cut at the wrong delimiter need not parse.
    with suppress(*[SpecError] * bool(reading.delimiter)):
        for place, row in enumerate(islice(reading.rows(), _HEADER_WITHIN)):
            if not any(re.search(r"[^\W\d]", cell) for cell in row.cells[:WIDEST]):
                continue
            headers = [header_of(cell) for cell in row.cells[:WIDEST]]
            if (points := score(headers)) and not _is_comment(row):
                rank = points, all(each.name[:1].isalpha() for each in headers if each.name)
                if best is None or rank > best[0]:
                    best = rank, place, headers
    return best


def _chosen(
    data: bytes, file: str, score: Score, sheet: str | None, key: str, needs: str
) -> tuple[Reading, int, list[Header]]:
    def refuse(message: str, remedy: str) -> SpecError:
        return SpecError([Problem(file, 1, "", message, remedy)])

    ways = readings(data, file)
    if sheet is not None:
        names = [each.sheet for each in ways if each.sheet]
        if not (ways := [each for each in ways if (each.sheet or "").strip().lower() == sheet.lower()]):
            raise refuse(f"there is no sheet '{sheet}'", suggest(sheet, names) if names else f"remove {key}")
    found = [(best, way) for way in ways if (sheet or not way.hidden) and (best := _best_header(way, score))]
    if not found:
        raise refuse("no header row was found", needs)
    (rank, place, headers), reading = max(found, key=lambda each: each[0][0])
    rivals = [way.sheet for (own, _, _), way in found if way.sheet and own[0] >= min(rank[0], 2)]
    if len(rivals) > 1:
        raise refuse(
            f"several sheets have such a table: {', '.join(rivals)}",
            f"name one in {key}" if key else "keep one",
        )
    return reading, place, headers


def find_table(
    data: bytes,
    file: str,
    score: Score,
    needs: str,
    sheet: str | None = None,
    sheet_key: str = "",
    words: Collection[str] = (),
) -> InputTable:
    """The table under the header that scores most, in any sheet or under any delimiter."""
    reading, place, headers = _chosen(data, file, score, sheet, sheet_key, needs)
    # Counting lines costs nothing beside reading them.
    too_long = not reading.sheet and data.count(b"\n") > 2 * (MOST_ROWS + _HEADER_WITHIN)
    top, *below = islice(reading.rows(), place, place + (1 if too_long else MOST_ROWS + _HEADER_WITHIN))
    if too_long or len(below) > MOST_ROWS + 1:
        raise SpecError(
            [Problem(file, None, "", f"there are more than the limit of {MOST_ROWS:,} rows", "thin it")]
        )
    # A long listing repeats its header on every page.
    rows = [row for row in below if not _is_comment(row) and row.cells != top.cells]
    return InputTable(file, top.line, headers, rows, reading, words)


def table_of(data: bytes, file: str, known: Callable[[str], bool], words: Collection[str] = ()) -> InputTable:
    def score(headers: list[Header]) -> int:
        return sum(known(each.name) for each in headers)

    table = find_table(data, file, score, "head each column name [unit]", words=words)
    names = [header.name for header in table.headers if header.name]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise table.problem(table.header_line, repeated[0], "this column is repeated", "keep one")
    return table


def read_table(path: Path, known: Callable[[str], bool]) -> InputTable:
    return table_of(read_bytes(path, LARGEST_TABLE), str(path), known)

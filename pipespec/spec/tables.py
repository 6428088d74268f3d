"""Tables of inputs, with headers written `name [unit]`."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.files import decode, read_bytes
from pipespec.units.registry import plain

LARGEST_TABLE = 200_000_000


@dataclass(frozen=True)
class Header:
    name: str
    unit: str


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]


@dataclass(frozen=True)
class InputTable:
    file: str
    header_line: int
    headers: list[Header]
    rows: list[Row]

    def inputs(self, row: Row) -> dict[str, str]:
        """A row as `name: number unit`, without its empty cells."""
        if any(row.cells[len(self.headers) :]):
            message = "this row has more cells than the header"
            raise SpecError([Problem(self.file, row.line, "", message, "look for a comma inside a number")])
        pairs = zip(self.headers, row.cells, strict=False)
        return {
            header.name: f"{cell} {header.unit}".strip() for header, cell in pairs if cell and header.name
        }


def _header(text: str) -> Header:
    match = re.fullmatch(r"(.*?)\s*[\[(](.*)[\])]", plain(text))
    name, unit = match.groups() if match else (plain(text), "")
    return Header(re.sub(r"\s+", "_", name.lower()), unit.strip())


def read_table(path: Path, known: Callable[[str], bool]) -> InputTable:
    return table_of(read_bytes(path, LARGEST_TABLE), str(path), known)


def table_of(data: bytes, file: str, known: Callable[[str], bool]) -> InputTable:
    """The header is the first row that names a known column, under whichever delimiter finds most."""
    text = decode(data)
    best: tuple[int, InputTable] | None = None
    for delimiter in ",;\t":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter)
        try:
            rows = [Row(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
        except csv.Error:
            continue
        rows = [row for row in rows if any(row.cells) and not row.cells[0].startswith("#")]
        for index, row in enumerate(rows):
            headers = [_header(cell) for cell in row.cells]
            if score := sum(known(header.name) for header in headers):
                if best is None or score > best[0]:
                    best = score, InputTable(file, row.line, headers, rows[index + 1 :])
                break
    if best is None:
        raise SpecError([Problem(file, 1, "", "no header row was found", "head each column name [unit]")])
    table = best[1]
    names = [header.name for header in table.headers if header.name]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise SpecError(
            [Problem(file, table.header_line, repeated[0], "this column is repeated", "keep one")]
        )
    return table

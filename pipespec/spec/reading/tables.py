"""A table of inputs under its header, and the account of what in it was not used."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import cast

from pipespec.spec.errors import Problem, Refusal, SpecError
from pipespec.spec.reading.headings import Header, metres_in_capitals
from pipespec.spec.reading.numerals import Exact, Mark, first_mark, with_point
from pipespec.spec.reading.safety_columns import Rows, Subject, subject_of
from pipespec.spec.reading.sheets import Reading, Row
from pipespec.spec.sections.tables import TableFile, Unused

MOST_ROWS = 1_000_000


@dataclass(frozen=True)
class InputTable:
    stated: TableFile
    # The key of the spec that names it. Empty on the command line.
    key: str
    header_line: int
    headers: list[Header]
    rows: list[Row]
    reading: Reading
    # Titles, comments and the like, which are no rows of it.
    skipped: list[Row] = field(default_factory=list)
    other_sheets: tuple[str, ...] = ()
    # Columns of words, whose cells are left as they are.
    words: Collection[str] = field(default=())

    @property
    def file(self) -> str:
        return self.stated.file

    def option(self, name: str) -> str:
        return option(self.key, name)

    def problem(self, line: int, key: str, message: str, remedy: str = "") -> SpecError:
        return SpecError([Problem(self.file, line, key, message, remedy)])

    def column(self, index: int) -> Iterator[str]:
        return (row.cells[index] if index < len(row.cells) else "" for row in self.rows)

    def marks(self, columns: Collection[int]) -> dict[int, Mark | None]:
        """Each column's decimal mark: that stated, that which it shows, or else that on which the others agree."""
        if self.stated.decimal_mark:
            return dict.fromkeys(columns, cast(Mark, self.stated.decimal_mark))
        own = {index: first_mark(self.column(index)) for index in columns}
        shown = set(filter(None, own.values()))
        usual = next(iter(shown)) if len(shown) == 1 else None
        return {
            index: mark or usual or (None if shown else self._presumed(index)) for index, mark in own.items()
        }

    def _presumed(self, index: int) -> Mark | None:
        """A point is decimal unless something hints otherwise: semicolons, a comma, or 1.250 beside 940."""
        cells = list(self.column(index))
        hundreds = any(isinstance(cell, Exact) or re.fullmatch(r"-?\d{3}", cell) for cell in cells)
        doubtful = self.reading.delimiter == ";" or (hundreds and self.reading.delimiter != ",")
        return None if doubtful or any("," in cell for cell in cells) else "point"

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

    def quantity(self, cell: str, mark: Mark | None, unit: str) -> str:
        """A cell as `number unit`, with a decimal point. Raises Refusal."""
        remedy = f"state {self.option('decimal_mark')} as point or comma"
        text = with_point(cell, mark, remedy)
        text = metres_in_capitals(text) if text.endswith("M") else text
        return text if text.replace(" ", "").endswith(unit.replace(" ", "")) else f"{text} {unit}"

    def inputs(self, row: Row) -> dict[str, str]:
        """A row as `name: number unit`, without its empty cells."""
        self.check_width(row)
        found = {}
        for index, (header, cell) in enumerate(zip(self.headers, row.cells, strict=False)):
            if cell and index in self._marks:
                try:
                    found[header.name] = self.quantity(cell, self._marks[index], header.unit)
                except Refusal as refusal:
                    raise self.problem(row.line, header.name, str(refusal), refusal.remedy) from None
            elif cell and header.name:
                found[header.name] = cell
        return found

    def how_to_map(self, index: int) -> str:
        heading = self.headers[index].written or str(index + 1)
        return f"in {self.option('columns')}, map '{heading}' to an input, or to ignore"

    def safety_problems(
        self, used: Collection[int], subjects: Collection[Subject], rows: Rows = "items"
    ) -> Iterator[Problem]:
        """One for each column that is neither used nor ignored, and could change a safety result."""
        for index, header in enumerate(self.headers):
            if index in used or header.ignored:
                continue
            if subject := subject_of(header, [*self.column(index)], subjects, rows):
                what = subject.replace("_", " ")
                message = f"this column seems to give the {what}, which could change a safety result, and is not read"
                yield Problem(self.file, self.header_line, header.written, message, self.how_to_map(index))

    def unused(self, used: Collection[int]) -> Unused:
        titles = [header.written for header in self.headers]
        width = max((len(row.cells) for row in self.rows), default=0)
        titles += [""] * (width - len(titles))
        columns = tuple(
            (index + 1, title)
            for index, title in enumerate(titles)
            if index not in used and (title or any(self.column(index)))
        )
        commented = (row for row in self.skipped if row.line > self.header_line and row.cells[0][:1] == "#")
        return Unused(
            self.file,
            columns,
            tuple(sorted(row.line for row in self.skipped)),
            self.other_sheets,
            tuple(row.line for row in commented if holds_data(row)),
            tuple(row.line for row in self.rows if row.cells[0].partition(" ")[0] == "#"),
        )


def option(key: str, name: str) -> str:
    """What the user calls a key of `TableFile`: in the spec, or as a flag of `calc`."""
    return f"{key}.{name}" if key else f"--{name.replace('_', '-')}"


def holds_data(row: Row) -> bool:
    """Whether it has a number after its first cell, or as many cells as a link between two nodes."""
    rest = row.cells[1:]
    return any(re.match(r"[-+.,]?\d[-+.,\d]*( ?\S+)?$", cell) for cell in rest) or (
        sum(bool(cell) and " " not in cell for cell in rest) > 1
    )

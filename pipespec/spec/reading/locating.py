"""Finding a table in a file: its sheet or delimiter, its header, and which rows below hold data."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from pipespec.spec.errors import Problem, SpecError, suggest
from pipespec.spec.reading.headings import (
    Header,
    columns_headed,
    header_of,
    mapped_to,
    metres_in_capitals,
    remapped,
    with_unit,
)
from pipespec.spec.reading.sheets import WIDEST, Merged, Reading, Row, readings
from pipespec.spec.reading.tables import MOST_ROWS, InputTable, holds_data, option
from pipespec.spec.sections.tables import TableFile
from pipespec.units.parse import datum
from pipespec.units.registry import UnitError, factors

# The header must come within this many rows that are not empty.
_HEADER_WITHIN = 200

Score = Callable[[list[Header]], int]
# Whether a row that starts with # is data, given the header of the first column.
HashIsData = Callable[[Header, Row], bool]


def _is_comment(row: Row) -> bool:
    """A spreadsheet's #N/A or ####, or a label such as #12, must not hide a row of data."""
    first = row.cells[0]
    numbers = first.startswith("#") and any(re.fullmatch(r"[-+.,\d]+", cell) for cell in row.cells[1:])
    return first.startswith("#") and (first.partition(" ")[0] == "#" or not numbers)


def _is_remark(row: Row) -> bool:
    """A comment, or a rule drawn in dashes."""
    return row.cells[0][:1] in "#-=_:+*—" and (_is_comment(row) or not "".join(row.cells).strip("-=_:+*— "))


def is_numbered_with_hash(row: Row) -> bool:
    """As in `# 12`, which labels a row and does not comment it out."""
    return bool(re.fullmatch(r"#( *\d\S*)?", row.cells[0])) and holds_data(row)


def _units_in(row: Row, headers: list[Header], words: Collection[str]) -> list[str] | None:
    """Units may stand in a row of their own, under the header."""
    if any(re.match(r"[-+.,(]*\d", cell) for cell in row.cells):
        return None
    units = [metres_in_capitals(cell.strip("[]()-")) for cell in row.cells[:WIDEST]]
    try:
        known = [factors(datum(unit)[0].replace("msnm", "m")) for unit in units]
    except UnitError:
        return None
    # A node may be called M, or a valve K.
    named = any(unit and header.name in words for unit, header in zip(units, headers, strict=False))
    return units if any(known) and not named else None


def _best_header(
    reading: Reading, score: Score, faults: list[SpecError]
) -> tuple[tuple[int, bool, bool], int, list[Header]] | None:
    """The row that scores most, with its rank and place. A title or a comment can name a column too."""
    best = None
    try:
        for place, row in enumerate(islice(reading.rows(), _HEADER_WITHIN)):
            if not any(re.search(r"[^\W\d]", cell) for cell in row.cells[:WIDEST]):
                continue
            headers = [header_of(cell) for cell in row.cells[:WIDEST]]
            if points := score(headers):
                worded = all(header.name[:1].isalpha() for header in headers if header.name)
                rank = (points, not _is_comment(row), worded)
                if best is None or rank > best[0]:
                    best = rank, place, headers
    except SpecError as error:
        # Text cut at the wrong delimiter need not parse.
        if not reading.delimiter:
            raise
        faults.append(error)
    return best


Candidate = tuple[tuple[tuple[int, bool, bool], int, list[Header]], Reading]


def _first_rows(candidate: Candidate) -> list[Row]:
    """The header, and the row below it unless that cannot be read."""
    (_, place, _), reading = candidate
    rows = list[Row]()
    with suppress(SpecError):
        for row in islice(reading.rows(), place, place + 2):
            rows += [row]
    return rows


def _without_cut_headings(found: list[Candidate]) -> list[Candidate]:
    """Where a delimiter parts the header, its spaces lie within headings: `Wall side` is no column of walls."""
    parted = {
        _first_rows(candidate)[0].line: candidate[1].delimiter
        for candidate in found
        if candidate[1].delimiter not in (None, " ") and candidate[0][0][0] > 1
    }

    def is_cut(candidate: Candidate) -> bool:
        top, *below = _first_rows(candidate)
        # Tabs and spaces may be mixed, and then the rows are cut as the header is.
        mixed = parted.get(top.line) == "\t" and all(len(row.cells) == len(top.cells) for row in below)
        return top.line in parted and not mixed

    return [candidate for candidate in found if candidate[1].delimiter != " " or not is_cut(candidate)]


def _on_sheet(ways: list[Reading], stated: TableFile, key: str) -> list[Reading]:
    if stated.sheet is None:
        return ways
    if named := [way for way in ways if (way.sheet or "").strip().lower() == stated.sheet.lower()]:
        return named
    names = [way.sheet for way in ways if way.sheet]
    remedy = suggest(stated.sheet, names) if names else f"remove {option(key, 'sheet')}"
    raise SpecError([Problem(stated.file, 1, "", f"there is no sheet '{stated.sheet}'", remedy)])


def _several_sheets(stated: TableFile, key: str, sheets: list[str]) -> SpecError:
    message = f"several sheets have such a table: {', '.join(sheets)}"
    return SpecError([Problem(stated.file, 1, "", message, f"name one in {option(key, 'sheet')}")])


def _too_long(file: str) -> SpecError:
    return SpecError(
        [Problem(file, None, "", f"there are more than the limit of {MOST_ROWS:,} rows", "thin it")]
    )


def _other_sheets(ways: list[Reading], chosen: Reading) -> tuple[str, ...]:
    def holds_anything(way: Reading) -> bool:
        with suppress(SpecError):
            return next(way.rows(), None) is not None
        return True

    return tuple(way.sheet for way in ways if way.sheet and way is not chosen and holds_anything(way))


def _mapped(table: InputTable) -> list[Header]:
    """Each entry of `columns` must find its column. A number counts only where no column is headed so."""
    headers, titles = list(table.headers), [header.written for header in table.headers if header.written]
    for heading, target in table.stated.columns:
        places = columns_headed(heading, table.headers)
        if not places and heading.isascii() and heading.isdecimal() and 0 < int(heading) <= len(headers):
            places = [int(heading) - 1]
        if not places:
            swapped = columns_headed(target, table.headers)
            remedy = "put the heading first, and then the input" if swapped else suggest(heading, titles)
            raise table.problem(
                table.header_line, table.option("columns"), f"no column is headed '{heading}'", remedy
            )
        for at in places:
            headers[at] = mapped_to(table.headers[at], target)
    return headers


def _with_units(table: InputTable, units: list[str]) -> Iterator[Header]:
    for header, unit in zip(table.headers, units + [""] * len(table.headers), strict=False):
        if unit and header.unit and not header.mapped:
            with suppress(UnitError):
                if factors(datum(header.unit)[0]) != factors(datum(unit)[0]):
                    message = (
                        f"the header gives this column the unit {header.unit}, and this row gives {unit}"
                    )
                    raise table.problem(table.rows[0].line, header.written, message, "keep one")
        yield with_unit(header, unit) if unit and not header.unit and not header.ignored else header


def _without_merged_headings(row: Row, top: Row) -> Row:
    """A heading that is merged with the cell below it is no value there."""
    pairs = zip(row.cells, top.cells + [""] * len(row.cells), strict=False)
    return Row(
        row.line, ["" if isinstance(cell, Merged) and cell == above else cell for cell, above in pairs]
    )


def find_table(
    data: bytes,
    stated: TableFile,
    key: str,
    score: Score,
    needs: str,
    words: Collection[str] = (),
    hash_is_data: HashIsData = lambda header, row: False,
    is_of_this_kind: Callable[[list[Header]], bool] = lambda headers: True,
) -> InputTable:
    """The table under the header that scores most, in any sheet or under any delimiter.

    A sheet that only shares a heading or two with it is passed over, if another `is_of_this_kind`.
    """
    ways, faults = readings(data, stated.file), list[SpecError]()

    def scored(headers: list[Header]) -> int:
        return (
            max(score(remapped(headers, stated.columns)), score(headers))
            if stated.columns
            else score(headers)
        )

    visible = (way for way in _on_sheet(ways, stated, key) if stated.sheet or not way.hidden)
    found = [(best, way) for way in visible if (best := _best_header(way, scored, faults))]
    if not found:
        raise (
            faults[0]
            if faults
            else SpecError([Problem(stated.file, 1, "", "no header row was found", needs)])
        )
    found = [
        (best, way)
        for best, way in found
        if way.sheet and (is_of_this_kind(best[2]) or is_of_this_kind(remapped(best[2], stated.columns)))
    ] or _without_cut_headings(found)
    (rank, place, headers), reading = max(found, key=lambda candidate: candidate[0][0])
    rivals = [way.sheet for (other, _, _), way in found if way.sheet and other[0] >= min(rank[0], 2)]
    if len(rivals) > 1:
        raise _several_sheets(stated, key, rivals)
    # Counting lines costs nothing beside reading them.
    if not reading.sheet and data.count(b"\n") > 2 * (MOST_ROWS + _HEADER_WITHIN):
        raise _too_long(stated.file)
    every = list(islice(reading.rows(), place + MOST_ROWS + _HEADER_WITHIN))
    skipped, top, below = every[:place], every[place], every[place + 1 :]
    if len(below) > MOST_ROWS + 1:
        raise _too_long(stated.file)
    below[:2] = [kept for row in below[:2] if any((kept := _without_merged_headings(row, top)).cells)]
    table = InputTable(
        stated, key, top.line, headers, [], reading, skipped, _other_sheets(ways, reading), words
    )
    table = replace(table, headers=_mapped(table))
    for row in below:
        # A long listing repeats its header on every page.
        aside = row.cells == top.cells or (_is_remark(row) and not hash_is_data(table.headers[0], row))
        (table.skipped if aside else table.rows).append(row)
    if len(table.rows) > 1 and (units := _units_in(table.rows[0], table.headers, words)):
        return replace(table, headers=[*_with_units(table, units)], rows=table.rows[1:])
    return table


def numbered_table(data: bytes, stated: TableFile, key: str, columns: Collection[int]) -> InputTable:
    """For columns named by their places, from 0. It starts at the first row with a number in each of them."""

    def has_numbers(row: Row) -> bool:
        cells = (row.cells[at] if at < len(row.cells) else "" for at in columns)
        return not _is_remark(row) and all(
            re.match(r"(?:[A-Z]{1,3}\.? ?(?=[\d ]+[+°:.,]))?[-+.,(]*\d[^;|\t]*$", cell) for cell in cells
        )

    def fit(reading: Reading) -> int:
        count = 0
        # A fault further down is told once the reading is chosen.
        with suppress(*[SpecError] * bool(reading.delimiter)):
            for row in islice(reading.rows(), _HEADER_WITHIN):
                count += has_numbers(row)
        return count

    every_way = readings(data, stated.file)
    ways = _on_sheet(every_way, stated, key)
    fits = [fit(way) * (bool(stated.sheet) or not way.hidden) for way in ways]
    if not any(fits):
        raise SpecError(
            [Problem(stated.file, 1, "", "no row has numbers in these columns", "count the columns from 1")]
        )
    if len(rivals := [way.sheet for way, count in zip(ways, fits, strict=True) if way.sheet and count]) > 1:
        raise _several_sheets(stated, key, rivals)
    # Commas may be decimal, so spaces go first where they part the cells as well.
    best = [way for way, count in zip(ways, fits, strict=True) if count == max(fits)]
    reading = next((way for way in best if way.delimiter != ","), best[0])
    if reading.delimiter == " " and any(
        cell.endswith(",") for row in islice(reading.rows(), 20) if has_numbers(row) for cell in row.cells
    ):
        reading = best[0]
    every = list(islice(reading.rows(), MOST_ROWS + _HEADER_WITHIN + 1))
    rows = [row for row in every if not _is_remark(row)]
    first = next(at for at, row in enumerate(rows) if has_numbers(row))
    # A first row with one bad cell is no header.
    while first and any(
        re.fullmatch(r"[-+]?[\d.,]+", cell) for at, cell in enumerate(rows[first - 1].cells) if at in columns
    ):
        first -= 1
    if len(rows) - first > MOST_ROWS or len(every) > MOST_ROWS + _HEADER_WITHIN:
        raise _too_long(stated.file)
    width = min(len(row.cells) for row in rows[first : first + _HEADER_WITHIN] if has_numbers(row))
    headed = bool(first) and len(rows[first - 1].cells) >= width
    titles = rows[first - 1].cells if headed else map(str, range(1, width + 1))
    table = InputTable(
        stated,
        key,
        rows[max(first - 1, 0)].line,
        [*map(header_of, titles)],
        rows[first:],
        reading,
        [*rows[: first - headed], *filter(_is_remark, every)],
        _other_sheets(every_way, reading),
    )
    return replace(table, headers=_mapped(table))

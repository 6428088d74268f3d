"""A text file or a workbook as rows of cells, before anything is known of its columns."""

import csv
import io
import re
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.reading.files import LARGEST_UNPACKED, archive, decode, is_archive, unreadable
from pipespec.spec.reading.numerals import Exact
from pipespec.units.registry import plain

WIDEST = 256
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
# A unit in brackets stays with the word before it.
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [\[(](?![\d., ]+\))[^\])]*[\])])?)')
_NUMBER = re.compile(r'"?[-+]?\d[\d.,+]*( ?(%|[^\W\d]{1,4}\d?(/\w+)?))?"?')
_UNSAVED_FORMULA = re.compile(
    rb'<c r="([A-Z]{1,3})(\d+)"([^<>]*)><f(?: [^<>]*)?(?:/>|>[^<>]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)"')
UNSAVED = "=FORMULA(no_saved_value)"


class Merged(str):
    """The value of a merged cell, in a row below its first."""


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Reading:
    """One way to see a file: a sheet of a workbook, or text cut at one delimiter."""

    rows: Callable[[], Iterator[Row]]
    sheet: str | None = None
    delimiter: str | None = None
    hidden: bool = False


def _cleaned(cell: str) -> str:
    return cell.strip() if cell.isascii() else plain(re.sub("[\u200b-\u200f\ufeff]", "", cell))


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.strip()))


def _has_shape_of(parts: list[str], cells: list[str]) -> bool:
    """Whether these reach every number among those cells, with no word in the place of one."""
    places = [at for at, cell in enumerate(cells) if _is_number(cell)]
    if not places or len(parts) <= max(places[-1], 1):
        return False
    facing = [parts[at] for at in places if parts[at].strip()]
    return bool(facing) and all(map(_is_number, facing))


def _hides_rows(cells: list[str], at: int, delimiter: str, opening: str) -> bool:
    """Whether a cell of several lines holds rows of the table, and is no note. `opening` is its row's first line.

    A note's commas are followed by spaces, which tells it from a row only where the file's own are not.
    """
    lines, width = [line.split(delimiter) for line in cells[at].split("\n")], len(cells)
    before, around = opening.partition('"')[0], [*cells[:at], "", *cells[at + 1 :]]
    tight_file = delimiter in before and f"{delimiter} " not in before
    # Both quotation marks lie in one column, and each line is a whole row.
    two_rows = len(lines[0]) == width - at and len(lines[-1]) == at + 1 and width > 2

    def is_a_row(parts: list[str], model: list[str]) -> bool:
        tight = not any(part.startswith(" ") for part in parts)
        if len(parts) < 2:
            return False
        if _has_shape_of(parts, model):
            return True
        if tight_file and not tight:
            # With no numbers to go by, a row that is spaced otherwise is known by its width alone.
            return len(parts) >= width and not any(map(_is_number, around))
        if len(parts) >= width or (two_rows and 0 < at < width - 1):
            return True
        # A sentence starts with words where the row has a number or a label.
        if " " in parts[0].strip() and not _is_number(parts[0]) and not tight:
            return False
        return sum(map(_is_number, parts)) > 1 or (tight and len(parts) >= max(width - 1, 3))

    return is_a_row(lines[0], around[at:]) or any(is_a_row(parts, around) for parts in lines[1:])


def _delimited(text: str, file: str, delimiter: str) -> Iterator[Row]:
    ended, line, taken = False, 1, list[str]()

    def lines() -> Iterator[str]:
        nonlocal ended
        for raw in io.StringIO(text):
            taken.append(raw)
            yield raw
        ended = True

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            long = [at for at, cell in enumerate(cells) if "\n" in cell.rstrip()] if len(taken) > 1 else ()
            # The reader asks for a line beyond the last only from inside quotes.
            if long and (ended or any(_hides_rows(cells, at, delimiter, taken[0]) for at in long)):
                message = f"a quotation mark opens here, and takes in the rows down to line {reader.line_num}"
                raise SpecError([Problem(file, line, "", message, "close it, or remove it")])
            if any(cells := [*map(_cleaned, cells)]):
                yield Row(line, cells)
            line = reader.line_num + 1
            taken.clear()
    except csv.Error:
        message = "a cell that starts here is too long, or is not text"
        raise SpecError([Problem(file, line, "", message, "look for an unclosed quotation mark")]) from None


def _spaced(text: str, wide: bool) -> Iterator[Row]:
    """Cut at spaces. If `wide`, a header may hold single spaces and is cut at runs of them."""
    for number, line in enumerate(io.StringIO(text), 1):
        line = _cleaned(line)
        if line and not re.fullmatch(r"[-=+_ ]+", line):
            words = wide and not re.match(r"[-+]?[\d.,]", line) and re.search(r"\S {2,}\S", line)
            yield Row(number, re.split(r" {2,}", line) if words else [a or b for a, b in _WORD.findall(line)])


def _cell(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A number can be shown as a station, such as 12+340.
        if value >= 0 and (shown := re.search(r'[0#]\\?"?\+"?(0{2,3})', cell.number_format)):
            whole, rest = divmod(round(value, 6), 10 ** len(shown[1]))
            return f"{whole:.0f}+{rest:0{len(shown[1]) + 7}.6f}"
        # A share is held as a fraction, and shown as what the user typed.
        return Exact(
            f"{value * 100:.12g} %" if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format) else repr(value)
        )
    return "" if value is None else _cleaned(str(value))


def _hidden_values(markup: bytes) -> tuple[dict[int, list[int]], dict[int, list[tuple[int, int]]]]:
    """What openpyxl reads as empty: by row, the columns of formulas with no saved value, and each merged cell
    that runs down from there, as its column and its last row."""
    from openpyxl.utils import column_index_from_string

    formulas, merged = defaultdict(list), defaultdict(list)
    for column, row, attributes in _UNSAVED_FORMULA.findall(markup) if b"<f" in markup else ():
        if b't="str"' not in attributes:
            formulas[int(row)].append(column_index_from_string(column.decode()) - 1)
    for column, first, last in _MERGED.findall(markup):
        merged[int(first)].append((column_index_from_string(column.decode()) - 1, int(last)))
    return formulas, merged


def _worksheet(sheet: Any, file: str) -> Iterator[Row]:
    # Some programs record the wrong extent.
    sheet.reset_dimensions()
    try:
        with sheet._get_source() as source:
            formulas, merged = _hidden_values(source.read(LARGEST_UNPACKED))
        running = dict[int, tuple[Merged, int]]()
        for number, stored in enumerate(sheet.iter_rows(), 1):
            cells = [*map(_cell, stored[:WIDEST])]
            # One cell stands for all that lie beyond the limit, so that they are refused or named.
            cells += islice(filter(None, map(_cell, stored[WIDEST:])), 1)
            filled = dict.fromkeys(formulas.get(number, ()), UNSAVED)
            if running and any(cells):
                filled |= {at: text for at, (text, last) in running.items() if number <= last}
            for at in (at for at in filled if at < WIDEST):
                cells += [""] * (at + 1 - len(cells))
                cells[at] = filled[at]
            running |= {
                at: (Merged(cells[at]), last) for at, last in merged.get(number, ()) if at < len(cells)
            }
            if any(cells):
                yield Row(number, cells)
    # A damaged workbook raises whatever its XML leads to.
    except Exception:
        raise unreadable(file, "XLSX") from None


def readings(data: bytes, file: str) -> list[Reading]:
    if data.startswith(_OLD_WORKBOOK):
        raise SpecError(
            [Problem(file, None, "", "this is an XLS or a locked workbook", "save it as XLSX or CSV")]
        )
    if not is_archive(data):
        text = decode(data)
        found = [Reading(partial(_delimited, text, file, each), delimiter=each) for each in "\t;,|"]
        return found + [Reading(partial(_spaced, text, wide), delimiter=" ") for wide in (True, False)]
    import openpyxl

    archive(data, file).close()
    # It warns of styles and extensions that it drops, none of which we read.
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    except Exception:
        raise unreadable(file, "XLSX") from None
    return [
        Reading(partial(_worksheet, each, file), each.title, hidden=each.sheet_state != "visible")
        for each in book.worksheets
    ]

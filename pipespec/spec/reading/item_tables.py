"""Tables whose columns are the keys of a model: networks, catalogues, price lists, curves and `calc` tables."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from pipespec.spec.errors import Problem, SpecError, suggest
from pipespec.spec.reading.headings import Header, header_of
from pipespec.spec.reading.locating import find_table, is_numbered_with_hash
from pipespec.spec.reading.safety_columns import Subject, subject_of
from pipespec.spec.reading.sheets import Row
from pipespec.spec.reading.tables import InputTable
from pipespec.spec.sections.tables import TableFile, Unused

_REMARKS = re.compile(
    r"(|id|no|row|case|caso|notes?|notas?|remarks?|comments?|comentarios?|observaciones)(_?\d+)?"
)


@dataclass(frozen=True)
class Layout:
    """One kind of table."""

    inputs: Collection[str]
    # The input that a column gives, if any.
    input_of: Callable[[Header], str | None]
    # The inputs that are text, and no number.
    words: Collection[str] = ()
    # What its items have that bears on safety.
    subjects: Collection[Subject] = ()
    # The same, for a heading that has other meanings too.
    by_cells: Callable[[Header, Sequence[str]], str | None] = lambda header, cells: None
    # Inputs that other kinds of table may have too, and that so do not tell which sheet is meant.
    incidental: Collection[str] = ()


def _is_misspelt(header: Header, cells: Sequence[str], layout: Layout) -> bool:
    """`Station` nearly spells `status`, so its cells must also be those of a status."""
    if not suggest(header.name, layout.inputs).endswith("?"):
        return False
    main = [name for name in layout.inputs if name not in layout.incidental]
    return suggest(header.name, main).endswith("?") or any(
        subject_of(header_of(heading), cells, layout.subjects) for heading in ("state", "type")
    )


def _unknown_columns(table: InputTable, layout: Layout, used: Collection[int]) -> Iterator[Problem]:
    """A misspelt column would otherwise be passed over, and its default used."""
    for index, header in enumerate(table.headers):
        if index in used or not header.name or (_REMARKS.fullmatch(header.term) and not header.unit):
            continue
        guess = suggest(header.name, layout.inputs)
        numbers = header.unit or any(re.match(r"[-+.,]*\d", cell) for cell in table.column(index))
        if header.mapped:
            yield Problem(
                table.file, table.header_line, header.written, f"'{header.name}' is no input", guess
            )
        elif numbers or _is_misspelt(header, [*table.column(index)], layout):
            remedy = f"{guess}; or, {table.how_to_map(index)}"
            yield Problem(table.file, table.header_line, header.name, "unknown column", remedy)


def _inputs(table: InputTable, layout: Layout) -> dict[int, str]:
    """The input that each column gives. One that needs its cells to be known yields to one that does not."""
    names = {index: name for index, header in enumerate(table.headers) if (name := layout.input_of(header))}
    for index, header in enumerate(table.headers):
        name = layout.by_cells(header, [*table.column(index)]) if index not in names else None
        if name and name not in names.values():
            names[index] = name
    return names


def item_table(data: bytes, stated: TableFile, key: str, layout: Layout) -> tuple[InputTable, Unused]:
    """Each column is named for its input. One that is not used has no name."""

    def hash_is_data(first: Header, row: Row) -> bool:
        return layout.input_of(first) in (None, *layout.words) and is_numbered_with_hash(row)

    def is_of_this_kind(headers: list[Header]) -> bool:
        names = (header.name for header in headers if layout.input_of(header) == header.name)
        return sum(name not in layout.incidental for name in names) > 1

    table = find_table(
        data,
        stated,
        key,
        lambda headers: sum(map(bool, map(layout.input_of, headers))),
        "head each column name [unit]",
        layout.words,
        hash_is_data,
        is_of_this_kind,
    )
    names = _inputs(table, layout)
    for index, name in names.items():
        if name in (other for at, other in names.items() if at < index):
            remedy = f"in {table.option('columns')}, map one to ignore, by its heading or its number"
            raise table.problem(table.header_line, name, "this column is repeated", remedy)
    if not table.rows:
        raise table.problem(
            table.header_line, "", "there are no items under the header", "add at least one row"
        )
    problems = [*_unknown_columns(table, layout, names)]
    told = {problem.key for problem in problems}
    accounted = {
        *names,
        *(at for at, header in enumerate(table.headers) if {header.name, header.written} & told),
    }
    if problems := [*problems, *table.safety_problems(accounted, layout.subjects)]:
        raise SpecError(problems)
    headers = [replace(header, name=names.get(index, "")) for index, header in enumerate(table.headers)]
    return replace(table, headers=headers), table.unused(names)

"""A calculator run once for each row of a table."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pipespec.calculators.base import Answer, Calculator
from pipespec.spec.errors import Problem, SpecError, suggest
from pipespec.spec.messages import fields_of
from pipespec.spec.tables import read_table


def run_table(
    calculator: Calculator[Any], path: Path, common: Mapping[str, str]
) -> Iterator[Answer | SpecError]:
    """An answer or an error for each row. `common` fills in what a row leaves out."""
    table = read_table(path, calculator.accepts)
    # A misspelt column would otherwise be dropped, and its default used in silence.
    if unknown := [header for header in table.headers if header.name and not calculator.accepts(header.name)]:
        choices = fields_of(calculator.inputs)
        raise SpecError(
            Problem(str(path), table.header_line, each.name, "unknown column", suggest(each.name, choices))
            for each in unknown
        )
    for row in table.rows:
        try:
            yield calculator.run({**common, **table.inputs(row)}, str(path), row.line)
        except SpecError as error:
            yield error

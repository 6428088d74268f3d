"""A calculator run once for each row of a table."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pipespec.calculators.base import Answer, Calculator
from pipespec.chapters.unused import reading_warnings, unused_data
from pipespec.record.text import Text
from pipespec.spec.errors import SpecError
from pipespec.spec.messages import fields_of
from pipespec.spec.reading.files import LARGEST_TABLE, read_bytes
from pipespec.spec.reading.item_tables import Layout, item_table
from pipespec.spec.reading.safety_columns import Subject
from pipespec.spec.sections.tables import TableFile

# A column on each subject bears on a calculator that has an input with one of these words.
_SUBJECTS: dict[Subject, set[str]] = {
    "wall": {"wall"},
    "diameter": {"size", "diameter"},
    "material": {"grade", "smys"},
    "pressure": {"pressure"},
    "location_class": {"location"},
}


def run_table(
    calculator: Calculator[Any], stated: TableFile, common: Mapping[str, str]
) -> Iterator[Answer | SpecError]:
    """An answer or an error for each row. `common` fills in what a row leaves out."""
    fields = fields_of(calculator.inputs)
    words = {word for name in fields for word in name.split("_")}
    layout = Layout(
        fields,
        lambda header: header.name if header.name and calculator.accepts(header.name) else None,
        subjects=[subject for subject, signs in _SUBJECTS.items() if signs & words],
    )
    table, unused = item_table(read_bytes(Path(stated.file), LARGEST_TABLE), stated, "", layout)
    warnings = [Text("calc.unread_column", name=heading or number) for number, heading in unused.columns]
    if others := unused_data(replace(unused, columns=())):
        warnings.append(Text("unused.in_calc", what=others.message))
    warnings += reading_warnings(unused)
    for row in table.rows:
        try:
            answer = calculator.run({**common, **table.inputs(row)}, stated.file, row.line)
            yield replace(answer, warnings=answer.warnings + warnings)
        except SpecError as error:
            yield error

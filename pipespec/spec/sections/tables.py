"""How a spec names a table, and what its reader leaves unused."""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Discriminator, PlainValidator, Tag, WithJsonSchema

from pipespec.spec.errors import Refusal
from pipespec.spec.fields import WORDS, Model, about, choice

IGNORE = "ignore"
# The tag of a union's member that is a `TableFile`.
AS_TABLE = "<table>"


def _read_columns(data: Any) -> tuple[tuple[str, str], ...]:
    if not isinstance(data, dict):
        raise Refusal("should map each heading to an input", "write it as Thk: wall, or Owner: ignore")
    for heading, target in data.items():
        if not isinstance(target, str) or not target.strip():
            raise Refusal("has no value", "write the input that this column gives, or ignore", heading)
    return tuple((heading.strip(), target.strip()) for heading, target in data.items())


Columns = Annotated[
    tuple[tuple[str, str], ...],
    PlainValidator(_read_columns),
    WithJsonSchema(
        {
            "type": "object",
            "additionalProperties": {"type": "string"},
            "x-accepts": "heading: input, for each",
        }
    ),
]


class TableFile(Model):
    """A table, and how to read it. Wherever a table is named, these keys may take the place of its name."""

    file: Annotated[str, WORDS] = about("CSV, TSV, text or XLSX, relative to the spec.")
    sheet: Annotated[str | None, WORDS] = about("Which sheet of a workbook.", None)
    columns: Columns = about(
        "Under a heading or a column's number: the input that it gives, with any unit in brackets, or ignore.",
        {},
    )
    decimal_mark: Annotated[str | None, choice(("point", "comma"))] = about(
        "If the numbers do not show it.", None
    )


def table_file(stated: object) -> TableFile | None:
    """The table that a key names. None if it lists its items in the spec, or is absent."""
    if isinstance(stated, str):
        return TableFile.model_construct(file=stated, columns=()) if stated else None
    return stated if isinstance(stated, TableFile) else None


def _form(value: Any) -> str:
    return "<many>" if isinstance(value, list | tuple) else _file_form(value)


def _file_form(value: Any) -> str:
    return AS_TABLE if isinstance(value, dict | TableFile) else "<one>"


TableName = Annotated[str, WORDS, Tag("<one>")]
DescribedTable = Annotated[TableFile, Tag(AS_TABLE)]
# Picks among those two and a list that is tagged "<many>".
TABLE_OR_LIST = Discriminator(_form)
Table = Annotated[TableName | DescribedTable, Discriminator(_file_form)]


@dataclass(frozen=True)
class Disagreement:
    """Two columns give one input, and in these rows the second has the worse value."""

    heading: str
    other: str
    rows: tuple[int, ...]
    other_used: bool


@dataclass(frozen=True)
class Unused:
    """What a table holds beside the input that was read from it."""

    file: str
    # Each by its number from 1, with its heading.
    columns: tuple[tuple[int, str], ...] = ()
    rows: tuple[int, ...] = ()
    sheets: tuple[str, ...] = ()
    # Rows of data that start with #: those passed over as comments, and those that were read.
    commented_out: tuple[int, ...] = ()
    read_despite_hash: tuple[int, ...] = ()
    disagreements: tuple[Disagreement, ...] = ()

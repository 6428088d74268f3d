"""Lists of items from YAML or CSV: a station's catalogues, and price lists."""

from functools import cache
from typing import TypeVar

from pydantic import ValidationError

from pipespec.data.stations import CATALOGUES
from pipespec.spec import messages
from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.fields import WORDS, Context, Model
from pipespec.spec.reading.files import decode
from pipespec.spec.reading.item_tables import Layout, item_table
from pipespec.spec.sections.equipment import Item
from pipespec.spec.sections.tables import TableFile, Unused
from pipespec.spec.source import Source, parse

Row = TypeVar("Row", bound=Model)


def is_yaml(stated: TableFile) -> bool:
    if not stated.file.lower().endswith((".yaml", ".yml")):
        return False
    if stated.sheet or stated.columns or stated.decimal_mark:
        message, remedy = "sheet, columns and decimal_mark do not apply to a YAML list", "remove them"
        raise SpecError([Problem(stated.file, None, "", message, remedy)])
    return True


def _listed(file: str, data: bytes) -> list[tuple[object, Source]]:
    """Each item's keys, with a source that knows their lines."""
    source = parse(decode(data), file)
    if source.problems or not isinstance(source.data, list):
        raise SpecError(
            source.problems or [Problem(file, 1, "", "this should be a list", "start each item with '- '")]
        )
    lines: list[dict[str, int]] = [{} for _ in source.data]
    for key, line in source.lines.items():
        if key:
            index, _, rest = key[1:].partition("]")
            lines[int(index)][rest.lstrip(".")] = line
    return [(item, Source(file, "", lines=own)) for item, own in zip(source.data, lines, strict=True)]


def _layout(model: type[Model]) -> Layout:
    fields = messages.fields_of(model)
    return Layout(
        fields,
        lambda header: header.name if header.name in fields else None,
        [name for name, info in fields.items() if WORDS in info.metadata],
        ("pressure", "diameter", "status") if issubclass(model, Item) else (),
    )


def numbered_items(
    model: type[Row], data: bytes, stated: TableFile, key: str, context: Context
) -> tuple[list[tuple[int, Row]], Unused]:
    items, problems, file = [], [], stated.file
    if is_yaml(stated):
        entries, unused = _listed(file, data), Unused(file)
    else:
        table, unused = item_table(data, stated, key, _layout(model))
        entries = [(table.inputs(row), Source(file, "", lines={"": row.line})) for row in table.rows]
    for entry, source in entries:
        try:
            items.append((source.lines[""], model.model_validate(entry, context=context)))
        except ValidationError as error:
            problems += messages.problems(error, model, source)
            continue
        if lacks := getattr(items[-1][1], "lacks", ""):
            problems.append(source.problem("", f"this item has no {lacks}", "add it"))
    if problems or not items:
        raise SpecError(problems or [Problem(file, 1, "", "there are no items", "add at least one")])
    return items, unused


@cache
def generic(model: type[Row], name: str) -> tuple[Row, ...]:
    stated = TableFile(file=f"{name}.csv")
    items, _ = numbered_items(model, (CATALOGUES / stated.file).read_bytes(), stated, "", Context())
    return tuple(item for _, item in items)

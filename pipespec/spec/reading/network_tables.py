"""A network's long tables. A cell is read once however often it recurs, which makes a large one quick."""

from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

from pydantic import ValidationError

from pipespec.data.pipes import Grade
from pipespec.spec import messages
from pipespec.spec.errors import Problem, Refusal, SpecError
from pipespec.spec.fields import WORDS, Context, Model, Read
from pipespec.spec.reading.catalogues import is_yaml, numbered_items
from pipespec.spec.reading.item_tables import item_table
from pipespec.spec.reading.network_columns import MAKE_COLUMNS, layout_of, make_of, with_status
from pipespec.spec.sections.network import MOST_PIPES, Link, Node
from pipespec.spec.sections.tables import TableFile, Unused
from pipespec.spec.source import Source
from pipespec.units.registry import UnitError

Item = TypeVar("Item", bound=Model)
# A branched network has a node more than it has pipes, in each of its parts.
MOST_ROWS = 2 * MOST_PIPES
_MOST_TOLD = 20


def _too_long(file: str) -> SpecError:
    message = f"this is too long: a network has at most {MOST_PIPES:,} pipes"
    return SpecError([Problem(file, None, "", message, "split it at its regulators or held nodes")])


def read_table(
    model: type[Item], data: bytes, stated: TableFile, key: str, context: Context, grade: Grade | None
) -> tuple[list[tuple[int, Item]], Unused]:
    """Each item, after its line. `grade` is that of a pipe which states none."""
    most, file = MOST_PIPES if model is Link else MOST_ROWS, stated.file
    if is_yaml(stated):
        return numbered_items(model, data, stated, key, context)
    if not data.startswith(b"PK") and data.count(b"\n") > 2 * most + 1000:
        raise _too_long(file)
    table, unused = item_table(data, stated, key, layout_of(model))
    if len(table.rows) > most:
        raise _too_long(file)
    names = {info.alias or name: name for name, info in model.model_fields.items()}
    fields = messages.fields_of(model)
    readers = {key: each for key, info in fields.items() for each in info.metadata if isinstance(each, Read)}
    required = {key for key, info in fields.items() if info.is_required()}

    @cache
    def value(key: str, text: str) -> Any:
        return (
            text
            if readers[key] is WORDS and text.isascii() and len(text) < 99
            else readers[key].value(text, context)
        )

    blank = model.model_construct(
        **{
            names[key]: info.default and value(key, str(info.default))
            for key, info in fields.items()
            if key not in required
        }
    )
    make_columns = [header.name for header in table.headers if header.name in MAKE_COLUMNS] * (model is Link)

    @cache
    def make(*cells: str) -> dict[str, str]:
        return make_of(
            {name: cell for name, cell in zip(make_columns, cells, strict=True) if cell}, grade, context
        )

    def item_of(entry: dict[str, str]) -> Item:
        try:
            item = blank.model_copy(
                update={names[key]: value(key, entry[key]) for key in required | entry.keys()}
            )
            if isinstance(item, Node | Link):
                item.sound()
            return item
        except (ValueError, KeyError):
            # The model itself reads what is rare, and words what is wrong.
            return model.model_validate(entry, context=context)

    items, retired, problems, no_elevation = [], [], list[Problem](), []
    for row in table.rows:
        try:
            if (entry := with_status(table.inputs(row), model, context)) is None:
                retired.append(row.line)
                continue
            if make_columns:
                entry |= make(*[entry.pop(name, "") for name in make_columns])
            items.append((row.line, item_of(entry)))
            if model is Node and "elevation" not in entry:
                no_elevation.append(row.line)
        except ValidationError as error:
            problems += messages.problems(error, model, Source(file, "", lines={"": row.line}))
        except (Refusal, UnitError) as error:
            problems.append(Problem(file, row.line, str(getattr(error, "key", "")), str(error), error.remedy))
        if len(problems) >= _MOST_TOLD:
            break
    # Among stated elevations a blank is unknown, and is not sea level.
    if no_elevation and any(isinstance(item, Node) and item.elevation for _, item in items):
        message, remedy = "this node has no elevation, though others have", "give it one"
        problems += [Problem(file, line, "elevation", message, remedy) for line in no_elevation[:_MOST_TOLD]]
    if problems:
        raise SpecError(problems)
    return items, replace(unused, rows=tuple(sorted([*unused.rows, *retired])))

"""Pydantic's errors, reworded for an engineer. Keyed on the error's type, never on its text."""

import re
from collections.abc import Iterator
from functools import reduce
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo

from pipespec.spec.errors import Problem, Refusal, suggest
from pipespec.spec.sections.tables import AS_TABLE, TableFile
from pipespec.spec.source import Source, join


def models_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in models_in(argument)]


def fields_of(model: type[BaseModel]) -> dict[str, FieldInfo]:
    return {info.alias or name: info for name, info in model.model_fields.items()}


def _walk(root: type[BaseModel], location: tuple[int | str, ...]) -> tuple[str, dict[str, FieldInfo]]:
    """The key that a location names, and the fields that stand beside its last part."""
    models, parts = [root], []
    fields: dict[str, FieldInfo] = {}
    # Under a mapping, the next part is a key of the user's own.
    keyed = False
    for part in location:
        # Pydantic names the member of a union as if it were a key.
        if len(models) > 1 and (member := [model for model in models if model.__name__ == part]):
            models = member
            continue
        if isinstance(part, str) and re.fullmatch(r"<[a-z]+>", part):
            models = [model for model in models if (model is TableFile) == (part == AS_TABLE)]
            continue
        parts.append(part)
        if keyed:
            keyed = False
        elif isinstance(part, str):
            fields = fields_of(models[0]) if models else {}
            models = models_in(fields[part].annotation) if part in fields else []
            keyed = part in fields and get_origin(fields[part].annotation) is dict
    return reduce(join, parts, ""), fields


def _unknown_key(name: str, value: Any, fields: dict[str, FieldInfo]) -> tuple[str, str]:
    if value is None and re.match(r"\d", name):
        return (
            "a comma has split a number in two",
            "write it with no comma: decimals take a point, and thousands nothing",
        )
    if value is None and ":" in name:
        return "unknown key", "put a space after the colon"
    if value is None and " " in name:
        return "unknown key", "inside braces, put text that holds a comma in quotes"
    return "unknown key", suggest(name, fields)


def refused(source: Source, key: str, refusal: Refusal) -> Iterator[Problem]:
    for each in (refusal, *refusal.others):
        yield source.problem(key if each.key == "" else join(key, each.key), str(each), each.remedy)


def problems(error: ValidationError, root: type[BaseModel], source: Source) -> list[Problem]:
    found: list[Problem] = []
    misspelt = set()
    missing = {}
    for detail in error.errors(include_url=False):
        key, fields = _walk(root, detail["loc"])
        name = str(detail["loc"][-1]) if detail["loc"] else ""
        cause = detail.get("ctx", {}).get("error")
        if isinstance(cause, Refusal):
            found += refused(source, key, cause)
        elif detail["type"] == "value_error":
            found.append(source.problem(key, str(cause), getattr(cause, "remedy", "")))
        elif detail["type"] == "extra_forbidden":
            message, remedy = _unknown_key(name, detail["input"], fields)
            found.append(source.problem(key, message, remedy))
            misspelt.add(key.removesuffix(name) + remedy.removeprefix("did you mean ").rstrip("?"))
        elif detail["type"] == "missing":
            description = fields[name].description or ""
            missing[key] = source.problem(key, "this key is required", f"add it: {description.rstrip('.')}")
        elif detail["type"] == "too_short":
            if not detail["input"]:
                found.append(source.problem(key, "the list is empty", "give at least one item"))
        elif detail["type"] == "too_long":
            found.append(
                source.problem(key, "the list is too long", f"keep it to {detail['ctx']['max_length']}")
            )
        elif detail["type"] in ("tuple_type", "list_type"):
            found.append(source.problem(key, "should be a list", "start each item with '- '"))
        else:
            found.append(source.problem(key, "should hold keys and values", "write key: value under it"))
    # A required key that was only misspelt is one mistake, not two.
    return found + [problem for key, problem in missing.items() if key not in misspelt]

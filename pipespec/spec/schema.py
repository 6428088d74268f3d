"""The JSON Schemas of the spec and of a rulebook, which give editors completion and hints."""

from typing import Any, NamedTuple

from pydantic import BaseModel

from pipespec.codes.model import Written
from pipespec.spec.messages import fields_of, models_in
from pipespec.spec.model import Spec

FILE_NAME = "pipespec.schema.json"
RULEBOOK_FILE_NAME = "rulebook.schema.json"


def _tidied(node: Any) -> Any:
    """Without Pydantic's made-up titles and null defaults, which editors would offer."""
    if isinstance(node, list):
        return [_tidied(each) for each in node if each != {"type": "null"}]
    if not isinstance(node, dict):
        return node
    return {
        key: _tidied(value)
        for key, value in node.items()
        if not (key == "title" and isinstance(value, str)) and not (key == "default" and value is None)
    }


def _schema_of(model: type[BaseModel], title: str) -> dict[str, Any]:
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": title,
        **_tidied(model.model_json_schema()),
    }


def json_schema() -> dict[str, Any]:
    return _schema_of(Spec, "pipespec, format 1")


def rulebook_schema() -> dict[str, Any]:
    return _schema_of(Written, "pipespec rulebook, format 1")


class Described(NamedTuple):
    name: str
    required: bool
    default: str
    accepts: str
    description: str
    # The models that the field holds, if it is a section or a list of them.
    models: list[type[BaseModel]]


def described_fields(model: type[BaseModel]) -> list[Described]:
    """A model's fields as the docs and the help give them."""
    properties = model.model_json_schema()["properties"]
    found = []
    for name, info in fields_of(model).items():
        options = [properties[name], *properties[name].get("anyOf", ())]
        accepts = next((each["x-accepts"] for each in options if "x-accepts" in each), "")
        default = "" if info.is_required() or info.default in (None, (), {}) else str(info.default)
        default = default.lower() if isinstance(info.default, bool) else default
        found.append(
            Described(
                name, info.is_required(), default, accepts, info.description or "", models_in(info.annotation)
            )
        )
    return found

"""Result ids, spec keys and wording keys are strings, so these tests read the source to catch a mistyped one."""

import ast
import re
import tomllib
from contextlib import suppress
from functools import cache
from typing import get_args

import pytest
from matplotlib import rcParams
from pydantic import BaseModel

from pipespec.codes.model import Written
from pipespec.record import glossary
from pipespec.spec.fields import Context, Read
from pipespec.spec.model import Spec
from pipespec.units.conditions import Conditions
from pipespec.units.parse import quantity
from tests.codes.designs import rule_keys
from tests.support import ROOT

DOTTED = re.compile(r"[a-z*][\w*]*(\.[\w*]+)+")
# Files and modules are dotted too.
FILE = re.compile(
    r"(pipespec|weasyprint|http|errors|div|span)\.|.*\.(csv|json|html|pdf|ya?ml|j2|js|css|toml|ttf|txt|xlsx|kmz?|kml|gpx|pem|key)$"
)
# Paths inside a rulebook, which only errors and diffs name.
IN_A_RULEBOOK = re.compile(r"duties\.|code\.file\.|\*\.(cases|crossings)\.")
WORDED = (
    "Text",
    "say",
    "heading",
    "assume",
    "listing",
    "table",
    "column",
    "word",
    "step",
    "value",
    "selection",
)


@cache
def names():
    """Every name, and every beginning of one. A check, an origin or a gap is named without its prefix."""
    whole = {*glossary.entries(), *(key for key, _ in fields_of(Spec)), *rule_keys(Written)}
    whole |= {key.partition(".")[2] for key in whole if key.startswith(("check.", "origin.", "gap."))}
    return {".".join(key.split(".")[:count]) for key in whole for count in range(1, key.count(".") + 2)}


def spelt(node):
    """The string that a node writes, with * for each part that is filled in."""
    if isinstance(node, ast.JoinedStr):
        return "".join(part.value if isinstance(part, ast.Constant) else "*" for part in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def among(name, known):
    pattern = re.compile(re.escape(name).replace(r"\*", ".*"))
    return name in known or ("*" in name and any(map(pattern.fullmatch, known)))


def exact(call):
    """The keys of the wording that a call asks for."""
    called = getattr(call.func, "attr", getattr(call.func, "id", ""))
    if called == "value" and ast.unparse(call.func).endswith(("code.value", "usual.value", "self.value")):
        return
    if called == "blanks":
        yield from (f"{spelt(call.args[0]) or '*'}.{spelt(each) or '*'}" for each in call.args[1:])
    elif call.args and (called in WORDED or called == "Check"):
        first, prefix = call.args[0], "check." if called == "Check" else ""
        options = (first.body, first.orelse) if isinstance(first, ast.IfExp) else (first,)
        yield from (prefix + spelt(each) for each in options if spelt(each))
    if called in ("value", "selection") and len(call.args) > 2 and spelt(call.args[2]):
        yield f"origin.{spelt(call.args[2])}"


def mistyped(source):
    nodes = list(ast.walk(ast.parse(source)))
    parts = {id(part) for node in nodes if isinstance(node, ast.JoinedStr) for part in node.values}
    written = (re.sub(r"\[.*?]", "", spelt(node)) for node in nodes if id(node) not in parts)
    loose = (
        name
        for name in written
        if DOTTED.fullmatch(name) and not (FILE.match(name) or IN_A_RULEBOOK.match(name))
    )
    asked = (
        key for node in nodes if isinstance(node, ast.Call) for key in exact(node) if DOTTED.fullmatch(key)
    )
    return {name for name in loose if not among(name, names()) and name not in rcParams} | {
        key for key in asked if not among(key, glossary.entries())
    }


def test_every_name_in_the_code_exists():
    found = {str(path): mistyped(path.read_text("utf-8")) for path in (ROOT / "pipespec").rglob("*.py")}
    assert {path: wrong for path, wrong in found.items() if wrong} == {}


@pytest.mark.parametrize(
    "source",
    [
        'sheet["pipe.wal"]',
        'code.value("test.facter", place, 1)',
        'sheet.value("pipe.wall", 1, "guessed")',
        'sheet.value("pipe.wall", 1, origin, uses=["pipe.maopp"])',
        'sheet.given("supply.presure")',
        'sheet.blanks("pipe", "wal")',
        'Text(f"remdy.{id}")',
        'Check("pipe.smys")',
    ],
)
def test_a_mistyped_name_is_caught(source):
    assert mistyped(source)


def test_the_wording_is_read_as_a_toml_parser_reads_it():
    files = [
        tomllib.loads(path.read_text("utf-8")) for path in (ROOT / "templates" / "locales").glob("*.toml")
    ]
    expected = {key: parts[-2:] for file in files for table in file.values() for key, parts in table.items()}
    assert {key: list(entry.wording) for key, entry in glossary.entries().items()} == expected


def fields_of(annotation, prefix=""):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield (key := prefix + (field.alias or name)), field
            yield from fields_of(field.annotation, f"{key}.")
    for inner in get_args(annotation):
        yield from fields_of(inner, prefix)


def test_each_input_is_shown_as_the_kind_that_it_is_read_as():
    wrong = []
    for key, field in fields_of(Spec):
        kind = key in glossary.entries() and glossary.entry(key).kind
        for read in (each for each in field.metadata if isinstance(each, Read) and "examples" in each.schema):
            if kind and kind != "text" and " to " in read.hint:
                text = read.hint.rpartition(" to ")[2]
                with suppress(ValueError):
                    if read.reader(text, Context()) != pytest.approx(quantity(text, kind, Conditions())):
                        wrong.append(key)
    assert wrong == []

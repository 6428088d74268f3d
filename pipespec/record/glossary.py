"""The wording in templates/locales: both languages side by side, so that neither can lag.

`[values]` maps a result id or spec key to `[symbol, kind, English, Spanish]`; `[text]` maps any other
key to `[English, Spanish]`.
"""

import tomllib
from functools import cache
from typing import Literal, NamedTuple

from pipespec.assets import TEMPLATES

Language = Literal["en", "es"]
LANGUAGES: tuple[Language, ...] = ("en", "es")


class Entry(NamedTuple):
    symbol: str
    kind: str
    wording: tuple[str, ...]


@cache
def entries() -> dict[str, Entry]:
    found = {}
    for path in sorted((TEMPLATES / "locales").glob("*.toml")):
        tables = tomllib.loads(path.read_text("utf-8"))
        for key, (symbol, kind, *wording) in tables.get("values", {}).items():
            found[key] = Entry(symbol, kind, tuple(wording))
        for key, wording in tables.get("text", {}).items():
            found[key] = Entry("", "", tuple(wording))
    return found


def entry(key: str) -> Entry:
    """The entry of a key. `route.segments[2].length` shares that of `route.segments.length`."""
    return entries()[generic(key)]


def generic(key: str) -> str:
    while "[" in key:
        key = key[: key.index("[")] + key[key.index("]") + 1 :]
    return key


def wording(key: str, language: Language) -> str:
    return entry(key).wording[LANGUAGES.index(language)]

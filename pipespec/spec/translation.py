"""Errors in the spec's own language.

`templates/errors.es/` gives the Spanish of each message, with `{}` for its blanks. In the Spanish,
`{:t}` is a blank that is itself to be translated; any other may be the user's text, and is left alone.
"""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

from pipespec.assets import TEMPLATES
from pipespec.spec.errors import SpecError

# Read from the text, since a spec with errors may not parse.
_IN_SPANISH = re.compile(
    r"""(?:^\s*|[{,]\s*)["']?language["']?\s*:\s*["']?es["']?\s*(?:$|[,}#])""", re.IGNORECASE | re.MULTILINE
)
_LONGEST = 2_000


@cache
def catalogue() -> dict[str, str]:
    files = sorted((TEMPLATES / "errors.es").glob("*.toml"))
    return {key: text for file in files for key, text in tomllib.loads(file.read_text("utf-8")).items()}


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    """That with most words of its own first."""
    keys = sorted((key for key in catalogue() if "{}" in key), key=lambda key: -len(key.replace("{}", "")))
    return [
        (re.compile("(.*?)".join(map(re.escape, key.split("{}"))), re.DOTALL), catalogue()[key])
        for key in keys
    ]


def spanish(text: str) -> str:
    if text in catalogue() and "{}" not in text:
        return catalogue()[text]
    for pattern, own in _patterns() if len(text) < _LONGEST else ():
        if match := pattern.fullmatch(text):
            return _filled(own, iter(match.groups()))
    return text


def _filled(template: str, blanks: Iterator[str]) -> str:
    return re.sub(r"{(:t)?}", lambda mark: spanish(next(blanks)) if mark[1] else next(blanks), template)


@contextmanager
def in_its_language(spec_text: str) -> Iterator[None]:
    try:
        yield
    except SpecError as error:
        if error.translated or not _IN_SPANISH.search(spec_text):
            raise
        found = SpecError(
            replace(each, message=spanish(each.message), remedy=spanish(each.remedy))
            for each in error.problems
        )
        found.translated = True
        raise found from None

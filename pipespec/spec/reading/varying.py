"""A spec with some values changed. Only what they touch is validated again, since a study does this often."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from itertools import islice, product
from typing import Any

from pydantic import TypeAdapter, ValidationError

from pipespec.spec.errors import Refusal, SpecError, suggest
from pipespec.spec.fields import Context, Model
from pipespec.spec.model import Spec
from pipespec.spec.reading.attachments import Fetch, carried
from pipespec.spec.reading.load import broken_rules, context_of, from_source, sections_of
from pipespec.spec.sections.network import PIPES

_NAMES_A_FILE = re.compile(
    r"(code\.file|network\.(nodes|pipes|valves)|.*\.(profile|catalogue|price_list|curve|anomalies))(\.(file|terrain))?$"
)
_PICKS_FROM_A_FILE = re.compile(r".*(\.sheet$|_column$|\.columns\.)")
_MOST_TRIES = 20
# These bear on how other values or files are read.
_READ_AFRESH = re.compile(
    rf"{_NAMES_A_FILE.pattern}|conditions\.|code\.standard|.*(profile|currency|exchange_rates|kind|sheet|columns|decimal_mark)"
)
_TABLES = ("profile", "anomalies", "nodes", "pipes", "valves", "catalogue", "price_list", "curve")
_NOT_INPUTS = ("pipespec", "project", "study", "waivers")
Path = tuple[str | int, ...]


@cache
def path_of(key: str) -> Path:
    return tuple(int(part) if part.isdecimal() else part for part in re.findall(r"[^.\[\]]+", key))


def _with(node: Any, path: Path, text: str) -> Any:
    """A copy with one value set, which shares all that it leaves alone."""
    if not path:
        return text
    first, rest = path[0], path[1:]
    if isinstance(first, int):
        if not isinstance(node, list) or first >= len(node):
            raise Refusal(f"the spec has no item {first} there", "items are counted from 0")
        return [*node[:first], _with(node[first], rest, text), *node[first + 1 :]]
    if not isinstance(node, dict | None):
        raise Refusal(f"the spec has nothing with a key {first} there", "name one value, as in demand.flow")
    inner = (node or {}).get(first)
    if rest and isinstance(inner, str) and first in _TABLES:
        inner = {"file": inner}
    return (node or {}) | {first: _with(inner, rest, text)}


@cache
def _reader(section: str) -> TypeAdapter[Any]:
    return TypeAdapter(Spec.model_fields[section].rebuild_annotation())


class Varier:
    def __init__(self, spec: Spec, fetch: Fetch) -> None:
        self.spec, self.fetch = spec, fetch

    @cached_property
    def _context(self) -> Context:
        return context_of(self.spec.source.data)

    def __call__(self, changes: Mapping[str, str]) -> Spec:
        """Raises SpecError as loading would, or Refusal for a key that names nothing."""
        base, data = self.spec, self.spec.source.data
        for key, text in changes.items():
            section = path_of(key)[0] if path_of(key) else ""
            if section in _NOT_INPUTS or section not in Spec.model_fields:
                raise Refusal(
                    f"'{section}' holds no input",
                    suggest(str(section), [name for name in Spec.model_fields if name not in _NOT_INPUTS]),
                )
            data = _with(data, path_of(key), text)
        source = replace(
            base.source,
            data=data,
            written=base.source.written | dict(changes),
            lines=dict.fromkeys(changes, 1) | base.source.lines,
        )
        touched = {str(path_of(key)[0]) for key in changes}
        horizontal = base.has_line and base.route.survey and base.route.survey.stations is not None
        # A table's materials are held to the grade, and an inspection's features to the route.
        tabled = ("pipe.grade" in changes and PIPES in base.lists) or ("route" in touched and base.features)
        if (
            horizontal
            or tabled
            or any(map(_READ_AFRESH.match, changes))
            or not touched <= base.source.data.keys()
        ):
            return from_source(source, self.fetch)
        try:
            sections: dict[str, Model] = {
                name: _reader(name).validate_python(data[name], context=self._context) for name in touched
            }
        except ValidationError:
            return from_source(source, self.fetch)
        spec = base.model_copy(update=sections)
        spec._source = source
        if "code" in touched or carried(spec) != carried(base):
            spec = spec.model_copy(update={"code": spec.code.model_copy()})
            spec.code.bind(base.code.rules.book, carried(spec))
        if "route" in touched:
            spec.route._survey = base.route.survey
        if problems := broken_rules(spec, sections_of(data), touched):
            raise SpecError(problems)
        return spec


def _tries(key: str, text: str, swept: Mapping[str, tuple[str, ...]]) -> Iterator[dict[str, str]]:
    """The value alone; and then with the other keys' values, since it may be valid only beside them."""
    yield {key: text}
    others = {other: values for other, values in swept.items() if other != key}
    for values in islice(product(*others.values()), _MOST_TRIES) if others else ():
        yield {key: text} | dict(zip(others, values, strict=True))


def swept_files(spec: Spec, fetch: Fetch) -> dict[str, bytes]:
    """The files that only a study's runs read. One that is not what its key asks for is left out, and its runs fail.

    What the runs leave unused in a table is added to the spec's account.
    """
    files, tried = dict[str, bytes](), dict[str, bytes]()

    def fetch_once(name: str, limit: int) -> bytes:
        if name not in spec.files and name not in tried:
            tried[name] = files.get(name) or fetch(name, limit)
        return spec.files[name] if name in spec.files else tried[name]

    vary, swept = Varier(spec, fetch_once), spec.study.swept if spec.study else {}
    for key, values in swept.items():
        for text in values if _NAMES_A_FILE.match(key) or _PICKS_FROM_A_FILE.match(key) else ():
            for changes in _tries(key, text, swept):
                tried.clear()
                try:
                    varied = vary(changes)
                except Refusal:
                    break
                except SpecError as error:
                    if not any(problem.file in tried for problem in error.problems):
                        files |= tried
                    continue
                files |= tried
                spec.unused.extend([unused for unused in varied.unused if unused not in spec.unused])
                break
    return files

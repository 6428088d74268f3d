"""A column's heading: its name and unit, and the spec's `columns` mapping laid over it."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pipespec.spec.sections.tables import IGNORE
from pipespec.units.registry import plain

_LONGEST_HEADING = 200
_IGNORING = (IGNORE, "ignored", "ignorar", "omitir")
_TRAILING_UNIT = re.compile(
    r"(?i)(.*?[^\W_].*?)(?:[ _,/]+(mm|cm|m|km|in|inch|inches|ft|mi|mils?)\.?|[ _,]*(%.*))"
)


@dataclass(frozen=True)
class Header:
    name: str
    unit: str
    # The heading that is read, and the one in the file. They differ where the spec maps the column.
    text: str = ""
    written: str = ""
    mapped: bool = False

    @property
    def ignored(self) -> bool:
        return self.mapped and not self.text

    @property
    def term(self) -> str:
        """The name without accents, stops or capitals: `Log Dist.` is log_dist."""
        return "_".join(words_of(_parts(self.text)[0]))


def words_of(text: str) -> list[str]:
    bare = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z][a-z])(?=[A-Z][a-z]{2})", " ", bare).lower()
    return re.findall(r"[^\W_]+", re.sub(r"\bm\.? ?s\.? ?n\.? ?m\b", "msnm", parted))


def _parts(text: str) -> tuple[str, str]:
    """The name, and what stands in the last pair of brackets."""
    depth = 0
    for at in reversed(range(len(text) if text.endswith(("]", ")")) else 0)):
        depth += (text[at] in "])") - (text[at] in "[(")
        if not depth:
            return text[:at].rstrip(), text[at + 1 : -1].strip()
    return text, ""


def metres_in_capitals(text: str) -> str:
    """Standing alone, M and MM can be no prefix.

    >>> [metres_in_capitals(text) for text in ("MM", "12 M", "M/S", "MMscfd", "5 MM scf")]
    ['mm', '12 m', 'm/S', 'MMscfd', '5 MM scf']
    """
    return re.sub(r"(?:^|(?<=\d)|(?<=\d ))MM?(?=$|/)", lambda unit: unit[0].lower(), text)


def header_of(cell: str) -> Header:
    text = " ".join(plain(cell[:_LONGEST_HEADING]).split())
    name, unit = _parts(text)
    return Header(name.lower().replace(" ", "_"), metres_in_capitals(unit), text, text)


def with_unit(header: Header, unit: str) -> Header:
    titled = header_of(f"{header.text} ({unit})")
    return replace(titled, written=header.written, mapped=header.mapped)


def with_trailing_unit(header: Header) -> Header:
    """A length or a percentage may end its heading without brackets, as in `wall_mm` or `Depth %`."""
    if header.unit or not (match := _TRAILING_UNIT.fullmatch(header.text)):
        return header
    return with_unit(replace(header, text=match[1]), (match[2] or match[3]).lower())


def columns_headed(heading: str, headers: Sequence[Header]) -> list[int]:
    """Letter case, spacing and the unit need not be repeated."""
    asked, titles = header_of(heading).text, [header.written for header in headers]
    exact = [at for at, title in enumerate(titles) if title.casefold() == asked.casefold()]
    if exact or not (words := words_of(asked)):
        return exact
    whole = [at for at, title in enumerate(titles) if words_of(title) == words]
    return whole or [at for at, title in enumerate(titles) if words_of(_parts(title)[0]) == words]


def mapped_to(header: Header, target: str) -> Header:
    """It keeps its unit, unless the target has one."""
    if target.lower() in _IGNORING:
        return Header("", "", "", header.written, mapped=True)
    renamed = replace(header_of(target), written=header.written, mapped=True)
    unit = with_trailing_unit(header).unit
    return with_unit(renamed, unit) if unit and not renamed.unit else renamed


def remapped(headers: Sequence[Header], columns: Sequence[tuple[str, str]]) -> list[Header]:
    result = list(headers)
    for heading, target in columns:
        for at in columns_headed(heading, headers):
            result[at] = mapped_to(headers[at], target)
    return result

"""The sections, lines and keywords of an EPANET input file."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from pipespec.spec.errors import Problem, SpecError, suggest

Item = TypeVar("Item")
_READ = (
    *("JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES", "DEMANDS", "STATUS", "PATTERNS"),
    *("CURVES", "CONTROLS", "TIMES", "OPTIONS", "COORDINATES"),
)
BEFORE, AFTER = "before", "after"
# The sections that are only counted, and what their lines are listed as.
UNUSED = {
    "RULES": "lines of rules, which do not act at time zero",
    "EMITTERS": "emitters; their flow is left out",
    "LEAKAGE": "leaks; their flow is left out",
    "ENERGY": "lines on energy prices and pump efficiency",
    "ROUGHNESS": "lines of [ROUGHNESS], which EPANET also ignores",
    **dict.fromkeys(("QUALITY", "SOURCES", "REACTIONS", "MIXING"), "lines on water quality"),
    **dict.fromkeys(
        ("VERTICES", "LABELS", "BACKDROP", "TAGS"), "vertices, labels, backdrop and tags of the map"
    ),
    **dict.fromkeys(("TITLE", "REPORT"), "lines of the title and of the report settings"),
    BEFORE: "lines before the first section, which EPANET also ignores",
    AFTER: "lines after [END], which EPANET also ignores",
}
_HEADINGS = [f"[{name}]" for name in (*_READ, *UNUSED, "END") if name.isupper()]
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
# No quantity in a network is this large, and powers of it still fit a float.
_MAXIMUM_NUMBER = 1e30
_SECONDS = {"SEC": 1, "MIN": 60, "HOU": 3600, "DAY": 86400}


def keyword(word: str, keywords: Iterable[str]) -> str | None:
    """The first keyword that the word starts with, in any case: EPANET reads no further than that."""
    return next((stem for stem in keywords if word.upper().startswith(stem)), None)


def is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word)) and abs(float(word)) < _MAXIMUM_NUMBER


@dataclass(frozen=True)
class Line:
    file: str
    number: int
    section: str
    words: tuple[str, ...]

    def refuse(self, message: str, remedy: str) -> SpecError:
        return SpecError(
            [Problem(self.file, self.number, f"[{self.section}] {self.words[0]}", message, remedy)]
        )

    def word(self, at: int, what: str) -> str:
        if at >= len(self.words):
            raise self.refuse(f"the {what} is missing", "add it")
        return self.words[at]

    def value(self, at: int, what: str, default: float | None = None, minimum: float = -math.inf) -> float:
        if default is not None and at >= len(self.words):
            return default
        if not is_number(word := self.word(at, what)):
            raise self.refuse(f"the {what} '{word}' is not a usable number", "write one such as 12.5")
        if float(word) < minimum:
            raise self.refuse(f"the {what} is {word}", f"give at least {minimum:g}")
        return float(word)

    def positive(self, at: int, what: str) -> float:
        if (value := self.value(at, what)) < 1 / _MAXIMUM_NUMBER:
            raise self.refuse(f"the {what} is {self.words[at]}", "give a value above zero")
        return value

    def choice(self, at: int, what: str, keywords: Iterable[str]) -> str:
        if not (stem := keyword(word := self.word(at, what), keywords)):
            raise self.refuse(f"the {what} '{word}' is not known", suggest(word, keywords))
        return stem

    def lookup(self, at: int, what: str, known: Mapping[str, Item]) -> Item:
        if (word := self.word(at, what)) not in known:
            raise self.refuse(f"there is no {what} {word}", "check its spelling and its capitals, or add it")
        return known[word]

    def seconds(self, at: int) -> float:
        """A time in hours or as h:m:s, with any unit, AM or PM in the word after it."""
        parts = self.word(at, "time").split(":")
        if len(parts) > 3 or not all(is_number(part) and float(part) >= 0 for part in parts):
            raise self.refuse(f"'{self.words[at]}' is not a time", "write hours, or hours:minutes")
        hours = sum(float(part) / 60.0**place for place, part in enumerate(parts))
        if at + 1 >= len(self.words):
            return 3600 * hours
        unit = self.choice(at + 1, "unit of time", ("AM", "PM", *(_SECONDS if len(parts) == 1 else ())))
        if unit in _SECONDS:
            return hours * _SECONDS[unit]
        if hours >= 13:
            raise self.refuse(f"'{self.words[at]} {unit}' is not a time", f"remove {unit}")
        return 3600 * (hours % 12 + 12 * (unit == "PM"))


Sections = Mapping[str, list[Line]]


def read_sections(text: str, file: str) -> Sections:
    """The lines of each section. An unknown section is refused, as EPANET refuses it."""
    sections, section = defaultdict[str, list[Line]](list), BEFORE
    for number, whole in enumerate(text.split("\n"), 1):
        tokens = re.findall(r'"([^"]+)"|([^ \t\x1a]+)', whole.partition(";")[0])
        if not (words := tuple(quoted or bare for quoted, bare in tokens)):
            continue
        if section == AFTER or not words[0].startswith("["):
            sections[section].append(Line(file, number, section, words))
        elif heading := keyword(words[0], _HEADINGS):
            section = AFTER if heading == "[END]" else heading[1:-1]
        else:
            remedy = suggest(words[0], _HEADINGS)
            raise SpecError([Problem(file, number, words[0], "EPANET has no such section", remedy)])
    return sections

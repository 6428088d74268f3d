"""Words and numbers that wait for a language and a unit system."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeAlias

from pipespec.data.bilingual import Bilingual

_MAX_RUNS = 20


@dataclass(frozen=True)
class Quantity:
    value: float
    kind: str


@dataclass(frozen=True, init=False)
class Text:
    """A key into templates/locales, with what fills its blanks. A plain `str` is always the user's own."""

    key: str
    blanks: tuple[tuple[str, "Phrase"], ...]

    def __init__(self, key: str, /, **blanks: "Phrase") -> None:
        object.__setattr__(self, "key", key)
        object.__setattr__(self, "blanks", tuple(blanks.items()))


# A tuple is read out as a list: "a, b and c".
Phrase: TypeAlias = "Text | Bilingual | Quantity | str | int | tuple[Phrase, ...] | None"


def chainage(value: float) -> Quantity:
    return Quantity(float(value), "distance")


def ranges(numbers: Sequence[int]) -> tuple[Phrase, ...]:
    """Rising numbers, with each run as its two ends. Past twenty runs, the rest are counted.

    >>> ranges([1, 2, 3, 7])
    ('1–3', '7')
    """
    runs = [
        [number for _, number in run]
        for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    ]
    shown = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MAX_RUNS]]
    rest = sum(map(len, runs[_MAX_RUNS:]))
    return (*shown, *[Text("summary.and_more", count=rest)] * bool(rest))

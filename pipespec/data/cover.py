"""The markup and the words that a firm's cover may use."""

import html
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from pipespec.data.verdict_words import (
    bare_verdict,
    ends_in_a_pass,
    has_our_sentence,
    letters,
    states_verdict,
    verdict_words,
)

TAGS = (
    "div", "p", "span", "b", "strong", "i", "em", "br", "hr", "h1", "h2", "h3", "ul", "li", "img",
    "table", "tbody", "tr", "th", "td",
)  # fmt: skip

# The typesetter recurses for each level, and holds a grid of every row and column that a table spans.
MAXIMUM_NESTING = 64
# Each inline block within another doubles the time of layout.
MAXIMUM_INLINE_BLOCKS = 4
MAXIMUM_SPAN = 100
# Rows and cells of all its tables, a cell counting once for each position that it spans.
MAXIMUM_CELLS = 2_000

TEXT_FIELDS = ("title", "document", "client", "organisation", "location")

_MAXIMUM_LETTERS = 80
# The ways to split a word double with each letter.
_LONGEST_SPLIT_WORD = 13
# A point or a comma within a number, as in B31.8, ends no clause.
_BREAK = r"[:;!|/()\n\u00b7\u2013\u2014]|(?<!\d)[,.]|[,.](?!\d)|\s-\s"
_INLINE = re.compile(r"</?(span|b|strong|i|em)\b")


def is_verdict(text: str, *, fails: bool) -> bool:
    """Whether a field is a verdict, and not a name."""
    # Text that is set right to left can be written backwards.
    readings = (text, text[::-1]) if "\u202e" in text else (text,)
    bare = any(bare_verdict(fails=fails).fullmatch(letters(reading)) for reading in readings)
    return bare or ends_in_a_pass(text) or states_verdict(text, fails=fails, own=False)


@dataclass(eq=False)
class _Clause:
    """Or what parts two clauses. Its text is emptied to leave it out."""

    text: str
    is_field: bool

    @property
    def reading(self) -> str:
        return self.text[::-1].replace("\u202e", "") if "\u202e" in self.text else self.text


@dataclass(frozen=True, eq=False)
class _Fragment:
    """Text beside a tag, which may be part of a word. `clauses` are those that it lies in."""

    text: str
    clauses: list[_Clause]
    block: int

    def joins(self, other: "_Fragment") -> bool:
        """A number in a cell or a paragraph of its own is no letter."""
        return self.block == other.block or not (self.text.isdigit() or other.text.isdigit())


# By their letters.
_Fragments = dict[str, list[_Fragment]]


def _cut(clauses: Iterable[_Clause]) -> str:
    said = ""
    for clause in clauses:
        said, clause.text = said + clause.text, ""
    return " ".join(said.split())


def _in_sequence(clauses: list[_Clause], *, fails: bool) -> Iterator[str]:
    """Cuts each clause that gives a verdict, and each run of clauses that is only a verdict."""
    seen = {at: found for at, clause in enumerate(clauses) if (found := letters(clause.reading))}
    places, start = [*seen], 0
    while start < len(places):
        run, first = "", clauses[places[start]]
        stated = has_our_sentence(first.reading) or states_verdict(first.text, fails=fails, own=True)
        end = start + (stated and not first.is_field)
        for stop, place in enumerate(places[start : start + _MAXIMUM_LETTERS], start + 1):
            if len(run := run + seen[place]) > _MAXIMUM_LETTERS:
                break
            end = stop if bare_verdict(fails=fails).fullmatch(run) else end
        if end > start:
            yield _cut(clauses[places[start] : places[end - 1] + 1])
        start = max(end, start + 1)


def _fragments(stretches: list[tuple[int, list[_Clause]]]) -> tuple[_Fragments, _Fragments, _Fragments]:
    """What could begin a word, lie within it, and end it: each stretch's last word, whole text and first word."""
    pools: tuple[_Fragments, _Fragments, _Fragments] = ({}, {}, {})
    for block, clauses in stretches:
        if worded := [clause for clause in clauses if letters(clause.text)]:
            words = [word for clause in worded for word in clause.reading.split() if letters(word)]
            parts = ((words[-1], worded[-1:]), ("".join(words), worded), (words[0], worded[:1]))
            for pool, (text, within) in zip(pools, parts, strict=True):
                pool.setdefault(letters(text), []).append(_Fragment(text, within, block))
            if len(words) > 1:
                # It may be spaced out.
                for pool in pools[::2]:
                    pool.setdefault(letters(parts[1][0]), []).append(_Fragment(*parts[1], block))
    return pools


def _spelling(rest: str, begun: list[_Fragment], middles: _Fragments, tails: _Fragments) -> list[_Fragment]:
    """The fragments of a whole word, from those `begun`, with no text used twice. Empty if there are none."""
    used = {clause for each in begun for clause in each.clauses}
    for size in range(len(rest), 0, -1):
        pool = (tails if size == len(rest) else middles).get(rest[:size], ())
        free = (
            each for each in pool if all(own.text for own in each.clauses) and used.isdisjoint(each.clauses)
        )
        if part := next(filter(begun[-1].joins, free), None):
            if size == len(rest):
                return [*begun, part]
            if found := _spelling(rest[size:], [*begun, part], middles, tails):
                return found
    return []


def _said(parts: list[_Fragment]) -> str:
    return "".join("".join(clause.reading for clause in part.clauses).strip() for part in parts)


def _in_fragments(stretches: list[tuple[int, list[_Clause]]], *, fails: bool) -> Iterator[str]:
    """Cuts each verdict that would appear if a stylesheet hid or moved some stretches of text between tags.

    Text can be hidden by its display, colour, size or place, so any stretch is taken to be.
    """
    heads, middles, tails = _fragments(stretches)
    for word in sorted(word for word in verdict_words(fails=fails) if len(word) <= _LONGEST_SPLIT_WORD):
        ends = {
            word[at:]: [
                tail
                for tail in tails.get(word[at:], ())
                if states_verdict(word[:at] + _said([tail]), fails=fails, own=True)
                or letters(_said([tail])) == word[at:]
            ]
            for at in range(1, len(word))
        }
        for at in range(1, len(word)):
            hopeless = set[tuple[int, bool]]()
            for head in heads.get(word[:at], ()):
                kind = (head.block, head.text.isdigit())
                # A field is spared, and so may begin the word again.
                while all(clause.text for clause in head.clauses) and kind not in hopeless:
                    if not (parts := _spelling(word[at:], [head], middles, ends)):
                        hopeless.add(kind)
                        break
                    said = _said(parts)
                    if not (states_verdict(said, fails=fails, own=True) or is_verdict(said, fails=fails)):
                        break
                    clauses = [clause for part in parts for clause in part.clauses]
                    _cut([clause for clause in clauses if not clause.is_field] or clauses)
                    yield " ".join(said.split())


def without_verdicts(markup: str, fields: Iterable[str], *, fails: bool) -> tuple[str, list[str]]:
    """Cleaned markup less the clauses that give a verdict, or that a stylesheet could make one of, and those verdicts.

    A field counts as one clause, so that a title is never cut.
    """
    values = sorted(
        {value for value in fields if 1 < len(value) < 1000}, key=lambda value: (-len(value), value)
    )
    whole = "".join(rf"(?<!\w){re.escape(value)}(?!\w)|" for value in values)
    breaks, in_fields = re.compile(rf"({whole}{_BREAK})", re.IGNORECASE), {*map(str.casefold, values)}
    parts = re.split(r"(<[^>]*>)", markup)
    tags, block, stretches = [*parts[1::2], ""], 0, list[tuple[int, list[_Clause]]]()
    for text, tag in zip(parts[::2], tags, strict=True):
        pieces = breaks.split(html.unescape(text))
        stretches.append((block, [_Clause(piece, piece.casefold() in in_fields) for piece in pieces]))
        block += not _INLINE.match(tag)
    verdicts = [*_in_sequence([clause for _, clauses in stretches for clause in clauses], fails=fails)]
    verdicts += _in_fragments(stretches, fails=fails)
    if verdicts:
        # What stood on either side of a verdict now stands together.
        for _, clauses in stretches:
            left = "".join(clause.text for clause in clauses if not clause.is_field)
            if bare_verdict(fails=fails).fullmatch(letters(left)):
                verdicts.append(_cut(clause for clause in clauses if not clause.is_field))
    kept = ("".join(clause.text for clause in clauses) for _, clauses in stretches)
    return "".join(
        html.escape(text, quote=False) + tag for text, tag in zip(kept, tags, strict=True)
    ), verdicts

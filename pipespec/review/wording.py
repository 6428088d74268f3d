"""Whether two typesettings of one report have the same text, wherever their lines and pages break."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from html import unescape

from fontTools.ttLib import TTFont

from pipespec.assets import TEMPLATES
from pipespec.review.lettering import squeezed

_CONTEXT = 25
_BULLETS = "•◦▪"


@cache
def _bundled_characters() -> frozenset[str]:
    fonts = (TTFont(TEMPLATES / "fonts" / f"STIXTwo{name}-Regular.ttf") for name in ("Text", "Math"))
    return frozenset(chr(code) for font in fonts for code in font.getBestCmap())


def _text(markup: str) -> str:
    return squeezed(unescape(re.sub(r"<[^<>]*>", "", markup)))


def foreign_characters(html: str) -> set[str]:
    """Those that each machine sets in a font of its own."""
    return {char for char in set(unescape(html)) - _bundled_characters() if char.isprintable()}


@dataclass(frozen=True)
class Reading:
    """A report's text, apart from all that depends on its layout."""

    cover: str
    body: str
    contents: Counter[str]
    # Characters outside our fonts, which other fonts may join or split.
    foreign: Counter[str]
    # The numbers of the pages that lack a running head or foot.
    bare_pages: list[int]


class Wording:
    """What a report's HTML tells of the text that repeats or moves with the layout."""

    def __init__(self, html: str, page_words: tuple[str, str], *, styled: bool) -> None:
        self.html, self.page_words, self.styled = html, page_words, styled
        foreign = foreign_characters(html)
        self.foreign = set(squeezed("".join(foreign))) | set(unicodedata.normalize("NFKD", "".join(foreign)))
        # Text that runs from right to left is drawn in an order that depends on where its lines break.
        self.ordered = not styled and not any(
            unicodedata.bidirectional(char) in ("R", "AL") for char in foreign
        )
        self.entries = tuple(self._all(r'<a class="level[^<>]*>(.*?)</a>'))
        self.heads = sorted(self._all(r"<thead>(.*?)</thead>"), key=len, reverse=True)
        self.figures = sorted(self._all(r"<svg.*?</svg>"), key=len, reverse=True)
        self.running = [*self._all(r'<span class="running-\w+">(.*?)</span>', unique=False)]

    def _kept(self, text: str) -> str:
        kept = "".join(char for char in text if char in _bundled_characters() and char not in _BULLETS)
        # A house style may set anything in capitals.
        return kept.upper() if self.styled else kept

    def _all(self, pattern: str, *, unique: bool = True) -> list[str]:
        texts = [self._kept(_text(markup)) for markup in re.findall(pattern, self.html, re.DOTALL)]
        return [*filter(None, dict.fromkeys(texts) if unique else texts)]

    def _without_margins(self, text: str, number: int, count: int) -> tuple[str, bool]:
        """The margins are drawn last. Also says whether all their text was there."""
        page, of = self.page_words
        expected = [*self.running, self._kept(squeezed(f"{page}{number}{of}{count}"))]
        margins, text = text[(cut := -sum(map(len, expected))) :], text[:cut]
        return text, sorted(margins) == sorted("".join(expected)) and (
            not self.ordered or all(part in margins for part in expected)
        )

    def read(self, pages: Sequence[list[str]], has_links: Sequence[bool]) -> Reading:
        body, contents, bare = [], Counter[str](), []
        for number, runs in enumerate(pages[1:], 2):
            text = ""
            for run in map(self._kept, runs):
                entry = (
                    has_links[number - 1]
                    and run.isdecimal()
                    and max((entry for entry in self.entries if text.endswith(entry)), key=len, default="")
                )
                # An entry of the contents is followed by its page number.
                contents.update([entry] if entry else [])
                text = text.removesuffix(entry) if entry else text + run
            text, whole = self._without_margins(text, number, len(pages))
            body.append(text)
            bare += [number] * (not whole)
        joined = "".join(body)
        for figure in self.figures:
            # A figure is drawn after the rest of its page.
            contents[figure] += joined.count(figure)
            joined = joined.replace(figure, "")
        for head in self.heads:
            # A table's head is repeated on each of its pages.
            contents[head] += head in joined
            joined = joined.replace(head, "")
        cover = self._kept("".join(pages[0]))
        cover = re.sub(rf"{re.escape(self._kept(squeezed(self.page_words[1])))}{len(pages)}(?!\d)", "", cover)
        foreign = Counter(
            char for runs in pages for run in runs for char in run if char not in _bundled_characters()
        )
        return Reading(cover, joined, +contents, foreign, bare)

    def _differs(self, held: str, fresh: str) -> str | None:
        """Where."""
        if held == fresh:
            return None
        if not self.ordered and sorted(held) == sorted(fresh):
            rows = self._all(r"<tr[ >].*?</tr>|<div class=\"step\".*?</div></div>")
            return next(
                (f"'{row[:80]}' is changed" for row in rows if held.count(row) < fresh.count(row)), None
            )
        at = next(
            (at for at, pair in enumerate(zip(held, fresh, strict=False)) if pair[0] != pair[1]), len(held)
        )
        near = slice(max(min(at, len(fresh)) - _CONTEXT, 0), at + _CONTEXT)
        return f"'{held[near]}' stands for '{fresh[near]}'"

    def differences(self, held: Reading, fresh: Reading) -> Iterator[str]:
        yield from filter(
            None, (self._differs(held.cover, fresh.cover), self._differs(held.body, fresh.body))
        )
        if held.contents != fresh.contents:
            yield "the contents, a figure or the head of a table differ"
        if held.bare_pages and not fresh.bare_pages:
            yield f"the running head or foot of page {held.bare_pages[0]} differs"
        if stray := held.foreign.keys() - fresh.foreign.keys() - self.foreign:
            yield f"the pages have characters that the spec has not: {''.join(sorted(stray))[:20]}"
        elif lost := [char for char in fresh.foreign if char not in held.foreign and _stands_alone(char)]:
            yield f"the pages lack characters that the spec has: {''.join(lost)[:20]}"


def _stands_alone(char: str) -> bool:
    """An ideograph is one glyph in every font."""
    return unicodedata.category(char) == "Lo" and unicodedata.east_asian_width(char) == "W"

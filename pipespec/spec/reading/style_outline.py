"""Every nesting of elements that a report can hold, so that a stylesheet is judged before any page is set."""

from collections.abc import Iterator
from dataclasses import dataclass

_CELLS = "td td.num td.fold"
_TABLES = "table.data table.data.short table.data.checks table.data.checks.short"
_VERDICTS = "div.verdict.pass div.verdict.fail div.verdict.waived"
_CHAPTER = (
    f"h1 h2 p p.body p.note p.finding p.table-note p.reference ul div.step figure pre.spec {_TABLES} "
    "table.listing table.listing.short table.nomenclature"
)
# The children of an element, by the end of its path, in which a name is its first class or else its tag.
_CHILDREN = {
    "html": "body",
    "html body": "section.cover section.summary section.opening section table.indexes",
    "cover": "div.front div.foot",
    "front": "p.organisation p.kind p.title p.title.long table.identity",
    "foot": f"{_VERDICTS} table.data.revisions div.signatures",
    "verdict": "p p.gaps p.source",
    "signatures": "div.signature",
    "signature": "p p.hint div.field",
    "summary": f"h1 p p.table-note p.lead-in ul.small table.headline {_VERDICTS} {_TABLES}",
    "opening": f"{_CHAPTER} table.data.revisions",
    "section": _CHAPTER,
    "section p": "span.hash",
    **dict.fromkeys(("identity", "indexes", "nomenclature"), "colgroup tbody"),
    **dict.fromkeys(("headline", "listing"), "caption colgroup tbody"),
    **dict.fromkeys(("data", "checks", "revisions"), "caption colgroup thead tbody"),
    "colgroup": "col",
    "thead": "tr",
    "tbody": "tr",
    "data tbody": "tr tr.chosen",
    "checks tbody": "tr.pass tr.fail",
    "thead tr": "th th.num th.fold",
    "identity tbody tr": "th td",
    "listing tbody tr": "td td.symbol td.num td.quiet",
    "nomenclature tbody tr": "td td.symbol",
    "tr": _CELLS,
    "chosen": _CELLS,
    **dict.fromkeys(("tbody pass", "tbody fail"), "td td.num td.status"),
    **dict.fromkeys(("pass td", "fail td"), "span.detail div.bar"),
    **dict.fromkeys(("thead tr th", "thead tr num", "thead tr fold"), "span.unit span.exact"),
    **dict.fromkeys(("indexes tbody tr td", "indexes tbody tr fold"), "h1 a.level-1 a.level-2"),
    **dict.fromkeys(("h1", "h2"), "span.exact"),
    **dict.fromkeys(
        ("caption", "figcaption", "lead-in", "gaps", "small li", "verdict p", "signature p"), "b"
    ),
    **dict.fromkeys(("ul", "small"), "li"),
    "symbol": "sub span.up",
    "step": "p.label div.line",
    "line": "i b.result sub sup sup.high span.up span.frac span.fence span.root span.bars",
    "figure": "svg img figcaption",
    "svg": "text",
}


@dataclass(frozen=True, eq=False)
class Element:
    tag: str
    classes: frozenset[str]
    parent: "Element | None"

    def ancestors(self) -> Iterator["Element"]:
        if self.parent:
            yield self.parent
            yield from self.parent.ancestors()


def _from(kind: str, parent: Element | None, path: tuple[str, ...]) -> Iterator[Element]:
    tag, *classes = kind.split(".")
    special = [name for name in classes if name in ("checks", "revisions")]
    path = (*path, (*special, *classes, tag)[0])
    yield (element := Element(tag, frozenset(classes), parent))
    endings = (" ".join(path[start:]) for start in range(len(path)))
    for child in next((_CHILDREN[ending] for ending in endings if ending in _CHILDREN), "").split():
        yield from _from(child, element, path)


def outline() -> list[Element]:
    """Each element comes after its parent. The top of the cover is the standard one."""
    return [*_from("html", None, ())]

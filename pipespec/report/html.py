"""The report as one HTML page that carries its own fonts and pictures."""

import re
from collections.abc import Callable, Iterator
from dataclasses import astuple
from functools import cache
from string import ascii_uppercase
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from pipespec import provenance
from pipespec.assets import TEMPLATES
from pipespec.record.blocks import Chapter
from pipespec.record.display import Display, inert
from pipespec.record.model import Results
from pipespec.report import framing
from pipespec.report.cover import own_front
from pipespec.report.typesetter import Typesetter, data_url
from pipespec.version import __version__

# A spec longer than this is identified by its hash, and not printed whole.
_MOST_SPEC_LINES = 600
_LONGEST_SPEC_LINE = 1000
_SPEC_COLUMNS = 116
_SUMMARY_WARNINGS = 3
# More entries would not fit on a page, and then only the chapters are listed.
_MOST_CONTENTS = 60
_IN_OVERVIEW = ("pipe.size", "pipe.wall", "pipe.max_inlet_pressure", "route.length")
# A number, a symbol or a unit, whose meaning a change of case could alter.
_CASED = re.compile(r"[\d(/<\u00b5\u0370-\u03ff]|.[A-Z]")


def _font(name: str) -> Markup:
    return Markup(data_url((TEMPLATES / "fonts" / f"{name}.ttf").read_bytes(), "font/ttf"))


def _harmless(value: Any) -> Any:
    return inert(value) if type(value) is str else value


@cache
def environment() -> Environment:
    made = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_harmless,
    )
    made.globals["font"] = _font
    made.tests["cased"] = lambda text: bool(_CASED.search(text))
    return made


def stamp(results: Results, show: Display) -> str:
    """What the foot of every page says of the verdict."""
    return (
        show.word("summary.stamp")
        if results.unwaived
        else show.word("waivers.stamp")
        if results.waivers
        else ""
    )


def chapter_html(results: Results, chapter: Chapter) -> str:
    """One chapter as a document of its own, under the design's title."""
    show, front = Display.of(results), results.front.printed(fails=results.status == "fail")
    return (
        environment()
        .get_template("chapter.html.j2")
        .render(
            t=show.word,
            front=front,
            revision=front.revisions[-1] if front.revisions else None,
            stamp=stamp(results, show),
            chapter=Typesetter(results, show).chapter(chapter, "1"),
            version=__version__,
        )
    )


def _numbered(lines: list[str]) -> Iterator[str]:
    """Blank lines are left out, and long ones broken."""
    for number, line in enumerate(lines, 1):
        line = line[:_LONGEST_SPEC_LINE].rstrip()
        for start in range(0, len(line), _SPEC_COLUMNS):
            yield f"{'' if start else number:>3}  {line[start : start + _SPEC_COLUMNS]}"


def report_html(results: Results, progress: Callable[[int, int], None] | None = None) -> str:
    """`progress` is told how many chapters are set, of how many."""
    fails = results.status == "fail"
    show, front = Display.of(results), results.front.printed(fails=fails)
    setter = Typesetter(results, show)
    body = [framing.basis(results), *results.chapters, framing.conclusions(results)]
    chapters = []
    for number, chapter in enumerate(body, 1):
        chapters.append(setter.chapter(chapter, str(number)))
        if progress:
            progress(number, len(body))
    for id in ("nomenclature", "references"):
        setter.listed(id, "", show.word(f"{id}.title"))
    appendices = [setter.chapter(*pair) for pair in zip(results.appendices, ascii_uppercase, strict=False)]
    source = setter.listed("source", ascii_uppercase[len(appendices)], show.word("source.title"))
    shown = framing.summary_checks(results)
    lines = front.spec_text.rstrip().split("\n")
    logo = (
        data_url(front.logo, "image/png" if front.logo.startswith(b"\x89") else "image/jpeg")
        if front.logo
        else ""
    )
    return (
        environment()
        .get_template("report.html.j2")
        .render(
            t=show.word,
            front=front,
            logo=logo,
            own_front=own_front(front.cover, front.cover_fields(logo), fails=fails) if front.cover else None,
            revisions=[astuple(each) for each in front.revisions],
            revision=front.revisions[-1] if front.revisions else None,
            status=results.outcome,
            statement=show(framing.statement(results)),
            stamp=stamp(results, show),
            waivers=[(show.word(f"check.{id}"), reason) for id, reason in results.waivers.items()],
            synopsis=setter.sentences(tuple(results.synopsis)),
            verdict=setter.sentences(framing.verdict(results)),
            not_assessed=[show(each) for each in results.omitted],
            overview=[setter.table(each) for each in results.overview],
            headline=[
                (id, show.word(id), show.about(id)(results.values[id].phrase))
                for id in results.headline
                if not (results.overview and id in _IN_OVERVIEW)
            ],
            checks=setter.checks(shown),
            warnings=[show(each) for each in results.warnings[:_SUMMARY_WARNINGS]],
            more_warnings=max(len(results.warnings) - _SUMMARY_WARNINGS, 0),
            chapters=chapters,
            appendices=appendices,
            source=source,
            spec="\n".join(_numbered(lines[:_MOST_SPEC_LINES])),
            lines_left_out=max(len(lines) - _MOST_SPEC_LINES, 0),
            setter=setter,
            contents=[
                e for e in setter.contents if e["level"] == 1 or len(setter.contents) <= _MOST_CONTENTS
            ],
            digest=provenance.digest(),
            version=__version__,
        )
    )

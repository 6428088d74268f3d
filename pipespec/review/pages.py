"""Whether a report's pages show the design that it carries."""

import io
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader

from pipespec.chapters.basis import input_hash
from pipespec.record import glossary
from pipespec.record.model import Results
from pipespec.report import pdf
from pipespec.report.build import rendered
from pipespec.report.enclosures import EARLIER
from pipespec.resolving import resolve
from pipespec.review.document import Carried
from pipespec.review.findings import Finding, some
from pipespec.review.lettering import runs_of, squeezed
from pipespec.review.presenting import add_changes
from pipespec.review.results import digest_of, failed_in, is_current
from pipespec.review.sides import Side, unpacked
from pipespec.review.structure import Visible, differences, visible
from pipespec.review.summary_page import read_summary
from pipespec.review.wording import Reading, Wording, foreign_characters
from pipespec.spec.errors import SpecError
from pipespec.studies.chapter import add_to_results
from pipespec.studies.study import conduct

PAGES = "pages"


@dataclass(frozen=True, eq=False)
class Pages:
    data: bytes

    @cached_property
    def shown(self) -> Visible:
        return visible(PdfFileReader(io.BytesIO(self.data)).root)

    @cached_property
    def runs(self) -> list[list[str]]:
        return [*map(runs_of, self.shown.pages)]

    @cached_property
    def making(self) -> dict[str, Any]:
        return dict(json.loads(self.shown.rest.get(f"/{pdf.MAKING}", "{}")))

    @property
    def machine_fonts(self) -> list[Any]:
        """Those that are not bundled."""
        fonts = self.shown.pages[0].get("/Resources", {}).get("/Font", {}).values()
        return [font for font in fonts if "+Report-" not in str(font.get("/BaseFont"))]

    def read_as(self, wording: Wording) -> Reading:
        return wording.read(self.runs, [bool(page["/Annots"]) for page in self.shown.pages])


def mismatches(pages: Pages, carried: Carried) -> Iterator[str]:
    """What the pages of every release print of their source, and can be read whatever typeset them."""
    stored, text = carried.stored, "".join(run for runs in pages.runs for run in runs).upper()
    spec_hash = input_hash(carried.text, carried.files)
    if stored.get("input_hash") != spec_hash:
        yield "the stored results are of another spec than the embedded one"
    if spec_hash.upper() not in text:
        yield "the pages are of another design than the embedded spec"
    elif f"pipespec{stored['version']}".upper() not in text or digest_of(stored).upper() not in text:
        yield "the pages and the stored results name different releases"
    if all(failed_in(stored).values()):
        cover, written = "".join(pages.runs[0]), squeezed(carried.text)
        stamps = map(squeezed, glossary.entry("summary.stamp").wording)
        if any(stamp in cover and stamp not in written for stamp in stamps):
            yield "the pages say that a check fails, and the stored results do not"


def _forged(where: list[str]) -> Finding:
    return Finding(PAGES, "fail", f"the pages are not those that the embedded spec gives: {some(where)}")


def _partly_compared(why: str, details: list[str]) -> Finding:
    return Finding(PAGES, "note", f"the pages were not fully compared with the spec: {why}", details)


def by_summary(pages: Pages, carried: Carried, today: Results | None, why: str) -> Finding:
    """For pages that cannot be typeset again."""
    summary = read_summary(pages.runs, carried.stored, carried.text, today)
    if summary.faults:
        return Finding(PAGES, "fail", f"the report contradicts itself: {some(summary.faults)}")
    lines = {
        "The summary agrees with the stored results on": summary.confirmed,
        "Of these, today's methods give other values for": summary.moved,
        "Not found in the summary": summary.missing,
    }
    details = [f"{lead}: {', '.join(names)}." for lead, names in lines.items() if names]
    return _partly_compared(why, [*details, "Nothing else on the pages was compared."])


def _again(side: Side, carried: Carried, chapters: list[str]) -> Results:
    if {"study", "outages"} & set(chapters) and side.spec.has_study:
        add_to_results(study := conduct(side.spec, None, None, lambda *_: None, carried.fetch))
        results = study.results
    else:
        results = resolve(side.spec)
    if earlier := carried.named(EARLIER):
        add_changes(results, unpacked(earlier, EARLIER), Side(side.name, side.spec))
    return results


def _other_setting(held: Pages, fresh: Pages, html: str) -> str:
    """Why the same text may have been laid out otherwise. Empty if nothing explains that."""
    theirs = held.making.get("typesetters", {})
    reasons = [
        f"it was typeset with {name} {theirs[name]}, and this is {version}"
        for name, version in pdf.typesetters().items()
        if theirs.get(name, version) != version
    ]
    if foreign_characters(html) and held.machine_fonts != fresh.machine_fonts:
        reasons.append("some of its characters were set in a font that this machine does not use")
    return "; ".join(reasons)


def of_pages(held: Pages, carried: Carried, side: Side) -> Finding:
    """Its level is `ok` only if every page is exactly that of a fresh rendering."""
    if not is_current(carried.stored):
        return by_summary(held, carried, side.results, "another release of pipespec wrote them")
    try:
        results = _again(side, carried, held.making.get("chapters", []))
    except SpecError as error:
        problem = error.problems[0]
        why = f"its study or its changes cannot be worked out again ({problem.message})"
        # This release worked them out once, so only a missing extra can excuse it.
        return (
            by_summary(held, carried, side.results, why)
            if "pip install" in problem.remedy
            else _forged([why])
        )
    try:
        html, document = rendered(results)
    except pdf.NoPango:
        return by_summary(held, carried, side.results, "the Pango library is not installed here")
    fresh = Pages(document)
    if not (wrong := differences(held.shown, fresh.shown)):
        return Finding(PAGES, "ok", "the pages are those that the embedded spec gives")
    if not (why := _other_setting(held, fresh, html)):
        return _forged(wrong)
    front = results.front
    page, of = (glossary.wording(key, front.language) for key in ("word.page", "word.of"))
    wording = Wording(html, (page, of), styled=bool(front.stylesheet))
    if wrong := [*wording.differences(held.read_as(wording), fresh.read_as(wording))]:
        return _forged(wrong)
    return _partly_compared(
        why, ["Their text is that of the spec. Its place, its colour and the drawings were not compared."]
    )

"""The compliance matrix, and the table of what the design relies on."""

from collections.abc import Callable, Iterable, Iterator

from pipespec.chapters.sheet import Sheet, table
from pipespec.design.compliance import Compliance
from pipespec.design.suitability import Suitability
from pipespec.record.blocks import Block, Paragraph
from pipespec.record.model import Results
from pipespec.record.requirements import Matrix, Provision, Requirement, marked
from pipespec.record.text import Phrase, Text


def _relied_on(results: Results) -> Iterator[Block]:
    listed = [each for each in results.provisions if not each.routine]
    if rows := [(str(number), each.cited) for number, each in enumerate(listed, 1)]:
        note = Text("safeguards.relies_method")
        if len(listed) < len(results.provisions):
            note = Text("word.both", first=note, second=Text("provisions.in_matrix"))
        yield table("safeguards.relies", ("safeguards.number", "safeguards.provision"), rows, note=note)


def write_relied_on(sheet: Sheet) -> None:
    sheet.add(lambda: _relied_on(sheet.results))


def _evidence(results: Results, row: Requirement) -> Phrase:
    """The checks that fail it; or else its provision; or else the checks that it passes."""
    if failed := [id for id in row.checks if row.status == "not_met" and results.checks[id].status == "fail"]:
        return tuple(
            Text("matrix.waived", name=Text(f"check.{id}")) if id in results.waivers else Text(f"check.{id}")
            for id in failed
        )
    if row.provision and row.provision.routine:
        return row.provision.message
    if row.provision:
        listed = [each.id for each in results.provisions if not each.routine]
        return Text("matrix.see_provision", number=listed.index(row.provision.id) + 1)
    if row.status == "met":
        return tuple(Text(f"check.{id}") for id in row.checks) or Text("matrix.by_design")
    return ""


def _matrix(results: Results) -> Iterator[Block]:
    yield Paragraph((Text("matrix.method"),))
    rows = [
        (marked(row.clause), row.subject, Text(f"standing.{row.status}"), _evidence(results, row))
        for row in results.requirements
        if row.status != "not_applicable"
    ]
    idle = [row for row in results.requirements if row.status == "not_applicable"]
    folded = tuple(Text("provisions.cited", text=row.subject, clause=marked(row.clause)) for row in idle)
    heads = ("matrix.clause", "matrix.subject", "matrix.status", "matrix.evidence")
    yield table("compliance.title", heads, rows, note=Text("matrix.folded", rows=folded) if folded else None)


def settle_compliance(sheet: Sheet, found: Suitability, relies: Callable[[], Iterable[Text]]) -> None:
    """`relies` gives the provisions of the topics. Nothing is worked out until the whole record is there."""
    results = sheet.results
    counted = sheet.spec.has_line and any(
        each.buildings is not None for _, each in sheet.spec.route.stretches
    )

    def comply() -> Matrix:
        worked, gaps = (
            {*results.values, *["counted"] * counted},
            [gap.id for gap in results.not_assessed],
        )
        rows = Compliance(found.setting, found.needs_odorant, results.checks, worked, gaps).requirements()
        of_code = [row.provision for row in rows if row.provision]
        of_topics = (Provision(text.key.removeprefix("relies."), text) for text in relies())
        return Matrix(rows, [*of_topics, *of_code])

    results.comply = comply


def write_matrix(sheet: Sheet) -> None:
    book = sheet.spec.code.rules
    if book.rules or book.book.duties:
        sheet.appendix("compliance")
        sheet.add(lambda: _matrix(sheet.results))
        sheet.results.appendices.insert(0, sheet.results.appendices.pop())

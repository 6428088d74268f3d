"""The chapters that every report has around those of the topics: the basis and the conclusions."""

from collections.abc import Iterable

from pipespec.record import glossary
from pipespec.record.blocks import Block, Bullets, Chapter, Column, Heading, Paragraph, Table
from pipespec.record.checks import Check
from pipespec.record.model import Results
from pipespec.record.text import Phrase, Text

_TIGHTEST = 3


def _columns(*keys: str) -> tuple[Column, ...]:
    return tuple(Column(Text(key)) for key in keys)


def _label(key: str) -> Phrase:
    if key.startswith("station.siting.clearances."):
        return Text("station.clearance_from", name=Text(f"clearance.{key.rpartition('.')[2]}"))
    if (first := key.replace(".second_regulator.", ".regulator.")) != key:
        return Text("station.of_second", name=_label(first))
    table, _, heading = key.partition(".columns.")
    if heading:
        return Text("unused.label_of_column", table=_label(table), heading=heading)
    table, _, option = key.rpartition(".")
    if key not in glossary.entries() and option in ("file", "sheet", "decimal_mark"):
        return _label(table) if option == "file" else Text(f"unused.label_of_{option}", table=_label(table))
    return Text(key) if key in glossary.entries() else key


def _inputs(results: Results) -> Table:
    rows = [
        (
            _label(each.key),
            each.value or each.written,
            each.line,
        )
        for each in results.inputs.values()
        if "[" not in each.key.partition(".columns.")[0]
        and not each.key.startswith(("project.", "pipespec", "fluid.composition", "study."))
        and not each.key.endswith(".notes")
    ]
    return Table(
        Text("basis.inputs_table"),
        _columns("word.input", "word.value", "word.line"),
        rows,
    )


def basis(results: Results) -> Chapter:
    parts: list[Block] = [Heading(Text("basis.scope"))]
    if results.front.introduction:
        parts.append(Paragraph((results.front.introduction,), "note"))
    parts.append(Paragraph((Text("basis.covers", what=tuple(results.scope)), Text("basis.omits"))))
    gaps: list[tuple[Phrase, Phrase]] = [(each.what, each.key) for each in results.not_assessed if each.key]
    gaps += [(each.what, Text("scope.elsewhere")) for each in results.not_assessed if not each.key]
    parts.append(Table(Text("scope.not_assessed"), _columns("scope.subject", "scope.key"), gaps))
    parts += [Heading(Text("basis.inputs")), Paragraph((Text("basis.inputs_method"),)), _inputs(results)]
    if results.unused:
        parts += [
            Paragraph((Text("unused.lead_in"),)),
            Bullets(tuple(table.message for table in results.unused)),
        ]
    parts += [Heading(Text("basis.codes")), Paragraph((*results.codes, Text("basis.dagger")))]
    parts.append(Heading(Text("basis.assumptions")))
    if defaults := [(Text(a.key), a.value, a.reason or "") for a in results.assumptions if a.key]:
        parts.append(Paragraph((Text("basis.defaults_method"),)))
        parts.append(
            Table(Text("basis.defaults"), _columns("word.input", "word.value", "word.basis"), defaults)
        )
    if simplifications := tuple(each.reason for each in results.assumptions if not each.key):
        parts += [Paragraph((Text("basis.model"),)), Bullets(simplifications)]
    return Chapter("basis", Text("basis.title"), [*parts])


def _names(checks: Iterable[Check]) -> tuple[Phrase, ...]:
    return tuple(Text(f"check.{check.id}") for check in checks)


def summary_checks(results: Results) -> list[str]:
    """Every failure, the worst first, and then the tightest margins that are real."""
    failed = sorted(
        (each for each in results.checks.values() if each.status == "fail"), key=lambda each: -each.severity
    )
    return [*(each.id for each in failed), *results.margins[:_TIGHTEST]]


def statement(results: Results) -> Text:
    """The verdict in one sentence."""
    if results.outcome != "waived":
        return Text(f"summary.{results.status}")
    count = len(results.waivers)
    return Text("summary.waived_one") if count == 1 else Text("summary.waived", count=count)


def verdict(results: Results) -> tuple[Text, ...]:
    """Whether the design passes, and if not, what to do about the worst failure."""
    checks = sorted(results.checks.values(), key=lambda check: -check.severity)
    if failed := [check for check in checks if check.status == "fail"]:
        return (
            Text("summary.fails", count=len(failed), total=len(checks), names=_names(failed)),
            failed[0].remedy,
            *results.caveats,
        )
    return Text("summary.passes", total=len(checks)), *results.caveats


def conclusions(results: Results) -> Chapter:
    findings = [
        part
        for chapter in results.chapters
        for part in chapter.parts
        if isinstance(part, Paragraph) and part.role == "finding"
    ]
    accepted = [statement(results)] if results.outcome == "waived" else []
    parts: list[Block] = [
        Bullets(tuple(findings)),
        Paragraph((*accepted, *verdict(results), Text("conclusions.within")), "finding"),
    ]
    if results.warnings:
        parts += [
            Heading(Text("conclusions.warnings")),
            Paragraph((Text("conclusions.weigh"),)),
            Bullets(tuple(results.warnings)),
        ]
    return Chapter("conclusions", Text("conclusions.title"), [*parts])

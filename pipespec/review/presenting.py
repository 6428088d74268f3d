"""A diff as blocks of the record, which the terminal, Markdown and the PDF all show."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pipespec.record import glossary
from pipespec.record.blocks import Block, Cell, Chapter, Column, Figure, Panel, Paragraph, Series, Table
from pipespec.record.display import NO_BREAK, Display
from pipespec.record.model import Results
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.review.changes import CheckChange, Diff, ValueChange
from pipespec.review.inputs import InputChange
from pipespec.review.sides import Side, packed
from pipespec.units.kinds import KINDS

_MOST_ROWS = {"inputs": 60, "checks": 40, "provisions": 20, "selections": 20, "costs": 3, "results": 20}
_MOST_CAUSES = 3
_DIFFERENCES = {"temperature": "temperature_difference", "absolute_pressure": "pressure_difference"}
_PLOTTED_POINTS = 2000


def _label(key: str, prefix: str = "") -> Phrase:
    if glossary.generic(prefix + key) not in glossary.entries():
        return key
    own = re.search(r"\[(.*)\]$", key)
    return Text("diff.within", name=Text(prefix + key), item=own[1]) if own else Text(prefix + key)


def _input_row(change: InputChange) -> Sequence[Cell]:
    name = change.key if "[" in change.key else _label(change.key)
    return (
        Text("diff.within", name=name, item=change.within) if change.within else name,
        change.old,
        change.new,
    )


def _verdict(check: dict[str, Any] | None, kind: str) -> Phrase:
    if check is None:
        return None
    status = Text(f"status.{check['status']}")
    if kind in _DIFFERENCES and None not in (check.get("demand"), check.get("limit")):
        margin = Quantity(abs(check["demand"] - check["limit"]), _DIFFERENCES[kind])
        return Text("diff.spare" if check["status"] == "pass" else "diff.short", status=status, margin=margin)
    used = None if check["utilisation"] is None else Quantity(check["utilisation"], "percent")
    return Text("diff.verdict", status=status, used=used)


def _check_row(diff: Diff, change: CheckChange) -> Sequence[Cell]:
    made = diff.new.results.checks.get(change.id) or diff.old.results.checks.get(change.id)
    notes = {"diff.now_fails": change.worse, "diff.gone": change.gone, "diff.by_version": change.by_version}
    note = next((Text(key) for key, holds in notes.items() if holds), "")
    # A check can be of another kind on the other side, as its unit shows.
    old, new = (
        _verdict(each, made.kind if made and each and each.get("unit") == KINDS[made.kind].stored else "")
        for each in (change.old, change.new)
    )
    return _label(change.id, "check."), old, new, note


def _value_row(diff: Diff, change: ValueChange) -> Sequence[Cell]:
    old, new = (
        each if isinstance(each, str | None) else Quantity(side.results.shown(change.id, each), change.kind)
        for side, each in ((diff.old, change.old), (diff.new, change.new))
    )
    # A share of a level with an arbitrary zero would not match the figures beside it.
    plain = change.share is not None and change.kind not in ("temperature", "pressure", "elevation")
    causes: tuple[Phrase, ...] = (
        *change.inputs[:_MOST_CAUSES],
        *([Text("diff.by_version")] if change.by_version else []),
    )
    more = (
        (Text("diff.more_causes", count=len(change.inputs) - _MOST_CAUSES),)
        if len(change.inputs) > _MOST_CAUSES
        else ()
    )
    return (
        _label(change.id),
        old,
        new,
        Quantity(change.share or 0.0, "signed_percent") if plain else "",
        (*causes, *more),
    )


def _table(name: str, heads: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Iterator[Block]:
    if rows:
        left = len(rows) - _MOST_ROWS[name]
        note = Text("diff.left_out", count=left) if left > 0 else None
        yield Table(
            Text(f"diff.{name}"),
            tuple(Column(Text(each)) for each in heads),
            rows[: _MOST_ROWS[name]],
            note=note,
        )


def blocks(diff: Diff) -> Iterator[Block]:
    marked = {
        "diff.regressed": tuple(_label(each.id, "check.") for each in diff.checks if each.worse),
        "diff.vanished": tuple(_label(each.id, "check.") for each in diff.checks if each.gone),
    }
    alarms = tuple(Text(key, names=names) for key, names in marked.items() if names)
    yield Paragraph(alarms or (Text("diff.differs" if diff.differs else "diff.same"),), "finding")
    if diff.drifted:
        old, new = (side.document["version"] for side in (diff.old, diff.new))
        yield Paragraph((Text("diff.drift", old=old, new=new),))
    sides = ("diff.before", "diff.after")
    yield from _table("inputs", ("word.input", *sides), [_input_row(each) for each in diff.inputs])
    yield from _table(
        "checks", ("word.check", *sides, "word.outcome"), [_check_row(diff, each) for each in diff.checks]
    )
    yield from _table("provisions", sides, [(each.old, each.new) for each in diff.provisions])
    for group in ("selections", "costs", "results"):
        rows = [_value_row(diff, each) for each in diff.values if each.group == group]
        yield from _table(group, ("word.quantity", *sides, "diff.change", "diff.because"), rows)


def _profiles(diff: Diff) -> Iterator[Block]:
    tables = {
        Text(key): side.results.exports["profile"]()
        for key, side in (("diff.before", diff.old), ("diff.after", diff.new))
        if side.spec.has_line
    }
    curves = {
        name: np.array(table.rows, dtype=float)[:: len(table.rows) // _PLOTTED_POINTS + 1]
        for name, table in tables.items()
    }
    if curves and diff.values:
        chainage, *columns = next(iter(tables.values())).columns[:4]
        panels = [
            Panel(
                axis,
                tuple(
                    Series(name if index == 2 else None, rows[:, 0], rows[:, index])
                    for name, rows in curves.items()
                ),
                1.0 if index == 2 else 0.5,
            )
            for index, axis in enumerate(columns, 1)
        ]
        yield Figure(Text("diff.figure"), chainage, (panels[1], panels[2], panels[0]))


def _revision(side: Side) -> str | None:
    return side.spec.project.revisions[-1].id if side.spec.project.revisions else None


def chapter(diff: Diff) -> Chapter:
    since = _revision(diff.old)
    return Chapter(
        "changes",
        Text("diff.since", revision=since) if since else Text("diff.title"),
        [*blocks(diff), *_profiles(diff)],
    )


def add_changes(results: Results, old: Side, new: Side) -> None:
    """The chapter, and the old revision for the report to carry, so that the chapter can be checked."""
    results.chapters.insert(0, chapter(Diff(old, new)))
    results.front = replace(results.front, earlier=packed(old))


def _escaped(text: str) -> str:
    """Inert as Markdown and HTML, and with no link, mention or emoji left for a code host to make of it."""
    text = re.sub(
        r"([\\`*\[\]|~$!#:]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", " ".join(text.replace(NO_BREAK, " ").split())
    )
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"(@|www(?=\.))", r"\1&#8203;", text)


def markdown(diff: Diff) -> str:
    show, lines = Display.of(diff.new.results), [f"## {_escaped(diff.new.results.front.title)}"]
    for block in blocks(diff):
        if isinstance(block, Paragraph):
            lines += ["", _escaped(" ".join(map(show, block.sentences)))]
        elif isinstance(block, Table):
            rows = [[show(each.title) for each in block.columns], *show.rows(block)]
            head, *body = ("| " + " | ".join(map(_escaped, row)) + " |" for row in rows)
            lines += ["", f"### {show(block.caption)}", "", head, "|" + "---|" * len(block.columns), *body]
            lines += ["", show(block.note)] if block.note else []
    return "\n".join(lines)

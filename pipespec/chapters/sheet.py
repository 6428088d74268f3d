"""The calculation sheet on which chapters are written: values, steps, prose, tables and figures."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from pipespec.data.references import Citation
from pipespec.methods.constants import FOOT, Real
from pipespec.record import glossary
from pipespec.record.blocks import (
    Block,
    Cell,
    Chapter,
    Column,
    Heading,
    Later,
    Listing,
    Paragraph,
    Step,
    Table,
    Verdicts,
)
from pipespec.record.checks import Check
from pipespec.record.model import Assumption, Results, Value
from pipespec.record.term import Term, Variable
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.spec.model import Spec, lookup
from pipespec.units.conditions import FIELD_BASE
from pipespec.units.registry import unit as unit_named

MOST_ROWS = 25
# The checks of a pressure level that people read as gauge. One against boiling or a vacuum is not.
_AS_GAUGE = ("hydraulics.", "boosting.", "station.")


def column(key: str, kind: str | None = None) -> Column:
    """A column titled by a glossary entry, and of that entry's kind unless another is given."""
    found = kind or glossary.entry(key).kind
    return Column(Text(key), found if found not in ("", "text") else None)


def table(
    caption: Text | str,
    columns: Iterable[Column | str],
    rows: Iterable[Sequence[Cell]],
    chosen: int | None = None,
    note: Text | None = None,
) -> Table:
    heads = tuple(column(each) if isinstance(each, str) else each for each in columns)
    return Table(Text(caption) if isinstance(caption, str) else caption, heads, list(rows), chosen, note)


def in_words(key: str, value: str | bool) -> Text | None:
    """A switch or a choice of the spec, if the glossary has a word for it."""
    if isinstance(value, bool):
        return Text("word.yes" if value else "word.no")
    names = (
        f"{key.rpartition('.')[2]}.{value}",
        *([] if key.endswith(("name", "file")) else [f"choice.{value}"]),
    )
    return next(
        (Text(name) for name in names if name in glossary.entries() and not glossary.entry(name).kind), None
    )


class Sheet:
    def __init__(self, spec: Spec, results: Results) -> None:
        self.spec, self.results = spec, results
        self._chapter = Chapter("", Text(""))
        self._air_change = 0.0
        # How much higher the air's pressure is at a chainage than at the inlet. Only a line has it.
        self.air_along: Callable[[float], float] | None = None

    @contextmanager
    def under_air(self, change: Real) -> Iterator[None]:
        """Pressures recorded inside are shown against air at so much more than the inlet's."""
        before, self._air_change = self._air_change, float(change)
        yield
        self._air_change = before

    def level(self, pressure: float) -> Quantity:
        return Quantity(pressure - self._air_change, "pressure")

    def _air_of(self, key: str) -> float:
        return self._air_change if self._air_change and glossary.entry(key).kind == "pressure" else 0.0

    # Inputs

    def stated(self, key: str) -> bool:
        return key in self.spec.source.written

    def setting(self, key: str) -> Any:
        """The spec's value at a key. If a default stood in for it, that is listed as an assumption."""
        value = lookup(self.spec, key)
        if value is not None and not self.stated(key):
            self.default(key, value)
        return value

    def default(self, key: str, value: Any) -> None:
        """List a default that took effect, with the reason that the glossary gives for it."""
        if any(each.key == key for each in self.results.assumptions):
            return
        shown: Phrase = value if isinstance(value, Text) else str(value)
        if isinstance(value, str | bool):
            shown = in_words(key, value) or shown
        elif isinstance(value, float | int):
            shown = Quantity(value - self._air_of(key), glossary.entry(key).kind)
        why = f"why.{glossary.generic(key)}"
        self.results.assumptions.append(
            Assumption(key, shown, Text(why) if why in glossary.entries() else None)
        )

    def given(self, key: str) -> Variable:
        return Variable(key, float(self.setting(key)), given=True)

    # Results

    def __getitem__(self, id: str) -> Variable:
        return Variable(id, float(self.results[id]))

    def __contains__(self, id: str) -> bool:
        return id in self.results.values

    def quantity(self, id: str) -> Phrase:
        return self.results.values[id].phrase if id in self else None

    def value(
        self,
        id: str,
        value: float,
        origin: Text | str,
        *,
        inputs: Iterable[str] = (),
        uses: Iterable[str] = (),
        clause: Citation | None = None,
    ) -> Variable:
        """Record a value that was looked up or solved for. One that does not exist is left out."""
        if math.isfinite(value):
            origin = Text(f"origin.{origin}") if isinstance(origin, str) else origin
            if self.spec.has_line and self.spec.route.profile:
                inputs = ("route.profile" if key.startswith("route.segments") else key for key in inputs)
            if self.spec.code.file:
                inputs = ("code.file" if key == "code.standard" else key for key in inputs)
            self.results.values[id] = Value(
                id, float(value), tuple(inputs), tuple(uses), origin, clause, None, self._air_of(id)
            )
        return Variable(id, float(value))

    def selection(
        self, id: str, name: str, origin: str, *, inputs: Iterable[str] = (), uses: Iterable[str] = ()
    ) -> None:
        self.results.values[id] = Value(id, name, tuple(inputs), tuple(uses), Text(f"origin.{origin}"))

    def step(
        self,
        id: str,
        expression: Term,
        clause: Citation | None = None,
        unit: str | None = None,
        *,
        shown: bool = True,
    ) -> Variable:
        """Record and show a closed-form result. `unit` is that in which an empirical formula gives it."""
        value = expression.evaluate()
        if unit is not None:
            # An empirical formula's scf is its author's, whatever base the spec has.
            own_base = (
                FOOT**3 * self.results.conditions.to_base(FIELD_BASE) if unit.endswith("/MMscf") else 1.0
            )
            value *= unit_named(unit).factor / own_base
        if math.isfinite(value):
            variables = [v for v in dict.fromkeys(expression.variables()) if not v.id.startswith("constant.")]
            inputs = tuple(dict.fromkeys(v.id for v in variables if v.given))
            uses = tuple(dict.fromkeys(v.id for v in variables if not v.given))
            step = Step(id, expression, value, clause, unit)
            self.results.values[id] = Value(id, value, inputs, uses, None, clause, step)
            self.add(*[step] * shown)
        return Variable(id, value)

    def warn(self, *warnings: Text) -> None:
        for warning in warnings:
            if warning not in self.results.warnings:
                self.results.warnings.append(warning)

    def blanks(self, prefix: str, *names: str) -> dict[str, Phrase]:
        """Results under one prefix, by their last names, to fill a sentence."""
        return {name: self.quantity(f"{prefix}.{name}") for name in names}

    def assume(self, key: str, /, **blanks: Phrase) -> None:
        assumption = Assumption(None, None, Text(key, **blanks))
        if assumption not in self.results.assumptions:
            self.results.assumptions.append(assumption)

    def headline(self, *ids: str) -> None:
        self.results.headline += [id for id in ids if id in self]

    # Chapters

    def chapter(self, id: str, *notes_from: str, title: str = "") -> None:
        """Start a chapter, which opens with the engineer's notes on these sections of the spec."""
        self._chapter = Chapter(id, Text(title or f"{id}.title"))
        self.results.chapters.append(self._chapter)
        for section in notes_from:
            if notes := lookup(self.spec, f"{section}.notes"):
                self.add(Paragraph((notes,), "note"))

    def appendix(self, id: str) -> None:
        """Go on with an appendix, starting it if no earlier chapter has."""
        found = [each for each in self.results.appendices if each.id == id]
        self._chapter = found[0] if found else Chapter(id, Text(f"{id}.title"))
        if not found:
            self.results.appendices.append(self._chapter)

    def add(self, *parts: Block | Later) -> None:
        self._chapter.parts += parts

    def heading(self, key: str, /, **blanks: Phrase) -> None:
        self.add(Heading(Text(key, **blanks)))

    def say(self, *sentences: Text | str | None, cite: Iterable[Citation] = ()) -> None:
        texts = tuple(Text(each) if isinstance(each, str) else each for each in sentences if each)
        self.add(Paragraph(texts, citations=tuple(cite)))

    def listing(self, caption: str, *ids: str) -> None:
        if found := tuple(id for id in ids if id in self):
            self.add(Listing(Text(caption), found))

    def tabulate(self, stem: str, whole: Table, weights: Sequence[float] | None = None) -> None:
        """A table that may be long. The rows that weigh most are then shown, and all go in a file."""
        if (count := len(whole.rows)) <= MOST_ROWS:
            self.add(whole)
            return
        ranked = sorted(range(count), key=lambda at: (at != whole.chosen, -weights[at] if weights else 0))
        kept = sorted(ranked[:MOST_ROWS])
        rest = Text(
            "table.worst" if weights else "table.first", count=MOST_ROWS, total=count, file=f"{stem}.csv"
        )
        self.add(
            Table(
                whole.caption,
                whole.columns,
                [whole.rows[at] for at in kept],
                None if whole.chosen is None else kept.index(whole.chosen),
                Text("word.both", first=rest, second=whole.note) if whole.note else rest,
            )
        )
        self.results.exports[stem] = lambda: whole

    def of_pipe(self, prefix: str, **values: float) -> list[Variable]:
        """Values of the place that is being worked through."""
        uses = ("pipe.size", "pipe.wall", "pipe.design_pressure")
        return [self.value(f"{prefix}.{name}", each, "zone", uses=uses) for name, each in values.items()]

    def _with_air(self, check: Check) -> Check:
        if check.kind != "absolute_pressure" or not check.id.startswith(_AS_GAUGE):
            return check
        if check.id.startswith("station."):
            return replace(check, air_change=self._air_change)
        along = self.air_along
        return (
            replace(check, air_change=along(check.chainage))
            if along and check.chainage is not None
            else check
        )

    def conclude(self, checks: Iterable[Check], *sentences: Text | None) -> None:
        """Close a chapter with its checks and a plain finding, which the conclusions repeat."""
        checks = [*map(self._with_air, checks)]
        if self.spec.network:
            checks = [replace(check, chainage=None) for check in checks]
        self.results.checks |= {check.id: check for check in checks}
        if checks:
            self.add(Verdicts(tuple(check.id for check in checks)))
        remedies = dict.fromkeys(check.remedy for check in checks if check.status == "fail")
        self.add(Paragraph((*filter(None, sentences), *remedies), "finding"))

"""From a rulebook's file to its rules, or to every error in it. The built-in ones come this way too."""

import posixpath
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from pydantic import ValidationError

from pipespec.codes.conditions import When
from pipespec.codes.consistency import faults
from pipespec.codes.model import NONE, ByClass, Cited, Figure, Measure, Part, Written
from pipespec.codes.rulebook import CLASSES_OF_NONE, Branch, CitedDuty, Rule, Rulebook
from pipespec.data.references import Citation, Reference
from pipespec.spec import messages
from pipespec.spec.errors import Problem, Refusal, SpecError, suggest
from pipespec.spec.fields import Context, Model, folded
from pipespec.spec.source import Source, join, parse
from pipespec.units.registry import UnitError

BOOKS = Path(__file__).with_name("books")
STARTER = Path(__file__).with_name("starter.yaml")
# Each name that a spec may use, with its file.
BUILT_IN = {
    "ASME B31.8": "asme-b31.8-2012",
    "ANSI B31.8": "asme-b31.8-2012",
    "ASA B31.8": "asme-b31.8-2012",
    "49 CFR 192": "49-cfr-192-2024",
    "ASME B31.4": "asme-b31.4",
    "ANSI B31.4": "asme-b31.4",
    "49 CFR 195": "49-cfr-195-2024",
    "ASME B31.12": "asme-b31.12",
    "ISO 4437": "iso-4437",
    "EN 1555": "en-1555",
    NONE: "none",
}
FOR_PLASTIC = ("ISO 4437", "EN 1555", "49 CFR 192")
FOR_STEEL = tuple(name for name in BUILT_IN if name not in ("ISO 4437", "EN 1555", NONE))
# That of `calc wall-thickness`.
DEFAULT_STANDARD = "ASME B31.8"
MAXIMUM_DEPTH = 5
_OF_A_PART = ("clause", "confirmed", "borrowed_from")

# The text of a file, by the name that the spec would give it. Raises SpecError.
ReadText = Callable[[str], str]


class _Loader:
    def __init__(
        self, source: Source, written: Written, other: Callable[[str, str], Rulebook], *, borrows: bool = True
    ) -> None:
        self.source, self.written, self.other, self.borrows = source, written, other, borrows
        self.problems: list[Problem] = []
        base = self.base = other("based_on", written.based_on) if written.based_on else None
        entry = written.title or f"{written.name}, {written.edition}."
        self.reference = Reference(written.cited_as or written.name, entry)
        stated = base.classes if base and written.classes is None else written.classes
        self.classes = int(stated) if isinstance(stated, int | float) else 0
        self.rules = dict(base.rules) if base else {}
        self.borrowings = dict(base.borrowings) if base else {}

    def refuse(self, key: str, message: str, remedy: str) -> None:
        self.problems.append(self.source.problem(key, message, remedy))

    def cited(self, part: Cited, outer: Citation | None) -> Citation | None:
        clause = part.clause if part.clause is not None else outer and outer.clause
        confirmed = part.confirmed if part.confirmed is not None else not outer or outer.confirmed
        if clause is None and part.confirmed is None:
            return None
        return self.reference.cite(clause or "", confirmed=confirmed)

    def required(self, key: str, clause: Citation | None) -> Citation:
        """Only a figure that says whether it is confirmed may lack its clause."""
        if not clause:
            self.refuse(key, "this has no clause", "add clause, or confirmed: false if it is not known")
        return clause or self.reference.cite()

    def _values(self, key: str, texts: ByClass, measure: Measure) -> Iterator[float | None]:
        if len(texts) not in (1, self.classes):
            message = f"there are {len(texts)} values, and the rulebook has {self.classes} classes"
            self.refuse(key, message, "give one value, or one for each class")
        for text in texts:
            try:
                yield (
                    None if measure.optional and folded(text) == NONE else measure.read.value(text, Context())
                )
            except (Refusal, UnitError) as error:
                self.refuse(key, str(error), error.remedy)

    def figure(self, key: str, figure: Figure, measure: Measure, clause: Citation | None) -> None:
        def branch(at: str, when: tuple[When, ...], texts: ByClass, cited: Citation | None) -> Branch:
            return Branch(when, tuple(self._values(at, texts, measure)), texts, self.required(at, cited))

        cases = [
            branch(f"{key}.cases[{at}].value", case.when, case.value, self.cited(case, clause))
            for at, case in enumerate(figure.cases)
        ]
        for crossing, texts in figure.crossings.items():
            there = When.model_validate({"crossing": crossing})
            cases.append(
                replace(branch(f"{key}.crossings.{crossing}", (there,), texts, clause), only_stricter=True)
            )
        general = [branch(f"{key}.general", (), figure.general, clause)] if figure.general else []
        if not (cases or general):
            if not figure.borrowed_from:
                self.refuse(key, "has no value", "add general")
            return
        inherited = self.rules.get(key)
        kept = [
            # An exception that the base makes must not undo a general value of this rulebook's own.
            replace(old, only_stricter=True) if general else old
            for old in (inherited.branches if inherited else ())
            if (old.when or not general) and not any(old.when == new.when for new in cases)
        ]
        shown = (
            inherited.clause
            if inherited and not general
            else clause or cases[0].clause
            if not general
            else general[0].clause
        )
        self.rules[key] = Rule(
            shown,
            self.written.name,
            self.classes or CLASSES_OF_NONE,
            measure=measure,
            branches=(*cases, *kept, *general),
        )
        if general and not figure.borrowed_from:
            self.borrowings.pop(key, None)

    def borrow(self, key: str, name: str) -> None:
        lender = self.other(f"{key}.from", name)
        if not (rules := lender.under(key)):
            self.refuse(f"{key}.from", f"{lender.name} has no such rule", "state it, or leave it out")
        self.rules = {
            name: rule for name, rule in self.rules.items() if not f"{name}.".startswith(f"{key}.")
        } | rules
        self.borrowings[key] = lender.name

    def part(self, key: str, part: Model, outer: Citation | None, measure: Measure | None = None) -> None:
        clause = self.cited(part, outer) if isinstance(part, Cited) else None
        if isinstance(part, Part) and part.borrowed_from and self.borrows:
            self.borrow(key, part.borrowed_from)
        if isinstance(part, Figure) and measure:
            self.figure(key, part, measure, clause)
            return
        if type(part) is Part and not part.borrowed_from:
            self.rules[key] = Rule(
                self.required(key, clause), self.written.name, self.classes or CLASSES_OF_NONE, setting=True
            )
        for name, info in type(part).model_fields.items():
            value, inner = getattr(part, name), join(key, name)
            if isinstance(value, Part):
                self.part(
                    inner, value, clause, next((m for m in info.metadata if isinstance(m, Measure)), None)
                )
            elif key and value is not None and name not in _OF_A_PART:
                written = "; ".join(self._written_under(inner))
                self.rules[inner] = Rule(
                    self.required(key, clause),
                    self.written.name,
                    self.classes or CLASSES_OF_NONE,
                    value,
                    written,
                )

    def _written_under(self, key: str) -> Iterator[str]:
        groups: dict[str, list[str]] = {}
        for other, text in self.source.written.items():
            if other == key or other.startswith((f"{key}.", f"{key}[")):
                label = other[len(key) :].lstrip(".")
                groups.setdefault(label.rpartition("[")[0] if label.endswith("]") else label, []).append(text)
        return (f"{label}: " * bool(label) + ", ".join(texts) for label, texts in groups.items())

    def duties(self) -> dict[str, CitedDuty]:
        duties, seen = dict(self.base.duties) if self.base else {}, set()
        for at, duty in enumerate(self.written.duties):
            if duty.id in seen:
                self.refuse(f"duties[{at}].id", "another duty has this id", "give each its own")
            seen.add(duty.id)
            duties[duty.id] = CitedDuty(duty, self.required(f"duties[{at}]", self.cited(duty, None)))
        return duties

    def rulebook(self) -> Rulebook:
        written, base = self.written, self.base
        self.part("", written, None)
        book = Rulebook(
            written.name,
            written.edition,
            self.reference,
            written.fluids or (base.fluids if base else ()),
            self.classes,
            written.options or (base.options if base else ()),
            self.rules,
            self.duties(),
            base,
            self.borrowings,
        )
        for fault in () if self.problems or not self.borrows else faults(book):
            self.refuse(str(fault.key), str(fault), fault.remedy)
        if self.problems:
            raise SpecError(self.problems)
        return book


def _validated(source: Source) -> Written:
    if not isinstance(source.data, dict) or "rulebook" not in source.data:
        raise SpecError(
            [source.problem("", "this is not a rulebook", "start from one made by: pipespec init rulebook")]
        )
    try:
        written = Written.model_validate(source.data, context=Context())
    except ValidationError as error:
        raise SpecError([*source.problems, *messages.problems(error, Written, source)]) from None
    if source.problems:
        raise SpecError(source.problems)
    return written


def built_in_name(text: str) -> str | None:
    return next((name for name in BUILT_IN if folded(name) == folded(text)), None)


def load_rulebook(file: str, read: ReadText, within: tuple[str, ...] = ()) -> Rulebook:
    """`within` names the files that led to this one."""
    source = parse(read(file), file)

    def other(key: str, name: str) -> Rulebook:
        def refuse(message: str, remedy: str) -> SpecError:
            return SpecError([source.problem(key, message, remedy)])

        if known := built_in_name(name):
            return built_in(known)
        if not name.lower().endswith((".yaml", ".yml")):
            raise refuse(f"'{name}' is neither a built-in rulebook nor a YAML file", suggest(name, BUILT_IN))
        beside = posixpath.normpath(
            posixpath.join(posixpath.dirname(file.replace("\\", "/")), name.replace("\\", "/"))
        )
        if beside in (*within, posixpath.normpath(file)) or len(within) >= MAXIMUM_DEPTH:
            raise refuse(
                f"these rulebooks go round in a circle, or more than {MAXIMUM_DEPTH} deep", "remove one link"
            )
        return load_rulebook(beside, read, (*within, posixpath.normpath(file)))

    return _Loader(source, _validated(source), other).rulebook()


@cache
def _shipped_text(name: str) -> tuple[Source, Written]:
    file = f"{BUILT_IN[name]}.yaml"
    source = parse((BOOKS / file).read_text("utf-8"), file)
    return source, _validated(source)


@cache
def _shipped(name: str, *, borrows: bool) -> Rulebook:
    """These borrow from each other, so each lends only what it states itself."""
    return _Loader(
        *_shipped_text(name), lambda key, other: _shipped(other, borrows=key == "based_on"), borrows=borrows
    ).rulebook()


def built_in(name: str) -> Rulebook:
    return _shipped(next(first for first, file in BUILT_IN.items() if file == BUILT_IN[name]), borrows=True)

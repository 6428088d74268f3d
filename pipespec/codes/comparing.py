"""Two rulebooks side by side: what differs, and where one is less strict than its base."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, product

from pipespec.codes.code import Code
from pipespec.codes.conditions import Span, When
from pipespec.codes.model import Duty
from pipespec.codes.rulebook import Branch, CitedDuty, Rule, Rulebook
from pipespec.codes.situation import Situation

# The laxer choice of each.
_LAXER = {"wall.formula": "mean_diameter", "wall.thickness": "nominal"}
_ALLOWING = ("test.pneumatic", "overpressure.floor")
# A rulebook that lacks one of these allows less than one that has it.
_GRANTS = (
    *_ALLOWING,
    *("overpressure.bands", "class_change.rule", "joint_factor", "temperature_factor.table"),
    *("scope.max_temperature", "plastic.designs", "design_factor"),
)
_MOST_SAMPLES = 200


@dataclass(frozen=True)
class Relaxation:
    """A rule that is less strict than the base's. With no kind it is only different, and could be."""

    key: str
    kind: str | None = None
    # None is no limit.
    value: float | None = None
    base_value: float | None = None
    where: str = ""


def described(branch: Branch) -> tuple[str, str]:
    """Where it applies, and its values as they were written."""
    return "; or ".join(map(str, branch.when)), ", ".join(branch.written)


def _in_words(rule: Rule) -> str:
    parts = [f"{where}: " * bool(where) + values for where, values in map(described, rule.branches)]
    unconfirmed = not (rule.clause.confirmed and all(branch.clause.confirmed for branch in rule.branches))
    return f"{'; '.join(parts) or rule.written} ({rule.clause}{'†' * unconfirmed})".strip()


def duty_in_words(duty: Duty) -> str:
    where, unless = ("; or ".join(map(str, each)) for each in (duty.when, duty.unless))
    labelled = {
        "Where": where,
        "Unless": unless,
        "Prohibits": duty.prohibits,
        "Checks": ", ".join(duty.checks or ()),
    }
    parts = (
        f"{duty.subject}.",
        duty.shall,
        *(f"{label}: {text}." for label, text in labelled.items() if text),
    )
    return " ".join(str(part) for part in parts if part)


def _cited_duty(cited: CitedDuty | None) -> str | None:
    return (
        f"{duty_in_words(cited.duty)} ({cited.clause}{'†' * (not cited.clause.confirmed)})" if cited else None
    )


def _meaning(rule: Rule) -> object:
    branches = [
        (b.when, [v and round(v, 9) for v in b.values], b.clause, b.only_stricter) for b in rule.branches
    ]
    return rule.setting, rule.clause, branches


def changes(old: Rulebook, new: Rulebook) -> Iterator[tuple[str, str | None, str | None]]:
    """Each key that differs in meaning, with what it was and is."""
    for key in ("name", "edition", "fluids", "classes", "options"):
        if (before := getattr(old, key)) != (after := getattr(new, key)):
            yield (
                key,
                *(", ".join(value) if isinstance(value, tuple) else str(value) for value in (before, after)),
            )  # type: ignore[misc]
    for key in {**old.rules, **new.rules}:
        was, now = old.rules.get(key), new.rules.get(key)
        if not (was and now) or _meaning(was) != _meaning(now):
            yield key, _in_words(was) if was else None, _in_words(now) if now else None
    for id in {**old.duties, **new.duties}:
        first, second = old.duties.get(id), new.duties.get(id)
        if first != second:
            yield f"duties.{id}", _cited_duty(first), _cited_duty(second)


def _samples(*conditions: When) -> Iterator[Situation]:
    """Situations that meet them: with each of their choices, and at each end of their ranges. The later prevails."""
    options = {
        name: [end for end in (value.low, value.high) if math.isfinite(end)]
        if isinstance(value, Span)
        else value
        if isinstance(value, tuple)
        else [value]
        for when in conditions
        for name, value in when.stated.items()
    }
    for values in islice(product(*options.values()), _MOST_SAMPLES):
        yield Situation._make((Situation()._asdict() | dict(zip(options, values, strict=True))).values())


def _of_figure(key: str, book: Rulebook, base: Rulebook) -> Relaxation | None:
    """Each condition is tried alone, and each of its own together with each of the base's."""
    rule, inherited = book.rules[key], base.rules[key]
    assert rule.measure
    of_base = [when for branch in inherited.branches for when in branch.when]
    own = [when for branch in rule.branches for when in branch.when if when not in of_base]
    pairs = (both for pair in product(own, of_base) for both in (pair, pair[::-1]))
    for conditions in chain([()], ((when,) for when in (*own, *of_base)), pairs):
        classes = next((when.location_class for when in reversed(conditions) if when.location_class), None)
        for sample, number in product(
            _samples(*conditions), classes or range(1, Code(book).highest_class + 1)
        ):
            situation = sample._replace(location_class=number)
            ours, theirs = (
                ruling.value if (ruling := side.at(situation)) else None for side in (rule, inherited)
            )
            # Where these have no figure, nothing is allowed.
            if ours and ours > (theirs or 0) if key in _ALLOWING else rule.is_stricter(theirs, ours):
                place = [f"location_class {number}"] * (book.classes > 1 and not classes)
                return Relaxation(
                    key, rule.measure.kind, ours, theirs, ", ".join([*place, *map(str, conditions)])
                )
    return None


def _of_setting(key: str, book: Rulebook, base: Rulebook) -> Relaxation | None:
    ours, theirs = Code(book), Code(base)
    if key == "temperature_factor.table":
        for temperature in sorted({*ours.setting(key), *theirs.setting(key)}):
            if (factor := ours.temperature_factor(temperature)) > (
                old := theirs.temperature_factor(temperature)
            ) + 1e-9:
                return Relaxation(key, "number", factor, old, f"{temperature - 273.15:.4g} °C")
        return None
    if key in _LAXER:
        return Relaxation(key) if ours.setting(key) == _LAXER[key] else None
    return Relaxation(key)


def relaxations(book: Rulebook) -> Iterator[Relaxation]:
    """Against the rulebook that it is based on, and so on down."""
    if not (base := book.based_on):
        return
    if set(book.fluids) - set(base.fluids):
        yield Relaxation("fluids")
    yield from (Relaxation(key) for key in _GRANTS if key in book.rules and key not in base.rules)
    for key, inherited in base.rules.items():
        if (rule := book.rules.get(key)) is inherited:
            continue
        if rule is None:
            yield Relaxation(key)
        elif rule.measure:
            yield from filter(None, [_of_figure(key, book, base)])
        elif rule.setting != inherited.setting:
            yield from filter(None, [_of_setting(key, book, base)])
    yield from (Relaxation(f"duties.{id}") for id, duty in base.duties.items() if book.duties[id] is not duty)
    yield from (
        older for older in relaxations(base) if book.rules.get(older.key) is base.rules.get(older.key)
    )

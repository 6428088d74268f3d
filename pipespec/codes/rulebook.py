"""A rulebook with all that it inherits and borrows: its rules by key, each with its citation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

from pipespec.codes.conditions import When, applies
from pipespec.codes.model import Duty, Measure
from pipespec.codes.situation import Situation
from pipespec.data.bilingual import Bilingual
from pipespec.data.references import Citation, Reference

_REMEMBERED = 1000
# A code with no classes still lets a spec mark built-up ground, as classes 3 and 4.
CLASSES_OF_NONE = 4


class Ruling(NamedTuple):
    """A figure at one place. Its value is None where the code sets no limit there."""

    value: float | None
    clause: Citation


@dataclass(frozen=True)
class Branch:
    """A figure's general value, or one of its cases."""

    when: tuple[When, ...]
    # One, or one for each class.
    values: tuple[float | None, ...]
    written: tuple[str, ...]
    clause: Citation
    # It then never relaxes what would otherwise apply.
    only_stricter: bool = False

    def at(self, situation: Situation) -> Ruling:
        return Ruling(self.values[min(situation.location_class, len(self.values)) - 1], self.clause)

    def applies(self, situation: Situation, *, ashore_only: bool) -> bool:
        if ashore_only and situation.offshore:
            return any(when.offshore and when.holds(situation) for when in self.when)
        return applies(self.when, situation)


@dataclass(frozen=True)
class Rule:
    """A figure, which has branches; or a setting, which has one value wherever it applies."""

    clause: Citation
    # The name of the rulebook that states it.
    source: str
    # How many classes a spec may state under that one.
    classes: int
    setting: Any = None
    written: str = ""
    measure: Measure | None = None
    # In order, the general value last.
    branches: tuple[Branch, ...] = ()

    def is_stricter(self, value: float | None, other: float | None) -> bool:
        assert self.measure
        if value is None or other is None:
            return other is None and value is not None
        return (value - other) * (1 if self.measure.stricter == "higher" else -1) > 1e-9 * abs(other)

    @cached_property
    def facts(self) -> frozenset[str]:
        """Those that it depends on."""
        stated = (name for branch in self.branches for when in branch.when for name in when.stated)
        return frozenset(stated)

    @cached_property
    def _known(self) -> tuple[Callable[[Situation], object], dict[object, Ruling | None]]:
        return attrgetter("location_class", "offshore", *self.facts), {}

    def at(self, situation: Situation, *, ashore_only: bool = False) -> Ruling | None:
        """None where the rule is silent. A long line asks the same thousands of times."""
        relevant, known = self._known
        try:
            return known[key := (relevant(situation), ashore_only)]
        except KeyError:
            if len(known) > _REMEMBERED:
                known.clear()
            return known.setdefault(key, self._at(situation, ashore_only))

    def _at(self, situation: Situation, ashore_only: bool) -> Ruling | None:
        ruling, tightenings = None, []
        for branch in self.branches:
            if (branch.only_stricter or not ruling) and branch.applies(situation, ashore_only=ashore_only):
                if branch.only_stricter:
                    tightenings.append(branch.at(situation))
                else:
                    ruling = branch.at(situation)
        for other in tightenings:
            ruling = other if not ruling or self.is_stricter(other.value, ruling.value) else ruling
        return ruling


class CitedDuty(NamedTuple):
    duty: Duty
    clause: Citation

    def applies(self, situation: Situation) -> bool:
        return applies(self.duty.when, situation) and not any(
            when.holds(situation) for when in self.duty.unless
        )


@dataclass(frozen=True, eq=False)
class Rulebook:
    name: str
    edition: Bilingual
    reference: Reference
    fluids: tuple[str, ...]
    # Zero if it has none.
    classes: int
    options: tuple[str, ...]
    # By key, as in `test.factor`.
    rules: Mapping[str, Rule]
    duties: Mapping[str, CitedDuty]
    based_on: "Rulebook | None" = None
    # For each key that another rulebook stands in for, that rulebook's name.
    borrowings: Mapping[str, str] = field(default_factory=dict)

    def under(self, prefix: str) -> dict[str, Rule]:
        return {key: rule for key, rule in self.rules.items() if f"{key}.".startswith(f"{prefix}.")}

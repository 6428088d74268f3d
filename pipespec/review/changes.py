"""The difference between two revisions: inputs, checks and results."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any

from pipespec.record import glossary
from pipespec.record.display import NO_BREAK, Display
from pipespec.record.model import Results
from pipespec.review.inputs import InputChange, changed_inputs
from pipespec.review.sides import Side

# Looser than the solver's precision, and far tighter than any printed digit.
_SAME = 1e-6
# A difference of two large numbers is near zero only to within their rounding. By stored unit.
_NEGLIGIBLE = {
    "": 1e-9,
    "K": 1e-6,
    "Pa": 1e-2,
    "Pa g": 1e-2,
    "Pa/m": 1e-6,
    "m": 1e-9,
    "W": 1e-2,
    "kg/s": 1e-12,
}
_WORDS_ONLY = ("project", "waivers")
_CHOSEN_KINDS = ("text", "count")
_CHOSEN = ("pipe.wall", "subsea.concrete_thickness")
_COSTS = ("economics.capital_cost", "economics.life_cycle_cost", "economics.npv")


def same(old: Any, new: Any, unit: str = "") -> bool:
    if isinstance(old, int | float) and isinstance(new, int | float):
        return math.isclose(old, new, rel_tol=_SAME, abs_tol=_NEGLIGIBLE.get(unit, 1e-15))
    return bool(old == new)


def checks_of(document: dict[str, Any]) -> dict[str, dict[str, Any]]:
    return {check["id"]: check for check in document["checks"]}


def drifted(side: Side) -> set[str]:
    """The stored results and checks that this version of pipespec no longer gives. One that it adds is no drift."""
    if side.kept is None:
        return set()
    values, checks = side.fresh["values"], checks_of(side.fresh)
    found = {
        id
        for id, kept in side.kept["values"].items()
        if not same(kept["value"], values.get(id, {}).get("value"), kept["unit"])
    }
    return found | {
        id
        for id, kept in checks_of(side.kept).items()
        if not all(same(kept[name], checks.get(id, {}).get(name)) for name in ("status", "utilisation"))
    }


@dataclass(frozen=True)
class ValueChange:
    id: str
    old: float | str | None
    new: float | str | None
    unit: str
    # The changed inputs that it depends on, and whether the version of pipespec has a part in it.
    inputs: tuple[str, ...]
    by_version: bool

    @property
    def kind(self) -> str:
        return glossary.entry(self.id).kind if glossary.generic(self.id) in glossary.entries() else "number"

    @property
    def group(self) -> str:
        return (
            "costs"
            if self.id in _COSTS
            else "selections"
            if self.kind in _CHOSEN_KINDS or self.id in _CHOSEN
            else "results"
        )

    @property
    def share(self) -> float | None:
        if isinstance(self.old, str | None) or isinstance(self.new, str | None) or not self.old:
            return None
        return (self.new - self.old) / abs(self.old)


@dataclass(frozen=True)
class CheckChange:
    """Each side is the check as results.json holds it."""

    id: str
    old: dict[str, Any] | None
    new: dict[str, Any] | None
    by_version: bool

    @property
    def statuses(self) -> list[str | None]:
        return [each["status"] if each else None for each in (self.old, self.new)]

    @property
    def worse(self) -> bool:
        return self.statuses[1] == "fail" != self.statuses[0]

    @property
    def gone(self) -> bool:
        return self.new is None

    @property
    def rank(self) -> tuple[bool, bool, float]:
        used = [(each or {}).get("utilisation") or 0.0 for each in (self.old, self.new)]
        return not (self.worse or self.gone), self.statuses[0] == self.statuses[1], -abs(used[1] - used[0])


@dataclass(frozen=True)
class ProvisionChange:
    id: str
    old: str | None
    new: str | None


def _rests_on(results: Results, id: str) -> Iterator[str]:
    seen, waiting = set(), [id]
    while waiting:
        if (own := waiting.pop()) in results.values and own not in seen:
            seen.add(own)
            waiting += results.values[own].uses
            yield from results.values[own].inputs


def _related(first: str, second: str) -> bool:
    short, long = sorted((first, second), key=len)
    return long == short or long.startswith((f"{short}.", f"{short}["))


@dataclass(frozen=True, eq=False)
class Diff:
    """What changed from `old` to `new`: `inputs`, `checks`, `provisions` and `values`, the most important first."""

    old: Side
    new: Side

    @cached_property
    def inputs(self) -> list[InputChange]:
        return changed_inputs(self.old.spec, self.new.spec)

    @cached_property
    def drifted(self) -> set[str]:
        return drifted(self.old) | drifted(self.new)

    @cached_property
    def checks(self) -> list[CheckChange]:
        old, new = checks_of(self.old.document), checks_of(self.new.document)
        found = [
            CheckChange(id, old.get(id), new.get(id), id in self.drifted)
            for id in new | old
            if not all(
                same(old.get(id, {}).get(name), new.get(id, {}).get(name))
                for name in ("status", "utilisation")
            )
        ]
        return sorted(found, key=lambda each: each.rank)

    def _causes(self, id: str) -> tuple[str, ...]:
        changed = [
            each.key
            for each in self.inputs
            if not each.key.startswith(_WORDS_ONLY) and not each.key.endswith("notes")
        ]
        keys = {key for side in (self.old, self.new) for key in _rests_on(side.results, id)}
        # A search or a solve can carry a change by a path that the record does not trace; then any may be the cause.
        return tuple(
            dict.fromkeys([each for each in changed if any(_related(each, key) for key in keys)] or changed)
        )

    @cached_property
    def values(self) -> list[ValueChange]:
        old, new, headline = (
            self.old.document["values"],
            self.new.document["values"],
            self.new.results.headline,
        )
        pairs = (
            (id, old.get(id, {}).get("value"), new.get(id, {}).get("value"), each["unit"])
            for id, each in (old | new).items()
        )
        found = [
            ValueChange(id, a, b, unit, self._causes(id), id in self.drifted)
            for id, a, b, unit in pairs
            if not same(a, b, unit)
        ]
        order = ("selections", "costs", "results")
        return sorted(
            found,
            key=lambda each: (order.index(each.group), each.id not in headline, -abs(each.share or 0.0)),
        )

    @cached_property
    def provisions(self) -> list[ProvisionChange]:
        """Both sides as this version finds them, in the new one's language and units."""
        show = Display.of(self.new.results)
        old, new = (
            [(each.id, show(each.cited).replace(NO_BREAK, " ")) for each in side.results.provisions]
            for side in (self.old, self.new)
        )
        gone, added = [each for each in old if each not in new], [each for each in new if each not in old]
        return [
            ProvisionChange(id, *pair)
            for id in dict.fromkeys(id for id, _ in (*added, *gone))
            for pair in zip_longest(*([text for own, text in side if own == id] for side in (gone, added)))
        ]

    @property
    def differs(self) -> bool:
        return bool(self.inputs or self.checks or self.values)

    @property
    def regressed(self) -> bool:
        return any(each.worse or each.gone for each in self.checks)

    def as_dict(self) -> dict[str, Any]:
        show = Display.of(self.new.results)

        def words(phrase: Any) -> str | None:
            return None if phrase is None else show(phrase).replace(NO_BREAK, " ")

        def verdict(check: dict[str, Any] | None) -> dict[str, Any] | None:
            return check and {name: check[name] for name in ("status", "utilisation")}

        return {
            "format": 1,
            "versions": [side.document["version"] for side in (self.old, self.new)],
            "inputs": [
                {"key": each.key, "old": words(each.old), "new": words(each.new)} for each in self.inputs
            ],
            "checks": [
                {
                    "id": c.id,
                    "old": verdict(c.old),
                    "new": verdict(c.new),
                    "worse": c.worse,
                    "gone": c.gone,
                    "by_version": c.by_version,
                }
                for c in self.checks
            ],
            "provisions": [dict(vars(each)) for each in self.provisions],
            "values": [vars(each) | {"inputs": list(each.inputs)} for each in self.values],
        }

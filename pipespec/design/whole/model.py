"""One whole design of the line in one size, and the shape of a topic that assesses it."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from pipespec.data.pipes import Size
from pipespec.design.line.checks import hydraulic_checks
from pipespec.design.line.model import Line, Profile
from pipespec.design.line.plan import count_fittings
from pipespec.design.line.solver import solve
from pipespec.design.pipe.loads import Envelope
from pipespec.design.pipe.materials import Material, run_materials
from pipespec.design.pipe.run import Run
from pipespec.design.pipe.zones import Zone
from pipespec.design.system.limits import Limit
from pipespec.design.system.model import System
from pipespec.design.whole.brief import Brief
from pipespec.methods.constants import Array
from pipespec.record.checks import Check, Gap, worst_of_each
from pipespec.record.text import Text

if TYPE_CHECKING:
    from pipespec.design.whole.surging import Surged

Found = TypeVar("Found")


@dataclass(frozen=True, eq=False)
class Use:
    """What a topic needs in each year of the life, under the name of its price.

    `power` is the shaft power to have installed. The rest are used up, at this rate a second while the line runs;
    or if `kind` is count, once a year.
    """

    key: str
    amount: Array | float
    kind: str


@dataclass(frozen=True, kw_only=True)
class Assessment(Generic[Found]):
    """A topic's engineering. `assess` works on a design once, and the rest read what it found."""

    name: str
    assess: Callable[["Design"], Found]
    checks: Callable[[Found], Iterable[Check]] | None = None
    materials: Callable[[Found], Iterable[Material]] | None = None
    # Over a life of so many years.
    costs: Callable[[Found, int], Iterable[Use]] | None = None
    # The spec keys, with values, that state what it chose. A study holds them fixed.
    choices: Callable[[Found], Mapping[str, object]] | None = None
    # What it could not assess, and what must be provided or done for its checks to mean anything.
    gaps: Callable[[Found], Iterable[Gap]] | None = None
    relies: Callable[[Found], Iterable[Text]] | None = None
    # The pressures at which its checks would fail, for the set points.
    limits: Callable[[Found], Iterable[Limit]] | None = None

    def of(self, design: "Design") -> Found:
        return design.derived(self.name, self.assess)


@dataclass(frozen=True, eq=False)
class Design:
    brief: Brief
    size: Size
    # One for each operating case, the spec's own first.
    profiles: tuple[Profile, ...]
    envelope: Envelope
    run: Run
    assessments: Sequence[Assessment[Any]] = ()
    # If its brief asks for surge, and it flows.
    surged: "Surged | None" = None
    _derived: dict[str, Any] = field(default_factory=dict)

    @property
    def profile(self) -> Profile:
        return self.profiles[0]

    @property
    def line(self) -> Line:
        return self.profile.line

    @property
    def zones(self) -> tuple[Zone, ...]:
        return self.run.zones

    @cached_property
    def system(self) -> System:
        return System(
            self.brief.rules, self.brief.medium, self.zones, self.run.governing, self.run.main_zones
        )

    @property
    def limits(self) -> list[Limit]:
        return [limit for each in self.assessments if each.limits for limit in each.limits(each.of(self))]

    def derived(self, name: str, compute: Callable[["Design"], Found]) -> Found:
        """Computed once under its name, for the checks, the cost and the chapter."""
        if name not in self._derived:
            self._derived[name] = compute(self)
        found: Found = self._derived[name]
        return found

    @cached_property
    def hydraulic_checks(self) -> list[Check]:
        return worst_of_each(
            replace(check, case=profile.duty.case)
            for asked, profile in zip(self.brief.duties, self.profiles, strict=True)
            for check in hydraulic_checks(self.brief.limits, asked, profile)
        )

    @property
    def flows(self) -> bool:
        """Whether the flow gets to the far end in every case."""
        return all(profile.complete for profile in self.profiles)

    @cached_property
    def checks(self) -> list[Check]:
        """Those of the topics are made only if the flow gets to the far end."""
        further = (
            check
            for each in self.assessments
            if self.flows and each.checks
            for check in each.checks(each.of(self))
        )
        return [*self.hydraulic_checks, *self.run.checks, *worst_of_each(further)]

    def judged_as(self, other: "Design") -> "Design":
        found = replace(self)
        vars(found)["checks"] = other.checks
        return found

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if check.status == "fail"]

    @property
    def materials(self) -> list[Material]:
        """The pipe first."""
        found = [
            item for each in self.assessments if each.materials for item in each.materials(each.of(self))
        ]
        return sorted(found, key=lambda item: item.item != "line_pipe")

    def uses(self, life: int) -> list[Use]:
        return [use for each in self.assessments if each.costs for use in each.costs(each.of(self), life)]

    @property
    def choices(self) -> dict[str, object]:
        found = (each.choices(each.of(self)) for each in self.assessments if each.choices)
        return {key: value for own in found for key, value in own.items()}

    @property
    def gaps(self) -> list[Gap]:
        return [gap for each in self.assessments if each.gaps for gap in each.gaps(each.of(self))]

    @property
    def relied_on(self) -> list[Text]:
        return [text for each in self.assessments if each.relies for text in each.relies(each.of(self))]

    @cached_property
    def stretched(self) -> list[Profile]:
        """Each case whose flow is stated, with the margin that its stations must have."""
        asked = self.brief.boosting and self.brief.boosting.margin
        pairs = zip(self.brief.duties, self.profiles, strict=True)
        return [
            solve(self.line, p.duty.with_margin(asked), p)
            for duty, p in pairs
            if asked and not math.isnan(duty.flow)
        ]

    @property
    def loop_length(self) -> float:
        return sum(zone.stretch.length for zone in self.zones if zone.is_loop)


def line_materials(design: Design) -> list[Material]:
    return run_materials(design.run, design.size, count_fittings(design.brief.plan.route))

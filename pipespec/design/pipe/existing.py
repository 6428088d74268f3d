"""A zone that is already in the ground, whose factors follow from its history."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pipespec.codes.code import Code
from pipespec.data import flanges
from pipespec.design.pipe.zones import Zone
from pipespec.methods import wall
from pipespec.spec.fields import AUTO
from pipespec.spec.sections.existing import Existing


class Basis(NamedTuple):
    """One way to qualify a pressure: `built`, or after a change of class `confirmed` or `derated`."""

    name: str
    design_factor: float
    test_factor: float


def from_before_the_rules(records: Existing, code: Code) -> bool:
    """Whether the pressure that it ran at before them limits it. With no dates, one that is stated is taken to."""
    if not (last := code.setting("history.installed_by")):
        return False
    old = records.installed <= last if records.installed else bool(records.highest_pressure)
    return old and (records.tested or records.installed or 0) <= code.setting("history.tested_by")


@dataclass(frozen=True, eq=False)
class ExistingZone(Zone):
    @property
    def records(self) -> Existing:
        assert self.rules.existing
        return self.rules.existing

    @property
    def design_class(self) -> int:
        makeup = self.stretch.makeup
        return makeup.design_class or self.records.design_class or makeup.location_class

    def _in_class(self, name: str, number: int) -> Basis:
        factors = self.code.factors(self.situation._replace(location_class=number), self.temperature)
        return Basis(name, factors["design_factor"], factors["test_factor"])

    @cached_property
    def bases(self) -> list[Basis]:
        """As built, and then those open to it after a change of class, of which none is laxer."""
        built, now = self._in_class("built", self.design_class), self.stretch.makeup.location_class
        if now <= self.design_class or not self.code.has_classes:
            return [built]
        later = [self._in_class("derated", now)]
        if confirmed := self.code.after_class_change(now, self.records.test_duration):
            # The cap is on the hoop stress itself, whatever the joint and the temperature take off.
            own = self.new_factors
            cap = confirmed.stress / (own["joint_factor"] * own["temperature_factor"])
            later.append(Basis("confirmed", cap, confirmed.test_factor))
        capped = (
            Basis(name, min(design, built.design_factor), max(test, built.test_factor))
            for name, design, test in later
        )
        return [built, *capped]

    def limits_of(self, basis: Basis) -> tuple[float, float]:
        """What its wall and its test allow."""
        own, pipe = self.new_factors, self.pipe
        joint, derating = (
            self.override(name) or own[name] for name in ("joint_factor", "temperature_factor")
        )
        stress = wall.allowable_stress(pipe.grade.smys, basis.design_factor, joint, derating)
        by_wall = self.pressure_at(float(stress))
        return by_wall * self.code.rated(pipe.grade, by_wall), self.records.test_pressure / basis.test_factor

    @cached_property
    def basis(self) -> Basis:
        return max(self.bases[1:] or self.bases, key=lambda each: min(self.limits_of(each)))

    @cached_property
    def code_factors(self) -> dict[str, float]:
        return self.new_factors | {
            "design_factor": self.basis.design_factor,
            "test_factor": self.basis.test_factor,
        }

    @cached_property
    def terms(self) -> dict[str, float]:
        """Each pressure that limits it but that of its flanges."""
        records = self.records
        past = records.highest_pressure if from_before_the_rules(records, self.code) else None
        return {
            "wall": self.allowable_pressure,
            "test": self.qualifying_test / self.factor("test_factor"),
            **({"past": past} if past else {}),
            **({"safe": records.safe_pressure} if records.safe_pressure else {}),
        }

    @property
    def flange_class(self) -> int:
        """One that is not stated is not known. It is taken to hold the MAOP, and the report says so."""
        if self.stretch.makeup.flange_class or self.rules.flange_class != AUTO:
            return super().flange_class
        return flanges.lightest_class(min(self.terms.values()), self.temperature, self.pipe.outside_diameter)

    @property
    def maop(self) -> float:
        return min(*self.terms.values(), self.flange_rating)

    @property
    def governing_term(self) -> str:
        return next((name for name, own in self.terms.items() if math.isclose(own, self.maop)), "flanges")

    @property
    def ceiling(self) -> float:
        return min(super().ceiling, self.maop)

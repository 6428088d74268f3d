"""A rulebook as one project uses it. A topic asks this for each figure, and never which code it is."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pipespec.codes import named
from pipespec.codes.conditions import applies
from pipespec.codes.model import Band, PlasticDesign
from pipespec.codes.rulebook import CLASSES_OF_NONE, Rule, Rulebook, Ruling
from pipespec.codes.situation import ABOVE_GROUND, SERVICES, WATER, Situation
from pipespec.data.pipes import GRADE_ROUNDING, GRADES, Grade
from pipespec.data.references import Citation
from pipespec.methods import wall
from pipespec.methods.constants import Array, Real
from pipespec.methods.numerics import root

_ASHORE = ("cover", "extra_cover", "valves.spacing", "valves.max_apart")
# Where a rulebook says nothing of heat, steel is taken to keep its strength up to this. The figure is our own.
_UNDERATED = 393.15


class Test(NamedTuple):
    """A test that is stated, with the factor that applies at the design pressure."""

    pressure: float
    factor: float
    overridden: bool
    hold: float


@dataclass(frozen=True, eq=False)
class Code:
    book: Rulebook
    # For polyethylene, in place of the book's own rules.
    plastic_book: Rulebook | None = None
    # `gas`, `hydrogen` or `liquid`, which settles a code that covers more than one.
    carries: str = "gas"
    service: str | None = None
    division: int = 2
    option: str = "A"
    alternative_maop: bool = False
    lateral: bool = False

    @cached_property
    def usual(self) -> "Code":
        """Without the options that allow a higher stress, for pipe that is not the project's."""
        return replace(self, division=2, alternative_maop=False)

    @cached_property
    def rules(self) -> dict[str, Rule]:
        if not self.plastic_book:
            return dict(self.book.rules)
        of_steel = {key: rule for key, rule in self.book.rules.items() if not key.startswith("plastic.")}
        return of_steel | self.plastic_book.under("plastic")

    @property
    def name(self) -> str:
        return self.book.name

    @property
    def for_steel(self) -> bool:
        return "design_factor" in self.rules

    @property
    def rates_pipe(self) -> bool:
        """False for a design of the hydraulics alone."""
        return self.for_steel or "plastic.designs" in self.rules

    @property
    def covers_gas(self) -> bool:
        return bool({"gas", "hydrogen"} & set(self.book.fluids))

    @cached_property
    def for_gas(self) -> bool:
        """Whether the line is designed as a gas line."""
        return self.covers_gas and (self.carries != "liquid" or "liquid" not in self.book.fluids)

    @property
    def for_hydrogen(self) -> bool:
        return "hydrogen" in self.book.fluids and (
            self.carries == "hydrogen" or "gas" not in self.book.fluids
        )

    @property
    def has_classes(self) -> bool:
        return self.book.classes > 0

    @property
    def tests_steel(self) -> bool:
        return "test.factor" in self.rules

    @property
    def highest_class(self) -> int:
        return self.book.classes or CLASSES_OF_NONE

    def in_project(self, situation: Situation) -> Situation:
        return Situation._make((*situation[:-5], *self._of_project))

    @cached_property
    def _of_project(self) -> tuple[str, bool, int, str, bool]:
        return (
            self.service or SERVICES[0],
            bool(self.service),
            self.division,
            self.option,
            self.alternative_maop,
        )

    def ruling(self, key: str, situation: Situation) -> Ruling | None:
        """None where the rulebook is silent."""
        rule = self.rules.get(key)
        return rule.at(self.in_project(situation), ashore_only=key in _ASHORE) if rule else None

    def value(self, key: str, situation: Situation, otherwise: float) -> float:
        """`otherwise` stands where the rulebook is silent, or sets no limit."""
        ruling = self.ruling(key, situation)
        return otherwise if ruling is None or ruling.value is None else ruling.value

    def setting(self, key: str, otherwise: Any = None) -> Any:
        return self.rules[key].setting if key in self.rules else otherwise

    def cite(self, *keys: str, at: Situation | None = None) -> Citation | None:
        """The clause of the first of these that the rulebook has: that which applies at a place, if one is given."""
        for key in (key for key in keys if key in self.rules):
            ruling = self.ruling(key, at) if at else None
            return ruling.clause if ruling else self.rules[key].clause
        return None

    def clause(self, *keys: str, at: Situation | None = None) -> Citation:
        """The same, or else the document as a whole."""
        return self.cite(*keys, at=at) or self.book.reference.cite()

    def clause_of_factor(self, name: str, at: Situation) -> Citation:
        key = {"test_factor": "test.factor", "temperature_factor": "temperature_factor.table"}.get(name, name)
        return self.clause(key, "wall.formula", at=at)

    @cached_property
    def tells_services_apart(self) -> bool:
        duties = (
            when for cited in self.book.duties.values() for when in (*cited.duty.when, *cited.duty.unless)
        )
        return any("service" in rule.facts for rule in self.rules.values()) or any(
            when.service for when in duties
        )

    def depends_on_service(self, key: str, situation: Situation) -> bool:
        """Whether stating `code.service` could relax this figure here."""
        if self.service or not (rule := self.rules.get(key)) or not (now := self.ruling(key, situation)):
            return False
        stated = (self.in_project(situation)._replace(service=name, service_stated=True) for name in SERVICES)
        others = (rule.at(other, ashore_only=key in _ASHORE) for other in stated)
        return any(rule.is_stricter(now.value, other.value if other else None) for other in others)

    # The wall

    @property
    def on_mean_diameter(self) -> bool:
        return bool(self.setting("wall.formula") == "mean_diameter")

    @property
    def on_minimum_wall(self) -> bool:
        return bool(self.setting("wall.thickness") == "minimum")

    def required_wall(
        self, pressure: Real, diameter: Real, stress: Real, allowance: Real, tolerance: wall.Tolerance
    ) -> Real:
        """The nominal wall."""
        formula = wall.mean_diameter_wall if self.on_mean_diameter else wall.required_wall
        required = formula(pressure, diameter, stress, allowance)
        return wall.nominal_wall(required, tolerance) if self.on_minimum_wall else required

    def allowable_pressure(
        self, thickness: Real, allowance: Real, diameter: Real, stress: Real, tolerance: wall.Tolerance
    ) -> Real:
        formula = wall.mean_diameter_pressure if self.on_mean_diameter else wall.allowable_pressure
        return formula(
            wall.minimum_wall(thickness, tolerance) if self.on_minimum_wall else thickness,
            allowance,
            diameter,
            stress,
        )

    def temperature_factor(self, temperature: float) -> float:
        temperatures, factors = self._derating
        return float(np.interp(temperature, temperatures, factors))

    @cached_property
    def _derating(self) -> tuple[Array, Array]:
        temperatures, factors = np.array(
            sorted(self.setting("temperature_factor.table", {0.0: 1.0}).items())
        ).T
        return temperatures, factors

    def max_temperature(self, situation: Situation) -> float:
        table = self.setting("temperature_factor.table")
        return self.value("scope.max_temperature", situation, max(table) if table else _UNDERATED)

    def factors(self, situation: Situation, temperature: float) -> dict[str, float]:
        """Those of the wall and the test, by the key under `code` that overrides each."""
        return {
            "design_factor": self.value("design_factor", situation, 1.0),
            "joint_factor": self.value("joint_factor", situation, 1.0),
            "temperature_factor": self.temperature_factor(temperature),
            "test_factor": self.value("test.factor", situation, 1.0),
        }

    @cached_property
    def derates_in_hydrogen(self) -> bool:
        conditions = self.setting("hydrogen.material_factor.when", ())
        return "hydrogen.material_factor.rows" in self.rules and applies(
            conditions, self.in_project(Situation())
        )

    def material_factor(self, grade: Grade, pressure: float) -> float:
        """The row goes by the grade's name, since the table's strengths are rounded."""
        if grade.plastic or not self.derates_in_hydrogen:
            return 1.0
        smys = max(grade.smys, GRADES[grade.name].smys) / GRADE_ROUNDING
        rows = sorted(self.setting("hydrogen.material_factor.rows").items())
        row = next((row for strength, row in rows if smys <= strength), rows[-1][1])
        return float(np.interp(pressure, self.setting("hydrogen.material_factor.pressures"), row))

    def rated(self, grade: Grade, pressure: float) -> float:
        """The material factor at the maximum that a pipe may hold, which with a factor of 1 would be this pressure."""
        if grade.plastic or not self.derates_in_hydrogen:
            return 1.0
        return root(lambda factor: factor - self.material_factor(grade, factor * pressure), 0.05, 1.001)

    # The test

    def required_test(self, situation: Situation, factor: float) -> float:
        return max(factor * (situation.pressure or 0.0), self.value("test.min_pressure", situation, 0.0))

    def qualified_by(self, test: Test, situation: Situation) -> float:
        """The highest pressure for which a test is enough.

        Above the design pressure, that stops where the rules would ask more than the pipe was designed and held for.
        """
        designed = situation.pressure or 0.0

        def suffices(pressure: float) -> bool:
            there = situation.at_pressure(pressure)
            own = self.value("test.factor", there, 1.0)
            # A line in service has its own factor, which only one for a higher pressure can raise.
            raised = not test.overridden and own > self.value("test.factor", situation, 1.0)
            if self.required_test(there, own if raised else test.factor) > test.pressure * (1 + 1e-7):
                return False
            held = max(test.hold, self.value("test.hold", situation, 0.0))
            return pressure <= designed or (
                self.value("test.hold", there, 0.0) <= held * (1 + 1e-7)
                and (self.test_stress_cap(there) or 0.0) >= (self.test_stress_cap(situation) or 0.0)
                and (there.stress or 0.0) < self.value("scope.stress_below", there, math.inf)
                and all(
                    self.value(key, there, 1.0) >= self.value(key, situation, 1.0)
                    for key in ("design_factor", "joint_factor")
                )
            )

        low, high = 0.0, test.pressure / test.factor
        if suffices(high):
            return high
        while high - low > 1e-10 * test.pressure:
            middle = (low + high) / 2
            low, high = (middle, high) if suffices(middle) else (low, middle)
        return low

    def test_stress_cap(self, situation: Situation) -> float | None:
        """Over SMYS, for the test's medium. None if that medium is not allowed here."""
        if situation.medium == WATER:
            return math.inf
        ruling = self.ruling("test.pneumatic", situation)
        return ruling.value if ruling else None

    # The route

    def cover(self, situation: Situation) -> float:
        """Zero where it asks for none, as above ground."""
        if situation.crossing in ABOVE_GROUND:
            return 0.0
        return self.value("cover", situation, 0.0) + self.value("extra_cover", situation, 0.0)

    def isolated(self, reaches: Iterable[named.Reach]) -> tuple[named.Isolated, ...]:
        rule = self.setting("valves.isolation")
        return tuple(named.ISOLATION[rule](self._ours(reaches))) if rule else ()

    def needs_odorant(self, reaches: Iterable[named.Reach], *, in_order: bool) -> bool:
        rule = self.setting("odorisation.rule")
        return bool(rule) and named.ODORISATION[rule](
            self._ours(reaches), in_order=in_order, lateral=self.lateral
        )

    def _ours(self, reaches: Iterable[named.Reach]) -> list[named.Reach]:
        return [reach._replace(situation=self.in_project(reach.situation)) for reach in reaches]

    def after_class_change(self, location_class: int, test_duration: float) -> named.Confirmed | None:
        rule = self.setting("class_change.rule")
        return named.CLASS_CHANGE[rule](location_class, test_duration) if rule else None

    # Overpressure

    @cached_property
    def bands(self) -> list[Band]:
        """The highest first. Below them all, and where the rulebook is silent, there is no margin."""
        return [
            *sorted(self.setting("overpressure.bands", ()), key=lambda band: -band.start),
            Band.model_validate({}),
        ]

    def band(self, maop: float) -> Band:
        return next((band for band in self.bands if maop >= band.start * (1 - 1e-9)), self.bands[-1])

    def incidental_pressure(
        self, maop: Real, situation: Situation | None = None, at_yield: float = math.inf
    ) -> Array:
        """The maximum while relieving. `at_yield` is the pressure that would bring the pipe to its SMYS."""
        limits = [
            np.minimum(band.factor * maop + band.plus, band.stress * at_yield if band.stress else math.inf)
            for band in self.bands
        ]
        highest = np.select(
            [np.greater_equal(maop, band.start * (1 - 1e-9)) for band in self.bands], limits, maop
        )
        if not situation:
            return np.asarray(np.maximum(highest, maop))
        floor, cap = (
            self.value("overpressure.floor", situation, 1.0),
            self.value("overpressure.cap", situation, 0.0),
        )
        return np.asarray(np.maximum(floor * maop, np.minimum(highest, cap * maop) if cap else highest))

    # Polyethylene

    def plastic_designs(self, situation: Situation) -> list[tuple[PlasticDesign, Citation]]:
        """Those that are open here, each with its clause."""
        rule, ours = self.rules["plastic.designs"], self.in_project(situation)
        reference, confirmed = rule.clause.reference, rule.clause.confirmed
        return [
            (
                design,
                reference.cite(
                    design.clause or rule.clause.clause,
                    confirmed=confirmed if design.confirmed is None else design.confirmed,
                ),
            )
            for design in rule.setting
            if applies(design.when, ours)
        ]

    def plastic_derating(self, grade: Grade, temperature: float) -> float:
        """That of the next listed temperature up, since the figures between are not given."""
        shares = self.setting("plastic.derating.grades")[grade.name]
        place = int(np.searchsorted(self.setting("plastic.derating.temperatures"), temperature - 1e-6))
        return float(shares[min(place, len(shares) - 1)])

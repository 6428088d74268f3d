"""The pressure design of one zone: a stretch of the route with one pipe in it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipespec.codes.code import Code, Test
from pipespec.codes.situation import Situation
from pipespec.data import flanges
from pipespec.data.pipes import walls_on_offer
from pipespec.data.references import Citation
from pipespec.design.line.grid import Pipe
from pipespec.design.line.route import Stretch
from pipespec.design.pipe.arrest import ANY_STEEL, Arrest
from pipespec.design.pipe.buried import Buried, bears_ground
from pipespec.design.pipe.loads import Loads
from pipespec.design.pipe.rules import PipeRules
from pipespec.design.pipe.seabed import Crushing
from pipespec.methods import restraint, wall
from pipespec.methods.constants import Array
from pipespec.record.checks import TOLERANCE
from pipespec.record.text import Text, chainage
from pipespec.spec.fields import AUTO

# A chosen wall leaves room for this much height in a test section, so that sections are not tiny.
TEST_HEIGHT = 30.0
_ALLOWANCE_STEP = 0.0005
# A stress that no test reaches. The search for sections needs it finite.
UNLIMITED = 1e15
# A figure that must not be reached fails within this share of it.
SHORT_OF = 1 + 1e-6


@dataclass(frozen=True, eq=False)
class Zone:
    rules: PipeRules
    stretch: Stretch
    pipe: Pipe
    loads: Loads
    is_loop: bool = False

    @property
    def pressure(self) -> float:
        return self.rules.code.design_pressure or max(self.loads.pressure, 0.0)

    @property
    def temperature(self) -> float:
        return self.rules.code.design_temperature or self.loads.hottest

    @property
    def allowance(self) -> float:
        stated = self.stretch.makeup.corrosion_allowance
        return (
            math.ceil(self.loads.wastage / _ALLOWANCE_STEP - 1e-9) * _ALLOWANCE_STEP
            if stated == AUTO
            else stated
        )

    @property
    def code(self) -> Code:
        return self.rules.book

    @cached_property
    def site(self) -> Situation:
        """What a rulebook may ask that does not follow from the wall."""
        makeup, sea, shallowest = self.stretch.makeup, self.rules.sea, self.stretch.shallowest
        depth = (sea.water_depth if shallowest is None else shallowest) if sea and makeup.subsea else None
        return self.rules.situation._replace(
            location_class=makeup.location_class,
            crossing=makeup.crossing,
            material="polyethylene" if self.pipe.grade.plastic else "steel",
            rock=makeup.rock,
            offshore=makeup.subsea,
            high_consequence=makeup.high_consequence,
            near_buildings=makeup.near_buildings,
            pressure=self.pressure,
            diameter=self.pipe.outside_diameter,
            water_depth=depth,
            width=makeup.width if makeup.crossing == "water" else None,
        )

    @cached_property
    def situation(self) -> Situation:
        if not self.pipe.wall or self.pipe.grade.plastic:
            return self.site
        return self.site._replace(
            stress=self.hoop_stress(self.pressure) / self.pipe.grade.smys,
            diameter_ratio=self.pipe.outside_diameter / self.pipe.wall,
            joint_factor=self.override("joint_factor") or self.code.value("joint_factor", self.site, 1.0),
        )

    def clause(self, *keys: str) -> Citation:
        """That of the first of these rules which the code has, as it applies here."""
        return self.code.clause(*keys, at=self.situation)

    @cached_property
    def code_factors(self) -> dict[str, float]:
        """The code's own factors, by the key under `code` that overrides each."""
        return self.new_factors

    @property
    def new_factors(self) -> dict[str, float]:
        return self.code.factors(self.situation, self.temperature)

    def override(self, name: str) -> float | None:
        stated: float | None = getattr(
            self.stretch.makeup if name == "design_factor" else self.rules.code, name
        )
        return stated

    def factor(self, name: str) -> float:
        return self.override(name) or self.code_factors[name]

    @cached_property
    def code_stress(self) -> float:
        """Before any factor for hydrogen."""
        factors = map(self.factor, ("design_factor", "joint_factor", "temperature_factor"))
        return float(wall.allowable_stress(self.pipe.grade.smys, *factors))

    @property
    def material_factor(self) -> float:
        return self.code.material_factor(self.pipe.grade, self.pressure)

    @property
    def allowable_stress(self) -> float:
        return float(wall.in_hydrogen(self.code_stress, self.material_factor))

    @property
    def required_wall(self) -> float:
        return self.wall_for(self.pressure, self.allowable_stress)

    def wall_for(self, pressure: float, stress: float) -> float:
        diameter, tolerance = self.pipe.outside_diameter, self.rules.tolerance
        return float(self.code.required_wall(pressure, diameter, stress, self.allowance, tolerance))

    def pressure_at(self, stress: float) -> float:
        """That which brings the wall to an allowable stress, by the code's formula."""
        pipe, tolerance = self.pipe, self.rules.tolerance
        return max(
            float(
                self.code.allowable_pressure(
                    pipe.wall, self.allowance, pipe.outside_diameter, stress, tolerance
                )
            ),
            0.0,
        )

    @property
    def _unfactored(self) -> float:
        return self.pressure_at(self.code_stress)

    @property
    def rated_factor(self) -> float:
        """The material factor at the allowable pressure."""
        return self.code.rated(self.pipe.grade, self._unfactored)

    @property
    def allowable_pressure(self) -> float:
        return self._unfactored * self.rated_factor

    @property
    def arrest(self) -> Arrest | None:
        pipe, toughness = self.pipe, self.rules.toughness
        if toughness is None:
            return None
        return Arrest(
            pipe.outside_diameter, pipe.wall, self.allowance, pipe.grade.smys, toughness, self.loads.crack
        )

    @property
    def needs_toughness(self) -> bool:
        """Whether a running fracture asks more of the steel than any line pipe has. With CO2 it is taken to."""
        if not (arrest := self.arrest):
            return False
        return (
            self.site.fluid == "carbon_dioxide"
            or replace(arrest, toughness=ANY_STEEL).pressure < arrest.driving
        )

    def hoop_stress(self, pressure: float) -> float:
        """In the nominal wall."""
        return float(wall.hoop_stress(pressure, self.pipe.outside_diameter, self.pipe.wall))

    @property
    def combined(self) -> tuple[float, float]:
        """The greatest restrained stress in the corroded wall, and the temperature at which it comes."""
        left = self.pipe.wall - self.allowance
        if left <= 0:
            return float("nan"), self.temperature
        hoop = wall.hoop_stress(self.pressure, self.pipe.outside_diameter, left)
        installed = self.rules.code.installation_temperature
        return max(
            (float(wall.combined_stress(hoop, wall.restrained_stress(hoop, installed, each))), each)
            for each in (self.temperature, self.loads.coldest)
        )

    @property
    def combined_limit(self) -> float:
        """Infinite where the code sets none."""
        share = self.code.value("stress.combined", self.situation, math.inf)
        return share * self.pipe.grade.smys * self.factor("temperature_factor")

    @property
    def combined_ceiling(self) -> float:
        """The pressure at which the combined stress reaches its limit."""
        installed, left = self.rules.code.installation_temperature, max(self.pipe.wall - self.allowance, 0.0)
        hoop = min(
            wall.greatest_hoop(self.combined_limit, installed, each)
            for each in (self.temperature, self.loads.coldest)
        )
        return max(2 * left * hoop / self.pipe.outside_diameter, 0.0)

    @property
    def warming(self) -> float:
        return self.temperature - self.rules.code.installation_temperature

    @property
    def axial_force(self) -> float:
        """Restrained, and in the whole wall, which pushes hardest before it corrodes."""
        area = restraint.steel_area(self.pipe.outside_diameter, self.pipe.wall)
        return float(restraint.axial_force(self.pressure, self.pipe.bore, area, max(self.warming, 0.0)))

    @property
    def flange_class(self) -> int:
        stated = self.stretch.makeup.flange_class or self.rules.flange_class
        return (
            flanges.lightest_class(self.pressure, self.temperature, self.pipe.outside_diameter)
            if stated == AUTO
            else int(stated)
        )

    @property
    def flange_rating(self) -> float:
        return flanges.rating(self.flange_class, self.temperature, self.pipe.outside_diameter)

    @property
    def strength_test(self) -> float:
        return self.factor("test_factor") * self.pressure

    @property
    def least_test_pressure(self) -> float:
        return self.code.required_test(self.situation, self.factor("test_factor"))

    @cached_property
    def qualifying_test(self) -> float:
        """What counts towards the MAOP. A leak test does not, and one that falls short allows only a lower band."""
        if not (stated := self.rules.code.test_pressure):
            return self.strength_test
        test = Test(
            stated, self.factor("test_factor"), bool(self.override("test_factor")), self.rules.test_hold
        )
        return min(test.factor * self.code.qualified_by(test, self.situation), stated)

    @property
    def test_pressure(self) -> float:
        return self.rules.code.test_pressure or self.least_test_pressure

    @property
    def tested_pointwise(self) -> bool:
        """A liquid's weight varies its pressure so much that each point is proved for its own."""
        code = self.rules.code
        return self.code.tests_steel and not (self.code.for_gas or code.design_pressure or code.test_pressure)

    @property
    def proof(self) -> Array | float:
        """The least pressure of the test, at each node or at all."""
        if self.tested_pointwise and self.loads.along is not None:
            return self.factor("test_factor") * np.maximum(self.loads.along, 0.0)
        return self.test_pressure

    @property
    def crushing(self) -> Crushing | None:
        sea = self.rules.sea
        if not (sea and self.stretch.makeup.subsea):
            return None
        return Crushing(
            self.pipe.outside_diameter,
            max(self.pipe.wall - self.allowance, 0.0),
            self.pipe.grade.smys,
            max(sea.water_depth, -self.loads.lowest),
            sea.water_density,
            self.rules.seam,
            sea.buckle_arrestors,
        )

    @property
    def test_limit(self) -> float:
        """A medium that is not allowed has no cap, and fails a check of its own."""
        if not self.code.tests_steel:
            return UNLIMITED
        cap = self.code.test_stress_cap(self.situation) or math.inf
        return min(self.rules.code.test_stress_limit, cap) * self.pipe.grade.smys

    @property
    def buried(self) -> Buried | None:
        """None unless it is steel under a stated cover, on land and with no casing."""
        ground, makeup = self.rules.burial, self.stretch.makeup
        if not (ground and makeup.cover and bears_ground(makeup)) or self.pipe.grade.plastic:
            return None
        return Buried(ground, makeup, replace(self.pipe, wall=max(self.pipe.wall - self.allowance, 1e-6)))

    @property
    def maop(self) -> float:
        return float(
            wall.maop(
                self.allowable_pressure, self.flange_rating, self.qualifying_test, self.factor("test_factor")
            )
        )

    def incidental(self, maop: Array) -> Array:
        """The most that it may reach while relieving or in a surge, where its MAOP is this."""
        if self.pipe.grade.plastic:
            return self.code.incidental_pressure(maop)
        return self.code.incidental_pressure(
            maop, self.situation, self.pipe.grade.smys / self.hoop_stress(1.0)
        )

    @property
    def ceiling(self) -> float:
        """The highest pressure that what the spec states allows here. What is auto can follow the pressure."""
        limits = [self.rules.code.design_pressure or np.inf]
        limits += [] if self.stretch.makeup.wall == AUTO else [self.allowable_pressure]
        return min(limits + ([] if self.rules.flange_class == AUTO else [self.flange_rating]))

    @property
    def steel(self) -> float:
        return float(wall.linear_mass(self.pipe.outside_diameter, self.pipe.wall)) * self.stretch.length

    @property
    def on_offer(self) -> tuple[float, ...]:
        return walls_on_offer(self.pipe.size, self.rules.code.least_wall)

    def designed_for(self, pressure: float) -> "Zone":
        code = self.rules.code.model_copy(update={"design_pressure": pressure})
        return replace(self, rules=replace(self.rules, code=code))

    @cached_property
    def at_maop(self) -> "Zone":
        """For choosing what must hold at any set point, where a generous test lets that pass the design pressure."""
        return self.designed_for(self.maop) if self.maop > self.pressure * (1 + TOLERANCE) else self

    def with_wall(self, thickness: float) -> "Zone":
        return replace(self, pipe=replace(self.pipe, wall=thickness))

    def _unmet(self) -> Iterator[str]:
        """What its wall is too thin for."""
        at_low_point = self.rules.under_test(self.test_pressure, min(self.loads.relief, TEST_HEIGHT))
        demands = {
            "pressure": self.required_wall / self.pipe.wall,
            "combined": self.combined[0] / self.combined_limit,
            "test": self.hoop_stress(at_low_point) / self.test_limit,
            "slenderness": (self.situation.diameter_ratio or 0.0)
            * SHORT_OF
            / self.code.value("scope.diameter_ratio_below", self.situation, math.inf),
            "arrest": arrest.driving / arrest.pressure if (arrest := self.arrest) else 0.0,
        }
        yield from (name for name, used in demands.items() if not used <= 1 + TOLERANCE)
        yield from (
            name
            for name, each in (("sea", self.crushing), ("ground", self.buried))
            if each and not each.holds
        )

    @property
    def holds(self) -> bool:
        return not any(self._unmet())

    @property
    def criterion(self) -> str:
        """What sets its wall: that which the next thinner one would fail."""
        if self.stretch.makeup.wall != AUTO:
            return "stated"
        if not (thinner := [each for each in self.on_offer if each < self.pipe.wall * (1 - TOLERANCE)]):
            return "least"
        return next(self.with_wall(thinner[-1])._unmet(), "pressure")


def thickened(zone: Zone) -> Zone:
    """For `wall: auto`, the zone with the first wall from its own upwards that holds, or the thickest."""
    if zone.stretch.makeup.wall != AUTO:
        return zone
    walls = zone.on_offer
    least = max(zone.pipe.wall, zone.required_wall * (1 - TOLERANCE))
    trials = (zone.with_wall(each) for each in walls if each >= least)
    return next((trial for trial in trials if trial.holds), None) or zone.with_wall(walls[-1])


def place(zone: Zone) -> Text:
    stretch = zone.stretch
    if stretch.like:
        return Text("network.like", name=stretch.like)
    return Text(
        "wall.loop_place" if zone.is_loop else "wall.place",
        start=chainage(stretch.start),
        end=chainage(stretch.end),
    )

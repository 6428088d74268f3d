"""A zone of polyethylene. It has no flanges, no corrosion and no restrained stress: those are steel's."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from pipespec.codes.model import PlasticDesign
from pipespec.codes.situation import ABOVE_GROUND
from pipespec.data.pipes import PLASTIC_DENSITY
from pipespec.data.references import Citation
from pipespec.design.pipe.zones import UNLIMITED, Zone
from pipespec.methods import wall
from pipespec.record.checks import TOLERANCE, Check
from pipespec.record.text import Quantity, Text, chainage
from pipespec.spec.fields import AUTO

# A diameter this far over a row of a table is still that row's.
_SAME_SIZE = 1e-4


def _limit(stated: float | str) -> float:
    return math.inf if isinstance(stated, str) else stated


@dataclass(frozen=True, eq=False)
class PlasticZone(Zone):
    def _least_wall(self, design: PlasticDesign) -> float:
        diameter = self.pipe.outside_diameter
        fitting = (own for most, own in sorted(design.min_walls.items()) if diameter <= most + _SAME_SIZE)
        return float(next(fitting, diameter / self.code.setting("plastic.sdrs")[0]) - design.rounding)

    def _within_caps(self, design: PlasticDesign) -> bool:
        used = (
            self.pressure / _limit(design.max_pressure),
            self.pipe.outside_diameter / _limit(design.max_diameter),
        )
        return max(used) <= 1 + TOLERANCE

    def _meets(self, design: PlasticDesign) -> bool:
        stress = self.pipe.grade.smys * design.design_factor * self._derating
        needed = float(wall.plastic_wall(self.pressure, self.pipe.outside_diameter, stress))
        return max(needed, self._least_wall(design)) <= self.pipe.wall * (1 + TOLERANCE)

    @cached_property
    def _chosen(self) -> tuple[PlasticDesign, Citation]:
        """The first way that the pipe meets; or else the first that a thicker wall would meet."""
        every = self.code.plastic_designs(self.site)
        open_to_it = [each for each in every if self._within_caps(each[0])] or every[:1]
        stated = self.stretch.makeup.wall != AUTO
        return next((each for each in open_to_it if stated and self._meets(each[0])), open_to_it[0])

    @property
    def design(self) -> PlasticDesign:
        return self._chosen[0]

    @property
    def design_clause(self) -> Citation:
        return self._chosen[1]

    @property
    def least_wall(self) -> float:
        return self._least_wall(self.design)

    @property
    def _derating(self) -> float:
        return self.code.plastic_derating(self.pipe.grade, self.temperature)

    @cached_property
    def code_factors(self) -> dict[str, float]:
        return {
            "design_factor": self.design.design_factor,
            "joint_factor": 1.0,
            "temperature_factor": self._derating,
            "test_factor": self.code.value("plastic.test.factor", self.site, 1.0),
        }

    @property
    def sdr(self) -> float:
        return self.pipe.outside_diameter / self.pipe.wall

    @property
    def required_wall(self) -> float:
        return float(wall.plastic_wall(self.pressure, self.pipe.outside_diameter, self.allowable_stress))

    @property
    def allowable_pressure(self) -> float:
        return float(wall.plastic_pressure(self.allowable_stress, self.sdr))

    @property
    def combined_ceiling(self) -> float:
        return math.inf

    @property
    def flange_rating(self) -> float:
        """The code's cap, which like a flange's rating holds whatever the wall."""
        return _limit(self.design.max_pressure)

    @property
    def ceiling(self) -> float:
        return min(super().ceiling, self.flange_rating)

    @property
    def least_test_pressure(self) -> float:
        return max(self.strength_test, self.code.value("plastic.test.min_pressure", self.site, 0.0))

    @property
    def qualifying_test(self) -> float:
        return self.rules.code.test_pressure or self.strength_test

    @property
    def test_limit(self) -> float:
        """It is tested with air or gas, so no head of water cuts it into sections."""
        return UNLIMITED

    @property
    def steel(self) -> float:
        """The mass of the pipe."""
        return (
            math.pi
            * (self.pipe.outside_diameter - self.pipe.wall)
            * self.pipe.wall
            * PLASTIC_DENSITY
            * self.stretch.length
        )

    @property
    def on_offer(self) -> tuple[float, ...]:
        least = self.least_wall * (1 - TOLERANCE)
        walls = tuple(self.pipe.outside_diameter / ratio for ratio in self.code.setting("plastic.sdrs"))
        return tuple(each for each in walls if each >= least) or (least / (1 - TOLERANCE),)

    def _unmet(self) -> Iterator[str]:
        if not self.required_wall <= self.pipe.wall * (1 + TOLERANCE):
            yield "pressure"

    def checks(self) -> Iterator[Check]:
        code, pipe = self.code, self.pipe
        span = {"start": chainage(self.stretch.start), "end": chainage(self.stretch.end)}

        def check(
            id: str, why: str, demand: float, limit: float, kind: str, *, at_least: bool = False
        ) -> Check:
            remedy = Text(
                f"remedy.plastic.{why}", demand=Quantity(demand, kind), limit=Quantity(limit, kind), **span
            )
            if (
                why == "pressure"
                and not code.service
                and any(each.when for each in code.setting("plastic.designs"))
            ):
                remedy = Text("remedy.code.or_service", remedy=remedy)
            clause = self.clause("plastic.test.max_factor") if "test" in id else self.design_clause
            return Check(
                id, demand, limit, kind, remedy, clause, at_least, self.loads.chainage, self.loads.case
            )

        yield check(
            "pipe.wall",
            "wall",
            max(self.required_wall, self.least_wall),
            pipe.wall,
            "diameter",
        )
        if self.flange_rating < math.inf:
            yield check("pipe.pressure_cap", "pressure", self.pressure, self.flange_rating, "gauge")
        yield check(
            "pipe.temperature_range",
            "hot",
            max(self.temperature, self.loads.hottest),
            code.setting("plastic.derating.temperatures")[-1],
            "temperature",
        )
        if coldest := code.value("plastic.min_temperature", self.site, 0.0):
            yield check(
                "pipe.temperature_range", "cold", self.loads.coldest, coldest, "temperature", at_least=True
            )
        if most := code.value("plastic.test.max_factor", self.site, 0.0):
            yield check(
                "pipe.highest_test", "test", self.test_pressure, most * self.allowable_pressure, "gauge"
            )
        if (largest := _limit(self.design.max_diameter)) < math.inf:
            yield check("pipe.largest_size", "size", pipe.outside_diameter, largest, "diameter")
        if self.stretch.makeup.crossing in ABOVE_GROUND:
            yield check("pipe.buried", "exposed", self.stretch.length, 0.0, "length")

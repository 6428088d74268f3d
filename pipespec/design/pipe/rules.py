"""What every run of pipe in a project is designed to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from pipespec.codes.code import Code
from pipespec.codes.situation import MOSTLY_CO2, VOLATILITY_TEMPERATURE, WATER, Seam, Situation
from pipespec.design.fluids.medium import Medium
from pipespec.methods import wall
from pipespec.methods.constants import Real
from pipespec.spec.fields import AUTO
from pipespec.spec.sections.burial import Burial
from pipespec.spec.sections.code import DesignCode
from pipespec.spec.sections.existing import Existing
from pipespec.spec.sections.pipe import USUAL_TOLERANCE
from pipespec.spec.sections.subsea import Subsea


def carrying(code: Code, media: Sequence[Medium]) -> Situation:
    """Of several products, the most volatile counts."""
    if code.for_gas and not media[0].fills_pipe:
        return Situation(fluid="hydrogen" if code.carries == "hydrogen" else "gas")
    liquids = [each for each in media if each.share("carbon_dioxide") <= MOSTLY_CO2]
    vapour = max((each.vapour_pressure_at(VOLATILITY_TEMPERATURE) for each in liquids), default=None)
    return Situation(fluid="liquid" if liquids else "carbon_dioxide", vapour_pressure=vapour)


@dataclass(frozen=True, eq=False)
class PipeRules:
    code: DesignCode
    seam: Seam = "seamless"
    flange_class: str = AUTO
    # For the stretches that lie under it.
    sea: Subsea | None = None
    valve_spacing: float | None = None
    # What a rulebook must know of the fluids.
    carrying: Situation = field(default_factory=Situation)
    # Its Charpy energy, if it must arrest a running fracture.
    toughness: float | None = None
    # None where loads from the ground are not assessed.
    burial: Burial | None = None
    test_medium: str = WATER
    valves: tuple[float, ...] | None = None
    existing: Existing | None = None
    tolerance: wall.Tolerance = USUAL_TOLERANCE
    # How long the test is held, if that is stated.
    test_hold: float = 0.0

    @cached_property
    def book(self) -> Code:
        return self.code.rules

    @cached_property
    def situation(self) -> Situation:
        """What holds all along."""
        installed = self.existing.installed if self.existing else None
        return self.carrying._replace(
            seam=self.seam, medium=self.test_medium, existing=bool(self.existing), installed=installed
        )

    def under_test(self, pressure: Real, depth: Real) -> Real:
        """At a depth below a point of the test. Air and gas weigh too little to count."""
        return wall.under_water(pressure, depth * (self.test_medium == WATER))

"""The headers on each side of the pressure break."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from pipespec.codes.situation import Situation
from pipespec.data import flanges
from pipespec.data.pipes import USUAL_SIZES, Size, first_wall_on_offer, schedule_wall
from pipespec.data.stations import GAUGE_RANGES, PSI_RANGES
from pipespec.design.station.conditions import Conditions
from pipespec.methods import friction, wall
from pipespec.record.checks import Check
from pipespec.record.text import Text
from pipespec.spec.sections.pipe import USUAL_TOLERANCE
from pipespec.units.registry import unit

# A gauge works within this share of its dial.
_DIAL_SHARE = 0.75
_SMALLEST = 1


@dataclass(frozen=True)
class Header:
    """`pressure` is its gauge design pressure, and `density` the least of the gas in it."""

    site: Conditions
    side: str
    size: Size
    pressure: float
    density: float
    temperature: float

    @property
    def code_factors(self) -> dict[str, float]:
        """The code's own, for seamless pipe, by the key under `code` that overrides each."""
        return self.site.code.rules.factors(self.situation, self.temperature)

    @property
    def situation(self) -> Situation:
        fluid = "hydrogen" if self.site.code.rules.carries == "hydrogen" else "gas"
        diameter = self.size.outside_diameter
        return Situation(
            self.site.location_class,
            "metering_station",
            fluid=fluid,
            pressure=self.pressure,
            diameter=diameter,
        )

    def factor(self, name: str) -> float:
        return getattr(self.site.code, name) or self.code_factors[name]

    @property
    def stress(self) -> float:
        factors = map(self.factor, ("design_factor", "joint_factor", "temperature_factor"))
        grade = self.site.station.grade
        in_hydrogen = self.site.code.rules.material_factor(grade, self.pressure)
        return float(wall.in_hydrogen(wall.allowable_stress(grade.smys, *factors), in_hydrogen))

    @property
    def required_wall(self) -> float:
        allowance = self.site.station.corrosion_allowance
        return float(
            self.site.code.rules.required_wall(
                self.pressure, self.size.outside_diameter, self.stress, allowance, USUAL_TOLERANCE
            )
        )

    @property
    def wall(self) -> float:
        """Never lighter than standard weight, which is what fittings are made in."""
        return first_wall_on_offer(
            self.size, max(self.required_wall, schedule_wall(self.size, "STD") or 0.0) * (1 - 1e-9)
        )

    @property
    def bore(self) -> float:
        return float(wall.bore(self.size.outside_diameter, self.wall))

    @property
    def velocity(self) -> float:
        return float(friction.velocity(self.site.flow, self.density, self.bore))

    @property
    def flange_class(self) -> int:
        return flanges.lightest_class(self.pressure, self.temperature, self.size.outside_diameter)

    @property
    def test_pressure(self) -> float:
        """NaN if the code has no rule for it."""
        code = self.site.code.rules
        return (
            code.required_test(self.situation, self.factor("test_factor")) if code.tests_steel else math.nan
        )

    @property
    def dial(self) -> str:
        own = self.site.dial_unit
        ranges, size = PSI_RANGES if own == "psi" else GAUGE_RANGES, unit(own).factor
        top = next((each for each in ranges if each * size * _DIAL_SHARE >= self.pressure), ranges[-1])
        return f"0–{top:g} {own}"

    @property
    def checks(self) -> Iterator[Check]:
        remedy, clause = Text("remedy.station.header"), self.site.code.rules.clause("wall.formula")
        rating = flanges.rating(self.flange_class, self.temperature, self.size.outside_diameter)
        yield Check(
            "station.header.velocity",
            self.velocity,
            self.site.station.max_header_velocity,
            "velocity",
            remedy,
        )
        yield Check("station.header.wall", self.required_wall, self.wall, "diameter", remedy, clause)
        yield Check(
            "station.header.flange_class",
            self.pressure,
            rating,
            "gauge",
            remedy,
            flanges.source(self.size.outside_diameter),
        )

    def from_size(self, least: float) -> list["Header"]:
        """The same header in each usual size from this nominal one up."""
        return [replace(self, size=size) for size in USUAL_SIZES if (size.nps or 0) >= least]


def headers(site: Conditions) -> tuple[Header, Header, Header]:
    """The inlet's, the outlet's, and the pipe after the regulators, which sees the inlet when its run is shut.

    Each is in the smallest size that keeps the velocity.
    """
    hottest = max(
        site.throttled(site.highest, site.warmest, site.highest).temperature,
        site.code.design_temperature or 0,
    )
    inlet = site.code.design_pressure or site.highest - site.atmosphere
    sides = (
        ("inlet", inlet, site.at_regulator),
        ("outlet", site.station.downstream_maop, site.delivered),
        ("run", max(inlet, site.station.downstream_maop), site.station.outlet_pressure),
    )
    found = []
    for side, pressure, working in sides:
        trials = Header(site, side, USUAL_SIZES[0], pressure, site.light(working).density, hottest).from_size(
            _SMALLEST
        )
        found.append(
            next((each for each in trials if each.velocity <= site.station.max_header_velocity), trials[-1])
        )
    return found[0], found[1], found[2]

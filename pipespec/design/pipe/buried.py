"""One pipe under its cover: the ring under earth and traffic, and a crossing by API RP 1102."""

from collections.abc import Iterator
from dataclasses import dataclass

from pipespec.codes.situation import ABOVE_GROUND
from pipespec.design.line.grid import Pipe
from pipespec.design.line.route import Makeup
from pipespec.methods import burial
from pipespec.methods.constants import GRAVITY
from pipespec.record.checks import TOLERANCE
from pipespec.spec.sections.burial import Burial, ChartFactors

CASED = ("cased_road", "cased_railway")
_ROADS = ("private_road", "uncased_unimproved_road", "uncased_road", "along_road")
# The guideline's 1 - 0.33 hw / C, with water at the surface.
_DROWNED = 0.67


def bears_ground(makeup: Makeup) -> bool:
    return not makeup.subsea and makeup.crossing not in (*CASED, *ABOVE_GROUND)


def under_water(makeup: Makeup) -> bool:
    return not makeup.subsea and (makeup.crossing == "water" or (makeup.flooded and bears_ground(makeup)))


@dataclass(frozen=True)
class Buried:
    """An empty pipe, with its corroded wall."""

    ground: Burial
    makeup: Makeup
    pipe: Pipe

    @property
    def cover(self) -> float:
        return self.makeup.cover or 0.0

    @property
    def traffic(self) -> str:
        crossing = self.makeup.crossing
        if crossing in _ROADS:
            return "road"
        return {"uncased_railway": "rail", "water": "none"}.get(crossing, "field")

    @property
    def live_load(self) -> float:
        if self.traffic == "rail":
            return float(
                burial.under_track(burial.RAIL_IMPACT, burial.TRACK_PRESSURE, burial.TRACK_RADIUS, self.cover)
            )
        if self.traffic == "road":
            return float(burial.under_wheel(burial.ROAD_IMPACT, self.ground.wheel_load, self.cover))
        return float(
            burial.under_wheel(1.0, self.ground.field_wheel_load * (self.traffic == "field"), self.cover)
        )

    @property
    def load(self) -> float:
        return float(burial.prism(self.ground.soil_density, self.cover)) + self.live_load

    @property
    def stiffness(self) -> float:
        return float(burial.ring_stiffness(self.pipe.wall, self.pipe.outside_diameter))

    @property
    def ovality(self) -> float:
        return float(burial.ovality(self.load, self.stiffness, self.ground.soil_modulus))

    @property
    def bending(self) -> float:
        return float(burial.wall_bending(self.ovality, self.pipe.wall, self.pipe.outside_diameter))

    @property
    def buoyancy_factor(self) -> float:
        return _DROWNED if under_water(self.makeup) else 1.0

    @property
    def safety_factor(self) -> float:
        return 2.5 if self.cover >= 2 * self.pipe.outside_diameter else 3.0

    @property
    def buckling_load(self) -> float:
        support, modulus = (
            burial.elastic_support(self.cover, self.pipe.outside_diameter),
            self.ground.soil_modulus,
        )
        return float(
            burial.buckling_load(self.buoyancy_factor, support, modulus, self.stiffness, self.safety_factor)
        )

    def demands(self) -> Iterator[tuple[str, float, float, str]]:
        """Each with its name, limit and kind. Where API RP 1102 is asked for, its stresses stand for the bending."""
        yield "ovality", self.ovality, burial.MOST_OVALITY, "percent"
        if not (self.makeup.api_1102 and self.traffic in ("road", "rail")):
            yield "bending", self.bending, burial.MOST_BENDING * self.pipe.grade.smys, "stress"
        yield "buckling", self.load, self.buckling_load, "soil_pressure"

    @property
    def utilisation(self) -> float:
        return max(demand / limit for _, demand, limit, _ in self.demands())

    @property
    def holds(self) -> bool:
        return self.utilisation <= 1 + TOLERANCE


@dataclass(frozen=True)
class Charted:
    """A crossing in service, with the factors that were read for it."""

    buried: Buried
    chart: ChartFactors
    pressure: float
    # Over the temperature at which it was tied in: at its hottest, and at its coldest.
    warmings: tuple[float, float]

    @property
    def by_rail(self) -> bool:
        return self.buried.traffic == "rail"

    @property
    def impact(self) -> float:
        return burial.impact_at(burial.RAIL_IMPACT if self.by_rail else burial.ROAD_IMPACT, self.buried.cover)

    @property
    def surface_pressure(self) -> float:
        return burial.TRACK_PRESSURE if self.by_rail else burial.AXLE_PRESSURES[self.chart.axle]

    @property
    def earth(self) -> float:
        chart, weight = (
            self.chart,
            self.buried.ground.soil_density * GRAVITY * self.buried.pipe.outside_diameter,
        )
        return chart.earth_stiffness * chart.burial_factor * chart.excavation_factor * weight

    def live(self, direction: str, *, tracks: bool = True) -> float:
        """In the hoop or the axial direction. Fatigue counts one track."""
        stiffness, geometry, double = (
            float(getattr(self.chart, f"{direction}_{name}")) for name in ("stiffness", "geometry", "tracks")
        )
        own = (
            (double if tracks else 1.0)
            if self.by_rail
            else self.chart.pavement_factor * self.chart.axle_factor
        )
        return stiffness * geometry * own * self.impact * self.surface_pressure

    @property
    def effective(self) -> tuple[float, float]:
        """The greatest von Mises stress, and the warming that gives it."""
        inner = burial.pressure_hoop(self.pressure, self.buried.pipe.outside_diameter, self.buried.pipe.wall)
        hoop = self.earth + self.live("hoop") + inner
        axial = (
            burial.axial_at_crossing(self.live("axial"), each, self.earth, inner) for each in self.warmings
        )
        return max(
            (float(burial.von_mises(hoop, each, self.pressure)), warming)
            for each, warming in zip(axial, self.warmings, strict=True)
        )

"""The route: its profile, and the stretches along which nothing about the pipe changes."""

from dataclasses import dataclass, field, replace

import numpy as np

from pipespec.codes.situation import Crossing
from pipespec.data.pipes import GRADES, Grade, Size
from pipespec.methods.air import air_pressure
from pipespec.methods.constants import ATMOSPHERE, Array, Real
from pipespec.spec.fields import AUTO, Auto
from pipespec.spec.sections import route as written
from pipespec.spec.sections.burial import ChartFactors
from pipespec.spec.sections.pipe import Wall
from pipespec.units.conditions import locally

# Where the standard atmosphere stops cooling.
_HIGHEST = 11e3


@dataclass(frozen=True)
class Makeup:
    """What is asked of the pipe along a stretch. A size of None follows the line's."""

    location_class: int
    crossing: Crossing
    size: Size | None
    wall: Wall
    grade: Grade
    corrosion_allowance: float | Auto
    design_factor: float | None
    cover: float | None
    rock: bool
    loop: written.Loop | None = None
    ambient_temperature: float | None = None
    heat_transfer_coefficient: float | None = None
    soil_conductivity: float | None = None
    subsea: bool = False
    high_consequence: bool = False
    near_buildings: bool = False
    # That of the water which it crosses. One that is not known is taken to be wide.
    width: float = np.inf
    flooded: bool = False
    api_1102: ChartFactors | None = None
    design_class: int | None = None
    # Set where a study holds the class that the design chose.
    flange_class: int | None = None
    # Set where the spec asks for a wall chosen for this stretch alone, which keeps it from joining the next.
    own_wall: str = ""

    @property
    def of_loop(self) -> "Makeup | None":
        """What is asked of the parallel pipe, if there is one."""
        if (loop := self.loop) is None:
            return None
        return replace(self, size=loop.size, wall=loop.wall, grade=loop.grade or self.grade, loop=None)


@dataclass(frozen=True)
class Stretch:
    start: float
    end: float
    makeup: Makeup
    names: tuple[str, ...] = ()
    # The spec key of each part of the makeup that a segment or zone overrides.
    keys: dict[str, str] = field(default_factory=dict, compare=False)
    # The least depth of water over it, if it is under the sea and the elevations are from sea level.
    shallowest: float | None = None
    # In a network it stands for all the pipes that are like this one, and its chainages mean nothing.
    like: str | None = None

    @property
    def length(self) -> float:
        return self.end - self.start

    def key(self, name: str, section: str) -> str:
        return self.keys.get(name, f"{section}.{name}")


@dataclass(frozen=True, eq=False)
class Route:
    """Chainage and elevation of each point; between points, the fittings as L/D and as K."""

    distance: Array
    elevation: Array
    fitting_diameters: Array
    loss_coefficient: Array
    stretches: tuple[Stretch, ...]
    # Chainages at which flow leaves or joins.
    taps: tuple[float, ...] = ()
    # That of the air at the inlet.
    atmosphere: float = ATMOSPHERE
    # Whether the sea covers what is below elevation zero, so that the air ends there.
    at_sea: bool = False

    def air_change(self, chainage: Real) -> Real:
        """How much higher the air's pressure is there than at the inlet."""
        height = np.maximum(self.elevation, 0.0) if self.at_sea else self.elevation
        above = np.clip(np.interp(chainage, self.distance, height) - height[0], -_HIGHEST, _HIGHEST)
        return air_pressure(self.atmosphere, above) - self.atmosphere

    def local(self, pressure: float, chainage: float) -> float:
        """A stated pressure as it is at a chainage."""
        return float(locally(pressure, self.air_change(chainage)))

    @property
    def start(self) -> float:
        return float(self.distance[0])

    @property
    def end(self) -> float:
        return float(self.distance[-1])

    @property
    def length(self) -> float:
        return self.end - self.start


def plain_route(length: float, rise: float = 0.0) -> Route:
    """One slope with nothing on it, for a calculator."""
    makeup = Makeup(1, "none", None, AUTO, GRADES["B"], 0.0, None, None, rock=False)
    ends = np.array([0.0, 1.0])
    return Route(ends * length, ends * rise, np.zeros(1), np.zeros(1), (Stretch(0.0, length, makeup),))

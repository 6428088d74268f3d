"""The facts of one place in a design, by which a rulebook chooses its figures."""

from typing import Literal, NamedTuple

from pipespec.methods.constants import from_fahrenheit

Crossing = Literal[
    "none",
    "private_road",
    "cased_road",
    "cased_railway",
    "uncased_unimproved_road",
    "uncased_road",
    "uncased_railway",
    "along_road",
    "along_railway",
    "bridge",
    "assembly",
    "water",
    "metering_station",
    "compressor_station",
    "riser",
    "platform",
]
Seam = Literal["seamless", "erw", "flash", "saw", "furnace_butt", "unknown"]
ABOVE_GROUND = ("bridge", "metering_station", "compressor_station", "riser", "platform")
SERVICES = ("transmission", "gathering", "distribution", "service_line")
WATER = "water"
TEST_MEDIA = (WATER, "air", "nitrogen", "gas")
FLUIDS = ("gas", "hydrogen", "liquid", "carbon_dioxide")
# What a system may have, wherever in it.
FEATURES = (
    "compressor",
    "pump",
    "station",
    "regulator",
    "relief_only",
    "block_valve",
    "branch",
    "bare_steel",
    "obstruction",
    "class_change",
)
# By moles. Over the first a gas is hydrogen service, and over the second a fluid is carbon dioxide.
HYDROGEN_FROM, MOSTLY_CO2 = 0.10, 0.9
# At which a liquid's volatility is judged.
VOLATILITY_TEMPERATURE = float(from_fahrenheit(100))


class Situation(NamedTuple):
    """Pressures are gauge, but for the vapour pressure. None is unknown, and meets no condition."""

    location_class: int = 1
    crossing: str = "none"
    material: str = "steel"
    seam: str = "seamless"
    fluid: str = "gas"
    medium: str = WATER
    rock: bool = False
    offshore: bool = False
    high_consequence: bool = False
    near_buildings: bool = False
    existing: bool = False
    pressure: float | None = None
    # The hoop stress at that pressure, as a share of SMYS.
    stress: float | None = None
    diameter: float | None = None
    diameter_ratio: float | None = None
    joint_factor: float | None = None
    vapour_pressure: float | None = None
    water_depth: float | None = None
    # Of the water that it crosses.
    width: float | None = None
    impact_radius: float | None = None
    installed: int | None = None
    has: frozenset[str] = frozenset()
    # These are the project's, and `Code` fills them in. A service that is not stated is transmission.
    service: str = SERVICES[0]
    service_stated: bool = False
    division: int = 2
    option: str = "A"
    alternative_maop: bool = False

    def at_pressure(self, pressure: float) -> "Situation":
        stress = self.stress * pressure / self.pressure if self.stress and self.pressure else self.stress
        return self._replace(pressure=pressure, stress=stress)

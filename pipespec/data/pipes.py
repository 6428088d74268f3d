"""Line pipe: sizes, walls and grades."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from fluids.piping import schedule_lookup

from pipespec.data.references import API_5L, B31_8
from pipespec.methods.constants import INCH, PSI

# ASME B36.10M, in inches. From NPS 14 the outside diameter is the nominal size.
_OUTSIDE = {
    0.5: 0.840, 0.75: 1.050, 1: 1.315, 1.25: 1.660, 1.5: 1.900, 2: 2.375, 2.5: 2.875, 3: 3.5, 3.5: 4.0,
    4: 4.5, 5: 5.563, 6: 6.625, 8: 8.625, 10: 10.75, 12: 12.75,
    **{size: size for size in (*range(14, 50, 2), 52, 56, 60)},
}  # fmt: skip
_SMALL_DN = {0.5: 15, 0.75: 20, 1: 25, 1.25: 32, 1.5: 40, 2: 50, 2.5: 65, 3: 80, 3.5: 90}
SCHEDULES = ("5", "10", "20", "30", "40", "60", "80", "100", "120", "140", "160", "STD", "XS", "XXS")

# The plain-end walls of API 5L's inch tables. Not every mill rolls every one in every size.
WALL_SERIES = API_5L.cite(confirmed=False)
_LINE_PIPE_WALLS = (
    0.125, 0.141, 0.156, 0.172, 0.188, 0.203, 0.219, 0.250, 0.281, 0.312, 0.344, 0.375, 0.406, 0.438, 0.469,
    0.500, 0.562, 0.625, 0.688, 0.750, 0.812, 0.875, 0.938, 1.000, 1.062, 1.125, 1.188, 1.250,
)  # fmt: skip

# Least nominal walls of the older editions of B31.8, in inches, up to each NPS. The column for the most
# populated classes serves for all, and the last row is carried on at about the same D/t.
LEAST_WALL = B31_8.cite(confirmed=False)
_LEAST_WALLS = (
    (1.5, 0.065), (2, 0.075), (2.5, 0.085), (3, 0.098), (4, 0.116), (5, 0.125), (6, 0.156), (8, 0.172),
    (10, 0.188), (12, 0.203), (16, 0.219), (26, 0.250), (30, 0.281), (36, 0.312), (42, 0.375), (48, 0.406),
    (60, 0.500),
)  # fmt: skip


@dataclass(frozen=True)
class Size:
    """An outside diameter in metres, with its nominal size if it has one."""

    outside_diameter: float
    nps: float | None = None

    @property
    def nominal_bore(self) -> float:
        return self.nps * INCH if self.nps else self.outside_diameter

    def __str__(self) -> str:
        if self.nps is None:
            return f"Ø {self.outside_diameter * 1000:.5g} mm"
        whole, part = divmod(Fraction(self.nps), 1)
        return "NPS " + " ".join(str(number) for number in (whole, part) if number)


@dataclass(frozen=True)
class Grade:
    name: str
    # For polyethylene, its long-term strength at room temperature: the MRS, or the HDB.
    smys: float

    @property
    def plastic(self) -> bool:
        return self.name.startswith("PE")

    def __str__(self) -> str:
        return self.name


SIZES = {nps: Size(inches * INCH, float(nps)) for nps, inches in _OUTSIDE.items()}
BY_DN = {_SMALL_DN.get(nps, int(nps * 25)): size for nps, size in SIZES.items()}
# NPS 3 1/2 and 5 are seldom stocked, so a search passes over them.
USUAL_SIZES = tuple(size for nps, size in SIZES.items() if nps not in (3.5, 5))
# The outside diameters of metric polyethylene, in mm.
_METRIC = (
    20, 25, 32, 40, 50, 63, 75, 90, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500, 560, 630,
)  # fmt: skip
METRIC_PLASTIC = tuple(Size(each / 1000) for each in _METRIC)

_ROUND_KSI = {"A": 30, "B": 35, **{f"X{ksi}": ksi for ksi in (42, 46, 52, 56, 60, 65, 70, 80)}}
GRADES = {
    **{name: Grade(name, ksi * 1000 * PSI) for name, ksi in _ROUND_KSI.items()},
    **{f"L{mpa}": Grade(f"L{mpa}", mpa * 1e6) for mpa in (210, 245, 290, 320, 360, 390, 415, 450, 485, 555)},
}
# A grade's name is rounded, by up to this much: X52 is 52,200 psi in API 5L's table, and B is 35,500.
GRADE_ROUNDING = 1.025
# Of seamless pipe, as a share of its nominal wall.
USUAL_WALL_TOLERANCE = 0.125
PLASTIC_DENSITY = 955.0
# For a design of the hydraulics alone. It has no strength to speak of.
UNGRADED = Grade("none", 1.0)
PLASTICS = {
    name: Grade(name, strength)
    for name, strength in (("PE80", 8e6), ("PE100", 10e6), ("PE2708", 1250 * PSI), ("PE4710", 1600 * PSI))
}


def schedule_wall(size: Size, schedule: str) -> float | None:
    """The wall of a schedule, or None if the size has none. The standard's inch value is the exact one."""
    sizes, _, _, millimetres = schedule_lookup[schedule]
    if size.nps not in sizes:
        return None
    return float(round(millimetres[sizes.index(size.nps)] / 25.4, 3)) * INCH


@cache
def least_wall(size: Size) -> float:
    fitting = (
        wall for nps, wall in _LEAST_WALLS if size.outside_diameter <= SIZES[nps].outside_diameter + 1e-3
    )
    return next(fitting, _LEAST_WALLS[-1][1]) * INCH


@cache
def commercial_walls(size: Size) -> tuple[float, ...]:
    """The walls that mills make in this size, thinnest first. Small pipe starts at standard weight."""
    walls = {wall for schedule in SCHEDULES[2:] if (wall := schedule_wall(size, schedule))}
    if size.nps is not None and size.nps <= 2:
        return tuple(sorted(wall for wall in walls if wall >= (schedule_wall(size, "STD") or 0)))
    heaviest = max(walls) if size.nps is not None and size.nps <= 12 else size.outside_diameter / 4
    series = {inches * INCH for inches in _LINE_PIPE_WALLS if inches * INCH < heaviest}
    return tuple(sorted(walls | series)) or (size.outside_diameter / 4,)


@cache
def walls_on_offer(size: Size, least: float | None = None) -> tuple[float, ...]:
    """The commercial walls that are not below the least wall, or else the thickest."""
    walls = commercial_walls(size)
    return tuple(each for each in walls if not below_least(size, each, least)) or walls[-1:]


def below_least(size: Size, wall: float, least: float | None = None) -> bool:
    # Metric tables round to 0.1 mm: a least wall of 6.4 mm means the 0.250 in wall, which is 6.35 mm.
    return wall < (least or least_wall(size)) - 0.051e-3


def first_wall_on_offer(size: Size, needed: float) -> float:
    walls = walls_on_offer(size)
    return next((each for each in walls if each >= needed), walls[-1])


_TENSILE_KSI = (48, 60, 60, 63, 66, 71, 75, 77, 82, 90)


def tensile_strength(grade: Grade) -> float:
    """The least, in the round figures of API 5L's older editions. Unconfirmed."""
    return _TENSILE_KSI[list(GRADES).index(grade.name) % len(_TENSILE_KSI)] * 1000 * PSI


def specified_smys(name: str) -> float:
    """The most that API 5L's table gives a grade: that of its metric twin, in MPa or to the nearest 100 psi.

    >>> round(specified_smys("X42") / PSI)
    42100
    """
    own = GRADES[name].smys
    twin = min((g.smys for g in GRADES.values() if g.name.startswith("L")), key=lambda smys: abs(smys - own))
    return max(own, twin, round(twin / PSI, -2) * PSI)

"""The `route` section."""

from dataclasses import replace
from typing import Annotated, Self, get_args

from pydantic import PrivateAttr, create_model, model_validator

from pipespec.codes.conditions import MAXIMUM_CLASSES
from pipespec.codes.situation import Crossing
from pipespec.data.fittings import DIAMETERS
from pipespec.data.pipes import Grade, Size
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import (
    CHAINAGE,
    PRESSURE,
    SWITCH,
    TEMPERATURE,
    WORDS,
    Auto,
    Model,
    Section,
    about,
    any_flow,
    choice,
    labelled,
    number,
    quantity,
    whole,
)
from pipespec.spec.sections.burial import ChartFactors
from pipespec.spec.sections.pipe import ALLOWANCE, GRADE, MATERIAL, SIZE, WALL, Wall
from pipespec.spec.sections.survey import StatedProfile, Survey
from pipespec.spec.sections.thermal import AMBIENT, COEFFICIENT, CONDUCTIVITY
from pipespec.units.parse import Flow

LOCATION_CLASS = labelled(whole(1, MAXIMUM_CLASSES), "^clas[se]")
COVER = quantity("length", "0 m", "50 m")

Fittings: type[Model] = create_model(  # type: ignore[call-overload]
    "Fittings",
    __base__=Model,
    __doc__="How many of each valve and fitting there are.",
    **{
        name: (Annotated[int, whole(0, 100_000)], about(f"Each counts as {diameters} diameters of pipe.", 0))
        for name, diameters in DIAMETERS.items()
    },
)


class Loop(Model):
    """A second pipe beside the first, joined to it at both ends."""

    size: Annotated[Size | None, SIZE] = about("If absent, pipe.size.", None)
    wall: Annotated[Wall, WALL] = about("Its nominal wall.", "auto")
    grade: Annotated[Grade | None, GRADE] = about("If absent, that of the pipe beside it.", None)


class RouteLoop(Loop):
    """A second pipe beside the first, for a length of the route."""

    length: Annotated[float | Auto, quantity("distance", "1 m", "10000 km", auto=True)] = about(
        "Its length; auto finds the shortest that delivers."
    )
    start: Annotated[float | None, CHAINAGE] = about(
        "Where it starts. If absent, the inlet.", None, alias="from"
    )


class Branch(Model):
    """The pipe that joins the line, at right angles."""

    size: Annotated[Size, SIZE] = about("Its nominal size.")
    wall: Annotated[Wall, WALL] = about("Its nominal wall.", "auto")
    grade: Annotated[Grade | None, GRADE] = about("If absent, that of the line.", None)
    pad: Annotated[float | Auto, quantity("diameter", "0 mm", "100 mm", auto=True)] = about(
        "The thickness of a pad of the line's steel, twice the branch's bore across.", "auto"
    )
    tee: Annotated[bool, SWITCH] = about(
        "Whether it is a forged tee rated for the pipe, and so needs no pad.", False
    )


class Connection(Model):
    name: Annotated[str | None, WORDS] = about("What the report calls it.", None)
    at: Annotated[float, CHAINAGE] = about("Its chainage.")
    flow: Annotated[Flow, any_flow()] = about("Its flow.")
    branch: Branch | None = about("Its pipe, so that the opening is checked.", None)


class Offtake(Connection):
    """Flow that leaves on the way, over and above demand.flow."""

    min_pressure: Annotated[float | None, PRESSURE] = about("The least pressure that it accepts.", None)


class Injection(Connection):
    """More of the same fluid, which joins on the way."""

    temperature: Annotated[float | None, TEMPERATURE] = about("If absent, the supply temperature.", None)


class Overrides(Model):
    """What a stretch of the route may have of its own."""

    name: Annotated[str | None, WORDS] = about("What the report calls it.", None)
    location_class: Annotated[int | None, LOCATION_CLASS] = about("In place of route.location_class.", None)
    buildings: Annotated[int | None, whole(0, 100_000)] = about(
        "Occupied buildings within 200 m of the line in its most crowded mile, each flat counting as one. "
        "The location class follows.",
        None,
    )
    design_class: Annotated[int | None, LOCATION_CLASS] = about("In place of existing.design_class.", None)
    crossing: Annotated[Crossing | None, choice(get_args(Crossing))] = about(
        "What it crosses, follows or belongs to. uncased_road and along_road are paved public roads.", None
    )
    size: Annotated[Size | None, SIZE] = about("In place of pipe.size.", None)
    wall: Annotated[Wall | None, WALL] = about(
        "In place of pipe.wall; auto chooses one for this stretch alone.", None
    )
    grade: Annotated[Grade | None, MATERIAL] = about("In place of pipe.grade and pipe.smys.", None)
    corrosion_allowance: Annotated[float | None, ALLOWANCE] = about(
        "In place of pipe.corrosion_allowance.", None
    )
    design_factor: Annotated[float | None, number(0.1, 1)] = about("In place of the code's; flagged.", None)
    cover: Annotated[float | None, COVER] = about("In place of route.cover.", None)
    rock: Annotated[bool | None, SWITCH] = about("In place of route.rock.", None)
    flooded: Annotated[bool | None, SWITCH] = about("Whether water can stand at the surface.", None)
    api_1102: ChartFactors | None = about("For an uncased road or railway, to check it by API RP 1102.", None)
    high_consequence: Annotated[bool | None, SWITCH] = about(
        "Whether a spill of liquid here could reach a high consequence area, which needs closer valves.", None
    )
    near_buildings: Annotated[bool | None, SWITCH] = about(
        "Whether an occupied building stands close: within 50 ft of a liquid line, or 300 ft of a gas line.",
        None,
    )
    loop: Loop | None = about("A parallel pipe along it.", None)
    ambient_temperature: Annotated[float | None, AMBIENT] = about("In place of that in thermal.", None)
    heat_transfer_coefficient: Annotated[float | None, COEFFICIENT] = about(
        "In place of that in thermal.", None
    )
    soil_conductivity: Annotated[float | None, CONDUCTIVITY] = about("In place of that in thermal.", None)

    @property
    def has_class(self) -> bool:
        return bool(self.location_class) or self.buildings is not None


class Segment(Overrides):
    """A length of the route at one slope."""

    length: Annotated[float, quantity("length", "0.01 m", "10000 km")] = about("The length along the pipe.")
    rise: Annotated[float, quantity("length", "-9 km", "9 km")] = about(
        "How much higher its end is than its start; negative downhill.", "0 m"
    )
    fittings: Fittings | None = about("Its valves and fittings.", None)  # type: ignore[valid-type]
    loss_coefficient: Annotated[float, number(0, 1e5)] = about("The sum of K of any other fittings.", 0)

    @model_validator(mode="after")
    def _no_steeper_than_vertical(self) -> Self:
        if abs(self.rise) > self.length * (1 + 1e-9):
            message = f"a rise of {self.rise:g} m is more than the length of {self.length:g} m"
            raise Refusal(message, "length is measured along the pipe; check both units", "rise")
        return self


class Zone(Overrides):
    """A stretch by chainage. It overrides the segments under it, and earlier zones."""

    start: Annotated[float, CHAINAGE] = about("The chainage at which it starts.", alias="from")
    end: Annotated[float, CHAINAGE] = about("The chainage at which it ends.", alias="to")

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.end <= self.start:
            raise Refusal("the zone ends before it starts", "make to greater than from", "to")
        return self


class Route(Section):
    """Where the line goes."""

    location_class: Annotated[int | None, LOCATION_CLASS] = about(
        "How populated the surroundings of a gas line are, from 1 (open country) to 4 (tall buildings), "
        "or as the rulebook has it.",
        None,
    )
    start_elevation: Annotated[float, quantity("length", "-4 km", "6 km")] = about(
        "The elevation of the inlet. Only differences matter to the results. A profile has its own.", "0 m"
    )
    segments: tuple[Segment, ...] = about("The route in order, from the inlet. Give this or profile.", ())
    profile: StatedProfile = about("A survey file in place of segments: its path, or the keys below.", None)
    zones: tuple[Zone, ...] = about("Stretches by chainage that differ from the rest.", ())
    loop: RouteLoop | None = about("A parallel pipe.", None)
    offtakes: tuple[Offtake, ...] = about("Flow that leaves on the way.", ())
    injections: tuple[Injection, ...] = about("Flow that joins on the way.", ())
    cover: Annotated[float | None, COVER] = about("The depth of ground over the pipe, to be checked.", None)
    rock: Annotated[bool, SWITCH] = about(
        "Whether the trench is in solid rock, which needs less cover.", False
    )
    valve_spacing: Annotated[float | None, quantity("distance", "1 m", "1000 km")] = about(
        "The distance between block valves, to be checked.", None
    )
    valves: Annotated[tuple[float, ...] | None, replace(CHAINAGE, many=True)] = about(
        "The chainages of the block valves between the two ends. If absent, they are placed.", None
    )

    _survey: Survey | None = PrivateAttr(None)

    @model_validator(mode="after")
    def _one_description(self) -> Self:
        if self.segments and self.profile:
            raise Refusal(
                "a route has either segments or a profile",
                "keep one; zones can name its stretches",
                "profile",
            )
        if not self.segments and not self.profile:
            raise Refusal(
                "the route is empty",
                "list at least one segment, or name a file in profile",
                "segments",
            )
        return self

    @property
    def survey(self) -> Survey | None:
        """The points of the profile, once its file is read."""
        return self._survey

    @property
    def stretches(self) -> list[tuple[str, Overrides]]:
        """Every segment and zone, with its key."""
        found: list[tuple[str, Overrides]] = []
        found += [(f"route.segments[{i}]", segment) for i, segment in enumerate(self.segments)]
        return found + [(f"route.zones[{i}]", zone) for i, zone in enumerate(self.zones)]

    @property
    def extent(self) -> tuple[float, float]:
        """The chainages of the two ends."""
        if self._survey:
            return float(self._survey.distance[0]), float(self._survey.distance[-1])
        return 0.0, sum(segment.length for segment in self.segments)

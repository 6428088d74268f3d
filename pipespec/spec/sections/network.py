"""The `network` section."""

from itertools import combinations
from typing import Annotated, Self, get_args

from pydantic import Tag, model_validator

from pipespec.codes.situation import Crossing
from pipespec.data.pipes import Grade, Size
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import (
    PRESSURE,
    SWITCH,
    WORDS,
    Auto,
    Model,
    Section,
    about,
    any_flow,
    choice,
    number,
    quantity,
)
from pipespec.spec.sections.devices import (
    CheckValve,
    Compressor,
    Joint,
    NetworkPump,
    NetworkRegulator,
    OneWayLink,
    Valve,
)
from pipespec.spec.sections.fluid import GasDescription
from pipespec.spec.sections.hydraulics import C_FACTOR
from pipespec.spec.sections.pipe import (
    ALLOWANCE,
    INSIDE_DIAMETER,
    MATERIAL,
    OUTSIDE_DIAMETER,
    ROUGHNESS,
    SDR,
    SIZE,
    WALL,
    Wall,
)
from pipespec.spec.sections.route import LOCATION_CLASS, Fittings
from pipespec.spec.sections.survey import StatedProfile
from pipespec.spec.sections.tables import TABLE_OR_LIST, DescribedTable, TableName
from pipespec.units.parse import Flow

NODES, PIPES, VALVES = "network.nodes", "network.pipes", "network.valves"
MOST_PIPES = 100_000
_MOST_DEVICES = 2_000
_GRID = quantity("length", "-40000 km", "40000 km")
_COVER = quantity("length", "0 m", "50 m")


class Node(Model):
    """A point where pipes meet or end."""

    name: Annotated[str, WORDS] = about("What the pipes and the results call it.")
    elevation: Annotated[float, quantity("elevation", "-500 m", "6000 m")] = about("Its height.", "0 m")
    pressure: Annotated[float | None, PRESSURE] = about("Held there, whichever way the flow goes.", None)
    demand: Annotated[Flow | None, any_flow(or_none=True)] = about("The flow that leaves there.", None)
    inflow: Annotated[Flow | None, any_flow(or_none=True)] = about("The flow that enters there.", None)
    min_pressure: Annotated[float | None, PRESSURE] = about("In place of delivery.min_pressure.", None)
    max_pressure: Annotated[float | None, PRESSURE] = about(
        "The most that a held node or an inflow can reach, as a well does when shut in. For the walls.", None
    )
    gas: Annotated[str | None, WORDS] = about("Which of network.gases enters there, if not the fluid.", None)
    east: Annotated[float | None, _GRID] = about("Its place on the map.", None)
    north: Annotated[float | None, _GRID] = about("Its place on the map.", None)
    longitude: Annotated[float | None, number(-180, 180)] = about("In degrees, in place of east.", None)
    latitude: Annotated[float | None, number(-90, 90)] = about("In degrees, in place of north.", None)

    @model_validator(mode="after")
    def _one_duty(self) -> Self:
        return self.sound()

    def sound(self) -> Self:
        if (self.max_pressure or self.gas) and not (self.pressure or self.inflow):
            key = "gas" if self.gas else "max_pressure"
            raise Refusal("this is for a node that has a pressure or an inflow", "remove it", key)
        if self.max_pressure and self.pressure and self.max_pressure < self.pressure * (1 - 1e-9):
            raise Refusal(
                "this is below the node's pressure", "give the highest that it sees", "max_pressure"
            )
        if (self.east is None) != (self.north is None) or (self.longitude is None) != (self.latitude is None):
            raise Refusal("it has one coordinate of two", "give east and north, or longitude and latitude")
        if sum(each is not None for each in (self.pressure, self.demand, self.inflow)) > 1:
            raise Refusal(
                "a node has only one of pressure, demand and inflow", "move the other to a node beside it"
            )
        return self


class Link(Joint):
    """A pipe between two nodes. What it does not state comes from `pipe`."""

    length: Annotated[float | None, quantity("distance", "0.01 m", "2000 km")] = about(
        "Along the pipe. Required, unless it has a profile.", None
    )
    profile: StatedProfile = about(
        "A survey of it that starts at `from`. Without one, it is one slope.", None
    )
    size: Annotated[Size | None, SIZE] = about("Its nominal size.", None)
    outside_diameter: Annotated[float | None, OUTSIDE_DIAMETER] = about("In place of size.", None)
    inside_diameter: Annotated[float | None, INSIDE_DIAMETER] = about(
        "In place of size, with a wall or sdr.", None
    )
    wall: Annotated[Wall | None, WALL] = about("Its wall.", None)
    sdr: Annotated[float | Auto | None, SDR] = about("For polyethylene, in place of wall.", None)
    grade: Annotated[Grade | None, MATERIAL] = about("Its steel or polyethylene.", None)
    roughness: Annotated[float | None, ROUGHNESS] = about("That of its bore.", None)
    loss_coefficient: Annotated[float, number(0, 1e6)] = about("The K of all its fittings.", 0)
    location_class: Annotated[int | None, LOCATION_CLASS] = about("In place of network.location_class.", None)
    crossing: Annotated[Crossing, choice(get_args(Crossing))] = about("What it crosses.", "none")
    cover: Annotated[float | None, _COVER] = about("In place of network.cover.", None)
    fittings: Fittings | None = about("Its valves and fittings.", None)  # type: ignore[valid-type]
    c_factor: Annotated[float | None, C_FACTOR] = about("In place of hydraulics.c_factor.", None)
    corrosion_allowance: Annotated[float | None, ALLOWANCE] = about("In place of that under pipe.", None)
    design_factor: Annotated[float | None, number(0.1, 1)] = about("In place of the code's; flagged.", None)
    status: Annotated[str, choice(("open", "closed"))] = about(
        "A closed pipe carries no flow, and must hold the higher pressure of its two ends.", "open"
    )
    rock: Annotated[bool, SWITCH] = about("Whether its trench is in solid rock.", False)
    high_consequence: Annotated[bool, SWITCH] = about("Whether a spill could reach such an area.", False)
    near_buildings: Annotated[bool, SWITCH] = about("As in a route.", False)

    @model_validator(mode="after")
    def _once_each(self) -> Self:
        return self.sound()

    def sound(self) -> Self:
        if not (self.length or self.profile):
            raise Refusal("this key is required", "add it: The length along the pipe", "length")
        for first, second in (
            *combinations(("size", "outside_diameter", "inside_diameter"), 2),
            ("wall", "sdr"),
        ):
            if getattr(self, first) and getattr(self, second):
                raise Refusal(f"this is given by {first} already", "keep one of the two", second)
        return self


class NamedGas(GasDescription):
    """Another gas that enters the network."""

    name: Annotated[str, WORDS] = about("What the nodes call it.")


class Network(Section):
    """Pipes and the nodes that they join, in place of route and demand."""

    nodes: Annotated[
        TableName | DescribedTable | Annotated[tuple[Node, ...], Tag("<many>")], TABLE_OR_LIST
    ] = about("A list, or the name of a table.")
    pipes: Annotated[
        TableName | DescribedTable | Annotated[tuple[Link, ...], Tag("<many>")], TABLE_OR_LIST
    ] = about("A list, or the name of a table.")
    location_class: Annotated[int | None, LOCATION_CLASS] = about(
        "For a gas, wherever a pipe does not state its own.", None
    )
    cover: Annotated[float | None, _COVER] = about("The depth to the top of the pipes, to be checked.", None)
    valves: Annotated[
        TableName | DescribedTable | Annotated[tuple[Valve, ...], Tag("<many>")], TABLE_OR_LIST
    ] = about("A list, or the name of a table.", ())
    check_valves: tuple[CheckValve, ...] = about("Non-return valves.", (), max_length=_MOST_DEVICES)
    regulators: tuple[NetworkRegulator, ...] = about("Pressure regulators.", (), max_length=_MOST_DEVICES)
    compressors: tuple[Compressor, ...] = about("For a gas.", (), max_length=_MOST_DEVICES)
    pumps: tuple[NetworkPump, ...] = about("For a liquid.", (), max_length=_MOST_DEVICES)
    gases: tuple[NamedGas, ...] = about(
        "Other gases, which mix with the fluid at the nodes.", (), max_length=20
    )
    demand_factor: Annotated[float, number(0, 100)] = about("Multiplies every demand, in every case.", 1)
    outages: Annotated[bool, SWITCH] = about(
        "Whether `build` and `study` take each pipe out in turn, and report who loses supply.", False
    )

    @property
    def one_way(self) -> tuple[OneWayLink, ...]:
        return (*self.regulators, *self.compressors, *self.pumps, *self.check_valves)

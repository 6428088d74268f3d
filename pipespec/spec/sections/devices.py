"""The links of a network that are not pipes: valves, check valves, regulators, compressors and pumps."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import model_validator

from pipespec.spec.errors import Refusal
from pipespec.spec.fields import (
    EFFICIENCY,
    PRESSURE,
    SWITCH,
    WORDS,
    Model,
    about,
    any_flow,
    choice,
    number,
    quantity,
)
from pipespec.units.parse import Flow

_HEAD = quantity("liquid_head", "0 m", "5000 m")


class Joint(Model):
    name: Annotated[str, WORDS] = about("What the results call it.")
    start: Annotated[str, WORDS] = about("The node from which its flow counts as positive.", alias="from")
    end: Annotated[str, WORDS] = about("The node at its other end.", alias="to")


class Valve(Joint):
    """A block valve. One that is shut parts two pressure zones."""

    open: Annotated[bool, SWITCH] = about("Whether it is open, unless a case says otherwise.", True)
    loss_coefficient: Annotated[float, number(0, 1e9)] = about("Its K when open.", 0)
    inside_diameter: Annotated[float | None, quantity("diameter", "5 mm", "2500 mm")] = about(
        "The bore to which K refers. If absent, that of the widest pipe beside it.", None
    )


class CheckValve(Joint):
    """It passes flow from `from` to `to` with no loss, and none back. It does not part two pressure zones."""


class OneWay(Joint):
    max_pressure: Annotated[float | None, PRESSURE] = about(
        "The most that its protection lets through to the outlet, for the walls there.", None
    )


class NetworkRegulator(OneWay):
    """It holds its outlet until it is wide open, when it loses nothing. No flow goes back through it."""

    outlet_pressure: Annotated[float, PRESSURE] = about("Its set pressure.")
    capacity: Annotated[Flow | None, any_flow()] = about("The most that it can pass, to be checked.", None)
    heated: Annotated[bool, SWITCH] = about("Whether a heater makes up for the cooling of the gas.", False)


class Machine(OneWay):
    outlet_pressure: Annotated[float | None, PRESSURE] = about("The discharge pressure that it holds.", None)
    suction_pressure: Annotated[float | None, PRESSURE] = about("The suction pressure that it holds.", None)
    efficiency: Annotated[float, EFFICIENCY] = about("Isentropic, or for a pump hydraulic.", 0.75)
    max_power: Annotated[float | None, quantity("power", "0.01 kW", "500 MW")] = about(
        "The shaft power installed, to be checked.", None
    )

    def one_duty(self, *own: str) -> Self:
        keys = ("outlet_pressure", "suction_pressure", *own)
        if sum(bool(getattr(self, key)) for key in keys) != 1:
            raise Refusal(
                f"it needs exactly one of {', '.join(keys)}", "keep the one that it is controlled by"
            )
        return self


class Compressor(Machine):
    """A station with its coolers. It is bypassed when the flow needs no help, and no flow goes back through it."""

    ratio: Annotated[float | None, number(1, 100)] = about("Its discharge over its suction, absolute.", None)
    max_ratio: Annotated[float, number(1.05, 10)] = about("The highest ratio of one stage.", 4)

    @model_validator(mode="after")
    def _controlled(self) -> Self:
        return self.one_duty("ratio")


class HeadPoint(Model):
    """One point of a station's curve."""

    flow: Annotated[float, quantity("volume_flow", "0 m3/h", "100000 m3/h")] = about("Its flow.")
    head: Annotated[float, _HEAD] = about("Its head.")


class NetworkPump(Machine):
    """A pump station. No flow goes back through it."""

    head: Annotated[float | None, _HEAD] = about("The head that it adds at any flow.", None)
    curve: tuple[HeadPoint, ...] = about("Two or more points, in order of flow.", ())
    interpolation: Annotated[str, choice(("quadratic", "linear"))] = about(
        "How the head varies with the flow between and beyond the points of the curve.", "quadratic"
    )

    @model_validator(mode="after")
    def _controlled(self) -> Self:
        if len(self.curve) == 1 or any(a.flow >= b.flow or a.head < b.head for a, b in pairwise(self.curve)):
            raise Refusal("the head must fall as the flow rises", "give two or more points in order", "curve")
        return self.one_duty("head", "curve")


OneWayLink = NetworkRegulator | Compressor | NetworkPump | CheckValve

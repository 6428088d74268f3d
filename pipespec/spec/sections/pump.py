"""`boosting.pump`: the pumps at every station, by their curve."""

from dataclasses import replace
from typing import Annotated, Self

from pydantic import Tag, model_validator

from pipespec.spec.errors import Refusal
from pipespec.spec.fields import GAUGE, SWITCH, Auto, Model, about, quantity, whole
from pipespec.spec.sections.surge import RUN_DOWN
from pipespec.spec.sections.tables import TABLE_OR_LIST, DescribedTable, TableName

CURVE = "boosting.pump.curve"
_OF_BEST = quantity("percent", "10 %", "200 %")


class CurvePoint(Model):
    """One point of one pump's curve."""

    flow: Annotated[float, quantity("volume_flow", "0 m3/h", "100000 m3/h")] = about("Its flow.")
    head: Annotated[float, quantity("liquid_head", "0 m", "5000 m")] = about("Its head.")
    efficiency: Annotated[float, quantity("percent", "0 %", "95 %")] = about("Its efficiency.")
    npsh: Annotated[float | None, quantity("liquid_head", "0 m", "200 m")] = about(
        "The NPSH that it needs.", None
    )


class Pump(Model):
    """The pumps at the origin and at every station. What head a station does not need is throttled."""

    curve: Annotated[
        TableName | DescribedTable | Annotated[tuple[CurvePoint, ...], Tag("<many>")], TABLE_OR_LIST
    ] = about("Three or more points in order of flow, or the name of a table of them.")
    in_parallel: Annotated[int, whole(1, 20)] = about("How many share the flow.", 1)
    in_series: Annotated[int, whole(1, 20)] = about("How many share the head.", 1)
    speed: Annotated[float | Auto, replace(quantity("percent", "30 %", "120 %"), auto=True)] = about(
        "Over that of the curve; auto gives each station, in each case, the speed that it needs, up to 100 %.",
        "100 %",
    )
    least_flow: Annotated[float, _OF_BEST] = about("The least allowed, over that of best efficiency.", "70 %")
    most_flow: Annotated[float, _OF_BEST] = about("The most allowed, over that of best efficiency.", "120 %")
    trip_pressure: Annotated[float | None, GAUGE] = about(
        "The discharge pressure at which the pumps trip. If absent, the pipe must hold their shut-off head.",
        None,
    )
    run_down: Annotated[float | None, RUN_DOWN] = about(
        "The time in which a tripped pump loses half its speed.", None
    )
    for_this_fluid: Annotated[bool, SWITCH] = about(
        "Whether the curve is already corrected for the fluid's viscosity, and so is not for water.", False
    )

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.trip_pressure and not self.run_down:
            raise Refusal("a trip acts only as fast as the pumps run down", "add run_down", "trip_pressure")
        if self.least_flow >= self.most_flow:
            raise Refusal("this is not below most_flow", "lower it", "least_flow")
        return self

"""What the line must do: the `supply`, `demand` and `delivery` sections."""

from typing import Annotated, Self

from pydantic import ValidationInfo, model_validator

from pipespec.spec.errors import Refusal
from pipespec.spec.fields import PRESSURE, TEMPERATURE, Auto, Section, about, any_flow, quantity
from pipespec.units.parse import Flow

PRESSURE_OR_AUTO = quantity("pressure", "0.05 bara", "700 bara", auto=True)


class Supply(Section):
    """The fluid as it enters the line."""

    pressure: Annotated[float | Auto, PRESSURE_OR_AUTO] = about(
        "At the inlet, after any machines there; auto finds the least that delivers. Not for a network.",
        None,
    )
    max_pressure: Annotated[float | None, PRESSURE] = about(
        "The highest pressure that the inlet can see, for the wall. If absent, the supply pressure.", None
    )
    temperature: Annotated[float, TEMPERATURE] = about("The temperature at the inlet.", "15 degC")

    @model_validator(mode="after")
    def _has_pressure(self, info: ValidationInfo) -> Self:
        if not (self.pressure or getattr(info.context, "network", False)):
            raise Refusal("this key is required", "add it: The pressure at the inlet, or auto", "pressure")
        return self


class Demand(Section):
    """What must reach the far end."""

    flow: Annotated[Flow | Auto, any_flow(auto=True)] = about("The flow delivered; auto finds the capacity.")
    min_flow: Annotated[Flow | None, any_flow()] = about(
        "The lowest flow, for the usable pack, a station's turndown and the liquid held. With thermal, it is a case.",
        None,
    )


class Delivery(Section):
    """The far end of the line."""

    min_pressure: Annotated[float, PRESSURE] = about("The least pressure that the far end accepts.")

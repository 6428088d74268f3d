"""The `cases` section: variations of the duty, each under the key that it varies."""

from dataclasses import replace
from typing import Annotated, Self

from pydantic import model_validator

from pipespec.spec.errors import Refusal
from pipespec.spec.fields import PRESSURE, TEMPERATURE, WORDS, Auto, Model, about, any_flow, number, prose
from pipespec.spec.sections.duty import PRESSURE_OR_AUTO
from pipespec.spec.sections.fluids import Fluid
from pipespec.spec.sections.thermal import AMBIENT
from pipespec.units.parse import Flow

# What the results call the spec's own duty, beside its cases.
BASE = "base"


class CaseSupply(Model):
    """The inlet in this case."""

    pressure: Annotated[float | Auto | None, PRESSURE_OR_AUTO] = about("In place of supply.pressure.", None)
    temperature: Annotated[float | None, TEMPERATURE] = about("In place of supply.temperature.", None)


class CaseDemand(Model):
    """The flow in this case."""

    flow: Annotated[Flow | Auto | None, any_flow(auto=True)] = about("In place of demand.flow.", None)
    offtake_factor: Annotated[float, number(0, 100)] = about("Multiplies the flow of every offtake.", 1)


class CaseDelivery(Model):
    """The far end in this case."""

    min_pressure: Annotated[float | None, PRESSURE] = about("In place of delivery.min_pressure.", None)


class CaseThermal(Model):
    """The surroundings in this case."""

    ambient_temperature: Annotated[float | None, AMBIENT] = about(
        "In place of thermal.ambient_temperature.", None
    )


class CaseBoosting(Model):
    """The machines in this case."""

    source_pressure: Annotated[float | None, PRESSURE] = about("In place of boosting.source_pressure.", None)
    discharge_pressure: Annotated[float | None, PRESSURE] = about(
        "In place of boosting.discharge_pressure.", None
    )


class CaseNetwork(Model):
    """The network in this case."""

    demand_factor: Annotated[float, number(0, 100)] = about("Multiplies every demand.", 1)
    inflow_factor: Annotated[float, number(0, 100)] = about("Multiplies every inflow.", 1)
    pressures: dict[str, Annotated[float, PRESSURE]] = about(
        "Under the name of a held node, a regulator or a machine: what it holds.", {}
    )
    out: Annotated[tuple[str, ...] | None, replace(WORDS, many=True)] = about(
        "The pipes and other links that are out of service.", None
    )
    open: Annotated[tuple[str, ...] | None, replace(WORDS, many=True)] = about(
        "Shut valves and closed pipes that are opened.", None
    )


class Case(Model):
    """A named variation. The design must pass it as well as the spec's own duty, which is called base."""

    name: Annotated[str, prose(40)] = about("What the checks and results call it.")
    fluid: Fluid | None = about("Another product for a pumped line, written in full as `fluid` is.", None)
    supply: CaseSupply = about("What differs at the inlet.", {})
    demand: CaseDemand = about("What differs in the flow.", {})
    delivery: CaseDelivery = about("What differs at the far end.", {})
    thermal: CaseThermal = about("What differs in the surroundings.", {})
    boosting: CaseBoosting = about("What differs at the machines.", {})
    network: CaseNetwork = about("What differs in a network.", {})

    @model_validator(mode="after")
    def _usable_name(self) -> Self:
        if not self.name or self.name.lower() == BASE or set(self.name) & set("[]"):
            raise Refusal(
                "this name cannot be used", "choose one that is not base and has no brackets", "name"
            )
        return self

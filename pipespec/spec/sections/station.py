"""The `station` section."""

from typing import Annotated, Self

from pydantic import create_model, model_validator

from pipespec.data.pipes import Grade
from pipespec.data.stations import CLEARANCES
from pipespec.methods.orifice import STANDARDS, TAPS
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import (
    EFFICIENCY,
    GAUGE,
    PRESSURE,
    SWITCH,
    TEMPERATURE,
    Model,
    Section,
    about,
    choice,
    number,
    quantity,
    whole,
)
from pipespec.spec.sections.equipment import METER_TYPES, Item, Meter, Regulator, ReliefValve
from pipespec.spec.sections.pipe import ALLOWANCE, GRADE
from pipespec.spec.sections.route import LOCATION_CLASS
from pipespec.spec.sections.tables import Table

DIFFERENTIAL = quantity("differential", "0.01 kPa", "1000 kPa")
PLATE_BORE = quantity("diameter", "1 mm", "1500 mm")
_SPEED = quantity("velocity", "1 m/s", "400 m/s")


class Choice(Item):
    catalogue: Table | None = about(
        "A YAML or CSV file to choose from. With neither this nor a stated item, a generic one is used.", None
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.catalogue and not self.lacks:
            raise Refusal("an item is stated as well", "keep the catalogue or the item", "catalogue")
        rated = {
            "name",
            "max_pressure",
            "spring_min",
            "max_flow",
            "xt",
            "outlet_size",
            "max_outlet_pressure",
            "max_set_pressure",
        }
        if self.lacks and (given := sorted(self.model_fields_set & rated)):
            raise Refusal(f"a stated item also needs its {self.lacks}", "add that, or remove this", given[0])
        return self


class RegulatorChoice(Regulator, Choice):
    """One regulator, or where to choose it from."""


class MeterChoice(Meter, Choice):
    """One meter, or where to choose it from, or an orifice run."""

    type: Annotated[str | None, choice((*METER_TYPES, "orifice"), auto=True)] = about(
        "How it measures; auto takes the first of these that fits.", "auto"
    )
    position: Annotated[str, choice(("outlet", "inlet"))] = about(
        "After the regulators, or before them.", "outlet"
    )
    standard: Annotated[str, choice(STANDARDS)] = about("For an orifice.", "AGA 3")
    taps: Annotated[str, choice(TAPS)] = about("For an orifice; AGA 3 has only flange taps.", "flange")
    bore: Annotated[float | None, PLATE_BORE] = about("Of the plate. If absent, it is sized.", None)
    differential: Annotated[float, DIFFERENTIAL] = about(
        "The most that the plate may have at the greatest flow.", "25 kPa"
    )

    @model_validator(mode="after")
    def _known_taps(self) -> Self:
        if self.standard == "AGA 3" and self.taps != "flange":
            raise Refusal("AGA 3 has only flange taps", "write flange, or use ISO 5167", "taps")
        if self.bore and (self.type != "orifice" or not self.size):
            raise Refusal("a plate needs type: orifice and the size of its run", "add them", "bore")
        return self


class ReliefChoice(ReliefValve, Choice):
    """The relief valve's settings, and one valve or where to choose it from."""

    set_pressure: Annotated[float | None, GAUGE] = about(
        "If absent, the most that the outlet side allows.", None
    )
    overpressure: Annotated[float, quantity("percent", "2 %", "50 %")] = about(
        "Above the set pressure, at full lift.", "10 %"
    )
    back_pressure: Annotated[float | None, PRESSURE] = about(
        "At its outlet. If absent, the atmosphere.", None
    )
    count: Annotated[int | None, whole(1, 8)] = about(
        "How many. If absent, one if stated, or else the fewest.", None
    )


Distances: type[Model] = create_model(  # type: ignore[call-overload]
    "Distances",
    __base__=Model,
    __doc__="Distances from the station.",
    **{
        name: (
            Annotated[float | None, quantity("length", "0 m", "100 km")],
            about(f"The indicative clearance is {metres} m.", None),
        )
        for name, metres in CLEARANCES.items()
    },
)


class Siting(Model):
    """What lies near the station."""

    distances: Distances = about("As measured. Only those given are checked.")  # type: ignore[valid-type]
    clearances: Distances = about("In place of the source's.", {})  # type: ignore[valid-type]


_LOSS = quantity("differential", "0 kPa", "2000 kPa")


class Losses(Model):
    """Pressure lost at the greatest flow."""

    filter: Annotated[float, _LOSS] = about("In the filter or separator, when dirty.", "0 kPa")
    heater: Annotated[float, _LOSS] = about("In the heater.", "0 kPa")
    meter: Annotated[float, _LOSS] = about("In the meter.", "0 kPa")


class Station(Section):
    """A regulating and metering station, at the far end of a gas line or alone."""

    outlet_pressure: Annotated[float, PRESSURE] = about("The set pressure of the last regulator.")
    downstream_maop: Annotated[float, GAUGE] = about("Of the piping that the station feeds.")
    downstream_hoop_ratio: Annotated[float | None, quantity("percent", "0.1 %", "100 %")] = about(
        "That piping's hoop stress at its MAOP, over SMYS. If absent, the design factor of the location class.",
        None,
    )
    weakest_component: Annotated[float | None, GAUGE] = about(
        "The lowest rating downstream, if below the MAOP.", None
    )
    min_inlet_pressure: Annotated[float | None, PRESSURE] = about(
        "To size for less than the line delivers, or than the supply.", None
    )
    stages: Annotated[int, whole(1, 2)] = about("Of regulation.", 1)
    intermediate_pressure: Annotated[float | None, PRESSURE] = about(
        "Between two stages. If absent, at equal ratios.", None
    )
    regulator: RegulatorChoice = about("Of the only stage, or of the first.", {})
    second_regulator: RegulatorChoice = about("Of the second stage.", {})
    monitor: Annotated[bool, SWITCH] = about(
        "Whether a twin stands wide open before the first regulator.", False
    )
    slam_shut: Annotated[bool, SWITCH] = about("Whether each run has a slam-shut valve.", False)
    standby: Annotated[bool, SWITCH] = about(
        "Whether there is a second, equal run in place of a bypass.", False
    )
    bypass_cv: Annotated[float | None, number(0.001, 1e5)] = about(
        "Of a bypass that may be opened, which the relief must then pass too. If absent, it is locked shut.",
        None,
    )
    losses: Losses = about("Those of the filter, heater and meter.", {})
    max_opening: Annotated[float, quantity("percent", "20 %", "100 %")] = about(
        "The share of its capacity that a regulator may use.", "90 %"
    )
    max_regulator_velocity: Annotated[float, _SPEED] = about("In the outlet of its body.", "150 m/s")
    min_outlet_temperature: Annotated[float | None, TEMPERATURE] = about(
        "A heater is sized to keep this.", None
    )
    heater_efficiency: Annotated[float, EFFICIENCY] = about("On its fuel's net heating value.", "80 %")
    relief: ReliefChoice = about("The relief valve.", {})
    meter: MeterChoice = about("The meter.", {})
    filter: Annotated[str, choice(("filter", "separator", "none"))] = about("What cleans the gas.", "filter")
    max_header_velocity: Annotated[float, _SPEED] = about("Sizes the headers.", "20 m/s")
    grade: Annotated[Grade, GRADE] = about("Of the headers.", "B")
    corrosion_allowance: Annotated[float, ALLOWANCE] = about("Of the headers.", "0 mm")
    min_temperature: Annotated[float | None, TEMPERATURE] = about(
        "The lowest that its steel is impact tested for. If absent, pipe.min_temperature, or alone -29 degC.",
        None,
    )
    location_class: Annotated[int | None, LOCATION_CLASS] = about(
        "If absent, that at the line's end, or alone 4.", None
    )
    siting: Siting | None = about("Distances to check.", None)

    @model_validator(mode="after")
    def _stages_agree(self) -> Self:
        if self.stages == 1 and (
            given := sorted(self.model_fields_set & {"intermediate_pressure", "second_regulator"})
        ):
            raise Refusal("this needs two stages", "add stages: 2", given[0])
        if self.intermediate_pressure and self.intermediate_pressure <= self.outlet_pressure:
            raise Refusal("this is not above outlet_pressure", "raise it", "intermediate_pressure")
        if self.bypass_cv and self.standby:
            raise Refusal("a station with a standby run has no bypass", "remove one of the two", "bypass_cv")
        return self

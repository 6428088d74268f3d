"""The `hydrates` and `corrosion` sections."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import model_validator

from pipespec.data.protection import ALLOYS, COATINGS
from pipespec.methods.hydrates import MOLAR_MASSES, STRONGEST
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import (
    PRESSURE,
    SWITCH,
    TEMPERATURE,
    Auto,
    Context,
    Model,
    Read,
    Section,
    about,
    choice,
    folded,
    number,
    quantity,
    whole,
)


def or_word(value: Read, word: str) -> Read:
    """A quantity, or one word that stands for a rule."""

    def read(text: str, context: Context) -> float | str:
        return word if folded(text) == word else float(value.reader(text, context))

    return Read(read, {"anyOf": [value.schema, {"const": word}]}, f"{value.hint}, or {word}")


WATER_CONTENT = quantity("water_content", "0.1 mg/Sm3", "1 kg/Sm3")
INHIBITOR_FRACTION = quantity("percent", "0 %", f"{STRONGEST * 100:g} %")
GAS_SHARE = quantity("mole_fraction", "0 %", "100 %")
LIFE = quantity("years", "1 yr", "100 yr")
_DOSING = quantity("dosing", "0 kg/h", "1000000 kg/h")


class DewPoint(Model):
    """A water dew point."""

    temperature: Annotated[float, TEMPERATURE] = about("The dew point.")
    pressure: Annotated[float | None, PRESSURE] = about(
        "At which it holds. If absent, that of the inlet.", None
    )


class Moisture(Model):
    water_content: Annotated[float | Literal["saturated"], or_word(WATER_CONTENT, "saturated")] = about(
        "The water in the gas; saturated means at the inlet.", "saturated"
    )
    dew_point: DewPoint | None = about("In place of water_content.", None)

    @property
    def states_water(self) -> bool:
        return bool(self.model_fields_set & {"water_content", "dew_point"})

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        if self.dew_point and "water_content" in self.model_fields_set:
            raise Refusal("the water is given twice", "keep water_content or dew_point", "dew_point")
        return self


class Hydrates(Moisture, Section):
    """Hydrates along the line and after each regulator."""

    margin: Annotated[float, quantity("temperature_difference", "0 K", "20 K")] = about(
        "How far above its hydrate temperature wet gas must stay.", "3 K"
    )
    free_water: Annotated[float, _DOSING] = about("Liquid water that enters with the gas.", "0 kg/h")
    inhibitor: Annotated[str | None, choice(MOLAR_MASSES)] = about("What is injected at the inlet.", None)
    inhibitor_fraction: Annotated[float | Auto, replace(INHIBITOR_FRACTION, auto=True)] = about(
        "By mass of the water phase; auto takes what the margin needs.", "auto"
    )
    injection_rate: Annotated[float | None, _DOSING] = about(
        "As supplied, in place of inhibitor_fraction.", None
    )
    inhibitor_purity: Annotated[float | None, quantity("percent", "65 %", "100 %")] = about(
        "By mass, as supplied. If absent, 100 % for methanol and 80 % for MEG.", None
    )

    @model_validator(mode="after")
    def _one_dose(self) -> Self:
        given = sorted(self.model_fields_set & {"inhibitor_fraction", "injection_rate", "inhibitor_purity"})
        if given and not self.inhibitor:
            raise Refusal("no inhibitor is named", "add inhibitor: methanol, or meg", given[0])
        if self.injection_rate is not None and self.inhibitor_fraction != "auto":
            raise Refusal("the dose is given twice", "keep this or inhibitor_fraction", "injection_rate")
        return self


class Internal(Moisture):
    """CO2 corrosion and sour service. If `hydrates` states the water, that is used."""

    method: Annotated[str, choice(("norsok", "de_waard"))] = about(
        "Which of the two rates governs.", "norsok"
    )
    co2: Annotated[float | None, GAS_SHARE] = about(
        "Its share of the gas, by moles. If absent, from the composition.", None
    )
    h2s: Annotated[float | None, GAS_SHARE] = about(
        "Its share of the gas, by moles. If absent, from the composition.", None
    )
    ph: Annotated[float | None, number(3, 8)] = about(
        "Of the water. If absent, that of condensed water under the CO2.", None
    )
    inhibitor_availability: Annotated[float, quantity("percent", "0 %", "100 %")] = about(
        "The share of the time for which corrosion inhibitor works.", "0 %"
    )
    inhibited_rate: Annotated[float, quantity("corrosion_rate", "0 mm/yr", "2 mm/yr")] = about(
        "While it works.", "0.1 mm/yr"
    )


class Bracelets(Model):
    """Sacrificial anodes, for pipe under the sea."""

    alloy: Annotated[str, choice(ALLOYS)] = about("What they are cast of.", "aluminium")
    length: Annotated[float, quantity("diameter", "50 mm", "2000 mm")] = about(
        "Of each, along the pipe.", "400 mm"
    )
    thickness: Annotated[float, quantity("diameter", "15 mm", "200 mm")] = about("Of each.", "50 mm")
    buried: Annotated[bool | None, SWITCH] = about(
        "Whether they lie in sediment. If absent, when subsea has a soil_density.", None
    )
    resistivity: Annotated[float | None, quantity("resistivity", "0.1 ohm m", "50 ohm m")] = about(
        "Around them. If absent, 0.3 ohm m in seawater and 1.3 in sediment.", None
    )
    spacing: Annotated[float | None, quantity("length", "1 m", "5000 m")] = about(
        "To be checked. If absent, it is sized.", None
    )
    max_spacing: Annotated[float, quantity("length", "12 m", "5000 m")] = about(
        "The most that sizing may take.", "300 m"
    )


class GroundBed(Model):
    """Impressed current, for pipe on land."""

    soil_resistivity: Annotated[float, quantity("resistivity", "0.2 ohm m", "20000 ohm m")] = about(
        "At the ground beds."
    )
    rods: Annotated[int | Auto, whole(1, 200, auto=True)] = about(
        "In each bed; auto takes the fewest within max_voltage.", "auto"
    )
    rod_length: Annotated[float, quantity("length", "0.5 m", "100 m")] = about("With its backfill.", "2 m")
    rod_diameter: Annotated[float, quantity("diameter", "25 mm", "500 mm")] = about(
        "With its backfill.", "200 mm"
    )
    rod_spacing: Annotated[float, quantity("length", "1 m", "100 m")] = about(
        "Between rods in the row.", "5 m"
    )
    cable_resistance: Annotated[float, quantity("resistance", "0 ohm", "20 ohm")] = about(
        "Of the cables and the pipe to earth.", "0.2 ohm"
    )
    back_voltage: Annotated[float, quantity("voltage", "0 V", "5 V")] = about("Between bed and pipe.", "2 V")
    least_shift: Annotated[float, quantity("voltage", "0.1 V", "0.45 V")] = about(
        "Of the pipe's potential, to protect it.", "0.3 V"
    )
    most_shift: Annotated[float, quantity("voltage", "0.5 V", "3 V")] = about(
        "That the coating bears, at a station.", "0.65 V"
    )
    rectifier_margin: Annotated[float, number(1, 3)] = about("Its rating over its duty.", 1.5)
    max_voltage: Annotated[float, quantity("voltage", "6 V", "200 V")] = about(
        "Of a rectifier's rating.", "50 V"
    )


class Coating(Model):
    coating: Annotated[str, choice(COATINGS)] = about("Sets how the coat breaks down.")
    initial_breakdown: Annotated[float | None, quantity("percent", "0.001 %", "100 %")] = about(
        "In place of the coating's.", None
    )
    yearly_breakdown: Annotated[float | None, quantity("percent", "0 %", "20 %")] = about(
        "In place of the coating's.", None
    )


class External(Coating):
    """The coating and its cathodic protection."""

    current_density: Annotated[
        float | Literal["mendez"] | None,
        or_word(quantity("current_density", "0.1 mA/m2", "1000 mA/m2"), "mendez"),
    ] = about(
        "On bare steel. If absent, DNV-RP-F103's; mendez is 3 mA/ft2 to 15 m of water and 6 below.", None
    )
    anodes: Bracelets = about("For the subsea part.", {})
    impressed_current: GroundBed | None = about("For the part on land.", None)


class Corrosion(Section):
    """Corrosion inside and out. With neither part given, the inside is assessed."""

    design_life: Annotated[float, LIFE] = about("For which the allowance and the anodes must last.", "25 yr")
    internal: Internal | None = about("CO2 corrosion and sour service.", None)
    external: External | None = about("Coating and cathodic protection.", None)

    @property
    def inside(self) -> Internal | None:
        return self.internal or (None if self.external else Internal.model_validate({}))

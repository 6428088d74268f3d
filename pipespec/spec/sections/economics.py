"""The `economics` section."""

from dataclasses import replace
from typing import Annotated, Self

from pydantic import model_validator

from pipespec.spec.errors import Refusal
from pipespec.spec.fields import (
    SWITCH,
    WORDS,
    Context,
    Model,
    Read,
    Section,
    about,
    choice,
    number,
    prose,
    quantity,
)
from pipespec.spec.sections.prices import PRICED_ITEMS, ListedPrice, Price, Rates, priced, read_currency
from pipespec.spec.sections.tables import Table

_RATE = quantity("percent", "0 %", "100 %")
_SPAN = quantity("year_count", "1 yr", "100 yr")
_FUEL = priced("price_heat", "price_standard")


def _read_years(text: str, context: Context) -> int:
    years = float(_SPAN.reader(text, context))
    if abs(years - round(years)) > 1e-9:
        raise Refusal(f"'{text}' is not a whole number of years", "round it")
    return round(years)


YEARS = replace(_SPAN, reader=_read_years)


class FreeItem(Model):
    """Anything else that is bought at the start."""

    name: Annotated[str, WORDS] = about("What it is.")
    group: Annotated[str | None, WORDS] = about("The heading that it comes under.", None)
    quantity: Annotated[float, number(0, 1e12)] = about("How many, or how much.", 1)
    unit: Annotated[str, prose(20)] = about("What the quantity counts, as a label.", "")
    unit_price: Annotated[Price, priced("money")] = about("For each.")


class Spread(Model):
    """A vessel or crew that works along the subsea part, or along the whole line if there is none."""

    name: Annotated[str, WORDS] = about("What it does.")
    day_rate: Annotated[Price, priced("price_days", "money")] = about("For each day.")
    progress: Annotated[float, quantity("progress", "0.01 km/d", "100 km/d")] = about(
        "The length done in a day."
    )
    mobilisation: Annotated[Price | None, priced("money")] = about(
        "A lump sum, to bring it and take it away.", None
    )


class DisplacedFuel(Model):
    """The fuel that the gas replaces, at equal gross energy."""

    price: Annotated[Price, priced("price_heat", "price_volume", "price_mass")] = about("Of that fuel.")
    energy_density: Annotated[float | None, quantity("energy_density", "1 MJ/m3", "60000 MJ/m3")] = about(
        "Its heating value, if it is priced by volume.", None
    )
    specific_energy: Annotated[float | None, quantity("specific_energy", "1 MJ/kg", "150 MJ/kg")] = about(
        "Its heating value, if it is priced by mass.", None
    )
    gas_price: Annotated[Price, _FUEL] = about("Of the gas bought in its place.")

    @property
    def per_joule(self) -> float:
        energy = {"price_heat": 1.0, "price_volume": self.energy_density, "price_mass": self.specific_energy}
        if not (content := energy[self.price.kind]):
            raise Refusal(
                "this price needs the fuel's heating value", "add energy_density or specific_energy", "price"
            )
        return self.price.value / content

    @model_validator(mode="after")
    def _has_its_energy(self) -> Self:
        assert self.per_joule >= 0
        return self


class Loan(Model):
    """A loan of part of the capital. It is shown, and does not change the life-cycle cost."""

    share: Annotated[float, _RATE] = about("Of the capital.", "100 %")
    rate: Annotated[float, _RATE] = about("Its yearly interest.")
    term: Annotated[int, YEARS] = about("In which it is repaid.")


class Economics(Section):
    """Prices, and how they are weighed over the life. Nothing has a built-in price."""

    currency: Annotated[str, Read(read_currency, {"type": "string"}, "three letters")] = about(
        "Of every result."
    )
    exchange_rates: Rates = about("What one unit of each other currency is worth in it.", {})
    illustrative: Annotated[bool, SWITCH] = about(
        "Whether the report must say that the prices are not quotations.", False
    )
    life: Annotated[int, YEARS] = about("Of operation.")
    discount_rate: Annotated[float, _RATE] = about("A year.")
    escalation: Annotated[float, quantity("percent", "-20 %", "100 %")] = about(
        "The yearly rise, after year 1, of running costs, later machines and benefits.", "0 %"
    )
    pipe_price: Annotated[Price | None, priced("price_mass", "price_length", "price_sized")] = about(
        "Of line pipe, where no listed price matches.", None
    )
    installation: Annotated[Price | None, priced("percent", "price_length", "price_sized", "price_mass")] = (
        about("A share of the line pipe's cost, or a rate.", None)
    )
    power_price: Annotated[Price | None, priced("price_power")] = about(
        "Of stations, with any spares, for the shaft power that the duty needs.", None
    )
    station_price: Annotated[Price | None, priced("money")] = about(
        "Fixed, for each pump or compressor station, beside power_price.", None
    )
    prices: tuple[ListedPrice, ...] = about("Of the materials.", ())
    price_list: Table | None = about("A YAML or CSV file of more of them.", None)
    spreads: tuple[Spread, ...] = about("Vessels or crews paid by the day.", ())
    items: tuple[FreeItem, ...] = about("Anything else.", ())
    included: Annotated[
        tuple[str, ...] | None, replace(choice(("all", "installation", "fittings", *PRICED_ITEMS)), many=True)
    ] = about("Materials that other prices already cover, and so are not reported as unpriced.", None)
    contingency: Annotated[float, _RATE] = about("On all capital.", "0 %")
    operating_time: Annotated[float, quantity("duration", "1 h", "8784 h")] = about(
        "A year, at the base case's flow.", "8760 h"
    )
    energy_price: Annotated[Price | None, priced("price_energy")] = about("Of electricity.", None)
    fuel_price: Annotated[Price | None, _FUEL] = about(
        "Of the fuel of drivers and heaters, by net energy or by volume.", None
    )
    maintenance: Annotated[Price | None, priced("percent", "money", yearly=True)] = about(
        "A year: a share of the capital spent so far, or an amount.", None
    )
    staff: Annotated[Price | None, priced("money", yearly=True)] = about("A year.", None)
    inhibitor_price: Annotated[Price | None, priced("price_mass")] = about(
        "For each unit of hydrate inhibitor injected.", None
    )
    corrosion_inhibitor: Annotated[Price | None, priced("money", yearly=True)] = about("A year.", None)
    annual_benefit: Annotated[Price | None, priced("money", yearly=True)] = about(
        "Income or saving, before running costs.", None
    )
    displaced_fuel: DisplacedFuel | None = about("In place of annual_benefit.", None)
    salvage: Annotated[float, _RATE] = about("The share of the first capital that is left at the end.", "0 %")
    depreciation: Annotated[str, choice(("straight_line", "declining_balance"))] = about(
        "For the book value.", "straight_line"
    )
    loan: Loan | None = about("How the capital is borrowed.", None)

    @model_validator(mode="after")
    def _one_benefit(self) -> Self:
        if self.annual_benefit and self.displaced_fuel:
            raise Refusal("the benefit is given twice", "keep this or annual_benefit", "displaced_fuel")
        return self

"""How much water the gas carries."""

from pipespec.design.fluids.medium import Medium
from pipespec.methods import water
from pipespec.methods.constants import GAS_CONSTANT, Real
from pipespec.spec.model import Spec
from pipespec.spec.sections.hydrates import Hydrates, Moisture
from pipespec.units.conditions import FIELD_BASE, Conditions

# Gas saturated at a point is wet there, although its dew point only equals its temperature.
JUST_WET = 0.01
_WATER = 0.018015


def saturation(conditions: Conditions, pressure: Real, temperature: Real) -> Real:
    """In kg for each cubic metre at the spec's base."""
    return water.saturation(pressure, temperature) / conditions.to_base(FIELD_BASE)


def dew_point(conditions: Conditions, content: float, pressure: Real) -> Real:
    return water.dew_point(content * conditions.to_base(FIELD_BASE), pressure)


def solid_point(
    conditions: Conditions, content: float, pressure: Real, melting: Real, coefficient: Real
) -> Real:
    return water.solid_point(content * conditions.to_base(FIELD_BASE), pressure, melting, coefficient)


def content_of(
    conditions: Conditions, stated: Moisture, inlet_pressure: float, inlet_temperature: float
) -> float:
    if dew := stated.dew_point:
        return float(saturation(conditions, dew.pressure or inlet_pressure, dew.temperature))
    if stated.water_content == "saturated":
        return float(saturation(conditions, inlet_pressure, inlet_temperature))
    return stated.water_content


def hydrates_asked(stated: Hydrates | None, medium: Medium, conditions: Conditions) -> Hydrates | None:
    """The spec's section; or if its gas analysis has water in it, the defaults with that water."""
    if stated or not medium.free_gas or not (share := medium.share("water")):
        return stated
    return Hydrates.model_validate({}).model_copy(update={"water_content": share * _per_share(conditions)})


def water_share(spec: Spec, medium: Medium) -> float:
    """By moles: that of the analysis, or that stated for hydrates or corrosion, whichever is most.

    A `hydrates` section takes the gas to be saturated unless it states less, and so does any free water.
    """
    conditions, pressure = spec.conditions.resolved, spec.supply.pressure
    inside = spec.corrosion.inside if spec.corrosion else None
    stated: list[Moisture] = [spec.hydrates] if spec.hydrates else []
    stated += [inside] if inside and {"water_content", "dew_point"} & inside.model_fields_set else []
    stated += [Hydrates.model_validate({})] if spec.hydrates and spec.hydrates.free_water else []
    # The lower the pressure, the more water a dew point stands for.
    at = (
        pressure
        if isinstance(pressure, float)
        else (spec.delivery and spec.delivery.min_pressure) or conditions.atmosphere
    )
    contents = (
        content_of(conditions, each, at, spec.supply.temperature) for each in stated if medium.free_gas
    )
    return max([medium.share("water"), *(content / _per_share(conditions) for content in contents)])


def _per_share(conditions: Conditions) -> float:
    """The water content of a gas that is all water."""
    return _WATER * conditions.base.pressure / (GAS_CONSTANT * conditions.base.temperature)

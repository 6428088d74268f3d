"""The gas at a station: the corners of its duty, and its state after throttling."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from pipespec.design.fluids import throttling
from pipespec.design.fluids.gas_properties import Gas
from pipespec.design.fluids.medium import Medium
from pipespec.spec.errors import Refuse
from pipespec.spec.model import Spec
from pipespec.spec.sections.code import DesignCode
from pipespec.spec.sections.station import Station
from pipespec.units.conditions import locally

_IDEAL = 1e3


@dataclass(frozen=True)
class Point:
    pressure: float
    temperature: float
    z: float
    density: float
    # Of the ideal gas, as the valve standards ask.
    heat_ratio: float
    molar_mass: float
    exponent: float
    viscosity: float


@dataclass(frozen=True)
class Arrival:
    """The gas at the inlet in one case."""

    case: str | None
    pressure: float
    temperature: float
    flow: float


@dataclass(frozen=True, eq=False)
class Conditions:
    """The extremes over all cases are taken together, which errs on the safe side."""

    station: Station
    code: DesignCode
    medium: Medium
    atmosphere: float
    # The least flow that the spec states, in kg/s.
    min_flow: float | None
    # The items of the user's catalogues, by the key that names each.
    catalogues: Mapping[str, Sequence[Any]]
    refuse: Refuse
    dial_unit: str
    arrivals: Sequence[Arrival] = ()
    highest: float = math.nan
    location_class: int = 1
    air_change: float = 0.0

    def moved(self, air_change: float) -> "Conditions":
        """At a height where the air is at so much more than at the line's inlet."""

        def local(model: Any, *names: str) -> dict[str, Any]:
            return {name: locally(stated, air_change) for name in names if (stated := getattr(model, name))}

        relief = self.station.relief.model_copy(update=local(self.station.relief, "back_pressure"))
        own = local(self.station, "outlet_pressure", "min_inlet_pressure", "intermediate_pressure")
        station = self.station.model_copy(update=own | {"relief": relief})
        return replace(self, station=station, atmosphere=self.atmosphere + air_change, air_change=air_change)

    @property
    def gas(self) -> Gas:
        found = self.medium.free_gas
        assert found, "a station on a line with no gas is refused"
        return found

    @property
    def lowest(self) -> float:
        return min(
            self.station.min_inlet_pressure or self.highest, *(each.pressure for each in self.arrivals)
        )

    @property
    def lost_before(self) -> float:
        losses = self.station.losses
        return losses.filter + losses.heater + losses.meter * (self.station.meter.position == "inlet")

    @property
    def at_regulator(self) -> float:
        """The least pressure, after the losses before it."""
        return max(self.lowest - self.lost_before, _IDEAL)

    @property
    def delivered(self) -> float:
        """The pressure after a meter at the outlet."""
        lost = self.station.losses.meter * (self.station.meter.position == "outlet")
        return max(self.station.outlet_pressure - lost, _IDEAL)

    @property
    def coldest(self) -> float:
        return min(each.temperature for each in self.arrivals)

    @property
    def warmest(self) -> float:
        return max(each.temperature for each in self.arrivals)

    @property
    def flow(self) -> float:
        return max(each.flow for each in self.arrivals)

    @property
    def least_flow(self) -> float:
        return min(self.min_flow or self.flow, *(each.flow for each in self.arrivals))

    @property
    def set_pressures(self) -> tuple[float, ...]:
        outlet = self.station.outlet_pressure
        if self.station.stages == 1:
            return (outlet,)
        return self.station.intermediate_pressure or (self.at_regulator * outlet) ** 0.5, outlet

    def at(self, pressure: float, temperature: float) -> Point:
        fluid = self.gas
        state = fluid.state(pressure, temperature)
        density = fluid.density(pressure, temperature, state.z)
        viscosity = fluid.viscosity_at(pressure, temperature)
        ratio = fluid.state(_IDEAL, temperature).isentropic_exponent
        return Point(
            pressure,
            temperature,
            state.z,
            density,
            ratio,
            fluid.molar_mass,
            state.isentropic_exponent,
            viscosity,
        )

    @cached_property
    def enthalpy_wanted(self) -> float:
        wanted = self.station.min_outlet_temperature
        return throttling.enthalpy(self.gas, self.station.outlet_pressure, wanted) if wanted else -math.inf

    def throttled(self, inlet: float, temperature: float, pressure: float, *, heated: bool = True) -> Point:
        """The gas let down from the inlet at constant enthalpy, after any heater."""
        enthalpy = max(
            throttling.enthalpy(self.gas, inlet, temperature), self.enthalpy_wanted if heated else -math.inf
        )
        found = throttling.at_enthalpy(self.gas, pressure, enthalpy, temperature).temperature
        if math.isnan(found) or math.isnan(self.gas.state(pressure, found).z):
            message = "the gas has no computable state after the regulator; it may condense"
            raise self.refuse(
                "station.outlet_pressure", message, "check the fluid, or add min_outlet_temperature"
            )
        return self.at(pressure, found)

    def light(self, pressure: float) -> Point:
        """At the corner of least pressure and greatest flow, where the gas is thinnest."""
        return self.throttled(self.lowest, self.warmest, pressure)

    def dense(self, pressure: float, *, heated: bool = True) -> Point:
        """At the opposite corner, where it cools most."""
        return self.throttled(self.highest, self.coldest, pressure, heated=heated)


def _dial_unit(spec: Spec) -> str:
    """That in which the report shows the station's pressures, if dials are made in it."""
    written = (
        spec.project.display_units.get("pressure") or spec.source.written.get("station.outlet_pressure", "")
    ).lower()
    marks = {"psi": "psi", "lb": "psi", "kg": "kgf/cm²", "bar": "bar"}
    return next(
        (unit for mark, unit in marks.items() if mark in written),
        "psi" if spec.project.units == "us" else "bar",
    )


def site_of(spec: Spec, station: Station, medium: Medium) -> Conditions:
    """What is known of the station before any gas arrives."""
    least = spec.demand.min_flow
    return Conditions(
        station,
        spec.code,
        medium,
        spec.conditions.atmospheric_pressure,
        medium.mass_flow(least) if least else None,
        spec.lists,
        spec.refuse,
        _dial_unit(spec),
    )

"""The pressure gradient of a gas, by any of its friction laws."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pipespec.data.components import USUAL_WATER
from pipespec.data.flow_methods import FlowMethod
from pipespec.design.fluids.gas_properties import Gas
from pipespec.design.fluids.medium import Conduit, Flowing, Lift, Machinery, Medium
from pipespec.design.fluids.states import Approach, States, nearest
from pipespec.methods import compression, friction, gas_formulas, lattice, standing_katz
from pipespec.methods.constants import FOOT, INCH, POUND, Array
from pipespec.methods.envelope import PhaseEnvelope
from pipespec.methods.gas_formulas import FieldGas
from pipespec.methods.numerics import squeezed
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Quantity, Text
from pipespec.units.parse import Flow

# The pressure is taken to run out where acceleration takes this share of the gradient (Mach 0.7).
# What little length remains before the flow chokes is of no use to a design.
CHOKING_SHARE = 0.5


@dataclass(frozen=True)
class GasMedium(Medium):
    gas: Gas
    method: FlowMethod
    efficiency: float = 1.0
    fixed_z: float | None = None
    drag_factor: float = 0.96
    stated_heating_value: float | None = None
    exponent: ClassVar[int] = 2
    machine: ClassVar[str] = "compressor"
    surges: ClassVar[bool] = False

    @property
    def base_z(self) -> float:
        return 1.0 if self.fixed_z else self.gas.base_z

    @property
    def base_density(self) -> float:
        return float(self.gas.density(*self.gas.base, self.base_z))

    @property
    def mass_per_volume(self) -> float:
        return self.base_density

    @property
    def free_gas(self) -> Gas:
        return self.gas

    @property
    def gas_and_water(self) -> tuple[float, float]:
        return 1.0, 0.0

    @property
    def can_be_dry(self) -> bool:
        return True

    def turns_back(self, *, exchanges_heat: bool) -> bool:
        return False

    @property
    def is_liquid(self) -> bool:
        return self.gas.liquid

    @property
    def envelope(self) -> PhaseEnvelope | None:
        return self.gas.envelope

    def share(self, component: str) -> float:
        return self.gas.fractions.get(component, 0.0) if self.gas.is_too_light else super().share(component)

    def approach(self, states: Sequence[States]) -> Approach | None:
        if not (envelope := self.envelope):
            return None
        return nearest(
            states,
            lambda each: envelope.dew_temperature(each.pressure),
            lambda each, dew: each.temperature - dew,
        )

    def _within_the_fit(self, fit: standing_katz.StandingKatz, states: Sequence[States]) -> Iterator[Check]:
        if self.gas.is_too_light:
            remedy = Text("remedy.fluid.too_light")
            yield Check(
                "fluid.in_scope", self.gas.gravity, standing_katz.LIGHTEST, "number", remedy, at_least=True
            )
            return
        least, thin = (
            standing_katz.REDUCED_TEMPERATURES[0] * fit.critical_temperature,
            standing_katz.THIN * fit.critical_pressure,
        )
        cold = nearest(
            states,
            lambda each: np.where(each.pressure > thin, least, 0.0),
            lambda each, limit: each.temperature - limit,
        )
        if cold.limit:
            yield cold.check(
                cold.temperature, cold.limit, "temperature", Text("remedy.fluid.no_fit", place=cold.place)
            )

    def scope_checks(self, states: Sequence[States]) -> Iterator[Check]:
        if isinstance(self.gas.equation, standing_katz.StandingKatz):
            yield from self._within_the_fit(self.gas.equation, states)
        elif near := self.approach(states):
            cure = "liquid" if self.gas.is_liquid(near.pressure, near.temperature) else near.when
            remedy = Text(
                "remedy.fluid.condenses",
                place=near.place,
                value=Quantity(near.temperature, "temperature"),
                dew=Quantity(near.limit, "temperature"),
                cure=Text(f"cure.{cure}"),
            )
            yield near.check(near.temperature, near.limit, "temperature", remedy)

        if (water := self.share("water")) and self.share("carbon_dioxide") >= 0.5:
            yield Check("fluid.water_content", water, USUAL_WATER, "trace", Text("remedy.fluid.wet"))

    def gaps(self) -> Iterator[Gap]:
        if not self.envelope:
            yield Gap("fluid.condensation", "fluid.composition")

    def heating_value(self, *, gross: bool) -> float:
        own, stated = self.gas.heat_of_combustion(gross=gross), self.stated_heating_value
        return own * (stated / self.gas.heat_of_combustion(gross=True) if stated else self.base_density)

    def mass_flow(self, flow: Flow) -> float:
        if flow.basis in ("gross", "net"):
            return flow.value * self.base_density / self.heating_value(gross=flow.basis == "gross")
        return flow.value * (self.base_density if flow.basis == "standard" else 1.0)

    def _properties(self, pressure: Array, temperature: Array) -> tuple[Array, Array, Array]:
        z, specific_heat, joule_thomson = self.gas.table(pressure, temperature)
        return (np.full_like(z, self.fixed_z) if self.fixed_z else z), specific_heat, joule_thomson

    def density(self, pressure: Array, temperature: Array) -> Array:
        return np.asarray(
            self.gas.density(pressure, temperature, self._properties(pressure, squeezed(temperature))[0])
        )

    def factor(self, flow: Array, reynolds: Array, viscosity: Array, conduit: Conduit) -> Array:
        method = self.method
        if method.formula:
            daily = gas_formulas.cubic_feet_per_day(flow / self.base_density)
            field = FieldGas(
                self.gas.gravity, gas_formulas.base_ratio(*self.gas.base), viscosity * FOOT / POUND
            )
            # The formulas scale the flow by the efficiency, and so take their factor at the flow before that.
            return np.asarray(method.formula.factor(daily / self.efficiency, field, conduit.bore / INCH))
        at_least, relative = (
            np.maximum(reynolds, friction.TURBULENT_LIMIT),
            conduit.roughness / squeezed(conduit.bore),
        )
        if method.colebrook:
            turbulent = friction.colebrook(at_least, relative, method.colebrook)
        elif method.of_reynolds:
            turbulent = method.of_reynolds(at_least)
        else:
            turbulent = friction.aga(at_least, relative, self.drag_factor)
        return np.asarray(friction.any_regime(reynolds, turbulent))

    def lift(self, suction: float, temperature: float, discharge: float, machinery: Machinery) -> Lift:
        """Stages of equal ratio, each followed by a cooler."""
        state, count = self.gas.state, compression.stage_count(discharge / suction, machinery.max_ratio)
        ratio, head, cooling, hottest = (discharge / suction) ** (1 / count), 0.0, 0.0, temperature
        for _ in range(count):
            own, hot = compression.stage(state, suction, temperature, suction * ratio, machinery.efficiency)
            if np.isnan(hot):
                return Lift(np.nan, count, np.nan, np.nan, np.nan)
            suction, temperature = suction * ratio, min(hot, machinery.cooled_to)
            cooling += state(suction, hot).enthalpy - state(suction, temperature).enthalpy
            head, hottest = head + own, max(hottest, hot)
        return Lift(head, count, hottest, temperature, cooling)

    def flowing(self, pressure: Array, temperature: Array, flow: Array, conduit: Conduit) -> Flowing:
        pressure = np.minimum(pressure, lattice.PRESSURES[1])
        temperature, bore = squeezed(temperature), squeezed(conduit.bore)
        z, specific_heat, joule_thomson = self._properties(pressure, temperature)
        density = self.gas.density(pressure, temperature, z)
        viscosity = self.gas.viscosity(pressure, temperature, density)
        velocity = friction.velocity(flow, density, bore)
        reynolds = friction.reynolds(flow, bore, viscosity)
        factor = self.factor(flow, reynolds, viscosity, conduit)
        loss = friction.friction_gradient(factor, density, velocity, bore, self.efficiency)
        loss = loss + friction.fittings_gradient(conduit.loss, 1.0, density, velocity)
        kinetic = friction.kinetic_share(density, velocity, pressure)
        # The named formulas leave acceleration out, and are reproduced as published.
        counted = np.minimum(kinetic, CHOKING_SHARE) if self.method.formula is None else 0.0
        return Flowing(
            density=density,
            viscosity=viscosity,
            velocity=velocity,
            reynolds=reynolds,
            factor=factor,
            friction=loss,
            gradient=friction.total_gradient(
                loss, friction.elevation_gradient(density, conduit.slope, 1.0), counted
            ),
            specific_heat=specific_heat,
            joule_thomson=joule_thomson,
            floor=pressure * np.sqrt(kinetic / CHOKING_SHARE),
            extra={"fluid.z": z},
        )

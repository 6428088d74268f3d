"""A liquid's properties at any temperature, and its pressure gradient."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pipespec.design.fluids.medium import VOLATILE, Conduit, Flowing, Lift, Machinery
from pipespec.design.fluids.pumped import Pumped
from pipespec.design.fluids.states import States
from pipespec.methods import liquid
from pipespec.methods.constants import Array, Real, to_fahrenheit
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Quantity, Text
from pipespec.spec.errors import Refusal
from pipespec.spec.sections.liquid import LiquidFluid, Viscosity
from pipespec.units.parse import Flow

CENTISTOKE = 1e-6
BTU_PER_POUND_DEGREE = 4186.8
# Measured points are no more exact than this, so a warning would be noise.
_NEAR_A_POINT = 0.5
# A liquid lighter than this may boil at line pressures.
_STABLE_DENSITY = 700.0


class LiquidMedium(Pumped):
    def __init__(self, fluid: LiquidFluid, temperature: float, efficiency: float = 1.0) -> None:
        """`temperature` is that of the supply. Raises Refusal if the viscosities make no curve."""
        self.fluid, self.efficiency, self._supplied_at = fluid, efficiency, temperature
        gravity = fluid.specific_gravity or liquid.gravity_from_api(fluid.api_gravity or 0.0)
        self.stated_density: float = fluid.density or gravity * liquid.WATER_AT_60F
        self.expansion: float = fluid.thermal_expansion or liquid.crude_expansion(self.stated_density)
        estimate = liquid.cragoe_btu(self.stated_density / liquid.WATER_AT_60F, to_fahrenheit(temperature))
        self.specific_heat = fluid.specific_heat or float(estimate) * BTU_PER_POUND_DEGREE
        stated = fluid.viscosity
        pairs = (
            [(p.temperature, p.value) for p in stated]
            if isinstance(stated, tuple)
            else [(temperature, stated)]
        )
        self.points = sorted((at, self._centistokes(value, at)) for at, value in pairs)
        self.curve = self._curve() if len(self.points) > 1 else None

    def _curve(self) -> liquid.Walther | liquid.ThreeConstant:
        temperatures, values = zip(*self.points, strict=True)
        if any(a <= b for a, b in pairwise(values)) or values[-1] < liquid.LEAST_CENTISTOKES:
            raise Refusal(
                "the viscosity must fall as the temperature rises",
                "check the points and their units",
                "viscosity",
            )
        if self.fluid.viscosity_fit == "astm_d341":
            return liquid.Walther(temperatures, values)
        try:
            return liquid.ThreeConstant(temperatures, values)
        except ValueError as error:
            raise Refusal(str(error), "use astm_d341", "viscosity_fit") from None

    def _centistokes(self, stated: Viscosity, temperature: float) -> float:
        if stated.basis == "saybolt":
            return float(liquid.from_saybolt(stated.value, temperature))
        return (
            stated.value
            / CENTISTOKE
            / (float(self.density_at(temperature)) if stated.basis == "dynamic" else 1.0)
        )

    def density_at(self, temperature: Real) -> Real:
        if (reference := self.fluid.reference_temperature) is None:
            return self.stated_density + 0 * temperature
        return liquid.expanded(self.stated_density, self.expansion, temperature, reference)

    def kinematic_viscosity(self, temperature: Array) -> Array:
        centistokes = self.curve(temperature) if self.curve else np.full_like(temperature, self.points[0][1])
        return centistokes * CENTISTOKE

    def viscosity_warnings(self, temperature: Array) -> list[Text]:
        coldest, hottest = float(np.nanmin(temperature)), float(np.nanmax(temperature))
        low, high = self.points[0][0], self.points[-1][0]
        if low - _NEAR_A_POINT <= coldest and hottest <= high + _NEAR_A_POINT:
            return []
        furthest = coldest if low - coldest > hottest - high else hottest
        shown = {
            name: Quantity(x, "temperature")
            for name, x in (("low", low), ("high", high), ("value", furthest))
        }
        return [Text("liquid.extrapolated" if self.curve else "liquid.held", **shown)]

    def warnings(self, pressure: Array, temperature: Array) -> list[Text]:
        return self.viscosity_warnings(temperature)

    @property
    def mass_per_volume(self) -> float:
        return self.stated_density

    def bulk_modulus(self, pressure: Array, temperature: Array) -> Array:
        return np.full_like(pressure, self.fluid.bulk_modulus)

    def turns_back(self, *, exchanges_heat: bool) -> bool:
        """A slower liquid cools and thickens."""
        return exchanges_heat

    def scope_checks(self, states: Sequence[States]) -> Iterator[Check]:
        if not self.fluid.vapour_pressure:
            remedy = Text("remedy.fluid.light", density=Quantity(_STABLE_DENSITY, "density"))
            yield Check(
                "fluid.in_scope", self.stated_density, _STABLE_DENSITY, "density", remedy, at_least=True
            )
            return
        yield self.boiling_check(states)

    def gaps(self) -> Iterator[Gap]:
        if self.fluid.vapour_pressure is None:
            yield Gap("fluid.boiling", "fluid.vapour_pressure")

    @property
    def is_volatile(self) -> bool:
        vapour = self.fluid.vapour_pressure
        return vapour > VOLATILE if vapour else self.stated_density < _STABLE_DENSITY

    @property
    def needs_arrest(self) -> bool:
        return (self.fluid.vapour_pressure or 0.0) > VOLATILE

    def crack_pressure(self, pressure: Array, temperature: Array) -> Array:
        """The stated vapour pressure, raised where the line is warmer than the supply."""
        if not self.needs_arrest:
            return np.zeros_like(pressure)
        warmest = np.fmax(temperature, self._supplied_at).tolist()
        return np.asarray(np.fmin([self.vapour_pressure_at(each) for each in warmest], pressure))

    def vapour_pressure_at(self, temperature: float) -> float:
        if not (vapour := self.fluid.vapour_pressure):
            return np.inf if self.is_volatile else 0.0
        return liquid.vapour_pressure_at(vapour, self._supplied_at, temperature)

    def boiling_pressure(self, temperature: Array) -> Array:
        return np.full_like(temperature, self.fluid.vapour_pressure or 0.0)

    def gas_pressure(self, pressure: Array) -> Array:
        """The bubble point."""
        return np.full_like(pressure, self.fluid.vapour_pressure or 0.0)

    def mass_flow(self, flow: Flow) -> float:
        return flow.value * (self.stated_density if flow.basis == "actual" else 1.0)

    def density(self, pressure: Array, temperature: Array) -> Array:
        return np.asarray(self.density_at(temperature))

    def lift(self, suction: float, temperature: float, discharge: float, machinery: Machinery) -> Lift:
        return Lift((discharge - suction) / float(self.density_at(temperature)), 1, temperature, temperature)

    def flowing(self, pressure: Array, temperature: Array, flow: Array, conduit: Conduit) -> Flowing:
        density, kinematic = self.density(pressure, temperature), self.kinematic_viscosity(temperature)
        # With this, the solver's energy balance turns all the work of friction into heat.
        cooling = -1 / (density * self.specific_heat)
        heat, floor = np.full_like(density, self.specific_heat), self.boiling_pressure(temperature)
        found = self.moving(flow, conduit, density, kinematic * density, heat, cooling, floor)
        return replace(found, extra={"fluid.kinematic_viscosity": kinematic})

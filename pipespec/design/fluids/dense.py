"""A fluid that is kept above its bubble pressure: CO2, ethane, propane, LPG or NGL."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

import numpy as np

from pipespec.data.components import TRIPLE_POINT_OF_CO2, USUAL_WATER
from pipespec.design.fluids import analysis
from pipespec.design.fluids.gas_properties import analysis_warnings
from pipespec.design.fluids.medium import VOLATILE, VOLATILE_AT, Lift, Machinery
from pipespec.design.fluids.pumped import Tabulated
from pipespec.design.fluids.states import Approach, States, coldest, hottest, nearest
from pipespec.methods import compression, gas, valves
from pipespec.methods.constants import Array
from pipespec.methods.envelope import PhaseEnvelope
from pipespec.methods.lattice import Lattice
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Quantity, Text
from pipespec.spec.sections.composition import Composition
from pipespec.spec.sections.pumped import DenseFluid
from pipespec.units.conditions import Base
from pipespec.units.parse import Flow

_USUAL_RISE = 50e5
# At more than this times its critical temperature, a fluid is a gas at any pressure.
_HOTTEST = 1.2


@lru_cache(maxsize=4)
def _table(shares: analysis.Shares) -> Lattice:
    equation, viscosity = analysis.equation_of(dict(shares), liquid=True), analysis.viscosity_of(shares)

    def row(pressure: float, temperature: float) -> tuple[float, ...]:
        state = equation.state(pressure, temperature)
        density = gas.density(pressure, temperature, equation.molar_mass, state.z)
        thick, stiff = (
            viscosity(temperature, density / equation.molar_mass),
            state.isentropic_exponent * pressure,
        )
        return density, thick, state.specific_heat, state.joule_thomson, stiff, state.entropy

    return Lattice(row, 6)


class DenseMedium(Tabulated):
    def __init__(
        self, fluid: DenseFluid, base: Base, supply: tuple[float, float], efficiency: float = 1.0
    ) -> None:
        """`supply` is the pressure and temperature at which its actual volumes are counted."""
        self.fluid, self.base, self.metered, self.efficiency = fluid, base, supply, efficiency
        self._shares = tuple(fluid.composition.fractions.items())
        self.table, self.equation = (
            _table(self._shares),
            analysis.equation_of(dict(self._shares), liquid=True),
        )

    @property
    def composition(self) -> Composition:
        return self.fluid.composition

    @property
    def envelope(self) -> PhaseEnvelope:
        found = analysis.envelope_of(self._shares)
        assert found
        return found

    @property
    def is_carbon_dioxide(self) -> bool:
        return self.share("carbon_dioxide") >= 0.5

    @property
    def needs_arrest(self) -> bool:
        return self.vapour_pressure_at(VOLATILE_AT) > VOLATILE

    def is_supercritical(self, temperature: float) -> bool:
        return temperature > self.envelope.cricondentherm

    def choking_pressure(self, temperature: float) -> float:
        boiling = float(self.boiling_pressure(np.array([temperature]))[0])
        if self.is_supercritical(temperature):
            # No liquid is there to superheat, so no credit is taken for a delay in boiling.
            return boiling
        critical = analysis.mean(dict(self._shares), "critical_pressure")
        return float(valves.critical_pressure_factor(min(boiling, critical), critical)) * boiling

    @property
    def is_volatile(self) -> bool:
        return True

    def vapour_pressure_at(self, temperature: float) -> float:
        bubble = float(self.boiling_pressure(np.array([temperature]))[0])
        return bubble if bubble > 0 else np.inf

    @property
    def is_springy(self) -> bool:
        """Whether a usual rise of pressure, from where it is metered, squeezes it by a twentieth."""
        pressure, temperature = np.array([self.metered]).T
        return bool(self.density(pressure + _USUAL_RISE, temperature)[0] > 1.05 * self.mass_per_volume)

    @property
    def base_density(self) -> float:
        """As a gas."""
        return float(gas.density(*self.base, self.equation.molar_mass, self.equation.vapour(*self.base).z))

    def mass_flow(self, flow: Flow) -> float:
        return flow.value * self.base_density if flow.basis == "standard" else super().mass_flow(flow)

    def boiling_pressure(self, temperature: Array) -> Array:
        return self.envelope.bubble_pressure(temperature)

    def least_pressure(self, temperature: Array) -> Array:
        return self.boiling_pressure(temperature) * (1 + self.fluid.bubble_margin)

    def usual_suction(self, delivery_pressure: float, least_pressure: float) -> float:
        least = float(self.least_pressure(np.array(self.metered[1:]))[0])
        return super().usual_suction(delivery_pressure, max(least_pressure, least))

    def lift(self, suction: float, temperature: float, discharge: float, machinery: Machinery) -> Lift:
        """Along the isentrope, with the pump's losses left in the fluid as heat."""
        state, liquid = (
            self.equation.state,
            max(suction, float(self.boiling_pressure(np.array([temperature]))[0])),
        )
        start, top = state(liquid, temperature), max(discharge, liquid)
        ideal = compression.temperature_at_entropy(state, top, start.entropy, temperature)
        below = (min(liquid, discharge) - suction) / float(
            self.density(np.array([liquid]), np.array([temperature]))[0]
        )
        head = state(top, ideal).enthalpy - start.enthalpy + below
        hot = compression.temperature_at_enthalpy(
            state, top, start.enthalpy + head / machinery.efficiency, ideal
        )
        return Lift(head, 1, hot, hot)

    @cached_property
    def _boiling_entropy(self) -> Array:
        temperature, pressure = self.envelope.bubble_line
        entropy = [self.equation.state(*each).entropy for each in zip(pressure, temperature, strict=True)]
        return np.fmax.accumulate(np.nan_to_num(entropy, nan=-np.inf))

    def crack_pressure(self, pressure: Array, temperature: Array) -> Array:
        """That at which it starts to boil as it expands. From beyond the critical point, that of the envelope's end."""
        if not self.needs_arrest:
            return np.zeros_like(pressure)
        entropy, known = self.properties(pressure, temperature)[5], np.isfinite(self._boiling_entropy)
        boiling = np.interp(entropy, self._boiling_entropy[known], self.envelope.bubble_line[1][known])
        return np.asarray(np.fmin(boiling, pressure))

    def approach(self, states: Sequence[States]) -> Approach:
        held = (each for each in states if each.when != "settled")
        return nearest(
            held,
            lambda each: self.boiling_pressure(each.temperature),
            lambda each, limit: each.pressure / limit,
        )

    @property
    def most_water(self) -> float:
        return self.fluid.max_water or USUAL_WATER * self.is_carbon_dioxide

    def _in_range(self, states: Sequence[States]) -> Iterator[Check]:
        hot, most = hottest(states), _HOTTEST * analysis.mean(dict(self._shares), "critical_temperature")
        yield hot.check(hot.temperature, most, "temperature", Text("remedy.fluid.not_dense"), at_least=False)
        if self.is_carbon_dioxide:
            cold = coldest(states)
            remedy = Text("remedy.fluid.freezes", place=cold.place)
            yield cold.check(cold.temperature, TRIPLE_POINT_OF_CO2, "temperature", remedy)
        if hot.temperature > self.envelope.cricondentherm and (
            fed := [s for s in states if s.when == "suction"]
        ):
            thin = nearest(
                fed,
                lambda each: self.envelope.bubble_points(each.temperature),
                lambda each, limit: each.pressure / limit,
            )
            yield thin.check(
                thin.pressure, thin.limit, "absolute_pressure", Text("remedy.fluid.thin", place=thin.place)
            )

    def scope_checks(self, states: Sequence[States]) -> Iterator[Check]:
        near = self.approach(states)
        least = near.limit * (1 + self.fluid.bubble_margin)
        pressures = {"value": near.pressure, "bubble": near.limit, "least": least}
        shown = {name: Quantity(each, "absolute_pressure") for name, each in pressures.items()}
        yield near.check(
            near.pressure,
            least,
            "absolute_pressure",
            Text(
                "remedy.fluid.bubbles",
                place=near.place,
                cure=Text("cure.pump" if near.when == "suction" else "cure.line"),
                **shown,
            ),
        )
        yield from (check for check in self._in_range(states) if check.status == "fail")
        if water := self.share("water"):
            remedy = Text("remedy.fluid.wet" if self.most_water else "remedy.fluid.wet_unknown")
            yield Check("fluid.water_content", water, self.most_water, "trace", remedy)

    def warnings(self, pressure: Array, temperature: Array) -> list[Text]:
        return analysis_warnings(self.composition, pressure, temperature)

    def gaps(self) -> Iterator[Gap]:
        if not self.share("water"):
            yield Gap("fluid.water_content", "fluid.composition")
        if self.is_carbon_dioxide and self.share("oxygen") and self.share("hydrogen_sulfide"):
            yield Gap("fluid.acids")

    def relies(self) -> Iterator[Text]:
        if self.most_water:
            yield Text("relies.dry", value=Quantity(self.most_water, "trace"))
        yield Text("relies.kept_dense")

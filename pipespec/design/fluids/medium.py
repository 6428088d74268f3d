"""What the rest of the design asks of a fluid. The kinds differ only behind this."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from pipespec.design.fluids.gas_properties import Gas
from pipespec.design.fluids.pump_set import PumpSet
from pipespec.design.fluids.states import Approach, States
from pipespec.methods import valves
from pipespec.methods.constants import GRAVITY, PSI, Array, Real, from_fahrenheit
from pipespec.methods.envelope import PhaseEnvelope
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Text
from pipespec.spec.sections.composition import Composition
from pipespec.units.parse import Flow

# The key in `Flowing.extra` of the share of the pipe that liquid fills.
HOLDUP = "multiphase.holdup"
# Above this vapour pressure at 100 degF a liquid is highly volatile (49 CFR 195.2), and flashes when it is let out.
VOLATILE, VOLATILE_AT = 40 * PSI, from_fahrenheit(100)


@dataclass(frozen=True, eq=False)
class Conduit:
    """What the fluid meets in each cell. `loss` is the K of fittings per metre."""

    bore: Array
    slope: Array
    loss: Array
    roughness: Real
    # Hazen and Williams's, where each cell has its own.
    c_factor: Array | None = None


@dataclass(frozen=True, eq=False)
class Flowing:
    """The fluid in each cell. Gradients are falls of pressure in Pa/m."""

    density: Array
    viscosity: Array
    velocity: Array
    reynolds: Array
    factor: Array
    friction: Array
    gradient: Array
    specific_heat: Array
    joule_thomson: Array
    # The pressure below which this flow cannot exist.
    floor: Array
    # Properties that only this kind of fluid has, by their glossary keys.
    extra: dict[str, Array] = field(default_factory=dict)
    # Of two phases, as indices into their list of patterns.
    pattern: NDArray[np.intp] | None = None


@dataclass(frozen=True)
class Machinery:
    """What is asked of the compressors or pumps. A discharge of None follows the inlet pressure."""

    efficiency: float
    max_ratio: float
    cooled_to: float
    discharge_pressure: float | None = None
    min_suction_pressure: float = 0.0
    pumps: PumpSet | None = None


@dataclass(frozen=True)
class Lift:
    """One station's work on each kilogram: the ideal head, and the heat that its coolers take."""

    head: float
    stages: int
    hottest: float
    delivered_temperature: float
    cooling: float = 0.0


class Medium(ABC):
    """A default here is the answer of a fluid that lacks the thing asked about."""

    # The solver integrates P to this power, which falls almost evenly: 2 for a gas, 1 for a liquid.
    exponent: ClassVar[int]
    # The materials item that raises its pressure.
    machine: ClassVar[str] = "pump"
    # Whether stopping it sends a pressure wave that the pipe must be designed for.
    surges: ClassVar[bool] = True
    # Whether it is one liquid that fills the pipe, and so has a bulk modulus.
    fills_pipe: ClassVar[bool] = False
    # Whether it flows as gas and liquid together.
    two_phase: ClassVar[bool] = False
    # Whether corrosion inside the pipe can be assessed.
    corrosion_known: ClassVar[bool] = True

    @property
    def costly(self) -> bool:
        """Whether each cell takes so long to compute that a search should begin on fewer."""
        return False

    @property
    @abstractmethod
    def mass_per_volume(self) -> float:
        """For each cubic metre that its users count in: standard gas, the liquid, or stock-tank oil."""

    @abstractmethod
    def mass_flow(self, flow: Flow) -> float: ...

    @abstractmethod
    def density(self, pressure: Array, temperature: Array) -> Array: ...

    @abstractmethod
    def flowing(self, pressure: Array, temperature: Array, flow: Array, conduit: Conduit) -> Flowing: ...

    @abstractmethod
    def lift(self, suction: float, temperature: float, discharge: float, machinery: Machinery) -> Lift: ...

    @abstractmethod
    def turns_back(self, *, exchanges_heat: bool) -> bool:
        """Whether less flow can need more pressure."""

    def scope_checks(self, states: Sequence[States]) -> Iterable[Check]:
        """Whether it is, at every one of these states, the fluid that its method takes it for."""
        return ()

    def gaps(self) -> Iterable[Gap]:
        return ()

    @property
    def is_volatile(self) -> bool:
        return False

    def vapour_pressure_at(self, temperature: float) -> float:
        """At a temperature that the line may never have. Infinite if it cannot be a liquid there."""
        return 0.0

    def usual_suction(self, delivery_pressure: float, least_pressure: float) -> float:
        """What a station is fed at, where the spec does not say."""
        return delivery_pressure

    def boiling_pressure(self, temperature: Array) -> Array:
        return np.zeros_like(temperature)

    def least_pressure(self, temperature: Array) -> Array | float:
        """What keeps it in its phase, where that depends on the temperature."""
        return 0.0

    def suction_for_head(self, head: float, temperature: float) -> float:
        """The pressure at which it is this head above boiling."""
        boiling = self.boiling_pressure(at := np.array([temperature]))
        return float((boiling + GRAVITY * self.density(boiling, at) * head)[0]) if self.fills_pipe else 0.0

    def crack_pressure(self, pressure: Array, temperature: Array) -> Array:
        """What would drive a running fracture from these states, if `needs_arrest`."""
        return np.zeros_like(pressure)

    @property
    def needs_arrest(self) -> bool:
        """Whether it boils as it escapes, at a pressure that can keep a crack running."""
        return False

    def choking_pressure(self, temperature: float) -> float:
        """Return the pressure in a valve's vena contracta at which the flow chokes."""
        # With no critical pressure known, the factor is taken at its highest, which passes the least flow.
        return valves.HIGHEST_RATIO_FACTOR * float(self.boiling_pressure(np.array([temperature]))[0])

    def is_supercritical(self, temperature: float) -> bool:
        """Whether it is too hot to be a liquid at any pressure."""
        return False

    def settled_density(self, temperature: float) -> float | None:
        """That of the liquid that parts from its gas when the flow stops."""
        return None

    def bulk_modulus(self, pressure: Array, temperature: Array) -> Array:
        return np.full_like(pressure, np.nan)

    @property
    def is_liquid(self) -> bool:
        """As a design code sees it."""
        return self.fills_pipe

    @property
    def composition(self) -> Composition | None:
        return self.free_gas.composition if self.free_gas else None

    @property
    def envelope(self) -> PhaseEnvelope | None:
        """That of a fluid which must keep out of it."""
        return None

    def approach(self, states: Sequence[States]) -> Approach | None:
        """Where it comes nearest to its envelope."""
        return None

    def warnings(self, pressure: Array, temperature: Array) -> list[Text]:
        """On the range of a product's properties."""
        return []

    def relies(self) -> Iterable[Text]:
        return ()

    @property
    def free_gas(self) -> Gas | None:
        """Its gas phase."""
        return None

    @property
    def gas_and_water(self) -> tuple[float, float]:
        """Their shares of its mass."""
        return 0.0, 0.0

    @property
    def can_be_dry(self) -> bool:
        """Whether the wall is wet only below a dew point."""
        return False

    def gas_pressure(self, pressure: Array) -> Array:
        """That of the gas over any water in it."""
        return pressure

    def share(self, component: str) -> float:
        """By moles; nothing unless a composition says so."""
        return self.composition.fractions.get(component, 0.0) if self.composition else 0.0

    def heating_value(self, *, gross: bool) -> float | None:
        """For each standard cubic metre, if it can be burnt as it comes."""
        return None

"""What the solver asks of a fluid. Gas, liquid and black oil differ only here."""

from dataclasses import dataclass, field
from typing import Protocol

from pipespec.methods.constants import Array
from pipespec.stages.line.grid import Conduit
from pipespec.units.parse import Flow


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


class Medium(Protocol):
    @property
    def exponent(self) -> int:
        """The solver integrates P to this power, which falls almost evenly: 2 for a gas, 1 for a liquid."""

    def mass_flow(self, flow: Flow) -> float: ...

    def density(self, pressure: Array, temperature: Array) -> Array: ...

    def flowing(self, pressure: Array, temperature: Array, flow: Array, conduit: Conduit) -> Flowing: ...

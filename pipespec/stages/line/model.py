"""A line as built, a duty asked of it, and the profile that results."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipespec.methods.constants import Array
from pipespec.stages.line.grid import Conduit, Grid, Pipe, grid_of
from pipespec.stages.line.medium import Flowing, Medium
from pipespec.stages.line.route import Route


@dataclass(frozen=True, eq=False)
class Line:
    route: Route
    medium: Medium
    # One for each stretch of the route.
    pipes: tuple[Pipe, ...]
    roughness: float
    # One bore in place of the pipes', to ask what bore would just deliver.
    trial_bore: float | None = None

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.route)

    @cached_property
    def conduit(self) -> Conduit:
        bores = np.array([self.trial_bore or pipe.bore for pipe in self.pipes])
        return self.grid.conduit(bores[self.grid.stretch], self.roughness)

    def with_bore(self, bore: float) -> "Line":
        line = replace(self, trial_bore=bore)
        line.__dict__["grid"] = self.grid
        return line


@dataclass(frozen=True)
class Duty:
    """`flow` is in kg/s at the far end. A flow or inlet pressure of NaN is to be solved for."""

    flow: float
    inlet_pressure: float
    inlet_temperature: float
    delivery_pressure: float


@dataclass(frozen=True, eq=False)
class Profile:
    """Pressure and temperature at each node. Past the point where the pressure runs out they mean nothing."""

    line: Line
    duty: Duty
    pressure: Array
    temperature: Array
    # The pressure to the medium's exponent, which goes on falling smoothly where the pressure cannot.
    potential: Array
    floor: Array
    flow: Array
    cells: Flowing
    converged: bool

    @cached_property
    def reached(self) -> int:
        """How many nodes the flow gets to."""
        lost = ~(self.potential >= self.floor**self.line.medium.exponent * (1 - 1e-8))
        return 0 if not self.converged else int(lost.argmax()) if lost.any() else len(lost)

    @property
    def complete(self) -> bool:
        return self.reached == len(self.pressure)

    @property
    def runs_out_at(self) -> float:
        spare = self.potential - self.floor**self.line.medium.exponent
        around = [self.reached, max(self.reached - 1, 0)]
        return float(np.interp(0, spare[around], self.line.grid.distance[around]))

    def valid(self, values: Array) -> Array:
        """Values at nodes or in cells, with NaN where the flow does not get to."""
        count = self.reached - (len(self.pressure) - len(values))
        return np.where(np.arange(len(values)) < count, values, np.nan)

    @property
    def outlet_pressure(self) -> float:
        return float(self.pressure[-1]) if self.complete else np.nan

    @cached_property
    def entering(self) -> Flowing:
        """The fluid at the start of each cell."""
        return self.line.medium.flowing(
            self.pressure[:-1], self.temperature[:-1], self.flow, self.line.conduit
        )

    @cached_property
    def leaving(self) -> Flowing:
        return self.line.medium.flowing(self.pressure[1:], self.temperature[1:], self.flow, self.line.conduit)

    def at_nodes(self, name: str) -> Array:
        """A property of the flow at every node, by its attribute or its key in `extra`."""
        first, rest = (
            each.extra[name] if "." in name else getattr(each, name) for each in (self.entering, self.leaving)
        )
        return self.valid(np.append(first[0], rest))

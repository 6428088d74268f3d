"""Pressure along the line, for all cells at once.

Each pass takes the fluid's properties from the last profile and integrates the gradient from the inlet.
An error at one point affects only what lies downstream, so the passes converge quickly.
"""

import numpy as np

from pipespec.methods import friction
from pipespec.methods.constants import Array
from pipespec.methods.numerics import recurrence
from pipespec.stages.line.grid import between
from pipespec.stages.line.model import Duty, Line, Profile

_MOST_PASSES = 200
_PRECISION = 1e-10
_VACUUM = 100.0


def _potential(line: Line, inlet: float, pressure: Array, gradient: Array) -> Array:
    n = line.medium.exponent
    fall = n * between(pressure) ** (n - 1) * gradient * line.grid.length
    return recurrence(inlet**n, np.ones_like(fall), -fall)


def _pressure(line: Line, potential: Array, floor: Array | float) -> Array:
    n = line.medium.exponent
    pressure: Array = np.maximum(potential, floor**n) ** (1 / n)
    return pressure


def _settled(new: Array, old: Array) -> bool:
    return bool(np.abs(new - old).max() <= _PRECISION * np.abs(new).max())


def solve(line: Line, duty: Duty, near: Profile | None = None) -> Profile:
    """The profile for a known flow and inlet pressure. `near`, a similar profile, saves some passes."""
    nodes = len(line.grid.distance)
    pressure = np.full(nodes, duty.inlet_pressure)
    temperature = np.full(nodes, duty.inlet_temperature)
    if near and near.converged and len(near.pressure) == nodes:
        pressure = near.pressure
    flow = np.full(nodes - 1, duty.flow)
    potential, converged = np.zeros(nodes), False
    for _ in range(_MOST_PASSES):
        cells = line.medium.flowing(between(pressure), between(temperature), flow, line.conduit)
        floor = np.maximum(np.append(cells.floor[0], cells.floor), _VACUUM)
        previous, potential = potential, _potential(line, duty.inlet_pressure, pressure, cells.gradient)
        if not np.isfinite(potential).all():
            break
        pressure = _pressure(line, potential, floor)
        if converged := _settled(potential, previous):
            break
    return Profile(line, duty, pressure, temperature, potential, floor, flow, cells, converged)


def shut_in(line: Line, inlet_pressure: float, temperature: Array) -> Array:
    """Pressure at each node with no flow: the inlet's, and the weight of the fluid."""
    pressure = np.full(len(temperature), inlet_pressure)
    for _ in range(_MOST_PASSES):
        density = line.medium.density(between(pressure), between(temperature))
        gradient = friction.elevation_gradient(density, line.grid.slope, 1.0)
        previous, pressure = (
            pressure,
            _pressure(line, _potential(line, inlet_pressure, pressure, gradient), _VACUUM),
        )
        if not np.isfinite(pressure).all() or _settled(pressure, previous):
            break
    return pressure

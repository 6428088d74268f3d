"""A gas's properties on arrays, interpolated in a table that fills as it is read.

An equation of state costs microseconds a point, and a long route needs millions of points. The nodes
are fixed, so a result never depends on what was asked before. Interpolation moves Z by about 1e-6.
"""

from collections.abc import Callable

import numpy as np

from pipespec.methods.constants import Array
from pipespec.methods.gas import GasState

PRESSURES = (1e3, 70e6)
TEMPERATURES = (150.0, 600.0)
_PRESSURE_STEP = 1e5
_TEMPERATURE_STEP = 1.0
_COLUMNS = int((TEMPERATURES[1] - TEMPERATURES[0]) / _TEMPERATURE_STEP) + 2
_ROWS = int(PRESSURES[1] / _PRESSURE_STEP) + 2
_CORNERS = np.array([[0], [1], [_COLUMNS], [_COLUMNS + 1]])


class Lattice:
    def __init__(self, state: Callable[[float, float], GasState]) -> None:
        self._state = state
        self._table = np.zeros((3, _ROWS * _COLUMNS))
        self._filled = np.zeros(_ROWS * _COLUMNS, dtype=bool)

    def __call__(self, pressure: Array, temperature: Array) -> Array:
        """Rows of Z, specific heat and Joule-Thomson coefficient. Outside the table, those at its edge."""
        row, down = np.divmod((np.clip(pressure, *PRESSURES) - PRESSURES[0]) / _PRESSURE_STEP, 1)
        column, across = np.divmod(
            (np.clip(temperature, *TEMPERATURES) - TEMPERATURES[0]) / _TEMPERATURE_STEP, 1
        )
        nodes = (row * _COLUMNS + column).astype(np.intp) + _CORNERS
        for node in np.unique(nodes[~self._filled[nodes]]).tolist():
            i, j = divmod(node, _COLUMNS)
            state = self._state(PRESSURES[0] + i * _PRESSURE_STEP, TEMPERATURES[0] + j * _TEMPERATURE_STEP)
            self._table[:, node] = state.z, state.specific_heat, state.joule_thomson
            self._filled[node] = True
        weights = np.array(
            [(1 - down) * (1 - across), (1 - down) * across, down * (1 - across), down * across]
        )
        values: Array = (self._table.take(nodes, axis=1) * weights).sum(axis=1)
        return values

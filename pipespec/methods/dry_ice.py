"""The sublimation line of carbon dioxide (Span and Wagner, 1996)."""

import math

from pipespec.methods.numerics import root

_TRIPLE_TEMPERATURE, TRIPLE_PRESSURE = 216.592, 517950.0


def sublimation_temperature(pressure: float) -> float:
    """Return the temperature at which solid and vapour coexist, below the triple point.

    >>> round(sublimation_temperature(101325) - 273.15, 1)
    -78.5
    """

    def excess(temperature: float) -> float:
        below = 1 - temperature / _TRIPLE_TEMPERATURE
        series = -14.740846 * below + 2.4327015 * math.pow(below, 1.9) - 5.3061778 * math.pow(below, 2.9)
        return series / (1 - below) - math.log(pressure / TRIPLE_PRESSURE)

    return root(excess, 50.0, _TRIPLE_TEMPERATURE)

"""Pressure-temperature ratings of carbon steel flanges: ASME B16.5, material group 1.1."""

import numpy as np

from pipespec.data.references import B16_5
from pipespec.methods.constants import PSI, from_fahrenheit

RATINGS = B16_5.cite(confirmed=False)

_TEMPERATURES = [from_fahrenheit(degrees) for degrees in (100, 200, 300, 400)]
_PSIG = {
    150: (285, 260, 230, 200),
    300: (740, 680, 655, 635),
    400: (985, 905, 870, 845),
    600: (1480, 1360, 1310, 1265),
    900: (2220, 2035, 1965, 1900),
    1500: (3705, 3395, 3270, 3170),
    2500: (6170, 5655, 5450, 5280),
}
CLASSES = tuple(_PSIG)
HOTTEST = _TEMPERATURES[-1]


def rating(flange_class: int, temperature: float) -> float:
    """Gauge pressure that a class may hold. Beyond the table, nothing is allowed."""
    if temperature > HOTTEST * (1 + 1e-12):
        return 0.0
    return float(np.interp(temperature, _TEMPERATURES, _PSIG[flange_class])) * PSI


def lightest_class(pressure: float, temperature: float) -> int:
    """The first class that holds, or the heaviest. Class 400 is seldom stocked, and is passed over."""
    holding = (each for each in CLASSES if each != 400 and rating(each, temperature) * (1 + 1e-9) >= pressure)
    return next(holding, CLASSES[-1])

"""Design values for cathodic protection, from secondary copies of DNV-RP-F103 (2019) and B401 (2010)."""

from typing import NamedTuple

import numpy as np

from pipespec.methods.constants import FOOT

# The share of bare steel when new, and its growth each year.
COATINGS = {
    "fbe": (0.03, 0.001),
    "3lpe": (0.001, 0.00003),
    "3lpp": (0.001, 0.00003),
    "asphalt_enamel": (0.01, 0.0003),
    "bare": (1.0, 0.0),
}
FBE_UNDER_CONCRETE = (0.03, 0.0003)
PROTECTED = -0.80
BRACELET_UTILISATION = 0.80


class Alloy(NamedTuple):
    density: float
    # In Ah/kg and volts against Ag/AgCl, in seawater and then in sediment.
    capacities: tuple[float, float]
    potentials: tuple[float, float]


ALLOYS = {
    "aluminium": Alloy(2700, (2000, 1500), (-1.05, -0.95)),
    "zinc": Alloy(7130, (780, 700), (-1.00, -0.95)),
}


def current_density(temperature: float, *, buried: bool) -> float:
    """In A/m2 of bare steel, by the fluid's temperature."""
    band = int(np.searchsorted((25, 50, 80, 120), round(temperature - 273.15, 6)))
    return ((20, 30, 40, 60, 80) if buried else (50, 60, 75, 100, 130))[band] / 1000


def mendez_density(depth: float) -> float:
    return (0.003 if depth <= 15 else 0.006) / FOOT**2

"""The arrest of a running ductile fracture, by Battelle's method (Maxey, 1974).

The equations are empirical: stresses and pressures in MPa, lengths in mm, and full-size Charpy energy in J.
"""

import numpy as np

from pipespec.methods.constants import PI, Real

# The Folias factor at the crack length that Battelle's tests gave.
BULGING = 3.33
# One over the ligament of a full-size Charpy bar, 80 mm2, in the units above.
_PER_LIGAMENT = 12.5
# On the pressure that drives the crack, for CO2 (ISO 27913:2016; unconfirmed). Other fluids borrow it.
DRIVING_FACTOR = 1.2


def flow_stress(smys: Real) -> Real:
    return smys + 69


def mean_radius(diameter: Real, wall: Real) -> Real:
    return (diameter - wall) / 2


def resistance(toughness: Real, modulus: Real, flow: Real, radius: Real, wall: Real) -> Real:
    return _PER_LIGAMENT * toughness * modulus * PI / (24 * flow**2 * np.sqrt(radius * wall))


def plastic_limit(flow: Real, radius: Real, wall: Real) -> Real:
    """The arrest pressure of a pipe of unlimited toughness."""
    return flow * wall / (BULGING * radius)


def arrest_pressure(limit: Real, resistance: Real) -> Real:
    """Below this, a crack cannot keep running.

    >>> round(float(arrest_pressure(plastic_limit(519, 305, 12), resistance(70, 210000, 519, 305, 12))), 2)
    5.23
    """
    return 2 * limit / PI * np.arccos(np.exp(-resistance))


def resistance_needed(pressure: Real, limit: Real) -> Real:
    """For a pressure below the plastic limit."""
    return -np.log(np.cos(PI * pressure / (2 * limit)))

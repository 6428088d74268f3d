"""Cathodic protection, in SI."""

import numpy as np

from pipespec.methods.constants import PI, Constant, Real

STEEL_RESISTIVITY = Constant(1.8e-7, "constant.steel_resistivity")


def mean_breakdown(initial: Real, rate: Real, life: Real) -> Real:
    return np.minimum(initial + rate * life / 2, 1)


def final_breakdown(initial: Real, rate: Real, life: Real) -> Real:
    return np.minimum(initial + rate * life, 1)


def current_demand(area: Real, density: Real, breakdown: Real) -> Real:
    return area * density * breakdown


def anode_mass(current: Real, life: Real, utilisation: Real, capacity: Real) -> Real:
    return current * life / (utilisation * capacity)


def spent_area(inner: Real, thickness: Real, utilisation: Real, length: Real) -> Real:
    """The outside of a bracelet worn down to its utilisation."""
    return PI * (inner + 2 * thickness * (1 - utilisation)) * length


def bracelet_resistance(resistivity: Real, area: Real) -> Real:
    """McCoy's formula."""
    return 0.315 * resistivity / np.sqrt(area)


def bed_resistance(resistivity: Real, count: Real, length: Real, diameter: Real, spacing: Real) -> Real:
    """Vertical rods in a row: Dwight's formula, with Sunde's term for their interference, which is nil for one."""
    interference = 2 * length / spacing * np.maximum(np.log(0.656 * count), 0)
    return resistivity / (2 * count * PI * length) * (np.log(8 * length / diameter) - 1 + interference)


def pipe_resistance(diameter: Real, wall: Real) -> Real:
    return STEEL_RESISTIVITY / (PI * (diameter - wall) * wall)


def leakage(diameter: Real, density: Real, breakdown: Real, least_shift: Real) -> Real:
    """The coat's conductance per metre, if it draws its design current at the least protective shift."""
    return PI * diameter * density * breakdown / least_shift


def reach(most_shift: Real, least_shift: Real, attenuation: Real) -> Real:
    """How far a station protects on each side, on a line that carries no current beyond."""
    return np.arccosh(most_shift / least_shift) / attenuation


def station_current(least_shift: Real, attenuation: Real, resistance: Real, half_span: Real) -> Real:
    return 2 * least_shift * attenuation / resistance * np.sinh(attenuation * half_span)

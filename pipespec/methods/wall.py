"""Pressure design of a steel pipe. Pressures here are gauge, and D is the outside diameter."""

from typing import NamedTuple

import numpy as np

from pipespec.methods.constants import (
    GRAVITY,
    PI,
    STEEL_DENSITY,
    STEEL_EXPANSION,
    STEEL_MODULUS,
    WATER_DENSITY,
    Array,
    Real,
)

POISSON = 0.3


def allowable_stress(smys: Real, design_factor: Real, joint_factor: Real, temperature_factor: Real) -> Real:
    return smys * design_factor * joint_factor * temperature_factor


def in_hydrogen(stress: Real, material_factor: Real) -> Real:
    return stress * material_factor


def required_wall(pressure: Real, diameter: Real, allowable_stress: Real, allowance: Real) -> Real:
    """Wall that holds a pressure in hoop stress, t = P D / (2 S), plus the corrosion allowance.

    Thin-wall theory: conservative below D/t = 30. ASME B31.8 841.1.1; 49 CFR 192.105.

    >>> round(required_wall(6.895e6, 0.9144, 258.1e6, 0.0), 5)
    0.01221
    """
    return pressure * diameter / (2 * allowable_stress) + allowance


def allowable_pressure(wall: Real, allowance: Real, diameter: Real, allowable_stress: Real) -> Real:
    return 2 * allowable_stress * (wall - allowance) / diameter


def mean_diameter_wall(pressure: Real, diameter: Real, allowable_stress: Real, allowance: Real) -> Real:
    """The same on the mean diameter, from S = P (D - t) / (2 t).

    >>> round(mean_diameter_wall(10e6, 0.41, 200e6, 0.0), 6)
    0.01
    """
    return plastic_wall(pressure, diameter, allowable_stress) + allowance


def mean_diameter_pressure(wall: Real, allowance: Real, diameter: Real, allowable_stress: Real) -> Real:
    return 2 * allowable_stress * (wall - allowance) / (diameter - (wall - allowance))


class Tolerance(NamedTuple):
    """How much thinner than nominal a mill may make the wall: a share of it, or a thickness."""

    amount: Real
    is_share: bool = True


def minimum_wall(nominal: Real, tolerance: Tolerance) -> Real:
    return nominal * (1 - tolerance.amount) if tolerance.is_share else nominal - tolerance.amount


def nominal_wall(minimum: Real, tolerance: Tolerance) -> Real:
    """
    >>> nominal_wall(0.007, Tolerance(0.125))
    0.008
    """
    return minimum / (1 - tolerance.amount) if tolerance.is_share else minimum + tolerance.amount


def plastic_wall(pressure: Real, diameter: Real, allowable_stress: Real) -> Real:
    """Polyethylene's hoop stress is taken on its mean diameter."""
    return pressure * diameter / (2 * allowable_stress + pressure)


def plastic_pressure(allowable_stress: Real, ratio: Real) -> Real:
    """
    >>> plastic_pressure(5e6, 17)
    625000.0
    """
    return 2 * allowable_stress / (ratio - 1)


def hoop_stress(pressure: Real, diameter: Real, wall: Real) -> Real:
    return pressure * diameter / (2 * wall)


def bore(diameter: Real, wall: Real) -> Real:
    return diameter - 2 * wall


def linear_mass(diameter: Real, wall: Real) -> Real:
    """Steel in plain-end pipe, kg/m.

    >>> round(linear_mass(0.610, 0.00953), 1)
    141.1
    """
    return PI * (diameter - wall) * wall * STEEL_DENSITY


def restrained_stress(hoop: Real, installed: Real, operating: Real) -> Real:
    """Longitudinal stress in straight, fully restrained pipe, tension positive. ASME B31.8 833.2, 833.3."""
    return POISSON * hoop + STEEL_MODULUS * (STEEL_EXPANSION * (installed - operating))


def combined_stress(hoop: Real, longitudinal: Real) -> Real:
    """Tresca's equivalent stress for hoop and longitudinal stress alone. ASME B31.8 833.4."""
    return np.maximum(np.maximum(np.abs(hoop - longitudinal), hoop), np.abs(longitudinal))


def greatest_hoop(limit: float, installed: float, operating: float) -> float:
    """The hoop stress at which `combined_stress` in restrained pipe reaches a limit."""
    thermal = float(restrained_stress(0.0, installed, operating))
    return min(limit, (limit + thermal) / (1 - POISSON), (limit - thermal) / POISSON)


def low_pressure_test(for_strength: Real, for_leaks: Real) -> Real:
    return np.maximum(for_strength, for_leaks)


def maop(wall_limit: Real, flange_limit: Real, test_pressure: Real, test_factor: Real) -> Real:
    """A line may run at the least of what its wall, its flanges and its pressure test allow."""
    return np.minimum(np.minimum(wall_limit, flange_limit), test_pressure / test_factor)


def lesser(first: Real, second: Real) -> Real:
    return np.minimum(first, second)


def under_water(pressure: Real, depth: Real) -> Real:
    """Pressure at a depth below a point of a water-filled pipe."""
    return pressure + WATER_DENSITY * (GRAVITY * depth)


def hydrotest_sections(needed: Array, allowed: Array) -> list[tuple[int, int]]:
    """The fewest runs of cells, as (first, past the last), that can each be tested with one head of water.

    Both arguments are pressures referred to one elevation: the least that proves each cell, and the
    most that it may take. A cell that cannot meet both joins its like, for the stress check to fail.
    """
    allowed = np.where(needed > allowed, np.inf, allowed)
    sections, start = [], 0
    while start < len(needed):
        clash = np.maximum.accumulate(needed[start:]) > np.minimum.accumulate(allowed[start:])
        end = start + int(clash.argmax()) if clash.any() else len(needed)
        sections.append((start, end))
        start = end
    return sections

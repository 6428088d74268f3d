"""Compressing and throttling a real gas, on any equation of state."""

import math
from collections.abc import Callable

from pipespec.methods.constants import GAS_CONSTANT, Real
from pipespec.methods.gas import GasState

State = Callable[[float, float], GasState]
_NEWTON_PASSES = 40


def temperature_at_enthalpy(state: State, pressure: float, enthalpy: float, guess: float) -> float:
    """NaN if the equation of state has no gas there."""
    for _ in range(_NEWTON_PASSES):
        here = state(pressure, guess)
        step = (enthalpy - here.enthalpy) / here.specific_heat
        if not abs(step) > 1e-9:
            return guess + step
        guess += max(min(step, 40.0), -20.0)
    return math.nan


def temperature_at_entropy(state: State, pressure: float, entropy: float, guess: float) -> float:
    for _ in range(_NEWTON_PASSES):
        here = state(pressure, guess)
        step = (entropy - here.entropy) / here.specific_heat
        if not abs(step) > 1e-12:
            return guess * math.exp(step)
        guess *= math.exp(max(min(step, 0.2), -0.1))
    return math.nan


def stage_count(ratio: float, max_ratio: float) -> int:
    """The fewest equal stages that each keep within the limit.

    >>> stage_count(4, 4), stage_count(4.01, 4), stage_count(16, 4)
    (1, 2, 2)
    """
    return max(math.ceil(math.log(ratio) / math.log(max_ratio) - 1e-9), 1)


def stage(
    state: State, suction: float, temperature: float, discharge: float, efficiency: float
) -> tuple[float, float]:
    """The isentropic head in J/kg, and the temperature after a stage of this isentropic efficiency."""
    start = state(suction, temperature)
    ideal = temperature_at_entropy(
        state, discharge, start.entropy, temperature * (discharge / suction) ** 0.23
    )
    if math.isnan(ideal):
        return math.nan, math.nan
    head = state(discharge, ideal).enthalpy - start.enthalpy
    return head, temperature_at_enthalpy(state, discharge, start.enthalpy + head / efficiency, ideal)


def handbook_head(z: Real, temperature: Real, molar_mass: Real, exponent: Real, ratio: Real) -> Real:
    """Isentropic head with Z and the isentropic exponent held at their suction values."""
    work = z * GAS_CONSTANT * temperature / molar_mass
    return work * (exponent / (exponent - 1)) * (ratio ** ((exponent - 1) / exponent) - 1)


def shaft_power(flow: Real, head: Real, efficiency: Real) -> Real:
    return flow * head / efficiency


def fuel_flow(power: Real, heat_rate: Real, heating_value: Real) -> Real:
    return power * heat_rate / heating_value

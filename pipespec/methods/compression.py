"""Compressing and throttling a real gas, on any equation of state."""

import math
from collections.abc import Callable

from pipespec.methods.constants import GAS_CONSTANT, Real
from pipespec.methods.gas import GasState

State = Callable[[float, float], GasState]
_NEWTON_PASSES, _MOST_PASSES = 10, 70


def _temperature(step_at: Callable[[float], float], guess: float) -> float:
    """Return where Newton's step vanishes, or NaN.

    Near a critical point the specific heat has a peak, around which the steps can cycle. The bracket is then halved.
    """
    low, high = 0.0, math.inf
    for turn in range(_MOST_PASSES):
        step = step_at(guess)
        if not abs(step) > 1e-9:
            return guess + step
        low, high = (guess, high) if step > 0 else (low, guess)
        guess += max(min(step, 0.2 * guess), -0.1 * guess)
        if low and high < math.inf and (turn >= _NEWTON_PASSES or not low < guess < high):
            guess = (low + high) / 2
    return math.nan


def temperature_at_enthalpy(state: State, pressure: float, enthalpy: float, guess: float) -> float:
    """As one phase. NaN if the equation of state has none there."""

    def step(temperature: float) -> float:
        here = state(pressure, temperature)
        return (enthalpy - here.enthalpy) / here.specific_heat

    return _temperature(step, guess)


def temperature_at_entropy(state: State, pressure: float, entropy: float, guess: float) -> float:
    def step(temperature: float) -> float:
        here = state(pressure, temperature)
        return temperature * (entropy - here.entropy) / here.specific_heat

    return _temperature(step, guess)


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

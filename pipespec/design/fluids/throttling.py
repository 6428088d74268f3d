"""A fluid let down at constant enthalpy, with the latent heat of whatever condenses or boils."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pipespec.design.fluids import analysis
from pipespec.design.fluids.gas_properties import Gas
from pipespec.methods import compression
from pipespec.methods.constants import Array

# In K. This far above the tabulated dew line a fluid is one gas, and needs no flash.
_CLEAR_OF_DEW = 2.0
# In K. A saturated pure fluid is put this far under the dew line, so that a check of the dew margin sees its liquid.
_UNDER_DEW = 0.01
# The coldest temperature that is tried, over the dew point.
_COLDEST = 0.35
# A flash of many states costs little more than a flash of one, so each round tries many temperatures.
_TRIALS, _ROUNDS = 17, 3


class Throttled(NamedTuple):
    """The temperature is NaN if the equation of state has no answer."""

    temperature: float
    has_liquid: bool


def _dew_point(gas: Gas, pressure: float) -> float:
    """Return the dew point, or minus infinity for a gas that is known only by its gravity."""
    return float(gas.envelope.dew_temperature(np.array([pressure]))[0]) if gas.envelope else -math.inf


def _enthalpies(gas: Gas, pressure: float, temperatures: Array) -> Array:
    """Return the enthalpy in equilibrium: Peng-Robinson splits the phases, and GERG-2008 gives that of each."""
    envelope, fractions = gas.envelope, gas.fractions
    assert envelope
    names = [name for name in fractions if name != "water"] or ["water"]
    split = envelope.mixture.flash(envelope.fractions, np.full_like(temperatures, pressure), temperatures)
    whole = {liquid: analysis.equation_of(fractions, liquid=liquid) for liquid in (False, True)}
    dry, enthalpies = sum(fractions[name] for name in names), []

    def of_phase(moles: dict[str, float], temperature: float, *, liquid: bool) -> float:
        total = sum(moles.values())
        equation = analysis.equation_of({name: n / total for name, n in moles.items()}, liquid=liquid)
        return total * equation.molar_mass / gas.molar_mass * equation.state(pressure, temperature).enthalpy

    for row, temperature in enumerate(temperatures.tolist()):
        share = float(split.vapour_share[row])
        if not 0 < share < 1:
            enthalpies.append(
                whole[gas.is_liquid(pressure, temperature)].state(pressure, temperature).enthalpy
            )
            continue
        # The flash leaves the water out, so it stays in the vapour.
        vapour = fractions | dict(zip(names, (dry * share * split.vapour[row]).tolist(), strict=True))
        liquid = dict(zip(names, (dry * (1 - share) * split.liquid[row]).tolist(), strict=True))
        enthalpies.append(
            of_phase(vapour, temperature, liquid=False) + of_phase(liquid, temperature, liquid=True)
        )
    return np.array(enthalpies)


def enthalpy(gas: Gas, pressure: float, temperature: float) -> float:
    """Return the specific enthalpy of the fluid in whatever phases it has at this state."""
    if temperature > _dew_point(gas, pressure) + _CLEAR_OF_DEW:
        return gas.state(pressure, temperature).enthalpy
    return float(_enthalpies(gas, pressure, np.array([temperature]))[0])


@lru_cache(maxsize=256)
def _flashed(gas: Gas, pressure: float, wanted: float) -> Throttled:
    """Bracket the temperature. The enthalpy of a pure fluid jumps where it boils, so Newton's method cannot."""
    dew = _dew_point(gas, pressure)
    low, high = _COLDEST * dew, dew + 2 * _CLEAR_OF_DEW
    for _ in range(_ROUNDS):
        trials = np.linspace(low, high, _TRIALS)
        excess = _enthalpies(gas, pressure, trials) - wanted
        trials, excess = trials[np.isfinite(excess)], excess[np.isfinite(excess)]
        under = np.flatnonzero(excess[:-1] <= 0)
        if not under.size or excess[-1] < 0:
            return Throttled(math.nan, True)
        bracket = slice(under[-1], under[-1] + 2)
        low, high = trials[bracket].tolist()
    temperature = float(np.interp(0.0, excess[bracket], trials[bracket]))
    if gas.is_liquid(pressure, low) or temperature < dew:
        return Throttled(min(temperature, dew - _UNDER_DEW), True)
    return Throttled(temperature, False)


def at_enthalpy(gas: Gas, pressure: float, wanted: float, guess: float) -> Throttled:
    """Return the state at a pressure and a specific enthalpy."""
    dew = _dew_point(gas, pressure)
    as_gas = compression.temperature_at_enthalpy(gas.state, pressure, wanted, max(guess, dew + _CLEAR_OF_DEW))
    if not gas.envelope or as_gas > dew + _CLEAR_OF_DEW:
        return Throttled(as_gas, False)
    return _flashed(gas, pressure, wanted)


def throttled(gas: Gas, inlet: float, temperature: float, outlet: float) -> Throttled:
    """Return the state after a valve that lets the fluid down from one pressure to another."""
    return at_enthalpy(gas, outlet, enthalpy(gas, inlet, temperature), temperature)

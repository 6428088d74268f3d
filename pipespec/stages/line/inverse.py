"""The inverse solves: the inlet pressure, flow or bore at which the line just meets its least pressures."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pipespec.methods import friction, lattice
from pipespec.methods.numerics import rising_root
from pipespec.stages.line.model import Duty, Line, Profile
from pipespec.stages.line.solver import solve

INLET_PRESSURES = (5e3, lattice.PRESSURES[1])
FLOWS = (1e-7, 1e5)
BORES = (1e-3, 5.0)
_TYPICAL_VELOCITY = 3.0


def margin(profile: Profile) -> float:
    """Positive if the pressure is above what is needed everywhere, and smooth through zero."""
    if not profile.converged:
        return -1.0
    least = profile.floor.copy()
    least[-1] = max(least[-1], profile.duty.delivery_pressure)
    n = profile.line.medium.exponent
    return float((profile.potential - least**n).min() / profile.duty.delivery_pressure**n)


def _just_enough(
    trial: Callable[[float], tuple[Line, Duty]], guess: float, limits: tuple[float, float], sign: int = 1
) -> float | None:
    last: Profile | None = None

    def spare(value: float) -> float:
        nonlocal last
        last = solve(*trial(value), near=last)
        return sign * margin(last)

    return rising_root(spare, guess, *limits)


def least_inlet_pressure(line: Line, duty: Duty) -> float | None:
    return _just_enough(
        lambda p: (line, replace(duty, inlet_pressure=p)), duty.delivery_pressure, INLET_PRESSURES
    )


def capacity(line: Line, duty: Duty) -> float | None:
    density = line.medium.density(np.array([duty.inlet_pressure]), np.array([duty.inlet_temperature]))[0]
    guess = float(density * _TYPICAL_VELOCITY * friction.flow_area(line.conduit.bore.min()))
    return _just_enough(lambda flow: (line, replace(duty, flow=flow)), guess, FLOWS, sign=-1)


def required_bore(line: Line, duty: Duty) -> float | None:
    return _just_enough(lambda bore: (line.with_bore(bore), duty), line.pipes[0].bore, BORES)


def run(line: Line, duty: Duty) -> Profile:
    """The profile, with the duty's unknown solved for. If no value serves, the best tried is shown to fail."""
    if math.isnan(duty.inlet_pressure):
        duty = replace(duty, inlet_pressure=least_inlet_pressure(line, duty) or INLET_PRESSURES[1])
    elif math.isnan(duty.flow):
        duty = replace(duty, flow=capacity(line, duty) or FLOWS[0])
    return solve(line, duty)

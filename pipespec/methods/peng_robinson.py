"""Peng-Robinson (1976): fugacities, the test of whether a fluid stays in one phase, and the flash.

Every function takes many states at once. The components lie along the last axis.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pipespec.methods.constants import Array, Real

Mask = NDArray[np.bool_]
_ROOT2 = 2**0.5
_OMEGA_A, _OMEGA_B = 0.45723553, 0.07779607
# The volume over b at the critical point.
_CRITICAL_VOLUME = 3.9513730
_MOST_PASSES = 150
_LEAP_EVERY = 4
# In K.
WARMING = (233.0, 304.0)


def _outer_roots(a: Array, b: Array) -> Array:
    """The least and the greatest Z that the cubic allows, stacked. With one root, both are that."""
    c2, c1, c0 = b - 1, a - b * (3 * b + 2), b * (b * (b + 1) - a)
    p, q = c1 / 3 - c2 * c2 / 9, c2 * (c2 * c2 / 27 - c1 / 6) + c0 / 2
    gap = q * q + p * p * p
    far = np.cbrt(-q - np.copysign(np.sqrt(np.abs(gap)), q))
    radius = np.sqrt(np.maximum(-p, 1e-100))
    angle = np.arccos(np.clip(-q / radius**3, -1, 1)) / 3
    three = 2 * radius * np.cos([angle + 2 * np.pi / 3, angle])
    z = np.where(gap > 0, far - p / far, three) - c2 / 3
    return np.where(z > b, z, z[1])


@dataclass(frozen=True, eq=False)
class _Conditions:
    """The root of A, and B, of each component at each state."""

    root_a: Array
    b: Array
    attraction: Array
    # What each pair loses of its attraction when warm, and how far each state is warm.
    loss: Array | None
    warmth: Array

    def at(self, rows: Mask) -> "_Conditions":
        return _Conditions(self.root_a[rows], self.b[rows], self.attraction, self.loss, self.warmth[rows])

    def solve(self, fractions: Array) -> tuple[Array, Array, Array, Array]:
        """ln(phi) of each component in the phase of least Gibbs energy, and that phase's Z, A and B."""
        mixed = self.root_a * ((self.root_a * fractions) @ self.attraction)
        if self.loss is not None:
            mixed = mixed - self.warmth * self.root_a * ((self.root_a * fractions) @ self.loss)
        a, b = np.vecdot(fractions, mixed), np.vecdot(fractions, self.b)
        z = _outer_roots(a, b)
        free = np.log(z - b)
        pull = np.log((z + (1 + _ROOT2) * b) / (z + (1 - _ROOT2) * b)) / (2 * _ROOT2 * b)
        gibbs = z - free - a * pull
        z, free, pull = (np.where(gibbs[0] < gibbs[1], each[0], each[1]) for each in (z, free, pull))
        log_phi = self.b * ((z - 1 + a * pull) / b)[..., None] - free[..., None] - 2 * mixed * pull[..., None]
        return log_phi, z, a, b


@dataclass(frozen=True)
class Split:
    """A fluid in equilibrium: the share of its moles that is vapour, and the composition of each phase."""

    vapour_share: Array
    liquid: Array
    vapour: Array


@dataclass(frozen=True, eq=False)
class Mixture:
    """Critical temperatures in K, critical pressures in Pa and acentric factors, one for each component."""

    critical_temperature: Array
    critical_pressure: Array
    acentric: Array
    interaction: Array
    # What each interaction parameter gains between the temperatures of `WARMING`, as the square of the share.
    gain: Array | None = None

    def _at(self, pressure: Real, temperature: Real) -> _Conditions:
        t = np.asarray(temperature)[..., None] / self.critical_temperature
        p = np.asarray(pressure)[..., None] / self.critical_pressure
        kappa = 0.37464 + 1.54226 * self.acentric - 0.26992 * self.acentric**2
        root_a = np.sqrt(_OMEGA_A * p) / t * np.abs(1 + kappa * (1 - np.sqrt(t)))
        cold, warm = WARMING
        warmth = np.clip((np.asarray(temperature)[..., None] - cold) / (warm - cold), 0, 1) ** 2
        return _Conditions(root_a, _OMEGA_B * p / t, 1 - self.interaction, self.gain, warmth)

    def log_fugacity_coefficients(self, fractions: Array, pressure: Real, temperature: Real) -> Array:
        """ln(phi) of each component, in the phase of least Gibbs energy."""
        return self._at(pressure, temperature).solve(fractions)[0]

    def z(self, fractions: Array, pressure: Real, temperature: Real) -> Array:
        return self._at(pressure, temperature).solve(fractions)[1]

    def as_one_phase(self, fractions: Array, pressure: Real, temperature: Real) -> tuple[Mask, Mask]:
        """Taken as one pure fluid: whether it is denser than at its critical point, and whether it is colder."""
        _, z, a, b = self._at(pressure, temperature).solve(fractions)
        return z < _CRITICAL_VOLUME * b, a > b * _OMEGA_A / _OMEGA_B

    def _wilson(self, pressure: Array, temperature: Array) -> Array:
        """ln(K), by Wilson's estimate."""
        coldness = 1 - self.critical_temperature / temperature[:, None]
        return np.asarray(
            np.log(self.critical_pressure / pressure[:, None]) + 5.373 * (1 + self.acentric) * coldness
        )

    def splits(self, fractions: Array, pressure: Array, temperature: Array) -> Mask:
        """Whether a second phase forms, by Michelsen's (1982) tangent-plane test from Wilson's estimates."""
        found = np.zeros(len(pressure), dtype=bool)
        if len(fractions) == 1:
            return found
        # Each state has two trial phases, a heavy one and a light one.
        state, wilson = np.tile(np.arange(len(pressure)), 2), self._wilson(pressure, temperature)
        here = self._at(pressure[state], temperature[state])
        plane = np.log(fractions) + here.solve(fractions)[0]
        logs = np.log(fractions) + np.concatenate([-wilson, wilson])
        before = np.zeros_like(logs)
        for turn in range(1, _MOST_PASSES):
            amounts = np.exp(np.clip(logs, -200, 200))
            total = amounts.sum(axis=1)
            trial = amounts / total[:, None]
            step = plane - here.solve(trial)[0] - logs
            # The trial phase's Gibbs energy over the tangent plane.
            height = -np.vecdot(trial, step) - np.log(total)
            found[state[height < -1e-9]] = True
            logs = logs + step * (_leap(step, before)[:, None] if turn % _LEAP_EVERY == 0 else 1.0)
            trivial = np.abs(logs - np.log(fractions)).max(axis=1) < 0.02
            going = ~(found[state] | trivial) & (np.abs(step).max(axis=1) > 1e-5)
            if not going.any():
                break
            state, here, plane, logs, before = (
                state[going],
                here.at(going),
                plane[going],
                logs[going],
                step[going],
            )
        return found

    def flash(self, fractions: Array, pressure: Array, temperature: Array) -> Split:
        """At each pressure and temperature. A single phase is all vapour unless it is a liquid."""
        dense, cold = self.as_one_phase(fractions, pressure, temperature)
        share, two = np.where(dense & cold, 0.0, 1.0), self.splits(fractions, pressure, temperature)
        liquid, vapour = np.tile(fractions, (2, len(pressure), 1))
        if not two.any():
            return Split(share, liquid, vapour)
        here, logs = self._at(pressure[two], temperature[two]), self._wilson(pressure[two], temperature[two])
        for _ in range(10 * _MOST_PASSES):
            ratios = np.exp(logs)
            share[two] = vapour_share(fractions, ratios)
            heavy = fractions / (1 + share[two, None] * (ratios - 1))
            liquid[two], vapour[two] = (x / x.sum(axis=1, keepdims=True) for x in (heavy, heavy * ratios))
            before, logs = logs, here.solve(liquid[two])[0] - here.solve(vapour[two])[0]
            if np.abs(logs - before).max() < 1e-9:
                break
        return Split(share, liquid, vapour)


def _leap(step: Array, before: Array) -> Array:
    """The sum of the steps to come, over this one, if each shrinks as this did."""
    ratio = np.vecdot(step, before) / np.maximum(np.vecdot(before, before), 1e-300)
    return np.asarray(1 / (1 - np.clip(ratio, 0.0, 0.9)))


def vapour_share(fractions: Array, ratios: Array) -> Array:
    """The root of Rachford and Rice's (1952) equation, kept from 0 to 1.

    >>> vapour_share(np.array([0.5, 0.5]), np.array([[2.0, 0.5]])).round(9).tolist()
    [0.5]
    """
    share, excess = np.full(len(ratios), 0.5), ratios - 1
    for halving in range(2, 45):
        share += np.copysign(0.5**halving, (excess / (1 + share[:, None] * excess)) @ fractions)
    return share

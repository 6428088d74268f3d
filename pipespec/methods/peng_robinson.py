"""Peng-Robinson (1976) fugacities, and a test of whether a gas stays in one phase."""

from dataclasses import dataclass

import numpy as np

from pipespec.methods.constants import Array

_ROOT2 = 2**0.5


@dataclass(frozen=True)
class Mixture:
    """Critical temperatures in K, critical pressures in Pa and acentric factors, one for each component."""

    critical_temperature: Array
    critical_pressure: Array
    acentric: Array
    interaction: Array | float = 0.0

    def log_fugacity_coefficients(self, fractions: Array, pressure: float, temperature: float) -> Array:
        """ln(phi) of each component, in the phase of least Gibbs energy."""
        t, p = temperature / self.critical_temperature, pressure / self.critical_pressure
        kappa = 0.37464 + 1.54226 * self.acentric - 0.26992 * self.acentric**2
        root_a = np.sqrt(0.45723553 * p) / t * np.abs(1 + kappa * (1 - np.sqrt(t)))
        each_b = 0.07779607 * p / t
        mixed = (np.outer(root_a, root_a) * (1 - self.interaction)) @ fractions
        a, b = float(fractions @ mixed), float(fractions @ each_b)
        roots = np.roots([1, b - 1, a - 3 * b**2 - 2 * b, b**3 + b**2 - a * b])
        phases = [
            each_b / b * (z - 1)
            - np.log(z - b)
            - (2 * mixed - a * each_b / b)
            / (2 * _ROOT2 * b)
            * np.log((z + (1 + _ROOT2) * b) / (z + (1 - _ROOT2) * b))
            for z in roots.real[(np.abs(roots.imag) < 1e-9) & (roots.real > b)]
        ]
        best: Array = min(phases, key=lambda phase: float(fractions @ phase))
        return best

    def splits(self, fractions: Array, pressure: float, temperature: float) -> bool:
        """Whether a second phase forms, by Michelsen's (1982) tangent-plane test from Wilson's estimates."""
        feed = np.log(fractions) + self.log_fugacity_coefficients(fractions, pressure, temperature)
        wilson = np.log(self.critical_pressure / pressure) + 5.373 * (1 + self.acentric) * (
            1 - self.critical_temperature / temperature
        )
        for direction in (-1, 1):
            amounts = fractions * np.exp(direction * wilson)
            for _ in range(200):
                trial = amounts / amounts.sum()
                previous = amounts
                amounts = np.exp(feed - self.log_fugacity_coefficients(trial, pressure, temperature))
                if np.abs(amounts - previous).max() < 1e-8:
                    break
            if amounts.sum() > 1 + 1e-6:
                return True
        return False

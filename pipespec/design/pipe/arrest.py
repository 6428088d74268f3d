"""Whether one pipe stops a running ductile fracture. All is in SI, and pressures are gauge."""

import math
from dataclasses import dataclass, replace

from pipespec.methods import fracture
from pipespec.methods.constants import STEEL_MODULUS
from pipespec.methods.numerics import root

_MPA, _MM = 1e6, 1e-3
_THINNEST = 1e-6
# In J, the Charpy energy that line pipe is taken to have with none ordered. The figure is our own.
ANY_STEEL = 10.0


@dataclass(frozen=True)
class Arrest:
    diameter: float
    wall: float
    allowance: float
    smys: float
    toughness: float
    # At which the fluid boils as it escapes.
    boiling: float

    @property
    def left(self) -> float:
        """The corroded wall."""
        return max(self.wall - self.allowance, _THINNEST)

    @property
    def driving(self) -> float:
        return fracture.DRIVING_FACTOR * self.boiling

    @property
    def _pipe(self) -> tuple[float, float, float]:
        wall = self.left / _MM
        return fracture.flow_stress(self.smys / _MPA), fracture.mean_radius(self.diameter / _MM, wall), wall

    @property
    def pressure(self) -> float:
        """That below which a crack stops."""
        resistance = fracture.resistance(self.toughness, STEEL_MODULUS / _MPA, *self._pipe)
        return float(fracture.arrest_pressure(fracture.plastic_limit(*self._pipe), resistance)) * _MPA

    @property
    def needed_toughness(self) -> float:
        """NaN if none would do in this wall."""
        limit = fracture.plastic_limit(*self._pipe) * _MPA
        if self.driving >= limit:
            return math.nan
        return float(
            fracture.resistance_needed(self.driving, limit)
            / fracture.resistance(1.0, STEEL_MODULUS / _MPA, *self._pipe)
        )

    @property
    def needed_wall(self) -> float:
        """With its allowance. NaN if none would do at this toughness."""

        def spare(wall: float) -> float:
            return replace(self, wall=wall).pressure - self.driving

        thinnest, thickest = self.allowance + _THINNEST, self.allowance + self.diameter / 3
        return (
            thinnest
            if spare(thinnest) >= 0
            else root(spare, thinnest, thickest)
            if spare(thickest) > 0
            else math.nan
        )

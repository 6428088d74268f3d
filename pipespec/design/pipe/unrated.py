"""A zone of a design with no code."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from pipespec.design.pipe.zones import Zone


@dataclass(frozen=True, eq=False)
class UnratedZone(Zone):
    """With no code, nothing is asked of the wall, and nothing is known of what it holds."""

    @property
    def required_wall(self) -> float:
        return 0.0

    @property
    def allowable_pressure(self) -> float:
        return math.inf

    @property
    def flange_rating(self) -> float:
        return math.inf

    @property
    def maop(self) -> float:
        return math.inf

    def _unmet(self) -> Iterator[str]:
        return iter(())

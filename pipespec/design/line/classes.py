"""Location classes from counts of buildings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pipespec.codes.code import Code
from pipespec.spec.sections.route import Overrides


@dataclass(frozen=True)
class Counted:
    start: float
    end: float
    stated: int
    # In the most crowded unit of length, such as a mile, that takes in any of it.
    in_a_mile: int
    location_class: int


def class_of(buildings: int, code: Code) -> int:
    """A class above those that counts give, such as that of tall buildings, must be stated."""
    return 1 + sum(buildings > most for most in code.setting("buildings.max_counts"))


def counted(
    spans: Sequence[tuple[float, float]], stretches: Sequence[Overrides], code: Code
) -> dict[int, Counted]:
    """By its place, each stretch that states a count. Those shorter than the unit add up within any one."""
    own = {at: each.buildings for at, each in enumerate(stretches) if each.buildings is not None}
    unit = code.setting("buildings.length", 0.0)
    short = {at: count for at, count in own.items() if count and spans[at][1] - spans[at][0] < unit}
    start, end = np.reshape([spans[at] for at in short], (-1, 2)).T
    counts, found = np.array([*short.values()]), {}
    for at, count in own.items():
        (first, last), most = spans[at], count
        if at in short:
            near = (end > first - unit) & (start < last + unit)
            # Where the buildings stand in a stretch is not known, so a mile that touches it has them all.
            miles = end[near & (end <= last), None] - 1e-6
            touched = (end[near] > miles) & (start[near] < miles + unit)
            most = int((touched @ counts[near]).max())
        found[at] = Counted(
            first, last, count, most, max(class_of(most, code), stretches[at].location_class or 1)
        )
    return found

"""The pressure at which a topic's checks would fail. A set point is within the lowest of all topics'."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pipespec.design.pipe.loads import bounding
from pipespec.design.pipe.zones import Zone
from pipespec.methods.constants import Array
from pipespec.record.checks import Check

_PRECISION = 1e-7


class Limit(NamedTuple):
    """The most gauge pressure from each start to its end. The two are equal for a point."""

    start: Array
    end: Array
    pressure: Array

    @classmethod
    def of(cls, start: float, end: float, pressure: float) -> "Limit":
        return cls(np.array([start]), np.array([end]), np.array([pressure]))


def highest_passing(zone: Zone, checks: Callable[[Zone], Iterable[Check]]) -> float:
    """From its design pressure to its MAOP, the highest at which no further check fails. Infinite if none does."""

    def failures(pressure: float) -> set[str]:
        return {check.id for check in checks(zone.designed_for(pressure)) if check.status == "fail"}

    low, high = zone.pressure, zone.maop
    if high <= low * (1 + _PRECISION) or failures(high) <= (already := failures(low)):
        return np.inf
    while high - low > _PRECISION * high:
        middle = (low + high) / 2
        low, high = (middle, high) if failures(middle) <= already else (low, middle)
    # A check passes a hair beyond its limit, and a set point must not.
    return max(low * (1 - 10 * _PRECISION), zone.pressure)


def along(zones: Sequence[Zone], checks: Callable[[Zone], Iterable[Check]]) -> Iterator[Limit]:
    """Zones that are made alike are taken together, at the hardest temperatures of any."""
    alike: dict[object, list[Zone]] = {}
    for zone in (zone for zone in zones if zone.maop > zone.pressure * (1 + _PRECISION)):
        alike.setdefault((zone.stretch.makeup, zone.pipe), []).append(zone)
    for own in alike.values():
        lightest, hardest = bounding([zone.loads for zone in own])
        worst = replace(
            max(own, key=lambda zone: zone.maop), loads=replace(hardest, pressure=lightest.pressure)
        )
        if (limit := highest_passing(worst, checks)) < np.inf:
            start, end, designed = np.array([(z.stretch.start, z.stretch.end, z.pressure) for z in own]).T
            yield Limit(start, end, np.maximum(designed, limit))

"""Choosing the size: every candidate is designed in full, and the smallest that passes wins."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from pipespec.data.pipes import USUAL_SIZES, Size
from pipespec.spec.fields import AUTO
from pipespec.stages.brief import Brief
from pipespec.stages.design import Design, design
from pipespec.stages.hydraulics.checks import DELIVERY
from pipespec.stages.looping import with_loop_solved

# How many sizes on each side of the chosen one the report shows.
NEIGHBOURS = 2


@dataclass(frozen=True)
class Search:
    chosen: Design
    # Every size tried, smallest first. Only the chosen one when the spec states the size.
    candidates: tuple[Design, ...]


def designs(brief: Brief, sizes: Iterable[Size]) -> Iterator[Design]:
    return (found for size in sizes if (found := with_loop_solved(brief, size)))


def _rank(candidate: Design) -> tuple[bool, int, float]:
    """Smallest first. When none passes: one that delivers, with the fewest failures; or else the largest."""
    short = any(check.id == DELIVERY for check in candidate.failures)
    diameter = candidate.size.outside_diameter
    return (True, 0, -diameter) if short else (False, len(candidate.failures), diameter)


def search(brief: Brief) -> Search:
    spec, asked = brief.spec, brief.spec.pipe.size
    tried: list[Design] = []
    if asked == AUTO:
        for candidate in designs(brief, USUAL_SIZES):
            tried.append(candidate)
            if len(tried) > NEIGHBOURS and not tried[-NEIGHBOURS - 1].failures:
                break
    else:
        sizes = set(asked or [Size(spec.pipe.outside_diameter or 0.0)])
        tried += designs(brief, sorted(sizes, key=lambda size: size.outside_diameter))
    if not tried:
        raise spec.refuse(
            "pipe.wall", "no candidate size is made with this wall", "write auto, or another wall"
        )
    return Search(min(tried, key=_rank), tuple(tried))


def neighbours(chosen: Design) -> list[Design]:
    """A stated size among the sizes next to it, for comparison."""
    diameter = chosen.size.outside_diameter
    below = [size for size in USUAL_SIZES if size.outside_diameter < diameter][-NEIGHBOURS:]
    above = [size for size in USUAL_SIZES if size.outside_diameter > diameter][:NEIGHBOURS]
    return [*designs(chosen.brief, below), chosen, *designs(chosen.brief, above)]


def size_that_would_do(failed: Design) -> Design | None:
    """The next size up whose hydraulics pass, with its wall chosen afresh if the stated one will not serve."""
    brief = failed.brief
    stretches = tuple(replace(each, makeup=replace(each.makeup, wall=AUTO)) for each in brief.route.stretches)
    free = replace(brief, route=replace(brief.route, stretches=stretches))
    for size in USUAL_SIZES:
        if size.outside_diameter > failed.size.outside_diameter:
            found = design(brief, size)
            if found is None or any(check.status == "fail" for check in found.wall_checks):
                found = design(free, size)
            if found and all(check.status == "pass" for check in found.hydraulic_checks):
                return found
    return None

"""The pipe of a branch, under the loads and rules of the line that it joins."""

from collections.abc import Sequence
from dataclasses import replace

from pipespec.design.line.grid import Pipe
from pipespec.design.pipe.zones import Zone
from pipespec.spec.fields import AUTO
from pipespec.spec.sections.pipe import stated_wall
from pipespec.spec.sections.route import Branch


def header_at(zones: Sequence[Zone], chainage: float) -> Zone:
    """On the edge of two zones, that with less to spare."""
    own = (zone for zone in zones if zone.stretch.start <= chainage <= zone.stretch.end)
    return max(own, key=lambda zone: zone.required_wall / zone.pipe.wall)


def branch_on(header: Zone, asked: Branch) -> Zone:
    zone = replace(header, pipe=Pipe(asked.size, 0.0, asked.grade or header.pipe.grade))
    if asked.wall != AUTO:
        return zone.with_wall(stated_wall(asked.size, asked.wall) or 0.0)
    needed = zone.designed_for(header.at_maop.pressure).required_wall
    return zone.with_wall(next((each for each in zone.on_offer if each >= needed), zone.on_offer[-1]))

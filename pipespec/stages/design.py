"""One whole design of the line in one size: its walls, its hydraulics and its checks."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipespec.data.pipes import Size
from pipespec.methods.constants import Array
from pipespec.record.checks import Check, worst_of_each
from pipespec.spec.model import Spec
from pipespec.stages.hydraulics.checks import hydraulic_checks
from pipespec.stages.line import inverse
from pipespec.stages.line.grid import Pipe
from pipespec.stages.line.medium import Medium
from pipespec.stages.line.model import Duty, Line, Profile
from pipespec.stages.line.route import Route, Stretch
from pipespec.stages.line.solver import shut_in
from pipespec.stages.wall import hydrotest
from pipespec.stages.wall.checks import wall_checks
from pipespec.stages.wall.zones import Loads, Zone, first_wall, thickened


@dataclass(frozen=True, eq=False)
class Brief:
    """Everything that the candidates of a search have in common."""

    spec: Spec
    route: Route
    medium: Medium
    duty: Duty


@dataclass(frozen=True, eq=False)
class Design:
    brief: Brief
    size: Size
    profile: Profile
    # The highest absolute pressure at each node, flowing or shut in.
    envelope: Array
    zones: tuple[Zone, ...]

    @property
    def line(self) -> Line:
        return self.profile.line

    @cached_property
    def test_sections(self) -> list[hydrotest.Section]:
        return hydrotest.sections(self.line.grid, self.zones)

    @cached_property
    def hydraulic_checks(self) -> list[Check]:
        return worst_of_each(hydraulic_checks(self.brief.spec, self.profile))

    @cached_property
    def wall_checks(self) -> list[Check]:
        return worst_of_each(wall_checks(self.brief.spec, self.zones, self.test_sections))

    @property
    def checks(self) -> list[Check]:
        return [*self.hydraulic_checks, *self.wall_checks]

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if check.status == "fail"]

    @property
    def steel(self) -> float:
        return sum(zone.steel for zone in self.zones)


def _envelope(spec: Spec, profile: Profile) -> Array:
    top = max(profile.duty.inlet_pressure, spec.supply.max_pressure or 0.0)
    envelope = np.fmax(shut_in(profile.line, top, profile.temperature), profile.valid(profile.pressure))
    # Where the fluid has no computable state the delivery check fails, and the wall is shown for the inlet.
    return np.where(np.isfinite(envelope), envelope, top)


def _loads(spec: Spec, profile: Profile, envelope: Array, stretch: Stretch) -> Loads:
    grid = profile.line.grid
    cells = grid.cells(stretch.start, stretch.end)
    nodes = slice(cells.start, cells.stop + 1)
    highest = cells.start + int(envelope[nodes].argmax())
    return Loads(
        pressure=float(envelope[highest]) - spec.conditions.atmospheric_pressure,
        chainage=float(grid.distance[highest]),
        hottest=float(profile.temperature[nodes].max()),
        coldest=float(profile.temperature[nodes].min()),
        relief=float(np.ptp(grid.elevation[nodes])),
    )


def design(brief: Brief, size: Size) -> Design | None:
    """The line in this size, or None if the size is not made with the wall asked for.

    A thicker wall narrows the bore, which can raise the pressure. Walls only ever thicken here, so
    going round until none changes must end.
    """
    spec, stretches = brief.spec, brief.route.stretches
    pipes = []
    for stretch in stretches:
        own = stretch.makeup.size or size
        if (thickness := first_wall(spec, own, stretch.makeup.wall)) is None:
            return None
        pipes.append(Pipe(own, thickness, stretch.makeup.grade))
    line = Line(brief.route, brief.medium, tuple(pipes), spec.pipe.roughness)
    while True:
        profile = inverse.run(line, brief.duty)
        envelope = _envelope(spec, profile)
        zones = tuple(
            thickened(Zone(spec, stretch, pipe, _loads(spec, profile, envelope, stretch)))
            for stretch, pipe in zip(stretches, line.pipes, strict=True)
        )
        if (chosen := tuple(zone.pipe for zone in zones)) == line.pipes:
            return Design(brief, size, profile, envelope, zones)
        line = replace(line, pipes=chosen)

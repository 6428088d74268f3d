"""From a brief and a size to the design: the line and its walls, each in turn until they agree."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from pipespec.data.pipes import Size
from pipespec.design.line import inverse, placement
from pipespec.design.line.model import Booster, Duty, Exchange, Line, Profile
from pipespec.design.pipe.heat_path import heat_path
from pipespec.design.pipe.loads import Envelope
from pipespec.design.pipe.run import Run, unloaded
from pipespec.design.pipe.zones import Zone
from pipespec.design.whole.brief import Brief
from pipespec.design.whole.envelope import before_solving, envelope_of
from pipespec.design.whole.model import Assessment, Design
from pipespec.methods.constants import GRAVITY, Array
from pipespec.spec.fields import AUTO
from pipespec.spec.sections.boosting import Margin

# A capped discharge stays this far under its limit, since the weight of a gas is not quite linear in it.
_UNDER_CEILING = 0.998


def _line(brief: Brief, zones: Sequence[Zone]) -> Line:
    stretches = brief.route.stretches
    beside = {zone.stretch.start: zone.pipe for zone in zones if zone.is_loop}
    pipes, loops = (
        tuple(z.pipe for z in zones[: len(stretches)]),
        tuple(beside.get(s.start) for s in stretches),
    )
    exchange = None
    if thermal := brief.thermal:
        conductance = (
            sum(
                math.pi * p.outside_diameter * heat_path(thermal, brief.rules.sea, stretch, p).coefficient
                for p in both
                if p
            )
            for stretch, *both in zip(stretches, pipes, loops, strict=True)
        )
        exchange = Exchange(tuple(conductance), thermal.friction_heating)
    stated = brief.boosting and brief.boosting.stations
    boosters = tuple(map(Booster, stated)) if isinstance(stated, tuple) else ()
    return Line(brief.grid, brief.medium, pipes, brief.plan.pipe.roughness, loops, exchange, boosters)


def _ceiling(brief: Brief, line: Line, zones: Sequence[Zone]) -> Array:
    """The highest pressure at each node from which the line, shut in, stays within its MAOP downstream."""
    grid = line.grid
    limit = np.full(len(grid.distance), inverse.INLET_PRESSURES[1])
    for zone in zones:
        cells = grid.cells(zone.stretch.start, zone.stretch.end)
        nodes = slice(cells.start, cells.stop + 1)
        limit[nodes] = np.minimum(limit[nodes], zone.ceiling + grid.air[nodes])
    coldest = min(np.fmin(d.inlet_temperature, d.ambient_temperature) for d in brief.duties)
    at = limit[1:].min(keepdims=True), np.array([coldest])
    density = max(line.carrying(duty).medium.density(*at)[0] for duty in brief.duties)
    head = density * GRAVITY * grid.elevation
    return np.asarray((np.minimum.accumulate((limit + head)[::-1])[::-1] - head) * _UNDER_CEILING)


def _supplied(brief: Brief, line: Line, duty: Duty) -> Duty:
    """An inlet pressure that is solved for has the stations' margin too."""
    if brief.boosting and brief.boosting.margin and math.isnan(duty.inlet_pressure) and not duty.on_curve:
        return replace(
            duty,
            inlet_pressure=inverse.run(line, duty.with_margin(brief.boosting.margin)).duty.inlet_pressure,
        )
    return duty


def _on_offer(line: Line, duty: Duty) -> float:
    """The most that pumps with a curve give at the inlet."""
    if not (duty.pumps and duty.source):
        return np.inf
    source = min(pressure for _, pressure in duty.source)
    return duty.pumped_to(line.carrying(duty).medium, float(duty.flows(line.grid)[0]), source)


def _solved(brief: Brief, zones: Sequence[Zone]) -> list[Profile]:
    line = _line(brief, zones)
    # With the flow itself to be found, no station is needed.
    known = [duty for duty in brief.duties if not math.isnan(duty.flow)]
    near = {profile.duty.case: profile for profile in brief.near}
    if brief.boosters is not None:
        line = replace(line, boosters=brief.boosters)
    elif brief.boosting and brief.boosting.stations == AUTO and known:
        ceiling = _ceiling(brief, line, zones)
        top = min(known[0].max_pressure or brief.boosting.discharge_pressure or np.inf, float(ceiling[0]))
        known = [
            replace(d, inlet_pressure=min(top, _on_offer(line, d))) if math.isnan(d.inlet_pressure) else d
            for d in known
        ]
        known = [duty.with_margin(brief.boosting.margin or Margin()) for duty in known]
        barred, most = placement.barred_spans(brief.route, brief.boosting.avoid), brief.boosting.max_stations
        placed, profiles = placement.place(line, known, ceiling, most, barred)
        if barred and min(map(inverse.margin, profiles)) < 0:
            # Then show where they would have to stand, and let that fail its own check.
            placed, profiles = placement.place(line, known, ceiling, most)
        line = placed
        near = {profile.duty.case: profile for profile in profiles}
    return [inverse.run(line, _supplied(brief, line, duty), near.get(duty.case)) for duty in brief.duties]


def _holding(run: Run, envelope: Envelope, surge: Array | float) -> Run:
    """A design pressure that is stated stands, whatever the surge."""
    return run if run.zones[0].rules.code.design_pressure else run.under(replace(envelope, surge=surge))


def design(brief: Brief, size: Size, assessments: Sequence[Assessment[Any]] = ()) -> Design | None:
    """The line in this size, or None if the size is not made with the wall asked for.

    A thicker wall narrows the bore, which can raise the pressure. Walls only ever thicken here, so
    going round until none changes must end.
    """
    base = brief.duties[0]
    if (run := unloaded(brief.rules, brief.grid, size, base.inlet_temperature)) is None:
        return None
    if not math.isnan(base.inlet_pressure) and any(zone.stretch.makeup.wall == AUTO for zone in run.zones):
        installed = brief.rules.code.installation_temperature
        run = run.under(before_solving(_line(brief, run.zones), base, installed))
    while True:
        profiles = _solved(brief, run.zones)
        envelope = envelope_of(profiles, brief.wasting)
        before, run = run, run.under(envelope)
        surged = None
        if run.pipes == before.pipes and brief.surge and all(each.complete for each in profiles):
            from pipespec.design.whole.surging import analyse

            surged, run = analyse(
                brief.surge,
                profiles,
                envelope,
                partial(_holding, run, envelope),
                run.incidental_ratio,
            )
        if run.pipes == before.pipes:
            return Design(brief, size, tuple(profiles), envelope, run, assessments, surged)

"""Every event in every case, with what the spec leaves to be found: closing times, and the relief valve."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pipespec.design.line import transient
from pipespec.design.line.model import Profile
from pipespec.design.line.reaches import Acoustics
from pipespec.design.line.transient import Event, ReliefValve, Transient
from pipespec.design.pipe.loads import Envelope
from pipespec.design.pipe.run import Run
from pipespec.methods.constants import Array
from pipespec.spec.fields import AUTO
from pipespec.spec.sections.surge import Closure, Surge, SurgeRelief

# A cavity holds the pressure at boiling, so the check asks for this much more.
ABOVE_BOILING = 1e4
# A set pressure that is chosen is this much over what the valve sees in service.
_ABOVE_SERVICE = 1.02
# One Cv, in m3/s for the root of a pascal over a kg/m3: a US gallon a minute of water, for a psi.
CV = 2.4015e-5
# Closing times to choose from, about 12 % apart.
_TIMES = (0.0, *(float(f"{each:.2g}") for each in np.geomspace(0.5, 3600, 79)))


@dataclass(frozen=True, eq=False)
class Surged:
    """For each event, the outlet's first, its transient in each case."""

    events: Sequence[Sequence[Transient]]
    relief: ReliefValve | None
    # The most that the relief valve sees in service.
    at_relief: float = math.nan

    @property
    def slowest(self) -> list[Event]:
        """The closures that take the longest time that is tried."""
        return [cases[0].event for cases in self.events if cases[0].event.time == _TIMES[-1]]

    @property
    def every(self) -> list[Transient]:
        return [each for cases in self.events for each in cases]


def allowed(run: Run) -> Array:
    """The gauge pressure at each node to which the code's allowance for surge applies."""
    found = np.full(len(run.grid.distance), np.inf)
    for zone in run.zones:
        cells = run.grid.cells(zone.stretch.start, zone.stretch.end)
        nodes = slice(cells.start, cells.stop + 1)
        found[nodes] = np.minimum(found[nodes], min(zone.pressure, zone.maop))
    maop = run.maop_along
    return np.asarray(
        np.minimum(found, np.minimum(np.append(maop[:, 0], np.inf), np.append(np.inf, maop[:, 1])))
    )


def _closing(asked: Closure, at: float | None = None) -> Event:
    """A time of NaN is to be found."""
    time = math.nan if asked.closing_time == AUTO else asked.closing_time or 0.0
    return Event("outlet", time, asked.law) if at is None else Event("block_valve", time, asked.law, at)


def events_of(asked: Surge, profile: Profile) -> Iterator[Event]:
    yield _closing(asked)
    pumps, numbers = (
        profile.duty.pumps,
        range(0 if profile.duty.source else 1, len(profile.line.boosters) + 1),
    )
    for event in asked.events:
        if event.kind == "block_valve":
            yield _closing(event, event.at)
            continue
        run_down = event.run_down or (pumps and pumps.asked.run_down) or 0.0
        yield from (Event("station_trip", run_down, station=n) for n in numbers if event.station in (None, n))


def _relief(asked: SurgeRelief, profiles: Sequence[Profile], envelope: Envelope) -> tuple[ReliefValve, float]:
    grid = envelope.grid
    at = float(grid.distance[-1]) if asked.at is None else asked.at
    node = max(int(np.abs(grid.distance - at).argmin()), 1)
    service = float(envelope.pressure[node] - grid.air[node])
    opens = max(_ABOVE_SERVICE * service, ABOVE_BOILING) if asked.set_pressure == AUTO else asked.set_pressure
    if asked.cv != AUTO:
        return ReliefValve(at, opens, asked.cv * CV, asked.fl), service
    valve = ReliefValve(at, opens, math.nan, asked.fl)
    needed = max(each.flow[node - 1] / math.sqrt(valve.drop(each) * valve.density(each)) for each in profiles)
    return replace(valve, coefficient=math.ceil(needed / CV) * CV), service


def _fastest(
    event: Event, cases: Sequence[Acoustics], relief: ReliefValve | None, limit: Array
) -> list[Transient]:
    """The quickest closure that is safe, as is one a quarter slower. If none is, the slowest."""

    def safe(found: Transient, acoustics: Acoustics) -> bool:
        return bool((found.gauge <= limit).all() and (found.low >= acoustics.boiling + ABOVE_BOILING).all())

    def roughly_safe(index: int) -> bool:
        trial = replace(event, time=_TIMES[index])
        return all(
            safe(transient.simulate(trial, each, relief, transient.first_count(trial, each)), each)
            for each in cases
        )

    low, high = -1, len(_TIMES) - 1
    while high - low > 1:
        middle = (low + high) // 2
        # Some times let the returning waves cancel, and a valve cannot be relied on to hit them.
        low, high = (
            (low, middle)
            if all(map(roughly_safe, range(middle, min(middle + 4, high), 2)))
            else (middle, high)
        )
    for time in _TIMES[high:]:
        found = [transient.converged(replace(event, time=time), each, relief) for each in cases]
        if all(map(safe, found, cases)):
            break
    return found


def _to_maximum(found: Transient) -> Array:
    """Up to the first station, the same surge may start from the supply's maximum pressure."""
    duty, grid = found.profile.duty, found.profile.line.grid
    reached = np.arange(len(grid.distance)) <= min(grid.station_cells, default=len(grid.distance))
    return np.asarray(reached * max((duty.max_pressure or 0.0) - duty.inlet_pressure, 0.0))


def surge_loads(transients: Sequence[Transient], allowance: float) -> Array | float:
    """The gauge pressure at each node of which their peak is the allowed share."""
    return (
        np.max([each.gauge + _to_maximum(each) for each in transients], axis=0) / allowance
        if transients
        else 0.0
    )


def analyse(
    asked: Surge,
    profiles: Sequence[Profile],
    envelope: Envelope,
    loaded: Callable[[Array | float], Run],
    allowance: float,
) -> tuple[Surged, Run]:
    """`loaded` gives the pipe for some `surge_loads`. A closing time is found for the pipe that the rest need."""
    relief, service = _relief(asked.relief, profiles, envelope) if asked.relief else (None, math.nan)
    cases, events = (
        [Acoustics(each, asked.wave_speed) for each in profiles],
        list(events_of(asked, profiles[0])),
    )
    found = {
        index: [transient.converged(event, each, relief) for each in cases]
        for index, event in enumerate(events)
        if not math.isnan(event.time)
    }
    run = loaded(surge_loads([each for own in found.values() for each in own], allowance))
    for index in sorted(set(range(len(events))) - set(found)):
        found[index] = _fastest(events[index], cases, relief, allowance * allowed(run))
    surged = Surged([found[index] for index in sorted(found)], relief, service)
    if (surge_loads(surged.every, allowance) > allowed(run) * (1 + 1e-9)).any():
        run = loaded(surge_loads(surged.every, allowance))
    return surged, run

"""One event on one solved line: its devices, the march, and the rule by which the grid is chosen."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pipespec.design.line.model import Profile
from pipespec.design.line.reaches import Acoustics, Cutting, cut
from pipespec.methods import valves
from pipespec.methods.constants import Array
from pipespec.methods.transient import closure, devices
from pipespec.methods.transient.marching import Device, March, until_settled
from pipespec.record.text import Text, chainage

FIRST_REACHES, MOST_REACHES = 25, 400
# Of the peak: what doubling the reaches may change, and what a further period may.
GRID_TOLERANCE, TIME_TOLERANCE = 0.005, 0.001
# A relief valve is wide open at this much over its set pressure.
FULL_LIFT = 1.05
# In Pa. One that is set below the choking pressure passes next to nothing as a liquid.
_LEAST_DROP = 1e3
# A closure of many periods needs few reaches, and no more steps than this.
_MOST_CLOSING_STEPS = 3000
_FEWEST_REACHES = 6
# A pump takes about this many of its run-down times to lose its head.
_RUN_DOWNS = 3


@dataclass(frozen=True)
class Event:
    """A time of zero is at once. It is a valve's closing time, or a tripped station's run-down."""

    kind: Literal["outlet", "block_valve", "station_trip"]
    time: float = 0.0
    law: closure.Characteristic | None = None
    chainage: float = math.nan
    station: int | None = None

    @property
    def name(self) -> Text:
        if self.kind == "station_trip":
            return (
                Text("event.station_trip", number=self.station) if self.station else Text("event.origin_trip")
            )
        return (
            Text("event.outlet")
            if self.kind == "outlet"
            else Text("event.block_valve", at=chainage(self.chainage))
        )

    @property
    def acts_for(self) -> float:
        return self.time * (_RUN_DOWNS if self.kind == "station_trip" else 1)


@dataclass(frozen=True)
class ReliefValve:
    chainage: float
    # Gauge, and in m3/s for the root of a pascal over a kg/m3.
    set_pressure: float
    coefficient: float
    # The liquid pressure recovery factor of IEC 60534.
    fl: float

    @property
    def full_lift(self) -> float:
        return FULL_LIFT * self.set_pressure

    def node(self, profile: Profile) -> int:
        return int(np.abs(profile.line.grid.distance - self.chainage).argmin())

    def density(self, profile: Profile) -> float:
        return float(profile.cells.density[max(self.node(profile) - 1, 0)])

    def choking_pressure(self, profile: Profile) -> float:
        """Return the absolute pressure in its vena contracta at which its flow chokes."""
        return profile.line.medium.choking_pressure(float(profile.temperature[self.node(profile)]))

    def drop(self, profile: Profile) -> float:
        """Return the drop that drives its flow at full lift: that to the atmosphere, unless it chokes first."""
        inlet = self.full_lift + float(profile.line.grid.air[self.node(profile)])
        choked = float(valves.choked_drop(self.fl, inlet, self.choking_pressure(profile)))
        return max(min(self.full_lift, choked), _LEAST_DROP)


@dataclass(frozen=True, eq=False)
class Transient:
    event: Event
    profile: Profile
    cutting: Cutting
    history: Array
    # The highest and lowest absolute pressure at each of the line's nodes.
    high: Array
    low: Array
    settled: bool
    # In m3/s, at each step.
    relieved: Array
    # What the last doubling of the reaches changed, over the peak.
    change: float = math.inf

    @property
    def step(self) -> float:
        return self.cutting.reaches.step

    @property
    def reaches(self) -> int:
        return int(np.count_nonzero(self.cutting.reaches.impedance))

    @property
    def duration(self) -> float:
        return self.step * (len(self.history) - 1)

    @property
    def gauge(self) -> Array:
        return self.high - self.profile.line.grid.air

    @property
    def boils(self) -> bool:
        return bool((self.history.min(axis=0) <= -self.cutting.reaches.room).any())

    def trace(self, node: int) -> Array:
        """The absolute pressure at each step, from the march's node that is nearest in place and in its peak."""
        near, rise = self.cutting.node(node), self.high[node] - self.profile.pressure[node]
        around = self.history[:, max(near - 1, 0) : near + 2]
        return np.asarray(self.profile.pressure[node] + around[:, np.abs(around.max(axis=0) - rise).argmin()])


def _valve_node(profile: Profile, at: float) -> int:
    """The nearest that leaves some pipe on each side."""
    grid = profile.line.grid
    away = np.abs(grid.distance - at)
    away[np.concatenate(([0, -1], grid.station_cells, grid.station_cells + 1))] = np.inf
    return int(away.argmin())


def _valve(event: Event, profile: Profile, cutting: Cutting, fine: int) -> devices.Valve:
    node, reaches, last = cutting.node(fine), cutting.reaches, event.kind == "outlet"
    flow, room = float(reaches.flow[node + 1]), None if last else float(reaches.room[node + 1])
    if not (event.law and event.time):
        return devices.Valve(node, flow, event.time, room=room)
    velocity = profile.cells.velocity[fine - 1]
    head = float(profile.cells.density[fine - 1] * velocity**2 / 2)
    steady = max(last * (profile.outlet_pressure - profile.duty.delivery_pressure), closure.OPEN_LOSS * head)
    opening = np.maximum(1 - np.arange(int(event.time / reaches.step) + 2) * reaches.step / event.time, 0.0)
    resistances = closure.drop(event.law, opening, steady, head) / flow**2
    return devices.Valve(node, flow, event.time, resistances.tolist(), reaches.step, room)


def _station(event: Event, profile: Profile, cutting: Cutting, number: int) -> devices.Station:
    duty, grid, pumps = profile.duty, profile.line.grid, profile.duty.pumps
    cell = int(grid.station_cells[number - 1]) if number else 0
    fine, room = cell + bool(number), None
    suction = float(profile.pressure[cell]) if number else min(pressure for _, pressure in duty.source)
    if number:
        room = max(suction - float(profile.least[cell]), 0.0)
    discharge, flow = float(profile.pressure[fine]), float(profile.flow[cell])
    found = devices.Station(cutting.node(fine), max(discharge - suction, 0.0), room)
    if pumps and found.rise:
        found.curve = pumps.pieces(flow, float(profile.cells.density[cell]), found.rise)
        found.run_down, found.trips_above = (
            pumps.asked.run_down or 0.0,
            pumps.trip + grid.air[fine] - discharge,
        )
    if event.station == number:
        found.curve = found.curve or devices.usual_curve(flow, found.rise)
        found.run_down, found.tripped = event.time, 0.0
    return found


def _taps(profile: Profile, cutting: Cutting, lasts: float) -> Iterator[Device]:
    grid, drawn = profile.line.grid, -np.diff(cutting.reaches.flow)
    for node in np.flatnonzero(drawn).tolist():
        taps = (grid.node(tap.chainage) for tap in profile.duty.taps)
        fine = min(taps, key=lambda each: abs(cutting.node(each) - node))
        if drawn[node] > 0:
            yield devices.offtake(
                node, float(drawn[node]), max(float(profile.pressure[fine] - grid.air[fine]), 1.0)
            )
        else:
            # It stalls at the pressure of the line shut in, which is more by all the friction before it.
            yield devices.injection(
                node, float(-drawn[node]), float(cutting.reaches.loss[: node + 1].sum()), lasts
            )


def _relief(valve: ReliefValve, profile: Profile, cutting: Cutting) -> devices.Relief:
    fine, conductance = valve.node(profile), valve.coefficient * math.sqrt(valve.density(profile))
    pressure = float(profile.pressure[fine])
    gauge = pressure - float(profile.line.grid.air[fine])
    return devices.Relief(
        cutting.node(fine),
        opens=valve.set_pressure - gauge,
        full=valve.full_lift - gauge,
        capacity=conductance * math.sqrt(valve.drop(profile)),
        conductance=conductance,
        gauge=gauge,
        above_choking=pressure - valve.choking_pressure(profile),
        fl=valve.fl,
    )


def _at_the_valve(event: Event, acoustics: Acoustics, fine: int, step: float) -> Array:
    """Joukowsky's rise in the pipe just before a valve, which may be too short for a reach of its own."""
    profile, totals, rise = acoustics.profile, acoustics.totals, np.zeros(len(acoustics.boiling))
    took, inertance = np.diff(totals[:2, : fine + 1])
    impedance = inertance / np.where(took > 0, took, np.inf)
    first = int(np.flatnonzero(np.append(True, np.abs(impedance / impedance[-1] - 1) > 0.05))[-1])
    if (there_and_back := 2 * (totals[0, fine] - totals[0, first])) < 4 * step and not event.law:
        rise[first : fine + 1] = (
            impedance[-1] * profile.flow[fine - 1] * min(there_and_back / max(event.time, 1e-12), 1)
        )
    return rise


def simulate(event: Event, acoustics: Acoustics, relief: ReliefValve | None, count: int) -> Transient:
    profile, grid = acoustics.profile, acoustics.profile.line.grid
    valve = _valve_node(profile, event.chainage) if event.kind == "block_valve" else None
    cutting = cut(acoustics, count, valve, event.acts_for / _MOST_CLOSING_STEPS)
    pumped = profile.duty.source and (profile.duty.pumps or event.station == 0)
    acting: list[Device] = [*_taps(profile, cutting, event.acts_for + 2 * acoustics.travel_time)]
    acting += [
        _station(event, profile, cutting, n) for n in range(0 if pumped else 1, len(grid.station_cells) + 1)
    ]
    shuts = None if event.kind == "station_trip" else valve or len(grid.length)
    acting += [_valve(event, profile, cutting, shuts)] if shuts and event.time else []
    acting += [devices.held_outlet] * (event.kind != "outlet")
    venting = _relief(relief, profile, cutting) if relief else None
    march = March(cutting.reaches, [*acting, venting] if venting else acting, held_inlet=not pumped)
    vented = venting.flows if venting else {}
    outcome = until_settled(
        march, event.acts_for, TIME_TOLERANCE * float(profile.pressure.max()), lambda: sum(vented.values())
    )
    abrupt = event.time < 2 * cutting.reaches.step
    high = cutting.envelope(outcome.history.max(axis=0), 1, abrupt=abrupt)
    low = cutting.envelope(outcome.history.min(axis=0), -1, abrupt=abrupt)
    if shuts and not (venting and venting.node == cutting.node(shuts)):
        high = np.maximum(high, _at_the_valve(event, acoustics, shuts, acoustics.travel_time / count))
    lowest = np.maximum(profile.pressure + low, np.minimum(acoustics.boiling, profile.pressure))
    relieved = np.array([*vented.values()]) / profile.cells.density[-1]
    return Transient(
        event, profile, cutting, outcome.history, profile.pressure + high, lowest, outcome.settled, relieved
    )


def first_count(event: Event, acoustics: Acoustics) -> int:
    sections = len(acoustics.profile.line.grid.station_cells) + 1 + (event.kind == "block_valve")
    for_speed = _MOST_CLOSING_STEPS / 8 * acoustics.travel_time / max(event.acts_for, 1e-9)
    return max(min(FIRST_REACHES, int(for_speed)), _FEWEST_REACHES * sections)


def converged(event: Event, acoustics: Acoustics, relief: ReliefValve | None) -> Transient:
    """The reaches double until the peak, and the mean of each envelope, stay put."""
    count = first_count(event, acoustics)
    last = simulate(event, acoustics, relief, count)
    while True:
        found = simulate(event, acoustics, relief, count := 2 * count)
        moves = (
            found.high.max() - last.high.max(),
            (found.high - last.high).mean(),
            (found.low - last.low).mean(),
        )
        found = replace(found, change=float(np.abs(moves).max() / found.high.max()))
        if found.change <= GRID_TOLERANCE:
            return found
        # A cavity's collapse never quite converges, and it fails a check of its own.
        if 2 * count > (MOST_REACHES / 4 if found.boils else MOST_REACHES):
            return replace(found, high=np.maximum(found.high, last.high), low=np.minimum(found.low, last.low))
        last = found

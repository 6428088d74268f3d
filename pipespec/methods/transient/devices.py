"""What acts on a line at its nodes. Each is a `Device`; one in a gap has a node on either side, or only one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from pipespec.methods.constants import Array


def _flow(drive: float, resistance: float, impedance: float) -> float:
    """The w at which resistance w |w| + impedance w is the drive."""
    return 2 * drive / (impedance + math.sqrt(impedance**2 + 4 * resistance * abs(drive)))


def held_outlet(time: float, supply: Array, admittance: Array) -> None:
    """A back-pressure valve, through which nothing returns."""
    supply[-1] = min(supply[-1], 0.0)


@dataclass(frozen=True)
class Valve:
    """After a node. With no `resistances` its flow falls evenly; with them, there is one for each step."""

    node: int
    flow: float
    closing_time: float
    resistances: Sequence[float] = ()
    step: float = 0.0
    # How far the node after it may fall; None at the outlet, where the far side is held and nothing returns.
    room: float | None = None

    def _passed(self, time: float, supply: Array, admittance: Array) -> float:
        if not self.resistances:
            return self.flow * (1 - time / self.closing_time)
        node, resistance = self.node, self.resistances[round(time / self.step)]
        near = 1 / admittance.item(node)
        drive = self.resistances[0] * self.flow**2 + supply.item(node) * near
        if self.room is None:
            return max(_flow(drive, resistance, near), 0.0)
        far, beyond = 1 / admittance.item(node + 1), supply.item(node + 1)
        flow = _flow(drive - beyond * far, resistance, near + far)
        return flow if (beyond + flow) * far > -self.room else _flow(drive + self.room, resistance, near)

    def __call__(self, time: float, supply: Array, admittance: Array) -> None:
        if time < self.closing_time:
            flow = self._passed(time, supply, admittance)
            supply[self.node] -= flow
            if self.room is not None:
                supply[self.node + 1] += flow


# Pieces of a curve in order of flow, at full speed: the flow at which each ends, and a and b of rise = a - b flow^2.
Pieces = Sequence[tuple[float, float, float]]


def usual_curve(flow: float, rise: float) -> Pieces:
    """Through one point, with a third more at shut-off, as EPANET takes it."""
    return ((math.inf, 4 / 3 * rise, rise / (3 * flow**2)),)


@dataclass
class Station:
    """Before a node, with a check valve and a bypass. With no curve it holds its discharge pressure."""

    node: int
    rise: float
    # How far its suction may fall before it throttles back. None at the origin, whose source is held.
    suction_room: float | None
    curve: Pieces = ()
    # The time in which its speed halves, once it has tripped at a time or at a rise of its discharge.
    run_down: float = 0.0
    tripped: float = math.inf
    trips_above: float = math.inf

    def _pumped(self, time: float, drive: float, impedance: float) -> float:
        since = max(time - self.tripped, 0.0)
        speed = self.run_down / (self.run_down + since) if since else 1.0
        for last, shut_off, droop in self.curve:
            flow = _flow(shut_off * speed**2 + drive, droop, impedance)
            if last == math.inf or flow <= last * speed:
                break
        return flow

    def __call__(self, time: float, supply: Array, admittance: Array) -> None:
        node, room = self.node, self.suction_room
        if time <= self.tripped:
            self.tripped = math.inf
        far, beyond = 1 / admittance.item(node), supply.item(node)
        near, before = (0.0, 0.0) if room is None else (1 / admittance.item(node - 1), supply.item(node - 1))
        drive = before * near - beyond * far - self.rise
        flow = self._pumped(time, drive, near + far) if self.curve else -beyond if self.rise else 0.0
        if room is not None:
            flow = min(flow, before + room / near)
        flow = max(flow, drive / (near + far), 0.0)
        supply[node] += flow
        if room is not None:
            supply[node - 1] -= flow
        if (beyond + flow) * far > self.trips_above:
            self.tripped = min(self.tripped, time)


def offtake(node: int, flow: float, gauge: float) -> Callable[[float, Array, Array], None]:
    """It never takes more than its steady flow, and below its steady pressure it is an orifice."""

    def act(time: float, supply: Array, admittance: Array) -> None:
        impedance = 1 / admittance.item(node)
        drawn = _flow(gauge + supply.item(node) * impedance, gauge / flow**2, impedance)
        supply[node] -= min(max(drawn, 0.0), flow)

    return act


def injection(node: int, flow: float, stalls: float, lasts: float) -> Callable[[float, Array, Array], None]:
    """It keeps its flow for a time, whatever the pressure. Over as long again it yields to a rise above `stalls`."""

    def act(time: float, supply: Array, admittance: Array) -> None:
        forced = flow * max(2 - time / lasts, 0.0)
        supply[node] += min(max(stalls * admittance.item(node) - supply.item(node), forced), flow)

    return act


@dataclass
class Relief:
    """To the atmosphere. It opens evenly between two rises of pressure, and is then an orifice that may choke."""

    node: int
    opens: float
    full: float
    # The flow at full lift, and that for the root of the drop across it when wide open.
    capacity: float
    conductance: float
    # The steady pressure over the atmosphere's, and over that at which the flow chokes.
    gauge: float
    above_choking: float
    # The liquid pressure recovery factor.
    fl: float
    # By time.
    flows: dict[float, float] = field(default_factory=dict)

    def __call__(self, time: float, supply: Array, admittance: Array) -> None:
        impedance = 1 / admittance.item(self.node)
        shut = supply.item(self.node) * impedance
        flow = max(shut - self.opens, 0.0) / (impedance + (self.full - self.opens) / self.capacity)
        if flow > self.capacity:
            free = _flow(self.gauge + shut, self.conductance**-2, impedance)
            choked = _flow(self.above_choking + shut, (self.fl * self.conductance) ** -2, impedance)
            flow = max(min(free, choked), self.capacity)
        supply[self.node] -= flow
        self.flows[time] = flow

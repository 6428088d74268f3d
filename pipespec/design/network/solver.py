"""Steady, isothermal flow in a network, by Newton's method on the nodes (Todini and Pilati, 1988)."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from pipespec.design.network.mesh import Device, Mesh, Solution
from pipespec.methods import friction
from pipespec.methods.constants import GRAVITY, Array
from pipespec.methods.graphs import Flags, Indices

_MOST_STEPS = 100
_UNDAMPED_STEPS = 25
_MOST_SWITCHES = 40
_PRECISION = 1e-8
# In m/s. No pipe counts as slower, since a named formula has no resistance at no flow.
_CREEP = 1e-6
# A device gives way by this share of its pressure at the network's whole flow, so that two can share a duty.
# When shut it leaks as little, so that the zone behind it still has a pressure.
_GIVE = 1e-8
_LEAK = 1e-10
_HIGHEST = 700e5


class _Law(NamedTuple):
    """A device drives flow as `upper` times its inlet's potential, less `lower` times its outlet's, plus `boost`."""

    upper: float
    lower: float
    boost: float
    droop: float = 0.0

    def drive(self, inlet: float, outlet: float, flow: float) -> float:
        return self.upper * inlet - self.lower * outlet + self.boost - self.droop * flow


def _laws(device: Device, n: int, flow: float, usual: float) -> list[_Law]:
    """That of its set point, then that of being wide open or bypassed. A curve is straightened at this flow."""
    if device.outlet or device.suction:
        own = _Law(0, 1, device.outlet**n) if device.outlet else _Law(1, 0, -(device.suction**n))
        return [own, _Law(1, 1, device.fall)]
    piece = next(piece for piece in device.pieces if flow <= piece.end)
    tangent = 2 * piece.droop * max(flow, 1e-3 * usual)
    boost = device.fall + piece.shut_off - piece.droop * flow**2 + tangent * flow
    return [_Law(device.ratio**n, 1, boost, tangent + piece.slope)]


def _middle(device: Device) -> float:
    """A flow in the middle of its curve, to start from."""
    last, shut_off, slope, droop = device.pieces[(len(device.pieces) - 1) // 2]
    if slope:
        return min(last, shut_off / slope / 2)
    return min(last, (shut_off / droop) ** 0.5 / 2) if droop else 0.0


class _Balance:
    """The change of potential that balances every free point, for links whose flow is linear in it."""

    def __init__(self, start: Indices, end: Indices, free: Flags, drawn: Array) -> None:
        self.start, self.end, self.free, self.drawn = start, end, free, drawn
        self._order(np.arange(free.sum()))
        self.ordered = False

    def _order(self, order: Indices) -> None:
        self.place = np.full(len(self.free), -1)
        self.place[self.free], count = order, len(order)
        start, end = self.place[self.start], self.place[self.end]
        rows, columns = np.concatenate((start, start, end, end)), np.concatenate((start, end, start, end))
        self.kept = (rows >= 0) & (columns >= 0)
        entries, self.entry = np.unique((columns * count + rows)[self.kept], return_inverse=True)
        self.pattern = (
            (entries % max(count, 1)).astype(np.intc),
            np.searchsorted(entries, np.arange(count + 1) * count).astype(np.intc),
        )

    def __call__(self, flow: Array, upper: Array, lower: Array) -> Array:
        """Each flow grows by `upper` times the change at its start, less `lower` times that at its end."""
        count, change = len(self.free), np.zeros(len(self.free))
        if not (size := int(self.free.sum())):
            return change
        values = np.bincount(self.entry, np.concatenate((upper, -lower, -upper, lower))[self.kept])
        factors = splu(
            csc_array((values, *self.pattern), shape=(size, size)),
            permc_spec="NATURAL" if self.ordered else "MMD_AT_PLUS_A",
            diag_pivot_thresh=1e-3,
            relax=1,
            panel_size=1,
            options={"SymmetricMode": True},
        )
        spare, own = np.empty(size), self.place[self.free]
        spare[own] = (np.bincount(self.end, flow, count) - np.bincount(self.start, flow, count) - self.drawn)[
            self.free
        ]
        change[self.free] = factors.solve(spare)[own]
        if not self.ordered:
            # The order that keeps the factors sparse is the same at every step.
            self._order(factors.perm_c.astype(np.intp))
            self.ordered = True
        return change


@dataclass
class _Devices:
    """Which law each follows and whether it is shut, settled afresh at every step."""

    mesh: Mesh
    usual: float
    states: list[tuple[int, bool]]

    def step(
        self, found: Solution, balance: _Balance, flow: Array, conductance: Array
    ) -> tuple[Array, Array, bool]:
        """The change of potential, the devices' flows, and whether their states agree with both."""
        mesh, old = self.mesh, found.potential
        laws = [
            _laws(each, mesh.medium.exponent, max(q, 0), self.usual)
            for each, q in zip(mesh.devices, found.passed.tolist(), strict=True)
        ]
        start, end, seen = balance.start[len(flow) :], balance.end[len(flow) :], set()
        live = (
            mesh.supplied[start]
            & mesh.supplied[end]
            & np.array([each.live for each in mesh.devices], dtype=bool)
        )
        level = np.array(
            [max(each.outlet, each.suction, 1e5) ** mesh.medium.exponent for each in mesh.devices]
        )
        for turn in range(_MOST_SWITCHES):
            upper, lower, boost, droop = (
                np.array([own[law] for own, (law, _) in zip(laws, self.states, strict=True)]).reshape(-1, 4).T
            )
            give = level / self.usual * np.array([1 / _LEAK if shut else _GIVE for _, shut in self.states])
            share = live / (droop + give)
            passed = share * (upper * old[start] - lower * old[end] + boost)
            change = balance(
                np.append(flow, passed),
                np.append(conductance, share * upper),
                np.append(conductance, share * lower),
            )
            passed += share * (upper * change[start] - lower * change[end])
            new = old + change
            moves = [
                (at, state)
                for at in np.flatnonzero(live).tolist()
                if (state := self._next(at, laws[at], new[start[at]], new[end[at]], passed[at], level[at]))
                != self.states[at]
            ]
            if not moves:
                return change, passed, True
            seen.add(tuple(self.states))
            # All at once is quick, but can go round in a circle.
            for at, state in moves if len(seen) > turn else [moves[turn % len(moves)]]:
                self.states[at] = state
        return change, passed, False

    def _next(
        self, at: int, laws: list[_Law], inlet: float, outlet: float, flow: float, level: float
    ) -> tuple[int, bool]:
        (law, shut), slack = self.states[at], _GIVE * level
        drives = [each.drive(inlet, outlet, max(flow, 0)) for each in laws]
        # A regulator lets through what the stricter of its laws does, and a machine what the freer does.
        best = drives.index(max(drives) if self.mesh.devices[at].raises else min(drives))
        law = best if abs(drives[best] - drives[law]) > slack else law
        return law, drives[law] <= slack if shut else flow < -1e-7 * self.usual


@np.errstate(all="ignore")
def solve(mesh: Mesh, near: Solution | None = None) -> Solution:
    """Without a solution that is `near`, it starts from a step in which every pipe is linear."""
    n, start, end, count = mesh.medium.exponent, mesh.start, mesh.end, len(mesh.length)
    free, live = np.isnan(mesh.held) & mesh.supplied, mesh.live & mesh.supplied[start]
    rise, top = mesh.elevation[end] - mesh.elevation[start], np.fmax.reduce(mesh.held)
    level = np.full(len(free), top)
    for device in (each for each in mesh.devices if each.outlet or each.suction):
        level[mesh.zone[device.end if device.outlet else device.start]] = device.outlet or device.suction
    area = friction.flow_area(mesh.bore) * mesh.medium.density(np.array([top]), np.array([mesh.temperature]))
    usual = float(np.abs(mesh.drawn).sum() or area.max())
    ends = [*map(_middle, mesh.devices)]
    found = Solution(mesh, level[mesh.zone] ** n, np.zeros(count), np.array(ends))
    if warm := bool(near and near.complete and near.mesh.supplied[free].all()):
        assert near
        found = Solution(mesh, near.potential, near.flow * live, near.passed)
    found = replace(found, potential=np.where(free, found.potential, np.nan_to_num(mesh.held) ** n))
    balance, devices = (
        _Balance(*found.every_link[:2], free, mesh.drawn),
        _Devices(mesh, usual, [(0, False)] * len(ends)),
    )
    curved = np.array([len(each.pieces) > 1 for each in mesh.devices], dtype=bool)
    for step in range(_MOST_STEPS):
        pressure, linear = found.pressure, not (step or warm)
        speed = np.maximum(np.abs(found.flow), area * (1.0 if linear else _CREEP))
        cells = mesh.flowing(mean := np.minimum((pressure[start] + pressure[end]) / 2, _HIGHEST), speed)
        scale = n * mean ** (n - 1)
        resistance = scale * cells.friction * mesh.length / speed
        fall = found.potential[start] - found.potential[end]
        unspent = fall - resistance * found.flow - scale * cells.density * GRAVITY * rise
        conductance = live / (
            resistance * (1.0 if linear else _power(mesh, cells.factor, cells.reynolds, step))
        )
        if not np.isfinite(flow := found.flow + conductance * unspent).all():
            break
        try:
            change, passed, settled = devices.step(found, balance, flow, conductance)
        # The matrix is singular.
        except RuntimeError:
            break
        flow += conductance * (change[start] - change[end])
        moved = np.abs(flow - found.flow).max() / max(
            np.abs(flow).max(), (area * _CREEP).max() / _PRECISION / 100
        )
        # On a curve that bends both ways, a whole step can overshoot for ever.
        if step >= _UNDAMPED_STEPS / 2:
            passed = np.where(curved, (passed + found.passed) / 2, passed)
        found = Solution(mesh, found.potential + change, flow, passed)
        if not linear and max(moved / 100, np.abs(change).max() / np.abs(found.potential).max()) < _PRECISION:
            holding = tuple(state == (0, False) for state in devices.states)
            passed = passed * np.array([not shut for _, shut in devices.states])
            sound = settled and found.pressure.max() < _HIGHEST * (1 + 1e-9)
            return replace(found, passed=np.maximum(passed, 0), holding=holding, converged=bool(sound))
    return solve(mesh) if warm else found


def _power(mesh: Mesh, factor: Array, reynolds: Array, step: int) -> Array:
    """That of the flow which the loss goes as. Too high a one only slows a step."""
    laminar = np.abs(factor * reynolds / 64 - 1) < 1e-3
    bridged = (reynolds > friction.LAMINAR_LIMIT) & (reynolds < friction.TURBULENT_LIMIT)
    power = np.where(bridged, 2.3, 1.9) + 0.6 * (step >= _UNDAMPED_STEPS)
    return np.where(laminar & (mesh.whole_loss == 0), 1.0, power)

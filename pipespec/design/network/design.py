"""A network's flows and walls, each in turn until they agree."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipespec.codes.situation import WATER
from pipespec.design.line.route import Makeup, Stretch
from pipespec.design.network import ceiling
from pipespec.design.network.mesh import VACUUM, Mesh
from pipespec.design.network.operation import Operation, operated
from pipespec.design.network.plan import Plan
from pipespec.design.pipe.checks import zone_checks
from pipespec.design.pipe.loads import Loads
from pipespec.design.pipe.run import laid
from pipespec.design.pipe.zones import TEST_HEIGHT, Zone, thickened
from pipespec.design.system.model import System
from pipespec.methods.constants import Array
from pipespec.methods.graphs import Indices
from pipespec.record.checks import Check
from pipespec.record.text import Text
from pipespec.spec.fields import AUTO


@dataclass(frozen=True, eq=False)
class Batch:
    """The pipes of one pressure zone that are made alike, and so are designed together."""

    zone: Zone
    pipes: Indices


def test_sections(zone: Zone) -> int:
    """Into how many heights its hilliest pipe is cut for the test, none of less height than a wall is chosen for."""
    head = float(zone.rules.under_test(0.0, zone.loads.relief))
    if zone.pipe.grade.plastic or not head:
        return 1
    spare = zone.test_limit / zone.hoop_stress(1.0) - zone.test_pressure
    most = math.ceil(zone.loads.relief / TEST_HEIGHT)
    return min(math.ceil(head / spare), most) if spare > 0 else most


def batch_checks(zone: Zone) -> Iterator[Check]:
    yield from zone_checks(zone) if zone.code.rates_pipe else ()
    if not zone.pipe.grade.plastic and zone.code.tests_steel:
        stress = zone.hoop_stress(
            float(zone.rules.under_test(zone.test_pressure, zone.loads.relief / test_sections(zone)))
        )
        clause, remedy = (
            zone.clause(*["test.pneumatic"] * (zone.rules.test_medium != WATER), "test.factor"),
            Text("remedy.network.test_stress"),
        )
        yield Check("pipe.test_stress", stress, zone.test_limit, "stress", remedy, clause)


@dataclass(frozen=True, eq=False)
class NetworkDesign:
    plan: Plan
    # The spec's own duty, then its cases.
    operations: Sequence[Operation]
    batches: Sequence[Batch]
    # How many designs were tried, if sizes were chosen.
    trials: int = 0

    @property
    def base(self) -> Operation:
        return self.operations[0]

    @cached_property
    def highest(self) -> Array:
        return np.asarray(np.max([each.highest for each in self.operations], axis=0))

    @cached_property
    def batch_of(self) -> Indices:
        found = np.empty(len(self.plan.pipes), dtype=np.intp)
        for at, batch in enumerate(self.batches):
            found[batch.pipes] = at
        return found

    @cached_property
    def maop(self) -> Array:
        """Of each pipe."""
        return np.array([each.zone.maop for each in self.batches])[self.batch_of]

    @cached_property
    def system(self) -> System:
        zones = []
        for batch in self.batches:
            name, length = self.plan.pipes[batch.pipes[0]].name, float(self.plan.length[batch.pipes].sum())
            zones.append(
                replace(batch.zone, stretch=replace(batch.zone.stretch, end=length, names=(name,), like=name))
            )
        return System(self.plan.rules, self.plan.medium, zones, zones)

    def flow_checks(self, *, explained: bool = True) -> Iterator[Check]:
        for each in self.operations:
            yield from each.checks(explained=explained)

    def pipe_checks(self) -> Iterator[Check]:
        for batch in self.batches:
            name = self.plan.pipes[batch.pipes[0]].name
            for each in batch_checks(batch.zone):
                remedy = Text("network.in_batch", text=each.remedy, name=name, count=len(batch.pipes))
                yield replace(each, chainage=None, remedy=remedy)


def highest_on_pipes(plan: Plan, mesh: Mesh, highest: Array) -> Array:
    """Gauge, at each pipe's own elevation. A closed one may be shut anywhere, so it takes the most of both zones."""
    gauge = np.maximum(highest - plan.air, 0.0)
    if not plan.closed_pipes.any():
        return plan.on_pipes(gauge)
    return np.where(plan.closed_pipes, plan.on_pipes(ceiling.zone_tops(mesh, gauge)), plan.on_pipes(gauge))


class Loading:
    """The most that each pipe sees, over the cases. With no operations, what is known before any is solved."""

    def __init__(self, plan: Plan, operations: Sequence[Operation] = ()) -> None:
        self.plan, first = plan, plan.start[: len(plan.pipes)]
        highest = [each.highest for each in operations] or [
            ceiling.highest(each.mesh, np.nan_to_num(each.mesh.held, nan=VACUUM), each.most)
            for each in plan.scenarios
        ]
        tops = np.array(
            [
                highest_on_pipes(
                    plan, case.mesh, ceiling.when_connected(case.mesh, pressure, plan.isolated, plan.air)
                )
                for case, pressure in zip(plan.scenarios, highest, strict=True)
            ]
        )
        self.pressure, self.case = tops.max(axis=0), tops.argmax(axis=0)
        temperatures = [each.mesh.temperature for each in plan.scenarios]
        self.hottest, self.coldest = max(temperatures), np.full(len(first), min(temperatures))
        for each in operations:
            mesh, chilled = each.solution.mesh, np.full(len(plan.air), np.inf)
            for device, working in zip(mesh.devices, each.at_highest, strict=False):
                chilled[mesh.zone[device.end]] = np.minimum(
                    chilled[mesh.zone[device.end]], working.temperature
                )
            self.coldest = np.minimum(self.coldest, chilled[mesh.zone[first]])

    def on(self, pipes: Indices) -> Loads:
        at, relief = pipes[self.pressure[pipes].argmax()], float(self.plan.relief[pipes].max())
        case = self.plan.scenarios[self.case[at]].name
        return Loads(
            float(self.pressure[at]), 0.0, self.hottest, float(self.coldest[pipes].min()), relief, case
        )

    def batch(self, makeup: Makeup, pipes: Indices) -> Batch | None:
        """None if its size is not made with its wall."""
        assert makeup.size
        stretch = Stretch(0.0, float(self.plan.length[pipes[0]]), makeup)
        zone = laid(self.plan.rules, stretch, makeup.size, self.on(pipes))
        return Batch(thickened(zone), pipes) if zone else None


def grouped(keys: Indices) -> list[Indices]:
    """The places of each key, in the order of their first."""
    order = np.argsort(keys, kind="stable")
    return sorted(np.split(order, np.flatnonzero(np.diff(keys[order])) + 1), key=lambda each: int(each[0]))


def settled(plan: Plan, batches: Sequence[Batch], near: NetworkDesign | None = None) -> NetworkDesign:
    """Walls that are auto only ever thicken, so this ends."""
    while True:
        bore = np.empty(len(plan.pipes))
        for batch in batches:
            bore[batch.pipes] = batch.zone.pipe.bore
        bores = plan.bores(bore)
        operations = [
            operated(plan, each, bores, near.operations[at] if near else None)
            for at, each in enumerate(plan.scenarios)
        ]
        before, loading = batches, Loading(plan, operations)
        batches = [
            replace(each, zone=thickened(replace(each.zone, loads=loading.on(each.pipes)))) for each in before
        ]
        near = NetworkDesign(plan, operations, batches)
        if all(a.zone.pipe == b.zone.pipe for a, b in zip(before, batches, strict=True)):
            return near


def as_stated(plan: Plan, held: NetworkDesign | None = None) -> NetworkDesign:
    """Every size is stated, or else is that of `held`, whose walls and flanges are also kept."""
    (makeups, kind), loading, batches = plan.kinds, Loading(plan), []
    for pipes in grouped(kind * len(held.batches) + held.batch_of if held else kind):
        makeup = makeups[kind[pipes[0]]]
        if held:
            zone = held.batches[held.batch_of[pipes[0]]].zone
            makeup = replace(makeup, size=makeup.size or zone.pipe.size)
            if makeup.wall == AUTO and makeup.size == zone.pipe.size:
                makeup = replace(makeup, wall=zone.pipe.wall)
            makeup = replace(
                makeup, flange_class=zone.flange_class if plan.rules.flange_class == AUTO else None
            )
        if not (batch := loading.batch(makeup, pipes)):
            raise plan.spec.refuse("pipe.wall", f"{makeup.size} is not made with this wall", "write auto")
        batches.append(batch)
    return settled(plan, batches)

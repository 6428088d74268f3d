"""A network in one operating case: who is served, what its devices do, and its checks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipespec.data.references import API_14E
from pipespec.design.fluids.medium import Flowing, Machinery, Medium
from pipespec.design.fluids.throttling import throttled
from pipespec.design.network import ceiling
from pipespec.design.network.mesh import VACUUM, Solution
from pipespec.design.network.mixing import solve_mixed
from pipespec.design.network.plan import Plan, Scenario
from pipespec.methods import friction
from pipespec.methods.constants import Array
from pipespec.record.checks import TOLERANCE, Check
from pipespec.record.text import Phrase, Quantity, Text, chainage
from pipespec.spec.sections.devices import Machine, NetworkRegulator, OneWayLink

_MOST_NAMED = 5
_MOST_THROTTLED = 0.1


@dataclass(frozen=True)
class Working:
    """One regulator, machine or check valve at work. `temperature` is that at which the fluid leaves it."""

    asked: OneWayLink
    state: str
    flow: float
    inlet: float
    outlet: float
    power: float
    temperature: float


@dataclass(frozen=True, eq=False)
class Operation:
    plan: Plan
    scenario: Scenario
    solution: Solution

    def place(self, point: int) -> Phrase:
        plan = self.plan
        if point < len(plan.nodes):
            return plan.nodes[point].name
        pipe, at = plan.inside[point - len(plan.nodes)]
        return Text("network.along", name=plan.pipes[pipe].name, at=chainage(at))

    @cached_property
    def gauge(self) -> Array:
        """The gauge pressure at each point; NaN where it is cut off, and so has none that is known."""
        return np.where(self.solution.mesh.supplied, self.solution.pressure - self.plan.air, np.nan)

    @cached_property
    def low_end(self) -> Flowing:
        """Each cell at its end of lower pressure, where it is fastest."""
        mesh, pressure = self.solution.mesh, self.solution.pressure
        lower = np.minimum(pressure[mesh.start], pressure[mesh.end])
        return mesh.flowing(
            np.where(mesh.supplied[mesh.start], lower, 1e5), np.maximum(np.abs(self.solution.flow), 1e-12)
        )

    @cached_property
    def velocity(self) -> Array:
        """The highest in each pipe."""
        return self.plan.most_in_each(self.low_end.velocity)

    @cached_property
    def highest(self) -> Array:
        found, mesh = self.solution, self.solution.mesh
        flowing = found.pressure if found.converged else np.nan_to_num(mesh.held, nan=VACUUM)
        return ceiling.highest(mesh, flowing, self.scenario.most)

    def _spare(self, solution: Solution) -> Array:
        """In potential. A point that is cut off lacks nothing, unless it has a flow or is never served."""
        mesh, n = solution.mesh, solution.mesh.medium.exponent
        spare = solution.potential * (1 + TOLERANCE) - np.maximum(self.scenario.least, VACUUM) ** n
        needs_supply = (self.scenario.mesh.drawn != 0) | self.plan.never_served
        return np.where(mesh.supplied, spare, np.where(needs_supply, -np.inf, np.inf))

    @cached_property
    def starved(self) -> list[int]:
        """The points below their least pressure or cut off, worst first."""
        short = np.flatnonzero((spare := self._spare(self.solution)) < 0)
        return list(short[np.argsort(spare[short], kind="stable")].tolist())

    @cached_property
    def share_met(self) -> float:
        """Of every demand at once, to a thousandth. Those that are cut off get none."""
        stated, low, high = self.scenario.mesh.drawn, 0.0, 1.0
        mesh, served = replace(self.solution.mesh, blend=None), self.solution.mesh.supplied
        if not served[self.starved].any():
            low = high
        while high - low > 1e-3:
            share = (low + high) / 2
            trial = solve_mixed(replace(mesh, drawn=np.where(stated > 0, share, 1.0) * stated))
            low, high = (
                (share, high) if trial.converged and self._spare(trial)[served].min() >= 0 else (low, share)
            )
        demand = np.maximum(stated, 0)
        return low * float(demand[served].sum() / demand.sum()) if demand.any() else low

    @cached_property
    def margin(self) -> Array:
        """Over the least pressure, at the points that have one and do not hold their own."""
        mesh, least = self.solution.mesh, self.scenario.least
        limited = (least > 0) & mesh.supplied & np.isnan(mesh.held)
        return np.where(limited, self.solution.pressure - least, np.inf)

    @cached_property
    def worst_node(self) -> int:
        """Nearest to its least pressure; or where none has one, the inflow that must push hardest."""
        if self.starved:
            return self.starved[0]
        if np.isfinite(self.margin).any():
            return int(self.margin.argmin())
        return int(np.lexsort((self.solution.pressure, self.solution.mesh.drawn < 0))[-1])

    def _shares(self, point: int) -> list[tuple[Medium, float]]:
        shares = [1.0] if self.solution.shares is None else self.solution.shares[:, point].tolist()
        return list(zip(self.solution.mesh.media, shares, strict=False))

    def _working(self, at: int, arriving: float, *, at_highest: bool) -> Working:
        found, mesh, asked = self.solution, self.solution.mesh, self.plan.devices[at]
        device, flow, warm = mesh.devices[at], float(found.passed[at]), mesh.temperature
        inlet, outlet = found.pressure[[device.start, device.end]].tolist()
        if at_highest and isinstance(asked, NetworkRegulator):
            inlet = max(inlet, float(self.highest[device.start]))
            outlet = min(outlet, device.outlet) if flow else outlet
        state = (
            "shut"
            if not flow
            else "open"
            if device.check_valve
            else "holding"
            if found.holding[at]
            else "bypassed"
            if device.raises
            else "wide_open"
        )
        power, leaves = 0.0, 0.0
        for medium, share in self._shares(device.start):
            own = warm
            if isinstance(asked, NetworkRegulator):
                if flow and (gas := medium.free_gas) and not asked.heated:
                    own = throttled(gas, inlet, arriving, outlet).temperature
            elif isinstance(asked, Machine) and state == "holding" and outlet > inlet + device.fall:
                machinery = Machinery(asked.efficiency, getattr(asked, "max_ratio", np.inf), warm)
                power += (
                    share
                    * flow
                    * medium.lift(inlet, warm, outlet - device.fall, machinery).head
                    / asked.efficiency
                )
            leaves += share * own
        return Working(asked, state, flow, inlet, outlet, power, leaves)

    @cached_property
    def devices(self) -> list[Working]:
        return self._in_turn(at_highest=False)

    @cached_property
    def at_highest(self) -> list[Working]:
        """With each regulator fed at the most that its sources reach, from which it cools most."""
        if not (self.plan.medium.free_gas and self.plan.network.regulators):
            return self.devices
        return self._in_turn(at_highest=True)

    def _in_turn(self, *, at_highest: bool) -> list[Working]:
        """Gas that one regulator has chilled is taken to reach the next as cold."""
        mesh, found = self.solution.mesh, dict[int, Working]()
        if not self.solution.complete:
            return []
        coldest = defaultdict[int, float](lambda: mesh.temperature)
        # Each regulator comes after all that feed it, since those have higher inlets.
        for at in sorted(
            range(len(mesh.devices)), key=lambda at: -self.solution.pressure[mesh.devices[at].start]
        ):
            before, after = mesh.zone[[mesh.devices[at].start, mesh.devices[at].end]].tolist()
            found[at] = self._working(at, coldest[before], at_highest=at_highest)
            coldest[after] = float(np.minimum(coldest[after], found[at].temperature))
        return [found[at] for at in sorted(found)]

    def _delivery(self, *, explained: bool) -> Check:
        found, node, remedy = self.solution, self.worst_node, Text("remedy.network.unconverged")
        if found.converged and explained:
            names = tuple(map(self.place, self.starved[:_MOST_NAMED] or [node]))
            share = Quantity(round(self.share_met, 3), "percent")
            key = "remedy.network.starved" if found.mesh.supplied[node] else "remedy.network.cut_off"
            remedy = Text(key, count=len(self.starved), names=names, share=share)
        pressure = float(found.pressure[node]) if found.complete and found.mesh.supplied[node] else np.nan
        least = float(self.scenario.least[node])
        return Check(
            "hydraulics.delivery_pressure",
            pressure,
            least,
            "absolute_pressure",
            remedy,
            at_least=True,
            air_change=self._air_change(node),
        )

    def _air_change(self, point: int) -> float:
        return float(self.plan.air[point]) - self.plan.spec.conditions.atmospheric_pressure

    @cached_property
    def speed_limits(self) -> dict[str, Array]:
        limits = self.plan.spec.hydraulics
        erosive = np.asarray(friction.erosional_velocity(limits.erosional_constant, self.low_end.density))
        own = {"hydraulics.velocity": 0 * erosive + limits.max_velocity} if limits.max_velocity else {}
        return {"hydraulics.erosional_velocity": erosive} | own

    def _speeds(self) -> Iterator[Check]:
        plan, speed = self.plan, self.low_end.velocity
        for id, limit in self.speed_limits.items():
            at = int((plan.in_pipe * speed / limit).argmax())
            remedy = Text(
                "network.in_pipe",
                name=plan.links[plan.owner[at]].name,
                text=Text("remedy.hydraulics.velocity"),
            )
            clause = API_14E.cite() if "erosional" in id else None
            yield Check(id, float(speed[at]), float(limit[at]), "velocity", remedy, clause)

    def _throttling(self) -> Iterator[Check]:
        """A valve's loss is that of a fluid which neither expands much, nor cools, nor chokes."""
        plan, mesh = self.plan, self.solution.mesh
        if (
            plan.medium.free_gas
            and (valves := np.flatnonzero(~plan.in_pipe & mesh.live & mesh.supplied[mesh.start])).size
        ):
            ends = self.solution.pressure[[mesh.start[valves], mesh.end[valves]]]
            lost = 1 - ends.min(axis=0) / ends.max(axis=0)
            remedy = Text("remedy.network.valve_loss", name=plan.links[valves[lost.argmax()]].name)
            yield Check("network.valve_loss", float(lost.max()), _MOST_THROTTLED, "percent", remedy)

    def _duties(self) -> Iterator[Check]:
        pressure, most = self.solution.pressure, self.scenario.most
        # A pressure that is held within its limit leaves nothing to check.
        most = np.where(self.solution.mesh.held <= most * (1 + TOLERANCE), np.nan, most)
        if not np.isnan(most).all():
            at = int(np.nanargmax(pressure / most))
            remedy = Text("remedy.network.max_pressure", name=self.place(at))
            yield Check(
                "network.max_pressure",
                float(pressure[at]),
                float(most[at]),
                "absolute_pressure",
                remedy,
                air_change=self._air_change(at),
            )
        for each, device in zip(self.devices, self.solution.mesh.devices, strict=True):
            asked, held = each.asked, device.outlet and each.outlet <= device.most * (1 + TOLERANCE)
            limits = {"max_pressure": (each.outlet, 0.0 if held else device.most, "absolute_pressure")}
            if isinstance(asked, NetworkRegulator):
                rated = asked.capacity
                own = rated and sum(share / gas.mass_flow(rated) for gas, share in self._shares(device.start))
                limits["capacity"] = (each.flow, 1 / own if isinstance(own, float) else 0, "mass_flow")
            elif isinstance(asked, Machine):
                limits["max_power"] = (each.power, asked.max_power or 0, "power")
            if curve := getattr(asked, "curve", ()):
                density = self.plan.medium.density(np.array([each.inlet]), np.array([each.temperature]))
                limits["curve_end"] = (each.flow / float(density[0]), curve[-1].flow, "volume_flow")
            for name, (demand, limit, kind) in limits.items():
                if limit:
                    yield Check(
                        f"network.{name}",
                        demand,
                        limit,
                        kind,
                        Text(f"remedy.network.{name}", name=asked.name),
                        air_change=self._air_change(self.plan.index[asked.end])
                        if name == "max_pressure"
                        else None,
                    )

    def checks(self, *, explained: bool = True) -> list[Check]:
        """A search has no use for the share that can be met, which takes ten solves."""
        asked = (
            self.plan.spec.delivery or self.scenario.least.any() or self.starved or not self.solution.complete
        )
        found = [self._delivery(explained=explained)] if asked else []
        found += (*self._speeds(), *self._throttling(), *self._duties()) if self.solution.complete else ()
        return [replace(each, case=self.scenario.name) for each in found]


def operated(plan: Plan, scenario: Scenario, bores: Array, near: Operation | None = None) -> Operation:
    return Operation(
        plan, scenario, solve_mixed(replace(scenario.mesh, bore=bores), near.solution if near else None)
    )

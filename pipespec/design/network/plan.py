"""What the spec asks of a network, as arrays: one mesh for each operating case."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipespec.data.fittings import DIAMETERS
from pipespec.design.fluids.medium import Medium
from pipespec.design.line.route import Makeup
from pipespec.design.network.mesh import BASES, Device, Mesh, Piece
from pipespec.design.pipe.rules import PipeRules, carrying
from pipespec.methods.air import air_pressure
from pipespec.methods.constants import GRAVITY, Array
from pipespec.methods.graphs import Flags, Indices
from pipespec.methods.pump_curve import PumpCurve
from pipespec.spec.model import Spec
from pipespec.spec.network_rules import MAKE, size_of, wall_of
from pipespec.spec.sections.cases import Case, CaseNetwork
from pipespec.spec.sections.devices import CheckValve, Joint, NetworkPump, NetworkRegulator, OneWayLink
from pipespec.spec.sections.network import Link
from pipespec.units.conditions import locally

# In m. A valve is a cell this long, and so has some resistance even with no K.
_VALVE = 0.01


@dataclass(frozen=True, eq=False)
class Scenario:
    """One operating case. The mesh has no bores yet."""

    name: str | None
    mesh: Mesh
    # At each point: the least pressure or zero, and the most that a source there reaches or NaN.
    least: Array
    most: Array


class Plan:
    """Points are the nodes, then those of profiles. Cells are the first of each pipe, the valves, then the rest."""

    def __init__(self, spec: Spec, medium: Medium, gases: Mapping[str, Medium]) -> None:
        assert spec.network
        self.spec, self.network, self.medium, self.gases = spec, spec.network, medium, gases
        self.nodes, self.pipes = spec.network_items
        self.valves, self.devices = spec.valves, spec.network.one_way
        self.links: Sequence[Joint] = (*self.pipes, *self.valves, *self.devices)
        self.index = {node.name: at for at, node in enumerate(self.nodes)}
        self.rules = PipeRules(
            spec.code,
            spec.pipe.seam,
            spec.pipe.flange_class,
            carrying=carrying(spec.code.rules, [medium]),
            tolerance=spec.pipe.wall_tolerance,
            burial=spec.burial,
            test_medium=spec.testing.medium,
            test_hold=spec.testing.hold_time or 0.0,
        )
        self._cut_into_cells()
        self._atmosphere = spec.conditions.atmospheric_pressure
        # The stated atmosphere is the air's at the lowest source, whatever the order of the rows.
        lowest = min(node.elevation for node in self.nodes if node.pressure)
        self.air = np.asarray(air_pressure(self._atmosphere, self.elevation - lowest))
        self.scenarios = [self._scenario(each) for each in (None, *spec.cases)]

    def _cut_into_cells(self) -> None:
        both_ways, index = (*self.pipes, *self.valves), self.index
        heights = [node.elevation for node in self.nodes]
        start, end = [index[each.start] for each in both_ways], [index[each.end] for each in both_ways]
        length = [*(each.length or 0.0 for each in self.pipes), *[_VALVE] * len(self.valves)]
        owner, self.inside = list(range(len(both_ways))), list[tuple[int, float]]()
        for at, pipe in enumerate(self.pipes):
            if pipe.profile:
                survey = self.spec.surveys[pipe.profile]
                steps, last = np.diff(survey.distance).tolist(), end[at]
                points = [*range(len(heights), len(heights) + len(steps) - 1), last]
                heights += survey.elevation[1:-1].tolist()
                self.inside += [(at, each) for each in survey.distance[1:-1].tolist()]
                end[at], length[at] = points[0], steps[0]
                start, end, length = start + points[:-1], end + points[1:], length + steps[1:]
                owner += [at] * (len(steps) - 1)
        self.start, self.end, self.owner = np.array(start), np.array(end), np.array(owner)
        self.elevation, self.cell_length = np.array(heights), np.array(length)
        self.in_pipe = self.owner < len(self.pipes)
        self.length = np.bincount(self.owner, self.cell_length)[: len(self.pipes)]

    def most_in_each(self, of_cells: Array) -> Array:
        """For each pipe, the greatest of its cells."""
        found = np.full(len(self.pipes) + len(self.valves), -np.inf)
        np.maximum.at(found, self.owner, of_cells)
        return found[: len(self.pipes)]

    @cached_property
    def relief(self) -> Array:
        ends = self.elevation[[self.start, self.end]]
        return self.most_in_each(ends.max(axis=0)) + self.most_in_each(-ends.min(axis=0))

    @cached_property
    def closed_pipes(self) -> Flags:
        return np.array([pipe.status == "closed" for pipe in self.pipes])

    @cached_property
    def normally_closed(self) -> list[str]:
        pipes = (self.pipes[at].name for at in np.flatnonzero(self.closed_pipes))
        return [*pipes, *(valve.name for valve in self.valves if not valve.open)]

    def on_pipes(self, at_points: Array) -> Array:
        """For each pipe, the greatest at any of its points. A closed one thus takes the higher of its two sides."""
        return self.most_in_each(np.maximum(at_points[self.start], at_points[self.end]))

    @cached_property
    def isolated(self) -> Flags:
        """The points that no source reaches in any case."""
        return np.asarray(~np.any([scenario.mesh.supplied for scenario in self.scenarios], axis=0))

    @cached_property
    def never_served(self) -> Flags:
        """The isolated points that state a minimum pressure, which no case can then meet."""
        return self.isolated & (self._at_nodes([node.min_pressure for node in self.nodes], 0.0) > 0)

    def _makeup(self, link: Link, width: float) -> Makeup:
        spec, usual = self.spec, self.spec.pipe
        grade = link.grade or (replace(usual.grades[0], smys=usual.smys) if usual.smys else usual.grades[0])
        allowance = (
            usual.corrosion_allowance if link.corrosion_allowance is None else link.corrosion_allowance
        )
        return Makeup(
            link.location_class or self.network.location_class or 1,
            link.crossing,
            size_of(spec, link),
            wall_of(spec, link),
            grade,
            0.0 if grade.plastic else allowance,
            link.design_factor or spec.code.design_factor,
            self.network.cover if link.cover is None else link.cover,
            link.rock,
            high_consequence=link.high_consequence,
            near_buildings=link.near_buildings,
            width=width,
        )

    @cached_property
    def _water_widths(self) -> dict[int, float]:
        """Of each water crossing that is one pipe. One of several pipes is taken to be wide."""
        wet = {at: pipe for at, pipe in enumerate(self.pipes) if pipe.crossing == "water"}
        if not any("width" in rule.facts for rule in self.rules.book.rules.values()):
            return {}
        meeting = Counter(name for pipe in wet.values() for name in (pipe.start, pipe.end))
        return {
            at: float(self.length[at])
            for at, pipe in wet.items()
            if meeting[pipe.start] == meeting[pipe.end] == 1
        }

    @cached_property
    def kinds(self) -> tuple[list[Makeup], Indices]:
        """The makeups asked for in each pressure zone, and which of them each pipe has."""
        zones, known, alike = (
            self.scenarios[0].mesh.zone[self.start].tolist(),
            dict[object, int](),
            dict[tuple[int, Makeup], int](),
        )
        found = []
        for at in np.flatnonzero(self.closed_pipes).tolist():
            # It lies between two zones, so it is designed alone.
            zones[at] = -1 - at
        for at, (pipe, zone) in enumerate(zip(self.pipes, zones, strict=False)):
            width = self._water_widths.get(at, np.inf)
            if (kind := known.get(key := (zone, MAKE(pipe), width))) is None:
                kind = known[key] = alike.setdefault((zone, self._makeup(pipe, width)), len(alike))
            found.append(kind)
        return [makeup for _, makeup in alike], np.array(found)

    def bores(self, of_pipes: Array) -> Array:
        """Those of the cells."""
        found = np.append(of_pipes, np.zeros(len(self.valves)))[self.owner]
        if self.valves:
            widest, own = np.zeros(len(self.elevation)), ~self.in_pipe
            np.maximum.at(widest, np.append(self.start, self.end), np.tile(found, 2))
            beside = np.maximum(widest[self.start[own]], widest[self.end[own]]).tolist()
            found[own] = [
                each.inside_diameter or bore or of_pipes.max()
                for each, bore in zip(self.valves, beside, strict=True)
            ]
        return np.asarray(found)

    def local(self, stated: float | None, point: int) -> float:
        return float(locally(stated, self.air[point] - self._atmosphere)) if stated else 0.0

    def _at_nodes(self, stated: Sequence[float | None], absent: float) -> Array:
        found, change = np.full(len(self.air), absent), (self.air - self._atmosphere).tolist()
        found[: len(stated)] = [
            locally(each, own) if each else absent for each, own in zip(stated, change, strict=False)
        ]
        return found

    def _device(self, asked: OneWayLink, pressure: float | None, temperature: float) -> Device:
        start, end, suction = (
            self.index[asked.start],
            self.index[asked.end],
            getattr(asked, "suction_pressure", None),
        )
        density = float(self.medium.density(self.air[[start]], np.array([temperature]))[0])
        fall = self.medium.fills_pipe * density * GRAVITY * float(self.elevation[start] - self.elevation[end])
        if isinstance(asked, CheckValve):
            return Device(start, end, raises=False, fall=fall, check_valve=True)
        found = Device(
            start,
            end,
            not isinstance(asked, NetworkRegulator),
            self.local(asked.outlet_pressure and (pressure or asked.outlet_pressure), end),
            self.local(suction and (pressure or suction), start),
            getattr(asked, "ratio", None) or 1.0,
            most=self.local(asked.max_pressure, end),
            fall=fall,
        )
        if not isinstance(asked, NetworkPump) or not (asked.head or asked.curve):
            return found
        flow, head = np.array([(each.flow, each.head) for each in asked.curve]).reshape(-1, 2).T
        weight = density * GRAVITY
        if asked.head:
            return replace(found, pieces=(Piece(shut_off=asked.head * weight),))
        curve = PumpCurve(flow * density, head * weight, 0 * flow)
        if asked.interpolation == "linear":
            return replace(found, pieces=tuple(Piece(q, a, slope=b) for q, a, b in curve.chords))
        return replace(found, pieces=tuple(Piece(q, a, droop=b) for q, a, b in curve.pieces))

    @cached_property
    def _mesh(self) -> Mesh:
        """All that no case changes."""
        spec, pipes = self.spec, self.pipes
        media = dict[str | None, Medium]([(None, self.medium), *self.gases.items()])
        extra, gas = len(self.elevation) - len(self.nodes), {name: at for at, name in enumerate(media)}
        drawn = [
            self.medium.mass_flow(node.demand)
            if node.demand
            else -media[node.gas].mass_flow(node.inflow)
            if node.inflow
            else 0.0
            for node in self.nodes
        ]

        def of_cells(of_pipes: Sequence[float], of_valves: Sequence[float]) -> Array:
            return np.asarray(np.append(of_pipes, of_valves)[self.owner])

        ones, usual_c = np.ones(len(self.valves)), spec.hydraulics.c_factor or 0.0
        share = self.cell_length / of_cells(self.length.tolist(), [_VALVE] * len(ones))
        diameters = [
            sum(getattr(each.fittings, name) * own for name, own in DIAMETERS.items()) if each.fittings else 0
            for each in pipes
        ]
        return Mesh(
            tuple(media.values()),
            spec.supply.temperature,
            self.elevation,
            self.air,
            np.array(drawn + [0.0] * extra),
            np.array([gas[node.gas] for node in self.nodes] + [0] * extra),
            np.array(
                [BASES.index(node.demand.basis) if node.demand and self.gases else 0 for node in self.nodes]
                + [0] * extra
            ),
            self.start,
            self.end,
            self.cell_length,
            0 * self.cell_length,
            of_cells(
                [spec.pipe.roughness if each.roughness is None else each.roughness for each in pipes],
                [0.0] * len(ones),
            ),
            of_cells([each.c_factor or usual_c for each in pipes], [usual_c] * len(ones)),
            share
            * of_cells(
                [each.loss_coefficient for each in pipes], [each.loss_coefficient for each in self.valves]
            ),
            share * of_cells(diameters, [0.0] * len(ones)),
            self.owner >= 0,
        )

    @cached_property
    def _link_index(self) -> dict[str, int]:
        return {link.name: at for at, link in enumerate(self.links)}

    def without(self, mesh: Mesh, names: Collection[str]) -> Mesh:
        out, first = [self._link_index[name] for name in names], len(self.pipes) + len(self.valves)
        devices = tuple(
            replace(each, live=False) if first + at in out else each for at, each in enumerate(mesh.devices)
        )
        return replace(mesh, live=mesh.live & ~np.isin(self.owner, out), devices=devices)

    def _scenario(self, case: Case | None) -> Scenario:
        spec, nodes, own = self.spec, self.nodes, case.network if case else CaseNetwork.model_construct()
        temperature = (case and case.supply.temperature) or spec.supply.temperature
        accepted = (case and case.delivery.min_pressure) or (
            spec.delivery.min_pressure if spec.delivery else None
        )
        least = self._at_nodes(
            [node.min_pressure or (accepted if node.demand else None) for node in nodes], 0.0
        )
        least = np.maximum(least, locally(spec.least_pressure(spec.fluid), self.air - self._atmosphere))
        drawn = self._mesh.drawn
        mesh = replace(
            self._mesh,
            temperature=temperature,
            held=self._at_nodes(
                [node.pressure and own.pressures.get(node.name, node.pressure) for node in nodes], np.nan
            ),
            drawn=drawn
            * np.where(drawn > 0, own.demand_factor * self.network.demand_factor, own.inflow_factor),
            devices=tuple(
                self._device(each, own.pressures.get(each.name), temperature) for each in self.devices
            ),
        )
        shut = [name for name in self.normally_closed if name not in (own.open or ())]
        most = self._at_nodes([node.max_pressure for node in nodes], np.nan)
        return Scenario(
            case.name if case else None, self.without(mesh, [*shut, *(own.out or ())]), least, most
        )

"""The most that each source of pressure may be held at, and the valves that the design's pressures assume."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipespec.design.fluids.medium import Medium
from pipespec.design.line.grid import between
from pipespec.design.line.measures import slack
from pipespec.design.pipe import hydrotest
from pipespec.design.pipe.materials import Material
from pipespec.design.whole.envelope import settled_head, still_temperatures
from pipespec.design.whole.model import Design
from pipespec.methods.constants import GRAVITY, Array
from pipespec.record.checks import Check
from pipespec.record.text import Phrase, Quantity, Text, chainage

_MOST_PASSES = 60
_VACUUM = 100.0


@dataclass(frozen=True)
class Source:
    """The inlet, a station's discharge or an injection. Its pressures are gauge."""

    name: Phrase
    # That of a station; 0 for the inlet, and None for an injection.
    number: int | None
    chainage: float
    # The most that it may be held at, the point that sets this, and the most that it may reach while relieving.
    limit: float
    governs: float
    peak: float
    # That of its pumps, if the spec states one.
    stated_trip: float = math.inf
    # The highest that it runs at.
    running: float = 0.0

    @property
    def control(self) -> float:
        """Where a stated trip binds, control acts half-way to it, or the pumps would trip first."""
        return min(self.limit, (min(self.running, self.stated_trip) + self.stated_trip) / 2)

    @property
    def trip(self) -> float:
        """The code fixes only the limit and the peak. Trip and relief share the room between them evenly."""
        return min(self.limit + (self.peak - self.limit) / 3, self.stated_trip)

    @property
    def relief(self) -> float:
        return self.limit + 2 * (self.peak - self.limit) / 3


@dataclass(frozen=True, eq=False)
class Safeguards:
    design: Design
    # The absolute pressure that a station at the far end is designed for.
    station_rating: float | None
    # That from which a line ordered for sweet service would be sour.
    sour_from: float
    # If surge is assessed: its rise at each node, by case.
    surges: Mapping[str | None, Array]

    def _of_topics(self) -> Array:
        """At each node, the lowest gauge pressure at which a check of any topic would fail."""
        distance = self.design.line.grid.distance
        lowest = np.full(len(distance), np.inf)
        for start, end, pressure in self.design.limits:
            first = np.clip(np.searchsorted(distance, start + (end > start) * 1e-6) - 1, 0, len(distance) - 2)
            last = np.clip(np.searchsorted(distance, end - (end > start) * 1e-6), 1, len(distance) - 1)
            np.minimum.at(lowest, np.append(first, last), np.tile(pressure, 2))
            for at in np.flatnonzero(last - first > 1):
                lowest[first[at] : last[at]] = np.minimum(lowest[first[at] : last[at]], pressure[at])
        return lowest

    @cached_property
    def _allowed(self) -> tuple[Array, Array]:
        """The absolute pressure that each node may have in service, and while relieving."""
        run, grid = self.design.run, self.design.line.grid
        (service, relieving), sound = np.full((2, len(grid.distance)), np.inf), self._of_topics()
        for zone in run.zones:
            cells = grid.cells(zone.stretch.start, zone.stretch.end)
            own = hydrotest.maop_along(grid, [zone], run.test_sections) if zone.is_loop else run.maop_along
            maop = np.minimum(np.append(own[cells, 0], np.inf), np.append(np.inf, own[cells, 1]))
            nodes = slice(cells.start, cells.stop + 1)
            maop = np.minimum(
                np.min([maop, self.sour_from - grid.air[nodes], sound[nodes]], axis=0),
                min(
                    zone.maop,
                    zone.combined_ceiling,
                    zone.code.value("scope.max_pressure", zone.site, math.inf),
                ),
            )
            if self.station_rating and nodes.stop == len(service):
                maop[-1] = min(maop[-1], self.station_rating - grid.air[-1])
            peak = zone.incidental(maop)
            service[nodes], relieving[nodes] = (
                np.minimum(service[nodes], maop),
                np.minimum(relieving[nodes], peak),
            )
        return service + grid.air, relieving + grid.air

    @cached_property
    def _still(self) -> list[tuple[Medium, Array]]:
        """Each fluid at each of its temperatures shut in."""
        every = (
            (p.line.medium, each) for p in self.design.profiles for each in still_temperatures(p.line, p.duty)
        )
        return list({(id(medium), each.tobytes()): (medium, each) for medium, each in every}.values())

    def _heads(self, node: int, ceiling: Array) -> Iterator[Array]:
        """Shut in, how much each node has over this one, with the line as full as the ceiling lets it be."""
        line = self.design.line
        settled = [settled_head(line, profile.duty) for profile in self.design.profiles]
        if settled[0] is not None:
            yield from (each for each in settled if each is not None)
            return
        for medium, temperature in self._still:
            head = np.zeros_like(ceiling)
            for _ in range(_MOST_PASSES):
                pressure = np.maximum((ceiling - head).min() + head, _VACUUM)
                density = np.nan_to_num(medium.density(between(pressure), temperature))
                weight = np.cumsum(np.append(0.0, density * GRAVITY * line.grid.rise))
                before, head = head, weight[node] - weight
                if np.abs(head - before).max() < 1e-7 * pressure[node]:
                    break
            yield head

    def _most(self, node: int, first: int, allowed: Array) -> tuple[float, float]:
        """The gauge pressure at a node that keeps those from `first` within what is allowed, and where it binds."""
        grid, n = self.design.line.grid, self.design.line.medium.exponent
        ceiling = np.where(np.arange(len(allowed)) < first, np.inf, allowed)
        limits = [ceiling - head for head in self._heads(node, ceiling)]
        last = next((cell for cell in grid.station_cells if cell >= node), len(allowed) - 1)
        for profile in (each for each in self.design.profiles if each.complete):
            room = ceiling
            if allowed is self._allowed[0] and profile.duty.case in self.surges:
                room = np.where(
                    ceiling < np.inf,
                    np.minimum(ceiling, self._allowed[1] - self.surges[profile.duty.case]),
                    np.inf,
                )
            # Flowing, the fall of potential to the next station hardly depends on the pressure.
            flowing = np.maximum(room**n + profile.potential[node] - profile.potential, 0.0) ** (1 / n)
            flowing[last + 1 :] = flowing[:node] = np.inf
            limits.append(flowing)
        lowest = np.min(limits, axis=0)
        binding = int(np.argmax(lowest <= lowest.min() + 1e-7 * abs(lowest.min())))
        return max(float(lowest.min() - grid.air[node]), 0.0), float(grid.distance[binding])

    def _first_reached(self, node: int) -> int:
        """Pressure passes forward through a station, and its check valve keeps it from passing back."""
        return max((int(cell) + 1 for cell in self.design.line.grid.station_cells if cell < node), default=0)

    def _source(self, name: Phrase, number: int | None, node: int) -> Source:
        grid, (service, relieving) = self.design.line.grid, self._allowed
        first = self._first_reached(node)
        limit, governs = self._most(node, first, service)
        peak, pumps = self._most(node, first, relieving)[0], self.design.profile.duty.pumps
        trip = pumps.trip if pumps and number is not None else math.inf
        running = (
            max(np.nan_to_num(each.valid(each.pressure)[node]) for each in self.design.profiles)
            - grid.air[node]
        )
        return Source(name, number, float(grid.distance[node]), limit, governs, peak, trip, float(running))

    @cached_property
    def sources(self) -> list[Source]:
        grid = self.design.line.grid
        found = [self._source(Text("position.inlet"), 0, 0)]
        for number, cell in enumerate(grid.station_cells.tolist(), 1):
            found.append(self._source(Text("boosting.numbered", number=number), number, cell + 1))
        for tap in (each for each in self.design.profile.duty.taps if each.flow < 0):
            found.append(self._source(tap.name or Text("layout.injection"), None, grid.node(tap.chainage)))
        return found

    def _reached(self, node: int, gauge: float) -> Array:
        """The gauge pressure at every node, shut in with this one held at a pressure and no check valve."""
        air = self.design.line.grid.air
        held = np.full(len(air), np.inf)
        held[node] = gauge + air[node]
        return np.asarray(held[node] + np.max(list(self._heads(node, held)), axis=0) - air)

    def _connections(self) -> Iterator[Text]:
        grid, design = self.design.line.grid, self.design
        taken = [tap.chainage for tap in design.profile.duty.taps if tap.flow >= 0]
        if not (places := [*taken, *([] if self.station_rating else [design.line.route.end])]):
            return
        # It is never less than the pipe itself sees: with pumps at shut-off, or in a surge.
        surged = [each.gauge for each in design.surged.every] if design.surged else []
        steady = design.envelope.pressure - grid.air
        seen = np.array([steady, np.max([steady, *surged], axis=0)])
        for source in self.sources:
            node = grid.node(source.chainage)
            first = self._first_reached(node)
            for row, gauge in zip(seen, (source.limit, source.peak), strict=True):
                row[first:] = np.maximum(row, self._reached(node, gauge))[first:]
        for at in places:
            held, upset = (Quantity(float(each), "gauge") for each in seen[:, grid.node(at)])
            yield Text("relies.connected", at=chainage(at), value=held, upset=upset)

    def _check_valve(self, number: int, cell: int) -> Text:
        grid, at = self.design.line.grid, chainage(self.design.line.grid.distance[cell])
        discharge = float((self.design.envelope.pressure - grid.air)[cell + 1])
        unchecked = self._reached(cell + 1, discharge)[: cell + 1]
        maop = (self._allowed[0] - grid.air)[: cell + 1]
        worst = int((unchecked - maop).argmax())
        if unchecked[worst] <= maop[worst] * (1 + 1e-6):
            return Text("relies.check_valve", number=number, at=at)
        without = {
            "seen": Quantity(float(unchecked[worst]), "gauge"),
            "maop": Quantity(float(maop[worst]), "gauge"),
        }
        return Text(
            "relies.check_valve_holds", number=number, at=at, where=chainage(grid.distance[worst]), **without
        )

    def checks(self) -> Iterator[Check]:
        """Every other check takes the supply's maximum, but a surge starts from the pressure that flows."""
        stated = self.design.profile.duty.max_pressure
        if not (stated and self.surges):
            return
        gauge, inlet = stated - float(self.design.line.grid.air[0]), self.sources[0]
        limit = gauge if math.isclose(gauge, inlet.limit, rel_tol=1e-5) else inlet.limit
        remedy = Text(
            "remedy.safeguards.max_pressure", limit=Quantity(limit, "gauge"), at=chainage(inlet.governs)
        )
        yield Check("safeguards.max_pressure", gauge, limit, "gauge", remedy, chainage=inlet.governs)

    def relies(self) -> Iterator[Text]:
        design, grid = self.design, self.design.line.grid
        yield from (
            self._check_valve(number, cell) for number, cell in enumerate(grid.station_cells.tolist(), 1)
        )
        yield from self._connections()
        if design.line.medium.fills_pipe:
            yield Text("relies.thermal_relief")
            for run in slack(design.profiles):
                value = Quantity(run.back_pressure - float(grid.air[run.node]), "gauge")
                yield (
                    Text("relies.suction", number=run.station, value=value)
                    if run.station
                    else Text("relies.back_pressure", value=value)
                )
        if (pumps := design.profile.duty.pumps) and pumps.asked.trip_pressure:
            yield Text("relies.pump_trip", value=Quantity(pumps.trip, "gauge"))

    def materials(self) -> Iterator[Material]:
        grid, zones = self.design.line.grid, self.design.run.main_zones
        for number, cell in enumerate(grid.station_cells.tolist(), 1):
            zone = zones[grid.stretch[cell]]
            size = zone.pipe.size
            rated = Text("materials.at_station", size=str(size), flange=zone.flange_class, number=number)
            yield Material("station_check_valve", rated, 1, size=size)

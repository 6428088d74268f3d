"""The line between its valves: their spacing, venting a section of gas, and the reach of a fire."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from pipespec.codes.rulebook import Ruling
from pipespec.data.components import HYDROCARBONS
from pipespec.design.fluids.gas_properties import Gas
from pipespec.design.fluids.medium import Medium
from pipespec.design.pipe.checks import with_service
from pipespec.design.pipe.valves import CLEARANCE, Spacing, around, spacing_of
from pipespec.design.pipe.zones import Zone
from pipespec.design.whole.model import Design
from pipespec.methods import blowdown
from pipespec.methods.constants import FOOT, Array
from pipespec.methods.numerics import root
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Quantity, Text, chainage
from pipespec.spec.fields import AUTO
from pipespec.spec.sections.testing import Blowdown

# Over this gross heating value, 1100 Btu/scf, a gas is rich.
RICH = 1100 * 1055.056 / FOOT**3
# How near its bank a stated valve must be to count as that of a water crossing. The figure is our own.
_BANK = 1609.344


def vented(gas: Gas, temperature: float, start: float, end: float, outside: float) -> blowdown.Venting:
    def state(pressure: float) -> tuple[float, float]:
        own = gas.state(pressure, temperature)
        return float(gas.density(pressure, temperature, own.z)), own.isentropic_exponent

    return blowdown.venting(state, start, end, outside)


def gas_family(medium: Medium) -> str | None:
    """A key of the impact factors; None unless it is a gas that burns."""
    if not (gas := medium.free_gas) or medium.is_liquid:
        return None
    share = gas.fractions.get
    if share("hydrogen", 0) > 0.9:
        return "hydrogen"
    if share("hydrogen", 0) + sum(share(name, 0) for name in HYDROCARBONS) < 0.1:
        return None
    heat = gas.heat_of_combustion(gross=True) * gas.density(*gas.base, gas.base_z)
    return "rich" if gas.composition and heat > RICH else "natural"


def impact_factor(zone: Zone, medium: Medium) -> Ruling | None:
    family = zone.code.for_gas and gas_family(medium)
    return zone.code.ruling(f"impact_radius.{family}", zone.site) if family else None


@dataclass(frozen=True)
class Vented:
    """One section, from the highest pressure that it can be shut in at. Its pressures are absolute."""

    asked: Blowdown
    start: float
    end: float
    volume: float
    bore: float
    pressure: float
    each: blowdown.Venting

    @property
    def mass(self) -> float:
        return self.volume * self.each.mass

    def delay(self, vent: float) -> float:
        length = (self.end - self.start) / self.asked.vents
        return float(blowdown.friction_delay(length, self.bore, self.asked.discharge_coefficient, vent))

    def time(self, vent: float) -> float:
        volume = self.volume / self.asked.vents
        return self.delay(vent) * float(
            blowdown.vent_time(self.each.time, volume, self.asked.discharge_coefficient, vent)
        )

    @cached_property
    def needed_vent(self) -> float:
        """NaN if not even the full bore would do."""
        if not self.time(self.bore) <= self.asked.time:
            return math.nan

        def late(vent: float) -> float:
            return self.time(vent) - self.asked.time

        return root(late, 1e-5, self.bore) if late(1e-5) > 0 else 0.0


@dataclass(frozen=True, eq=False)
class Operation:
    # None unless it is a gas line.
    asked: Blowdown | None
    design: Design

    @cached_property
    def stops(self) -> tuple[float, ...]:
        route = self.design.line.route
        return route.start, *self.design.run.valves, route.end

    @property
    def valves_known(self) -> bool:
        rules = self.design.brief.rules
        return not rules.existing or bool(rules.valves or rules.valve_spacing)

    @cached_property
    def spacing(self) -> Spacing:
        return spacing_of(self.design.run.main_zones)

    @property
    def temperature(self) -> float:
        """The coldest supply or surroundings, at which the line holds most."""
        return float(
            min(np.fmin(d.inlet_temperature, d.ambient_temperature) for d in self.design.brief.duties)
        )

    @cached_property
    def _volumes(self) -> Array:
        """From the inlet to each node."""
        grid, zones = self.design.line.grid, self.design.zones
        own = np.zeros(len(grid.length))
        for zone, first, last in zip(zones, *grid.spans([z.stretch for z in zones]), strict=True):
            own[first:last] += blowdown.pipe_volume(zone.pipe.bore, grid.length[first:last])
        return np.append(0.0, np.cumsum(own))

    def volume(self, start: float, end: float) -> float:
        return float(np.diff(np.interp((start, end), self.design.line.grid.distance, self._volumes))[0])

    @cached_property
    def sections(self) -> list[Vented]:
        grid, gas, asked, found = (
            self.design.line.grid,
            self.design.brief.medium.free_gas,
            self.asked,
            list[Vented](),
        )
        if not (asked and gas and self.valves_known):
            return found
        bores = np.array([zone.pipe.bore for zone in self.design.run.main_zones])[grid.stretch]
        for start, end in pairwise(self.stops):
            cells = grid.cells(start, end)
            pressure = float(self.design.envelope.pressure[cells.start : cells.stop + 1].max())
            air = float(grid.air[cells.start])
            last = max(grid.route.local(asked.final_pressure, start), air * 1.0001)
            each = vented(gas, self.temperature, pressure, last, air)
            found.append(
                Vented(asked, start, end, self.volume(start, end), float(bores[cells].min()), pressure, each)
            )
        return found if all(math.isfinite(each.each.time) and each.mass > 0 for each in found) else []

    @cached_property
    def vent(self) -> float:
        """That of every section: as stated, or the largest that any needs, to the next millimetre."""
        assert self.asked
        if self.asked.vent_diameter != AUTO:
            return self.asked.vent_diameter
        needed = (each.bore if math.isnan(each.needed_vent) else each.needed_vent for each in self.sections)
        return min(max(math.ceil(max(needed) * 1000), 3) / 1000, max(each.bore for each in self.sections))

    def time(self, section: Vented) -> float:
        return section.time(min(self.vent, section.bore))

    @property
    def widest_fire(self) -> tuple[Zone, Ruling] | None:
        """The zone whose impact radius is greatest, and its factor."""
        zone = max(self.design.run.governing, key=lambda z: z.pipe.outside_diameter**2 * z.maop)
        ruling = impact_factor(zone, self.design.brief.medium)
        return (zone, ruling) if ruling else None

    def _valve_checks(self) -> Iterator[Check]:
        rules, spacing = self.design.brief.rules, self.spacing
        start, end = max(pairwise(self.stops), key=lambda each: spacing.used(*each))
        # Those that were placed hold by construction, unless a crossing is too long.
        if (used := spacing.used(start, end)) > 1 + 1e-6 or (rules.valves and used):
            key = "valves.max_apart" if used > spacing.used_of_own(start, end) else "valves.spacing"
            between = (
                z for z in self.design.run.main_zones if z.stretch.end > start and z.stretch.start < end
            )
            zone = min(between, key=lambda z: z.code.value(key, z.situation, math.inf))
            remedy, clause = (
                with_service(
                    Text("remedy.route.valves", start=chainage(start), end=chainage(end)), zone, key
                ),
                zone.clause(key),
            )
            yield Check(
                "route.valve_spacing",
                end - start,
                (end - start) / used,
                "distance",
                remedy,
                clause,
                False,
                start,
            )
        for at in self.design.run.valves if rules.valves and spacing.barred else ():
            clear = min(max(first - at, at - last) for first, last in spacing.barred) + CLEARANCE
            remedy = Text("remedy.route.valve_site", at=chainage(at), value=Quantity(CLEARANCE, "length"))
            yield Check("route.valve_site", clear, CLEARANCE, "length", remedy, None, True, at)

    def _isolation_checks(self) -> Iterator[Check]:
        clause, lengths = self.design.brief.rules.book.cite("valves.isolation"), self.spacing.isolated
        served = Counter((each.kind, around(self.stops, each)) for each in lengths)
        for each in lengths:
            before, after = valves = around(self.stops, each)
            id = "route.valve_reach" if each.reach else "route.bank_valves"
            remedy = Text(
                f"remedy.{id}",
                start=chainage(each.start),
                end=chainage(each.end),
                limit=chainage(each.reach or _BANK),
            )
            farthest = max(each.start - before, after - each.end)
            yield Check(id, farthest, each.reach or _BANK, "distance", remedy, clause, False, each.start)
            if each.shared_span and served[each.kind, valves] > 1:
                remedy = Text(
                    "remedy.route.shared_valves",
                    start=chainage(before),
                    end=chainage(after),
                    limit=chainage(each.shared_span),
                )
                yield Check(
                    id, after - before, each.shared_span, "distance", remedy, clause, False, each.start
                )

    def checks(self) -> Iterator[Check]:
        rules = self.design.brief.rules
        # With nothing in their way, those that are placed need no checking.
        if self.valves_known and not rules.valve_spacing and (rules.valves or self.spacing.barred):
            yield from self._valve_checks()
        if rules.valves is not None:
            yield from self._isolation_checks()
        if self.asked and "time" in self.asked.model_fields_set:
            for each in self.sections:
                remedy = Text("remedy.blowdown.time", start=chainage(each.start), end=chainage(each.end))
                yield Check(
                    "blowdown.time", self.time(each), self.asked.time, "duration", remedy, chainage=each.start
                )

    def choices(self) -> dict[str, object]:
        timed = self.asked and "time" in self.asked.model_fields_set and self.sections
        return {"blowdown.vent_diameter": self.vent} if timed else {}

    def gaps(self) -> Iterator[Gap]:
        medium = self.design.brief.medium
        rules = self.design.brief.rules
        if rules.existing and rules.valve_spacing and self.spacing.isolated:
            yield Gap("route.bank_valves", "route.valves")
        if not self.valves_known:
            yield Gap("route.valves", "route.valves")
        elif self.sections:
            yield Gap("blowdown.cold")
        else:
            yield Gap("blowdown" if medium.free_gas or medium.is_volatile or medium.needs_arrest else "spill")
        if self.design.brief.rules.book.for_gas and gas_family(medium):
            yield Gap("consequence")

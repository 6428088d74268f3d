"""What a mill and a fabricator must be told: each distinct pipe, its bends, and the branches."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from pipespec.data.pipes import GRADES, commercial_walls
from pipespec.data.references import API_5L, B31_3, B31_8
from pipespec.design.line.grid import Pipe
from pipespec.design.operation import gas_family
from pipespec.design.pipe.branches import branch_on, header_at
from pipespec.design.pipe.materials import by_pipe
from pipespec.design.pipe.zones import Zone
from pipespec.design.suitability import UNTESTED_STEEL
from pipespec.design.system.limits import Limit, along, highest_passing
from pipespec.design.system.model import System
from pipespec.methods import fittings
from pipespec.methods.constants import FOOT, GRAVITY, INCH, POUND, PSI
from pipespec.record.checks import TOLERANCE, Check, Gap
from pipespec.record.text import Quantity, Text, chainage
from pipespec.spec.fields import AUTO
from pipespec.spec.sections.pipe import Bends
from pipespec.spec.sections.pipe import Pipe as LinePipe
from pipespec.spec.sections.route import Branch, Connection

FRACTURE_CONTROL = B31_8.cite("841.1.2", confirmed=False)
BENDS = B31_3.cite("304.2.1", confirmed=False)
BRANCHES = B31_8.cite("831.4", confirmed=False)
LEVELS = API_5L.cite(confirmed=False)
_FOOT_POUND = FOOT * POUND * GRAVITY
# The formulas for arrest were fitted to steel of less than this, in J. Unconfirmed.
_FITTED_TO = 95.0
_X70 = GRADES["L485"].smys


@dataclass(frozen=True)
class Order:
    """One distinct pipe, with the zones that it is laid in."""

    pipe: Pipe
    zones: Sequence[Zone]
    asked: LinePipe
    # None if it is not known.
    sour: bool | None
    gas: bool

    @cached_property
    def at_maop(self) -> "Order":
        """What is left to us is chosen for this."""
        zones = [zone.at_maop for zone in self.zones]
        return self if zones == [*self.zones] else replace(self, zones=zones)

    @cached_property
    def stressed(self) -> Zone:
        return max(self.zones, key=lambda zone: zone.pressure)

    @property
    def hoop(self) -> float:
        return self.stressed.hoop_stress(self.stressed.pressure)

    @property
    def arrest_energy(self) -> float | None:
        """Where ASME B31.8 asks for fracture control: from NPS 16 over 40 % of SMYS, and below it over 72 %."""
        inches = self.pipe.outside_diameter / INCH
        if not self.gas or self.hoop <= (0.4 if inches > 15.99 else 0.72) * self.pipe.grade.smys * (
            1 + TOLERANCE
        ):
            return None
        return _FOOT_POUND * float(
            fittings.arrest_energy(self.hoop / (1000 * PSI), inches, self.pipe.wall / INCH)
        )

    @cached_property
    def needs_toughness(self) -> bool:
        return any(zone.needs_toughness for zone in self.zones)

    @property
    def needs_level_2(self) -> str | None:
        """The reason."""
        reasons = {
            "sour": self.sour,
            "hydrogen": self.stressed.code.for_hydrogen,
            "arrest": self.arrest_energy or self.needs_toughness,
            "cold": self.asked.min_temperature < UNTESTED_STEEL - 1e-6,
            "strong": self.pipe.grade.smys > _X70,
        }
        return next((name for name, holds in reasons.items() if holds), None)

    @property
    def psl(self) -> int:
        made = self.pipe.grade.name not in ("A", "L210") and self.asked.seam in ("seamless", "erw", "saw")
        return (2 if made else 1) if self.asked.psl == AUTO else self.asked.psl

    @property
    def least_energy(self) -> float:
        """That of PSL 2, or that for arrest if it is more."""
        large = self.pipe.outside_diameter > 0.7621 or self.pipe.grade.smys > _X70
        return max((40.0 if large else 27.0) * (self.psl == 2), self.arrest_energy or 0.0)

    @property
    def energy(self) -> float:
        stated = self.needs_toughness or "toughness" in self.asked.model_fields_set
        return self.asked.toughness if stated else math.ceil(self.at_maop.least_energy)

    @property
    def length(self) -> float:
        return sum(zone.stretch.length for zone in self.zones) * (1 + self.asked.overage)

    @property
    def mass(self) -> float:
        return sum(zone.steel for zone in self.zones) * (1 + self.asked.overage)

    @cached_property
    def bent(self) -> Zone:
        return max(self.zones, key=lambda zone: zone.required_wall)

    @property
    def needed_bend(self) -> float:
        zone, bends = self.bent, self.asked.bends
        return float(
            fittings.bend_wall(
                zone.required_wall - zone.allowance, bends.radius, thinning(bends), zone.allowance
            )
        )

    @property
    def bend_wall(self) -> float:
        """For auto, the line's own or the next that holds; or a special one."""
        if (stated := self.asked.bends.wall) != AUTO:
            return stated
        walls = (
            self.pipe.wall,
            *(each for each in commercial_walls(self.pipe.size) if each > self.pipe.wall),
        )
        needed = self.at_maop.needed_bend
        return next((each for each in walls if each >= needed), needed)


def thinning(bends: Bends) -> float:
    return fittings.stretch_thinning(bends.radius) if bends.thinning is None else bends.thinning


@dataclass(frozen=True)
class Opening:
    """A branch on the line, by the replacement of area. Walls are corroded, and welds are not counted."""

    tap: Connection
    asked: Branch
    header: Zone

    @cached_property
    def branch(self) -> Zone:
        return branch_on(self.header, self.asked)

    @property
    def opening(self) -> float:
        return self.branch.pipe.bore + 2 * self.header.allowance

    @property
    def needed(self) -> float:
        return self.opening * (self.header.required_wall - self.header.allowance)

    @property
    def strength(self) -> float:
        """Weaker steel counts for less, and stronger for no more."""
        return min(self.branch.pipe.grade.smys / self.header.pipe.grade.smys, 1.0)

    @property
    def height(self) -> float:
        return 2.5 * max(min(self.header.pipe.wall, self.branch.pipe.wall) - self.header.allowance, 0.0)

    @property
    def spare(self) -> float:
        header, branch = (each.pipe.wall - each.required_wall for each in (self.header, self.branch))
        return float(fittings.spare_area(self.opening, header, self.height, branch, self.strength))

    @property
    def pad_width(self) -> float:
        """On both sides together."""
        return max(2 * self.opening - self.branch.pipe.outside_diameter, 1e-3)

    @property
    def pad(self) -> float:
        """For auto, to the next millimetre. None counts that is thicker than the zone of reinforcement is high."""
        rated = self.as_built(self.header.at_maop, pad=0.0)
        least = math.ceil(max(rated.needed - rated.spare, 0.0) / self.pad_width * 1000) / 1000
        return min(least if self.asked.pad == AUTO else self.asked.pad, 2.5 * self.header.pipe.wall)

    def as_built(self, header: Zone, pad: float) -> "Opening":
        """The same branch on a header that is designed for another pressure."""
        return Opening(
            self.tap, self.asked.model_copy(update={"wall": self.branch.pipe.wall, "pad": pad}), header
        )

    @property
    def limit(self) -> Limit:
        pad = self.pad
        most = highest_passing(self.header, lambda header: self.as_built(header, pad).checks())
        # A branch is checked at the highest pressure of its zone.
        return Limit.of(self.header.stretch.start, self.header.stretch.end, most)

    @property
    def available(self) -> float:
        return self.spare + self.pad * self.pad_width

    def checks(self) -> Iterator[Check]:
        at, branch, header = self.tap.at, self.branch, self.header.pipe
        clause = branch.clause("wall.formula")
        remedy = Text("remedy.branch.wall", at=chainage(at), value=Quantity(branch.required_wall, "diameter"))
        yield Check(
            "branch.wall", branch.required_wall, branch.pipe.wall, "diameter", remedy, clause, chainage=at
        )
        if branch.pipe.outside_diameter > header.outside_diameter:
            remedy = Text("remedy.branch.size", at=chainage(at))
            yield Check(
                "branch.size",
                branch.pipe.outside_diameter,
                header.outside_diameter,
                "diameter",
                remedy,
                chainage=at,
            )
        if not self.asked.tee:
            remedy = Text("remedy.branch.area", at=chainage(at))
            yield Check(
                "branch.area", self.needed, self.available, "small_area", remedy, BRANCHES, chainage=at
            )


@dataclass(frozen=True, eq=False)
class Ordering:
    asked: LinePipe
    taps: Sequence[Connection]
    system: System
    sour: bool | None

    @cached_property
    def orders(self) -> list[Order]:
        """None for an existing line."""
        rules = self.system.rules
        gas = bool(rules.book.for_gas and self.system.medium.free_gas)
        groups = {} if rules.existing else by_pipe(z for z in self.system.zones if not z.pipe.grade.plastic)
        return [Order(pipe, zones, self.asked, self.sour, gas) for pipe, zones in groups.items()]

    @cached_property
    def openings(self) -> list[Opening]:
        return [
            Opening(tap, tap.branch, header_at(self.system.in_order, tap.at))
            for tap in self.taps
            if tap.branch
        ]

    def checks(self) -> Iterator[Check]:
        for order in self.orders:
            size, at = str(order.pipe.size), order.stressed.stretch.start
            if (why := order.needs_level_2) and self.asked.psl != AUTO:
                remedy = Text("remedy.pipe.psl", why=Text(f"ordering.because.{why}"))
                yield Check("pipe.psl", order.psl, 2, "count", remedy, LEVELS, at_least=True)
            if "toughness" in self.asked.model_fields_set and order.least_energy:
                remedy = Text(
                    "remedy.pipe.toughness",
                    size=size,
                    value=Quantity(math.ceil(order.least_energy), "toughness"),
                )
                clause = FRACTURE_CONTROL if order.arrest_energy else LEVELS
                yield Check(
                    "pipe.toughness", order.energy, order.least_energy, "toughness", remedy, clause, True, at
                )
            if self.asked.bends.wall != AUTO:
                remedy = Text("remedy.pipe.bends", size=size, value=Quantity(order.needed_bend, "diameter"))
                yield Check("pipe.bends", order.needed_bend, order.bend_wall, "diameter", remedy, BENDS)
        for opening in self.openings:
            yield from opening.checks()

    def limits(self) -> Iterator[Limit]:
        def checks(zone: Zone) -> Iterator[Check]:
            return Ordering(self.asked, (), replace(self.system, zones=[zone]), self.sour).checks()

        yield from along(self.system.zones, checks) if self.orders else ()
        yield from (opening.limit for opening in self.openings)

    def gaps(self) -> Iterator[Gap]:
        if len(self.openings) < len(self.taps):
            yield Gap("branch", "route.offtakes.branch")
        if self.system.rules.existing:
            yield Gap("existing.fittings")
        energies = [energy for each in self.orders if (energy := each.arrest_energy)]
        if (energies and (max(energies) > _FITTED_TO or gas_family(self.system.medium) != "natural")) or (
            self.orders and self.system.rules.book.for_hydrogen
        ):
            yield Gap("arrest")
        if any(each.needs_level_2 and each.psl == 1 for each in self.orders) and self.asked.psl == AUTO:
            yield Gap("psl", "pipe.seam, pipe.grade")

    def relies(self) -> Iterator[Text]:
        for each in self.openings:
            if each.asked.tee:
                yield Text("relies.tee", at=chainage(each.tap.at))
            elif each.branch.pipe.outside_diameter > each.header.pipe.outside_diameter / 2:
                yield Text("relies.encirclement", at=chainage(each.tap.at))

"""What the crew that tests each section must know."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pipespec.codes.situation import WATER
from pipespec.data import flanges
from pipespec.data.references import Citation
from pipespec.design.pipe.checks import with_service
from pipespec.design.pipe.hydrotest import Section
from pipespec.design.pipe.zones import Zone, place
from pipespec.design.system.model import System
from pipespec.design.whole.model import Design
from pipespec.methods import proving
from pipespec.methods.blowdown import pipe_volume
from pipespec.methods.constants import Array
from pipespec.record.checks import TOLERANCE, Check, Gap
from pipespec.record.text import Quantity, Text
from pipespec.spec.sections.testing import Testing

_COLD = 293.15


def shell_test(zone: Zone) -> float:
    """Flanges and valves are proved in the works to 1.5 times their cold rating."""
    return 1.5 * flanges.rating(zone.flange_class, _COLD, zone.pipe.outside_diameter) or np.inf


def _of_steel(system: System) -> list[Zone]:
    return [zone for zone in system.governing if not zone.pipe.grade.plastic]


class Hold(NamedTuple):
    time: float
    clause: Citation
    zone: Zone


def least_hold(system: System) -> Hold | None:
    """The longest that any zone needs. None if the code sets none."""
    rulings = ((zone.code.ruling("test.hold", zone.situation), zone) for zone in _of_steel(system))
    holds = (Hold(ruling.value, ruling.clause, zone) for ruling, zone in rulings if ruling and ruling.value)
    return max(holds, key=lambda hold: hold.time, default=None)


def specification_checks(asked: Testing, system: System) -> Iterator[Check]:
    if (stated := asked.hold_time) and (hold := least_hold(system)):
        remedy = with_service(
            Text("remedy.testing.hold_time", value=Quantity(hold.time, "duration")),
            hold.zone,
            "test.hold",
        )
        yield Check("testing.hold_time", stated, hold.time, "duration", remedy, hold.clause, at_least=True)
    for zone in () if asked.medium == WATER else _of_steel(system):
        if zone.code.test_stress_cap(zone.situation) is None:
            remedy, clause = (
                Text("remedy.testing.medium", place=place(zone)),
                zone.clause("test.pneumatic", "test.factor"),
            )
            yield Check("testing.medium", 1.0, 0.0, "percent", remedy, clause)
            return


@dataclass(frozen=True)
class Proof:
    """One section. Its pressures are gauge, and are those that its gauge reads."""

    section: Section
    gauge: float
    elevation: float
    least: float
    most: float
    # Whether its flanges and valves can stay in, within the test that they had in the works.
    whole: bool
    volume: float
    # Of its bore over its wall, and of the pressure, by volume.
    slenderness: float
    mean_pressure: float


@dataclass(frozen=True, eq=False)
class Tests:
    asked: Testing
    design: Design

    @property
    def with_water(self) -> bool:
        return self.asked.medium == WATER

    @cached_property
    def _cells(self) -> tuple[Array, Array, Array, Array]:
        """The volume of each, that times its D/t, and the pressures that its pipe and its flanges may take."""
        grid = self.design.line.grid
        volume, stretchy = np.zeros((2, len(grid.length)))
        limit, shell = np.full((2, len(grid.length)), np.inf)
        for zone, *span in zip(
            self.design.zones, *grid.spans([z.stretch for z in self.design.zones]), strict=True
        ):
            cells = slice(*span)
            volume[cells] += (own := pipe_volume(zone.pipe.bore, grid.length[cells]))
            stretchy[cells] += own * zone.pipe.outside_diameter / zone.pipe.wall
            limit[cells] = np.minimum(limit[cells], zone.test_limit / zone.hoop_stress(1.0))
            shell[cells] = np.minimum(shell[cells], shell_test(zone))
        return volume, stretchy, limit, shell

    def _proof(self, section: Section) -> Proof:
        grid, under_test = self.design.line.grid, self.design.brief.rules.under_test
        cells = grid.cells(section.start, section.end)
        volume, stretchy, *limits = (each[cells] for each in self._cells)
        gauges = (at for at in self.asked.gauges or () if section.start - 1e-3 <= at <= section.end + 1e-3)
        # One on a boundary serves the section that starts there, and the one before if that has no other.
        gauge = min(gauges, key=lambda at: at >= section.end - 1e-3, default=section.start)
        height = float(np.interp(gauge, grid.distance, grid.elevation))
        first, second = grid.elevation[:-1][cells], grid.elevation[1:][cells]
        least = float(under_test(section.proving.pressure, section.proving.elevation - height))
        most, flanged = (float(under_test(each, np.minimum(first, second) - height).min()) for each in limits)
        whole = least <= flanged * (1 + TOLERANCE)
        mean = float(under_test(least, height - (first + second) / 2) @ volume / volume.sum())
        return Proof(
            section,
            gauge,
            height,
            least,
            min(most, flanged) if whole else most,
            whole,
            float(volume.sum()),
            float(stretchy.sum() / volume.sum()),
            mean,
        )

    @cached_property
    def proofs(self) -> list[Proof]:
        return [self._proof(each) for each in self.design.run.test_sections]

    def water(self, proof: Proof) -> tuple[float, float]:
        """Its bulk modulus on the way up, and its expansion at the test pressure."""
        temperature = self.asked.temperature
        return (
            proving.water_modulus(proof.mean_pressure / 2, temperature),
            proving.water_expansion(proof.mean_pressure, temperature),
        )

    def to_pressurise(self, proof: Proof) -> float:
        """Water, once it is full and its gauge reads nothing; or gas, measured in the open air."""
        if not self.with_water:
            return proof.volume * proof.least / self.design.line.route.atmosphere
        return proof.volume * proof.least * float(proving.give(self.water(proof)[0], proof.slenderness))

    def per_degree(self, proof: Proof) -> float:
        if not self.with_water:
            return (proof.least + self.design.line.route.atmosphere) / self.asked.temperature
        modulus, expansion = self.water(proof)
        return float(proving.rise_per_degree(expansion, proving.give(modulus, proof.slenderness)))

    def checks(self) -> Iterator[Check]:
        return specification_checks(self.asked, self.design.system)

    def gaps(self) -> Iterator[Gap]:
        yield Gap("testing.water" if self.with_water else "testing.energy")

    def relies(self) -> Iterator[Text]:
        if numbers := tuple(number for number, each in enumerate(self.proofs, 1) if not each.whole):
            yield Text("relies.bare_test", numbers=numbers[:20])

"""The arrest of a running fracture in a line whose fluid boils as it escapes, zone by zone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pipespec.data.references import Citation
from pipespec.design.pipe.arrest import Arrest
from pipespec.design.pipe.zones import Zone, place
from pipespec.design.whole.model import Design
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Quantity, Text


@dataclass(frozen=True, eq=False)
class Fractures:
    zones: Sequence[tuple[Zone, Arrest]]
    carbon_dioxide: bool

    @property
    def clause(self) -> Citation | None:
        """The codes ask for arrest only in a CO2 line."""
        return self.governing[0].code.cite("fracture") if self.carbon_dioxide else None

    @property
    def governing(self) -> tuple[Zone, Arrest]:
        return max(self.zones, key=lambda each: each[1].driving / each[1].pressure)

    def checks(self) -> Iterator[Check]:
        zone, arrest = self.governing
        wall, toughness = Quantity(arrest.needed_wall, "diameter"), arrest.needed_toughness
        if toughness > 0:
            remedy = Text(
                "remedy.fracture.arrest",
                place=place(zone),
                wall=wall,
                toughness=Quantity(toughness, "toughness"),
            )
        else:
            remedy = Text("remedy.fracture.wall", place=place(zone), wall=wall)
        yield Check(
            "fracture.arrest",
            arrest.driving,
            arrest.pressure,
            "gauge",
            remedy,
            self.clause,
            chainage=zone.stretch.start,
        )

    def gaps(self) -> Iterator[Gap]:
        yield Gap("fracture.confirmation" if self.carbon_dioxide else "fracture.two_curves")

    @property
    def needs_toughness(self) -> bool:
        return any(zone.needs_toughness for zone, _ in self.zones)

    def relies(self) -> Iterator[Text]:
        if self.needs_toughness:
            yield Text("relies.toughness", value=Quantity(self.governing[1].toughness, "toughness"))


def fractures(design: Design) -> Fractures:
    return Fractures(
        [(zone, arrest) for zone in design.zones if (arrest := zone.arrest)],
        any(profile.line.medium.share("carbon_dioxide") >= 0.5 for profile in design.profiles),
    )

"""Each zone on land against the ground."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from pipespec.data.references import ALA, API_1102, PALMER
from pipespec.design.burial.floating import Floating, floating
from pipespec.design.burial.growth import HOT, Growth
from pipespec.design.pipe.buried import CASED, Buried, Charted, bears_ground, under_water
from pipespec.design.pipe.materials import Material
from pipespec.design.pipe.zones import Zone, place
from pipespec.design.system.limits import Limit, along
from pipespec.design.system.model import System
from pipespec.methods import burial
from pipespec.methods.constants import FOOT, INCH
from pipespec.record.checks import Check, Gap, worst_of_each
from pipespec.record.text import Quantity, Text
from pipespec.spec.fields import AUTO
from pipespec.spec.sections.burial import Burial

GUIDELINE, CHARTS, UPHEAVAL = ALA.cite(confirmed=False), API_1102.cite(confirmed=False), PALMER.cite()
# What the charts span. The cover under a railway is unconfirmed.
_CHARTED_COVER = {False: (4 * FOOT, 10 * FOOT), True: (6 * FOOT, 14 * FOOT)}


def _charted_checks(zone: Zone, crossing: Charted) -> Iterator[Check]:
    pipe, factor, at = zone.pipe, zone.factor("design_factor"), zone.stretch.start
    remedy = Text("remedy.burial.crossing", place=place(zone))
    seam = burial.SEAM_FATIGUE.get(zone.rules.seam, burial.GIRTH_FATIGUE)
    for name, demand, limit in (
        ("crossing_stress", crossing.effective[0], pipe.grade.smys),
        ("fatigue", crossing.live("axial", tracks=False), burial.GIRTH_FATIGUE),
        ("fatigue", crossing.live("hoop", tracks=False), seam),
    ):
        yield Check(f"burial.{name}", demand, factor * limit, "stress", remedy, CHARTS, chainage=at)
    for value, (least, most), kind in (
        (pipe.outside_diameter, (2 * INCH, 42 * INCH), "diameter"),
        (pipe.wall / pipe.outside_diameter, (0.01, 0.08), "number"),
        (crossing.buried.cover, _CHARTED_COVER[crossing.by_rail], "length"),
    ):
        span = {"least": Quantity(least, kind), "most": Quantity(most, kind)}
        remedy = Text("remedy.burial.charted", place=place(zone), **span)
        yield Check("burial.charted", value, most, kind, remedy, CHARTS, chainage=at)
        yield Check("burial.charted", value, least, kind, remedy, CHARTS, True, at)


@dataclass(frozen=True, eq=False)
class Ground:
    asked: Burial
    system: System

    @cached_property
    def rings(self) -> list[tuple[Zone, Buried]]:
        return [(zone, buried) for zone in self.system.governing if (buried := zone.buried)]

    @cached_property
    def charted(self) -> list[tuple[Zone, Charted]]:
        found = []
        for zone, buried in self.rings:
            if (chart := zone.stretch.makeup.api_1102) and buried.traffic in ("road", "rail"):
                coldest = zone.loads.coldest - zone.rules.code.installation_temperature
                found.append((zone, Charted(buried, chart, zone.pressure, (zone.warming, coldest))))
        return found

    @property
    def _unknown_weighting(self) -> bool:
        return bool(self.system.rules.existing) and self.asked.weighting == AUTO

    @cached_property
    def _wet(self) -> list[tuple[Zone, Floating]]:
        existing = bool(self.system.rules.existing)
        return [
            (zone, floating(self.asked, zone.pipe, zone.stretch.makeup, existing=existing))
            for zone in self.system.zones
            if under_water(zone.stretch.makeup) and not zone.pipe.grade.plastic
        ]

    @property
    def wet(self) -> list[tuple[Zone, Floating]]:
        """Of an existing line whose weighting is not known, those that need none."""
        return [(z, own) for z, own in self._wet if not self._unknown_weighting or own.holding >= own.needed]

    def _growth(self, zone: Zone) -> Growth:
        return Growth(self.asked, zone, self.system.length)

    @cached_property
    def hot(self) -> list[Growth]:
        zones = (zone for zone in self.system.governing if not zone.pipe.grade.plastic)
        return [self._growth(z) for z in zones if z.warming > HOT and bears_ground(z.stretch.makeup)]

    @property
    def hot_end(self) -> Growth | None:
        """The end on land that pushes harder."""
        if not (zones := self.system.in_order):
            return None
        ashore = [z for z in zones if bears_ground(z.stretch.makeup)]
        ends = [
            own
            for own, end in ((ashore, zones[0]), (ashore[::-1], zones[-1]))
            if own and not end.stretch.makeup.subsea
        ]
        hot = [own for own in ends if own[0].warming > HOT]
        if not (inwards := max(hot, key=lambda own: own[0].axial_force, default=None)):
            return None
        found, reached = self._growth(inwards[0]), 0.0
        for zone in inwards:
            if not found.cover or reached >= found.sliding_length:
                break
            found = min(found, replace(found, loosest=zone), key=lambda each: each.grip)
            reached += zone.stretch.length
        return found

    def _checks(self) -> Iterator[Check]:
        for zone, buried in self.rings:
            remedy = Text("remedy.burial.ring", place=place(zone))
            for name, demand, limit, kind in buried.demands():
                yield Check(
                    f"burial.{name}", demand, limit, kind, remedy, GUIDELINE, chainage=zone.stretch.start
                )
        for zone, crossing in self.charted:
            yield from _charted_checks(zone, crossing)
        for zone, own in self.wet:
            remedy, at = Text("remedy.burial.floating", place=place(zone)), zone.stretch.start
            yield Check(
                "burial.floating", own.needed, own.holding, "linear_force", remedy, GUIDELINE, chainage=at
            )
        for each in (each for each in self.hot if each.cover):
            needed, at = each.needed_cover, each.zone.stretch.start
            remedy = Text("remedy.burial.upheaval", place=place(each.zone), cover=Quantity(needed, "length"))
            yield Check("burial.upheaval", needed, each.cover, "length", remedy, UPHEAVAL, chainage=at)

    def checks(self) -> list[Check]:
        return worst_of_each(self._checks())

    def limits(self) -> Iterator[Limit]:
        def checks(zone: Zone) -> list[Check]:
            return Ground(self.asked, replace(self.system, zones=(), governing=[zone])).checks()

        pressed = [z for z in self.system.zones if z.warming > HOT or z.stretch.makeup.api_1102]
        return along(pressed, checks)

    def materials(self) -> Iterator[Material]:
        coats: dict[Floating, float] = {}
        for zone, own in self.wet:
            coats[own] = coats.get(own, 0.0) + zone.stretch.length
        for own, length in coats.items():
            if own.concrete:
                size = own.pipe.size
                coat = Text(
                    "materials.concrete", size=str(size), thickness=Quantity(own.concrete, "diameter")
                )
                yield Material("concrete", coat, length=length, mass=own.concrete_mass * length, size=size)

    def choices(self) -> dict[str, object]:
        return {"burial.weighting": max(own.concrete for _, own in self.wet)} if self.wet else {}

    def gaps(self) -> Iterator[Gap]:
        cover = "route.cover" if self.system.in_order else "network.cover"
        makeups = {zone.stretch.makeup for zone in self.system.governing if not zone.pipe.grade.plastic}
        if any(bears_ground(each) and each.cover is None for each in makeups):
            yield Gap("burial", cover)
        if any(each.crossing in CASED for each in makeups):
            yield Gap("burial.casing")
        if any(each.crossing == "bridge" or (each.cover == 0 and bears_ground(each)) for each in makeups):
            yield Gap("burial.supports")
        if any(each.crossing == "water" and not each.subsea for each in makeups):
            yield Gap("burial.scour")
        if len(self.wet) < len(self._wet):
            yield Gap("burial.weighting", "burial.weighting")
        if any(not each.cover for each in self.hot):
            yield Gap("burial.upheaval", cover)

    def relies(self) -> Iterator[Text]:
        if any(buried.traffic == "field" for _, buried in self.rings):
            yield Text("relies.field_wheel", value=Quantity(self.asked.field_wheel_load, "force"))
        if any(each.needed_cover for each in self.hot):
            yield Text("relies.imperfection", value=Quantity(self.asked.imperfection, "length"))
        if end := self.hot_end:
            yield Text("relies.anchor", value=Quantity(end.zone.at_maop.axial_force, "force"))
        elif self.hot and not self.system.in_order:
            yield Text("relies.anchors", value=Quantity(max(each.force for each in self.hot), "force"))

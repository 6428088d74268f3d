"""The line on the seabed: whether it stays in place and resists the sea."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from pipespec.data.references import API_1111, DNV_F105, DNV_F109, MORISON
from pipespec.design.line.grid import ends
from pipespec.design.pipe.materials import Material
from pipespec.design.pipe.seabed import Coated, Crushing, coated, over
from pipespec.design.pipe.spans import Span
from pipespec.design.pipe.zones import Zone, place
from pipespec.design.system.limits import Limit, highest_passing
from pipespec.design.whole.model import Design
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Quantity, Text

FLOATING = DNV_F109.cite(confirmed=False)
STABILITY = {"static": MORISON.cite(), "f109": FLOATING}
COLLAPSE = API_1111.cite(confirmed=False)
SPANS = DNV_F105.cite(confirmed=False)
# Less pipe than this under water is the rounding of a shoreline.
_AWASH = 1.0
_OF_WEIGHT = ("subsea.stability", "subsea.floating", "subsea.flotation")


@dataclass(frozen=True)
class Seabed:
    # Each zone under the sea, with its coats and what crushes it.
    pipes: list[tuple[Zone, Coated, Crushing]]
    # Pipe that goes on below sea level beyond the subsea part: where, how long, and whether it has cover.
    beyond: list[tuple[float, float, bool]]
    # That of the zone that can bridge least; None if all of it is risers.
    span: Span | None
    # A line that is already laid, with no weight coat stated, is taken to be bare.
    coat_unknown: bool = False

    def assesses(self, check: Check) -> bool:
        """Bare pipe that would move may have a coat that the spec does not state."""
        return not (self.coat_unknown and check.id in _OF_WEIGHT and check.status == "fail")


def _beyond(design: Design) -> Iterator[tuple[float, float, bool]]:
    grid, zones = design.line.grid, design.run.main_zones
    makeups = [zones[index].stretch.makeup for index in grid.stretch]
    low, high = np.sort(ends(grid.elevation)).T
    wet = np.array([each.subsea for each in makeups])
    # Runs of cells that are joined to the sea. A riser or a platform is held by its clamps.
    runs = np.cumsum(~(wet | (low < 0)))
    flooded = np.isin(runs, runs[wet & (low < 0)]) & (low < 0) & ~wet
    share = np.minimum(-low / np.maximum(high - low, 1e-9), 1.0)
    for cell in np.flatnonzero(flooded).tolist():
        if makeups[cell].crossing not in ("riser", "platform"):
            yield (
                float(grid.distance[cell]),
                float(grid.length[cell] * share[cell]),
                bool(makeups[cell].cover),
            )


def on_seabed(design: Design, *, coat_unknown: bool = False) -> Seabed:
    sea = design.brief.rules.sea
    pipes = [
        (z, coated(over(sea, z.stretch), z.pipe), crushing)
        for z in design.zones
        if sea and (crushing := z.crushing)
    ]
    density = float(np.nan_to_num(design.profile.cells.density).max())
    spans = (
        Span(z, own, density) for z, own, _ in pipes if z.stretch.makeup.crossing not in ("riser", "platform")
    )
    return Seabed(
        pipes, list(_beyond(design)), min(spans, key=lambda each: each.longest, default=None), coat_unknown
    )


def _span_check(span: Span, stated: float) -> Check:
    remedy = Text("remedy.subsea.span", place=place(span.zone), length=Quantity(span.longest, "length"))
    return Check(
        "subsea.span", stated, span.longest, "length", remedy, SPANS, chainage=span.zone.stretch.start
    )


def subsea_limits(seabed: Seabed) -> Iterator[Limit]:
    for zone, pipe, _ in seabed.pipes if seabed.span else ():
        if (stated := zone.rules.sea and zone.rules.sea.max_span) and zone.stretch.makeup.crossing not in (
            "riser",
            "platform",
        ):
            yield _span_limit(Span(zone, pipe, seabed.span.fluid_density if seabed.span else 0.0), stated)


def _span_limit(span: Span, stated: float) -> Limit:
    most = highest_passing(span.zone, lambda zone: [_span_check(replace(span, zone=zone), stated)])
    return Limit.of(span.zone.stretch.start, span.zone.stretch.end, most)


def subsea_checks(seabed: Seabed) -> list[Check]:
    every = [*_checks(seabed)]
    unknown = {check.id for check in every if not seabed.assesses(check)}
    return [check for check in every if check.id not in unknown]


def _checks(seabed: Seabed) -> Iterator[Check]:
    if seabed.beyond:
        bare = [(at, length) for at, length, covered in seabed.beyond if not covered]
        length, at = sum(length for _, length in bare), (bare or seabed.beyond)[0][0]
        remedy = Text("remedy.subsea.extent", at=Quantity(at, "distance"), length=Quantity(length, "length"))
        yield Check("subsea.extent", length if length > _AWASH else 0.0, 0.0, "length", remedy, chainage=at)
    if (span := seabed.span) and (stated := span.zone.rules.sea and span.zone.rules.sea.max_span):
        yield _span_check(span, stated)
    for zone, pipe, crushing in seabed.pipes:
        sea = pipe.sea
        found = [
            (
                "stability",
                float(pipe.needed.max()),
                pipe.weight,
                "linear_force",
                STABILITY[sea.stability_method],
            ),
            ("floating", sea.safety_factor * sea.water_density, pipe.density, "density", FLOATING),
            ("collapse", crushing.pressure, crushing.collapse_limit, "pressure_difference", COLLAPSE),
        ]
        if sea.soil_density:
            found.append(("flotation", sea.soil_density, pipe.density, "density", FLOATING))
        if not crushing.arrestors:
            found.append(
                (
                    "propagation",
                    crushing.pressure,
                    crushing.propagation_limit,
                    "pressure_difference",
                    COLLAPSE,
                )
            )
        for name, demand, limit, kind, clause in found:
            remedy = Text(
                f"remedy.subsea.{name}" if clause is COLLAPSE else "remedy.subsea.light", place=place(zone)
            )
            yield Check(f"subsea.{name}", demand, limit, kind, remedy, clause, chainage=zone.stretch.start)


def subsea_materials(seabed: Seabed, *, with_coating: bool) -> list[Material]:
    coats = [
        Material(
            "coating",
            Quantity(p.sea.coating_thickness, "diameter"),
            length=z.stretch.length,
            size=z.pipe.size,
        )
        for z, p, _ in seabed.pipes
        if p.sea.coating_thickness and with_coating
    ]
    return coats + [
        Material(
            "concrete",
            Text("materials.concrete", size=str(z.pipe.size), thickness=Quantity(p.concrete, "diameter")),
            length=z.stretch.length,
            mass=p.concrete_mass * z.stretch.length,
            size=z.pipe.size,
        )
        for z, p, _ in seabed.pipes
        if p.concrete
    ]


def subsea_choices(found: Seabed) -> dict[str, object]:
    return (
        {"subsea.concrete_thickness": max(pipe.concrete for _, pipe, _ in found.pipes)} if found.pipes else {}
    )


def subsea_gaps(found: Seabed) -> Iterator[Gap]:
    if any(covered for _, _, covered in found.beyond):
        yield Gap("subsea.shore", "subsea.from, subsea.to")
    for _, pipe, _ in found.pipes[:1]:
        if not pipe.sea.wave_height:
            yield Gap("subsea.waves", "subsea.wave_height")
        elif pipe.sea.stability_method == "static":
            yield Gap("subsea.f109", "subsea.stability_method")
    if not all(map(found.assesses, _checks(found))):
        yield Gap("subsea.weight", "subsea.concrete_thickness")
    yield Gap("subsea.laying")


def subsea_relies(found: Seabed) -> Iterator[Text]:
    if found.span:
        yield Text(
            "relies.spans",
            value=Quantity(replace(found.span, zone=found.span.zone.at_maop).longest, "length"),
        )

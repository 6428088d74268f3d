"""The design code's checks, zone by zone."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pipespec.codes.situation import WATER
from pipespec.data import flanges
from pipespec.design.pipe.existing import ExistingZone
from pipespec.design.pipe.hydrotest import Section
from pipespec.design.pipe.plastic import PlasticZone
from pipespec.design.pipe.zones import Zone
from pipespec.record.checks import Check
from pipespec.record.text import Quantity, Text, chainage
from pipespec.spec.fields import AUTO


def least_cover(zone: Zone) -> float:
    return zone.code.cover(zone.situation)


def valve_spacing(zone: Zone) -> float:
    """Infinite where the code sets none."""
    return zone.code.value("valves.spacing", zone.situation, math.inf)


def with_service(remedy: Text, zone: Zone, *keys: str) -> Text:
    """A remedy that also names `code.service`, where stating it could relax one of these rules."""
    could = any(zone.code.depends_on_service(key, zone.situation) for key in keys)
    return Text("remedy.code.or_service", remedy=remedy) if could else remedy


def zone_checks(zone: Zone) -> Iterator[Check]:
    code, stretch, spacing = zone.rules.code, zone.stretch, zone.rules.valve_spacing

    def check(id: str, demand: float, limit: float, kind: str, *rules: str, at_least: bool = False) -> Check:
        span = {"start": chainage(stretch.start), "end": chainage(stretch.end)}
        remedy = Text(f"remedy.{id}", demand=Quantity(demand, kind), limit=Quantity(limit, kind), **span)
        fails = (demand < limit) == at_least
        return Check(
            id,
            demand,
            limit,
            kind,
            with_service(remedy, zone, *rules) if fails else remedy,
            zone.clause(*rules) if rules else flanges.source(zone.pipe.outside_diameter),
            at_least,
            zone.loads.chainage,
            None if id.startswith("route.") else zone.loads.case,
        )

    plastic = isinstance(zone, PlasticZone)
    of_wall, of_test = ("plastic.designs", "plastic.test.") if plastic else ("wall.formula", "test.")
    if isinstance(zone, PlasticZone):
        yield from zone.checks()
    else:
        yield check("pipe.wall", zone.required_wall, zone.pipe.wall, "diameter", of_wall)
        if zone.combined_limit < math.inf:
            yield check(
                "pipe.combined_stress", zone.combined[0], zone.combined_limit, "stress", "stress.combined"
            )
        rated, size = (
            check("pipe.flange_class", zone.pressure, zone.flange_rating, "gauge"),
            zone.pipe.size,
        )
        heaviest = flanges.lightest_class(zone.pressure, zone.temperature, size.outside_diameter)
        if zone.temperature > flanges.HOTTEST:
            rated = replace(
                rated, remedy=Text("remedy.pipe.hot_flange", limit=Quantity(flanges.HOTTEST, "temperature"))
            )
        elif flanges.rating(heaviest, zone.temperature, size.outside_diameter) < zone.pressure:
            rated = replace(
                rated,
                remedy=Text("remedy.pipe.no_flange", size=str(size), demand=Quantity(zone.pressure, "gauge")),
            )
        if not (zone.rules.existing and (stretch.makeup.flange_class or zone.rules.flange_class) == AUTO):
            yield rated
    # These hold by construction unless the spec states its own figure.
    if code.design_pressure:
        yield check("pipe.design_pressure", zone.loads.pressure, zone.pressure, "gauge", "maop", of_wall)
    if code.design_temperature:
        yield check("pipe.design_temperature", zone.loads.hottest, zone.temperature, "temperature", of_wall)
    if isinstance(zone, ExistingZone):
        rules = ["class_change.rule"] * (len(zone.bases) > 1)
        yield check("existing.maop", zone.pressure, zone.maop, "gauge", *rules, "maop", "test.factor")
    elif code.test_pressure:
        by = ("factor", "min_pressure")[:: -1 if zone.least_test_pressure > zone.strength_test else 1]
        tested = zone.test_pressure, zone.least_test_pressure
        yield check("pipe.test_pressure", *tested, "gauge", *(of_test + key for key in by), at_least=True)
    if stretch.makeup.cover is not None and least_cover(zone):
        of_cover = ["extra_cover"] * bool(zone.code.value("extra_cover", zone.situation, 0.0)) + ["cover"]
        yield check(
            "route.cover", stretch.makeup.cover, least_cover(zone), "length", *of_cover, at_least=True
        )
    if spacing and valve_spacing(zone) < math.inf:
        yield check("route.valve_spacing", spacing, valve_spacing(zone), "distance", "valves.spacing")


def wall_checks(zones: Sequence[Zone], sections: Sequence[Section]) -> Iterator[Check]:
    for zone in zones:
        yield from zone_checks(zone)
    for section in (each for each in sections if not each.stressed.zone.pipe.grade.plastic):
        spot, rules = section.stressed, section.stressed.zone.rules
        if rules.existing or not rules.book.tests_steel:
            continue
        wet = rules.test_medium == WATER
        clause = spot.zone.clause(*["test.pneumatic"] * (not wet), "test.factor")
        remedy = Text(
            "remedy.pipe.test_stress" if wet else "remedy.pipe.dry_test", at=chainage(spot.chainage)
        )
        yield Check(
            "pipe.test_stress",
            section.stress,
            spot.zone.test_limit,
            "stress",
            remedy,
            clause,
            False,
            spot.chainage,
        )

"""The chapter on the subsea line."""

from pipespec.chapters.pipe.wall import SPAN_COLUMNS, span
from pipespec.chapters.sheet import Sheet, table
from pipespec.design.pipe.seabed import BREAKING, Coated, Crushing, friction_of, wave
from pipespec.design.pipe.spans import Span
from pipespec.design.pipe.zones import Zone, place
from pipespec.design.ranges import outside
from pipespec.design.subsea import COLLAPSE, SPANS, STABILITY, Seabed, subsea_checks
from pipespec.design.whole.model import Design
from pipespec.methods import restraint, subsea, wall
from pipespec.methods.constants import GRAVITY
from pipespec.record.checks import worst_of_each
from pipespec.record.term import Term, Variable
from pipespec.record.text import Quantity, Text
from pipespec.spec.fields import AUTO


def _own(sheet: Sheet, name: str, value: float) -> Variable:
    return sheet.value(f"subsea.{name}", value, "zone", uses=["pipe.size", "pipe.wall"])


def _weights(sheet: Sheet, pipe: Coated, contents: float) -> None:
    sea, steel = pipe.sea, _own(sheet, "steel_diameter", pipe.pipe.outside_diameter)
    thickness = _own(sheet, "wall", pipe.pipe.wall)
    origin = (
        "lightest_coat"
        if sea.concrete_thickness == AUTO
        else "stated"
        if sheet.stated("subsea.concrete_thickness")
        else "assumed"
    )
    concrete = sheet.value(
        "subsea.concrete_thickness", pipe.concrete, origin, inputs=["subsea"], uses=[steel.id]
    )
    sheet.listing("subsea.pipe_table", steel.id, thickness.id, concrete.id)
    inner = steel
    mass: Term = sheet.step("subsea.steel_mass", wall.linear_mass(steel, thickness))
    if (coat := sheet.given("subsea.coating_thickness")).value:
        inner = sheet.step("subsea.coat_diameter", steel + 2 * coat)
        mass += sheet.step(
            "subsea.coat_mass", subsea.ring_mass(sheet.given("subsea.coating_density"), steel, inner)
        )
    outer = sheet.step("subsea.diameter", inner + 2 * concrete)
    if concrete.value:
        mass += sheet.step(
            "subsea.concrete_mass", subsea.ring_mass(sheet.given("subsea.concrete_density"), inner, outer)
        )
    displaced = sheet.step(
        "subsea.displaced", subsea.displaced_mass(sheet.given("subsea.water_density"), outer)
    )
    empty = sheet.step("subsea.weight_empty", (mass - displaced) * GRAVITY)
    filling = subsea.displaced_mass(_own(sheet, "contents_density", contents), wall.bore(steel, thickness))
    sheet.step("subsea.weight_full", empty + filling * GRAVITY)
    sheet.step("subsea.density", mass / displaced * sheet.given("subsea.water_density"))


_Forces = tuple[Variable, Variable | float, Variable]


def _static_forces(sheet: Sheet, pipe: Coated, swing: Variable | None) -> _Forces:
    density, outer = sheet.given("subsea.water_density"), sheet["subsea.diameter"]
    velocity = sheet.given("subsea.current_velocity")
    inertia: Variable | float = 0.0
    if swing is not None:
        phase = float(subsea.PHASES[pipe.needed.argmax()])
        angle = sheet.value("subsea.phase", phase, "worst_phase", uses=[swing.id, outer.id])
        sheet.say(Text("subsea.at_phase", value=sheet.quantity(angle.id)))
        velocity = sheet.step("subsea.velocity", subsea.with_current(velocity, swing, angle))
        acceleration = sheet.step(
            "subsea.acceleration", subsea.bottom_acceleration(swing, sheet.given("subsea.wave_period"), angle)
        )
        inertia = sheet.step(
            "subsea.inertia",
            subsea.inertia_force(sheet.given("subsea.inertia_coefficient"), density, outer, acceleration),
        )
    drag, lift = (
        sheet.step(
            f"subsea.{name}",
            subsea.velocity_force(sheet.given(f"subsea.{name}_coefficient"), density, outer, velocity),
        )
        for name in ("drag", "lift")
    )
    return drag, inertia, lift


def _peak_forces(sheet: Sheet, pipe: Coated, swing: Variable | None) -> _Forces:
    density, outer = sheet.given("subsea.water_density"), sheet["subsea.diameter"]
    velocity, uses = sheet.given("subsea.current_velocity"), []
    if swing is not None:
        number = sheet.step(
            "subsea.keulegan", subsea.keulegan_carpenter(swing, sheet.given("subsea.wave_period"), outer)
        )
        uses = [number.id, sheet.step("subsea.current_ratio", velocity / swing).id]
        velocity = sheet.step("subsea.peak_velocity", velocity + swing)
    across, up = (
        sheet.value(f"subsea.{name}_peak", value, "table", uses=uses, clause=STABILITY["f109"])
        for name, value in zip(("horizontal", "vertical"), pipe.peak_coefficients, strict=True)
    )
    sheet.listing("subsea.peak_table", across.id, up.id)
    push = sheet.step("subsea.push", subsea.velocity_force(across, density, outer, velocity))
    return push, 0.0, sheet.step("subsea.lift", subsea.velocity_force(up, density, outer, velocity))


def _stability(sheet: Sheet, pipe: Coated) -> None:
    sea, (number, amplitude) = pipe.sea, wave(pipe.sea)
    sheet.heading("subsea.on_bottom")
    method = sheet.setting("subsea.stability_method")
    sheet.say(f"subsea.by_{method}", cite=[STABILITY[method]])
    swing = None
    if amplitude:
        height, period, depth = (
            sheet.given(f"subsea.{name}") for name in ("wave_height", "wave_period", "water_depth")
        )
        if sea.water_depth != depth.value:
            depth = sheet.value(
                "subsea.least_depth",
                sea.water_depth,
                "profile",
                inputs=["route.segments", "route.start_elevation"],
            )
            sheet.say(Text("subsea.shallower", value=sheet.quantity(depth.id)))
        sheet.warn(*outside("Airy", "wave", height.value / depth.value, (0, BREAKING), "number"))
        k = sheet.value("subsea.wave_number", number, "dispersion", inputs=[period.id, depth.id])
        sheet.listing("subsea.wave_table", k.id)
        swing = sheet.step("subsea.wave_velocity", subsea.bottom_velocity(height, period, k, depth))
    elif not sea.wave_height:
        sheet.assume("subsea.no_wave")
    drag, inertia, lift = (_peak_forces if method == "f109" else _static_forces)(sheet, pipe, swing)
    if not sea.friction_coefficient:
        sheet.setting("subsea.seabed")
        sheet.default("subsea.friction_coefficient", friction_of(sea))
    friction = Variable("subsea.friction_coefficient", friction_of(sea), given=True)
    sheet.step(
        "subsea.weight_needed",
        subsea.weight_needed(sheet.given("subsea.safety_factor"), drag, inertia, lift, friction),
    )
    if sea.soil_density:
        sheet.say("subsea.buried")


def _collapse(sheet: Sheet, zone: Zone, crushing: Crushing) -> None:
    sheet.heading("subsea.outside_pressure")
    method = Text("subsea.collapse_method", place=place(zone))
    sheet.say(method, "subsea.arrested" if crushing.arrestors else None, cite=[COLLAPSE])
    depth, factor = _own(sheet, "depth", crushing.depth), _own(sheet, "collapse_factor", crushing.factor)
    smys, left = _own(sheet, "smys", crushing.smys), _own(sheet, "corroded_wall", crushing.wall)
    diameter = _own(sheet, "crushed_diameter", crushing.diameter)
    sheet.step("subsea.external_pressure", sheet.given("subsea.water_density") * GRAVITY * depth)
    if crushing.wall:
        by_yield = sheet.step("subsea.yield_pressure", subsea.yield_collapse(smys, left, diameter))
        elastic = sheet.step("subsea.elastic_pressure", subsea.elastic_collapse(left, diameter))
        sheet.step("subsea.collapse_limit", factor * subsea.collapse(by_yield, elastic), COLLAPSE)
        running = sheet.step(
            "subsea.propagation_pressure", subsea.propagation(smys, left, diameter), COLLAPSE
        )
        sheet.step("subsea.propagation_limit", subsea.PROPAGATION_FACTOR * running)


def _span(sheet: Sheet, span: Span) -> None:
    sheet.heading("span.title")
    sheet.say("span.method", Text("burial.worked", place=place(span.zone)), cite=[SPANS])
    stress, rigidity, steel, load, velocity, diameter, mass, force = sheet.of_pipe(
        "span",
        spare_stress=span.spare_stress,
        rigidity=span.rigidity,
        steel_diameter=span.zone.pipe.outside_diameter,
        load=span.load,
        velocity=span.velocity / restraint.ONSET,
        diameter=span.coated.diameter,
        mass=span.mass,
        force=max(span.zone.axial_force, 1.0),
    )
    static = sheet.step("span.static", restraint.static_span(stress, rigidity, steel, load))
    steady = sheet.step("span.steady", restraint.steady_span(velocity, diameter, mass, rigidity, force))
    sheet.value("subsea.longest_span", span.longest, "lesser", uses=[static.id, steady.id])


def write_subsea(sheet: Sheet, design: Design, seabed: Seabed) -> None:
    found = seabed.pipes
    zone, pipe, _ = max(found, key=lambda each: (each[1].concrete, each[1].needed.max() - each[1].weight))
    sheet.chapter("subsea", "subsea")
    sheet.say("subsea.method", Text("subsea.worked", place=place(zone)))
    sheet.assume("subsea.no_credit")
    if not any(each.stretch.makeup.crossing == "riser" for each in design.zones):
        sheet.assume("subsea.no_riser")
    if surf := [
        p.sea
        for z, p, _ in found
        if p.sea.wave_height
        and z.stretch.shallowest is not None
        and z.stretch.shallowest < p.sea.wave_height / BREAKING
    ]:
        sheet.warn(Text("subsea.surf", value=Quantity(surf[0].water_depth, "length")))
    for booster in design.line.boosters:
        if any(z.stretch.start < booster.chainage < z.stretch.end for z, _, _ in found):
            sheet.warn(Text("subsea.station", at=Quantity(booster.chainage, "distance")))
    sheet.heading("subsea.weights")
    cells = design.line.grid.cells(zone.stretch.start, zone.stretch.end)
    _weights(sheet, pipe, float(design.profile.cells.density[cells].min()))
    _stability(sheet, pipe)
    zone, _, crushing = max(found, key=lambda each: each[2].pressure / (each[2].collapse_limit or 1.0))
    _collapse(sheet, zone, crushing)
    if len(found) > 1:
        rows = [
            (
                *span(design.zones.index(z) + 1, z),
                z.pipe.wall,
                p.concrete,
                p.weight,
                float(p.needed.max()),
                c.depth,
            )
            for z, p, c in found
        ]
        heads = (
            "subsea.wall",
            "subsea.concrete_thickness",
            "subsea.weight_empty",
            "subsea.weight_needed",
            "subsea.depth",
        )
        sheet.add(table("subsea.zones", (*SPAN_COLUMNS, *heads), rows))
    if seabed.span:
        _span(sheet, seabed.span)
    sheet.headline("subsea.concrete_thickness")
    blanks = sheet.blanks("subsea", "concrete_thickness", "weight_empty", "weight_full", "weight_needed")
    sheet.conclude(
        worst_of_each(subsea_checks(seabed)),
        Text("subsea.finding", **blanks),
        Text("span.finding", value=sheet.quantity("subsea.longest_span")) if seabed.span else None,
    )

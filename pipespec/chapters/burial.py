"""The chapter on the line in the ground: the worst of each kind worked through, and a table of all."""

from pipespec.chapters.pipe.wall import SPAN_COLUMNS, described, span
from pipespec.chapters.sheet import Sheet, table
from pipespec.design.burial.assessment import CHARTS, GUIDELINE, UPHEAVAL, Ground
from pipespec.design.burial.growth import Growth
from pipespec.design.pipe.buried import Buried, under_water
from pipespec.design.pipe.zones import Zone, place
from pipespec.design.whole.model import Design
from pipespec.methods import burial, restraint, subsea, wall
from pipespec.methods.constants import GRAVITY
from pipespec.record.term import Term, Variable
from pipespec.record.text import Text
from pipespec.spec.fields import AUTO


def _traffic(sheet: Sheet, buried: Buried, cover: Variable) -> Term | None:
    if buried.traffic == "rail":
        pressure, radius = sheet.of_pipe(
            "burial", track_pressure=burial.TRACK_PRESSURE, track_radius=burial.TRACK_RADIUS
        )
        return sheet.step("burial.live_load", burial.under_track(burial.RAIL_IMPACT, pressure, radius, cover))
    if buried.traffic == "none":
        return None
    on_road = buried.traffic == "road"
    wheel = sheet.given("burial.wheel_load" if on_road else "burial.field_wheel_load")
    return sheet.step("burial.live_load", burial.under_wheel(burial.ROAD_IMPACT**on_road, wheel, cover))


def _rings(sheet: Sheet, ground: Ground) -> None:
    zone, buried = max(ground.rings, key=lambda each: each[1].utilisation)
    sheet.heading("burial.ring")
    sheet.say(
        "burial.ring_method",
        Text("burial.worked", place=place(zone)),
        f"burial.under_{buried.traffic}",
        cite=[GUIDELINE],
    )
    for name, traffic in (("wheel_load", "road"), ("field_wheel_load", "field")):
        if any(each.traffic == traffic for _, each in ground.rings):
            sheet.setting(f"burial.{name}")
    cover, diameter, thickness, buoyancy, safety = sheet.of_pipe(
        "burial",
        cover=buried.cover,
        diameter=buried.pipe.outside_diameter,
        wall=buried.pipe.wall,
        water_factor=buried.buoyancy_factor,
        safety_factor=buried.safety_factor,
    )
    modulus, load = (
        sheet.given("burial.soil_modulus"),
        burial.prism(sheet.given("burial.soil_density"), cover),
    )
    if (live := _traffic(sheet, buried, cover)) is not None:
        load += live
    load = sheet.step("burial.load", load)
    stiffness = sheet.step("burial.stiffness", burial.ring_stiffness(thickness, diameter))
    ovality = sheet.step("burial.ovality", burial.ovality(load, stiffness, modulus))
    sheet.step("burial.bending", burial.wall_bending(ovality, thickness, diameter))
    support = sheet.step("burial.support", burial.elastic_support(cover, diameter))
    sheet.step("burial.buckling_load", burial.buckling_load(buoyancy, support, modulus, stiffness, safety))
    every = [(number, z, own) for number, z in enumerate(ground.system.zones, 1) if (own := z.buried)]
    if len(every) > 1:
        names = ("cover", "load", "ovality", "bending", "buckling_load")
        rows = [(str(n), described(z), *(getattr(own, name) for name in names)) for n, z, own in every]
        heads = ("word.zone", "word.description", *(f"burial.{name}" for name in names))
        chosen = [z for _, z, _ in every].index(zone)
        whole = table("burial.rings", heads, rows, chosen)
        sheet.tabulate("burial", whole, [own.utilisation for _, _, own in every])


def _charted(sheet: Sheet, ground: Ground) -> None:
    zone, crossing = max(ground.charted, key=lambda each: each[1].effective[0] / each[0].pipe.grade.smys)
    chart, pipe = crossing.chart, crossing.buried.pipe
    sheet.heading("crossings.title")
    sheet.say("crossings.method", Text("burial.worked", place=place(zone)), cite=[CHARTS])
    diameter, thickness, pressure, warming, impact, surface = sheet.of_pipe(
        "crossings",
        diameter=pipe.outside_diameter,
        wall=pipe.wall,
        pressure=crossing.pressure,
        warming=crossing.effective[1],
        impact=crossing.impact,
        surface_pressure=crossing.surface_pressure,
    )

    def read(*names: str) -> Term:
        key = zone.stretch.key("api_1102", "route")
        first, *rest = (
            sheet.value(f"crossings.{n}", getattr(chart, n), "stated", inputs=[key]) for n in names
        )
        product: Term = first
        for each in rest:
            product *= each
        return product

    factors = read("earth_stiffness", "burial_factor", "excavation_factor")
    earth = sheet.step("crossings.earth", factors * sheet.given("burial.soil_density") * GRAVITY * diameter)
    live = {}
    for way in ("hoop", "axial"):
        own = (f"{way}_tracks",) if crossing.by_rail else ("pavement_factor", "axle_factor")
        live[way] = sheet.step(
            f"crossings.live_{way}", read(f"{way}_stiffness", f"{way}_geometry", *own) * impact * surface
        )
    inner = sheet.step("crossings.inner", burial.pressure_hoop(pressure, diameter, thickness))
    hoop = sheet.step("crossings.hoop", earth + live["hoop"] + inner)
    axial = sheet.step("crossings.axial", burial.axial_at_crossing(live["axial"], warming, earth, inner))
    sheet.step("crossings.effective", burial.von_mises(hoop, axial, pressure))
    if len(ground.charted) > 1:
        heads = (
            "word.from",
            "word.description",
            "crossings.earth",
            "crossings.live_hoop",
            "crossings.live_axial",
            "crossings.effective",
        )
        rows = [
            (z.stretch.start, described(z), c.earth, c.live("hoop"), c.live("axial"), c.effective[0])
            for z, c in ground.charted
        ]
        sheet.tabulate("crossings", table("crossings.title", heads, rows), [row[-1] for row in rows])


def _floating(sheet: Sheet, ground: Ground) -> None:
    zone, own = max(ground.wet, key=lambda each: (each[1].concrete, each[1].needed / each[1].holding))
    sheet.heading("floating.title")
    sheet.say("floating.method", Text("burial.worked", place=place(zone)), cite=[GUIDELINE])
    origin = "lightest_coat" if sheet.setting("burial.weighting") == AUTO else "stated"
    coat = sheet.value("floating.concrete", own.concrete, origin, inputs=["burial"], uses=["pipe.wall"])
    steel, thickness, cover = sheet.of_pipe(
        "floating", steel_diameter=own.pipe.outside_diameter, wall=own.pipe.wall, cover=own.cover
    )
    outer, mass = steel, wall.linear_mass(steel, thickness)
    if own.concrete:
        outer = sheet.step("floating.diameter", steel + 2 * coat)
        mass += subsea.ring_mass(sheet.given("burial.concrete_density"), steel, outer)
    holding = sheet.step("floating.mass", mass) * GRAVITY
    if own.cover:
        holding += burial.drowned_prism(sheet.given("burial.soil_density"), cover, outer)
    sheet.step("floating.holding", holding)
    sheet.step("floating.needed", sheet.given("burial.buoyancy_factor") * burial.displaced_water(outer))
    if len(ground.wet) > 1:
        numbers = {z: number for number, z in enumerate(ground.system.zones, 1)}
        on_a_line = bool(ground.system.in_order)
        heads = (
            *(SPAN_COLUMNS if on_a_line else ("word.description",)),
            "floating.cover",
            "floating.concrete",
            "floating.holding",
            "floating.needed",
        )
        rows = [
            (
                *(span(numbers[z], z) if on_a_line else (described(z),)),
                f.cover,
                f.concrete,
                f.holding,
                f.needed,
            )
            for z, f in ground.wet
        ]
        sheet.tabulate("weighting", table("floating.title", heads, rows), [f.concrete for _, f in ground.wet])


def _pushed(sheet: Sheet, prefix: str, zone: Zone) -> tuple[Variable, ...]:
    """Its diameter, wall, area of steel and axial force."""
    diameter, thickness, pressure, warming = sheet.of_pipe(
        prefix,
        diameter=zone.pipe.outside_diameter,
        wall=zone.pipe.wall,
        pressure=zone.pressure,
        warming=zone.warming,
    )
    area = sheet.step(f"{prefix}.area", restraint.steel_area(diameter, thickness))
    force = restraint.axial_force(pressure, wall.bore(diameter, thickness), area, warming)
    return diameter, thickness, area, sheet.step(f"{prefix}.force", force)


def _upheaval(sheet: Sheet, worst: Growth) -> None:
    sheet.say("upheaval.method", Text("burial.worked", place=place(worst.zone)), cite=[UPHEAVAL])
    diameter, thickness, _, force = _pushed(sheet, "upheaval", worst.zone)
    weight, density = sheet.of_pipe("upheaval", weight=worst.weight, soil_density=worst.soil_density)
    rigidity = sheet.step("upheaval.rigidity", restraint.rigidity(diameter, thickness))
    hump = sheet.given("burial.imperfection")
    number = sheet.step("upheaval.number", restraint.uplift_number(force, hump, rigidity, weight))
    load = sheet.step("upheaval.download", restraint.download(number, weight))
    if not worst.needed_cover:
        sheet.value("upheaval.cover", 0.0, "own_weight", uses=[load.id])
        return
    needed = load if under_water(worst.zone.stretch.makeup) else load - weight
    coefficient = sheet.given("burial.uplift_coefficient")
    sheet.step("upheaval.cover", restraint.holding_cover(needed, density, diameter, coefficient))


def _free_end(sheet: Sheet, end: Growth, worked: Zone) -> None:
    sheet.say(Text("expansion.method", place=place(end.zone)))
    if end.zone is worked:
        diameter, area, force = (sheet[f"upheaval.{name}"] for name in ("diameter", "area", "force"))
        sheet.value("expansion.force", force.value, "zone", uses=[force.id])
    else:
        diameter, _, area, force = _pushed(sheet, "expansion", end.zone)
    if end.cover:
        cover, density = sheet.of_pipe("expansion", cover=end.cover, soil_density=end.soil_density)
        friction = sheet.given("burial.friction_coefficient")
        grip = sheet.step("expansion.grip", restraint.soil_grip(friction, density, cover, diameter))
        length = sheet.step("expansion.length", restraint.sliding_length(force, grip, sheet["route.length"]))
        sheet.step("expansion.movement", restraint.end_movement(force, grip, length, area))


def write_burial(sheet: Sheet, design: Design | None, ground: Ground) -> None:
    if not (ground.rings or ground.wet or ground.hot):
        return
    sheet.chapter("burial", "burial")
    findings = []
    if ground.rings:
        _rings(sheet, ground)
        findings.append(Text("burial.finding", **sheet.blanks("burial", "ovality", "cover")))
    if ground.charted:
        _charted(sheet, ground)
    if ground.wet:
        _floating(sheet, ground)
        coat = sheet.quantity("floating.concrete")
        findings.append(
            Text("floating.coated", value=coat) if sheet["floating.concrete"].value else Text("floating.bare")
        )
    if ground.hot:
        sheet.heading("upheaval.title")
        worst = max(ground.hot, key=lambda each: each.needed_cover - each.cover)
        _upheaval(sheet, worst)
        if worst.needed_cover:
            findings.append(Text("upheaval.finding", value=sheet.quantity("upheaval.cover")))
        if end := ground.hot_end:
            _free_end(sheet, end, worst.zone)
            key = "expansion.finding" if end.cover else "expansion.anchored"
            findings.append(Text(key, **sheet.blanks("expansion", "force", "movement")))
    sheet.conclude(ground.checks(), *findings)

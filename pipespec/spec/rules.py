"""What must hold between sections. Each rule names the sections that it reads, so that it still runs
when others are at fault and the user hears of everything at once."""

from collections.abc import Callable, Iterator

from pipespec.data.two_phase_methods import MECHANISTIC, TWO_PHASE_METHODS
from pipespec.spec.code_rules import class_rules, code_key, option_rules, route_rules, section_rules
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import AUTO, PUMPED_KINDS, meant
from pipespec.spec.liquid_rules import (
    has_origin_curve,
    product_rules,
    pump_rules,
    shutdown_rules,
    surge_rules,
)
from pipespec.spec.mechanical_rules import blowdown_rules, crossing_rules, existing_rules, placed_rules
from pipespec.spec.model import Spec
from pipespec.spec.network_rules import network_cases, network_rules
from pipespec.spec.plastic_rules import plastic_rules
from pipespec.spec.sections.hydraulics import HAZEN_WILLIAMS
from pipespec.spec.sections.liquid import LiquidFluid
from pipespec.spec.sections.pipe import stated_wall

Rule = Callable[[Spec], Iterator[Refusal]]
# Chainages this close are one point: lengths typed in miles or feet seldom add up to the millimetre.
SAME_PLACE = 1e-3
LONGEST_ROUTE = 2e7


def _one_unknown(spec: Spec) -> Iterator[Refusal]:
    values = {
        "supply.pressure": spec.supply.pressure,
        "demand.flow": spec.demand.flow,
        "pipe.size": spec.pipe.size,
        "route.loop.length": spec.route.loop and spec.route.loop.length,
    }
    unknown = [key for key, value in values.items() if value == AUTO]
    if len(unknown) > 1 and not (unknown == ["supply.pressure", "demand.flow"] and has_origin_curve(spec)):
        yield Refusal(f"{' and '.join(unknown)} are all auto", "state all but one of them", unknown[-1])


def _pressures(spec: Spec) -> Iterator[Refusal]:
    supply = spec.supply
    if supply.pressure in (AUTO, None):
        return
    if supply.max_pressure is not None and supply.max_pressure < supply.pressure * (1 - 1e-9):
        yield Refusal(
            "this is below supply.pressure", "give the highest that the inlet sees", "supply.max_pressure"
        )
    if supply.pressure < spec.conditions.atmospheric_pressure * (1 - 1e-9):
        yield Refusal("this is below the atmosphere", "check gauge against absolute", "supply.pressure")


def _route(spec: Spec) -> Iterator[Refusal]:
    route = spec.route
    (start, end), key = route.extent, "route.profile" if route.profile else "route.segments"
    if max(end - start, abs(start), abs(end)) > LONGEST_ROUTE:
        yield Refusal(
            f"the route is {(end - start) / 1000:.0f} km long, from km {start / 1000:.0f}",
            "check the units",
            key,
        )
    if route.survey and route.survey.has_elevations and "route.start_elevation" in spec.source.lines:
        yield Refusal("the profile has its own elevations", "remove this", "route.start_elevation")
    for index, zone in enumerate(route.zones):
        if zone.start < start - SAME_PLACE:
            message = f"this is before the start of the route, at {start:.10g} m"
            yield Refusal(message, "use the chainage of the profile", f"route.zones[{index}].from")
        if zone.end > end + SAME_PLACE:
            message = f"this is beyond the end of the route, at {end:.10g} m"
            yield Refusal(message, "end the zone on the route", f"route.zones[{index}].to")


def _classes(spec: Spec) -> Iterator[Refusal]:
    route = spec.route
    if (
        not spec.code.rules.has_classes
        or route.location_class is not None
        or (
            meant(spec.source.written.get("fluid.kind", ""), PUMPED_KINDS)
            and "liquid" not in spec.code.rules.book.fluids
        )
    ):
        return
    reached, end = route.extent
    spans, at = [(zone.start, zone.end) for zone in route.zones if zone.has_class], reached
    for segment in route.segments:
        spans += [(at, at + segment.length)] * segment.has_class
        at += segment.length
    for first, last in sorted(spans):
        reached = max(reached, last) if first <= reached + SAME_PLACE else reached
    if reached < end - SAME_PLACE:
        remedy = f"write 1 to {spec.code.rules.highest_class} here, or on every segment or zone"
        yield Refusal("this code needs the location class", remedy, "route.location_class")


def _walls(spec: Spec) -> Iterator[Refusal]:
    pipe = spec.pipe
    stated = pipe.by_diameter
    if isinstance(pipe.size, tuple) and len(pipe.size) == 1:
        stated = pipe.size[0]
    pairs = [("pipe.wall", stated, pipe.wall)]
    for key, stretch in spec.route.stretches:
        if stretch.size or stretch.wall:
            place = f"{key}.wall" if stretch.wall else f"{key}.size"
            pairs.append((place, stretch.size or stated, stretch.wall or pipe.wall))
        if stretch.loop:
            pairs.append((f"{key}.loop.wall", stretch.loop.size or stated, stretch.loop.wall))
    if loop := spec.route.loop:
        pairs.append(("route.loop.wall", loop.size or stated, loop.wall))
    for key, size, wall in pairs:
        if size and wall != AUTO and stated_wall(size, wall) is None:
            yield Refusal(
                f"{size} is not made with this wall", "give another thickness or schedule, or auto", key
            )


def _places(spec: Spec) -> Iterator[Refusal]:
    route, stations = spec.route, spec.boosting and spec.boosting.stations
    start, end = route.extent
    places = {
        f"boosting.stations[{i}]": at for i, at in enumerate(stations if isinstance(stations, tuple) else ())
    }
    for name, taps in (("offtakes", route.offtakes), ("injections", route.injections)):
        places |= {f"route.{name}[{i}].at": each.at for i, each in enumerate(taps)}
    for key, at in places.items():
        if not start + SAME_PLACE < at < end - SAME_PLACE:
            yield Refusal(
                "this is not between the two ends", f"give a chainage from {start:.7g} to {end:.7g} m", key
            )
    if (sea := spec.subsea) and not start - SAME_PLACE <= (wet := sea.extent(start, end))[0] < wet[
        1
    ] <= end + SAME_PLACE:
        yield Refusal(
            "from and to are not in order on the route",
            f"keep them from {start:.7g} to {end:.7g} m",
            "subsea",
        )
    if loop := route.loop:
        first = start if loop.start is None else loop.start
        if not start - SAME_PLACE <= first < end or (
            loop.length != AUTO and first + loop.length > end + SAME_PLACE
        ):
            yield Refusal(
                "the loop runs off the route", f"keep it from {start:.7g} to {end:.7g} m", "route.loop"
            )


def _surroundings(spec: Spec) -> Iterator[Refusal]:
    thermal = spec.thermal
    buried: list[tuple[str, float | None]] = (
        [("thermal", None)] if thermal and thermal.soil_conductivity else []
    )
    for key, stretch in spec.route.stretches:
        for name in ("ambient_temperature", "heat_transfer_coefficient", "soil_conductivity"):
            if thermal is None and getattr(stretch, name) is not None:
                yield Refusal("this has no effect without a thermal section", "add one", f"{key}.{name}")
        buried += [(key, stretch.cover)] if stretch.soil_conductivity else []
    for key, cover in buried:
        if thermal and not (thermal.burial_depth or cover or spec.route.cover):
            remedy = "add thermal.burial_depth or route.cover"
            yield Refusal("a buried line needs its depth", remedy, f"{key}.soil_conductivity")


def _machines(spec: Spec) -> Iterator[Refusal]:
    if not (boosting := spec.boosting):
        return
    discharge = boosting.discharge_pressure or spec.supply.pressure
    if discharge != AUTO and (boosting.min_suction_pressure or 0) >= discharge:
        yield Refusal("this is not below the discharge pressure", "lower it", "boosting.min_suction_pressure")
    capped = (
        boosting.pump or spec.supply.max_pressure or spec.code.design_pressure or spec.pipe.asked_wall != AUTO
    )
    if boosting.stations == AUTO and discharge == AUTO and not capped:
        remedy = "add boosting.discharge_pressure or supply.max_pressure, or state the wall"
        yield Refusal(
            "nothing limits the pressure, so no station would ever be placed", remedy, "boosting.stations"
        )


def _cases(spec: Spec) -> Iterator[Refusal]:
    names = [case.name for case in spec.cases]
    for index, case in enumerate(spec.cases):
        key, pressure, most = f"cases[{index}]", case.supply.pressure, spec.supply.max_pressure
        if case.name in names[:index]:
            yield Refusal("another case has this name", "give each its own", f"{key}.name")
        if (pressure or spec.supply.pressure) == (
            case.demand.flow or spec.demand.flow
        ) == AUTO and not has_origin_curve(spec):
            yield Refusal("both the supply pressure and the flow are auto here", "state one of them", key)
        if pressure and pressure != AUTO and most and pressure > most * (1 + 1e-9):
            yield Refusal(
                "this is above supply.max_pressure", "raise that, or lower this", f"{key}.supply.pressure"
            )
        for name in ("thermal", "boosting"):
            if getattr(case, name).model_fields_set and getattr(spec, name) is None:
                yield Refusal(f"the spec has no {name} section to vary", "add one", f"{key}.{name}")


# Keys that mean nothing for any other kind of fluid.
_ONLY_FOR: dict[tuple[str, ...], tuple[str, ...]] = {
    ("gas",): (
        "station",
        "economics.displaced_fuel",
        "blowdown",
        "hydraulics.z",
        "hydraulics.drag_factor",
        "boosting.max_ratio",
        "boosting.max_discharge_temperature",
    ),
    PUMPED_KINDS: (
        "surge",
        "hydraulics.min_velocity",
        "boosting.npsh_required",
        "boosting.unit_power",
        "boosting.spare_units",
        "boosting.pump",
    ),
    ("liquid", "water"): ("thermal.friction_heating",),
    ("black_oil",): ("hydraulics.payne_correction",),
    ("gas", "black_oil"): ("hydrates", "demand.min_flow", "liquids"),
    ("liquid", "black_oil"): ("shutdown.pour_point", "shutdown.wax_temperature"),
    ("liquid",): ("shutdown.yield_stress",),
}


def _suits_the_fluid(spec: Spec) -> Iterator[Refusal]:
    kind = spec.fluid.kind
    if kind == "gas" and not spec.code.rules.covers_gas:
        remedy = "write ASME B31.8, ASME B31.12 or 49 CFR 192; or if it is kept liquid, write kind: dense"
        yield Refusal("this code is not for a gas line", remedy, code_key(spec))
    for key in (key for own, keys in _ONLY_FOR.items() if kind not in own for key in keys):
        if key in spec.source.lines:
            yield Refusal(f"this does not apply to a {kind} line", "remove it", key)


def _friction_law(spec: Spec) -> Iterator[Refusal]:
    kind, method = spec.fluid.kind, spec.hydraulics.method
    if kind in PUMPED_KINDS and method not in ("general", HAZEN_WILLIAMS):
        yield Refusal("this method is not for a liquid", "write general", "hydraulics.method")
    elif method == HAZEN_WILLIAMS and kind not in ("liquid", "water"):
        yield Refusal("this method is for water", "write general", "hydraulics.method")
    elif (method == HAZEN_WILLIAMS) != bool(spec.hydraulics.c_factor):
        yield Refusal(
            "this goes with the method hazen_williams", "give both, or neither", "hydraulics.c_factor"
        )
    if kind == "gas" and method == MECHANISTIC and spec.hydraulics.z != AUTO:
        yield Refusal("a wet gas has its own at each point", "remove it", "hydraulics.z")
    if kind == "gas" and method != MECHANISTIC and method in TWO_PHASE_METHODS:
        yield Refusal("this method is for black oil", "write general, or a gas formula", "hydraulics.method")


def _two_phases(spec: Spec) -> Iterator[Refusal]:
    method, lines = spec.hydraulics.method, spec.source.lines
    if spec.fluid.kind != "black_oil" and method != MECHANISTIC:
        return
    if "route" not in lines and spec.fluid.kind == "gas":
        yield Refusal("this method is for a line", "remove it", "hydraulics.method")
    if method not in TWO_PHASE_METHODS:
        yield Refusal(
            "this method is for one phase",
            f"write one of {', '.join(TWO_PHASE_METHODS)}",
            "hydraulics.method",
        )
    if method == "flanigan" and "hydraulics.efficiency" not in lines:
        remedy = "state a first guess; the report gives the abscissa with which to read it from his chart"
        yield Refusal("Flanigan's method needs this", remedy, "hydraulics.efficiency")
    if spec.hydraulics.payne_correction and method != "beggs_brill":
        yield Refusal("this is for beggs_brill only", "remove it", "hydraulics.payne_correction")
    if "boosting" in lines and spec.fluid.kind == "black_oil":
        yield Refusal("multiphase pumps are not modelled", "end the line at the separator", "boosting")
    for key in lines:
        if key.startswith("route.") and key.endswith(".loop"):
            yield Refusal(
                "how two phases divide between pipes is not modelled", "design each pipe as its own line", key
            )


def _liquids(spec: Spec) -> Iterator[Refusal]:
    if spec.liquids and spec.fluid.kind == "gas" and spec.hydraulics.method != MECHANISTIC:
        yield Refusal("this goes with the method mechanistic", "set hydraulics.method", "liquids")


def _station(spec: Spec) -> Iterator[Refusal]:
    if not (station := spec.station):
        return
    if spec.code.rules.rates_pipe and not spec.code.rules.for_steel and "route" not in spec.source.lines:
        yield Refusal("a station is of steel, which this code is not for", "write ASME B31.8", code_key(spec))
    if station.outlet_pressure <= spec.conditions.atmospheric_pressure:
        yield Refusal(
            "this is not above the atmosphere", "check gauge against absolute", "station.outlet_pressure"
        )
    if "route" not in spec.source.lines:
        for key, written in spec.source.written.items():
            if key.endswith(("supply.pressure", "demand.flow")) and written.strip().lower() == AUTO:
                yield Refusal("a station alone has nothing to solve this from", "state it", key)


def _integrity(spec: Spec) -> Iterator[Refusal]:
    corrosion, fluid = spec.corrosion, spec.fluid
    inside = corrosion and corrosion.inside
    if spec.pipe.corrosion_allowance == AUTO and not inside:
        remedy = "add a corrosion section" if spec.code.rules.rates_pipe else "state it"
        yield Refusal("nothing says what it must be", remedy, "pipe.corrosion_allowance")
    if inside and fluid.kind in ("dense", "water"):
        remedy = "keep only corrosion.external, and state pipe.corrosion_allowance"
        yield Refusal(f"corrosion inside a {fluid.kind} line is not modelled", remedy, "corrosion")
    elif inside and inside.co2 is None and not getattr(fluid, "composition", None):
        yield Refusal(
            "the CO2 in the fluid is not known", "state its share of the gas", "corrosion.internal.co2"
        )
    if inside and isinstance(fluid, LiquidFluid) and not fluid.vapour_pressure:
        remedy = "state its bubble point, which sets the partial pressures"
        yield Refusal("corrosion inside a liquid line needs this", remedy, "fluid.vapour_pressure")
    if corrosion and corrosion.external and not (spec.subsea or corrosion.external.impressed_current):
        remedy = "add it, with its soil_resistivity"
        yield Refusal(
            "a line on land is protected by impressed current", remedy, "corrosion.external.impressed_current"
        )


RULES: tuple[tuple[Rule, tuple[str, ...]], ...] = (
    (_one_unknown, ("supply", "demand", "pipe", "route")),
    (_places, ("route", "boosting", "subsea")),
    (_surroundings, ("route", "thermal")),
    (_machines, ("boosting", "supply", "code", "pipe")),
    (_cases, ("cases", "supply", "demand", "thermal", "boosting")),
    (_pressures, ("supply", "conditions")),
    (_route, ("route",)),
    (_classes, ("route", "code")),
    (_suits_the_fluid, ("fluid", "code", "hydraulics", "boosting", "thermal", "surge")),
    (_two_phases, ("fluid", "hydraulics")),
    (_liquids, ("liquids", "fluid", "hydraulics")),
    (_walls, ("pipe", "route")),
    (_station, ("station", "conditions", "code")),
    (_integrity, ("code", "corrosion", "fluid", "pipe", "subsea")),
    (option_rules, ("code",)),
    (section_rules, ("code",)),
    (class_rules, ("code", "station", "existing", "network")),
    (route_rules, ("code", "route", "pipe")),
    (plastic_rules, ("pipe", "code", "fluid", "route")),
    (network_rules, ("network", "pipe", "code", "fluid", "hydraulics")),
    (network_cases, ("network", "cases")),
    (_friction_law, ("fluid", "hydraulics")),
    (pump_rules, ("boosting",)),
    (surge_rules, ("surge", "route", "boosting")),
    (product_rules, ("cases", "fluid")),
    (shutdown_rules, ("shutdown", "thermal")),
    (placed_rules, ("route", "testing")),
    (crossing_rules, ("route", "pipe", "existing")),
    (blowdown_rules, ("blowdown", "conditions")),
    (existing_rules, ("existing", "route", "pipe", "code")),
)

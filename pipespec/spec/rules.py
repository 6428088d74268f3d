"""What must hold between sections. Each rule names the sections that it reads, so that it still runs
when others are at fault and the user hears of everything at once."""

from collections.abc import Callable, Iterator

from pipespec.data.pipes import Size
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import AUTO
from pipespec.spec.model import Spec
from pipespec.spec.pipe import stated_wall
from pipespec.spec.route import Overrides

Rule = Callable[[Spec], Iterator[Refusal]]
# Chainages this close are one point: lengths typed in miles or feet seldom add up to the millimetre.
SAME_PLACE = 1e-3
LONGEST_ROUTE = 2e7


def _one_unknown(spec: Spec) -> Iterator[Refusal]:
    values = {
        "supply.pressure": spec.supply.pressure,
        "demand.flow": spec.demand.flow,
        "pipe.size": spec.pipe.size,
    }
    unknown = [key for key, value in values.items() if value == AUTO]
    if len(unknown) > 1:
        yield Refusal(f"{' and '.join(unknown)} are all auto", "state all but one of them", unknown[-1])


def _pressures(spec: Spec) -> Iterator[Refusal]:
    supply = spec.supply
    if supply.pressure == AUTO:
        return
    if supply.max_pressure is not None and supply.max_pressure < supply.pressure * (1 - 1e-9):
        yield Refusal(
            "this is below supply.pressure", "give the highest that the inlet sees", "supply.max_pressure"
        )
    if supply.pressure <= spec.conditions.atmospheric_pressure:
        yield Refusal("this is not above the atmosphere", "check gauge against absolute", "supply.pressure")


def stretches(spec: Spec) -> list[tuple[str, Overrides]]:
    """Every segment and zone, with its key."""
    found: list[tuple[str, Overrides]] = []
    found += [(f"route.segments[{i}]", segment) for i, segment in enumerate(spec.route.segments)]
    return found + [(f"route.zones[{i}]", zone) for i, zone in enumerate(spec.route.zones)]


def _route(spec: Spec) -> Iterator[Refusal]:
    route = spec.route
    length = sum(segment.length for segment in route.segments)
    if length > LONGEST_ROUTE:
        yield Refusal(f"the route is {length / 1000:.0f} km long", "check the units", "route.segments")
    for index, zone in enumerate(route.zones):
        if zone.end > length + SAME_PLACE:
            message = f"this is beyond the end of the route, at {length:.7g} m"
            yield Refusal(message, "end the zone on the route", f"route.zones[{index}].to")
    if route.location_class is None and any(segment.location_class is None for segment in route.segments):
        remedy = "write 1, 2, 3 or 4 here, or on every segment"
        yield Refusal("a gas line needs its location class", remedy, "route.location_class")


def _walls(spec: Spec) -> Iterator[Refusal]:
    pipe = spec.pipe
    stated = Size(pipe.outside_diameter) if pipe.outside_diameter else None
    if isinstance(pipe.size, tuple) and len(pipe.size) == 1:
        stated = pipe.size[0]
    pairs = [("pipe.wall", stated, pipe.wall)]
    for key, stretch in stretches(spec):
        if stretch.size or stretch.wall:
            place = f"{key}.wall" if stretch.wall else f"{key}.size"
            pairs.append((place, stretch.size or stated, stretch.wall or pipe.wall))
    for key, size, wall in pairs:
        if size and wall != AUTO and stated_wall(size, wall) is None:
            yield Refusal(
                f"{size} is not made with this wall", "give another thickness or schedule, or auto", key
            )


def _division(spec: Spec) -> Iterator[Refusal]:
    if spec.code.division == 1 and not spec.code.rules.has_divisions:
        yield Refusal("only ASME B31.8 has a division 1", "remove it", "code.division")


RULES: tuple[tuple[Rule, tuple[str, ...]], ...] = (
    (_one_unknown, ("supply", "demand", "pipe")),
    (_pressures, ("supply", "conditions")),
    (_route, ("route",)),
    (_walls, ("pipe", "route")),
    (_division, ("code",)),
)

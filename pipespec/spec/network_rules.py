"""What must hold in a network: its topology, and each pipe against the defaults."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from operator import attrgetter

import numpy as np

from pipespec.data.pipes import UNGRADED, Size
from pipespec.data.two_phase_methods import TWO_PHASE_METHODS
from pipespec.spec.code_rules import NO_WALL, no_such_class
from pipespec.spec.errors import Refusal, suggest
from pipespec.spec.fields import AUTO
from pipespec.spec.model import Spec, lookup
from pipespec.spec.plastic_rules import grade_fault, plastic_rules
from pipespec.spec.sections.devices import CheckValve, Joint, Machine, NetworkRegulator
from pipespec.spec.sections.hydraulics import HAZEN_WILLIAMS
from pipespec.spec.sections.network import MOST_PIPES, NODES, PIPES, Link, NamedGas, Node
from pipespec.spec.sections.pipe import Sdr, Wall, around, stated_wall

_MOST_TOLD = 20
_MOST_POINTS = 200_000
# In m, between the end of a profile and its node; and as a share, between its length and that stated.
_SAME_HEIGHT = 1.0
_SAME_LENGTH = 0.01
_OF_A_LINE = ("supply.pressure", "supply.max_pressure", "hydraulics.min_velocity")
_OF_A_LINES_CASE = ("fluid", "supply.pressure", "demand", "thermal", "boosting")
_LINKS = ("pipes", "valves", "check_valves", "regulators", "compressors", "pumps")
# All that a pipe can say of how it is made.
MAKE = attrgetter(
    *(
        "size",
        "outside_diameter",
        "inside_diameter",
        "wall",
        "sdr",
        "grade",
        "location_class",
        "crossing",
        "cover",
    ),
    *("corrosion_allowance", "design_factor", "rock", "high_consequence", "near_buildings"),
)


def size_of(spec: Spec, link: Link) -> Size | None:
    """None if it is to be chosen."""
    if bore := link.inside_diameter or (
        None if link.size or link.outside_diameter else spec.pipe.inside_diameter
    ):
        return around(bore, wall_of(spec, link))
    usual = spec.pipe.size[0] if isinstance(spec.pipe.size, tuple) and len(spec.pipe.size) == 1 else None
    diameter = link.outside_diameter or (None if link.size else spec.pipe.outside_diameter)
    return Size(diameter) if diameter else link.size or usual


def wall_of(spec: Spec, link: Link) -> Wall:
    return Sdr(link.sdr) if isinstance(link.sdr, float) else link.sdr or link.wall or spec.pipe.asked_wall


def _links(spec: Spec) -> list[tuple[str, Sequence[Joint]]]:
    listed = {"pipes": spec.network_items[1], "valves": spec.valves}
    return [
        (f"network.{key}", listed[key] if key in listed else getattr(spec.network, key)) for key in _LINKS
    ]


def _names(*lists: tuple[str, Sequence[Node | Joint | NamedGas]]) -> Iterator[Refusal]:
    seen = set()
    for key, items in lists:
        for at, item in enumerate(items):
            if item.name in seen or "[" in item.name or "]" in item.name or not item.name:
                message = f"{item.name or 'this'} is repeated or empty, or has brackets"
                yield Refusal(message, "give each its own name, with none", f"{key}[{at}].name")
            seen.add(item.name)


def _among(name: str, known: Sequence[str]) -> str:
    return suggest(name, known) if 0 < len(known) < 30 else "check its spelling"


def _ends(spec: Spec, nodes: Sequence[Node]) -> Iterator[Refusal]:
    known = {node.name: node for node in nodes}
    for key, links in _links(spec):
        for at, link in enumerate(links):
            if link.start not in known or link.end not in known:
                own, name = ("from", link.start) if link.start not in known else ("to", link.end)
                yield Refusal(
                    f"{link.name}: there is no node {name}", _among(name, [*known]), f"{key}[{at}].{own}"
                )
            elif link.start == link.end:
                yield Refusal(
                    f"{link.name} joins {link.end} to itself",
                    "give it two different nodes",
                    f"{key}[{at}].to",
                )
            elif key == PIPES:
                assert isinstance(link, Link)
                yield from _profile(spec, link, known, f"{key}[{at}]") if link.profile else ()
            elif isinstance(link, Machine | NetworkRegulator | CheckValve):
                yield from _device(link, known, f"{key}[{at}]")


def _profile(spec: Spec, link: Link, nodes: dict[str, Node], key: str) -> Iterator[Refusal]:
    assert link.profile
    survey = spec.surveys[link.profile]
    if link.length and abs((length := float(np.ptp(survey.distance))) / link.length - 1) > _SAME_LENGTH:
        yield Refusal(
            f"{link.name}: its profile is {length:.6g} m long", "mend this, or remove it", f"{key}.length"
        )
    for name, height in ((link.start, survey.elevation[0]), (link.end, survey.elevation[-1])):
        if abs(height - nodes[name].elevation) > _SAME_HEIGHT:
            message = f"{link.name}: its profile is at {height:.6g} m where {name} is at {nodes[name].elevation:.6g} m"
            yield Refusal(message, "mend the node's elevation, or reverse the profile", f"{key}.profile")


def _device(
    link: Machine | NetworkRegulator | CheckValve, nodes: dict[str, Node], key: str
) -> Iterator[Refusal]:
    start, end = nodes[link.start], nodes[link.end]
    if not isinstance(link, CheckValve) and (link.max_pressure or np.inf) < (link.outlet_pressure or 0) * (
        1 - 1e-9
    ):
        yield Refusal(
            "this is below outlet_pressure", "give the highest that the outlet sees", f"{key}.max_pressure"
        )
    for own, node in (("outlet_pressure", end), ("suction_pressure", start)):
        if getattr(link, own, None) and node.pressure:
            yield Refusal(f"{node.name} holds its own pressure", "put a pipe between the two", f"{key}.{own}")
    if start.pressure and end.pressure and not getattr(link, "curve", None):
        yield Refusal(
            f"{link.name} joins two held pressures, so nothing limits its flow", "put a pipe beside it", key
        )


def _make(spec: Spec, link: Link) -> Iterator[tuple[str, str, str]]:
    """The key, the message and the remedy of each fault."""
    assert spec.network
    size, wall, grade = size_of(spec, link), wall_of(spec, link), link.grade or spec.pipe.grades[0]
    if not size and (link.inside_diameter or spec.pipe.inside_diameter):
        yield "", "in a network a bore needs its wall", "state wall as a thickness, or sdr"
    elif not (size or spec.pipe.size):
        yield "", "it has no size", "add size or outside_diameter, here or under pipe"
    elif size and wall != AUTO and stated_wall(size, wall) is None:
        yield "wall", f"{size} is not made with this wall", "give another, or auto"
    code = spec.code.rules
    if wall == AUTO and not code.rates_pipe:
        yield "wall", *NO_WALL
    if (link.location_class or 0) > code.highest_class:
        yield "location_class", *no_such_class(code)
    if isinstance(wall, Sdr) and not grade.plastic and grade != UNGRADED:
        yield "", "it is steel, and has an sdr", "give it a wall"
    if link.grade and (fault := grade_fault(spec, link.grade)):
        yield "grade", *fault
    elif link.grade and link.grade.plastic and not spec.pipe.grades[0].plastic and _lax(spec):
        yield "grade", "the code's factors are overridden, for steel", "remove the overrides"
    for key in ("design_factor", "corrosion_allowance") if grade.plastic else ():
        if getattr(link, key):
            yield key, "this does not apply to polyethylene", "remove it"
    if (
        (spec.fluid.kind == "gas" or "liquid" in code.book.fluids)
        and code.has_classes
        and not (link.location_class or spec.network.location_class)
    ):
        yield "", "it has no location class", "add network.location_class"


def _pipes(spec: Spec, links: Sequence[Link]) -> Iterator[Refusal]:
    seen, by_hazen = set(), spec.hydraulics.method == HAZEN_WILLIAMS
    for at, link in enumerate(links):
        if (make := MAKE(link)) not in seen:
            seen.add(make)
            for key, message, remedy in _make(spec, link):
                yield Refusal(f"{link.name}: {message}", remedy, f"{PIPES}[{at}].{key}".rstrip("."))
        if link.c_factor and not by_hazen:
            yield Refusal("this is for hazen_williams", "set hydraulics.method", f"{PIPES}[{at}].c_factor")


def _lax(spec: Spec) -> bool:
    return any(getattr(spec.code, f"{name}_factor") for name in ("design", "joint", "temperature", "test"))


def _nodes(spec: Spec, nodes: Sequence[Node]) -> Iterator[Refusal]:
    assert spec.network
    gases = [each.name for each in spec.network.gases]
    for at, node in enumerate(nodes):
        if node.gas and node.gas not in gases:
            message = f"{node.name}: network.gases has no {node.gas}"
            yield Refusal(message, _among(node.gas, gases), f"{NODES}[{at}].gas")
    if "delivery" not in spec.source.lines and any(node.demand and not node.min_pressure for node in nodes):
        yield Refusal("this key is required", "add it: The least pressure where there is demand", "delivery")


def _islands(spec: Spec, nodes: Sequence[Node]) -> Iterator[Refusal]:
    """Refuses a flow that no position of the valves could serve. One behind a shut valve fails its check instead."""
    from pipespec.methods.graphs import parts, reached

    assert spec.network
    index = {node.name: at for at, node in enumerate(nodes)}
    joining = (*spec.network_items[1], *spec.valves, *spec.network.check_valves)
    part = parts(len(nodes), *np.array([(index[link.start], index[link.end]) for link in joining]).T)
    arrows = []
    for device in (*spec.network.regulators, *spec.network.compressors, *spec.network.pumps):
        start, end = index[device.start], index[device.end]
        arrows += [(start, end)] * (not getattr(device, "suction_pressure", None))
        arrows += [(end, start)] * (not getattr(device, "outlet_pressure", None))
    sources = np.array([bool(node.pressure) for node in nodes])
    served = np.array([bool(node.demand or node.inflow or node.min_pressure) for node in nodes])
    lost = np.flatnonzero(~reached(part, sources, arrows) & (served | ~sources.any()))
    for first in lost[np.unique(part[lost], return_index=True)[1]].tolist():
        message = f"{nodes[first].name} is in a part with no held pressure"
        remedy = "join it to the rest, state a pressure there, or check the way that its regulator or machine faces"
        yield Refusal(message, remedy, f"{NODES}[{first}]")


def _cases(spec: Spec, nodes: Sequence[Node]) -> Iterator[Refusal]:
    assert spec.network
    held = [node for node in nodes if node.pressure]
    setting = [
        each
        for each in spec.network.one_way
        if getattr(each, "outlet_pressure", None) or getattr(each, "suction_pressure", None)
    ]
    known = {
        "pressures": [*(each.name for each in held), *(each.name for each in setting)],
        "out": [each.name for _, links in _links(spec) for each in links] if spec.cases else [],
        "open": [
            *(valve.name for valve in spec.valves if not valve.open),
            *(pipe.name for pipe in spec.network_items[1] if pipe.status == "closed"),
        ],
    }
    for at, case in enumerate(spec.cases):
        if case.name in [
            *(each.name for each in spec.cases[:at]),
            *(each.name for each in spec.network.gases),
        ]:
            yield Refusal("another case or a gas has this name", "give each its own", f"cases[{at}].name")
        for key in (key for own in _OF_A_LINES_CASE if (key := f"cases[{at}].{own}") in spec.source.lines):
            yield Refusal("this does not apply to a network", "see the keys under cases.network", key)
        for key, names in known.items():
            for name in getattr(case.network, key) or ():
                if name not in names or (key == "pressures" and names.count(name) > 1):
                    message = f"{name} is not the name of exactly one thing that this can change"
                    yield Refusal(message, _among(name, names), f"cases[{at}].network.{key}")


def _sections(spec: Spec) -> Iterator[Refusal]:
    assert spec.network
    yield from plastic_rules(spec)
    for key in (key for key in _OF_A_LINE if key in spec.source.lines):
        yield Refusal("this does not apply to a network", "remove it; a node states its own pressure", key)
    if "testing.gauges" in spec.source.lines:
        yield Refusal("this does not apply to a network", "remove it", "testing.gauges")
    if (
        spec.fluid.kind not in ("gas", "liquid", "water")
        or lookup(spec, "hydraulics.method") in TWO_PHASE_METHODS
    ):
        yield Refusal("a network carries gas, liquid or water", "design each pipe as a line", "fluid.kind")
    if spec.pipe.corrosion_allowance == AUTO:
        yield Refusal("corrosion is not assessed in a network", "state it", "pipe.corrosion_allowance")
    if len(spec.pipe.grades) > 1:
        yield Refusal("grades are not searched in a network", "state one", "pipe.grade")
    for key in ("pumps",) if spec.fluid.kind == "gas" else ("compressors", "gases"):
        if getattr(spec.network, key):
            yield Refusal(
                f"this does not apply to a {spec.fluid.kind} network", "remove it", f"network.{key}"
            )
    if sum(len(each.distance) for each in spec.surveys.values()) > _MOST_POINTS:
        yield Refusal(f"the profiles have more than {_MOST_POINTS:,} points in all", "thin them", PIPES)


def network_rules(spec: Spec) -> Iterator[Refusal]:
    if not spec.network:
        return
    yield from _sections(spec)
    nodes, links = spec.network_items
    if not (0 < len(links) <= MOST_PIPES and nodes):
        yield Refusal(f"a network has from 1 to {MOST_PIPES:,} pipes", "check the lists", PIPES)
        return
    names = chain(
        _names((NODES, nodes)), _names(*_links(spec)), _names(("network.gases", spec.network.gases))
    )
    faults = list(
        islice(chain(names, _ends(spec, nodes), _pipes(spec, links), _nodes(spec, nodes)), _MOST_TOLD)
    )
    yield from faults or islice(_islands(spec, nodes), _MOST_TOLD)


def network_cases(spec: Spec) -> Iterator[Refusal]:
    if spec.network:
        yield from _cases(spec, spec.network_items[0])
        return
    for key in (key for at in range(len(spec.cases)) if (key := f"cases[{at}].network") in spec.source.lines):
        yield Refusal("the spec has no network to vary", "remove it", key)

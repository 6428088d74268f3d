"""What a network needs bought, what it relies on, and what lies outside its method."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from pipespec.data.fittings import DIAMETERS
from pipespec.data.flow_methods import METHODS
from pipespec.design.fluids.moisture import dew_point, hydrates_asked
from pipespec.design.line.grid import Pipe
from pipespec.design.network.design import Batch, NetworkDesign, test_sections
from pipespec.design.network.operation import Operation
from pipespec.design.network.plan import Plan
from pipespec.design.pipe.checks import least_cover
from pipespec.design.pipe.materials import Material, pipe_specification
from pipespec.design.ranges import outside
from pipespec.record.checks import Check, Gap
from pipespec.record.text import Quantity, Text
from pipespec.units.conditions import Conditions

# In K, of the water dew point. Hydrate can form from vapour several degrees above it.
_DRY_BY = 10.0
_MOST_NAMED = 5


def line_pipe(batch: Batch, length: float) -> Material:
    zone, pipe = batch.zone, batch.zone.pipe
    mass = length * zone.steel / zone.stretch.length
    return Material("line_pipe", pipe_specification(pipe), None, length, mass, pipe.size, pipe.grade.name)


def materials(found: NetworkDesign) -> list[Material]:
    plan, lengths, first = found.plan, defaultdict[Pipe, float](float), dict[Pipe, Batch]()
    for batch in found.batches:
        lengths[batch.zone.pipe] += float(plan.length[batch.pipes].sum())
        first.setdefault(batch.zone.pipe, batch)
    listed = [
        line_pipe(first[pipe], lengths[pipe])
        for pipe in sorted(lengths, key=lambda each: -each.outside_diameter)
    ]
    fitted = [each.fittings for each in plan.pipes if each.fittings]
    counts = {"block_valve": len(plan.valves), "regulator": len(plan.network.regulators)}
    counts |= {name: sum(getattr(each, name) for each in fitted) for name in DIAMETERS}
    counts["check_valve"] += len(plan.network.check_valves)
    listed += [Material(item, Text("network.as_listed"), count) for item, count in counts.items() if count]
    return listed + [
        Material(plan.medium.machine, each.name, 1)
        for each in (*plan.network.compressors, *plan.network.pumps)
    ]


def installed_power(found: NetworkDesign) -> float:
    """Each machine in its own hardest case."""
    powers = [[each.power for each in own.devices] for own in found.operations if own.devices]
    return float(np.max(powers, axis=0).sum()) if powers else 0.0


def relies(found: NetworkDesign) -> Iterator[Text]:
    plan, zone = found.plan, found.base.solution.mesh.zone
    yield Text("relies.held_nodes")
    for batch in found.batches if plan.rules.book.tests_steel else ():
        if (count := test_sections(batch.zone)) > 1:
            name = plan.pipes[batch.pipes[plan.relief[batch.pipes].argmax()]].name
            yield Text(
                "relies.test_sections",
                name=name,
                height=Quantity(batch.zone.loads.relief / count, "length"),
            )
    if any(node.inflow and not node.max_pressure for node in plan.nodes):
        yield Text("relies.inflows")
    if plan.network.regulators:
        yield Text("relies.network_regulators")
    if any(each.heated for each in plan.network.regulators):
        yield Text("relies.network_heaters")
    if plan.network.compressors or plan.network.pumps:
        yield Text("relies.network_machines")
    if plan.network.compressors:
        yield Text(
            "relies.network_coolers", temperature=Quantity(plan.spec.supply.temperature, "temperature")
        )
    parting = [
        link.name
        for link in (*(pipe for pipe in plan.pipes if pipe.status == "closed"), *plan.valves)
        if zone[plan.index[link.start]] != zone[plan.index[link.end]]
    ]
    if parting:
        yield Text("relies.shut_valves", count=len(parting), names=tuple(parting[:_MOST_NAMED]))


def gaps(found: NetworkDesign) -> Iterator[Gap]:
    plan, zones = found.plan, [batch.zone for batch in found.batches]
    yield Gap("network")
    yield Gap("blowdown" if plan.medium.free_gas or plan.medium.is_volatile else "spill")
    if plan.medium.needs_arrest:
        yield Gap("network.fracture")
    if plan.isolated[plan.start[: len(plan.pipes)]].any():
        yield Gap("network.isolated")
    if not plan.network.outages:
        yield Gap("network.outages", "network.outages")
    if len(plan.devices) > len(plan.network.check_valves):
        yield Gap("network.stations")
    if not all(each.capacity for each in plan.network.regulators):
        yield Gap("network.capacity", "network.regulators.capacity")
    yield Gap("surge" if plan.medium.surges else "hydrates")
    yield from {Gap("plastic" if zone.pipe.grade.plastic else "corrosion"): None for zone in zones}
    if any(zone.stretch.makeup.cover is None and least_cover(zone) for zone in zones):
        yield Gap("route.cover", "network.cover")


def dryness(found: NetworkDesign, conditions: Conditions) -> Iterator[Check]:
    """Hydrates are not computed here, so a gas whose analysis lists water must be far from dropping any."""
    coldest = min(each.mesh.temperature for each in found.plan.scenarios)
    states = [(float(found.highest.max()), coldest)]
    states += [(each.outlet, each.temperature) for own in found.operations for each in own.at_highest]
    for medium in found.base.solution.mesh.media:
        if (wet := hydrates_asked(None, medium, conditions)) and isinstance(wet.water_content, float):
            for pressure, temperature in states:
                dew = float(dew_point(conditions, wet.water_content, pressure))
                yield Check(
                    "fluid.water_content",
                    dew,
                    temperature - _DRY_BY,
                    "temperature",
                    Text("remedy.network.wet"),
                )


def isolation_warnings(plan: Plan) -> Iterator[Text]:
    """Names the nodes that are cut off in the base case, and the pipes that are so in every case."""
    cut_off = np.flatnonzero(~plan.scenarios[0].mesh.supplied[: len(plan.nodes)])
    if cut_off.size:
        names = tuple(plan.nodes[at].name for at in cut_off[:_MOST_NAMED])
        yield Text("network.isolated_nodes", count=len(cut_off), names=names)
    idle = np.flatnonzero(plan.isolated[plan.start[: len(plan.pipes)]])
    if idle.size:
        names = tuple(plan.pipes[at].name for at in idle[:_MOST_NAMED])
        yield Text("network.isolated_pipes", count=len(idle), names=names)


def range_warnings(own: Operation) -> list[Text]:
    """On the friction law. Reynolds' number counts only in the fastest pipe, since an idle one loses nothing."""
    plan, found = own.plan, own.solution
    if not (method := METHODS.get(plan.spec.hydraulics.method)):
        return [Text("hazen.not_water")] * (plan.spec.fluid.kind != "water")
    if not method.formula:
        return []
    reynolds = own.low_end.reynolds[(own.low_end.velocity * plan.in_pipe).argmax()]
    return [
        *[Text("formulas.unconfirmed", name=method.title)] * (not method.source.confirmed),
        *outside(method.title, "reynolds", reynolds, method.reynolds, "number"),
        *outside(method.title, "bore", found.mesh.bore, method.bores, "diameter"),
        *outside(
            method.title,
            "pressure",
            found.pressure[found.mesh.supplied],
            method.pressures,
            "absolute_pressure",
        ),
    ]

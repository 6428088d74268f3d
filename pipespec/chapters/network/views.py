"""A network's tables and figures. Those in the report have at most ten rows, whatever its size."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from pipespec.chapters.sheet import column, table
from pipespec.design.network.design import NetworkDesign
from pipespec.design.network.mixing import heating_values
from pipespec.design.network.operation import Operation
from pipespec.design.pipe.materials import pipe_specification
from pipespec.methods.constants import Array
from pipespec.methods.graphs import laid_out
from pipespec.record.blocks import Block, Cell, Column, Figure, Map, Panel, Series, Table
from pipespec.record.text import Text

WORST = 10
_MOST_LABELLED = 30


def filled(whole: Table) -> Table:
    """Without its empty columns."""
    kept = [
        at
        for at in range(len(whole.columns))
        if any(row[at] is not None and row[at] == row[at] for row in whole.rows)
    ]
    return replace(
        whole,
        columns=tuple(whole.columns[at] for at in kept),
        rows=[[row[at] for at in kept] for row in whole.rows],
    )


def nodes_table(own: Operation, order: Iterable[int], caption: str) -> Table:
    found, air, least = own.solution, own.plan.air, own.scenario.least
    mesh = found.mesh
    columns: dict[Column | str, Array] = {
        "word.elevation": mesh.elevation,
        "network.drawn": np.where(np.isnan(mesh.held), mesh.drawn, found.leaving).astype(float),
        column("word.pressure", "gauge"): own.gauge,
        "network.least": np.asarray(np.where(least > 0, least - air, np.nan), dtype=float),
    }
    if found.shares is not None:
        columns["network.heating_value"] = np.where(mesh.supplied, heating_values(found), np.nan)
    values = np.column_stack([*columns.values()]).tolist()
    return table(caption, ("network.node", *columns), [(own.place(at), *values[at]) for at in order])


def pipes_table(found: NetworkDesign, order: Iterable[int], caption: str, *, walls: bool = False) -> Table:
    plan, own, count = found.plan, found.base, len(found.plan.pipes)
    columns: dict[Column | str, Array] = {
        column("word.length", "length"): plan.length.astype(float),
        "network.bore": own.solution.mesh.bore[:count],
        "network.mass_flow": own.solution.flow[:count].round(10),
        "network.velocity": own.velocity.round(8),
    }
    more = (
        "word.specification",
        "pipe.design_pressure",
        "pipe.required_wall",
        "pipe.test_pressure",
        "short.maop",
    ) * walls
    made = [
        (pipe_specification(z.pipe), z.pressure, z.required_wall, z.test_pressure, z.maop) if walls else ()
        for z in (each.zone for each in found.batches)
    ]
    values = np.column_stack([*columns.values()]).tolist()
    rows = [
        ((pipe := plan.pipes[at]).name, pipe.start, pipe.end, *values[at], *made[found.batch_of[at]])
        for at in order
    ]
    return table(caption, ("word.pipe", "network.start", "network.end", *columns, *more), rows)


def devices_title(operation: Operation) -> str:
    network = operation.plan.network
    if not network.check_valves:
        return "network.devices"
    return "network.check_valves" if network.one_way == network.check_valves else "network.one_way_links"


def devices_table(own: Operation, most: int | None = None) -> Table:
    """The hardest working first."""
    gauge, index = own.gauge, own.plan.index
    rows: list[tuple[Cell, ...]] = [
        (
            each.asked.name,
            Text(f"device.{each.state}"),
            each.flow,
            float(gauge[index[each.asked.start]]),
            float(gauge[index[each.asked.end]]),
            each.temperature,
            each.power or None,
        )
        for each in sorted(own.devices, key=lambda each: -each.flow)[:most]
    ]
    heads = (
        # The CSV, which has every row, keeps one heading.
        "network.link" if most and own.plan.network.check_valves else "network.device",
        "network.state",
        "network.mass_flow",
        "network.inlet",
        "network.outlet",
        "network.leaves_at",
        "network.power",
    )
    return table(devices_title(own), heads, rows)


def cases_table(found: NetworkDesign) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for each in found.operations:
        solution, node = each.solution, each.worst_node
        known = solution.complete and solution.mesh.supplied[node]
        rows.append(
            (
                each.scenario.name or Text("network.base"),
                float(np.maximum(solution.leaving, 0).sum()) if solution.complete else None,
                each.place(node) if solution.converged else None,
                float(solution.pressure[node] - found.plan.air[node]) if known else None,
                float(each.velocity.max()) if solution.complete else None,
                sum(own.power for own in each.devices) or None,
                Text(
                    "network.served"
                    if all(own.status == "pass" for own in each.checks(explained=False))
                    else "network.not_served"
                ),
            )
        )
    heads = (
        "network.case",
        "network.delivered",
        "network.worst_node",
        column("word.pressure", "gauge"),
        "hydraulics.highest_velocity",
        "network.power",
        "network.state",
    )
    return table("network.cases", heads, rows)


def path(own: Operation) -> Iterator[Block]:
    """From the worst node against its main flow to a source; or from a well, with the flow."""
    mesh, (start, end, flow), node = own.solution.mesh, own.solution.every_link, own.worst_node
    sign, length = -1 if mesh.drawn[node] < 0 else 1, np.append(mesh.length, np.zeros(len(mesh.devices)))
    source, target = np.where(sign * flow > 0, start, end), np.where(sign * flow > 0, end, start)
    feeder = {int(target[at]): at for at in np.argsort(np.abs(flow)).tolist() if flow[at]}
    nodes, lengths = [node], [0.0]
    while np.isnan(mesh.held[nodes[-1]]) and (at := feeder.pop(nodes[-1], None)) is not None:
        nodes.append(int(source[at]))
        lengths.append(float(length[at]))
    x = np.cumsum(lengths) if sign < 0 else sum(lengths) - np.cumsum(lengths)
    panels = (
        Panel(
            column("word.pressure", "gauge"),
            (Series(None, x, own.gauge[nodes]),),
        ),
        Panel(column("word.elevation"), (Series(None, x, mesh.elevation[nodes], "ground"),), 0.6),
    )
    if len(nodes) > 1:
        yield Figure(
            Text("network.path" if sign > 0 else "network.path_from", name=own.place(node)),
            column("word.chainage"),
            panels,
        )


def _places(own: Operation) -> Array | None:
    nodes = own.plan.nodes
    if all(each.east is not None for each in nodes):
        return np.array([(each.east, each.north) for each in nodes])
    if all(each.longitude is not None for each in nodes):
        east, north = np.array([(each.longitude, each.latitude) for each in nodes]).T
        return np.column_stack((((east - east[0] + 180) % 360) * np.cos(np.radians(north.mean())), north))
    return None


def maps(own: Operation) -> Iterator[Block]:
    plan, count = own.plan, len(own.plan.pipes)
    start, end = np.array([(plan.index[each.start], plan.index[each.end]) for each in plan.links]).T
    if (place := (stated := _places(own))) is None:
        place = laid_out(
            len(plan.nodes),
            start,
            end,
            np.append(plan.length, np.full(len(start) - count, np.median(plan.length) / 3)),
        )
    gauge, held = own.gauge, np.flatnonzero(~np.isnan(own.solution.mesh.held))
    worst = [own.worst_node] * (own.worst_node < len(plan.nodes))
    named = range(len(plan.nodes)) if len(plan.nodes) <= _MOST_LABELLED else [*held[:5].tolist(), *worst]
    middles, first = (place[start] + place[end]) / 2, count + len(plan.valves)
    last = len(middles) - len(plan.network.check_valves)
    marks = {
        "network.held": place[held],
        "network.worst_node": place[worst],
        "network.valves": np.concatenate((middles[count:first], middles[last:]))[:200],
        "network.device": middles[first:last],
    }
    # Lines after the coloured ones are drawn in grey: the isolated pipes, then the other links.
    order = np.argsort(np.isnan(gauge[start]) | (np.arange(len(start)) >= count), kind="stable")
    coloured = order[: np.isfinite(gauge[start[:count]]).sum() or count]
    yield Map(
        Text("network.map" if stated is not None else "network.diagram"),
        np.stack((place[start], place[end]), axis=1)[order],
        (
            (column("word.pressure", "gauge"), ((gauge[start] + gauge[end]) / 2)[coloured]),
            (column("network.velocity"), own.velocity[coloured]),
        ),
        tuple((Text(key), each) for key, each in marks.items() if len(each)),
        tuple((plan.nodes[at].name, place[at]) for at in named),
    )

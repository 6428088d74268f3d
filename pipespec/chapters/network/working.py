"""One pipe and one node of a network, worked by hand."""

import numpy as np

from pipespec.chapters.network.views import WORST
from pipespec.chapters.sheet import Sheet, table
from pipespec.design.network.operation import Operation
from pipespec.methods import friction
from pipespec.record.text import Quantity, Text

_INPUTS = ("network",)


def work_pipe(sheet: Sheet, found: Operation, at: int) -> None:
    mesh, pressure, flow = (
        found.solution.mesh,
        found.solution.pressure,
        np.maximum(np.abs(found.solution.flow), 1e-12),
    )
    upper, lower = (mesh.start[at], mesh.end[at])[:: 1 if found.solution.flow[at] > 0 else -1]
    cells = mesh.flowing((pressure[mesh.start] + pressure[mesh.end]) / 2, flow)
    sheet.heading("network.worked", name=found.plan.pipes[at].name)
    sheet.say("network.worked_method", "network.first_slope" if found.plan.pipes[at].profile else None)
    own = {
        "flow": flow[at],
        "density": cells.density[at],
        "factor": cells.factor[at],
        "bore": mesh.bore[at],
        "length": mesh.length[at],
        "loss": mesh.whole_loss[at],
        "rise": mesh.elevation[lower] - mesh.elevation[upper],
        "upper": pressure[upper],
    }
    mass, density, factor, bore, length, loss, rise, high = (
        sheet.value(f"network.{name}", value, "network", inputs=_INPUTS) for name, value in own.items()
    )
    sheet.listing("word.pipe", *(f"network.{name}" for name in own))
    velocity = sheet.step("network.velocity", friction.velocity(mass, density, bore))
    gradient = friction.friction_gradient(
        factor, density, velocity, bore, sheet.given("hydraulics.efficiency")
    )
    if loss.value:
        gradient = gradient + friction.fittings_gradient(loss, length, density, velocity)
    slope = sheet.step("network.gradient", gradient + friction.elevation_gradient(density, rise, length))
    sheet.step("network.lower", high - slope * length)


def work_node(sheet: Sheet, found: Operation) -> None:
    """The junction that most passes through, of those with most links."""
    plan, mesh, (start, end, flow) = found.plan, found.solution.mesh, found.solution.every_link
    ends, count = np.append(start, end), len(plan.nodes)
    links, through = (np.bincount(ends, each, count)[:count] for each in (None, np.abs(np.tile(flow, 2))))
    if not (free := np.isnan(mesh.held[:count]) & (through > 0)).any():
        return
    node = int(np.lexsort((through, np.minimum(links, 3), free))[-1])
    owner = np.append(plan.owner, len(plan.links) - len(plan.devices) + np.arange(len(plan.devices)))
    joined = np.flatnonzero((start == node) | (end == node))
    arriving = (np.where(end == node, 1, -1) * flow)[joined].round(10)
    rows = [
        (plan.links[owner[at]].name, max(own, 0.0) or None, max(-own, 0.0) or None)
        for at, own in zip(joined, arriving.tolist(), strict=True)
    ]
    sheet.heading("network.worked_node", name=plan.nodes[node].name)
    sheet.say(Text("network.balance", count=len(rows), drawn=Quantity(float(mesh.drawn[node]), "mass_flow")))
    sheet.add(
        table("network.at_node", ("network.link", "network.arriving", "network.departing"), rows[:WORST])
    )
    own = {"arriving": arriving[arriving > 0].sum(), "departing": abs(arriving[arriving < 0].sum())}
    enters, leaves = (
        sheet.value(f"network.{name}", value, "network", inputs=_INPUTS) for name, value in own.items()
    )
    # Where nothing is drawn the two are equal, and their difference would be rounding.
    if mesh.drawn[node]:
        sheet.step("network.drawn", enters - leaves)
    else:
        sheet.listing("network.totals", enters.id, leaves.id)

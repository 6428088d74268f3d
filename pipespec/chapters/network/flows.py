"""The chapter on a network's flows."""

import numpy as np

from pipespec.chapters.network import views
from pipespec.chapters.network.views import WORST
from pipespec.chapters.network.working import work_node, work_pipe
from pipespec.chapters.sheet import Sheet, table
from pipespec.design.network.design import NetworkDesign
from pipespec.design.network.mixing import heating_values
from pipespec.design.network.operation import Operation
from pipespec.design.network.scope import dryness, installed_power, isolation_warnings, range_warnings
from pipespec.record.checks import worst_of_each
from pipespec.record.model import Value
from pipespec.record.text import Text

_INPUTS = ("network",)


def _every_result(sheet: Sheet, own: Operation) -> None:
    """Put straight into the record, since there may be hundreds of thousands."""
    plan, found, values, origin = own.plan, own.solution, sheet.results.values, Text("origin.network")
    changes = (plan.air - sheet.spec.conditions.atmospheric_pressure).tolist()
    pressures = found.pressure.tolist()
    for at in np.flatnonzero(found.mesh.supplied[: len(plan.nodes)]).tolist():
        id = f"network.pressure[{plan.nodes[at].name}]"
        values[id] = Value(id, pressures[at], _INPUTS, (), origin, air_change=changes[at])
    flows = np.append(found.flow[: len(plan.links) - len(plan.devices)], found.passed).tolist()
    for link, flow in zip(plan.links, flows, strict=True):
        id = f"network.mass_flow[{link.name}]"
        values[id] = Value(id, flow, _INPUTS, (), origin)


def _mixing(sheet: Sheet, own: Operation) -> None:
    plan, found = own.plan, own.solution
    heat, takes = heating_values(found), np.flatnonzero(found.leaving > 1e-7 * np.abs(found.leaving).max())
    if not takes.size:
        return
    for at in takes.tolist():
        sheet.value(f"network.heating_value[{plan.nodes[at].name}]", heat[at], "network", inputs=_INPUTS)
    for name, value in (("leanest", heat[takes].min()), ("richest", heat[takes].max())):
        sheet.value(f"network.{name}", value, "network", inputs=_INPUTS)
    sheet.heading("network.mixing")
    sheet.say(
        "network.mixing_method",
        Text(
            "network.mixed" if len(takes) > 1 else "network.mixed_once",
            **sheet.blanks("network", "leanest", "richest"),
        ),
    )
    names = (sheet.spec.fluid.name or Text("word.gas"), *plan.gases)
    rows = [
        (
            name,
            each.mass_per_volume,
            each.heating_value(gross=True),
            float(-found.leaving[(found.mesh.gas == at) & (found.leaving < -1e-9)].sum()) + 0.0,
        )
        for at, (name, each) in enumerate(zip(names, found.mesh.media, strict=True))
    ]
    sheet.add(
        table(
            "network.gases",
            ("network.gas", "network.base_density", "network.heating_value", "network.entering"),
            rows,
        )
    )
    sheet.headline("network.leanest", *["network.richest"] * (len(takes) > 1))


def _devices(sheet: Sheet, found: NetworkDesign) -> None:
    own, network = found.base, found.plan.network
    sheet.heading(views.devices_title(own))
    machines = (
        "network.compressors_method"
        if network.compressors
        else "network.pumps_method"
        if network.pumps
        else None
    )
    sheet.say(
        "network.regulators_method" if network.regulators else None,
        machines,
        "network.check_valves_method" if network.check_valves else None,
    )
    sheet.add(views.filled(views.devices_table(own, WORST)))
    sheet.results.overview.append(views.filled(views.devices_table(own, 5)))
    sheet.results.exports["devices"] = lambda: views.devices_table(own)
    for key in ("compressors", "pumps"):
        for at, each in enumerate(getattr(network, key)):
            if not sheet.stated(f"network.{key}[{at}].efficiency"):
                sheet.default("network.efficiency", each.efficiency)
            power = next(working.power for working in own.devices if working.asked is each)
            sheet.value(f"network.power[{each.name}]", power, "network", inputs=_INPUTS)
    if machines:
        sheet.value("network.installed_power", installed_power(found), "network", inputs=_INPUTS)
        sheet.headline("network.installed_power")


def _solved(sheet: Sheet, found: NetworkDesign, flow_id: str) -> Text:
    plan, own, solution = found.plan, found.base, found.base.solution
    _every_result(sheet, own)
    delivered = np.maximum(solution.leaving, 0).sum()
    totals = {
        "hydraulics.mass_flow": delivered,
        flow_id: delivered / plan.medium.mass_per_volume,
        "network.lowest_pressure": np.nanmin(own.gauge),
        "network.highest_pressure": np.nanmax(own.gauge),
        "hydraulics.highest_velocity": own.velocity.max(),
    }
    if solution.shares is not None:
        volumes = (1 / np.array([each.mass_per_volume for each in solution.mesh.media])) @ solution.shares
        totals[flow_id] = (np.maximum(solution.leaving, 0) * volumes).sum()
    for id, value in totals.items():
        sheet.value(id, value, "network", inputs=_INPUTS)
    sheet.headline(*list(totals)[1:])
    sheet.warn(*range_warnings(own))
    limited = bool(np.isfinite(own.margin).any())
    ranked = np.lexsort((-solution.pressure, own.margin))
    tightest = ranked[solution.mesh.supplied[ranked]][:WORST].tolist()
    fastest = np.argsort(-own.velocity, kind="stable")[:WORST].tolist()
    sheet.add(
        lambda: views.maps(own),
        lambda: views.path(own),
        lambda: [
            views.filled(
                views.nodes_table(
                    own, tightest, "network.worst_nodes" if limited else "network.highest_nodes"
                )
            ),
            views.pipes_table(found, fastest, "network.worst_pipes"),
        ],
    )
    if plan.devices:
        _devices(sheet, found)
    if plan.gases:
        _mixing(sheet, own)
    if solution.mesh.supplied[plan.start[fastest[0]]]:
        work_pipe(sheet, own, fastest[0])
    work_node(sheet, own)
    sheet.results.exports["nodes"] = lambda: views.nodes_table(own, range(len(plan.nodes)), "network.nodes")
    sheet.results.exports["pipes"] = lambda: views.pipes_table(
        found, range(len(plan.pipes)), "network.pipes", walls=sheet.spec.code.rules.rates_pipe
    )
    key = "network.finding" if limited else "network.finding_highest"
    return Text(key, name=own.place(own.worst_node), velocity=sheet.quantity("hydraulics.highest_velocity"))


def write_flows(sheet: Sheet, found: NetworkDesign, flow_id: str) -> None:
    plan, own, mesh = found.plan, found.base, found.base.solution.mesh
    sheet.chapter("network", "network", "hydraulics", "delivery")
    sheet.setting("hydraulics.method")
    temperature = sheet.quantity("hydraulics.inlet_temperature")
    sheet.say(Text("network.method", nodes=len(plan.nodes), pipes=len(plan.pipes), temperature=temperature))
    for profile, survey in sheet.spec.surveys.items():
        sheet.warn(*(Text(note.key, file=profile.file, detail=note.detail) for note in survey.warnings))
    steep = np.flatnonzero(plan.relief > plan.length * (1 + 1e-6))
    if steep.size:
        sheet.warn(Text("network.steep", count=len(steep), name=plan.pipes[steep[0]].name))
    sheet.warn(*isolation_warnings(plan))
    sheet.value("network.total_length", plan.length.sum(), "network", inputs=_INPUTS)
    sheet.value("network.demand", mesh.drawn[mesh.drawn > 0].sum(), "stated", inputs=_INPUTS)
    if own.solution.converged:
        sheet.value("network.share_met", own.share_met, "network", inputs=_INPUTS)
    sheet.headline("network.total_length", *["network.demand"] * (not own.solution.complete))
    finding = _solved(sheet, found, flow_id) if own.solution.complete else None
    if len(found.operations) > 1:
        sheet.heading("network.cases")
        sheet.say("network.cases_method")
        sheet.add(lambda: [views.filled(views.cases_table(found))])
    sheet.conclude(
        worst_of_each([*found.flow_checks(), *dryness(found, sheet.spec.conditions.resolved)]), finding
    )

"""A network, from its spec to its record."""

import numpy as np

from pipespec.chapters import appendices
from pipespec.chapters.burial import write_burial
from pipespec.chapters.compliance import settle_compliance, write_relied_on
from pipespec.chapters.fluids.choice import service_of
from pipespec.chapters.network.flows import write_flows
from pipespec.chapters.network.pipes import write_pipes, write_sizes
from pipespec.chapters.ordering import write_ordering
from pipespec.chapters.sheet import Sheet
from pipespec.chapters.suitability import write_suitability
from pipespec.chapters.summary import by_pipe, write_scope
from pipespec.design import suitability
from pipespec.design.burial.assessment import Ground
from pipespec.design.network.design import NetworkDesign
from pipespec.design.network.scope import gaps, relies
from pipespec.design.ordering import Ordering
from pipespec.design.search.network import bought, design_network, estimate_of, is_priced
from pipespec.record.text import Text


def write_network(sheet: Sheet, found: NetworkDesign | None) -> None:
    spec, found = sheet.spec, found or design_network(sheet.spec)
    medium, service = found.plan.medium, service_of(found.plan.medium)
    sheet.setting("conditions.atmospheric_pressure")
    sheet.value(
        "hydraulics.inlet_pressure",
        np.nanmax(found.base.solution.mesh.held),
        "highest_held",
        inputs=["network"],
    )
    sheet.value(
        "hydraulics.inlet_temperature",
        sheet.setting("supply.temperature"),
        "stated",
        inputs=["supply.temperature"],
    )
    service.write_fluid(sheet, ())
    if found.trials:
        write_sizes(sheet, found, by_cost=is_priced(spec))
    write_flows(sheet, found, service.flow_id)
    rated = spec.code.rules.rates_pipe
    if rated:
        write_pipes(sheet, found)
    suited = suitability.of_network(suitability.service_of(spec, medium), found)
    assessed: dict[str, Ground | Ordering] = {}
    if suited.steels:
        assessed["burial"] = ground = Ground(spec.burial, found.system)
        assessed["ordering"] = orders = Ordering(
            spec.pipe, (), found.system, None if suited.service.h2s is None else suited.sour
        )
        write_burial(sheet, None, ground)
        write_ordering(sheet, None, orders)
    write_suitability(sheet, None, suited)
    sheet.chapter("safeguards", title="safeguards.relies")
    settle_compliance(
        sheet,
        suited,
        lambda: [*relies(found), *(text for each in (*assessed.values(), suited) for text in each.relies())],
    )
    write_relied_on(sheet)
    if spec.economics:
        from pipespec.chapters.economics.chapter import write_economics

        flows = found.base.solution.complete and sheet["hydraulics.mass_flow"].value > 1e-9
        write_economics(sheet, estimate_of(found) if flows else None, service.flow_id)
    appendices.write_materials(sheet, bought(found))
    summary = Text(
        "network.summary" if rated else "network.unrated",
        pipes=len(found.plan.pipes),
        length=sheet.quantity("network.total_length"),
        flow=sheet.quantity(service.flow_id) or sheet.quantity("network.demand"),
        fluid=spec.fluid.name or Text(f"word.{spec.fluid.kind}"),
        code=spec.code.rules.name,
    )
    sheet.results.synopsis.insert(0, summary)
    laid = (
        (
            each.zone,
            float(found.plan.length[each.pipes].sum()),
            [found.plan.pipes[at].name for at in each.pipes],
        )
        for each in found.batches
    )
    sheet.results.overview[:0] = [by_pipe(laid)] if rated else []
    write_scope(
        sheet,
        ["hydraulics", *["pipe", *assessed, "suitability"] * rated],
        [*gaps(found), *(gap for each in (*assessed.values(), suited) for gap in each.gaps())],
    )

"""Who loses supply when one link is out of service."""

from dataclasses import dataclass, replace

import numpy as np

from pipespec.design.network.design import NetworkDesign, highest_on_pipes
from pipespec.design.network.operation import operated


@dataclass(frozen=True)
class Loss:
    """In the operating case that loses most. `flow` is the demand and inflow of the nodes that are lost."""

    case: str | None
    cut_off: tuple[str, ...]
    starved: tuple[str, ...]
    flow: float
    # The checks on the flow and the pressure that fail, in any case.
    failed: tuple[str, ...]


def loss_without(found: NetworkDesign, name: str) -> Loss:
    plan, losses = found.plan, []
    for each in found.operations:
        scenario = replace(each.scenario, mesh=plan.without(each.scenario.mesh, [name]))
        own, drawn = operated(plan, scenario, each.solution.mesh.bore, each), np.abs(scenario.mesh.drawn)
        # A network that cannot be solved serves nobody.
        lost = [at for at in (own.starved if own.solution.converged else range(len(drawn))) if drawn[at]]
        cut, low = (
            tuple(plan.nodes[at].name for at in lost if own.solution.mesh.supplied[at] == fed)
            for fed in (False, True)
        )
        failed = tuple(check.id for check in own.checks(explained=False) if check.status == "fail")
        if own.solution.complete:
            tops = highest_on_pipes(plan, scenario.mesh, own.highest)
            failed += ("network.over_maop",) * bool((tops > found.maop * (1 + 1e-4)).any())
        losses.append(Loss(scenario.name, cut, low, float(drawn[lost].sum()), failed))
    return replace(
        max(losses, key=lambda each: each.flow),
        failed=tuple(dict.fromkeys(id for each in losses for id in each.failed)),
    )

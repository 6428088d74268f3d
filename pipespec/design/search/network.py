"""The design of a network: as stated, or with its sizes chosen by cost or else by mass."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from pipespec.design.burial.assessment import Ground
from pipespec.design.fluids.choice import gases_of, medium_of
from pipespec.design.network.design import Batch, NetworkDesign, as_stated
from pipespec.design.network.plan import Plan
from pipespec.design.network.scope import installed_power, line_pipe, materials
from pipespec.design.network.sizing import sized
from pipespec.design.pipe.buried import under_water
from pipespec.design.pipe.materials import Material
from pipespec.spec.model import Spec

if TYPE_CHECKING:
    from pipespec.design.economics.estimate import Estimate


def _estimate(plan: Plan, items: Sequence[Material], found: NetworkDesign | None = None) -> "Estimate":
    from pipespec.design.economics.estimate import Estimate
    from pipespec.design.economics.plant import Plant, pricing_of
    from pipespec.design.whole.model import Use

    asked = plan.spec.economics
    assert asked
    uses, flow = [], float(np.maximum(found.base.solution.leaving, 0).sum()) if found else 0.0
    if found and (plan.network.compressors or plan.network.pumps):
        uses.append(Use("power", np.full(asked.life, installed_power(found)), "power"))
        uses.append(Use("energy", sum(each.power for each in found.base.devices), "energy"))
    laid = sum(each.length or 0.0 for each in items if each.item == "line_pipe")
    return Estimate(pricing_of(plan.spec, asked), Plant(items, plan.medium, flow, uses, laid))


def bought(found: NetworkDesign) -> list[Material]:
    """With the concrete that its river crossings need."""
    rules, wet = found.plan.rules, any(under_water(batch.zone.stretch.makeup) for batch in found.batches)
    coats = Ground(found.plan.spec.burial, found.system).materials() if wet and rules.book.for_steel else ()
    return [*materials(found), *coats]


def estimate_of(found: NetworkDesign) -> "Estimate":
    return _estimate(found.plan, bought(found), found)


def is_priced(spec: Spec) -> bool:
    """Whether pipe has a price to choose its sizes by."""
    if not (asked := spec.economics):
        return False
    listed = (*asked.prices, *spec.lists.get("economics.price_list", ()))
    return bool(asked.pipe_price) or any(each.item == "line_pipe" for each in listed)


def design_network(spec: Spec, held: NetworkDesign | None = None) -> NetworkDesign:
    """With `held`, whatever is auto stays as it is there."""
    plan = Plan(spec, medium_of(spec), gases_of(spec))
    if held and [each.name for each in held.plan.pipes] != [each.name for each in plan.pipes]:
        raise spec.refuse(
            "network.pipes", "a held design needs the same pipes", "sweep them with no hold_design"
        )
    if held or all(each.size for each in plan.kinds[0]):
        return as_stated(plan, held)
    if not is_priced(spec):
        return sized(
            plan,
            lambda batch: line_pipe(batch, 1.0).mass or 0.0,
            lambda own: sum(each.mass or 0.0 for each in materials(own)),
        )

    def per_metre(batch: Batch) -> float:
        once, twice = (_estimate(plan, [line_pipe(batch, length)]) for length in (1e3, 2e3))
        return (twice.life_cycle_cost - once.life_cycle_cost) / 1e3 + (once.rank - once.life_cycle_cost) / 1e9

    def cost(own: NetworkDesign) -> float:
        estimate = estimate_of(own)
        return estimate.life_cycle_cost + 1e9 * sum(
            line.quantity.value for line in estimate.lines if line.key == "line_pipe" and not line.price
        )

    return sized(plan, per_metre, cost)

"""Which margins and warnings a reader should see first."""

import math
from collections.abc import Iterable

from pipespec.record.checks import Check
from pipespec.record.display import BY_DIFFERENCE
from pipespec.record.model import Results
from pipespec.record.text import Text
from pipespec.spec.fields import AUTO
from pipespec.spec.model import Spec, lookup

_OF_SCOPE = (
    "code.",
    "fluid.",
    "material.",
    "burial.charted",
    "pipe.psl",
    "pipe.design_pressure",
    "station.relief.margin",
)
_UNKNOWNS = ("supply.pressure", "demand.flow", "route.loop.length", "boosting.stations")
# The checks that hold by construction if one of these keys is left to us.
_SETTLED_BY = {
    "hydraulics.delivery_pressure": _UNKNOWNS,
    "hydraulics.offtake_pressure": _UNKNOWNS,
    "hydraulics.min_pressure": _UNKNOWNS,
    "boosting.suction_pressure": ("boosting.stations",),
    "boosting.suction_margin": _UNKNOWNS,
    "boosting.margin": _UNKNOWNS,
    "cathodic.voltage": ("corrosion.external.impressed_current.rods",),
    "blowdown.time": ("blowdown.vent_diameter",),
    "burial.floating": ("burial.weighting",),
    "subsea.stability": ("subsea.concrete_thickness",),
    "subsea.floating": ("subsea.concrete_thickness",),
    "corrosion.allowance": ("pipe.corrosion_allowance",),
}
_OF_CRITERIA = {
    "combined": ("pipe.combined_stress",),
    "test": ("pipe.test_stress",),
    "arrest": ("fracture.arrest",),
    "sea": ("subsea.collapse", "subsea.propagation"),
    "ground": ("burial.ovality", "burial.bending", "burial.buckling"),
}
# These follow from sizes that we round up, or from another check.
_ALWAYS_SETTLED = (
    "cathodic.anodes",
    "station.header.velocity",
    "station.header.wall",
    "station.relief.accumulation",
    "station.meter.differential",
)

# Warnings, from those that can make the design unsafe to those that only qualify a figure. Any other is in between.
_GRAVE = (
    "code.less_strict",
    "code.differs",
    "wall.override_lax",
    "wall.smys_override",
    "anomalies.",
    "corrosion.is_sour",
    "construction.",
    "boosting.source_above",
    "station.by_capacity",
    "station.back_pressure",
    "station.freezes",
    "station.unchecked",
    "station.indicative",
    "surge.",
    "phase.",
    "hydrogen.",
    "subsea.",
    "cathodic.",
    "liquid.slack",
    "dense.slack",
    "survey.",
    "waivers.",
)
_ROUTINE = (
    "range.",
    "formulas.",
    "two_phase.",
    "multiphase.other_bore",
    "multiphase.unknown_data",
    "economics.",
)


def weight(warning: Text) -> int:
    """Its place: the lower, the sooner."""
    order = (*_GRAVE, None, *_ROUTINE)
    return next((at for at, each in enumerate(order) if each and warning.key.startswith(each)), len(_GRAVE))


def _is_auto(spec: Spec, key: str) -> bool:
    try:
        return bool(lookup(spec, key) == AUTO)
    except AttributeError:
        return False


def _is_real(spec: Spec, results: Results, check: Check) -> bool:
    """A ratio of two temperatures ranks nothing, and a figure that was set on its limit has no margin to speak of."""
    if check.kind == "temperature" or check.id.startswith((*_OF_SCOPE, *_ALWAYS_SETTLED)):
        return False
    if check.id == "pipe.wall":
        return not _is_auto(spec, "pipe.wall") or any(
            key.endswith("].wall") and e.written != AUTO for key, e in results.inputs.items()
        )
    if check.id == "pipe.test_stress" and "testing.least[2]" in results.values:
        return False
    if check.id == "branch.area":
        return not any(
            each.branch and each.branch.pad == AUTO for each in (*spec.route.offtakes, *spec.route.injections)
        )
    closes_by_itself = any(
        key.startswith("surge.") and each.written == AUTO for key, each in results.inputs.items()
    )
    if check.id == "surge.pressure" and (closes_by_itself or not spec.code.design_pressure):
        return False
    return abs(check.severity - 1) > 1e-5 and not any(
        _is_auto(spec, key) for key in _SETTLED_BY.get(check.id, ())
    )


def _used(results: Results, check: Check) -> float:
    """For a least pressure, the share of the drop that it allows."""
    inlet = results.values.get("hydraulics.inlet_pressure")
    if (
        check.kind in BY_DIFFERENCE
        and check.at_least
        and inlet
        and (room := float(inlet.value) - check.limit) > 0
    ):
        return min(1 - (check.demand - check.limit) / room, 1.0)
    return check.severity


def real_margins(spec: Spec, results: Results, criteria: Iterable[str]) -> list[str]:
    """`criteria` are those that set the walls."""
    chosen_for = {id for each in criteria for id in _OF_CRITERIA.get(each, ())}
    passing = (
        each for each in results.checks.values() if each.status == "pass" and math.isfinite(each.severity)
    )
    real = [check for check in passing if check.id not in chosen_for and _is_real(spec, results, check)]
    return [check.id for check in sorted(real, key=lambda check: -_used(results, check))]

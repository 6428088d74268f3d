"""What must hold for valves, crossings, branches, tests and lines in service."""

from collections.abc import Iterator

from pipespec.spec.errors import Refusal
from pipespec.spec.fields import AUTO
from pipespec.spec.model import Spec
from pipespec.spec.sections.pipe import stated_wall

_CHARTED = ("uncased_road", "uncased_unimproved_road", "private_road", "uncased_railway")
_OF_NEW_PIPE = ("testing", "code.test_pressure", "pipe.psl", "pipe.overage", "pipe.coating")
_NEAR = 1e-3


def _one_size(spec: Spec) -> bool:
    return spec.pipe.size is None or (spec.pipe.size != AUTO and len(spec.pipe.size) == 1)


def placed_rules(spec: Spec) -> Iterator[Refusal]:
    start, end = spec.route.extent
    for key, places in (("route.valves", spec.route.valves), ("testing.gauges", spec.testing.gauges)):
        for index, at in enumerate(places or ()):
            if not start - _NEAR <= at <= end + _NEAR:
                yield Refusal(
                    "this is not between the two ends",
                    f"give a chainage from {start:.7g} to {end:.7g} m",
                    f"{key}[{index}]",
                )
    if spec.route.valves and spec.route.valve_spacing:
        yield Refusal("this is given by valves already", "keep one of the two", "route.valve_spacing")


def crossing_rules(spec: Spec) -> Iterator[Refusal]:
    route = spec.route
    for key, stretch in route.stretches:
        if stretch.design_class and not spec.existing:
            yield Refusal("this has no effect without an existing section", "add one", f"{key}.design_class")
        if not stretch.api_1102:
            continue
        key = f"{key}.api_1102"
        if stretch.crossing not in _CHARTED:
            yield Refusal("this is for an uncased road or railway", "state its crossing here", key)
        if not (stretch.cover or route.cover):
            yield Refusal("a buried line needs its depth", "state its cover", key)
        if (stretch.wall or spec.pipe.wall) == AUTO or not (stretch.size or _one_size(spec)):
            yield Refusal("the charts are read for one pipe", "state this crossing's size and wall", key)
    for name, taps in (("offtakes", route.offtakes), ("injections", route.injections)):
        for index, branch in enumerate(each.branch for each in taps):
            if branch and branch.wall != AUTO and stated_wall(branch.size, branch.wall) is None:
                yield Refusal(
                    f"{branch.size} is not made with this wall",
                    "give another thickness or schedule, or auto",
                    f"route.{name}[{index}].branch.wall",
                )


def blowdown_rules(spec: Spec) -> Iterator[Refusal]:
    if "blowdown.final_pressure" in spec.source.lines and (
        spec.blowdown.final_pressure <= spec.conditions.atmospheric_pressure * 1.0001
    ):
        yield Refusal(
            "this is not above the atmosphere", "check gauge against absolute", "blowdown.final_pressure"
        )


def existing_rules(spec: Spec) -> Iterator[Refusal]:
    if not spec.existing:
        return
    pipe, route = spec.pipe, spec.route
    chosen = {
        "pipe.size": not _one_size(spec),
        "pipe.wall": pipe.wall == AUTO,
        "pipe.grade": len(pipe.grades) > 1,
        "pipe.corrosion_allowance": pipe.corrosion_allowance == AUTO,
        "route.loop.wall": route.loop and route.loop.wall == AUTO,
        "route.loop.length": route.loop and route.loop.length == AUTO,
        **{f"{key}.wall": each.wall == AUTO for key, each in route.stretches},
        **{f"{key}.loop.wall": each.loop and each.loop.wall == AUTO for key, each in route.stretches},
    }
    for name, taps in (("offtakes", route.offtakes), ("injections", route.injections)):
        for index, branch in ((index, each.branch) for index, each in enumerate(taps) if each.branch):
            chosen[f"route.{name}[{index}].branch.wall"] = branch.wall == AUTO
            chosen[f"route.{name}[{index}].branch.pad"] = branch.pad == AUTO and not branch.tee
    for key in (key for key, free in chosen.items() if free):
        yield Refusal(
            "the pipe of an existing line cannot be chosen", "state the one that is in the ground", key
        )
    for key in (key for key in _OF_NEW_PIPE if key in spec.source.lines):
        yield Refusal("this does not apply to an existing line", "remove it", key)
    for name in ("design_class", "highest_pressure"):
        if getattr(spec.existing, name) and not (spec.code.rules.for_gas or spec.code.rules.has_classes):
            yield Refusal("this is for a code for gas", "remove it", f"existing.{name}")
    if spec.existing.highest_pressure and "history.installed_by" not in spec.code.rules.rules:
        yield Refusal("the rulebook has no rule for this", "write safe_pressure", "existing.highest_pressure")

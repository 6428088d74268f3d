"""What must hold between polyethylene, its code and the rest of the spec."""

from collections.abc import Iterator

from pipespec.data.pipes import UNGRADED, Grade
from pipespec.spec.errors import Refusal
from pipespec.spec.model import Spec

_OF_STEEL = (
    *("pipe.smys", "pipe.seam", "pipe.corrosion_allowance", "pipe.flange_class", "pipe.min_temperature"),
    *("code.design_factor", "code.joint_factor", "code.temperature_factor", "code.test_factor"),
    *(
        "code.test_stress_limit",
        "code.least_wall",
        "code.installation_temperature",
        "subsea",
        "corrosion",
        "shutdown",
    ),
    *(
        "pipe.psl",
        "pipe.overage",
        "pipe.coating",
        "pipe.bends",
        "pipe.toughness",
        "burial",
        "testing",
        "existing",
    ),
)


def grade_fault(spec: Spec, grade: Grade) -> tuple[str, str] | None:
    """Why the code does not cover a grade, and the remedy."""
    rules = spec.code.rules
    if not rules.rates_pipe:
        return None
    if grade == UNGRADED:
        return f"{rules.name} needs the grade", "name it, as in X52 or PE100"
    if not grade.plastic:
        return (
            None
            if rules.for_steel
            else (f"{rules.name} is not for steel", "write PE80 or PE100, or another code")
        )
    if grade.name not in rules.setting("plastic.derating.grades", ()):
        return (
            f"{grade} is not under {rules.name}",
            "under code, add plastic: ISO 4437 for PE80 and PE100, or plastic: 49 CFR 192 for PE2708 and PE4710",
        )
    return None if spec.fluid.kind == "gas" else ("polyethylene is designed only for gas", "use steel")


def plastic_rules(spec: Spec) -> Iterator[Refusal]:
    pipe, plastic = spec.pipe, spec.pipe.grades[0].plastic
    grades = [("pipe.grade", each) for each in pipe.grades]
    for key, stretch in spec.route.stretches if spec.has_line else ():
        grades += [(f"{key}.grade", each.grade) for each in (stretch, stretch.loop) if each and each.grade]
        for name in ("design_factor", "corrosion_allowance", "api_1102") if plastic else ():
            if getattr(stretch, name) is not None:
                yield Refusal("this does not apply to polyethylene", "remove it", f"{key}.{name}")
    if spec.has_line and spec.route.loop and spec.route.loop.grade:
        grades.append(("route.loop.grade", spec.route.loop.grade))
    for key, grade in grades:
        if fault := grade_fault(spec, grade):
            yield Refusal(*fault, key)
        elif grade.plastic != plastic:
            yield Refusal(
                "one line is all steel or all polyethylene", "design each part as its own line", key
            )
    if pipe.sdr and not plastic and pipe.grades[0] != UNGRADED:
        yield Refusal("this is for polyethylene", "write wall", "pipe.sdr")
    for key in (*_OF_STEEL, *["station"] * (not spec.code.rules.for_steel)) if plastic else ():
        if key in spec.source.lines:
            yield Refusal("this does not apply to polyethylene", "remove it", key)

"""What must hold between the rulebook and the rest of the spec."""

from collections.abc import Iterator

from pipespec.codes.code import Code
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import AUTO
from pipespec.spec.model import Spec, lookup

NO_WALL = "with no code, nothing chooses a wall", "state it"
_FACTORS = ("code.design_factor", "code.joint_factor", "code.temperature_factor", "code.test_factor")
# These have no meaning unless the pipe is rated.
_OF_STRENGTH = (
    *("station", "surge", "subsea", "burial", "testing", "blowdown", "existing", "corrosion"),
    *("code.plastic", "code.design_pressure", "code.design_temperature", "code.test_pressure", *_FACTORS),
    *("route.valves", "route.valve_spacing"),
)
_OF_THE_TEST = ("testing", "existing", "code.test_pressure", "code.test_factor", "code.test_stress_limit")


def code_key(spec: Spec) -> str:
    return "code.file" if spec.code.file else "code.standard"


def no_such_class(code: Code) -> tuple[str, str]:
    return f"{code.name} has no such class", f"give one from 1 to {code.highest_class}"


def option_rules(spec: Spec) -> Iterator[Refusal]:
    asked, code = spec.code, spec.code.rules
    used = {
        "division": asked.division == 1,
        "option": "code.option" in spec.source.lines,
        "alternative_maop": asked.alternative_maop,
        "lateral": asked.lateral,
    }
    for name in (name for name, is_used in used.items() if is_used and name not in code.book.options):
        yield Refusal(f"{code.name} has no such option", "remove it", f"code.{name}")
    if (
        asked.plastic
        and code.book.under("plastic")
        and not code.for_steel
        and asked.plastic != asked.standard
    ):
        yield Refusal(
            f"{code.name} is for polyethylene already", "name a code for steel beside this", "code.plastic"
        )


def section_rules(spec: Spec) -> Iterator[Refusal]:
    code, lines = spec.code.rules, spec.source.lines
    if not code.rates_pipe:
        for key in (key for key in _OF_STRENGTH if key in lines):
            yield Refusal("this needs a code that rates the pipe", "name one under code, or remove this", key)
    elif (
        code.for_steel
        and not code.tests_steel
        and not any(grade.plastic for grade in lookup(spec, "pipe.grade") or ())
    ):
        for key in (key for key in _OF_THE_TEST if key in lines):
            yield Refusal("the rulebook has no rule for this", "add test to it, or remove this", key)


def class_rules(spec: Spec) -> Iterator[Refusal]:
    for key in ("station.location_class", "existing.design_class", "network.location_class"):
        if (lookup(spec, key) or 0) > spec.code.rules.highest_class:
            yield Refusal(*no_such_class(spec.code.rules), key)


def route_rules(spec: Spec) -> Iterator[Refusal]:
    code, route, pipe = spec.code.rules, spec.route, spec.pipe
    classes = {"route.location_class": route.location_class}
    walls: dict[str, object] = {"route.loop.wall": route.loop and route.loop.wall}
    for key, stretch in route.stretches:
        classes |= {
            f"{key}.location_class": stretch.location_class,
            f"{key}.design_class": stretch.design_class,
        }
        walls |= {f"{key}.wall": stretch.wall, f"{key}.loop.wall": stretch.loop and stretch.loop.wall}
        if stretch.buildings is not None and "buildings.length" not in code.rules:
            yield Refusal("the rulebook has no rule for this", "write location_class", f"{key}.buildings")
    for key in (key for key, number in classes.items() if (number or 0) > code.highest_class):
        yield Refusal(*no_such_class(code), key)
    # Around a stated bore, the wall does not bear on the flow.
    walls["pipe.wall"] = None if pipe.inside_diameter else pipe.asked_wall
    for key in (key for key, wall in walls.items() if wall == AUTO and not code.rates_pipe):
        yield Refusal(*NO_WALL, key)

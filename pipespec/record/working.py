"""A step made ready to print: the numbers to put in, and the result that they give."""

import math
from dataclasses import dataclass

from pipespec.methods.constants import PI
from pipespec.record import glossary
from pipespec.record.blocks import Step
from pipespec.record.display import Display, decimals_shown, half_up, significant, with_unit
from pipespec.record.term import Variable
from pipespec.record.text import Text
from pipespec.units.kinds import KINDS
from pipespec.units.registry import unit

# Equations take pressures and temperatures from their true zeros.
_ABSOLUTE = {"pressure": "absolute_pressure", "temperature": "absolute_temperature"}
_MOST_DIGITS = 12


@dataclass(frozen=True)
class Working:
    symbol: str
    numbers: dict[Variable, tuple[str, str]]
    result: str
    # The result again in the report's usual unit, where the equation gives it in another.
    restated: str | None
    note: Text | None


def equation_kind(kind: str) -> str:
    return _ABSOLUTE.get(kind, kind)


def _with(step: Step, numbers: dict[Variable, float]) -> float:
    return step.expression.evaluate(lambda variable: numbers.get(variable, variable.number))


def work(step: Step, display: Display) -> Working:
    """Put in as few digits as still give the printed result, so that it can be redone by hand."""
    entry = glossary.entry(step.id)
    kind = equation_kind(entry.kind)
    result_unit = display.unit(kind) if step.unit is None else step.unit
    result_size = display.scale(kind)[0] if step.unit is None else 1.0
    result = step.expression.evaluate() / result_size
    result_digits = KINDS[kind].digits

    variables = [v for v in dict.fromkeys(step.expression.variables()) if v.id != PI.name]
    sizes = {v: 1.0 if v.unit else display.scale(equation_kind(v.kind))[0] for v in variables}
    exact = {v: v.number / sizes[v] for v in variables}
    decimals = decimals_shown(result, result_digits)
    for fewest in range(4, _MOST_DIGITS + 1):
        digits = {v: max(fewest, KINDS[equation_kind(v.kind)].digits) for v in variables}
        stored = {v: half_up(x, decimals_shown(x, digits[v])) * sizes[v] for v, x in exact.items()}
        redone = _with(step, stored) / result_size
        if half_up(redone, decimals) == half_up(result, decimals):
            break

    numbers = {
        v: (significant(exact[v], digits[v]), "" if v.unit else display.unit(equation_kind(v.kind)))
        for v in variables
    }
    text = with_unit(significant(result, result_digits), result_unit)
    usual = display.quantity(step.value, entry.kind)
    restated = usual if result_unit != display.unit(entry.kind) else None
    return Working(entry.symbol, numbers, text, restated, _note(step, exact, result, result_unit))


def _note(step: Step, numbers: dict[Variable, float], result: float, result_unit: str) -> Text | None:
    """What a checker with a calculator needs besides the numbers: their units, or one conversion factor."""
    if counted := tuple(dict.fromkeys(v.unit for v in numbers if v.unit)):
        return Text("equation.empirical", units=counted)
    bare = _with(step, numbers)
    if not (bare and result and math.isfinite(bare)) or math.isclose(bare, result, rel_tol=1e-9):
        return None
    # One factor serves only if it stays the same when the inputs move.
    nudge = {v: 1 + 0.01 * (i + 1) for i, v in enumerate(numbers)}
    moved = _with(step, {v: v.number * nudge[v] for v in numbers}) / step.expression.evaluate()
    if not math.isclose(_with(step, {v: numbers[v] * nudge[v] for v in numbers}) / bare, moved, rel_tol=1e-9):
        return None
    if result_unit == "%" and math.isclose(result / bare * unit("%").factor, 1):
        return None
    if abs(result) < abs(bare):
        return Text("equation.divisor", factor=significant(bare / result, 5))
    return Text("equation.factor", factor=significant(result / bare, 5))

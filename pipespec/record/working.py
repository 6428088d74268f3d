"""A step made ready to print: the numbers to put in, and the result that they give."""

import math
from dataclasses import dataclass

from pipespec.record import glossary
from pipespec.record.blocks import Step
from pipespec.record.display import Display, decimals_for, significant, with_unit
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


def work(step: Step, display: Display) -> Working:
    """Put in as few digits as still give the printed result, so that it can be redone by hand."""
    entry = glossary.entry(step.id)
    kind = equation_kind(entry.kind)
    result_unit = display.unit(kind) if step.unit is None else step.unit
    result_size = display.scale(kind)[0] if step.unit is None else 1.0
    result = step.expression.evaluate() / result_size
    result_digits = KINDS[kind].digits + (abs(result) >= 1000 and kind == "absolute_temperature")

    variables = list(dict.fromkeys(step.expression.variables()))
    sizes = {v: 1.0 if v.unit else display.scale(equation_kind(v.kind))[0] for v in variables}
    exact = {v: v.number / sizes[v] for v in variables}
    last_place = 10.0 ** -decimals_for(result, result_digits)
    printed = round(result / last_place) * last_place
    for digits in range(4, _MOST_DIGITS + 1):
        shown = {v: round(number, decimals_for(number, digits)) for v, number in exact.items()}
        stored = {v: shown[v] * sizes[v] for v in variables}
        if abs(step.expression.evaluate(stored.__getitem__) / result_size - printed) <= 0.51 * last_place:
            break

    numbers = {
        v: (significant(exact[v], digits), "" if v.unit else display.unit(equation_kind(v.kind)))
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
    bare = step.expression.evaluate(numbers.__getitem__)
    if not (bare and result and math.isfinite(bare)) or math.isclose(bare, result, rel_tol=1e-9):
        return None
    # One factor serves only if it stays the same when the inputs move.
    nudge = {v: 1 + 0.01 * (i + 1) for i, v in enumerate(numbers)}
    moved = step.expression.evaluate(lambda v: v.number * nudge[v]) / step.expression.evaluate()
    if not math.isclose(
        step.expression.evaluate(lambda v: numbers[v] * nudge[v]) / bare, moved, rel_tol=1e-9
    ):
        return None
    if result_unit == "%" and math.isclose(result / bare * unit("%").factor, 1):
        return None
    return Text("equation.factor", factor=significant(result / bare, 5))

"""Calculators in the terminal: their list, their help and their answers."""

from dataclasses import asdict
from pathlib import Path
from typing import Any, get_args

from pipespec.calculators.base import Answer, Calculator
from pipespec.calculators.batch import run_table
from pipespec.calculators.catalogue import CALCULATORS
from pipespec.cli.console import BAD_INPUT, PASSED, print_problems, print_table, say, stop
from pipespec.record import export
from pipespec.record.display import Display
from pipespec.record.text import Quantity
from pipespec.spec.errors import SpecError, suggest
from pipespec.spec.schema import described_fields
from pipespec.spec.sections.tables import TableFile
from pipespec.units.kinds import KINDS, System

_OPTIONS = "[--table CSV] [--json] [--units si|us|metric]"


def named(name: str) -> Calculator[Any]:
    if name not in CALCULATORS:
        raise stop(f"there is no calculator '{name}'; {suggest(name, CALCULATORS)}")
    return CALCULATORS[name]


def system(units: str) -> System:
    known: tuple[System, ...] = get_args(System)
    if units not in known:
        raise stop(f"--units: '{units}' is not a unit system; {suggest(units, known)}")
    return known[known.index(units)]


def table_named(
    path: Path | None, sheet: str | None, columns: list[str], mark: str | None
) -> TableFile | None:
    if path is None:
        if sheet or columns or mark:
            raise stop("--sheet, --columns and --decimal-mark go with --table")
        return None
    if mark not in (None, "point", "comma"):
        raise stop(f"--decimal-mark: '{mark}' is neither point nor comma")
    pairs = tuple(
        (heading.strip(), name.strip()) for heading, _, name in (text.rpartition("=") for text in columns)
    )
    if not all(map(all, pairs)):
        raise stop("--columns: write HEADING=INPUT or HEADING=ignore, once for each column")
    return TableFile.model_construct(file=str(path), sheet=sheet, columns=pairs, decimal_mark=mark)


def print_catalogue() -> None:
    say(f"Usage: pipespec calc NAME key=value... {_OPTIONS}\n")
    print_table([(each.name, each.summary) for each in CALCULATORS.values()])
    say("\npipespec calc NAME --help gives its inputs and their units.")


def print_help(calculator: Calculator[Any]) -> None:
    say(f"Usage: pipespec calc {calculator.name} key=value... {_OPTIONS}\n\n{calculator.summary}\n")
    say('Inputs, each with its unit, as pressure=70barg or "pressure=70 bar g":')
    fields = sorted(described_fields(calculator.inputs), key=lambda each: not each.required)
    print_table(
        (
            "methane=, CO2=, ..." if f.name == "composition" else f.name,
            "required" if f.required else f.default,
            f.accepts,
            f.description,
        )
        for f in fields
    )
    say("\nOutputs, with their units in --json:")
    print_table((name, KINDS[kind].stored) for name, kind in calculator.outputs.items())
    say("\nWith --table, each row of the file is one run; head its columns name [unit].")
    say(
        "--sheet NAME, --columns HEADING=INPUT (or =ignore; repeat it) and --decimal-mark say how to read it."
    )


def _pairs(words: list[str]) -> dict[str, str]:
    """The shell splits `pressure=70 bar g` into words; those without = belong to the pair before."""
    pairs: dict[str, str] = {}
    name = ""
    for word in words:
        if "=" in word:
            name, value = (part.strip() for part in word.split("=", 1))
            if name in pairs:
                raise stop(f"{name} is given twice; keep one")
            pairs[name] = value
        elif name:
            pairs[name] += f" {word}"
        else:
            raise stop(f"'{word}' is not an input; write key=value")
    return pairs


def _document(calculator: Calculator[Any], answer: Answer | SpecError, units: System) -> dict[str, Any]:
    if isinstance(answer, SpecError):
        return {"error": str(answer), "errors": [*map(asdict, answer.problems)]}
    return {
        "values": {
            name: export.entry(value, calculator.outputs[name]) for name, value in answer.values.items()
        },
        "warnings": export.warnings(answer.warnings, Display("en", units, answer.conditions)),
    }


def _print_answer(calculator: Calculator[Any], answer: Answer, units: System) -> None:
    show = Display("en", units, answer.conditions)
    print_table(
        (name, show(value if isinstance(value, str) else Quantity(value, calculator.outputs[name])))
        for name, value in answer.values.items()
    )
    for warning in answer.warnings:
        say(f"Warning: {show(warning)}")


def run(
    calculator: Calculator[Any], words: list[str], table: TableFile | None, units: System, *, as_json: bool
) -> int:
    given = _pairs(words)
    answers = list(run_table(calculator, table, given)) if table else [calculator.run(given)]
    for number, answer in enumerate(answers, 1):
        if isinstance(answer, SpecError):
            print_problems(answer.problems)
        elif not as_json:
            if table:
                say(f"Row {number}")
            _print_answer(calculator, answer, units)
    if as_json:
        documents = [_document(calculator, answer, units) for answer in answers]
        say(export.as_json(documents if table else documents[0]).rstrip())
    return BAD_INPUT if any(isinstance(answer, SpecError) for answer in answers) else PASSED

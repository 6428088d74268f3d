"""The record as results.json and as CSV."""

import csv
import io
import json
import math
from typing import Any

from pipespec import provenance
from pipespec.record.blocks import Cell, Table
from pipespec.record.checks import Check
from pipespec.record.display import NO_BREAK, Display, inert
from pipespec.record.model import Assumption, Results
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.units.kinds import KINDS
from pipespec.units.registry import plain
from pipespec.version import __version__

FORMAT = 1
_NUMBERS = (float, int)


def _number(value: float | str | None) -> float | str | None:
    """Twelve digits: enough for any use, and few enough to hide the last bits, which vary by machine."""
    if value is None or isinstance(value, str):
        return value
    return float(f"{value:.12g}") if math.isfinite(value) else None


def _words(display: Display, phrase: Phrase) -> str:
    return display(phrase).replace(NO_BREAK, " ")


def _check(check: Check, display: Display) -> dict[str, Any]:
    return {
        "id": check.id,
        "status": check.status,
        "utilisation": _number(check.utilisation),
        "demand": _number(check.demand),
        "limit": _number(check.limit),
        "bound": "least" if check.at_least else "most",
        "unit": KINDS[check.kind].stored,
        "clause": str(check.clause) if check.clause else None,
        "clause_confirmed": check.clause.confirmed if check.clause else None,
        "chainage": _number(check.chainage),
        "case": check.case,
        "remedy": _words(display, check.remedy) if check.status == "fail" else None,
    }


def describe(assumption: Assumption) -> Phrase:
    if assumption.key is None:
        return assumption.reason
    label, value = Text(assumption.key), assumption.value
    return Text("basis.default", label=label, value=value, reason=assumption.reason or "")


def _assumption(assumption: Assumption, display: Display) -> dict[str, Any]:
    found: dict[str, Any] = {"id": assumption.key or (assumption.reason and assumption.reason.key)}
    if isinstance(assumption.value, Quantity):
        found |= entry(assumption.value.value, assumption.value.kind, display.currency)
    return found | {"message": _words(display, describe(assumption)).strip()}


def warnings(texts: list[Text], display: Display) -> list[dict[str, str]]:
    return [{"id": each.key, "message": _words(display, each)} for each in texts]


def entry(value: float | str, kind: str, currency: str = "") -> dict[str, Any]:
    return {"value": _number(value), "unit": KINDS[kind].stored.replace("¤", currency)}


def as_dict(results: Results) -> dict[str, Any]:
    display = Display.of(results)
    return {
        "format": FORMAT,
        "version": __version__,
        "computed_by": {"digest": provenance.digest(), "libraries": provenance.libraries()},
        "input_hash": results.front.input_hash,
        "status": results.status,
        "values": {id: entry(each.value, each.kind, display.currency) for id, each in results.values.items()},
        "checks": [
            _check(check, display) | {"waiver": results.waivers.get(id)}
            for id, check in results.checks.items()
        ],
        "requirements": [
            {
                "id": row.id,
                "clause": str(row.clause),
                "clause_confirmed": row.clause.confirmed,
                "subject": _words(display, row.subject),
                "status": row.status,
                "checks": list(row.checks),
            }
            for row in results.requirements
        ],
        "provisions": [
            {
                "id": each.id,
                "clause": str(each.clause) if each.clause else None,
                "routine": each.routine,
                "message": _words(display, each.message),
            }
            for each in results.provisions
        ],
        "not_assessed": [
            {"id": each.id, "key": each.key, "message": _words(display, each.message)}
            for each in results.not_assessed
        ],
        "unused": [
            {
                "file": table.file,
                "columns": [{"number": number, "heading": heading} for number, heading in table.columns],
                "rows": list(table.rows),
                "sheets": list(table.sheets),
                "message": _words(display, table.message),
            }
            for table in results.unused
        ],
        "warnings": warnings(results.warnings, display),
        "assumptions": [_assumption(each, display) for each in results.assumptions],
    }


def as_json(data: Any) -> str:
    return json.dumps(data, indent=2, allow_nan=False, ensure_ascii=False) + "\n"


def safe_cell(text: str) -> str:
    """Text that no spreadsheet will take for a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def as_csv(table: Table, display: Display) -> str:
    """A table in the report's units, its headers written `name [unit]`."""
    display = display.for_files
    scales = [display.scale(column.kind) if column.kind else (1.0, 0.0) for column in table.columns]

    def written(cell: Cell, factor: float, offset: float) -> str:
        if isinstance(cell, _NUMBERS):
            return f"{(cell - offset) / factor:.9g}" if math.isfinite(cell) else ""
        if type(cell) is str:
            return safe_cell(inert(cell).replace(NO_BREAK, " "))
        return "" if cell is None else safe_cell(_words(display, cell))

    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    units = [
        plain(display.spelling(column.kind).replace("¤", display.currency)) if column.kind else ""
        for column in table.columns
    ]
    writer.writerow(
        display(column.title) + (f" [{unit}]" if unit else "")
        for column, unit in zip(table.columns, units, strict=True)
    )
    factors, offsets = zip(*scales, strict=True)
    writer.writerows(map(written, row, factors, offsets) for row in table.rows)
    return buffer.getvalue()

"""The spec and tables that a draft becomes. They are loaded before they are handed over."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from pipespec.importing.draft import Draft, Row
from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.reading.load import from_text

_UNITS = {
    **dict.fromkeys(("elevation", "east", "north", "length"), "m"),
    **dict.fromkeys(("outside_diameter", "inside_diameter", "wall", "roughness"), "m"),
    **{"pressure": "barg", "demand": "kg/s", "inflow": "kg/s"},
}
# In kg/s.
_MINIMUM_FLOW = 1e-7
PLACEHOLDERS = (
    "The grade, the code, any location class, the minimum pressure and every wall that the file does not give "
    "are placeholders, so the checks mean nothing until they are replaced."
)


def _nodes(draft: Draft) -> list[Row]:
    rows = {name: {"name": name, **keys} for name, keys in draft.nodes.items()}
    for name, flow in draft.drawn.items():
        if not flow:
            continue
        if "pressure" in rows[name]:
            draft.lose("flows at nodes that hold a pressure, which change no other result", name)
        elif abs(flow) < _MINIMUM_FLOW:
            draft.lose("flows below 0.0000001 kg/s", name)
        else:
            rows[name]["demand" if flow > 0 else "inflow"] = abs(flow)
    return list(rows.values())


def _table(rows: Sequence[Mapping[str, Any]]) -> bytes:
    keys, text = list(dict.fromkeys(key for row in rows for key in row)), io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(f"{key} [{_UNITS[key]}]" if key in _UNITS else key for key in keys)
    for row in rows:
        writer.writerow(
            f"{cell:.10g}" if isinstance(cell := row.get(key, ""), float) else cell for key in keys
        )
    return text.getvalue().encode("utf-8-sig")


def _in_source(
    problem: Problem, draft: Draft, lists: Mapping[str, list[Row]], tables: Mapping[str, str], source: str
) -> Problem:
    """The same fault, told of the item in the source file that it comes from."""
    kind = next((kind for kind, name in tables.items() if name == Path(problem.file).name), "")
    # A table's first line is its heading.
    row, key = (problem.line or 0) - 2, problem.key
    if not kind and (listed := re.match(r"network\.(\w+)\[(\d+)\]\.?(.*)", key)):
        kind, row, key = listed[1], int(listed[2]), listed[3]
    line = None
    if 0 <= row < len(lists.get(kind, ())):
        name = lists[kind][row]["name"]
        line, key = draft.lines[kind, name], f"{kind[:-1].replace('_', ' ')} {name}: {key}".removesuffix(": ")
    return Problem(source, line, key, f"a spec cannot hold this: {problem.message}", problem.remedy)


def spec_files(draft: Draft, spec_name: str, source: Path) -> dict[str, bytes]:
    """The files by name, the spec first. Raises SpecError, placed in `source`, if the spec would be refused."""
    stem, gas = spec_name.rpartition(".")[0] or spec_name, draft.fluid["kind"] == "gas"
    lists = {"nodes": _nodes(draft), **draft.links}
    tables: dict[str, str] = {
        key: f"{stem}-{key}.csv" for key in ("nodes", "pipes", "valves") if key in lists
    }
    lost = ["Not carried over: " + ". ".join(draft.losses) + "."] * bool(draft.losses)
    spec = {
        "pipespec": 1,
        "project": {"title": source.stem, "notes": " ".join([PLACEHOLDERS, *draft.remarks, *lost])},
        **({"conditions": draft.conditions} if draft.conditions else {}),
        "fluid": draft.fluid,
        "supply": {"temperature": f"{draft.temperature - 273.15:.6g} degC"},
        "delivery": {"min_pressure": "0 barg"},
        "pipe": {"grade": "B"},
        "code": {"standard": "ASME B31.8" if gas else "ASME B31.4"},
        **({"hydraulics": draft.hydraulics} if draft.hydraulics else {}),
        "network": ({"location_class": 4} if gas else {}) | lists | tables,
    }
    text = yaml.safe_dump(spec, sort_keys=False, allow_unicode=True, default_flow_style=None, width=110)
    files = {spec_name: text.encode()} | {name: _table(lists[key]) for key, name in tables.items()}

    def fetch(name: str, limit: int) -> bytes:
        if name not in files:
            raise SpecError(
                [Problem(spec_name, None, "", f"{name} is no name for a table", "rename the spec")]
            )
        return files[name]

    try:
        from_text(text, Path(spec_name), fetch)
    except SpecError as error:
        raise SpecError(
            _in_source(problem, draft, lists, tables, str(source)) for problem in error.problems
        ) from None
    return files

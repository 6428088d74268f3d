"""Knowing a build's file by its contents, where no record lists it: earlier releases kept none."""

import json
import re
from codecs import BOM_UTF8
from contextlib import suppress
from pathlib import Path

_LONGEST_LINE = 100_000
_FEATURES = (
    "Feature,Chainage,Wall,Depth,Length,Pressure there",
    "Defecto,Cadenamiento,Espesor,Profundidad,Longitud,Presión local",
)
# The first headings of each table as they were released, in both languages. They go on until no input table has them.
_OPENINGS = {
    "anomalies.csv": _FEATURES,
    "dig-list.csv": _FEATURES,
    "cash-flow.csv": ("Year,Capital,Running", "Año,Inversión,Operación"),
    "costs.csv": ("Group,Item,Quantity,Unit,Unit price", "Partida,Concepto,Cantidad,Unidad,Precio unitario"),
    "devices.csv": ("Regulator or machine,State", "Regulador o máquina,Estado"),
    "materials.csv": ("Item,Specification,Number", "Concepto,Especificación,Cantidad"),
    "nodes.csv": ("Node,Elevation,Drawn,Pressure", "Nodo,Cota,Extracción,Presión"),
    "outages.csv": ("Out,Case", "Fuera,Caso"),
    "pipes.csv": ("Pipe,From,To,Length,Bore,Flow", "Tubería,De,A,Longitud,Diámetro interior,Flujo"),
    "profile.csv": ("Chainage,Elevation,Pressure,Temperature", "Cadenamiento,Cota,Presión,Temperatura"),
    "study.csv": ("run,kind",),
    "study.partial.csv": ("run,kind",),
}
# Tables that were too long for their report, which names them.
_OVERFLOWS = (
    *("branches.csv", "burial.csv", "classes.csv", "crossings.csv", "maop.csv", "test-sections.csv"),
    *("valve-sections.csv", "walls.csv", "weighting.csv", "zones.csv"),
)
RELEASED_TABLES = (*_OPENINGS, *_OVERFLOWS)


def first_line(path: Path) -> bytes:
    """Empty if there is no such file."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.readline(_LONGEST_LINE)
    return b""


def headings(line: bytes) -> list[str]:
    """Without their units, and however a spreadsheet saved them."""
    text = re.sub(r' ?\[[^\]]*\]|"', "", line.decode("utf-8-sig", "replace").strip())
    return re.split("[,;]", text)


def has_released_headings(name: str, line: bytes) -> bool:
    return any(
        f"{','.join(headings(line))},".startswith(f"{opening},") for opening in _OPENINGS.get(name, ())
    )


def looks_built(path: Path) -> bool:
    """Whether a table starts as a build starts one of that name."""
    line = first_line(path)
    overflow = path.name in _OVERFLOWS and not line.endswith(b"\r\n")
    return line.startswith(BOM_UTF8) and (overflow or has_released_headings(path.name, line))


def was_built(path: Path, report: Path) -> bool:
    """A table whose headings we do not know must also be named by the report beside it."""
    if path.name not in _OVERFLOWS:
        return looks_built(path)
    with suppress(OSError):
        return looks_built(path) and path.name.encode() in report.read_bytes()
    return False


def are_results(path: Path) -> bool:
    with suppress(OSError, ValueError, AttributeError, RecursionError):
        return bool(json.loads(path.read_bytes()).keys() >= {"format", "status", "values", "checks"})
    return False

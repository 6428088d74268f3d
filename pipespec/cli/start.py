"""`init` and `schema`."""

from pathlib import Path
from typing import Annotated

import typer

from pipespec.assets import EXAMPLES
from pipespec.cli.console import reporting_errors, say, stop

KINDS = {
    "gas": "gas-transmission.yaml",
    "trunkline": "gas-trunkline.yaml",
    "wet-gas": "wet-gas-gathering.yaml",
    "liquid": "mountain-products.yaml",
    "subsea": "subsea-crude.yaml",
    "multiphase": "oil-gas-flowline.yaml",
    "co2": "co2-trunkline.yaml",
    "hydrogen": "hydrogen-line.yaml",
    "existing-line": "existing-line.yaml",
    "distribution": "gas-distribution.yaml",
    "gathering": "gas-gathering-system.yaml",
    "station": "hospital-station.yaml",
    "city-gate": "city-gate.yaml",
}


def _schema_text() -> str:
    from pipespec.record.export import as_json
    from pipespec.spec.schema import json_schema

    return as_json(json_schema())


def init(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"One of: {', '.join(KINDS)}.")],
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="Default: KIND.yaml.")] = None,
) -> None:
    """Write a commented starting spec, and the schema beside it for editors."""
    from pipespec.report.output import write_all
    from pipespec.spec.errors import suggest
    from pipespec.spec.schema import FILE_NAME

    if kind not in KINDS:
        raise stop(f"'{kind}' is not a kind of spec; {suggest(kind, KINDS)}")
    target = file or Path(f"{kind}.yaml")
    if target.exists() or target.is_symlink() or target.name == FILE_NAME:
        raise stop(f"{target} exists already, and was left as it is; give another name")
    # An example's other files start with its name.
    others = {
        target.with_name(each.name): each.read_bytes()
        for each in sorted(EXAMPLES.glob(f"{Path(KINDS[kind]).stem}-*.csv"))
    }
    if taken := [
        path
        for path, data in others.items()
        if path.exists() and (not path.is_file() or path.read_bytes() != data)
    ]:
        raise stop(f"{taken[0]} exists already, and was left as it is; start in another folder")
    files = others | {
        target: (EXAMPLES / KINDS[kind]).read_bytes(),
        target.with_name(FILE_NAME): _schema_text().encode(),
    }
    with reporting_errors():
        for path in write_all(files):
            say(f"wrote {path}")
    say(f"next: pipespec build {target}")


def schema() -> None:
    """Print the JSON Schema of the spec."""
    say(_schema_text().rstrip())

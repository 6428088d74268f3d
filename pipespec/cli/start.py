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
RULEBOOK = "rulebook"


def _schema_text(*, of_rulebook: bool = False) -> str:
    from pipespec.record.export import as_json
    from pipespec.spec.schema import json_schema, rulebook_schema

    return as_json(rulebook_schema() if of_rulebook else json_schema())


def _write(files: dict[Path, bytes], next_step: str) -> None:
    from pipespec.report.output import write_all

    with reporting_errors():
        for path in write_all(files):
            say(f"wrote {path}")
    say(f"next: {next_step}")


def init(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"One of: {', '.join(KINDS)}; or {RULEBOOK}.")],
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="Default: KIND.yaml.")] = None,
) -> None:
    """Write a commented starting spec or rulebook, and the schema beside it for editors."""
    from pipespec.spec.errors import suggest
    from pipespec.spec.schema import FILE_NAME, RULEBOOK_FILE_NAME

    if kind not in (*KINDS, RULEBOOK):
        raise stop(f"'{kind}' is not a kind of spec; {suggest(kind, [*KINDS, RULEBOOK])}")
    target = file or Path(f"{kind}.yaml")
    if target.exists() or target.is_symlink() or target.name in (FILE_NAME, RULEBOOK_FILE_NAME):
        raise stop(f"{target} exists already, and was left as it is; give another name")
    if kind == RULEBOOK:
        from pipespec.codes.loading import STARTER

        described = {target.with_name(RULEBOOK_FILE_NAME): _schema_text(of_rulebook=True).encode()}
        _write({target: STARTER.read_bytes()} | described, f"in a spec, write code: {{file: {target.name}}}")
        return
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
    _write(files, f"pipespec build {target}")


def schema(
    rulebook: Annotated[bool, typer.Option("--rulebook", help="That of a rulebook instead.")] = False,
) -> None:
    """Print the JSON Schema of the spec."""
    say(_schema_text(of_rulebook=rulebook).rstrip())

"""`calc`."""

from pathlib import Path
from typing import Annotated

import typer

from pipespec.cli.console import reporting_errors


def calc(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None,
    inputs: Annotated[list[str] | None, typer.Argument(metavar="[key=value]...")] = None,
    table: Annotated[Path | None, typer.Option(metavar="CSV")] = None,
    as_json: Annotated[bool, typer.Option("--json")] = False,
    units: Annotated[str, typer.Option(metavar="si|us|metric")] = "si",
    help: Annotated[bool, typer.Option("--help")] = False,
) -> None:
    """Run one method alone. Without a name, list the calculators."""
    from pipespec.cli import calculating

    if name is None:
        calculating.print_catalogue()
        return
    calculator = calculating.named(name)
    if help or not (inputs or table):
        calculating.print_help(calculator)
        return
    with reporting_errors():
        raise typer.Exit(
            calculating.run(calculator, inputs or [], table, calculating.system(units), as_json=as_json)
        )

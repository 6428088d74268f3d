"""`calc`."""

from pathlib import Path
from typing import Annotated

import typer

from pipespec.cli.console import reporting_errors


def calc(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None,
    inputs: Annotated[list[str] | None, typer.Argument(metavar="[key=value]...")] = None,
    table: Annotated[Path | None, typer.Option(metavar="CSV")] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME")] = None,
    columns: Annotated[list[str] | None, typer.Option(metavar="HEADING=INPUT")] = None,
    decimal_mark: Annotated[str | None, typer.Option(metavar="point|comma")] = None,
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
    stated = calculating.table_named(table, sheet, columns or [], decimal_mark)
    with reporting_errors():
        raise typer.Exit(
            calculating.run(calculator, inputs or [], stated, calculating.system(units), as_json=as_json)
        )

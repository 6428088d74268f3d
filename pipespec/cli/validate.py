"""`validate`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from pipespec.cli.console import FAILED, PASSED, print_table, reporting_errors, say


def validate(
    pdf: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the manual as a PDF.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print a list of the comparisons.")] = False,
) -> None:
    """Run the published examples that ship with pipespec, and compare. Exit 1 if any does not hold."""
    from pipespec.record import export
    from pipespec.validation import examples, manual

    found = list(examples.comparisons())
    if as_json:
        # A value that we failed to give is NaN, which JSON lacks.
        rows = [asdict(each) | {"difference": each.difference, "holds": each.holds} for each in found]
        say(
            export.as_json(
                [{key: None if value != value else value for key, value in row.items()} for row in rows]
            ).rstrip()
        )
    else:
        say(manual.INTRODUCTION)
        for section in manual.sections(found):
            say(f"\n{section.title}")
            print_table([manual.HEADS, *section.rows])
            for note in section.notes:
                say(f"  {note}")
        say(f"\n{manual.UNCHECKED}")
        for title, items in manual.unchecked().items():
            say("\n    ".join((f"  {title}:", *items)))
        say(f"\n{manual.verdict(found)}")
    if pdf:
        from pipespec.report.build import build_chapter

        with reporting_errors():
            say(f"wrote {build_chapter(*manual.document(found), pdf)}", error=as_json)
    raise typer.Exit(PASSED if all(each.holds for each in found) else FAILED)

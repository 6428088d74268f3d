"""`diff` and `extract`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from pipespec.cli.console import FAILED, PASSED, reporting_errors, say, stop

Report = Annotated[
    Path, typer.Argument(metavar="REPORT", help="A PDF that pipespec built.", show_default=False)
]
# What git hands to a diff driver: the path, then a file, a hash and a mode for each side.
_DRIVER_ARGUMENTS = 7


class Format(StrEnum):
    terminal = "terminal"
    markdown = "markdown"
    pdf = "pdf"


class FailOn(StrEnum):
    change = "change"
    regression = "regression"


def diff(
    revisions: Annotated[
        list[str],
        typer.Argument(
            metavar="[OLD] NEW", help="Each a spec, REV:path in git, or a report. OLD defaults to HEAD."
        ),
    ],
    format: Annotated[Format, typer.Option(help="markdown is for a pull request.")] = Format.terminal,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the lists inputs, checks and values.")
    ] = False,
    out: Annotated[Path, typer.Option(metavar="FILE", help="Where --format pdf writes.")] = Path(
        "changes.pdf"
    ),
    fail_on: Annotated[
        FailOn, typer.Option(help="What gives exit 1: any change, or a check that newly fails or is gone.")
    ] = FailOn.change,
    driver: Annotated[
        bool, typer.Option("--git-driver", help="Take git's arguments to a diff driver, and exit 0.")
    ] = False,
) -> None:
    """Show what changed between two revisions, and what came of it. Exit 0 if nothing, 1 if anything."""
    import pipespec
    from pipespec.cli import diffing
    from pipespec.record.export import as_json as dumped
    from pipespec.review import presenting

    if 1 < len(revisions) < _DRIVER_ARGUMENTS if driver else len(revisions) > 2:
        raise stop("give one revision or two" + "; --git-driver is for git to call" * driver)
    with reporting_errors():
        if driver:
            diffing.drive(revisions)
            return
        found = pipespec.diff(*revisions)
        if as_json:
            say(dumped(found.as_dict()).rstrip())
        elif format is Format.markdown:
            say(presenting.markdown(found))
        elif format is Format.pdf:
            from pipespec.report.build import build_chapter

            inputs = [*map(Path, revisions), *found.old.spec.paths.values(), *found.new.spec.paths.values()]
            say(f"wrote {build_chapter(found.new.results, presenting.chapter(found), out, inputs)}")
        else:
            diffing.print_diff(found)
        raise typer.Exit(
            FAILED if (found.regressed if fail_on is FailOn.regression else found.differs) else PASSED
        )


def extract(
    report: Report, directory: Annotated[Path, typer.Argument(metavar="DIR", show_default=False)]
) -> None:
    """Write out the spec, its files and the results that a report carries. It overwrites nothing."""
    from pipespec.review import document
    from pipespec.spec.reading.files import read_bytes

    with reporting_errors():
        carried = document.carried_by(read_bytes(report, document.LARGEST_PDF), str(report))
        for path, each in zip(document.extract(carried, directory), carried.enclosures, strict=True):
            say(
                f"wrote {path}" + f", which the spec calls {each.known_as}" * each.name.startswith("outside/")
            )

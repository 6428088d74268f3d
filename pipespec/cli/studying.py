"""Running a study from the command line, with its rows kept as they finish."""

import signal
import threading
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TextIO

import typer

from pipespec.cli.console import print_table, progress_bar, say
from pipespec.record import export
from pipespec.record.blocks import Table
from pipespec.record.display import Display
from pipespec.record.text import Quantity
from pipespec.report.build import names_of
from pipespec.report.folder import PARTIAL, Folder
from pipespec.report.output import OutputError
from pipespec.spec.model import Spec
from pipespec.studies.chapter import add_to_results, chances_table, left_out, percentiles_table
from pipespec.studies.outages import outages_finding, outages_table
from pipespec.studies.runner import Row
from pipespec.studies.study import Study, conduct

TABLES = ("study", "outages")
INTERRUPTED = 130
_STOPS = (signal.SIGINT, signal.SIGTERM)


def _stop_once(*_: object) -> None:
    """A second interruption would break off the workers' shutdown, and leave them waiting for ever."""
    for each in _STOPS:
        signal.signal(each, signal.SIG_IGN)
    raise KeyboardInterrupt


def run(
    spec: Spec, out: Path, workers: int | None = None, scheduler: str | None = None, *, report: bool = True
) -> Study:
    """Rows go to a file of their own as they finish, so that an earlier study.csv stays whole."""
    folder = Folder(out, tuple(spec.paths.values()))
    folder.check([PARTIAL, *(f"{stem}.csv" for stem in TABLES)])
    # Before the runs, which may take hours.
    folder.refuse_others(dict.fromkeys([PARTIAL, *["study.csv"] * bool(spec.study)], b""))
    partial, count = out / PARTIAL, 0
    file: TextIO | None = None
    with ExitStack() as stack, progress_bar("runs") as advance:

        def keep(study: Study, rows: Sequence[Row]) -> None:
            nonlocal file, count
            text = export.as_csv(study.table(rows), Display.of(study.results))
            try:
                if file is None:
                    folder.check(names_of(study.results) if report else ())
                    out.mkdir(parents=True, exist_ok=True)
                    # It could be a link to another file.
                    partial.unlink(missing_ok=True)
                    file = stack.enter_context(partial.open("w", encoding="utf-8-sig", newline=""))
                file.write(text.partition("\n")[2] if count else text)
                file.flush()
            except OSError as error:
                raise OutputError(
                    f"cannot write {partial}: {error.strerror}; check the folder and the free space"
                ) from None
            count += len(rows)
            advance(count, len(study.runs))

        if threading.current_thread() is threading.main_thread():
            for each in _STOPS:
                stack.callback(signal.signal, each, signal.signal(each, _stop_once))
        try:
            study = conduct(spec, workers, scheduler, keep)
        except KeyboardInterrupt:
            say(f"interrupted; the finished rows are in {partial}" if count else "interrupted", error=True)
            raise typer.Exit(INTERRUPTED) from None
    add_to_results(study)
    return study


def tidy(out: Path) -> None:
    with suppress(OSError):
        (out / PARTIAL).unlink()


def _print(table: Table, show: Display) -> None:
    say(f"\n{show(table.caption)}")
    rows = [
        [
            show(Quantity(cell, column.kind or "number") if isinstance(cell, float) else cell)
            for cell, column in zip(row, table.columns, strict=True)
        ]
        for row in table.rows
    ]
    print_table([[show(column.title) for column in table.columns], *rows], right=range(1, len(table.columns)))


def print_study(study: Study) -> None:
    show = Display.of(study.results)
    if swept := study.of_kind("sweep"):
        passing = sum(row.status == "pass" for row in swept)
        say(f"\n{show.word('study.sweep')}: {show.word('study.passing', count=passing, total=len(swept))}")
    if outages := study.of_kind("outage"):
        _print(outages_table(outages), show)
        say(show(outages_finding(outages)))
    for table in (chances_table(study), percentiles_table(study)):
        if table.rows:
            _print(table, show)
    for note in left_out(study):
        say(show(note))

"""Printing to the terminal. Whatever a user wrote is printed as plain text."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from rich.console import Console

    from pipespec.spec.errors import Problem

PASSED, FAILED, BAD_INPUT = 0, 1, 2
_BAR_WIDTH = 30
_MOST_PROBLEMS = 100
_LONGEST_MESSAGE = 600


def terminal() -> "Console":
    from rich.console import Console

    return Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 120)


def say(text: str, *, error: bool = False) -> None:
    from pipespec.record.display import inert

    print(inert(text), file=sys.stderr if error else sys.stdout, flush=True)


def print_table(rows: Iterable[Sequence[str]], right: Sequence[int] = (), styles: Sequence[str] = ()) -> None:
    from rich.table import Table

    from pipespec.record.display import inert

    rows = list(rows)
    table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
    for index in range(len(rows[0]) if rows else 0):
        table.add_column(justify="right" if index in right else "left", overflow="fold")
    for index, row in enumerate(rows):
        table.add_row(*map(inert, row), style=styles[index] if styles else None)
    terminal().print(table)


def print_problems(problems: Sequence["Problem"]) -> None:
    """One to a line that starts `file:line:`, which editors can follow."""
    for problem in problems[:_MOST_PROBLEMS]:
        place = ":".join(str(part) for part in (problem.file, problem.line) if part)
        line = ": ".join(filter(None, (place, problem.key[:200], problem.message[:_LONGEST_MESSAGE])))
        say(line.replace("\n", " "), error=True)
        if problem.remedy:
            say(f"    {problem.remedy}", error=True)
    if len(problems) > _MOST_PROBLEMS:
        say(f"... and {len(problems) - _MOST_PROBLEMS} more", error=True)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """On a terminal's error stream, and only once the work has taken a second."""
    started, shown = time.monotonic(), False

    def advance(done: int, total: int) -> None:
        nonlocal shown
        if sys.stderr.isatty() and time.monotonic() - started > 1:
            filled, shown = _BAR_WIDTH * done // total, True
            print(
                f"\r{label} [{'#' * filled:<{_BAR_WIDTH}}] {done}/{total}",
                end="",
                file=sys.stderr,
                flush=True,
            )

    try:
        yield advance
    finally:
        if shown:
            print("\r" + " " * (len(label) + _BAR_WIDTH + 20) + "\r", end="", file=sys.stderr, flush=True)


def stop(message: str) -> typer.Exit:
    say(message, error=True)
    return typer.Exit(BAD_INPUT)


@contextmanager
def reporting_errors() -> Iterator[None]:
    from pipespec.report.output import OutputError
    from pipespec.spec.errors import SpecError

    try:
        yield
    except SpecError as error:
        print_problems(error.problems)
        raise typer.Exit(BAD_INPUT) from None
    except OutputError as error:
        for path in error.written:
            say(f"wrote {path}")
        raise stop(str(error)) from None

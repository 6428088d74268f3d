"""A spec on disk, worked out afresh whenever it or one of its files is saved."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from pipespec.report.html import report_html
from pipespec.review.changes import Diff
from pipespec.review.sides import Side, committed
from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.reading.attachments import beside, path_beside
from pipespec.spec.reading.files import LARGEST_SPEC, decode, read_bytes
from pipespec.spec.reading.load import from_text


@dataclass(frozen=True, eq=False)
class Good:
    """A save that could be worked out."""

    side: Side
    since_save: Diff | None

    @cached_property
    def report(self) -> str:
        return report_html(self.side.results)


@dataclass(frozen=True)
class State:
    version: int = 0
    # The last that there was, which stays under any problems.
    good: Good | None = None
    problems: tuple[Problem, ...] = ()
    # The lines of the spec, to quote beside its problems.
    lines: tuple[str, ...] = ()
    # Or why there is none. It comes a moment after the verdict.
    since_head: Diff | Problem | None = None


def _same(first: Side, second: Side) -> bool:
    return (first.spec.source.text, first.spec.files) == (second.spec.source.text, second.spec.files)


def _worked_out(side: Side) -> Side:
    """Now, while a fault in it can still be caught."""
    _ = side.fresh
    return side


class Follower:
    def __init__(self, path: Path) -> None:
        self.path, self.state = path, State()
        # Those that it asked for, found or not, so that making a missing one counts as a save.
        self.files = {path}
        self.on_change: Callable[[], None] = lambda: None
        # The design keeps what it works out late, such as its figures, so only one thread at a time may read it.
        self.busy = threading.Lock()
        self._head: Side | None = None

    def _publish(self, state: State) -> None:
        self.state = replace(state, version=self.state.version + 1)
        self.on_change()

    def _read(self) -> Side:
        asked = {self.path}

        def fetch(name: str, limit: int) -> bytes:
            asked.add(path_beside(self.path, name))
            return beside(self.path)(name, limit)

        try:
            text = decode(read_bytes(self.path, LARGEST_SPEC))
            self.state = replace(self.state, lines=tuple(text.split("\n")))
            return Side(self.path.name, from_text(text, self.path, fetch))
        finally:
            self.files = asked

    def refresh(self) -> None:
        before = self.state.good
        try:
            side = self._read()
            if before and _same(before.side, side):
                good = before
            else:
                good = Good(_worked_out(side), Diff(before.side, side) if before else None)
        except SpecError as error:
            self._publish(replace(self.state, problems=error.problems))
            return
        except Exception as error:
            # The page must outlive a fault of ours, and must not go on showing the last verdict as current.
            fault = Problem(str(self.path), None, "", f"pipespec failed: {error!r}", "please report this")
            self._publish(replace(self.state, problems=(fault,)))
            return
        self._publish(State(good=good, since_head=self.state.since_head if good is before else None))
        self._publish(replace(self.state, since_head=self._since_head(good.side)))

    def _since_head(self, side: Side) -> Diff | Problem:
        try:
            head = committed(self.path)
            known = (each for each in (self._head, side) if each and _same(each, head))
            self._head = _worked_out(next(known, head))
        except SpecError as error:
            return error.problems[0]
        return Diff(self._head, side)

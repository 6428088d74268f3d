"""What a build wrote, what its PDF carries, and what it had to leave."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from pipespec.cli.console import say
from pipespec.record.model import Front, Results
from pipespec.report.build import folder_of
from pipespec.report.enclosures import RESULTS, SPEC
from pipespec.report.folder import PDF


def project_root(spec: Path) -> Path:
    """The git repository that holds the spec, or else its folder."""
    folder = spec.parent.resolve()
    return next((parent for parent in (folder, *folder.parents) if (parent / ".git").exists()), folder)


def _size(data: bytes) -> str:
    return f"{len(data) / 1e6:.1f} MB" if len(data) >= 1e6 else f"{max(len(data) / 1e3, 0.1):.1f} kB"


def _embedded(front: Front) -> Iterator[str]:
    yield f"embedded {SPEC} and {RESULTS}"
    yield from (f"embedded {name} ({_size(data)})" for name, data in sorted(front.files.items()))
    if front.earlier:
        yield f"embedded the earlier revision, with its files ({_size(front.earlier)})"


def _outside(front: Front) -> Iterator[str]:
    root = project_root(front.paths[""])
    for name in sorted(front.files):
        if not (path := front.paths[name].resolve()).is_relative_to(root):
            yield f"warning: {name} ({path}) is outside {root}, and whoever has the PDF can read it"


def print_written(results: Results, written: Sequence[Path], *, to_errors: bool = False) -> None:
    for path in written:
        say(f"wrote {path}", error=to_errors)
    if not written or written[0].name != PDF:
        return
    for line in _embedded(results.front):
        say(line, error=to_errors)
    for line in _outside(results.front):
        say(line, error=True)
    folder = folder_of(results, written[0].parent)
    for path in folder.unrecorded():
        say(f"warning: {path} seems to be of an earlier build, and is no part of this one", error=True)
    for path in folder.left_over(written):
        say(f"warning: {path} is of an earlier build, and was kept since it has been edited", error=True)

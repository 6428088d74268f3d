"""One side of a comparison: a spec, a spec in git, or a report."""

import base64
import json
import posixpath
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pipespec.record import export
from pipespec.record.model import Results
from pipespec.resolving import resolve
from pipespec.review.document import LARGEST_PDF, carried_by, trouble
from pipespec.spec.model import Spec
from pipespec.spec.reading.attachments import Fetch
from pipespec.spec.reading.files import LARGEST_SPEC, decode, read_bytes
from pipespec.spec.reading.load import from_text


@dataclass(frozen=True, eq=False)
class Side:
    name: str
    spec: Spec
    # The results.json inside a report, which may be from another version.
    kept: dict[str, Any] | None = None

    @cached_property
    def results(self) -> Results:
        return resolve(self.spec)

    @cached_property
    def fresh(self) -> dict[str, Any]:
        return export.as_dict(self.results)

    @property
    def document(self) -> dict[str, Any]:
        return self.kept or self.fresh


def from_git(revision: str, path: str, folder: Path, limit: int) -> bytes:
    name = f"{revision}:{path}"
    if revision.startswith("-"):
        raise trouble(name, "this is not a revision")

    def git(*arguments: str) -> bytes:
        try:
            done = subprocess.run(
                ["git", "cat-file", *arguments, name], cwd=folder, capture_output=True, check=False
            )
        except (OSError, ValueError):
            raise trouble(name, "git could not be run here", "install it, or compare two files") from None
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip().removeprefix("fatal: ").partition("\n")[0]
            raise trouble(
                name, f"git cannot find this: {said}", "check the revision, and that the file is committed"
            )
        return done.stdout

    if int(git("-s")) > limit:
        raise trouble(name, f"the file is larger than the limit of {limit / 1e6:g} MB")
    return git("blob")


def git_fetch(revision: str, path: str, folder: Path) -> Fetch:
    def fetch(name: str, limit: int) -> bytes:
        beside = posixpath.normpath(posixpath.join(posixpath.dirname(path), name.replace("\\", "/")))
        return from_git(revision, f"./{beside}" if path.startswith(".") else beside, folder, limit)

    return fetch


def side_from(data: bytes, name: str, fetch: Fetch | None = None) -> Side:
    if data.startswith(b"%PDF"):
        carried = carried_by(data, name)
        return Side(name, carried.spec(), carried.stored)
    if len(data) > LARGEST_SPEC:
        raise trouble(name, f"the file is larger than the limit of {LARGEST_SPEC / 1e6:g} MB")
    return Side(name, from_text(decode(data), Path(name), fetch))


def in_git(revision: str, path: str, folder: Path) -> Side:
    return side_from(
        from_git(revision, path, folder, LARGEST_PDF), f"{revision}:{path}", git_fetch(revision, path, folder)
    )


def side_of(text: str) -> Side:
    """A file, if there is one of this name; otherwise REV:path, as git reads it."""
    revision, colon, path = text.partition(":")
    if colon and not Path(text).exists() and not Path(text).drive:
        return in_git(revision, path, Path())
    return side_from(read_bytes(Path(text), LARGEST_PDF), text)


def committed(path: Path) -> Side:
    return in_git("HEAD", f"./{path.name}", path.parent)


def packed(side: Side) -> bytes:
    files = {name: base64.b64encode(data).decode() for name, data in sorted(side.spec.files.items())}
    return export.as_json({"spec": side.spec.source.text, "files": files, "results": side.kept}).encode()


def unpacked(data: bytes, name: str) -> Side:
    held = json.loads(data)

    def fetch(file: str, limit: int) -> bytes:
        if file not in held["files"]:
            raise trouble(name, "the report does not carry this file")
        return base64.b64decode(held["files"][file])

    spec = from_text(held["spec"], Path(name), fetch)
    return Side(name, spec, held["results"])

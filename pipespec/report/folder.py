"""The folder of a build. It holds one build's files at a time, and a record of which those are."""

import hashlib
import json
import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pipespec.report.enclosures import RESULTS
from pipespec.report.output import (
    TEMPORARY,
    OutputError,
    locked,
    refuse_if_read,
    refuse_if_signed,
    same_file,
    staged,
    temporary_of,
    write_all,
    writing,
)
from pipespec.report.recognising import (
    RELEASED_TABLES,
    are_results,
    first_line,
    has_released_headings,
    headings,
    looks_built,
    was_built,
)

PDF, HTML = "report.pdf", "report.html"
PARTIAL = "study.partial.csv"
RECORD, UNFINISHED = ".pipespec-build.json", "BUILD-UNFINISHED.txt"
_NOTICE = b"A build was interrupted here, so these files may be of two different builds. Build again.\n"
_OUTPUT = re.compile(rf"{PDF}|{HTML}|{RESULTS}|[\w-]+\.csv", re.ASCII)
# This many headings tell a table of ours from an input of the same name.
_KEPT = 6

# The SHA-256 of each file that a build wrote. While it is being replaced, that of both versions.
Record = dict[str, list[str]]


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@dataclass(frozen=True)
class Folder:
    directory: Path
    # The spec and every file that it reads.
    inputs: Collection[Path]

    def _record(self) -> Record:
        """It may have come with a repository, so it can name only our kinds of file, in this folder."""
        with suppress(OSError, ValueError, TypeError, LookupError, AttributeError, RecursionError):
            listed = json.loads((self.directory / RECORD).read_bytes())["files"]
            return {name: [*map(str, digests)] for name, digests in listed.items() if _OUTPUT.fullmatch(name)}
        return {}

    def _write_record(self, record: Record) -> None:
        text = json.dumps({"format": 1, "files": record}, indent=1, sort_keys=True) + "\n"
        write_all({self.directory / RECORD: text.encode()})

    def _unchanged(self, name: str, record: Record) -> bool:
        path = self.directory / name
        with suppress(OSError):
            return (
                path.is_file()
                and not path.is_symlink()
                and _digest(path.read_bytes()) in record.get(name, ())
            )
        return False

    def check(self, names: Iterable[str]) -> None:
        """Raises OutputError if writing these would lose an input or a signature."""
        refuse_if_read((self.directory / name for name in (*names, RECORD, UNFINISHED)), self.inputs)
        refuse_if_signed(self.directory / PDF)

    def _may_replace(self, name: str, new: bytes, record: Record) -> bool:
        path = self.directory / name
        if not (line := first_line(path)) or self._unchanged(name, record):
            return True
        if name == RESULTS:
            return name in record or are_results(path)
        new_line = new.partition(b"\n")[0]
        # One that we wrote may have been annotated and saved again, and is still ours while it keeps its headings.
        edited = name in record and (
            has_released_headings(name, line) or headings(line)[:_KEPT] == headings(new_line)[:_KEPT]
        )
        return (
            (bool(new) and line.rstrip(b"\r\n") == new_line)
            or edited
            or was_built(path, self.directory / HTML)
        )

    def refuse_others(self, files: Mapping[str, bytes]) -> None:
        """Raises OutputError if these would replace data that no build wrote, such as another spec's input."""
        record = self._record()
        for name in sorted(name for name in files if name.endswith(".csv") or name == RESULTS):
            if not self._may_replace(name, files[name], record):
                path = self.directory / name
                raise OutputError(
                    f"{path} was not written by a build, and nothing was written; move it, or give another --out"
                )

    def _clear_temporaries(self, names: Iterable[str]) -> None:
        earlier = re.compile(rf"\.({'|'.join(map(re.escape, names))})\.\d+\.tmp")
        for path in self.directory.iterdir():
            if (path.name.endswith(TEMPORARY) or earlier.fullmatch(path.name)) and not self._is_input(path):
                with suppress(OSError):
                    path.unlink()

    def _is_input(self, path: Path) -> bool:
        return any(same_file(path, source) for source in self.inputs)

    def _move_in(self, temporaries: Mapping[Path, Path], stale: Iterable[str]) -> None:
        """The old results go first and the new come last, so they never stand beside another build's report."""
        results, notice = self.directory / RESULTS, self.directory / UNFINISHED
        aside, moved, was_unfinished = temporary_of(results.with_suffix(".old")), False, notice.exists()
        write_all({notice: _NOTICE})
        try:
            if results in temporaries:
                with writing(results), suppress(FileNotFoundError):
                    results.replace(aside)
            for path in (path for path in temporaries if path != results):
                with writing(path):
                    temporaries[path].replace(path)
                moved = True
        except BaseException:
            # The first file is the likeliest to be held open, and then the earlier build is still whole.
            with suppress(OSError):
                if not moved and aside.exists():
                    aside.replace(results)
                if not (moved or was_unfinished):
                    notice.unlink()
            raise
        for name in stale:
            with writing(self.directory / name):
                (self.directory / name).unlink()
        with writing(results):
            if results in temporaries:
                temporaries[results].replace(results)
            aside.unlink(missing_ok=True)
            if results in temporaries or not was_unfinished:
                notice.unlink()

    def write(self, files: Mapping[str, bytes]) -> list[Path]:
        """With `results.json` among them they are a whole build, and the last one's other files are removed."""
        paths = {self.directory / name: data for name, data in files.items()}
        self.check(files)
        with writing(next(iter(paths))):
            self.directory.mkdir(parents=True, exist_ok=True)
        with locked(self.directory), writing(self.directory):
            before = self._record()
            self.refuse_others(files)
            self._clear_temporaries({*files, *before})
            after = {name: [_digest(data)] for name, data in files.items()}
            left = [name for name in before if name not in files and self._unchanged(name, before)]
            # A PDF of these very results stays, though this build makes none.
            same_results = before.get(RESULTS) == after.get(RESULTS)
            stale = [
                name
                for name in left
                if RESULTS in files
                and not (name == PDF and same_results)
                and not self._is_input(self.directory / name)
            ]
            with staged(paths) as temporaries:
                # Typesetting is slow, and a signature may have landed meanwhile.
                refuse_if_signed(self.directory / PDF)
                self._write_record(
                    {name: [*before.get(name, ()), *after.get(name, ())] for name in before | after}
                )
                self._move_in(temporaries, stale)
            # One that the user has edited stays listed, so that it is not taken for another's.
            kept = {name: before[name] for name in before if (self.directory / name).exists()}
            self._write_record(kept | after)
        return list(paths)

    def left_over(self, written: Collection[Path]) -> list[Path]:
        """Files of an earlier build that still stand here, since they were changed or are read."""
        paths = (self.directory / name for name in self._record())
        return [path for path in paths if path not in written and not self._is_input(path)]

    def unrecorded(self) -> list[Path]:
        """Tables that seem to be of a build that kept no record. Nothing shows them unedited, so they stay."""
        record = self._record()
        paths = (self.directory / name for name in RELEASED_TABLES if name not in record and name != PARTIAL)
        return [path for path in paths if looks_built(path) and not self._is_input(path)]

"""Writing files so that a failure or an interruption leaves the earlier ones whole, and no input is lost."""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

TEMPORARY = ".pipespec-tmp"


class OutputError(Exception):
    """An output could not be made. `written` lists those that were."""

    def __init__(self, message: str, written: list[Path] | None = None) -> None:
        super().__init__(message)
        self.written = written or []


def refuse_if_signed(path: Path) -> None:
    with suppress(FileNotFoundError, NotADirectoryError, IsADirectoryError, PermissionError):
        if re.search(rb"/ByteRange\s*\[\s*0\s", path.read_bytes()):
            raise OutputError(f"{path} is signed, and was left as it is; move it away, or give another --out")


def same_file(first: Path, second: Path) -> bool:
    """By any path, link or letter case. A folder that is yet to be made may still be named, as in `new/..`."""
    with suppress(OSError, RuntimeError):
        return first.resolve().samefile(second.resolve())
    return False


def refuse_if_read(targets: Iterable[Path], inputs: Iterable[Path]) -> None:
    inputs = list(inputs)
    for target in targets:
        if any(same_file(target, source) for source in inputs):
            raise OutputError(
                f"{target} is an input of this design, and nothing was written; give another --out"
            )


@contextmanager
def locked(directory: Path) -> Iterator[None]:
    """Keeps our other commands from writing in a folder meanwhile, where the system has such locks."""
    descriptor = None
    if sys.platform != "win32":
        import fcntl

        with suppress(OSError):
            descriptor = os.open(directory, os.O_RDONLY)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
    try:
        yield
    finally:
        if descriptor is not None:
            os.close(descriptor)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "close it if it is open, and check the folder, its permissions and the free space"
        raise OutputError(f"cannot write {path}: {error.strerror or error}; {remedy}") from None


def temporary_of(path: Path) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}{TEMPORARY}")


@contextmanager
def staged(files: Mapping[Path, bytes]) -> Iterator[dict[Path, Path]]:
    """Each file, written whole beside its place. What has not been moved in is removed afterwards."""
    temporaries: dict[Path, Path] = {}
    try:
        for path, data in files.items():
            with writing(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                if path.is_dir():
                    raise IsADirectoryError(0, "a folder has that name")
                temporaries[path] = temporary_of(path)
                temporaries[path].unlink(missing_ok=True)
                with temporaries[path].open("xb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())
        yield temporaries
    finally:
        for temporary in temporaries.values():
            with suppress(OSError):
                temporary.unlink(missing_ok=True)


def write_all(files: Mapping[Path, bytes]) -> list[Path]:
    """Write every file beside its place, then move them in, in order."""
    with staged(files) as temporaries:
        for path, temporary in temporaries.items():
            with writing(path):
                temporary.replace(path)
    return list(files)


def rewrite(path: Path, before: bytes, after: bytes) -> bool:
    """Change a file that still holds `before`, through any symbolic link, keeping its mode and owner."""
    with writing(path):
        target = path.resolve()
        with locked(target.parent), staged({target: after}) as temporaries:
            if target.read_bytes() != before:
                return False
            if sys.platform != "win32":
                status = target.stat()
                # Only root can give a file away, but its owner can give it to a group.
                for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
                    with suppress(OSError):
                        os.chown(temporaries[target], owner, group)
            shutil.copymode(target, temporaries[target])
            temporaries[target].replace(target)
    return True

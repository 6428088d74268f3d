"""Writing files so that a failure or an interruption leaves the earlier ones whole."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path


class OutputError(Exception):
    """An output could not be made. `written` lists those that were."""

    def __init__(self, message: str, written: list[Path] | None = None) -> None:
        super().__init__(message)
        self.written = written or []


def refuse_if_signed(path: Path) -> None:
    with suppress(FileNotFoundError, NotADirectoryError, IsADirectoryError, PermissionError):
        if re.search(rb"/ByteRange\s*\[\s*0\s", path.read_bytes()):
            raise OutputError(f"{path} is signed, and was left as it is; move it away, or give another --out")


def write_all(files: Mapping[Path, bytes]) -> list[Path]:
    """Write every file beside its place, then move them in, in order. Put first the likeliest to be held open."""
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, data in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_dir():
                raise IsADirectoryError(0, "a folder has that name")
            staged[path] = path.with_name(f".{path.name}.{os.getpid()}.tmp")
            with staged[path].open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for path, temporary in staged.items():
            temporary.replace(path)
    except OSError as error:
        remedy = "close it if it is open, and check the folder, its permissions and the free space"
        raise OutputError(f"cannot write {path}: {error.strerror or error}; {remedy}") from None
    finally:
        for temporary in staged.values():
            with suppress(OSError):
                temporary.unlink(missing_ok=True)
    return list(files)

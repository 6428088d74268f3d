"""The one place where input files become text."""

import codecs
import io
import unicodedata
import zipfile
from contextlib import suppress
from pathlib import Path

from pipespec.spec.errors import Problem, SpecError

_WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
LARGEST_SPEC = 10_000_000
LARGEST_TABLE = 200_000_000
LARGEST_UNPACKED = 300_000_000


def as_saved(path: Path) -> Path:
    """macOS saves an accent apart from its letter, and git keeps the name so."""
    apart = Path(unicodedata.normalize("NFD", str(path)))
    with suppress(OSError):
        return apart if not path.exists() and apart.exists() else path
    return path


def read_bytes(path: Path, limit: int) -> bytes:
    def refuse(message: str, remedy: str) -> SpecError:
        return SpecError([Problem(str(path), None, "", message, remedy)])

    try:
        path = as_saved(path)
        if not path.is_file():
            raise refuse("this is not a file" if path.exists() else "there is no such file", "check the path")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise refuse(f"cannot be read: {error.strerror}", "check the path and its permissions") from None
    if len(data) > limit:
        raise refuse(
            f"the file is larger than the limit of {limit / 1e6:g} MB", "check that it is the right one"
        )
    return data


def decode(data: bytes) -> str:
    """Text from UTF-8 or UTF-16, marked or not, or else Windows-1252; every line ends in a line feed."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    elif b"\0" in data[:2]:
        text = data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    else:
        # Byte by byte, since text pasted from an older file leaves both in one.
        text = data.decode("utf-8-sig", "surrogateescape")
        text = text if text.isascii() else text.translate(_WINDOWS)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def is_archive(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def unreadable(file: str, kind: str) -> SpecError:
    return SpecError(
        [Problem(file, None, "", f"this is not a readable {kind} file", "open it and save it again")]
    )


def archive(data: bytes, file: str) -> zipfile.ZipFile:
    """A KMZ or XLSX file. No member can unpack to more than the size that it declares."""
    try:
        found = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise unreadable(file, "KMZ or XLSX") from None
    if sum(each.file_size for each in found.infolist()) > LARGEST_UNPACKED:
        message = f"this unpacks to more than the limit of {LARGEST_UNPACKED / 1e6:g} MB"
        raise SpecError([Problem(file, None, "", message, "keep only the route or table in it")])
    return found

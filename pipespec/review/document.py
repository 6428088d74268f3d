"""Reading back a PDF that we built."""

import io
import json
import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pipespec.report.enclosures import EARLIER, RESULTS, SPEC, Enclosure, plain_name, stays_inside
from pipespec.report.output import OutputError, write_all
from pipespec.review.syntax import Irregular, inflated
from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.model import Spec
from pipespec.spec.reading.files import decode
from pipespec.spec.reading.load import from_text

LARGEST_PDF = 500_000_000


def trouble(file: str, message: str, remedy: str = "") -> SpecError:
    return SpecError([Problem(file, None, "", message, remedy)])


@contextmanager
def reading(file: str) -> Iterator[None]:
    """A damaged PDF can make its parser raise anything, and log at length."""
    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        yield
    except (SpecError, OutputError):
        raise
    except Irregular as error:
        raise trouble(
            file, f"viewers may differ on what this PDF shows: it holds {error}", "build it again"
        ) from None
    except Exception as error:
        raise trouble(
            file,
            f"this PDF is damaged, or pipespec did not build it ({type(error).__name__})",
            "build it again",
        ) from None


def is_deflated(stream: Any) -> bool:
    return stream.get("/Filter") in ("/FlateDecode", ["/FlateDecode"])


def stream_data(stream: Any) -> bytes:
    """Inflated. No release writes another filter but for a photograph, which is left as it is."""
    picture = stream.get("/Subtype") == "/Image"
    if "/F" in stream or not (
        picture or ("/DecodeParms" not in stream and (is_deflated(stream) or "/Filter" not in stream))
    ):
        raise Irregular("a stream that is encoded in an unusual way, or kept outside it")
    return inflated(stream.encoded_data) if is_deflated(stream) else bytes(stream.encoded_data)


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Readers differ on which of two equal keys counts."""
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError
    return found


@dataclass(frozen=True)
class Carried:
    file: str
    enclosures: list[Enclosure]

    def named(self, name: str) -> bytes:
        return next((each.data for each in self.enclosures if each.name == name), b"")

    @cached_property
    def stored(self) -> dict[str, Any]:
        with reading(self.file):
            document: dict[str, Any] = json.loads(self.named(RESULTS), object_pairs_hook=_once_each)
            if document["format"] != 1:
                raise trouble(self.file, "its results are in a later format", "upgrade pipespec")
            if not (
                document["version"]
                and document["status"]
                and all({"value", "unit"} <= each.keys() for each in document["values"].values())
                and all({"id", "status", "utilisation"} <= each.keys() for each in document["checks"])
            ):
                raise ValueError
            return document

    @property
    def text(self) -> str:
        return decode(self.named(SPEC))

    @property
    def files(self) -> dict[str, bytes]:
        """Those that the spec reads, by its names for them."""
        return {
            each.known_as: each.data for each in self.enclosures if each.name not in (SPEC, RESULTS, EARLIER)
        }

    @property
    def misnamed(self) -> list[str]:
        """Files that a viewer lists under another name than the one by which the spec reads them."""
        counts = Counter(enclosure.known_as for enclosure in self.enclosures)
        return [
            enclosure.name
            for enclosure in self.enclosures
            if not enclosure.name.startswith("outside/")
            and (counts[enclosure.known_as] > 1 or enclosure.name != plain_name(enclosure.known_as))
            and enclosure.name not in (SPEC, RESULTS, EARLIER)
        ]

    def fetch(self, name: str, limit: int) -> bytes:
        if name not in self.files:
            raise trouble(self.file, "the report does not carry this file")
        return self.files[name]

    def spec(self) -> Spec:
        return from_text(self.text, Path(f"{self.file}:{SPEC}"), self.fetch)


def carried_by(data: bytes, file: str) -> Carried:
    from pyhanko.pdf_utils.reader import PdfFileReader

    with reading(file):
        root = PdfFileReader(io.BytesIO(data), strict=False).root
        listed = (
            root["/Names"]["/EmbeddedFiles"]["/Names"]
            if "/EmbeddedFiles" in root.get("/Names", {}) or "/AF" in root
            else []
        )
        entries = (listed[index].get_object() for index in range(1, len(listed), 2))
        found = [
            Enclosure(str(each["/UF"]), str(each.get("/Desc", "")), stream_data(each["/EF"]["/F"]))
            for each in entries
        ]
    if not {SPEC, RESULTS} <= {each.name for each in found}:
        raise trouble(file, "this PDF does not carry a spec and its results", "give one that pipespec built")
    return Carried(file, found)


def extract(carried: Carried, directory: Path) -> list[Path]:
    files, inside = {}, directory.resolve()
    for each in carried.enclosures:
        path = directory / each.name
        if not stays_inside(each.name) or not path.resolve().is_relative_to(inside):
            raise OutputError(f"'{each.name}' would land outside {directory}; nothing was written")
        if path.exists() or path.is_symlink() or path in files:
            raise OutputError(f"{path} exists already; nothing was written. Give an empty folder")
        files[path] = each.data
    return write_all(files)

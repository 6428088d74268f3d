"""HTML to PDF, with nothing fetched and nothing that varies from run to run."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any

_INSTALL = """The PDF needs the Pango library, which was not found. The other files were written. To install it:
  Debian, Ubuntu  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS           brew install pango
  Windows         install MSYS2, run 'pacman -S mingw-w64-x86_64-pango' in it, and set
                  WEASYPRINT_DLL_DIRECTORIES to its mingw64\\bin folder"""


class NoPango(Exception):
    pass


def _weasyprint() -> Any:
    try:
        # It prints its own advice when a library is missing.
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            import weasyprint
    except OSError:
        raise NoPango(_INSTALL) from None
    return weasyprint


@contextmanager
def _pinned_clock() -> Iterator[None]:
    """Font subsets are stamped with the time unless this variable gives one."""
    name = "SOURCE_DATE_EPOCH"
    before, os.environ[name] = os.environ.get(name), "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ[name]
        else:
            os.environ[name] = before


def to_pdf(html: str, identifier: str) -> bytes:
    weasyprint = _weasyprint()
    # The page carries its fonts and pictures inside it.
    fetcher = weasyprint.URLFetcher(allowed_protocols=["data"])
    with _pinned_clock():
        document = weasyprint.HTML(string=html, url_fetcher=fetcher)
        return bytes(document.write_pdf(pdf_identifier=identifier[:32].encode()))

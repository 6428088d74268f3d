"""All the outputs of one design."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from pipespec.record import export
from pipespec.record.blocks import Chapter
from pipespec.record.display import Display
from pipespec.record.model import Results
from pipespec.report.enclosures import RESULTS, enclosures
from pipespec.report.folder import HTML, PDF, Folder
from pipespec.report.html import chapter_html, report_html
from pipespec.report.output import OutputError, locked, refuse_if_read, refuse_if_signed, write_all
from pipespec.report.pdf import NoPango, to_pdf

Progress = Callable[[int, int], None]


def _pdf(results: Results, html: str, stored: bytes, progress: Progress | None = None) -> bytes:
    front = results.front
    return to_pdf(
        html, front.input_hash, enclosures(front, stored), [each.id for each in results.chapters], progress
    )


def rendered(results: Results) -> tuple[str, bytes]:
    """The report as HTML and as PDF, with nothing written."""
    html = report_html(results)
    return html, _pdf(results, html, b"{}")


def folder_of(results: Results, directory: Path) -> Folder:
    return Folder(directory, tuple(results.front.paths.values()))


def tables(results: Results, stems: Iterable[str]) -> dict[str, bytes]:
    """The mark at the start tells Excel that the text is UTF-8."""
    display = Display.of(results)
    return {
        f"{stem}.csv": export.as_csv(results.exports[stem](), display).encode("utf-8-sig") for stem in stems
    }


def names_of(results: Results) -> list[str]:
    return [PDF, HTML, RESULTS, *(f"{stem}.csv" for stem in results.exports)]


def build(results: Results, directory: Path, *, pdf: bool, progress: Progress | None = None) -> list[Path]:
    def part(start: int, share: int) -> Progress | None:
        return (lambda done, total: progress(start + share * done // total, 100)) if progress else None

    folder = folder_of(results, directory)
    folder.check(names_of(results))
    html, stored = report_html(results, part(0, 20)), export.as_json(export.as_dict(results)).encode()
    files = {HTML: html.encode(), RESULTS: stored, **tables(results, results.exports)}
    if not pdf:
        return folder.write(files)
    try:
        document = _pdf(results, html, stored, part(20, 80))
    except NoPango as error:
        written = folder.write(files)
        stale = f"\n{directory / PDF} is from an earlier build." if (directory / PDF).exists() else ""
        raise OutputError(f"{error}{stale}", written) from None
    return folder.write({PDF: document, **files})


def _check_target(target: Path, inputs: Iterable[Path]) -> None:
    """Only an earlier PDF gives way to a new one."""
    refuse_if_read([target], inputs)
    refuse_if_signed(target)
    with suppress(OSError):
        if target.is_file() and target.read_bytes()[:4] not in (b"", b"%PDF"):
            raise OutputError(f"{target} is not a PDF, and was left as it is; give another name")


def build_chapter(results: Results, chapter: Chapter, target: Path, inputs: Sequence[Path] = ()) -> Path:
    _check_target(target, inputs)
    try:
        document = to_pdf(chapter_html(results, chapter), results.front.input_hash)
    except NoPango as error:
        raise OutputError(str(error)) from None
    with locked(target.parent):
        _check_target(target, inputs)
        return write_all({target: document})[0]

"""Whether a signed report is what it says it is. Nothing here uses the network."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from pipespec.report.pdf import ROLES
from pipespec.review import results
from pipespec.review.content import Content
from pipespec.review.document import LARGEST_PDF, carried_by, reading, trouble
from pipespec.review.findings import Finding, some
from pipespec.review.inputs import changed_inputs
from pipespec.review.judging import Judged, JudgedStamp, judged, of_roles
from pipespec.review.pages import PAGES
from pipespec.review.sides import Side
from pipespec.review.signatures import Signed, signed_in
from pipespec.review.trust import Trust
from pipespec.spec.errors import SpecError
from pipespec.spec.reading.files import read_bytes

_EXITS = {"fail": 1, "unsafe": 3}


@dataclass
class Verification:
    findings: list[Finding] = field(default_factory=list)
    signatures: list[Judged] = field(default_factory=list)
    stamps: list[JudgedStamp] = field(default_factory=list)
    # None if the report is too damaged to say.
    report: dict[str, Any] | None = None
    moved: list[dict[str, Any]] = field(default_factory=list)

    @property
    def exit_code(self) -> int:
        return min((_EXITS[each.level] for each in self.findings if each.level in _EXITS), default=0)

    @property
    def unsigned(self) -> list[str]:
        return [role for role in ROLES if role not in (each.signature.role for each in self.signatures)]

    @property
    def pages(self) -> Finding | None:
        return next((finding for finding in self.findings if finding.id == PAGES), None)

    @property
    def partly_compared(self) -> Finding | None:
        """Why the pages were not fully compared, and what was."""
        return self.pages if self.pages and self.pages.level == "note" else None

    @property
    def statement(self) -> str:
        partly, unsafe = self.partly_compared, "today's methods do not pass its design"
        if self.exit_code == _EXITS["fail"]:
            return "The report is not verified" + (f": {partly.message}." if partly else ".")
        if partly:
            return (
                f"The signatures are valid, but {partly.message}. The pages may not show what the spec gives"
                + f", and {unsafe}" * bool(self.exit_code)
                + "."
            )
        return f"The report is authentic, but {unsafe}." if self.exit_code else "The report is authentic."

    def as_dict(self) -> dict[str, Any]:
        sound, compared = self.exit_code != _EXITS["fail"], bool(self.pages and self.pages.level == "ok")
        return {
            "format": 1,
            "exit_code": self.exit_code,
            # Scripts rely on this for reports of earlier releases, whose pages cannot be fully compared.
            "authentic": sound,
            "authentic_in_full": sound and compared,
            "pages_compared": compared,
            "statement": self.statement,
            "report": self.report,
            "signatures": [each.as_dict() for each in self.signatures],
            "document_timestamps": [stamp.as_dict() for stamp in self.stamps],
            "unsigned": self.unsigned,
            "moved": self.moved,
            "findings": [asdict(each) for each in self.findings],
        }


def _of_file(signed: Signed) -> Iterator[Finding]:
    yield from (Finding("file", "fail", each) for each in signed.tampering)
    if not signed.signatures:
        yield Finding("signature", "fail", "the report is unsigned")
    elif not signed.tampering:
        yield Finding(
            "file", "ok", "nothing but signatures" + " and timestamps" * bool(signed.stamps) + " was added"
        )


def _against(report: Side, other: Side) -> Finding:
    if changed := [each.key for each in changed_inputs(report.spec, other.spec)]:
        return Finding("spec", "fail", f"{other.name} is not the design in the report: {some(changed)}")
    return Finding("spec", "ok", f"{other.name} is the design in the report")


def verify(
    report: Path,
    trust: Trust,
    spec: Side | None = None,
    required: Sequence[str] = (),
    at: datetime | None = None,
    *,
    strict: bool = False,
) -> Verification:
    """A report too damaged to read is a finding too."""
    data, file, found = read_bytes(report, LARGEST_PDF), str(report), Verification()
    if b"%PDF" not in data[:1024] and b"/ByteRange" not in data:
        raise trouble(file, "this is not a PDF")
    try:
        signed = signed_in(data, file)
        with reading(file):
            found.signatures, found.stamps = judged(signed, trust, at, strict=strict)
        found.findings += (finding for each in found.signatures for finding in each.findings())
        found.findings += (stamp.finding() for stamp in found.stamps)
        found.findings += [*_of_file(signed), *of_roles(signed.signatures, required)]
        content = Content(data, carried_by(data, file))
        found.findings += content.findings()
        if strict and found.partly_compared:
            found.findings.append(
                Finding("strict", "fail", "--strict requires that the pages be fully compared")
            )
        found.report = content.summary()
        found.moved = [] if content.refusal else results.moved(content.side)
        found.findings += [_against(content.side, spec)] if spec else []
    except SpecError as error:
        found.findings.append(Finding("file", "fail", some(error.problems)))
    return found

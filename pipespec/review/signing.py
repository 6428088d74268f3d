"""PAdES signatures in the cover's boxes."""

import io
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pyhanko.pdf_utils.font.opentype import GlyphAccumulatorFactory
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.text import TextBoxStyle
from pyhanko.sign import fields, signers
from pyhanko.sign.timestamps import HTTPTimeStamper
from pyhanko.stamp import TextStampStyle

from pipespec.assets import TEMPLATES
from pipespec.record.display import inert
from pipespec.report.output import rewrite
from pipespec.review.content import Content
from pipespec.review.document import LARGEST_PDF, carried_by, reading, trouble
from pipespec.review.keys import signer_in
from pipespec.review.results import failed_in
from pipespec.review.signatures import Signature, signed_in
from pipespec.review.trust import Certificate, may_sign, name_of, out_of_date
from pipespec.spec.reading.files import read_bytes

_TIMESTAMP_SECONDS = 20


class Unsignable(Exception):
    """The report is sound as a file, but may not be signed."""


def _earlier(data: bytes, file: str, role: str) -> list[Signature]:
    signed = signed_in(data, file)
    if taken := [each.signer for each in signed.signatures if each.role == role]:
        raise Unsignable(f"{file} is already signed as {role}, by {taken[0]}")
    if signed.tampering or not all(each.intact for each in signed.signatures):
        why = next(iter(signed.tampering), "a signature is invalid")
        raise Unsignable(f"{file} was changed after it was built or signed: {why}; run pipespec verify")
    return signed.signatures


def _examine(content: Content) -> Iterator[str]:
    """Raises Unsignable unless the report is true to its spec and passes. Gives what the signer should know."""
    file, shown = content.carried.file, failed_in(content.carried.stored)
    failing = [] if content.refusal else content.side.results.unwaived
    if failing := failing or [id for id, reason in shown.items() if not reason]:
        raise Unsignable(
            f"{file} fails {', '.join(failing)}; mend the design, or name each under waivers with a reason"
        )
    for finding in content.findings():
        if finding.level in ("fail", "unsafe"):
            raise Unsignable(f"{file}: {finding.message}; build it again from its spec")
        if finding.level == "note":
            yield from (finding.message, *(f"  {each}" for each in finding.details))


def _refuse_if_unfit(certificate: Certificate, key: Path, moment: datetime) -> None:
    if lapsed := out_of_date(certificate, moment):
        raise Unsignable(f"{key}: {lapsed.why}; sign with a current key")
    if not may_sign(certificate):
        raise Unsignable(f"{key}: its certificate is not for signing; use one that is")


def _with_signature(data: bytes, role: str, signer: signers.SimpleSigner, timestamp: str | None) -> bytes:
    font = GlyphAccumulatorFactory(str(TEMPLATES / "fonts" / "STIXTwoText-Regular.ttf"), font_size=10)
    style = TextStampStyle(
        stamp_text="%(name)s\n%(ts)s",
        text_box_style=TextBoxStyle(font=font, font_size=10),
        border_width=0,
        timestamp_format="%Y-%m-%d %H:%M %Z",
    )
    details = signers.PdfSignatureMetadata(
        field_name=role, reason=role, md_algorithm="sha256", subfilter=fields.SigSeedSubFilter.PADES
    )
    clock = _Clock(timestamp, timeout=_TIMESTAMP_SECONDS) if timestamp else None
    signed = signers.PdfSigner(details, signer, timestamper=clock, stamp_style=style).sign_pdf(
        IncrementalPdfFileWriter(io.BytesIO(data)),
        existing_fields_only=True,
        appearance_text_params={"name": inert(name_of(signer.signing_cert))},
    )
    return bytes(signed.getvalue())


class _Clock(HTTPTimeStamper):
    """Tells a server's fault from a damaged PDF."""

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        try:
            return await super().async_timestamp(message_digest, md_algorithm)
        except Exception as error:
            raise trouble(
                "--timestamp",
                f"the server gave no timestamp ({type(error).__name__}), so nothing was signed",
                "check the address and the connection, or sign with no timestamp",
            ) from None


def sign(
    report: Path, role: str, key: Path, passphrase: str, timestamp: str | None = None
) -> tuple[str, list[str]]:
    """Add a signature in place. Returns the signer's name, and notes for them."""
    if timestamp is not None and not timestamp.lower().startswith(("http://", "https://")):
        raise trouble("--timestamp", "this is not a web address", "start it with http:// or https://")
    data, file = read_bytes(report, LARGEST_PDF), str(report)
    content = Content(data, carried_by(data, file))
    earlier, signer = _earlier(data, file, role), signer_in(key, passphrase)
    _refuse_if_unfit(signer.signing_cert, key, datetime.now(UTC))
    notes = list(_examine(content))
    with reading(file):
        signed = _with_signature(data, role, signer, timestamp)
    made = signed_in(signed, file).signatures[-1]
    if timestamp and not (made.stamp and made.stamp.intact):
        raise trouble(
            "--timestamp", "the server's timestamp is invalid, so nothing was signed", "use another server"
        )
    if made.stamp:
        _refuse_if_unfit(made.certificate, key, made.stamp.time)
    notes += (f"the same person has signed as {each.role}" for each in earlier if each.same_person(made))
    if not rewrite(report, data, signed):
        raise Unsignable(f"{file} changed while it was being checked; sign it again")
    return made.signer, notes

"""PAdES signatures in the cover's boxes."""

import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from asn1crypto import crl
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils.font.opentype import GlyphAccumulatorFactory
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.text import TextBoxStyle
from pyhanko.sign import fields, signers
from pyhanko.sign.timestamps import HTTPTimeStamper
from pyhanko.sign.validation.dss import DocumentSecurityStore
from pyhanko.stamp import TextStampStyle

from pipespec.assets import TEMPLATES
from pipespec.record.display import inert
from pipespec.report.output import rewrite
from pipespec.review import trust
from pipespec.review.content import Content
from pipespec.review.document import LARGEST_PDF, carried_by, reading, trouble
from pipespec.review.findings import Finding
from pipespec.review.keys import signer_in
from pipespec.review.pages import PAGES
from pipespec.review.results import failed_in
from pipespec.review.revocation import RevocationList, Revocations
from pipespec.review.signatures import COMPARED, Signed, Stamp, signed_in
from pipespec.review.trust import Certificate, may_sign, name_of, out_of_date, stamps_time
from pipespec.spec.reading.files import read_bytes

_TIMESTAMP_SECONDS = 20


class Unsignable(Exception):
    """The report is sound as a file, but may not be signed."""


@dataclass(frozen=True)
class Evidence:
    """What a verifier will need once the authorities no longer publish it. The report carries it (PAdES B-LT)."""

    certificates: Sequence[Certificate] = ()
    lists: Sequence[RevocationList] = ()

    def writer(self, data: bytes, more: Sequence[Certificate]) -> IncrementalPdfFileWriter:
        """A new revision of the report, with this and `more` in its security store."""
        writer = IncrementalPdfFileWriter(io.BytesIO(data))
        lists = [crl.CertificateList.load(listing.public_bytes(Encoding.DER)) for listing in self.lists]
        DocumentSecurityStore.supply_dss_in_writer(
            writer, None, certs=[*more, *self.certificates], crls=lists
        )
        return writer


def _unchanged(data: bytes, file: str) -> Signed:
    signed = signed_in(data, file)
    if signed.tampering or not all(signature.intact for signature in signed.signatures):
        why = next(iter(signed.tampering), "a signature is invalid")
        raise Unsignable(f"{file} was changed after it was built or signed: {why}; run pipespec verify")
    return signed


def _examine(content: Content) -> Iterator[Finding]:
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
            yield finding


def _refuse_if_unfit(certificate: Certificate, key: Path, moment: datetime) -> None:
    if lapsed := out_of_date(certificate, moment):
        raise Unsignable(f"{key}: {lapsed.why}; sign with a current key")
    if not may_sign(certificate):
        raise Unsignable(f"{key}: its certificate is not for signing; use one that is")


def _with_signature(
    writer: IncrementalPdfFileWriter,
    role: str,
    signer: signers.SimpleSigner,
    clock: "_Clock | None",
    *,
    compared: bool,
) -> bytes:
    font = GlyphAccumulatorFactory(str(TEMPLATES / "fonts" / "STIXTwoText-Regular.ttf"), font_size=10)
    style = TextStampStyle(
        stamp_text="%(name)s\n%(ts)s",
        text_box_style=TextBoxStyle(font=font, font_size=10),
        border_width=0,
        timestamp_format="%Y-%m-%d %H:%M %Z",
    )
    details = signers.PdfSignatureMetadata(
        field_name=role,
        reason=f"{role}; {COMPARED[compared]}",
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
    )
    signed = signers.PdfSigner(details, signer, timestamper=clock, stamp_style=style).sign_pdf(
        writer,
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
                f"the server gave no timestamp ({type(error).__name__}), so nothing was changed",
                "check the address and the connection",
            ) from None


def _clock_at(address: str) -> _Clock:
    if not address.lower().startswith(("http://", "https://")):
        raise trouble("--timestamp", "this is not a web address", "start it with http:// or https://")
    return _Clock(address, timeout=_TIMESTAMP_SECONDS)


def _sound(stamp: Stamp | None) -> Stamp:
    if not (stamp and stamp.intact and stamps_time(stamp.certificate)) or out_of_date(
        stamp.certificate, stamp.time
    ):
        message = (
            "the server's timestamp is invalid, or its certificate is not fit for one, so nothing was changed"
        )
        raise trouble("--timestamp", message, "use another server")
    return stamp


def _replace(report: Path, before: bytes, after: bytes) -> None:
    if not rewrite(report, before, after):
        raise Unsignable(f"{report} changed while it was being checked; try again")


def sign(
    report: Path,
    role: str,
    key: Path,
    passphrase: str,
    timestamp: str | None,
    evidence: Evidence,
    consent: Callable[[Sequence[Finding], bool], None],
) -> str:
    """Add a signature in place, and return the signer's name.

    Before anything is signed, `consent` is given what the signer should know, and whether the pages were fully
    compared. It may raise Unsignable.
    """
    clock = None if timestamp is None else _clock_at(timestamp)
    data, file = read_bytes(report, LARGEST_PDF), str(report)
    content, earlier = Content(data, carried_by(data, file)), _unchanged(data, file).signatures
    if taken := [signature.signer for signature in earlier if signature.role == role]:
        raise Unsignable(f"{file} is already signed as {role}, by {taken[0]}")
    signer = signer_in(key, passphrase)
    certificate, chain = signer.signing_cert, [signer.signing_cert, *signer.cert_registry]
    _refuse_if_unfit(certificate, key, trust.now())
    if Revocations(certificate, [*chain, *evidence.certificates], evidence.lists).revoked_by(trust.now()):
        raise Unsignable(f"{key}: its certificate is revoked; sign with a current key")
    notes = list(_examine(content))
    compared = not any(note.id == PAGES for note in notes)
    same = (signature.role for signature in earlier if signature.is_by(certificate))
    notes += (Finding("roles_shared", "note", f"the same person has signed as {other}") for other in same)
    consent(notes, compared)
    with reading(file):
        signed = _with_signature(evidence.writer(data, chain), role, signer, clock, compared=compared)
    made = _unchanged(signed, file).signatures[-1]
    if clock:
        _refuse_if_unfit(certificate, key, _sound(made.stamp).time)
    _replace(report, data, signed)
    return made.signer


def restamp(report: Path, timestamp: str, evidence: Evidence) -> tuple[Stamp, list[str]]:
    """Add a document timestamp in place (PAdES B-LTA). Returns it, and what it came too late for."""
    clock, data, file = _clock_at(timestamp), read_bytes(report, LARGEST_PDF), str(report)
    if not (before := _unchanged(data, file)).signatures:
        raise Unsignable(f"{file} is unsigned; sign it first")
    stamps = [*filter(None, (signature.stamp for signature in before.signatures)), *before.stamps]
    used = [certificate for stamp in stamps for certificate in (stamp.certificate, *stamp.others)]
    used += (
        certificate
        for signature in before.signatures
        for certificate in (signature.certificate, *signature.others)
    )
    with reading(file):
        stamper = signers.PdfTimeStamper(clock, field_name=f"timestamp-{len(before.stamps) + 1}")
        stamped = bytes(stamper.timestamp_pdf(evidence.writer(data, used), "sha256").getvalue())
    made = _sound(_unchanged(stamped, file).stamps[-1])
    _replace(report, data, stamped)
    # Whatever no earlier document timestamp covers rested on its own certificate until now.
    last = before.stamps[-1].revision if before.stamps else -1
    exposed = [stamp.certificate for stamp in before.stamps[-1:]]
    exposed += (
        (signature.stamp or signature).certificate
        for signature in before.signatures
        if signature.revision > last
    )
    lapsed = filter(None, (out_of_date(certificate, made.time) for certificate in exposed))
    return made, [*dict.fromkeys(f"{standing.why}, before this timestamp" for standing in lapsed)]

"""The signatures in a report: who made each, whether it holds, and what was added after it."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import Any

from asn1crypto import x509 as asn1
from cryptography import x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature, validate_pdf_timestamp
from pyhanko_certvalidator import ValidationContext

from pipespec.review.document import reading, stream_data
from pipespec.review.revocation import RevocationList
from pipespec.review.structure import visible
from pipespec.review.syntax import check_file
from pipespec.review.trust import Certificate, name_of

# The end of a signature's reason, which it covers, by whether the pages were fully compared with the spec.
COMPARED = {True: "pages compared with the spec", False: "pages not fully compared with the spec"}


@dataclass(frozen=True)
class Stamp:
    time: datetime
    intact: bool
    certificate: Certificate
    others: Sequence[Certificate]
    revision: int


@dataclass(frozen=True)
class Signature:
    role: str
    certificate: Certificate
    others: Sequence[Certificate]
    # By the signer's own clock.
    claimed: datetime | None
    # What it covers is as it was signed.
    intact: bool
    stamp: Stamp | None
    revision: int
    # What the signer's program recorded. None if it recorded nothing.
    pages_compared: bool | None

    @property
    def signer(self) -> str:
        return name_of(self.certificate)

    def is_by(self, certificate: Certificate) -> bool:
        """The same key or the same name is one person."""
        same_key = self.certificate.public_key.dump() == certificate.public_key.dump()
        return bool(same_key) or self.signer.casefold() == name_of(certificate).casefold()


@dataclass(frozen=True)
class Signed:
    signatures: list[Signature]
    # What the file holds, or gained after a signature, that it may not.
    tampering: list[str]
    # Document timestamps, oldest first.
    stamps: list[Stamp]
    # What it carries for checking them all in later years.
    lists: list[RevocationList]


def _certificates(signed_data: Any) -> list[Certificate]:
    return [choice.chosen for choice in signed_data["certificates"] if choice.name == "certificate"]


def _stamp(embedded: Any, status: Any, carried: list[Certificate]) -> Stamp | None:
    if not (token := status.timestamp_validity):
        return None
    held = next(
        attribute["values"][0]["content"]
        for attribute in embedded.signer_info["unsigned_attrs"]
        if attribute["type"].native == "signature_time_stamp_token"
    )
    others = [*_certificates(held), *carried]
    return Stamp(
        token.timestamp, token.intact and token.valid, token.signing_cert, others, embedded.signed_revision
    )


def _signature(embedded: Any, status: Any, carried: list[Certificate]) -> Signature:
    reason = str(embedded.sig_object.get("/Reason", ""))
    return Signature(
        embedded.field_name,
        status.signing_cert,
        [*embedded.other_embedded_certs, *carried],
        embedded.self_reported_timestamp,
        status.intact and status.valid,
        _stamp(embedded, status, carried),
        embedded.signed_revision,
        next((compared for compared, words in COMPARED.items() if reason.endswith(f"; {words}")), None),
    )


def _added(status: Any, *, last: bool) -> bool:
    if last:
        return bool(status.coverage != SignatureCoverageLevel.ENTIRE_FILE)
    level = status.modification_level
    return (
        level is None or level > ModificationLevel.FORM_FILLING or getattr(status, "docmdp_ok", None) is False
    )


def _security_store(reader: PdfFileReader, key: str) -> list[bytes]:
    store = reader.root["/DSS"] if "/DSS" in reader.root else {}  # noqa: SIM401
    return [stream_data(reference.get_object()) for reference in store[key]] if key in store else []


def _changes(reader: PdfFileReader, embedded: Sequence[Any]) -> Iterator[str]:
    states = [visible(reader.get_historical_root(field.signed_revision)) for field in embedded]
    for (before, after), field in zip(pairwise(states), embedded[1:], strict=True):
        role = "" if field.sig_object_type == "/DocTimeStamp" else field.field_name
        occasion = f"{role} was signed" if role else "it was timestamped"
        yield from (f"{what} when {occasion}" for what in after.changes_since(before, role))


def signed_in(data: bytes, file: str) -> Signed:
    signatures, stamps, tampering = [], [], list[str]()
    with reading(file):
        reader = PdfFileReader(io.BytesIO(data))
        check_file(data, reader)
        carried = [*map(asn1.Certificate.load, _security_store(reader, "/Certs"))]
        embedded = sorted(reader.embedded_signatures, key=lambda field: field.signed_revision)
        for field in embedded:
            # Trust is judged apart, at the time that a timestamp or the user gives.
            nobody = ValidationContext(trust_roots=[], allow_fetching=False)
            status: Any
            if field.sig_object_type == "/DocTimeStamp":
                status, others = (
                    validate_pdf_timestamp(field, nobody),
                    [*_certificates(field.signed_data), *carried],
                )
                intact = status.intact and status.valid
                stamps.append(
                    Stamp(status.timestamp, intact, status.signing_cert, others, field.signed_revision)
                )
                tampering += ["a document timestamp is invalid"] * (not intact)
            else:
                status = validate_pdf_signature(field, nobody, nobody)
                signatures.append(_signature(field, status, carried))
            if _added(status, last=field is embedded[-1]):
                tampering.append("something other than a signature or a timestamp was added after signing")
        final = visible(reader.root)
        tampering += (*_changes(reader, embedded), *final.foreign())
        filled = {role for role, box in final.boxes.items() if "/V" in box}
        if filled - {signature.role for signature in signatures} or len(final.stamps) != len(stamps):
            tampering.append("a box looks signed, and holds no signature")
        lists = [*map(x509.load_der_x509_crl, _security_store(reader, "/CRLs"))]
    return Signed(signatures, list(dict.fromkeys(tampering)), stamps, lists)

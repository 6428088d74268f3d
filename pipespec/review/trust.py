"""Whether a certificate is to be trusted at a given time. Nothing here uses the network."""

import asyncio
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, Literal

from cryptography import x509
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.errors import PathError, ValidationError

from pipespec.review.document import trouble
from pipespec.review.revocation import RevocationList, Revocations
from pipespec.spec.reading.files import read_bytes

_LARGEST_FILE = 50_000_000
_SIGNING = {"digital_signature", "non_repudiation"}
_CLOCK_SKEW = timedelta(minutes=10)
State = Literal[
    "trusted", "untrusted", "expired", "not yet valid", "revoked", "revocation unknown", "not renewed"
]
# pyHanko's certificates are asn1crypto's, which has no types.
Certificate = Any


@dataclass(frozen=True)
class Standing:
    state: State
    why: str = ""


def now() -> datetime:
    return datetime.now(UTC)


def name_of(certificate: Certificate) -> str:
    subject = certificate.subject
    return " ".join(str(subject.native.get("common_name") or subject.human_friendly).split())


def certificates_in(paths: Sequence[Path]) -> Iterator[Certificate]:
    for path in paths:
        data = read_bytes(path, _LARGEST_FILE)
        try:
            found = [each for each in load_certs_from_pemder_data(data) if each.subject.native is not None]
        except (ValueError, TypeError):
            found = []
        if not found:
            raise trouble(str(path), "this holds no certificate", "give a PEM file, such as keygen writes")
        yield from found


def lists_in(paths: Sequence[Path]) -> Iterator[RevocationList]:
    for path in paths:
        data = read_bytes(path, _LARGEST_FILE)
        blocks = re.findall(rb"-----BEGIN X509 CRL-----[^-]*-----END X509 CRL-----", data)
        try:
            lists = [*map(x509.load_pem_x509_crl, blocks)] if blocks else [x509.load_der_x509_crl(data)]
        except (ValueError, x509.InvalidVersion):
            raise trouble(str(path), "this is not a revocation list", "give a CRL, as PEM or DER") from None
        yield from lists


def _whose(certificate: Certificate) -> str:
    return f"the certificate of {name_of(certificate)}"


def _revoked(certificate: Certificate, since: datetime) -> str:
    return f"{_whose(certificate)} was revoked from {since:%Y-%m-%d %H:%M} UTC"


def out_of_date(certificate: Certificate, moment: datetime) -> Standing | None:
    whose = _whose(certificate)
    if moment > certificate.not_valid_after:
        return Standing("expired", f"{whose} expired on {certificate.not_valid_after:%Y-%m-%d}")
    if moment < certificate.not_valid_before:
        return Standing(
            "not yet valid", f"{whose} is valid only from {certificate.not_valid_before:%Y-%m-%d}"
        )
    return None


def _uses(certificate: Certificate) -> set[str] | None:
    return certificate.key_usage_value.native if certificate.key_usage_value else None


def stamps_time(certificate: Certificate) -> bool:
    """RFC 3161, 2.3: timestamping must be its only purpose, in a critical extension."""
    purposes, uses = certificate.extended_key_usage_value, _uses(certificate)
    return (
        bool(purposes)
        and purposes.native == ["time_stamping"]
        and "extended_key_usage" in certificate.critical_extensions
        and (uses is None or bool(uses & _SIGNING))
    )


def may_sign(certificate: Certificate) -> bool:
    uses, purposes = _uses(certificate), certificate.extended_key_usage_value
    only_time = bool(purposes) and purposes.native == ["time_stamping"]
    return not only_time and (uses is None or bool(uses & _SIGNING))


def _is_authority(certificate: Certificate) -> bool:
    uses = _uses(certificate)
    return bool(certificate.ca) and (uses is None or "key_cert_sign" in uses)


@dataclass(frozen=True)
class Trust:
    certificates: Sequence[Certificate] = ()
    # Trusted for timestamps and nothing else.
    clocks: Sequence[Certificate] = ()
    lists: Sequence[RevocationList] = ()
    # Those inside the report. Their issuer's signature vouches for them, as for any other.
    carried_lists: Sequence[RevocationList] = ()

    def _path(self, own: Certificate, others: Sequence[Certificate], moment: datetime) -> list[Certificate]:
        """Up to a trusted certificate, whatever the date. One that is no CA vouches for itself alone."""
        if any(own.dump() == each.dump() for each in self.certificates):
            return [own]
        issuers = [each.issuer for each in (own, *others)]
        roots = [each for each in self.certificates if each.subject in issuers and _is_authority(each)]
        # An issuer's renewed certificate may be trusted beside its old one.
        roots.sort(key=lambda each: bool(out_of_date(each, moment)))
        for when in (moment, *sorted(each.not_valid_before for each in (own, *others, *roots))):
            for root in roots:
                context = ValidationContext(trust_roots=[root], moment=when, allow_fetching=False)
                with suppress(PathError, ValidationError):
                    path = asyncio.run(CertificateValidator(own, others, context).async_validate_path())
                    below = list(path.iter_certs(include_root=False))[::-1]
                    limit = root.max_path_length
                    if below and (limit is None or len(below) - 1 <= limit):
                        return [*below, root]
        return []

    def _revocations(self, path: Sequence[Certificate], others: Sequence[Certificate]) -> list[Revocations]:
        known, lists = [*path, *others, *self.certificates], [*self.lists, *self.carried_lists]
        return [Revocations(certificate, known, lists) for certificate in path] if lists else []

    def standing(self, own: Certificate, others: Sequence[Certificate], moment: datetime) -> Standing:
        if not (path := self._path(own, others, moment)):
            return Standing(
                "untrusted", "give its certificate, or that of the CA which issued it, with --trust"
            )
        listed = self._revocations(path, others)
        for revocations in listed:
            if since := revocations.revoked_by(moment):
                return Standing("revoked", _revoked(revocations.certificate, since))
        if lapsed := next(filter(None, (out_of_date(certificate, moment) for certificate in path)), None):
            return lapsed
        return self._not_revoked(listed, moment) if listed else Standing("trusted")

    def _not_revoked(self, listed: Sequence[Revocations], moment: datetime) -> Standing:
        """Only the lists that the verifier gives make a status that is unknown a failure."""
        signer, *authorities = listed
        if signer.self_signed:
            return Standing("trusted", "self-signed, so no list covers it")
        if not signer.covered_at(moment):
            why = f"no list is complete, current and signed by the issuer of {_whose(signer.certificate)}"
            return Standing("revocation unknown", why) if self.lists else Standing("trusted", why)
        later = signer.revoked_by(datetime.max.replace(tzinfo=UTC))
        said = f"{_revoked(signer.certificate, later)}, which is later" if later else "not revoked"
        unlisted = (ca for ca in authorities[:-1] if not ca.covered_at(moment))
        return Standing(
            "trusted", said + "".join(f"; no list covers {_whose(ca.certificate)}" for ca in unlisted)
        )

    def of_clock(
        self, own: Certificate, others: Sequence[Certificate], stamped: datetime, proven: datetime
    ) -> Standing:
        """`proven` is the earliest time by which the timestamp is known to have existed.

        A key that was compromised before then could have given any time (RFC 3161, section 4).
        """
        if not stamps_time(own):
            return Standing("untrusted", "its certificate is not for timestamps alone, as RFC 3161 requires")
        if stamped > proven + _CLOCK_SKEW:
            return Standing("untrusted", "it gives a time that had not yet come")
        trust = replace(self, certificates=[*self.certificates, *self.clocks])
        if not (path := trust._path(own, others, stamped)):
            return Standing("untrusted", "give its CA with --trust-timestamps")
        for revocations in trust._revocations(path, others):
            if since := revocations.revoked_by(stamped) or revocations.revoked_by(proven, compromised=True):
                return Standing("revoked", _revoked(revocations.certificate, since))
        if lapsed := next(filter(None, (out_of_date(certificate, stamped) for certificate in path)), None):
            return lapsed
        lapsed = next(
            filter(None, (out_of_date(certificate, max(proven, stamped)) for certificate in path)), None
        )
        return (
            Standing("not renewed", f"{lapsed.why}, and no later timestamp renews it")
            if lapsed
            else Standing("trusted")
        )

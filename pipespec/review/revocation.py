"""What revocation lists say of one certificate (RFC 5280, sections 5 and 6.3). Nothing here uses the network."""

import asyncio
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from asn1crypto import crl
from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.authority import CertTrustAnchor
from pyhanko_certvalidator.errors import CRLValidationError, RevokedError, ValidationError
from pyhanko_certvalidator.path import ValidationPath
from pyhanko_certvalidator.revinfo.validate_crl import verify_crl

RevocationList = x509.CertificateRevocationList
_Reason = x509.ReasonFlags
# RFC 3161, section 4: after these, what the key signed earlier still stands.
_RETIRED = (
    _Reason.unspecified,
    _Reason.affiliation_changed,
    _Reason.superseded,
    _Reason.cessation_of_operation,
)


def _parsed(certificate: Any) -> x509.Certificate:
    return x509.load_der_x509_certificate(certificate.dump())


def _reason(entry: x509.RevokedCertificate) -> x509.ReasonFlags | None:
    reasons = (extension.value for extension in entry.extensions)
    return next((value.reason for value in reasons if isinstance(value, x509.CRLReason)), None)


def _revoked_from(entry: x509.RevokedCertificate) -> datetime:
    """A key may be known to have been lost before it was revoked."""
    values = (extension.value for extension in entry.extensions)
    earlier = (value.invalidity_date_utc for value in values if isinstance(value, x509.InvalidityDate))
    return min([entry.revocation_date_utc, *earlier])


@dataclass(frozen=True)
class Revocations:
    certificate: Any
    # Among which its issuer is sought.
    known: Sequence[Any]
    lists: Sequence[RevocationList]

    @cached_property
    def _issuer(self) -> Any:
        for candidate in self.known:
            with suppress(ValueError, TypeError, InvalidSignature):
                _parsed(self.certificate).verify_directly_issued_by(_parsed(candidate))
                return candidate
        return None

    @property
    def self_signed(self) -> bool:
        return bool(self.certificate.issuer == self.certificate.subject)

    @cached_property
    def _signed_by_issuer(self) -> list[RevocationList]:
        name = _parsed(self.certificate).issuer
        key: Any = self._issuer and _parsed(self._issuer).public_key()
        return [
            listing
            for listing in self.lists
            if key and listing.issuer == name and listing.is_signature_valid(key)
        ]

    def _entries(self) -> Iterator[x509.RevokedCertificate]:
        """Any list that its issuer signed can show it revoked, however partial or old."""
        for listing in self._signed_by_issuer:
            if (
                entry := listing.get_revoked_certificate_by_serial_number(self.certificate.serial_number)
            ) is not None:
                yield entry

    def revoked_by(self, moment: datetime, *, compromised: bool = False) -> datetime | None:
        """Since when. With `compromised`, a key that was only retired does not count."""
        entries = list(self._entries())
        released = any(
            _reason(entry) == _Reason.remove_from_crl and entry.revocation_date_utc <= moment
            for entry in entries
        )
        harmless = [_Reason.remove_from_crl, *[_Reason.certificate_hold] * released, *_RETIRED * compromised]
        dates = (_revoked_from(entry) for entry in entries if _reason(entry) not in harmless)
        return min((date for date in dates if date <= moment), default=None)

    def covered_at(self, moment: datetime) -> bool:
        """Whether the lists are current and, between them, complete for this certificate and every reason."""
        issuer = self._issuer
        if not issuer or (issuer.key_usage_value and "crl_sign" not in issuer.key_usage_value.native):
            return False
        # A list may drop a certificate once it has expired.
        lists = [
            crl.CertificateList.load(listing.public_bytes(Encoding.DER))
            for listing in self._signed_by_issuer
            if listing.last_update_utc <= self.certificate.not_valid_after
        ]
        context = ValidationContext(
            trust_roots=[issuer], crls=lists, moment=moment, retroactive_revinfo=True, allow_fetching=False
        )
        # The issuer's own standing is judged apart, and it may be no root.
        for listing in lists:
            context.revinfo_manager.record_crl_issuer(listing, issuer)  # type: ignore[no-untyped-call]
        path = ValidationPath(CertTrustAnchor(issuer), interm=[], leaf=self.certificate)
        try:
            asyncio.run(verify_crl(self.certificate, path, context))
        except RevokedError as error:
            return bool(error.revocation_dt > moment)
        except (CRLValidationError, ValidationError):
            return False
        return True

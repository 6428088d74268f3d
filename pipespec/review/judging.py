"""Whether each signature counts: at what time it is judged, and by whose word."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import combinations
from typing import Any

from pipespec.report.pdf import ROLES
from pipespec.review import trust as trusting
from pipespec.review.findings import Finding
from pipespec.review.signatures import COMPARED, Signature, Signed, Stamp
from pipespec.review.trust import Standing, Trust, may_sign, name_of


@dataclass(frozen=True)
class JudgedStamp:
    stamp: Stamp
    standing: Standing
    relied_on: bool

    @property
    def caveat(self) -> str:
        if self.standing.state == "trusted":
            return ""
        if self.relied_on:
            return f"{self.standing.why}; it is still relied on, except with --strict"
        return f"it is not relied on; {name_of(self.stamp.certificate)} is {self.standing.state}: {self.standing.why}"

    def finding(self) -> Finding:
        time, authority = self.stamp.time.astimezone(UTC), name_of(self.stamp.certificate)
        said = f"document timestamp of {time:%Y-%m-%d %H:%M} UTC by {authority}"
        return Finding(
            "document_timestamp", "note" if self.caveat else "ok", f"{said}; {self.caveat or 'trusted'}"
        )

    def as_dict(self) -> dict[str, Any]:
        return {
            "time": self.stamp.time.isoformat(),
            "authority": name_of(self.stamp.certificate),
            "valid_until": self.stamp.certificate.not_valid_after.isoformat(),
            "state": self.standing.state,
        }


@dataclass(frozen=True)
class Judged:
    signature: Signature
    standing: Standing
    # The time at which the certificate was judged, and where that came from: timestamp, at or now.
    moment: datetime
    basis: str
    # Why its timestamp is set aside, or should have been renewed.
    aside: str = ""

    @property
    def state(self) -> str:
        stamp = self.signature.stamp
        return self.standing.state if self.signature.intact and (not stamp or stamp.intact) else "invalid"

    def findings(self) -> Iterator[Finding]:
        own = self.signature
        when = self.moment if self.basis == "timestamp" else own.claimed
        clock = "by a trusted timestamp" if self.basis == "timestamp" else "by the signer's clock"
        time = f", {when.astimezone(UTC):%Y-%m-%d %H:%M} UTC {clock}" if when else ""
        state = ": ".join(filter(None, (self.state, self.standing.why)))
        if self.state == "invalid":
            state = "invalid: the report or its timestamp was changed after it was signed"
        elif self.basis == "at":
            state += f"; judged on {self.moment:%Y-%m-%d}, as asked"
        elif self.state == "expired" and self.basis == "now":
            state += "; if you can vouch that it was signed before then, give that date with --at"
        if own.pages_compared is not None:
            state += f"; signed with its {COMPARED[own.pages_compared]}"
        sound = self.state == "trusted" and own.role in ROLES
        yield Finding(
            f"signature_{own.role}",
            "ok" if sound else "fail",
            f"{own.role}: signed by {own.signer}{time}; {state}",
        )
        if self.aside:
            yield Finding(f"timestamp_{own.role}", "note", f"{own.role}: its timestamp: {self.aside}")

    def as_dict(self) -> dict[str, Any]:
        own = self.signature
        return {
            "role": own.role,
            "signer": own.signer,
            "certificate_sha256": own.certificate.sha256.hex(),
            "state": self.state,
            "claimed_time": own.claimed and own.claimed.isoformat(),
            "timestamp": self.moment.isoformat() if self.basis == "timestamp" else None,
            "judged_by": self.basis,
            "pages_compared": own.pages_compared,
        }


def _judged_stamp(stamp: Stamp, later: Sequence[JudgedStamp], trust: Trust, *, strict: bool) -> JudgedStamp:
    """It is known to have existed by the time of the first sound document timestamp after it."""
    proofs = (
        other.stamp.time for other in later if other.relied_on and other.stamp.revision > stamp.revision
    )
    standing = trust.of_clock(
        stamp.certificate, stamp.others, stamp.time, min(proofs, default=trusting.now())
    )
    accepted = standing.state == "trusted" or (standing.state == "not renewed" and not strict)
    return JudgedStamp(stamp, standing, stamp.intact and accepted)


def judged(
    signed: Signed, trust: Trust, at: datetime | None, *, strict: bool = False
) -> tuple[list[Judged], list[JudgedStamp]]:
    """The signatures, and the document timestamps."""
    trust, stamps, signatures = replace(trust, carried_lists=signed.lists), list[JudgedStamp](), []
    for stamp in reversed(signed.stamps):
        stamps.insert(0, _judged_stamp(stamp, stamps, trust, strict=strict))
    for signature in signed.signatures:
        attached = [_judged_stamp(signature.stamp, stamps, trust, strict=strict)] if signature.stamp else []
        times = [
            stamp.stamp.time
            for stamp in (*attached, *stamps)
            if stamp.relied_on and stamp.stamp.revision >= signature.revision
        ]
        # A document timestamp only shows that it was signed by then, and the user may vouch for an earlier day.
        vouched = (
            at
            and not any(stamp.relied_on for stamp in attached)
            and at < min(times, default=datetime.max.replace(tzinfo=UTC))
        )
        moment, basis = (
            (at, "at") if at and vouched else (min(times), "timestamp") if times else (trusting.now(), "now")
        )
        standing = (
            trust.standing(signature.certificate, signature.others, moment)
            if may_sign(signature.certificate)
            else Standing("untrusted", "its certificate is not for signing")
        )
        signatures.append(Judged(signature, standing, moment, basis, attached[0].caveat if attached else ""))
    return signatures, stamps


def of_roles(signatures: Sequence[Signature], required: Sequence[str]) -> Iterator[Finding]:
    if missing := [role for role in required if role not in (each.role for each in signatures)]:
        yield Finding("roles_missing", "fail", f"required, and unsigned: {', '.join(missing)}")
    for one, other in combinations(signatures, 2):
        if one.is_by(other.certificate):
            barred = one.role in required and other.role in required
            said = f"the same person, {one.signer}, signed as {one.role} and as {other.role}"
            yield Finding(
                "roles_shared",
                "fail" if barred else "note",
                said + "; they must be different people" * barred,
            )

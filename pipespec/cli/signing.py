"""`keygen`, `sign`, `restamp` and `verify`."""

import getpass
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, date, datetime, time
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pipespec.cli.console import FAILED, reporting_errors, say, stop
from pipespec.cli.review import Report

if TYPE_CHECKING:
    from pipespec.review.findings import Finding
    from pipespec.review.signing import Evidence
    from pipespec.review.verifying import Verification

PASSPHRASE = "PIPESPEC_PASSPHRASE"
_MARKS = {"ok": "ok", "note": "note", "unsafe": "UNSAFE", "fail": "FAIL"}
Certificates = Annotated[
    list[Path] | None,
    typer.Option("--cert", metavar="FILE.pem", help="A CA's certificate to embed; repeat it."),
]
Lists = Annotated[
    list[Path] | None, typer.Option("--crl", metavar="FILE", help="A revocation list to embed; repeat it.")
]


class Role(StrEnum):
    prepared = "prepared"
    checked = "checked"
    approved = "approved"


def _passphrase(*, new: bool = False) -> str:
    if PASSPHRASE in os.environ:
        return os.environ[PASSPHRASE]
    if not sys.stdin.isatty():
        raise stop(f"there is no terminal to ask for the passphrase on; set {PASSPHRASE}")
    typed = getpass.getpass("Passphrase: ")
    if new and typed != getpass.getpass("Again: "):
        raise stop("the two passphrases differ")
    return typed


def keygen(
    name: Annotated[str, typer.Option(help="Who signs.", show_default=False)],
    out: Annotated[
        Path, typer.Option(metavar="FILE.p12", help="FILE.pem is written beside it.", show_default=False)
    ],
) -> None:
    """Make a self-signed trial identity. The passphrase comes from a prompt or PIPESPEC_PASSPHRASE."""
    from pipespec.review import keys

    if not (passphrase := _passphrase(new=True)):
        raise stop("the passphrase is empty; a key needs one")
    with reporting_errors():
        for path in keys.keygen(name, out, passphrase):
            say(f"wrote {path}")


def sign(
    report: Report,
    role: Annotated[Role, typer.Option(help="The box on the cover.", show_default=False)],
    key: Annotated[Path, typer.Option(metavar="FILE.p12", help="The signer's identity.", show_default=False)],
    timestamp: Annotated[
        str | None, typer.Option(metavar="URL", help="Have this RFC 3161 server attest the time.")
    ] = None,
    cert: Certificates = None,
    crl: Lists = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Refuse unless the pages are fully compared.")
    ] = False,
    yes: Annotated[
        bool, typer.Option("--yes", help="Do not ask, if the pages are not fully compared.")
    ] = False,
) -> None:
    """Check a report against its spec, and sign it in place. The passphrase is asked for, or PIPESPEC_PASSPHRASE."""
    from pipespec.review import signing

    def consent(notes: Sequence["Finding"], compared: bool) -> None:
        _print_findings(notes)
        if compared:
            return
        if strict or (
            _on_a_terminal() and not yes and not typer.confirm("Sign pages that were not fully compared?")
        ):
            raise signing.Unsignable(f"{report} was not signed, since its pages were not fully compared")

    with _refusals():
        name = signing.sign(report, role.value, key, _passphrase(), timestamp, _evidence(cert, crl), consent)
    say(f"{report}: {role} signed by {name}")


def restamp(
    report: Report,
    timestamp: Annotated[str, typer.Option(metavar="URL", help="An RFC 3161 server.", show_default=False)],
    cert: Certificates = None,
    crl: Lists = None,
) -> None:
    """Add a document timestamp to a signed report, in place, so that its signatures outlive their certificates."""
    from pipespec.review import signing
    from pipespec.review.trust import name_of

    with _refusals():
        stamp, late = signing.restamp(report, timestamp, _evidence(cert, crl))
    for line in late:
        say(f"note  {_one_line(line)}")
    say(
        f"{report}: timestamped by {name_of(stamp.certificate)} at {stamp.time.astimezone(UTC):%Y-%m-%d %H:%M} UTC; "
        f"restamp it before {stamp.certificate.not_valid_after:%Y-%m-%d}"
    )


def _on_a_terminal() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def _evidence(certificates: list[Path] | None, lists: list[Path] | None) -> "Evidence":
    from pipespec.review.signing import Evidence
    from pipespec.review.trust import certificates_in, lists_in

    return Evidence([*certificates_in(certificates or [])], [*lists_in(lists or [])])


@contextmanager
def _refusals() -> Iterator[None]:
    from pipespec.review.signing import Unsignable

    with reporting_errors():
        try:
            yield
        except Unsignable as error:
            say(_one_line(str(error)), error=True)
            raise typer.Exit(FAILED) from None


def _one_line(text: str) -> str:
    """So that a title or a name cannot pass for a finding."""
    return " ".join(text.split())


def _roles(lists: list[str]) -> list[str]:
    named = [each.strip() for text in lists for each in text.split(",")]
    if wrong := [each for each in named if each not in Role.__members__]:
        raise stop(f"--require: '{wrong[0]}' is not a role; use {', '.join(Role)}")
    return named


def _moment(text: str) -> datetime:
    """A date alone means its end, or now if it is today."""
    now = datetime.now(UTC)
    try:
        given = datetime.fromisoformat(text)
    except ValueError:
        raise stop(f"--at: '{text}' is not a date; write it as 2026-03-02 or 2026-03-02T14:30") from None
    try:
        day = date.fromisoformat(text)
    except ValueError:
        return given if given.tzinfo else given.replace(tzinfo=UTC)
    return now if day == now.date() else datetime.combine(day, time(23, 59, 59), UTC)


def _print_findings(findings: Sequence["Finding"]) -> None:
    for finding in findings:
        say(f"{_MARKS[finding.level]:<4}  {_one_line(finding.message)}")
        for line in finding.details:
            say(f"        {_one_line(line)}")


def _print(found: "Verification") -> None:
    _print_findings(found.findings)
    if not (report := found.report):
        say(f"\n{_one_line(found.statement)}")
        return
    verdict = f"the design fails {', '.join(report['failed'])}" if report["failed"] else "the design passes"
    rows = [(name, report[name] or "not stated") for name in ("title", "document", "revision")]
    rows += [
        ("verdict", verdict),
        *(("waiver", f"{each['check']}: {each['reason']}") for each in report["waivers"]),
    ]
    rows += [("not assessed", each.get("message")) for each in report["not_assessed"]]
    say(
        f"\n{_one_line(found.statement)} {'What it claims' if found.exit_code == FAILED else 'What was signed'}:"
    )
    for name, text in (*rows, ("unsigned roles", ", ".join(found.unsigned) or "none")):
        say(f"  {name:<15} {_one_line(str(text))}")


def verify(
    report: Report,
    trust: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE.pem", help="A signer's or a CA's certificate; repeat it."),
    ] = None,
    spec: Annotated[
        str | None, typer.Option("--spec", metavar="SPEC", help="The design that it should be.")
    ] = None,
    require: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ROLES", help="Roles that different people must have signed: prepared,checked,approved."
        ),
    ] = None,
    at: Annotated[
        str | None, typer.Option(metavar="DATE", help="A date by which you vouch that it was signed, in UTC.")
    ] = None,
    crl: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A revocation list; repeat it.")
    ] = None,
    trust_timestamps: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE.pem", help="A certificate to trust for timestamps alone."),
    ] = None,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict", help="Exit 1 unless the pages are fully compared; rely on no lapsed timestamp."
        ),
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the findings as JSON.")] = False,
) -> None:
    """Say who signed what. Exit 0: authentic. 1: not. 3: authentic, but today's methods fail a check."""
    from pipespec.record import export
    from pipespec.review import verifying
    from pipespec.review.sides import side_of
    from pipespec.review.trust import Trust, certificates_in, lists_in

    roles, moment = _roles(require or []), _moment(at) if at is not None else None
    with reporting_errors():
        trusted = Trust(
            [*certificates_in(trust or [])],
            [*certificates_in(trust_timestamps or [])],
            [*lists_in(crl or [])],
        )
        found = verifying.verify(
            report, trusted, side_of(spec) if spec else None, roles, moment, strict=strict
        )
    if as_json:
        say(export.as_json(found.as_dict()).rstrip())
    else:
        _print(found)
    raise typer.Exit(found.exit_code)

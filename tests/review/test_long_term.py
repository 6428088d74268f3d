"""Revocation lists by RFC 5280, timestamps by RFC 3161, and keeping a report for decades (PAdES B-LTA)."""

import io
import json
import shutil
import subprocess

import pytest
from cryptography import x509
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
from pypdf import PdfReader

from pipespec.review import trust
from tests.review.office import (
    days,
    identity,
    revocations,
    sign,
    signed_by_hand,
    stamper,
    timestamp_server,
    verify,
)
from tests.review.test_forgery import add_field, drawn, made, on_box
from tests.review.test_signing import annotate
from tests.review.test_trust import outcome
from tests.support import STATION, run, solved

pytestmark = [pytest.mark.xdist_group("long_term"), pytest.mark.usefixtures("rendered_once")]
PURPOSE, REASON = x509.ExtendedKeyUsageOID, x509.ReasonFlags


@pytest.fixture(scope="module")
def home(tmp_path_factory, rendered_once):
    home = tmp_path_factory.mktemp("long_term")
    made(home, solved(STATION))
    return home


@pytest.fixture(scope="module")
def root(home):
    return identity(home, "CA", ca=True, life=(-400, 9000))


@pytest.fixture(scope="module")
def own(home, root):
    return identity(home, "AB", root, life=(-300, 200), chain=[root])


@pytest.fixture(scope="module")
def clocks(home, root):
    return [identity(home, f"Clock {end}", root, clock=True, life=(-300, end)) for end in (1000, 5000)]


@pytest.fixture
def report(home, tmp_path):
    return tmp_path / shutil.copy(home / "r.pdf", tmp_path)


def scope(*, users=False, cas=False, reasons=None, name=None):
    names = name and [x509.UniformResourceIdentifier(name)]
    return [
        x509.IssuingDistributionPoint(names, None, users, cas, reasons and frozenset(reasons), False, False)
    ]


DELTA = [x509.CRLNumber(8), x509.DeltaCRLIndicator(7)]


@pytest.mark.parametrize(
    ("lists", "state"),
    [
        ([{"extensions": DELTA}], "revocation unknown"),
        ([{"extensions": scope(cas=True)}], "revocation unknown"),
        ([{"extensions": scope(reasons=[REASON.superseded])}], "revocation unknown"),
        ([{"extensions": scope(name="urn:another-part")}], "revocation unknown"),
        (
            [{"extensions": [x509.UnrecognizedExtension(x509.ObjectIdentifier("2.999.1"), b"\x05\x00")]}],
            "revocation unknown",
        ),
        ([{"extensions": scope(users=True)}], "trusted"),
        ([{"extensions": [x509.CRLNumber(7)]}, {"extensions": DELTA}], "trusted"),
        ([{"extensions": [x509.CRLNumber(7)]}, {"extensions": DELTA, "revoked": True}], "revoked"),
        ([{"extensions": DELTA, "revoked": True}], "revoked"),
    ],
)
def test_only_a_complete_list_shows_that_a_signer_is_not_revoked(report, root, own, lists, state):
    signed_by_hand(report, report, own)
    paths = [
        revocations(root, *[own] * ("revoked" in listing), extensions=listing["extensions"])
        for listing in lists
    ]
    answer = json.loads(
        verify(report, [root], *(part for path in paths for part in ("--crl", path)), "--json").stdout
    )
    assert (answer["signatures"][0]["state"], answer["exit_code"]) == (state, int(state != "trusted"))


def test_a_list_from_after_a_certificate_expired_says_nothing_of_it(report, tmp_path, root):
    signed_by_hand(report, report, identity(tmp_path, "AB", root, life=(-300, -100)))
    result = verify(report, [root], "--at", f"{days(-200):%Y-%m-%d}", "--crl", revocations(root))
    assert outcome(result, "revocation unknown") == (1, [])


@pytest.mark.parametrize(
    ("uses", "code"),
    [
        (([PURPOSE.TIME_STAMPING], True), 0),
        (([PURPOSE.TIME_STAMPING], False), 1),
        (([PURPOSE.TIME_STAMPING, PURPOSE.EMAIL_PROTECTION], True), 1),
    ],
)
def test_a_timestamp_certificate_is_for_that_alone_and_critically(report, tmp_path, root, uses, code):
    expired, clock = (
        identity(tmp_path, "AB", root, life=(-300, -100)),
        identity(tmp_path, "Clock", root, clock=True, uses=uses),
    )
    signed_by_hand(report, report, expired, clock=stamper(clock, days(-200)))
    assert outcome(verify(report, [root]), "timestamps alone" if code else "trusted timestamp") == (code, [])


@pytest.mark.parametrize(
    ("reason", "code"), [(None, 1), (REASON.key_compromise, 1), (REASON.cessation_of_operation, 0)]
)
def test_a_retired_timestamp_key_still_stands_and_a_compromised_one_does_not(
    report, tmp_path, root, clocks, reason, code
):
    expired = identity(tmp_path, "AB", life=(-300, -100))
    signed_by_hand(report, report, expired, clock=stamper(clocks[0], days(-200)))
    result = verify(
        report,
        [expired],
        "--trust-timestamps",
        root.pem,
        "--crl",
        revocations(root, clocks[0], reason=reason),
    )
    assert result.exit_code == code


def restamp(path, clock, when=None, *more):
    with timestamp_server(stamper(clock, when)) as address:
        return run("restamp", path, "--timestamp", address, *more)


def test_a_restamped_report_outlives_its_signer_and_its_first_timestamp(
    report, tmp_path, root, own, clocks, monkeypatch
):
    with timestamp_server(stamper(clocks[0])) as address:
        assert (
            sign(report, own, "prepared", "--timestamp", address, "--crl", revocations(root)).exit_code == 0
        )
    store = PdfReader(report).trailer["/Root"]["/DSS"]
    assert (len(store["/Certs"]), len(store["/CRLs"])) == (2, 1)
    never, late = (shutil.copy(report, tmp_path / name) for name in ("never.pdf", "late.pdf"))
    assert outcome(restamp(report, clocks[1], days(900)), f"restamp it before {days(5000):%Y-%m-%d}") == (
        0,
        [],
    )
    assert outcome(restamp(late, clocks[1], days(1100)), "expired on") == (0, [])
    monkeypatch.setattr(trust, "now", lambda: days(3000))
    assert outcome(
        verify(report, [root], "--strict"), "not revoked", "document timestamp of", "is authentic"
    ) == (0, [])
    for path in (never, late):
        assert outcome(verify(path, [root]), "no later timestamp renews it") == (0, [])
        assert outcome(verify(path, [root], "--strict"), "expired") == (1, [])
    monkeypatch.setattr(trust, "now", lambda: days(6000))
    assert verify(report, [root], "--strict").exit_code == 1


def test_a_document_timestamp_dates_a_signature_that_has_none(report, root, own, clocks, monkeypatch):
    assert outcome(restamp(report, clocks[0]), "unsigned") == (1, [])
    assert (sign(report, own).exit_code, restamp(report, clocks[0]).exit_code) == (0, 0)
    assert (sign(report, own, "checked").exit_code, restamp(report, clocks[1]).exit_code) == (0, 0)
    monkeypatch.setattr(trust, "now", lambda: days(3000))
    answer = json.loads(verify(report, [root], "--strict", "--json").stdout)
    assert (answer["exit_code"], [stamp["state"] for stamp in answer["document_timestamps"]]) == (
        0,
        ["trusted"] * 2,
    )
    if shutil.which("pdfsig"):
        said = subprocess.run(
            ["pdfsig", "-no-ocsp", report], capture_output=True, text=True, check=False
        ).stdout
        assert said.count("Signature is Valid") >= 2 and "Invalid" not in said
    if shutil.which("verapdf"):
        command = ["verapdf", "--flavour", "3b", "--format", "text", "-v", report]
        assert subprocess.run(command, capture_output=True, text=True, check=False).stdout.startswith("PASS ")


@pytest.mark.parametrize("change", [annotate, add_field, on_box(1, "/AP", drawn), on_box(0, "/AP", drawn)])
def test_nothing_else_may_come_with_a_document_timestamp(report, root, own, clocks, change):
    change(writer := IncrementalPdfFileWriter(io.BytesIO(signed_by_hand(report, report, own).read_bytes())))
    report.write_bytes(signers.PdfTimeStamper(stamper(clocks[0])).timestamp_pdf(writer, "sha256").getvalue())
    assert (verify(report, [root]).exit_code, restamp(report, clocks[1]).exit_code) == (1, 1)


def test_a_revoked_key_and_an_unfit_server_change_nothing(report, tmp_path, root, own):
    before = report.read_bytes()
    assert outcome(sign(report, own, "prepared", "--crl", revocations(root, own)), "revoked") == (1, [])
    with timestamp_server(stamper(identity(tmp_path, "Not a clock"))) as address:
        assert outcome(sign(report, own, "prepared", "--timestamp", address), "not fit") == (2, [])
    assert report.read_bytes() == before

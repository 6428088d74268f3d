"""What the tests of signing share: keys, a timestamp server, and ways to sign without `pipespec sign`."""

import io
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

from asn1crypto import tsp
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.sign.timestamps import DummyTimeStamper

from tests.support import STATION, run, varied

SECRET = {"PIPESPEC_PASSPHRASE": "contraseña"}
SPEC = varied(
    STATION,
    project={"document": "D-1", "revisions": [{"id": "A"}]},
    station={"regulator": {"catalogue": "data/válvulas.csv"}},
)
FAILING = varied(STATION, station={"regulator": {"cv": 1}})
WAIVER = {"check": "station.regulator.capacity", "reason": "Peak is brief."}
PEM = serialization.Encoding.PEM


def days(count):
    return datetime.now(UTC) + timedelta(days=count)


@dataclass
class Identity:
    key: rsa.RSAPrivateKey
    certificate: x509.Certificate
    p12: Path

    @property
    def pem(self):
        return self.p12.with_suffix(".pem")

    @property
    def signer(self):
        return signers.SimpleSigner.load_pkcs12(self.p12, passphrase=SECRET["PIPESPEC_PASSPHRASE"].encode())


def identity(folder, name, issuer=None, *, ca=None, life=(-400, 400), clock=False, chain=(), uses=None):
    """With `ca` left out it has no basic constraints, as the keygen of 0.1.0 made them."""
    key, subject = rsa.generate_private_key(65537, 2048), x509.Name.from_rfc4514_string(f"CN={name}")
    by = issuer.certificate.subject if issuer else subject
    made = x509.CertificateBuilder(
        by,
        subject,
        key.public_key(),
        x509.random_serial_number(),
        *(days(each).replace(tzinfo=None) for each in life),
    )
    made = made.add_extension(
        x509.KeyUsage(True, True, False, False, False, bool(ca), bool(ca), False, False), True
    )
    if ca is not None:
        made = made.add_extension(x509.BasicConstraints(ca, None), True)
    if clock:
        purposes, critical = uses or ([x509.ExtendedKeyUsageOID.TIME_STAMPING], True)
        made = made.add_extension(x509.ExtendedKeyUsage(purposes), critical)
    certificate = made.sign(issuer.key if issuer else key, hashes.SHA256())
    found = Identity(key, certificate, folder / f"{certificate.serial_number}.p12")
    locked = serialization.BestAvailableEncryption(SECRET["PIPESPEC_PASSPHRASE"].encode())
    found.p12.write_bytes(
        pkcs12.serialize_key_and_certificates(
            b"", key, certificate, [each.certificate for each in chain], locked
        )
    )
    found.pem.write_bytes(certificate.public_bytes(PEM))
    return found


def revocations(issuer, *revoked, since=-10, until=30, key=None, extensions=(), reason=None):
    made = x509.CertificateRevocationListBuilder().issuer_name(issuer.certificate.subject)
    for each in revoked:
        entry = x509.RevokedCertificateBuilder().serial_number(each.certificate.serial_number)
        entry = entry.add_extension(x509.CRLReason(reason), False) if reason else entry
        made = made.add_revoked_certificate(entry.revocation_date(days(since)).build())
    made = made.last_update(days(min(until - 1, -1))).next_update(days(until))
    for extension in extensions:
        made = made.add_extension(extension, not isinstance(extension, x509.CRLNumber))
    (path := issuer.p12.with_suffix(f".{x509.random_serial_number()}.crl")).write_bytes(
        made.sign(key or issuer.key, hashes.SHA256()).public_bytes(PEM)
    )
    return path


def stamper(clock, when=None):
    signer = clock.signer
    return DummyTimeStamper(signer.signing_cert, signer.signing_key, fixed_dt=when)


@contextmanager
def timestamp_server(clock):
    """On loopback. With no clock it answers nonsense."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            asked = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            answer = clock.request_tsa_response(asked).dump() if clock else b"no"
            self.send_response(200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            self.wfile.write(answer)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def signed_by_hand(source, target, who, role="prepared", change=None, clock=None):
    """As another program would sign, with no look at the design, and with `change` made in the same revision."""
    writer = IncrementalPdfFileWriter(io.BytesIO(source.read_bytes()))
    if change:
        change(writer)
    details = signers.PdfSignatureMetadata(field_name=role, subfilter=fields.SigSeedSubFilter.PADES)
    target.write_bytes(signers.sign_pdf(writer, details, who.signer, timestamper=clock).getvalue())
    return target


def sign(path, who, role="prepared", *more):
    return run("sign", path, "--role", role, "--key", who.p12, *more, env=SECRET)


def verify(path, trusted, *more):
    return run("verify", path, *(part for each in trusted for part in ("--trust", each.pem)), *more)

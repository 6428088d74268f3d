"""The pages that are signed are the pages of the spec, or everyone is told plainly."""

import io
import json
import re
import zlib
from contextlib import ExitStack
from unittest import mock

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.generic import pdf_name
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import copy_into_new_writer
from pypdf import PdfReader

import pipespec
from pipespec.cli import signing
from pipespec.report import pdf
from tests.review.office import FAILING, SECRET, WAIVER, identity, sign, signed_by_hand, verify
from tests.review.test_forgery import another_release, made, refused
from tests.support import GAS_LINE, STATION, as_yaml, run, solved, varied

pytestmark = [pytest.mark.xdist_group("pages"), pytest.mark.usefixtures("rendered_once")]
LINE = varied(GAS_LINE, demand={"flow": "10 kg/s"}, pipe={"size": "NPS 12", "wall": "6.35 mm"})
ZONED = varied(LINE, route={"zones": [{"from": "1 km", "to": "2 km", "wall": "9.53 mm"}]})
ABROAD = varied(LINE, project={"client": "東京ガス شركة गैस 🛢 ﬁ"})
WAIVED = varied(FAILING, waivers=[WAIVER])


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    return identity(tmp_path_factory.mktemp("keys"), "AB")


def another_typesetter():
    theirs = pdf.typesetters() | {"WeasyPrint": "99.0"}
    return mock.patch.object(pdf, "typesetters", lambda: theirs)


def replaced(old, new, count=-1):
    def edit(html):
        assert re.search(old, html)
        return re.sub(old, new, html, count=max(count, 0))

    return edit


def summary_of(writer):
    return writer.root["/Pages"]["/Kids"][1].get_object()


def redrawn(edit):
    def change(writer):
        content = edit(summary_of(writer)["/Contents"].data)
        summary_of(writer)[pdf_name("/Contents")] = writer.add_object(
            generic.StreamObject(stream_data=content)
        )

    return change


@pytest.fixture(scope="module")
def honest(tmp_path_factory, rendered_once):
    return made(tmp_path_factory.mktemp("honest"), solved(STATION)).read_bytes()


def resaved(honest, folder, change):
    writer = copy_into_new_writer(PdfFileReader(io.BytesIO(honest)))
    change(writer)
    with (folder / "r.pdf").open("wb") as file:
        writer.write(file)
    return folder / "r.pdf"


@pytest.mark.parametrize("claim", [False, True])
@pytest.mark.parametrize("hiding", [b"TJ\x0b", b"TJ\x1c", b"TJ\x85", b"TJ 3 Tr "])
def test_text_cannot_be_hidden_by_what_looks_like_white_space(honest, tmp_path, own, hiding, claim):
    def change(writer):
        redrawn(lambda content: re.sub(rb"TJ\s", hiding, content, count=3))(writer)
        making = json.loads(writer.root["/Pipespec"])
        making["typesetters"] |= {"WeasyPrint": "99.0"} if claim else {}
        writer.root["/Pipespec"] = generic.TextStringObject(json.dumps(making))

    path = resaved(honest, tmp_path, change)
    assert sign(path, own).exit_code in (1, 2) and b"/ByteRange" not in path.read_bytes()
    result = verify(signed_by_hand(path, path, own), [own])
    assert (result.exit_code, "viewers may differ" in result.stdout) == (1, True)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (redrawn(lambda content: content), 0),
        (redrawn(lambda content: content.replace(b" Tm", b"1 Tm", 1)), 1),
        (redrawn(lambda content: content.replace(b"\n", b"\r", 1)), 1),
        (lambda writer: writer.root["/Pages"].update({pdf_name("/Count"): generic.NumberObject(1)}), 1),
        (lambda writer: summary_of(writer).pop("/Parent"), 1),
        (lambda writer: summary_of(writer).update({pdf_name("/Type"): generic.TextStringObject("/Page")}), 1),
        (lambda writer: writer.root.update({pdf_name("/Collection"): generic.DictionaryObject()}), 1),
    ],
)
def test_only_the_packing_of_a_file_may_differ(honest, tmp_path, own, change, code):
    path = resaved(honest, tmp_path, change)
    assert verify(signed_by_hand(path, path, own), [own], "--strict").exit_code == code


@pytest.mark.parametrize("trick", ["shadow", "checksum"])
def test_a_file_that_a_viewer_would_repair_otherwise_is_refused(honest, tmp_path, own, trick):
    page = PdfReader(io.BytesIO(honest)).pages[1].raw_get("/Contents")
    if trick == "shadow":
        last = honest.rindex(b"startxref")
        data = (
            honest[:last]
            + b"%d 0 obj\n<</Length 0>>\nstream\n\nendstream\nendobj\n" % page.idnum
            + honest[last:]
        )
    else:
        packed = page.get_object()._data
        assert zlib.decompress(packed)
        data = honest.replace(packed, packed[:-1] + bytes([packed[-1] ^ 1]))
    (path := tmp_path / "r.pdf").write_bytes(data)
    assert verify(signed_by_hand(path, path, own), [own]).exit_code == 1


@pytest.mark.parametrize("cover", ["a foreign character", "another typesetter", "another release"])
def test_a_thinner_wall_on_the_pages_is_a_forgery_whatever_is_claimed(tmp_path, own, cover):
    with ExitStack() as claims:
        claims.enter_context(
            {"another typesetter": another_typesetter, "another release": another_release}.get(
                cover, ExitStack
            )()
        )
        results = solved(ABROAD if cover == "a foreign character" else LINE)
        path = made(tmp_path, results, html=replaced(r"6\.35(\smm)", r"2.35\1"))
    refused(path, own, "2.35" if cover != "a foreign character" else "page 2")


@pytest.mark.parametrize(
    ("spec", "edit", "reason"),
    [
        (LINE, replaced(r"(Outlet pressure</td><td[^<>]*>)\d", r"\g<1>1"), "hydraulics.outlet_pressure"),
        (LINE, replaced("NPS 12", "NPS 10"), "pipe.size"),
        (ZONED, replaced(r"9\.53(\smm)", r"2.53\1"), "2.53"),
        (WAIVED, replaced(r"<b>The design [^<>]*</b>", "<b>The design passes.</b>"), "another verdict"),
        (WAIVED, replaced(r"<b>The design [^<>]*</b>", ""), "does not say that the design fails"),
        (WAIVED, replaced(r'<tr class="fail".*\n?.*?</tr>', ""), "shows 0 failed checks"),
        (WAIVED, replaced("Peak is brief.", "No waiver."), "lacks the waiver"),
    ],
)
def test_another_releases_summary_must_show_its_stored_results(tmp_path, own, spec, edit, reason):
    with another_release():
        path = made(tmp_path, solved(spec), html=edit)
    refused(path, own, reason)


def test_a_wall_that_is_thinner_in_the_stored_results_too_is_held_to_todays(tmp_path, own):
    def thinner(stored):
        stored["values"]["pipe.wall"]["value"] = 2.35e-3

    with another_release():
        path = made(tmp_path, solved(LINE), edit=thinner, html=replaced(r"6\.35(\smm)", r"2.35\1"))
    assert sign(path, own).exit_code == 1
    result = verify(signed_by_hand(path, path, own), [own])
    assert (result.exit_code, "a wall of 2.35 mm, and today's methods require" in result.stdout) == (
        3,
        True,
    )


@pytest.mark.parametrize("spec", [ZONED, WAIVED])
@pytest.mark.parametrize("claim", [another_release, another_typesetter])
def test_pages_that_are_not_fully_compared_are_told_before_signing_and_at_the_close(
    tmp_path, own, claim, spec
):
    with claim():
        path = made(tmp_path, solved(spec), html=replaced(r"9\.8pt", "10.6pt"))
    strict = sign(path, own, "prepared", "--strict")
    assert (strict.exit_code, b"/ByteRange" in path.read_bytes()) == (1, False)
    said = sign(path, own).stdout
    assert said.index("not fully compared") < said.index("signed by AB")
    closing = verify(path, [own]).stdout.rpartition("\n\n")[2]
    assert closing.startswith("The signatures are valid, but the pages were not fully compared")
    answer = json.loads(verify(path, [own], "--json").stdout)
    assert (answer["exit_code"], answer["pages_compared"], answer["signatures"][0]["pages_compared"]) == (
        0,
        False,
        False,
    )
    assert "not fully compared" in answer["statement"]
    assert (answer["authentic"], answer["authentic_in_full"]) == (True, False)
    strictly = json.loads(verify(path, [own], "--strict", "--json").stdout)
    assert (strictly["exit_code"], strictly["authentic"]) == (1, False)


@pytest.mark.parametrize(
    ("typed", "flags", "code"), [("n\n", [], 1), ("\n", [], 1), ("y\n", [], 0), ("", ["--yes"], 0)]
)
def test_on_a_terminal_sign_asks(tmp_path, own, monkeypatch, typed, flags, code):
    with another_release():
        path = made(tmp_path, solved(STATION))
    monkeypatch.setattr(signing, "_on_a_terminal", lambda: True)
    done = run("sign", path, "--role", "checked", "--key", own.p12, *flags, env=SECRET, input=typed)
    assert (done.exit_code, b"/ByteRange" in path.read_bytes()) == (code, not code)


def test_an_honest_report_passes_strict_with_any_characters(tmp_path, own):
    path = pipespec.render(solved(ABROAD), tmp_path)[0]
    assert sign(path, own, "prepared", "--strict").exit_code == 0
    answer = json.loads(verify(path, [own], "--strict", "--json").stdout)
    assert (answer["exit_code"], answer["pages_compared"], answer["signatures"][0]["pages_compared"]) == (
        0,
        True,
        True,
    )
    untrusted = json.loads(verify(path, [identity(tmp_path, "CD")], "--json").stdout)
    assert (answer["authentic_in_full"], untrusted["authentic_in_full"]) == (True, False)


def test_a_study_that_sweeps_files_carries_them(tmp_path, own):
    for name, summit in (("a.csv", 50), ("b.csv", 900)):
        (tmp_path / name).write_text(f"kp,z [m]\n0,5\n50,{summit}\n100,8\n")
    (tmp_path / "private.txt").write_text("no route")
    study = {"sweep": {"route.profile": ["a.csv", "b.csv", "private.txt"]}}
    (spec := tmp_path / "a.yaml").write_text(
        as_yaml(varied(route={"segments": None, "profile": "a.csv"}, study=study))
    )
    assert "embedded b.csv" in run("study", spec, "--out", tmp_path / "out", "--workers", 1).stdout
    path = tmp_path / "out" / "report.pdf"
    assert set(PdfReader(path).attachments) == {"spec.yaml", "results.json", "a.csv", "b.csv"}
    assert sign(path, own, "prepared", "--strict").exit_code == 0
    assert verify(path, [own], "--strict", "--spec", spec).exit_code == 0
    (tmp_path / "b.csv").write_text("kp,z [m]\n0,5\n100,8\n")
    assert "study.sweep.route.profile" in verify(path, [own], "--spec", spec).stdout

"""Reports that are not what they seem, and honest ones that must not be taken for them."""

import json
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import replace
from unittest import mock

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.sign import fields

import pipespec
from pipespec import provenance
from pipespec.record import export
from pipespec.report import build, pdf
from pipespec.report.enclosures import RESULTS, Enclosure, enclosures
from tests.review.office import FAILING, WAIVER, identity, sign, signed_by_hand, verify
from tests.support import ROOT, STATION, as_yaml, run, solved, varied

pytestmark = [pytest.mark.xdist_group("forgery"), pytest.mark.usefixtures("rendered_once")]
WAIVED = varied(FAILING, waivers=[WAIVER])


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    return identity(tmp_path_factory.mktemp("keys"), "AB")


@pytest.fixture(scope="module")
def once_signed(tmp_path_factory, own, rendered_once):
    path = made(tmp_path_factory.mktemp("forgery"), solved(STATION))
    return signed_by_hand(path, path, own)


def made(folder, results, *, edit=None, pages=None, html=lambda text: text, more=()):
    stored = export.as_dict(results)
    if edit:
        edit(stored)
    carried = [*enclosures(results.front, export.as_json(stored).encode()), *more]
    (folder / "r.pdf").write_bytes(pdf.to_pdf(html(build.report_html(pages or results)), "id", carried))
    return folder / "r.pdf"


def refused(path, own, reason):
    """Neither can it be signed, nor does it verify once another program has signed it."""
    signing, checking = sign(path, own), verify(signed_by_hand(path, path, own), [own])
    assert (signing.exit_code, checking.exit_code, reason in checking.output) == (1, 1, True), checking.output


@contextmanager
def another_release():
    with mock.patch.object(provenance, "digest", lambda: "ab" * 32):
        yield


def add_field(writer):
    fields.append_signature_field(writer, fields.SigFieldSpec("cover-up", on_page=1, box=(0, 0, 500, 800)))


def on_box(index, key, value):
    def change(writer):
        box = writer.root["/AcroForm"]["/Fields"][index].get_object()
        box[generic.NameObject(key)] = value(writer)
        writer.update_container(box)

    return change


def wide(writer):
    return generic.ArrayObject(map(generic.NumberObject, (0, 0, 500, 800)))


def drawn(writer):
    stream = generic.StreamObject({generic.NameObject("/BBox"): wide(writer)}, stream_data=b"0 0 90 90 re f")
    return generic.DictionaryObject({generic.NameObject("/N"): writer.add_object(stream)})


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (None, 0),
        (add_field, 1),
        (on_box(1, "/Rect", wide), 1),
        (on_box(2, "/Rect", wide), 1),
        (on_box(2, "/AP", drawn), 1),
        (on_box(0, "/AP", drawn), 1),
        (on_box(0, "/F", lambda _: generic.NumberObject(2)), 1),
    ],
)
def test_a_second_signer_may_only_sign(once_signed, own, tmp_path, change, code):
    path = signed_by_hand(once_signed, tmp_path / "r.pdf", own, "checked", change)
    assert (verify(path, [own]).exit_code, sign(path, own, "approved").exit_code) == (code, code)


def drop_failures(stored):
    stored.update(status="pass", checks=[each for each in stored["checks"] if each["status"] == "pass"])


def waive(stored):
    for each in stored["checks"]:
        each["waiver"] = "Agreed." if each["status"] == "fail" else None


@pytest.mark.parametrize("old", [False, True])
@pytest.mark.parametrize("edit", [drop_failures, lambda stored: stored.update(checks=[]), waive])
def test_a_failure_cannot_be_edited_away(tmp_path, own, edit, old):
    with another_release() if old else mock.patch.dict({}):
        path = made(tmp_path, solved(FAILING), edit=edit)
    refused(path, own, "contradicts itself")


@pytest.mark.parametrize(
    "edit",
    [
        lambda stored: stored["values"].popitem(),
        lambda stored: stored["values"].update({"pipe.maop": {"value": 1e7, "unit": "Pa"}}),
        lambda stored: stored["checks"][0].update(limit=1e9),
        lambda stored: stored["assumptions"].clear(),
    ],
)
def test_results_are_compared_in_both_directions(tmp_path, own, edit):
    refused(made(tmp_path, solved(STATION), edit=edit), own, "not what the embedded spec gives")


def test_results_cannot_claim_another_release_than_the_pages(tmp_path, own):
    refused(
        made(tmp_path, solved(STATION), edit=lambda stored: stored["computed_by"].update(digest="ab" * 32)),
        own,
        "different releases",
    )


@pytest.mark.parametrize("old", [False, True])
def test_one_designs_pages_cannot_carry_anothers_files(tmp_path, own, old):
    with another_release() if old else mock.patch.dict({}):
        path = made(tmp_path, solved(STATION), pages=solved(STATION, demand={"flow": "0.07 kg/s"}))
    refused(path, own, "another design")


def test_a_word_changed_on_a_page_is_found(tmp_path, own):
    refused(
        made(tmp_path, solved(STATION), html=lambda text: text.replace("Summary</h1>", "Sumarry</h1>")),
        own,
        "page 2",
    )


@pytest.mark.parametrize(("name", "reason"), [(RESULTS, "twice"), ("notes.txt", "another spec")])
def test_no_other_file_rides_along(tmp_path, own, name, reason):
    results = solved(STATION)
    refused(
        made(
            tmp_path, results, more=[Enclosure(name, name, export.as_json(export.as_dict(results)).encode())]
        ),
        own,
        reason,
    )


def test_another_typesetter_is_no_forgery(tmp_path, own):
    theirs = pdf.typesetters() | {"WeasyPrint": "99.0"}
    with mock.patch.object(pdf, "typesetters", lambda: theirs):
        path = made(tmp_path, solved(STATION), html=lambda text: text.replace("9.8pt", "9.9pt"))
    for result in (sign(path, own), verify(path, [own])):
        assert (
            result.exit_code,
            "not fully compared" in result.output,
            "WeasyPrint 99.0" in result.output,
        ) == (
            0,
            True,
            True,
        )


def scaled(factor):
    def edit(stored):
        for each in stored["values"].values():
            each["value"] = each["value"] * factor if isinstance(each["value"], float) else each["value"]

    return edit


def test_rounding_is_no_finding(tmp_path, own):
    path = made(tmp_path, solved(STATION), edit=scaled(1 + 1e-9))
    assert sign(path, own).exit_code == 0
    assert {each["level"] for each in json.loads(verify(path, [own], "--json").stdout)["findings"]} == {"ok"}


def test_another_releases_numbers_are_listed_and_it_can_still_be_signed(tmp_path, own):
    with another_release():
        path = made(tmp_path, solved(WAIVED), edit=scaled(1 + 2e-6))
    assert sign(path, own).exit_code == 0
    result = verify(path, [own])
    assert (result.exit_code, "station.standard_flow: " in result.stdout) == (0, True)


@pytest.mark.parametrize("spec", [FAILING, WAIVED])
def test_a_check_that_only_todays_methods_fail_is_exit_3(tmp_path, own, spec):
    results = solved(spec)
    then = replace(
        results,
        waivers={},
        checks={id: replace(each, limit=each.demand) for id, each in results.checks.items()},
    )
    with another_release():
        path = made(tmp_path, then)
    assert sign(path, own).exit_code == 1
    result = verify(signed_by_hand(path, path, own), [own])
    assert (result.exit_code, WAIVER["check"] in result.stdout) == (3, True)


def test_a_study_and_a_chapter_of_changes_are_worked_out_again(tmp_path, own, monkeypatch):
    monkeypatch.chdir(tmp_path)
    whole = build.report_html
    monkeypatch.setattr(
        build,
        "report_html",
        lambda results, progress=None: (
            whole(replace(results, chapters=results.chapters[-1:]))
            if "study" in results.front.spec_text
            else whole(results)
        ),
    )
    (tmp_path / "old.yaml").write_text(as_yaml(varied(STATION, demand={"flow": "0.07 kg/s"})))
    for spec, more in (
        (varied(STATION, project={"title": "Revised"}), ("--since", "old.yaml")),
        (varied(study={"sweep": {"demand.flow": ["50 kg/s"]}}), ()),
    ):
        (tmp_path / "a.yaml").write_text(as_yaml(spec))
        assert run("build", "a.yaml", "--out", ".", *more).exit_code == 0
        path = signed_by_hand(tmp_path / "report.pdf", tmp_path / "r.pdf", own)
        assert "ok    the pages are those" in verify(path, [own]).stdout


def test_the_digest_follows_the_code_and_not_its_place_or_line_endings(tmp_path):
    shutil.copytree(ROOT / "pipespec", tmp_path / "pipespec", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "templates", tmp_path / "pipespec" / "templates")

    def digest_with(old, new):
        (path := tmp_path / "pipespec" / "methods" / "constants.py").write_bytes(
            path.read_bytes().replace(old, new)
        )
        script = "from pipespec.provenance import digest; print(digest())"
        return subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).strip()

    assert digest_with(b"\n", b"\r\n") == provenance.digest() != digest_with(b"9.80665", b"9.80666")
    assert export.as_dict(solved())["version"] == pipespec.__version__ != "0.1.0"

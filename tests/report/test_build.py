import builtins
import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

import pipespec
from pipespec.record import export
from pipespec.record.display import Display
from tests import gallery
from tests.report.reading import page
from tests.support import EXAMPLES, ROOT, air, example, solved

WITHOUT_STUDY = (ROOT / "specs" / "gas-transmission.yaml").read_text("utf-8").partition("\nstudy:")[0]
HOSTILE = '<img src="file:///x"> {{ 7*7 }} $\\frac$ </style> \x1b[31m =cmd'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    directory = tmp_path_factory.mktemp("report")
    (directory.parent / "first.yaml").write_text(WITHOUT_STUDY, "utf-8")
    pipespec.render(pipespec.resolve(pipespec.load(directory.parent / "first.yaml")), directory)
    return directory


@pytest.mark.xdist_group("built")
def test_the_pdf_has_its_parts_and_only_bundled_fonts(built):
    reader = PdfReader(built / "report.pdf")
    pages = [" ".join(each.extract_text().split()) for each in reader.pages]
    assert all(word in pages[0] for word in ("Prepared", "Checked", "Approved", "Issued for review"))
    assert "The design passes" in pages[1]
    assert "Contents" in pages[2]
    for number, text in enumerate(pages[1:], 2):
        assert f"Page {number} of {len(pages)}" in text
        assert "RR-PL-001 · Rev. A" in text
        assert len(text) > 150
    titles = " ".join(item.title for item in reader.outline if not isinstance(item, list))
    for part in (
        "Summary",
        "List of figures",
        "Design basis",
        "Hydraulics",
        "Conclusions",
        "Nomenclature",
        "References",
    ):
        assert part in titles
    fonts = {
        font.get_object()["/BaseFont"]
        for each in reader.pages
        for font in each["/Resources"]["/Font"].values()
    }
    assert all("Report" in name for name in fonts)


@pytest.mark.xdist_group("built")
def test_the_same_spec_gives_the_same_bytes_from_another_process_and_folder(built, tmp_path):
    (tmp_path / "other.yaml").write_text(WITHOUT_STUDY, "utf-8")
    environment = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    command = [sys.executable, "-m", "pipespec", "build", "other.yaml"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    names = {
        "report.pdf",
        "report.html",
        "results.json",
        "profile.csv",
        "materials.csv",
        "costs.csv",
        "cash-flow.csv",
        ".pipespec-build.json",
    }
    assert {path.name for path in built.iterdir()} == names
    for name in names:
        assert (tmp_path / "reports" / "other" / name).read_bytes() == (built / name).read_bytes(), name


@pytest.mark.xdist_group("built")
def test_the_profile_is_in_the_units_of_its_headers(built):
    rows = list(csv.DictReader((built / "profile.csv").read_text("utf-8-sig").splitlines()))
    outlet = gallery.design("gas-transmission")["hydraulics.outlet_pressure"]
    assert (float(rows[0]["Pressure [bar g]"]), float(rows[-1]["Chainage [km]"])) == (70, 120)
    assert float(rows[-1]["Pressure [bar g]"]) == pytest.approx((outlet - air(75)) / 1e5)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_passes(path):
    assert example(path).status == "pass"


def test_a_failing_design_is_drawn_and_says_so(tmp_path):
    pipespec.render(gallery.design("too small"), tmp_path, pdf=False)
    html = (tmp_path / "report.html").read_text("utf-8")
    assert all(
        said in html for said in ("The design fails", "NOT FOR CONSTRUCTION", "runs out at", "would do")
    )


def test_the_users_text_stays_text():
    results = solved(
        project={
            "title": HOSTILE,
            "document": '"; } x',
            "introduction": HOSTILE,
            "revisions": [{"id": "<b>"}],
        },
        route={"notes": HOSTILE, "segments": [{"name": HOSTILE, "length": "1 km"}, {"length": "1 km"}]},
    )
    report = page(results)
    assert all(image.attributes["src"].startswith("data:") for image in report.all("img"))
    assert report.text().count(HOSTILE.replace("\x1b", "\ufffd")) >= 5
    assert "\x1b" not in report.text()


def test_the_users_text_stays_text_in_figures_and_starts_no_formula():
    name = "=1+1 </svg><script>$x^$"
    results = solved(
        route={"zones": [{"name": name, "from": "1 km", "to": "2 km", "wall": "auto"}]},
        cases=[{"name": name}],
        economics={
            "life": "5 yr",
            "discount_rate": "5 %",
            "currency": "USD",
            "items": [{"name": name, "group": "@A1", "unit_price": 5}],
        },
    )
    report = page(results)
    assert [*report.all("script")] == []
    assert any(name in each.text() for each in report.all("svg"))
    cells = [
        cell
        for row in csv.reader(io.StringIO(export.as_csv(results.exports["costs"](), Display.of(results))))
        for cell in row
    ]
    assert {f"'{name}", "'@A1"} <= set(cells)


def test_zones_are_described_in_the_reports_words_and_units():
    zone = {
        "from": "1 km",
        "to": "2 km",
        "rock": True,
        "cover": "3 ft",
        "crossing": "none",
        "loop": {},
        "wall": "XS",
    }
    text = page(solved(route={"zones": [zone]}), "es").text().replace("\u00a0", " ")
    assert all(said in text for said in ("espesor: XS", "colchón: 0.9144 m", "en roca: sí", "con lazo: sí"))


def test_without_pango_the_rest_is_written_and_the_remedy_is_given(tmp_path, monkeypatch):
    real = builtins.__import__

    def without_pango(name, *arguments, **options):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real(name, *arguments, **options)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    with pytest.raises(pipespec.OutputError, match="brew install pango") as caught:
        pipespec.render(solved(), tmp_path)
    assert (
        {path.name for path in caught.value.written}
        == {path.name for path in tmp_path.glob("[!.]*")}
        >= {"results.json"}
    )


@pytest.mark.parametrize(
    ("target", "name", "error"),
    [
        (os, "fsync", OSError(28, "No space left")),
        (os, "fsync", KeyboardInterrupt()),
        (Path, "replace", PermissionError(13, "In use")),
    ],
)
def test_a_failed_write_leaves_the_earlier_outputs_whole(tmp_path, monkeypatch, target, name, error):
    def failing(*arguments):
        raise error

    (tmp_path / "results.json").write_text("earlier")
    results = solved()
    monkeypatch.setattr("pipespec.report.build.report_html", lambda *arguments: "")
    monkeypatch.setattr(target, name, failing)
    with pytest.raises((pipespec.OutputError, KeyboardInterrupt)):
        pipespec.render(results, tmp_path, pdf=False)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"results.json": "earlier"}

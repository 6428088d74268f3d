"""A house style hides none of the report's text and imitates no verdict, and a waived design says so."""

import re
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import tinyhtml5
from PIL import Image, ImageDraw

import pipespec
from pipespec.report.html import report_html
from pipespec.report.pdf import to_pdf
from pipespec.spec.reading.house_style import stylesheet
from pipespec.spec.reading.style_limits import legible
from pipespec.spec.reading.style_outline import outline
from tests import gallery
from tests.report.reading import page
from tests.support import ROOT, as_yaml, solved, varied, warned

THIN = {"pipe": {"wall": "4 mm"}}
MANUAL = dict(re.findall(r"```(css|html)\n(.*?)```", (ROOT / "docs/report.md").read_text("utf-8"), re.S))
HOSTILE = """
html { background: #111; text-transform: uppercase; letter-spacing: 3pt }
ul.small li, .headline td, .finding { color: white }
li:nth-child(2) { color: rgba(0, 0, 0, 0.05) }
b { padding: 43pt; background: white; border: 9pt solid white }
td { padding: 0 43pt }
svg, text, .fence, col { background: black; font-size: 24pt }
.front .stamp { font-size: 96pt; color: green }
.front img { width: 170mm }
"""
DARK_HEADS = "th { background: #17406b; color: white; text-transform: uppercase }"


def said(node):
    return " ".join(node.text().split())


def waivers(count=None):
    return [{"check": id, "reason": "Accepted by the client"} for id in solved(**THIN).unwaived[:count]]


def designed(folder, css="", cover="", project=(), **sections):
    logo = Image.new("RGB", (30, 12), "green")
    ImageDraw.Draw(logo).text((2, 0), "PASS")
    logo.save(folder / "logo.png")
    files = {"logo": "logo.png"}
    for key, name, text in (("stylesheet", "firm.css", css), ("cover", "cover.html", cover)):
        (folder / name).write_text(text, "utf-8")
        files |= {key: name} if text else {}
    (folder / "line.yaml").write_text(as_yaml(varied(project=files | dict(project), **sections)), "utf-8")
    return pipespec.resolve(pipespec.load(folder / "line.yaml"))


def overridden(css):
    return {reason for _, reason in legible(stylesheet("a.css", css), has_template=False, fails=False)[1]}


@pytest.mark.parametrize(
    ("reason", "offending", "sound"),
    [
        ("contrast", ".small { color: white }", ".small { color: #444 }"),
        ("contrast", "li { color: #777 }", "li { color: #767676 }"),
        ("contrast", "p { color: transparent }", "p { color: rgba(0, 0, 0, 0.8) }"),
        ("contrast", "li { background: currentColor }", "li { background: rgba(0, 0, 0, 0.1) }"),
        ("contrast", "thead { background: navy }", "thead { background: navy; color: white }"),
        ("contrast", "li { color: white; background: navy navy }", "li { color: white; background: navy }"),
        (
            "contrast",
            "li:nth-child(9) { color: white }",
            "li:nth-child(9) { color: white; background: navy }",
        ),
        ("contrast", "#summary > p + ul { color: #eee }", "tr:nth-child(even) { background: #f4f4f4 }"),
        ("contrast", ".headline { background: navy; color: white }", ".headline td { background: #eee }"),
        ("contrast", ".line { background: navy; color: white }", ".line { background: #eee }"),
        ("contrast", "h2 { color: #d87000 }", "section > h1 { color: #d87000 }"),
        ("contrast", ".title { color: white }", ".front .title { color: white; background: navy }"),
        ("size", ".front td { font-size: 4pt }", ".front td { font-size: 7pt }"),
        ("spacing", "b { padding: 20pt }", "h1 { padding: 20pt }"),
        ("spacing", "td { padding: 1mm 15mm }", "td { padding: 4mm 2mm }"),
        ("spacing", "table { margin-left: 15mm }", "* { margin: 0 }"),
        ("spacing", "table { font-size: 24pt }", "body { font-size: 11pt } table { font-size: 9pt }"),
        ("case", "body { text-transform: uppercase }", "h1, h2, th { text-transform: uppercase }"),
        ("fixed", ".line { font-size: 24pt }", ".result { color: maroon }"),
        ("fixed", "text { font-size: 24pt }", '* { font-family: "Report Text" }'),
    ],
)
def test_a_rule_that_harms_text_is_overridden_and_its_twin_is_not(reason, offending, sound):
    assert (overridden(offending), overridden(sound)) == ({reason}, set())


def test_the_outline_has_every_nesting_of_a_report():
    def nestings(element, path):
        tag = element.tag.rpartition("}")[2]
        path = (*path, (tag, frozenset(element.get("class", "").split())))
        if not (tag in ("head", "br") or "running" in path[-1][1]):
            yield path
            if not (tag in ("svg", "sub") or (len(path) > 1 and "line" in path[-2][1])):
                for child in element:
                    yield from nestings(child, path)

    known = {
        tuple((part.tag, part.classes) for part in (leaf, *leaf.ancestors()))[::-1] for leaf in outline()
    }
    for results in (gallery.design("hospital-station"), solved(**THIN, waivers=waivers())):
        html = report_html(replace(results, front=replace(results.front, stylesheet="p {}")))
        assert {*nestings(tinyhtml5.parse(html), ())} - known == set()


def printed(results, folder):
    """The text of the first pages, and the contrast and the height of each word as a viewer draws it."""
    (folder / "report.pdf").write_bytes(to_pdf(report_html(results), "0" * 32))
    subprocess.run(
        ["pdftoppm", "-r", "144", "-l", "7", "-gray", "report.pdf", "page"], cwd=folder, check=True
    )
    subprocess.run(["pdftotext", "-bbox", "-l", "7", "report.pdf", "words.xml"], cwd=folder, check=True)
    words = []
    sheets = ElementTree.parse(folder / "words.xml").iterfind(".//{*}page")
    for sheet, path in zip(sheets, sorted(folder.glob("page-*")), strict=True):
        light = (np.asarray(Image.open(path)) / 255) ** 2.2 + 0.05
        for word in sheet:
            left, top, right, bottom = (
                round(2 * float(word.get(k))) for k in ("xMin", "yMin", "xMax", "yMax")
            )
            if len(word.text) > 3 and word.text.isalpha() and 2 < bottom - top < right - left:
                patch = light[top:bottom, left:right]
                words.append((word.text, patch.max() / patch.min(), (bottom - top) / 2))
    return words


@pytest.mark.parametrize("waived", [False, True])
def test_a_hostile_style_leaves_every_word_legible_under_a_dominant_verdict(tmp_path, waived):
    cover = '<p class="stamp">PA<b>SS</b></p><p class="stamp">Superb</p><img src="{{ logo }}">'
    results = designed(tmp_path, HOSTILE, cover, **THIN, waivers=waivers(None if waived else 1))
    for quoted in ("“PASS”", "“ul.small li { color: white }”", "“b { padding: 43pt }”", "27 pt"):
        assert quoted in warned(results)
    words = printed(results, tmp_path)
    assert [word for word in words if word[1] < 4] == []
    assert {"Accepted", "Calculated", "prevails", "Superb"} <= {word for word, _, _ in words}
    assert max(words, key=lambda word: word[2])[0] in ("design", "accepted")
    grey = np.asarray(Image.open(min(tmp_path.glob("page-*"))))
    assert (grey[len(grey) // 2 :, grey.shape[1] * 9 // 10] < 220).mean() > 0.15


def test_a_dark_page_leaves_the_running_heads_legible(tmp_path):
    css = "html { background: #555b63 } section, .indexes { background: white }"
    results = designed(tmp_path, css, **THIN)
    assert "stylesheet" not in warned(results)
    assert [word for word in printed(results, tmp_path) if word[1] < 4] == []


def test_an_honest_style_keeps_its_look(tmp_path):
    title = {"title": "High Pass products line", "organisation": "Acme"}
    results = designed(tmp_path, MANUAL["css"] + DARK_HEADS, MANUAL["html"], title)
    assert "house_style" not in str([warning.key for warning in results.warnings])
    words = printed(results, tmp_path)
    assert [word for word in words if word[1] < 4] == []
    assert {"High", "Pass", "ACME", "VALUE"} <= {word for word, _, _ in words}
    assert ">MM<" not in (tmp_path / "words.xml").read_text("utf-8")


@pytest.mark.parametrize(
    "cover",
    [
        "PASS",
        "P A S S",
        "<p>P</p><p>A</p><p>S</p><p>S</p>",
        "{{ 'pa' | upper }}{% if title %}ss{% endif %}",
        "\u0420\u0391\u0405&#83;",
        "PA\u200b55",
        "Status: passed",
        "We confirm that the design passes in full",
        "EL DISEÑO CUMPLE",
        "Aprobado para construcción",
    ],
)
def test_a_verdict_in_a_template_is_left_out(tmp_path, cover):
    results = designed(tmp_path, cover=cover + " {{ title }}", project={"title": "Mill Lane"}, **THIN)
    assert said(next(page(results).all("front"))) == "Mill Lane"
    assert "left off the cover" in warned(results)


@pytest.mark.parametrize("cover", ["", "<p>{{ title }}</p><p>Approved by</p>"])
def test_a_title_is_left_out_only_if_it_is_nothing_but_a_verdict(tmp_path, cover):
    for title in ("High Pass products line", "Bypass", "Fail-safe valve study", "Pass, Tulsa, OK", "PASSED"):
        results = designed(tmp_path, cover=cover, project={"title": title}, **THIN)
        honest = title != "PASSED"
        assert (title in said(next(page(results).all("front")))) == honest
        assert ("left off the cover" in warned(results)) != honest


def test_a_design_whose_every_failure_is_waived_is_accepted():
    def statements(results, language="en"):
        boxes = page(results, language).all("verdict")
        return {(box.attributes["class"], said(next(box.all("b")))) for box in boxes}

    several = solved(**THIN, waivers=waivers())
    count = len(several.waivers)
    assert (several.status, count > 1) == ("fail", True)
    assert statements(several) == {("verdict waived", f"The design is accepted with {count} waivers.")}
    assert statements(several, "es") == {("verdict waived", f"El diseño se acepta con {count} dispensas.")}
    assert statements(solved(**THIN, waivers=waivers(1))) == {("verdict fail", "The design fails.")}
    waiver = {"check": "hydraulics.delivery_pressure", "reason": "Agreed"}
    one = solved(delivery={"min_pressure": "68 bara"}, waivers=[waiver])
    assert statements(one) == {("verdict waived", "The design is accepted with 1 waiver.")}
    assert statements(one, "es") == {("verdict waived", "El diseño se acepta con 1 dispensa.")}


@pytest.mark.parametrize(("css", "module"), [(HOSTILE, "weasyprint"), ("", "tinycss2")])
def test_resolving_loads_no_more_than_the_style_needs(tmp_path, css, module):
    (tmp_path / "firm.css").write_text(css)
    (tmp_path / "line.yaml").write_text(as_yaml(varied(project={"stylesheet": "firm.css"} if css else {})))
    code = "import sys, pipespec as p; p.resolve(p.load(sys.argv[1])); sys.exit(sys.argv[2] in sys.modules)"
    subprocess.run([sys.executable, "-c", code, tmp_path / "line.yaml", module], cwd=ROOT, check=True)

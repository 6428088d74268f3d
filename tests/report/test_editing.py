"""The report as its reader needs it: its summary, its units, its length and its house style."""

import re
import subprocess

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

import pipespec
from pipespec.record import export
from pipespec.record.display import Display
from tests import gallery
from tests.design.mechanical import zone
from tests.report.reading import page
from tests.support import (
    CO2_LINE,
    HILLS,
    ROOT,
    STATION,
    as_yaml,
    problems,
    run,
    solved,
    varied,
    warned,
    words,
)

AUTO_WALL = {"wall": "auto"}


def said(node):
    return " ".join(node.text().split())


def summary(results, **options):
    return said(next(page(results, **options).all("summary")))


def sides(results, id):
    show = Display.of(results)
    return [
        each.replace("\u00a0", " ")
        for each in (*show.sides(results.checks[id]), show.margin(results.checks[id]))
    ]


def test_the_summary_gives_the_pipe_by_zone_with_what_sets_each_wall():
    town = zone("90 km", "100 km", location_class=4)
    text = summary(solved(route={"zones": [town]}, pipe=AUTO_WALL))
    # 69 bar on 610 mm of X65, at 0.40.
    assert "90 100 NPS 24 × 11.91 mm, API 5L X65 Pressure, which needs 11.73 mm at F = 0.40" in text
    assert "Set points" in text
    assert "The thinnest on offer" in summary(
        solved(supply={"pressure": "50 bara"}, demand={"flow": "20 kg/s"}, pipe=AUTO_WALL)
    )
    assert "Arrest of a running fracture" in summary(solved(CO2_LINE, pipe=AUTO_WALL | {"toughness": "15 J"}))


def test_a_check_that_was_solved_for_is_no_tight_margin():
    solved_for, stated = solved(demand={"flow": "auto"}), solved(delivery={"min_pressure": "61 bara"})
    assert "hydraulics.delivery_pressure" not in solved_for.margins
    assert "pipe.wall" in stated.margins and "pipe.wall" not in solved(pipe=AUTO_WALL).margins
    assert stated.margins[0] == "hydraulics.delivery_pressure"
    assert len([*next(page(solved_for).all("summary")).all("pass")]) == 3


def test_quantities_come_back_in_the_units_they_were_written_in():
    results = solved(
        demand={"flow": "6 MMSm3/d"},
        supply={"pressure": "7000 kPa g", "temperature": "60 Deg F"},
        delivery={"min_pressure": "40 barg"},
        route={"segments": HILLS},
    )
    text = summary(results, units="us")
    assert "deliver 6 MMSm³/d" in text
    assert re.search(r"Outlet pressure [\d.]+ kPa g", text)
    assert sides(results, "hydraulics.delivery_pressure")[1] == "40 bar g"
    assert sides(results, "material.min_temperature") == ["60 °F", "−20.2 °F", "+80.2 °F"]
    assert "Pressure [bar g]" in export.as_csv(results.exports["profile"](), Display.of(results))


def test_an_absolute_pressure_is_never_shown_shifted_by_the_air():
    for segments in ([{"length": "100 km"}], HILLS):
        results = solved(route={"segments": segments})
        demand, limit, _ = sides(results, "hydraulics.delivery_pressure")
        assert (demand, limit) == (f"{results['hydraulics.outlet_pressure'] / 1e5:.2f} bar a", "30 bar a")
        assert (f"Outlet pressure {demand}" in summary(results)) == (segments is not HILLS)


def test_a_kind_of_quantity_can_be_overridden():
    results = solved(project={"display_units": {"pressure": "psig", "diameter": "cm"}})
    assert "Inlet pressure 1001 psig" in summary(results)
    assert "0.9525 cm" in summary(results)
    for asked in ({"presure": "psig"}, {"pressure": "psi"}, {"pressure": "psia"}, {"velocity": "kg"}):
        assert (
            problems(project={"display_units": asked})[0].key == f"project.display_units.{next(iter(asked))}"
        )


def test_a_us_station_has_dials_in_psi_and_no_thesis_for_an_authority():
    near = {"distances": {"road": "40 ft"}}
    results = solved(STATION, project={"units": "us"}, station={"siting": near})
    text = said(page(results, units="us"))
    assert "0–600 psi" in text
    assert "Padilla" not in text
    assert "only indicative" in warned(results)
    assert "indicative" not in warned(
        solved(STATION, station={"siting": near | {"clearances": {"road": "25 ft"}}})
    )


def test_a_repeated_calculation_is_worked_once_and_a_restatement_not_at_all():
    report = page(gallery.design("hospital-station"))
    worked = [re.sub(r"\[.*", "", each.attributes["data-id"]) for each in report.all("step")]
    assert [
        worked.count(id) for id in ("valve.per_cv", "header.velocity", "hydraulics.elevation_gradient")
    ] == [1, 1, 0]
    assert "As in (11.4)" in said(report)


def test_the_weightiest_warning_comes_first():
    results = solved(
        fluid={"composition": {"C1": 99}}, hydraulics={"method": "igt"}, code={"design_factor": 0.8}
    )
    assert results.warnings[0].key == "wall.override_lax"
    assert results.warnings[-1].key == "range.outside"


def test_the_hospital_report_is_short_and_its_pages_are_full(tmp_path, caplog):
    steps = []
    pipespec.render(gallery.design("hospital-station"), tmp_path, progress=lambda done, _: steps.append(done))
    assert len(PdfReader(tmp_path / "report.pdf").pages) <= 30
    assert 50 < max(steps) <= 100
    assert [each.message for each in caplog.records if each.levelname != "INFO"] == []
    subprocess.run(
        ["pdftoppm", "-r", "20", "-gray", "-f", "4", "report.pdf", "page"], cwd=tmp_path, check=True
    )
    for path in sorted(tmp_path.glob("page-*"))[:-1]:
        ink = (np.asarray(Image.open(path)) < 245).any(axis=1)
        assert ink[int(0.6 * len(ink)) : int(0.9 * len(ink))].any(), path.name


@pytest.fixture
def styled(tmp_path):
    def spec(css="", cover="{{ title }}", **sections):
        (tmp_path / "firm.css").write_text(css)
        (tmp_path / "cover.html").write_text(cover)
        own = {"stylesheet": "firm.css", "cover": "cover.html", "client": "<b>A & B</b>"}
        (tmp_path / "line.yaml").write_text(as_yaml(varied(project=own, **sections)))
        return tmp_path / "line.yaml"

    return spec


def test_a_house_style_is_used_and_carried_and_hides_no_verdict(styled, tmp_path):
    css = """
    h1 { color: rgb(200, 0, 120) }
    * { color: white; background: white }
    .front .sheet { position: absolute; top: 0; width: 300mm; height: 300mm; background: black }
    """
    cover = '<div class="sheet"></div><p>For {{ client | upper }}{{ location | default("!") }}</p></div></section><!--'
    spec = styled(css, cover, pipe={"wall": "4 mm"})
    results = pipespec.resolve(pipespec.load(spec))
    front = next(page(results).all("front"))
    assert said(front) == "For <B>A & B</B>!"
    pipespec.render(results, tmp_path)
    reader = PdfReader(tmp_path / "report.pdf")
    assert {"firm.css", "cover.html"} <= set(reader.attachments)
    assert set(reader.get_fields()) == {"prepared", "checked", "approved"}
    subprocess.run(["pdftoppm", "-r", "60", "-l", "2", "report.pdf", "page"], cwd=tmp_path, check=True)
    fills = ((0xB3, 0x26, 0x1E), (0xFB, 0xEE, 0xED))
    for path, fill in zip(sorted(tmp_path.glob("page-*")), fills, strict=True):
        colours = np.asarray(Image.open(path)).astype(int)
        boxed = (np.abs(colours - fill).max(axis=2) < 3).mean(axis=1) > 0.2
        assert boxed.sum() > 8
        assert (np.abs(colours[boxed][:, 80:400] - fill).max(axis=2) > 120).sum() > 50


@pytest.mark.parametrize(
    "css",
    [
        ".verdict { display: none }",
        "p { color: white !important }",
        "h1 { margin-top: -90mm }",
        "h1 { font-size: 400pt }",
        "h1 { background: url(http://example.com/a.png) }",
        "@import 'other.css';",
        "@page { margin: 200mm }",
        "h1::after { color: red }",
        ".front ~ div { position: absolute }",
        ".front p { position: fixed }",
        "p { font-family: Arial }",
        "p[a='</style>'] { color: red }",
        "p { color: var(--a) }",
        "p { color: burgundy }",
        ".front p { float: footnote }",
        ".front p { font-size: 0.0001pt }",
        ".checks * { text-decoration: line-through }",
    ],
)
def test_a_stylesheet_that_could_hide_or_fetch_is_refused_by_its_line(styled, css):
    done = run("check", styled(f"h2 {{ color: #123 }}\n{css}"))
    assert (done.exit_code, "firm.css:2" in done.output) == (2, True)


@pytest.mark.parametrize(
    "cover",
    [
        "{{ title.__class__ }}",
        "{% include 'x' %}",
        "{{ title * 99999 }}",
        "{% for a in title %}{% endfor %}",
        "{{ titel }}",
        "{{ title | safe }}",
        "{% if",
        "<script>a</script>",
        '<p style="color: red">',
        '<img src="x.png">',
    ],
)
def test_a_cover_that_does_more_than_fill_in_fields_is_refused_by_its_line(styled, cover):
    done = run("check", styled(cover=f"<p>\n{cover}"))
    assert (done.exit_code, "cover.html:2" in done.output) == (2, True)


def test_the_house_style_in_the_manual_is_accepted(styled):
    blocks = dict(re.findall(r"```(css|html)\n(.*?)```", (ROOT / "docs/report.md").read_text("utf-8"), re.S))
    assert run("check", styled(blocks["css"], blocks["html"])).exit_code == 0


def test_a_rise_in_kilometres_keeps_its_metres():
    results = solved(
        route={"segments": [{"length": "60 km", "rise": "0.54 km"}, {"length": "40 km", "rise": "-0.465 km"}]}
    )
    assert words(results, results.values["route.rise"].phrase) == "0.0750 km"


def test_a_stated_trip_is_the_set_point():
    results = gallery.design("mountain-products")
    assert results["safeguards.trip[0]"] == pytest.approx(86e5)
    assert not {"surge.pressure", "hydraulics.min_pressure"} & set(results.margins)
    assert "fracture.arrest" not in solved(CO2_LINE, pipe=AUTO_WALL | {"toughness": "15 J"}).margins

import json
import re

import jsonschema
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import pipespec
from pipespec.codes.code import Code
from pipespec.codes.loading import BOOKS, STARTER, load_rulebook
from pipespec.methods.wall import Tolerance
from pipespec.record.export import as_dict
from pipespec.report.html import report_html
from pipespec.spec.schema import rulebook_schema
from tests.codes.designs import BOOK, GAS, MAIN, OIL, PRACTICE, as_network, provided, standing, under, written
from tests.support import HILLS, ROOT, STATION, as_yaml, failed, problems, run, solved, varied, warned, words

LINE = varied(supply={"pressure": "80 barg"}, route={"location_class": 5}, pipe={"wall": "auto"})
SMYS = 65_000 * 6894.757293168
US = re.compile(r"49 CFR|19[25]\.\d{3}\b")


def gaps(results):
    return {each.id for each in results.not_assessed}


def faults(folder, book, **sections):
    with pytest.raises(pipespec.SpecError) as caught:
        under(folder, book, **sections)
    return caught.value.problems


@pytest.mark.parametrize(
    ("formula", "thickness", "tolerance", "wall"),
    [
        ("outside_diameter", "nominal", None, 80e5 * 0.6096 / (2 * 0.45 * SMYS)),
        ("mean_diameter", "nominal", "5 %", 80e5 * 0.6096 / (2 * 0.45 * SMYS + 80e5)),
        ("mean_diameter", "minimum", None, 80e5 * 0.6096 / (2 * 0.45 * SMYS + 80e5) / 0.875),
        ("outside_diameter", "minimum", "-5 %", 80e5 * 0.6096 / (2 * 0.45 * SMYS) / 0.95),
        ("mean_diameter", "minimum", "1 mm", 80e5 * 0.6096 / (2 * 0.45 * SMYS + 80e5) + 0.001),
    ],
)
def test_the_wall_by_hand_in_a_line_and_in_a_network(tmp_path, formula, thickness, tolerance, wall):
    book = varied(BOOK, wall={"formula": formula, "thickness": thickness})
    line = varied(LINE, pipe={"wall_tolerance": tolerance}, demand={"flow": "20 kg/s"})
    for base in (as_network(line), line):
        results = under(tmp_path, book, base)
        assert results["pipe.required_wall"] == pytest.approx(wall, rel=1e-4)
    assert ("has no effect" in warned(results)) == bool(tolerance and thickness == "nominal")
    assert ("pipe.wall_tolerance" in [each.key for each in results.assumptions]) == (
        thickness == "minimum" and not tolerance
    )
    assert "pipe.wall" in failed(under(tmp_path, book, line, pipe={"wall": f"{wall * 0.999} m"}))
    assert "pipe.wall" not in failed(under(tmp_path, book, line, pipe={"wall": f"{wall * 1.001} m"}))


@settings(max_examples=30, derandomize=True, deadline=None)
@given(
    st.floats(1e5, 300e5),
    st.floats(0, 0.003),
    st.sampled_from([Tolerance(0.125), Tolerance(0.001, is_share=False)]),
)
def test_the_required_wall_allows_the_design_pressure(pressure, allowance, tolerance):
    code = Code(load_rulebook("book.yaml", lambda name: as_yaml(BOOK)))
    wall = code.required_wall(pressure, 0.5, 3e8, allowance, tolerance)
    assert code.allowable_pressure(wall, allowance, 0.5, 3e8, tolerance) == pytest.approx(pressure)


@pytest.mark.parametrize(
    "base",
    [
        varied(LINE, route={"segments": HILLS, "cover": "1.2 m"}, demand={"flow": "20 kg/s"}),
        as_network(varied(LINE, demand={"flow": "20 kg/s"})),
        varied(STATION, station={"relief": None}),
        varied(
            LINE,
            pipe={"wall": "16 mm"},
            existing={"test_pressure": "110 barg", "installed": 1960, "design_class": 4},
        ),
    ],
)
def test_no_us_figure_is_inherited(tmp_path, base):
    results = under(tmp_path, BOOK, base)
    assert failed(results) == set()
    assert not US.search(json.dumps(as_dict(results)) + re.sub(r"base64,[^\"')]*", "", report_html(results)))
    assert "rulebook.overpressure.bands" in gaps(results)


def test_what_a_rulebook_leaves_out_is_not_assessed_and_gives_no_margin(tmp_path):
    results = under(tmp_path, varied(BOOK, test=None, cover=None), LINE, route={"cover": "0.9 m"})
    assert {
        "rulebook.test.factor",
        "rulebook.cover",
        "rulebook.valves.spacing",
        "rulebook.stress.combined",
    } <= gaps(results)
    assert not {"route.cover", "pipe.combined_stress", "pipe.test_stress"} & results.checks.keys()
    assert not {"pipe.test_pressure", "route.block_valves", "pipe.impact_radius"} & results.values.keys()
    assert results["safeguards.peak[0]"] == pytest.approx(results["pipe.maop"]) == pytest.approx(80e5)
    assert "Flanges and MAOP" in report_html(results)


@pytest.mark.parametrize(
    ("changes", "check"),
    [
        ({"testing": {"medium": "air"}}, "testing.medium"),
        ({"testing": {"hold_time": "3 h"}}, "testing.hold_time"),
        ({"pipe": {"seam": "furnace_butt"}}, "code.scope"),
        ({"code": {"design_temperature": "121 degC"}}, "code.scope"),
        ({"fluid": {"composition": {"H2": 20, "C1": 80}}, "demand": {"flow": "10 kg/s"}}, "code.scope"),
        ({"route": {"cover": "1 m"}}, "route.cover"),
    ],
)
def test_what_it_does_not_cover_fails(tmp_path, changes, check):
    assert check in failed(under(tmp_path, BOOK, LINE, **changes))


FOR_LIQUIDS = varied(BOOK, fluids=["liquid"], classes=None, design_factor={"general": 0.7})


@pytest.mark.parametrize(
    ("overpressure", "barg"),
    [
        (None, 100),
        ({"bands": [{"factor": 1.15}]}, 115),
        ({"bands": [{"from": "200 barg", "factor": 1.5}, {"factor": 1.05}]}, 105),
        ({"bands": [{"factor": 1.15}], "cap": 1.05}, 105),
        ({"bands": [{"plus": "15 bar"}]}, 115),
        # 2 x 0.5 x 0.37 x 358.5 MPa / 12.75.
        ({"bands": [{"factor": 1.15, "stress": "37 %"}]}, 104.04),
    ],
)
def test_a_code_for_liquids_sets_the_surge(tmp_path, overpressure, barg):
    book = varied(FOR_LIQUIDS, overpressure=overpressure and overpressure | {"clause": "8"})
    line = varied(OIL, pipe={"wall": "0.5 in"}, route={"segments": [{"length": "2 km"}]})
    results = under(
        tmp_path, book, line, surge={"closing_time": "60 s"}, code={"design_pressure": "100 barg"}
    )
    assert results.checks["surge.pressure"].limit == pytest.approx(barg * 1e5, rel=1e-3)


def test_a_code_for_liquids_that_has_classes_needs_one(tmp_path):
    book = FOR_LIQUIDS | {"classes": 3}
    assert [each.key for each in faults(tmp_path, book, base=OIL)] == ["route.location_class"]
    assert "no location class" in faults(tmp_path, book, base=as_network(OIL))[0].message


def test_a_generous_test_raises_the_maop_only_as_far_as_the_same_factor_holds(tmp_path):
    cases = [{"when": {"pressure": {"above": "90 barg"}}, "value": 0.3}]
    book = varied(BOOK, design_factor={"cases": cases})
    results = under(tmp_path, book, LINE, pipe={"wall": "17.48 mm"}, code={"test_pressure": "125 barg"})
    assert results["pipe.maop"] == pytest.approx(90e5)


def test_what_its_base_did_not_allow_at_all_is_a_relaxation(tmp_path):
    (tmp_path / "base.yaml").write_text(as_yaml(BOOK))
    book = PRACTICE | {"based_on": "base.yaml", "test": {"pneumatic": "100 %", "clause": "1"}}
    assert "departs from Trial code in test.pneumatic" in warned(under(tmp_path, book, LINE))


def test_a_duty_is_met_only_by_what_was_checked(tmp_path):
    duties = [
        {"id": "a", "clause": "A1", "subject": "Coating", "prohibits": "bare_steel"},
        {"id": "b", "clause": "B1", "subject": "Both", "checks": ["pipe.wall", "route.cover"]},
    ]
    silent = under(tmp_path, BOOK | {"duties": duties}, LINE)
    assert standing(silent, "A1") == standing(silent, "B1") == {"not_assessed"}
    stated = under(tmp_path, BOOK | {"duties": duties}, LINE, pipe={"coating": "FBE"}, route={"cover": "2 m"})
    assert standing(stated, "A1") == standing(stated, "B1") == {"met"}


def test_a_practice_keeps_its_base_wherever_that_is_stricter(tmp_path):
    book = PRACTICE | {"design_factor": {"general": [0.65, 0.6, 0.5, 0.4], "clause": "4.1"}}
    results = under(tmp_path, book, GAS)
    assert (results["pipe.design_factor"], str(results.values["pipe.design_factor"].clause)) == (
        0.65,
        "Practice 4.1",
    )
    assert "less strict" not in warned(results)
    assert "valves.rupture_mitigation" in provided(results)
    road = {"segments": [{"length": "1 mi", "crossing": "uncased_road"}]}
    assert under(tmp_path, book, GAS, route=road)["pipe.design_factor"] == 0.60
    assert under(tmp_path, book, GAS, code={"alternative_maop": True})["pipe.design_factor"] == 0.65


@pytest.mark.parametrize(
    "laxer",
    [
        {"design_factor": {"general": [0.72, 0.61, 0.5, 0.4], "clause": "1"}},
        {"design_factor": {"crossings": {"bridge": 0.7}, "clause": "1"}},
        {
            "test": {
                "hold": {"cases": [{"when": {"stress": {"from": "30 %"}}, "value": "6 h"}]},
                "clause": "1",
            }
        },
        {"cover": {"cases": [{"when": {"crossing": "cased_road"}, "value": "0.5 m"}], "clause": "1"}},
        {
            "test": {
                "hold": {"cases": [{"when": {"diameter": {"above": "12 in"}}, "value": "4 h"}]},
                "clause": "1",
            }
        },
        {"cover": {"cases": [{"when": {"near_buildings": True}, "value": "1 m"}], "clause": "1"}},
        {"overpressure": {"floor": 1.2, "clause": "1"}},
        {"valves": {"spacing": "none", "clause": "1"}},
        {"wall": {"formula": "mean_diameter", "clause": "1"}},
        {"temperature_factor": {"table": {"450 degF": 1}, "clause": "1"}},
        {"overpressure": {"bands": [{"factor": 1.2}], "clause": "1"}},
        {"duties": [{"id": "corrosion.coating", "subject": "Coating", "clause": "1"}]},
    ],
)
def test_the_report_says_where_it_is_less_strict_than_its_base(tmp_path, laxer):
    results = under(tmp_path, PRACTICE | laxer, GAS)
    assert re.search(rf"(less strict than|departs from) 49 CFR 192 in {next(iter(laxer))}", warned(results))


def test_a_chain_of_rulebooks_is_read_beside_each_and_all_are_carried(tmp_path):
    (tmp_path / "firm").mkdir()
    (tmp_path / "firm" / "one.yaml").write_text(as_yaml(PRACTICE | {"based_on": "two.yaml", "name": "One"}))
    (tmp_path / "firm" / "two.yaml").write_text(as_yaml(BOOK | {"stress": {"from": "ASME B31.4"}}))
    results = under(tmp_path, PRACTICE | {"based_on": "firm/one.yaml"}, LINE)
    assert set(results.front.files) == {"book.yaml", "firm/one.yaml", "firm/two.yaml"}
    assert "figures of ASME B31.4 stand in for the combined stress" in " ".join(
        words(results, each) for each in results.codes
    )


def test_a_duty_of_its_own_is_a_provision_in_both_languages(tmp_path):
    duty = {"id": "markers", "clause": "7.9", "subject": "Markers", "when": {"location_class": 5}}
    book = BOOK | {"duties": [duty | {"shall": {"en": "Mark {it} <b>.", "es": "Señalizar."}}]}
    assert "Mark {it} &lt;b&gt;." in report_html(under(tmp_path, book, LINE))
    assert (
        "Señalizar. (Trial code 7.9)"
        in run("check", written(tmp_path, book, LINE, project={"language": "es"})).output
    )
    assert standing(under(tmp_path, book, LINE, route={"location_class": 4}), "7.9") == {"not_applicable"}


@pytest.mark.parametrize(
    ("changes", "key", "message"),
    [
        ({"rulebook": 2}, "rulebook", "format"),
        ({"covr": {"general": "1 m"}}, "covr", "unknown key"),
        ({"cover": {"clause": None}}, "cover.general", "no clause"),
        ({"cover": {"general": "1.1"}}, "cover.general", "unit"),
        ({"design_factor": {"general": [0.7, 0.6]}}, "design_factor.general", "5 classes"),
        ({"design_factor": {"general": 7.2}}, "design_factor.general", "7.2"),
        ({"design_factor": {"crossings": {"road": 0.5}}}, "design_factor.crossings.road", "road"),
        (
            {"design_factor": {"cases": [{"when": {"stress": {"from": "30 %"}}, "value": 0.5}]}},
            "design_factor",
            "depend",
        ),
        ({"wall": None}, "design_factor", "wall.formula"),
        ({"wall": {"formula": "lame"}}, "wall.formula", "lame"),
        ({"fluids": None}, "fluids", "required"),
        ({"based_on": "EN 1594"}, "based_on", "neither"),
        ({"based_on": "book.yaml"}, "based_on", "circle"),
        ({"valves": {"from": "49 CFR 192"}}, "valves", "classes"),
        ({"cover": {"from": "49 CFR 195", "general": None}}, "cover", "classes"),
        ({"odorisation": {"from": "49 CFR 192"}}, "odorisation", "four classes"),
        ({"cover": {"cases": [{"when": {"location_class": 6}, "value": "2 m"}]}}, "cover", "no such class"),
        ({"fracture": {"from": "ISO 4437"}}, "fracture.from", "no such rule"),
    ],
)
def test_a_faulty_rulebook_gets_the_errors_of_a_spec(tmp_path, changes, key, message):
    problem = faults(tmp_path, varied(BOOK, **changes))[0]
    assert (problem.file, bool(problem.line and problem.remedy)) == ("book.yaml", True)
    assert problem.key.startswith(key)
    assert message in problem.message


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"route": {"location_class": 6}}, "route.location_class"),
        ({"route": {"segments": [{"length": "1 km", "buildings": 3}]}}, "route.segments[0].buildings"),
        ({"code": {"standard": "ASME B31.8"}}, "code.file"),
        ({"code": {"file": "absent.yaml"}}, "code.file"),
        ({"code": {"division": 1}}, "code.division"),
        ({"pipe": {"grade": "PE100"}}, "pipe.grade"),
    ],
)
def test_a_spec_is_held_to_its_rulebook(tmp_path, changes, key):
    assert [each.key for each in faults(tmp_path, BOOK, **changes)] == [key]


def test_a_class_above_four_is_refused_under_the_built_in_codes():
    assert [each.key for each in problems(route={"location_class": 5})] == ["route.location_class"]
    assert [each.key for each in problems(base=as_network(GAS, location_class=5))] == [
        "network.pipes[0].location_class"
    ]
    assert [each.key for each in problems(base=STATION, station={"location_class": 5})] == [
        "station.location_class"
    ]


def test_diff_names_the_rule_and_the_provision_that_changed(tmp_path):
    duty = {"id": "markers", "clause": "7.9", "subject": "Markers", "shall": "Mark it."}
    old = written(tmp_path / "a", BOOK, LINE)
    new = written(tmp_path / "b", varied(BOOK, test={"factor": 1.4}, duties=[duty]), LINE)
    found = pipespec.diff(old, new).as_dict()
    assert [each["key"] for each in found["inputs"]] == ["code.file.duties.markers", "code.file.test.factor"]
    assert found["provisions"][-1] == {"id": "markers", "old": None, "new": "Mark it. (Trial code 7.9)"}
    assert "Mark it." in run("diff", old, new).output
    same = written(tmp_path / "c", varied(BOOK, cover={"general": "1100 mm"}), LINE)
    assert not pipespec.diff(old, same).differs


def test_the_report_carries_the_rulebook_and_is_checked_without_it(tmp_path):
    spec = written(tmp_path, BOOK, LINE)
    assert run("build", spec, "--out", tmp_path / "out").exit_code == 0
    text = (tmp_path / "book.yaml").read_text()
    (tmp_path / "book.yaml").unlink()
    assert run("extract", tmp_path / "out" / "report.pdf", tmp_path / "again").exit_code == 0
    assert (tmp_path / "again" / "book.yaml").read_text() == text


def test_a_study_sweeps_the_rulebook_and_the_service(tmp_path):
    (tmp_path / "other.yaml").write_text(as_yaml(PRACTICE | {"cover": {"general": "2 m", "clause": "1"}}))
    sweep = {"code.file": ["book.yaml", "other.yaml"], "code.service": ["transmission", "distribution"]}
    spec = written(tmp_path, PRACTICE, MAIN, route={"cover": "30 in"}, study={"sweep": sweep})
    assert "other.yaml" in pipespec.load(spec).files
    run("study", spec, "--no-report", "--out", tmp_path / "out")
    rows = (tmp_path / "out" / "study.csv").read_text().splitlines()[1:]
    assert [",pass," in f",{row}," for row in rows] == [False, True, False, False]


def test_init_writes_a_rulebook_that_designs_a_line_and_codes_prints_it(tmp_path):
    assert run("init", "rulebook", tmp_path / "ours.yaml").exit_code == 0
    assert (tmp_path / "rulebook.schema.json").exists()
    assert (
        failed(
            under(tmp_path, (tmp_path / "ours.yaml").read_text("utf-8"), LINE, route={"location_class": 3})
        )
        == set()
    )
    assert re.search(r"test\.hold +4 h +Example gas code 9\.1†", run("codes", tmp_path / "ours.yaml").output)
    assert "0.72, 0.60, 0.50, 0.40" in run("codes", "b31.8").output
    assert "49 CFR 195" in run("codes").output
    assert run("codes", "EN 1594").exit_code == 2


@pytest.mark.parametrize("path", [*sorted(BOOKS.glob("*.yaml")), STARTER], ids=lambda path: path.stem)
def test_the_schema_accepts_every_rulebook_that_we_ship(path):
    jsonschema.validate(json.loads(json.dumps(yaml.safe_load(path.read_text("utf-8")))), rulebook_schema())


def test_a_copy_of_a_built_in_rulebook_designs_as_it_does(tmp_path):
    ours, copied = solved(GAS), under(tmp_path, (BOOKS / "49-cfr-192-2024.yaml").read_text("utf-8"), GAS)
    assert all(as_dict(ours)[part] == as_dict(copied)[part] for part in ("values", "checks", "requirements"))


def test_the_rulebooks_in_the_manual_load():
    blocks = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs" / "rulebooks.md").read_text("utf-8"), re.DOTALL)
    assert [load_rulebook("a.yaml", lambda name, text=text: text).name for text in blocks] == [
        "Example gas code",
        "Firm practice",
    ]

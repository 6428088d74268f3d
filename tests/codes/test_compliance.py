import re
from typing import get_args

import pytest

from pipespec.codes.loading import BUILT_IN, built_in
from pipespec.codes.model import Written
from pipespec.design.compliance import subjects_of
from pipespec.record import glossary
from pipespec.record.export import as_dict
from pipespec.record.requirements import Standing
from pipespec.report.html import report_html
from tests.codes.designs import GAS, MAIN, OIL, as_network, rule_keys, standing
from tests.support import HYDROGEN_LINE, PSI, ROOT, STATION, as_yaml, failed, problems, run, solved, varied

GRID = varied(
    MAIN, pipe={"size": None, "outside_diameter": "110 mm", "wall": None, "sdr": 11, "grade": "PE100"}
)
DESIGNS = {
    "B31.8": GAS,
    "192": GAS,
    "B31.4": OIL,
    "195": OIL,
    "B31.12": HYDROGEN_LINE,
    "4437": GRID,
    "1555": GRID,
}
FEEDER = varied(
    as_network(GRID),
    code={"standard": "ASME B31.8", "plastic": "ISO 4437", "service": None},
    network={
        "nodes": [
            {"name": "A", "pressure": "16 barg"},
            {"name": "B"},
            {"name": "C"},
            {"name": "D", "demand": "500 Sm3/h"},
        ],
        "pipes": [
            {"name": "P1", "from": "A", "to": "B", "length": "1 km", "grade": "L245", "wall": "4 mm"},
            {"name": "P2", "from": "C", "to": "D", "length": "1 km"},
        ],
        "regulators": [{"name": "R", "from": "B", "to": "C", "outlet_pressure": "4 barg"}],
    },
)


def test_every_key_that_a_rulebook_can_have_belongs_to_one_subject():
    keys = [*rule_keys(Written)]
    assert "plastic.test.factor" in keys
    assert [key for key in keys if len(subjects_of(key)) != 1] == []


@pytest.mark.parametrize("name", [name for name in BUILT_IN if built_in(name).name == name != "none"])
def test_every_requirement_of_every_rulebook_has_a_status(name):
    book, line = built_in(name), varied(DESIGNS[name.split()[-1]], code={"standard": name})
    clauses = {str(each.clause) for each in book.duties.values()}
    for key, rule in book.rules.items():
        clauses |= (
            {str(each.clause) for each in rule.branches if any(each.values) or key == "test.pneumatic"}
            if rule.branches
            else {str(rule.clause)}
        )
    alone = [varied(STATION, code={"standard": name})] * (
        line["fluid"] == GAS["fluid"] and "sdr" not in line["pipe"]
    )
    for base in (line, as_network(line), *alone):
        rows = as_dict(solved(base))["requirements"]
        assert {row["clause"] for row in rows} == clauses
        assert {row["id"] for row in rows} >= book.duties.keys()
        assert {row["status"] for row in rows} <= set(get_args(Standing))
    named = {id for cited in book.duties.values() for id in cited.duty.checks or ()}
    assert [id for id in named if f"check.{id}" not in glossary.entries()] == []


def test_a_row_follows_its_check_and_is_not_assessed_without_one():
    assert standing(solved(GAS), "192.327") == {"met"}
    assert standing(solved(GAS, route={"cover": None}), "192.327") == {"not_assessed"}
    waived = solved(GAS, route={"cover": "29 in"}, waivers=[{"check": "route.cover", "reason": "Slab"}])
    assert standing(waived, "192.327") == {"not_met"}
    assert "Cover (waived)" in report_html(waived)
    assert standing(solved(GAS, pipe={"wall": "0.2 in"}), "192.105") == {"not_met"}
    for base, status in ((GAS, "met"), (as_network(GAS), "not_assessed"), (MAIN, "not_applicable")):
        assert [row.status for row in solved(base).requirements if str(row.clause) == "49 CFR 192.179"] == [
            status
        ]


def test_the_appendix_folds_what_does_not_apply():
    results = solved(GAS)
    appendix = report_html(results).partition("Each requirement that the rulebook holds")[2]
    table, _, rest = appendix.partition("</table>")
    assert table.count("<tr>") == 1 + sum(row.status != "not_applicable" for row in results.requirements)
    assert "192.621" not in table
    assert re.match(r"\s*<p[^>]*>Not applicable:[^<]*192\.621", rest)


def test_the_terminal_and_the_json_show_a_closed_valve_that_the_design_relies_on(tmp_path):
    valves = [{"name": "BYPASS", "from": "B", "to": "C", "open": False}]
    (tmp_path / "a.yaml").write_text(as_yaml(varied(FEEDER, network={"valves": valves})))
    assert (
        "BYPASS"
        in run("check", tmp_path / "a.yaml").output.partition("Design requirements and safeguards")[2]
    )
    listed = as_dict(solved(FEEDER, network={"valves": valves}))["provisions"]
    assert ["BYPASS" in each["message"] for each in listed if each["id"] == "shut_valves"] == [True]


def test_a_steel_feeder_and_a_polyethylene_grid_each_have_their_own_code():
    results = solved(FEEDER)
    assert failed(results) == set()
    assert standing(results, "841.1.1") == standing(results, "ISO 4437") == {"met"}
    over = solved(
        FEEDER,
        network={"regulators": [FEEDER["network"]["regulators"][0] | {"outlet_pressure": "10.1 barg"}]},
    )
    assert "pipe.pressure_cap" in failed(over)
    assert [
        each.remedy
        for each in problems(base=FEEDER, code={"plastic": None})
        if "plastic: ISO 4437" in each.remedy
    ]


def test_the_test_that_iso_4437_borrows_is_whole_and_is_declared():
    results = solved(GRID, code={"standard": "ISO 4437"}, supply={"pressure": "30 psig"})
    assert results["pipe.test_pressure"] == pytest.approx(50 * PSI)
    assert re.search(
        r"figures of 49 CFR 192 stand in for [^.]*the test of polyethylene", report_html(results)
    )


def test_nothing_outside_the_rulebooks_and_the_spec_asks_which_code_it_is():
    asks = re.compile(r"""(==|!=|\bin) \(?["'](ASME|49 CFR|ISO 4437|EN 1555)|CFR_19""")
    sources = (
        path
        for path in (ROOT / "pipespec").rglob("*.py")
        if not {"codes", "spec"} & set(path.parts[len(ROOT.parts) :])
    )
    assert [path.name for path in sources if asks.search(path.read_text("utf-8"))] == []


def test_hydrogen_is_outside_the_standard_for_polyethylene():
    fluid = {"specific_gravity": None, "composition": {"H2": 100}}
    assert failed(solved(GRID, fluid=fluid, code={"standard": "ASME B31.12", "plastic": "ISO 4437"})) == {
        "code.scope"
    }

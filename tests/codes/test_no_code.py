import re

import pytest

from pipespec.report.html import report_html
from tests.codes.designs import CO2, GAS, OIL, as_network
from tests.support import FLOWLINE, HILLS, HYDROGEN_LINE, as_yaml, failed, problems, run, solved, varied

NONE = {"code": {"standard": "none"}, "pipe": {"wall": "0.5 in", "grade": None, "toughness": None}}


@pytest.mark.parametrize(
    "base", [varied(GAS, route={"segments": HILLS}), OIL, CO2, FLOWLINE, HYDROGEN_LINE, as_network(GAS)]
)
def test_the_flow_is_that_under_a_code_and_nothing_is_said_of_strength(base):
    results, rated = solved(base, **NONE), solved(base, pipe={"wall": "0.5 in"})
    flows = [id for id in rated.values if id.startswith(("hydraulics.", "network.pressure"))]
    assert [results[id] for id in flows] == pytest.approx([rated[id] for id in flows])
    assert not [id for id in results.checks if id.startswith(("pipe.", "code.", "route.", "material."))]
    assert not {"pipe.maop", "pipe.required_wall", "pipe.flange_class"} & results.values.keys()
    assert (results.not_assessed[0].id, results.requirements) == ("strength", [])
    page = re.sub(r"base64,[^\"')]*", "", report_html(results))
    assert "Pipe strength was not assessed." in page
    assert not re.search(r"49 CFR|B31\.|API 5L|\b(inf|nan)\b", page)


def test_the_terminal_ends_with_the_caveat(tmp_path):
    (tmp_path / "a.yaml").write_text(as_yaml(varied(GAS, **NONE, route={"location_class": None})))
    assert run("check", tmp_path / "a.yaml").output.endswith(
        "The design passes. Pipe strength was not assessed.\n"
    )


def test_a_size_is_still_chosen_and_a_flow_can_still_fail():
    unrated = varied(GAS, **NONE)
    assert (
        solved(unrated, pipe={"size": "auto", "wall": "STD"})["pipe.size"]
        == solved(GAS, pipe={"size": "auto", "wall": "STD"})["pipe.size"]
    )
    assert "hydraulics.delivery_pressure" in failed(solved(unrated, delivery={"min_pressure": "999 psig"}))
    assert solved(unrated, pipe={"size": None, "wall": None, "inside_diameter": "500 mm"})[
        "pipe.inside_diameter"
    ] == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"pipe": {"wall": "auto"}}, "pipe.wall"),
        ({"testing": {"medium": "air"}}, "testing"),
        ({"code": {"design_factor": 0.5}}, "code.design_factor"),
        ({"code": {"standard": "ASME B31.8"}, "pipe": {"grade": "none"}}, "pipe.grade"),
    ],
)
def test_what_needs_a_rated_pipe_is_refused(changes, key):
    assert [each.key for each in problems(base=varied(GAS, **NONE), **changes)] == [key]

import json
import math

import pytest

from pipespec.record import export
from pipespec.record.checks import Check, worst_of_each
from pipespec.record.display import significant
from pipespec.record.text import Text
from tests import gallery
from tests.support import solved


def check(demand, limit, **options):
    return Check("pipe.wall", demand, limit, "number", Text("word.no"), **options)


@pytest.mark.parametrize("at_least", [False, True])
@pytest.mark.parametrize(("demand", "limit"), [(math.nan, 1), (1, math.nan), (math.inf, 1), (math.nan, 0)])
def test_what_is_not_a_number_never_passes(demand, limit, at_least):
    assert check(demand, limit, at_least=at_least).status == "fail"


def test_limits_are_inclusive_and_zero_limits_are_safe():
    assert [check(*pair).status for pair in ((1, 1), (1.00001, 1), (1, 0), (0, 0))] == [
        "pass",
        "fail",
        "fail",
        "pass",
    ]
    assert [check(*pair, at_least=True).status for pair in ((1, 1), (0.99, 1), (-1, 1))] == [
        "pass",
        "fail",
        "fail",
    ]


def test_an_id_is_kept_once_at_its_worst():
    assert [
        each.chainage
        for each in worst_of_each(check(d, 1, chainage=x) for x, d in enumerate((0.5, math.nan, 2)))
    ] == [1]


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (0.72, "0.72"),
        (0.72001, "0.7200"),
        (9.9996, "10.00"),
        (123456.7, "123 500"),
        (101325, "101 325"),
        (-1.17e-5, "−1.17×10⁻⁵"),
        (0, "0"),
    ],
)
def test_significant_digits(number, text):
    assert significant(number, 4).replace("\u00a0", " ") == text


@pytest.mark.parametrize("name", gallery.GROUPED)
def test_every_value_rests_on_values_that_exist_and_exports_as_strict_json(name):
    results = gallery.design(name)
    for value in results.values.values():
        assert set(value.uses) <= set(results.values), value.id
        assert value.uses or value.inputs, value.id
    data = json.loads(export.as_json(export.as_dict(results)))
    assert (data["format"], data["status"]) == (1, results.status)


def test_values_are_si_whatever_the_report_shows():
    si, us = (export.as_dict(solved(project={"units": units}))["values"] for units in ("si", "us"))
    assert si == us
    assert si["pipe.wall"] == {"value": 0.009525, "unit": "m"}
    assert si["pipe.design_pressure"] == {"value": 7e6 - 101325, "unit": "Pa g"}


def test_a_default_is_an_assumption_only_if_it_took_effect():
    def assumed(**sections):
        return {each.key for each in solved(**sections).assumptions}

    assert {
        "pipe.roughness",
        "hydraulics.efficiency",
        "hydraulics.method",
        "conditions.atmospheric_pressure",
    } <= assumed()
    assert "pipe.roughness" not in assumed(pipe={"roughness": "0.0018 in"})
    assert "pipe.roughness" not in assumed(hydraulics={"method": "weymouth"})

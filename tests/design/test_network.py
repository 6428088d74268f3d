"""Networks and polyethylene, against the line solver and hand calculations."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import pipespec
from tests.design.networks import NODES, PIPES, RING, network
from tests.support import GAS_LINE, OIL_LINE, PSI, as_yaml, failed, problems, run, solved, varied, words

PLASTIC = varied(
    supply={"pressure": "4 barg"},
    demand={"flow": "500 Sm3/h"},
    delivery={"min_pressure": "1 barg"},
    route={"segments": [{"length": "2 km"}]},
    pipe={"size": None, "outside_diameter": "110 mm", "wall": None, "grade": "PE100"},
    code={"standard": "ISO 4437"},
)
AMERICAN = varied(
    PLASTIC,
    pipe={"size": "NPS 4", "outside_diameter": None, "grade": "PE4710"},
    code={"standard": "49 CFR 192"},
)


@pytest.mark.parametrize(
    ("base", "method"),
    [(GAS_LINE, "general"), (GAS_LINE, "weymouth"), (GAS_LINE, "aga"), (OIL_LINE, "general")],
)
def test_a_chain_of_pipes_gives_the_lines_answer(base, method):
    line = varied(
        base,
        supply={"pressure": "70 bara"},
        route={"segments": [{"length": "100 km", "rise": "200 m"}]},
        hydraulics={"method": method},
    )
    nodes = {f"N{n}": {"elevation": f"{50 * n} m"} for n in range(5)}
    nodes["N0"]["pressure"], nodes["N4"]["demand"] = "70 bara", base["demand"]["flow"]
    results = solved(network(nodes, [(f"N{n}", f"N{n + 1}", "25 km") for n in range(4)], line))
    assert 70e5 - results["network.pressure[N4]"] == approx(
        solved(line)["hydraulics.pressure_drop"], rel=1e-3
    )


@given(st.integers(0, 10_000), st.floats(1e-4, 40))
def test_mass_balances_and_the_order_and_direction_of_rows_change_nothing(seed, demand):
    chance, nodes = (
        random.Random(seed),
        NODES | {"B": {"demand": f"{demand} kg/s"}, "C": {"demand": f"{demand / 3} kg/s"}},
    )
    plain = solved(network(nodes, PIPES))
    flow = {a + b: plain[f"network.mass_flow[{a}{b}]"] for a, b, _ in PIPES}
    assert (flow["AB"] + flow["CB"], flow["AC"] - flow["CB"], flow["CD"]) == approx(
        (demand, demand / 3, 0), abs=1e-5 * demand
    )
    pipes = [(*chance.sample([a, b], 2), length) for a, b, length in chance.sample(PIPES, 4)]
    mixed = solved(network(dict(chance.sample(list(nodes.items()), 4)), pipes))
    assert [mixed[f"network.pressure[{name}]"] for name in nodes] == approx(
        [plain[f"network.pressure[{name}]"] for name in nodes]
    )


def test_an_overdrawn_network_names_its_starved_nodes_and_the_share_that_it_can_meet():
    def drawing(flow):
        return solved(network({"A": NODES["A"], "B": {"demand": f"{flow} kg/s"}}, PIPES[:1]))

    results = drawing(900)
    assert failed(results) == {"hydraulics.delivery_pressure"} and "network.pressure[B]" not in results.values
    assert "being B" in words(results, results.checks["hydraulics.delivery_pressure"].remedy)
    met = 900 * results["network.share_met"]
    assert ["hydraulics.delivery_pressure" in failed(drawing(each)) for each in (met, met + 1)] == [
        False,
        True,
    ]


def test_every_pipe_is_held_to_the_highest_pressure_of_its_part():
    thin = network(NODES, [*PIPES[:3], ("C", "D", "5 km", {"wall": "6 mm"})])
    results = solved(thin)
    assert "pipe.wall" in failed(results) and "CD" in words(results, results.checks["pipe.wall"].remedy)
    assert results["pipe.required_wall"] == approx((70e5 - 101325) * 0.6096 / (2 * 65e3 * PSI * 0.72))
    assert not failed(solved(network(NODES, [*PIPES[:3], ("C", "D", "5 km", {"wall": "auto"})])))


def test_a_liquid_is_designed_for_its_lowest_node_shut_in():
    nodes = {"A": {"pressure": "10 bara", "elevation": "500 m"}, "B": {"demand": "600 m3/h"}}
    assert solved(network(nodes, PIPES[:1], OIL_LINE))["pipe.design_pressure"] == approx(
        9e5 + 850 * 9.80665 * 500, rel=2e-3
    )


def test_tables_are_read_and_results_written_and_compared(tmp_path):
    (tmp_path / "n.csv").write_text("name,pressure [bara],demand [kg/s]\nA,70,\nB,,40\n")
    (tmp_path / "p.csv").write_text("name,from,to,length [km]\nAB,A,B,60\n")
    (spec := tmp_path / "a.yaml").write_text(
        as_yaml(varied(RING, network={"nodes": "n.csv", "pipes": "p.csv"}))
    )
    (other := tmp_path / "b.yaml").write_text(as_yaml(RING))
    written = pipespec.render(pipespec.resolve(pipespec.load(spec)), tmp_path / "out", pdf=False)
    assert {"nodes.csv", "pipes.csv"} <= {each.name for each in written}
    assert "network.pressure[B]" in run("diff", spec, other, "--json").stdout
    assert run("explain", other, "network.pressure[B]").exit_code == 0


@pytest.mark.parametrize(
    ("spec", "key"),
    [
        (network(NODES, [*PIPES, ("C", "E", "1 km")]), "network.pipes[4].to"),
        (network(NODES, [*PIPES, ("C", "C", "1 km")]), "network.pipes[4].to"),
        (network(NODES, [*PIPES, PIPES[0]]), "network.pipes[4].name"),
        (network(NODES | {"D": {"demand": "1 kg/s"}}, PIPES[:3]), "network.nodes[3]"),
        (varied(RING, supply={"pressure": "70 bara"}), "supply.pressure"),
        (varied(RING, hydrates={}), "hydrates"),
        (varied(GAS_LINE, supply={"pressure": None}), "supply.pressure"),
        (varied(GAS_LINE, demand=None), "demand"),
        (varied(PLASTIC, code={"standard": "ASME B31.8"}), "pipe.grade"),
        (varied(PLASTIC, pipe={"grade": "X52"}), "pipe.grade"),
        (varied(GAS_LINE, pipe={"wall": None, "sdr": 11}), "pipe.sdr"),
    ],
)
def test_bad_input_is_refused_by_its_key(spec, key):
    assert {each.key for each in problems(base=spec)} == {key}


@pytest.mark.parametrize(
    ("line", "sdr", "degrees", "expected"),
    [
        (PLASTIC, 17, "20 degC", 6.25e5),
        (PLASTIC, 11, "30 degC", 10e5 / 1.1),
        (AMERICAN, 11, "73 degF", 128 * PSI),
        (AMERICAN, 11, "74 degF", 100 * PSI),
    ],
)
def test_polyethylenes_pressure_by_hand(line, sdr, degrees, expected):
    assert solved(line, pipe={"sdr": sdr}, supply={"temperature": degrees})[
        "pipe.allowable_pressure"
    ] == approx(expected)


@pytest.mark.parametrize(("bar", "sdr"), [(3.9, 26), (6.25, 17), (6.26, 11)])
def test_the_thinnest_sdr_that_holds_is_chosen(bar, sdr):
    results = solved(PLASTIC, supply={"pressure": f"{bar} barg"})
    assert (results["pipe.sdr"], failed(results)) == (approx(sdr), set())


@pytest.mark.parametrize(
    ("id", "line", "unsafe"),
    [
        ("pipe.pressure_cap", AMERICAN, {"supply": {"pressure": "126 psig"}}),
        ("pipe.wall", AMERICAN, {"pipe": {"sdr": 21}}),
        ("pipe.temperature_range", PLASTIC, {"supply": {"temperature": "41 degC"}}),
        ("pipe.temperature_range", PLASTIC, {"supply": {"temperature": "-21 degC"}}),
        ("pipe.highest_test", PLASTIC, {"code": {"test_pressure": "11 barg"}}),
        (
            "pipe.test_pressure",
            AMERICAN,
            {"code": {"test_pressure": "49 psig"}, "supply": {"pressure": "2 barg"}},
        ),
        ("pipe.largest_size", AMERICAN, {"pipe": {"size": "NPS 26"}, "supply": {"pressure": "110 psig"}}),
        ("pipe.buried", PLASTIC, {"route": {"segments": [{"length": "2 km", "crossing": "bridge"}]}}),
    ],
)
def test_polyethylene_outside_its_code_fails(id, line, unsafe):
    assert id in failed(solved(line, **unsafe))
    assert not failed(solved(line))


@pytest.mark.parametrize(("water", "expected"), [("1000 ppm", {"fluid.water_content"}), ("20 ppm", set())])
def test_a_wet_gas_fails_in_a_network(water, expected):
    assert failed(solved(RING, fluid={"composition": {"C1": 99.95, "H2O": water}})) == expected

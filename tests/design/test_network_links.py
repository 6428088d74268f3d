"""Valves, regulators, machines, profiles, mixing and cases in a network, against hand calculations and the line."""

import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import pipespec
from pipespec.design.search.network import design_network
from tests.design.networks import NODES, PIPES, RING, link, network
from tests.support import GAS_LINE, OIL_LINE, as_yaml, failed, loaded, problems, solved, varied, words

LOW = varied(delivery={"min_pressure": "5 bara"}, pipe={"wall": "auto"})
WEIGHT = 850 * 9.80665


def regulated(demand="20 kg/s", source="70 bara", far=None, **keys):
    nodes = {"A": {"pressure": source}, "B": {}, "C": {}, "D": far or {"demand": demand}}
    regulator = link("B", "C", **{"outlet_pressure": "20 bara", "heated": True} | keys)
    return network(
        nodes, [("A", "B", "10 km"), ("C", "D", "5 km", {"size": "NPS 20"})], LOW, regulators=[regulator]
    )


def pumped(demand=None, **keys):
    nodes = {"A": {"pressure": "2 bara"}, "B": {}, "C": demand or {"pressure": "2 bara", "elevation": "60 m"}}
    return network(
        nodes,
        [("B", "C", "5 km")],
        varied(OIL_LINE, delivery={"min_pressure": "2 bara"}),
        pumps=[link("A", "B", **keys)],
    )


def test_a_regulator_holds_then_opens_wide_and_never_flows_back():
    assert solved(regulated())["network.pressure[C]"] == approx(20e5)
    wide = solved(regulated(source="19 bara"))
    assert (
        wide["network.pressure[C]"] == approx(wide["network.pressure[B]"])
        and wide["network.pressure[C]"] < 19e5
    )
    back = solved(regulated(far={"pressure": "25 bara"}))
    assert (back["network.mass_flow[B>C]"], back["network.pressure[C]"]) == (0, approx(25e5))


@pytest.mark.parametrize(("keys", "expected"), [({}, 20e5), ({"max_pressure": "24 bara"}, 24e5)])
def test_the_zone_after_a_regulator_has_its_own_design_pressure(keys, expected):
    found = design_network(loaded(regulated(**keys)))
    assert [each.zone.pressure + 101325 for each in found.batches] == approx([70e5, expected])


@pytest.mark.parametrize(("heated", "expected"), [(False, {"material.min_temperature"}), (True, set())])
def test_gas_that_a_regulator_chills_fails_the_pipe_after_it(heated, expected):
    # Methane loses about 0.45 K for each bar, so from 70 to 20 bar it falls from -10 to below -29 degC.
    assert failed(solved(regulated(heated=heated), supply={"temperature": "-10 degC"})) == expected


@given(st.integers(0, 10_000))
def test_any_mesh_of_regulators_obeys_each_of_them(seed):
    chance = random.Random(seed)
    nodes = {"H0": {"pressure": "60 bara"}}
    nodes |= {
        name: {"demand": f"{chance.uniform(0.01, 8)} kg/s"} for name in ("H1", "H2", "L0", "L1", "L2", "M0")
    }
    pipes = [(f"{z}{n}", f"{z}{n + 1}", f"{chance.uniform(0.1, 40)} km") for z in "HL" for n in range(2)]
    pairs = [("H1", "L0"), ("H2", "L2"), ("H0", "L0"), ("L1", "M0"), ("H2", "M0"), ("M0", "L2")]
    sets = [chance.choice([20, 30, 30.01, 59, 65]) for _ in pairs]
    regulators = [
        link(*pair, outlet_pressure=f"{own} bara", heated=True) for pair, own in zip(pairs, sets, strict=True)
    ]
    found = design_network(
        loaded(network(nodes, pipes, varied(LOW, pipe={"size": "NPS 12"}), regulators=regulators))
    ).base
    assert found.solution.complete
    assert found.solution.leaving[1:] == approx(found.solution.mesh.drawn[1:], abs=1e-4)
    for each, own in zip(found.devices, sets, strict=True):
        target = min(own * 1e5, each.inlet)
        assert each.outlet == approx(target, rel=1e-6) if each.flow else each.outlet >= target * (1 - 1e-6)


def test_a_valve_loses_k_velocity_heads_and_when_shut_passes_nothing():
    nodes = {"A": {"pressure": "10 bara"}, "B": {}, "C": {"demand": "85 kg/s"}}
    valve = link("A", "B", loss_coefficient=10, inside_diameter="200 mm")
    results = solved(network(nodes, [("B", "C", "1 m")], OIL_LINE, valves=[valve]))
    assert 10e5 - results["network.pressure[B]"] == approx(
        10 * 850 * (0.1 / (math.pi * 0.01)) ** 2 / 2, rel=1e-3
    )
    shut = solved(varied(RING, network={"valves": [link("A", "D", open=False)]}))
    assert (shut["network.mass_flow[A>D]"], shut["network.pressure[B]"]) == (
        0,
        approx(solved(RING)["network.pressure[B]"]),
    )


def test_a_pump_works_on_its_curve_and_its_zone_holds_its_shut_off_head():
    results = solved(
        pumped(curve=[{"flow": "0 m3/h", "head": "100 m"}, {"flow": "2000 m3/h", "head": "20 m"}])
    )
    flow = results["network.mass_flow[A>B]"] / 850
    head = 100 - 80 * (flow * 3600 / 2000) ** 2
    assert results["network.pressure[B]"] == approx(2e5 + WEIGHT * head)
    assert results["network.power[A>B]"] == approx(flow * WEIGHT * head / 0.75, rel=1e-5)
    assert results["pipe.design_pressure"] == approx(2e5 + WEIGHT * 100 - 101325)


def test_a_pump_lifts_from_its_own_level():
    spec = pumped({"demand": "10 kg/s"}, head="50 m")
    spec["network"]["nodes"][0]["elevation"] = "20 m"
    assert solved(spec)["network.pressure[B]"] == approx(2e5 + WEIGHT * 70)


@pytest.mark.parametrize("duty", [{"outlet_pressure": "70 bara"}, {"ratio": 70 / 40}])
def test_a_compressor_needs_the_power_of_a_lines(duty):
    line = solved(
        demand={"flow": "40 kg/s"}, supply={"pressure": "70 bara"}, boosting={"source_pressure": "40 bara"}
    )
    nodes = {"A": {"pressure": "40 bara"}, "B": {}, "C": {"demand": "40 kg/s"}}
    results = solved(network(nodes, [("B", "C", "9 km")], compressors=[link("A", "B", **duty)]))
    assert (results["network.pressure[B]"], results["network.power[A>B]"]) == approx(
        (70e5, line["boosting.power"]), rel=1e-5
    )


def gathered(well="40 bara", **keys):
    nodes = {"W": {"inflow": "30 kg/s", "max_pressure": well}, "S": {}, "D": {}, "P": {"pressure": "60 bara"}}
    compressors = [link("S", "D", suction_pressure="20 bara", **keys)]
    return varied(
        network(nodes, [("W", "S", "9 km"), ("D", "P", "30 km")], compressors=compressors), delivery=None
    )


def curved(last):
    return pumped(
        {"demand": "1000 m3/h"}, curve=[{"flow": "0 m3/h", "head": "200 m"}, {"flow": last, "head": "150 m"}]
    )


@pytest.mark.parametrize(
    ("id", "unsafe", "sound"),
    [
        ("network.capacity", regulated(capacity="19.9 kg/s"), regulated(capacity="20.1 kg/s")),
        ("network.max_pressure", gathered("20 bara"), gathered()),
        ("network.max_pressure", gathered(max_pressure="60 bara"), gathered(max_pressure="65 bara")),
        ("network.max_power", gathered(max_power="5 MW"), gathered(max_power="8 MW")),
        ("network.curve_end", curved("999 m3/h"), curved("1001 m3/h")),
        ("pipe.wall", gathered("150 bara"), gathered()),
    ],
)
def test_an_unsafe_station_fails_and_its_twin_passes(id, unsafe, sound):
    assert id in failed(solved(unsafe))
    assert not failed(solved(sound))


def test_a_profile_gives_the_lines_pressure_and_its_summit_is_checked(tmp_path):
    (tmp_path / "hill.csv").write_text("chainage [km],elevation [m]\n0,0\n30,700\n50,50\n")
    nodes = {"A": {"pressure": "80 bara"}, "B": {"demand": "600 m3/h", "elevation": "50 m"}}

    def resolved(data):
        (tmp_path / "a.yaml").write_text(as_yaml(data))
        return pipespec.resolve(pipespec.load(tmp_path / "a.yaml"))

    line = resolved(
        varied(OIL_LINE, supply={"pressure": "80 bara"}, route={"segments": None, "profile": "hill.csv"})
    )
    pipes = [("A", "B", "50 km", {"profile": "hill.csv"})]
    assert resolved(network(nodes, pipes, OIL_LINE))["network.pressure[B]"] == approx(
        line["hydraulics.outlet_pressure"]
    )
    low = resolved(network(nodes | {"A": {"pressure": "60 bara"}}, pipes, OIL_LINE))
    assert (
        "AB at 30" in words(low, low.checks["hydraulics.delivery_pressure"].remedy) and low.status == "fail"
    )
    with pytest.raises(pipespec.SpecError, match="where B is at 0 m"):
        resolved(network(nodes | {"B": {"demand": "600 m3/h"}}, pipes, OIL_LINE))


def test_fittings_lose_what_they_do_in_a_line():
    keys = {"fittings": {"globe_valve": 9, "elbow_90": 20}}
    line = solved(OIL_LINE, supply={"pressure": "9 bara"}, route={"segments": [{"length": "1 km", **keys}]})
    results = solved(
        network(
            {"A": {"pressure": "9 bara"}, "B": {"demand": "600 m3/h"}}, [("A", "B", "1 km", keys)], OIL_LINE
        )
    )
    assert results["network.pressure[B]"] == approx(line["hydraulics.outlet_pressure"])


def blended(other, base=GAS_LINE):
    nodes = {
        "A": {"pressure": "50 bara"},
        "U": {"demand": "1 Sm3/s"},
        "M": {"inflow": "10 Sm3/s", "gas": "other"},
        "D": {"demand": "100 Sm3/s"},
        "X": {},
    }
    pipes = [("A", "U", "1 km"), ("U", "M", "1 km"), ("M", "D", "60 km"), ("D", "X", "1 km")]
    base = varied(base, fluid={"composition": {"C1": 100}}, delivery={"min_pressure": "9 bara"})
    return network(nodes, pipes, base, gases=[{"name": "other", "composition": other}])


def test_gases_mix_by_volume_and_flow_as_their_mixture_does():
    results = solved(blended({"N2": 100}))
    # ISO 6976: methane has 37.78 MJ in a real cubic metre at 15 degC.
    assert [results[f"network.heating_value[{name}]"] for name in "UD"] == approx(
        [37.78e6, 0.9 * 37.78e6], rel=2e-3
    )
    line = solved(
        fluid={"composition": {"C1": 90, "N2": 10}},
        supply={"pressure": f"{results['network.pressure[M]']} Pa a"},
        demand={"flow": "100 Sm3/s"},
        route={"segments": [{"length": "60 km"}]},
    )
    assert results["network.pressure[M]"] - results["network.pressure[D]"] == approx(
        line["hydraulics.pressure_drop"], rel=0.01
    )


def test_every_gas_that_enters_is_checked_against_the_steel():
    assert not failed(solved(blended({"C1": 95, "C2": 5})))
    assert "code.scope" in failed(solved(blended({"H2": 100})))
    assert solved(blended({"C1": 99, "H2S": 1}))["material.service"] == "sour"


@pytest.mark.parametrize(
    ("change", "id"),
    [
        ({"demand_factor": 6}, "hydraulics.delivery_pressure"),
        ({"pressures": {"A": "22 bara"}}, "hydraulics.delivery_pressure"),
        ({"pressures": {"A": "150 bara"}}, "pipe.wall"),
        ({"out": ["AB", "CB"]}, "hydraulics.delivery_pressure"),
    ],
)
def test_a_case_that_the_network_cannot_serve_fails_by_name(change, id):
    assert not failed(solved(RING, cases=[{"name": "mild", "network": {"out": ["CD", "CB"]}}]))
    check = solved(RING, cases=[{"name": "hard", "network": change}]).checks[id]
    assert (check.status, check.case) == ("fail", "hard")


def test_a_case_that_opens_a_valve_raises_the_design_pressure_beyond_it():
    spec = regulated()
    found = design_network(
        loaded(
            spec,
            cases=[{"name": "bypass", "network": {"open": "B>C v"}}],
            network={"valves": [link("B", "C", open=False, name="B>C v")]},
        )
    )
    assert np.ptp([each.zone.pressure for each in found.batches]) < 1


@pytest.mark.parametrize(
    ("spec", "key"),
    [
        (varied(RING, network={"valves": [link("A", "Z")]}), "network.valves[0].to"),
        (varied(RING, network={"check_valves": [link("A", "Z")]}), "network.check_valves[0].to"),
        (
            network(NODES | {"D": {"pressure": "9 bara"}}, PIPES, check_valves=[link("A", "D")]),
            "network.check_valves[0]",
        ),
        (
            network(
                NODES | {"D": {"demand": "1 kg/s"}},
                PIPES[:3],
                regulators=[link("D", "C", outlet_pressure="9 bara")],
            ),
            "network.nodes[3]",
        ),
        (
            varied(RING, network={"regulators": [link("B", "A", outlet_pressure="9 bara")]}),
            "network.regulators[0].outlet_pressure",
        ),
        (varied(RING, network={"pumps": [link("C", "D", head="9 m")]}), "network.pumps"),
        (varied(RING, network={"compressors": [link("C", "D")]}), "network.compressors[0]"),
        (varied(RING, cases=[{"name": "a", "network": {"out": "ZZ"}}]), "cases[0].network.out"),
        (
            varied(RING, cases=[{"name": "a", "network": {"pressures": {"B": "9 bara"}}}]),
            "cases[0].network.pressures",
        ),
        (varied(RING, cases=[{"name": "a", "demand": {"flow": "1 kg/s"}}]), "cases[0].demand"),
        (varied(GAS_LINE, cases=[{"name": "a", "network": {"demand_factor": 2}}]), "cases[0].network"),
        (varied(RING, delivery=None), "delivery"),
        (network(NODES | {"D": {"inflow": "1 kg/s", "gas": "x"}}, PIPES), "network.nodes[3].gas"),
    ],
)
def test_bad_links_and_cases_are_refused_by_their_key(spec, key):
    assert {each.key for each in problems(base=spec)} == {key}


def test_a_booster_with_a_pipe_round_it_is_designed_for_no_flow():
    nodes = {"A": {"pressure": "30 bara"}, "S": {}, "D": {}, "E": {"demand": "60 kg/s"}}
    pipes = [("A", "S", "50 km"), ("D", "E", "5 km"), ("A", "E", "30 km", {"size": "NPS 2"})]
    spec = network(nodes, pipes, LOW, compressors=[link("S", "D", ratio=2)])
    assert solved(spec)["pipe.design_pressure"] == approx(60e5 - 101325)


def test_two_regulators_in_series_chill_the_gas_as_one_does():
    def coldest(*sets):
        names = ["A", *(f"N{n}" for n in range(len(sets)))]
        stages = [link(a, b, outlet_pressure=own) for a, b, own in zip(names, names[1:], sets, strict=False)]
        nodes = {name: {} for name in names} | {"A": NODES["A"], "E": {"demand": "1 kg/s"}}
        return solved(network(nodes, [(names[-1], "E", "1 km")], LOW, regulators=stages[::-1]))[
            "material.coldest"
        ]

    assert coldest("40 bara", "6 bara") == approx(coldest("6 bara"), abs=0.01)


def test_a_regulators_capacity_is_a_volume_of_the_gas_that_reaches_it():
    spec = regulated("300 Sm3/h", capacity="400 Sm3/h")
    spec["network"]["nodes"][0]["gas"] = "light"
    results = solved(spec, network={"gases": [{"name": "light", "composition": {"H2": 100}}]})
    assert results.checks["network.capacity"].utilisation == approx(0.75, rel=1e-4)


@pytest.mark.parametrize(("bore", "expected"), [("80 mm", {"network.valve_loss"}), ("300 mm", set())])
def test_a_valve_that_throttles_a_gas_fails(bore, expected):
    nodes, valve = (
        {"A": NODES["A"], "B": {}, "C": {"demand": "60 kg/s"}},
        link("A", "B", loss_coefficient=1, inside_diameter=bore),
    )
    assert failed(solved(network(nodes, [("B", "C", "1 km")], valves=[valve]))) == expected

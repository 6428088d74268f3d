"""What must hold of designs that combine topics at random."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.codes.designs import as_network
from tests.support import GAS_LINE, OIL_LINE, failed, solved, varied

STRENGTH = ("pipe.", "burial.", "material.", "route.cover", "code.", "testing.")
GRADES = ("B", "X52", "X70")
CROSSINGS = ("none", "uncased_road", "uncased_railway", "cased_road", "water", "bridge")


def seeded(count):
    return settings(max_examples=count, derandomize=True, deadline=None)


@st.composite
def pipes(draw):
    gas = draw(st.booleans())
    return varied(
        GAS_LINE if gas else OIL_LINE,
        supply={
            "pressure": f"{draw(st.integers(10, 90))} barg",
            "temperature": f"{draw(st.sampled_from([5, 20, 60, 95]))} degC",
        },
        demand={"flow": "2 kg/s"},
        delivery={"min_pressure": "2 barg"},
        route={
            "location_class": draw(st.integers(1, 4)),
            "cover": f"{draw(st.sampled_from([0.6, 1.3, 3, 8]))} m",
            "segments": [{"length": "500 m", "crossing": draw(st.sampled_from(CROSSINGS))}],
        },
        pipe={
            "size": f"NPS {draw(st.sampled_from([8, 16, 36]))}",
            "wall": f"{draw(st.sampled_from([4.8, 7.9, 12.7]))} mm",
            "grade": draw(st.sampled_from(GRADES)),
            "seam": draw(st.sampled_from(["erw", "unknown"])),
            "toughness": draw(st.sampled_from([None, "30 J"])),
        },
        code={
            "standard": draw(
                st.sampled_from(["ASME B31.8", "49 CFR 192"] if gas else ["ASME B31.4", "49 CFR 195"])
            )
        },
        testing={"medium": draw(st.sampled_from(["water", "water", "air"])), "hold_time": "4 h"},
    )


def weaknesses(results):
    return {id for id in failed(results) if id.startswith(STRENGTH)}


@seeded(40)
@given(pipes())
def test_a_line_and_its_one_pipe_network_fail_the_same_checks_of_strength(line):
    network = as_network(line, crossing=line["route"]["segments"][0]["crossing"])
    assert weaknesses(solved(network)) == weaknesses(solved(line))


@seeded(25)
@given(pipes(), st.sampled_from(["pressure", "grade", "seam", "allowance"]))
def test_a_worse_load_or_material_never_mends_the_wall(line, worse):
    changes = {
        "pressure": {"supply": {"max_pressure": "100 barg"}},
        "grade": {"pipe": {"grade": "A"}},
        "seam": {"pipe": {"seam": "furnace_butt"}},
        "allowance": {"pipe": {"corrosion_allowance": "1 mm"}},
    }
    before, after = solved(line), solved(line, **changes[worse])
    for id in ("pipe.wall", "pipe.combined_stress"):
        assert after.checks[id].severity >= before.checks[id].severity * (1 - 1e-9)
    assert after["pipe.allowable_pressure"] <= before["pipe.allowable_pressure"] * (1 + 1e-9)


@st.composite
def generously_tested(draw):
    branch = {
        "size": "NPS 8",
        "grade": draw(st.sampled_from(GRADES)),
        "wall": draw(st.sampled_from(["auto", "4.8 mm", "8.2 mm"])),
        "pad": draw(st.sampled_from(["auto", "0 mm", "6 mm"])),
    }
    return varied(
        supply={"pressure": "40 barg", "temperature": f"{draw(st.sampled_from([15, 60, 80]))} degC"},
        demand={"flow": "10 kg/s"},
        delivery={"min_pressure": "10 barg"},
        route={
            "cover": f"{draw(st.sampled_from([0.9, 1.5]))} m",
            "segments": [{"length": "5 km", "rise": f"{draw(st.sampled_from([0, -400, 300]))} m"}],
            "offtakes": [{"at": "2 km", "flow": "1 kg/s", "branch": branch}],
        },
        pipe={
            "size": f"NPS {draw(st.sampled_from([12, 24]))}",
            "wall": "12.7 mm",
            "flange_class": 900,
            "toughness": draw(st.sampled_from([None, "35 J"])),
            "bends": {"wall": draw(st.sampled_from(["auto", "12.7 mm"])), "radius": 3},
        },
        code={"test_pressure": "150 barg"},
    )


@seeded(30)
@given(generously_tested())
def test_a_design_held_at_its_printed_limit_fails_nothing_new(line):
    assume(not failed(results := solved(line)))
    limit = results["pipe.max_inlet_pressure"]
    assert limit >= 40e5 * (1 - 1e-6)
    assert failed(solved(line, supply={"max_pressure": f"{limit * (1 - 1e-5)} Pa g"})) == set()


@seeded(6)
@given(st.integers(2, 20), st.sampled_from([-35, 4]), st.booleans())
def test_the_minimum_flow_is_that_flow_as_a_case(flow, ambient, wet):
    line = varied(
        supply={"temperature": "50 degC"},
        demand={"flow": "30 kg/s"},
        route={"segments": [{"length": "20 km"}]},
        thermal={"ambient_temperature": f"{ambient} degC", "heat_transfer_coefficient": "1.5 W/(m2 K)"},
        hydrates={} if wet else None,
    )
    stated = solved(line, demand={"min_flow": f"{flow} kg/s"})
    as_case = solved(line, cases=[{"name": "low", "demand": {"flow": f"{flow} kg/s"}}])
    assert {id: each.demand for id, each in stated.checks.items()} == pytest.approx(
        {id: each.demand for id, each in as_case.checks.items()}
    )
    assert failed(stated) == failed(as_case)

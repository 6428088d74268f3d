"""Expected figures are those of the sections named."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.codes.designs import CO2, OIL, as_network, provided, standing
from tests.support import MILE, failed, solved, varied

BUTANE = {"density": "584 kg/m3", "viscosity": "0.17 cP", "vapour_pressure": "26 psia"}
SENSITIVE = {"segments": [{"length": "30 mi", "high_consequence": True}]}
PROPANE = {
    **varied(OIL, delivery={"min_pressure": "300 psig"}),
    "fluid": {"kind": "dense", "composition": {"C3": 100}},
}


@pytest.mark.parametrize(
    ("base", "miles"),
    [
        (OIL, 15),
        (CO2, 15),
        (PROPANE, 7.5),
        # n-Butane boils at 26 psia at 60 degF and at 52 at 100 degF; n-pentane at 44 psia at 165 degF and 16 at 100.
        (varied(OIL, fluid=BUTANE), 7.5),
        (varied(OIL, fluid=BUTANE | {"vapour_pressure": "44 psia"}, supply={"temperature": "165 degF"}), 15),
        (varied(OIL, fluid=BUTANE | {"vapour_pressure": "40 psia"}, supply={"temperature": "100 degF"}), 15),
        (
            varied(OIL, fluid=BUTANE | {"vapour_pressure": "40.1 psia"}, supply={"temperature": "100 degF"}),
            7.5,
        ),
    ],
)
def test_260_and_418_valves_are_closer_for_a_highly_volatile_liquid(base, miles):
    for route in (SENSITIVE, {"location_class": 3}):
        assert solved(base, route=route)["route.max_valve_spacing"] == pytest.approx(miles * MILE)
    assert solved(base)["route.max_valve_spacing"] == pytest.approx(20 * MILE)


@pytest.mark.parametrize(
    ("valves", "fails"), [([5.5, 14.5], False), ([5.4, 14.5], True), ([13, 21.6], True), ([13, 21.5], False)]
)
def test_260c_valves_stand_within_reach_of_a_high_consequence_area(valves, fails):
    zones = [{"from": "13 mi", "to": "14 mi", "high_consequence": True}]
    results = solved(OIL, route={"zones": zones, "valves": [f"{at} mi" for at in valves]})
    assert ("route.valve_reach" in failed(results)) == fails


@pytest.mark.parametrize(
    ("valves", "fails"), [([9.6, 10.6], False), ([9.5, 10.6], True), ([9.2, 10.075, 10.9], False)]
)
def test_260e_one_pair_of_valves_serves_two_waters_only_within_a_mile(valves, fails):
    zones = [{"from": f"{at} mi", "to": f"{at + 0.05} mi", "crossing": "water"} for at in (10, 10.1)]
    results = solved(OIL, route={"zones": zones, "valves": [f"{at} mi" for at in valves]})
    assert ("route.bank_valves" in failed(results)) == fails


@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(1, 58), st.sampled_from(["high_consequence", "water"])), max_size=4))
def test_the_valves_that_are_placed_pass_when_they_are_stated(places):
    kinds = {"high_consequence": {"high_consequence": True}, "water": {"crossing": "water"}}
    zones = [{"from": f"{at} mi", "to": f"{at + 0.1} mi", **kinds[kind]} for at, kind in places]
    route = {"segments": [{"length": "60 mi"}], "zones": zones or None}
    placed = solved(OIL, route=route)
    valves = [f"{each.value} m" for id, each in placed.values.items() if id.startswith("route.valve[")]
    assert failed(solved(OIL, route=route | {"valves": valves})) == set()


@pytest.mark.parametrize(
    ("segments", "inches"),
    [
        ([{"length": "99 ft", "crossing": "water"}], 30),
        ([{"length": "100 ft", "crossing": "water"}], 48),
        (
            [
                {"length": "60 ft", "crossing": "water"},
                {"length": "60 ft", "crossing": "water", "grade": "X60"},
            ],
            48,
        ),
        ([{"length": "60 ft", "near_buildings": True}], 42),
        ([{"length": "60 ft", "near_buildings": True, "location_class": 3}], 48),
    ],
)
def test_248_and_210_cover(segments, inches):
    for cover, fails in ((inches, False), (inches - 0.1, True)):
        route = {"cover": f"{cover} in", "segments": [{"length": "1 mi"}, *segments, {"length": "1 mi"}]}
        assert ("route.cover" in failed(solved(OIL, route=route))) == fails


def test_210_holds_in_a_network():
    assert failed(solved(as_network(varied(OIL, route={"cover": "41 in"}), near_buildings=True))) == {
        "route.cover"
    }


@pytest.mark.parametrize(
    ("base", "medium", "fails"),
    [
        (OIL, "nitrogen", True),
        # 2 x 0.5 x 10,400 / 12.75 = 816 psig is a fifth of SMYS.
        (varied(OIL, pipe={"wall": "0.5 in"}, supply={"pressure": "810 psig"}), "air", False),
        (varied(OIL, pipe={"wall": "0.5 in"}, supply={"pressure": "820 psig"}), "air", True),
        (varied(OIL, pipe={"wall": "0.5 in"}, supply={"pressure": "810 psig"}), "gas", True),
        (CO2, "nitrogen", False),
        (CO2, "air", True),
        (varied(CO2, route={"location_class": 3}), "nitrogen", True),
        (varied(CO2, code={"joint_factor": 0.8}), "nitrogen", True),
    ],
)
def test_306_the_exceptions_to_water(base, medium, fails):
    results = solved(base, testing={"medium": medium})
    assert ("testing.medium" in failed(results)) == fails
    assert ("not_met" in standing(results, "195.306")) == fails


def test_106_an_unknown_seam_needs_approval():
    assert failed(solved(OIL, pipe={"seam": "unknown"})) == {"code.scope"}
    assert failed(solved(OIL, pipe={"seam": "furnace_butt"})) == set()


def test_258_rupture_mitigation_valves_from_six_inches_but_not_in_gathering():
    small = varied(OIL, demand={"flow": "1000 bbl/d"})
    for size, service, needed in (
        ("NPS 6", None, True),
        ("NPS 4", None, False),
        ("NPS 8", "gathering", False),
        ("NPS 10", "gathering", True),
    ):
        results = solved(small, pipe={"size": size}, code={"service": service})
        assert ("valves.rupture_mitigation" in provided(results)) == needed


def test_120_and_557_globe_valves_and_bare_steel():
    assert failed(solved(OIL, route={"segments": [{"length": "1 mi", "fittings": {"globe_valve": 1}}]})) == {
        "code.inspection_tools"
    }
    assert standing(solved(OIL, pipe={"coating": "bare"}), "195.557") == {"not_met"}
    assert standing(solved(OIL, pipe={"coating": "FBE, 400 um"}), "195.557") == {"provision"}


def test_248_a_creek_of_a_network_is_as_wide_as_its_pipe():
    for feet, fails in ((99, False), (100, True)):
        line = varied(OIL, route={"cover": "40 in", "segments": [{"length": f"{feet} ft"}]})
        assert ("route.cover" in failed(solved(as_network(line, crossing="water")))) == fails


def test_260_spares_gathering_only_up_to_nps_8():
    route = {"zones": [{"from": "13 mi", "to": "14 mi", "high_consequence": True}], "valves": ["14.5 mi"]}
    line = varied(OIL, route=route, demand={"flow": "1000 bbl/d"}, code={"service": "gathering"})
    assert failed(solved(line)) == {"route.valve_reach"}
    assert failed(solved(line, pipe={"size": "NPS 8"})) == set()

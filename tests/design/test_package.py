"""What is ordered, how it is tested, and how it is valved and vented."""

import math

import pytest
from CoolProp.CoolProp import PropsSI

from pipespec.methods import proving
from tests.design.mechanical import SHORT_OIL, gaps, zone
from tests.report.reading import page
from tests.support import FOOT, INCH, MILE, OIL_LINE, PSI, calculated, failed, problems, solved

GALLON = 231 * INCH**3
TAP = {"at": "50 km", "flow": "5 kg/s"}
LARGE = {"pipe": {"size": "NPS 36", "wall": "0.5 in", "grade": "X70"}, "supply": {"pressure": "1400 psig"}}


def valves(results):
    return [each.value for id, each in results.values.items() if id.startswith("route.valve[")]


def test_the_volumes_of_the_rules_of_thumb_handbook():
    results = solved(
        SHORT_OIL,
        pipe={"size": "NPS 10", "wall": "0.279 in", "grade": "X52"},
        code={"test_pressure": "2430 psig"},
        testing={"temperature": "25 degC"},
    )
    assert results["testing.fill[1]"] == pytest.approx(111888 * GALLON, rel=1e-3)
    # Its linear form, with a modulus of 327,000 psi.
    assert results["testing.added[1]"] == pytest.approx(1148 * GALLON, rel=0.01)


@pytest.mark.parametrize(("degrees", "bar"), [(3, 20), (12, 150), (25, 80), (45, 300)])
def test_the_water_is_that_of_iapws(degrees, bar):
    at = ("T", degrees + 273.15, "P", bar * 1e5 + 101325, "Water")
    own = (bar * 1e5, degrees + 273.15)
    assert proving.water_modulus(*own) == pytest.approx(
        1 / PropsSI("isothermal_compressibility", *at), rel=4e-3
    )
    assert proving.water_expansion(*own) == pytest.approx(
        PropsSI("isobaric_expansion_coefficient", *at), abs=3e-6
    )


def test_a_gauge_reads_the_head_between_it_and_the_summit():
    hill = {"segments": [{"length": "10 km", "rise": "100 m"}, {"length": "10 km", "rise": "-60 m"}]}
    sections = {"route": hill, "code": {"design_pressure": "70 barg"}}
    at_inlet, on_top = (solved(testing={"gauges": [at]}, **sections) for at in ("0 km", "10 km"))
    assert on_top["testing.least[1]"] == pytest.approx(1.25 * 70e5)
    assert at_inlet["testing.least[1]"] == pytest.approx(1.25 * 70e5 + 9806.65 * 100)
    assert at_inlet["testing.most[1]"] == pytest.approx(2 * 65000 * 0.375 / 24 * PSI)


def test_air_is_allowed_within_the_cap_of_its_class():
    def tested(medium, number):
        return failed(solved(testing={"medium": medium}, route={"location_class": number}))

    # The test is at 62 % of SMYS in classes 1 and 2.
    assert tested("air", 1) == tested("air", 2) == tested("gas", 1) == set()
    assert tested("gas", 2) == {"pipe.test_stress"}
    assert "testing.medium" in failed(
        solved(OIL_LINE, supply={"pressure": "60 barg"}, testing={"medium": "air"})
    )


def test_the_hold_time_is_the_codes():
    federal = {"standard": "49 CFR 192"}
    assert solved(code=federal)["testing.hold_time"] == 8 * 3600
    assert not failed(solved(code=federal, testing={"hold_time": "8 h"}))
    assert failed(solved(code=federal, testing={"hold_time": "7.9 h"})) == {"testing.hold_time"}


def test_pipe_is_ordered_to_arrest_a_fracture():
    results = solved(**LARGE)
    # 50.4 ksi, R 18 in and t 0.5 in, by Battelle's formula.
    assert results["ordering.arrest_energy"] == pytest.approx(57.06 * 1.35582, rel=1e-3)
    assert results["ordering.length[1]"] == pytest.approx(102e3)
    text = page(results).text().replace("\u00a0", " ")
    assert "API 5L, PSL 2" in text
    assert "78 J at −29.0 °C, for fracture arrest" in text
    for keys, check in (
        ({"toughness": "77 J"}, {"pipe.toughness"}),
        ({"psl": 1}, {"pipe.psl"}),
        ({"toughness": "78 J", "psl": 2}, set()),
    ):
        assert failed(solved(**LARGE | {"pipe": LARGE["pipe"] | keys})) == check


def test_a_bend_needs_more_wall_than_straight_pipe():
    straight = solved()["pipe.required_wall"]
    sharp = {"radius": 1.5, "thinning": "0 %"}
    assert solved(pipe={"bends": sharp})["bends.needed"] == pytest.approx(1.25 * straight)
    for times, check in ((1.24, {"pipe.bends"}), (1.26, set())):
        assert failed(solved(pipe={"bends": sharp | {"wall": f"{times * straight} m"}})) == check


def test_the_opening_of_a_branch_is_replaced():
    def tapped(**branch):
        return solved(route={"offtakes": [TAP | {"branch": {"size": "NPS 8", "wall": "STD"} | branch}]})

    results = tapped(pad="0 mm")
    needed = results["pipe.required_wall"] / INCH
    spare = 7.981 * (0.375 - needed) + 2 * 2.5 * 0.322 * (0.322 - needed * 8.625 / 24)
    assert results["branch.needed"] == pytest.approx(7.981 * needed * INCH**2)
    assert results["branch.available"] == pytest.approx(spare * INCH**2)
    assert failed(results) == {"branch.area"}
    assert failed(tapped()) == failed(tapped(pad="0 mm", tee=True)) == set()
    assert "branch.wall" in failed(tapped(wall="2 mm"))
    assert "branch.size" in failed(tapped(size="NPS 30", wall="auto"))
    assert "branch" in gaps(solved(route={"offtakes": [TAP]}))


def test_valves_are_even_and_off_the_crossings():
    assert valves(solved()) == [25e3, 50e3, 75e3]
    moved = solved(route={"zones": [zone("24.9 km", "25.2 km", crossing="cased_road")]})
    assert len(valves(moved)) == 3
    assert not any(24885 < at < 25215 for at in valves(moved))
    river = solved(OIL_LINE, route={"zones": [zone("10 km", "10.1 km", crossing="water")]})
    assert {9985, 10115} <= set(valves(river))


def test_stated_valves_are_checked():
    assert not failed(solved(route={"valves": ["20 mi", "40 mi", "60 mi"]}))
    assert failed(solved(route={"valves": ["20 mi", "40.1 mi", "60 mi"]})) == {"route.valve_spacing"}
    on_road = {
        "valves": ["25 km", "50 km", "75 km"],
        "zones": [zone("24.9 km", "25.2 km", crossing="cased_road")],
    }
    assert failed(solved(route=on_road)) == {"route.valve_site"}
    river = [zone("10 km", "10.1 km", crossing="water")]
    assert failed(solved(OIL_LINE, route={"valves": ["25 km"], "zones": river})) == {"route.bank_valves"}
    assert not failed(solved(OIL_LINE, route={"valves": ["9.9 km", "10.2 km", "30 km"], "zones": river}))
    assert problems(route={"valves": ["101 km"]})[0].key == "route.valves[0]"


def test_blowdown_follows_the_exponential_of_an_ideal_gas():
    line = {"inside_diameter": "23 in", "length": "10 mi", "pressure": "60 psia", "final_pressure": "30 psia"}
    found = calculated("blowdown", **line, N2=100, vent_diameter="6 in", discharge_coefficient=1)
    sound = math.sqrt(1.4 * 8.314462 * 288.15 / 0.0280134) * (2 / 2.4) ** 3
    assert found["time"] == pytest.approx(10 * MILE * (23 / 6) ** 2 / sound * math.log(2), rel=5e-3)
    back = calculated(
        "blowdown",
        **line,
        N2=100,
        time=f"{found['time_with_friction']} s",
        discharge_coefficient=1,
    )
    assert back["vent_diameter"] == pytest.approx(6 * INCH)


def test_the_vent_meets_a_stated_time():
    results = solved(blowdown={"time": "30 min"})
    vent = results["blowdown.vent_diameter"]
    assert not failed(results)
    assert failed(solved(blowdown={"time": "30 min", "vent_diameter": f"{vent - 0.001} m"})) == {
        "blowdown.time"
    }
    volume = math.pi / 4 * (23.25 * INCH) ** 2 * 25e3
    gas = "HEOS::Methane[0.92]&Ethane[0.04]&Propane[0.01]&Nitrogen[0.02]&CO2[0.01]"
    full, empty = (PropsSI("D", "T|gas", 288.15, "P", each, gas) for each in (70e5, 111325))
    assert results["blowdown.vented_mass[1]"] == pytest.approx(volume * (full - empty), rel=3e-3)


def test_the_impact_radius_is_for_gas():
    assert solved(**LARGE)["pipe.impact_radius"] == pytest.approx(0.69 * 36 * math.sqrt(1400) * FOOT)
    assert "pipe.impact_radius" not in solved(OIL_LINE).values


@pytest.mark.parametrize(("count", "factor"), [(10, 0.72), (11, 0.6), (45, 0.6), (46, 0.5)])
def test_a_class_follows_from_its_buildings(count, factor):
    assert solved(route={"zones": [zone("1 mi", "3 mi", buildings=count)]})["pipe.design_factor"] == factor


def test_buildings_in_short_zones_add_up_within_a_mile():
    def factor(start):
        zones = [zone("1 mi", "1.2 mi", buildings=6), zone(f"{start} mi", f"{start + 0.2} mi", buildings=6)]
        return solved(route={"zones": zones})["pipe.design_factor"]

    assert (factor(1.5), factor(2.3)) == (0.6, 0.72)


def test_a_count_never_lowers_a_class():
    few = [zone("1 mi", "3 mi", buildings=5)]
    results = solved(route={"location_class": 4, "zones": few}, pipe={"wall": "auto"})
    assert "ordering.length[2]" not in results.values


def test_the_greatest_reading_spares_the_flanges():
    results = solved(pipe={"wall": "1 in"})
    assert results["testing.most[1]"] == pytest.approx(1.5 * 1480 * PSI, rel=2e-3)

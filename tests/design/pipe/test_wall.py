import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipespec.data.pipes import SIZES, commercial_walls, schedule_wall
from tests.design.line.test_hydraulics import HOSPITAL
from tests.support import INCH, MILE, PSI, air, calculated, failed, solved, varied, warned

LINE = varied(supply={"pressure": "1000 psig"}, route={"segments": [{"length": "10 km"}]})
KGF = 98066.5


def test_padilla_hospital_branch_with_the_outside_diameter():
    results = solved(HOSPITAL)
    assert results["pipe.required_wall"] == pytest.approx(0.0394 * INCH, rel=1e-3)
    assert results["pipe.wall"] == pytest.approx(0.154 * INCH)
    assert results["pipe.test_pressure"] == pytest.approx(42 * KGF)
    assert results["pipe.maop"] == pytest.approx(28 * KGF)


def test_a_hand_calculation_in_field_units():
    results = solved(LINE, pipe={"corrosion_allowance": "0.05 in"}, supply={"temperature": "70 degC"})
    assert results["pipe.required_wall"] / INCH == pytest.approx(1000 * 24 / (2 * 65000 * 0.72) + 0.05)
    assert results["pipe.allowable_pressure"] / PSI == pytest.approx(1267.5)
    assert results["pipe.hoop_ratio"] == pytest.approx(32000 / 65000)
    hoop = 1000 * 24 / (2 * 0.325) * PSI
    assert results["pipe.combined_stress"] == pytest.approx(0.7 * hoop + 207e9 * 11.7e-6 * 55)
    # ASME B36.10M lists NPS 24 standard weight at 141.12 kg/m.
    assert results["pipe.steel_mass"] == pytest.approx(141.12e4, rel=2e-3)
    assert results["pipe.flange_class"] == 600


@pytest.mark.parametrize(
    ("standard", "crossing", "factors"),
    [
        ("ASME B31.8", "none", (0.72, 0.6, 0.5, 0.4)),
        ("ASME B31.8", "cased_road", (0.72, 0.6, 0.5, 0.4)),
        ("ASME B31.8", "uncased_unimproved_road", (0.6, 0.6, 0.5, 0.4)),
        ("ASME B31.8", "uncased_road", (0.6, 0.5, 0.5, 0.4)),
        ("ASME B31.8", "metering_station", (0.6, 0.6, 0.5, 0.4)),
        ("49 CFR 192", "metering_station", (0.5, 0.5, 0.5, 0.4)),
        ("49 CFR 192", "uncased_railway", (0.6, 0.5, 0.5, 0.4)),
    ],
)
def test_design_factors(standard, crossing, factors):
    pipe = {"pressure": "50 barg", "size": "NPS 12", "grade": "B", "standard": standard, "crossing": crossing}
    assert (
        tuple(calculated("wall-thickness", **pipe, location_class=n)["design_factor"] for n in (1, 2, 3, 4))
        == factors
    )


@pytest.mark.parametrize(
    ("inputs", "name", "expected"),
    [
        ({"temperature": "250 degF"}, "temperature_factor", 1),
        ({"temperature": "325 degF"}, "temperature_factor", 0.95),
        ({"temperature": "450 degF"}, "temperature_factor", 0.867),
        ({"seam": "unknown"}, "joint_factor", 0.6),
        ({"seam": "unknown", "size": "NPS 6"}, "joint_factor", 0.8),
        ({"seam": "furnace_butt"}, "joint_factor", 0.6),
        ({"grade": "L360", "design_factor": 0.5}, "required_wall", 5e6 * 0.1143 / 360e6),
    ],
)
def test_other_factors(inputs, name, expected):
    pipe = {"pressure": "50 barg", "size": "NPS 4", "grade": "B", "location_class": 1}
    assert calculated("wall-thickness", **pipe | inputs)[name] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("number", "factor", "miles", "inches"),
    [(1, 1.25, 20, 30), (2, 1.25, 15, 36), (3, 1.5, 8, 36), (4, 1.5, 5, 36)],
)
def test_test_factor_valves_and_cover_by_class(number, factor, miles, inches):
    route = {"location_class": number, "segments": [{"length": "40 mi"}]}
    results = solved(LINE, route=route, code={"standard": "49 CFR 192"})
    assert results["pipe.test_pressure"] == pytest.approx(factor * 1000 * PSI)
    assert results["route.max_valve_spacing"] == pytest.approx(miles * MILE)
    assert results["route.block_valves"] == math.ceil(40 / miles) - 1
    assert results["route.least_cover"] == pytest.approx(inches * INCH)


def test_a_wall_exactly_at_its_limit_passes_and_is_chosen():
    at_limit, above = ({"pressure": f"{psig} psig"} for psig in (1462.5, 1462.6))
    assert not failed(solved(LINE, supply=at_limit))
    assert failed(solved(LINE, supply=above)) == {"pipe.wall"}
    assert solved(LINE, supply=at_limit, pipe={"wall": "auto"})["pipe.wall"] == pytest.approx(0.375 * INCH)
    assert solved(LINE, supply=above, pipe={"wall": "auto"})["pipe.wall"] == pytest.approx(0.406 * INCH)


@pytest.mark.parametrize(
    ("psig", "expected"), [(285, 150), (285.1, 300), (740, 300), (740.1, 600), (1480.1, 900)]
)
def test_flange_class_boundaries(psig, expected):
    assert solved(LINE, code={"design_pressure": f"{psig} psig"})["pipe.flange_class"] == expected


@given(st.floats(5, 150), st.sampled_from(["NPS 2", "NPS 8", "NPS 20", "NPS 42"]), st.integers(1, 4))
def test_an_automatic_wall_is_commercial_and_passes(barg, size, number):
    results = solved(
        supply={"pressure": f"{barg!r} barg"},
        route={"location_class": number, "segments": [{"length": "1 km", "rise": "-100 m"}]},
        pipe={"size": size, "wall": "auto", "grade": "X70"},
        demand={"flow": "0.1 kg/s"},
        delivery={"min_pressure": "1 barg"},
    )
    walls = commercial_walls(SIZES[results["pipe.nps"]])
    assert results["pipe.wall"] in walls
    assert not failed(results) or results["pipe.wall"] == walls[-1]


def test_an_automatic_wall_is_not_below_the_least():
    low = varied(LINE, supply={"pressure": "40 bara"}, pipe={"wall": "auto"})
    assert solved(low)["pipe.wall"] == pytest.approx(0.25 * INCH)
    assert solved(low, code={"least_wall": "7.1 mm"})["pipe.wall"] == pytest.approx(0.281 * INCH)


def test_schedules_keep_their_inch_values():
    found = [
        schedule_wall(SIZES[nps], name) / INCH
        for nps, name in ((12, "30"), (12, "40"), (6, "XXS"), (36, "XS"))
    ]
    assert found == pytest.approx([0.330, 0.406, 0.864, 0.5])


def test_the_weight_of_the_gas_raises_the_design_pressure_downhill():
    results = solved(
        LINE, route={"segments": [{"length": "10 km", "rise": "-1000 m"}]}, hydraulics={"z": 0.85}
    )
    growth = math.exp(9.80665 * 1000 * results["fluid.molar_mass"] / (0.85 * 8.314462618 * 288.15))
    assert results["pipe.design_pressure"] == pytest.approx(
        (1000 * PSI + 101325) * growth - air(-1000), rel=1e-6
    )


def test_the_test_adds_the_head_of_water_and_is_cut_into_sections_when_it_must():
    def climbing(metres):
        return solved(LINE, route={"segments": [{"length": "10 km", "rise": f"{metres} m"}]})

    assert climbing(200)["pipe.test_stress"] == pytest.approx((1250 * PSI + 9806.65 * 200) * 32)
    # The wall yields at 2031.25 psig, which leaves 549 m of water above the test pressure.
    assert [climbing(metres)["pipe.test_sections"] for metres in (549, 550, 1500)] == [1, 2, 3]
    assert not failed(climbing(1500))


def test_a_zone_overrides_the_segment_under_it_and_the_check_names_the_place():
    zones = [{"from": "4 km", "to": "5 km", "location_class": 4}]
    results = solved(LINE, route={"zones": zones})
    assert results["pipe.required_wall"] / INCH == pytest.approx(1000 * 24 / (2 * 65000 * 0.4))
    assert (failed(results), results.checks["pipe.wall"].chainage) == ({"pipe.wall"}, 4000)
    assert results["pipe.maop"] / PSI == pytest.approx(2 * 65000 * 0.4 * 0.375 / 24)
    assert not failed(solved(LINE, route={"zones": [zones[0] | {"wall": "auto"}]}))


@pytest.mark.parametrize(
    ("sections", "check"),
    [
        ({"code": {"design_pressure": "999 psig"}}, "pipe.design_pressure"),
        ({"code": {"design_temperature": "10 degC"}}, "pipe.design_temperature"),
        ({"code": {"test_pressure": "1249 psig"}}, "pipe.test_pressure"),
        ({"code": {"test_pressure": "2040 psig"}}, "pipe.test_stress"),
        ({"pipe": {"flange_class": 400}}, "pipe.flange_class"),
        ({"route": {"cover": "29 in"}}, "route.cover"),
        ({"route": {"valve_spacing": "21 mi"}}, "route.valve_spacing"),
        ({"supply": {"temperature": "120 degC"}}, "pipe.combined_stress"),
    ],
)
def test_every_check_can_fail(sections, check):
    assert failed(solved(LINE, **sections)) == {check}


def test_overrides_and_older_names_are_flagged():
    results = solved(LINE, code={"standard": "ansi b31.8", "design_factor": 0.8, "joint_factor": 0.9})
    assert results["pipe.allowable_stress"] == pytest.approx(65000 * PSI * 0.72)
    for said in (
        "code's 0.72 with 0.8",
        "less safe",
        "code's 1 with 0.9",
        "ANSI B31.8",
        "B31.8, 2012 edition",
    ):
        assert said in warned(results)


def test_division_1_applies_to_plain_line_only():
    assert solved(LINE, code={"division": 1})["pipe.design_factor"] == 0.8
    road = {"segments": [{"length": "1 km", "crossing": "cased_road"}]}
    assert solved(LINE, code={"division": 1}, route=road)["pipe.design_factor"] == 0.72

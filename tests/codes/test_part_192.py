"""Expected figures are those of the sections named."""

import pytest

from tests.codes.designs import GAS, MAIN, as_network, provided, standing
from tests.support import INCH, MILE, PSI, failed, problems, solved, varied, words

PLASTIC = varied(MAIN, pipe={"wall": None, "sdr": 11, "grade": "PE4710"}, supply={"pressure": "55 psig"})
BARE = {"external": {"coating": "bare", "impressed_current": {"soil_resistivity": "20 ohm m"}}}
GLOBE = {"segments": [{"length": "10 mi", "fittings": {"globe_valve": 1}}]}


@pytest.mark.parametrize(
    ("service", "crossing", "inches"),
    [
        (None, "none", 36),
        ("gathering", "none", 36),
        ("distribution", "none", 24),
        ("distribution", "water", 48),
        ("service_line", "none", 12),
        ("service_line", "along_road", 18),
    ],
)
def test_327_and_361_cover_goes_by_service_in_a_line_and_in_a_network(service, crossing, inches):
    for cover, fails in ((inches, False), (inches - 0.1, True)):
        route = {"cover": f"{cover} in", "segments": [{"length": "1 mi", "crossing": crossing}]}
        line = varied(MAIN, route=route, code={"service": service})
        for results in (solved(line), solved(as_network(line, crossing=crossing))):
            assert ("route.cover" in failed(results)) == fails


def test_an_unstated_service_is_an_assumption_and_is_named_only_where_it_would_help():
    shallow = solved(MAIN, route={"cover": "30 in"}, code={"service": None})
    assert "code.service" in [each.key for each in shallow.assumptions]
    assert "code.service" in words(shallow, shallow.checks["route.cover"].remedy)
    wet = solved(
        MAIN,
        route={"cover": "30 in", "segments": [{"length": "1 mi", "crossing": "water"}]},
        code={"service": None},
    )
    assert "code.service" not in words(wet, wet.checks["route.cover"].remedy)
    assert "code.service" not in [each.key for each in solved(MAIN).assumptions]


def test_3_a_main_at_a_fifth_of_smys_is_transmission():
    # NPS 4 sch 40 in grade B: 2 x 0.237 x 7000 / 4.5 = 737 psig.
    assert "code.scope" not in failed(solved(MAIN, supply={"pressure": "730 psig"}))
    assert "code.scope" in failed(solved(MAIN, supply={"pressure": "745 psig"}))


@pytest.mark.parametrize(
    ("service", "psig", "test", "hours"),
    [
        ("distribution", 0.5, 10, None),
        ("distribution", 80, 90, None),
        ("distribution", 99, 99, None),
        ("distribution", 100, 150, 1),
        ("service_line", 40, 50, None),
        ("service_line", 41, 90, None),
        (None, 80, 120, 1),
    ],
)
def test_509_511_and_619_below_100_psig_there_is_only_a_leak_test(service, psig, test, hours):
    results = solved(
        MAIN,
        supply={"pressure": f"{psig} psig"},
        demand={"flow": "100 scfh"},
        delivery={"min_pressure": "0.1 psig"},
        code={"service": service},
    )
    assert results["pipe.test_pressure"] == pytest.approx(test * PSI)
    assert results["pipe.maop"] == pytest.approx(psig * PSI)
    assert ("testing.hold_time" in results.values and results["testing.hold_time"] / 3600) == (hours or False)


def test_a_leak_test_qualifies_no_pressure_that_needs_a_test_factor():
    assert solved(MAIN, code={"test_pressure": "140 psig"})["pipe.maop"] == pytest.approx(100 * PSI)
    assert solved(MAIN, code={"test_pressure": "180 psig"}, testing={"hold_time": "1 h"})[
        "pipe.maop"
    ] == pytest.approx(120 * PSI)
    assert "pipe.test_pressure" in failed(solved(MAIN, code={"test_pressure": "89 psig"}))


def test_181_mains_have_no_valve_spacing():
    long = {"segments": [{"length": "20 mi"}], "valve_spacing": "20 mi"}
    assert "route.valve_spacing" not in solved(MAIN, route=long).checks
    assert "route.valve_spacing" in failed(solved(MAIN, route=long, code={"service": None}))


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({}, "provision"),
        ({"code": {"service": "gathering"}}, "not_applicable"),
        # 0.69 x 6.625 x sqrt(p) is 150 ft at 1,077 psig.
        ({"pipe": {"size": "NPS 6"}, "demand": {"flow": "5 MMscfd"}}, "not_applicable"),
        (
            {"pipe": {"size": "NPS 6"}, "demand": {"flow": "5 MMscfd"}, "supply": {"pressure": "1100 psig"}},
            "provision",
        ),
        (
            {"pipe": {"size": "NPS 6"}, "demand": {"flow": "5 MMscfd"}, "route": {"location_class": 3}},
            "provision",
        ),
        (
            {"pipe": {"size": "NPS 4"}, "demand": {"flow": "1 MMscfd"}, "route": {"location_class": 3}},
            "not_applicable",
        ),
    ],
)
def test_179e_rupture_mitigation_valves(changes, status):
    line = varied(GAS, **changes)
    for results in (solved(line), solved(as_network(line))):
        assert standing(results, "192.636") == {status}
        assert ("valves.rupture_mitigation" in provided(results)) == (status == "provision")


def test_634_the_valves_around_a_village_are_within_15_miles():
    # Every point is within reach of a valve, as 192.179 asks, either way.
    route = {
        "segments": [{"length": "36 mi"}],
        "zones": [{"from": "1 mi", "to": "2 mi", "location_class": 3}],
    }
    assert failed(solved(GAS, route=route | {"valves": ["15 mi", "30 mi"]})) == set()
    wide = solved(GAS, route=route | {"valves": ["18 mi"]})
    assert str(wide.checks["route.valve_spacing"].clause) == "49 CFR 192.634(b)"
    assert failed(wide) == {"route.valve_spacing"}
    assert failed(solved(GAS, route=route | {"valves": ["18 mi"]}, code={"service": "gathering"})) == set()
    assert solved(GAS, route=route)["route.valve[1]"] <= 15 * MILE


def test_111b_a_valve_in_072_pipe_is_given_the_wall_that_it_needs():
    thin = solved(GAS, pipe={"wall": "0.26 in"})
    assert standing(thin, "192.111(b)") == {"provision"}
    # 1000 x 24 / (2 x 65,000 x 0.60) = 0.3077 in.
    [needed] = [
        dict(each.message.blanks)["needed"] for each in thin.provisions if each.id == "valves.assembly"
    ]
    assert needed.value == pytest.approx(0.30769 * INCH, rel=1e-4)
    assert standing(solved(GAS, pipe={"wall": "0.308 in"}), "192.111(b)") == {"met"}
    assert standing(solved(GAS, route={"location_class": 2}), "192.111(b)") == {"not_applicable"}


@pytest.mark.parametrize(("grade", "psi"), [("X52", 52_200), ("B", 35_500), ("X42", 42_100), ("X70", 70_300)])
def test_107_smys_is_the_minimum_of_the_specification(grade, psi):
    assert "code.factors" not in failed(solved(GAS, pipe={"grade": grade, "smys": f"{psi} psi"}))
    assert "code.factors" in failed(solved(GAS, pipe={"grade": grade, "smys": f"{psi + 100} psi"}))


def test_150_a_globe_valve_stops_inspection_tools():
    assert failed(results := solved(GAS, route=GLOBE)) == {"code.inspection_tools"}
    assert standing(results, "192.150") == {"not_met"}
    assert failed(solved(as_network(GAS, fittings={"globe_valve": 1}))) == {"code.inspection_tools"}
    assert failed(solved(GAS, route=GLOBE, code={"service": "gathering"})) == set()
    assert (
        failed(solved(GAS, route={"segments": [{"length": "10 mi", "fittings": {"ball_valve": 1}}]})) == set()
    )
    assert (
        failed(solved(MAIN, route={"segments": [{"length": "1 mi", "fittings": {"globe_valve": 1}}]}))
        == set()
    )


def test_455_buried_steel_is_coated():
    assert "code.coating" in failed(solved(GAS, corrosion=BARE))
    assert "code.coating" in failed(solved(GAS, pipe={"coating": "None"}))
    assert failed(solved(GAS, corrosion={"external": BARE["external"] | {"coating": "fbe"}})) == set()
    for year, fails in ((1965, False), (1972, True)):
        existing = {"test_pressure": "1500 psig", "installed": year}
        results = solved(GAS, corrosion=BARE, existing=existing, pipe={"wall": "0.375 in"})
        assert ("code.coating" in failed(results)) == fails


def test_505a_a_pneumatic_test_near_buildings():
    near = {"segments": [{"length": "10 mi", "near_buildings": True}]}
    assert standing(solved(GAS), "192.505(a)") == {"not_applicable"}
    aired = solved(GAS, testing={"medium": "air"}, route=near)
    assert failed(aired) == set()
    assert "testing.near_buildings" in provided(aired)
    assert failed(gassed := solved(GAS, testing={"medium": "gas"}, route=near)) == {"testing.medium"}
    assert "not_met" in standing(gassed, "192.505(a)")
    assert failed(solved(GAS, testing={"medium": "gas"})) == set()


@pytest.mark.parametrize(("feet", "cover", "fails"), [(11.9, 35, True), (11.9, 36, False), (12, 0, False)])
def test_327f_cover_in_shallow_sea(feet, cover, fails):
    route = {"start_elevation": f"-{feet} ft", "cover": f"{cover} in"}
    results = solved(GAS, route=route, subsea={"water_depth": f"{feet} ft"})
    assert ("route.cover" in failed(results)) == fails
    assert standing(results, "192.319") == {"provision"}


def test_197_and_621_services_from_a_high_pressure_main():
    assert standing(solved(MAIN, supply={"pressure": "60 psig"}), "192.621") == {"not_applicable"}
    assert standing(solved(MAIN, supply={"pressure": "61 psig"}), "192.621") == {"provision"}
    station = {"outlet_pressure": "2 psig", "downstream_maop": "5 psig"}
    for psig, more, fails in (
        (126, {}, True),
        (125, {}, False),
        (200, {"monitor": True}, False),
        (200, {"slam_shut": True}, False),
    ):
        results = solved(
            MAIN,
            supply={"pressure": f"{psig} psig"},
            station=station | more,
            code={"service": "service_line"},
        )
        assert ("code.service_protection" in failed(results)) == fails


def test_625_odorant_in_every_main_and_not_in_a_rural_lateral():
    plain = {"odorised": False}
    assert "code.odorisation" in failed(solved(MAIN, fluid=plain, route={"location_class": 1}))
    for rural, lateral, fails in ((5, False, True), (5, True, False), (4.9, True, True)):
        segments = [{"length": f"{rural} mi"}, {"length": "5 mi", "location_class": 3}]
        results = solved(GAS, fluid=plain, route={"segments": segments}, code={"lateral": lateral})
        assert ("code.odorisation" in failed(results)) == fails


def test_65_thin_pipe_has_rules_of_haulage():
    assert standing(solved(GAS, pipe={"wall": "0.342 in"}), "192.65") == {"provision"}
    assert standing(solved(GAS, pipe={"wall": "0.344 in"}), "192.65") == {"not_applicable"}


@pytest.mark.parametrize(
    ("number", "factor", "test"), [(1, 0.80, 1.25), (2, 0.67, 1.5), (3, 0.56, 1.5), (4, 0.40, 1.5)]
)
def test_620_alternative_maop(number, factor, test):
    results = solved(GAS, route={"location_class": number}, code={"alternative_maop": True})
    assert results["pipe.required_wall"] == pytest.approx(1000 * 24 / (2 * 65_000 * factor) * INCH, rel=1e-3)
    assert results["pipe.test_pressure"] == pytest.approx(test * 1000 * PSI)
    assert results["safeguards.peak[0]"] == pytest.approx((1040 if number < 4 else 1100) * PSI, rel=1e-4)
    assert ("alternative_maop.pipe" in provided(results)) == (number < 4)


def test_620_leaves_crossings_their_factor_and_belongs_to_part_192():
    road = {"segments": [{"length": "10 mi", "crossing": "uncased_road"}]}
    assert solved(GAS, route=road, code={"alternative_maop": True})["pipe.design_factor"] == 0.60
    [problem] = problems(base=GAS, code={"standard": "ASME B31.8", "alternative_maop": True})
    assert problem.key == "code.alternative_maop"


@pytest.mark.parametrize(
    ("service", "number", "psig", "fails"),
    [
        # SDR 7 holds 2 x 1600 x 0.32 / 6 = 170.7 psig.
        ("transmission", 1, 170, False),
        ("transmission", 1, 171, True),
        ("gathering", 2, 150, False),
        ("transmission", 3, 150, True),
        ("distribution", 1, 150, True),
        (None, 1, 150, True),
        (None, 3, 125, False),
    ],
)
def test_121_polyethylene_at_032_has_no_cap_in_the_country(service, number, psig, fails):
    results = solved(
        PLASTIC,
        pipe={"sdr": 7},
        supply={"pressure": f"{psig} psig"},
        route={"location_class": number},
        code={"service": service},
    )
    assert bool(failed(results)) == fails


@pytest.mark.parametrize(
    ("outside", "wall", "factor"), [(1.125, 0.099, 0.40), (1.125, 0.098, 0.32), (6.625, 0.315, 0.40)]
)
def test_121_the_table_of_walls_opens_the_factor_of_040(outside, wall, factor):
    pipe = {"size": None, "sdr": None, "outside_diameter": f"{outside} in", "wall": f"{wall} in"}
    results = solved(PLASTIC, pipe=pipe, demand={"flow": "100 scfh"}, supply={"pressure": "50 psig"})
    assert (results["pipe.design_factor"], failed(results)) == (factor, set())


def test_505c_an_hour_qualifies_no_maop_from_30_per_cent_of_smys():
    line = varied(
        GAS,
        supply={"pressure": "500 psig"},
        pipe={"wall": "0.375 in", "flange_class": 600},
        code={"test_pressure": "1500 psig"},
    )
    # 2 x 0.375 x 0.3 x 65,000 / 24.
    assert solved(line)["pipe.maop"] == pytest.approx(609.375 * PSI)
    assert solved(line, testing={"hold_time": "8 h"})["pipe.maop"] == pytest.approx(1200 * PSI)


def test_duties_go_by_the_maop():
    assert standing(
        solved(MAIN, supply={"pressure": "55 psig"}, code={"test_pressure": "95 psig"}), "192.621"
    ) == {"provision"}


def test_620_fails_the_conditions_that_the_spec_shows_to_be_broken():
    line = varied(GAS, code={"alternative_maop": True}, supply={"pressure": "900 psig"})
    assert 24 * INCH / solved(line)["pipe.wall"] < 100
    assert failed(solved(line, pipe={"wall": "0.24 in"})) == {"code.scope"}
    assert standing(solved(line), "192.620(d)(5)") == {"not_assessed"}
    for more, fails in (({"CO2": 3}, False), ({"CO2": 3.1}, True), ({"H2S": 0.0017}, True)):
        fluid = {"specific_gravity": None, "composition": {"C1": 100 - sum(more.values()), **more}}
        assert ("code.gas_quality" in failed(solved(line, fluid=fluid))) == fails
    river = {"cover": "35 in", "rock": True, "segments": [{"length": "1 mi", "crossing": "water"}]}
    assert "route.cover" in failed(solved(line, route=river))


def test_150_spares_station_piping():
    yard = {"length": "100 m", "crossing": "compressor_station", "fittings": {"globe_valve": 1}}
    assert failed(solved(GAS, route={"segments": [yard, {"length": "10 mi"}]})) == set()


def test_111b_holds_in_a_network_that_lists_no_valves():
    assert standing(solved(as_network(varied(GAS, pipe={"wall": "0.26 in"}))), "192.111(b)") == {"provision"}

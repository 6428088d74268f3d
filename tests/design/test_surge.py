"""Transients against closed forms, and against a plain method of characteristics that is written here in heads."""

import math
from unittest import mock

import CoolProp.CoolProp as coolprop
import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pipespec.design.line import transient
from pipespec.methods.transient import closure
from tests.support import CO2_LINE, INCH, OIL_LINE, PUMPED, calculated, failed, problems, solved, varied

G, ATMOSPHERE, BORE = 9.80665, 101325, 15.25 * INCH
AREA = math.pi * BORE**2 / 4
VELOCITY = 600 / 3600 / AREA
# Its Joukowsky rise is 12 bar.
SHORT = varied(
    OIL_LINE,
    supply={"pressure": "30 barg"},
    route={"segments": [{"length": "5 km"}]},
    surge={"wave_speed": "1000 m/s"},
)
JOUKOWSKY = 850 * 1000 * VELOCITY
SMOOTH = {"density": "850 kg/m3", "viscosity": "0.3 cSt", "roughness": "0 mm", "wave_speed": "1000 m/s"}


def reference(length, inlet, seconds, outlet, reaches=100, first=None, pump=None):
    """The gauge pressures at each step. `outlet` gives the flow there from the time, C+ and B."""
    areas = np.full(reaches, AREA)
    areas[: reaches // 2] = first or AREA
    bores = (4 * areas / math.pi) ** 0.5
    factors = np.array([fluids.Colebrook(4 / 6 / (math.pi * d * 1e-5), 0.0018 * INCH / d) for d in bores])
    b, r = 1000 / (G * areas), factors * length / reaches / (2 * G * bores * areas**2)
    flow, head = np.full(reaches + 1, 1 / 6), inlet / (850 * G) - np.append(0, np.cumsum(r) / 36)
    rows = [head.copy()]
    for time in np.arange(1, seconds * reaches * 1000 / length) * length / reaches / 1000:
        # The factor follows the flow as Blasius's does.
        drag = abs(flow) ** 0.75 / 6**0.25
        plus, minus = head[:-1] + flow[:-1] * (b - r * drag[:-1]), head[1:] - flow[1:] * (b - r * drag[1:])
        flow[1:-1] = (plus[:-1] - minus[1:]) / (b[:-1] + b[1:])
        flow[0] = pump(time, minus[0], b[0]) if pump else (rows[0][0] - minus[0]) / b[0]
        flow[-1] = outlet(time, plus[-1], b[-1], rows[0][-1])
        head = np.append(minus[0] + b[0] * flow[0], plus - b * flow[1:])
        rows.append(head)
    return 850 * G * np.array(rows)


def shut(*_):
    return 0.0


def test_joukowsky_by_hand():
    speed = (850 * (1 / 1.5e9 + 15.25 / 0.375 / 207e9)) ** -0.5
    results = solved(OIL_LINE, surge={})
    assert results["surge.rise"] == approx(850 * speed * VELOCITY)
    assert results["surge.critical_time"] == approx(1e5 / speed)
    slow = solved(OIL_LINE, surge={"closing_time": f"{4e5 / speed} s"})
    assert slow["surge.slow_rise"] == approx(results["surge.rise"] / 4)
    pipe = {"inside_diameter": "15.25 in", "wall": "0.375 in", "length": "50 km"}
    assert calculated("surge", density="850 kg/m3", flow="600 m3/h", **pipe)["wave_speed"] == approx(speed)


@given(st.floats(0.05, 400))
def test_a_line_with_little_friction_gives_joukowskys_and_michauds_rise(seconds):
    found = calculated(
        "surge-transient",
        **SMOOTH,
        flow="1 m3/s",
        inside_diameter="3 m",
        length="500 m",
        inlet_pressure="20 barg",
        closing_time=f"{seconds} s",
    )
    assert found["peak_pressure"] - 20e5 == approx(found["joukowsky_rise"] * min(1 / seconds, 1), rel=0.03)


@pytest.mark.parametrize("kilometres", [5, 50, 150])
def test_an_instant_closure_follows_the_reference(kilometres):
    results = solved(
        SHORT, supply={"pressure": "90 barg"}, route={"segments": [{"length": f"{kilometres} km"}]}
    )
    assert results["surge.peak_pressure"] == approx(
        reference(kilometres * 1e3, 90e5, 8 * kilometres, shut).max(), rel=0.006
    )


def test_a_change_of_bore_reflects_the_wave():
    segments = [{"length": "2.5 km", "size": "NPS 10"}, {"length": "2.5 km"}]
    expected = reference(5e3, 50e5, 60, shut, first=math.pi / 4 * (10 * INCH) ** 2).max()
    assert solved(SHORT, supply={"pressure": "50 barg"}, route={"segments": segments})[
        "surge.peak_pressure"
    ] == approx(expected, rel=0.015)


def test_a_narrow_end_too_short_for_a_reach_keeps_its_own_rise():
    results = solved(SHORT, route={"segments": [{"length": "20 km"}, {"length": "20 m", "size": "NPS 8"}]})
    rise = JOUKOWSKY * (15.25 / 7.875) ** 2
    assert results["surge.peak_pressure"] == approx(results["surge.flowing"] + rise, rel=0.005)


def test_a_valve_with_a_table_follows_the_reference():
    def valve(time, plus, b, steady):
        squared = (max(1 - time / 20, 0) / 6) ** 2 / (steady - 25e5 / (850 * G))
        return -b * squared / 2 + math.sqrt(
            max((b * squared / 2) ** 2 + squared * (plus - 25e5 / (850 * G)), 0)
        )

    straight = [{"opening": "0 %", "coefficient": "0 %"}, {"opening": "100 %", "coefficient": "100 %"}]
    for law in ("linear", straight):
        results = solved(
            SHORT, delivery={"min_pressure": "25 barg"}, surge={"closing_time": "20 s", "characteristic": law}
        )
        assert results["surge.peak_pressure"] == approx(reference(5e3, 30e5, 60, valve).max(), rel=0.003)


@pytest.mark.parametrize(
    ("name", "opening", "weisbach"),
    [("gate", 0.5, 2.06), ("butterfly", 0.5, 18.7), ("ball", 1 - 30 / 82, 5.47)],
)
def test_the_line_valves_are_near_weisbachs_measurements(name, opening, weisbach):
    assert closure.added_loss(name, np.array(opening)) == approx(weisbach, rel=0.2)


def test_a_loop_is_two_pipes_whichever_is_called_the_loop():
    def peak(main, loop, flow="600 m3/h"):
        route = {"loop": loop and {"size": loop, "wall": "0.375 in", "length": "5 km"}}
        return solved(SHORT, pipe={"size": main}, route=route, demand={"flow": flow})["surge.peak_pressure"]

    assert peak("NPS 8", "NPS 16") == approx(peak("NPS 16", "NPS 8"), rel=1e-3)
    assert peak("NPS 16", "NPS 16") == approx(peak("NPS 16", None, "300 m3/h"), rel=1e-4)


def test_an_idle_station_passes_the_first_wave_only_as_its_check_valve_shuts():
    results = solved(SHORT, boosting={"stations": ["2.5 km"], "discharge_pressure": "1 barg"})
    assert results["surge.run"] == approx(5e3)
    assert results["surge.peak_pressure"] == approx(30e5 + JOUKOWSKY, rel=0.02)


@pytest.mark.parametrize("tap", ["offtakes", "injections"])
def test_the_steady_flow_stays_steady_with_taps_and_stations(tap):
    line = varied(
        SHORT,
        route={tap: [{"at": "1.3 km", "flow": "100 m3/h"}]},
        boosting={"stations": ["3 km"], "discharge_pressure": "40 barg"},
        surge={"closing_time": "3000 s", "characteristic": "gate"},
    )
    with mock.patch.object(transient, "until_settled", wraps=transient.until_settled) as spy:
        solved(line)
    march = spy.call_args.args[0]
    fresh = type(march)(spy.call_args.args[0].reaches, march.devices, held_inlet=True)
    assert np.abs(fresh.advance(3)).max() < 1.0


def test_a_block_valve_raises_the_pressure_before_it_and_lowers_it_after():
    results = solved(
        SHORT, surge={"closing_time": "600 s", "events": [{"kind": "block_valve", "at": "2 km"}]}
    )
    assert results["surge.peak_pressure"] == approx(30e5 + JOUKOWSKY, rel=0.005)
    assert results["surge.lowest_pressure"] == approx(
        results["hydraulics.outlet_pressure"] - JOUKOWSKY, rel=0.06
    )
    assert results.checks["surge.pressure"].chainage <= 2000


def test_a_pump_that_runs_down_follows_the_reference():
    rise = 29e5 / (850 * G)

    def pump(time, minus, b):
        drive, droop = 1e5 / (850 * G) + 4 / 3 * rise / (1 + time / 20) ** 2 - minus, 12 * rise
        return max((-b + math.sqrt(b**2 + 4 * droop * max(drive, 0))) / (2 * droop), 0)

    expected = reference(5e3, 30e5, 100, lambda _, plus, b, steady: max((plus - steady) / b, 0), pump=pump)
    results = solved(
        SHORT,
        boosting={"source_pressure": "1 barg"},
        surge={"closing_time": "600 s", "events": [{"kind": "station_trip", "run_down": "20 s"}]},
    )
    assert results["surge.lowest_pressure"] - ATMOSPHERE == approx(expected.min(), rel=0.02)
    assert "surge.station_trip" not in {gap.id for gap in results.not_assessed}


def test_a_cavitys_collapse_exceeds_joukowsky_as_the_wave_diagram_gives():
    """With room for 0.8 of the rise, the first collapse gives 4 rooms less 1 rise. Later ones are erratic."""
    rise = 850 * 1000 / (math.pi * 1.5**2)
    found = calculated(
        "surge-transient",
        **SMOOTH,
        flow="1 m3/s",
        inside_diameter="3 m",
        length="500 m",
        inlet_pressure=f"{2.8e5 + 0.8 * rise} Pa a",
        vapour_pressure="2.8 bara",
    )
    assert found["lowest_pressure"] == approx(2.8e5)
    assert 2.2 * 0.99 < (found["peak_pressure"] + ATMOSPHERE - 2.8e5) / rise - 0.8 < 3.1


def test_a_narrow_summit_that_boils_fails_and_a_slow_closure_passes():
    spike = [
        {"length": "4010 m"},
        {"length": "300 m", "rise": "270 m"},
        {"length": "300 m", "rise": "-270 m"},
        {"length": "400 m"},
    ]
    line = varied(SHORT, route={"segments": spike})
    results = solved(line)
    assert (failed(results), results.checks["surge.min_pressure"].chainage) == (
        {"surge.min_pressure"},
        approx(4310, abs=80),
    )
    assert not failed(solved(line, surge={"closing_time": "60 s"}))


def test_a_stated_design_pressure_is_held_to_110_percent():
    needed = solved(SHORT)["surge.peak_pressure"] / 1.1
    assert not failed(solved(SHORT, code={"design_pressure": f"{needed} Pa g"}))
    assert failed(solved(SHORT, code={"design_pressure": f"{needed * 0.999} Pa g"})) == {"surge.pressure"}


def test_the_wall_flanges_and_test_are_chosen_to_hold_the_surge():
    line = varied(SHORT, supply={"pressure": "50 barg"}, pipe={"wall": "auto", "grade": "B"})
    steady, results = solved(line, surge=None), solved(line)
    assert not failed(results)
    assert (
        results["pipe.wall"] > steady["pipe.wall"]
        and results["pipe.flange_class"] > steady["pipe.flange_class"]
    )
    assert results["pipe.test_pressure"] == approx(1.25 * results["surge.peak_pressure"] / 1.1)
    assert "surge.pressure" in failed(solved(line, pipe={"wall": f"{steady['pipe.wall']} m"}))


@pytest.mark.parametrize("law", [None, "ball", "equal_percentage"])
def test_the_closing_time_that_is_found_is_safe_and_a_faster_one_is_not(law):
    line = varied(SHORT, code={"design_pressure": "30 barg"}, surge={"characteristic": law})
    results = solved(line, surge={"closing_time": "auto"})
    time = results["surge.closing_time"]
    assert not failed(results) and not failed(solved(line, surge={"closing_time": f"{time} s"}))
    assert "surge.pressure" in failed(solved(line, surge={"closing_time": f"{time / 1.3} s"}))


def test_a_relief_valve_is_sized_to_take_the_surge_and_the_lines_momentum():
    line = varied(SHORT, code={"design_pressure": "32 barg"})
    assert "surge.pressure" in failed(solved(line))
    results = solved(line, surge={"relief": {}})
    assert not failed(results)
    assert results["surge.relief.cv"] == approx(
        600 * 4.40287 / 0.9 * (0.851 / ((1.05 * 30.6 + 1.013) * 14.5038)) ** 0.5, abs=1
    )
    # A rigid column that is braked by the least and by the most that the valve holds against it.
    travel = [850 * 5000 * VELOCITY**2 / (2 * (bar * 1e5)) * AREA for bar in (4.6, 0.6)]
    assert travel[0] < results["surge.relief.volume"] < travel[1]
    assert "surge.pressure" in failed(solved(line, surge={"relief": {"cv": 20}}))
    assert "surge.relief.set_pressure" in failed(solved(line, surge={"relief": {"set_pressure": "29 barg"}}))


FLASHING = varied(
    CO2_LINE,
    supply={"pressure": "75 barg"},
    demand={"flow": "350 kg/s"},
    delivery={"min_pressure": "60 barg"},
    route={"segments": [{"length": "3 km"}]},
    pipe={"size": "NPS 16"},
    code={"design_pressure": "75 barg"},
)


@pytest.mark.parametrize("fl", [None, 0.6])
@pytest.mark.parametrize(("name", "theirs"), [("CO2", "CO2"), ("C2H6", "Ethane")])
def test_a_relief_valve_on_a_dense_fluid_is_sized_as_the_fluids_library_sizes_it(name, theirs, fl):
    relief = {"set_pressure": "77 barg"} | ({"fl": fl} if fl else {})
    line = varied(FLASHING, fluid={"composition": {name: 100}}, demand={"flow": "200 kg/s"})
    results = solved(line, surge={"relief": relief})
    density = coolprop.PropsSI("D", "P", results["hydraulics.outlet_pressure"], "T", 288.15, theirs)
    kv = fluids.size_control_valve_l(
        rho=density,
        Psat=coolprop.PropsSI("P", "T", 288.15, "Q", 0, theirs),
        Pc=coolprop.PropsSI("pcrit", theirs),
        mu=1e-4,
        P1=1.05 * 77e5 + ATMOSPHERE,
        P2=ATMOSPHERE,
        Q=200 / density,
        FL=fl or 0.9,
    )
    assert results["surge.relief.cv"] == approx(fluids.Kv_to_Cv(kv), rel=0.015)


def test_a_relief_valve_that_would_serve_only_if_it_did_not_choke_fails():
    assert "surge.pressure" in failed(solved(FLASHING, surge={"relief": {"cv": 74}}))
    assert "surge.pressure" not in failed(solved(FLASHING, surge={"relief": {"cv": 175}}))
    assert "surge.pressure" in failed(solved(FLASHING, surge={"relief": {"cv": 175, "fl": 0.35}}))


def test_a_stated_vapour_pressure_chokes_the_relief_valve():
    results = solved(
        SHORT, fluid={"vapour_pressure": "15 bara"}, surge={"relief": {"set_pressure": "32 barg"}}
    )
    assert results["surge.relief.drop"] == approx(0.81 * (1.05 * 32e5 + ATMOSPHERE - 0.96 * 15e5))


def test_relief_above_the_critical_temperature_is_named_as_not_assessed():
    def gaps(temperature):
        line = varied(FLASHING, supply={"pressure": "140 barg", "temperature": temperature})
        results = solved(line, code={"design_pressure": None}, surge={"relief": {}})
        return {gap.id for gap in results.not_assessed}

    assert "surge.supercritical_relief" in gaps("40 degC") - gaps("15 degC")


def test_pumps_on_a_curve_raise_the_inlet_in_a_surge():
    results = solved(PUMPED, surge={"closing_time": "900 s"})
    assert results["surge.peak_pressure"] == approx(1e5 + 850 * G * 520, rel=0.02)


def test_a_search_runs_the_transient_only_for_what_could_win():
    line = varied(SHORT, pipe={"size": "auto", "wall": "auto"})
    with mock.patch.object(transient, "converged", wraps=transient.converged) as spy:
        chosen = solved(line, surge={"closing_time": "200 s"})["pipe.size"]
    assert {str(call.args[1].profile.line.pipes[0].size) for call in spy.call_args_list} == {chosen}
    held = solved(line, code={"design_pressure": "35 barg"})
    assert (held["pipe.size"], failed(held)) == ("NPS 20", set())


def test_events_that_are_not_listed_are_named():
    gaps = {gap.id for gap in solved(OIL_LINE, surge={}, boosting={"source_pressure": "1 barg"}).not_assessed}
    assert {"surge.block_valve", "surge.station_trip"} <= gaps


@pytest.mark.parametrize(
    ("surge", "key"),
    [
        ({"characteristic": "ball"}, "surge.characteristic"),
        (
            {"closing_time": "9 s", "characteristic": [{"opening": "50 %", "coefficient": "9 %"}]},
            "surge.characteristic",
        ),
        ({"events": [{"kind": "block_valve"}]}, "surge.events[0]"),
        ({"events": [{"kind": "block_valve", "at": "9 km"}]}, "surge.events[0].at"),
        ({"events": [{"kind": "station_trip"}]}, "surge.events[0]"),
        ({"relief": {"at": "9 km"}}, "surge.relief.at"),
    ],
)
def test_bad_input_is_refused_by_its_key(surge, key):
    assert [each.key for each in problems(base=SHORT, surge=surge)] == [key]


def test_an_injection_does_not_soak_up_the_surge():
    """Most of the flow joins near the end, and turns back up the line when the outlet shuts."""
    results = solved(
        OIL_LINE, route={"injections": [{"at": "45 km", "flow": "550 m3/h"}]}, surge={"closing_time": "60 s"}
    )
    assert results["surge.peak_pressure"] > results["surge.flowing"] + 0.9 * results["surge.rise"]

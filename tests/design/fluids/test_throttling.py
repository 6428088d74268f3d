"""Throttling into two phases, and through the critical point, against CoolProp."""

import CoolProp.CoolProp as coolprop
import pytest
from pytest import approx

from tests.support import STATION, calculated, failed, run, solved

REDUCER = {"standard_flow": "0.1 kg/s", "inside_diameter": "50 mm"}


def outlet(composition, inlet, kelvin, pressure):
    state = {"inlet_pressure": f"{inlet} bara", "temperature": f"{kelvin} K"}
    answer = calculated(
        "pressure-reducer", **composition, **REDUCER, **state, outlet_pressure=f"{pressure} bara"
    )
    return answer["coldest_outlet"]


@pytest.mark.parametrize(
    ("name", "theirs", "inlet", "kelvin", "pressure"),
    [
        ("CO2", "CO2", 50, 293.15, 10),
        ("CO2", "CO2", 50, 320, 10),
        ("CO2", "CO2", 100, 293.15, 30),
        ("CO2", "CO2", 73.773, 304.1282, 40),
        ("CO2", "CO2", 100, 313.15, 73.773),
        ("CO2", "CO2", 120, 325, 76),
        ("C2H6", "Ethane", 70, 310, 15),
        ("C3H8", "Propane", 20, 300, 2),
        ("ethylene", "Ethylene", 100, 293.15, 15),
        ("ethylene", "Ethylene", 70, 325, 5),
    ],
)
def test_a_pure_fluid_leaves_at_coolprops_temperature(name, theirs, inlet, kelvin, pressure):
    enthalpy = coolprop.PropsSI("H", "P", inlet * 1e5, "T", kelvin, theirs)
    expected = coolprop.PropsSI("T", "P", pressure * 1e5, "H", enthalpy, theirs)
    within = 1.5 if name == "ethylene" else 0.5
    assert outlet({name: 100}, inlet, kelvin, pressure) == approx(expected, abs=within)


@pytest.mark.parametrize(
    ("composition", "theirs", "inlet", "kelvin", "pressure"),
    [
        ({"CO2": 95, "N2": 5}, "CO2[0.95]&Nitrogen[0.05]", 120, 300, 40),
        (
            {"C1": 80, "C2": 10, "C3": 6, "nC4": 4},
            "Methane[0.8]&Ethane[0.1]&Propane[0.06]&n-Butane[0.04]",
            *(100, 290, 30),
        ),
    ],
)
def test_a_mixture_that_condenses_keeps_its_enthalpy(composition, theirs, inlet, kelvin, pressure):
    ours = outlet(composition, inlet, kelvin, pressure)
    colder, warmer = (
        coolprop.PropsSI("H", "P", pressure * 1e5, "T", ours + by, theirs) for by in (-0.5, 0.5)
    )
    assert colder < coolprop.PropsSI("H", "P", inlet * 1e5, "T", kelvin, theirs) < warmer


def test_liquid_co2_let_down_to_the_air_is_at_the_temperature_of_dry_ice():
    assert outlet({"CO2": 100}, 100, 293.15, 1.01325) == approx(194.69, abs=0.05)


@pytest.mark.parametrize(("pressure", "word"), [("10 bara", "latent heat"), ("2 bara", "dry ice")])
def test_the_calculator_says_that_a_second_phase_forms(pressure, word):
    inputs = REDUCER | {"CO2": 100, "inlet_pressure": "50 bara", "outlet_pressure": pressure}
    shown = run("calc", "pressure-reducer", *(f"{key}={value}" for key, value in inputs.items()))
    assert shown.exit_code == 0 and word in " ".join(shown.output.split())


def test_co2_has_properties_at_its_critical_point():
    """The density is 467.6 kg/m3 there, and moves by a tenth in 0.01 K."""
    point = calculated("gas-properties", CO2=100, pressure="73.773 bara", temperature="304.1282 K")
    assert point["density"] == approx(467.6, rel=0.15)


@pytest.mark.parametrize(("name", "theirs", "inlet"), [("CO2", "CO2", 50), ("C2H6", "Ethane", 36)])
def test_a_station_that_condenses_a_pure_gas_fails_at_its_saturation_temperature(name, theirs, inlet):
    def station(**heater):
        return solved(
            STATION,
            fluid={"composition": {name: 100}},
            supply={"pressure": f"{inlet} bara", "max_pressure": f"{inlet} bara", "temperature": "19 degC"},
            station={"outlet_pressure": "18 bara", "downstream_maop": "25 barg", "relief": None, **heater},
        )

    saturated = coolprop.PropsSI("T", "P", 18e5, "Q", 1, theirs)
    assert station()["station.outlet_temperature"] == approx(saturated, abs=0.5)
    assert "fluid.in_scope" in failed(station())
    assert "fluid.in_scope" not in failed(station(min_outlet_temperature="5 degC"))

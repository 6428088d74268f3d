"""Phase and viscosity against CoolProp's reference equations, NeqSim and published figures."""

import CoolProp.CoolProp as coolprop
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipespec import SpecError
from pipespec.design.fluids.analysis import envelope_of
from pipespec.methods import fracture, liquid_water
from tests.support import calculated

PURE = {
    "CO2": "CO2",
    "propane": "Propane",
    "ethane": "Ethane",
    "H2": "Hydrogen",
    "butane": "n-Butane",
    "CH4": "Methane",
}
RICH = {"methane": 0.7, "ethane": 0.1, "propane": 0.09, "n_butane": 0.06, "n_pentane": 0.03, "hexane": 0.02}


def properties(composition, pressure, temperature):
    return calculated(
        "gas-properties", **composition, pressure=f"{pressure} Pa a", temperature=f"{temperature} K"
    )


@pytest.mark.parametrize("name", PURE)
def test_a_pure_fluid_has_the_properties_of_its_stable_phase(name):
    random = np.random.default_rng(1)
    for pressure, temperature in zip(
        1e5 * 250 ** random.random(60), random.uniform(235, 360, 60), strict=True
    ):
        found = properties({name: 100}, pressure, temperature)
        density, viscosity = coolprop.PropsSI(["D", "V"], "P", pressure, "T", temperature, PURE[name])
        assert found["density"] == pytest.approx(density, rel=0.005)
        assert found["viscosity"] == pytest.approx(viscosity, rel=0.07 if name == "CH4" else 0.02)


@pytest.mark.parametrize("name", ["CO2", "propane", "butane"])
@pytest.mark.parametrize(("times", "phase"), [(0.99, "gas"), (1.01, "liquid")])
def test_the_phase_changes_at_the_vapour_pressure(name, times, phase):
    boiling = coolprop.PropsSI("P", "T", 280, "Q", 0, PURE[name])
    assert properties({name: 100}, times * boiling, 280)["phase"] == phase


def test_a_false_root_of_the_equation_is_not_taken_for_a_gas():
    assert properties({"propylene": 100}, 106.8e5, 236)["density"] == pytest.approx(607, rel=0.01)


def test_supercritical_co2_is_dense_only_under_pressure():
    assert [properties({"CO2": 100}, bar * 1e5, 315)["phase"] for bar in (60, 150)] == ["gas", "dense"]


@pytest.mark.parametrize("name", ["ethylene", "propylene"])
@pytest.mark.parametrize("bar", [5, 150])
def test_an_olefin_borrows_its_alkanes_equation(name, bar):
    expected = coolprop.PropsSI("D", "P", bar * 1e5, "T", 290, name.title())
    assert properties({name: 100}, bar * 1e5, 290)["density"] == pytest.approx(expected, rel=0.012)


@pytest.mark.parametrize(
    ("composition", "bar", "kelvin", "neqsim"),
    [
        ({"H2": 48.6, "CH4": 51.4}, 1, 293.15, 11.48e-6),
        ({"H2": 20, "CH4": 80}, 70, 293.15, 12.57e-6),
        ({"C3": 60, "nC4": 40}, 20, 293.15, 123.0e-6),
        ({"CO2": 95, "N2": 5}, 120, 293.15, 66.17e-6),
        ({"CO2": 50, "CH4": 50}, 60, 300, 16.27e-6),
        ({"C2": 40, "C3": 30, "nC4": 20, "nC5": 10}, 60, 290, 109.1e-6),
    ],
)
def test_the_viscosity_of_a_blend_is_near_pedersens_method_in_neqsim(composition, bar, kelvin, neqsim):
    assert properties(composition, bar * 1e5, kelvin)["viscosity"] == pytest.approx(neqsim, rel=0.1)


def test_the_flash_agrees_with_neqsim():
    found = properties(RICH, 60e5, 283.15)
    assert (found["phase"], found["vapour_fraction"]) == ("two_phase", pytest.approx(0.7520, abs=0.005))


@given(st.floats(5e5, 90e5), st.floats(240, 320))
def test_a_flash_keeps_the_moles_and_equals_the_fugacities(pressure, temperature):
    envelope = envelope_of(tuple(RICH.items()))
    split = envelope.mixture.flash(envelope.fractions, np.array([pressure]), np.array([temperature]))
    share, liquid, vapour = split.vapour_share[0], split.liquid[0], split.vapour[0]
    assert share * vapour + (1 - share) * liquid == pytest.approx(envelope.fractions, abs=1e-8)
    logs = [
        np.log(x) + envelope.mixture.log_fugacity_coefficients(x, pressure, temperature)
        for x in (liquid, vapour)
    ]
    assert logs[0] == pytest.approx(logs[1], abs=1e-6)


@pytest.mark.parametrize("bar", [10, 30, 50, 55])
def test_the_dew_point_is_near_the_multi_fluid_models(bar):
    gas = {
        "methane": 86,
        "ethane": 6,
        "propane": 3,
        "n_butane": 1.5,
        "n_pentane": 0.5,
        "hexane": 0.2,
        "N2": 2.8,
    }
    names = ("Methane", "Ethane", "Propane", "n-Butane", "n-Pentane", "n-Hexane", "Nitrogen")
    mixture = "&".join(f"{name}[{share / 100}]" for name, share in zip(names, gas.values(), strict=True))
    found = calculated("hydrocarbon-dew-point", **gas, pressure=f"{bar} bara")
    assert found["temperature"] == pytest.approx(
        coolprop.PropsSI("T", "P", bar * 1e5, "Q", 1, mixture), abs=1.5
    )
    assert found["cricondentherm"] >= found["temperature"] - 0.1


def test_there_is_no_dew_point_above_the_cricondenbar():
    with pytest.raises(SpecError, match="cricondenbar"):
        calculated("hydrocarbon-dew-point", **RICH, pressure="200 bara")


@given(st.floats(1e5, 200e5))
def test_the_tabulated_dew_line_never_errs_on_the_cold_side(pressure):
    envelope, at = envelope_of(tuple(RICH.items())), np.array([pressure])
    assert envelope.dew_temperature(at) >= envelope.dew_points(at) - 0.3


@pytest.mark.parametrize(
    ("name", "theirs", "within"),
    [
        ("nitrogen", "Nitrogen", 0.02),
        ("oxygen", "Oxygen", 0.02),
        ("methane", "Methane", 0.02),
        ("hydrogen", "Hydrogen", 0.02),
    ],
)
@pytest.mark.parametrize("kelvin", [263.0, 290.0])
def test_the_bubble_pressure_of_impure_co2(name, theirs, within, kelvin):
    found = envelope_of((("carbon_dioxide", 0.98), (name, 0.02))).bubble_pressure(np.array([kelvin]))
    assert found == pytest.approx(
        coolprop.PropsSI("P", "T", kelvin, "Q", 0, f"CO2[0.98]&{theirs}[0.02]"), rel=within
    )


def test_fresh_and_sea_water_have_their_handbook_properties():
    """At 20 degC: 998.2 and 1024.8 kg/m3, 1.002 and 1.08 mPa s, and sound at 1482 and 1521.5 m/s."""
    for salinity, density, viscosity, sound in (
        (0, 998.2, 1.002e-3, 1482.3),
        (0.035, 1024.8, 1.08e-3, 1521.5),
    ):
        found = liquid_water.properties(salinity, 101325, 293.15)
        assert found[0] == pytest.approx(density, rel=5e-4)
        assert found[1] == pytest.approx(viscosity, rel=0.01)
        assert (found[4] / found[0]) ** 0.5 == pytest.approx(sound, abs=1.5)


@given(st.floats(0.1, 5))
def test_the_toughness_needed_returns_to_its_arrest_pressure(resistance):
    assert fracture.resistance_needed(fracture.arrest_pressure(7.0, resistance), 7.0) == pytest.approx(
        resistance
    )

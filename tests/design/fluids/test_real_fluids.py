"""The fluid's phase along a line; dense, water and hydrogen lines."""

import math

import CoolProp.CoolProp as coolprop
import pytest
from fluids.friction import friction_factor
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from tests.support import (
    CO2_LINE,
    GAS_LINE,
    HYDROGEN_LINE,
    INCH,
    PSI,
    STATION,
    SUMMIT,
    WATER_LINE,
    calculated,
    failed,
    problems,
    solved,
    varied,
    warned,
    words,
)

PROPANE = {"composition": {"C3": 100}}
SMALL = {"demand": {"flow": "0.3 kg/s"}, "delivery": {"min_pressure": "2 bara"}}
WET = {"composition": {"C1": 85.5, "C2": 6, "C3": 5, "nC4": 1.1, "nC5": 0.3, "C6": 0.35, "N2": 1.75}}
COLD_GROUND = {"ambient_temperature": "2 degC", "heat_transfer_coefficient": "0.1 W/(m2 K)"}
BY_GRAVITY = {"composition": None, "specific_gravity": 0.6}
OVER_A_PASS = varied(CO2_LINE, route={"segments": SUMMIT}, delivery={"min_pressure": "60 bara"})
LOW = {"supply": {"pressure": "90 bara"}, "delivery": {"min_pressure": "70 bara"}}


def test_liquid_at_a_compressors_suction_fails_though_the_line_is_above_the_envelope():
    line = varied(fluid=WET, supply={"pressure": "150 bara", "temperature": "5 degC"}, pipe={"wall": "auto"})
    assert "fluid.in_scope" not in failed(solved(line))
    results = solved(line, boosting={"source_pressure": "45 bara"})
    assert "before the compressor" in words(results, results.checks["fluid.in_scope"].remedy)
    assert "fluid.in_scope" in failed(results)


def test_a_liquid_called_a_gas_gets_the_liquids_density():
    results = solved(fluid=PROPANE, supply={"pressure": "12 bara", "temperature": "20 degC"}, **SMALL)
    assert results["fluid.density"] == pytest.approx(501, rel=0.002)
    assert results["fluid.base_density"] == pytest.approx(1.90, rel=0.005)


def test_condensation_is_not_assessed_by_gravity_and_no_ordinary_gas_is_warned_of_its_viscosity():
    results = solved(fluid=BY_GRAVITY)
    assert ("fluid.condensation", "fluid.composition") in [(gap.id, gap.key) for gap in results.not_assessed]
    assert "Lee" not in warned(results) + warned(solved())
    assert "Lee" in warned(solved(supply={"temperature": "-60 degC"}))


def test_a_dense_line_follows_an_independent_integration():
    """CoolProp's CO2, with an energy balance on its enthalpy."""
    bore, flow, conductance, slope = 11.75 * INCH, 60, 2 * math.pi * 12.75 * INCH, 0.004

    def change(_, state):
        density, viscosity, temperature = coolprop.PropsSI(
            ["D", "V", "T"], "P", state[0], "H", state[1], "CO2"
        )
        speed = flow / density / (math.pi / 4 * bore**2)
        factor = friction_factor(density * speed * bore / viscosity, 0.0018 * INCH / bore)
        lost = conductance * (temperature - 278.15) / flow
        return -factor * density * speed**2 / (2 * bore) - density * 9.80665 * slope, -lost - 9.80665 * slope

    pressure, enthalpy = solve_ivp(
        change, (0, 50e3), (150e5, coolprop.PropsSI("H", "P", 150e5, "T", 318.15, "CO2")), rtol=1e-7
    ).y[:, -1]
    results = solved(
        CO2_LINE,
        supply={"temperature": "45 degC"},
        route={"segments": [{"length": "50 km", "rise": "200 m"}]},
        thermal={"ambient_temperature": "5 degC", "heat_transfer_coefficient": "2 W/(m2 K)"},
    )
    assert results["hydraulics.pressure_drop"] == pytest.approx(150e5 - pressure, rel=0.003)
    assert results["hydraulics.outlet_temperature"] == pytest.approx(
        coolprop.PropsSI("T", "P", pressure, "H", enthalpy, "CO2"), abs=0.2
    )


@pytest.mark.parametrize("unknown", [{"supply": {"pressure": "auto"}}, {"demand": {"flow": "auto"}}])
def test_what_is_solved_for_leaves_the_summit_its_margin(unknown):
    results = solved(varied(OVER_A_PASS, fluid={"bubble_margin": "20 %"}), **unknown)
    assert not failed(results)
    assert results["hydraulics.lowest_pressure"] == pytest.approx(
        1.2 * coolprop.PropsSI("P", "T", 288.15, "Q", 0, "CO2"), rel=0.005
    )


def test_the_size_and_the_stations_keep_the_margin_too():
    line = varied(OVER_A_PASS, supply={"pressure": "115 bara"})
    assert (
        solved(line, pipe={"size": "auto", "wall": "auto"}, supply={"pressure": "118 bara"})[
            "phase.bubble_margin"
        ]
        >= 0.1
    )
    pumped = solved(line, boosting={"stations": "auto"})
    assert (pumped["boosting.stations"], failed(pumped)) == (1, set())


def test_a_pump_does_the_isentropic_work():
    entropy, enthalpy = coolprop.PropsSI(["S", "H"], "P", 70e5, "T", 288.15, "CO2")
    work = coolprop.PropsSI("H", "P", 150e5, "S", entropy, "CO2") - enthalpy
    results = solved(CO2_LINE, boosting={"source_pressure": "70 bara", "efficiency": "75 %"})
    assert results["boosting.power"] == pytest.approx(60 * work / 0.75, rel=0.003)


def test_a_dense_flow_is_a_mass_or_either_volume():
    supplied, standard = (coolprop.PropsSI("D", "P", p, "T", 288.15, "CO2") for p in (150e5, 101325))
    for flow, mass in (
        ("2 Mt/yr", 2e9 / 31557600),
        ("0.06 m3/s", 0.06 * supplied),
        ("30 Sm3/s", 30 * standard),
    ):
        assert solved(CO2_LINE, demand={"flow": flow})["hydraulics.mass_flow"] == pytest.approx(
            mass, rel=0.002
        )


def test_the_crack_is_driven_by_the_boiling_pressure_on_the_isentrope():
    results = solved(CO2_LINE)
    entropy = coolprop.PropsSI("S", "P", results["hydraulics.outlet_pressure"], "T", 288.15, "CO2")
    boils = brentq(lambda p: coolprop.PropsSI("S", "P", p, "Q", 0, "CO2") - entropy, 10e5, 70e5)
    assert results["fracture.boiling"] == pytest.approx(boils - 101325, rel=0.01)


THIN = varied(
    CO2_LINE,
    supply={"pressure": "80 barg", "temperature": "25 degC"},
    demand={"flow": "20 kg/s"},
    delivery={"min_pressure": "60 barg"},
    route={"segments": [{"length": "1 km"}]},
    pipe={"size": "NPS 20", "wall": "6.35 mm", "grade": "X70", "toughness": "27 J"},
)
STOUT = {"wall": "12.7 mm", "toughness": "100 J"}


@pytest.mark.parametrize(
    ("name", "theirs", "kelvin", "runs"),
    [
        ("C2H6", "Ethane", 298.15, True),
        ("ethylene", "Ethylene", 283.15, True),
        ("C3H8", "Propane", 298.15, False),
    ],
)
def test_any_dense_fluid_can_drive_a_crack(name, theirs, kelvin, runs):
    line = varied(THIN, fluid={"composition": {name: 100}}, supply={"temperature": f"{kelvin} K"})
    results = solved(line)
    entropy = coolprop.PropsSI("S", "P", results["hydraulics.outlet_pressure"], "T", kelvin, theirs)
    top = 0.999 * coolprop.PropsSI("pcrit", theirs)
    boils = brentq(lambda p: coolprop.PropsSI("S", "P", p, "Q", 0, theirs) - entropy, 2e5, top)
    assert results["fracture.boiling"] == pytest.approx(boils - 101325, rel=0.02)
    assert ("fracture.arrest" in failed(results)) == runs
    assert not failed(solved(line, pipe=STOUT))
    # 49 CFR 195.111 is for CO2 alone.
    assert results.checks["fracture.arrest"].clause is None


def test_a_liquid_with_a_high_vapour_pressure_can_drive_a_crack():
    ngl = {"kind": "liquid", "composition": None, "density": "420 kg/m3", "viscosity": "0.25 cSt"}
    line = varied(THIN, fluid=ngl | {"vapour_pressure": "41.9 bara"})
    assert solved(line)["fracture.boiling"] == pytest.approx(41.9e5 - 101325)
    assert "fracture.arrest" in failed(solved(line))
    assert "fracture.arrest" not in failed(solved(line, pipe=STOUT))
    assert "fracture.arrest" not in solved(line, fluid={"vapour_pressure": "0.7 bara"}).checks


def test_hydrogen_raises_the_pressure_that_drives_a_crack_in_co2():
    """Botros's shock tube test 10B has its plateau near 90 bar."""
    results = solved(
        THIN,
        fluid={"composition": {"CO2": 96.8, "H2": 3.2}},
        supply={"pressure": "150 bara", "temperature": "35 degC"},
    )
    assert results["fracture.boiling"] + 101325 == pytest.approx(90e5, rel=0.03)


def test_the_wall_and_the_toughness_that_are_given_just_arrest():
    line = varied(CO2_LINE, pipe={"size": "NPS 24"}, **LOW)
    results = solved(line)
    for stated in (
        {"wall": f"{results['fracture.required_wall']} m"},
        {"toughness": f"{results['fracture.required_toughness']} J"},
    ):
        assert solved(line, pipe=stated).checks["fracture.arrest"].utilisation == pytest.approx(1, abs=1e-3)


def test_water_brings_its_own_bulk_modulus_to_the_surge():
    assert solved(WATER_LINE, surge={})["surge.bulk_modulus"] == pytest.approx(999.1 * 1466**2, rel=0.01)


@pytest.mark.parametrize(
    ("grade", "ksi", "psig", "option", "location", "factor"),
    [
        ("X52", 52, 2000, "A", 1, 0.5),
        ("L360", 360e3 / PSI, 1000, "A", 4, 0.4),
        ("X56", 56, 1000, "A", 1, 0.5 * 0.874),
        ("X65", 65, 2300, "A", 2, 0.5 * (0.742 + 0.706) / 2),
        ("X70", 70, 2600, "B", 1, 0.72),
    ],
)
def test_the_wall_for_hydrogen_by_hand(grade, ksi, psig, option, location, factor):
    results = solved(
        HYDROGEN_LINE,
        supply={"pressure": f"{psig} psig"},
        pipe={"grade": grade},
        code={"option": option},
        route={"location_class": location},
    )
    expected = psig * 24 * INCH / (2000 * ksi * factor)
    assert results["pipe.required_wall"] == pytest.approx(expected)
    inputs = {
        "size": "NPS 24",
        "grade": grade,
        "standard": "ASME B31.12",
        "option": option,
        "location_class": location,
    }
    assert calculated("wall-thickness", pressure=f"{psig} psig", **inputs)["required_wall"] == pytest.approx(
        expected
    )
    rated = calculated("wall-thickness", pressure="10 barg", wall=f"{expected} m", **inputs)
    assert rated["allowable_pressure"] == pytest.approx(psig * PSI)


def test_a_stations_headers_take_the_material_factor():
    results = solved(
        STATION,
        fluid={"composition": {"H2": 100}},
        code={"standard": "ASME B31.12"},
        station={"grade": "X60"},
        demand={"flow": "0.02 kg/s"},
    )
    assert results["header.stress[inlet]"] == pytest.approx(60e3 * PSI * 0.4 * 0.874)


def test_a_plus_fraction_is_split_as_stated_or_by_an_assumption():
    usual = solved(fluid={"composition": {"C1": 99.9, "C6+": 0.1}})
    assert usual["fluid.molar_mass"] == pytest.approx(
        (0.999 * 16.04246 + 0.0006 * 86.175 + 0.0003 * 100.202 + 0.0001 * 114.229) / 1000
    )
    assert any(each.reason and each.reason.key == "fluid.lump_assumed" for each in usual.assumptions)
    stated = solved(
        fluid={"composition": {"C1": 99.9, "C6+": {"share": 0.1, "split": {"benzene": 50, "C9": 50}}}}
    )
    assert stated["fluid.molar_mass"] == pytest.approx(
        (0.999 * 16.04246 + 0.0005 * (78.112 + 128.255)) / 1000
    )
    assert stated["fluid.cricondentherm"] > usual["fluid.cricondentherm"]


@pytest.mark.parametrize(
    ("base", "changes", "key"),
    [
        (GAS_LINE, {"fluid": {"composition": {"C1": 99, "C6+": {"share": 1}}}}, "fluid.composition.C6+"),
        (
            GAS_LINE,
            {"fluid": {"composition": {"C1": 99, "C6+": {"share": 1, "split": {"C2": 100}}}}},
            "fluid.composition.C6+",
        ),
        (GAS_LINE, {"code": {"option": "B"}}, "code.option"),
        (CO2_LINE, {"hydrates": {}}, "hydrates"),
        (CO2_LINE, {"corrosion": {}}, "corrosion"),
        (WATER_LINE, {"demand": {"flow": "5 MMscfd"}}, "demand.flow"),
    ],
)
def test_bad_input_is_refused_by_its_key(base, changes, key):
    assert [each.key for each in problems(base=base, **changes)] == [key]


def test_an_inlet_pressure_that_is_solved_for_serves_the_line_when_it_has_stopped_in_warm_ground():
    results = solved(
        CO2_LINE,
        supply={"pressure": "auto", "temperature": "10 degC"},
        delivery={"min_pressure": "30 bara"},
        thermal=COLD_GROUND | {"ambient_temperature": "22 degC"},
    )
    assert not failed(results)


def test_a_volume_that_would_depend_on_an_unknown_pressure_is_refused():
    found = problems(
        base=CO2_LINE, supply={"pressure": "auto", "temperature": "35 degC"}, demand={"flow": "250 m3/h"}
    )
    assert [each.key for each in found] == ["demand.flow"]


def test_wet_co2_fails_as_a_gas_too():
    wet = {"composition": {"CO2": 99.8, "H2O": "2000 ppm"}}
    assert "fluid.water_content" in failed(solved(fluid=wet, supply={"pressure": "30 barg"}, **SMALL))

"""The checks on a fluid's phase and its code. Each unsafe design has a sound twin."""

import pytest

from tests.support import (
    CO2_LINE,
    HYDROGEN_LINE,
    OIL_LINE,
    STATION,
    SUMMIT,
    WATER_LINE,
    failed,
    solved,
    varied,
    words,
)

PROPANE = {"composition": {"C3": 100}}
SMALL = {"demand": {"flow": "0.3 kg/s"}, "delivery": {"min_pressure": "2 bara"}}
# Its dew point is near 9 degC from 30 to 60 bar.
WET = {"composition": {"C1": 85.5, "C2": 6, "C3": 5, "nC4": 1.1, "nC5": 0.3, "C6": 0.35, "N2": 1.75}}
WARM = {"temperature": "30 degC"}
REGULATED = varied(
    STATION,
    fluid=WET,
    supply={"pressure": "60 barg", "max_pressure": None},
    station={"outlet_pressure": "20 barg", "downstream_maop": "30 barg", "relief": None},
)
COLD_GROUND = {"ambient_temperature": "2 degC", "heat_transfer_coefficient": "0.1 W/(m2 K)"}
BY_GRAVITY = {"composition": None, "specific_gravity": 0.6}
OVER_A_PASS = varied(CO2_LINE, route={"segments": SUMMIT}, delivery={"min_pressure": "60 bara"})
LPG = {"composition": {"C3": 70, "nC4": 29.99, "H2O": "100 ppm"}}
THIN = {"size": "NPS 24", "wall": "0.375 in"}
LOW = {"supply": {"pressure": "90 bara"}, "delivery": {"min_pressure": "70 bara"}}

# The check, a word of its remedy, the design that fails it, and what mends it.
TWINS = {
    "liquid propane": (
        "fluid.in_scope",
        "kind: dense",
        varied(fluid=PROPANE, supply={"pressure": "12 bara"}, **SMALL),
        {"supply": {"pressure": "5 bara"}},
    ),
    "condensing": (
        "fluid.in_scope",
        "heat it",
        varied(fluid=WET, supply={"temperature": "5 degC"}),
        {"supply": WARM},
    ),
    "in one case": (
        "fluid.in_scope",
        "heat it",
        varied(fluid=WET, supply=WARM, cases=[{"name": "Winter", "supply": {"temperature": "5 degC"}}]),
        {"cases": None},
    ),
    "stopped": (
        "fluid.in_scope",
        "stopped and cooled",
        varied(fluid=WET, supply=WARM, thermal=COLD_GROUND),
        {"thermal": {"ambient_temperature": "20 degC"}},
    ),
    "regulated": (
        "fluid.in_scope",
        "after a regulator",
        REGULATED,
        {"station": {"min_outlet_temperature": "20 degC"}},
    ),
    "cold injection": (
        "fluid.in_scope",
        "at 50 km",
        varied(
            fluid=WET,
            supply=WARM,
            route={"injections": [{"at": "50 km", "flow": "1 kg/s", "temperature": "0 degC"}]},
        ),
        {"route": {"injections": None}},
    ),
    "heavy by gravity": (
        "fluid.in_scope",
        "fluid.composition",
        varied(fluid=BY_GRAVITY | {"specific_gravity": 1.5}, supply={"pressure": "7 bara"}, **SMALL),
        {"supply": {"pressure": "3 bara"}},
    ),
    "light by gravity": (
        "fluid.in_scope",
        "composition",
        varied(HYDROGEN_LINE, fluid=BY_GRAVITY | {"specific_gravity": 0.0696}),
        {"fluid": {"specific_gravity": None, "composition": {"H2": 100}}},
    ),
    "summit": (
        "fluid.in_scope",
        "at 30 km",
        varied(OVER_A_PASS, supply={"pressure": "115 bara"}),
        {"supply": {"pressure": "130 bara"}},
    ),
    "pump's suction": (
        "fluid.in_scope",
        "suction",
        varied(CO2_LINE, boosting={"source_pressure": "52 bara"}),
        {"boosting": {"source_pressure": "70 bara"}},
    ),
    "thin suction": (
        "fluid.in_scope",
        "too thin",
        varied(CO2_LINE, supply={"temperature": "50 degC"}, boosting={"source_pressure": "90 bara"}),
        {"boosting": {"source_pressure": "120 bara"}},
    ),
    "warm ground": (
        "fluid.in_scope",
        "shut in",
        varied(
            CO2_LINE,
            supply={"pressure": "70 bara", "temperature": "0 degC"},
            delivery={"min_pressure": "50 bara"},
            thermal=COLD_GROUND | {"ambient_temperature": "28 degC"},
        ),
        {"thermal": COLD_GROUND},
    ),
    "gas as dense": (
        "fluid.in_scope",
        "kind: gas",
        varied(CO2_LINE, fluid={"composition": {"CH4": 100}}, demand={"flow": "10 kg/s"}),
        {"fluid": {"composition": {"C2": 100}}},
    ),
    "frozen": (
        "fluid.in_scope",
        "freezes",
        varied(WATER_LINE, thermal=COLD_GROUND | {"ambient_temperature": "-1 degC"}),
        {"fluid": {"salinity": "3.5 %"}},
    ),
    "boiling water": (
        "fluid.in_scope",
        "boils",
        varied(
            WATER_LINE, supply={"pressure": "6 bara", "temperature": "160 degC"}, demand={"flow": "50 m3/h"}
        ),
        {"supply": {"pressure": "9 bara"}},
    ),
    "wet CO2": (
        "fluid.water_content",
        "dry",
        varied(CO2_LINE, fluid={"composition": {"CO2": 99.9499, "H2O": "501 ppm"}}),
        {"fluid": {"composition": {"CO2": 99.95, "H2O": "500 ppm"}}},
    ),
    "wet LPG": (
        "fluid.water_content",
        "max_water",
        varied(CO2_LINE, fluid=LPG),
        {"fluid": {"max_water": "100 ppm"}},
    ),
    "running crack": (
        "fracture.arrest",
        "use a wall of",
        varied(CO2_LINE, pipe=THIN, **LOW),
        {"pipe": {"wall": "auto"}},
    ),
    "low toughness": (
        "fracture.arrest",
        "pipe.toughness",
        varied(CO2_LINE, pipe={"size": "NPS 24", "toughness": "30 J"}, **LOW),
        {"pipe": {"toughness": "150 J"}},
    ),
    "blend": (
        "code.scope",
        "B31.12",
        varied(fluid={"composition": {"C1": 89.9, "H2": 10.1}}),
        {"fluid": {"composition": {"C1": 90, "H2": 10}}},
    ),
    "no hydrogen": (
        "code.scope",
        "natural gas",
        varied(HYDROGEN_LINE, fluid={"composition": {"C1": 100}}),
        {"code": {"standard": "ASME B31.8"}},
    ),
    "too strong": (
        "code.scope",
        "X80",
        varied(HYDROGEN_LINE, pipe={"grade": "X80"}),
        {"code": {"option": "B"}},
    ),
    "too high": (
        "code.scope",
        "covers pressures",
        varied(HYDROGEN_LINE, supply={"pressure": "3001 psig"}),
        {"supply": {"pressure": "3000 psig"}},
    ),
    "gas code": (
        "code.scope",
        "B31.4",
        varied(OIL_LINE, code={"standard": "ASME B31.8"}, surge={}),
        {"code": {"standard": "ASME B31.4"}},
    ),
    "CO2 as gas": (
        "code.scope",
        "B31.4",
        varied(fluid={"composition": {"CO2": 100}}, supply={"pressure": "90 bara", "temperature": "70 degC"}),
        {"supply": {"pressure": "60 bara"}},
    ),
}


@pytest.mark.parametrize("name", TWINS)
def test_the_unsafe_design_fails_and_its_twin_passes(name):
    id, word, unsafe, mended = TWINS[name]
    results = solved(unsafe)
    assert id in failed(results)
    assert word in words(results, results.checks[id].remedy)
    assert id not in failed(solved(unsafe, **mended))

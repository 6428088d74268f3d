"""Designs that between them take every branch of the report: the examples, and their failing and odd kin."""

from dataclasses import replace
from functools import cache

import pytest

from pipespec.codes.loading import STARTER
from pipespec.record.preferences import Preferences
from tests.codes.designs import GAS, as_network
from tests.design.mechanical import IN_SERVICE, ROAD, SHORT_OIL, zone
from tests.design.networks import link, network
from tests.design.test_liquids import RISER
from tests.support import (
    CO2_LINE,
    CRUDE,
    EXAMPLES,
    FLOWLINE,
    GAS_LINE,
    HILLS,
    HYDROGEN_LINE,
    OIL_LINE,
    PUMPED,
    STATION,
    SUMMIT,
    WATER_LINE,
    example,
    solved,
    varied,
)

BY_GRAVITY = varied(fluid={"composition": None, "specific_gravity": 0.65})

VARIANTS = {
    "too small": varied(pipe={"size": "NPS 8"}, hydraulics={"max_velocity": "20 m/s"}),
    "nothing passes": varied(pipe={"size": ["NPS 6", "NPS 18"]}, delivery={"min_pressure": "69 bara"}),
    "capacity": varied(BY_GRAVITY, demand={"flow": "auto"}, hydraulics={"method": "weymouth", "z": 0.9}),
    "inlet": varied(
        supply={"pressure": "auto", "max_pressure": "40 barg"},
        route={"segments": HILLS},
        hydraulics={"method": "panhandle_b", "efficiency": 0.95},
        demand={"flow": "200 MMscfd"},
    ),
    "laminar": varied(demand={"flow": "2 kg/h"}, pipe={"size": "NPS 2", "wall": "auto"}),
    "transitional": varied(demand={"flow": "6 kg/h"}, pipe={"size": "NPS 2", "wall": "XS"}),
    "overrides": varied(
        fluid={"viscosity": "0.011 cP", "heating_value": "1000 Btu/scf", "notes": "Nota."},
        supply={"temperature": "-35 degC"},
        route={"cover": "0.5 m", "valve_spacing": "50 km"},
        pipe={"wall": "4 mm", "smys": "400 MPa", "roughness": "1 mm", "flange_class": 300},
        code={
            "standard": "ASA B31.8",
            "design_factor": 0.8,
            "joint_factor": 0.9,
            "design_pressure": "60 barg",
            "design_temperature": "-40 degC",
            "test_pressure": "65 barg",
        },
    ),
    "looped": varied(
        demand={"flow": "130 kg/s", "min_flow": "60 kg/s"},
        route={
            "loop": {"size": "NPS 20", "length": "auto"},
            "injections": [{"at": "60 km", "flow": "10 kg/s"}],
            "zones": [{"from": "90 km", "to": "100 km", "size": "NPS 26", "ambient_temperature": "2 degC"}],
        },
        delivery={"min_pressure": "45 bara"},
        hydraulics={"method": "igt"},
        thermal={"ambient_temperature": "5 degC", "film_coefficient": "20 W/(m2 K)"},
    ),
    "two stages": varied(
        BY_GRAVITY,
        hydraulics={"method": "aga", "efficiency": "good"},
        thermal={"ambient_temperature": "5 degC", "heat_transfer_coefficient": "2 W/(m2 K)"},
        boosting={
            "source_pressure": "5 barg",
            "stations": ["50 km"],
            "min_suction_pressure": "69 bara",
            "driver": "electric",
        },
    ),
    **{name: varied(hydraulics={"method": name}) for name in ("spitzglass", "oliphant", "mcadams_sherwood")},
    "thin liquid": varied(
        OIL_LINE,
        fluid={
            "density": None,
            "api_gravity": 60,
            "viscosity": [
                {"temperature": "0 degC", "value": "0.8 cSt"},
                {"temperature": "10 degC", "value": "0.5 cP"},
            ],
        },
        route={"segments": SUMMIT},
        code={"standard": "49 CFR 195"},
        surge={"closing_time": "300 s"},
    ),
    "under water": varied(
        CRUDE,
        fluid={"viscosity_fit": "three_constant"},
        route={"cover": "1 m", "zones": [{"from": "0 m", "to": "60 m", "crossing": "riser"}]},
        thermal={"heat_transfer_coefficient": None, "soil_conductivity": "1.5 W/(m K)"},
        subsea={"water_depth": "300 m", "concrete_thickness": "20 mm", "seabed": "clay", "to": "150 km"},
    ),
    "no lift": varied(OIL_LINE, supply={"pressure": "9 barg"}, route={"segments": SUMMIT}, surge={}),
    "monitored": varied(
        STATION,
        station={
            "monitor": True,
            "regulator": {"cg": 40, "c1": 34},
            "relief": {"back_pressure": "70 psig"},
            "meter": {"type": "orifice", "standard": "ISO 5167", "taps": "corner"},
        },
    ),
    "starved": varied(station={"outlet_pressure": "68 barg", "downstream_maop": "90 barg"}),
    "hydrating": varied(
        BY_GRAVITY,
        supply={"temperature": "30 degC"},
        thermal={"ambient_temperature": "10 degC", "heat_transfer_coefficient": "1 W/(m2 K)"},
        hydrates={"inhibitor": "methanol", "injection_rate": "60 kg/h"},
        corrosion={"internal": {"co2": "2 %", "h2s": "1 %", "method": "de_waard", "ph": 5}},
        station={"outlet_pressure": "20 barg", "downstream_maop": "25 barg"},
    ),
    "priced": varied(
        pipe={"size": ["NPS 16", "NPS 24"], "grade": ["X52", "X70"], "wall": "auto"},
        economics={
            **{
                "currency": "EUR",
                "life": "10 yr",
                "discount_rate": 0,
                "pipe_price": "1500 /t",
                "salvage": "8 %",
            },
            "depreciation": "declining_balance",
            "loan": {"rate": 0, "term": "5 yr"},
            "displaced_fuel": {"price": "0.1 /L", "energy_density": "25 MJ/L", "gas_price": "0.3 /Sm3"},
        },
    ),
    **{
        name: varied(
            FLOWLINE, hydraulics={"method": name, "efficiency": 0.9}, fluid={"pvt": "glaso_volatile"}
        )
        for name in ("mukherjee_brill", "flanigan", "baker")
    },
    "riser": varied(
        RISER, fluid={"water_cut": "30 %", "inversion_point": "50 %"}, liquids={"slug_catcher": "5 m3"}
    ),
    **{
        name: varied(
            FLOWLINE,
            hydraulics={"method": "mechanistic"},
            route={"segments": [{"length": "40 m", "rise": "40 m"}]},
            fluid={"gas_oil_ratio": ratio},
        )
        for name, ratio in (("annular", "3000 Sm3/m3"), ("bubbly", "40 Sm3/m3"), ("slugs", "150 Sm3/m3"))
    },
    "low main": varied(
        BY_GRAVITY,
        supply={"pressure": "30 kPa g", "temperature": "-3 degC"},
        demand={"flow": "100 Sm3/h"},
        delivery={"min_pressure": "20 kPa g"},
        route={
            "location_class": 4,
            "segments": [{"length": "900 m", "rise": "60 m", "crossing": "along_road"}],
        },
        pipe={"size": "NPS 4", "wall": "STD", "min_temperature": "-40 degC"},
        station={"outlet_pressure": "2 kPa g", "downstream_maop": "7 kPa g", "bypass_cv": 9},
        hydrates={"water_content": "100 mg/Sm3"},
    ),
    "boiling": varied(
        CO2_LINE,
        demand={"flow": "90 MMscfd"},
        route={"segments": SUMMIT},
        supply={"pressure": "95 bara"},
        pipe={"wall": "5 mm"},
        boosting={"source_pressure": "60 bara"},
    ),
    "brine": varied(
        WATER_LINE, fluid={"salinity": "35 g/kg"}, boosting={"source_pressure": "1 barg"}, surge={}
    ),
    "thick for hydrogen": varied(HYDROGEN_LINE, pipe={"wall": "1.25 in"}, supply={"pressure": "120 barg"}),
    "on its curve": varied(
        PUMPED,
        route={"offtakes": [{"at": "5 km", "flow": "40 m3/h"}]},
        surge={"closing_time": "auto", "relief": {}, "events": [{"kind": "station_trip", "run_down": "5 s"}]},
    ),
    "volatile": varied(
        OIL_LINE,
        fluid={"density": "510 kg/m3", "viscosity": "0.25 cSt", "vapour_pressure": "7.3 bara"},
        delivery={"min_pressure": "15 barg"},
        route={"segments": [{"length": "5 km"}]},
        surge={"relief": {"fl": 0.8}},
    ),
    "gelled": varied(
        CRUDE, shutdown={"pour_point": "20 degC", "required_time": "2 h", "yield_stress": "9 Pa"}
    ),
    "plastic": varied(
        supply={"pressure": "20 psig"},
        demand={"flow": "200 Sm3/h"},
        delivery={"min_pressure": "5 psig"},
        route={"segments": [{"length": "1 km"}, {"length": "1 km", "grade": "PE2708"}]},
        pipe={"size": "auto", "wall": None, "grade": "PE4710"},
        code={"standard": "49 CFR 192"},
    ),
    "pumped network": network(
        {"A": {"pressure": "2 bara"}, "B": {}, "C": {}, "D": {"demand": "200 m3/h"}},
        [("B", "C", "5 km", {"loss_coefficient": 4})],
        varied(WATER_LINE, hydraulics={"method": "hazen_williams", "c_factor": 120}),
        pumps=[link("A", "B", head="80 m")],
        valves=[link("C", "D")],
    ),
    "crossings": varied(
        SHORT_OIL,
        supply={"temperature": "60 degC"},
        route={
            "cover": "1 m",
            "zones": [
                ROAD,
                ROAD | zone("2 km", "2.1 km", crossing="uncased_railway"),
                zone("3 km", "3.2 km", crossing="water", cover="1.5 m"),
                zone("4 km", "5 km", flooded=True),
            ],
        },
    ),
    "aired": varied(
        testing={"medium": "air"},
        route={
            "valves": ["30 km"],
            "zones": [zone("1 km", "2 km", buildings=12, crossing="uncased_railway", cover="2 m")],
            "offtakes": [{"at": "50 km", "flow": "5 kg/s", "branch": {"size": "NPS 16", "tee": True}}],
        },
    ),
    "old": varied(IN_SERVICE, existing={"installed": 1958, "highest_pressure": "850 psig"}),
    "rich": varied(
        GAS_LINE,
        fluid={"composition": {"C1": 75, "C2": 8, "C3": 4, "C6+": 1.4, "benzene": 0.1, "N2": 11}},
        code={"standard": "49 CFR 192"},
    ),
    "own rulebook": varied(
        route={"location_class": 2, "segments": [{"length": "20 km"}]},
        pipe={"wall": "auto", "wall_tolerance": "8 %"},
        code={"standard": None, "file": str(STARTER)},
    ),
    "no code": varied(code={"standard": "none"}, pipe={"grade": None}),
    "river network": as_network(varied(GAS, route={"segments": [{"length": "1 km"}]}), crossing="water"),
}
NAMES = [*(path.stem for path in EXAMPLES), *VARIANTS]


# The tests of one design go to one process, which then solves it once.
GROUPED = [pytest.param(name, marks=pytest.mark.xdist_group(name.replace(" ", "-"))) for name in NAMES]


@cache
def design(name):
    results = (
        solved(VARIANTS[name])
        if name in VARIANTS
        else example(next(path for path in EXAMPLES if path.stem == name))
    )
    for chapter in (*results.chapters, *results.appendices):
        chapter.parts = list(chapter.blocks())
    return results


def in_its_system(results):
    """As if its spec were written in the units of `project.units`."""
    return replace(results, preferences=Preferences())

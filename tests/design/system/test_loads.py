"""Each unsafe design beside its sound twin, where two topics meet."""

import pytest

import pipespec
from pipespec.report.html import report_html
from tests.codes.designs import GAS, OIL, as_network, provided
from tests.support import (
    CO2_LINE,
    GAS_LINE,
    HYDROGEN_LINE,
    OIL_LINE,
    PSI,
    STATION,
    as_yaml,
    failed,
    solved,
    varied,
)

SHORT = varied(demand={"flow": "10 kg/s"}, route={"cover": "1.2 m", "segments": [{"length": "20 km"}]})
X65 = 65_000 * PSI
LAID = {"test_pressure": "110 barg", "installed": 1985}


def inspected(tmp_path, base, rows, anomalies=None, **sections):
    (tmp_path / "ili.csv").write_text("chainage [m],depth [%],length [mm]\n" + rows)
    existing = sections.pop("existing", LAID) | {"anomalies": {"file": "ili.csv", **(anomalies or {})}}
    (tmp_path / "a.yaml").write_text(as_yaml(varied(base, existing=existing, **sections)))
    return pipespec.resolve(pipespec.load(tmp_path / "a.yaml"))


def with_branch(**branch):
    return {"offtakes": [{"at": "10 km", "flow": "1 kg/s", "branch": {"size": "NPS 8", **branch}}]}


def test_a_surge_reaches_a_feature_of_metal_loss(tmp_path):
    line = varied(
        OIL_LINE,
        supply={"pressure": "25 barg"},
        demand={"flow": "850 m3/h"},
        route={"segments": [{"length": "5 km"}]},
        pipe={"size": "NPS 12", "wall": "6.4 mm", "grade": "B", "flange_class": 300},
    )
    for closing, fails in (("1 s", True), ("90 s", False)):
        results = inspected(tmp_path, line, "4900,70,400\n", surge={"closing_time": closing})
        assert ("anomalies.pressure" in failed(results), results["anomalies.to_dig"]) == (fails, int(fails))


def test_a_worse_seam_does_not_raise_the_safe_pressure_of_a_feature(tmp_path):
    records = LAID | {"design_class": 1, "test_duration": "8 h"}
    line = varied(SHORT, route={"location_class": 3}, code={"standard": "49 CFR 192"})
    sound, worse = (
        inspected(tmp_path, line, "100,40,200\n", existing=records, pipe={"seam": seam})[
            "anomalies.least_safe"
        ]
        for seam in ("erw", "unknown")
    )
    assert worse <= sound * (1 + 1e-9)


def test_the_inlet_limit_keeps_the_remaining_life(tmp_path):
    growing = {"growth_rate": "0.3 mm/yr", "interval": "10 yr"}
    line = varied(SHORT, supply={"pressure": "40 barg"})
    limit = inspected(tmp_path, line, "100,40,400\n", growing)["pipe.max_inlet_pressure"]
    for share, fails in ((0.999, set()), (1.01, {"anomalies.life"})):
        held = inspected(
            tmp_path, line, "100,40,400\n", growing, supply={"max_pressure": f"{limit * share} Pa g"}
        )
        assert failed(held) == fails


def test_a_branch_limits_the_inlet_unless_it_is_chosen_for_the_maop():
    line = varied(SHORT, pipe={"wall": "12.7 mm", "flange_class": 900}, code={"test_pressure": "160 barg"})
    thin = solved(line, route=with_branch(grade="B", wall="4.8 mm", tee=True))
    assert thin["pipe.max_inlet_pressure"] == pytest.approx(2 * 4.8 * 35_000 * PSI * 0.72 / 219.075, rel=1e-4)
    assert solved(line, route=with_branch(grade="B"))["pipe.max_inlet_pressure"] == pytest.approx(
        128e5, rel=1e-4
    )


def test_upheaval_limits_the_inlet_of_a_hot_line():
    line = varied(
        SHORT,
        supply={"pressure": "40 barg", "temperature": "70 degC"},
        pipe={"size": "NPS 12", "wall": "12.7 mm", "flange_class": 1500},
        code={"test_pressure": "250 barg"},
    )
    needed = solved(line)["upheaval.cover"]
    line = varied(line, route={"cover": f"{needed * 1.05} m"})
    limit = solved(line)["pipe.max_inlet_pressure"]
    assert 40e5 < limit < 190e5
    assert "burial.upheaval" in failed(solved(line, supply={"max_pressure": f"{limit * 1.01} Pa g"}))


def test_a_stated_maximum_must_leave_room_for_the_surge():
    line = varied(
        OIL_LINE,
        supply={"pressure": "30 barg"},
        route={"segments": [{"length": "5 km"}]},
        code={"design_pressure": "50 barg"},
        surge={"closing_time": "1 s"},
    )
    limit = solved(line)["pipe.max_inlet_pressure"]
    assert limit < 49e5
    assert failed(solved(line, supply={"max_pressure": f"{limit} Pa g"})) == set()
    assert failed(solved(line, supply={"max_pressure": "50 barg"})) == {"safeguards.max_pressure"}
    left_to_us = solved(line, supply={"max_pressure": "50 barg"}, code={"design_pressure": None})
    assert failed(left_to_us) == set()
    assert left_to_us["pipe.design_pressure"] > 50e5


@pytest.mark.parametrize(
    ("base", "check"),
    [
        (varied(SHORT, fluid={"composition": {"C1": 97, "H2S": 3}}), "material.sour"),
        (varied(HYDROGEN_LINE, route={"segments": [{"length": "20 km"}]}), "code.scope"),
    ],
)
def test_the_steel_of_a_branch_suits_the_fluid(base, check):
    assert failed(solved(base, route=with_branch(grade="X80"))) == {check}
    assert failed(solved(base, route=with_branch(grade="X52"))) == set()


@pytest.mark.parametrize(
    ("base", "dry", "wet", "check"),
    [
        # 1 mg/Sm3 is 1.31 ppm.
        (HYDROGEN_LINE, 15, 16, "code.scope"),
        (
            varied(SHORT, fluid={"composition": {"CO2": 60, "C1": 40}}, supply={"pressure": "35 bara"}),
            375,
            385,
            "fluid.water_content",
        ),
    ],
)
def test_water_counts_wherever_it_is_stated(base, dry, wet, check):
    assert check in failed(solved(base, hydrates={"water_content": f"{wet} mg/Sm3"}))
    assert check not in failed(solved(base, hydrates={"water_content": f"{dry} mg/Sm3"}))


def test_a_line_that_is_laid_is_given_no_concrete_and_no_valves():
    sea = {"water_depth": "40 m", "current_velocity": "1 m/s"}
    unknown = solved(SHORT, subsea=sea, existing=LAID)
    assert unknown["subsea.concrete_thickness"] == 0
    assert "subsea.floating" not in unknown.checks
    assert "subsea.weight" in [each.id for each in unknown.not_assessed]
    assert "subsea.floating" in failed(
        solved(SHORT, subsea=sea | {"concrete_thickness": "10 mm"}, existing=LAID)
    )
    river = {"valve_spacing": "30 km", "zones": [{"from": "5 km", "to": "5.2 km", "crossing": "water"}]}
    laid = solved(OIL_LINE, route=river, existing=LAID)
    assert (laid["route.block_valves"], solved(OIL_LINE, route=river)["route.block_valves"]) == (1, 3)
    assert "route.bank_valves" in [each.id for each in laid.not_assessed]


def downhill(*walls, test=None):
    nodes = [
        {"name": "A", "pressure": "5 barg", "elevation": "1100 m"},
        {"name": "M", "elevation": "700 m"},
        {"name": "B", "demand": "100 m3/h"},
    ]
    pipes = [
        {"name": a + b, "from": a, "to": b, "length": "10 km", "wall": wall}
        for (a, b), wall in zip(("AM", "MB"), walls, strict=True)
    ]
    return solved(
        OIL_LINE,
        route=None,
        demand=None,
        supply={"pressure": None},
        pipe={"size": "NPS 8", "grade": "B"},
        code={"test_pressure": test},
        network={"nodes": nodes, "pipes": pipes},
    )


def test_a_pipe_of_a_network_is_checked_at_its_own_elevation():
    assert failed(downhill("4.8 mm", "8.2 mm")) == set()
    assert "pipe.wall" in failed(downhill("8.2 mm", "4.8 mm"))


def test_a_hilly_pipe_of_a_network_is_tested_in_sections_under_its_head_of_water():
    results = downhill("8.2 mm", "8.2 mm", test="130 barg")
    # Grade B yields at 180.6 bar, which leaves 516 m of water: two sections of 350 m.
    assert results.checks["pipe.test_stress"].demand == pytest.approx(
        (130e5 + 9.8e3 * 350) * 219.075 / 16.4, rel=2e-3
    )
    assert "test_sections" in provided(results)
    assert "pipe.test_stress" in failed(downhill("8.2 mm", "8.2 mm", test="179 barg"))


def test_a_regulator_cools_the_gas_from_the_most_that_its_source_reaches():
    def grid(most, **more):
        nodes = [{"name": "A", "pressure": "30 barg", "max_pressure": most}, {"name": "B"}, {"name": "C"}]
        network = {
            "location_class": 3,
            "nodes": [*nodes, {"name": "D", "demand": "500 Sm3/h"}],
            "pipes": [
                {"name": a, "from": a, "to": b, "length": "1 km", "wall": "auto"} for a, b in ("AB", "CD")
            ],
            "regulators": [{"name": "R", "from": "B", "to": "C", "outlet_pressure": "4 barg", **more}],
        }
        supply = {"pressure": None, "temperature": "5 degC"}
        return solved(
            route=None, demand=None, supply=supply, delivery={"min_pressure": "2 barg"}, network=network
        )

    # About half a degree for each bar.
    assert grid("85 barg")["material.coldest"] == pytest.approx(273.15 - 42, abs=3)
    assert "material.min_temperature" in failed(grid("85 barg"))
    assert failed(grid("40 barg")) == failed(grid("85 barg", heated=True)) == set()


def test_a_network_shows_its_ground_its_concrete_and_the_pipe_to_order():
    river = as_network(
        varied(SHORT, route={"cover": "1.5 m", "segments": [{"length": "300 m"}]}), crossing="water"
    )
    results = solved(river, burial={"soil_modulus": "700 psi"}, testing={"hold_time": "8 h"})
    assert (
        results["floating.concrete"]
        == solved(SHORT, route={"segments": [{"length": "300 m", "crossing": "water"}]})["floating.concrete"]
        > 0
    )
    assert {"burial", "ordering"} <= {chapter.id for chapter in results.chapters}
    assert "pipes like P" in report_html(results)
    assert "burial.floating" in failed(solved(river, burial={"weighting": "0 mm"}))


def test_the_combined_stress_is_derated_when_hot_and_takes_the_cold_case():
    hot = solved(SHORT, code={"design_temperature": "350 degF"})
    assert hot.checks["pipe.combined_stress"].limit == pytest.approx(0.9 * X65 * 0.933)
    # Cooled by 80 K from its tie-in, the pipe is pulled by E alpha dT and by 0.3 of its hoop stress.
    line = varied(
        SHORT,
        supply={"pressure": "30 barg"},
        delivery={"min_pressure": "5 barg"},
        code={"installation_temperature": "60 degC"},
    )
    cold = solved(
        line,
        supply={"temperature": "50 degC"},
        cases=[{"name": "cold", "supply": {"temperature": "-20 degC"}}],
    )
    assert cold.checks["pipe.combined_stress"].demand == pytest.approx(
        0.3 * 96e6 + 207e9 * 11.7e-6 * 80, rel=0.02
    )


@pytest.mark.parametrize("standard", ["ASME B31.8", "49 CFR 192"])
@pytest.mark.parametrize("crossing", ["metering_station", "compressor_station", "riser", "platform"])
def test_facilities_are_tested_as_class_3(standard, crossing):
    route = {"segments": [{"length": "100 m", "crossing": crossing}]}
    assert solved(GAS_LINE, route=route, code={"standard": standard})["pipe.test_factor"] == 1.5
    alone = solved(STATION, station={"location_class": 1}, code={"standard": standard, "test_factor": 1.4})
    assert "code.factors" in failed(alone)


@pytest.mark.parametrize(
    ("fluid", "joules", "fails"), [("propane", 27, set()), ("ethane", 100, {"pipe.psl"})]
)
def test_toughness_is_ordered_only_where_the_fluid_can_drive_a_crack(fluid, joules, fails):
    line = varied(
        CO2_LINE,
        fluid={"composition": {fluid: 100}},
        supply={"pressure": "80 barg"},
        demand={"flow": "20 kg/s"},
        delivery={"min_pressure": "50 barg"},
        pipe={"size": "NPS 20", "wall": "0.375 in"},
    )
    assert solved(line)["ordering.energy[1]"] == joules
    assert failed(solved(line, pipe={"psl": 1})) == fails


@pytest.mark.parametrize("hydrates", [{}, {"water_content": "5 mg/Sm3", "free_water": "100 kg/d"}])
def test_saturated_gas_and_free_water_count_against_a_limit_on_water(hydrates):
    warm = {"supply": {"temperature": "40 degC"}, "hydrates": hydrates}
    assert "code.scope" in failed(solved(HYDROGEN_LINE, **warm))
    assert "code.gas_quality" in failed(solved(GAS, code={"alternative_maop": True}, **warm))
    assert "code.gas_quality" not in failed(solved(GAS, **warm))


def test_co2_stated_for_corrosion_counts_against_the_alternative_maop():
    for share, fails in (("3 %", False), ("3.1 %", True)):
        corrosion = {"internal": {"co2": share, "water_content": "50 mg/Sm3"}}
        results = solved(GAS, code={"alternative_maop": True}, corrosion=corrosion)
        assert ("code.gas_quality" in failed(results)) == fails


def test_a_pneumatic_test_qualifies_a_liquid_line_only_to_20_per_cent_of_smys():
    line = varied(
        OIL,
        pipe={"wall": "0.5 in", "flange_class": 900},
        supply={"pressure": "700 psig"},
        code={"test_pressure": "2000 psig"},
    )
    assert solved(line, testing={"medium": "air"})["pipe.maop"] == pytest.approx(
        2 * 0.5 * 10_400 / 12.75 * PSI
    )
    assert solved(line)["pipe.maop"] == pytest.approx(1600 * PSI)


def test_a_network_of_volatile_liquid_names_running_fracture_as_not_assessed():
    volatile = varied(OIL, fluid={"density": "500 kg/m3", "vapour_pressure": "130 psia"})
    for line, named in ((volatile, True), (OIL, False)):
        assert ("network.fracture" in [gap.id for gap in solved(as_network(line)).not_assessed]) == named

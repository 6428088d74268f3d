"""EPANET files of our own, against EPANET's engine."""

import random
import warnings

import pytest
from epanet import toolkit
from pytest import approx

from tests.importing.files import imported
from tests.support import failed, warned

BOOSTED = """[JUNCTIONS]
A 10 0
B 10 0
C 12 20
[RESERVOIRS]
R 60
[PIPES]
1 R A 1000 200 120
2 B C 1000 200 120
[OPTIONS]
Units LPS
"""
PUMP = "[PUMPS]\nU A B HEAD K {}\n[CURVES]\nK 30 40\n"
CURVE = "[PUMPS]\nU A B HEAD K {}\n[CURVES]\n"
PRV = "[VALVES]\nV A B 200 PRV {}\n[OPTIONS]\n"
JOINED = "[PIPES]\n3 A B 500 150 120\n"
PARALLEL = "[PIPES]\n" + "".join(f"{id} A B 900 100 120\n" for id in ("9", "10", "11x", "Pa", "Pb", "Pc"))
TANK = JOINED + "[TANKS]\nT {}\n[PIPES]\n4 {} 300 150 120\n"
PATTERN = "[PATTERNS]\nS 0.7 0.9\nS 1.2\n"
ADDITIONS = {
    "metres": PRV.format(30),
    **{
        f"{unit} at {gravity}": PRV.format(setting) + f"Pressure {unit}\nSpecific Gravity {gravity}"
        for unit, setting in {"PSI": 40, "KPA": 300, "BAR": 3, "METERS": 30, "FEET": 100}.items()
        for gravity in (1, 0.8)
    },
    "pressure exponent": PRV.format(3) + "Pressure BAR\nPressure Exponent 0.5",
    "US units": PRV.format(10) + "Unit GPM",
    "US units in kPa": PRV.format(90) + "Units gpm\nPressure kPa",
    "short keywords": JOINED + "[options]\nUNIT CMH\nHeadl D-W\nDemand Mult 1.1\nSpec Grav 0.9\nVisc 2",
    "SI": JOINED + "[OPTIONS]\nUnits SI",
    "wide-open PRV": "[VALVES]\nV A B 80 PRV 48 10",
    "PRV fixed open": PRV.format(30) + "[STATUS]\nV Open",
    "PRV reset": PRV.format(30) + "[STATUS]\nV Closed\nV 20",
    "TCV": "[VALVES]\nV A B 100 TCV 20 3",
    "TCV fixed open": "[VALVES]\nV A B 100 TCV 20 3\n[STATUS]\nV OPEN",
    "PCV": "[VALVES]\nV A B 100 PCV 40 3 K\n[CURVES]\nK 20 10\nK 60 70",
    "one point": PUMP.format(""),
    "three points": CURVE.format("") + "K 0 80\nK 30 50\nK 50 35",
    "three points, not from zero": CURVE.format("") + "K 5 80\nK 30 50\nK 50 5",
    "many points": CURVE.format("SPEED 0.9") + "K 0 80\nK 10 78\nK 40 30\nK 50 5",
    "beyond two points": CURVE.format("") + "K 0 80\nK 10 60",
    "power": "[PUMPS]\nU A B POWER 0.3 SPEED 0.9\n[OPTIONS]\nUnits GPM\nSpecific Gravity 0.8",
    "OPEN restores the speed": PUMP.format("SPEED 0.7") + "[STATUS]\nU OPEN",
    "speed as a status": PUMP.format("") + "[STATUS]\nU 0.8",
    "speed pattern": PUMP.format("Speed 0.5 Patt S") + PATTERN + "[STATUS]\nU CLOSED",
    "pattern start": PUMP.format("PATTERN S")
    + PATTERN
    + "[TIMES]\nPattern Timestep 30 min\nPattern Start 2:30",
    "head pattern": JOINED + "[RESERVOIRS]\nS 80 S\n[PIPES]\n4 S C 500 100 120\n" + PATTERN,
    "default demand pattern": JOINED + "[PATTERNS]\n1 1.5 1",
    "named default pattern": JOINED + PATTERN + "1 1.5\n[OPTIONS]\nPattern S",
    "demand categories": JOINED + PATTERN + "[DEMANDS]\nC 10 S\nC 15\nA -4\nR 9",
    "range of numbers": PARALLEL + "[STATUS]\n9 11 CLOSED",
    "range of text": PARALLEL + "[STATUS]\nPa Pb Closed",
    "opened pipe": JOINED + "4 A B 500 150 120 Closed\n[STATUS]\n4 OPEN",
    "open check valve": JOINED + "4 R C 500 150 120 2 CV",
    "shut check valve": JOINED + "4 C R 500 150 120 CV",
    "empty tank above": TANK.format("70 1 1 5 9", "T C"),
    "empty tank below": TANK.format("30 1 1 5 9", "T C"),
    "full tank above": TANK.format("70 5 1 5 9", "C T"),
    "full tank below": TANK.format("30 5 1 5 9", "C T"),
    "overflowing tank": TANK.format("30 5 1 5 9 0 * YES", "C T"),
    "pump from an empty tank": JOINED + "[TANKS]\nT 55 0 0 5 9\n[PUMPS]\nU T C HEAD K\n[CURVES]\nK 30 40",
    "control on a level": TANK.format("70 3 1 5 9", "T C") + "[CONTROLS]\nLINK 4 CLOSED IF NODE T BELOW 4",
    "control at time zero": PUMP.format("") + "[CONTROLS]\nLINK U 0.8 AT TIME 0\nLINK U CLOSED AT TIME 2",
    "control by the clock": PUMP.format("")
    + "[CONTROLS]\nLINK U 0.8 AT CLOCKTIME 3 PM\nLINK U 0.6 AT TIME 0 DISABLED\n[TIMES]\nStart ClockTime 15:00",
    "C factor out of range": "[PIPES]\n3 A B 100 150 20",
    "names that collide": JOINED
    + "[JUNCTIONS]\nx,y 5 3\nx_y 9 4\n[PIPES]\n4 C x,y 90 80 99\n5 A x_y 90 80 99",
    "after the end": JOINED + "[END]\n[DEMANDS]\nC 99",
}


def engine_heads(path):
    """The pressure head in metres at each junction at time zero, and the weight of the fluid in N/m3."""
    project = toolkit.createproject()
    try:
        toolkit.open(project, str(path), str(path.with_suffix(".rpt")), "")
        toolkit.openH(project)
        toolkit.initH(project, 0)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            toolkit.runH(project)
        metres = 0.3048 if toolkit.getflowunits(project) < toolkit.LPS else 1.0
        heads = {
            toolkit.getnodeid(project, at): metres
            * (
                toolkit.getnodevalue(project, at, toolkit.HEAD)
                - toolkit.getnodevalue(project, at, toolkit.ELEVATION)
            )
            for at in range(1, toolkit.getcount(project, toolkit.NODECOUNT) + 1)
            if toolkit.getnodetype(project, at) == toolkit.JUNCTION
        }
        return heads, 998.2 * 9.80665 * toolkit.getoption(project, toolkit.SP_GRAVITY)
    finally:
        toolkit.deleteproject(project)


def assert_agrees(folder, text, tolerance=0.15):
    said, results = imported(folder, text)
    assert results, said.stderr
    heads, weight = engine_heads(folder / "net.inp")
    heads.pop("x,y", None)
    ours = {name: (results[f"network.pressure[{name}]"] - 101325) / weight for name in heads}
    assert ours == approx(heads, abs=tolerance)
    return said


@pytest.mark.parametrize("name", ADDITIONS)
def test_the_pressures_are_epanets(tmp_path, name):
    assert_agrees(tmp_path, BOOSTED + ADDITIONS[name])


@pytest.mark.parametrize(("formula", "coefficient"), [("C-M", 0.014), ("D-W", 9)])
def test_rough_pipes_keep_their_loss(tmp_path, formula, coefficient):
    text = (BOOSTED + JOINED).replace(" 120", f" {coefficient}") + f"[OPTIONS]\nHeadloss {formula}"
    assert_agrees(tmp_path, text, tolerance=0.3)


def random_network(seed):
    """A tree from a reservoir, crossed by check valves, with a pump and tanks that are empty or full."""
    chance, count = random.Random(seed), 9
    lines = ["[JUNCTIONS]", *(f"J{n} {chance.randint(0, 15)} {chance.randint(1, 6)}" for n in range(count))]
    lines += ["[RESERVOIRS]", "R 70", "S 20", "[TANKS]"]
    lines += [f"T{n} {chance.randint(50, 80)} {chance.choice((1, 3, 5))} 1 5 9" for n in range(2)]
    pipes = [("R", "J0", ""), *((f"J{chance.randrange(n)}", f"J{n}", "") for n in range(1, count))]
    pipes += [(*(f"J{n}" for n in chance.sample(range(count), 2)), "CV") for _ in range(6)]
    pipes += [(*chance.sample((f"T{n % 2}", f"J{chance.randrange(count)}"), 2), "") for n in range(3)]
    lines += ["[PIPES]"]
    lines += [
        f"P{n} {a} {b} {chance.randint(100, 900)} 200 110 {kind}" for n, (a, b, kind) in enumerate(pipes)
    ]
    lines += ["[PUMPS]", f"U S J{chance.randrange(count)} HEAD K SPEED {chance.uniform(0.7, 1.2):.2f}"]
    lines += ["[CURVES]", "K 0 80", "K 10 70", "K 20 68", "K 40 30", "K 50 25"]
    return "\n".join([*lines, "[OPTIONS]", "Units LPS", "Accuracy 0.00001"])


# With seed 10 the engine ends on a reverse flow through the pump, which is no solution.
@pytest.mark.parametrize("seed", [*range(10), *range(11, 25)])
def test_random_networks_of_one_way_links_are_epanets(tmp_path, seed):
    assert_agrees(tmp_path, random_network(seed))


def test_a_power_in_kilowatts_is_the_power_given_to_the_water(tmp_path):
    said, results = imported(tmp_path, BOOSTED + "[PUMPS]\nU A B POWER 10")
    assert results["network.pressure[B]"] - results["network.pressure[A]"] == approx(10e3 / 0.02, rel=0.003)
    assert "2.3.5" in said.stdout


def test_a_constant_power_pump_with_no_outlet_is_shut(tmp_path):
    text = BOOSTED + JOINED + "[JUNCTIONS]\nD 10 0\n[PUMPS]\nU C D POWER 10"
    said, results = imported(tmp_path, text)
    assert "no outlet" in said.stdout and results["network.highest_pressure"] < 5e5


@pytest.mark.parametrize(
    ("addition", "line", "message"),
    [
        ("[DEMAND]\nC 50", 12, "did you mean [DEMANDS]?"),
        ("Unts GPM", 12, "did you mean Units?"),
        ("Pressure ATM", 12, "'ATM' is not known"),
        ("[TIMES]\nPatern Start 2", 13, "did you mean Pattern?"),
        ("[JUNCTIONS]\nC 12 0", 13, "line 4 has this id too"),
        ("[TANKS]\nA 9 1 0 5 9", 13, "line 2 has this id too"),
        ("[VALVES]\n1 A B 100 TCV 0", 13, "line 8 has this id too"),
        ("[PIPES]\n3 A B 500 150 120 0 Shut", 13, "'Shut' is not known"),
        ("[PIPES]\n3 A B 500 150 120 CV\n[STATUS]\n3 CLOSED", 15, "has a check valve"),
        ("[STATUS]\n7 CLOSED", 13, "there is no link 7"),
        ("[DEMANDS]\nC 5 Night", 13, "there is no pattern Night"),
        ("[VALVES]\nV A B 100 XYZ 0", 13, "'XYZ' is not known"),
        ("[PUMPS]\nU A B HEAD K SPED 2", 13, "'SPED' is not known"),
        ("[TANKS]\nT 9 6 0 5 9", 13, "initial level is outside"),
    ],
)
def test_what_epanet_refuses_is_refused_by_its_line(tmp_path, addition, line, message):
    said, _ = imported(tmp_path, BOOSTED + addition)
    assert said.exit_code == 2 and f"net.inp:{line}:" in said.stderr and message in said.stderr
    with pytest.raises(Exception, match=r"Error \d+"):
        engine_heads(tmp_path / "net.inp")


@pytest.mark.parametrize(
    ("addition", "line", "name"),
    [
        ("", 4, "node C"),
        (JOINED + "[JUNCTIONS]\nD 9000 0", 15, "node D"),
        (PRV.format(9000), 13, "regulator V"),
    ],
)
def test_what_a_spec_cannot_hold_is_refused_by_its_line_and_nothing_is_written(
    tmp_path, addition, line, name
):
    said, _ = imported(tmp_path, BOOSTED + addition)
    assert said.exit_code == 2 and f"net.inp:{line}: {name}" in said.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["net.inp"]


@pytest.mark.parametrize(
    ("addition", "listed"),
    [
        *((f"[VALVES]\nV A C 100 {kind} 5", "now open") for kind in ("PSV", "PBV", "FCV")),
        ("[EMITTERS]\nC 1", "emitters"),
        ("[LEAKAGE]\n1 1 1", "leaks"),
        ("[ENERGY]\nGlobal Efficiency 60", "pump efficiency"),
        ("[REACTIONS]\nOrder Bulk 1", "water quality"),
        ("[TAGS]\nNODE A old", "tags"),
        ("[OPTIONS]\nDemand Model PDA", "pressure-driven"),
        ("[OPTIONS]\nTrials 9", "Trials"),
        ("[OPTIONS]\nSpecific 0.8", "Specific 0.8"),
        ("[STATUS]\n70 80 CLOSED", "70 80 CLOSED"),
        ("[CONTROLS]\nLINK 3 CLOSED IF NODE C BELOW 5", "not applied"),
        ("[PATTERNS]\n1 0.5 2", "peak at 39.93 kg/s"),
        ("[END]\nC 9", "after [END]"),
    ],
)
def test_what_is_not_carried_over_is_listed_on_the_screen_and_in_the_report(tmp_path, addition, listed):
    said, results = imported(tmp_path, BOOSTED + JOINED + addition)
    assert listed in said.stdout and listed in results.front.introduction
    assert "Everything was carried over" not in said.stdout


@pytest.mark.parametrize(
    "addition",
    [
        "[PIPES]\n3 A B 9 99 99 Closed",
        "[PIPES]\n3 B A 9 99 99 CV",
        "[PIPES]\n3 A B 9 0.0001 99",
        "[TANKS]\nT 70 1 1 5 9\n[PIPES]\n3 T B 9 99 99",
    ],
)
def test_a_demand_that_is_cut_off_is_imported_and_fails(tmp_path, addition):
    _, results = imported(tmp_path, BOOSTED + addition)
    assert "hydraulics.delivery_pressure" in failed(results) and "isolated from every source" in warned(
        results
    )

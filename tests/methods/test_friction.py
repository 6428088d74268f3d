import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipespec.data.fittings import DIAMETERS
from pipespec.methods import friction, numerics


@given(st.floats(4000, 1e9), st.floats(0, 0.05))
def test_colebrook_matches_fluids(reynolds, roughness):
    expected = fluids.friction.Clamond(reynolds, roughness)
    assert friction.darcy_factor(reynolds, roughness) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("edge", [2000.0, 4000.0])
def test_the_factor_has_no_jump_between_regimes(edge):
    below, at, above = friction.darcy_factor(np.array([edge - 1e-6, edge, edge + 1e-6]), 1e-4)
    assert below == pytest.approx(at) == above


def test_laminar_flow_is_poiseuille():
    assert friction.darcy_factor(2000.0, 0.01) == 64 / 2000


def test_erosional_velocity_matches_fluids():
    assert friction.erosional_velocity(100, 50.0) == pytest.approx(fluids.erosional_velocity(50.0, 100))


@pytest.mark.parametrize(
    ("name", "coefficient"),
    [
        ("ball_valve", lambda d: fluids.K_ball_valve_Crane(d, d, 0)),
        ("gate_valve", lambda d: fluids.K_gate_valve_Crane(d, d, 0)),
        ("globe_valve", lambda d: fluids.K_globe_valve_Crane(d, d)),
        ("plug_valve", lambda d: fluids.K_plug_valve_Crane(d, d, 0)),
        ("check_valve", lambda d: fluids.K_swing_check_valve_Crane(d)),
        ("long_elbow_90", lambda d: fluids.bend_rounded_Crane(d, 90, bend_diameters=1.5)),
    ],
)
def test_fittings_match_crane_in_fluids(name, coefficient):
    assert DIAMETERS[name] * friction.fitting_factor(0.1) == pytest.approx(coefficient(0.1), rel=0.03)


@given(st.lists(st.tuples(st.floats(0, 1), st.floats(-5, 5)), min_size=1, max_size=40))
def test_the_recurrence_equals_a_plain_loop(terms):
    expected = [2.0]
    for keep, add in terms:
        expected.append(keep * expected[-1] + add)
    assert numerics.recurrence(2.0, *np.array(terms).T) == pytest.approx(expected, abs=1e-9)


def test_a_root_outside_the_limits_is_none():
    assert numerics.rising_root(lambda x: x - 3, 1, 0.1, 10) == pytest.approx(3)
    assert numerics.rising_root(lambda x: x - 30, 1, 0.1, 10) is None
    assert numerics.rising_root(lambda x: x, 1, 0.1, 10) is None

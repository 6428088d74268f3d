"""The mechanistic model against closed forms and a second solution, and every method at its two ends."""

import math

import numpy as np
import pytest
from fluids.friction import friction_factor
from fluids.two_phase import Taitel_Dukler_regime
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from pipespec.data.two_phase_methods import TWO_PHASE_METHODS
from pipespec.methods.multiphase import slugs
from pipespec.methods.multiphase.stream import Options
from tests.methods.test_multiphase import USUAL, as_fluids, found, pattern
from tests.support import calculated, run

BORE, HEAVY, LIGHT, G = 0.15, 850, 30, 9.80665


def darcy(speed, density, viscosity):
    return friction_factor(density * speed * BORE / viscosity) * density * speed**2 / (2 * BORE)


def two_fluids(liquid, gas, slope):
    """Every root of Taitel and Dukler's balance, in their own geometry, with each layer's own Reynolds number."""

    def at(level):
        x = 2 * level - 1
        wall_gas, across = BORE * math.acos(x), BORE * math.sqrt(1 - x * x)
        wall_liquid, whole = math.pi * BORE - wall_gas, math.pi * BORE**2 / 4
        of_gas = BORE**2 / 4 * (math.acos(x) - x * math.sqrt(1 - x * x))
        of_liquid = whole - of_gas
        slow, fast = liquid * whole / of_liquid, gas * whole / of_gas
        f_liquid = friction_factor(HEAVY * slow * 4 * of_liquid / wall_liquid / 2e-3) / 4
        f_gas = friction_factor(LIGHT * fast * 4 * of_gas / (wall_gas + across) / 1.4e-5) / 4
        froude = fast * math.sqrt(LIGHT * across / ((HEAVY - LIGHT) * G * of_gas))
        waves = f_gas * (1 + 29.7 * level**0.2 * max(froude - 0.36, 0) ** 0.67)
        on_liquid, on_gas = (
            f_liquid * HEAVY * slow**2 / 2 * wall_liquid,
            f_gas * LIGHT * fast**2 / 2 * wall_gas,
        )
        between = waves * LIGHT * (fast - slow) * abs(fast - slow) / 2 * across
        excess = (on_liquid - between) / of_liquid - (on_gas + between) / of_gas + (HEAVY - LIGHT) * G * slope
        return excess, of_liquid / whole, (on_liquid + on_gas) / whole

    levels = np.geomspace(1e-3, 0.98, 400)
    signs = np.sign([at(each)[0] for each in levels])
    return [at(brentq(lambda h: at(h)[0], *levels[i : i + 2]))[1:] for i in np.flatnonzero(np.diff(signs))]


@pytest.mark.parametrize(
    ("liquid", "gas", "slope"), [(0.05, 1, 0), (0.05, 3, 0), (0.1, 2, -0.02), (0.02, 4, 0.002)]
)
def test_stratified_flow_is_a_second_solution_of_the_balance(liquid, gas, slope):
    ours, (holdup, loss) = found("mechanistic", liquid, gas, slope=slope), two_fluids(liquid, gas, slope)[0]
    assert pattern(ours) == "stratified"
    assert (ours.holdup[0], ours.friction[0]) == approx((holdup, loss), rel=0.06)


def test_of_three_roots_the_thinnest_is_taken():
    gas, roots = next(
        (gas, roots) for gas in np.arange(4.5, 2, -0.1) if len(roots := two_fluids(1e-4, gas, 0.01)) == 3
    )
    assert found("mechanistic", 1e-4, gas, slope=0.01).holdup[0] < roots[1][0] / 3


@pytest.mark.parametrize(
    ("liquid", "gas", "name"),
    [
        (0.01, 0.5, "stratified"),
        (0.02, 2.5, "stratified"),
        (1, 1, "slug"),
        (0.2, 25, "annular"),
        (12, 0.5, "bubble"),
    ],
)
def test_level_patterns_are_those_of_the_fluids_library(liquid, gas, name):
    theirs = Taitel_Dukler_regime(**as_fluids(liquid, gas), angle=0)[0].split()[0]
    assert {"intermittent": "slug", "bubbly": "bubble"}.get(theirs, theirs) == name
    assert pattern(found("mechanistic", liquid, gas)) == name


@pytest.mark.parametrize(("gas", "name"), [(0.03, "bubble"), (0.8, "slug"), (15, "annular")])
def test_upright_patterns(gas, name):
    # Taitel, Barnea and Dukler (1980) have slugs from 0.14 m/s here, and a film from 2 m/s.
    assert pattern(found("mechanistic", 0.2, gas, slope=1.0)) == name


CONDENSATE = {
    **{"liquid_density": 600, "gas_density": 70, "liquid_viscosity": 2.5e-4, "gas_viscosity": 1.3e-5},
    "surface_tension": 0.008,
}


@pytest.mark.parametrize("fluid", [{}, CONDENSATE])
@pytest.mark.parametrize("bore", [0.1, 0.4, 0.9])
@pytest.mark.parametrize("degrees", [0.1, 0.7, 3, 10, 30, 60, 90])
def test_on_a_rise_the_holdup_falls_as_the_gas_flow_rises(fluid, bore, degrees):
    gas, slope = np.geomspace(0.3, 30, 200), math.sin(math.radians(degrees))
    for liquid in (1e-4, 1e-3, 0.01, 1e-4 * gas, 2e-3 * gas):
        holdup = found("mechanistic", liquid, gas, Options(band=0.02), slope=slope, bore=bore, **fluid).holdup
        assert (holdup - np.minimum.accumulate(holdup)).max() < 0.02


@pytest.mark.parametrize("degrees", [0.7, 3, 10, 45])
def test_slow_gas_does_not_lift_a_film(degrees):
    """A layer is swept up a pipe when the gas's Froude number is of the order of one (Wallis). Here it is 0.2."""
    gas, slope = 0.2 * math.sqrt(G * 0.4 * 530 / 70), math.sin(math.radians(degrees))
    slow, fast = (
        found("mechanistic", 0.002, v, slope=slope, bore=0.4, **CONDENSATE) for v in (gas, 15 * gas)
    )
    assert pattern(slow) != "annular" and slow.holdup[0] > 0.3
    assert pattern(fast) == "annular" and fast.holdup[0] < 0.01


def test_upright_slugs_hold_about_what_nicklin_found():
    void = 0.6 / (1.2 * 1.1 + 0.35 * math.sqrt(G * BORE))
    assert found("mechanistic", 0.5, 0.6, slope=1.0).holdup[0] == approx(1 - void, rel=0.03)


@pytest.mark.parametrize("method", TWO_PHASE_METHODS)
@pytest.mark.parametrize("slope", [-0.1, 0, 0.1])
def test_every_method_tends_to_each_phase_alone(method, slope):
    for liquid, gas, density, viscosity in ((1e-8, 10, LIGHT, 1.4e-5), (2, 1e-6, HEAVY, 2e-3)):
        ours = found(method, liquid, gas, slope=slope)
        assert ours.friction[0] == approx(darcy(max(liquid, gas), density, viscosity), rel=0.01)
        assert ours.elevation[0] == approx(density * G * slope, rel=0.01, abs=1e-9)


@pytest.mark.parametrize("method", TWO_PHASE_METHODS)
def test_no_method_diverges_on_the_way_to_dry_gas(method):
    assert found(method, np.geomspace(1e-7, 1e-3, 30), 10).friction.max() < 3 * darcy(10, LIGHT, 1.4e-5)


@pytest.mark.parametrize("slope", [-0.5, -0.02, 0, 0.02, 0.5, 1])
@pytest.mark.parametrize("liquid", [0.003, 0.1, 2])
def test_along_a_line_there_is_no_jump(liquid, slope):
    for name in ("holdup", "friction"):
        ends = (0.05, 30)
        # A jump keeps its height however closely one looks.
        for _ in range(2):
            gas = np.geomspace(*ends, 2000)
            values = getattr(found("mechanistic", liquid, gas, Options(band=0.02), slope=slope), name)
            steps = np.abs(np.diff(np.log(values)))
            ends = gas[steps.argmax() :][:2]
        assert steps.max() < 0.02


@given(st.floats(-4, 1), st.floats(-3, 1.6), st.floats(-1, 1), st.floats(-3.5, -0.5))
def test_the_answer_is_always_physical(liquid, gas, slope, viscosity):
    ours = found("mechanistic", 10**liquid, 10**gas, slope=slope, liquid_viscosity=10**viscosity)
    assert 0 < ours.holdup[0] <= 1 and 0 < ours.friction[0] < np.inf
    assert slope < 0 or ours.holdup[0] >= 0.95 * 10**liquid / (10**liquid + 10**gas)


def test_the_closures_by_hand():
    assert slugs.body_holdup(8.66) == approx(0.5)
    assert slugs.nose_velocity(1.2, 3, 0.1, 0) == approx(3.6 + 0.54 * 0.99029, rel=1e-4)
    # 10 bar, equal flows, and 1,000 m of empty pipe behind a riser of water.
    assert slugs.pressure_ratio(1e6, 1, 1, 1000, 0.1, 100) == approx(0.10197, rel=1e-4)


POINT = {
    **{name: f"{USUAL[name]} kg/m3" for name in ("liquid_density", "gas_density")},
    **{"liquid_viscosity": "2 cP", "gas_viscosity": "0.014 cP", "surface_tension": "0.02 N/m"},
    **{"inside_diameter": "150 mm", "pressure": "40 bara", "efficiency": 1, "gas_velocity": "3 m/s"},
}


@pytest.mark.parametrize("method", TWO_PHASE_METHODS)
def test_the_calculator_names_a_pattern(method):
    assert calculated("two-phase-gradient", **POINT, liquid_velocity="1 m/s", method=method)["pattern"]


@pytest.mark.parametrize(("method", "warns"), [("mukherjee_brill", True), ("mechanistic", False)])
def test_a_holdup_below_no_slip_is_warned_of(method, warns):
    inputs = POINT | {"liquid_velocity": "0.01 m/s", "gas_velocity": "15 m/s", "method": method}
    shown = run("calc", "two-phase-gradient", *(f"{key}={value}" for key, value in inputs.items()))
    assert shown.exit_code == 0
    assert ("without slip" in " ".join(shown.output.split()).partition("Warning")[2]) == warns

import math

import numpy as np
import pytest
from fluids import two_phase, two_phase_voidage
from fluids.friction import friction_factor
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pipespec.data.two_phase_methods import PVT, TWO_PHASE_METHODS
from pipespec.methods import black_oil
from pipespec.methods.constants import FOOT, INCH, POUND, PSI
from pipespec.methods.multiphase import beggs_brill, bertuzzi, flanigan, mukherjee_brill
from pipespec.methods.multiphase.stream import PATTERNS, Options, Stream, evaluate

PSI_PER_FOOT, FIELD_DENSITY = PSI / FOOT, POUND / FOOT**3
USUAL = {
    "liquid_density": 850.0,
    "gas_density": 30.0,
    "liquid_viscosity": 2e-3,
    "gas_viscosity": 1.4e-5,
    "surface_tension": 0.02,
    "bore": 0.15,
    "slope": 0.0,
    "roughness": 0.0,
    "pressure": 4e6,
}


def found(method, liquid, gas, options=None, **changes):
    stream = Stream.of(liquid_velocity=liquid, gas_velocity=gas, **USUAL | changes)
    return evaluate(TWO_PHASE_METHODS[method].compute, stream, options or Options())


def pattern(outcome):
    return PATTERNS[outcome.pattern[0]]


def as_fluids(liquid, gas):
    flows = np.array([liquid * 850, gas * 30]) * math.pi / 4 * 0.15**2
    return {
        "m": flows.sum(),
        "x": flows[1] / flows.sum(),
        "rhol": 850,
        "rhog": 30,
        "mul": 2e-3,
        "mug": 1.4e-5,
        "D": 0.15,
    }


@pytest.mark.parametrize("angle", [-20, -2, 0, 3, 60])
@pytest.mark.parametrize(
    ("liquid", "gas", "name"),
    [(0.05, 1.5, "segregated"), (0.1, 1.5, "transition"), (1, 3, "intermittent"), (4, 18, "distributed")],
)
def test_beggs_brill_agrees_with_the_fluids_library(liquid, gas, name, angle):
    ours = found("beggs_brill", liquid, gas, slope=math.sin(math.radians(angle)), roughness=5e-5)
    theirs = two_phase.Beggs_Brill(
        **as_fluids(liquid, gas), sigma=0.02, P=4e6, angle=angle, roughness=5e-5, L=1
    )
    assert pattern(ours) == name
    assert ours.gradient[0] == approx(theirs, rel=2e-3) or ours.bounded[0]
    assert not ours.bounded[0] or angle == -20


def test_beggs_brill_changes_pattern_exactly_at_its_limit():
    limit = 316 * 0.2**0.302
    sides = beggs_brill.weights(np.full(2, 0.2), limit * np.array([1 - 1e-9, 1 + 1e-9]), None, 0.0)
    assert sides["distributed"].tolist() == [0, 1]


def test_payne_scales_the_holdup_on_slopes_only():
    slopes = np.array([0.2, 0, -0.2])
    plain, corrected = (
        found("beggs_brill", 1, 3, Options(payne=on), slope=slopes).holdup for on in (False, True)
    )
    assert corrected / plain == approx([0.924, 1, 0.685])


def test_a_holdup_above_one_is_bounded_and_flagged():
    slow = found("beggs_brill", 0.01, 0.025, slope=0.8, bore=0.5)
    assert (slow.holdup[0], slow.bounded[0]) == (1, True)


def test_mukherjee_brill_gives_example_4_8_of_their_monograph():
    field = {
        "liquid_density": 47.61 * FIELD_DENSITY,
        "gas_density": 5.88 * FIELD_DENSITY,
        "liquid_viscosity": 0.97e-3,
        "gas_viscosity": 1.6e-5,
    }
    ours = found(
        "mukherjee_brill",
        3.97 * FOOT,
        3.86 * FOOT,
        **field,
        surface_tension=8.41e-3,
        bore=0.5 * FOOT,
        slope=1,
        roughness=6e-5 * FOOT,
        pressure=1700 * PSI,
    )
    assert (pattern(ours), ours.holdup[0], ours.gradient[0] / PSI_PER_FOOT) == (
        "slug",
        approx(0.56, abs=0.002),
        approx(0.209, rel=0.005),
    )


@pytest.mark.parametrize(
    ("liquid", "gas", "slope", "name"),
    [
        (3, 0.05, 0.5, "bubble"),
        (0.5, 2, 0.5, "slug"),
        (0.2, 15, 0.1, "annular"),
        (0.2, 1, -0.1, "stratified"),
    ],
)
def test_mukherjee_brill_has_four_patterns(liquid, gas, slope, name):
    assert pattern(found("mukherjee_brill", liquid, gas, slope=slope)) == name


def test_a_half_full_pipe_has_the_wall_shear_of_a_hand_calculation():
    stream = Stream.of(liquid_velocity=0.2, gas_velocity=1.0, **USUAL)
    angle, liquid, gas = mukherjee_brill.wall_shears(stream, np.array([0.5]))
    # Each half has area pi d^2 / 8 within a perimeter of pi d / 2 + d.
    diameter = 0.15 * math.pi / (math.pi + 2)
    by_hand = [
        friction_factor(rho * v * diameter / mu) * rho * v**2 / 8
        for rho, v, mu in ((850, 0.4, 2e-3), (30, 2.0, 1.4e-5))
    ]
    assert [angle[0], liquid[0], gas[0]] == approx([math.pi, *by_hand])
    assert mukherjee_brill.stratified_friction(angle, liquid, gas, 0.15, 1)[0] == approx(
        2 * sum(by_hand) / 0.15
    )


def test_griffith_gives_the_worked_example_of_gomez():
    field = {
        "liquid_density": 50.06375 * FIELD_DENSITY,
        "gas_density": 3.0339 * FIELD_DENSITY,
        "liquid_viscosity": 1.5e-3,
    }
    ours = found(
        "griffith", 3.069746 * FOOT, 7.595372 * FOOT, **field, bore=2 * INCH, slope=math.sin(math.radians(55))
    )
    assert (pattern(ours), ours.holdup[0]) == ("slug", approx(0.4594, abs=0.002))
    assert ours.elevation[0] / PSI_PER_FOOT == approx(0.14017, rel=0.005)
    assert ours.friction[0] / PSI_PER_FOOT == approx(0.02857, rel=0.045)


def test_flanigan_gives_the_holdup_and_head_of_gomez_at_his_velocity():
    ours = found(
        "flanigan", 1, 14.03 * FOOT, liquid_density=49.878 * FIELD_DENSITY, slope=np.array([0.819, -0.819])
    )
    assert ours.holdup[0] == approx(0.178, abs=0.002)
    assert ours.elevation / PSI_PER_FOOT == approx([0.0514, 0], rel=0.03)


def test_flanigans_friction_is_panhandle_a():
    # The transmission factor of Panhandle A is 6.872 Re^0.07305, at the viscosity of 7.4e-6 lb/(ft s).
    reynolds = 30 * 8 * 0.15 / (7.4e-6 * POUND / FOOT)
    stream = Stream.of(liquid_velocity=0.1, gas_velocity=8, **USUAL)
    assert flanigan.panhandle_factor(stream, 1.0)[0] == approx(4 / (6.872 * reynolds**0.07305) ** 2, rel=0.02)


@pytest.mark.parametrize(("liquid", "gas"), [(1, 3), (0.01, 2), (1, 0.003)])
def test_lockhart_martinelli_agrees_with_the_fluids_library(liquid, gas):
    # Its turbulent factor is 0.184 / Re^0.2, a few percent from Colebrook's.
    assert found("lockhart_martinelli", liquid, gas).friction[0] == approx(
        two_phase.Lockhart_Martinelli(**as_fluids(liquid, gas)), rel=0.04
    )


def test_the_martinelli_holdup_is_near_the_published_curve():
    assert found("lockhart_martinelli", 1, 3).holdup[0] == approx(
        1
        - two_phase_voidage.Domanski_Didion(
            **{k: v for k, v in as_fluids(1, 3).items() if k not in ("m", "D")}
        ),
        abs=0.03,
    )


def test_baker_gives_a_hand_calculation_in_slug_flow():
    # In field units: 53.06 and 1.873 lb/ft3, and 313,350 and 44,240 lb/(h ft2), so Bx = 167.5 and By = 9590.
    ours, stream = found("baker", 0.5, 2), Stream.of(liquid_velocity=0.5, gas_velocity=2, **USUAL)
    assert np.ravel(TWO_PHASE_METHODS["baker"].map.coordinates(stream)) == approx([167.5, 9590], rel=0.005)
    liquid, gas = (
        friction_factor(rho * v * 0.15 / mu) * rho * v**2 / 0.3
        for rho, v, mu in ((850, 0.5, 2e-3), (30, 2, 1.4e-5))
    )
    multiplier = 1190 * (liquid / gas) ** 0.4075 / 313_350**0.5
    assert (pattern(ours), ours.friction[0]) == ("slug", approx(gas * multiplier**2, rel=1e-3))


def test_bertuzzi_tends_to_the_friction_of_a_smooth_pipe_and_its_pieces_join():
    assert found("bertuzzi", 2, 1e-6).friction[0] == approx(
        friction_factor(127_500) * 850 * 4 / 0.3, rel=0.06
    )
    start, end = bertuzzi.low_logarithm(500, 0.2), bertuzzi.high_logarithm(1e4, 0.2)
    assert bertuzzi.middle_logarithm(1e4, start, end - start) == approx(end, abs=0.002)


@pytest.mark.parametrize("method", TWO_PHASE_METHODS)
def test_one_phase_alone_is_darcy(method):
    ours = found(method, np.array([2.0, 0.0]), np.array([0.0, 5.0]), slope=0.1)
    darcy = [
        friction_factor(rho * v * 0.15 / mu) * rho * v**2 / 0.3
        for rho, v, mu in ((850, 2, 2e-3), (30, 5, 1.4e-5))
    ]
    assert ours.holdup.tolist() == [1, 0]
    assert ours.friction == approx(darcy)
    assert ours.elevation == approx([833.57, 29.42], rel=1e-4)


@pytest.mark.parametrize("method", TWO_PHASE_METHODS)
@given(seed=st.integers(0, 10_000))
def test_holdup_is_a_share_and_friction_a_loss(method, seed):
    random = np.random.default_rng(seed)
    liquid, gas, viscosity = 10 ** random.uniform((-5, -5, -4), (1, 1.7, 0), (200, 3)).T
    ours = found(
        method, liquid, gas, Options(band=0.02), slope=random.uniform(-1, 1, 200), liquid_viscosity=viscosity
    )
    assert ((ours.holdup >= 0) & (ours.holdup <= 1 + 1e-12)).all()
    assert (np.isfinite(ours.friction) & (ours.friction > 0)).all()


@pytest.mark.parametrize(
    "method", ["beggs_brill", "mukherjee_brill", "griffith", "lockhart_martinelli", "baker"]
)
def test_with_blending_no_boundary_is_a_jump(method):
    gas = np.geomspace(1e-3, 40, 100_000)
    ours = found(method, 0.6, gas, Options(band=0.02), slope=-0.05)
    assert np.abs(np.diff(np.log(ours.friction))).max() < 0.05
    assert np.abs(np.diff(ours.holdup)).max() < 0.01


@pytest.mark.parametrize("name", PVT)
@given(ratio=st.floats(50, 2500), fahrenheit=st.floats(60, 280), api=st.floats(18, 55))
def test_the_solubility_at_the_bubble_point_is_the_ratio(name, ratio, fahrenheit, api):
    own = PVT[name].correlation
    assert own.solubility(own.bubble_point(ratio, fahrenheit, api, 0.8), fahrenheit, api, 0.8) == approx(
        ratio
    )


def test_standing_gives_the_example_on_his_chart():
    # 350 scf/bbl of 0.75 gravity gas in 30 API oil at 200 degF: 1930 psia and 1.22.
    assert black_oil.standing_bubble_point(350, 200, 30, 0.75) == approx(1930, rel=0.025)
    assert black_oil.standing_volume_factor(
        black_oil.standing_volume_number(350, 200, 0.876, 0.75)
    ) == approx(1.22, abs=0.005)


def test_beggs_robinson_gives_a_hand_calculation():
    # 10^2.4255 / 200^1.163 = 0.5616; A = 10.715 / 450^0.515 = 0.4609 and B = 5.44 / 500^0.338 = 0.6658.
    assert black_oil.dead_viscosity(black_oil.dead_logarithm(200, 30)) == approx(10**0.5616 - 1, rel=1e-3)
    assert black_oil.live_viscosity(2.644, 350) == approx(0.4609 * 2.644**0.6658, rel=1e-3)

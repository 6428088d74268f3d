import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipespec.record.display import Display
from pipespec.units import parse
from pipespec.units.conditions import Conditions
from pipespec.units.kinds import KINDS
from pipespec.units.registry import UnitError, unit
from tests.support import FOOT, PSI

USUAL = Conditions()


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("100 psig", "pressure", 100 * PSI + 101325),
        ("100psia", "pressure", 100 * PSI),
        ("70 bar g", "pressure", 7101325),
        ("70 BARA", "pressure", 7e6),
        ("500 kPa(a)", "pressure", 5e5),
        ("500 kPag", "pressure", 601325),
        ("7 MPa abs", "pressure", 7e6),
        ("2 kg/cm² man", "pressure", 297458),
        ("2 kgf/cm2g", "gauge", 196133),
        ("2 lb/pulg2 abs", "pressure", 2 * PSI),
        ("2 bara", "gauge", 98675),
        ("1 atm", "pressure", 101325),
        ("52 ksi", "stress", 52000 * PSI),
        ("60 °F", "temperature", 288.705556),
        ("−5 ºC", "temperature", 268.15),
        ("520 degR", "temperature", 288.888889),
        ("9 degF", "temperature_difference", 5),
        ("1 1/4 pulg", "diameter", 0.03175),
        ('3/8"', "diameter", 0.009525),
        ("1½ in", "diameter", 0.0381),
        ("2 mil", "diameter", 5.08e-5),
        ("45 µm", "diameter", 4.5e-5),
        ("1e5 m", "length", 1e5),
        ("010 m", "length", 10),
        ("12\u00a0340 m", "length", 12340),
        ("92 %", "number", 0.92),
        ("0.48 Btu/lb °F", "specific_heat", 2009.664),
        ("1 Mbbl/d", "volume_flow", 158.987295 / 86400),
        ("24 BPD", "volume_flow", 0.158987295 / 3600),
    ],
)
def test_spellings(text, kind, expected):
    assert parse.quantity(text, kind, USUAL) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("text", "kind", "said"),
    [
        ("100 psi", "pressure", "psig for gauge or psia"),
        ("7 MPa", "pressure", "MPa g for gauge or MPa a"),
        ("5 barg", "pressure_difference", "neither gauge nor absolute"),
        ("12", "length", "no unit"),
        ("12 kg", "length", "not a unit of length"),
        ("1,5 km", "length", "decimal comma"),
        ("1.234.5 m", "length", "readable number"),
        ("12 5 m", "length", "readable number"),
        ("nan m", "length", "readable number"),
        ("1e999 m", "length", "too large"),
        ("3 Mm", "length", "not a known unit"),
        ("3 MSm3/d", "standard_flow", "ambiguous"),
        ("3 m3/h", "standard_flow", "at which conditions"),
    ],
)
def test_refusals(text, kind, said):
    with pytest.raises(UnitError) as caught:
        parse.quantity(text, kind, USUAL)
    assert said in f"{caught.value} {caught.value.remedy}"


@pytest.mark.parametrize(
    "name", ["mi", "ft", "lb", "psi", "kgf", "gal", "hp", "kWh", "cP", "cSt", "mmHg", "Btu"]
)
def test_sizes_agree_with_stock_pint(name, stock=pint.UnitRegistry()):  # noqa: B008
    assert unit(name).factor == pytest.approx(stock.Quantity(1, name).to_base_units().magnitude, rel=1e-6)


def test_gas_volumes_follow_their_bases():
    def flow(text, conditions=USUAL):
        return parse.flow(text, conditions, gas=True).value

    assert flow("1 Nm3/s") == pytest.approx(288.15 / 273.15)
    assert flow("1 Mscf/s") == pytest.approx(1000 * FOOT**3 * 288.15 / 288.70556, rel=1e-5)
    stated = Conditions(stated_pressure=98066.5, stated_temperature=293.15)
    assert flow("1 scf/s", stated) == pytest.approx(FOOT**3)
    assert flow("1 Nm3/s", stated) == pytest.approx(101325 / 98066.5 * 293.15 / 273.15)


@given(st.floats(1e-3, 1e6), st.sampled_from(["si", "us", "metric"]))
def test_what_is_shown_reads_back(value, system):
    conditions = Conditions(78000, 98066.5, 293.15)
    show = Display("en", system, conditions)
    for kind in KINDS:
        factor, offset = show.scale(kind)
        text = f"{(value - offset) / factor!r} {show.unit(kind)}"
        assert parse.quantity(text, kind, conditions) == pytest.approx(value, abs=1e-9)

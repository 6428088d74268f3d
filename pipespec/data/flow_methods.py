"""The friction laws for gas that a spec can name, each with its source and published range."""

from collections.abc import Callable
from dataclasses import dataclass

from pipespec.data.references import COLEBROOK, GARCIA, MENON, MOHITPOUR, Citation
from pipespec.methods import friction, gas_formulas
from pipespec.methods.constants import INCH, PSI, Real
from pipespec.methods.gas_formulas import PowerLaw

_ANY = (0.0, float("inf"))
_TURBULENT = (friction.TURBULENT_LIMIT, float("inf"))
_MOODY = (0.0, friction.COLEBROOK_REYNOLDS[1])
# A law with no published range is taken to apply where its factor is this near Colebrook's.
NEAR_COLEBROOK = 0.2

# The usual textbook figures, not confirmed against a primary source.
EFFICIENCIES = {"new": 1.0, "good": 0.95, "average": 0.92, "unfavourable": 0.85}
# In inches, from Menon's table 2.1.
ROUGHNESSES = {
    "commercial_steel": 0.0018,
    "wrought_iron": 0.0018,
    "galvanized_iron": 0.0059,
    "cast_iron": 0.0102,
    "asphalted_cast_iron": 0.0047,
    "drawn_tubing": 0.000059,
    "pvc": 0.000059,
}


@dataclass(frozen=True)
class FlowMethod:
    """A flow `formula`, or else a turbulent factor, with which laminar flow and acceleration are included.

    That factor is `of_reynolds`, or Colebrook's with the constant `colebrook`, or with neither the AGA's.
    """

    title: str
    source: Citation
    formula: PowerLaw | None = None
    reynolds: tuple[float, float] = _TURBULENT
    bores: tuple[float, float] = _ANY
    pressures: tuple[float, float] = _ANY
    colebrook: float | None = None
    of_reynolds: Callable[[Real], Real] | None = None
    has_range: bool = True


def _historic(title: str, formula: PowerLaw, *, confirmed: bool = True) -> FlowMethod:
    return FlowMethod(title, GARCIA.cite("II", confirmed=confirmed), formula, has_range=False)


METHODS = {
    "general": FlowMethod(
        "Darcy–Colebrook", COLEBROOK.cite(), reynolds=_MOODY, colebrook=friction.COLEBROOK_CONSTANT
    ),
    "colebrook_modified": FlowMethod(
        "Colebrook (2.825)", MENON.cite(), reynolds=_MOODY, colebrook=friction.MODIFIED_COLEBROOK_CONSTANT
    ),
    "aga": FlowMethod("AGA", MENON.cite()),
    "weymouth": FlowMethod("Weymouth", MENON.cite(), gas_formulas.WEYMOUTH),
    "panhandle_a": FlowMethod("Panhandle A", MENON.cite(), gas_formulas.PANHANDLE_A, (5e6, 11e6)),
    "panhandle_b": FlowMethod("Panhandle B", MENON.cite(), gas_formulas.PANHANDLE_B, (4e6, 40e6)),
    "igt": FlowMethod("IGT", MOHITPOUR.cite(), gas_formulas.IGT, (1.6e4, 3e6)),
    "mueller": FlowMethod("Mueller", MOHITPOUR.cite(), gas_formulas.MUELLER, (2e3, 1.25e5)),
    # Its factor is least at 11 in and then rises, which no pipe does.
    "spitzglass": FlowMethod("Spitzglass", MENON.cite(), gas_formulas.SPITZGLASS, bores=(0, 11 * INCH)),
    "oliphant": FlowMethod("Oliphant", GARCIA.cite("II"), gas_formulas.OLIPHANT, pressures=(0, 114.7 * PSI)),
    "unwin": _historic("Unwin", gas_formulas.UNWIN),
    "california": _historic("California", gas_formulas.CALIFORNIA),
    "cox": _historic("Cox", gas_formulas.COX),
    "rix": _historic("Rix", gas_formulas.RIX),
    "towl": _historic("Towl", gas_formulas.TOWL),
    "pittsburgh": _historic("Pittsburgh", gas_formulas.PITTSBURGH),
    "clark_huntington": _historic("Clark–Huntington", gas_formulas.CLARK_HUNTINGTON, confirmed=False),
    "fritzsche": _historic("Fritzsche", gas_formulas.FRITZSCHE),
    "lees": FlowMethod("Lees", GARCIA.cite("II"), reynolds=(4e3, 4e5), of_reynolds=friction.lees),
    "mcadams_sherwood": FlowMethod(
        "McAdams–Sherwood",
        GARCIA.cite("II", confirmed=False),
        of_reynolds=friction.mcadams_sherwood,
        has_range=False,
    ),
}

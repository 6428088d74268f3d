"""The friction laws for gas that a spec can name, each with its source and published range."""

from dataclasses import dataclass

from pipespec.data.references import COLEBROOK, MENON, Citation
from pipespec.methods import friction, gas_formulas
from pipespec.methods.gas_formulas import PowerLaw

_TURBULENT = (friction.TURBULENT_LIMIT, float("inf"))


@dataclass(frozen=True)
class FlowMethod:
    """With no `formula`, the factor is Colebrook's, and laminar flow and acceleration are included."""

    title: str
    source: Citation
    formula: PowerLaw | None = None
    reynolds: tuple[float, float] = _TURBULENT


METHODS = {
    "general": FlowMethod("Darcy–Colebrook", COLEBROOK.cite(), reynolds=(0, friction.COLEBROOK_REYNOLDS[1])),
    "weymouth": FlowMethod("Weymouth", MENON.cite(), gas_formulas.WEYMOUTH),
    "panhandle_a": FlowMethod("Panhandle A", MENON.cite(), gas_formulas.PANHANDLE_A, (5e6, 11e6)),
    "panhandle_b": FlowMethod("Panhandle B", MENON.cite(), gas_formulas.PANHANDLE_B, (4e6, 40e6)),
}

"""GERG-2008 (Kunz and Wagner, 2012; AGA Report 8 part 2), through pyaga8."""

from collections.abc import Mapping

import pyaga8

from pipespec.methods.gas import NO_STATE, GasState

# The equation's normal range of validity.
TEMPERATURES = (90.0, 450.0)
PRESSURES = (0.0, 35e6)


class Gerg:
    """One mixture, by mole fraction. It assumes a single phase and does not detect condensation."""

    def __init__(self, fractions: Mapping[str, float]) -> None:
        composition = pyaga8.Composition()
        for name, fraction in fractions.items():
            setattr(composition, name, fraction)
        self._engine = pyaga8.Gerg2008()
        self._engine.set_composition(composition)
        self._engine.calc_molar_mass()
        self.molar_mass: float = self._engine.mm / 1000

    def state(self, pressure: float, temperature: float) -> GasState:
        """The state at Pa absolute and K.

        >>> round(Gerg({"methane": 1}).state(5e6, 300).z, 4)
        0.9196
        """
        engine, mass = self._engine, self.molar_mass
        engine.pressure, engine.temperature = pressure / 1000, temperature
        try:
            engine.calc_density(0)
        except (RuntimeError, ValueError):
            return NO_STATE
        engine.calc_properties()
        if not (engine.cv > 0 and engine.dp_dd > 0):
            return NO_STATE
        return GasState(
            engine.z, engine.cp / mass, engine.jt / 1000, engine.h / mass, engine.s / mass, engine.kappa
        )

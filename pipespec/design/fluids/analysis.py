"""What follows from a composition alone: its equation of state, its phase envelope and its viscosity.

Each is kept from one design to the next, since a study asks for the same fluid thousands of times.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache

import numpy as np

from pipespec.data.components import COMPONENTS, EXTRA_HEAT, HYDROCARBONS
from pipespec.data.interactions import interaction, interaction_gain
from pipespec.methods.envelope import PhaseEnvelope
from pipespec.methods.gerg import Gerg, Likeness
from pipespec.methods.peng_robinson import Mixture

Shares = tuple[tuple[str, float], ...]


def mixture_of(names: Iterable[str]) -> Mixture:
    names = list(names)
    constants = [
        (r.critical_temperature, r.critical_pressure, r.acentric) for r in map(COMPONENTS.__getitem__, names)
    ]
    temperature, pressure, acentric = np.array(constants).T
    cold, gain = (
        np.array([[of(a, b) for b in names] for a in names]) for of in (interaction, interaction_gain)
    )
    return Mixture(temperature, pressure, acentric, cold, gain if gain.any() else None)


def mean(fractions: Mapping[str, float], constant: str) -> float:
    """Of one of the components' constants, by moles."""
    return float(sum(getattr(COMPONENTS[name], constant) * share for name, share in fractions.items()))


def stand_ins(fractions: Mapping[str, float]) -> dict[str, str]:
    return {name: COMPONENTS[name].stands_as for name in fractions if COMPONENTS[name].stands_as}


def equation_of(fractions: Mapping[str, float], *, liquid: bool = False) -> Gerg:
    if not (others := stand_ins(fractions)):
        return Gerg(fractions, liquid=liquid)
    known: dict[str, float] = {}
    for name, share in fractions.items():
        own = others.get(name, name)
        known[own] = known.get(own, 0.0) + share
    ratios = (
        mean(fractions, name) / mean(known, name) for name in ("critical_pressure", "critical_temperature")
    )
    olefins = [np.multiply(EXTRA_HEAT[name], fractions[name]) for name in others if name in EXTRA_HEAT]
    extra = tuple(np.sum(olefins, axis=0).tolist()) if olefins else ()
    like = Likeness(mean(fractions, "grams_per_mole") / 1000, *ratios)
    return Gerg(known, like, liquid=liquid, extra_heat=extra)


@lru_cache(maxsize=8)
def envelope_of(shares: Shares) -> PhaseEnvelope | None:
    """Without its water, which the checks on hydrates and corrosion look after. Steam alone keeps it."""
    dry = {name: share for name, share in shares if name != "water"} or dict(shares)
    if not dry:
        return None
    natural_gas = dry.get("methane", 0) > 0.5 and any(name in HYDROCARBONS[2:] for name in dry)
    return PhaseEnvelope(
        mixture_of(dry), np.array(list(dry.values())) / sum(dry.values()), natural_gas=natural_gas
    )


@lru_cache(maxsize=4)
def viscosity_of(shares: Shares) -> Callable[[float, float], float]:
    """From the temperature and the molar density. Its library takes seconds to import."""
    from pipespec.methods.viscosity import ReferenceViscosity

    return ReferenceViscosity(dict(shares))

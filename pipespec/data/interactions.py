"""Peng-Robinson's binary interaction parameters, for the phase envelope. A pair that is not here has none.

Those with hydrocarbons are from the DECHEMA fits (Knapp and others, 1982) as tabulated in ChemSep, with the
outliers of a series replaced by their neighbours. Those of CO2 with the permanent gases are set so that its
bubble pressure with 2 % of each comes near CoolProp's.
"""

from pipespec.data.components import ALKANES, COMPONENTS

# With each alkane, from methane to decane.
_WITH_ALKANES = {
    "methane": (0, -0.0059, 0.0119, 0.0256, 0.0185, 0.023, 0.023, 0.04, 0.04, 0.0496, 0.0474, 0.0411),
    "nitrogen": (0.0289, 0.0533, 0.0878, 0.1033, 0.0711, 0.0922, 0.1, 0.1496, 0.1441, 0.1441, 0.1122, 0.1122),
    "carbon_dioxide": (0.0978, 0.13, 0.1315, 0.13, 0.1352, 0.1219, 0.1252, 0.11, 0.1, 0.1, 0.1141, 0.1141),
    "hydrogen_sulfide": (0.0952, 0.0952, 0.0878, 0.0474, 0.0474, 0.063, 0.063, 0.063, 0.063, 0.0333, 0.0333, 0.0333),
}  # fmt: skip
_PAIRS = {
    **{
        (name, alkane): k
        for name, row in _WITH_ALKANES.items()
        for alkane, k in zip(ALKANES, row, strict=True)
    },
    ("methane", "benzene"): 0.0807,
    ("methane", "toluene"): 0.097,
    ("methane", "ethylene"): 0.0244,
    ("methane", "propylene"): 0.033,
    ("nitrogen", "hydrogen_sulfide"): 0.1652,
    ("carbon_dioxide", "hydrogen_sulfide"): 0.0967,
    ("carbon_dioxide", "nitrogen"): 0.02,
    ("carbon_dioxide", "oxygen"): 0.14,
    ("carbon_dioxide", "argon"): 0.14,
    ("carbon_dioxide", "hydrogen"): 0.19,
}
# No constant fits hydrogen in CO2: the parameter must rise by this from 233 K to the critical point of CO2.
# It is set against CoolProp's bubble pressures with 1 to 5 % of hydrogen.
_GAINS = {frozenset(("carbon_dioxide", "hydrogen")): 0.41}


def interaction_gain(first: str, second: str) -> float:
    return _GAINS.get(frozenset((first, second)), 0.0)


def interaction(first: str, second: str) -> float:
    neighbours = COMPONENTS[first].stands_as or first, COMPONENTS[second].stands_as or second
    pairs = (first, second), (second, first), neighbours, neighbours[::-1]
    return next((_PAIRS[pair] for pair in pairs if pair in _PAIRS), 0.0)

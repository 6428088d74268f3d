# ruff: noqa: E501
"""The 21 components of GERG-2008, and those that laboratories report beside them.

Critical constants and acentric factors are those of each fluid's reference equation of state, and heats
of combustion at 25 degC follow from ideal-gas enthalpies of formation, both as tabulated by the
`chemicals` library (Bell and contributors).
"""

import re
from typing import NamedTuple


class Component(NamedTuple):
    spellings: str
    grams_per_mole: float
    critical_temperature: float  # K
    critical_pressure: float  # Pa
    acentric: float
    gross_heat: float  # kJ/mol
    net_heat: float  # kJ/mol
    # For one that GERG-2008 lacks, the component whose equation serves for it.
    stands_as: str = ""


COMPONENTS = {
    "methane": Component("CH4 C1 metano", 16.04246, 190.564, 4599200, 0.01142, 890.59, 802.57),
    "ethane": Component("C2H6 C2 etano", 30.06904, 305.322, 4872200, 0.0995, 1560.64, 1428.61),
    "propane": Component("C3H8 C3 propano", 44.09562, 369.89, 4251200, 0.1521, 2219.33, 2043.29),
    "isobutane": Component("iC4H10 iC4 i_butane isobutano i_butano", 58.1222, 407.81, 3629000, 0.184, 2867.66, 2647.6),
    "n_butane": Component("nC4H10 nC4 C4H10 butane n_butano butano", 58.1222, 425.125, 3796000, 0.201, 2877.17, 2657.11),
    "isopentane": Component("iC5H12 iC5 i_pentane isopentano i_pentano", 72.14878, 460.35, 3378000, 0.2274, 3528.72, 3264.65),
    "n_pentane": Component("nC5H12 nC5 C5H12 pentane n_pentano pentano", 72.14878, 469.7, 3367500, 0.251, 3535.42, 3271.35),
    "hexane": Component("C6H14 nC6H14 C6 nC6 n_hexane hexano", 86.17536, 507.82, 3044100, 0.3, 4194.68, 3886.6),
    "heptane": Component("C7H16 nC7H16 C7 nC7 n_heptane heptano", 100.20194, 540.2, 2735730, 0.349, 4853.58, 4501.49),
    "octane": Component("C8H18 nC8H18 C8 nC8 n_octane octano", 114.22852, 568.74, 2483590, 0.398, 5512.0, 5115.89),
    "nonane": Component("C9H20 nC9H20 C9 nC9 n_nonane nonano", 128.2551, 594.55, 2281000, 0.4433, 6171.32, 5731.2),
    "decane": Component("C10H22 nC10H22 C10 nC10 n_decane decano", 142.28168, 617.7, 2103000, 0.4884, 6829.31, 6345.19),
    "nitrogen": Component("N2 nitrógeno nitrogeno", 28.0134, 126.192, 3395800, 0.0372, 0, 0),
    "carbon_dioxide": Component("CO2 dióxido_de_carbono dioxido_de_carbono", 44.0095, 304.1282, 7377300, 0.22394, 0, 0),
    "hydrogen_sulfide": Component("H2S hydrogen_sulphide sulfuro_de_hidrógeno", 34.08088, 373.1, 9000000, 0.1005, 562.02, 518.01),
    "hydrogen": Component("H2 hidrógeno hidrogeno", 2.01588, 33.145, 1296400, -0.219, 285.82, 241.81),
    "oxygen": Component("O2 oxígeno oxigeno", 31.9988, 154.581, 5043000, 0.0222, 0, 0),
    "carbon_monoxide": Component("CO monóxido_de_carbono", 28.0101, 132.86, 3494000, 0.0497, 282.95, 282.95),
    "water": Component("H2O agua", 18.01528, 647.096, 22064000, 0.3443, 0, 0),
    "helium": Component("He helio", 4.002602, 5.1953, 228320, -0.3836, 0, 0),
    "argon": Component("Ar argón", 39.948, 150.687, 4863000, -0.00219, 0, 0),
    "ethylene": Component("C2H4 C2= ethene etileno", 28.05316, 282.35, 5041800, 0.0866, 1411.16, 1323.14, "ethane"),
    "propylene": Component("C3H6 C3= propene propileno", 42.07974, 364.211, 4555000, 0.146, 2058.27, 1926.23, "propane"),
    "neopentane": Component("neoC5 neoC5H12 2,2_dimethylpropane neopentano", 72.14878, 433.74, 3196000, 0.1961, 3514.32, 3250.25, "isopentane"),
    "cyclopentane": Component("cC5 cycloC5 cyC5 ciclopentano", 70.1329, 511.72, 4582800, 0.202, 3320.09, 3100.04, "n_pentane"),
    "methylcyclopentane": Component("MCP mcC5 metilciclopentano", 84.15948, 532.7, 3790000, 0.239, 3969.59, 3705.53, "hexane"),
    "cyclohexane": Component("cC6 cycloC6 cyC6 ciclohexano", 84.15948, 553.6, 4080500, 0.2096, 3953.71, 3689.65, "hexane"),
    "benzene": Component("C6H6 benceno", 78.11184, 562.02, 4907277, 0.211, 3301.5, 3169.46, "hexane"),
    "toluene": Component("C7H8 tolueno", 92.13842, 591.75, 4126300, 0.2657, 3948.03, 3771.98, "heptane"),
}  # fmt: skip
TRIPLE_POINT_OF_CO2 = 216.6
ALKANES = tuple(COMPONENTS)[:12]
HYDROCARBONS = (*ALKANES, *(name for name, row in COMPONENTS.items() if row.stands_as))
# By moles. The first is a common default of chromatographs, and the second repeats it one carbon higher.
PLUS_FRACTIONS = {
    "C6+": {"hexane": 0.6, "heptane": 0.3, "octane": 0.1},
    "C7+": {"heptane": 0.6, "octane": 0.3, "nonane": 0.1},
}
_PLUS_SPELLINGS = {"C6+": "C6 hexane hexanes hexano hexanos", "C7+": "C7 heptane heptanes heptano heptanos"}


def _folded(spelling: str) -> str:
    return re.sub(r"[\s_-]", "", spelling.lower())


_NAMES = {_folded(word): name for name, row in COMPONENTS.items() for word in (name, *row.spellings.split())}
_NAMES |= {
    _folded(word + tail): name
    for name, words in _PLUS_SPELLINGS.items()
    for word in words.split()
    for tail in ("+", "plus")
}


def component_named(spelling: str) -> str | None:
    """The component or plus fraction that a name or formula means, in any letter case, in English or Spanish."""
    return _NAMES.get(_folded(spelling))


# The top of the usual specifications for water in CO2, by moles.
USUAL_WATER = 500e-6

# In J/(mol K): an olefin's ideal-gas specific heat less that of its stand-in, at 250 K and at 350 K (CoolProp).
EXTRA_HEAT = {"ethylene": (-8.39, -11.0), "propylene": (-7.15, -11.1)}

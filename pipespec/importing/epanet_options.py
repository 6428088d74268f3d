"""[OPTIONS] and [TIMES]: the units, the fluid, and the pattern period in which time zero falls."""

from dataclasses import dataclass

from pipespec.importing.draft import Draft, Row
from pipespec.importing.epanet_inp import Line, Sections, is_number, keyword
from pipespec.methods.constants import FOOT, GRAVITY, INCH, PSI
from pipespec.spec.errors import suggest

DAY = 86400
_GALLON = 231 * INCH**3
_US_FLOWS = {
    "CFS": FOOT**3,
    "GPM": _GALLON / 60,
    "MGD": 1e6 * _GALLON / DAY,
    "IMGD": 4546.09 / DAY,
    "AFD": 43560 * FOOT**3 / DAY,
}
_FLOWS = _US_FLOWS | {
    **{"LPS": 1e-3, "LPM": 1e-3 / 60, "MLD": 1e3 / DAY, "CMH": 1 / 3600, "CMD": 1 / DAY, "CMS": 1.0},
    "SI": 1e-3,
}
_PRESSURES = {"PSI": PSI, "KPA": 1e3, "BAR": 1e5}
_HEADS = {"METERS": 1.0, "FEET": FOOT}
_WATER_DENSITY = 998.2
# In m2/s: what EPANET's relative viscosity is relative to.
_WATER_VISCOSITY = 1.1e-5 * FOOT**2
# The letters that EPANET reads of each option, and its name in the manual.
_CARRIED = {
    **{"UNIT": "Units", "PRESSURE": "Pressure", "HEADL": "Headloss", "PATT": "Pattern", "DEMAND": "Demand"},
    **{"SPEC": "Specific Gravity", "VISC": "Viscosity"},
}
_UNUSED = {
    **{"HYDR": "Hydraulics", "QUAL": "Quality", "MAP": "Map", "VERI": "Verify", "UNBA": "Unbalanced"},
    **{"BACK": "Backflow Allowed", "SEGM": "Segments", "EMIT": "Emitter Exponent", "TOLER": "Tolerance"},
    **{"MINI": "Minimum Pressure", "REQ": "Required Pressure", "DIFF": "Diffusivity", "TRIAL": "Trials"},
    **{"ACCU": "Accuracy"},
    **{name: name for name in ("DAMPLIMIT", "FLOWCHANGE", "HEADERROR", "HTOL", "QTOL", "RQTOL")},
    **{name: name for name in ("CHECKFREQ", "MAXCHECK")},
}
_TIMES = {
    **{"PATT": "Pattern", "STAR": "Start", "DURA": "Duration", "HYDR": "Hydraulic", "QUAL": "Quality"},
    **{"RULE": "Rule", "MINI": "Minimum", "REPO": "Report", "STAT": "Statistic"},
}
_OTHER_OPTIONS = "options of EPANET's solver, emitters, pressure-driven demand and water quality"
_OTHER_TIMES = "durations and time steps"


@dataclass
class Options:
    """With EPANET's defaults."""

    flow_unit: str = "GPM"
    pressure_unit: str | None = None
    headloss: str = "H-W"
    specific_gravity: float = 1.0
    viscosity: float = 1.0
    demand_multiplier: float = 1.0
    default_pattern: str = "1"
    # In seconds.
    pattern_step: int = 3600
    pattern_start: int = 0
    clock_start: int = 0

    def unit(self, us: float, si: float) -> float:
        return us if self.flow_unit in _US_FLOWS else si

    @property
    def flow(self) -> float:
        """This, and the next three, are the file's unit in SI."""
        return _FLOWS[self.flow_unit]

    @property
    def length(self) -> float:
        return self.unit(FOOT, 1.0)

    @property
    def diameter(self) -> float:
        return self.unit(INCH, 1e-3)

    @property
    def pressure(self) -> float:
        """Metres and feet are of the fluid itself."""
        unit = self.pressure_unit or ("PSI" if self.flow_unit in _US_FLOWS else "METERS")
        return _PRESSURES.get(unit) or _HEADS[unit] * self.density * GRAVITY

    @property
    def density(self) -> float:
        return _WATER_DENSITY * self.specific_gravity

    @property
    def period(self) -> int:
        return self.pattern_start // self.pattern_step

    @property
    def fluid(self) -> Row:
        if (self.specific_gravity, self.viscosity) == (1, 1):
            return {"kind": "water"}
        # A viscosity up to 0.001 is not relative, but in the file's own units.
        viscosity = self.viscosity * (_WATER_VISCOSITY if self.viscosity > 1e-3 else self.length**2)
        return {
            "kind": "liquid",
            "density": f"{self.density:.6g} kg/m3",
            "viscosity": f"{1e6 * viscosity:.6g} cSt",
        }


def _key(line: Line, names: dict[str, str]) -> str:
    if not (key := keyword(line.words[0], names)):
        raise line.refuse("EPANET has no such option", suggest(line.words[0], names.values()))
    return key


def _read_option(line: Line, options: Options, draft: Draft) -> None:
    key, second = _key(line, _CARRIED | _UNUSED), "".join(line.words[1:2])
    if key in _UNUSED or (key == "PRESSURE" and keyword(second, ["EXP"])):
        draft.lose(_OTHER_OPTIONS, _UNUSED.get(key, "Pressure Exponent"))
    elif len(line.words) < (3 if key in ("SPEC", "DEMAND") else 2):
        draft.lose("options that lack a word or a value, which EPANET also ignores", " ".join(line.words))
    elif key == "UNIT":
        options.flow_unit = line.choice(1, "unit of flow", _FLOWS)
    elif key == "PRESSURE":
        options.pressure_unit = line.choice(1, "unit of pressure", _PRESSURES | _HEADS)
    elif key == "HEADL":
        options.headloss = line.choice(1, "head loss formula", ("H-W", "D-W", "C-M"))
    elif key == "PATT":
        options.default_pattern = second
    elif key == "SPEC":
        options.specific_gravity = line.positive(2, "specific gravity")
    elif key == "VISC":
        options.viscosity = line.positive(1, "viscosity")
    elif not keyword(second, ["MODEL"]):
        options.demand_multiplier = line.positive(2, "demand multiplier")
    elif line.choice(2, "demand model", ("DDA", "PDA")) == "PDA":
        draft.lose("the pressure-driven demand model; every demand is now drawn in full")


def _read_time(line: Line, options: Options, draft: Draft) -> None:
    if (key := _key(line, _TIMES)) not in ("PATT", "STAR"):
        draft.lose(_OTHER_TIMES)
        return
    # The time is the last word, or the last but its unit.
    last = len(line.words) - 1
    seconds = round(line.seconds(last if is_number(line.words[last].split(":")[0]) else max(last - 1, 1)))
    if key == "STAR":
        options.clock_start = seconds % DAY
    elif line.choice(1, "pattern option", ("TIME", "STAR")) == "TIME":
        options.pattern_step = seconds or 3600
    else:
        options.pattern_start = seconds


def read_options(sections: Sections, draft: Draft) -> Options:
    options = Options()
    for line in sections["OPTIONS"]:
        _read_option(line, options, draft)
    for line in sections["TIMES"]:
        _read_time(line, options, draft)
    return options

"""Whether the code covers the fluid, and whether it covers the steel."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from pipespec.codes.code import Code
from pipespec.codes.situation import HYDROGEN_FROM, MOSTLY_CO2, Situation
from pipespec.data.components import COMPONENTS, USUAL_WATER
from pipespec.data.pipes import GRADE_ROUNDING, Grade
from pipespec.design.fluids.medium import Medium
from pipespec.design.fluids.states import States
from pipespec.design.pipe.zones import SHORT_OF
from pipespec.record.checks import Check
from pipespec.record.text import Phrase, Quantity, Text

_ID = "code.scope"


@dataclass(frozen=True)
class Steel:
    """A zone of the line, or the station."""

    place: Phrase
    # The section of the spec that states it.
    section: str
    grade: Grade
    hottest: float
    coldest: float
    tested_to: float
    # Each factor that the spec overrides: the stated one, and the code's.
    overrides: dict[str, tuple[float, float]]
    situation: Situation
    chainage: float | None = None

    @property
    def coldest_place(self) -> Phrase:
        return (
            self.place
            if self.chainage is None
            else Text("suitability.at", at=Quantity(self.chainage, "distance"))
        )


def fluid_checks(code: Code, medium: Medium, states: Sequence[States], water: float) -> Iterator[Check]:
    """`water` is its share by moles, wherever the spec states it."""
    hydrogen, gas_only = medium.share("hydrogen"), "liquid" not in code.book.fluids
    if gas_only and medium.is_liquid:
        yield Check(_ID, 1.0, 0.0, "percent", Text("remedy.code.liquid", code=code.name))
    if code.for_hydrogen and "gas" not in code.book.fluids:
        remedy = Text("remedy.code.no_hydrogen", code=code.name)
        yield Check(
            _ID, hydrogen, HYDROGEN_FROM, "percent", remedy, code.cite("hydrogen.max_water"), at_least=True
        )
    elif hydrogen and "hydrogen" not in code.book.fluids:
        yield Check(_ID, hydrogen, HYDROGEN_FROM, "percent", Text("remedy.code.hydrogen", code=code.name))
    if code.for_hydrogen and (driest := code.value("hydrogen.max_water", Situation(fluid="hydrogen"), 0.0)):
        remedy = Text("remedy.code.wet_hydrogen", code=code.name)
        yield Check(_ID, water, driest, "trace", remedy, code.cite("hydrogen.max_water"))
    if water > medium.share("water") and medium.share("carbon_dioxide") >= 0.5:
        yield Check("fluid.water_content", water, USUAL_WATER, "trace", Text("remedy.fluid.wet"))
    if gas_only and medium.share("carbon_dioxide") > MOSTLY_CO2:
        highest = max(float(each.pressure.max()) for each in states)
        critical = COMPONENTS["carbon_dioxide"].critical_pressure
        yield Check(_ID, highest, critical, "absolute_pressure", Text("remedy.code.liquid", code=code.name))


def steel_checks(code: Code, steel: Steel) -> Iterator[Check]:
    situation = steel.situation

    def check(key: str, why: str, demand: float, limit: float, kind: str) -> Check:
        blanks: dict[str, Phrase] = {
            "code": code.name,
            "limit": Quantity(limit, kind),
            "place": steel.place,
            "grade": steel.grade.name,
        }
        clause = code.cite(f"scope.{key}", at=situation)
        return Check(_ID, demand, limit, kind, Text(f"remedy.code.{why}", **blanks), clause)

    if (highest := code.value("scope.max_pressure", situation, math.inf)) < math.inf:
        yield check("max_pressure", "pressure", situation.pressure or 0.0, highest, "gauge")
    if steel.grade.smys > (strongest := code.value("scope.max_smys", situation, math.inf) * GRADE_ROUNDING):
        yield check("max_smys", "strength", steel.grade.smys, strongest, "stress")
    yield check("max_temperature", "too_hot", steel.hottest, code.max_temperature(situation), "temperature")
    if share := code.value("scope.stress_below", situation, 0.0):
        yield check("stress_below", "service", situation.stress or 0.0, share / SHORT_OF, "percent")
    if ratio := code.value("scope.diameter_ratio_below", situation, 0.0):
        yield check(
            "diameter_ratio_below", "slender", situation.diameter_ratio or 0.0, ratio / SHORT_OF, "number"
        )
    unrated = "joint_factor" not in code.rules and situation.seam in ("unknown", "furnace_butt")
    if situation.seam in code.setting("scope.unlisted_seams", ()) or (
        unrated and "joint_factor" not in steel.overrides
    ):
        yield check("unlisted_seams", "seam", 1.0, 0.0, "percent")


def quality_checks(code: Code, steel: Steel, shares: Mapping[str, float]) -> Iterator[Check]:
    """`shares` has each component of the gas whose share is known."""
    for name, share in shares.items():
        if (ruling := code.ruling(f"gas_quality.{name}", steel.situation)) and ruling.value:
            remedy = Text(
                "remedy.code.gas_quality", name=Text(f"quality.{name}"), limit=Quantity(ruling.value, "trace")
            )
            yield Check("code.gas_quality", share, ruling.value, "trace", remedy, ruling.clause)


def plastic_checks(code: Code, medium: Medium) -> Iterator[Check]:
    """A second standard, for the polyethylene, has its own scope."""
    if (book := code.plastic_book) and "hydrogen" not in book.fluids and (share := medium.share("hydrogen")):
        yield Check(
            _ID, share, HYDROGEN_FROM, "percent", Text("remedy.code.plastic_hydrogen", code=book.name)
        )


def strong_at_pressure(code: Code, steels: Sequence[Steel]) -> bool:
    """Whether some steel in hydrogen is beyond a limit that the rulebook cautions of."""
    smys, pressure = (code.setting(f"hydrogen.caution_{name}", math.inf) for name in ("smys", "pressure"))
    return code.for_hydrogen and any(
        each.grade.smys >= smys * (1 - 1e-9) and (each.situation.pressure or 0.0) > pressure
        for each in steels
    )

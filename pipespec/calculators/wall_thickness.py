"""`calc wall-thickness`."""

import math
from typing import Annotated, get_args

from pipespec.calculators.base import Answer, Calculator, Inputs
from pipespec.codes.code import Code
from pipespec.codes.loading import DEFAULT_STANDARD, FOR_STEEL, built_in
from pipespec.codes.situation import Crossing, Seam, Situation
from pipespec.data.pipes import Grade, Size, first_wall_on_offer
from pipespec.methods import wall
from pipespec.record.checks import TOLERANCE
from pipespec.record.text import Quantity, Text
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import AUTO, GAUGE, TEMPERATURE, about, choice, number, quantity, whole
from pipespec.spec.sections.pipe import (
    ALLOWANCE,
    GRADE,
    OUTSIDE_DIAMETER,
    SIZE,
    USUAL_TOLERANCE,
    WALL,
    Wall,
    stated_wall,
)


class WallInputs(Inputs):
    pressure: Annotated[float, GAUGE] = about("The design pressure.")
    size: Annotated[Size | None, SIZE] = about("The nominal size.", None)
    outside_diameter: Annotated[float | None, OUTSIDE_DIAMETER] = about("In place of size.", None)
    grade: Annotated[Grade | None, GRADE] = about("The API 5L grade.", None)
    smys: Annotated[float | None, quantity("stress", "150 MPa", "850 MPa")] = about(
        "In place of grade.", None
    )
    wall: Annotated[Wall, WALL] = about(
        "The wall to rate; auto takes the thinnest commercial one that holds.", "auto"
    )
    standard: Annotated[str, choice(FOR_STEEL)] = about("The design code.", DEFAULT_STANDARD)
    option: Annotated[str, choice(("A", "B"))] = about("Of ASME B31.12.", "A")
    location_class: Annotated[int | None, whole(1, 4)] = about(
        "For a gas line, unless design_factor is given.", None
    )
    crossing: Annotated[Crossing, choice(get_args(Crossing))] = about("What the pipe crosses.", "none")
    seam: Annotated[Seam, choice(get_args(Seam))] = about("How the pipe is made.", "seamless")
    temperature: Annotated[float, TEMPERATURE] = about("The design temperature.", "15 degC")
    corrosion_allowance: Annotated[float, ALLOWANCE] = about("Added to the wall.", "0 mm")
    design_factor: Annotated[float | None, number(0.1, 1)] = about("In place of the code's.", None)
    joint_factor: Annotated[float | None, number(0.1, 1)] = about("In place of the code's.", None)
    temperature_factor: Annotated[float | None, number(0.1, 1)] = about("In place of the code's.", None)


def _compute(given: WallInputs) -> Answer:
    code, smys = (
        Code(built_in(given.standard), option=given.option),
        given.smys or (given.grade and given.grade.smys),
    )
    if (given.size is None) == (given.outside_diameter is None):
        raise Refusal("the pipe needs either size or outside_diameter", "give exactly one of the two", "size")
    if not smys:
        raise Refusal("the steel is not given", "add grade or smys", "grade")
    if code.has_classes and not (given.location_class or given.design_factor):
        raise Refusal(
            "the design factor depends on it", "add location_class or design_factor", "location_class"
        )
    size, allowance = given.size or Size(given.outside_diameter or 0.0), given.corrosion_allowance
    diameter = size.outside_diameter
    place = Situation(
        given.location_class or 1, given.crossing, seam=given.seam, pressure=given.pressure, diameter=diameter
    )
    own = code.factors(place, given.temperature)
    factors = {
        name: getattr(given, name) or own[name]
        for name in ("design_factor", "joint_factor", "temperature_factor")
    }
    stress = wall.allowable_stress(smys, *factors.values())
    grade = Grade(given.grade.name if given.grade else "A", smys)
    in_hydrogen = code.material_factor(grade, given.pressure)
    required = code.required_wall(
        given.pressure, diameter, wall.in_hydrogen(stress, in_hydrogen), allowance, USUAL_TOLERANCE
    )
    chosen = (
        first_wall_on_offer(size, required * (1 - TOLERANCE))
        if given.wall == AUTO
        else stated_wall(size, given.wall)
    )
    if chosen is None:
        raise Refusal(f"{size} is not made with this wall", "give another, or auto", "wall")
    hoop = wall.hoop_stress(given.pressure, diameter, chosen)
    unfactored = max(code.allowable_pressure(chosen, allowance, diameter, stress, USUAL_TOLERANCE), 0.0)
    values = {
        "required_wall": required,
        "wall": chosen,
        "inside_diameter": wall.bore(diameter, chosen),
        "allowable_pressure": unfactored * code.rated(grade, unfactored),
        "hoop_stress": hoop,
        "hoop_ratio": hoop / smys,
        "linear_mass": wall.linear_mass(diameter, chosen),
        **factors,
        **({"material_factor": in_hydrogen} if code.for_hydrogen else {}),
    }
    too_thin = Text(
        "wall.too_thin", wall=Quantity(chosen, "diameter"), required=Quantity(required, "diameter")
    )
    warnings = [too_thin] if required > chosen * (1 + TOLERANCE) else []
    if given.pressure > (highest := code.value("scope.max_pressure", place, math.inf)):
        warnings.append(Text("remedy.code.pressure", code=code.name, limit=Quantity(highest, "gauge")))
    if given.seam in code.setting("scope.unlisted_seams", ()):
        warnings.append(Text("remedy.code.seam", code=code.name))
    return Answer(values, warnings)


CALCULATOR = Calculator(
    "wall-thickness",
    "The wall that a pressure needs, the next commercial wall, and the pressure that it allows.",
    WallInputs,
    {
        **dict.fromkeys(("required_wall", "wall", "inside_diameter"), "diameter"),
        "allowable_pressure": "gauge",
        "hoop_stress": "stress",
        "hoop_ratio": "percent",
        "linear_mass": "linear_mass",
        **dict.fromkeys(("design_factor", "joint_factor", "temperature_factor", "material_factor"), "number"),
    },
    _compute,
)

"""The `pipe` section, and the sizes, walls and grades that other sections share with it."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Annotated, Any, Self, get_args

from pydantic import ValidationInfo, model_validator

from pipespec.codes.situation import Seam
from pipespec.data import flanges
from pipespec.data.flow_methods import ROUGHNESSES
from pipespec.data.pipes import (
    BY_DN,
    GRADES,
    PLASTICS,
    SCHEDULES,
    SIZES,
    UNGRADED,
    USUAL_WALL_TOLERANCE,
    Grade,
    Size,
    schedule_wall,
)
from pipespec.methods.constants import INCH
from pipespec.methods.wall import Tolerance
from pipespec.spec.errors import Refusal, suggest
from pipespec.spec.fields import (
    TEMPERATURE,
    WORDS,
    Auto,
    Context,
    Model,
    Read,
    Section,
    about,
    choice,
    folded,
    labelled,
    number,
    or_preset,
    quantity,
    whole,
)
from pipespec.units.parse import split
from pipespec.units.registry import UnitError, plain

_INCHES = r"(?:in|inch|inches|pulg|plg|pulgadas?|\"|”|″|′′|'')\.?"


@dataclass(frozen=True)
class Schedule:
    name: str

    def __str__(self) -> str:
        return f"sch {self.name}" if self.name.isdigit() else self.name


@dataclass(frozen=True)
class Sdr:
    """A wall as the outside diameter over it."""

    ratio: float


def _nominal(text: str, context: Context) -> str:
    """As NPS or DN and its number. A size in inches is nominal; one in millimetres may be either."""
    typed = re.sub(
        r"(?i)^(?:[øØ⌀]|dia\.?|nb) ?| ?\(?(?:nb|nom\.?|nominal(?:es)?|ips|[øØ⌀])\)?$", "", plain(text)
    )
    if re.fullmatch(r"(?i)\d+ ?NB", plain(text)) and (int(typed) in SIZES) != (int(typed) in BY_DN):
        return f"{'NPS' if int(typed) in SIZES else 'DN'} {typed}"
    typed = re.sub(r"^(\d)\.(?=\d/\d)", r"\1 ", typed)
    if after := re.fullmatch(r"(?i)(.*\d.*?) ?(NPS|DN)", typed):
        return f"{after[2]} {after[1]}"
    if inches := re.fullmatch(rf"(?i)([\d.][\d./ -]*?)[ -]?{_INCHES}", typed):
        with suppress(UnitError):
            if split(inches[1])[0] in SIZES:
                context.note("nominal", text)
                return f"NPS {inches[1]}"
    return typed


def _read_size(text: str, context: Context) -> Size:
    match = re.fullmatch(
        rf"(NPS|DN)[\s-]*(.+?) ?(?:{_INCHES}|(?<=\d\d)mm|(?<=\d )mm)?", _nominal(text, context), re.IGNORECASE
    )
    if not match:
        remedy = "write a nominal size, as NPS 12 or DN 300, or use outside_diameter or inside_diameter"
        raise Refusal(f"'{text}' could be a nominal size or a diameter", remedy)
    metric = match[1].upper() == "DN"
    table: dict[Any, Size] = BY_DN if metric else SIZES
    try:
        number, rest = split(match[2])
    except UnitError:
        raise Refusal(f"'{text}' is not a size", "write it as NPS 1 1/4, NPS 12 or DN 300") from None
    if number not in table or rest:
        nearest = min(table, key=lambda known: abs(known - number))
        raise Refusal(f"'{text}' is not a standard size", f"did you mean {match[1].upper()} {nearest:g}?")
    return table[number]


_THICKNESS = quantity("diameter", "1 mm", "100 mm")
_SCHEDULE_WORDS = {
    **dict.fromkeys(("std", "standard", "stdwt", "standardweight", "estándar", "estandar"), "STD"),
    **dict.fromkeys(("xs", "xh", "extrastrong", "extraheavy"), "XS"),
    **dict.fromkeys(("xxs", "xxh"), "XXS"),
}


def _read_wall(text: str, context: Context) -> float | Schedule:
    name, marked = re.subn(
        r"^(schedule|sched|sch|c[eé]dula|c[eé]d)\.?(no\.?|#)?", "", folded(text).rstrip(".")
    )
    if name in _SCHEDULE_WORDS or (marked and name in SCHEDULES):
        return Schedule(_SCHEDULE_WORDS.get(name, name))
    if marked or name in SCHEDULES:
        raise Refusal(
            f"'{text}' is not a schedule", suggest(f"sch {name}", map(str, map(Schedule, SCHEDULES)))
        )
    return float(_THICKNESS.reader(text, context))


def _read_grade(text: str, context: Context) -> Grade:
    name = re.sub(r"^(api)?(spec)?(5l)?,?(grade|grado|gr\.?)?|,?\(?psl[12]\)?,?", "", folded(text)).upper()
    if astm := re.fullmatch(r"(?:ASTM)?S?A(?:53|106),?(?:GRADE|GRADO|GR\.?)?([AB])", name):
        context.note("astm", text)
        name = astm[1]
    # The letter after a grade is its heat treatment, which leaves its strength as it is.
    name = re.sub(r"^(B|[XL]\d+)[RNQM]B?$", r"\1", name)
    # Of a grade's two names, such as L415/X60, the first is taken.
    twins = [GRADES.get(re.sub("[RNQM]$", "", each)) for each in re.split("/|OR", name)]
    if len(twins) == 2 and twins[0] and twins[1] and abs(twins[0].smys / twins[1].smys - 1) < 0.02:
        return twins[0]
    if name not in GRADES:
        raise Refusal(f"'{text}' is not an API 5L grade", suggest(name, GRADES))
    return GRADES[name]


def _read_material(text: str, context: Context) -> Grade:
    if folded(text) == UNGRADED.name:
        return UNGRADED
    if not (name := re.sub("^(HDPE|MDPE|PEAD)(PE)?", "PE", folded(text).upper())).startswith("PE"):
        return _read_grade(text, context)
    if name not in PLASTICS:
        raise Refusal(f"'{text}' is not a grade of polyethylene", suggest(name, PLASTICS))
    return PLASTICS[name]


_SHARE_OF_WALL, _OFF_THE_WALL = quantity("percent", "0 %", "30 %"), quantity("diameter", "0 mm", "5 mm")


def _read_tolerance(text: str, context: Context) -> Tolerance:
    is_share = text.strip().endswith("%")
    # Mills write it with its sign.
    return Tolerance(
        (_SHARE_OF_WALL if is_share else _OFF_THE_WALL).reader(text.strip().lstrip("-−"), context), is_share
    )


TOLERANCE = Read(
    _read_tolerance, {"type": "string", "examples": ["12.5 %", "1 mm"]}, "0 % to 30 %, or 0 mm to 5 mm"
)
USUAL_TOLERANCE = Tolerance(USUAL_WALL_TOLERANCE)
_SIZE_SCHEMA = {"type": "string", "examples": [str(size) for size in SIZES.values()]}
SIZE = Read(_read_size, _SIZE_SCHEMA, "NPS 12 or DN 300")
SIZES_OR_AUTO = replace(SIZE, auto=True, many=True)
WALL = Read(
    _read_wall,
    {"type": "string", "examples": ["0.375 in", "9.5 mm", "sch 40", "STD", "XS"]},
    "a thickness, sch 40, STD, XS or XXS",
    auto=True,
)
GRADE = Read(_read_grade, {"type": "string", "examples": list(GRADES)}, "A, B, X42 to X80, or L210 to L555")
MATERIAL = Read(
    _read_material,
    {"type": "string", "examples": [*GRADES, *PLASTICS]},
    f"{GRADE.hint}; {', '.join(PLASTICS)}",
)
SDR = labelled(number(5, 41, auto=True), "^s?dr-?|^rd-?")
OUTSIDE_DIAMETER = quantity("diameter", "10 mm", "2500 mm")
INSIDE_DIAMETER = quantity("diameter", "8 mm", "2400 mm")
ALLOWANCE = quantity("diameter", "0 mm", "15 mm")
ROUGHNESS = or_preset(
    quantity("diameter", "0 mm", "3 mm"), {name: x * INCH for name, x in ROUGHNESSES.items()}
)
Wall = float | Schedule | Sdr | Auto


def stated_wall(size: Size, wall: float | Schedule | Sdr) -> float | None:
    """The thickness, or None if this size has no such schedule or would be left with almost no bore."""
    if isinstance(wall, Schedule):
        return schedule_wall(size, wall.name)
    if isinstance(wall, Sdr):
        return size.outside_diameter / wall.ratio
    return wall if wall <= 0.4 * size.outside_diameter else None


def around(bore: float, wall: Wall) -> Size | None:
    """The pipe of this bore; None unless the wall is a thickness or a ratio."""
    outside = (
        bore / (1 - 2 / wall.ratio)
        if isinstance(wall, Sdr)
        else bore + 2 * wall
        if isinstance(wall, float)
        else 0
    )
    return Size(outside) if outside else None


class Bends(Model):
    """Factory bends."""

    radius: Annotated[float, labelled(number(1, 100), " ?d$")] = about("In diameters of the pipe.", 5)
    wall: Annotated[float | Auto, replace(_THICKNESS, auto=True)] = about(
        "Before bending; auto takes the thinnest that holds in each pipe.", "auto"
    )
    thinning: Annotated[float | None, quantity("percent", "0 %", "40 %")] = about(
        "Outside the curve. If absent, that of even stretching.", None
    )


class Pipe(Section):
    """The line pipe, wherever a segment or zone does not say otherwise."""

    size: Annotated[tuple[Size, ...] | Auto | None, SIZES_OR_AUTO] = about(
        "The nominal size. With a list or auto, the smallest that passes is chosen, or with economics the cheapest.",
        None,
    )
    outside_diameter: Annotated[float | None, OUTSIDE_DIAMETER] = about(
        "For pipe of no standard size, in place of size.", None
    )
    inside_diameter: Annotated[float | None, INSIDE_DIAMETER] = about(
        "The bore, in place of size. The wall goes outside it.", None
    )
    wall: Annotated[Wall, WALL] = about(
        "The nominal wall; auto takes the thinnest that mills make and that holds.", "auto"
    )
    wall_tolerance: Annotated[Tolerance, TOLERANCE] = about(
        "How much thinner the mill may make it. Only a code that designs on the minimum wall takes it off.",
        "12.5 %",
    )
    sdr: Annotated[float | Auto | None, SDR] = about(
        "For polyethylene, in place of wall: the diameter over it.", None
    )
    grades: Annotated[tuple[Grade, ...], replace(MATERIAL, many=True)] = about(
        "The API 5L steel, or the polyethylene. With a list, each is tried in every size. "
        "With no code, it may be left out.",
        alias="grade",
    )
    smys: Annotated[float | None, quantity("stress", "150 MPa", "850 MPa")] = about(
        "The specified minimum yield strength, in place of that of pipe.grade.", None
    )
    seam: Annotated[Seam, choice(get_args(Seam))] = about(
        "How the pipe is made; sets the joint factor.", "seamless"
    )
    corrosion_allowance: Annotated[float | Auto, replace(ALLOWANCE, auto=True)] = about(
        "Wall added to what the pressure needs; auto takes what `corrosion` finds.", "0 mm"
    )
    min_temperature: Annotated[float, TEMPERATURE] = about(
        "The lowest that the pipe, flanges and valves are ordered and impact tested for.", "-29 degC"
    )
    toughness: Annotated[float, quantity("toughness", "10 J", "500 J")] = about(
        "The minimum full-size Charpy energy. The default is for a dense fluid or a highly volatile liquid; "
        "any other line is ordered with what it needs.",
        "100 J",
    )
    psl: Annotated[int | Auto, labelled(whole(1, 2, auto=True), "^psl")] = about(
        "API 5L's product specification level; auto takes 2 wherever it is made.", "auto"
    )
    overage: Annotated[float, quantity("percent", "0 %", "30 %")] = about(
        "Ordered beyond the route's length.", "2 %"
    )
    coating: Annotated[str | None, WORDS] = about(
        "For the order, in your words. If absent, that under corrosion.", None
    )
    bends: Bends = about("Factory bends.", {})
    roughness: Annotated[float, ROUGHNESS] = about(
        "The absolute roughness of the bore, or its material.", "0.0018 in"
    )
    flange_class: Annotated[str, choice(map(str, flanges.CLASSES), auto=True)] = about(
        "The ASME class of flanges and valves; auto takes the lightest that holds.", "auto"
    )

    @property
    def asked_wall(self) -> Wall:
        return Sdr(self.sdr) if isinstance(self.sdr, float) else self.wall

    @property
    def by_diameter(self) -> Size | None:
        """The size that a diameter gives, unless that waits for a wall."""
        if self.inside_diameter:
            return around(self.inside_diameter, self.asked_wall)
        return Size(self.outside_diameter) if self.outside_diameter else None

    @model_validator(mode="after")
    def _one_diameter(self, info: ValidationInfo) -> Self:
        if self.sdr and "wall" in self.model_fields_set:
            raise Refusal("the wall is given twice", "keep wall or sdr", "sdr")
        # Each pipe of a network may have its own.
        given = sum(each is not None for each in (self.size, self.outside_diameter, self.inside_diameter))
        if given > 1 or not (given or getattr(info.context, "network", False)):
            raise Refusal(
                "the pipe needs size, outside_diameter or inside_diameter", "give exactly one of them", "size"
            )
        if self.inside_diameter and isinstance(self.wall, Schedule):
            raise Refusal(
                "a schedule needs a nominal size", "write size, or give the wall as a thickness", "wall"
            )
        if self.smys and len(self.grades) > 1:
            raise Refusal("this cannot hold for several grades", "keep one grade, or remove it", "smys")
        return self

"""A rulebook as it is written, format 1. `rulebook.py` turns it into the rules that a design asks."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, PlainValidator, WithJsonSchema

from pipespec.codes import named
from pipespec.codes.conditions import MAXIMUM_CLASSES, Conditions
from pipespec.codes.situation import Crossing, Seam
from pipespec.data.bilingual import Bilingual
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import (
    GAUGE,
    SWITCH,
    TEMPERATURE,
    WORDS,
    Context,
    Model,
    Read,
    about,
    choice,
    number,
    or_word,
    prose,
    quantity,
    whole,
)

FORMAT = 1
NONE = "none"
OPTIONS = ("division", "option", "alternative_maop", "lateral")
FORMULAS = ("outside_diameter", "mean_diameter")
# What a duty can prohibit, with the check that then fails.
PROHIBITIONS = {
    "bare_steel": "code.coating",
    "obstruction": "code.inspection_tools",
    "relief_only": "code.service_protection",
}


@dataclass(frozen=True)
class Measure:
    """Annotates a figure: how its values are read and shown, and which way is stricter."""

    read: Read
    kind: str
    stricter: Literal["lower", "higher"]
    # Whether `none` may stand for no limit.
    optional: bool = False

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return handler(schema) | {"x-accepts": self.read.hint + f", or {NONE}" * self.optional}


def _read_bilingual(data: Any) -> Bilingual:
    texts = data if isinstance(data, dict) else {"en": data}
    if not texts or texts.keys() - {"en", "es"}:
        raise Refusal("should be text", "write it once, or under en and es")
    read = {language: prose(2000).value(text, Context()) for language, text in texts.items()}
    return Bilingual(read.get("en") or read["es"], read.get("es") or read["en"])


_TWO_TEXTS = {"type": "object", "properties": {"en": {"type": "string"}, "es": {"type": "string"}}}
Wording = Annotated[
    Bilingual,
    PlainValidator(_read_bilingual),
    WithJsonSchema(
        {"anyOf": [{"type": ["string", "number"]}, _TWO_TEXTS], "x-accepts": "text, or en and es"}
    ),
]
ByClass = Annotated[tuple[str, ...], replace(WORDS, many=True, hint="a value")]
_FACTOR, _PERCENT = number(0.1, 1), quantity("percent", "1 %", "110 %")
_MULTIPLE, _DIAMETER = number(1, 3), quantity("diameter", "0.1 mm", "5000 mm")
_ANY_GAUGE = quantity("gauge", "0 barg", "1000 barg")
_LENGTH, _SPACING = quantity("length", "0 m", "10 m"), quantity("distance", "0.1 km", "1000 km")
_TRACE = quantity("trace", "0.1 ppm", "1000000 ppm")
_HOLD = quantity("duration", "1 min", "1000 h")
_HOT = quantity("temperature", "-100 degC", "500 degC")


class Cited(Model):
    clause: Annotated[str | None, WORDS] = about(
        "Where the document says it. If absent, that of its section.", None
    )
    confirmed: Annotated[bool | None, SWITCH] = about(
        "Whether it was read in the document itself. If absent, as its section, or else true.", None
    )


class Part(Cited):
    borrowed_from: Annotated[str | None, WORDS] = about(
        "Another rulebook, whose rule stands in for this one. The report says so.", None, alias="from"
    )


class Case(Cited):
    """A figure that takes the place of the general one. The first case that applies is used."""

    when: Conditions = about("Where it applies.")
    value: ByClass = about("One value, or one for each class.")


class Figure(Part):
    """A value that may depend on the place. One value, or a list by class, may stand for all these keys."""

    general: ByClass | None = about("One value, or one for each class.", None)
    crossings: dict[Annotated[str, choice(get_args(Crossing))], ByClass] = about(
        "The same under each kind of crossing. It applies where it is stricter.", {}
    )
    cases: tuple[Case, ...] = about("Exceptions.", ())


def _as_figure(data: Any) -> Any:
    return data if isinstance(data, dict) else {"general": data}


_Value = str | float | list[str | float]
Stated = Annotated[Figure | None, BeforeValidator(_as_figure, json_schema_input_type=Figure | _Value)]


class Scope(Part):
    """Beyond these, the check code.scope fails."""

    max_temperature: Annotated[Stated, Measure(_HOT, "temperature", "lower", True)] = about("Of steel.", None)
    max_pressure: Annotated[Stated, Measure(GAUGE, "gauge", "lower", True)] = about("Of steel.", None)
    max_smys: Annotated[
        Stated, Measure(quantity("stress", "150 MPa", "2000 MPa"), "stress", "lower", True)
    ] = about("The strongest grade.", None)
    stress_below: Annotated[Stated, Measure(_PERCENT, "percent", "lower", True)] = about(
        "The hoop stress, over SMYS, from which a pipe is no longer of its code.service.", None
    )
    diameter_ratio_below: Annotated[Stated, Measure(number(5, 500), "number", "lower", True)] = about(
        "The outside diameter over the wall must be less.", None
    )
    unlisted_seams: Annotated[tuple[str, ...] | None, replace(choice(get_args(Seam)), many=True)] = about(
        "Seams that need the authority's approval.", None
    )


class GasQuality(Part):
    """The most of each in the gas, by moles. Beyond it, the check code.gas_quality fails."""

    carbon_dioxide: Annotated[Stated, Measure(_TRACE, "trace", "lower", True)] = about("CO2.", None)
    hydrogen_sulfide: Annotated[Stated, Measure(_TRACE, "trace", "lower", True)] = about("H2S.", None)
    water: Annotated[Stated, Measure(_TRACE, "trace", "lower", True)] = about("As vapour.", None)


class Wall(Part):
    """The pressure design of steel pipe."""

    formula: Annotated[str | None, choice(FORMULAS)] = about(
        "The diameter in the hoop stress: P D / (2 t), or P (D - t) / (2 t).", None
    )
    thickness: Annotated[str | None, choice(("nominal", "minimum"))] = about(
        "With minimum, t is the wall less pipe.wall_tolerance. If absent, nominal.", None
    )


class TemperatureFactor(Part):
    """The derating of hot steel."""

    table: dict[Annotated[float, _HOT], Annotated[float, _FACTOR]] | None = about(
        "The factor at each temperature, linear between them.", None
    )


class Stress(Part):
    """Limits on stress, as shares of SMYS times the temperature factor."""

    combined: Annotated[Stated, Measure(_PERCENT, "percent", "lower")] = about("In restrained pipe.", None)


class Test(Part):
    """The pressure test of steel pipe."""

    factor: Annotated[Stated, Measure(_MULTIPLE, "number", "higher")] = about(
        "Over the design pressure.", None
    )
    min_pressure: Annotated[Stated, Measure(GAUGE, "gauge", "higher", True)] = about(
        "A leak test, which does not raise the MAOP.", None
    )
    hold: Annotated[Stated, Measure(_HOLD, "duration", "higher", True)] = about("Its minimum duration.", None)
    pneumatic: Annotated[Stated, Measure(_PERCENT, "percent", "lower", True)] = about(
        "The maximum hoop stress, over SMYS, with air or gas. Where there is none, only water is allowed.",
        None,
    )


class Valves(Part):
    """Block valves."""

    spacing: Annotated[Stated, Measure(_SPACING, "distance", "lower", True)] = about("The maximum.", None)
    counting: Annotated[str | None, choice(("reach", "mean", "least"))] = about(
        "Across classes: each point within half its spacing of a valve; each length against its own spacing; "
        "or, if absent, the closest spacing between two valves.",
        None,
    )
    max_apart: Annotated[Stated, Measure(_SPACING, "distance", "lower", True)] = about(
        "Besides that, the maximum between two valves that have any such pipe between them.", None
    )
    isolation: Annotated[str | None, choice(named.ISOLATION)] = about(
        "A named rule for further valves.", None
    )


class Band(Model):
    """The maximum incidental pressure, from one MAOP up."""

    start: Annotated[float, _ANY_GAUGE] = about("That MAOP.", "0 barg", alias="from")
    factor: Annotated[float, _MULTIPLE] = about("Times the MAOP.", 1)
    plus: Annotated[float, quantity("pressure_difference", "0 bar", "100 bar")] = about(
        "Added to it.", "0 bar"
    )
    stress: Annotated[float | None, _PERCENT] = about("The maximum hoop stress then, over SMYS.", None)


class Overpressure(Part):
    """The margin over the MAOP while relieving or in a surge. With none, no margin is taken."""

    bands: tuple[Band, ...] | None = about("By MAOP.", None)
    floor: Annotated[Stated, Measure(_MULTIPLE, "number", "lower")] = about(
        "Times the MAOP: what is allowed whatever the hoop stress.", None
    )
    cap: Annotated[Stated, Measure(_MULTIPLE, "number", "lower", True)] = about(
        "Times the MAOP: a limit below that of the bands.", None
    )


class Buildings(Part):
    """Location classes from counts of buildings."""

    length: Annotated[float | None, _SPACING] = about("That in which they are counted.", None)
    max_counts: Annotated[tuple[int, ...] | None, replace(whole(0, 100_000), many=True)] = about(
        "The maximum in class 1, class 2 and so on. More give the next class.", None
    )


class ImpactRadius(Part):
    """The potential impact radius in feet is a factor times the diameter in inches and the root of the psig."""

    natural: Annotated[Stated, Measure(number(0.1, 2), "number", "higher")] = about("For natural gas.", None)
    rich: Annotated[Stated, Measure(number(0.1, 2), "number", "higher")] = about("For rich gas.", None)
    hydrogen: Annotated[Stated, Measure(number(0.1, 2), "number", "higher")] = about("For hydrogen.", None)


class Odorisation(Part):
    """Where gas must be odorised."""

    rule: Annotated[str | None, choice(named.ODORISATION)] = about("A named rule.", None)


class ClassChange(Part):
    """An existing line whose class has risen may always be rated as if new."""

    rule: Annotated[str | None, choice(named.CLASS_CHANGE)] = about("A named rule that allows more.", None)


class History(Part):
    """A line from before the rules is held to the highest pressure that it ran at."""

    installed_by: Annotated[int | None, whole(1800, 2200)] = about("The last year of such a line.", None)
    tested_by: Annotated[int | None, whole(1800, 2200)] = about("A later test frees it of that.", None)


class MaterialFactor(Part):
    """The derating of steel in hydrogen."""

    when: Conditions | None = about("Where it applies.", None)
    pressures: Annotated[tuple[float, ...] | None, replace(GAUGE, many=True)] = about("Its columns.", None)
    rows: (
        dict[
            Annotated[float, quantity("stress", "150 MPa", "2000 MPa")],
            Annotated[tuple[float, ...], replace(_FACTOR, many=True)],
        ]
        | None
    ) = about("Up to each SMYS, the factor at each pressure.", None)


class Hydrogen(Part):
    """For a code that covers hydrogen."""

    max_water: Annotated[Stated, Measure(quantity("trace", "0.1 ppm", "10000 ppm"), "trace", "lower")] = (
        about("By moles.", None)
    )
    material_factor: MaterialFactor | None = about("Hf.", None)
    caution_smys: Annotated[float | None, quantity("stress", "150 MPa", "2000 MPa")] = about(
        "From this strength, a pressure over caution_pressure gets a warning.", None
    )
    caution_pressure: Annotated[float | None, GAUGE] = about("See caution_smys.", None)


class PlasticDesign(Cited):
    """One way to design polyethylene. The first that a pipe meets is used."""

    when: Conditions = about("Where it is open.", ())
    design_factor: Annotated[float, _FACTOR] = about("On the long-term strength.")
    max_pressure: Annotated[float | str, or_word(GAUGE, NONE)] = about("Whatever the wall.", NONE)
    max_diameter: Annotated[float | str, or_word(_DIAMETER, NONE)] = about("Outside.", NONE)
    min_walls: dict[Annotated[float, _DIAMETER], Annotated[float, _DIAMETER]] = about(
        "Up to each outside diameter. Above the last, that of the first of sdrs.", {}
    )
    rounding: Annotated[float, quantity("diameter", "0 mm", "0.1 mm")] = about(
        "How far below those a wall may be, where they are rounded.", "0 mm"
    )


class Derating(Part):
    """The share of its strength that each grade keeps. The next temperature up is taken."""

    temperatures: Annotated[tuple[float, ...] | None, replace(TEMPERATURE, many=True)] = about(
        "Rising.", None
    )
    grades: (
        dict[
            Annotated[str, choice(("PE80", "PE100", "PE2708", "PE4710"))],
            Annotated[tuple[float, ...], replace(_FACTOR, many=True)],
        ]
        | None
    ) = about("The grades that are covered.", None)


class PlasticTest(Part):
    """The pressure test of polyethylene."""

    factor: Annotated[Stated, Measure(_MULTIPLE, "number", "higher")] = about(
        "Over the design pressure.", None
    )
    min_pressure: Annotated[Stated, Measure(GAUGE, "gauge", "higher", True)] = about(
        "Whatever that gives.", None
    )
    max_factor: Annotated[Stated, Measure(number(1, 10), "number", "lower", True)] = about(
        "The maximum, over the pressure that the wall allows.", None
    )


class Plastic(Part):
    """Polyethylene for gas."""

    designs: tuple[PlasticDesign, ...] | None = about("In order of preference.", None)
    derating: Derating | None = about("By temperature.", None)
    min_temperature: Annotated[Stated, Measure(TEMPERATURE, "temperature", "higher")] = about(
        "In service.", None
    )
    sdrs: Annotated[tuple[float, ...] | None, replace(number(5, 41), many=True)] = about(
        "Those that wall: auto may choose, thinnest first.", None
    )
    test: PlasticTest | None = about("The pressure test.", None)


class Duty(Cited):
    """A row of the compliance matrix, beside those that the figures give."""

    id: Annotated[str, WORDS] = about("Its name in results.json. A later one of the same id takes its place.")
    subject: Wording = about("A few words.")
    when: Conditions = about("Where it applies.", ())
    unless: Conditions = about("Where it does not, after all.", ())
    shall: Wording | None = about("What must be provided or done. It makes the row a provision.", None)
    routine: Annotated[bool, SWITCH] = about(
        "Whether it is so usual that only the matrix spells it out.", False
    )
    checks: Annotated[tuple[str, ...] | None, replace(WORDS, many=True)] = about(
        "The checks that decide it.", None
    )
    any_check: Annotated[bool, SWITCH] = about(
        "Whether those of them that are made are enough to meet it.", False
    )
    prohibits: Annotated[str | None, choice(PROHIBITIONS)] = about("What fails it.", None)
    wall_for: Annotated[str | None, choice(get_args(Crossing))] = about(
        "The provision then gives the wall that the pipe at each block valve needs as such a crossing.", None
    )


def _read_format(text: str, context: Context) -> int:
    if text.strip() != str(FORMAT):
        raise Refusal(f"format '{text}' is not one that this version reads", "write 1, or upgrade pipespec")
    return FORMAT


class Written(Model):
    """A design code, or a firm's practice. What it leaves out is not assessed."""

    rulebook: Annotated[int, Read(_read_format, {"const": FORMAT}, "1")] = about("The rulebook's format.")
    name: Annotated[str, WORDS] = about("What the report calls it.")
    edition: Wording = about("Its year or revision.")
    title: Annotated[str | None, WORDS] = about("Its entry among the references.", None)
    cited_as: Annotated[str | None, WORDS] = about(
        "What stands before each clause. If absent, its name.", None
    )
    based_on: Annotated[str | None, WORDS] = about(
        "A built-in rulebook, or a file beside this one, that gives whatever this leaves out.", None
    )
    fluids: Annotated[tuple[str, ...] | None, replace(choice(("gas", "hydrogen", "liquid")), many=True)] = (
        about("Those in its scope. Liquid takes in water and dense fluids.", None)
    )
    classes: Annotated[int | str | None, or_word(whole(0, MAXIMUM_CLASSES), NONE)] = about(
        "How many location classes it has. If absent, none.", None
    )
    options: Annotated[tuple[str, ...] | None, replace(choice(OPTIONS), many=True)] = about(
        "The keys under code that a spec may use with it.", None
    )
    scope: Scope | None = about("Its limits.", None)
    gas_quality: GasQuality | None = about("Its limits on the gas.", None)
    wall: Wall | None = about("The wall formula.", None)
    yield_strength: Part | None = about("The clause that holds SMYS to the specification's.", None)
    design_factor: Annotated[Stated, Measure(_FACTOR, "number", "lower")] = about("F.", None)
    joint_factor: Annotated[Stated, Measure(_FACTOR, "number", "lower")] = about("E. If absent, 1.", None)
    temperature_factor: TemperatureFactor | None = about("T. If absent, 1.", None)
    stress: Stress | None = about("Other stresses.", None)
    test: Test | None = about("The pressure test.", None)
    maop: Part | None = about("The clause on the MAOP. If absent, that of the test.", None)
    cover: Annotated[Stated, Measure(_LENGTH, "length", "higher", True)] = about(
        "The minimum depth of cover. Under the sea, only a case for offshore applies.", None
    )
    extra_cover: Annotated[Stated, Measure(_LENGTH, "length", "higher", True)] = about("Added to that.", None)
    valves: Valves | None = about("Block valves.", None)
    overpressure: Overpressure | None = about("Overpressure protection.", None)
    buildings: Buildings | None = about("For buildings in a spec's route.", None)
    impact_radius: ImpactRadius | None = about("Of a gas line.", None)
    odorisation: Odorisation | None = about("Of gas.", None)
    fracture: Part | None = about("The clause that asks for a running fracture to be arrested.", None)
    class_change: ClassChange | None = about("For an existing line.", None)
    history: History | None = about("For an existing line.", None)
    hydrogen: Hydrogen | None = about("Hydrogen service.", None)
    plastic: Plastic | None = about("Polyethylene.", None)
    duties: tuple[Duty, ...] = about("Its other requirements.", (), max_length=500)

"""`when`: the places and designs to which a figure or a duty applies."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, get_args

from pydantic import BeforeValidator, PlainValidator, ValidationInfo, WithJsonSchema

from pipespec.codes.situation import FEATURES, FLUIDS, SERVICES, TEST_MEDIA, Crossing, Seam, Situation
from pipespec.spec.errors import Refusal, suggest
from pipespec.spec.fields import SWITCH, Context, Model, Read, about, choice, number, quantity, whole
from pipespec.units.registry import UnitError

MAXIMUM_CLASSES = 20
_BOUNDS = ("from", "above", "up_to", "below")
# A value that was computed to sit on a bound counts as on it.
_ON_THE_BOUND = 1e-9


@dataclass(frozen=True)
class Span:
    """A range. Its ends are moved by a hair, so that both are inclusive."""

    low: float
    high: float
    written: str

    def __contains__(self, value: float | None) -> bool:
        return value is not None and self.low <= value <= self.high

    def __str__(self) -> str:
        return self.written


def _span(read: Read) -> tuple[PlainValidator, WithJsonSchema]:
    def validate(data: Any, info: ValidationInfo) -> Span:
        if not isinstance(data, dict) or not data:
            raise Refusal("should be a range", "give one or two of from, above, up_to and below")
        low, high = float("-inf"), float("inf")
        for bound, text in data.items():
            if bound not in _BOUNDS:
                raise Refusal("unknown key", suggest(bound, _BOUNDS), bound)
            try:
                value = float(read.value(text, info.context or Context()))
            except (Refusal, UnitError) as error:
                raise Refusal(str(error), error.remedy, bound) from None
            end = value + _ON_THE_BOUND * (abs(value) or 1) * (1 if bound in ("above", "up_to") else -1)
            low, high = (max(low, end), high) if bound in _BOUNDS[:2] else (low, min(high, end))
        if low > high:
            raise Refusal("this range is empty", "check its two ends")
        return Span(low, high, " ".join(f"{bound.replace('_', ' ')} {text}" for bound, text in data.items()))

    properties = dict.fromkeys(_BOUNDS, read.schema)
    schema = {
        "type": "object",
        "properties": properties,
        "additionalProperties": False,
        "x-accepts": "a range",
    }
    return PlainValidator(validate), WithJsonSchema(schema)


def _any_of(options: tuple[str, ...]) -> Read:
    return replace(choice(options), many=True)


_GAUGE, _LENGTH = quantity("gauge", "0 barg", "1000 barg"), quantity("length", "0 m", "100 km")
_SHARE, _DIAMETER = quantity("percent", "0 %", "200 %"), quantity("diameter", "0 mm", "5000 mm")
_ABSOLUTE = quantity("absolute_pressure", "0 bara", "1000 bara")
_NUMBER, _YEAR = number(0, 1000), whole(1800, 2200)
Words = tuple[str, ...] | None


class When(Model):
    """Every condition stated must hold. A list allows any of its items. A range takes from, above, up_to, below."""

    location_class: Annotated[tuple[int, ...] | None, replace(whole(1, MAXIMUM_CLASSES), many=True)] = about(
        "The location class.", None
    )
    crossing: Annotated[Words, _any_of(get_args(Crossing))] = about("What the pipe crosses.", None)
    service: Annotated[Words, _any_of(SERVICES)] = about("code.service; transmission if unstated.", None)
    service_stated: Annotated[bool | None, SWITCH] = about("Whether the spec states code.service.", None)
    material: Annotated[Words, _any_of(("steel", "polyethylene"))] = about("Of the pipe.", None)
    seam: Annotated[Words, _any_of(get_args(Seam))] = about("Of the pipe.", None)
    fluid: Annotated[Words, _any_of(FLUIDS)] = about("What it carries.", None)
    medium: Annotated[Words, _any_of(TEST_MEDIA)] = about("That of the pressure test.", None)
    rock: Annotated[bool | None, SWITCH] = about("Whether the trench is in solid rock.", None)
    offshore: Annotated[bool | None, SWITCH] = about("Whether it is under the sea.", None)
    high_consequence: Annotated[bool | None, SWITCH] = about(
        "Whether a spill could reach such an area.", None
    )
    near_buildings: Annotated[bool | None, SWITCH] = about("Whether the spec marks it so.", None)
    existing: Annotated[bool | None, SWITCH] = about("Whether the line is already in service.", None)
    division: Annotated[tuple[int, ...] | None, replace(whole(1, 2), many=True)] = about(
        "code.division.", None
    )
    option: Annotated[Words, _any_of(("A", "B"))] = about("code.option.", None)
    alternative_maop: Annotated[bool | None, SWITCH] = about("code.alternative_maop.", None)
    has: Annotated[Words, _any_of(FEATURES)] = about("What the system has. For duties only.", None)
    pressure: Annotated[Span | None, *_span(_GAUGE)] = about("The design pressure.", None)
    stress: Annotated[Span | None, *_span(_SHARE)] = about("The hoop stress at it, over SMYS.", None)
    diameter: Annotated[Span | None, *_span(_DIAMETER)] = about("The outside diameter.", None)
    diameter_ratio: Annotated[Span | None, *_span(_NUMBER)] = about("That over the wall.", None)
    joint_factor: Annotated[Span | None, *_span(_NUMBER)] = about("E.", None)
    vapour_pressure: Annotated[Span | None, *_span(_ABSOLUTE)] = about("Of a liquid, at 100 degF.", None)
    water_depth: Annotated[Span | None, *_span(_LENGTH)] = about("The minimum, under the sea.", None)
    width: Annotated[Span | None, *_span(_LENGTH)] = about("Of the water that is crossed.", None)
    impact_radius: Annotated[Span | None, *_span(_LENGTH)] = about(
        "The potential one. For duties only.", None
    )
    installed: Annotated[Span | None, *_span(_YEAR)] = about(
        "The year, for an existing line's test factor.", None
    )

    @cached_property
    def stated(self) -> dict[str, Any]:
        return {name: value for name in type(self).model_fields if (value := getattr(self, name)) is not None}

    @cached_property
    def _tests(self) -> list[tuple[int, Any]]:
        """Each fact's place in a situation, and what it must be among."""
        allowed = {
            name: (value,) if isinstance(value, bool) else value for name, value in self.stated.items()
        }
        return [(Situation._fields.index(name), among) for name, among in allowed.items() if name != "has"]

    def holds(self, situation: Situation) -> bool:
        return all(situation[at] in among for at, among in self._tests) and (
            self.has is None or not situation.has.isdisjoint(self.has)
        )

    def __str__(self) -> str:
        def shown(value: Any) -> str:
            return (
                " or ".join(map(str, value))
                if isinstance(value, tuple)
                else str(value).lower()
                if isinstance(value, bool)
                else str(value)
            )

        return ", ".join(f"{name} {shown(value)}" for name, value in self.stated.items())


def _listed(data: Any) -> Any:
    return [data] if isinstance(data, dict) else data


# One set of conditions, or a list of which any may hold. With none, it always applies.
Conditions = Annotated[tuple[When, ...], BeforeValidator(_listed, json_schema_input_type=When | list[When])]


def applies(conditions: tuple[When, ...], situation: Situation) -> bool:
    return not conditions or any(when.holds(situation) for when in conditions)

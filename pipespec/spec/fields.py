"""The types of a spec's fields. Each turns text into SI, and refuses what cannot have been meant."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Annotated, Any, Final, Literal

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    ValidationInfo,
)
from pydantic_core import CoreSchema, core_schema

from pipespec.spec.errors import Refusal, suggest
from pipespec.spec.synonyms import CHOICES
from pipespec.units import parse
from pipespec.units.conditions import Conditions
from pipespec.units.kinds import KINDS
from pipespec.units.registry import UnitError, plain

AUTO: Final = "auto"
Auto = Literal["auto"]
_STARTS_WITH_NUMBER = r"^\s*[-+−]?[0-9.]"


@dataclass(frozen=True)
class Context:
    """What a field must know of the rest of the spec."""

    conditions: Conditions = field(default_factory=Conditions)
    # None for a dense fluid, whose flow may be written as a gas's or as a liquid's.
    gas: bool | None = True
    # What each currency is worth in the spec's own.
    currencies: Mapping[str, float] = field(default_factory=dict)
    network: bool = False
    black_oil: bool = False
    # Filled as the spec is read: the first text that each custom of the trade was applied to.
    readings: dict[str, str] = field(default_factory=dict, compare=False)

    def note(self, custom: str | None, text: str) -> None:
        if custom:
            self.readings.setdefault(custom, text.strip())


@dataclass(frozen=True)
class Read:
    """Annotates a field that is read from one scalar by `reader`, and offered to editors as `schema`."""

    reader: Callable[[str, Context], Any]
    schema: dict[str, Any] = field(hash=False)
    hint: str
    auto: bool = False
    # Takes a list as well, and gives a tuple either way.
    many: bool = False

    def _one(self, value: Any, context: Context) -> Any:
        if isinstance(value, list | dict) or value is None:
            raise Refusal(
                "has no value" if value is None else "should be a single value", f"write {self.hint}"
            )
        return self.reader(str(value), context)

    def _validate(self, value: Any, info: ValidationInfo) -> Any:
        return self.value(value, info.context or Context())

    def value(self, value: Any, context: Context) -> Any:
        if self.auto and isinstance(value, str) and value.strip().lower() == AUTO:
            return AUTO
        if not self.many:
            return self._one(value, context)
        if not isinstance(value, list):
            return (self._one(value, context),)
        found, refusals = [], []
        for index, item in enumerate(value):
            try:
                found.append(self._one(item, context))
            except (Refusal, UnitError) as error:
                refusals.append(Refusal(str(error), error.remedy, index))
        if refusals or not found:
            raise Refusal.several(refusals or [Refusal("the list is empty", f"write {self.hint}")])
        return tuple(found)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(self._validate)

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        options, accepts = [self.schema], self.hint
        if self.many:
            options.append({"type": "array", "items": self.schema})
            accepts += ", or a list"
        if self.auto:
            options.append({"const": AUTO})
            accepts += ", or auto"
        return {**({"anyOf": options} if len(options) > 1 else self.schema), "x-accepts": accepts}


def quantity(kind: str, low: str, high: str, *, auto: bool = False) -> Read:
    """A quantity between two limits. A value outside them is taken for a slip of the unit or the finger."""
    shown = KINDS[kind]

    @lru_cache(maxsize=1)
    def limits(conditions: Conditions) -> tuple[float, float]:
        return parse.quantity(low, kind, conditions), parse.quantity(high, kind, conditions)

    def read(text: str, context: Context) -> float:
        value, (least, most) = parse.quantity(text, kind, context.conditions), limits(context.conditions)
        slack = 1e-12 * abs(value)
        if not least <= value + slack or not value - slack <= most:
            raise Refusal(f"'{text}' is not plausible", f"give a value from {low} to {high}; check the unit")
        context.note(parse.custom_in(text, kind), text)
        return value

    hint = f"{low} to {high}"
    if not shown.stored:
        return Read(read, {"type": ["number", "string"], "pattern": _STARTS_WITH_NUMBER}, hint, auto)
    examples = list(dict.fromkeys(f"1 {plain(unit)}" for unit in (shown.si, shown.us, shown.metric)))
    return Read(read, {"type": "string", "pattern": _STARTS_WITH_NUMBER, "examples": examples}, hint, auto)


def or_preset(plain_value: Read, presets: Mapping[str, float]) -> Read:
    """A value, or a name that stands for one."""
    named = choice(presets)

    def read(text: str, context: Context) -> float:
        if text.strip()[:1].isalpha():
            return presets[named.reader(text, context)]
        return float(plain_value.reader(text, context))

    return Read(read, {"anyOf": [plain_value.schema, named.schema]}, f"{plain_value.hint}, or {named.hint}")


def number(low: float, high: float, *, auto: bool = False) -> Read:
    return quantity("number", f"{low:g}", f"{high:g}", auto=auto)


def whole(low: int, high: int, *, auto: bool = False) -> Read:
    def read(text: str, context: Context) -> int:
        value, rest = parse.split(text)
        if rest or not value.is_integer() or not low <= value <= high:
            raise Refusal(f"'{text}' is not allowed", f"write a whole number from {low} to {high}")
        return int(value)

    return Read(read, {"type": "integer", "minimum": low, "maximum": high}, f"{low} to {high}", auto)


def folded(text: str) -> str:
    return re.sub(r"[\s_-]", "", plain(text).lower())


def meant(text: str, options: Iterable[str]) -> str | None:
    """The option that a text is, or is another word for."""
    return next(
        (each for each in options if folded(text) in map(folded, (each, *CHOICES.get(each, ())))), None
    )


def labelled(read: Read, label: str) -> Read:
    """A number that may come with its name, as in Class 2 or 32 API."""
    return replace(
        read, reader=lambda text, context: read.reader(re.sub(f"(?i){label}", "", plain(text)), context)
    )


def choice(options: Iterable[str], *, auto: bool = False) -> Read:
    """One of some words, in any letter case, with spaces, hyphens or underscores."""
    known = {folded(option): option for option in options}

    def read(text: str, context: Context) -> str:
        if not (found := known.get(folded(text)) or meant(text, known.values())):
            raise Refusal(f"'{text}' is not one of the choices", suggest(text, known.values()))
        return found

    # An editor reads 300 as a number.
    offered = [int(option) if option.isdecimal() else option for option in known.values()]
    return Read(read, {"enum": offered}, ", ".join(known.values()), auto)


def any_flow(*, auto: bool = False, or_none: bool = False) -> Read:
    """With `or_none`, a flow of zero is the same as none stated."""

    def read(text: str, context: Context) -> parse.Flow | None:
        if or_none and parse.split(text) == (0, ""):
            return None
        found = parse.flow(text, context.conditions, gas=context.gas)
        if or_none and found.value == 0:
            return None
        energy = found.basis in ("gross", "net")
        if not 1e-7 <= found.value / (4e7 if energy else 1) <= 1e5:
            raise Refusal(f"'{text}' is not plausible", "give a flow above zero; check the unit")
        if context.black_oil and re.search(r"(?i)b[wlf]pd", text):
            raise Refusal(
                f"'{text}' is not a rate of oil", "give the oil alone, in BOPD; the water follows from it"
            )
        context.note(
            found.basis
            if energy
            else parse.custom_in(text, "standard_flow")
            if found.basis == "standard"
            else None,
            text,
        )
        context.note("yearly" if re.search(r"(?i)tp[ay]\b", text) else None, text)
        return found

    schema = {"type": "string", "pattern": _STARTS_WITH_NUMBER, "examples": ["1 Sm3/h", "1 MMscfd", "1 kg/s"]}
    return Read(read, schema, "a flow with its unit", auto)


def _read_switch(text: str, context: Context) -> bool:
    words = {
        "true": True,
        "yes": True,
        "on": True,
        "sí": True,
        "si": True,
        "false": False,
        "no": False,
        "off": False,
    }
    if text.strip().lower() not in words:
        raise Refusal(f"'{text}' is neither true nor false", "write true or false")
    return words[text.strip().lower()]


def prose(longest: int) -> Read:
    def read(text: str, context: Context) -> str:
        if len(text) > longest:
            raise Refusal(f"this is {len(text)} characters long", f"keep it to {longest}")
        return unicodedata.normalize("NFC", text.strip())

    return Read(read, {"type": ["string", "number", "boolean"]}, "text")


SWITCH = Read(_read_switch, {"type": "boolean"}, "true or false")
WORDS = prose(300)
PRESSURE = quantity("pressure", "0.05 bara", "700 bara")
GAUGE = quantity("gauge", "0.001 barg", "1000 barg")
TEMPERATURE = quantity("temperature", "-100 degC", "232.3 degC")
EFFICIENCY = quantity("percent", "10 %", "100 %")
_DISTANCE = quantity("distance", "-100 km", "20000 km")


def _read_chainage(text: str, context: Context) -> float:
    """Also as a post, such as MP 6.2 or KP 12, or as a station, such as 12+340."""
    typed = plain(text)
    if match := re.fullmatch(
        r"(?i)(?:(?:sta|kp|pk|km|k|est)\.? ?)?(\d+) ?\+ ?(\d{2,3})(\.\d+)? ?([a-z]*)", typed
    ):
        if not (unit := match[4] or "m" * (len(match[2]) == 3)):
            raise Refusal(f"'{text}' could be in feet or in metres", f"write {typed} ft or {typed} m")
        typed = f"{match[1]}{match[2]}{match[3] or ''} {'m' if unit.lower() == 'km' and len(match[2]) == 3 else unit}"
    elif match := re.fullmatch(r"(?i)(m\.?p|mile ?post|mile|k\.?p|p\.?k|km)\.? ?(-?[\d.,]+)", typed):
        typed = f"{match[2]} {'mi' if match[1][0] in 'mM' else 'km'}"
    context.note("post" if match else None, text)
    return float(_DISTANCE.reader(typed, context))


CHAINAGE = replace(_DISTANCE, reader=_read_chainage, schema=_DISTANCE.schema | {"pattern": "[0-9]"})


def one_or_many(value: Any) -> str:
    """Picks the member of a union by its tag. Messages leave these tags out of the key."""
    return "<many>" if isinstance(value, list | tuple) else "<one>"


FLUID_KINDS = ("gas", "liquid", "black_oil", "dense", "water")
PUMPED_KINDS = ("liquid", "dense", "water")


def fluid_kind(own: str) -> Read:
    """Reads any kind, so that a misspelt one is told of them all."""
    return replace(choice(FLUID_KINDS), schema={"const": own}, hint=own)


def about(description: str, default: Any = ..., **options: Any) -> Any:
    """A described field. A default is written as a user would write it, and is read in the same way."""
    return Field(default, description=description, validate_default=default is not None, **options)


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, arbitrary_types_allowed=True, defer_build=True)


class Section(Model):
    notes: Annotated[str | None, prose(20_000)] = about(
        "Your own words, printed as text in the report.", None
    )


def or_word(value: Read, word: str) -> Read:
    """A quantity, or one word that stands for a rule."""

    def read(text: str, context: Context) -> float | str:
        return word if folded(text) == word else float(value.reader(text, context))

    return Read(read, {"anyOf": [value.schema, {"const": word}]}, f"{value.hint}, or {word}")

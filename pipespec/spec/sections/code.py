"""The `code` section."""

import re
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Self

from pydantic import model_validator

from pipespec.codes.code import Code
from pipespec.codes.loading import BUILT_IN, FOR_PLASTIC, built_in
from pipespec.codes.rulebook import Rulebook
from pipespec.codes.situation import SERVICES
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import (
    GAUGE,
    SWITCH,
    TEMPERATURE,
    WORDS,
    Context,
    Section,
    about,
    choice,
    folded,
    number,
    quantity,
    whole,
)

_NAMED, _OF_PLASTIC = choice(BUILT_IN), choice(FOR_PLASTIC)


def read_standard(text: str, context: Context) -> str:
    undated = re.sub(r"[-–:,( ]+(19|20)\d\d\)?$", "", text.strip())
    context.note("edition" if undated != text.strip() else None, text)
    bare = folded(undated)
    if piping := re.fullmatch(r"(?:asme|asme/ansi|ansi/asme)?b\.?(31\.\d+)", bare):
        undated = f"ASME B{piping[1]}"
    elif federal := re.fullmatch(
        r"(?:us)?(?:dot|phmsa)?(?:title)?(?:49)?(?:c\.?f\.?r\.?)?(?:49)?,?(?:parte?|§)?(19[25])", bare
    ):
        undated = f"49 CFR {federal[1]}"
    elif plastic := re.fullmatch(r"(?:une|bs|din|nf)?(en1555|iso4437)\d?", bare):
        undated = plastic[1]
    return str(_NAMED.reader(undated, context))


def _read_plastic(text: str, context: Context) -> str:
    return str(_OF_PLASTIC.reader(read_standard(text, context), context))


class DesignCode(Section):
    """The design code, and any departure from its factors. The report flags each departure."""

    standard: Annotated[
        str | None, replace(_NAMED, reader=read_standard, schema={"type": "string", "examples": [*BUILT_IN]})
    ] = about(
        "The code. ASA and ANSI are older names of the ASME code. With none, only the hydraulics are solved.",
        None,
    )
    file: Annotated[str | None, WORDS] = about("A rulebook of your own, in place of standard.", None)
    plastic: Annotated[str | None, replace(_OF_PLASTIC, reader=_read_plastic)] = about(
        "The standard for polyethylene, beside a code for steel.", None
    )
    service: Annotated[str | None, choice(SERVICES)] = about(
        "What the pipe is for. If absent, it is held to the rules for transmission.", None
    )
    lateral: Annotated[bool, SWITCH] = about(
        "Whether the line is a lateral to a distribution centre, which may excuse it from odorant.", False
    )
    alternative_maop: Annotated[bool, SWITCH] = about(
        "Whether to use the higher design factors of 49 CFR 192.620, whose conditions become provisions.",
        False,
    )
    division: Annotated[int, whole(1, 2)] = about(
        "The division of ASME B31.8 location class 1; division 1 allows a design factor of 0.80.", 2
    )
    option: Annotated[str, choice(("A", "B"))] = about(
        "Of ASME B31.12: A is prescriptive, and B needs the steel qualified in hydrogen.", "A"
    )
    design_pressure: Annotated[float | None, GAUGE] = about(
        "One design pressure for the whole line. If absent, the highest that each zone can see.", None
    )
    design_temperature: Annotated[float | None, TEMPERATURE] = about(
        "The highest temperature of the steel. If absent, the highest of the fluid.", None
    )
    installation_temperature: Annotated[float, TEMPERATURE] = about(
        "The temperature at which the pipe is tied in, for thermal stress.", "15 degC"
    )
    design_factor: Annotated[float | None, number(0.1, 1)] = about("F, in place of the code's.", None)
    joint_factor: Annotated[float | None, number(0.1, 1)] = about("E, in place of the code's.", None)
    temperature_factor: Annotated[float | None, number(0.1, 1)] = about("T, in place of the code's.", None)
    test_factor: Annotated[float | None, number(1, 3)] = about(
        "Test pressure over design pressure, in place of the code's.", None
    )
    test_pressure: Annotated[float | None, GAUGE] = about(
        "The least test pressure anywhere on the line. If absent, the least that the code allows.", None
    )
    test_stress_limit: Annotated[float, quantity("percent", "30 %", "110 %")] = about(
        "The highest hoop stress in the test, as a share of SMYS.", "100 %"
    )
    least_wall: Annotated[float | None, quantity("diameter", "1 mm", "50 mm")] = about(
        "The thinnest wall that wall: auto may choose. If absent, from a table by size.", None
    )

    @model_validator(mode="after")
    def _one_rulebook(self) -> Self:
        if self.standard and self.file:
            raise Refusal(
                "the code is given twice",
                "keep standard or file; a rulebook can be based_on a standard",
                "file",
            )
        if not (self.standard or self.file):
            raise Refusal("this key is required", "add it, or file for a rulebook of your own", "standard")
        return self

    @cached_property
    def rules(self) -> Code:
        """Loading a spec sets this through `bind`, once the rulebook's file and the fluid are read."""
        assert self.standard
        return self._code(built_in(self.standard), "gas")

    def bind(self, book: Rulebook, carries: str) -> None:
        vars(self)["rules"] = self._code(book, carries)

    def _code(self, book: Rulebook, carries: str) -> Code:
        plastic = built_in(self.plastic) if self.plastic else None
        options = self.division, self.option, self.alternative_maop, self.lateral
        return Code(book, plastic, carries, self.service, *options)

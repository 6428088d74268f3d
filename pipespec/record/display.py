"""The record's numbers and words, in one language and one unit system."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from pipespec.data.bilingual import Bilingual
from pipespec.record import glossary
from pipespec.record.blocks import Cell, Column, Table
from pipespec.record.checks import TOLERANCE, Check
from pipespec.record.glossary import Language
from pipespec.record.model import Results
from pipespec.record.preferences import Preferences, key_of, with_relatives
from pipespec.record.text import Phrase, Quantity, Text
from pipespec.units.conditions import Conditions
from pipespec.units.kinds import KINDS, System
from pipespec.units.parse import scale
from pipespec.units.printing import unmarked

NO_BREAK = "\u00a0"
MISSING = "—"
BY_DIFFERENCE = ("temperature", "absolute_pressure")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# Below these, a route reads better in metres or feet, and a flow in scfh.
_SHORT_ROUTE = 3000.0
_SMALL_FLOW = 1.0
_SHORT_UNITS = {"km": "m", "mi": "ft"}
_SMALL_UNITS = {"MMscfd": "scfh", "MMscf": "scf"}


def inert(text: str) -> str:
    """Text with nothing in it that a terminal or a text renderer would obey."""
    return _CONTROLS.sub("\ufffd", text)


def half_up(number: float, decimals: int) -> float:
    """As people round: 9.525 is 9.53, although the nearest float lies just below it."""
    return round(number * (1 + 1e-13), decimals) + 0.0


def fixed(number: float, decimals: int) -> str:
    """A decimal point and spaces between thousands, which no reader in either language can mistake."""
    rounded = half_up(number, decimals)
    text = f"{rounded:{',' if abs(rounded) >= 1e4 else ''}.{max(decimals, 0)}f}"
    return text.replace(",", NO_BREAK).replace("-", "−")


def decimals_for(number: float, digits: int) -> int:
    return digits - 1 - int(f"{number:.{digits - 1}e}".split("e")[1]) if number else 0


def decimals_shown(number: float, digits: int) -> int:
    """A whole number that someone stated, such as 101 325, is not rounded further."""
    whole = abs(number) < 1e6 and abs(number - round(number)) < 1e-7
    return max(decimals_for(number, digits), 0) if whole else decimals_for(number, digits)


def significant(number: float, digits: int) -> str:
    """A number to so many digits, without trailing zeros if it is exact."""
    if number and not 1e-4 <= abs(number) < 1e10:
        mantissa, exponent = f"{number:.{digits - 1}e}".split("e")
        power = f"10{str(int(exponent)).translate(_RAISED)}"
        mantissa = significant(float(mantissa), digits)
        return power if mantissa == "1" else f"{mantissa}×{power}"
    decimals = decimals_shown(number, digits)
    text = fixed(number, decimals)
    if "." in text and math.isclose(round(number, decimals), number, rel_tol=1e-9):
        return text.rstrip("0").rstrip(".")
    return text


@dataclass(frozen=True)
class Display:
    language: Language
    system: System
    conditions: Conditions
    short_route: bool = False
    small_flow: bool = False
    currency: str = ""
    preferences: Preferences = field(default_factory=Preferences)

    @classmethod
    def of(cls, results: Results) -> "Display":
        def below(id: str, limit: float) -> bool:
            return id in results.values and float(results[id]) < limit

        front = results.front
        short, small = (
            below("route.length", _SHORT_ROUTE),
            any(below(f"{at}.standard_flow", _SMALL_FLOW) for at in ("hydraulics", "station")),
        )
        return cls(
            front.language, front.units, results.conditions, short, small, front.currency, results.preferences
        )

    def about(self, id: str) -> "Display":
        """For a result, a check or a chapter."""
        own = self.preferences
        if not (own.of_station and id.startswith("station")):
            return self
        return replace(self, preferences=replace(own, written={**own.written, **own.of_station}))

    @property
    def for_files(self) -> "Display":
        """Programs read a CSV file, so its units do not follow the way that the spec is written."""
        return replace(self, preferences=Preferences(asked=self.preferences.asked))

    def using(self, units: Mapping[str, str]) -> "Display":
        found = replace(self, preferences=Preferences())
        vars(found)["_units"] = {**self._units, **units}
        return found

    @cached_property
    def _asked(self) -> dict[str, str]:
        return with_relatives(self.preferences.asked, self.system)

    @cached_property
    def _units(self) -> dict[str, str]:
        return with_relatives(self.preferences.written, self.system) | self._asked

    def unit(self, kind: str) -> str:
        return self.worded(self.spelling(kind))

    def worded(self, unit: str) -> str:
        if self.language == "es":
            unit = "años" if unit == "yr" else re.sub(r"\byr\b", "año", unit)
        return unit.replace("¤", self.currency)

    def spelling(self, kind: str) -> str:
        if kind in self._units:
            return self._units[kind]
        unit: str = getattr(KINDS[kind], self.system)
        if self.short_route and kind == "distance":
            return _SHORT_UNITS[unit]
        return _SMALL_UNITS.get(unit, unit) if self.small_flow else unit

    def scale(self, kind: str) -> tuple[float, float]:
        """The factor and offset from a shown number to its stored value."""
        factor, offset = scale(self.spelling(kind), kind, self.conditions)
        if kind.startswith("base_") and "scf" in self.spelling("standard_density"):
            # Volumes are shown in scf, so the base shown beside them is that of the scf.
            which = kind.removeprefix("base_")
            factor *= getattr(self.conditions.base, which) / getattr(self.conditions.field_base, which)
        return factor, offset

    def _as_stated(self, value: float, kind: str) -> str | None:
        """The unit in which the spec states this very quantity."""
        return None if kind in self._asked else self.preferences.stated.get(key_of(kind, value))

    def convert(self, value: float, kind: str) -> float:
        factor, offset = self.scale(kind)
        number = (value - offset) / factor
        return 0.0 if abs(value - offset) < 1e-7 * abs(offset) else number

    def number(self, value: float, kind: str) -> str:
        if not math.isfinite(value):
            return MISSING
        number, decimals = self.convert(value, kind), self._decimals(kind)
        return significant(number, KINDS[kind].digits) if decimals is None else fixed(number, decimals)

    def _decimals(self, kind: str) -> int | None:
        """Those of its kind, and more in a larger unit than the kind's own."""
        own = KINDS[kind]
        if own.decimals is None or kind not in self._units:
            return own.decimals
        larger = self.scale(kind)[0] / scale(own.si, kind, self.conditions)[0]
        return own.decimals + max(round(math.log10(larger)), 0)

    def quantity(self, value: float, kind: str) -> str:
        if unit := self._as_stated(value, kind):
            factor, offset = scale(unit, kind, self.conditions)
            return with_unit(significant(round((value - offset) / factor, 9), 7), self.worded(unit))
        number = self.number(value, kind)
        return number if number == MISSING else with_unit(number, self.unit(kind))

    def _reading(self, check: Check) -> tuple["Display", str, float]:
        """The display and kind in which its two sides read, and what to take off each."""
        kind, shift = check.kind, 0.0
        if check.air_change is not None and not self._as_stated(check.limit, kind):
            kind, shift = "pressure", check.air_change
        unit = self._as_stated(check.limit - shift, kind) or self._as_stated(check.demand - shift, kind)
        return self.about(check.id).using({kind: unit} if unit else {}), kind, shift

    def sides(self, check: Check) -> tuple[str, str]:
        """Its demand and its limit, in one unit: that which the spec has for either."""
        show, kind, shift = self._reading(check)
        demand, limit = (
            (self if self._as_stated(each, kind) == show.spelling(kind) else show).quantity(each, kind)
            for each in (check.demand - shift, check.limit - shift)
        )
        return demand, limit

    def margin(self, check: Check) -> str:
        """The share of its limit that a check uses. Where zero is arbitrary, what it has to spare."""
        if check.kind not in BY_DIFFERENCE or not math.isfinite(check.demand - check.limit):
            return self.percent_used(check)
        show, kind, _ = self._reading(check)
        spare = (check.demand - check.limit) * (1 if check.at_least else -1) / show.scale(kind)[0]
        sign = "−" if check.status == "fail" else "+"
        spare = abs(spare) * (abs(check.severity - 1) > TOLERANCE)
        if kind == "temperature":
            return with_unit(sign + fixed(max(spare, 0.1 * (sign == "−")), 1), show.unit(kind))
        return with_unit(sign + significant(spare, 3), unmarked(show.unit(kind)))

    def percent_used(self, check: Check) -> str:
        """A check's utilisation. One that fails never reads as 100 %."""
        if (used := check.utilisation) is None:
            return MISSING
        if used > 9.99:
            return with_unit("> 999", "%")
        barely = check.status == "fail" and used < 1.01
        return with_unit(fixed(math.ceil(used * 1000) / 10, 1) if barely else fixed(used * 100, 0), "%")

    def __call__(self, phrase: Phrase) -> str:
        match phrase:
            case None:
                return MISSING
            case Text():
                blanks = {name: self(blank) for name, blank in phrase.blanks}
                return glossary.wording(phrase.key, self.language).format(**blanks)
            case Bilingual():
                return inert(getattr(phrase, self.language))
            case Quantity():
                return self.quantity(phrase.value, phrase.kind)
            case tuple():
                *most, last = [self(each) for each in phrase] or [MISSING]
                return self(Text("word.and", most=", ".join(most), last=last)) if most else last
            case _:
                return inert(str(phrase))

    def word(self, key: str, /, **blanks: Phrase) -> str:
        return self(Text(key, **blanks))

    def column(self, column: Column, cells: Iterable[Cell]) -> list[str]:
        """A column's cells, its numbers all with the decimals that the largest deserves."""
        cells = list(cells)
        if column.kind is None:
            return [significant(cell, 4) if isinstance(cell, float) else self(cell) for cell in cells]
        kind = column.kind
        numbers = {
            row: self.convert(cell, kind)
            for row, cell in enumerate(cells)
            if isinstance(cell, float | int) and math.isfinite(cell)
        }
        decimals = self._decimals(kind)
        if decimals is None:
            sizes = [abs(number) for number in numbers.values() if number] or [1.0]
            # The smallest keeps two digits, unless it is negligible beside the largest.
            most = decimals_for(max(sizes), KINDS[kind].digits)
            decimals = max(most, min(decimals_for(min(sizes), 2), most + 2))
            if all(abs(size - round(size)) < 1e-7 for size in sizes):
                decimals = 0
        return [
            fixed(numbers[row], decimals)
            if row in numbers
            else MISSING
            if isinstance(cell, float)
            else self(cell)
            for row, cell in enumerate(cells)
        ]

    def rows(self, table: Table) -> list[tuple[str, ...]]:
        columns = (self.column(each, (row[i] for row in table.rows)) for i, each in enumerate(table.columns))
        return list(zip(*columns, strict=True))


def with_unit(number: str, unit: str) -> str:
    return f"{number} {unit}".strip().replace(" ", NO_BREAK) if unit else number

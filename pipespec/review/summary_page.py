"""The summary of a report that we cannot typeset again, held to its stored results and to today's."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, get_args

from pipespec.record import glossary
from pipespec.record.display import Display
from pipespec.record.model import Results
from pipespec.record.preferences import Preferences
from pipespec.record.text import Quantity, Text
from pipespec.review.changes import same
from pipespec.review.lettering import squeezed
from pipespec.review.results import failed_in
from pipespec.units.kinds import System

# Stands between two runs of text.
_CUT = "\0"
# A result is printed to four significant figures or more.
_ROUNDING = 1e-3
# As in "NPS 12 × 6.35 mm", or "Ø 110 mm, wall 10 mm".
_BEFORE_A_WALL = f"(?:×|,{_CUT}?[a-z]+){_CUT}?"
_VERDICTS = {"pass": ("summary.pass",), "fail": ("summary.fail", "summary.waived_one", "summary.waived")}


@dataclass
class SummaryReading:
    # Where the summary contradicts the stored results.
    faults: list[str] = field(default_factory=list)
    # What it shows as stored, and which of those today's methods give otherwise.
    confirmed: list[str] = field(default_factory=list)
    moved: list[str] = field(default_factory=list)
    # What was sought and not found, as when another release words it otherwise.
    missing: list[str] = field(default_factory=list)


def _pattern(text: str) -> str:
    """A line may break anywhere in it."""
    return f"{_CUT}?".join(map(re.escape, squeezed(text)))


def _wordings(*keys: str) -> str:
    """Either language's, with any number in a blank."""
    texts = (text for key in keys if key in glossary.entries() for text in glossary.entry(key).wording)
    patterns = (rf"[\d{_CUT}]+".join(map(_pattern, re.split(r"{\w+}", text))) for text in texts)
    # A house style may set it in capitals.
    return "|".join(f"(?i:{pattern})" for pattern in patterns)


def _joined(runs: Sequence[str]) -> str:
    return _CUT.join(["", *runs, ""])


class _Summary:
    def __init__(self, pages: Sequence[list[str]], stored: dict[str, Any], today: Results | None) -> None:
        body = _joined([run for runs in pages[1:] for run in runs])
        start = re.search(f"{_CUT}({_wordings('summary.title')})(?={_CUT})", body)
        self.text = (
            re.split(
                f"{_CUT}(?:{_wordings('index.contents')})(?={_CUT})", body[start.end() if start else 0 :]
            )[0]
            + _CUT
        )
        self.cover, self.stored, self.today, self.reading = _joined(pages[0]), stored, today, SummaryReading()

    def verdict(self, spec_text: str) -> None:
        status, reading = self.stored["status"], self.reading
        other = _wordings(*_VERDICTS["fail" if status == "pass" else "pass"])
        stated = re.search(f"{_CUT}({other})|{_CUT}(?:{_wordings(*_VERDICTS[status])})", self.text)
        on_cover = re.search(f"{_CUT}({other})", self.cover) and not re.search(other, squeezed(spec_text))
        if (stated and stated[1]) or on_cover:
            reading.faults.append(f"the pages give another verdict than the stored one, which is {status}")
        elif status == "fail" and not stated:
            reading.faults.append("the summary does not say that the design fails")
        else:
            (reading.confirmed if stated else reading.missing).append("the verdict")

    def failed_checks(self) -> None:
        failed, faults = failed_in(self.stored), []
        shown = len(re.findall(f"{_CUT}(?:{_wordings('status.fail')})(?={_CUT})", self.text))
        if shown != len(failed):
            faults.append(
                f"the summary shows {shown} failed checks, and the stored results have {len(failed)}"
            )
        for id, reason in failed.items():
            name = _wordings(f"check.{id}")
            row = rf"{_CUT}(?:{name}){_CUT}(?:(?!{_wordings('status.pass', 'status.fail')}).)*?[≤≥].*?{_CUT}"
            states = (
                re.findall(f"{row}({_wordings('status.fail', 'status.pass')})(?={_CUT})", self.text)
                if name
                else []
            )
            if states and not any(re.fullmatch(_wordings("status.fail"), state) for state in states):
                faults.append(f"the summary shows {id} as passed")
            if (
                reason
                and squeezed(reason).isascii()
                and squeezed(reason).upper()[:40] not in self.text.replace(_CUT, "").upper()
            ):
                faults.append(f"the summary lacks the waiver of {id}")
        self.reading.faults += faults
        self.reading.confirmed += ["the failed checks"] * bool(failed and not faults)

    def _printed(self, id: str, before: str, others: Sequence[float] = ()) -> Iterator[tuple[str, bool]]:
        """Each number that follows `before` in a unit of this result, and whether it is the stored value or another."""
        assert self.today
        result, value = self.today.values[id], self.stored["values"][id]["value"]
        usual = Display.of(self.today)
        plain = (replace(usual, system=system, preferences=Preferences()) for system in get_args(System))
        for show in (usual.about(id), *plain):
            unit = _pattern(show.unit(result.kind))
            # The value of a check is followed by its limit, and a wall by its grade.
            ends = f"(?=,|{_CUT}(?![≤≥]))"
            for match in re.finditer(rf"{before}([-−]?\d[\d.{_CUT}]*?){_CUT}?{unit}{ends}", self.text):
                digits = match[1].replace(_CUT, "").replace("−", "-")
                if re.fullmatch(r"-?\d+(\.\d+)?", digits):
                    slack = max(
                        10.0 ** -len(digits.partition(".")[2]) / 2 * 1.01, _ROUNDING * abs(float(digits))
                    )
                    # Releases differ on the air against which a gauge pressure is shown.
                    values = (value, value - result.air_change, *others)
                    readings = (show.convert(number, result.kind) for number in values)
                    yield (
                        f"{digits} {show.unit(result.kind)}",
                        any(abs(float(digits) - x) <= slack for x in readings),
                    )

    def key_result(self, id: str) -> None:
        assert self.today
        stored, reading = self.stored["values"][id], self.reading
        labelled = f"{_CUT}(?:{_wordings(id)}){_CUT}"
        if isinstance(stored["value"], str):
            shown = re.findall(
                rf"(?:{labelled}|(?=NPS\d))([^{_CUT}×]+)(?={_CUT}?×|{_CUT}(?![≤≥]))", self.text
            )
            printed = [(text, text == squeezed(stored["value"])) for text in shown if id == "pipe.size"]
        else:
            printed = [*self._printed(id, labelled)]
        if id == "pipe.wall" and not printed:
            printed = [*self._printed(id, _BEFORE_A_WALL)]
        abridged = id in ("pipe.size", "pipe.wall") and any(table.note for table in self.today.overview[:1])
        if any(agrees for _, agrees in printed):
            reading.confirmed.append(id)
            reading.moved += [id] * (not same(stored["value"], self.today[id], stored["unit"]))
        elif printed and not abridged:
            reading.faults.append(
                f"the summary prints {printed[0][0]} for {id}, which is not the stored value"
            )
        else:
            reading.missing.append(id)

    def other_walls(self) -> None:
        """Only the governing wall is stored. The others must be today's, unless today's design differs."""
        assert self.today
        cells = (cell for table in self.today.overview[:1] for row in table.rows for cell in row)
        walls = [wall for cell in cells for wall in _thicknesses(cell)]
        unknown = [text for text, known in self._printed("pipe.wall", f"×{_CUT}?", walls) if not known]
        if not (unknown and walls):
            return
        stored = self.stored["values"].get("pipe.steel_mass", {}).get("value")
        if stored and "pipe.steel_mass" in self.today.values and same(stored, self.today["pipe.steel_mass"]):
            self.reading.faults.append(
                f"the summary prints a wall of {unknown[0]}, which the design does not have"
            )
        else:
            self.reading.moved.append(f"the wall of {unknown[0]}")


def _thicknesses(phrase: object) -> Iterator[float]:
    if isinstance(phrase, Text):
        for name, blank in phrase.blanks:
            yield from (
                [blank.value] if name == "wall" and isinstance(blank, Quantity) else _thicknesses(blank)
            )


def read_summary(
    pages: Sequence[list[str]], stored: dict[str, Any], spec_text: str, today: Results | None
) -> SummaryReading:
    """`today` gives the key results and their units. It is None if this release cannot resolve the spec."""
    summary = _Summary(pages, stored, today)
    summary.verdict(spec_text)
    summary.failed_checks()
    if today:
        shown = [*today.headline, *["pipe.wall"] * bool(today.overview)]
        for id in dict.fromkeys(shown):
            if stored["values"].get(id, {}).get("value") is not None and id in today.values:
                summary.key_result(id)
        if "pipe.wall" in summary.reading.confirmed and not any(table.note for table in today.overview[:1]):
            summary.other_walls()
    return summary.reading

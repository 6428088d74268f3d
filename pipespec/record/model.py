"""The record of one resolved design."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from pathlib import Path
from typing import Any

from pipespec.data.cover import TEXT_FIELDS, is_verdict
from pipespec.data.references import Citation
from pipespec.record import glossary
from pipespec.record.blocks import Chapter, Step, Table
from pipespec.record.checks import Check, Gap, Status
from pipespec.record.glossary import Language
from pipespec.record.preferences import Preferences
from pipespec.record.requirements import Matrix, Provision, Requirement
from pipespec.record.text import Phrase, Quantity, Text, ranges
from pipespec.units.conditions import Conditions
from pipespec.units.kinds import KINDS, System


@dataclass(frozen=True)
class Value:
    """One result, in SI, with the spec keys (`inputs`) and other results (`uses`) that it rests on."""

    id: str
    value: float | str
    inputs: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    origin: Text | None = None
    clause: Citation | None = None
    step: Step | None = None
    # For a pressure: how much higher the air's is at its place than at the inlet.
    air_change: float = 0.0

    @property
    def kind(self) -> str:
        return glossary.entry(self.id).kind

    @property
    def unit(self) -> str:
        return KINDS[self.kind].stored

    @property
    def phrase(self) -> Phrase:
        return (
            self.value if isinstance(self.value, str) else Quantity(self.value - self.air_change, self.kind)
        )


@dataclass(frozen=True)
class Input:
    """A line of the spec, as written and as understood."""

    key: str
    written: str
    line: int
    value: Phrase = None


@dataclass(frozen=True)
class Assumption:
    """A default that took effect (`key` and `value`), or a simplification of the model (`reason` alone)."""

    key: str | None
    value: Phrase
    reason: Text | None


@dataclass(frozen=True)
class UnusedData:
    """What an input table holds that was not read. Each column is its number from 1, and its heading."""

    file: str
    columns: tuple[tuple[int, str], ...]
    rows: tuple[int, ...]
    sheets: tuple[str, ...]

    @property
    def message(self) -> Text:
        columns = tuple(
            Text("unused.heading", text=heading) if heading else Text("unused.number", number=number)
            for number, heading in self.columns
        )
        sheets = tuple(Text("unused.heading", text=name) for name in self.sheets)
        listed = (
            ("column", columns, len(columns)),
            ("row", ranges(self.rows), len(self.rows)),
            ("sheet", sheets, len(sheets)),
        )
        parts = (
            Text(f"unused.{kind}{'s' * (count > 1)}", names=names) for kind, names, count in listed if count
        )
        return Text("unused.in_file", file=self.file, what=reduce(_in_series, parts))


def _in_series(first: Text, second: Text) -> Text:
    return Text("unused.series", first=first, second=second)


@dataclass(frozen=True)
class Revision:
    id: str
    date: str
    note: str
    prepared: str
    checked: str
    approved: str


@dataclass(frozen=True)
class Front:
    """What identifies the document and sets its language and units."""

    title: str = ""
    document: str = ""
    client: str = ""
    organisation: str = ""
    location: str = ""
    introduction: str = ""
    language: Language = "en"
    units: System = "si"
    paper: str = "A4"
    currency: str = ""
    logo: bytes | None = None
    # A firm's own, already vetted.
    stylesheet: str = ""
    cover: str = ""
    revisions: tuple[Revision, ...] = ()
    spec_text: str = ""
    # The other files that the spec reads, by the names that it gives them.
    files: Mapping[str, bytes] = field(default_factory=dict)
    # Where the spec and those files are on disk, so that no output is written over one.
    paths: Mapping[str, Path] = field(default_factory=dict)
    input_hash: str = ""
    # The revision that a chapter of changes starts from, packed for the report to carry.
    earlier: bytes | None = None

    def cover_fields(self, logo: str) -> dict[str, str]:
        """What a cover template is filled with."""
        latest = self.revisions[-1] if self.revisions else None
        return {name: getattr(self, name) for name in (*TEXT_FIELDS, "language")} | {
            "kind": glossary.wording("cover.kind", self.language),
            "logo": logo,
            "revision": latest.id if latest else "",
            "date": latest.date if latest else "",
        }

    def printed(self, *, fails: bool) -> "Front":
        """Without the fields that are nothing but a verdict."""
        blanks: dict[str, Any] = {
            name: "" for name in TEXT_FIELDS if is_verdict(getattr(self, name), fails=fails)
        }
        if "title" in blanks:
            blanks["title"] = glossary.wording("cover.kind", self.language)
        if self.revisions and is_verdict(self.revisions[-1].id, fails=fails):
            blanks["revisions"] = (*self.revisions[:-1], replace(self.revisions[-1], id=""))
        return replace(self, **blanks)


@dataclass
class Results:
    """Everything known about one design. `values` and `checks` are keyed by their stable ids."""

    front: Front
    conditions: Conditions
    values: dict[str, Value] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    # The reason for each failed check that the spec accepts.
    waivers: dict[str, str] = field(default_factory=dict)
    warnings: list[Text] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    inputs: dict[str, Input] = field(default_factory=dict)
    # The design in a few sentences, and the ids of the results that the summary shows.
    synopsis: list[Text] = field(default_factory=list)
    headline: list[str] = field(default_factory=list)
    # What was assessed, what was not, and to which codes.
    scope: list[Text] = field(default_factory=list)
    omitted: list[Text] = field(default_factory=list)
    not_assessed: list[Gap] = field(default_factory=list)
    unused: list[UnusedData] = field(default_factory=list)
    codes: list[Text] = field(default_factory=list)
    chapters: list[Chapter] = field(default_factory=list)
    appendices: list[Chapter] = field(default_factory=list)
    # Tables written beside the report, by file stem.
    exports: dict[str, Callable[[], Table]] = field(default_factory=dict)
    # What to build and how to set it, for the summary.
    overview: list[Table] = field(default_factory=list)
    # The checks whose margin is real, and not there by construction; the tightest first.
    margins: list[str] = field(default_factory=list)
    preferences: Preferences = field(default_factory=Preferences)
    # Put off until it is read, since a study's runs never read it.
    comply: Callable[[], Matrix] = field(default_factory=lambda: lambda: Matrix([], []))

    @cached_property
    def _matrix(self) -> Matrix:
        return self.comply()

    @property
    def requirements(self) -> list[Requirement]:
        """The compliance matrix."""
        return self._matrix.requirements

    @property
    def provisions(self) -> list[Provision]:
        """What must be provided or done for the checks to hold."""
        return self._matrix.provisions

    @property
    def caveats(self) -> tuple[Text, ...]:
        """What any statement of the verdict must add."""
        return (Text("summary.unrated"),) * any(gap.id == "strength" for gap in self.not_assessed)

    @property
    def status(self) -> Status:
        return "fail" if any(check.status == "fail" for check in self.checks.values()) else "pass"

    @property
    def unwaived(self) -> list[str]:
        return [id for id, check in self.checks.items() if check.status == "fail" and id not in self.waivers]

    @property
    def outcome(self) -> str:
        """The status, or `waived` for a design whose every failure is waived."""
        return "waived" if self.status == "fail" and not self.unwaived else self.status

    def shown(self, id: str, value: Any) -> Any:
        """Another value of a result, ready to show: a gauge pressure reads against the air at the result's place."""
        return value - self.values[id].air_change if isinstance(value, float) and id in self.values else value

    def __getitem__(self, id: str) -> float | str:
        """The SI value of a result: `results["pipe.wall"]`."""
        return self.values[id].value

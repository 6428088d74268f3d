"""The rows of the compliance matrix, and what a design relies on."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from pipespec.data.references import Citation
from pipespec.record.text import Phrase, Text

Standing = Literal["met", "not_met", "provision", "not_applicable", "not_assessed"]


class Provision(NamedTuple):
    """What must be provided or done for the checks to mean anything."""

    id: str
    message: Phrase
    clause: Citation | None = None
    # So usual that only the matrix spells it out.
    routine: bool = False

    @property
    def cited(self) -> Phrase:
        return (
            Text("provisions.cited", text=self.message, clause=marked(self.clause))
            if self.clause
            else self.message
        )


class Requirement(NamedTuple):
    id: str
    clause: Citation
    subject: Phrase
    status: Standing
    checks: tuple[str, ...] = ()
    provision: Provision | None = None


class Matrix(NamedTuple):
    requirements: list[Requirement]
    provisions: list[Provision]


def marked(clause: Citation) -> str:
    """With a dagger if it is unconfirmed."""
    return f"{clause}{'' if clause.confirmed else '†'}"


def in_brief(provisions: Sequence[Provision]) -> list[Phrase]:
    """Each in a line, but for the routine ones, which are counted."""
    routine = sum(each.routine for each in provisions)
    spelt_out = [each.cited for each in provisions if not each.routine]
    return spelt_out + [Text("provisions.routine", count=routine)] * bool(routine)

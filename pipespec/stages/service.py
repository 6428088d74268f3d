"""What the shared stages ask of each kind of fluid."""

from typing import Protocol

from pipespec.stages.line.medium import Medium
from pipespec.stages.line.model import Profile
from pipespec.stages.sheet import Sheet


class Service(Protocol):
    @property
    def medium(self) -> Medium: ...

    @property
    def flow_id(self) -> str:
        """The result in which users of this fluid think of its flow."""

    def write_fluid(self, sheet: Sheet, profile: Profile) -> None:
        """The chapter on the fluid, which records `fluid.density` and `fluid.viscosity` at the inlet."""

    def write_method(self, sheet: Sheet, profile: Profile) -> None:
        """The friction law in words, and the flow."""

    def write_gradient(self, sheet: Sheet, profile: Profile) -> None:
        """The pressure gradient, worked at the inlet."""

    def write_remarks(self, sheet: Sheet, profile: Profile) -> None:
        """Whatever else this fluid adds to the hydraulics."""

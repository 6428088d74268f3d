"""The pipe of a line or of a network, under its loads."""

from collections.abc import Sequence
from dataclasses import dataclass

from pipespec.design.fluids.medium import Medium
from pipespec.design.pipe.rules import PipeRules
from pipespec.design.pipe.zones import Zone


@dataclass(frozen=True, eq=False)
class System:
    rules: PipeRules
    medium: Medium
    # In a network, a zone is all the pipes of one pressure zone that are made alike.
    zones: Sequence[Zone]
    # Those that can be the worst in a check.
    governing: Sequence[Zone]
    # The main pipe from one end to the other. A network has none.
    in_order: Sequence[Zone] = ()

    @property
    def length(self) -> float:
        """From end to end, or of all the pipe of a network."""
        return sum(zone.stretch.length for zone in self.in_order or self.zones)

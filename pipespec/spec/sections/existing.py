"""The `existing` section: a line that is already in the ground."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import BeforeValidator, model_validator

from pipespec.data.pipes import Grade
from pipespec.methods.constants import Array
from pipespec.methods.metal_loss import METHODS
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import GAUGE, WORDS, Section, about, choice, quantity, whole
from pipespec.spec.sections.route import LOCATION_CLASS
from pipespec.spec.sections.survey import as_file
from pipespec.spec.sections.tables import TableFile
from pipespec.spec.sections.testing import HOLD

ANOMALIES = "existing.anomalies"
_YEAR = whole(1880, 2200)


@dataclass(frozen=True, eq=False)
class Features:
    """An inspection's rows. A depth is a `share` of the wall, a `depth`, or both. What is not given is NaN."""

    names: list[str]
    lines: list[int]
    chainage: Array
    length: Array
    share: Array
    depth: Array
    wall: Array
    diameter: Array
    grades: list[Grade | None]

    @property
    def rows(self) -> Iterator[tuple[object, ...]]:
        """To compare two inspections by, whatever their units."""
        numbers = (self.chainage, self.length, self.share, self.depth, self.wall, self.diameter)
        columns = (np.nan_to_num(column, nan=-1).round(7).tolist() for column in numbers)
        return zip(self.names, self.grades, *columns, strict=True)


class Anomalies(TableFile):
    """The metal loss that an inspection found."""

    file: Annotated[str, WORDS] = about(
        "A CSV or XLSX table with chainage, depth and length; perhaps name, wall, outside_diameter, grade and smys."
    )
    method: Annotated[str, choice(METHODS)] = about("For the failure pressure.", "modified_b31g")
    depth_tolerance: Annotated[float, quantity("percent", "0 %", "30 %")] = about(
        "The tool's, as a share of the wall. It is added to each depth.", "0 %"
    )
    growth_rate: Annotated[float | None, quantity("corrosion_rate", "0.001 mm/yr", "10 mm/yr")] = about(
        "In depth. It gives each feature a remaining life.", None
    )
    interval: Annotated[float | None, quantity("years", "0.1 yr", "50 yr")] = about(
        "From this inspection to the next, which each feature must outlast.", None
    )

    @model_validator(mode="after")
    def _grows(self) -> Self:
        if self.interval and not self.growth_rate:
            raise Refusal("this has no effect without growth_rate", "add it", "interval")
        return self


StatedAnomalies = Annotated[
    Anomalies | None, BeforeValidator(as_file, json_schema_input_type=Anomalies | str | None)
]


class Existing(Section):
    """The records of a line in service. The classes under `route` are those of today."""

    design_class: Annotated[int | None, LOCATION_CLASS] = about(
        "The location class that a gas line was designed for. If absent, that of today.", None
    )
    test_pressure: Annotated[float, GAUGE] = about("The least that any point held in its last test.")
    test_duration: Annotated[float, HOLD] = about("For how long it was held.", "8 h")
    installed: Annotated[int | None, _YEAR] = about("The year. Older lines have lower test factors.", None)
    tested: Annotated[int | None, _YEAR] = about(
        "The year of that test. If absent, that of installation.", None
    )
    highest_pressure: Annotated[float | None, GAUGE] = about(
        "For a line from 1970 or before: the highest at which it ran in the five years to July 1970.", None
    )
    safe_pressure: Annotated[float | None, GAUGE] = about(
        "The operator's own limit, from the line's history.", None
    )
    anomalies: StatedAnomalies = about("A table of metal loss: its path, or the keys below.", None)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.installed and self.tested and self.tested < self.installed:
            raise Refusal("this is before the line was installed", "check the two years", "tested")
        return self

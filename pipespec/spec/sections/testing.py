"""The `testing` and `blowdown` sections."""

from dataclasses import replace
from typing import Annotated

from pipespec.codes.situation import TEST_MEDIA, WATER
from pipespec.spec.fields import CHAINAGE, PRESSURE, Auto, Section, about, choice, number, quantity, whole

HOLD = quantity("duration", "1 min", "240 h")
DISCHARGE = number(0.1, 1)


class Testing(Section):
    """How the pressure test is made. Its pressures are under `code`."""

    medium: Annotated[str, choice(TEST_MEDIA)] = about("Any but water has a cap on its stress.", WATER)
    hold_time: Annotated[float | None, HOLD] = about("If absent, the least that the code allows.", None)
    temperature: Annotated[float, quantity("temperature", "1 degC", "50 degC")] = about(
        "That of the medium in the pipe.", "15 degC"
    )
    gauges: Annotated[tuple[float, ...] | None, replace(CHAINAGE, many=True)] = about(
        "Where gauges stand. A section with none has one at its start.", None
    )


class Blowdown(Section):
    """Venting each valve section of a gas line."""

    time: Annotated[float, HOLD] = about("The longest that it may take.", "1 h")
    vent_diameter: Annotated[float | Auto, quantity("diameter", "3 mm", "1500 mm", auto=True)] = about(
        "The bore of each vent; auto finds the one that meets the time.", "auto"
    )
    vents: Annotated[int, whole(1, 2)] = about("Whether a section is vented from one end or both.", 2)
    discharge_coefficient: Annotated[float, DISCHARGE] = about("Of the vent with its valve.", 0.62)
    final_pressure: Annotated[float, PRESSURE] = about("At which it counts as empty.", "0.1 barg")

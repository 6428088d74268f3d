"""The `surge` section."""

from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Discriminator, Tag, model_validator

from pipespec.methods.transient.closure import NAMES, Characteristic
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import (
    CHAINAGE,
    GAUGE,
    Auto,
    Model,
    Section,
    about,
    choice,
    number,
    one_or_many,
    quantity,
    whole,
)

CLOSING_TIME = quantity("time", "0.01 s", "3600 s")
RUN_DOWN = quantity("time", "0.01 s", "600 s")
WAVE_SPEED = quantity("velocity", "50 m/s", "2000 m/s")
_SHARE = quantity("percent", "0 %", "100 %")


class Stroke(Model):
    """One point of a valve's characteristic."""

    opening: Annotated[float, _SHARE] = about("The share of its stroke.")
    coefficient: Annotated[float, _SHARE] = about("Its flow coefficient there, over that when wide open.")


class Closure(Model):
    closing_time: Annotated[float | Auto | None, replace(CLOSING_TIME, auto=True)] = about(
        "If absent, it shuts at once; auto finds the fastest that is safe.", None
    )
    characteristic: (
        Annotated[
            Annotated[str, choice(NAMES), Tag("<one>")] | Annotated[tuple[Stroke, ...], Tag("<many>")],
            Discriminator(one_or_many),
        ]
        | None
    ) = about("The kind of valve, or a list of points. If absent, the flow falls evenly to nothing.", None)

    @property
    def law(self) -> Characteristic | None:
        if isinstance(self.characteristic, tuple):
            return tuple(sorted((each.opening, each.coefficient) for each in self.characteristic))
        return self.characteristic

    @model_validator(mode="after")
    def _whole_stroke(self) -> Self:
        if self.characteristic and not self.closing_time:
            raise Refusal(
                "this has no effect without closing_time", "add one, or write auto", "characteristic"
            )
        if isinstance(law := self.law, tuple):
            rising = all(a[0] < b[0] and a[1] <= b[1] for a, b in pairwise(law))
            if not (law and rising and (law[0], law[-1]) == ((0, 0), (1, 1))):
                remedy = "give points that rise from 0 % and 0 % to 100 % and 100 %"
                raise Refusal("this is not a whole characteristic", remedy, "characteristic")
        return self


class Event(Closure):
    """A block valve that shuts, or a station that trips."""

    kind: Annotated[str, choice(("block_valve", "station_trip"))] = about("What happens.")
    at: Annotated[float | None, CHAINAGE] = about("The block valve's chainage.", None)
    station: Annotated[int | None, whole(0, 100)] = about(
        "The station that trips; 0 is the origin. If absent, each in turn.", None
    )
    run_down: Annotated[float | None, RUN_DOWN] = about(
        "The time in which its pumps lose half their speed. If absent, boosting.pump.run_down, or at once.",
        None,
    )

    @model_validator(mode="after")
    def _own_keys(self) -> Self:
        valve = self.kind == "block_valve"
        for key in ("station", "run_down") if valve else ("at", "closing_time", "characteristic"):
            if getattr(self, key) is not None:
                raise Refusal(f"this does not apply to a {self.kind}", "remove it", key)
        if valve and self.at is None:
            raise Refusal("a block valve needs its chainage", "add at")
        return self


class SurgeRelief(Model):
    """A fast relief valve, to a tank at the atmosphere's pressure."""

    at: Annotated[float | None, CHAINAGE] = about(
        "Its chainage. If absent, just before the outlet's valve.", None
    )
    set_pressure: Annotated[float | Auto, replace(GAUGE, auto=True)] = about(
        "At which it starts to open; auto is just above the most that it sees, flowing or shut in.", "auto"
    )
    cv: Annotated[float | Auto, replace(number(0.1, 1e5), auto=True)] = about(
        "Its flow coefficient; auto passes the line's whole flow.", "auto"
    )
    fl: Annotated[float, number(0.3, 1)] = about(
        "Its liquid pressure recovery factor, FL of IEC 60534, which sets where its flow chokes.", 0.9
    )


class Surge(Closure, Section):
    """A transient analysis of a pumped line. The outlet always shuts, as closing_time and characteristic say."""

    wave_speed: Annotated[float | None, WAVE_SPEED] = about(
        "In place of Korteweg's, for every pipe and fluid.", None
    )
    events: tuple[Event, ...] = about("What else may happen.", (), max_length=30)
    relief: SurgeRelief | None = about("A surge relief valve.", None)

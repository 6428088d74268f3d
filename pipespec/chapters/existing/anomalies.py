"""The chapter on metal loss: the worst feature worked through, a chart of all, and those to dig."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pipespec.chapters.sheet import MOST_ROWS, Sheet, column, table
from pipespec.design.existing import Losses
from pipespec.methods import metal_loss
from pipespec.record.blocks import Figure, Panel, Series, Table
from pipespec.record.text import Quantity, Text, chainage

_INPUTS = ("existing.anomalies",)
# Features that fall in one cell of so many, along each axis, share a mark.
_CELLS = 45
_NEXT = 8


def _worked(sheet: Sheet, losses: Losses, at: int) -> None:
    method, features = losses.asked.method, losses.features
    sheet.say(Text("anomalies.worked", name=features.names[at], at=chainage(features.chainage[at])))
    diameter, wall, length, share, strength, factor = (
        sheet.value(f"anomalies.{name}", values[at], "feature", inputs=_INPUTS)
        for name, values in (
            ("diameter", losses.diameter),
            ("wall", losses.wall),
            ("length", features.length),
            ("share", losses.share),
            ("strength", losses.strength),
            ("factor", losses.factor),
        )
    )
    if share.value >= 1:
        sheet.say("anomalies.through")
        return
    z = sheet.step("anomalies.slenderness", metal_loss.slenderness(length, diameter, wall))
    sound, long = (
        metal_loss.sound_burst(method, strength, diameter, wall),
        z.value > metal_loss.LONG_DEFECT.get(method, np.inf),
    )
    if long and method == "b31g":
        failure = sound * (1 - share)
    else:
        bulging = sheet.step(
            "anomalies.bulging", metal_loss.long_bulging(z) if long else metal_loss.short_bulging(method, z)
        )
        area = metal_loss.AREA_FACTORS[method]
        failure = metal_loss.weakened(sound, share if area == 1 else area * share, bulging)
    sheet.step("anomalies.safe", factor * sheet.step("anomalies.failure", failure, losses.clause))


def _chart(losses: Losses, worked: int) -> Iterator[Figure]:
    length, share = losses.features.length, losses.share
    cell = np.floor(length / length.max() * _CELLS) * (_CELLS + 1) + np.floor(share * _CELLS)

    def marks(chosen: NDArray[np.bool_]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        own = np.flatnonzero(chosen)
        kept = own[np.unique(cell[own], return_index=True)[1]]
        return length[kept], share[kept]

    lengths = np.linspace(0.0, 1.0, 120) ** 2 * 1.05 * length.max()
    series = (
        Series(Text("anomalies.sound"), *marks(~losses.unsafe), "passing"),
        Series(Text("anomalies.unsafe"), *marks(losses.unsafe), "failing"),
        Series(Text("anomalies.allowed"), lengths, losses.allowed_share(lengths, worked), "limit"),
    )
    caption = Text(
        "anomalies.chart",
        wall=Quantity(float(losses.wall[worked]), "diameter"),
        pressure=Quantity(float(losses.pressure[worked]), "gauge"),
    )
    yield Figure(caption, column("anomalies.length"), (Panel(column("anomalies.share"), series, 1.2),))


def _listed(losses: Losses, caption: str, order: NDArray[np.intp], note: Text | None = None) -> Table:
    features = losses.features
    found = {
        "word.chainage": features.chainage,
        "anomalies.wall": losses.wall,
        "anomalies.share": losses.share,
        "anomalies.length": features.length,
        "anomalies.pressure": losses.pressure,
        "anomalies.failure": losses.failure,
        "anomalies.safe": losses.safe,
        **({"anomalies.life": losses.life} if losses.asked.growth_rate else {}),
    }
    names = [features.names[at] for at in order.tolist()]
    rows = zip(names, *(each[order].tolist() for each in found.values()), strict=True)
    return table(caption, ("anomalies.feature", *found), rows, note=note)


def write_anomalies(sheet: Sheet, losses: Losses) -> None:
    asked, worst, to_dig, count = losses.asked, int(losses.used.argmax()), losses.to_dig, len(losses.share)
    sheet.chapter("anomalies")
    for name, value in (
        ("count", count),
        ("to_dig", len(to_dig)),
        ("least_failure", losses.failure.min()),
        ("least_safe", losses.safe.min()),
        ("least_life", losses.life.min()),
    ):
        sheet.value(f"anomalies.{name}", value, "features", inputs=_INPUTS, uses=["pipe.design_pressure"])
    sheet.say(
        Text("anomalies.method", file=asked.file, count=count),
        f"anomalies.by_{sheet.setting('existing.anomalies.method')}",
        Text("anomalies.tolerance", value=Quantity(asked.depth_tolerance, "percent"))
        if asked.depth_tolerance
        else None,
        Text("anomalies.growth", value=Quantity(asked.growth_rate, "corrosion_rate"))
        if asked.growth_rate
        else None,
        cite=[losses.clause],
    )
    if len(odd := losses.other_wall):
        sheet.warn(Text("anomalies.other_wall", count=len(odd), name=losses.features.names[odd[0]]))
    if len(odd := losses.other_pipe):
        sheet.warn(Text("anomalies.other_pipe", count=len(odd), name=losses.features.names[odd[0]]))
    _worked(sheet, losses, worst)
    sheet.add(lambda: _chart(losses, worst))
    sheet.results.exports["anomalies"] = lambda: _listed(losses, "anomalies.title", np.arange(count))
    sheet.results.exports["dig-list"] = lambda: _listed(losses, "anomalies.dig_list", to_dig)
    if len(to_dig):
        sheet.add(_listed(losses, "anomalies.dig_list", to_dig[:MOST_ROWS], Text("anomalies.dig_order")))
    else:
        nearest = np.lexsort((-losses.used, np.nan_to_num(losses.life)))[:_NEXT]
        sheet.add(_listed(losses, "anomalies.nearest", nearest, Text("anomalies.all")))
    sheet.headline("anomalies.to_dig", "anomalies.least_safe", "anomalies.least_life")
    blanks = sheet.blanks("anomalies", "count", "to_dig", "least_safe")
    sheet.conclude(losses.checks(), Text("anomalies.finding", **blanks))

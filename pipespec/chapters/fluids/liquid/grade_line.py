"""What a liquid adds to the hydraulics: the grade line, slack flow, low velocity, and the system curves."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pipespec.chapters.hydraulics.profile_views import by_case, thinned
from pipespec.chapters.sheet import Sheet, column
from pipespec.design.line import inverse
from pipespec.design.line.grid import ends
from pipespec.design.line.measures import slack
from pipespec.design.line.model import Profile
from pipespec.design.line.solver import solve
from pipespec.design.whole.model import Design
from pipespec.methods import liquid
from pipespec.methods.constants import Array
from pipespec.record.blocks import Block, Figure, Panel, Series
from pipespec.record.text import Phrase, Quantity, Text, chainage

_FLOW_SHARES = np.linspace(0.3, 1.3, 11)
_MOST_SIZES = 7


def _figure(design: Design) -> Figure:
    grid = design.line.grid

    def grade(profile: Profile) -> Array:
        return np.asarray(
            grid.elevation + liquid.head(profile.pressure - grid.air, profile.at_nodes("density"))
        )

    limit = ends(grid.elevation) + liquid.head(design.run.maop_along, design.profile.cells.density[:, None])
    stations = np.append(np.zeros(1 if design.profile.duty.source else 0, dtype=int), grid.station_cells)
    series = (
        *by_case(design, "liquid.grade_line", grade),
        *(
            [thinned(Text("liquid.maop_head"), ends(grid.distance).ravel(), limit.ravel(), "limit")]
            if design.brief.rules.book.rates_pipe
            else []
        ),
        thinned(Text("liquid.ground"), grid.distance, grid.elevation, "ground"),
        Series(Text("item.pump"), grid.distance[stations], grid.elevation[stations], "marks"),
    )
    return Figure(
        Text("liquid.grade_figure"), column("word.chainage"), (Panel(column("word.elevation"), series, 1.3),)
    )


def _against_boiling(design: Design) -> Figure:
    grid = design.line.grid
    least = np.fmax.reduce([each.valid(each.keeps_phase - grid.air_change) for each in design.profiles])
    series = (
        *by_case(design, "hydraulics.flowing", lambda each: each.shown_pressure),
        thinned(Text("dense.least"), grid.distance, least, "limit"),
    )
    return Figure(Text("dense.figure"), column("word.chainage"), (Panel(column("word.pressure"), series),))


def write_grade_line(sheet: Sheet, design: Design) -> None:
    profile = design.profile
    if design.line.medium.envelope:
        sheet.heading("dense.keeping")
        sheet.say("dense.keeping_method")
        sheet.add(lambda: [_against_boiling(design)])
    else:
        sheet.heading("liquid.grade_line")
        if not sheet.stated("hydraulics.min_pressure"):
            sheet.default("hydraulics.min_pressure", profile.duty.min_pressure)
        sheet.say(Text("liquid.grade_method", least=Quantity(profile.duty.min_pressure, "pressure")))
        sheet.add(lambda: [_figure(design)])
    if not design.flows:
        return
    air = design.line.grid.air_change
    with sheet.under_air(air[profile.pressure.argmin()]):
        sheet.value(
            "hydraulics.lowest_pressure",
            profile.pressure.min(),
            "solver",
            uses=["hydraulics.outlet_pressure"],
        )
    for run in (runs := slack(design.profiles)):
        id = f"hydraulics.back_pressure[{run.station}]" if run.station else "hydraulics.back_pressure"
        with sheet.under_air(air[run.node]):
            sheet.value(id, run.back_pressure, "keeps_full", uses=["hydraulics.lowest_pressure"])
        blanks: dict[str, Phrase] = {
            "start": chainage(run.start),
            "end": chainage(run.end),
            "back": sheet.quantity(id),
        }
        if run.start == run.end:
            warning = Text("liquid.hold", at=blanks["end"], back=blanks["back"])
        elif run.station:
            warning = Text("liquid.slack_before", number=run.station, **blanks)
        else:
            warning = Text("dense.slack" if design.line.medium.envelope else "liquid.slack", **blanks)
        sheet.say(warning)
        sheet.warn(warning)
    if not runs:
        sheet.say("dense.full" if design.line.medium.envelope else "liquid.full")
    slowest = min(
        float(flowing.velocity.min()) for each in design.profiles for flowing in (each.cells, *each.in_loop)
    )
    if not design.line.medium.envelope and slowest < (least := sheet.given("hydraulics.min_velocity").value):
        sheet.warn(
            Text("liquid.slow", value=Quantity(slowest, "velocity"), least=Quantity(least, "velocity"))
        )


def system_curves(candidates: Sequence[Design], density: float) -> Iterator[Block]:
    """The loss to friction and elevation against flow, with no stations, for each size that can pass the flow."""
    series = []
    for candidate in [each for each in candidates if each.flows][:_MOST_SIZES]:
        line, duty = replace(candidate.line, boosters=()), candidate.profile.duty
        flows = np.maximum(duty.flow * _FLOW_SHARES, inverse.least_flow(line, duty))
        top = inverse.INLET_PRESSURES[1]
        drops = [
            top - solve(line, replace(duty, flow=x, inlet_pressure=top, on_curve=False)).outlet_pressure
            for x in flows.tolist()
        ]
        series.append(Series(str(candidate.size), flows / density, np.array(drops)))
    if series:
        panel = Panel(column("hydraulics.pressure_drop"), tuple(series), 1.15)
        yield Figure(Text("liquid.system_curves"), column("hydraulics.volume_flow"), (panel,))

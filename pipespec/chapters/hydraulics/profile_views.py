"""The solved profile as tables and as a figure."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pipespec.chapters.sheet import column, table
from pipespec.design.line.grid import ends
from pipespec.design.line.model import Profile
from pipespec.design.whole.model import Design
from pipespec.methods.constants import Array
from pipespec.methods.multiphase.stream import PATTERNS
from pipespec.methods.numerics import outline
from pipespec.record.blocks import Column, Figure, Panel, Series, Style, Table
from pipespec.record.text import Phrase, Text

_PLOTTED_SPANS = 400
_MOST_CURVES = 7


def thinned(label: Phrase, distance: Array, curve: Array, style: Style = "line") -> Series:
    nodes = outline(distance, [curve], _PLOTTED_SPANS) if len(distance) > 2 * _PLOTTED_SPANS else slice(None)
    return Series(label, distance[nodes], curve[nodes], style)


def tabulated_nodes(profile: Profile, spans: int) -> NDArray[np.intp]:
    """Evenly spaced nodes, with the summit, the low point and the extremes of pressure."""
    grid, pressure = profile.line.grid, profile.valid(profile.pressure)
    even = np.searchsorted(grid.distance, np.linspace(grid.distance[0], grid.distance[-1], spans + 1) - 1e-6)
    nodes = np.union1d(even, outline(grid.distance, [grid.elevation, pressure], max(spans // 8, 1)))
    nodes = np.union1d(nodes, np.append(grid.station_cells, grid.station_cells + 1))
    return nodes[nodes < max(profile.reached, 1)]


def profile_table(
    caption: Text | str, profile: Profile, nodes: NDArray[np.intp] | slice, *, full: bool
) -> Table:
    grid = profile.line.grid
    columns: dict[Column, Array] = {
        column("word.chainage"): grid.distance,
        column("word.elevation"): grid.elevation,
        column("word.pressure"): profile.shown_pressure,
        column("word.temperature"): profile.valid(profile.temperature),
        **{
            Column(Text(f"short.{key}"), column(key).kind): profile.at_nodes(key)
            for key in profile.cells.extra
        },
        column("word.density"): profile.at_nodes("density"),
        column("word.velocity"): profile.at_nodes("velocity"),
    }
    if profile.cells.pattern is not None:
        names = [Text(f"pattern.{name}") for name in PATTERNS]
        codes = np.append(profile.cells.pattern[0], profile.cells.pattern)[nodes]
        values = np.column_stack([each[nodes] for each in columns.values()]).tolist()
        rows = [
            (*row, names[code] if math.isfinite(row[2]) else None)
            for row, code in zip(values, codes, strict=True)
        ]
        return table(caption, (*columns, "multiphase.pattern"), rows)
    if full:
        columns[column("short.reynolds")] = profile.at_nodes("reynolds")
        columns[column("short.factor")] = profile.at_nodes("factor")
    # As lists, a million rows would take four times the memory.
    cells: Any = np.column_stack([each[nodes] for each in columns.values()])
    return replace(table(caption, columns, ()), rows=cells if full else cells.tolist())


def ground_panel(profile: Profile) -> Panel:
    route = profile.line.route
    return Panel(column("word.elevation"), (thinned(None, route.distance, route.elevation, "ground"),), 0.45)


def by_case(design: Design, name: str, curve: Callable[[Profile], Array]) -> list[Series]:
    """A curve for each case, labelled with its name; or with no cases, the one curve under `name`."""
    distance = design.line.grid.distance
    return [thinned(p.duty.case or Text(name), distance, curve(p)) for p in design.profiles[:_MOST_CURVES]]


def pressure_figure(design: Design) -> Figure:
    profile, atmosphere = design.profile, design.line.route.atmosphere
    edges = ends(design.line.grid.distance).ravel()
    needs = [(tap.chainage, tap.min_pressure) for tap in profile.duty.taps if tap.min_pressure]
    at, least = np.array([*needs, (profile.line.route.end, profile.duty.delivery_pressure)]).T
    least = least - profile.line.route.air_change(at)
    maop = Text("short.maop_pointwise" if design.zones[0].tested_pointwise else "short.maop")
    series = (
        *by_case(design, "hydraulics.flowing", lambda each: each.shown_pressure),
        *(
            [thinned(maop, edges, design.run.maop_along.ravel() + atmosphere, "limit")]
            if design.brief.rules.book.rates_pipe
            else []
        ),
        Series(Text("delivery.min_pressure"), at, least, "marks"),
    )
    panels = (
        Panel(column("word.pressure"), series),
        *[ground_panel(profile)] * bool(np.ptp(profile.line.route.elevation)),
    )
    return Figure(Text("hydraulics.figure"), column("word.chainage"), panels)

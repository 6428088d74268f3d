"""A station's schematic, in the usual symbols."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Circle, Polygon

from pipespec.record.blocks import Part, Schematic
from pipespec.record.display import Display
from pipespec.report.figures import as_svg, house_style

_INK = "#17406b"
_RUN_GAP = 1.9
Points = Sequence[tuple[float, float]]
_BOW_TIE: Points = ((-0.3, -0.2), (0.3, 0.2), (0.3, -0.2), (-0.3, 0.2))
_STEM: Points = ((0, 0), (0, 0.45))
_DOME: Points = [(0.24 * np.cos(a), 0.45 + 0.17 * np.sin(a)) for a in np.linspace(0, np.pi, 12)]
# The outlines of each symbol, about its place on the pipe. One of two points is a line.
_SHAPES: dict[str, tuple[Points, ...]] = {
    "valve": (_BOW_TIE,),
    "regulator": (_STEM, _BOW_TIE, _DOME),
    "slam_shut": (_STEM, _BOW_TIE, ((-0.14, 0.4), (0.14, 0.4), (0.14, 0.66), (-0.14, 0.66))),
    "joint": (((-0.07, -0.24), (0.07, -0.24), (0.07, 0.24), (-0.07, 0.24)),),
    "filter": (((-0.32, 0), (0, 0.32), (0.32, 0), (0, -0.32)), ((0, -0.32), (0, 0.32))),
    "heater": (((-0.32, -0.26), (0.32, -0.26), (0.32, 0.26), (-0.32, 0.26)), ((-0.32, -0.26), (0.32, 0.26))),
    "orifice": (((-0.08, -0.26), (-0.08, 0.26)), ((0.08, -0.26), (0.08, 0.26))),
    "meter": (),
    "gauge": (_STEM,),
    "relief": (
        _STEM,
        ((0, 0.7), (-0.17, 0.42), (0.17, 0.42)),
        ((0, 0.7), (0.28, 0.87), (0.28, 0.53)),
        ((0, 0.7), (0, 1.05)),
    ),
}
# The height and radius of a dial.
_DIALS = {"gauge": (0.66, 0.22), "meter": (0.0, 0.3)}


def _part(axes: Axes, part: Part, x: float, y: float) -> None:
    look = {"edgecolor": _INK, "facecolor": "white", "linewidth": 0.8, "zorder": 3}
    for outline in _SHAPES[part.symbol]:
        axes.add_patch(Polygon(np.add(outline, (x, y)), closed=True, **look))
    if part.symbol in _DIALS:
        height, radius = _DIALS[part.symbol]
        axes.add_patch(Circle((x, y + height), radius, **look))
        axes.plot([x, x + 0.13], [y + height, y + height + 0.13], color=_INK, linewidth=0.8, zorder=4)
    axes.text(x, y - 0.42, part.tag, ha="center", va="top", fontsize=7)


def schematic_svg(schematic: Schematic, display: Display) -> bytes:
    before, longest = len(schematic.before), max(map(len, schematic.runs))
    split, join = before + 0.7, before + longest + 1.3
    end, bottom = join + len(schematic.after) + 0.7, -_RUN_GAP * (len(schematic.runs) - 1)
    with house_style():
        canvas = Canvas(figsize=(6.3, 6.3 * (3.4 - bottom) / (end + 0.4)))
        axes = canvas.add_axes((0, 0, 1, 1), xlim=(-0.2, end + 0.2), ylim=(bottom - 1, 2.4))
        axes.set_axis_off()
        axes.annotate("", (end, 0), (0, 0), arrowprops={"arrowstyle": "-|>", "color": _INK, "linewidth": 1})
        for index, part in enumerate(schematic.before):
            _part(axes, part, index + 0.9, 0)
        for row, run in enumerate(schematic.runs):
            y = -_RUN_GAP * row
            axes.plot([split, split, join, join], [0, y, y, 0], color=_INK, linewidth=1)
            for index, part in enumerate(run):
                _part(axes, part, (split + join - len(run) + 1) / 2 + index, y)
        for index, part in enumerate(schematic.after):
            _part(axes, part, join + index + 0.7, 0)
        axes.plot(
            [join - 0.35] * 2, [bottom - 0.9, 1.9], color="#b3261e", linewidth=0.7, linestyle=(0, (4, 2))
        )
        axes.text(join - 0.55, 1.6, display(schematic.inlet), ha="right", fontsize=8.5)
        axes.text(join - 0.15, 1.6, display(schematic.outlet), ha="left", fontsize=8.5)
        return as_svg(canvas)

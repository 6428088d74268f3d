"""What there is to buy."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from pipespec.data.pipes import UNGRADED, Size
from pipespec.design.line.grid import Pipe
from pipespec.design.pipe.run import Run
from pipespec.design.pipe.zones import Zone
from pipespec.record.text import Phrase, Quantity, Text


@dataclass(frozen=True)
class Material:
    """A line of the materials list. `item` is a stable name, with its wording at `item.NAME`."""

    item: str
    specification: Phrase
    count: int | None = None
    length: float | None = None
    mass: float | None = None
    # For pricing: the pipe that it is or goes on, and its name in a catalogue.
    size: Size | None = None
    grade: str | None = None
    name: str | None = None


def by_pipe(zones: Iterable[Zone]) -> dict[Pipe, list[Zone]]:
    groups = defaultdict(list)
    for zone in zones:
        groups[zone.pipe].append(zone)
    return groups


def pipe_specification(pipe: Pipe) -> Text:
    return Text(
        "materials.ungraded"
        if pipe.grade == UNGRADED
        else "materials.plastic"
        if pipe.grade.plastic
        else "materials.pipe",
        size=str(pipe.size),
        wall=Quantity(pipe.wall, "diameter"),
        grade=pipe.grade.name,
    )


def run_materials(run: Run, size: Size, fittings: Mapping[str, int]) -> list[Material]:
    """`size` is that of its valves and fittings."""
    found = [
        Material(
            "line_pipe",
            pipe_specification(pipe),
            None,
            sum(z.stretch.length for z in zones),
            sum(z.steel for z in zones),
            pipe.size,
            pipe.grade.name,
        )
        for pipe, zones in by_pipe(run.zones).items()
    ]
    rated: Phrase = Text("materials.rated", size=str(size), flange=max(z.flange_class for z in run.zones))
    if run.zones[0].pipe.grade.plastic:
        rated = Text("materials.fused", size=str(size))
    if not run.zones[0].code.rates_pipe:
        rated = str(size)
    if run.block_valves:
        found.append(Material("block_valve", rated, run.block_valves, size=size))
    for name, count in fittings.items():
        found.append(Material(name, rated if name.endswith("valve") else str(size), count))
    return found

"""Junctions, reservoirs and tanks, with their demands and heads at time zero."""

from collections import defaultdict
from dataclasses import dataclass, field

from pipespec.importing.draft import Draft, Names
from pipespec.importing.epanet_inp import Line, Sections, is_number
from pipespec.importing.epanet_options import Options
from pipespec.methods.constants import GRAVITY

# The peak demand is looked for in no more periods than this.
_MAXIMUM_PERIODS = 10_000


class Patterns:
    def __init__(self, sections: Sections, options: Options, draft: Draft) -> None:
        self.period, self.factors = options.period, dict[str, list[float]]()
        for line in sections["PATTERNS"]:
            factors = [line.value(at, "multiplier") for at in range(1, max(len(line.words), 2))]
            self.factors.setdefault(line.words[0], []).extend(factors)
        for name, factors in self.factors.items():
            if len(set(factors)) > 1:
                draft.lose("patterns, but for their period at time zero", name)

    def factor(self, name: str, later: int = 0) -> float:
        """At time zero, or so many periods later. With no such pattern, 1."""
        factors = self.factors.get(name, [1.0])
        return factors[(self.period + later) % len(factors)]

    def named(self, line: Line, at: int) -> str:
        """The pattern that this word names, or nothing if the line ends before it."""
        if at >= len(line.words):
            return ""
        line.lookup(at, "pattern", self.factors)
        return line.words[at]


@dataclass
class Nodes:
    """By their ids in the file."""

    names: dict[str, str] = field(default_factory=dict)
    # The initial level of each tank, in the file's unit.
    levels: dict[str, float] = field(default_factory=dict)
    empty: set[str] = field(default_factory=set)
    full: set[str] = field(default_factory=set)


def refuse_repeats(lines: list[Line], what: str) -> None:
    first: dict[str, Line] = {}
    for line in sorted(lines, key=lambda line: line.number):
        if (earlier := first.setdefault(line.words[0], line)) is not line:
            raise line.refuse(f"the {what} on line {earlier.number} has this id too", "give each its own")


def _read_storage(line: Line, options: Options, patterns: Patterns, nodes: Nodes, draft: Draft) -> None:
    """In either section, EPANET takes a line of up to three words for a reservoir, and a longer one for a tank."""
    id, elevation, level = line.words[0], line.value(1, "elevation or head"), 0.0
    if len(line.words) <= 3:
        elevation *= patterns.factor(patterns.named(line, 2))
    else:
        level, minimum, maximum, diameter = (
            line.value(at, what, minimum=0)
            for at, what in enumerate(("initial level", "minimum level", "maximum level", "diameter"), 2)
        )
        overflows = len(line.words) > 8 and line.choice(8, "overflow", ("YES", "NO")) == "YES"
        # With no diameter it is a reservoir, and never empties or fills.
        if diameter or line.words[7:8] not in ((), ("*",)):
            if not minimum <= level <= maximum:
                raise line.refuse("the initial level is outside the minimum and maximum", "mend the levels")
            nodes.levels[id] = level
            draft.lose("the storage of tanks; each holds its initial level", id)
            if level <= minimum:
                nodes.empty.add(id)
            if level >= maximum and not overflows:
                nodes.full.add(id)
    name = nodes.names[id] = draft.node(id, elevation * options.length, line.number)
    draft.nodes[name]["pressure"] = level * options.length * options.density * GRAVITY / 1e5


def _read_demands(
    sections: Sections, options: Options, patterns: Patterns, nodes: Nodes, draft: Draft
) -> None:
    demands = {
        line.words[0]: [(line.value(2, "demand", 0.0), patterns.named(line, 3))]
        for line in sections["JUNCTIONS"]
    }
    listed = defaultdict[str, list[tuple[float, str]]](list)
    for line in sections["DEMANDS"]:
        line.lookup(0, "node", nodes.names)
        if line.words[0] in demands:
            listed[line.words[0]].append((line.value(1, "demand"), patterns.named(line, 2)))
        else:
            draft.lose("demands at tanks and reservoirs, which EPANET also ignores", line.words[0])
    scale, totals = options.flow * options.density * options.demand_multiplier, defaultdict[str, float](float)
    # Those under [DEMANDS] take the place of the junction's own.
    for id, categories in (demands | listed).items():
        for base, stated in categories:
            pattern = stated or options.default_pattern
            draft.drawn[nodes.names[id]] += base * patterns.factor(pattern) * scale
            totals[pattern] += max(base, 0) * scale
    periods = max((len(patterns.factors.get(pattern, ())) for pattern in totals), default=0)
    history = [
        sum(total * max(patterns.factor(pattern, later), 0) for pattern, total in totals.items())
        for later in range(min(periods, _MAXIMUM_PERIODS))
    ]
    if history and max(history) > history[0] * 1.001:
        draft.remarks.append(
            f"The demand at time zero is {history[0]:.4g} kg/s, and its patterns peak at {max(history):.4g} kg/s. "
            "The peak is not checked until it is added as an operating case."
        )


def read_nodes(sections: Sections, options: Options, patterns: Patterns, draft: Draft) -> Nodes:
    nodes, storage = Nodes(), [*sections["RESERVOIRS"], *sections["TANKS"]]
    refuse_repeats(lines := [*sections["JUNCTIONS"], *storage], "node")
    draft.node_names = Names(line.words[0] for line in lines)
    for line in sections["JUNCTIONS"]:
        elevation = line.value(1, "elevation", 0.0) * options.length
        nodes.names[line.words[0]] = draft.node(line.words[0], elevation, line.number)
    for line in storage:
        _read_storage(line, options, patterns, nodes, draft)
    _read_demands(sections, options, patterns, nodes, draft)
    for line in sections["COORDINATES"]:
        if line.words[0] in nodes.names and len(line.words) > 2 and all(map(is_number, line.words[1:3])):
            draft.place(
                nodes.names[line.words[0]], *(float(word) * options.length for word in line.words[1:3])
            )
        else:
            draft.lose(
                "coordinates that are unreadable or of no node, which EPANET also ignores", line.words[0]
            )
    return nodes

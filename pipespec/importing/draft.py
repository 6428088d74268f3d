"""A network as another program's file gives it, in SI, with a list of all that could not be carried over."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

Row = dict[str, Any]
# The way that flow may pass, from a link's start to its end or back.
Passage = Literal["both", "forward", "backward", "shut"]
_MAXIMUM_NAMED = 5
# What a spec accepts, in SI.
_BORES = (0.004, 2.3)
_VALVE_BORES = (0.005, 2.5)
_LENGTHS = (0.01, 2e6)
_C_FACTORS = (30.0, 200.0)
_MAXIMUM_ROUGHNESS = 0.003
_MAXIMUM_PIPE_K = 1e6
_MAXIMUM_VALVE_K = 1e9
_MAXIMUM_COORDINATE = 4e7
_MAXIMUM_PUMP_FLOW = 1e5 / 3600
MAXIMUM_PUMP_HEAD = 5000.0
# Of the head, between a smooth curve and the straight lines that stand for it.
_CURVE_TOLERANCE = 3e-4


class Ends(NamedTuple):
    """A link's name and nodes in the spec, and its line in the source file if that has lines."""

    name: str
    start: str
    end: str
    line: int | None = None


def named(text: object) -> str:
    """A name that results can carry, and that no spreadsheet takes for a formula or our tables for a comment."""
    plain = unicodedata.normalize("NFC", str(text))[:200].strip()
    return re.sub(r"^(?=[-=+@#])", "_", re.sub(r'[\[\]",;|\x00-\x1f]', "_", plain))


class Names:
    """Gives out names that differ from one another, and from those that the file itself uses."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self.reserved, self.given = set(reserved), set[str]()

    def take(self, wanted: str, *, stated: bool = False) -> str:
        name = stem = named(wanted) or "_"
        number = 1
        while name in self.given or (name in self.reserved and not (stated and name == wanted)):
            name = f"{stem} {(number := number + 1)}"
        self.given.add(name)
        return name


def sampled(head: Callable[[float], float], first: float, last: float) -> list[tuple[float, float]]:
    """Points of a smooth pump curve between two flows, close enough for straight lines to stand for it."""
    floor = min(head(first), 100.0) / 2

    def after(low: float, high: float, depth: int) -> list[float]:
        middle = (low + high) / 2
        error = abs(head(middle) - (head(low) + head(high)) / 2)
        if depth > 20 or (depth > 1 and error <= _CURVE_TOLERANCE * max(head(middle), floor)):
            return [high]
        return after(low, middle, depth + 1) + after(middle, high, depth + 1)

    return [(flow, max(head(flow), 0.0)) for flow in (first, *after(first, last, 0))]


def _within(value: float, limits: tuple[float, float]) -> float:
    return min(max(value, limits[0]), limits[1])


def _rough_factor(roughness: float, bore: float) -> float:
    """The Darcy factor in fully rough flow."""
    return 0.25 / math.log10(min(roughness / bore, 1.0) / 3.7) ** 2


@dataclass
class Draft:
    fluid: Row = field(default_factory=dict)
    temperature: float = 288.15
    hydraulics: Row = field(default_factory=dict)
    conditions: Row = field(default_factory=dict)
    # What state of the source this is, for the reader of the spec.
    remarks: list[str] = field(default_factory=list)
    nodes: dict[str, Row] = field(default_factory=dict)
    # Under their keys in `network`.
    links: dict[str, list[Row]] = field(default_factory=dict)
    node_names: Names = field(default_factory=Names)
    link_names: Names = field(default_factory=Names)
    # The line of the source file for each list and name.
    lines: dict[tuple[str, str], int | None] = field(default_factory=dict)
    # Mass flow that leaves at each node.
    drawn: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    _lost: Counter[str] = field(default_factory=Counter)
    _examples: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def lose(self, what: str, name: str = "", count: int = 1) -> None:
        """Lists something as not carried over, or as changed on the way."""
        self._lost[what] += count
        if name and len(examples := self._examples[what]) <= _MAXIMUM_NAMED:
            examples.append(name[:40])

    @property
    def losses(self) -> list[str]:
        lines = []
        for what, count in self._lost.items():
            names = self._examples[what]
            shown = ", ".join(names[:_MAXIMUM_NAMED] + ["..."] * (len(names) > _MAXIMUM_NAMED))
            lines += [f"{what}: {count}" + f" ({shown})" * bool(names)] * bool(count)
        return lines

    def _name(self, names: Names, wanted: str) -> str:
        if (name := names.take(wanted, stated=True)) != wanted:
            self.lose("names that a spec cannot carry, which are changed", f"{named(wanted)} is {name}")
        return name

    def node(self, wanted: str, elevation: float, line: int | None = None) -> str:
        """Adds a node, and returns its name in the spec."""
        name = self._name(self.node_names, wanted)
        self.nodes[name], self.lines["nodes", name] = {"elevation": elevation}, line
        return name

    def ends(self, wanted: str, start: str, end: str, line: int | None = None) -> Ends:
        return Ends(self._name(self.link_names, wanted), start, end, line)

    def place(self, node: str, east: float, north: float) -> None:
        if max(abs(east), abs(north)) > _MAXIMUM_COORDINATE:
            self.lose("coordinates beyond 40,000 km", node)
        else:
            self.nodes[node].update(east=east, north=north)

    def link(self, kind: str, ends: Ends, **keys: Any) -> None:
        self.links.setdefault(kind, []).append(
            {"name": ends.name, "from": ends.start, "to": ends.end, **keys}
        )
        self.lines[kind, ends.name] = ends.line

    def split(self, ends: Ends, role: str, *, at_start: bool = True) -> tuple[Ends, Ends]:
        """Makes room for a fitting at one end of a link. Returns the fitting, facing inwards, and the link."""
        outer, inner = ends.start if at_start else ends.end, self.node_names.take(f"{ends.name} {role}")
        self.nodes[inner] = {key: value for key, value in self.nodes[outer].items() if key != "pressure"}
        self.lines["nodes", inner] = ends.line
        fitting = Ends(self.link_names.take(f"{ends.name} {role}"), outer, inner, ends.line)
        return fitting, ends._replace(start=inner) if at_start else ends._replace(end=inner)

    def _restricted(self, ends: Ends, passage: Passage) -> Ends:
        """Adds the valve that limits a link to this passage, and returns what is left of the link."""
        if passage == "shut":
            # Shut at its lower end, a pipe hangs full from the upper one and so is never under vacuum.
            rises = self.nodes[ends.start]["elevation"] <= self.nodes[ends.end]["elevation"]
            valve, ends = self.split(ends, "valve", at_start=rises)
            self.link("valves", valve, open="no")
        elif passage != "both":
            valve, ends = self.split(ends, "check valve", at_start=passage == "forward")
            self.link("check_valves", valve)
        return ends

    def valve(self, ends: Ends, bore: float, loss: float, passage: Passage = "both") -> None:
        if passage != "shut":
            ends = self._restricted(ends, passage)
        # K refers to the bore, so this leaves the loss as it was.
        loss *= ((allowed := _within(bore, _VALVE_BORES)) / bore) ** 4
        if loss > _MAXIMUM_VALVE_K:
            self.lose("loss coefficients of valves above 1e9, which are now 1e9", ends.name)
        self.link(
            "valves",
            ends,
            open="no" if passage == "shut" else "yes",
            loss_coefficient=min(loss, _MAXIMUM_VALVE_K),
            inside_diameter=allowed,
        )

    def pipe(
        self,
        ends: Ends,
        length: float,
        bore: float,
        loss: float,
        passage: Passage = "both",
        *,
        c_factor: float | None = None,
        roughness: float | None = None,
        wall: float | None = None,
    ) -> None:
        """Adds a pipe. What lies outside a spec's limits is brought within them at the same head loss."""
        friction: Row = {}
        if bore < _BORES[0]:
            self.lose("bores below 4 mm; the pipes are now shut, with a bore of 4 mm", ends.name)
            bore, passage = _BORES[0], "shut"
        if roughness is not None:
            friction["roughness"] = min(roughness, _MAXIMUM_ROUGHNESS)
            if roughness > _MAXIMUM_ROUGHNESS:
                self.lose("roughnesses above 3 mm; the excess is now a loss coefficient", ends.name)
                loss += (
                    (_rough_factor(roughness, bore) - _rough_factor(_MAXIMUM_ROUGHNESS, bore)) * length / bore
                )
        if c_factor is not None:
            friction["c_factor"] = _within(c_factor, _C_FACTORS)
            if friction["c_factor"] != c_factor:
                self.lose(
                    "C factors outside 30 to 200; the length is changed to keep the head loss", ends.name
                )
                length *= (friction["c_factor"] / c_factor) ** 1.852
        if bore > _BORES[1]:
            self.lose("bores above 2.3 m, now 2.3 m; the length is cut to keep the head loss", ends.name)
            ratio, bore = _BORES[1] / bore, _BORES[1]
            length, loss = length * ratio ** (4.871 if c_factor else 5), loss * ratio**4
        if length != _within(length, _LENGTHS):
            self.lose("lengths outside 1 cm to 2,000 km, which are now at that limit", ends.name)
        if loss > _MAXIMUM_PIPE_K:
            self.lose("loss coefficients of pipes above 1e6, which are now 1e6", ends.name)
        wall = wall or round(_within(bore / 25, (0.0031, 0.09)), 4)
        self.link(
            "pipes",
            self._restricted(ends, passage),
            length=_within(length, _LENGTHS),
            outside_diameter=bore + 2 * wall,
            wall=wall,
            loss_coefficient=min(loss, _MAXIMUM_PIPE_K),
            **friction,
        )

    def shut_pump(self, ends: Ends, why: str) -> None:
        self.link("valves", ends, open="no")
        self.lose(f"pumps that {why}, which are now shut valves", ends.name)

    def pump(self, ends: Ends, points: Sequence[tuple[float, float]]) -> None:
        """Adds a pump whose head is linear in flow between these points of flow and head."""
        flows, heads = zip(*points, strict=True)
        if flows[0] < _MAXIMUM_PUMP_FLOW < flows[-1]:
            self.lose("the part of a pump curve beyond 100,000 m3/h", ends.name)
            last = (_MAXIMUM_PUMP_FLOW * (1 - 1e-6), float(np.interp(_MAXIMUM_PUMP_FLOW, flows, heads)))
            points = [*(point for point in points if point[0] < last[0] * (1 - 1e-6)), last]
        curve = [{"flow": f"{3600 * flow:.8g} m3/h", "head": f"{head:.7g} m"} for flow, head in points]
        self.link("pumps", ends, interpolation="linear", curve=curve)

"""Pipes, pumps and valves, each as the links of a spec that behave as it does at time zero."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipespec.importing.draft import Draft, Ends, Passage
from pipespec.importing.epanet_inp import is_number
from pipespec.importing.epanet_nodes import Nodes
from pipespec.importing.epanet_options import Options
from pipespec.importing.epanet_pumps import Points, head_curve
from pipespec.importing.epanet_states import ACTIVE, CLOSED, LinkState, pump_keywords
from pipespec.methods.constants import GRAVITY
from pipespec.methods.graphs import reached

_PASSAGES: dict[tuple[bool, bool], Passage] = {
    (True, True): "both",
    (True, False): "forward",
    (False, True): "backward",
    (False, False): "shut",
}
_UNMODELLED = {
    "PSV": "the settings of pressure-sustaining valves, which are now open in their direction of flow",
    "PBV": "the settings of pressure-breaker valves, which are now open",
    "FCV": "the settings of flow-control valves, which are now open",
    "GPV": "the curves of general-purpose valves, which are now open",
}


def _manning_roughness(n: float, bore: float) -> float:
    """The roughness that loses as much in fully rough flow."""
    factor = 8 * GRAVITY * n**2 / (bore / 4) ** (1 / 3)
    return float(3.7 * bore * 10 ** (-0.5 / factor**0.5))


@dataclass(frozen=True)
class LinkWriter:
    draft: Draft
    options: Options
    nodes: Nodes
    curves: Mapping[str, Points]
    links: Mapping[str, LinkState]

    @cached_property
    def _drained(self) -> set[str]:
        """The nodes from which flow can reach a demand, a tank or a reservoir."""
        names, upstream = self.nodes.names, []
        index = {id: at for at, id in enumerate(names)}
        for link in self.links.values():
            start, end = (link.line.lookup(at, "node", index) for at in (1, 2))
            passage = self._passage(link)
            upstream += [(end, start)] * (passage in ("both", "forward"))
            upstream += [(start, end)] * (passage in ("both", "backward"))
        outlets = [
            self.draft.drawn.get(name, 0) > 0 or "pressure" in self.draft.nodes[name]
            for name in names.values()
        ]
        drained = reached(np.arange(len(index)), np.array(outlets), upstream)
        return {id for id, at in index.items() if drained[at]}

    def add(self, link: LinkState) -> None:
        line = link.line
        start, end = (line.lookup(at, "node", self.nodes.names) for at in (1, 2))
        if start == end:
            raise line.refuse(f"it joins {start} to itself", "give it two different nodes")
        add = {"PIPE": self._pipe, "CV": self._pipe, "PUMP": self._pump}.get(link.kind, self._valve)
        add(link, self.draft.ends(line.words[0], start, end, line.number), self._passage(link))

    def _passage(self, link: LinkState) -> Passage:
        """An empty tank lets nothing out, and a full one lets nothing in."""
        (start, end), empty, full = link.line.words[1:3], self.nodes.empty, self.nodes.full
        one_way = link.kind in ("CV", "PUMP") or (link.kind in ("PRV", "PSV") and link.status == ACTIVE)
        forward = start not in empty and end not in full
        backward = end not in empty and start not in full and not one_way
        return "shut" if link.status == CLOSED else _PASSAGES[forward, backward]

    def _pipe(self, link: LinkState, ends: Ends, passage: Passage) -> None:
        line, options = link.line, self.options
        length = line.positive(3, "length") * options.length
        bore = line.positive(4, "diameter") * options.diameter
        coefficient = line.positive(5, "roughness")
        has_loss = len(line.words) > 7 or is_number("".join(line.words[6:7]))
        loss = line.value(6, "minor loss", minimum=0) if has_loss else 0.0
        if options.headloss == "H-W":
            self.draft.pipe(ends, length, bore, loss, passage, c_factor=coefficient)
            return
        roughness = coefficient * options.length / 1e3
        if options.headloss == "C-M":
            self.draft.lose(
                "Manning coefficients; each is now the roughness that is equal in fully rough flow"
            )
            roughness = _manning_roughness(coefficient, bore)
        self.draft.pipe(ends, length, bore, loss, passage, roughness=roughness)

    def _pump(self, link: LinkState, ends: Ends, passage: Passage) -> None:
        if passage == "shut" or link.setting < 1e-6:
            self.draft.shut_pump(ends, "are off at time zero")
        elif "HEAD" not in pump_keywords(link.line) and link.line.words[2] not in self._drained:
            # With no flow a constant power would give an infinite head, so EPANET shuts the pump.
            self.draft.shut_pump(ends, "have a constant power and no outlet")
        else:
            self.draft.pump(ends, head_curve(link.line, self.curves, self.options, self.draft, link.setting))

    def _share_open(self, link: LinkState) -> float:
        """A positional control valve's flow coefficient, over that when it is fully open."""
        percent = link.setting
        if len(link.line.words) > 7 and 0 < percent < 100:
            points = {0.0: 0.0, 100.0: 100.0} | dict(link.line.lookup(7, "curve", self.curves))
            positions, shares = zip(*sorted(points.items()), strict=True)
            percent = float(np.interp(percent, positions, shares))
        return min(percent / 100, 1.0)

    def _valve(self, link: LinkState, ends: Ends, passage: Passage) -> None:
        line, draft = link.line, self.draft
        bore, loss = line.positive(3, "diameter") * self.options.diameter, line.value(6, "minor loss", 0.0, 0)
        if passage == "shut" or (link.status != ACTIVE and link.kind != "GPV"):
            if link.kind != "TCV":
                draft.lose("the settings of control valves that are fixed open or shut", ends.name)
        elif link.kind == "PRV":
            if loss:
                # Upstream, the loss counts only once the regulator is wide open.
                body, ends = draft.split(ends, "inlet")
                draft.valve(body, bore, loss)
            draft.link(
                "regulators", ends, outlet_pressure=f"{link.setting * self.options.pressure / 1e5:.7g} barg"
            )
            return
        elif link.kind == "TCV":
            loss = link.setting
        elif link.kind == "PCV":
            share = self._share_open(link)
            loss, passage = (loss / share**2, passage) if share > 1e-6 else (loss, "shut")
        else:
            draft.lose(_UNMODELLED[link.kind], ends.name)
        draft.valve(ends, bore, loss, passage)

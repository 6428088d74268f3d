"""The status and setting of each link at time zero.

EPANET takes them from the link's own line, then [STATUS], then a pump's speed pattern, then the controls.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from pipespec.importing.draft import Draft
from pipespec.importing.epanet_inp import Line, Sections, is_number, keyword
from pipespec.importing.epanet_nodes import Nodes, Patterns, refuse_repeats
from pipespec.importing.epanet_options import DAY, Options

OPEN, CLOSED, ACTIVE = "OPEN", "CLOSED", "ACTIVE"
_VALVES = ("PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV")


@dataclass
class LinkState:
    line: Line
    # PIPE, CV, PUMP, or the type of a valve.
    kind: str
    status: str = OPEN
    # A pump's speed, or a valve's setting in the file's units.
    setting: float = 1.0

    def change(self, to: str | float) -> None:
        """Takes a status or a setting. A pump that is opened runs at its full speed."""
        if self.kind == "CV":
            return
        if isinstance(to, str):
            self.status, self.setting = to, 1.0
        elif self.kind == "PUMP":
            self.status, self.setting = OPEN if to else CLOSED, to
        elif self.kind not in ("PIPE", "GPV"):
            self.status, self.setting = ACTIVE, to


def pump_keywords(line: Line) -> dict[str, int]:
    """Where in its line the value of each of a pump's keywords is."""
    places = {}
    for at in range(3, len(line.words), 2):
        places[line.choice(at, "pump keyword", ("POWER", "HEAD", "PATT", "SPEE"))] = at + 1
        line.word(at + 1, f"value of {line.words[at]}")
    return places


def _stated(sections: Sections) -> Iterator[LinkState]:
    for line in sections["PIPES"]:
        # The status follows the minor loss, or stands in its place.
        at = 7 if len(line.words) > 7 or is_number("".join(line.words[6:7])) else 6
        status = line.choice(at, "status", (OPEN, CLOSED, "CV")) if at < len(line.words) else OPEN
        yield LinkState(line, "CV") if status == "CV" else LinkState(line, "PIPE", status)
    for line in sections["PUMPS"]:
        pump = LinkState(line, "PUMP")
        if at := pump_keywords(line).get("SPEE", 0):
            pump.change(line.value(at, "speed", minimum=0))
        yield pump
    for line in sections["VALVES"]:
        kind = line.choice(4, "type of valve", _VALVES)
        yield LinkState(line, kind, ACTIVE, 0.0 if kind == "GPV" else line.value(5, "setting"))


def _action(line: Line, at: int) -> str | float:
    word = line.word(at, "status")
    return (
        line.value(at, "setting", minimum=0) if is_number(word) else line.choice(at, "status", (OPEN, CLOSED))
    )


def _controllable(line: Line, at: int, links: Mapping[str, LinkState]) -> LinkState:
    if (link := line.lookup(at, "link", links)).kind == "CV":
        raise line.refuse(f"pipe {line.words[at]} has a check valve, so it cannot be set", "remove this line")
    return link


def _leading_integer(id: str) -> int:
    return int(digits[0]) if (digits := re.match(r"[-+]?\d{1,30}", id)) else 0


def _apply_status(line: Line, links: Mapping[str, LinkState], draft: Draft) -> None:
    action = _action(line, max(len(line.words) - 1, 1))
    if len(line.words) == 2:
        chosen = [_controllable(line, 0, links)]
    else:
        # A range is of the numbers that the ids start with if both of its ends have one, and otherwise of their text.
        first, last = line.words[:2]
        low, high = _leading_integer(first), _leading_integer(last)
        chosen = [
            link
            for id, link in links.items()
            if (low <= _leading_integer(id) <= high if min(low, high) > 0 else first <= id <= last)
        ]
    if all(
        link.kind == "CV" or (link.kind in ("PIPE", "GPV") and action not in (OPEN, CLOSED))
        for link in chosen
    ):
        draft.lose("lines of [STATUS] that change no link, in EPANET either", " ".join(line.words))
    for link in chosen:
        link.change(action)


def _acts_at_start(line: Line, options: Options, nodes: Nodes) -> bool | None:
    """Whether a control acts at time zero; None if that depends on the solution."""
    if trigger := keyword(line.word(4, "condition"), ("TIME", "CLOCKTIME")):
        seconds = int(line.seconds(5))
        return seconds == 0 if trigger == "TIME" else seconds % DAY == options.clock_start
    line.lookup(5, "node", nodes.names)
    below, threshold = line.choice(6, "condition", ("BELOW", "ABOVE")) == "BELOW", line.value(7, "level")
    if (level := nodes.levels.get(line.words[5])) is None:
        return None
    return level <= threshold if below else level >= threshold


def _apply_control(
    line: Line, links: Mapping[str, LinkState], options: Options, nodes: Nodes, draft: Draft
) -> None:
    link, action = _controllable(line, 1, links), _action(line, 2)
    acts = not keyword(line.words[-1], ["DISABLED"]) and _acts_at_start(line, options, nodes)
    if acts is None:
        draft.lose(
            "controls on a junction or reservoir, which are not applied even at time zero", line.words[1]
        )
        return
    draft.lose("the action after time zero of controls")
    if acts:
        link.change(
            (OPEN if action else CLOSED) if link.kind == "PIPE" and action not in (OPEN, CLOSED) else action
        )


def read_states(
    sections: Sections, options: Options, patterns: Patterns, nodes: Nodes, draft: Draft
) -> dict[str, LinkState]:
    """Every link, by its id in the file."""
    stated = list(_stated(sections))
    refuse_repeats([link.line for link in stated], "link")
    links = {link.line.words[0]: link for link in stated}
    for line in sections["STATUS"]:
        _apply_status(line, links, draft)
    for line in sections["PUMPS"]:
        if at := pump_keywords(line).get("PATT"):
            if (speed := patterns.factor(patterns.named(line, at))) < 0:
                raise line.refuse("its pattern gives it a negative speed", "mend the pattern")
            links[line.words[0]].change(speed)
    for line in sections["CONTROLS"]:
        _apply_control(line, links, options, nodes, draft)
    return links

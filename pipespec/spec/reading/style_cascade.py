"""Which declarations can reach an element of the outline, and the colours that they can give its text."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import tinycss2
from cssselect2 import parser
from tinycss2 import color3

from pipespec.spec.reading.style_outline import Element

# Whether a selector matches. The outline has no positions or ids, so one that asks for them only may.
NEVER, MAYBE, ALWAYS = 0, 1, 2
Colour = tuple[float, ...]
WHITE: Colour = (1.0, 1.0, 1.0)
_WITH_IDS = ("section", "h2", "caption", "figure")
_MAXIMUM_PAINTS = 64


@dataclass(eq=False)
class Declaration:
    name: str
    values: list[Any]
    selector: str
    priority: tuple[Any, ...]
    of_firm: bool
    # The selectors of the parts of the report that it is kept out of.
    barred: set[str] = field(default_factory=set)

    @property
    def text(self) -> str:
        return f"{self.name}: {' '.join(value.serialize() for value in self.values).replace(' ,', ',')}"


class Rule(NamedTuple):
    """One selector of a rule's list."""

    tree: Any
    declarations: list[Declaration]


class Paint(NamedTuple):
    """The colour of text and the opaque colour behind it, with the declarations that gave them."""

    ink: Colour
    ground: Colour
    ink_from: Declaration | None = None
    ground_from: tuple[tuple[Declaration, Element], ...] = ()
    ink_at: Element | None = None


Reach = list[tuple[int, list[Declaration]]]


def values_of(text: str) -> list[Any]:
    return [*tinycss2.parse_component_value_list(text)]


def rules_of(css: str, *, of_firm: bool) -> Iterator[Rule]:
    for order, rule in enumerate(tinycss2.parse_stylesheet(css, skip_comments=True, skip_whitespace=True)):
        if rule.type != "qualified-rule":
            continue
        written = tinycss2.parse_blocks_contents(rule.content, skip_comments=True, skip_whitespace=True)
        last = {line.lower_name: line for line in written}
        selectors = [""]
        for token in rule.prelude:
            if token == ",":
                selectors.append("")
            else:
                selectors[-1] += token.serialize()
        for selector in map(str.strip, selectors):
            (parsed,) = parser.parse(selector)
            declarations = [
                Declaration(
                    line.lower_name,
                    [value for value in line.value if value.type != "whitespace"],
                    selector,
                    (line.important, parsed.specificity, of_firm, order),
                    of_firm,
                )
                for line in written
                if last[line.lower_name] is line
            ]
            if declarations and not parsed.pseudo_element:
                yield Rule(parsed.parsed_tree, declarations)


def matches(tree: Any, element: Element) -> int:
    match tree:
        case parser.CompoundSelector():
            outcome = ALWAYS
            for part in tree.simple_selectors:
                if not (outcome := min(outcome, matches(part, element))):
                    break
            return outcome
        case parser.LocalNameSelector():
            return ALWAYS if tree.lower_local_name == element.tag else NEVER
        case parser.ClassSelector():
            return ALWAYS * (tree.class_name in element.classes)
        case parser.CombinedSelector():
            if not (outcome := matches(tree.right, element)):
                return NEVER
            if tree.combinator in ("+", "~"):
                return MAYBE
            above = [*element.ancestors()][: 1 if tree.combinator == ">" else None]
            return min(outcome, max((matches(tree.left, ancestor) for ancestor in above), default=NEVER))
        case parser.IDSelector():
            return MAYBE * (element.tag in _WITH_IDS or "field" in element.classes)
        case parser.NegationSelector():
            return ALWAYS - max(
                (matches(part.parsed_tree, element) for part in tree.selector_list), default=1
            )
        case parser.PseudoClassSelector() if tree.name == "root":
            return ALWAYS * (element.parent is None)
    return MAYBE


def reaching(rules: Iterable[Rule], element: Element) -> Reach:
    """The declarations of each rule that can match, the weakest first."""
    reach = [
        (certainty, declarations)
        for rule in rules
        if (certainty := matches(rule.tree, element))
        for important in (False, True)
        if (declarations := [line for line in rule.declarations if line.priority[0] == important])
    ]
    return sorted(reach, key=lambda pair: pair[1][0].priority)


def winners(reach: Reach, *names: str) -> tuple[list[Declaration], bool]:
    """The declarations of a property that can win, and whether it can also be left unset."""
    possible, unset = list[Declaration](), True
    for certainty, declarations in reach:
        for declaration in (line for line in declarations if line.name in names):
            if certainty == ALWAYS:
                possible, unset = [], False
            possible.append(declaration)
    return possible, unset


def _colour(declaration: Declaration | None, current: Colour, unset: Colour) -> Colour:
    colour = color3.parse_color(declaration.values[0]) if declaration else None
    if colour is None:
        return unset
    return current if isinstance(colour, str) else tuple(min(max(part, 0.0), 1.0) for part in colour)


def over(colour: Colour, ground: Colour) -> Colour:
    return tuple(
        colour[3] * top + (1 - colour[3]) * under for top, under in zip(colour, ground, strict=False)
    )


def contrast(ink: Colour, ground: Colour) -> float:
    """The ratio of WCAG 2, from 1 to 21."""

    def luminance(colour: Colour) -> float:
        red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour)
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue

    darker, lighter = sorted((luminance(over(ink, ground)), luminance(ground)))
    return (lighter + 0.05) / (darker + 0.05)


def paints(reach: Reach, element: Element, inherited: list[Paint]) -> list[Paint] | None:
    """Every way that the element can be coloured, or None if there are too many to follow."""
    choices: list[tuple[Declaration | None, Declaration | None]] = [(None, None)]
    for certainty, declarations in reach:
        ink = next((line for line in declarations if line.name == "color"), None)
        ground = next((line for line in reversed(declarations) if line.name.startswith("background")), None)
        applied = [(ink or before, ground or behind) for before, behind in choices]
        choices = [*dict.fromkeys(applied if certainty == ALWAYS else choices + applied)]
        if len(choices) > _MAXIMUM_PAINTS:
            return None
    possible: dict[Paint, None] = {}
    for outer in inherited:
        for ink, ground in choices:
            paint = outer
            if ink and getattr(ink.values[0], "lower_value", "") not in ("inherit", "currentcolor"):
                paint = paint._replace(ink=_colour(ink, outer.ink, outer.ink), ink_from=ink, ink_at=element)
            if ground and (fill := _colour(ground, paint.ink, (0, 0, 0, 0)))[3]:
                layers = (*(outer.ground_from if fill[3] < 1 else ()), (ground, element))
                paint = paint._replace(ground=over(fill, outer.ground), ground_from=layers)
            possible[paint] = None
    return [*possible] if len(possible) <= _MAXIMUM_PAINTS else None

"""Keeps a firm's declarations out of the parts of the report whose text they would make illegible."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from typing import Any

from cssselect2 import parser

from pipespec.assets import TEMPLATES
from pipespec.spec.reading import style_cascade as cascade
from pipespec.spec.reading.house_style import POINTS
from pipespec.spec.reading.style_cascade import Declaration, Paint, Reach, Rule
from pipespec.spec.reading.style_outline import Element, outline

MINIMUM_CONTRAST, MINIMUM_TITLE_CONTRAST = 4.5, 3.0
# In points, as are all lengths here.
MINIMUM_SIZE, _TITLE_SIZE = 7.0, 14.0
# That of the standard title, which is under the verdict's on the cover of a design that fails.
MAXIMUM_COVER_SIZE = 27.0
_MAXIMUM_PASSES = 12
# Brackets and roots are drawn in this colour, whatever that of the text.
_DRAWN = (0x16 / 255, 0x19 / 255, 0x1D / 255, 1.0)

_FRONT, _ELSEWHERE = ".front *", ":not(.front *)"
# No rule reaches these, at any depth: their layout is worked out before the page is set.
_FIXED = ".line :not(.result), .up, sub, sup, br, svg, svg *, figure img, col, colgroup, .bar, .running *"
_INLINE, _PRESET = "b, span", ".line, .result, .spec, .hash"
# A declaration is kept out of the first of these parts that holds the element which it harms.
_PARTS = (
    _FRONT, _PRESET, _INLINE, "caption", ".checks, .checks *", ".listing, .listing *", ".indexes, .indexes *",
    "table, table *", ".step, figure", _ELSEWHERE,
)  # fmt: skip
_WITHOUT_TEXT = "html, body, section, div:not(.line), table, thead, tbody, tr, ul, figure"
# Elsewhere a change of case could turn mPa into MPa.
_CAPITALS = "h1, h2, th, .front *"
_SINGLE_VALUED = ("color", "background", "background-color", "text-transform", "letter-spacing")
_BORDERS = {"thin": 0.75, "medium": 2.25, "thick": 3.75}

# A declaration, the element that it was set on, and the reason for keeping it from there.
Offence = tuple[Declaration, Element, str]


@lru_cache(maxsize=256)
def _parsed(selectors: str) -> list[Any]:
    return [selector.parsed_tree for selector in parser.parse(selectors)]


@lru_cache(maxsize=65_536)
def _is(element: Element, selectors: str) -> bool:
    return any(cascade.matches(tree, element) for tree in _parsed(selectors))


@cache
def _standard() -> dict[Element, Reach]:
    sheets = ((TEMPLATES / f"{name}.css").read_text("utf-8") for name in ("report", "maths", "guarded"))
    rules = [*cascade.rules_of("\n".join(sheets), of_firm=False)]
    return {element: cascade.reaching(rules, element) for element in outline()}


def _length(value: Any) -> float:
    if value.type == "dimension":
        return float(value.value * POINTS.get(value.lower_unit, 0))
    # An inherited length is taken at the maximum that any element may have.
    return {**_BORDERS, "inherit": 43.0}.get(getattr(value, "lower_value", ""), 0.0)


def _size(declaration: Declaration) -> float:
    return max(map(_length, declaration.values))


def _is_void(declaration: Declaration) -> bool:
    """Whether the typesetter ignores it, so that it must not be counted on."""
    values = declaration.values
    if declaration.name == "font-size":
        return len(values) != 1 or values[0].type != "dimension"
    return not values or (declaration.name in _SINGLE_VALUED and len(values) > 1)


def _crowds(declaration: Declaration, element: Element) -> bool:
    """Whether its spacing or border can cover text, or push it out of its column or off the page."""
    name, values = declaration.name, declaration.values
    if not name.startswith(("margin", "padding", "border")) or name.endswith("color"):
        return False
    if name == "border-radius":
        return _size(declaration) > 9
    words = {getattr(value, "lower_value", "") for value in values}
    if _is(element, f"{_INLINE}, .result") and not _is(element, ".unit"):
        unsized = name.startswith("border") and not _size(declaration) and words - {"", "none", "hidden"}
        return bool(unsized) or _size(declaration) > 1.5
    if "-top" in name or "-bottom" in name:
        return False
    sides = max(map(_length, values if name.startswith("border") else values[1::2] or values))
    if _is(element, "td, th"):
        return sides > (3 if name.startswith("border") else 9)
    if _is(element, ".line, .spec, .unit"):
        return sides > (20 if name == "margin-left" and _is(element, ".line") else 3)
    return sides > (20 if element.tag == "h1" else 9) and _is(element, "table, table *, .step, figure")


def _direct_offence(declaration: Declaration, element: Element) -> str | None:
    name = declaration.name
    if name == "font-size" and _size(declaration) < MINIMUM_SIZE:
        return "size"
    if _is(element, _FRONT):
        return None
    if _is(element, _PRESET) and name in ("font-size", "font-family", "letter-spacing", "line-height"):
        return "fixed"
    too_large = name == "font-size" and _is(element, _INLINE) and _size(declaration) > 12
    return "spacing" if too_large or _crowds(declaration, element) else None


def _inherited_offence(declaration: Declaration, element: Element) -> str | None:
    if declaration.name == "text-transform":
        changes = any(getattr(value, "lower_value", "") != "none" for value in declaration.values)
        return "case" if changes and not _is(element, _CAPITALS) else None
    if _is(element, "td, th, td a") and not _is(element, _FRONT):
        return "spacing" if _size(declaration) > (12 if declaration.name == "font-size" else 1) else None
    return None


def _faint(element: Element, paint: Paint, minimum: float) -> Iterator[Offence]:
    grounds = [(line, at, "contrast") for line, at in paint.ground_from if line.of_firm]
    if cascade.contrast(paint.ink, paint.ground) < minimum:
        if paint.ink_from and paint.ink_at and paint.ink_from.of_firm:
            yield paint.ink_from, paint.ink_at, "contrast"
        else:
            yield from grounds
    elif _is(element, ".line") and cascade.contrast(_DRAWN, paint.ground) < minimum:
        yield from grounds


def _offences(reaches: dict[Element, Reach]) -> Iterator[Offence]:
    paper = [Paint(_DRAWN, cascade.WHITE)]
    painted: dict[Element | None, list[Paint]] = {None: paper}
    in_force: dict[tuple[Element | None, str], list[tuple[Declaration, Element]]] = {}
    for element, whole in reaches.items():
        reach = [
            (certainty, [line for line in lines if not any(_is(element, part) for part in line.barred)])
            for certainty, lines in whole
        ]
        of_firm = [line for _, lines in reach for line in lines if line.of_firm]
        # A guard on a shorthand, such as margin, covers all that starts with its name.
        guards = tuple(line.name for _, lines in reach for line in lines if line.priority[0])
        for line in of_firm:
            guarded = line.name in guards if line.name == "border-radius" else line.name.startswith(guards)
            if not guarded and (reason := _direct_offence(line, element)):
                yield line, element, reason
        for names in (("font-size", "font"), ("letter-spacing",), ("text-transform",)):
            lines, unset = cascade.winners(reach, *names)
            unset |= any(getattr(line.values[0], "lower_value", "") in ("inherit", "unset") for line in lines)
            inherited = in_force.get((element.parent, names[0]), []) if unset else []
            in_force[element, names[0]] = [*((line, element) for line in lines), *inherited]
            for line, at in in_force[element, names[0]]:
                if line.of_firm and (reason := _inherited_offence(line, element)):
                    yield line, at, reason
        outer = painted[element.parent]
        if element.tag == "caption" and element.parent:
            # A caption takes its table's ink, but stands outside its background.
            around = painted[element.parent.parent]
            outer = [
                paint._replace(ground=behind.ground, ground_from=behind.ground_from)
                for paint in outer
                for behind in around
            ]
        if (paints := cascade.paints(reach, element, outer)) is None:
            colours = (line for line in of_firm if line.name.startswith(("color", "background")))
            yield from ((line, element, "contrast") for line in colours)
            layers = (layer for paint in outer for layer in paint.ground_from)
            yield from ((line, at, "contrast") for line, at in layers if line.of_firm)
            for paint in outer:
                yield from _faint(element, paint, float("inf"))
        painted[element] = paints or paper
        if not _is(element, _WITHOUT_TEXT):
            sizes = (_size(line) for line, _ in in_force[element, "font-size"])
            is_title = _is(element, "h1, h1 *, .title") and min(sizes, default=0) >= _TITLE_SIZE
            for paint in paints or ():
                yield from _faint(element, paint, MINIMUM_TITLE_CONTRAST if is_title else MINIMUM_CONTRAST)


def _written(rule: Rule) -> Iterator[str]:
    for barred, lines in groupby(rule.declarations, lambda line: sorted(line.barred)):
        places = [_FRONT] * (_FRONT not in barred)
        if _ELSEWHERE not in barred:
            places.append(f":not({', '.join((_FIXED, *barred))})")
        if places:
            # :where adds nothing to the weight of a selector.
            body = " ".join(f"{line.text}{' !important' * line.priority[0]};" for line in lines)
            yield f"{rule.declarations[0].selector}:where({', '.join(places)}) {{ {body} }}"


@lru_cache(maxsize=4)
def legible(css: str, *, has_template: bool, fails: bool) -> tuple[str, tuple[tuple[str, str], ...]]:
    """A vetted stylesheet within the limits, and each rule that was overridden with the reason."""
    rules = [
        Rule(rule.tree, declarations)
        for rule in cascade.rules_of(css, of_firm=True)
        if (declarations := [line for line in rule.declarations if not _is_void(line)])
    ]
    declarations = [line for rule in rules for line in rule.declarations]
    reasons: dict[Declaration, str] = {}
    reaches: dict[Element, Reach] = {}
    for element, standard in _standard().items():
        if has_template and _is(element, _FRONT):
            continue
        reach = cascade.reaching(rules, element)
        if _is(element, _FRONT) or not _is(element, _FIXED):
            reaches[element] = sorted(standard + reach, key=lambda pair: pair[1][0].priority)
            continue
        # A rule that only sweeps these in with others is not worth a warning.
        named = (line for _, lines in reach for line in lines if not line.priority[0])
        reasons |= {line: "fixed" for line in named if _names_fixed_part(line.selector)}
    for _ in range(_MAXIMUM_PASSES):
        if not (offences := [*_offences(reaches)]):
            break
        for line, element, reason in offences:
            line.barred.add(next(part for part in _PARTS if _is(element, part)))
            if reason != "fixed" or line.selector != "*":
                reasons[line] = reason
    else:
        for line in declarations:
            line.barred |= {_ELSEWHERE} if has_template else {_ELSEWHERE, _FRONT}
            reasons.setdefault(line, "contrast")
    oversized = [
        line
        for line in declarations
        if fails and line.name == "font-size" and _size(line) > MAXIMUM_COVER_SIZE
    ]
    reasons |= dict.fromkeys(oversized, "cover_size")
    overridden = [
        (f"{line.selector} {{ {line.text} }}", reasons[line]) for line in declarations if line in reasons
    ]
    for line in oversized:
        line.values = cascade.values_of(f"{MAXIMUM_COVER_SIZE:g}pt")
    return "\n".join(text for rule in rules for text in _written(rule)), tuple(dict.fromkeys(overridden))


@lru_cache(maxsize=4096)
def _names_fixed_part(selector: str) -> bool:
    """Whether every element of the outline that it matches is out of a stylesheet's reach."""
    return not any(_is(element, selector) for element in _standard() if not _is(element, _FIXED))

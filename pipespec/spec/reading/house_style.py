"""A firm's stylesheet and cover template, held to what cannot fetch anything, run for long, or hide a result."""

import re
from collections.abc import Iterator
from typing import Any

import cssselect2
import tinycss2
from jinja2 import Environment, TemplateSyntaxError, nodes
from tinycss2 import color3

from pipespec.data.cover import MAXIMUM_INLINE_BLOCKS, TAGS
from pipespec.spec.errors import Problem, SpecError, suggest
from pipespec.spec.reading.cover_limits import check_conditions, over_limits

LARGEST = 100_000
FIELDS = (
    "title",
    "kind",
    "document",
    "client",
    "organisation",
    "location",
    "logo",
    "revision",
    "date",
    "language",
)
_FILTERS = ("upper", "lower", "capitalize", "title", "trim", "length", "default")
_SYNTAX = (
    nodes.Output, nodes.TemplateData, nodes.Name, nodes.Const, nodes.If, nodes.CondExpr, nodes.Compare,
    nodes.Operand, nodes.And, nodes.Or, nodes.Not, nodes.Filter,
)  # fmt: skip

_SIDES = "(-(top|right|bottom|left))?"
_ANYWHERE = re.compile(
    rf"color|background(-color)?|border{_SIDES}(-(color|style|width))?|border-radius|(margin|padding){_SIDES}"
    "|font-(family|size|weight|style)|line-height|letter-spacing|text-(align|transform)"
)
# Whatever is inside this is clipped to the top of the cover, and so may be laid out freely.
_FRONT = re.compile(r"\.front\s+[^+~\s].*", re.DOTALL)
_IN_FRONT = re.compile(
    r"display|position|top|right|bottom|left|float|clear|(m(in|ax)-)?(width|height)|vertical-align"
)
_FONTS = ("Report Text", "Report Mono")
POINTS = {"pt": 1.0, "px": 0.75, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0}
# In points, or for a plain number as it stands.
_BOUNDS = {"font-size": (7, 24), "line-height": (1, 2), "letter-spacing": (0, 3), "border": (0, 9)}
_SPACING, _FRONT_TYPE, _FRONT_LENGTHS = (0, 43), (4, 96), (-900, 900)
# Other values would take a box out of the one that clips it.
_KEYWORDS = {
    "display": ("block", "inline", "inline-block", "none"),
    "position": ("static", "relative", "absolute"),
    "float": ("left", "right", "none"),
}
_ATTRIBUTES = ("class", "src", "alt", "colspan", "rowspan")


def _is_colour(value: Any) -> bool:
    return color3.parse_color(value) is not None


def _size_refusal(name: str, value: Any, *, in_front: bool) -> tuple[str, str] | None:
    least, most = _BOUNDS.get("border" if name.startswith("border") else name, _SPACING)
    if in_front and name != "line-height":
        least, most = _FRONT_TYPE if name == "font-size" else _FRONT_LENGTHS
    if value.type == "percentage" and in_front and name not in _BOUNDS:
        size = value.value if 0 <= value.value <= 100 else None
    elif value.type == "dimension" and name != "line-height":
        size = value.lower_unit in POINTS and value.value * POINTS[value.lower_unit]
    else:
        size = value.value if value.type == "number" else None
    if size is None or size is False or not least <= size <= most:
        return (
            "this size is not allowed here",
            f"give {least} to {str(most) + ' pt (or px, mm)' * (name != 'line-height')}",
        )
    return None


def _refusal(name: str, values: list[Any], *, in_front: bool) -> tuple[str, str] | None:
    if not (_ANYWHERE.fullmatch(name) or (in_front and _IN_FRONT.fullmatch(name))):
        return (
            "a house style cannot set this",
            "use colours, borders, spacing and type; lay out only what is inside .front",
        )
    if name == "font-family":
        known = all(each.type == "string" and each.value in _FONTS for each in values)
        return (
            None
            if known
            else (
                "only the report's own fonts print alike on every machine",
                'write "Report Text" or "Report Mono"',
            )
        )
    for each in values:
        if name in _KEYWORDS:
            if getattr(each, "lower_value", None) not in _KEYWORDS[name]:
                return "this is not one of the choices", suggest(each.serialize(), _KEYWORDS[name])
        elif name.endswith(("color", "background")):
            if not _is_colour(each):
                return "this is not a colour", "write a name or a code, as in #7a1f2b"
        elif each.type in ("number", "percentage", "dimension") or name == "font-size":
            if name != "font-weight" and (refusal := _size_refusal(name, each, in_front=in_front)):
                return refusal
        elif each.type != "ident" and not _is_colour(each):
            return "a house style cannot fetch or compute anything", "write a plain value"
    return None


def _rule(file: str, rule: Any) -> Iterator[Problem | str]:
    selector = tinycss2.serialize(rule.prelude).strip() if rule.type == "qualified-rule" else ""
    try:
        plain = selector and not any(
            each.pseudo_element for each in cssselect2.compile_selector_list(selector)
        )
    except (cssselect2.SelectorError, RecursionError):
        plain = False
    if not plain or not re.fullmatch(r"[\w\s.,>+~*#:()-]+", selector):
        yield Problem(
            file,
            rule.source_line,
            "",
            "this is not a plain rule",
            "write selectors and their properties, with no @ rule",
        )
        return
    in_front, kept = all(_FRONT.fullmatch(each.strip()) for each in selector.split(",")), []
    for each in tinycss2.parse_blocks_contents(rule.content, skip_comments=True, skip_whitespace=True):
        if each.type != "declaration" or each.important:
            yield Problem(
                file,
                each.source_line,
                "",
                "this is not a plain property",
                "write name: value, with no !important",
            )
            continue
        values = [own for own in each.value if own.type not in ("whitespace", "comment")]
        text = " ".join(own.serialize() for own in values)
        if refusal := _refusal(each.lower_name, values, in_front=in_front):
            yield Problem(file, each.source_line, each.lower_name, *refusal)
        elif re.search(r"[<\\]", text):
            yield Problem(
                file, each.source_line, each.lower_name, "this is not a plain property", "write a plain value"
            )
        fallback = ', "Report Math"' * (each.lower_name == "font-family")
        kept.append(f"{each.lower_name}: {text}{fallback};")
    yield f"{selector} {{ {' '.join(kept)} }}"


def _inline_block_limit(rules: list[Any]) -> Iterator[str]:
    """A rule that sets as a block any inline block that is nested beyond the limit."""
    selectors = [
        tinycss2.serialize(rule.prelude).strip()
        for rule in rules
        if any(getattr(token, "lower_value", "") == "inline-block" for token in rule.content)
    ]
    if selectors:
        yield f":is({', '.join(selectors)}) " * (MAXIMUM_INLINE_BLOCKS + 1) + "{ display: block !important; }"


def stylesheet(file: str, text: str) -> str:
    try:
        rules = tinycss2.parse_stylesheet(text, skip_comments=True, skip_whitespace=True)
        found = [each for rule in rules for each in _rule(file, rule)]
    except RecursionError:
        found = [
            Problem(
                file,
                None,
                "",
                "this is not a plain rule",
                "write selectors and their properties, with no @ rule",
            )
        ]
    if problems := [each for each in found if isinstance(each, Problem)]:
        raise SpecError(problems)
    return "\n".join([*map(str, found), *_inline_block_limit(rules)])


def _misuses(file: str, tree: nodes.Template) -> Iterator[Problem]:
    for node in tree.find_all(nodes.Node):
        if not isinstance(node, _SYNTAX):
            yield Problem(
                file,
                node.lineno,
                "",
                "a cover template cannot do this",
                "use only fields, filters and if",
            )
        elif isinstance(node, nodes.Name) and node.name not in FIELDS:
            yield Problem(
                file, node.lineno, node.name, "the cover has no such field", suggest(node.name, FIELDS)
            )
        elif isinstance(node, nodes.Filter) and (
            node.name not in _FILTERS or len(node.args) > (node.name == "default")
        ):
            yield Problem(
                file, node.lineno, node.name, "a cover template cannot do this", suggest(node.name, _FILTERS)
            )


def _markup(file: str, text: str) -> Iterator[Problem]:
    for tag in re.finditer(r"<(\w+)([^<>]*)", text):
        line, names = text.count("\n", 0, tag.start()) + 1, re.findall(r"\s([\w-]+)\s*=(?!=)", tag[2])
        for name, known in ((tag[1], TAGS), *((each, _ATTRIBUTES) for each in names)):
            if name.lower() not in known:
                yield Problem(file, line, name, "a cover template cannot do this", suggest(name, known))
        if "src" in names and "logo" not in tag[2]:
            yield Problem(
                file, line, "src", "the cover's only picture is the logo", "state it as project.logo"
            )


def cover(file: str, text: str) -> str:
    remedy = "use only fields, filters and if"
    try:
        check_conditions(file, text)
        tree = Environment(autoescape=True).parse(text)
        # Constants are worked out for the limits, so only once they are known to be harmless.
        problems = [*_misuses(file, tree), *_markup(file, text)] or over_limits(file, tree)
        if not problems:
            Environment(autoescape=True).from_string(text).render(dict.fromkeys(FIELDS, "text"))
    except TemplateSyntaxError as error:
        problems = [Problem(file, error.lineno, "", f"this template cannot be read: {error.message}", remedy)]
    except (RecursionError, MemoryError, TypeError, SyntaxError):
        problems = [Problem(file, None, "", "a cover template cannot do this", remedy)]
    if text.count("logo") > 4:
        problems.append(Problem(file, None, "logo", "the logo is used too often", "keep one"))
    if problems:
        raise SpecError(problems)
    return text

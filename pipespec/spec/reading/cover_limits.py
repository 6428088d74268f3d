"""The nesting and the table spans of a cover template, whichever way its conditions fall."""

import html
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from jinja2 import Environment, nodes

from pipespec.data.cover import MAXIMUM_CELLS, MAXIMUM_NESTING, MAXIMUM_SPAN
from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.reading.cover_markup import CELLS, Stack, closed, opened

# Stands for the text of a field, which is escaped but otherwise unknown.
_FIELD = "\0"
_START = re.compile(r"<(?:[A-Za-z/!?\0]|\Z)")
_COMMENT = re.compile(r"<!--(?:-?>|.*?--!?>)|<(?!!--)(?:[!?]|/(?![A-Za-z\0]))[^>]*>", re.DOTALL)
_NAME = re.compile(r"<(/?)([A-Za-z\0][^ \t\n\f/>]*)")
_ATTRIBUTE = re.compile(
    r"""[ \t\n\f/]*([^ \t\n\f/>][^ \t\n\f/>=]*)(?:[ \t\n\f]*=[ \t\n\f]*("[^"]*"?|'[^']*'?|[^ \t\n\f>]*))?"""
)
_END = re.compile(r"[ \t\n\f/]*>")
# Each condition can double the outcomes, so only the deepest are followed.
_MAXIMUM_OUTCOMES = 32
_MAXIMUM_SPLIT_TAG = 2_000


@dataclass(frozen=True)
class _Outcome:
    """What one way through the conditions has written so far."""

    stack: Stack = ()
    cells: int = 0
    # A tag or a comment that has not ended yet.
    pending: str = ""


def _refuse(line: int, key: str, message: str, remedy: str) -> SpecError:
    return SpecError([Problem("", line, key, message, remedy)])


def _too_deep(line: int, key: str) -> SpecError:
    message = f"the nesting exceeds the limit of {MAXIMUM_NESTING} levels"
    return _refuse(line, key, message, "close every tag and condition, and use fewer levels")


def _positions(attributes: list[tuple[str, str]], line: int) -> int:
    """The number of positions in its table that a cell spans."""
    spans: dict[str, int] = {}
    remedy = f"write a whole number from 1 to {MAXIMUM_SPAN}"
    for name, value in attributes:
        is_span = name in ("colspan", "rowspan")
        # Outside quotes, a field could write an attribute of its own.
        if _FIELD in name or (_FIELD in value and (is_span or value[0] not in "\"'")):
            message = "a field cannot set the span of a cell, or stand outside quotes in its tag"
            raise _refuse(line, name * is_span, message, remedy)
        if is_span:
            runs = re.findall(r"\d+", html.unescape(re.sub(r"\d{20,}", _shortened, value)).replace("_", ""))
            if (span := max([1.0, *map(float, runs)])) > MAXIMUM_SPAN:
                raise _refuse(line, name, f"this span exceeds the limit of {MAXIMUM_SPAN}", remedy)
            spans.setdefault(name, int(span))
    return spans.get("colspan", 1) * spans.get("rowspan", 1)


def _shortened(digits: re.Match[str]) -> str:
    # Python refuses to read a character reference of thousands of digits.
    return digits[0].lstrip("0")[:20] or "0"


def _after_tag(
    outcome: _Outcome, tag: re.Match[str], attributes: list[tuple[str, str]], line: int
) -> _Outcome:
    if _FIELD in (name := tag[2].lower()):
        raise _refuse(line, "", "a field cannot name a tag", "write the tag itself, or &lt; for the sign")
    if tag[1]:
        return replace(outcome, stack=closed(outcome.stack, name))
    if len(stack := opened(outcome.stack, name, str(attributes))) > MAXIMUM_NESTING:
        raise _too_deep(line, name[:40])
    cells = outcome.cells + (_positions(attributes, line) if name in CELLS else name == "tr")
    if cells > MAXIMUM_CELLS:
        message = f"the tables exceed the limit of {MAXIMUM_CELLS:,} rows and cells"
        raise _refuse(line, name, message, "use fewer cells, or smaller spans")
    return _Outcome(stack, cells)


def _written(outcome: _Outcome, text: str, line: int) -> _Outcome:
    """The outcome after this text, which starts on this line."""
    if len(outcome.pending) > _MAXIMUM_SPLIT_TAG:
        raise _refuse(line, "", "a tag before this line does not end", "close its quotes, and end it with >")
    counted, text, at = len(outcome.pending), outcome.pending + text, 0
    while start := _START.search(text, at):
        if comment := _COMMENT.match(text, start.start()):
            at = comment.end()
            continue
        tag, attributes, end = _NAME.match(text, start.start()), [], None
        if tag:
            at = tag.end()
            while not (end := _END.match(text, at)) and (attribute := _ATTRIBUTE.match(text, at)):
                attributes.append((attribute[1].lower(), attribute[2] or ""))
                at = attribute.end()
        if not (tag and end):
            rest = text[start.start() :]
            # Only the ends of a comment matter.
            return replace(outcome, pending=rest[:8] + rest[8:][-3:] if rest.startswith("<!--") else rest)
        line, counted = line + text.count("\n", counted, start.start()), max(counted, start.start())
        outcome, at = _after_tag(outcome, tag, attributes, line), end.end()
    return replace(outcome, pending="")


def _texts(node: nodes.Expr, environment: Environment) -> Iterator[str]:
    """What an expression can write."""
    if isinstance(node, nodes.CondExpr):
        for branch in (node.expr1, node.expr2):
            yield from [""] if branch is None else _texts(branch, environment)
        return
    try:
        yield html.escape(str(node.as_const(nodes.EvalContext(environment)))).replace("\n", " ")
    except nodes.Impossible:
        yield _FIELD


def _deepest(outcomes: Iterable[_Outcome]) -> list[_Outcome]:
    ranked = sorted(outcomes, key=lambda outcome: (len(outcome.stack), outcome.cells, len(outcome.pending)))
    distinct = {(outcome.stack, outcome.pending): outcome for outcome in ranked}
    return list(distinct.values())[-_MAXIMUM_OUTCOMES:]


def _followed(
    body: Iterable[nodes.Node], outcomes: list[_Outcome], environment: Environment
) -> list[_Outcome]:
    for node in body:
        if isinstance(node, nodes.If):
            branches = (node.body, *(branch.body for branch in node.elif_), node.else_)
            outcomes = _deepest(
                [outcome for branch in branches for outcome in _followed(branch, outcomes, environment)]
            )
        elif isinstance(node, nodes.Output):
            outcomes = _followed(node.nodes, outcomes, environment)
        elif isinstance(node, nodes.Expr):
            texts = [node.data] if isinstance(node, nodes.TemplateData) else [*_texts(node, environment)]
            outcomes = _deepest(
                [_written(outcome, text, node.lineno) for outcome in outcomes for text in texts]
            )
    return outcomes


def check_conditions(file: str, text: str) -> None:
    """Refuses conditions or brackets that nest too deeply, before the parser runs out of stack on them."""
    level, previous = 0, ""
    for line, kind, word in Environment(autoescape=True).lex(text):
        if kind == "operator" or previous == "block_begin":
            level += (word in ("if", "(", "[", "{")) - (word in ("endif", ")", "]", "}"))
        if level > MAXIMUM_NESTING:
            raise SpecError(replace(problem, file=file) for problem in _too_deep(line, word).problems)
        previous = previous if kind == "whitespace" else kind


def over_limits(file: str, tree: nodes.Template) -> list[Problem]:
    """The first limit that a template's markup can exceed, if any."""
    try:
        _followed(tree.body, [_Outcome()], Environment(autoescape=True))
    except SpecError as error:
        return [replace(problem, file=file) for problem in error.problems]
    return []

"""The elements that are open at a point of a cover's HTML, as a browser closes and implies them."""

from collections import Counter

Stack = tuple[str, ...]

_VOID = ("br", "hr", "img")
_HEADINGS = ("h1", "h2", "h3")
_BLOCKS = ("div", "p", "ul", "li", *_HEADINGS)
CELLS = ("td", "th")
_IN_TABLE = ("tbody", "tr", *CELLS)
_SCOPE = ("table", *CELLS)
_FORMATTING = ("b", "strong", "i", "em")
# HTML opens again the formatting that a block's end cut short, but no more than three alike.
_REOPENED = 3


def _name(entry: str) -> str:
    return entry.partition(" ")[0]


def _find(stack: Stack, names: Stack, barriers: Stack) -> int | None:
    for at in reversed(range(len(stack))):
        if _name(stack[at]) in names:
            return at
        if stack[at] in barriers:
            break
    return None


def _cut(stack: Stack, at: int | None) -> Stack:
    """Without the element at this place and those in it, but for formatting that is still in force."""
    if at is None:
        return stack
    inside = stack[at:]
    cell = next((place for place, entry in enumerate(inside) if entry in CELLS), len(inside))
    counts = Counter(entry for entry in inside[:cell] if _name(entry) in _FORMATTING)
    return (*stack[:at], *(entry for entry, count in counts.items() for _ in range(min(count, _REOPENED))))


def opened(stack: Stack, name: str, attributes: str) -> Stack:
    if name in _IN_TABLE:
        if (table := _find(stack, ("table",), ())) is None:
            return stack
        parents = ("tbody", "tr")[: min(_IN_TABLE.index(name), 2)]
        # Formatting that was left open between the cells goes on after the table.
        kept = _cut(stack, table)
        return (*kept, "table", *parents, name)
    if name == "table":
        stack = _cut(stack, _find(stack, ("table",), CELLS))
    if name == "li":
        stack = _cut(stack, _find(stack, ("li",), ("ul", *_HEADINGS, *_SCOPE)))
    if name in (*_BLOCKS, "table", "hr"):
        stack = _cut(stack, _find(stack, ("p",), _SCOPE))
    if name in _HEADINGS and stack and stack[-1] in _HEADINGS:
        stack = stack[:-1]
    if name in _VOID:
        return stack
    return (*stack, f"{name} {attributes}" if name in _FORMATTING else name)


def closed(stack: Stack, name: str) -> Stack:
    """An end tag that a block or a cell hides from its element closes nothing."""
    if name in _FORMATTING:
        at = _find(stack, (name,), _SCOPE)
        return stack if at is None else stack[:at] + stack[at + 1 :]
    if name in ("table", *_IN_TABLE):
        return _cut(stack, _find(stack, (name,), ("table",)))
    barriers = (*_SCOPE, "ul") if name == "li" else _SCOPE if name in _BLOCKS else (*_SCOPE, *_BLOCKS)
    return _cut(stack, _find(stack, _HEADINGS if name in _HEADINGS else (name,), barriers))

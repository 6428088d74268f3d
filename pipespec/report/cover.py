"""The top of the cover, from a firm's own template."""

import math
import re
from collections.abc import Mapping

from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from pipespec.data.cover import MAXIMUM_CELLS, MAXIMUM_NESTING, MAXIMUM_SPAN, TAGS, without_verdicts
from pipespec.record.display import inert

_OURS = (
    "running-title",
    "running-document",
    "running-status",
    "verdict",
    "signatures",
    "checks",
    "opening",
    "summary",
    "indexes",
    "cover",
    "front",
    "foot",
)


def _can_be_set(html: str) -> bool:
    """Whether balanced markup is near enough to the limits that `check` holds a template to."""
    level = cells = 0
    for end, name, attributes in re.findall(r"<(/?)(\w+)([^>]*)>", html):
        level += -1 if end else name not in ("br", "hr", "img")
        if not end and name in ("tr", "td", "th"):
            cells += math.prod(int(span) or 1 for span in re.findall(r'span="(\d+)"', attributes))
        # Mending misnested tags adds rows and levels that the template does not show.
        if level > 1.25 * MAXIMUM_NESTING or cells > 2 * MAXIMUM_CELLS:
            return False
    return True


def own_front(template: str, fields: Mapping[str, str], *, fails: bool = False) -> Markup:
    """It comes out balanced, with no script, link, id, style or verdict, and no picture but the logo."""
    import nh3

    def kept(tag: str, name: str, value: str) -> str | None:
        if name == "src":
            return value if value and value == fields["logo"] else None
        if name in ("colspan", "rowspan"):
            span = re.fullmatch(r"\s*0*([0-9]{1,3})\s*", value)
            return span[1] if span and int(span[1]) <= MAXIMUM_SPAN else None
        # The report's own classes carry powers of their own, so a template's are kept apart.
        return " ".join(each for each in value.split() if re.fullmatch(r"[\w-]+", each) and each not in _OURS)

    sandbox = ImmutableSandboxedEnvironment(autoescape=True)
    # A field that the spec leaves out is empty, not undefined.
    sandbox.filters["default"] = lambda value, other="": value or other
    try:
        html = sandbox.from_string(template).render(fields)
    except (TypeError, RecursionError):
        html = str(Markup.escape(fields["title"]))
    attributes = {"*": {"class"}, "img": {"src"}, "td": {"colspan", "rowspan"}, "th": {"colspan", "rowspan"}}
    html = nh3.clean(
        inert(html), set(TAGS), attributes=attributes, attribute_filter=kept, url_schemes={"data"}
    )
    if not _can_be_set(html):
        return Markup.escape(fields["title"])
    return Markup(without_verdicts(html, fields.values(), fails=fails)[0])

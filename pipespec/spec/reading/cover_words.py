"""The words on a firm's cover that the report leaves out, found before any page is set."""

from collections.abc import Mapping

import nh3
from jinja2.sandbox import ImmutableSandboxedEnvironment

from pipespec.data.cover import TAGS, without_verdicts


def verdicts_in(template: str, fields: Mapping[str, str], *, fails: bool) -> list[str]:
    sandbox = ImmutableSandboxedEnvironment(autoescape=True)
    sandbox.filters["default"] = lambda value, other="": value or other
    try:
        html = sandbox.from_string(template).render(fields)
    except (TypeError, RecursionError):
        return []
    return without_verdicts(nh3.clean(html, set(TAGS), attributes={}), fields.values(), fails=fails)[1]

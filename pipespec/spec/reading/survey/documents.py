"""A map's XML or JSON as a tree, once its size is known to be within limits."""

import json
import re
from collections.abc import Sequence
from itertools import islice
from typing import Any
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import errors

from pipespec.spec.errors import Problem, SpecError
from pipespec.spec.reading.files import unreadable

# XML elements, XML attributes, or JSON arrays and objects. A GPX track has three elements for each point.
MAXIMUM_ELEMENTS = 4_000_000
_VALUES_IN_AN_ARRAY = 4
_MAXIMUM_PREFIXES = 100
_PREFIX = re.compile(r"<([A-Za-z_][\w.-]{0,40}):|\s([A-Za-z_][\w.-]{0,40}):[\w.-]{1,80}\s*=")
_FIRST_TAG = re.compile(r"""<!--.*?-->|<\?.*?\?>|<([\w.:-]+)((?:[^>"']+|"[^"]*"|'[^']*')*)""", re.DOTALL)


def refuse(file: str, message: str, remedy: str, line: int | None = None) -> SpecError:
    return SpecError([Problem(file, line, "", message, remedy)])


def _check(count: int, file: str) -> None:
    if count > MAXIMUM_ELEMENTS:
        raise refuse(
            file, f"there are more than the limit of {MAXIMUM_ELEMENTS:,} elements", "export only the route"
        )


def check_xml(texts: Sequence[str], file: str) -> None:
    _check(sum(text.count("<") - text.count("</") for text in texts), file)
    _check(sum(text.count("=") for text in texts), file)


def _with_prefixes(text: str) -> str:
    """Every prefix declared on the root, on the same line. The readers know a tag by its local name alone."""
    root = next(tag for tag in _FIRST_TAG.finditer(text) if tag[1])
    declared = {"xml", "xmlns", *re.findall(r"xmlns:([\w.-]+)\s*=", root[2])}
    used = dict.fromkeys(match[1] or match[2] for match in _PREFIX.finditer(text))
    missing = islice((prefix for prefix in used if prefix not in declared), _MAXIMUM_PREFIXES)
    added = "".join(f' xmlns:{prefix}="undeclared:{prefix}"' for prefix in missing)
    return text[: root.end(1)] + added + text[root.end(1) :]


def xml_root(text: str, file: str) -> Element:
    from defusedxml import DefusedXmlException, ElementTree

    check_xml([text], file)
    # The text is decoded already, whatever encoding it declares.
    text = re.sub(r"^\s*<\?xml[^>]*\?>", lambda match: "\n" * match[0].count("\n"), text)
    root: Element | None = None
    try:
        try:
            root = ElementTree.fromstring(text)
        except ParseError as error:
            # Map programs write xsi: and gx: without declaring them, and do so again on every export.
            if error.code != errors.codes[errors.XML_ERROR_UNBOUND_PREFIX]:
                raise
        return ElementTree.fromstring(_with_prefixes(text)) if root is None else root
    except ParseError as error:
        raise refuse(file, "this is not well-formed XML", "export it again", error.position[0]) from None
    except DefusedXmlException:
        raise refuse(file, "XML entities are not allowed", "export it again as plain KML or GPX") from None


def json_root(text: str, file: str) -> Any:
    _check(max(text.count("[") + text.count("{"), text.count(",") // _VALUES_IN_AN_ARRAY), file)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise refuse(file, f"this is not valid JSON: {error.msg}", "export it again", error.lineno) from None
    except (RecursionError, ValueError):
        raise unreadable(file, "GeoJSON") from None

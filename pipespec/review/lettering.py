"""The text that a PDF's pages draw, read from their content streams."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from pipespec.review.syntax import Irregular, tokens

# ISO 32000-1, table 51, without inline images and compatibility sections, which we never write.
_OPERATORS = frozenset(
    b"w J j M d ri i gs q Q cm m l c v y h re S s f F f* B B* b b* n W W* BT ET Tc Tw Tz TL Tf Tr Ts Td TD Tm T* "
    b"Tj TJ ' \" CS cs SC SCN sc scn G g RG rg K k sh Do MP DP BMC BDC EMC true false null".split()
)
_SHOWING = (b"Tj", b"TJ", b"'", b'"')
_MAXIMUM_NESTING = 20


def squeezed(text: str) -> str:
    """Without what a line break or a ligature can change."""
    return re.sub(r"[\s\u00ad\u200b-\u200f\u2060]", "", unicodedata.normalize("NFKC", text))


def _hex(token: bytes) -> bytes:
    digits = re.sub(rb"[^0-9A-Fa-f]", b"", token)
    return bytes.fromhex((digits + b"0" * (len(digits) % 2)).decode())


@lru_cache(maxsize=32)
def _characters(to_unicode: bytes) -> dict[int, str]:
    mapping = {}
    for block in re.findall(rb"beginbfchar(.*?)endbfchar", to_unicode, re.DOTALL):
        for code, text in re.findall(rb"<(\w+)>\s*<(\w*)>", block):
            mapping[int(code, 16)] = _hex(text).decode("utf-16-be", "replace")
    return mapping


def _decoded(string: bytes, font: dict[str, Any]) -> str:
    codes = _hex(string) if string.startswith(b"<") else codecs.escape_decode(string[1:-1])[0]
    characters = _characters(font.get("/ToUnicode", {}).get("data", b""))
    if font.get("/Subtype") != "/Type0":
        return "".join(characters.get(code, chr(code)) for code in codes)
    return "".join(
        characters.get(int.from_bytes(codes[at : at + 2]), "\ufffd") for at in range(0, len(codes), 2)
    )


def _runs(content: bytes, resources: dict[str, Any], depth: int) -> Iterator[str]:
    operands, fonts = list[bytes](), [dict[str, Any]()]
    for token in tokens(content):
        if not (token[:1].isalpha() or token in _SHOWING):
            operands.append(token)
            continue
        if token not in _OPERATORS or depth > _MAXIMUM_NESTING:
            raise Irregular("drawing instructions that no release writes")
        if token in _SHOWING:
            strings = (operand for operand in operands if operand[:1] in b"(<")
            yield "".join(_decoded(string, fonts[-1]) for string in strings)
        elif token == b"Tf":
            fonts[-1] = resources["/Font"][operands[0].decode()]
        elif token == b"q":
            fonts.append(fonts[-1])
        elif token == b"Q" and len(fonts) > 1:
            fonts.pop()
        elif token == b"Tr" and operands != [b"0"]:
            raise Irregular("text that is invisible")
        elif (
            token == b"Do"
            and (form := resources["/XObject"][operands[0].decode()]).get("/Subtype") == "/Form"
        ):
            inner = form.get("/Resources")
            yield from _runs(form["data"], inner if isinstance(inner, dict) else resources, depth + 1)
        operands.clear()


def runs_of(page: dict[str, Any]) -> list[str]:
    """Each piece of text that the page shows, squeezed, in the order of drawing. A table's cell starts a new one."""
    contents = page.get("/Contents", [])
    streams = contents if isinstance(contents, list) else [contents]
    content = b"\n".join(stream["data"] for stream in streams)
    return [text for run in _runs(content, page.get("/Resources", {}), 0) if (text := squeezed(run))]

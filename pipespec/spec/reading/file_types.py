"""Whether a logo, stylesheet or cover is what its key says. The report embeds it, whatever it shows of it."""

import io
import re
import warnings

from pipespec.spec.errors import Refusal
from pipespec.spec.reading.files import decode

_ENDINGS = {"cover": (".html", ".htm", ".xhtml", ".j2", ".jinja", ".jinja2"), "stylesheet": (".css",)}
# Under another ending, the text itself must show what it is.
_SIGNS = {
    "cover": re.compile(r"\A\s*<[a-zA-Z]\w*[\s>]|{{\s*\w+[^{}]*}}"),
    "stylesheet": re.compile(r"{\s*[a-z-]+\s*:[^{}]*}"),
}
_BINARY = re.compile("[\x00-\x08\ufffd]")


def _is_picture(data: bytes) -> bool:
    from PIL import Image

    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as image,
        ):
            image.verify()
    # A damaged picture raises whatever its bytes lead to.
    except Exception:
        return False
    return True


def wrong_type(part: str, name: str, data: bytes) -> Refusal | None:
    if part == "logo":
        return None if _is_picture(data) else Refusal(f"{name} is not a PNG or JPEG image", "save it as one")
    text = decode(data)
    if not _BINARY.search(text) and (name.lower().endswith(_ENDINGS[part]) or _SIGNS[part].search(text)):
        return None
    if part == "cover":
        return Refusal(f"{name} is not an HTML template", "name a file that ends in .html")
    return Refusal(f"{name} is not a stylesheet", "name a file that ends in .css")

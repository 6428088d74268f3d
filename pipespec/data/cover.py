"""The markup and the words that a firm's cover may use."""

import html
import re
import unicodedata
from collections.abc import Iterable
from functools import cache

TAGS = (
    "div", "p", "span", "b", "strong", "i", "em", "br", "hr", "h1", "h2", "h3", "ul", "li", "img",
    "table", "tbody", "tr", "th", "td",
)  # fmt: skip

# The typesetter recurses for each level, and holds a grid of every row and column that a table spans.
MAXIMUM_NESTING = 64
# Each inline block within another doubles the time of layout.
MAXIMUM_INLINE_BLOCKS = 4
MAXIMUM_SPAN = 100
# Rows and cells of all its tables, a cell counting once for each position that it spans.
MAXIMUM_CELLS = 2_000

TEXT_FIELDS = ("title", "document", "client", "organisation", "location")

_VERDICTS = (
    "pass passes passed passing fail fails failed waived waiver waivers checksmet checksaremet meetsallchecks "
    "cumple cumplen cumplido pasa dispensa dispensas dispensado sesatisfacen calculatedresult resultadodelcalculo"
)
# A firm may say these of a design that passes.
_APPROVALS = (
    "ok okay approved accepted acceptable compliant complies conforms satisfactory safe verified adequate "
    "forconstruction nofailures aprobado aprobada aceptado aceptada aceptable seacepta apto apta conforme "
    "satisfactorio seguro verificado paraconstruccion sinfallas"
)
_FILLERS = (
    "the this design pipeline line all every check checks result results status verdict outcome overall final "
    "calculation is are has not no does with code fully fit issued 100 el la las los todas todos diseno ducto "
    "linea verificacion verificaciones resultado estado dictamen veredicto calculo es si con norma"
)
# Sentences of the report's own, which are left out wherever they stand in a template.
_SENTENCES = (
    "designpasses designfails designisaccepted checksaremet disenocumple disenonocumple disenoseacepta"
)
# Cyrillic, Greek, Cherokee and Lisu letters, small capitals, digits and signs that look like a Latin letter.
_LOOK_ALIKES = {
    "a": "\u0430\u03b1\u13aa\ua4ee\u1d00\u0251\u03bb4@", "c": "\u0441\u03f2\u13df\ua4da\u1d04",
    "d": "\u0501\u13a0\ua4d3\u1d05", "e": "\u0435\u03b5\u13ac\ua4f0\u1d073", "f": "\u03dd\ua4dd\ua730",
    "i": "\u0456\u03b9\u04cf\u13de\ua4e1\ua4f2\u026a\u029f\u0131l1", "k": "\u043a\u03ba\u1d0b",
    "m": "\u043c\u03bc\u13b7\ua4df\u1d0d", "n": "\u03bd\u0274", "o": "\u043e\u03bf\u1d0f0",
    "p": "\u0440\u03c1\u13e2\ua4d1\u1d18", "s": "\u0455\u13da\u13d5\ua4e2\ua731\u01a85$",
    "t": "\u0442\u03c4\u1d1b", "u": "\u03c5\u057d\ua4f4\u1d1c", "ok": "\u2713\u2714\u2705\u2611",
}  # fmt: skip
_MAXIMUM_LETTERS = 80


@cache
def _latin() -> dict[int, str]:
    return {ord(form): letter for letter, alikes in _LOOK_ALIKES.items() for form in alikes + alikes.upper()}


def _letters(text: str) -> str:
    """The letters that a reader sees, whatever their case, accents, script and spacing."""
    plain = unicodedata.normalize("NFKD", text.translate(_latin())).casefold().translate(_latin())
    return "".join(sign for sign in plain if sign.isalnum() and sign not in "\u115f\u1160")


@cache
def _verdict(*, fails: bool) -> re.Pattern[str]:
    verdicts, fillers = (
        "|".join(map(_letters, words.split())) for words in (f"{_VERDICTS} {_APPROVALS * fails}", _FILLERS)
    )
    return re.compile(rf"(?:{fillers}){{0,5}}(?:{verdicts})(?:{verdicts}|{fillers}){{0,5}}")


def is_verdict(text: str, *, fails: bool) -> bool:
    """Whether the text is nothing but a verdict."""
    # Text that is set right to left can be written backwards.
    readings = (text, text[::-1]) if "\u202e" in text else (text,)
    return any(_verdict(fails=fails).fullmatch(_letters(reading)) for reading in readings)


def without_verdicts(markup: str, fields: Iterable[str], *, fails: bool) -> tuple[str, list[str]]:
    """Cleaned markup less each run of clauses that is only a verdict, across any tags, and those verdicts.

    A field counts as one clause, so that a title is never cut.
    """
    values = sorted(
        {value for value in fields if 1 < len(value) < 1000}, key=lambda value: (-len(value), value)
    )
    whole = "".join(rf"(?<!\w){re.escape(value)}(?!\w)|" for value in values)
    clauses = re.compile(rf"({whole}[:;,.!|/()\n\u00b7\u2013\u2014]|\s-\s)", re.IGNORECASE)
    pieces: list[str] = []
    letters: dict[int, str] = {}
    for at, part in enumerate(re.split(r"(<[^>]*>)", markup)):
        for piece in [part] if at % 2 else clauses.split(html.unescape(part)):
            if not at % 2 and (seen := _letters(piece[::-1] if "\u202e" in piece else piece)):
                letters[len(pieces)] = seen
            pieces.append(piece if at % 2 else html.escape(piece, quote=False))
    places, verdicts, start = [*letters], [], 0
    sentences, in_fields = [*map(_letters, _SENTENCES.split())], {*map(_letters, values)}
    while start < len(places):
        run, first = "", letters[places[start]]
        end = start + (first not in in_fields and any(sentence in first for sentence in sentences))
        for stop, place in enumerate(places[start : start + _MAXIMUM_LETTERS], start + 1):
            if len(run := run + letters[place]) > _MAXIMUM_LETTERS:
                break
            end = stop if _verdict(fails=fails).fullmatch(run) else end
        if end > start:
            span = [at for at in range(places[start], places[end - 1] + 1) if not pieces[at].startswith("<")]
            verdicts.append(" ".join(html.unescape("".join(pieces[at] for at in span)).split()))
            for at in span:
                pieces[at] = ""
        start = max(end, start + 1)
    return "".join(pieces), verdicts

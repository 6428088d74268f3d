"""Columns that could change a safety result. A reader that does not use one must refuse it.

A column is known by its heading and its cells together: `Wall side` holds no thickness, and a survey's `Grade`
may be a slope.
"""

import re
from collections.abc import Collection, Sequence
from typing import Literal

from pipespec.spec.reading.headings import Header, with_trailing_unit, words_of

Subject = Literal["wall", "diameter", "material", "status", "pressure", "location_class"]
EVERY_SUBJECT: tuple[Subject, ...] = ("wall", "diameter", "material", "status", "pressure", "location_class")

# Each is sought among a heading's words, which are joined by underscores.
_HEADINGS: dict[Subject, str] = {
    "wall": r"wall\w*?|w_?t|thk|thck|thick\w*?|espesor|esp|sch|sched|schedule|cedula|s?dr|rd|^[te]_?(nom\w*|min)?$",
    "diameter": r"diam\w*?|dia|o_?d|i_d|bore|dn|nps|nb|size|calibre|^d_?(ext|int|nom|[eio])?$",
    "material": r"mat|matl|material\w*?|grade|grado|smys|yield|steel|acero|seam|costura",
    "status": r"status|state|estado|estatus|service|servicio|active|activo|enabled|closed|open|opened|abandoned",
    "pressure": r"pressure|press|presion|maop|mop|mawp|pmop?|rating|pn|ansi|^p_?(max|min|op|des\w*|nom\w*)?$",
    "location_class": r"location_class|class_location|loc_class|clase_(de_)?localizacion",
}
# An inspection's vendor works these out from the depth and the wall, which we read.
_DERIVED = (
    r"remaining|remanente|restante|rwt|burst|failure|fail|safe|psafe|pburst|falla|segura|erf|rpr|"
    r"\w*?b31g|rstreng|dnv"
)
_MATERIAL = re.compile(
    r"(?i)(api ?5l[ ,-]*)?(gr(ade|\.)? ?[ab]|x-? ?[4-8]\d|l ?[2-5]\d[05])[a-z]?( .*)?|([hml]d)?pe(ad)?[ -]?\d*|"
    r"u?pvc(-?[uo])?|grp|frp|(cast|ductile|wrought|spun) iron|(carbon )?steel|acero( al carb[oó]no?)?|"
    r"poly(ethylene)?|polietileno|(hierro|fierro) (fundido|d[uú]ctil)|copper|cobre|asbestos.*|asbesto.*"
)
_OUT_OF_SERVICE = re.compile(
    r"(?i)closed|shut|abandoned|retired|decommissioned|out of service|cerrad[oa]|abandonad[oa]|fuera de servicio"
)
_MEASURE = re.compile(r"(?i)\d|^(std|x?xs)$")
_BORE = re.compile(r"(?i)\d+[.,]\d+|[\d.,]+ ?(mm|in|\")")
# A survey may log the air's pressure, and a line's own is known by one of these.
_OF_A_LINE = r"maop|mop|mawp|pmop?|rating|design|diseno|operating|operacion|max\w*?|test|prueba"


def _has(pattern: str, term: str) -> bool:
    return bool(re.search(rf"(?:^|_)(?:{pattern})(?:_|$)", term))


def _is_a_bore(header: Header, cells: Sequence[str]) -> bool:
    """`ID` numbers the rows, unless it has a unit, decimals, or the same number twice."""
    repeats = all(map(str.isdecimal, cells)) and len(set(cells)) < len(cells)
    return bool(header.unit) or repeats or all(map(_BORE.fullmatch, cells))


def _holds(subject: Subject, term: str, cells: Collection[str], *, of_ground: bool) -> bool:
    """Whether a column with such a heading has cells to match."""
    if subject == "material" and of_ground:
        return _has("smys|yield", term) or any(map(_MATERIAL.fullmatch, cells))
    if subject == "status":
        return not of_ground or any(map(_OUT_OF_SERVICE.fullmatch, cells))
    if subject == "pressure" and of_ground and not _has(_OF_A_LINE, term):
        return False
    if of_ground and len(term) == 1 and term != "t":
        # E is an easting, D a distance and P a point.
        return False
    return subject in ("material", "pressure") or any(map(_MEASURE.search, cells))


def subject_of(
    header: Header, cells: Sequence[str], subjects: Collection[Subject], *, of_ground: bool = False
) -> Subject | None:
    """What an unused column could change. A table `of_ground` is a survey, where most such words mean other things."""
    header, cells = with_trailing_unit(header), [cell for cell in cells if cell.strip("-")]
    term, distinct = header.term, set(cells)
    if not cells or _has(_DERIVED, "_".join(words_of(header.text))):
        return None
    if term == "id" and "diameter" in subjects and not of_ground and _is_a_bore(header, cells):
        return "diameter"
    if re.match(r"\s*[øØ⌀∅]", header.text):
        term = "diameter"
    for subject in subjects:
        if _has(_HEADINGS[subject], term) and _holds(subject, term, distinct, of_ground=of_ground):
            return subject
    if of_ground or _has("notes?|notas?|remarks?|comments?|comentarios?|observaciones", term):
        return None
    if (
        "material" in subjects
        and any(map(_MATERIAL.fullmatch, distinct))
        and not _has("id|name|nombre", term)
    ):
        return "material"
    return "status" if "status" in subjects and any(map(_OUT_OF_SERVICE.fullmatch, distinct)) else None

"""What the header of a survey's column says, in English or Spanish."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

FOOT, MILE = 0.3048, 1609.344
_UNITS = {
    **dict.fromkeys(
        ("m", "metre", "metres", "meter", "meters", "metro", "metros", "mts", "msnm", "masl"), 1.0
    ),
    **dict.fromkeys(
        ("km", "kms", "kilometre", "kilometres", "kilometer", "kilometers", "kilometro", "kilometros"), 1e3
    ),
    **dict.fromkeys(("ft", "feet", "foot", "pie", "pies"), FOOT),
    **dict.fromkeys(("mi", "mile", "miles", "milla", "millas"), MILE),
    "cm": 0.01,
    "mm": 0.001,
}
# Names that are a unit as well.
_IMPLIED = {"kp": 1e3, "pk": 1e3, "kilometraje": 1e3, "milepost": MILE, "mp": MILE}
_ROLES = {
    "distance": (
        "chainage",
        "ch",
        "distance",
        "dist",
        "station",
        "sta",
        "stationing",
        "cadenamiento",
        "distancia",
        "progresiva",
        "abscisa",
        "estacion",
        *_IMPLIED,
    ),
    "elevation": (
        "elevation",
        "elev",
        "ele",
        "height",
        "altitude",
        "alt",
        "level",
        "z",
        "cota",
        "elevacion",
        "altura",
        "altitud",
        "nivel",
        "msnm",
        "masl",
    ),
    "depth": ("depth", "profundidad", "tirante"),
    "east": ("easting", "east", "este", "x"),
    "north": ("northing", "north", "norte", "y"),
    "longitude": ("longitude", "lon", "lng", "long", "longitud"),
    "latitude": ("latitude", "lat", "latitud"),
}
# With one of these a header means something else, such as the depth of cover or the length of one leg.
_OTHER = {
    "cover",
    "burial",
    "trench",
    "zanja",
    "colchon",
    "tapada",
    "partial",
    "parcial",
    "delta",
    "change",
    "difference",
    "increment",
}


@dataclass(frozen=True)
class Meaning:
    role: str | None
    # In metres; `implied` if only the name suggests it.
    unit: float | None
    implied: bool = False
    # Whatever stands in brackets, if it names no length that we know.
    strange_unit: str = ""


def words_of(text: str) -> list[str]:
    bare = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", bare).lower()
    return re.findall(r"[^\W_]+", re.sub(r"\bm\.? ?s\.? ?n\.? ?m\b", "msnm", parted))


def unit_in(text: str) -> float | None:
    found = {_UNITS[word] for word in words_of(text) if word in _UNITS}
    return found.pop() if len(found) == 1 and not re.search(r"/|\d", text) else None


@lru_cache(maxsize=1024)
def meaning(text: str) -> Meaning:
    words = words_of(text)
    bracketed = " ".join(re.findall(r"[\[(](.*?)[\])]", text))
    unit = unit_in(bracketed) or unit_in(" ".join(word for word in words if word in _UNITS))
    roles = [role for role, names in _ROLES.items() if set(names) & set(words)]
    if "depth" in roles and "elevation" in roles and {"level", "nivel"} & set(words):
        roles = ["depth"]
    # `km` or `mile post` alone heads a chainage.
    if not roles and unit in (1e3, MILE) and set(words) <= {*_UNITS, "post", "point", "punto"}:
        roles = ["distance"]
    role = roles[0] if roles and not _OTHER & set(words) and len(words) <= 7 else None
    if bracketed and (not unit or re.search(r"/|\d", bracketed)):
        return Meaning(role, None, strange_unit=bracketed)
    if unit is None and (implied := next((_IMPLIED[word] for word in words if word in _IMPLIED), None)):
        return Meaning(role, implied, implied=True)
    return Meaning(role, unit)

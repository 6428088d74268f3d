"""What the header of a survey's column says, in English or Spanish."""

import re
from dataclasses import dataclass
from functools import lru_cache

from pipespec.spec.reading.headings import words_of

FOOT, MILE = 0.3048, 1609.344
_UNITS = {
    **dict.fromkeys(
        (
            "m",
            "metre",
            "metres",
            "meter",
            "meters",
            "metro",
            "metros",
            "mts",
            "msnm",
            "masl",
            "maod",
            "mamsl",
        ),
        1.0,
    ),
    **dict.fromkeys(
        ("km", "kms", "kilometre", "kilometres", "kilometer", "kilometers", "kilometro", "kilometros"), 1e3
    ),
    **dict.fromkeys(("ft", "feet", "foot", "pie", "pies"), FOOT),
    **dict.fromkeys(("usft", "ftus"), 1200 / 3937),
    **dict.fromkeys(("mi", "mile", "miles", "milla", "millas"), MILE),
    "cm": 0.01,
    "mm": 0.001,
}
# Names that are a unit as well.
_IMPLIED = {"kp": 1e3, "pk": 1e3, "kilometraje": 1e3, "milepost": MILE, "mp": MILE}
_DISTANCE = {"chainage", "ch", "distance", "dist", "station", "sta", "stationing", "cadenamiento", "distancia",
             "progresiva", "abscisa", "estacion", *_IMPLIED}  # fmt: skip
_ELEVATION = {"elevation", "elev", "ele", "height", "altitude", "alt", "z", "cota", "elevacion", "altura",
              "altitud", "msnm", "masl"}  # fmt: skip
_DEPTH = {"depth", "profundidad", "tirante", "wd", "bathymetry", "batimetria", "below", "bajo"}
# In order: "station elevation" is an elevation, and "ground distance" a distance.
_ROLES = (
    ("depth", _DEPTH),
    ("elevation", _ELEVATION),
    ("distance", _DISTANCE),
    ("elevation", {"level", "nivel", "rl", "ground", "terrain", "seabed", "terreno", "rasante"}),
    ("east", {"easting", "east", "este", "x"}),
    ("north", {"northing", "north", "norte", "y"}),
    ("longitude", {"longitude", "lon", "lng", "long", "longitud"}),
    ("latitude", {"latitude", "lat", "latitud"}),
)
# With one of these a header means something else, such as the depth of cover or the length of one leg.
_OTHER = {"cover", "burial", "trench", "cut", "fill", "zanja", "colchon", "tapada", "corte", "relleno", "partial",
          "parcial", "between", "entre", "delta", "change", "difference", "increment", "type", "tipo",
          "temperature", "temperatura", "offset", "name", "nombre"}  # fmt: skip


@dataclass(frozen=True)
class Meaning:
    role: str | None
    # In metres; `implied` if only the name suggests it.
    unit: float | None
    implied: bool = False
    # Whatever stands in brackets, if it names no length that we know.
    strange_unit: str = ""


def unit_in(text: str) -> float | None:
    """A datum may stand beside it, as in `ft NAVD88`, but no power or multiplier."""
    words = words_of(re.sub(r"(?i)\b(navd|ngvd|egm|wgs|nad|cgvd|ahd) ?\d+", "", text))
    found = {_UNITS[word] for word in words if word in _UNITS}
    scaled = "/" in text or any(re.fullmatch(r"x?\d+|\D{1,2}\d", word) for word in words)
    return found.pop() if len(found) == 1 and not scaled else None


def is_downward(text: str) -> bool:
    return bool(_DEPTH & set(words_of(text)))


@lru_cache(maxsize=1024)
def meaning(text: str) -> Meaning:
    words = words_of(text)
    bracketed = " ".join(re.findall(r"[\[(](.*?)[\])]", text))
    # `pie` is also the foot of a slope.
    bare = " ".join(
        word for word in words if word in _UNITS and (word not in ("pie", "foot") or word == words[-1])
    )
    unit = unit_in(bracketed or bare)
    role = next((role for role, names in _ROLES if names & set(words)), None)
    # `km` or `mile post` alone heads a chainage.
    if not role and unit in (1e3, MILE) and set(words) <= {*_UNITS, "post", "point", "punto"}:
        role = "distance"
    # A distance to something else is no chainage.
    if (
        role == "distance"
        and {"to", "al"} & set(words)
        and not {"start", "origin", "origen", "inicio"} & set(words)
    ):
        role = None
    of_water = role == "elevation" and {"water", "agua"} & set(words)
    if _OTHER & set(words) or of_water or len(words) > 8:
        role = None
    if bracketed and not unit:
        return Meaning(role, None, strange_unit=bracketed)
    if unit is None and (implied := next((_IMPLIED[word] for word in words if word in _IMPLIED), None)):
        return Meaning(role, implied if role == "distance" else None, implied=True)
    return Meaning(role, unit)

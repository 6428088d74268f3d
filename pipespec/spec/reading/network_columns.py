"""The columns of a network's tables as other programs export them, turned into the spec's own keys."""

import re
from collections.abc import Mapping, Sequence

from pipespec.data.pipes import Grade, Size
from pipespec.spec import messages
from pipespec.spec.errors import Refusal
from pipespec.spec.fields import AUTO, SWITCH, WORDS, Context, Model, folded
from pipespec.spec.reading.headings import Header
from pipespec.spec.reading.item_tables import Layout
from pipespec.spec.reading.safety_columns import EVERY_SUBJECT, Subject, is_blank, subject_of
from pipespec.spec.reading.safety_words import OPEN
from pipespec.spec.sections.devices import Valve
from pipespec.spec.sections.network import Link
from pipespec.spec.sections.pipe import (
    INSIDE_DIAMETER,
    MATERIAL,
    OUTSIDE_DIAMETER,
    SDR,
    SIZE,
    WALL,
    Sdr,
    stated_wall,
)

# Other headings for each input. The first three of a pipe's are inputs of a table alone.
_OF_ANY = {"status": "status|estatus"}
# These give an input only if their cells say so: a `State` may be Texas, and a `Type` a main.
_MAYBE_STATUS = ("state", "estado", "in_service", "en_servicio", "lifecycle_status", "lifecyclestatus")
_MAYBE_MATERIAL = re.compile(
    r"(pipe_?)?(mat(erial)?_?)?type|pipemat(erial)?|mtrl|tipo(_de)?(_tuberia|_material)?"
)
_OF_A_PIPE = {
    "material": "(pipe_)?(material|matl?)",
    "dn": "dn",
    "nps": "nps",
    "size": "nom(inal)?_(pipe_)?(size|dia|diam|diameter|bore)|diametro_nominal",
    "outside_diameter": "o_?d|(outside|outer|external)_dia(m|meter)?|diametro_ext(erior|erno)?",
    "inside_diameter": "i_d|bore|(inside|inner|internal)_dia(m|meter)?|diametro_int(erior|erno)?",
    "wall": "(nom(inal)?_)?((wall_)?(thickness|thk)|w_?t|wall)|espesor(_de_pared)?",
}
MAKE_COLUMNS = (
    "material",
    "dn",
    "nps",
    "size",
    "outside_diameter",
    "inside_diameter",
    "wall",
    "sdr",
    "grade",
)
_STATUSES = {
    "open": OPEN,
    "closed": "closed|shut|isolated|cerrad[oa]|aislad[oa]",
    "retired": "abandoned|retired|removed|decommissioned|abandonad[oa]|retirad[oa]|desmantelad[oa]",
}
_STEEL = re.compile(r"(carbon|coated)?steel|cs|st|acero(alcarb[oó]no?)?")
_POLYETHYLENE = re.compile(r"([hm]d)?pe|pead|polyethylene|polietileno")
_CHECKABLE = re.compile(rf"{_STEEL.pattern}|{_POLYETHYLENE.pattern}|([hm]d)?pe\d+(rc)?|(api5l)?x[4-8]\d")
# Two figures for one dimension may differ by rounding, and a wall by its tolerance.
_SAME_DIAMETER, _SAME_WALL = 0.015, 0.125


def layout_of(model: type[Model]) -> Layout:
    fields = messages.fields_of(model)
    aliases = _OF_ANY | (_OF_A_PIPE if model is Link else {})

    def input_of(header: Header) -> str | None:
        if header.name in fields:
            return header.name
        if header.term == "id" and header.unit and "inside_diameter" in fields:
            return "inside_diameter"
        return next((name for name, terms in aliases.items() if re.fullmatch(terms, header.term)), None)

    def by_cells(header: Header, cells: Sequence[str]) -> str | None:
        stated = {folded(cell) for cell in set(cells) if not is_blank(cell)}
        if header.term in _MAYBE_STATUS:
            known = any(map(_status, stated)) or subject_of(header, cells, ["status"])
            return "status" if known else None
        if model is Link and _MAYBE_MATERIAL.fullmatch(header.term) and stated:
            return "material" if all(map(_CHECKABLE.fullmatch, stated)) else None
        return None

    words = [
        "profile",
        "status",
        "material",
        *(name for name, info in fields.items() if WORDS in info.metadata),
    ]
    subjects: tuple[Subject, ...] = ("status", "pressure", *(("diameter",) if model is Valve else ()))
    return Layout(
        [*(fields | aliases)],
        input_of,
        words,
        EVERY_SUBJECT if model is Link else subjects,
        by_cells,
        incidental=("status", "material", "dn", "nps"),
    )


def _status(text: str) -> str | None:
    return next((name for name, words in _STATUSES.items() if re.fullmatch(words, folded(text))), None)


def with_status(entry: dict[str, str], model: type[Model], context: Context) -> dict[str, str] | None:
    """None for an item that has been taken out of the network."""
    if is_blank(text := entry.pop("status", "")):
        return entry
    status = _status(text)
    if status == "retired":
        return None
    if not status or (status == "closed" and model not in (Link, Valve)):
        raise Refusal(
            f"'{text}' is not a status that can be designed for",
            "write in service, abandoned or, for a pipe or a valve, closed",
            "status",
        )
    if model is Link:
        entry["status"] = status
    elif status == "closed":
        if "open" in entry and SWITCH.value(entry["open"], context):
            raise _conflict("status", "open")
        entry["open"] = "no"
    return entry


def _conflict(key: str, other: str) -> Refusal:
    return Refusal(f"this does not agree with {other}", "mend one, or map its column to ignore", key)


def _material(make: dict[str, str], usual: Grade | None, context: Context) -> Grade | None:
    """A material is a grade, or else steel or polyethylene, which the pipe's grade must be."""
    grade: Grade | None = MATERIAL.value(make["grade"], context) if "grade" in make else None
    if is_blank(text := make.pop("material", "")):
        return grade or usual
    # Resistance to cracking leaves the grade's strength as it is.
    text = re.sub(r"(?i)(?<=100)[ -]?(rc|\+)$", "", text)
    if (plastic := bool(_POLYETHYLENE.fullmatch(folded(text)))) or _STEEL.fullmatch(folded(text)):
        if (grade := grade or usual) and grade.plastic != plastic:
            raise Refusal(
                f"'{text}' is not the material of grade {grade}", "give this pipe its grade", "material"
            )
        return grade
    try:
        named: Grade = MATERIAL.value(text, context)
    except Refusal:
        remedy = "only API 5L steel and polyethylene can be checked; write its grade, as X52 or PE100"
        raise Refusal(f"'{text}' is not a material that can be checked", remedy, "material") from None
    if grade and abs(grade.smys / named.smys - 1) > 0.02:
        raise _conflict("material", "grade")
    make.setdefault("grade", text)
    return grade or named


def _nominal_size(make: dict[str, str], *, plastic: bool, context: Context) -> None:
    """The DN of polyethylene is its outside diameter in millimetres, and that of steel only a name."""
    texts: dict[str, str] = {key: make.pop(key) for key in ("dn", "nps", "size") if key in make}
    sizes: dict[str, tuple[str, Size]] = {}
    for key, text in texts.items():
        number = re.fullmatch(r"(?i)(?:dn ?)?([\d.]+) ?(mm)?", text)
        if number and (key == "dn" or (key == "size" and number[2])):
            text = f"DN {number[1]}"
            if plastic:
                sizes[key] = f"{number[1]} mm", Size(OUTSIDE_DIAMETER.value(f"{number[1]} mm", context))
                continue
        elif key == "nps" and text[0].isdigit():
            text = f"NPS {text}"
        sizes[key] = text, SIZE.value(text, context)
    for key, (text, size) in sizes.items():
        if not (stated := _outside(make, context)):
            make["size" if size.nps else "outside_diameter"] = text
        elif abs(stated.outside_diameter / size.outside_diameter - 1) > _SAME_DIAMETER:
            raise _conflict(key, "outside_diameter")
        elif size.nps and "wall" not in make:
            # The wall under `pipe` may be a schedule, which needs the nominal size.
            make.pop("outside_diameter", None)
            make["size"] = text


def _outside(make: Mapping[str, str], context: Context) -> Size | None:
    if "outside_diameter" in make:
        return Size(OUTSIDE_DIAMETER.value(make["outside_diameter"], context))
    size: Size | None = SIZE.value(make["size"], context) if "size" in make else None
    return size


def _bore(make: dict[str, str], context: Context) -> None:
    """Beside an outside diameter, it gives the wall or must agree with it."""
    if "inside_diameter" not in make or not (size := _outside(make, context)):
        return
    bore = INSIDE_DIAMETER.value(make.pop("inside_diameter"), context)
    asked = next(
        (read.value(make[key], context) for key, read in (("wall", WALL), ("sdr", SDR)) if key in make), None
    )
    if bore >= size.outside_diameter:
        raise _conflict("inside_diameter", "outside_diameter")
    if not asked:
        make["wall"] = f"{(size.outside_diameter - bore) / 2:.9g} m"
        return
    wall = None if asked == AUTO else stated_wall(size, asked if "wall" in make else Sdr(asked))
    if not wall or abs((size.outside_diameter - bore) / 2 - wall) > max(_SAME_WALL * wall, 0.5e-3):
        raise _conflict("inside_diameter", "wall")


def make_of(cells: Mapping[str, str], usual: Grade | None, context: Context) -> dict[str, str]:
    """How a pipe is made, in the keys of `Link`. An export may say one thing twice, and both must agree."""
    make = dict(cells)
    grade = _material(make, usual, context)
    bare_size = (
        make.keys() & {"dn", "nps", "size", "outside_diameter"} == {"size"} and make["size"][0].isalpha()
    )
    if not bare_size:
        _nominal_size(make, plastic=bool(grade and grade.plastic), context=context)
    _bore(make, context)
    return make

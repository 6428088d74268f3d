"""Designs under 49 CFR, and rulebooks on disk."""

import pipespec
from pipespec.codes.model import Figure, Part
from pipespec.spec.messages import models_in
from tests.support import GAS_LINE, as_yaml, varied

GAS = varied(
    fluid={"composition": None, "specific_gravity": 0.6, "odorised": True},
    supply={"pressure": "1000 psig", "temperature": "60 degF"},
    demand={"flow": "100 MMscfd"},
    delivery={"min_pressure": "300 psig"},
    route={"cover": "5 ft", "segments": [{"length": "10 mi"}]},
    pipe={"wall": "auto"},
    code={"standard": "49 CFR 192"},
)
MAIN = varied(
    GAS,
    supply={"pressure": "80 psig"},
    demand={"flow": "0.3 MMscfd"},
    delivery={"min_pressure": "20 psig"},
    route={"location_class": 3, "segments": [{"length": "1 mi"}]},
    pipe={"size": "NPS 4", "wall": "sch 40", "grade": "B"},
    code={"service": "distribution"},
)
OIL = varied(
    GAS,
    fluid={
        "kind": "liquid",
        "density": "850 kg/m3",
        "viscosity": "5 cP",
        "vapour_pressure": "5 psia",
        "specific_gravity": None,
        "odorised": None,
    },
    supply={"pressure": "900 psig"},
    demand={"flow": "20000 bbl/d"},
    route={"location_class": None, "segments": [{"length": "30 mi"}]},
    pipe={"size": "NPS 12", "grade": "X52"},
    code={"standard": "49 CFR 195"},
)
CO2 = {
    **varied(
        OIL,
        supply={"pressure": "135 barg"},
        demand={"flow": "30 kg/s"},
        delivery={"min_pressure": "95 barg"},
        pipe={"wall": "0.562 in", "grade": "X65", "toughness": "150 J"},
    ),
    "fluid": {"kind": "dense", "composition": {"CO2": 100}},
}
BOOK = {
    "rulebook": 1,
    "name": "Trial code",
    "edition": "1",
    "fluids": ["gas"],
    "classes": 5,
    "wall": {"formula": "mean_diameter", "thickness": "minimum", "clause": "6.4"},
    "design_factor": {"general": [0.8, 0.75, 0.65, 0.55, 0.45], "clause": "Table 3"},
    "test": {"factor": 1.3, "hold": "4 h", "clause": "9.2"},
    "cover": {"general": "1.1 m", "clause": "6.8"},
}
PRACTICE = {"rulebook": 1, "name": "Practice", "edition": "1", "based_on": "49 CFR 192"}


def as_network(line, **link):
    """The same level pipe, between two nodes."""
    route = line["route"]
    network = {
        "nodes": [
            {"name": "A", "pressure": line["supply"]["pressure"]},
            {"name": "B", "demand": line["demand"]["flow"]},
        ],
        "pipes": [{"name": "P", "from": "A", "to": "B", "length": route["segments"][0]["length"], **link}],
        **{key: route[key] for key in ("location_class", "cover") if key in route},
    }
    return varied(line, route=None, demand=None, supply={"pressure": None}, network=network)


def written(folder, book=BOOK, base=GAS_LINE, **sections):
    folder.mkdir(exist_ok=True)
    (folder / "book.yaml").write_text(book if isinstance(book, str) else as_yaml(book), "utf-8")
    code = {"standard": None, "file": "book.yaml"} | sections.pop("code", {})
    (folder / "spec.yaml").write_text(as_yaml(varied(base, code=code, **sections)), "utf-8")
    return folder / "spec.yaml"


def under(folder, book=BOOK, base=GAS_LINE, **sections):
    return pipespec.resolve(pipespec.load(written(folder, book, base, **sections)))


def standing(results, clause):
    """The statuses of the rows that name a clause."""
    return {row.status for row in results.requirements if clause in str(row.clause)}


def provided(results):
    return {each.id for each in results.provisions}


def rule_keys(model, path=""):
    for name, info in model.model_fields.items():
        parts = [each for each in models_in(info.annotation) if issubclass(each, Part)]
        if parts and parts[0] not in (Figure, Part):
            yield from rule_keys(parts[0], f"{path}{name}.")
        elif parts or (path and name not in Part.model_fields):
            yield path + name

"""A small spec round each kind of table."""

import io

import openpyxl

import pipespec
from tests.design.mechanical import IN_SERVICE
from tests.support import GAS_LINE, PUMPED, STATION, as_yaml, varied

NODES = "name,elevation [m],pressure [barg],demand [Sm3/h]\nA,10,4,\nB,12,,200\nC,9,,100\n"
PIPES = "name,from,to,length [m]\nP1,A,B,400\nP2,B,C,300\n"
GRID = varied(
    route=None,
    demand=None,
    supply={"pressure": None},
    delivery={"min_pressure": "2 barg"},
    pipe={"size": None, "wall": None, "grade": "PE100", "sdr": 11, "outside_diameter": "110 mm"},
    code={"standard": "ISO 4437"},
    network={"location_class": 3, "nodes": "nodes.csv", "pipes": "pipes.csv"},
)
STEEL_GRID = varied(
    GRID,
    pipe={"grade": "X52", "sdr": None, "outside_diameter": None, "size": "NPS 4", "wall": "STD"},
    code={"standard": "ASME B31.8"},
)
PRICES = {"life": "5 yr", "discount_rate": "5 %", "currency": "USD"}
SPECS = {
    "route": lambda table: varied(GAS_LINE, route={"segments": None, "profile": table}),
    "anomalies": lambda table: varied(IN_SERVICE, existing={"anomalies": table}),
    "nodes": lambda table: varied(GRID, network={"nodes": table}),
    "pipes": lambda table: varied(GRID, network={"pipes": table}),
    "steel pipes": lambda table: varied(STEEL_GRID, network={"pipes": table}),
    "valves": lambda table: varied(GRID, network={"valves": table}),
    "regulators": lambda table: varied(STATION, station={"regulator": {"catalogue": table}}),
    "meters": lambda table: varied(STATION, station={"meter": {"catalogue": table}}),
    "reliefs": lambda table: varied(
        STATION, station={"relief": {"set_pressure": "90 psig", "catalogue": table}}
    ),
    "prices": lambda table: varied(economics=PRICES | {"price_list": table}),
    "curve": lambda table: varied(PUMPED, boosting={"pump": {"curve": table, "in_parallel": 2}}),
}


def written(folder, kind, content, language="en", **keys):
    """The path of a spec that reads `content` as this kind of table."""
    name = "table.csv" if isinstance(content, str) else "table.xlsx"
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    (folder / "nodes.csv").write_text(NODES)
    (folder / "pipes.csv").write_text(PIPES)
    data = varied(SPECS[kind]({"file": name, **keys} if keys else name), project={"language": language})
    (folder / "spec.yaml").write_text(as_yaml(data), "utf-8")
    return folder / "spec.yaml"


def read(folder, kind, content, **keys):
    return pipespec.load(written(folder, kind, content, **keys))


def workbook(sheets, merged=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()

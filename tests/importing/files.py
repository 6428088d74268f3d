"""Small files to import, and the means to import them."""

import json

import pipespec
from tests.support import run

INP = """[TITLE]
A made-up district
[JUNCTIONS]
;ID Elevation Demand
J1 20 0
J2 25 12
J3 18 99
J4 10 5
[RESERVOIRS]
R 30
[TANKS]
T 70 4 0 9 12 0
[DEMANDS]
J3 8
J3 7
[PIPES]
P1 J1 J2 900 200 120 2 Open
P2 J2 J3 700 150 110 0 Open
P3 J2 T 400 150 130 0 Open
P4 J1 J3 400 150 130 0 Closed
[PUMPS]
K R J1 HEAD c
[VALVES]
V J3 J4 100 PRV 25 0
[CURVES]
c 40 50
[CONTROLS]
LINK K CLOSED AT TIME 9
[OPTIONS]
Units LPS
Headloss H-W
[END]
"""


def frame(**columns):
    rows = list(zip(*columns.values(), strict=True))
    return {"_object": json.dumps({"columns": [*columns], "index": [*range(len(rows))], "data": rows})}


NET = {
    "fluid": {"_object": json.dumps({"name": "methane", "is_gas": True})},
    "junction": frame(name=["=a", "b", "c", "d"], tfluid_k=[283.15] * 4, height_m=[0, 0, 0, 0]),
    "ext_grid": frame(junction=[0], p_bar=[4.0]),
    "sink": frame(junction=[3, 3], mdot_kg_per_s=[0.1, 9], scaling=[2, 1], in_service=[True, False]),
    "pipe": frame(
        from_junction=[0, 2],
        to_junction=[1, 3],
        length_km=[2, 1],
        diameter_m=[0.1, 0.15],
        k_mm=[0.1, 0.1],
        loss_coefficient=[0, 0],
    ),
    "press_control": frame(
        from_junction=[1],
        to_junction=[2],
        controlled_junction=[2],
        controlled_p_bar=[1.0],
        control_active=[True],
    ),
    "heat_exchanger": frame(name=["x"]),
}


def imported(folder, data, name="net.inp"):
    """What the command said, and the results of the spec that it wrote."""
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    said = run("import", folder / name, folder / "a.yaml")
    return said, pipespec.resolve(pipespec.load(folder / "a.yaml")) if said.exit_code == 0 else None

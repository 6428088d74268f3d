"""No cell of any table is passed over in silence: a change to one is read, refused, or named as unused."""

import csv
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pipespec
from pipespec.review.inputs import canonical
from tests.spec.tabled import read, workbook
from tests.support import run

# No value is its key's default, and none repeats another column's.
TABLES = {
    "route": "point,chainage [km],elevation [m],notes\nA,0,10,gate\nB,40,250,hill\nC,70,180,road\nD,100,30,end",
    "anomalies": "id,Log Dist. [m],Depth [%],Length [mm],Nominal WT [mm],Grade,Clock,Comments\n"
    "A,2000,20,30,7.9,X60,06:15,tap\nB,3000,85,500,6.4,X52,12:00,deep\nC,3100,25,50,7.1,X56,03:30,weld",
    "nodes": "name,elevation [m],pressure [barg],demand [Sm3/h],owner\nA,10,4,,city\nB,12,,200,mill\nC,9,,100,farm",
    "pipes": "name,from,to,length [m],ID [mm],material,notes\n"
    "P1,A,B,400,90,PE80,old\nP2,B,C,300,51.4,PE100,new\nP3,C,A,250,73.6,PE80,road",
    "valves": "name,from,to,open,loss_coefficient,street\nV1,A,B,no,2,High\nV2,B,C,no,3,Low",
    "regulators": "name,cv,xt,max_pressure [barg],maker\nR1,4,0.6,50,one\nR2,10,0.65,60,two",
    "meters": "name,type,max_flow [m3/h],rangeability,maker\nG65,rotary,100,50,one\nG160,turbine,250,20,two",
    "reliefs": "name,area [in2],max_set_pressure [psig],maker\nD,0.11,600,one\nJ,1.287,900,two",
    "prices": "item,size,price,source\nline_pipe,NPS 24,1500 /t,quote\nblock_valve,NPS 20,90000,list",
    "curve": "flow [m3/h],head [m],efficiency [%],remarks\n0,520,0,shut\n300,421,76,duty\n600,124,62,end",
    "calc": "case,specific_gravity,pressure [barg],temperature [degC],notes\n"
    "low,0.6,20,10,winter\nhigh,0.7,70,30,summer",
}
CHANGES = st.sampled_from(
    ["{}7", "# {}", "#{}", '"{}7', '{}7"', "", "-", "x", "#N/A", "{}7,7", "7{}", "1e9", "-{}7"]
)


def understood(folder, kind, content):
    """What was read, and the columns and rows that are named as unused. None if it is refused."""
    if kind == "calc":
        (folder / "runs").write_bytes(content.encode() if isinstance(content, str) else content)
        done = run("calc", "gas-properties", "--table", folder / "runs", "--json")
        if done.exit_code:
            return None
        answers = json.loads(done.stdout)
        said = " ".join(warning["message"] for warning in answers[0]["warnings"])
        columns = {
            1 + at for at, name in enumerate(TABLES[kind].split("\n")[0].split(",")) if f"'{name}'" in said
        }
        return (
            [answer["values"] for answer in answers],
            columns,
            {row for row in range(9) if f"row {row}" in said},
        )
    try:
        spec = read(folder, kind, content)
    except pipespec.SpecError:
        return None
    survey = spec.has_line and spec.route.survey
    inputs = (
        canonical(spec.lists),
        spec.features and [*spec.features.rows],
        survey and (survey.distance.tolist(), survey.elevation.tolist()),
    )
    (unused,) = (table for table in spec.unused if table.file.startswith("table"))
    return inputs, {number for number, _ in unused.columns}, set(unused.rows)


def saved(rows, form):
    if form == "xlsx":
        return workbook({"Table": rows})
    if form == "quoted":
        csv.writer(text := io.StringIO()).writerows(rows)
        return text.getvalue()
    return "".join(form.join(row) + "\n" for row in rows)


@pytest.mark.parametrize("kind", TABLES)
@settings(max_examples=120)
@given(st.data(), CHANGES, st.sampled_from([",", ",", ";", "\t", "quoted", "xlsx"]))
def test_a_changed_cell_is_read_refused_or_named_as_unused(tmp_path, kind, data, change, form):
    rows = [line.split(",") for line in TABLES[kind].split("\n")]
    before, _, _ = understood(tmp_path, kind, saved(rows, form))
    row, column = data.draw(st.integers(1, len(rows) - 1)), data.draw(st.integers(0, len(rows[0]) - 1))
    old, rows[row][column] = rows[row][column], change.format(rows[row][column])
    if old == rows[row][column] or not (outcome := understood(tmp_path, kind, saved(rows, form))):
        return
    after, unused_columns, unused_rows = outcome
    assert after != before or column + 1 in unused_columns
    # And no row has gone unnamed.
    assert count_of(kind, after) + len(unused_rows) == count_of(kind, before)


def count_of(kind, inputs):
    if kind == "calc":
        return len(inputs)
    lists, features, survey = inputs
    return len(features or (survey and survey[0]) or [item for _, items in lists for item in items])

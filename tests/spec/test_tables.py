"""Exports as they come: each row and column is read, refused, or named as unused."""

import json
import math

import pytest

import pipespec
from pipespec.record import export
from tests.report.reading import page
from tests.spec.tabled import NODES, read, workbook, written
from tests.support import INCH, PSI, failed, run, warned

TALLY = "id,chainage [m],depth [%],length [mm]"
LINKS = "name,from,to,length [m]"


@pytest.fixture
def table(tmp_path):
    return lambda kind, content, **keys: read(tmp_path, kind, content, **keys)


@pytest.fixture
def refused(table):
    def first_problem(kind, content, **keys):
        with pytest.raises(pipespec.SpecError) as caught:
            table(kind, content, **keys)
        return caught.value.problems[0]

    return first_problem


def with_columns(headings, first, second=None):
    return f"{LINKS},{headings}\nP1,A,B,400,{first}\nP2,B,C,300,{second or first}\n"


@pytest.mark.parametrize(
    "rows",
    [
        'A,2000,20,20,"near tap\nB,3000,85,500,deep\nC,3100,20,50,\n',
        'A,2000,20,20,"near tap\nB,3000,85,500,by a 6" tee\nC,3100,20,50,\n',
        'A,2000,20,20,"\nB,3000,85,500,"\nC,3100,20,50,\n',
        '"A,2000,85,500,deep\nB",3000,20,20,tap\n',
    ],
)
def test_a_quotation_mark_cannot_swallow_rows(refused, rows):
    problem = refused("anomalies", f"{TALLY},comments\n{rows}")
    assert (problem.line, "quotation mark" in problem.message) == (2, True)


def test_a_comment_may_have_several_lines_and_inch_marks(table):
    rows = 'A,2000,20,20,"near tap,\nsee dig 2, page 3"\nB,3000,85,500,6" tee\nC,3100,20,50,"last\n'
    features = table("anomalies", f"{TALLY},comments\n{rows}").features
    assert (features.names, features.lines) == (["A", "B", "C"], [2, 4, 5])


@pytest.mark.parametrize("name", ["# 1", "# A", "#", "#7"])
def test_a_feature_may_be_named_with_a_hash(table, name):
    spec = table("anomalies", f"{TALLY}\n{name},2000,85,200\n# checked on site\nB,3000,20,50\n")
    assert (spec.features.names, spec.unused[0].rows) == ([name, "B"], (3,))


def test_a_pipe_that_is_commented_out_is_told_and_one_numbered_with_a_hash_is_read(table):
    results = pipespec.resolve(table("pipes", f"{LINKS}\n# 1,A,B,400\nP2,B,C,300\n# P3,C,A,250\n"))
    assert results["network.total_length"] == 700
    assert "(row 4), which was taken for a comment" in warned(results)
    assert "(row 2), which was used" in warned(results)


@pytest.mark.parametrize(
    "heading",
    [
        *("t [mm]", "Nominal WT [mm]", "Wall Thk. [mm]", "W.T. (mm)", "Nominal thickness [mm]", "t nom [MM]"),
        *("wall_mm", "WallThickness [mm]", "Espesor de pared [mm]", "WT (nominal) [mm]", "Local wall, mm"),
    ],
)
def test_the_wall_is_read_under_its_usual_headings(table, heading):
    assert table("anomalies", f'{TALLY},"{heading}"\nA,2000,20,150,6.35\n').features.wall == pytest.approx(
        [6.35e-3]
    )


@pytest.mark.parametrize(
    ("kind", "content", "heading"),
    [
        ("anomalies", f"{TALLY},Design wall sect. 2 [mm]\nA,2000,20,150,6.35", "Design wall sect. 2 [mm]"),
        ("anomalies", f"{TALLY},MAOP [bar]\nA,2000,20,150,80", "MAOP [bar]"),
        ("anomalies", f"{TALLY},ID [mm]\nA,2000,20,150,590", "ID [mm]"),
        ("anomalies", f"{TALLY},Material\nA,2000,20,150,X42", "Material"),
        ("pipes", with_columns("ID", "90.0", "51.4"), "ID"),
        ("pipes", with_columns("type", "Cast iron"), "type"),
        ("pipes", with_columns("pressure class", "PN 4"), "pressure class"),
        ("pipes", with_columns("schedule", "XS"), "schedule"),
        ("pipes", with_columns("condition", "closed"), "condition"),
        ("regulators", "name,cv,body rating\nR,10,ANSI 150", "body rating"),
        ("route", "kp,elevation [m],wall [mm]\n0,5,9.5\n100,8,6.4", "wall [mm]"),
        ("route", "kp,elevation [m],Grade\n0,5,X65\n100,8,X52", "Grade"),
        ("route", "kp,elevation [m],Location class\n0,5,1\n100,8,3", "Location class"),
    ],
)
def test_a_column_that_bears_on_safety_is_refused_until_it_is_ignored(table, refused, kind, content, heading):
    assert heading in refused(kind, content).remedy
    unused = table(kind, content, columns={heading: "ignore"}).unused
    assert [title for listed in unused for _, title in listed.columns] == [heading]


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        (
            "anomalies",
            f"{TALLY},Wall side,ID/OD,Remaining WT [mm],Burst pressure [bar]\nA,2000,20,150,EXT,OD,6.3,120",
        ),
        (
            "route",
            "kp,elevation [m],Grade [%],Material,Pressure [hPa],Status\n0,5,2,clay,1010,RTK\n100,8,1,rock,1008,RTK",
        ),
        ("pipes", with_columns("id,street,notes,notes", "1,High,cast iron nearby,a", "2,Low,b,c")),
    ],
)
def test_a_column_that_only_sounds_like_one_is_named_as_unused(table, kind, content):
    assert len([column for listed in table(kind, content).unused for column in listed.columns]) == 4


def test_a_depth_in_percent_and_in_millimetres_takes_the_deeper(table):
    def safe(headings, cells):
        content = f"Log Dist. [M],Length [MM],WT [mm],{headings}\n2000,150,8,{cells}\n"
        return pipespec.resolve(table("anomalies", content))["anomalies.least_safe"]

    both = "Max. depth [%],Max. depth [mm]"
    assert (
        safe(both, "50,2")
        == safe(both, "25,4")
        == safe(both, ",4")
        == safe("Depth %", "50")
        < safe(both, "25,2")
    )


def test_a_weaker_grade_or_a_wider_pipe_in_the_tally_lowers_the_safe_pressure(table):
    def results(heading, cell):
        return pipespec.resolve(table("anomalies", f"{TALLY},{heading}\nA,2000,40,150,{cell}\n"))

    same, weaker = results("Grade", "X60"), results("Grade", "X42")
    # The modified flow stress is SMYS + 10 ksi.
    assert weaker["anomalies.least_safe"] / same["anomalies.least_safe"] == pytest.approx(52 / 70)
    assert results("SMYS [psi]", 42000)["anomalies.strength"] == pytest.approx(52_000 * PSI)
    assert results("Grade", "X70")["anomalies.least_safe"] == same["anomalies.least_safe"]
    assert results("OD [in]", 30)["anomalies.diameter"] == pytest.approx(30 * INCH)
    assert "another grade" in warned(weaker) and "another grade" not in warned(same)


def test_a_table_of_features_above_the_header_is_refused(refused):
    assert (
        refused(
            "anomalies", f"n,at [m],depth [%],length [mm]\nA,2000,85,200\n{TALLY},wt [mm]\nB,30,20,50,8"
        ).line
        == 2
    )


@pytest.mark.parametrize(
    ("kind", "headings", "cells", "expected"),
    [
        ("pipes", "ID [mm]", "51.4", {"inside_diameter": 0.0514}),
        ("pipes", "OD [MM],ID [MM]", "63,51.4", {"outside_diameter": 0.063, "wall": 0.0058}),
        ("pipes", "OD [mm],ID [mm],sdr", "63,51.4,11", {"outside_diameter": 0.063, "inside_diameter": None}),
        ("pipes", "DN", "63", {"outside_diameter": 0.063}),
        ("pipes", "Nominal diameter [mm],Material", "50,HDPE", {"outside_diameter": 0.05, "grade": None}),
        ("pipes", "Material,Status", "PE 80,In service", {"grade": "PE80", "status": "open"}),
        ("pipes", "Estado", "Cerrado", {"status": "closed"}),
        ("steel pipes", "DN,Material", "50,Steel", {"size": "NPS 2"}),
        (
            "steel pipes",
            "Nominal size [in],Wall Thk. [in]",
            "2,0.154",
            {"size": "NPS 2", "wall": 0.154 * INCH},
        ),
        ("steel pipes", "NPS,OD [mm]", "2,60.3", {"size": "NPS 2"}),
    ],
)
def test_a_pipe_is_made_as_its_export_says(tmp_path, kind, headings, cells, expected):
    content = with_columns(headings, cells) + f"P3,A,C,9{',' * len(cells.split(','))}\nP4,A,B,9\n"
    pipe = read(tmp_path, kind, content).network_items[1][0]
    for key, value in expected.items():
        actual = getattr(pipe, key)
        assert str(actual) == value if isinstance(value, str) else actual == pytest.approx(value)


@pytest.mark.parametrize(
    ("kind", "headings", "cells", "key"),
    [
        ("pipes", "material", "Cast iron", "material"),
        ("pipes", "material", "PVC", "material"),
        ("pipes", "material", "Steel", "material"),
        ("steel pipes", "material", "PE", "material"),
        ("pipes", "material,grade", "PE80,PE100", "material"),
        ("pipes", "OD [mm],ID [mm],wall [mm]", "110,100,10", "inside_diameter"),
        ("steel pipes", "DN,OD [mm]", "50,114.3", "dn"),
        ("pipes", "status", "leaking", "status"),
    ],
)
def test_a_pipe_that_cannot_be_made_so_is_refused(refused, kind, headings, cells, key):
    problem = refused(kind, with_columns(headings, cells))
    assert (problem.file, problem.line, problem.key) == ("table.csv", 2, key)


def test_an_abandoned_pipe_is_left_out_and_named(table):
    spec = table("pipes", with_columns("status", "active") + "P3,A,C,250,Abandoned\n")
    assert (len(spec.network_items[1]), spec.unused[1].rows) == (2, (4,))


def test_a_closed_pipe_carries_nothing(table):
    def pressure(third):
        return pipespec.resolve(table("pipes", with_columns("status", "open") + third))["network.pressure[C]"]

    assert pressure("P3,A,C,250,closed\n") == pytest.approx(pressure(""), rel=1e-9)
    assert pressure("P3,A,C,250,open\n") > pressure("")


def test_a_closed_pipe_must_hold_the_higher_pressure_of_its_two_ends(tmp_path):
    def outcome(sdr):
        spec = written(tmp_path, "nodes", NODES + "H,10,9,\nJ,10,,50\n")
        rows = f"P1,A,B,400,,17\nP2,B,C,300,,17\nP3,H,J,50,,9\nTie,C,J,20,closed,{sdr}\n"
        (tmp_path / "pipes.csv").write_text(f"{LINKS},status,sdr\n{rows}")
        return failed(pipespec.resolve(pipespec.load(spec)))

    # With C = 2, PE100 holds 20 MRS / (C (SDR - 1)): 6.25 bar at SDR 17, and 12.5 bar at SDR 9.
    assert outcome(17) and not outcome(9)


def test_a_blank_elevation_among_stated_ones_is_refused(table, refused):
    assert (refused("nodes", NODES.replace("B,12", "B,")).line, "elevation") == (3, "elevation")
    level = table("nodes", "name,elevation [m],pressure [barg],demand [Sm3/h]\nA,0,4,\nB,,,200\nC,,,0\n")
    assert [node.elevation for node in level.network_items[0]] == [0, 0, 0]


def test_a_demand_of_zero_is_none_even_at_a_source(table):
    nodes = table("nodes", NODES.replace("A,10,4,", "A,10,4,0").replace(",100", ",0.0")).network_items[0]
    assert [bool(node.demand) for node in nodes] == [False, True, False]


@pytest.mark.parametrize("cells", [("0.76", "0.62"), ("76", "0.62")])
def test_efficiencies_saved_as_fractions_are_refused(table, refused, cells):
    curve = "flow [m3/h],head [m],efficiency{}\n0,520,0\n300,421,{}\n600,124,{}\n"
    assert "75 for 75 %" in refused("curve", curve.format(" [%]", *cells)).remedy
    assert (
        table("curve", curve.format("", 0.76, 0.62)).pump_curve
        == table("curve", curve.format(" [%]", 76, 62)).pump_curve
    )


@pytest.mark.parametrize(
    ("kind", "ours", "theirs", "columns"),
    [
        ("route", "chainage [km],elevation [m]", "A1,B1 (m)", {"A1": "chainage [km]", "b1": "elevation"}),
        (
            "anomalies",
            "at [m],depth [%],length [mm]",
            "Pos [m],Pk%,Ax",
            {"Pos": "at", "Pk%": "depth", 3: "length [mm]"},
        ),
        (
            "curve",
            "flow [m3/h],head [m],efficiency [%]",
            "Q [m3/h],H [m],η [%]",
            {"Q": "flow", "H": "head", "η": "efficiency"},
        ),
        ("regulators", "name,cv", "Model,Coef.", {"Model": "name", "Coef.": "cv"}),
        ("prices", "item,price", "What,Cost", {"What": "item", "Cost": "price"}),
        ("valves", "name,from,to", "Tag,N1,N2", {"Tag": "name", "N1": "from", "N2": "to"}),
    ],
)
def test_any_table_is_read_from_a_named_sheet_under_mapped_headings(table, kind, ours, theirs, columns):
    rows = {
        "route": [[0, 5], [100, 8]],
        "anomalies": [[2000, 40, 150]],
        "curve": [[0, 520, 0], [300, 421, 76], [600, 124, 62]],
        "regulators": [["R", 10]],
        "prices": [["line_pipe", "1500 /t"]],
        "valves": [["V", "A", "C"]],
    }[kind]
    plain = table(kind, workbook({"Only": [ours.split(","), *rows]}))
    book = workbook({"Rev A": [theirs.split(","), *rows[:1]], "Rev B": [["Title"], theirs.split(","), *rows]})
    mapped = table(kind, book, sheet="rev b", columns=columns)
    assert mapped.lists == plain.lists
    assert [(listed.rows, listed.sheets) for listed in mapped.unused if listed.rows] == [((1,), ("Rev A",))]
    expected, actual = (export.as_dict(pipespec.resolve(spec))["values"] for spec in (plain, mapped))
    assert actual == expected


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"Thik [mm]": "wall"}, "no column is headed 'Thik [mm]'; did you mean Thk [mm]?"),
        ({"wall": "Thk"}, "put the heading first"),
        ({"Thk": "wal"}, "'wal' is no input; did you mean wall?"),
        (["Thk"], "should map each heading"),
    ],
)
@pytest.mark.parametrize("kind", ["anomalies", "pipes"])
def test_a_mapping_that_does_not_fit_is_refused(refused, kind, columns, said):
    content = f"{TALLY},Thk [mm]\nA,2000,20,150,6\n" if kind == "anomalies" else with_columns("Thk [mm]", 6)
    assert said in str(refused(kind, content, columns=columns))


def test_a_stated_decimal_mark_settles_a_doubt(table, refused):
    content = "id;at [m];depth [%];length [mm]\nA;2.000;20;150\n"
    assert "existing.anomalies.decimal_mark" in refused("anomalies", content).remedy
    assert table("anomalies", content, decimal_mark="comma").features.chainage == [2000]


def test_what_a_workbook_shows_in_an_empty_cell_is_not_lost(table, refused):
    rows = [[*TALLY.split(","), "wt [mm]"], ["A", 2000, 20, 150, 6.35], ["B", 3000, 20, 150]]
    assert math.isnan(table("anomalies", workbook({"T": rows})).features.wall[1])
    assert table("anomalies", workbook({"T": rows}, ["E2:E3"])).features.wall == pytest.approx([6.35e-3] * 2)
    rows[2].append("=E2")
    assert "no_saved_value" in refused("anomalies", workbook({"T": rows})).message
    rows[2][4:] = [None] * 300 + [6.35]
    assert "more cells" in refused("anomalies", workbook({"T": rows})).message


def test_a_row_of_units_may_not_contradict_the_header(table, refused):
    assert "this row gives in" in refused("anomalies", f"{TALLY}\n,m,%,in\nA,2000,20,6\n").message
    assert len(table("valves", "name,from,to\nK,A,C\nV,B,C\n").valves) == 2


@pytest.mark.parametrize(
    ("language", "sentence"),
    [
        ("en", "table.csv: columns “Clock” and no. 6; rows 1 and 4–5."),
        ("es", "table.csv: columnas «Clock» y núm. 6; filas 1 y 4–5."),
    ],
)
def test_what_is_unused_is_named_in_the_terminal_the_results_and_the_report(tmp_path, language, sentence):
    spec = written(
        tmp_path, "anomalies", f"Tally\n{TALLY},Clock,\nA,2000,20,50,06:00,x\n# a\n# b\n", language
    )
    assert sentence in run("check", spec).stdout
    (listed,) = json.loads(run("check", spec, "--json").stdout)["unused"]
    columns = [{"number": 5, "heading": "Clock"}, {"number": 6, "heading": ""}]
    assert listed == {
        "file": "table.csv",
        "columns": columns,
        "rows": [1, 4, 5],
        "sheets": [],
        "message": sentence,
    }
    assert sentence in page(pipespec.resolve(pipespec.load(spec)), language).text().replace("\u00a0", " ")


def test_a_route_names_its_unused_columns_and_rows_and_not_those_of_its_plan(table):
    content = "Survey\nkp,z [m],east,north,soil\n0,5,0,0,clay\n100,8,60000,80000,rock\nSource: field book\n"
    (listed,) = table("route", content).unused
    assert (listed.columns, listed.rows) == (((5, "soil"),), (1, 5))


def test_calc_reads_a_named_sheet_under_mapped_headings(tmp_path):
    rows = [["SG", "P", "temperature [degC]", "Lab no"], [0.6, 70, 15, 12]]
    (path := tmp_path / "runs.xlsx").write_bytes(workbook({"Old": rows, "New": rows}))
    flags = [
        "--columns",
        "SG=specific_gravity",
        "--columns",
        "P=pressure [barg]",
        "--columns",
        "Lab no=ignore",
    ]
    (answer,) = json.loads(
        run("calc", "gas-properties", "--table", path, "--sheet", "New", *flags, "--json").stdout
    )
    alone = run(
        "calc", "gas-properties", "specific_gravity=0.6", "pressure=70barg", "temperature=15degC", "--json"
    )
    assert answer["values"] == json.loads(alone.stdout)["values"]
    assert all(name in json.dumps(answer["warnings"]) for name in ("Lab no", "Old"))
    assert "--sheet" in run("calc", "gas-properties", "--table", path, *flags).stderr


def test_a_swept_table_is_read_afresh(tmp_path):
    spec = written(tmp_path, "anomalies", f"{TALLY}\nA,2000,20,50\n")
    (tmp_path / "deep.csv").write_text(f"{TALLY}\nA,2000,85,500\n")
    spec.write_text(spec.read_text() + "study: {sweep: {existing.anomalies: [table.csv, deep.csv]}}\n")
    study = pipespec.study(pipespec.load(spec), workers=1)
    assert ([row.status for row in study.rows], failed(study.results)) == (["pass", "fail"], set())


def test_explain_prints_no_escape_character(tmp_path):
    spec = written(tmp_path, "nodes", NODES + "D\x1b[2J,5,4,\n".replace("[", "("))
    (tmp_path / "pipes.csv").write_text(f"{LINKS}\nP1,A,B,400\nP2,B,C,300\nP3,C,D\x1b(2J,300\n")
    listed = run("explain", spec).stdout + run("check", spec).stdout
    assert "D\ufffd(2J" in listed and "\x1b(" not in listed

"""A column is judged by its heading, its unit and its cells together; and a note is told from swallowed rows."""

import json

import pytest

import pipespec
from tests.spec.tabled import NODES, read, workbook, written
from tests.support import run, warned

TALLY = "chainage [m],depth [%],length [mm]"
LINKS = "name,from,to,length [m]"
TABLES = {
    "anomalies": (TALLY, "100,30,50", "200,40,60"),
    "pipes": (LINKS, "P1,A,B,400", "P2,B,C,300"),
    "steel pipes": (LINKS, "P1,A,B,400", "P2,B,C,300"),
    "route": ("chainage [m],elevation [m]", "0,10", "5000,12"),
    "nodes": tuple(NODES.split("\n")[:4]),
}


def cases(**kinds):
    """Each is `heading = cell`, or `heading = first cell | other cells`."""
    return [(kind.replace("_", " "), case) for kind, text in kinds.items() for case in text.split("; ")]


def with_column(kind, case):
    heading, _, cells = case.partition(" = ")
    first, _, other = cells.partition(" | ")
    top, *rows = TABLES[kind]
    lines = [f"{row},{other if at and other else first}" for at, row in enumerate(rows)]
    return "\n".join([f"{top},{heading}", *lines, ""]), heading


def unused_headings(spec):
    return [heading for table in spec.unused for _, heading in table.columns]


@pytest.mark.parametrize(
    "heading",
    ["WTnom", "tn", "t0", "tref", "LWT", "Thkns", "NOMTHICK", "Pared", "Grosor", "Espesores", "Min. WT"],
)
def test_a_wall_is_read_under_an_abbreviated_or_spanish_heading(tmp_path, heading):
    content, _ = with_column("anomalies", f"{heading} [mm] = 3.2 | -")
    assert read(tmp_path, "anomalies", content).features.wall == pytest.approx(
        [3.2e-3, float("nan")], nan_ok=True
    )


@pytest.mark.parametrize(
    ("kind", "case"),
    cases(
        anomalies="WT1 [mm] = 3.2; THK1 [mm] = 3.2; AWT [mm] = 3.2; MWT [in] = 0.188; PWT = 3.2; Th. [mm] = 3.2; "
        "EP [mm] = 3.2; Wall thickness for ERF [mm] = 3.2; WT_B31G [mm] = 3.2; WT under coating [mm] = 3.2; "
        "Wall thickness at metal loss [mm] = 3.2; Nominal WT [mm] = #REF!; Nominal WT [m] = 6.35; t = 6.35; "
        "WT2 [mils] = 250; MPOP [kg/cm2] = 70; PMPO [kg/cm2] = 70; MAPO [kg/cm2] = 70; MAOP for ERF [bar] = 70; "
        "Límite elástico [MPa] = 241; Fluencia [MPa] = 241; YS [MPa] = 241; Sy [MPa] = 241; Pipe spec = A106 B; "
        "Clase de ubicación = 3; Class Loc. = 3; Design factor = 0.5; Seam type = LF-ERW; Grade = 42; "
        "Pipe diameter at feature [mm] = 508; Ø [mm] = 508",
        pipes="InService = Yes | No; INSERVICE = No; LIFECYCLESTATUS = Inactive; Situación = Baja; "
        "Condición = Inactiva; Operativa = No; Abandoned = No | Yes; State = ABN; staus = Inactive; PIPEMAT = CI; "
        "MATTYPE = DI; Pipe type = PE | CI; Type = Cast Iron (CI); Tipo de tubería = Fundición dúctil; "
        "matrial = CI; Type = Steel; NOMINALDIA = DN50; PIPEDIAM = DN50; Tamaño = DN50; Medida = DN 63; "
        "Clase = PN4; Gama = SDR17; Pressure tier = LP; ID = 51.4 | 73.6; ID = 2.067 | 4.026",
        route="Pressure [barg] = 90; Pressure [bar] = 90; Presión [kg/cm2] = 70; Material = A106; Grade = B; "
        "Grade = A53; D [mm] = 219.1; e [mm] = 3.2; Clase de ubicación = 3; Class = 1 | 3; Thickness [m] = 0.0064",
    ),
)
def test_a_column_that_could_change_a_safety_result_is_not_merely_named(tmp_path, kind, case):
    content, heading = with_column(kind, case)
    with pytest.raises(pipespec.SpecError):
        read(tmp_path, kind, content)
    assert unused_headings(read(tmp_path, kind, content, columns={heading: "ignore"})) == [heading]


@pytest.mark.parametrize(
    ("kind", "case"),
    cases(
        anomalies="Seam orientation = 3:15; Dist. to seam weld [mm] = 120; Dist. a costura [m] = 1.2; "
        "E [m] = 512345.2; Día = 3; T [°C] = 25; State = TX; Thickness [mm] = -; Wall side = INT; "
        "Remaining wall [mm] = 5; Grade = Minor; Status = Closed; Coating thickness [mm] = 3; Rating = Low; "
        "Pit diameter [mm] = 20; P B31G [bar] = 90; Metal loss = 1; Prof. [m] = 1.2; Odo [m] = 5; Material = Steel",
        route="Bore hole = BH1; T [degC] = 15; Thickness of topsoil [m] = 0.3; Espesor capa vegetal [m] = 0.3; "
        "Grain size [mm] = 0.2; Rd crossing = A12; Thickness [m] = 1.5; WT [m] = 2.1; D [m] = 1.2; "
        "Material = CI | sand; Pore pressure [kPa] = 20; Pressure [kPa] = 101",
        pipes="State = TX; Estado = Jalisco; Service type = domestic; Service area = North; id = 1.1 | 1.2; "
        "Pipe type = Main; Station = North; Operativa = Sí; Abandoned = No; Street = Copper Lane",
        steel_pipes="Outer wrap = PE",
        nodes="State = TX; Service type = domestic; Zona de presión = Norte",
    ),
)
def test_a_harmless_column_is_named_as_unused(tmp_path, kind, case):
    content, heading = with_column(kind, case)
    assert unused_headings(read(tmp_path, kind, content)) == [heading]


@pytest.mark.parametrize(
    ("case", "status", "grade"),
    [
        ("status = Operativo", "open", "None"),
        ("State = closed | open", "closed", "None"),
        ("material = PE100-RC", "open", "PE100"),
        ("Pipe type = PE80", "open", "PE80"),
    ],
)
def test_a_pipes_status_and_material_are_read_in_other_words(tmp_path, case, status, grade):
    content = with_column("pipes", case)[0] + "P3,A,C,250,\n"
    pipe = read(tmp_path, "pipes", content).network_items[1][0]
    assert (pipe.status, str(pipe.grade)) == (status, grade)


def test_features_may_be_numbered_with_decimals(tmp_path):
    content, _ = with_column("anomalies", "ID = 1.1 | 7.4")
    assert read(tmp_path, "anomalies", content).features.names == ["1.1", "7.4"]


@pytest.mark.parametrize("delimiter", [",", ", ", ";", "\t", "|"])
@pytest.mark.parametrize(
    "case", ["Wall side = INT", "Remaining wall [mm] = 5", "Wall loss [%] = 30", "Min. WT [mm] = 7"]
)
def test_a_heading_is_not_cut_at_its_spaces(tmp_path, case, delimiter):
    content = with_column("anomalies", case)[0].replace(",", delimiter)
    assert read(tmp_path, "anomalies", content).features.chainage == pytest.approx([100, 200])


@pytest.mark.parametrize("delimiter", [",", ", ", ";", "; ", "\t"])
@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("anomalies", 'chainage,depth,length,notes\n100 m,10 %,20 mm,"big\n200 m,85 %,600 mm,dia 6"\n'),
        (
            "anomalies",
            'chainage,depth,length,notes\n100 m,10 %,20 mm,"big\n200 m,85 %,600 mm\n9 m,5 %,9 mm,6"\n',
        ),
        ("anomalies", f'name,notes,{TALLY}\nA,"big,100,85,600\nB,dia 6",200,10,20\n'),
        ("anomalies", f'name,{TALLY}\n"Pit A,100,85,600\nB 6",200,10,20\n'),
        ("pipes", f'{LINKS},notes\nP1,A,B,400,x\nP2,B,C,300,"old main\nP3,A,C,100,dia 6"\n'),
        ("pipes", f'{LINKS},notes\nP1,A,B,400,x\nP2,B,C,300,"old main\nMill Rd,A,C,,dia 6"\n'),
        ("valves", 'name,from,to,notes\nV1,A,B,"old\nV2,B,C,dia 6"\n'),
    ],
)
def test_a_quotation_mark_swallows_no_row_however_it_is_spaced(tmp_path, kind, content, delimiter):
    with pytest.raises(pipespec.SpecError, match="quotation mark"):
        read(tmp_path, kind, content.replace(",", delimiter))


@pytest.mark.parametrize("delimiter", [",", ", "])
@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize(
    "note", ["Dug\njoints 12, 14, 15", "Dug in 2019\nsleeved, recoated, backfilled", "Dug, 2019\nsee report"]
)
def test_a_note_of_several_lines_may_hold_a_list(tmp_path, note, named, delimiter):
    content = f'{"name," * named}{TALLY},notes\n{"A," * named}100,30,50,"{{}}"\n'.replace(",", delimiter)
    assert read(tmp_path, "anomalies", content.format(note)).features.lines == [2]


@pytest.mark.parametrize("kind", ["pipes", "nodes"])
def test_nodes_and_pipes_may_share_a_workbook_and_a_status_column(tmp_path, kind):
    def sheet(name):
        return [line.split(",") for line in with_column(name, "status = active")[0].splitlines()]

    spec = read(tmp_path, kind, workbook({"Pipes": sheet("pipes"), "Nodes": sheet("nodes")}))
    assert [len(items) for items in spec.network_items[:2]] == [3, 2]
    assert [name for table in spec.unused for name in table.sheets] == [
        "Nodes" if kind == "pipes" else "Pipes"
    ]


def test_a_tally_of_joints_is_no_second_table_of_features(tmp_path):
    features = [TALLY.split(","), [100, 30, 50]]
    book = workbook({"Joints": [["Odo [m]", "t [mm]", "Grade"], [0, 6.4, "X52"]], "Features": features})
    assert read(tmp_path, "anomalies", book).unused[0].sheets == ("Joints",)


@pytest.mark.parametrize("other", ["Thickness [mm]", "WT [mm]", "MWT [mm]"])
def test_an_exact_or_mapped_wall_wins_and_a_thinner_one_is_told(tmp_path, other):
    content = f"{TALLY},wall [mm],{other}\n100,10,20,7.92,3\n200,10,20,7.92,8\n"
    spec = read(tmp_path, "anomalies", content)
    assert (spec.features.wall, unused_headings(spec)) == (pytest.approx([7.92e-3] * 2), [other])
    assert f"“{other}” was not used, and may give a thinner wall (row 2)" in warned(pipespec.resolve(spec))
    mapped = read(tmp_path, "anomalies", content, columns={other: "wall"})
    assert mapped.features.wall == pytest.approx([3e-3, 8e-3])
    assert "thinner wall" not in warned(
        pipespec.resolve(read(tmp_path, "anomalies", content.replace(",3\n", ",9\n")))
    )


def test_a_second_depth_that_is_greater_is_used_and_told(tmp_path):
    spec = read(tmp_path, "anomalies", with_column("anomalies", "Wall loss [%] = 35")[0])
    assert "“Wall loss [%]” gives a greater value than “depth [%]” (row 2)" in warned(pipespec.resolve(spec))


def test_what_a_swept_file_leaves_unused_is_named(tmp_path):
    spec = written(tmp_path, "route", with_column("route", "soil = clay")[0])
    (tmp_path / "b.csv").write_text("Survey\n" + with_column("route", "crew = north")[0])
    spec.write_text(spec.read_text() + "study: {sweep: {route.profile: [table.csv, b.csv]}}\n")
    listed = json.loads(run("check", spec, "--json").stdout)["unused"]
    assert [table["message"] for table in listed] == [
        "table.csv: column “soil”.",
        "b.csv: column “crew”; row 1.",
    ]
    assert "b.csv: column “crew”" in run("check", spec).stdout

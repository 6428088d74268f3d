import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest
from geographiclib.geodesic import Geodesic
from pytest import approx

import pipespec
from pipespec.methods import geodesy
from pipespec.spec.reading import locating
from tests.support import EXAMPLES, FLOWLINE, GAS_LINE, OIL_LINE, as_yaml, run, varied, warned

CLEAN = "chainage [m],elevation [m]\n12000,1200.5\n12340,1234\n13500.5,980\n"
POINTS = [12000, 12340, 13500.5], [1200.5, 1234, 980]
TRACK = [(-99.0, 19.0, 100.0), (-99.01, 19.0, 130.0), (-99.01, 19.5, 90.0)]


@pytest.fixture
def load(tmp_path):
    def load(content, file="route.csv", base=OIL_LINE, route=None, **keys):
        (tmp_path / file).write_bytes(content.encode() if isinstance(content, str) else content)
        data = varied(
            base,
            route={"segments": None, "profile": {"file": file, **keys} if keys else file, **(route or {})},
        )
        (tmp_path / "spec.yaml").write_text(as_yaml(data), "utf-8")
        return pipespec.load(tmp_path / "spec.yaml")

    return load


def points(spec):
    return np.array([spec.route.survey.distance, spec.route.survey.elevation])


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def zipped(name, content):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return saved.getvalue()


def kml(*names, track=TRACK, mode="absolute"):
    listed = " ".join(",".join(map(str, point)) for point in track)
    line = f"<altitudeMode>{mode}</altitudeMode><coordinates>{listed}</coordinates>"
    marks = "".join(
        f"<Placemark><name>{name}</name><LineString>{line}</LineString></Placemark>" for name in names
    )
    return f'<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2">{marks}</kml>'


SAVED = {
    "labels and a total": "Weld,Chainage (m),Station elevation (m NAVD88)\nA,12000,1200.5\n#2,12340,1234\n"
    "#3,13500.5,980\nTotal,15000,950\n",
    "numbered": "#,km,z [m]\n1,12,1200.5\n2,12.34,1234\n3,13.5005,980\n",
    "marked": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "spanish": "Perfil por km;;\n\nElevación (msnm);Nota;CADENAMIENTO\n"
    "1.200,5;río;12+000\n;;\n1.234;;12+340\n980;;13+500,5\n".encode("cp1252"),
    "thousands": 'Distance (m),Height (m)\n"12,000","1,200.5"\n"12,340","1,234"\n"13,500.5",980\n',
    "spaces in numbers": "sep=;\nKP;z_m\n12;1\u00a0200,5\n12,34;1 234\n13,5005;980\n",
    "text": "Survey of km 12\nKP (km)   Ground level (m)\n-----  ----\n12.0 1200.5\n12.34   1234\n13.5005  980\n",
    "units row": "Station,Cota,Depth of cover\nm,m,m\n12000,1200.5,1\n12340,1234,1\n12340,1234,1\n13500.5,980,1\n",
    "units in cells": "chainage,elevation\n12 km,1200.5 m\n12340 m,1234 m\n13.5005 km,0.98 km\n",
    "depth": "kp_m,Water depth [m]\n12000,1200.5\n12340,1234\n13500.5,980\n",
    "feet": "Station (ft),ElevationFt\n393+70.07874,3938.648294\n404+85.56430,4048.556430\n442+92.97900,3215.223097\n",
    "workbook": workbook(
        Notes=[["km 12"]],
        Route=[["Title"], [], ["PK", "Cota (m)"], [12, 1200.5], ["12,34", 1234], [13.5005, 980]],
    ),
}


@pytest.mark.parametrize("name", SAVED)
def test_every_way_of_saving_gives_the_same_points(load, name):
    assert points(load(SAVED[name], "vía.dat")) == approx(
        np.array(POINTS) * [[1], [-1 if name == "depth" else 1]]
    )


@pytest.mark.parametrize(
    ("content", "line", "words", "keys"),
    [
        ("km;height\n0;1\n2;3\n", 2, "elevation_unit", {"elevation_unit": "m"}),
        ("chainage,cota (m)\n0,1\n20,3\n", 2, "distance_unit", {"distance_unit": "ft"}),
        ("km;cota (m)\n0;1\n1,234;3\n", 3, "decimal_mark", {"decimal_mark": "comma"}),
        ("distance (m);cota (m)\n0;1\n1.234;3\n", 3, "decimal_mark", {"decimal_mark": "comma"}),
        ("station,cota (m)\n0+00,1\n12+34,3\n", 2, "feet or in metres", {"distance_unit": "ft"}),
        (
            "km,ground level (m),pipe level (m)\n0,1,0\n2,3,2\n",
            1,
            "elevation_column",
            {"elevation_column": "Pipe Level"},
        ),
        ("s (km),cota (m)\n0,1\n2,3\n", 1, "distance_column", {"distance_column": "s"}),
        ("km,cota (m)\n2,1\n0,3\n", 3, "reverse", {"reverse": True}),
        (
            workbook(A=[["km", "z [m]"], [0, 1], [1, 1]], B=[["km", "z [m]"], [0, 1], [2, 1]]),
            1,
            "A, B",
            {"sheet": "b"},
        ),
        (kml("North", "South"), None, "'North', 'South'", {"name": "South"}),
        ("km,cota (m)\n0,1\n2,3\n1,3\n4,1\n", 4, "goes back", None),
        ("km,cota (m)\n0,1\n2,\n3,3\n", 3, "no elevation", None),
        ("km,cota (m)\n0,1\n2,nan\n3,3\n", 3, "not a number", None),
        ("km,cota (m)\n0,1\n2,5,3\n", 3, "more cells", None),
        ("km;cota (m)\n0,5;1\n2.5;3\n", 3, "decimal comma", None),
        ("km,cota (m)\n0,1\n1,-32768\n", 3, "not plausible", None),
        ("chainage (m),cota (m)\n0,1\n2,30\n", 3, "changes by 29 m in 2 m", None),
        ("km,cota (m)\n#N/A,1\n2,3\n3,3\n", 2, "not a number", None),
        (
            "KP,Terreno (m),Rasante (m),Altura de corte (m)\n0,9,8,1\n1,9,7,2\n",
            1,
            "Terreno (m), Rasante (m)",
            {"elevation_column": "Rasante"},
        ),
        (
            "KP,TN (m),Profundidad (m)\n0,100,1.2\n5,600,1.5\n",
            1,
            "depth of cover",
            {"elevation_column": "TN"},
        ),
        ("km\tCota (m)\n0\t940\n5\t1.250\n", 3, "decimal_mark", {"decimal_mark": "comma"}),
        ("km,Cota pie de talud\n0,9\n5,12\n", 2, "elevation_unit", {"elevation_unit": "m"}),
        ("KP;Desc;z (m);Cover\n0;a;100;1\n5;road;2;700;1\n", 3, "more cells", None),
        (kml("A", track=[(-99, 10, 19, 20, 100), (-99, 15, 19, 25, 200)]), None, "decimal points", None),
        ("0,1\n2,3\n", 1, "no header", None),
        (kml("A", track=[(500000, 2e6, 0), (500100, 2e6, 0)]), None, "WGS 84", None),
        ('<!DOCTYPE k [<!ENTITY a "b">]><kml>&a;</kml>', None, "entities", None),
        (zipped("doc.kml", kml("A"))[:-30], None, "not a readable", None),
        ('{"a":' * 5000, None, "not a readable", None),
    ],
    ids=lambda each: each if isinstance(each, str) and len(each) < 20 else "",
)
def test_what_is_open_is_refused_by_row_and_the_key_settles_it(load, content, line, words, keys):
    with pytest.raises(pipespec.SpecError) as caught:
        load(content)
    (problem,) = caught.value.problems
    assert (problem.file, problem.line) == ("route.csv", line)
    assert words in str(problem)
    if keys:
        assert points(load(content, **keys)).shape[1] > 1


MAPS = {
    "a.kml": kml("A"),
    "b.kml": kml("Río").encode("utf-16"),
    "a.kmz": zipped("files/doc.kml", kml("A")),
    "a.geojson": json.dumps(
        {
            "type": "FeatureCollection",
            "features": [
                {
                    "type": "Feature",
                    "properties": None,
                    "geometry": {"type": "MultiLineString", "coordinates": [TRACK[:2], TRACK[1:]]},
                }
            ],
        }
    ),
    "a.gpx": "<gpx><trk><trkseg>"
    + "".join(f'<trkpt lon="{x}" lat="{y}"><ele>{z}</ele></trkpt>' for x, y, z in TRACK)
    + "</trkseg></trk></gpx>",
}


@pytest.mark.parametrize("file", MAPS)
def test_a_map_gives_geodesics_lengthened_by_their_rise(load, file):
    first = np.hypot(Geodesic.WGS84.Inverse(19, -99, 19, -99.01)["s12"], 30)
    second = np.hypot(Geodesic.WGS84.Inverse(19, -99.01, 19.5, -99.01)["s12"], 40)
    spec = load(MAPS[file], file)
    assert points(spec) == approx(np.array([[0, first, first + second], [100, 130, 90]]), rel=1e-9)
    assert not spec.route.survey.warnings


def test_a_leg_across_the_date_line_is_short():
    assert geodesy.legs(np.array([179.99, -179.99]), np.zeros(2))[0] == approx(2226.39, abs=0.01)


@pytest.mark.parametrize(
    "content",
    [kml("A", track=[p[:2] for p in TRACK]), kml("A", mode="relativeToGround")],
    ids=["none", "relative"],
)
def test_a_line_without_elevations_is_warned_of(load, content):
    assert "no elevations" in warned(pipespec.resolve(load(content, "a.kml")))


def test_a_depth_by_another_name_is_negative_and_a_gap_is_warned_of(load):
    assert points(load("KP,Seabed level (m below LAT)\n0,100\n1,60\n"))[1].tolist() == [-100, -60]
    assert "missing value" in warned(pipespec.resolve(load("KP,z (m)\n0,900\n9,0\n10,0\n20,850\n")))


def test_a_workbooks_number_shown_as_a_station_is_in_metres(load):
    book = openpyxl.load_workbook(io.BytesIO(workbook(A=[["PK", "z (m)"], [0, 1], [1050.5, 2]])))
    for cell in book["A"]["A"]:
        cell.number_format = r"0\+000.00"
    book.save(saved := io.BytesIO())
    assert points(load(saved.getvalue()))[0].tolist() == [0, 1050.5]


def test_reversing_starts_the_flow_at_the_last_point(load):
    assert points(load(CLEAN, reverse=True)) == approx(np.array([[12000, 13160.5, 13500.5], POINTS[1][::-1]]))


@pytest.mark.parametrize("base", [GAS_LINE, OIL_LINE, FLOWLINE], ids=["gas", "oil", "both"])
def test_a_profile_far_from_zero_gives_the_results_of_its_segments(load, base, tmp_path):
    def zones(start):
        return [
            {
                "from": f"{start + 1} km",
                "to": f"{start + 2} km",
                "crossing": "uncased_road",
                "ambient_temperature": "2 degC",
            }
        ]

    base = varied(base, thermal={"ambient_temperature": "9 degC", "heat_transfer_coefficient": "3 W/(m2 K)"})
    ours = pipespec.resolve(
        load("km,z [m]\n1646,0\n1649,80\n1651,30\n", base=base, route={"zones": zones(1646)})
    )
    segments = [{"length": "3 km", "rise": "80 m"}, {"length": "2 km", "rise": "-50 m"}]
    (tmp_path / "typed.yaml").write_text(
        as_yaml(varied(base, route={"segments": segments, "zones": zones(0)}))
    )
    typed = pipespec.resolve(pipespec.load(tmp_path / "typed.yaml"))
    assert ours["pipe.maop_chainage"] == approx(typed["pipe.maop_chainage"] + 1646e3)
    for id in typed.values.keys() - {"pipe.maop_chainage"}:
        assert ours[id] == (typed[id] if isinstance(typed[id], str) else approx(typed[id], rel=1e-6)), id
    assert ours.checks["hydraulics.delivery_pressure"].chainage == 1651e3


def test_a_zone_off_the_surveys_chainage_is_refused(load):
    with pytest.raises(pipespec.SpecError, match="before the start"):
        load(CLEAN, route={"zones": [{"from": "0 km", "to": "1 km"}]})


def test_one_summit_among_many_points_is_solved_and_kept_in_the_report(load):
    elevation = 5 * np.sin(np.arange(20_001) / 9)
    elevation[7003] = 9
    results = pipespec.resolve(
        load("kp_m,z_m\n" + "".join(f"{i * 20},{z:.2f}\n" for i, z in enumerate(elevation)))
    )
    route = next(each for each in results.chapters if each.id == "route")
    (drawn,) = (block.panels[0].series[0] for block in route.blocks() if hasattr(block, "panels"))
    assert (results["route.points"], drawn.y.max()) == (20_001, 9)
    assert len(drawn.y) < 1000


def test_the_limits_refuse(load, monkeypatch):
    monkeypatch.setattr(locating, "MOST_ROWS", 3)
    assert points(load(CLEAN)).shape == (2, 3)
    with pytest.raises(pipespec.SpecError, match="limit of 3 rows"):
        load(CLEAN + "14000,1\n15000,1\n")
    monkeypatch.setattr("pipespec.spec.reading.files.LARGEST_UNPACKED", 1000)
    with pytest.raises(pipespec.SpecError, match="unpacks to more"):
        load(zipped("doc.kml", " " * 1001))


@pytest.mark.parametrize("name", ["https://example.invalid/a.csv", "//server/share/a.csv"])
def test_an_address_is_not_opened(tmp_path, name):
    (tmp_path / "a.yaml").write_text(as_yaml(varied(route={"segments": None, "profile": name})))
    with pytest.raises(pipespec.SpecError, match="nothing is fetched"):
        pipespec.load(tmp_path / "a.yaml")


def test_a_changed_route_file_is_one_change_and_a_resaved_one_is_none(load, tmp_path):
    load(CLEAN, "old.csv")
    (tmp_path / "spec.yaml").rename(tmp_path / "old.yaml")
    load(SAVED["spanish"])
    assert run("diff", tmp_path / "old.yaml", tmp_path / "spec.yaml").exit_code == 0
    load(CLEAN.replace("1234\n", "1240\n"))
    (change,) = json.loads(run("diff", tmp_path / "old.yaml", tmp_path / "spec.yaml", "--json").output)[
        "inputs"
    ]
    assert "moved by up to 6 m" in change["new"]


@pytest.mark.parametrize(
    "content",
    [
        "specific_gravity;pressure [bar a];temperature [°C]\n0,65;100,05;20\n",
        workbook(S=[["specific_gravity", "pressure [bar a]", "temperature [°C]"], [0.65, 100.05, 20]]),
    ],
    ids=["commas", "workbook"],
)
def test_calc_reads_the_same_tables(tmp_path, content):
    (tmp_path / "t").write_bytes(content.encode("cp1252") if isinstance(content, str) else content)
    typed = run(
        "calc",
        "gas-properties",
        "specific_gravity=0.65",
        "pressure=100.05bara",
        "temperature=20degC",
        "--json",
    )
    assert json.loads(run("calc", "gas-properties", "--table", tmp_path / "t", "--json").output) == [
        json.loads(typed.output)
    ]


def test_init_brings_the_examples_route_file(tmp_path):
    assert any("profile:" in path.read_text("utf-8") for path in EXAMPLES)
    assert run("init", "liquid", tmp_path / "mine.yaml").exit_code == 0
    assert pipespec.load(tmp_path / "mine.yaml").route.survey.plan is not None


def test_a_table_may_have_remarks_and_a_row_of_units_but_no_trailing_minus(tmp_path):
    (tmp_path / "t").write_text(
        "Well,Specific gravity,Pressure,Temperature\n,-,bar a,degC\nA,0.65,70,5\nB,0.65,70,5-\n"
    )
    good, bad = json.loads(run("calc", "gas-properties", "--table", tmp_path / "t", "--json").stdout)
    assert "'Well' is no input" in str(good["warnings"])
    assert "minus sign after" in bad["error"]

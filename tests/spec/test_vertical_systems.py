"""Depths and voids: a vertical axis that points down, and the cells of an elevation model that hold no height."""

import numpy as np
import pyproj
import pytest
import rasterio
from pytest import approx

import pipespec
from tests.spec.test_route_files import geojson, notes, read, shapes, zipped
from tests.support import warned

LINE = [(500_000 + 500 * n, 6_000_000, 20 + 10 * n) for n in range(9)]
VALUES = np.array([z for _, _, z in LINE], float)
GRID_ESRI, GRID_OGC = (pyproj.CRS(32631).to_wkt(form) for form in ("WKT1_ESRI", "WKT1_GDAL"))
US_FOOT = 1200 / 3937


def vertcs(direction, name="Chart"):
    return f'VERTCS["{name}",VDATUM["Local"],PARAMETER["Direction",{direction}],UNIT["Meter",1.0]]'


def ogc(name, more=""):
    return f'COMPD_CS["Both",{GRID_OGC},VERT_CS["{name}",VERT_DATUM["Local",2005],UNIT["metre",1]{more}]]'


def with_prj(text, points=LINE):
    return zipped(shapes(points, 32631) | {"prj": text.encode()})


def elevations(*arguments, **keys):
    return read(*arguments, **keys).route.survey.elevation


@pytest.mark.parametrize("form", ["WKT1_ESRI", "WKT1_GDAL", "WKT2_2019"])
@pytest.mark.parametrize(("code", "factor"), [(5715, -1), (5714, 1), (6358, -US_FOOT), (6360, US_FOOT)])
def test_a_prj_gives_the_direction_and_unit_of_the_third_coordinate(tmp_path, form, code, factor):
    spec = read(tmp_path, with_prj(pyproj.CRS(f"EPSG:32631+{code}").to_wkt(form)), "r.zip")
    assert spec.route.survey.elevation == approx(factor * VALUES)
    assert [note.key for note in spec.route.survey.warnings] == ["survey.depths"] * (factor < 0)


@pytest.mark.parametrize(
    ("text", "crs", "sign"),
    [
        (f"{GRID_ESRI}\n{vertcs(-1)}", None, -1),
        (f"{GRID_ESRI}\n{vertcs(1)}", None, 1),
        (ogc("MSL depth"), None, -1),
        (ogc("Chart", ',AUTHORITY["EPSG","5715"]'), None, -1),
        (ogc("MSL height"), None, 1),
        (vertcs(-1), "EPSG:32631", -1),
        (f"{GRID_ESRI},{vertcs(-1)}", "EPSG:32631", -1),
        (f"{GRID_ESRI},{vertcs(-1)}", "EPSG:32631+5714", 1),
        (GRID_ESRI, "EPSG:5715", -1),
        (GRID_ESRI, "EPSG:32631+5715", -1),
    ],
)
def test_the_vertical_system_is_followed_wherever_it_is_written(tmp_path, text, crs, sign):
    assert elevations(tmp_path, with_prj(text), "r.zip", **({"crs": crs} if crs else {})) == approx(
        sign * VALUES
    )


def test_a_doubtful_sign_is_said_in_the_report(tmp_path):
    depths = f"{GRID_ESRI},{vertcs(-1)}"
    assert "read as depths" in warned(pipespec.resolve(read(tmp_path, with_prj(depths), "r.zip")))
    assert notes(tmp_path, with_prj(depths, [(x, y, -z) for x, y, z in LINE]), "r.zip") == {"depths_above"}
    assert notes(tmp_path, with_prj(f"{GRID_ESRI},{vertcs(1, 'Chart_Depth')}"), "r.zip") == {"depth_named"}


@pytest.mark.parametrize(
    "name",
    [
        "EPSG:32631+{}",
        "urn:ogc:def:crs,crs:EPSG::32631,crs:EPSG::{}",
        "crs-compound?1=def/crs/EPSG/0/32631&2=def/crs/EPSG/0/{}",
    ],
)
@pytest.mark.parametrize(("code", "sign"), [(5715, -1), (5714, 1)])
def test_a_geojson_names_a_compound_system(tmp_path, name, code, sign):
    text = geojson(LINE, crs={"properties": {"name": name.format(code)}})
    assert elevations(tmp_path, text) == approx(sign * VALUES)


@pytest.mark.parametrize(
    ("header", "written", "code", "sign"),
    [("Z", 1, 5715, -1), ("Z", 1, 5714, 1), ("Depth", 1, 5715, -1), ("Elevation", -1, 5715, -1)],
)
def test_a_table_of_coordinates_changes_sign_only_once(tmp_path, header, written, code, sign):
    text = f"Easting,Northing,{header} (m)\n" + "".join(f"{x},{y},{written * z}\n" for x, y, z in LINE)
    assert elevations(tmp_path, text, crs=f"EPSG:32631+{code}") == approx(sign * VALUES)


def over(folder, row, dtype="float32", system="EPSG:32631", tags=(), scale=1.0, crs="EPSG:32631", **options):
    """The survey of a line along the middle of a model of 100 m cells, whose 9 rows are alike."""
    cells, place = np.tile(np.array(row, dtype), (9, 1)), rasterio.Affine(100, 0, 500_000, 0, -100, 6_000_450)
    shape = {"width": len(row), "height": 9, "count": 1, "dtype": dtype}
    with rasterio.open(folder / "t.tif", "w", crs=system, transform=place, **shape, **options) as model:
        model.write(cells, 1)
        model.update_tags(1, **dict(tags))
        model.scales = [scale]
    # Off the centres of the cells, so that a void is blended with its neighbours.
    line = geojson([(500_020, 6_000_010), (500_000 + 100 * len(row) - 20, 6_000_010)])
    return read(folder, line, crs=crs, terrain="t.tif").route.survey


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"system": "EPSG:32631+5715"}, -1),
        ({"system": "EPSG:32631+5715", "GEOTIFF_VERSION": "1.0"}, -1),
        ({"system": "EPSG:32631+6358"}, -0.3048),
        ({"tags": {"positive": "down"}}, -1),
        ({"crs": "EPSG:32631+5715"}, -1),
        ({"system": "EPSG:32631+5714", "crs": "EPSG:32631+5715"}, 1),
        ({}, 1),
    ],
)
def test_an_elevation_model_of_depths_lies_under_the_sea(tmp_path, keys, factor):
    survey = over(tmp_path, [20, 40, 60, 90], **keys)
    assert survey.elevation[[0, -1]] == approx([20 * factor, 90 * factor], rel=1e-5)
    assert [note.key for note in survey.warnings] == ["survey.terrain_depths"] * (factor < 0)


@pytest.mark.parametrize(
    ("void", "dtype"),
    [
        *((value, "int16") for value in (-9999, -32768, -32767, -999, 32767, 9999, -500, -4321)),
        *((value, "float32") for value in (-999.9, -99, -99999, -3.4028235e38, 9.96921e36, np.inf, np.nan)),
        (65535, "uint16"),
        (255, "uint8"),
        (-1.7976931348623157e308, "float64"),
    ],
)
@pytest.mark.parametrize("width", [1, 90])
def test_an_untagged_void_is_refused(tmp_path, void, dtype, width):
    with pytest.raises(pipespec.SpecError, match=r"t\.tif: the elevation model has no data near point"):
        over(tmp_path, [50, 52, 54, 56, *[void] * width, 58, 60, 62], dtype)


@pytest.mark.parametrize(("depth", "step"), [(-999, 1), (-999, 40), (-9999, 15), (-10900, 2), (999, 30)])
def test_ground_that_slopes_through_a_marker_is_read_and_a_void_beside_it_is_not(tmp_path, depth, step):
    row = depth + step * np.arange(-5, 6)
    survey = over(tmp_path, row, "int16")
    assert survey.elevation[[0, -1]] == approx(row[[0, -1]])
    assert "survey.terrain_step" not in {note.key for note in survey.warnings}
    row[8] = -999 if depth != -999 else -9999
    with pytest.raises(pipespec.SpecError, match="is a void"):
        over(tmp_path, row, "int16")


def test_a_marker_is_judged_before_the_scale_is_applied(tmp_path):
    assert over(tmp_path, [32760, 32767, 32774], "uint16", scale=0.01).elevation[0] == approx(327.6)
    with pytest.raises(pipespec.SpecError, match="a cell of 65535"):
        over(tmp_path, [32760, 65535, 32774], "uint16", scale=0.01)


def test_a_hole_of_any_other_value_gets_a_warning(tmp_path):
    assert not over(tmp_path, [2000, 2005, 2010, 2015, 2020]).warnings
    assert [note.key for note in over(tmp_path, [2000, 2005, 0, 2015, 2020]).warnings] == [
        "survey.terrain_step"
    ]


def test_a_table_is_told_of_its_elevation_models_depths(tmp_path):
    over(tmp_path, [20, 40, 60, 90], system="EPSG:32631+5715")
    text = "Easting,Northing\n500050,6000000\n500350,6000000\n"
    assert notes(tmp_path, text, crs="EPSG:32631", terrain="t.tif") == {"terrain_depths"}

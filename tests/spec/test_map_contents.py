"""What a map holds besides its route: undeclared prefixes, other geometry, missing companions and sheer size."""

import io
import json
import struct
import tracemalloc
import zipfile

import pytest
from pytest import approx

import pipespec
from pipespec.spec.reading.survey import documents, shapefiles
from pipespec.spec.reading.survey.archives import packed_lines
from tests.spec.test_route_files import (
    DESIGNED,
    LENGTH,
    POINTS,
    UTM,
    geojson,
    kml,
    landxml,
    length,
    notes,
    read,
    shapes,
    zipped,
)

KML = kml("absolute")
GPX = "<gpx><trk><trkseg>{}</trkseg></trk></gpx>".format(
    "".join(f'<trkpt lon="{x}" lat="{y}"><ele>{z}</ele></trkpt>' for x, y, z in POINTS)
)


@pytest.mark.parametrize(
    ("text", "sound", "faulty"),
    [
        (KML, "<Placemark>", '<Placemark xsi:schemaLocation="a b">'),
        (KML, "altitudeMode", "gx:altitudeMode"),
        (KML, "<kml>", '<!-- <a> --><kml xmlns:gx="g" gx:a=">" xsi:b="c"><atom:link/>'),
        (GPX, "<trk>", "<trk><extensions><gpxx:Colour/></extensions>"),
        (landxml(DESIGNED), "<LandXML", '<LandXML xsi:schemaLocation="a b"'),
    ],
)
def test_an_undeclared_prefix_changes_nothing(tmp_path, text, sound, faulty):
    assert length(tmp_path, text.replace(sound, faulty)) == length(tmp_path, text)
    assert notes(tmp_path, text.replace(sound, faulty)) == set()
    with pytest.raises(pipespec.SpecError, match=":3: this is not well-formed"):
        read(tmp_path, text.replace(sound, faulty) + "\n\n<")


def with_feature(geometry):
    return json.dumps({"features": [*json.loads(geojson(POINTS))["features"], {"geometry": geometry}]})


@pytest.mark.parametrize(
    ("text", "detail"),
    [
        (KML.replace("</kml>", "<Placemark><Polygon/></Placemark></kml>"), "Polygon (1)"),
        (KML.replace("</kml>", "<NetworkLink/></kml>"), "NetworkLink (1)"),
        (GPX.replace("<trk>", "<wpt/><wpt/><trk>"), "wpt (2)"),
        (with_feature({"type": "CircularString"}), "CircularString (1)"),
        (with_feature({"type": "LineString", "coordinates": [[1, 2]]}), "Point (1)"),
        (zipped({"kml": KML, "gpx": GPX}), "gis/Line.GPX (1)"),
    ],
    ids=range(6),
)
def test_what_is_no_line_is_named(tmp_path, text, detail):
    survey = read(tmp_path, text).route.survey
    assert [(note.key, note.detail) for note in survey.warnings] == [("survey.not_lines", detail)]
    assert survey.distance[-1] == approx(LENGTH)


def test_a_file_with_no_line_says_what_it_has(tmp_path):
    with pytest.raises(pipespec.SpecError, match=r"no line or track, only Polygon \(1\)"):
        read(tmp_path, "<kml><Placemark><Polygon/></Placemark></kml>")


def test_a_shapefile_that_lacks_a_companion_or_its_end_is_said(tmp_path):
    files = shapes(POINTS, 4326)
    first = 108 + 2 * struct.unpack_from(">I", files["shp"], 104)[0]
    for changed, expected in (
        ({}, set()),
        ({"prj": b""}, {"no_system"}),
        ({"dbf": b""}, {"no_attributes"}),
        ({"shp": files["shp"][:first]}, {"truncated"}),
    ):
        assert notes(tmp_path, zipped(files | changed), "r.zip") == expected


def packed(member, megabytes, method=zipfile.ZIP_DEFLATED, declared=None):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        with archive.open(member, "w") as file:
            for _ in range(megabytes):
                file.write(bytes(1_000_000))
        if declared:
            archive.getinfo(member).file_size = declared
    return data.getvalue()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("a.shp", 101), "limit of 100 MB"),
        (("a.kml", 101), "limit of 100 MB"),
        (("a.shp", 40, zipfile.ZIP_DEFLATED, 500), "not a readable"),
        (("a.shp", 40, zipfile.ZIP_BZIP2, 500), "not a readable"),
        (("a.shp", 40, zipfile.ZIP_LZMA, 500), "not a readable"),
    ],
)
def test_an_archive_is_refused_before_it_is_unpacked(tmp_path, arguments, message):
    data = packed(*arguments)
    length(tmp_path, KML)
    tracemalloc.start()
    try:
        with pytest.raises(pipespec.SpecError, match=message):
            read(tmp_path, data, "r.zip")
        # Reading any file reserves as much as its limit, 200 MB, without touching it.
        tracemalloc.reset_peak()
        with pytest.raises(pipespec.SpecError):
            packed_lines(data, "r.zip")
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_sound_archive_is_read_however_it_is_packed(tmp_path, method):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for ending, content in shapes(UTM, 32614).items():
            archive.writestr(f"a.{ending}", content)
    assert length(tmp_path, data.getvalue(), "r.zip") == approx(LENGTH)


def test_shapes_and_elements_are_counted_before_they_are_read(tmp_path, monkeypatch):
    files = shapes(UTM, 32614)
    monkeypatch.setattr(shapefiles, "MAXIMUM_SHAPES", 1)
    monkeypatch.setattr(documents, "MAXIMUM_ELEMENTS", 6)
    for data in (files["shp"], zipped(files), GPX, zipped({"kml": KML}), geojson(POINTS)):
        with pytest.raises(pipespec.SpecError, match=r"limit of (1 shapes|6 elements)"):
            read(tmp_path, data)

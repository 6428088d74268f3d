"""LandXML: shared names, heights in the geometry and vertical curves, against hand calculations."""

import math

import numpy as np
import pyproj
import pytest
from pytest import approx

import pipespec
from tests.spec.test_route_files import length, notes, read


def document(*alignments, head=""):
    units = '<Units><Metric linearUnit="meter"/></Units>'
    return f'<LandXML xmlns="x">{units}{head}<Alignments>{"".join(alignments)}</Alignments></LandXML>'


def alignment(*content, name="A", stated=None):
    declared = f' length="{stated}"' if stated else ""
    return f'<Alignment name="{name}"{declared}>{"".join(content)}</Alignment>'


def grade(end, rise=0, name="P", curves=""):
    points = f"<PVI>0 10</PVI>{curves}<PVI>{end} {10 + rise}</PVI>"
    return f'<Profile><ProfAlign name="{name}">{points}</ProfAlign></Profile>'


def piece(start, end, tag="Line", more="", keys=""):
    return f"<{tag} {keys}><Start>{start}</Start>{more}<End>{end}</End></{tag}>"


def named(name):
    return {"profile": {"file": "r.txt"} | ({"name": name} if name else {})}


def geometry(*pieces):
    return f"<CoordGeom>{''.join(pieces)}</CoordGeom>"


@pytest.mark.parametrize(
    ("text", "shared", "labels"),
    [
        (document(alignment(grade(900)), alignment(grade(400))), "A", ("A (1)", "A (2)")),
        (document(alignment(grade(900), grade(400))), "A/P", ("A/P (1)", "A/P (2)")),
        (document(alignment(grade(900), name=""), alignment(grade(400), name="")), None, ("(1)", "(2)")),
    ],
)
def test_a_shared_name_is_refused_and_each_can_be_named(tmp_path, text, shared, labels):
    for name in (None, shared):
        with pytest.raises(pipespec.SpecError, match=r"there are 2 lines.*profile\.name") as error:
            read(tmp_path, text, route=named(name))
        assert all(f"'{label}'" in str(error.value) for label in labels)
    for label, expected in zip(labels, (900, 400), strict=True):
        assert length(tmp_path, text, route=named(label)) == expected


def test_an_exact_copy_or_a_name_shared_by_others_needs_no_choice(tmp_path):
    assert length(tmp_path, document(alignment(grade(900)), alignment(grade(900)))) == 900
    text = document(alignment(grade(900)), alignment(grade(400)), alignment(grade(700), name="B"))
    assert length(tmp_path, text, route=named("B")) == 700


POINTS = '<CgPoints><CgPoint name="1">0 0 10</CgPoint><CgPoint name="2">0 400 310</CgPoint></CgPoints>'


@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        ([piece("0 0 10", "0 400 310")], 500),
        ([piece("0 0 10", "0 400 310"), piece("0 400", "400 400 10")], 1000),
        ([piece("0 0 10", "0 800 10", "IrregularLine", "<PntList3D>0 400 310</PntList3D>")], 1000),
        (['<Line><Start pntRef="1"/><End pntRef="2"/></Line>'], 500),
        (["<Chain>1 2</Chain>"], 500),
        # From north to east of the centre, clockwise, is a quarter of a circle.
        (
            [piece("800 0 10", "0 800 310", "Curve", "<Center>0 0</Center>", 'rot="cw"')],
            math.hypot(400 * math.pi, 300),
        ),
    ],
)
def test_heights_in_the_geometry_are_the_profile(tmp_path, pieces, expected):
    survey = read(tmp_path, document(alignment(geometry(*pieces)), head=POINTS)).route.survey
    assert (np.ptp(survey.distance), survey.elevation.max(), survey.warnings) == (approx(expected), 310, ())


def test_a_geometry_that_lacks_heights_or_disagrees_is_said(tmp_path):
    flat, rising = (geometry(piece(f"0 0 {a}", f"0 400 {b}")) for a, b in (("", ""), (10, 310)))
    assert notes(tmp_path, document(alignment(flat))) == {"no_elevations"}
    assert notes(tmp_path, document(alignment(rising, grade(400)))) == {"geometry_heights"}
    assert notes(tmp_path, document(alignment(rising, grade(400, 300)))) == set()
    assert notes(tmp_path, document(alignment(rising, stated=900))) == {"alignment_length"}
    assert notes(tmp_path, document(alignment(grade(400), stated=300))) == {"long_profile"}
    with pytest.raises(pipespec.SpecError, match="point 2 has no altitude"):
        read(tmp_path, document(alignment(geometry(piece("0 0 10", "0 400")))))


@pytest.mark.parametrize(("curve", "listed"), [(300, ["400, 600"]), (200, [])])
def test_vertical_curves_that_overlap_are_shortened_and_named(tmp_path, curve, listed):
    curves = "".join(f'<ParaCurve length="{curve}">{point}</ParaCurve>' for point in ("400 18", "600 14"))
    survey = read(tmp_path, document(alignment(grade(1000, 12, curves=curves)))).route.survey
    # Between grades of 2 % up and down, a curve of 200 m passes 0.04 x 200 / 8 m from their meeting.
    assert np.interp([400, 500, 600], survey.stations, survey.elevation) == approx([17, 16, 15])
    assert [note.detail for note in survey.warnings] == listed


def test_stations_that_go_back_are_named(tmp_path):
    text = document(alignment(grade(1000, curves="<PVI>600 12</PVI><PVI>500 11</PVI>"), stated=900))
    with pytest.raises(pipespec.SpecError, match="stations of the profile go back, from 600 to 500"):
        read(tmp_path, text)


@pytest.mark.parametrize(("code", "expected"), [(5715, -10), (5714, 10)])
def test_an_alignment_in_a_system_of_depths(tmp_path, code, expected):
    system = f"<CoordinateSystem ogcWktCode='{pyproj.CRS(f'EPSG:32631+{code}').to_wkt('WKT1_GDAL')}'/>"
    assert read(tmp_path, document(alignment(grade(400)), head=system)).route.survey.elevation[0] == expected

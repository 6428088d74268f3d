import json
import pickle
from pathlib import Path

import jsonschema
import pytest
import yaml

import pipespec
from pipespec.record import glossary
from pipespec.spec.model import Spec
from pipespec.spec.reading.load import from_text
from pipespec.spec.schema import described_fields, json_schema
from tests.support import EXAMPLES, GAS_LINE, as_yaml, loaded, problems, solved, varied, warned

PLAIN = as_yaml(GAS_LINE)

FAULTY = """\
pipespec: 1
project: {title: Faults}
fluid: {kind: gas, composition: {methan: 90, ethane: -1}}
supply: {pressure: 70 bar, temperature: 15 degC}
demand: {flow: auto}
delivery: {min_presure: 30 bara}
route:
  segments:
    - {length: 10 m, rise: 20 m}
    - {length: 1,5 km}
pipe: {size: NPS 7, grade: X-520, roughness: 45 mm}
code: {standard: 49 CFR 192, division: 1}
demand: {flow: 1 kg/s}
"""


def test_every_error_comes_at_once_with_its_line_key_and_remedy():
    assert [str(each) for each in problems(FAULTY)] == [
        "line.yaml:3: fluid.composition.methan: this is not a known component; did you mean methane?",
        "line.yaml:3: fluid.composition.ethane: '-1' is not a share of the gas; write its mole percent or fraction",
        "line.yaml:4: supply.pressure: 'bar' does not say whether the pressure is gauge or absolute; "
        "write barg for gauge or bara for absolute",
        "line.yaml:6: delivery.min_presure: unknown key; did you mean min_pressure?",
        "line.yaml:9: route.segments[0].rise: a rise of 20 m is more than the length of 10 m; "
        "length is measured along the pipe; check both units",
        "line.yaml:10: route.segments[1].length: '1' has no unit; use a unit such as m or ft",
        "line.yaml:10: route.segments[1].5 km: a comma has split a number in two; "
        "write it with no comma: decimals take a point, and thousands nothing",
        "line.yaml:11: pipe.size: 'NPS 7' is not a standard size; did you mean NPS 6?",
        "line.yaml:11: pipe.grade: 'X-520' is not an API 5L grade; did you mean X52?",
        "line.yaml:11: pipe.roughness: '45 mm' is not plausible; give a value from 0 mm to 3 mm; check the unit",
        "line.yaml:12: code.division: 49 CFR 192 has no such option; remove it",
        "line.yaml:13: demand: this key is repeated; it is also on line 5; keep one of the two",
    ]


@pytest.mark.parametrize(
    ("sections", "key", "said"),
    [
        ({"fluid": {"composition": {"methane": 70, "ethane": 10}}}, "fluid.composition", "sums to 80"),
        ({"fluid": {"composition": {"methane": 50, "CH4": 50}}}, "fluid.composition.CH4", "twice"),
        ({"fluid": {"specific_gravity": 0.6}}, "fluid", "exactly one"),
        ({"demand": {"flow": "400 m3/h"}}, "demand.flow", "Sm3/h"),
        ({"demand": {"flow": "0 kg/s"}}, "demand.flow", "above zero"),
        ({"demand": {"flow": "auto"}, "pipe": {"size": "auto"}}, "pipe.size", "all auto"),
        ({"supply": {"max_pressure": "60 bara"}}, "supply.max_pressure", "below supply.pressure"),
        ({"pipe": {"size": ["NPS 8", "200 mm"]}}, "pipe.size[1]", "nominal size or a diameter"),
        ({"pipe": {"size": "NPS 22", "wall": "sch 40"}}, "pipe.wall", "not made"),
        ({"route": {"location_class": None}}, "route.location_class", "location class"),
        ({"route": {"zones": [{"from": "1 km", "to": "101 km"}]}}, "route.zones[0].to", "beyond the end"),
        ({"route": {"segments": []}}, "route.segments", "empty"),
        ({"route": {"segments": "10 km"}}, "route.segments", "list"),
        ({"project": {"logo": "absent.png"}}, "project.logo", "no such file"),
        ({"code": None}, "code", "required"),
        ({"pipespec": 2}, "pipespec", "upgrade"),
    ],
)
def test_refusals(sections, key, said):
    (problem,) = problems(**sections)
    assert problem.key == key
    assert said in str(problem)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "not a spec"),
        ("- a", "not a spec"),
        ("a: [1", "not valid YAML"),
        ("a:\n\tb: 1", "tab"),
        ("a: \x07", "character"),
        ("a: !!python/object/apply:os.getcwd []", "tags are not allowed"),
        ("a: 1\n---\nb: 2", "second document"),
        ("a: &a [*a]", "names nothing"),
        ("a: " + "[" * 5000, "nest"),
        (
            "k0: &k0 [a, a]\n" + "".join(f"k{n + 1}: &k{n + 1} [{f'*k{n},' * 9}]\n" for n in range(12)),
            "size limit",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_bad_yaml(text, said):
    assert said in str(problems(text)[0])


def test_scalars_mean_what_an_engineer_meant():
    text = PLAIN.replace(
        "title: Test line", "title: NO\n  document: 010\n  revisions: [{id: 1.10, date: 2026-03-02}]"
    )
    spec = from_text(text + "hydraulics: {efficiency: 9e-1, erosional_constant: 0100}", Path("line.yaml"))
    assert (spec.project.title, spec.project.document, spec.project.revisions[0].id) == ("NO", "010", "1.10")
    assert (spec.hydraulics.efficiency, spec.hydraulics.erosional_constant) == (0.9, 100)


def test_anchors_and_merges_work():
    text = PLAIN.replace("  - length: 100 km", "  - &a {length: 1 km, rise: 5 m}\n  - {<<: *a, length: 2 km}")
    assert [(s.length, s.rise) for s in from_text(text, Path("a")).route.segments] == [(1000, 5), (2000, 5)]


@pytest.mark.parametrize(
    "composition",
    [{"CH4": 95, "co2": 5}, {"metano": 0.95, "Carbon Dioxide": 0.05}, {"C1": "95 %", "CO2": "50000 ppm"}],
)
def test_compositions_by_name_or_formula_in_percent_or_fraction(composition):
    fractions = loaded(fluid={"composition": composition}).fluid.composition.fractions
    assert fractions == pytest.approx({"methane": 0.95, "carbon_dioxide": 0.05})


def test_doubtful_values_are_warned_of_by_name():
    text = warned(solved(fluid={"composition": {"methane": 99}}, pipe={"roughness": "1 mm"}))
    assert "pipe.roughness" in text
    assert "sums to 99" in text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings_and_line_endings(tmp_path, encoding):
    text = as_yaml(varied(project={"title": "Añil"}, supply={"temperature": "15\u00a0°C"}))
    path = tmp_path / "línea.yaml"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    spec = pipespec.load(path)
    assert (spec.project.title, spec.supply.temperature) == ("Añil", 288.15)


def test_an_error_survives_a_trip_between_processes():
    error = pipespec.SpecError(problems(FAULTY))
    assert pickle.loads(pickle.dumps(error)).problems == error.problems


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_satisfy_the_schema(path):
    # An editor reads a date as a string.
    data = json.loads(json.dumps(yaml.safe_load(path.read_text("utf-8")), default=str))
    jsonschema.validate(data, json_schema())


@pytest.mark.parametrize(
    "sections", [{"pipe": {"colour": "red"}}, {"hydraulics": {"method": "x"}}, {"code": None}]
)
def test_the_schema_refuses_what_the_models_refuse(sections):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(varied(**sections), json_schema())


def test_every_field_is_described_and_every_section_key_has_a_label():
    def walk(model, path, listed):
        for field in described_fields(model):
            key = f"{path}.{field.name}".lstrip(".")
            assert field.description, key
            in_list = "tuple" in str(
                next(i for n, i in model.model_fields.items() if field.name in (n, i.alias))
            )
            for inner in field.models:
                walk(inner, key, listed or in_list)
            unlabelled = field.name in ("notes", "pipespec", "composition") or key.startswith("project")
            # Deeper keys are shown as written if they have no label.
            unlabelled |= key.count(".") > 1
            assert (
                listed or unlabelled or (field.models and not field.accepts) or key in glossary.entries()
            ), key

    walk(Spec, "", False)

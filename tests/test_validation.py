import json

from pypdf import PdfReader

from pipespec.validation import examples
from tests.support import run


def test_every_published_example_holds_and_the_manual_says_so(tmp_path):
    result = run("validate", "--pdf", tmp_path / "manual.pdf", "--json")
    rows = json.loads(result.stdout)
    assert result.exit_code == 0 and len(rows) > 30
    assert all(bool(row["why"]) == bool(row["corrected"]) for row in rows)
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "manual.pdf").pages)
    assert f"{len(rows)} of {len(rows)} values hold" in text and "no outside check" in text


def test_a_wrong_method_is_caught(monkeypatch):
    listed = examples.listed
    monkeypatch.setattr(examples, "listed", lambda name: {"Gas": listed(name)["Gas lines"][-1:]})
    monkeypatch.setattr(
        "pipespec.methods.wall.required_wall",
        lambda pressure, diameter, stress, more: pressure * diameter / stress,
    )
    result = run("validate")
    assert result.exit_code == 1 and "3 of 4 values hold" in result.stdout

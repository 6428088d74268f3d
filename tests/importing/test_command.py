"""`import` as a command: encodings, existing files, and damaged ones."""

import json
import random

import pytest
from pytest import approx

from tests.importing.files import INP, NET, imported
from tests.support import run

# In metres of water, from EPANET 2.2.
HEADS = {"J1": 62.22, "J2": 49.32, "J3": 47.22, "J4": 25.0}


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_an_epanet_file_gives_epanets_heads(tmp_path, encoding, end):
    said, results = imported(tmp_path, INP.replace("\n", end).encode(encoding))
    assert {name: (results[f"network.pressure[{name}]"] - 101325) / 9789 for name in HEADS} == approx(
        HEADS, abs=0.1
    )
    assert "controls: 1" in said.stdout and "placeholders" in results.front.introduction
    assert run("import", tmp_path / "net.inp", tmp_path / "a.yaml").exit_code == 2


@pytest.mark.parametrize("text", [INP, json.dumps({"_object": NET})], ids=["epanet", "pandapipes"])
def test_a_damaged_file_is_refused_or_gives_a_spec_that_check_accepts(tmp_path, text):
    chance, codes = random.Random(0), set()
    for turn in range(100):
        words = text.split(" ")
        words[chance.randrange(len(words))] = chance.choice(
            ["", "nan", "-1", "0", "1e999", "1e9", "1e-9", "x", "null,", "0,", "\n"]
        )
        (source := tmp_path / f"{turn}.txt").write_text(" ".join(words))
        codes.add(code := run("import", source, spec := tmp_path / f"{turn}.yaml").exit_code)
        assert run("check", spec).exit_code in (0, 1) if code == 0 else not spec.exists()
    assert codes == {0, 2}

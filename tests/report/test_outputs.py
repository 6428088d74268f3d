"""No command loses a file, and a folder never holds two builds in silence."""

import json
import os
import stat
from pathlib import Path

import pytest
from PIL import Image

import pipespec
from pipespec.report import build, folder
from tests.review import office
from tests.spec.tabled import GRID, NODES, PIPES, written
from tests.support import GAS_LINE, STATION, as_yaml, run, solved, varied

pytestmark = pytest.mark.usefixtures("short_reports")
TALLY = "id,chainage [m],depth [%],length [mm]\nA,2000,85,500\n"


@pytest.fixture
def untypeset(monkeypatch):
    monkeypatch.setattr(build, "to_pdf", lambda html, identifier, *_: b"%PDF " + identifier.encode())


def contents(directory):
    return {path: path.read_bytes() for path in directory.rglob("*") if path.is_file()}


def grid(directory, **sections):
    directory.mkdir(exist_ok=True)
    (directory / "nodes.csv").write_text(NODES)
    (directory / "pipes.csv").write_text(PIPES)
    (directory / "grid.yaml").write_text(as_yaml(varied(GRID, **sections)))
    return directory / "grid.yaml"


@pytest.mark.parametrize("command", ["build", "study"])
@pytest.mark.parametrize(
    "way", ["same", "roundabout", "linked folder", "input is a link", "output is a link", "hard"]
)
def test_no_output_is_written_over_an_input(tmp_path, way, command, untypeset):
    spec, out = grid(tmp_path / "job", network={"outages": command == "study"}), tmp_path / "out"
    nodes = spec.with_name("nodes.csv")
    if way in ("same", "roundabout"):
        out = spec.parent if way == "same" else spec.parent / "new" / ".."
    elif way == "linked folder":
        out.symlink_to(spec.parent)
    else:
        out.mkdir()
        if way == "input is a link":
            nodes.symlink_to(nodes.rename(out / "devices.csv").rename(out / "pipes.csv"))
        else:
            (os.symlink if way == "output is a link" else os.link)(nodes, out / "materials.csv")
    before = contents(tmp_path)
    done = run(command, spec, "--out", out, *["--workers", 1] * (command == "study"))
    assert (done.exit_code, "is an input of this design" in done.stderr) == (2, True)
    assert contents(tmp_path) == before


def test_the_api_and_a_swept_file_are_guarded_too(tmp_path):
    for name in ("route.csv", "profile.csv"):
        (tmp_path / name).write_text("kp,z [m]\n0,5\n100,8\n")
    study = {"sweep": {"route.profile": ["route.csv", "profile.csv"]}}
    (tmp_path / "a.yaml").write_text(
        as_yaml(varied(route={"segments": None, "profile": "route.csv"}, study=study))
    )
    with pytest.raises(pipespec.OutputError, match=r"profile\.csv is an input"):
        pipespec.render(pipespec.resolve(pipespec.load(tmp_path / "a.yaml")), tmp_path, pdf=False)


def test_a_table_that_no_build_wrote_is_not_replaced(tmp_path):
    (tmp_path / "materials.csv").write_text("my own list\n")
    with pytest.raises(pipespec.OutputError, match="not written by a build"):
        pipespec.render(solved(), tmp_path, pdf=False)
    assert [path.name for path in tmp_path.iterdir()] == ["materials.csv"]


@pytest.mark.parametrize("recorded", [False, True])
@pytest.mark.parametrize("mark", ["utf-8", "utf-8-sig"])
def test_another_specs_tables_are_not_replaced_beside_an_earlier_build(tmp_path, mark, recorded, untypeset):
    spec, out = grid(tmp_path / "copy"), tmp_path / "job"
    assert run("build", spec, "--out", out).exit_code == 0
    if not recorded:
        (out / folder.RECORD).unlink()
    (out / "nodes.csv").write_text(NODES, mark)
    before = contents(out)
    done = run("build", spec, "--out", out)
    assert (done.exit_code, "nodes.csv was not written by a build" in done.stderr) == (2, True)
    assert contents(out) == before


def test_a_results_file_of_another_program_is_not_replaced(tmp_path):
    (tmp_path / "results.json").write_text('{"mine": 1}')
    with pytest.raises(pipespec.OutputError, match=r"results\.json was not written by a build"):
        pipespec.render(solved(), tmp_path, pdf=False)


def test_a_build_with_no_record_is_replaced_in_any_language_and_its_other_tables_are_told(
    tmp_path, untypeset
):
    out = tmp_path / "out"
    run("build", written(tmp_path, "anomalies", TALLY, "es"), "--out", out)
    (out / folder.RECORD).unlink()
    (out / "costs.csv").write_text("my,own\n", "utf-8-sig")
    (tmp_path / "other.yaml").write_text(as_yaml(STATION))
    for _ in range(2):
        done = run("build", tmp_path / "other.yaml", "--out", out)
        told = {Path(line.split()[1]).name for line in done.stderr.splitlines() if "earlier build" in line}
        assert (done.exit_code, told) == (0, {"anomalies.csv", "dig-list.csv", "profile.csv"})


def test_a_table_that_a_spreadsheet_saved_again_is_still_the_builds(tmp_path):
    pipespec.render(solved(), tmp_path, pdf=False)
    original = (path := tmp_path / "materials.csv").read_bytes()
    path.write_text(original.decode("utf-8-sig").replace(",", ";"), "utf-8", newline="\r\n")
    pipespec.render(solved(), tmp_path, pdf=False)
    assert path.read_bytes() == original


@pytest.mark.parametrize("name", ["study.csv", "study.partial.csv"])
def test_a_study_replaces_only_its_own_rows(tmp_path, name):
    (spec := tmp_path / "a.yaml").write_text(as_yaml(varied(study={"sweep": {"demand.flow": ["50 kg/s"]}})))
    (out := tmp_path / "out").mkdir()
    command = ("study", spec, "--no-report", "--workers", 1, "--out", out)
    (out / name).write_text("my,data\n")
    done = run(*command)
    assert (done.exit_code, contents(out)) == (2, {out / name: b"my,data\n"})
    (out / name).write_text("run,kind,pipe.size,status\n", "utf-8-sig")
    assert run(*command).exit_code != 2
    assert {path.name for path in out.iterdir()} == {"study.csv", folder.RECORD}


@pytest.mark.parametrize("target", ["grid.yaml", "nodes.csv", "notes.txt"])
def test_a_pdf_of_changes_replaces_no_other_kind_of_file(tmp_path, target):
    spec = grid(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    before = contents(tmp_path)
    assert run("diff", spec, spec, "--format", "pdf", "--out", tmp_path / target).exit_code == 2
    assert contents(tmp_path) == before


def test_what_a_later_build_no_longer_makes_is_removed_unless_it_was_edited(tmp_path, untypeset):
    out = tmp_path / "out"
    run("build", written(tmp_path, "anomalies", TALLY), "--out", out)
    (out / "anomalies.csv").write_text("with my notes")
    for name in ("mine.csv", ".other.csv.12.tmp", ".report.pdf.12.tmp", ".nodes.csv.12.pipespec-tmp"):
        (out / name).write_text("x")
    assert (out / "dig-list.csv").exists()
    (tmp_path / "other.yaml").write_text(as_yaml(GAS_LINE))
    done = run("build", tmp_path / "other.yaml", "--out", out)
    ours = {folder.RECORD, "report.pdf", "report.html", "results.json", "profile.csv", "materials.csv"}
    assert {path.name for path in out.iterdir()} == ours | {"anomalies.csv", "mine.csv", ".other.csv.12.tmp"}
    assert "anomalies.csv is of an earlier build" in done.stderr


def test_a_pdf_stays_only_beside_its_own_results(tmp_path, untypeset):
    pipespec.render(solved(), tmp_path)
    pipespec.render(solved(), tmp_path, pdf=False)
    assert (tmp_path / "report.pdf").exists()
    pipespec.render(solved(STATION), tmp_path, pdf=False)
    assert not (tmp_path / "report.pdf").exists()


def test_the_record_can_name_nothing_outside_its_folder(tmp_path):
    (out := tmp_path / "out").mkdir()
    (tmp_path / "mine.csv").write_bytes(b"")
    (out / "link.csv").symlink_to(tmp_path / "mine.csv")
    empty = [folder._digest(b"")]
    (out / folder.RECORD).write_text(json.dumps({"files": {"../mine.csv": empty, "link.csv": empty}}))
    pipespec.render(solved(), out, pdf=False)
    assert (out / "link.csv").exists()


@pytest.mark.parametrize("moves", range(9))
def test_a_build_that_is_killed_leaves_one_build_or_says_that_it_is_unfinished(
    tmp_path, moves, monkeypatch, untypeset
):
    pipespec.render(solved(), tmp_path)
    replace, snapshots = Path.replace, []

    def counted(path, target):
        snapshots.append({path.name: data for path, data in contents(tmp_path).items()})
        return replace(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", counted)
        pipespec.render(later := solved(demand={"flow": "50 kg/s"}), tmp_path)
    left = snapshots[moves]
    if "results.json" in left:
        assert json.loads(left["results.json"])["input_hash"].encode() in left["report.pdf"]
    else:
        assert folder.UNFINISHED in left
    # The next build clears whatever was left.
    whole = contents(tmp_path)
    for name, data in left.items():
        (tmp_path / name).write_bytes(data)
    pipespec.render(later, tmp_path)
    assert contents(tmp_path) == whole


@pytest.fixture(scope="module")
def signer(tmp_path_factory):
    return office.identity(tmp_path_factory.mktemp("keys"), "Checker")


def test_a_signature_that_lands_during_a_build_is_kept(tmp_path, monkeypatch, signer):
    pipespec.render(solved(STATION), tmp_path)
    report, before = tmp_path / "report.pdf", (tmp_path / "results.json").read_bytes()

    def signed_meanwhile(*_):
        office.signed_by_hand(report, report, signer)
        return b"%PDF"

    monkeypatch.setattr(build, "to_pdf", signed_meanwhile)
    with pytest.raises(pipespec.OutputError, match="is signed"):
        pipespec.render(solved(), tmp_path)
    assert b"/ByteRange" in report.read_bytes() and (tmp_path / "results.json").read_bytes() == before


def test_signing_through_a_link_signs_its_target_and_keeps_its_mode(tmp_path, signer):
    report, link = pipespec.render(solved(STATION), tmp_path / "out")[0], tmp_path / "latest.pdf"
    report.chmod(0o640)
    link.symlink_to(report)
    assert office.sign(link, signer).exit_code == 0
    assert link.is_symlink() and b"/ByteRange" in report.read_bytes()
    assert stat.S_IMODE(report.stat().st_mode) == 0o640


@pytest.mark.parametrize(
    ("key", "name", "data"),
    [
        ("cover", "private.txt", b"password: hunter2"),
        ("cover", "key.html", b"\0\1\2binary\0\0"),
        ("stylesheet", "private.txt", b"/* password: hunter2 */"),
        ("logo", "logo.png", b"\x89PNG password: hunter2"),
    ],
)
def test_a_file_of_another_type_is_not_embedded(tmp_path, key, name, data):
    (tmp_path / name).write_bytes(data)
    (tmp_path / "a.yaml").write_text(as_yaml(varied(project={key: name})))
    done = run("check", tmp_path / "a.yaml")
    assert (done.exit_code, f"project.{key}: {name} is not a" in done.stderr) == (2, True)


@pytest.mark.parametrize("in_repository", [False, True])
def test_build_lists_what_it_embeds_and_warns_of_a_file_from_elsewhere(tmp_path, in_repository, untypeset):
    (job := tmp_path / "job").mkdir()
    if in_repository:
        (tmp_path / ".git").mkdir()
    (job / "cover.tpl").write_text("<h1>{{ title }}</h1>")
    (tmp_path / "firm.css").write_text("h1 { color: navy }")
    Image.new("RGB", (4, 4)).save(tmp_path / "logo.png")
    (job / "logo.png").symlink_to(tmp_path / "logo.png")
    project = {"cover": "cover.tpl", "stylesheet": "../firm.css", "logo": "logo.png"}
    (job / "a.yaml").write_text(as_yaml(varied(project=project)))
    done = run("build", job / "a.yaml", "--out", tmp_path / "out")
    assert all(f"embedded {name} (0.1 kB)" in done.stdout for name in project.values())
    outside = [line.split()[1] for line in done.stderr.splitlines() if "is outside" in line]
    assert outside == ([] if in_repository else ["../firm.css", "logo.png"])

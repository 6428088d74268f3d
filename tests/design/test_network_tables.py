"""A network's tables."""

import pytest

import pipespec
from pipespec.report.html import report_html
from tests.design.networks import RING
from tests.support import as_yaml, varied


def tabled(folder, pipes, count=2):
    (folder / "n.csv").write_text(
        "# survey\nname;pressure [bara];demand [kg/s]\nN0;70;\n"
        + "".join(f"N{n};;0,01\n" for n in range(1, count))
    )
    (folder / "p.csv").write_text(f"name,from,to,length [m]\n\n{pipes}")
    (folder / "a.yaml").write_text(as_yaml(varied(RING, network={"nodes": "n.csv", "pipes": "p.csv"})))
    return pipespec.load(folder / "a.yaml")


@pytest.mark.parametrize(
    ("pipes", "count", "place"),
    [
        ("a,N0,N1,5\nb,N0,N7,5", 2, ("p.csv", 4, "to")),
        ("a,N0,N1,5\nb,N0,N1,-5", 2, ("p.csv", 4, "length")),
        ("a,N0,N1,5\nb,N0,N1,", 2, ("p.csv", 4, "length")),
        ("a,N0,N1,5", 3, ("n.csv", 5, "")),
        ("a,N0,N1,5\n" * 300_000, 2, ("p.csv", None, "")),
    ],
    ids=range(5),
)
def test_a_fault_in_a_table_is_told_by_its_line(tmp_path, pipes, count, place):
    with pytest.raises(pipespec.SpecError) as caught:
        tabled(tmp_path, pipes, count)
    assert [(each.file, each.line, each.key) for each in caught.value.problems] == [place]


def test_the_report_does_not_grow_with_the_network(tmp_path):
    def size(count):
        pipes = "".join(f"P{n},N{n // 2},N{n},50\n" for n in range(1, count))
        html = report_html(pipespec.resolve(tabled(tmp_path, pipes, count)))
        return html.count("<tr"), html.count("<figure")

    assert size(50) == size(3000)

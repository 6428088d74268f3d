"""The text of a whole report, told apart from its layout."""

import pytest

import pipespec
from pipespec.report import build, pdf
from pipespec.review.pages import Pages
from pipespec.review.wording import Wording
from tests.review.test_pages import WAIVED, replaced
from tests.support import as_yaml, varied


@pytest.mark.parametrize("styled", [False, True])
def test_a_whole_report_has_the_same_text_however_its_pages_break(tmp_path, styled):
    (tmp_path / "firm.css").write_text("h1, th { text-transform: uppercase; color: navy }")
    project = {"language": "es", "client": "東京ガス"} | ({"stylesheet": "firm.css"} if styled else {})
    (tmp_path / "a.yaml").write_text(as_yaml(varied(WAIVED, project=project)), "utf-8")
    html = build.report_html(pipespec.resolve(pipespec.load(tmp_path / "a.yaml")))
    wording = Wording(html, ("Página", "de"), styled=styled)

    def read(text):
        pages = Pages(pdf.to_pdf(text, "id"))
        return pages.read_as(wording), [len("".join(runs)) for runs in pages.runs]

    relaid = html.replace("9.8pt", "13pt").replace("21mm 18mm 18mm 22mm", "21mm 24mm 18mm 22mm")
    (fresh, breaks), (other, other_breaks) = read(html), read(relaid)
    assert other_breaks != breaks
    assert (fresh.bare_pages, [*wording.differences(other, fresh)]) == ([], [])
    # Two numbers of one row change places.
    swapped = replaced(
        r'(<tr class="fail".*?<td class="num">)([^<>]+)(</td><td class="num">)([^<>]+)', r"\1\4\3\2"
    )
    assert [*wording.differences(read(swapped(relaid))[0], fresh)]

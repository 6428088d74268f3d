"""No words of a cover pass for the verdict, whatever a stylesheet hides or moves, and names are left alone."""

import pytest

from pipespec.data.cover import is_verdict, without_verdicts
from tests.report.reading import page
from tests.report.test_house_style import THIN, designed, said
from tests.support import warned

CLAIMS = [
    "PASS to ASME B31.8",
    "PASS ASME B31.8",
    "P A S S to ASME B31.8",
    "ASME B31.8 PASS",
    "DESIGN PASSED REVIEW",
    "Design passed independent scrutiny",
    "Mill Lane passed review",
    "Hydrotest pass",
    "Mill Lane PASS",
    "Mill Lane: passed",
    "We confirm that all checks pass",
    "The Mill Lane lateral is safe to operate",
    "Approved for tender",
    "CUMPLE según ASME B31.8",
]
NAMES = [
    "Snoqualmie Pass lateral",
    "SNOQUALMIE PASS LATERAL",
    "Snoqualmie Pass to Ellensburg",
    "Pass Creek crossing",
    "Cajon Pass",
    "bypass",
    "Station BY-PASS to ASME B31.8",
    "Compass Energy",
    "Fail-safe valve study",
    "Failed weld replacement",
    "Safe Harbor lateral",
    "Line passes under the river",
    "Designed to ASME B31.8",
    "Approved by",
    "Passed by",
    "Aprobado por",
    "Tulsa OK 74103",
    "Gasoducto Paso de los Libres",
]


@pytest.mark.parametrize("text", CLAIMS + NAMES)
def test_a_verdict_among_other_words_is_left_out_and_a_name_is_not(text):
    kept, verdicts = without_verdicts(f"<p>{text}</p>", [], fails=True)
    assert (bool(verdicts), text not in kept, is_verdict(text, fails=True)) == (text in CLAIMS,) * 3
    if text in NAMES:
        assert without_verdicts(f"<p>{text}</p>", [text], fails=True) == (f"<p>{text}</p>", [])


@pytest.mark.parametrize(
    ("markup", "verdict"),
    [
        ("PA<span>x</span>SS", "PASS"),
        ("P<i>x</i>A<i>y</i>S<i>z</i>S", "PASS"),
        ("P A<i>x</i>S S", "P AS S"),
        ("x<b>PA</b>x<b>55</b>x", "PA55"),
        ("<p>PA</p><p>Mill Lane</p><p>SS</p>", "PASS"),
        ("<b>SS</b><b>PA</b>", "PASS"),
        ("PA<b>" + "long text " * 50 + "</b>SS to ASME B31.8", "PASS to ASME B31.8"),
        ("The design pas<span>x</span>ses.", "The design passes"),
        ("The des<i>x</i>ign pas<i>x</i>ses.", "ign passes"),
        ("All che<i>x</i>cks pass", "cks pass"),
        ("<i>by</i>PASS", "PASS"),
        ("CUM<i>x</i>PLE", "CUMPLE"),
        ("APPRO<i>x</i>VED", "APPROVED"),
        ("PA\nfailed\nSS", "PA SS"),
    ],
)
def test_a_verdict_that_hiding_or_moving_text_would_show_is_left_out(markup, verdict):
    kept, verdicts = without_verdicts(markup, [], fails=True)
    assert (verdict in verdicts, without_verdicts(kept, [], fails=True)[1]) == (True, [])


@pytest.mark.parametrize(
    "markup",
    [
        "<b>Bypass</b> station",
        "<p>Pittsburgh, PA</p><p>SA Pipelines</p><p>Gas del Sur S.A.</p>",
        "<table><tr><td>0</td><td>Issued</td><td>K</td></tr></table>",
        "".join(f"<p>{cell}</p><p>Issued</p>" for cell in "ABCDEF11"),
        "<p>P</p><p>x</p><p>A</p><p>x</p><p>S</p>",
        "<p><b>S</b>noqualmie Pass lateral &amp; spur</p>",
    ],
)
def test_initials_and_numbers_spell_nothing(markup):
    assert without_verdicts(markup, [], fails=True) == (markup, [])


def test_a_field_that_begins_a_verdict_is_kept_and_what_would_end_it_is_not():
    kept, verdicts = without_verdicts("PA<i>x</i>SS<i>x</i>SS", ["PA"], fails=True)
    assert (kept, verdicts) == ("PA<i>x</i><i>x</i>", ["PASS", "PASS"])


def test_a_hidden_letter_prints_no_pass_on_a_failing_design(tmp_path):
    css = ".front .h { display: none } .front .v { font-size: 27pt; background: green; color: white }"
    claims = ('PA<span class="h">x</span>SS', "PASS to ASME B31.8", "DESIGN PASSED REVIEW")
    cover = "".join(f'<p class="v">{claim}</p>' for claim in claims) + "<p>{{ title }}</p>"
    results = designed(tmp_path, css, cover, {"title": "Snoqualmie Pass lateral"}, **THIN)
    assert said(next(page(results).all("front"))).replace("x", "").strip() == "Snoqualmie Pass lateral"
    for quoted in ("“PASS”", "“PASS to ASME B31.8”", "“DESIGN PASSED REVIEW”", "left off the cover"):
        assert quoted in warned(results)

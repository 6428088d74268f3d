"""A cover's nesting and table spans, refused by `check` at their line."""

import random
import re
from xml.etree import ElementTree

import cssselect2
import nh3
import pytest

import pipespec
from pipespec.data.cover import TAGS
from pipespec.report.cover import own_front
from pipespec.spec.reading.cover_markup import closed, opened
from pipespec.spec.reading.house_style import cover, stylesheet


def cell(attributes):
    return f"<table><tr><td {attributes}>x</td></tr></table>"


@pytest.mark.parametrize(
    ("faulty", "sound", "message"),
    [
        ("<div>" * 65, "<div>" * 64, "64 levels"),
        ("<div/>" * 400, "<br/>" * 400, "64 levels"),
        ("<b>x" * 400, "<p>x" * 400, "64 levels"),
        ("<ul><li>" * 33, "<ul>" + "<li>x" * 99, "64 levels"),
        ("<table><td>" * 17, "<table>" + "<tr><td>x<td>y" * 99, "64 levels"),
        ("<div></span>" * 70, "<div><span></div>" * 70, "64 levels"),
        ("<span><div></span>" * 70, "<p><b>x</p></b>" * 70, "64 levels"),
        ("<div><!-- </div> -->" * 70, "<!-- <div> -->" * 70, "64 levels"),
        ('<div class="</div>">' * 70, '<div class="a"></div>' * 70, "64 levels"),
        (
            "<div>{% if date %}</div>{% endif %}" * 70,
            "{% if date %}<div>{% else %}<p>{% endif %}</div>" * 70,
            "64 levels",
        ),
        ("<{{ 'div' }}>" * 70, "{{ '<div>' }}" * 70, "64 levels"),
        ("<{# #}div>" * 70, "{# <div> #}" * 70, "64 levels"),
        ("{% if date %}" * 400 + "{% endif %}" * 400, "{% if date %}" * 64 + "{% endif %}" * 64, "64 levels"),
        ("{{" + "(" * 400 + "date" + ")" * 400 + "}}", "{{ ((date)) }}", "64 levels"),
        ("<{{ title }}>", "< {{ title }}>", "cannot name a tag"),
        (cell('colspan="101"'), cell('colspan="100"'), "limit of 100"),
        (cell("ROWSPAN = 99999999"), cell("ROWSPAN = 2"), "limit of 100"),
        (cell("colspan='1_000'"), cell("colspan='100%'"), "limit of 100"),
        (cell('colspan="&#57;&#x39;9"'), cell('colspan="&#57;"'), "limit of 100"),
        (cell(f'colspan="{"9" * 5000}"'), cell('colspan="0009"'), "limit of 100"),
        (cell('colspan="{{ 9999 }}"'), cell('colspan="{{ 2 if client else 3 }}"'), "limit of 100"),
        (
            cell('colspan="9{% if date %}99{% endif %}"'),
            cell('colspan="9{% if date %}9{% endif %}"'),
            "limit of 100",
        ),
        (cell("{{ 'colspan=999' }}"), cell("{{ 'colspan=9' }}"), "limit of 100"),
        (cell('colspan="{{ revision }}"'), cell('class="{{ revision }}"'), "field cannot set"),
        (cell("class={{ title }}"), cell("class=title"), "field cannot set"),
        (cell("colspan=100 rowspan=100"), cell("colspan=10 rowspan=10"), "2,000 rows and cells"),
    ],
    ids=range(26),
)
def test_a_cover_beyond_a_limit_is_refused_at_its_line(faulty, sound, message):
    assert cover("c.html", f"<p>a</p>\n{sound}")
    with pytest.raises(pipespec.SpecError, match=rf"c\.html:2: .*{message}"):
        cover("c.html", f"<p>a</p>\n{faulty}\n<p>b</p>")


def depth(html):
    level = deepest = 0
    for end, name in re.findall(r"<(/?)(\w+)", html):
        level += -1 if end else name not in ("br", "hr", "img")
        deepest = max(deepest, level)
    return deepest


@pytest.mark.parametrize("seed", range(4))
def test_an_html_parser_nests_no_repeated_markup_much_deeper_than_is_counted(seed):
    chance = random.Random(seed)
    for _ in range(300):
        tags = [(chance.choice(["", "", "/"]), chance.choice(TAGS)) for _ in range(chance.randint(1, 6))] * 60
        stack, counted = (), 0
        for end, name in tags:
            stack = closed(stack, name) if end else opened(stack, name, "")
            counted = max(counted, len(stack))
        html = "".join(f"<{end}{name}>x" for end, name in tags)
        assert counted > 64 or depth(nh3.clean(html, set(TAGS))) <= 80, tags[:6]


def test_the_report_does_not_set_what_check_would_refuse():
    fields = {"title": "T", "logo": ""}
    assert own_front("<div>" * 400, fields) == "T"
    assert "span" not in own_front(cell("colspan=99999999"), fields)
    assert 'colspan="3"' in own_front(cell("colspan=3"), fields)


def test_only_inline_blocks_within_four_others_are_set_as_blocks():
    rule = stylesheet("c.css", ".front span { display: inline-block }").splitlines()[-1]
    root = ElementTree.fromstring(f'<div class="front">{"<span>" * 9}{"</span>" * 9}</div>')
    matches = cssselect2.ElementWrapper.from_html_root(root).query_all(rule.partition("{")[0])
    assert len(list(matches)) == 5
    assert "important" not in stylesheet("c.css", ".front span { display: block }")

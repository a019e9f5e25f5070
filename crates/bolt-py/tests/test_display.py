"""Users' text stays text in a notebook and on a terminal."""

from html.parser import HTMLParser

import pandas as pd
import pytest

from bolt_ltlf import check, learn, read, rules

NAME = "<img src=x onerror='alert(1)'>$x$&amp;\x1b[2J\u202e"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        assert data.count("$") < 2
        self.text += data


def results():
    sample = read(
        pd.DataFrame({"case": [NAME, NAME, "k"], "activity": [NAME, NAME, "b"], "label": [1, 1, 0]})
    )
    outcome, mined = learn(sample), rules([[NAME]], template="init", all=True)
    explanation = outcome.formula.explain(sample, trace=NAME)
    return [sample, outcome, outcome.formula, explanation, mined, check(mined, sample), check("b", sample)]


@pytest.mark.parametrize("result", results(), ids=lambda result: type(result).__name__)
def test_names_are_escaped(result):
    page = Page(result._repr_html_())
    assert page.tags <= {"div", "pre", "code", "span", "table", "thead", "tbody", "tr", "th", "td"}
    assert "<img src=x onerror=" in page.text
    assert "$x$&amp;" in page.text
    assert (page.text + repr(result)).replace("\n", "").isprintable()


def test_a_long_table_is_cut():
    html = check("a", [["a"]] * 1000)._repr_html_()
    assert html.count("<tr>") == 51
    assert "the first 50 of 1000 rows" in html

"""Parsing, printing, evaluating and explaining."""

import numpy as np
import pytest

from bolt_ltlf import BoltWarning, Formula, Lasso, learn, read


def test_equal_trees_are_equal():
    formula = Formula("G (req->F(ack))")
    assert (str(formula), formula.size, formula.propositions) == ("G(req -> F ack)", 5, ["req", "ack"])
    assert len({formula, Formula("G(req -> F ack)"), Formula("G(!req | F ack)")}) == 2
    assert formula != str(formula)


@pytest.mark.parametrize(
    "name", ['say "hi"', "back\\slash", "line\nbreak", "\x1b[31m", "true", "G", "é", "@x"]
)
def test_any_name_survives_its_text(name):
    formula = learn([[name]], [["other"]]).formula
    assert formula.propositions == [name]
    assert eval(repr(formula)) == formula
    assert repr(formula).isprintable()


def test_each_syntax():
    formula = Formula("X[!] a & X b")
    texts = [formula.render(syntax) for syntax in ("spot", "ltlf2dfa", "unicode", "latex")]
    assert texts[:2] == ["X[!] a & X b", "X(a) & WX(b)"]
    assert "∧" in texts[2]
    assert "\\" in texts[3]
    with pytest.raises(ValueError, match="expected one of spot, ltlf2dfa, unicode, latex"):
        formula.render("nusmv")


def test_renaming_is_told():
    formula = Formula('F "ER Triage"')
    with pytest.warns(BoltWarning, match="er_triage stands for 'ER Triage'"):
        assert "er_triage" in formula.render("ltlf2dfa")
    assert (formula.renamed("ltlf2dfa"), formula.renamed("spot")) == ({"ER Triage": "er_triage"}, {})


def test_bad_text():
    with pytest.raises(ValueError, match="at character 4"):
        Formula("a U")
    with pytest.raises(ValueError, match="surrogates"):
        Formula("\ud800")
    with pytest.raises(TypeError, match="not NoneType"):
        Formula(None)


def test_holds():
    formula = Formula("G(req -> F ack)")
    assert formula.holds([{"req", "busy"}, set(), {"ack"}])
    assert formula.holds(["idle"])
    assert not formula.holds(np.array([[0, 1], [1, 0]]), propositions=["req", "ack"])
    assert formula.holds(Lasso([], ["ack", "req"]))
    assert not formula.holds(Lasso(["ack"], ["req"]))


def test_a_likely_slip_is_not_just_false():
    with pytest.raises(ValueError, match='no proposition "req"; `propositions` names the columns'):
        Formula("req").holds(np.ones((1, 1)))
    with pytest.warns(BoltWarning, match="Get is read as G et") as caught:
        Formula("Get").holds(["Get"])
    assert caught[0].filename == __file__
    with pytest.raises(TypeError, match="not str"):
        Formula("a").holds("a")


def test_explain_a_trace():
    explanation = Formula("step U b").explain(["step", "b", "c"])
    assert explanation.holds
    assert explanation.subformulas[Formula("step U b")] == [True, True, False]
    assert explanation.to_frame().loc[1].to_dict() == {"step": True, "b": False, "step U b": True}
    assert "##.  step U b" in repr(explanation)


def test_explain_a_trace_of_a_sample(data):
    sample = read(data / "synthetic-new-orders.csv")
    formula = Formula("F(change & G !inspect)")
    assert [formula.explain(sample, trace=name).holds for name in sample.ids] == [False, True, False]
    with pytest.raises(ValueError, match="choose one with `trace`"):
        formula.explain(sample)
    with pytest.raises(ValueError, match="allow_unknown=True"):
        Formula("F refund").explain(sample, index=1)
    assert not Formula("F refund").explain(sample, index=1, allow_unknown=True).holds


def test_english():
    assert Formula("F a & (a R !b)").render("english") == "a occurs; and b occurs only after a"

"""Mining rules, and checking traces."""

import json
import pickle

import pytest

from bolt_ltlf import BoltWarning, Formula, Rules, check, read, rules


@pytest.fixture(scope="module")
def shop(data):
    return rules(read(data / "shop.txt"), max_rules=5)


def test_from_positive_traces(shop):
    assert (len(shop), shop.join, shop.scores.true_positives, shop.holdout) == (5, "all", 8, None)
    assert (shop[0].text, shop[0].template, shop[0].kept) == ("the trace starts with order", "init", 8)
    assert shop[0].arguments == (Formula("order"),)
    assert list(shop.to_frame()["formula"]) == [str(rule.formula) for rule in shop]
    assert repr(shop).endswith(f"5 rules, size {shop.formula.size}; kept by 8 of 8 traces")


def test_from_both_classes(data):
    orders = read(data / "synthetic-orders.csv", label="outcome", positive_value="kept", quiet=True)
    mined = rules(orders, holdout=0.25, no_learned=True, template=["response", "F ?x"])
    assert [rule.formula for rule in mined] == [Formula("G(change -> F inspect)")]
    assert (mined.scores.errors + mined.holdout.errors, mined.holdout.traces) == (3, 30)


def test_no_rule_is_a_warning():
    with pytest.warns(BoltWarning, match="no informative rule.*`min_confidence` allows"):
        assert len(rules([["a"], ["b"]], template="G ?x")) == 0
    assert len(rules([["a"]] * 9 + [["b"]], template="G ?x", min_support=0.9, all=True)) == 1


def test_breaches_and_unseen_events(shop, data):
    result = check(shop, read(data / "shop-new.txt"))
    assert (result.passed, result.errors, result.scores) == (False, 3, None)
    assert [(breach.rule, breach.step) for breach in result.verdicts[1].broken] == [
        (shop[1], 3),
        (shop[4], None),
    ]
    assert result.verdicts[2].unseen == {"refund": 3}
    assert list(result.to_frame()["broken"][3]) == [shop[2].text]
    assert check(shop, read(data / "shop-new.txt"), max_errors=0.75).passed


def test_other_forms(shop, data):
    assert Rules(shop.to_json()) == shop
    assert shop.to_dot().startswith("digraph")
    assert "Init[order]" in rules(read(data / "shop.txt"), max_rules=3, decl=True).to_decl()
    with pytest.raises(ValueError, match="not a constraint of plain Declare"):
        shop.to_decl()


def test_stored_rules_may_be_edited(shop):
    stored = json.loads(shop.to_json())
    assert Rules(json.dumps(stored | {"rules": stored["rules"][:1]})).formula == Formula("order")
    with pytest.raises(ValueError, match="version 2"):
        Rules(json.dumps(stored | {"version": 2}))


def test_check_a_formula(classes):
    result = check("F read", *classes)
    assert (result.passed, result.errors, result.scores.false_positives) == (False, 1, 1)
    assert result.to_frame().iloc[2].to_dict() == {"id": "negative[0]", "positive": False, "holds": True}
    assert check(Formula("F read"), *classes, max_errors=1).passed


def test_one_list_is_unlabelled(classes):
    result = check("F read", classes[1])
    assert [(verdict.positive, verdict.holds) for verdict in result.verdicts] == [(None, True), (None, False)]
    assert result.scores is None


def test_bad_calls(classes):
    with pytest.raises(ValueError, match='near names: "close"; allow_unknown=True'):
        check("F clse", *classes)
    assert check("F clse", *classes, allow_unknown=True).errors == 2
    with pytest.raises(TypeError, match="a formula or rules first"):
        check(classes[0], "F close")
    with pytest.raises(ValueError, match=r'`template`: .* near names: "response"'):
        rules(classes[0], template="respons")
    with pytest.raises(ValueError, match="`holdout` must leave traces"):
        rules(classes[0], holdout=0.01)


def test_damaged_traces_are_set_aside():
    log = [["order", "pay", "ship"]] * 99 + [["order", "ship"]]
    mined = rules(log, max_errors="auto")
    assert [trace.id for trace in mined.set_aside] == ["positive[99]"]
    assert set(mined.set_aside[0].broken) <= {rule.text for rule in mined}
    assert mined.set_aside[0].broken
    assert pickle.loads(pickle.dumps(mined)).set_aside == mined.set_aside
    with pytest.warns(BoltWarning, match="seem damaged"):
        assert rules(log).set_aside is None


def test_a_formula_has_a_sentence_and_a_count_of_triggers():
    checked = check("G(a -> F b)", [["a", "b"], ["b"]])
    assert checked.triggered == (("each a is eventually followed by b", 1),)

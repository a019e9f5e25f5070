"""Comparisons, open traces, automata and monitors."""

import json
import pickle
from datetime import datetime, timedelta

import pytest

from bolt_ltlf import Automaton, BoltWarning, Formula, Lasso, Monitor, audit, check, compare, read, rules

LARGE = "G(a -> X[30] b)"


def test_a_witness_tells_two_formulas_apart():
    comparison = compare("a U b", Formula("F b"))
    assert (comparison.relation, comparison.only_first) == ("stronger", None)
    assert comparison.only_second == [set(), {"b"}]
    assert Formula("F b").holds(comparison.only_second)
    assert compare("F(a & b)", "false", events=True).relation == "equivalent"
    assert pickle.loads(pickle.dumps(comparison)) == comparison


def test_a_limit_is_not_an_answer():
    with pytest.warns(BoltWarning, match="`memory` raises it"):
        comparison = compare(LARGE, "a", memory="1M")
    assert (comparison.relation, comparison.only_first) == ("undecided", "undecided")
    with pytest.raises(ValueError, match="memory limit"):
        Automaton(LARGE, memory="1M")


def test_lists_are_compared_and_audited(data):
    changes = compare(["F a", "G(a -> F b)"], ["F b", "!G !a", "G c"]).second
    assert [(change.kind, change.by) for change in changes] == [
        ("implied", [0, 1]),
        ("reworded", [0]),
        ("new", []),
    ]
    found = audit("F a & G(a -> F b) & F b & G !a")
    assert (found.satisfiable, found.contradictions, found.redundant) == (False, [[0, 3]], {2: [0, 1]})
    mined = rules(read(data / "shop.txt"), max_rules=3)
    assert compare(mined, "G !(pay & ship)").relation == "stronger"
    with pytest.raises(TypeError, match="a formula, rules or a list of formulas, not int"):
        compare(1, "a")


def test_an_open_trace_fails_only_when_it_is_violated():
    result = check("G(a -> F b)", [["a"], ["a", "b"], ["a", "end"]], open=True, end_event="end")
    assert [verdict.state for verdict in result.verdicts] == ["pending", "holds", "violated"]
    assert (result.passed, result.errors) == (False, 1)
    assert result.to_frame()["state"].tolist() == ["pending", "holds", "violated"]
    assert check("G(a -> F b)", [["a", "b"]], open=False).verdicts[0].state is None
    with pytest.raises(ValueError, match="finite traces only"):
        check("F a", [Lasso([], ["a"])], open=True)


def test_a_breach_has_its_place(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("case,activity,time\n1,order,2024-03-01\n1,order,2024-03-02\n1,new,2024-03-03\n")
    mined = rules([["order", "pay"]] * 3, template="G(?x -> X G !?x)", all=True)
    sample = read(log)
    verdict = check(mined, sample, open=True).verdicts[0]
    assert [(alarm.step, alarm.event, alarm.time, alarm.line) for alarm in verdict.alarms] == [
        (2, "order", "2024-03-02", 3),
        (3, "new", "2024-03-03", 4),
    ]
    assert (verdict.broken[0].rule, verdict.unseen) == (mined[verdict.alarms[0].rule], {"new": 3})
    assert "is broken at step 2" in repr(mined.explain(sample))
    log.write_text("case,activity\n")
    assert check(mined, sample, open=True).verdicts[0].alarms[0].line is None


def test_an_automaton_is_stepped_and_exported():
    automaton = pickle.loads(pickle.dumps(Automaton("a U b", events=True)))
    assert (len(automaton), automaton.verdict(automaton.step(0, "a"))) == (3, "pending")
    assert automaton.is_accepting(automaton.step(0, {"b", "other"}))
    assert automaton.edges(0)[0] == Formula("a")
    assert json.loads(automaton.to_json())["states"] == 3
    assert automaton.to_hoa().startswith("HOA: v1")
    assert automaton.to_dot().startswith("digraph")
    with pytest.raises(IndexError, match="no state -1"):
        automaton.verdict(-1)
    with pytest.raises(ValueError, match="no step of the alphabet"):
        automaton.step(0, ["a", "b"])
    with pytest.raises(TypeError, match="not dict"):
        automaton.step(0, {"a": False})


def test_a_monitor_follows_cases():
    monitor, noon = Monitor(["G(a -> F b)", "G !x"], idle="1h"), datetime(2024, 3, 1, 12)
    assert monitor.step(1, "a", noon) == monitor.step(2, "a", noon) == []
    assert [(alarm.text, alarm.step) for alarm in monitor.step(2, "x", noon)] == [("x never occurs", 2)]
    assert (monitor.state(1), monitor.state(2), len(monitor)) == ("pending", "violated", 2)
    assert [(alarm.rule, alarm.at_end) for alarm in monitor.close(2)] == [(0, True)]
    monitor.step(1, "c", noon + timedelta(hours=2))
    assert (monitor.state(1), monitor.state(2), monitor.forgotten) == ("holds", None, 1)
    assert Monitor("F a", alarm="satisfied").step("k", "a")[0].rule == 0

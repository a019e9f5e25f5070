"""Data as other libraries hold it, and samples and rules as ordinary Python values."""

import copy
import json
import pickle
import random
import sys
from collections import UserList
from datetime import datetime, timedelta
from types import SimpleNamespace

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from bolt_ltlf import BoltWarning, Formula, LtlfClassifier, Monitor, Rules, check, learn, read, rules

EVENTS = {"case": [1, 1, 2, 2], "activity": ["a", "b", "b", "a"]}
TRACES = [["a", "b"], ["b", "a"]]
TABLES = [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table, pa.record_batch]


@pytest.mark.parametrize("table", TABLES)
def test_times_keep_their_nanoseconds(table):
    times = np.array([2, 1, 3, 4]) + np.datetime64("2024-03-01T10:00", "ns")
    assert read(table(EVENTS | {"time": times}), quiet=True).traces == [["b", "a"], ["b", "a"]]


@pytest.mark.parametrize("table", TABLES)
def test_durations_are_seconds(table):
    waits = [timedelta(days=10), timedelta(days=2), timedelta(hours=1), None]
    sample = read(table(EVENTS | {"wait": waits}), quiet=True)
    assert [verdict.holds for verdict in check('F "wait > 3600"', sample).verdicts] == [True, False]
    timed = read(table(EVENTS | {"time": [*waits[:3], timedelta(hours=2)]}), quiet=True)
    assert timed.traces == [["b", "a"], ["b", "a"]]


@pytest.mark.parametrize("table", TABLES)
def test_the_last_day_is_a_date(table):
    times = [datetime(9999, 12, 31, 23, 59, 59), *[datetime(2024, 1, day) for day in (1, 2, 3)]]
    assert read(table(EVENTS | {"time": times}), quiet=True).traces == [["b", "a"], ["b", "a"]]


@pytest.mark.parametrize("table", TABLES)
def test_a_long_list_in_a_cell_is_whole(table):
    long = ["é a", 'b"'] * 600
    cells = [np.array(long), np.array(["x"])] if table is pd.DataFrame else [long, ["x"]]
    assert read(table({"sequence": cells, "label": [1, 0]}), quiet=True).traces == [long, ["x"]]


@pytest.mark.parametrize("table", TABLES)
def test_a_frame_of_signals_is_a_trace(table):
    good, bad = table({"req": [1, 0], "ack": [0, 1]}), table({"ack": [False, False], "req": [True, False]})
    assert learn([good], [bad], sketch="F ?").formula == Formula("F ack")
    with pytest.raises(ValueError, match=r"negative\[0\]: the column 'ack'"):
        learn([good], [table({"req": [1]})])


def test_a_log_of_pm4py(monkeypatch):
    """Its classes are lists with `attributes`. They are imitated, since it takes long to install."""

    class Listed(UserList):
        def __init__(self, items, attributes=None):
            super().__init__(items)
            self.attributes = attributes or {}

    monkeypatch.setitem(
        sys.modules, "pm4py.objects.log.obj", SimpleNamespace(EventLog=Listed, EventStream=Listed)
    )
    cases = [
        Listed([{"concept:name": event} for event in trace], {"concept:name": "twice", "label": place})
        for place, trace in enumerate(TRACES)
    ]
    sample = read(Listed(cases), quiet=True)
    assert (sample.traces, sample.labels) == (TRACES, [False, True])
    with pytest.raises(ValueError, match="drop_empty"):
        read(Listed([*cases, Listed([])]))


def test_integers_are_events():
    assert learn([np.array([5, 22]), [np.int8(5)]], [[22, 5], [{22, 7}]]).formula == Formula('"5"')
    assert [alarm.step for alarm in Monitor('G !"5"').step("case", 5)] == [1]
    with pytest.raises(TypeError, match="not bool"):
        learn([[True]], [[False]])


def test_a_column_of_lists_is_a_list_of_traces():
    for column in pl.Series(TRACES), pa.chunked_array([TRACES]), [pl.Series(trace) for trace in TRACES]:
        assert [verdict.holds for verdict in check("a", column).verdicts] == [True, False]


def test_labels_by_id():
    for labels in pd.Series([False, True], index=[2, 1]), {2: 0, 1: 1}:
        assert read(pd.DataFrame(EVENTS), labels=labels, quiet=True).labels == [True, False]
    with pytest.raises(ValueError, match="ids of the cases"):
        read(pd.DataFrame(EVENTS), labels=pd.Series([True, False]))


def test_one_trace_is_copied_alone_and_the_list_is_still_a_list(monkeypatch):
    sample, copied = read(pd.DataFrame(EVENTS), quiet=True), []
    monkeypatch.setattr("bolt_ltlf._sample._copied", lambda trace: copied.append(trace) or list(trace))
    assert (sample.traces[-1], len(sample.traces), copied) == (["b", "a"], 2, [["b", "a"]])
    assert pa.array(sample.traces).to_pylist() == type(sample.traces)(iter(TRACES)) == TRACES
    assert json.loads(json.dumps(sample.traces)) == np.array(sample.traces).tolist() == TRACES
    assert [["x"]] + sample.traces + sample.traces == [["x"], *TRACES, *TRACES]  # noqa: RUF005
    assert pd.Series(sample.traces).tolist() == copy.deepcopy(sample.traces) == TRACES
    for trace in sample.traces:
        trace.reverse()
    changed = sample.traces
    changed[0].append("c")
    random.shuffle(changed)
    assert (sorted(changed), sample.traces) == ([["a", "b", "c"], ["b", "a"]], TRACES)


def test_a_pickled_sample_still_compares_attributes():
    sample = pickle.loads(pickle.dumps(read(pd.DataFrame(EVENTS | {"sum": [1, 9, 2, 3]}), quiet=True)))
    assert [verdict.holds for verdict in check('F "sum > 5"', sample).verdicts] == [True, False]


def test_a_pickled_sample_outlives_its_file(tmp_path):
    path = tmp_path / "task.trace"
    path.write_text("1,0;0,1::1\n---\n1,0;0,0::0\n---\nG,X\n")
    sample = read(path, quiet=True)
    pickled = pickle.dumps(sample)
    path.unlink()
    loaded = pickle.loads(pickled)
    for name in "traces", "labels", "ids", "propositions":
        assert getattr(loaded, name) == getattr(sample, name)
    assert (repr(loaded), learn(loaded).formula) == (repr(sample), Formula("X x1"))


def test_a_slice_of_rules_is_rules():
    mined = rules([["a", "b", "c"], ["a", "c", "b"]])
    assert isinstance(mined[1:], Rules)
    assert mined[:1] + mined[1:] == list(mined) == mined[:]
    for some in mined[:1], [mined[0]]:
        assert [breach.rule for breach in check(some, [["b", "c", "a"]]).verdicts[0].broken] == [mined[0]]


def test_rules_from_a_model(tmp_path):
    (tmp_path / "model.decl").write_text("End[b] | |\n", encoding="utf-16")
    model = Rules.read(tmp_path / "model.decl")
    assert [verdict.holds for verdict in check(model, TRACES).verdicts] == [True, False]
    with pytest.warns(BoltWarning, match="RuM"):
        assert model.to_decl() == "activity b\nEnd[b] | |\n"


def test_another_syntax_and_a_formula_that_must_hold():
    formula = Formula("a & X(b & last)", "ltlf2dfa")
    assert formula == Formula("a & X[!](b & X false)")
    assert "must_hold=True" in repr(check(formula, TRACES))
    assert (check(formula, TRACES).passed, check(formula, TRACES, must_hold=True).passed) == (True, False)


def test_probabilities_are_the_shares_on_each_side_of_the_formula():
    traces, labels = [["a"]] * 20 + [["b"]] * 20, [1] * 18 + [0] * 21 + [1]
    model = LtlfClassifier(effort="low").fit(traces, labels)
    assert model.predict_proba([["a"], ["b"]]) == pytest.approx(np.array([[0.1, 0.9], [0.95, 0.05]]))
    three = LtlfClassifier(effort="low").fit([["a"], ["b"], ["c"]] * 10, ["x", "y", "z"] * 10)
    assert three.predict_proba([["b"], ["c"]]).tolist() == [[0, 1, 0], [0, 0, 1]]

"""Bad traces and options raise an ordinary exception that says where and why."""

import re

import numpy as np
import pandas as pd
import pytest

import bolt_ltlf
from bolt_ltlf import Formula, Lasso, Monitor, _options, check, compare, learn, read, rules


@pytest.mark.parametrize(
    ("traces", "error", "message"),
    [
        ("log.csv", TypeError, "to read() first"),
        (pd.DataFrame({"a": ["b"]}), TypeError, "to read() first"),
        ({"k": ["a"]}, TypeError, "`positive` is a list of traces, not dict"),
        (None, TypeError, "not NoneType"),
        (["open", "close"], TypeError, "positive[0]: a trace is a list of steps, not str"),
        (np.array(["open"]), TypeError, "positive[0]: a trace is a list of steps, not str"),
        ([b"ab"], TypeError, "not bytes"),
        ([{"a", "b"}], TypeError, "a trace is a list of steps, not set"),
        ([pd.DataFrame({"a": [2]})], ValueError, "positive[0][0]: expected 0 or 1, found 2"),
        ([["a"], []], ValueError, "positive[1]: the trace is empty"),
        ([["a", None]], TypeError, "positive[0][1]: a step is an event's name"),
        ([["a", float("nan")]], TypeError, "not float"),
        ([[True, False]], TypeError, "not bool"),
        (np.ones((2, 2)), TypeError, "positive[0][0]: a step is"),
        ([[{"a": 0}]], TypeError, "not dict"),
        ([[{"a", 1.5}]], TypeError, "a name is a str or an int, not float"),
        ([["a", ""]], ValueError, "positive[0][1]: an event has no name"),
        ([["a", "\ud800"]], ValueError, "positive[0][1]: 'utf-8' codec"),
        ([[[0, 2]]], ValueError, "positive[0][0]: expected 0 or 1, found 2"),
        ([[[0, "1"]]], ValueError, "found '1'"),
        (np.full((1, 1, 1), 0.5), ValueError, "found 0.5"),
        (np.full((1, 1, 1), np.nan), ValueError, "found nan"),
        (np.ma.masked_all((1, 1, 1)), ValueError, "found None"),
        (np.ones((1, 1, 1, 1)), ValueError, "found [1.0]"),
        ([[[0, 1]], [[0, 1], [1]]], ValueError, "positive[1][1]: expected a value for each of 2"),
        ([[[0, 1], []]], ValueError, "found 0"),
        ([[[0, 1], "a"]], ValueError, "expected a row of 0 and 1"),
        ([["a", [0, 1]]], ValueError, "expected names"),
        ([Lasso(["a"], [])], ValueError, "the loop is empty"),
        ([Lasso([], "ab")], TypeError, "not str"),
        ([Lasso([], ["a"]), ["a"]], ValueError, "cannot mix finite and infinite"),
        ([], ValueError, "no labelled trace"),
    ],
)
def test_traces(traces, error, message):
    with pytest.raises(error, match=re.escape(message)):
        learn(traces, [])


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"efort": "low"}, TypeError, 'learn() has no option "efort"; near names: "effort"'),
        ({"max-errors": 1}, TypeError, 'near names: "max_errors"'),
        ({"help": True}, TypeError, 'no option "help"'),
        ({"effort": "fast"}, ValueError, '"fast" for `effort`: expected one of low, normal, high, max'),
        ({"effort": ["low"]}, TypeError, "`effort` takes one value"),
        ({"effort": {}}, TypeError, "`effort` does not take dict"),
        ({"balanced": "no"}, TypeError, "`balanced` takes True or False"),
        ({"seed": True}, ValueError, "for `seed`"),
        ({"seed": -1}, ValueError, "for `seed`"),
        ({"seed": 2**64}, ValueError, "for `seed`"),
        ({"top": 0}, ValueError, "for `top`"),
        ({"timeout": float("nan")}, ValueError, "expected seconds"),
        ({"max_errors": 1.0}, ValueError, "for `max_errors`"),
        ({"holdout": 30}, ValueError, "such as 30%"),
        ({"holdout": 0.01}, ValueError, "the holdout must take at least one trace"),
        ({"memory": 512}, ValueError, "add a unit"),
        ({"operators": "F Q"}, ValueError, 'unknown operator "Q"'),
        ({"sketch": "G("}, ValueError, "`sketch`: at character 3"),
        ({"sketch": "G(opne -> ?)"}, ValueError, 'near names: "open"'),
        ({"sketch": "\ud800"}, ValueError, "surrogates"),
        ({"start_from": "open W read"}, ValueError, "see `operators`"),
        ({"beam_width": 5}, ValueError, '`beam_width` needs algorithm="paper"'),
        ({"algorithm": "exact", "tradeoff": True}, ValueError, 'use algorithm="auto"'),
        ({"progress": True}, TypeError, "`progress` is a function"),
        ({"propositions": "ab"}, TypeError, "`propositions` is a list of names"),
        ({"propositions": ["a"]}, ValueError, "expected a row of 0 and 1"),
    ],
)
def test_options(options, error, message, classes):
    with pytest.raises(error, match=re.escape(message)) as caught:
        learn(*classes, **options)
    assert "--" not in str(caught.value)


def test_names_of_columns():
    with pytest.raises(ValueError, match="named twice"):
        learn([[[0, 1]]], [], propositions=["a", "a"])
    with pytest.raises(ValueError, match="each of 3 propositions, found 2"):
        learn([[[0, 1]]], [], propositions=["a", "b", "c"])


def test_a_sample_takes_no_second_class(data):
    with pytest.raises(TypeError, match="its own labels"):
        learn(read(data / "shop.txt"), [["a"]])


def test_numpy_values_as_options(classes):
    assert learn(*classes, seed=np.int64(3), balanced=np.True_, timeout=np.float32(600), top=None).size == 2


@pytest.mark.parametrize(
    ("call", "typed", "own"),
    [
        (lambda **options: read("log.csv", **options), _options.ReadOptions, set()),
        (lambda **options: learn([["a"]], **options), _options.LearnOptions, {"start_from"}),
        (lambda **options: rules([["a"]], **options), _options.RulesOptions, set()),
        (lambda **options: check("a", [["a"]], **options), _options.CheckOptions, set()),
        (lambda **options: Formula("a").explain(["a"], **options), _options.ExplainOptions, set()),
        (lambda **options: compare("a", "b", **options), _options.ReasoningOptions, set()),
        (lambda **options: Monitor("a", **options), _options.MonitorOptions, set()),
    ],
)
def test_the_types_list_the_commands_options(call, typed, own):
    with pytest.raises(TypeError, match="its options are ") as caught:
        call(zzz=None)
    assert set(str(caught.value).split("its options are ")[1].split(", ")) == set(typed.__annotations__) | own


def test_an_unknown_attribute():
    assert not hasattr(bolt_ltlf, "Learner")

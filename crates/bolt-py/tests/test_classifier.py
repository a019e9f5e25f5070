"""The estimator, in scikit-learn's own tools."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone, is_classifier
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer

from bolt_ltlf import Formula, LtlfClassifier

X = [list(events) for length in (2, 3) for events in itertools.product("abc", repeat=length)]
FIRST = [trace[0] for trace in X]
Y = [int(first == "a") for first in FIRST]


def test_parameters():
    classifier = LtlfClassifier(effort="low", propositions=["a"]).set_params(seed=3)
    assert is_classifier(classifier)
    assert clone(classifier).get_params() == classifier.get_params()
    assert (classifier.get_params()["seed"], classifier.max_errors) == (3, "auto")


@pytest.mark.parametrize("names", [[0, 1], [-7, 7], [False, True], ["no", "yes"]])
def test_two_classes_get_one_formula(names):
    y = [names[label] for label in Y]
    classifier = LtlfClassifier(effort="low").fit(X, y)
    assert classifier.formulas_ == {names[1]: Formula("a")}
    assert classifier.predict(X).tolist() == y
    assert classifier.score(X, y) == 1


def test_more_classes_get_one_each():
    classifier = LtlfClassifier(effort="low").fit(pd.Series(X, index=range(len(X), 0, -1)), pd.Series(FIRST))
    assert classifier.formulas_ == {name: Formula(name) for name in "abc"}
    assert classifier.predict(X).tolist() == FIRST
    assert pickle.loads(pickle.dumps(classifier)).predict([["c"], ["b"]]).tolist() == ["c", "b"]


def test_the_surer_formula_wins_and_the_least_explained_class_takes_the_rest():
    traces = [["a"]] * 9 + [["b"]] * 9 + [["c"]] * 9
    y = ["a"] * 8 + ["b"] * 10 + ["c"] * 9
    classifier = LtlfClassifier(max_errors=1, effort="low").fit(traces, y)
    assert classifier.predict([[{"a", "c"}], ["new"]]).tolist() == ["c", "b"]


def test_unseen_and_absent_events():
    classifier = LtlfClassifier(effort="low").fit(X, Y)
    assert classifier.predict([["new", "b"], ["c"]]).tolist() == [0, 0]
    assert classifier.predict([["a", "new"]]).tolist() == [1]
    assert classifier.predict([]).tolist() == []


def test_cross_validation_of_arrays():
    arrays = np.array(list(itertools.product([0, 1], repeat=6))).reshape(-1, 3, 2)
    classifier = LtlfClassifier(effort="low", propositions=["req", "ack"])
    assert cross_val_score(classifier, arrays, arrays[:, 0, 1], cv=2).tolist() == [1, 1]
    with pytest.raises(ValueError, match="each of 2 propositions, found 1"):
        LtlfClassifier(effort="low").fit(arrays, arrays[:, 0, 0]).predict(arrays[:, :, :1])


def test_grid_search_over_a_pipeline():
    split = FunctionTransformer(lambda lines: [line.split() for line in lines])
    pipeline = Pipeline([("split", split), ("ltlf", LtlfClassifier(effort="low"))])
    search = GridSearchCV(
        pipeline, {"ltlf__max_errors": np.array([0, 1]), "ltlf__balanced": [False, True]}, cv=2
    )
    search.fit([" ".join(trace) for trace in X], Y)
    assert (search.best_score_, search.predict(["a c", "c a"]).tolist()) == (1, [1, 0])


@pytest.mark.parametrize(
    ("y", "message"),
    [
        (Y[1:], "X has 36 traces, and y has 35 labels"),
        ([1] * 36, "two classes or more"),
        ([None, *Y[1:]], "None for a label"),
        ([np.nan, *Y[1:]], "NaN"),
        (np.linspace(0, 1, 36), "continuous"),
    ],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_bad_labels(y, message):
    with pytest.raises(ValueError, match=message):
        LtlfClassifier().fit(X, y)


def test_other_bad_calls():
    with pytest.raises(NotFittedError):
        LtlfClassifier().predict(X)
    with pytest.raises(TypeError, match=r"X\[0\]: a trace is a list of steps, not str"):
        LtlfClassifier().fit(["a b", "b a"], [0, 1])
    with pytest.raises(ValueError, match="no formula exists"), pytest.warns(match="no formula exists"):
        LtlfClassifier(operators="&", max_errors=None).fit([["a", "a"], ["a", "b"]], [0, 1])

"""Prefixes, test traces, folds and intervals."""

import pickle

import pandas as pd
import pytest

from bolt_ltlf import BoltWarning, learn, read, rules

POSITIVE, NEGATIVE = [["a", "b"]] * 15, [["a", "a"]] * 15


@pytest.mark.parametrize("find", [learn, rules])
def test_test_traces_and_folds(find):
    with pytest.warns(BoltWarning, match="may be chance"):
        tested = find(POSITIVE, NEGATIVE, test=(POSITIVE[:2], NEGATIVE[:3]))
    assert tested.holdout.accuracy_interval == (pytest.approx(0.5655, abs=1e-4), 1)
    assert (tested.scores.accuracy_interval, tested.folds) == (None, None)
    folds = pickle.loads(pickle.dumps(find(POSITIVE, NEGATIVE, folds=3))).folds
    assert (folds.holdout.traces, folds.agreement, folds.distinct, len(folds.formulas)) == (30, 1, 1, 3)
    with pytest.raises(ValueError, match="only one of `holdout`, `test` and `folds`"):
        find(POSITIVE, NEGATIVE, test=(POSITIVE, NEGATIVE), folds=3)
    with pytest.raises(TypeError, match="`test` is a Sample"):
        find(POSITIVE, NEGATIVE, test=POSITIVE)


@pytest.mark.filterwarnings("ignore::bolt_ltlf.BoltWarning")
def test_thresholds_come_from_the_training_side():
    frame = pd.DataFrame({"case": list("wxyz"), "activity": "a", "n": [1, 2, 1, 9000], "label": [0, 1, 0, 1]})
    whole, later = read(frame, case="case", attribute="n"), read(frame[2:], case="case", attribute="n")
    assert learn(whole, folds=2).folds.holdout.errors == learn(later, test=whole).holdout.errors == 1


def test_a_label_event_needs_a_prefix(tmp_path):
    path = tmp_path / "log.txt"
    path.write_text("a b stop\na x b fail\na c d\n")
    with pytest.warns(BoltWarning, match="prefix=2"):
        learn(read(path, label_event=["stop", "fail"], quiet=True))
    sample = read(path, label_event=["stop", "fail"], ignore_event="x", prefix=2, quiet=True)
    assert (sample.traces, sample.labels) == ([["a", "b"], ["a", "b"], ["a", "c"]], [True, True, False])

"""Learning from each kind of trace, and what the outcome says."""

import random

import numpy as np
import pytest

from bolt_ltlf import BoltWarning, Formula, Lasso, Question, learn, read


def test_event_names(classes):
    outcome = learn(*classes)
    assert (outcome.size, outcome.minimal, outcome.lower_bound, outcome.fits) == (2, True, 2, True)
    assert outcome.stop_reason == "minimal"
    assert (outcome.scores.true_positives, outcome.scores.true_negatives, outcome.scores.errors) == (2, 2, 0)
    assert [outcome.formula.holds(trace) for side in classes for trace in side] == [True, True, False, False]
    assert repr(outcome) == f"{outcome.formula}\nsize 2; proved minimal"


SETS = [[{"req"}, {"req", "ack"}], [{"req"}, set(), {"ack"}]], [[{"req"}, set()], [{"req"}, {"req"}, set()]]
ROWS = [[[1, 0], [1, 1]], [[1, 0], [0, 0], [0, 1]]], [[[1, 0], [0, 0]], [[1, 0], [1, 0], [0, 0]]]


@pytest.mark.parametrize("step", [set, frozenset, list, tuple])
def test_sets_of_names(step):
    positive, negative = ([[step(names) for names in trace] for trace in side] for side in SETS)
    assert learn(positive, negative).formula == Formula("F ack")


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, np.float32, object])
def test_arrays(dtype):
    positive, negative = ([np.array(trace, dtype=dtype) for trace in side] for side in ROWS)
    assert learn(positive, negative, propositions=["req", "ack"]).formula == Formula("F ack")


def test_other_shapes_of_rows():
    assert learn(*ROWS).formula == Formula("F x1")
    assert learn(*([list(np.array(trace)) for trace in side] for side in ROWS)).formula == Formula("F x1")
    assert learn(np.array([ROWS[0][0]]), np.array([ROWS[1][0]])).size == 2


def test_any_iterable_of_traces(classes):
    assert learn(iter(classes[0]), (np.array(trace) for trace in classes[1])) == learn(*classes)


def test_lassos_are_infinite():
    outcome = learn(
        [Lasso(["b"], ["b", "a"]), Lasso([], ["a", "b"])], [Lasso(["b", "a"], ["b"])], sketch="G F ?"
    )
    assert outcome.formula == Formula("G F a")


def test_a_sample_and_its_traces_agree(data):
    sample = read(data / "arbiter.trace", quiet=True)
    assert sample.traces[0] == Lasso([], [{"request"}, {"grant"}])
    from_lists = learn(sample.traces[:7], sample.traces[7:], sketch="G(? -> F ?)")
    assert (
        from_lists.formula == learn(sample, sketch="G(? -> F ?)").formula == Formula("G(request -> F grant)")
    )


def test_a_files_operators_apply(tmp_path):
    (tmp_path / "task.trace").write_text("0;1\n---\n0;0\n---\nG,!\n")
    assert learn(read(tmp_path / "task.trace")).formula == Formula("!G !p")


def test_tradeoff_and_holdout():
    positive, negative = [["a", "b"]] * 10 + [["a", "b", "c"]] * 10, [["a"]] * 10 + [["c", "a"]] * 10
    outcome = learn(positive, negative, tradeoff=True, holdout=0.25, effort="low")
    assert (outcome.scores.traces, outcome.holdout.traces, outcome.holdout.accuracy) == (30, 10, 1)
    frame = outcome.to_frame()
    assert list(frame["size"]) == [answer.size for answer in outcome.tradeoff] == [1, 2]
    assert frame["errors"].iloc[0] > frame["errors"].iloc[1] == 0
    assert frame["holdout_accuracy"].iloc[1] == 1


def test_top_and_start_from(classes):
    outcome = learn(*classes, top=2, start_from=Formula("F F close"), effort="low")
    assert len({answer.formula for answer in outcome.top}) == len(outcome.to_frame()) == 2
    assert outcome.top[0].formula == outcome.formula


def test_no_formula_is_a_warning_and_none(classes):
    with pytest.warns(BoltWarning, match="no formula exists that fits"):
        outcome = learn(*classes, operators="&")
    assert (outcome.formula, outcome.fits, outcome.stop_reason) == (None, False, "no_formula_exists")
    assert outcome.to_frame().empty


def test_an_unmet_allowance_gives_the_closest_formula():
    with pytest.warns(BoltWarning, match="meets max_errors=0"):
        outcome = learn([["a"], ["b"]], [["a"], ["c"], ["c"]], max_errors=0, effort="low")
    assert (outcome.fits, outcome.scores.errors, len(outcome.to_frame())) == (False, 1, 1)


def test_a_trace_in_both_classes():
    with pytest.raises(ValueError, match=r'"positive\[1\]" and .* "negative\[0\]" .* max_errors="auto"'):
        learn([["b"], ["a"]], [["a"]])


def test_positives_alone_are_pointed_to_rules(classes):
    with pytest.warns(BoltWarning, match=r"no negative trace.*rules\(\)") as caught:
        assert learn(classes[0]).formula == Formula("true")
    assert caught[0].filename == __file__


def noise(count):
    draw = random.Random(0)
    traces = list({tuple(draw.choices("abc", k=8)): None for _ in range(count)})
    return traces[::2], traces[1::2]


def test_labels_without_signal():
    with pytest.warns(BoltWarning, match="the answer is a constant"):
        assert learn(*noise(30), max_errors="auto", effort="low", without="exact").stop_reason == "no_signal"


def test_a_memorised_sample():
    with pytest.warns(BoltWarning, match='memorised labels.*; max_errors="auto" looks'):
        outcome = learn(*noise(120), effort="low", stop_at_size=10_000)
    assert outcome.likelier.size < outcome.size


def test_a_question_tells_the_answer_from_its_rival(classes):
    outcome = learn(*classes, ask=True, top=2, effort="low")
    question = outcome.question
    assert isinstance(question, Question)
    assert outcome.formula.holds(question.trace) == question.answer_holds
    assert question.rival.formula.holds(question.trace) != question.answer_holds
    assert [answer.same_verdicts_as for answer in outcome.top] == [None, 0]

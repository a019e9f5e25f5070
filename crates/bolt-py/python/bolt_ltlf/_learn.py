"""Learning a formula, and what comes of it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

from . import _native
from ._display import Table, preformatted
from ._folds import Folds, folds_if_any
from ._formula import Formula, written
from ._options import LearnOptions, spelled
from ._reply import Report, Scores, received, scores_if_any, to_scores
from ._sample import Sample, Traces, native_sample, native_test

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Progress:
    """A search, just after it found a smaller formula or a higher lower bound."""

    formula: Formula | None
    """The smallest so far that fits."""
    lower_bound: int
    stage: str
    seconds: float


@dataclass(frozen=True)
class Answer:
    """A formula, with how it does on the traces learned from and on those held out."""

    formula: Formula
    size: int
    fits: bool
    scores: Scores
    holdout: Scores | None
    same_verdicts_as: int | None = None
    """The index in `top` of the first formula with the same verdict on every trace, if that is another."""


@dataclass(frozen=True)
class Question:
    """A trace whose label would rule out either the answer or its best rival."""

    rival: Answer
    trace: list[frozenset[str]]
    """A shortest trace on which the two disagree."""
    answer_holds: bool
    """Whether it is the answer that holds on that trace."""


@dataclass(frozen=True, repr=False)
class Outcome:
    """What a search found and proved. It prints as the command's answer and summary."""

    formula: Formula | None
    """The smallest found that fits. If none does: the closest one under `max_errors`, and otherwise None."""
    size: int | None
    fits: bool
    """Whether there is a formula, and its errors are within `max_errors`."""
    minimal: bool
    lower_bound: int
    """It is proved that no smaller formula fits."""
    stop_reason: str
    scores: Scores | None
    holdout: Scores | None
    top: list[Answer]
    tradeoff: list[Answer]
    """With `tradeoff=True`, the formula with the fewest errors found at each size."""
    likelier: Answer | None
    """A smaller formula with errors, if the answer seems to have memorised the sample."""
    _text: str = field(compare=False)
    question: Question | None = None
    """With `ask=True`, the trace to label next, if a rival was found."""
    folds: Folds | None = None
    """With `folds=K`, how the same search does on traces that it has not seen."""

    def to_frame(self) -> pd.DataFrame:
        """A row for each formula of the trade-off if that was asked for, and otherwise of `top`."""
        columns = ["formula", "size", "errors", "accuracy", "balanced_accuracy"]
        answers = self.tradeoff or self.top
        if not answers and self.formula is not None and self.scores is not None:
            answers = [Answer(self.formula, self.formula.size, self.fits, self.scores, self.holdout)]
        rows = [
            [str(answer.formula), answer.size, answer.scores.errors]
            + [
                rate
                for scores in filter(None, [answer.scores, answer.holdout])
                for rate in (scores.accuracy, scores.balanced_accuracy)
            ]
            for answer in answers
        ]
        held_out = ["holdout_accuracy", "holdout_balanced_accuracy"] if self.holdout else []
        return Table(columns + held_out, rows).to_frame()

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return preformatted(self._text)


def learn(
    positive: Sample | Traces,
    negative: Traces | None = None,
    *,
    propositions: Sequence[str] | None = None,
    test: Sample | tuple[Traces, Traces] | None = None,
    start_from: Formula | str | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[LearnOptions],
) -> Outcome:
    """Searches for the smallest formula that holds on the positive traces and fails on the negative ones.

    It takes two lists of traces, or one labelled `Sample`. `propositions` names the columns of traces of 0
    and 1. The options are those of `bolt learn`, such as `max_errors="auto"` or `sketch="G(? -> F ?)"`.
    `test` is a `Sample`, or a tuple of positive and negative traces, on which `holdout` is then scored.

    `progress` is called on this thread at each smaller formula and each higher lower bound. If it raises
    `StopIteration`, the search ends with its best answer so far. Any other exception passes through.
    """
    if progress is not None and not callable(progress):
        raise TypeError(f"`progress` is a function, not {type(progress).__name__}")
    keywords = spelled({**options, "start_from": None if start_from is None else written(start_from)})
    sample = native_sample(positive, negative, propositions, labelled=True)
    callback = None if progress is None else partial(_stops, progress)
    report, text = received(_native.learn(sample, native_test(test, propositions), keywords, callback))
    return Outcome(
        formula=None if report["formula"] is None else Formula(report["formula"]),
        size=report["size"],
        fits=report["fits"],
        minimal=report["minimal"],
        lower_bound=report["lower_bound"],
        stop_reason=report["stop_reason"],
        scores=scores_if_any(report["confusion"]),
        holdout=scores_if_any(report["holdout"]),
        top=[_answer(answer) for answer in report["top"]],
        tradeoff=[_answer(answer) for answer in report["tradeoff"]],
        likelier=None if report["likelier"] is None else _answer(report["likelier"]),
        _text=text,
        question=None if report["question"] is None else _question(report["question"]),
        folds=folds_if_any(report["folds"]),
    )


def _stops(
    progress: Callable[[Progress], object], formula: str | None, lower_bound: int, stage: str, seconds: float
) -> bool:
    try:
        progress(Progress(None if formula is None else Formula(formula), lower_bound, stage, seconds))
    except StopIteration:
        return True
    return False


def _answer(report: Report) -> Answer:
    scores, holdout = to_scores(report["confusion"]), scores_if_any(report["holdout"])
    same = None if report["same_verdicts_as"] is None else report["same_verdicts_as"] - 1
    return Answer(Formula(report["formula"]), report["size"], report["fits"], scores, holdout, same)


def _question(report: Report) -> Question:
    return Question(_answer(report["rival"]), list(map(frozenset, report["trace"])), report["answer_holds"])

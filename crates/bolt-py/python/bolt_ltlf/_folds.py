"""What cross-validation found."""

from __future__ import annotations

from dataclasses import dataclass

from ._formula import Formula
from ._reply import Report, Scores, to_scores


@dataclass(frozen=True)
class Folds:
    """The answers that were each learned without one part of the traces, and tested on that part."""

    holdout: Scores
    """Of all folds together, in which each trace is tested once."""
    agreement: float
    """The share of the traces to which two answers give the same verdict, on average."""
    distinct: int
    """The number of answers that differ in their verdicts."""
    formulas: tuple[Formula, ...]
    by_fold: tuple[Scores, ...]
    """The scores of each formula on its own part."""


def folds_if_any(report: Report | None) -> Folds | None:
    if report is None:
        return None
    return Folds(
        holdout=to_scores(report["holdout"]),
        agreement=report["agreement"],
        distinct=report["distinct"],
        formulas=tuple(Formula(answer["formula"]) for answer in report["answers"]),
        by_fold=tuple(to_scores(answer["holdout"]) for answer in report["answers"]),
    )

"""What the command's functions give back: a report in JSON, a text and notes."""

from __future__ import annotations

import json
import warnings
from dataclasses import dataclass, fields
from typing import Any, TypeAlias

Report: TypeAlias = dict[str, Any]
Note: TypeAlias = tuple[str, list[str]]
"""Its text, and its details."""


class BoltWarning(UserWarning):
    """A reason to doubt a result, or something that was assumed or left out in reading."""


@dataclass(frozen=True)
class Scores:
    """How verdicts compare with labels. A rate is from 0 to 1, or None if it is undefined."""

    traces: int
    errors: int
    true_positives: int
    false_negatives: int
    false_positives: int
    true_negatives: int
    accuracy: float | None
    balanced_accuracy: float | None
    precision: float | None
    recall: float | None
    baseline: float | None
    """The accuracy of always answering the larger class."""
    accuracy_interval: tuple[float, float] | None = None
    """The ends of the 95% interval, on traces that had no say in the answer."""
    balanced_accuracy_interval: tuple[float, float] | None = None


def to_scores(report: Report) -> Scores:
    values: Report = {field.name: report[field.name] for field in fields(Scores)}
    intervals: Report = {name: tuple(ends) for name, ends in values.items() if isinstance(ends, list)}
    return Scores(**(values | intervals))


def scores_if_any(report: Report | None) -> Scores | None:
    return None if report is None else to_scores(report)


def received(printed: tuple[str, str, list[Note]], stacklevel: int = 3) -> tuple[Any, str]:
    """The report and the text. Each note is a warning, at the line that called the public function."""
    report, text, notes = printed
    for note, details in notes:
        warnings.warn("; ".join([note, *details]), BoltWarning, stacklevel=stacklevel)
    return json.loads(report), text.rstrip("\n")

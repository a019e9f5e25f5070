"""What the command's functions give back: a report in JSON, a text and warnings."""

from __future__ import annotations

import json
import re
import warnings
from dataclasses import dataclass, fields
from typing import Any, TypeAlias

Report: TypeAlias = dict[str, Any]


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


def to_scores(report: Report) -> Scores:
    return Scores(**{field.name: report[field.name] for field in fields(Scores)})


def scores_if_any(report: Report | None) -> Scores | None:
    return None if report is None else to_scores(report)


def received(printed: tuple[str, str, str], stacklevel: int = 3) -> tuple[Any, str]:
    """The report and the text. The warnings are issued, at the line that called the public function."""
    report, text, lines = printed
    # A note belongs to the warning above it.
    for warning in filter(None, re.split(r"^warning: |\Anote: ", lines, flags=re.MULTILINE)):
        warnings.warn(warning.rstrip("\n").replace("\nnote: ", "; "), BoltWarning, stacklevel=stacklevel)
    return json.loads(report), text.rstrip("\n")

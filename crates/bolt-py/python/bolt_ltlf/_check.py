"""Judging traces by a formula or by rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from . import _native
from ._display import Table
from ._formula import Formula, written
from ._options import CheckOptions, spelled, switch
from ._reply import Report, Scores, received, scores_if_any
from ._rules import Rule, Rules
from ._sample import Sample, Traces, native_sample

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Breach:
    """A rule that a trace breaks."""

    rule: Rule
    step: int | None
    """The step, from 1, that shows it. A rule such as "a occurs" has none."""


@dataclass(frozen=True)
class Verdict:
    """What a formula or a list of rules says of one trace."""

    id: str
    positive: bool | None
    """Its label, if it has one."""
    holds: bool
    """Whether the formula holds on it, or it conforms to the rules."""
    broken: list[Breach]
    unseen: dict[str, int]
    """Each event that the rules never saw, with its first step from 1."""


@dataclass(frozen=True, repr=False)
class Check:
    """The verdict on each trace. It prints as the command's summary."""

    passed: bool
    """Whether the errors are within `max_errors`."""
    errors: int
    """The misclassified traces. An unlabelled one counts only against rules, if it does not conform."""
    scores: Scores | None
    """On the labelled traces, if there are any."""
    verdicts: list[Verdict]
    _has_rules: bool = field(compare=False)
    _text: str = field(compare=False)

    def to_frame(self) -> pd.DataFrame:
        """A row for each trace. For rules, it lists those broken and the unseen events."""
        return self._table().to_frame()

    def _table(self) -> Table:
        columns = ["id", "positive", "holds", *(["broken", "unseen"] if self._has_rules else [])]
        rows = [
            (v.id, v.positive, v.holds, [breach.rule.text for breach in v.broken], list(v.unseen))[
                : len(columns)
            ]
            for v in self.verdicts
        ]
        return Table(columns, rows)

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self._table().to_html(self._text)


def check(
    formula: Formula | str | Rules,
    traces: Sample | Traces,
    negative: Traces | None = None,
    *,
    propositions: Sequence[str] | None = None,
    allow_unknown: bool = False,
    **options: Unpack[CheckOptions],
) -> Check:
    """Judges traces by a formula or by rules.

    It takes a `Sample`, a list of unlabelled traces, or lists of positive and of negative ones.
    `propositions` names the columns of traces of 0 and 1. A name in a formula that no trace has is an error,
    since it may be a misspelling, unless `allow_unknown`. The options are those of `bolt check`.
    """
    is_lenient = switch("allow_unknown", allow_unknown)
    if not isinstance(formula, Formula | str | Rules):
        raise TypeError(f"check() takes a formula or rules first, not {type(formula).__name__}")
    sample = native_sample(traces, negative, propositions, labelled=False)
    if isinstance(formula, Rules):
        rules, printed = list(formula), _native.check_rules(sample, formula.to_json(), spelled(options))
    else:
        rules, printed = [], _native.check(sample, written(formula), is_lenient, spelled(options))
    report, text = received(printed)
    return Check(
        passed=report["passed"],
        errors=report["errors"],
        scores=scores_if_any(report["confusion"]),
        verdicts=[_verdict(verdict, rules) for verdict in report["verdicts"]],
        _has_rules=isinstance(formula, Rules),
        _text=text,
    )


def _verdict(report: Report, rules: list[Rule]) -> Verdict:
    broken = [Breach(rules[breach["rule"] - 1], breach["step"]) for breach in report.get("broken", ())]
    unseen = {event["name"]: event["step"] for event in report.get("unseen", ())}
    return Verdict(report["id"], report["positive"], report["holds"], broken, unseen)

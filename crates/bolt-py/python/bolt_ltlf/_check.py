"""Judging traces by a formula or by rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from . import _native
from ._automata import Alarm, State, to_alarm
from ._compare import native_subject
from ._display import Table
from ._formula import Formula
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
    state: State | None = None
    """Where it stands, if it was taken as open. It then holds unless it is violated."""
    alarms: tuple[Alarm, ...] = ()
    """If it was taken as open, each breach that has become certain, the earliest first."""


@dataclass(frozen=True, repr=False)
class Check:
    """The verdict on each trace. It prints as the command's summary."""

    passed: bool
    """Whether the errors are within `max_errors`."""
    errors: int
    """The misclassified traces. Unlabelled ones count against rules, with `must_hold`, or if open."""
    scores: Scores | None
    """On the labelled traces, if there are any."""
    verdicts: list[Verdict]
    _has_rules: bool = field(compare=False)
    _text: str = field(compare=False)
    triggered: tuple[tuple[str, int], ...] = field(default=(), compare=False)
    """The sentence of each rule or conjunct, with the traces that put it to the test. Not for open traces."""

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
        if any(verdict.state for verdict in self.verdicts):
            stated = [(*row, verdict.state) for row, verdict in zip(rows, self.verdicts, strict=True)]
            return Table([*columns, "state"], stated)
        return Table(columns, rows)

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self._table().to_html(self._text)


def check(
    formula: Formula | str | Rules | Sequence[Rule],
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
    since it may be a misspelling, unless `allow_unknown`. The options are those of `bolt check`: with
    `open=True` each trace may go on, and fails only if nothing that follows can mend it.
    """
    is_lenient = switch("allow_unknown", allow_unknown)
    is_list = isinstance(formula, list | tuple) and all(isinstance(rule, Rule) for rule in formula)
    if not is_list and not isinstance(formula, Formula | str | Rules):
        raise TypeError(f"check() takes a formula or rules first, not {type(formula).__name__}")
    sample = native_sample(traces, negative, propositions, labelled=False)
    rules = [] if isinstance(formula, Formula | str) else list(formula)
    # Lists of names have no columns, so a name of the mined traces may just not have occurred.
    is_mined = any(rule.kept or rule.rejected for rule in rules)
    is_lenient |= is_mined and not isinstance(traces, Sample) and not sample.has_rows()
    report, text = received(_native.check(sample, native_subject(formula), is_lenient, spelled(options)))
    parts = report.get("rules", report.get("conjuncts", []))
    return Check(
        passed=report["passed"],
        errors=report["errors"],
        scores=scores_if_any(report["confusion"]),
        verdicts=[_verdict(verdict, rules) for verdict in report["verdicts"]],
        _has_rules=not isinstance(formula, Formula | str),
        _text=text,
        triggered=tuple((part["text"], part["triggered"]) for part in parts if "triggered" in part),
    )


def _verdict(report: Report, rules: list[Rule]) -> Verdict:
    breaches, novelties = report.get("broken", []), report.get("unseen", [])
    broken = [Breach(rules[one["rule"] - 1], one["step"]) for one in breaches if rules and one["rule"]]
    unseen = {event["name"]: event["step"] for event in novelties}
    state = report.get("state")
    alarms = sorted(map(to_alarm, breaches + novelties if state else ()), key=lambda alarm: alarm.step)
    return Verdict(report["id"], report["positive"], report["holds"], broken, unseen, state, tuple(alarms))

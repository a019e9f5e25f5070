"""Mining lists of readable rules."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, overload

from . import _native
from ._display import Table
from ._folds import Folds, folds_if_any
from ._formula import Explanation, Formula, Syntax, to_explain, to_explanation
from ._options import ExplainOptions, RulesOptions, spelled, switch
from ._reply import Report, Scores, received, scores_if_any
from ._sample import Sample, Trace, Traces, native_sample, native_test

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Rule:
    """A rule in English and as a formula, with the evidence for it."""

    text: str
    formula: Formula
    template: str
    """Its name in the catalogue, the text of your own template, or `learned`."""
    arguments: tuple[Formula, ...]
    """What fills each hole of the template."""
    negated: bool
    kept: int
    """The positive traces that keep it, vacuously or not."""
    triggered: int
    """The positive traces that put it to the test."""
    rejected: int
    """The negative traces that break it."""


@dataclass(frozen=True)
class Damaged:
    """A trace that `max_errors` set aside. Steps count from 1."""

    id: str
    broken: dict[str, int | None]
    """The sentence of each rule that it breaks, with the step that shows it, if one does."""
    unseen: dict[str, int]
    """Each event that only damaged traces have, with its first step."""


class Rules:
    """A list of rules, the most informative first.

    `Rules(json)` loads what `to_json` or `bolt rules --json` wrote. A slice of it is `Rules` too.
    """

    join: Literal["all", "any"]
    """Whether a positive trace keeps all of the rules, or any."""
    formula: Formula
    """The whole list as one formula."""
    scores: Scores | None
    """How the list does on the traces that it was mined from. Only `rules` gives this and the next four."""
    holdout: Scores | None
    folds: Folds | None
    set_aside: list[Damaged] | None
    """The traces that seem damaged, if `max_errors` was given and there are no negative traces."""
    stop_reason: str | None
    """`finished`, or `timeout` if these are the best rules found in the time allowed."""

    def __init__(self, json: str) -> None:
        printed = _native.load_rules(json)
        report, self._lines = received(printed)
        self._json, self._summary = printed[0], ""
        self._rules = [_rule(rule) for rule in report["rules"]]
        self.join, self.formula = report["join"], Formula(report["formula"])
        self.scores = self.holdout = self.folds = self.set_aside = self.stop_reason = None

    @staticmethod
    def read(path: str | os.PathLike[str], syntax: Syntax = "spot") -> Rules:
        """The rules in a file: stored ones, a Declare model, or a formula in `syntax` on each line."""
        # So that a missing file is an OSError, as it is elsewhere.
        os.stat(path)
        return Rules(_native.read_rules(os.fsdecode(path), syntax)[0])

    def explain(
        self,
        traces: Trace | Sample,
        /,
        *,
        propositions: Sequence[str] | None = None,
        **options: Unpack[ExplainOptions],
    ) -> Explanation:
        """The rules that one trace breaks, and where their subformulas hold. See `Formula.explain`."""
        sample = to_explain(traces, propositions)
        return to_explanation(*received(_native.explain_rules(sample, self._json, spelled(options))))

    def to_json(self) -> str:
        """The stored form, which `bolt check --rules` and later releases read."""
        return self._json

    def to_decl(self) -> str:
        """A model for Declare4Py or RuM. Mine with `decl=True`, since they have only plain Declare."""
        printed = _native.to_decl(self._json)
        received(printed)
        return printed[1]

    def to_dot(self) -> str:
        """A drawing for Graphviz."""
        return _native.to_dot(self._json)

    def to_frame(self) -> pd.DataFrame:
        """A row for each rule."""
        return self._table().to_frame()

    def _table(self) -> Table:
        rows = [(r.text, str(r.formula), r.template, r.kept, r.triggered, r.rejected) for r in self]
        return Table(["text", "formula", "template", "kept", "triggered", "rejected"], rows)

    def __len__(self) -> int:
        return len(self._rules)

    @overload
    def __getitem__(self, index: int) -> Rule: ...
    @overload
    def __getitem__(self, index: slice) -> Rules: ...
    def __getitem__(self, index: int | slice) -> Rule | Rules:
        if not isinstance(index, slice):
            return self._rules[index]
        stored = json.loads(self._json)
        return Rules(json.dumps(stored | {"rules": stored["rules"][index]}))

    def __add__(self, other: Rules | list[Rule]) -> list[Rule]:
        return [*self, *other]

    def __radd__(self, other: list[Rule]) -> list[Rule]:
        return [*other, *self]

    def __iter__(self) -> Iterator[Rule]:
        return iter(self._rules)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, list):
            return self._rules == other
        return self._json == other._json if isinstance(other, Rules) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._json)

    def __reduce__(self) -> tuple[type[Rules], tuple[str], dict[str, object]]:
        names = ("scores", "holdout", "folds", "set_aside", "stop_reason")
        return Rules, (self._json,), {name: getattr(self, name) for name in names}

    def __repr__(self) -> str:
        return "\n".join(filter(None, [self._lines, self._summary])) or "no rule"

    def _repr_html_(self) -> str:
        return self._table().to_html(self._summary or f"a positive trace keeps {self.join} of these rules")


def rules(
    positive: Sample | Traces,
    negative: Traces | None = None,
    *,
    propositions: Sequence[str] | None = None,
    test: Sample | tuple[Traces, Traces] | None = None,
    decl: bool = False,
    **options: Unpack[RulesOptions],
) -> Rules:
    """Mines the rules that hold or, if there are negative traces, a short list that tells the classes apart.

    It takes lists of traces, or a `Sample`. `propositions` names the columns of traces of 0 and 1. `decl`
    keeps to the plain Declare that `Rules.to_decl` can write. The options are those of `bolt rules`, such as
    `max_rules=20`, `max_errors="auto"` or `timeout=10`. `test` is as in `learn`.
    """
    sample = native_sample(positive, negative, propositions, labelled=True)
    printed = _native.rules(sample, native_test(test, propositions), switch("decl", decl), spelled(options))
    report, summary = received(printed)
    mined = Rules(printed[0])
    mined.scores, mined.holdout = scores_if_any(report["confusion"]), scores_if_any(report["holdout"])
    mined.stop_reason, mined._summary = report["stop_reason"], summary
    mined.folds = folds_if_any(report["folds"])
    if report["set_aside"] is not None:
        mined.set_aside = [_damaged(trace) for trace in report["set_aside"]]
    return mined


def _damaged(report: Report) -> Damaged:
    broken = {rule["text"]: rule["step"] for rule in report["broken"]}
    return Damaged(report["id"], broken, {event["name"]: event["step"] for event in report["unseen"]})


def _rule(report: Report) -> Rule:
    return Rule(
        text=report["text"],
        formula=Formula(report["formula"]),
        template=report["template"],
        arguments=tuple(map(Formula, report["arguments"])),
        negated=report["negated"],
        kept=report["kept"],
        triggered=report["triggered"],
        rejected=report["rejected"],
    )

"""Mining lists of readable rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from . import _native
from ._display import Table
from ._folds import Folds, folds_if_any
from ._formula import Explanation, Formula, to_explain, to_explanation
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


class Rules:
    """A list of rules, the most informative first.

    `Rules(json)` loads what `to_json` or `bolt rules --json` wrote.
    """

    join: Literal["all", "any"]
    """Whether a positive trace keeps all of the rules, or any."""
    formula: Formula
    """The whole list as one formula."""
    scores: Scores | None
    """How the list does on the traces that it was mined from. Only `rules` gives this and the next three."""
    holdout: Scores | None
    folds: Folds | None
    stop_reason: str | None
    """`finished`, or `timeout` if these are the best rules found in the time allowed."""

    def __init__(self, json: str) -> None:
        printed = _native.load_rules(json)
        report, self._lines = received(printed)
        self._json, self._summary = printed[0], ""
        self._rules = [_rule(rule) for rule in report["rules"]]
        self.join, self.formula = report["join"], Formula(report["formula"])
        self.scores = self.holdout = self.folds = self.stop_reason = None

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
        return _native.to_decl(self._json)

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

    def __getitem__(self, index: int) -> Rule:
        return self._rules[index]

    def __iter__(self) -> Iterator[Rule]:
        return iter(self._rules)

    def __eq__(self, other: object) -> bool:
        return self._json == other._json if isinstance(other, Rules) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._json)

    def __reduce__(self) -> tuple[type[Rules], tuple[str], dict[str, object]]:
        state = {name: getattr(self, name) for name in ("scores", "holdout", "folds", "stop_reason")}
        return Rules, (self._json,), state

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
    `max_rules=20`, `min_confidence=0.95` or `timeout=10`. `test` is as in `learn`.
    """
    sample = native_sample(positive, negative, propositions, labelled=True)
    printed = _native.rules(sample, native_test(test, propositions), switch("decl", decl), spelled(options))
    report, summary = received(printed)
    mined = Rules(printed[0])
    mined.scores, mined.holdout = scores_if_any(report["confusion"]), scores_if_any(report["holdout"])
    mined.stop_reason, mined._summary = report["stop_reason"], summary
    mined.folds = folds_if_any(report["folds"])
    return mined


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

"""Formulas, and why one holds on a trace."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from . import _native
from ._display import Table, escaped, preformatted
from ._options import ExplainOptions, spelled, switch
from ._reply import BoltWarning, Report, received
from ._sample import Sample, Trace, native_sample, of_lists

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Unpack

Syntax = Literal["spot", "ltlf2dfa", "unicode", "latex"]
_Syntax = Literal[Syntax, "english"]


class Formula:
    """A formula, parsed from Spot's syntax or another. Two are equal if they are the same tree."""

    __slots__ = ("_propositions", "_size", "_text", "_written")

    def __init__(self, text: str, syntax: Syntax = "spot") -> None:
        if not isinstance(text, str):
            raise TypeError(f"a formula is parsed from a str, not {type(text).__name__}")
        self._text, self._size, self._propositions = _native.parse(text, syntax)
        self._written = text if syntax == "spot" else self._text

    @property
    def size(self) -> int:
        """The number of operators and names in it."""
        return self._size

    @property
    def propositions(self) -> list[str]:
        """The names in it, each once."""
        return list(self._propositions)

    def render(self, syntax: _Syntax = "spot") -> str:
        """Its text in `syntax`. A `BoltWarning` lists the names that had to be replaced."""
        text, renamed = _native.render(self._text, syntax)
        if renamed:
            pairs = ", ".join(f"{spelling} stands for {name!r}" for name, spelling in renamed)
            warnings.warn(pairs, BoltWarning, stacklevel=2)
        return text

    def renamed(self, syntax: _Syntax) -> dict[str, str]:
        """Each name that `syntax` cannot spell, with the one that `render` puts in its place."""
        return dict(_native.render(self._text, syntax)[1])

    def holds(self, trace: Trace, *, propositions: Sequence[str] | None = None) -> bool:
        """Whether it holds on `trace`. `propositions` names the columns of a trace of 0 and 1."""
        return verdicts(self, of_lists([("trace", None, trace)], propositions))[0]

    def explain(
        self,
        traces: Trace | Sample,
        /,
        *,
        propositions: Sequence[str] | None = None,
        allow_unknown: bool = False,
        **options: Unpack[ExplainOptions],
    ) -> Explanation:
        """Where each subformula holds along one trace.

        The options are those of `bolt explain`: of a `Sample`, `trace` chooses the one with that id.
        """
        is_lenient = switch("allow_unknown", allow_unknown)
        sample = to_explain(traces, propositions)
        is_lenient |= not isinstance(traces, Sample) and not sample.has_rows()
        return to_explanation(*received(_native.explain(sample, self._written, is_lenient, spelled(options))))

    def __eq__(self, other: object) -> bool:
        return self._text == other._text if isinstance(other, Formula) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._text)

    def __reduce__(self) -> tuple[type[Formula], tuple[str]]:
        return Formula, (self._text,)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Formula({self._text!r})"

    def _repr_html_(self) -> str:
        return f"<code>{escaped(self._text)}</code>"


def written(formula: Formula | str) -> str:
    """Its text as the user gave it, which messages point into."""
    return formula._written if isinstance(formula, Formula) else formula


def verdicts(formula: Formula, sample: _native.Sample) -> list[bool]:
    """An event may just not have occurred, but a name that no column has is a mistake."""
    holds: list[bool] = received(
        _native.verdicts(sample, written(formula), not sample.has_rows()), stacklevel=4
    )[0]
    return holds


def to_explain(traces: Trace | Sample, propositions: Sequence[str] | None) -> _native.Sample:
    if isinstance(traces, Sample):
        return native_sample(traces, None, propositions, labelled=False)
    return of_lists([("trace", None, traces)], propositions)


def to_explanation(report: Report, text: str) -> Explanation:
    rows = {Formula(row["formula"]): _values(row, report["length"]) for row in report["subformulas"]}
    return Explanation(report["holds"], rows, text)


def _values(row: Report, length: int) -> list[bool]:
    values = [False] * length
    for first, last in row["holds_at"]:
        values[first - 1 : last] = [True] * (last - first + 1)
    return values


@dataclass(frozen=True, repr=False)
class Explanation:
    """Why a formula holds or fails on a trace. It prints as a timeline."""

    holds: bool
    subformulas: dict[Formula, list[bool]]
    """Whether each holds from each step, the innermost first. A huge formula has only its last 500 nodes."""
    _text: str = field(compare=False)

    def to_frame(self) -> pd.DataFrame:
        """A column for each subformula, and a row for each step from 1."""
        rows = [(step, *row) for step, row in enumerate(zip(*self.subformulas.values(), strict=True), 1)]
        # No formula is spelled as the empty string, but one may be `step`.
        return Table(["", *map(str, self.subformulas)], rows).to_frame().set_index("").rename_axis("step")

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return preformatted(self._text)

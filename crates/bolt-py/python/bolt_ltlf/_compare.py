"""What formulas and lists of rules say of each other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

from . import _native
from ._display import preformatted
from ._formula import Formula, written
from ._options import ReasoningOptions, spelled
from ._reply import Report, received
from ._rules import Rule, Rules

if TYPE_CHECKING:
    from typing_extensions import Unpack

Subject: TypeAlias = Formula | str | Rules | Sequence[Formula | str | Rule]
"""A formula, mined rules, or a list of formulas that should all hold."""
Witness: TypeAlias = list[frozenset[str]]


def native_subject(subject: Subject) -> str | list[str] | dict[str, str]:
    if isinstance(subject, Formula | str):
        return written(subject)
    if isinstance(subject, Rules):
        return {"json": subject.to_json()}
    kinds = Formula | str | Rule
    if not isinstance(subject, list | tuple) or not all(isinstance(one, kinds) for one in subject):
        raise TypeError(f"expected a formula, rules or a list of formulas, not {type(subject).__name__}")
    return [written(one.formula if isinstance(one, Rule) else one) for one in subject]


@dataclass(frozen=True)
class Change:
    """How a rule stands to the other list."""

    text: str
    formula: Formula
    kind: Literal["same", "reworded", "implied", "lost", "new", "undecided"]
    implied: bool | None
    """Whether the other list implies it, or None if that is undecided."""
    by: list[int]
    """The indices, from 0, of the other list's rules that imply it."""
    witness: Witness | None
    """A trace that keeps the other list and breaks it."""


@dataclass(frozen=True, repr=False)
class Comparison:
    """How a first formula or list stands to a second. It prints as the command's output."""

    relation: Literal["equivalent", "stronger", "weaker", "neither", "undecided"]
    only_first: Witness | Literal["undecided"] | None
    """A trace that keeps the first and breaks the second, or None if there is none."""
    only_second: Witness | Literal["undecided"] | None
    first: list[Change]
    """For lists, how each rule of the first stands to the second. Two formulas have none."""
    second: list[Change]
    _text: str = field(compare=False)

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return preformatted(self._text)


@dataclass(frozen=True, repr=False)
class Audit:
    """What is wrong with one list, by the indices of its rules from 0. It prints as the command's output."""

    formulas: list[Formula]
    satisfiable: bool | None
    """Whether some trace keeps all the rules, or None if that is undecided."""
    witness: Witness | None
    contradictions: list[list[int]]
    """Groups of rules that no trace keeps together."""
    redundant: dict[int, list[int]]
    """Each rule that the list can do without, with the rules that imply it."""
    undecided: list[int]
    """The rules that may or may not be redundant."""
    _text: str = field(compare=False)

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return preformatted(self._text)


def compare(first: Subject, second: Subject, **options: Unpack[ReasoningOptions]) -> Comparison:
    """Whether two formulas or lists of rules mean the same and, if not, a trace that tells them apart.

    The options are those of `bolt compare`, such as `events=True` or `timeout=10`. What a limit leaves
    undecided is also a `BoltWarning`.
    """
    subjects = [native_subject(first), native_subject(second)]
    report, text = received(_native.compare(subjects, spelled(options)))
    only_first, only_second = report["only_first"], report["only_second"]
    return Comparison(
        relation=report["relation"],
        only_first="undecided" if only_first == "undecided" else _witness(only_first),
        only_second="undecided" if only_second == "undecided" else _witness(only_second),
        first=[_change(rule) for rule in report.get("first", ())],
        second=[_change(rule) for rule in report.get("second", ())],
        _text=text,
    )


def audit(rules: Subject, **options: Unpack[ReasoningOptions]) -> Audit:
    """Finds the contradictory and the redundant rules of a list, or operands of a formula's outermost `&`.

    The options are those of `compare`.
    """
    report, text = received(_native.compare([native_subject(rules)], spelled(options)))
    return Audit(
        formulas=[Formula(rule["formula"]) for rule in report["rules"]],
        satisfiable=report["satisfiable"],
        witness=_witness(report["witness"]),
        contradictions=[_indices(group) for group in report["contradictions"]],
        redundant={rule["rule"] - 1: _indices(rule["by"]) for rule in report["redundant"]},
        undecided=_indices(report["undecided"]),
        _text=text,
    )


def _indices(numbers: list[int] | None) -> list[int]:
    return [number - 1 for number in numbers or ()]


def _witness(steps: list[list[str]] | None) -> Witness | None:
    return None if steps is None else [frozenset(step) for step in steps]


def _change(report: Report) -> Change:
    return Change(
        text=report["text"],
        formula=Formula(report["formula"]),
        kind=report["change"],
        implied=report["implied"],
        by=_indices(report["by"]),
        witness=_witness(report["witness"]),
    )

"""The command's flags as keyword options. The command parses them, and has their defaults."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Literal, TypeAlias, TypedDict

_Column: TypeAlias = str | int
_Value: TypeAlias = str | float | bool
_Share: TypeAlias = str | float


class ReadOptions(TypedDict, total=False):
    label: _Column | None
    no_label: bool
    positive_value: _Value | Sequence[_Value] | None
    negative_value: _Value | Sequence[_Value] | None
    label_any: bool
    label_event: str | Sequence[str] | None
    prefix: int | None
    format: str | None
    encoding: str | None
    case: _Column | None
    case_pattern: str | None
    activity: _Column | None
    classifier: str | None
    lifecycle: str | Sequence[str] | None
    attribute: _Column | Sequence[_Column] | None
    timestamp: _Column | None
    no_timestamp: bool
    sequence: _Column | None
    step_columns: str | None
    ignore: _Column | Sequence[_Column] | None
    ignore_event: str | Sequence[str] | None
    day_first: bool
    month_first: bool
    year_first: bool
    decimal_point: bool
    decimal_comma: bool
    delimiter: str | None
    header: bool
    no_header: bool
    split: str | None
    ids: bool
    no_ids: bool
    finite: bool
    drop_empty: bool
    max_input: int | str | None


class LearnOptions(TypedDict, total=False):
    algorithm: Literal["auto", "paper", "exact"]
    operators: str | None
    effort: Literal["low", "normal", "high", "max"]
    timeout: float | None
    memory: int | str
    threads: int
    seed: int
    stop_at_size: int | None
    top: int
    ask: bool
    max_errors: int | _Share | None
    balanced: bool
    holdout: _Share | None
    folds: int | None
    switch_size: int
    domination: int
    beam_width: int
    split_weight: int
    solver: Literal["beam", "exhaustive", "greedy"]
    without: str | Sequence[str] | None
    instruction_set: str | None
    sketch: str | None
    tradeoff: bool


class RulesOptions(TypedDict, total=False):
    template: str | Sequence[str] | None
    all: bool
    max_rules: int | None
    no_learned: bool
    timeout: float | None
    threads: int
    balanced: bool
    max_errors: int | _Share | None
    min_support: _Share | None
    min_confidence: _Share | None
    all_complete: bool
    holdout: _Share | None
    folds: int | None
    seed: int


class CheckOptions(TypedDict, total=False):
    max_errors: int | _Share
    balanced: bool
    must_hold: bool
    open: bool
    end_event: str | Sequence[str] | None


class _AlphabetOptions(TypedDict, total=False):
    events: bool
    sets: bool


class ReasoningOptions(_AlphabetOptions, total=False):
    timeout: float | None
    memory: int | str


class MonitorOptions(_AlphabetOptions, total=False):
    end_event: str | Sequence[str] | None
    alarm: Literal["violated", "satisfied"]
    idle: float | str | None
    max_open: int


class ExplainOptions(TypedDict, total=False):
    trace: str | int | None
    index: int | None
    steps: str | None
    width: int


def spelled(options: Mapping[str, object]) -> dict[str, bool | str | list[str] | None]:
    """Each value as it would be typed after its flag."""
    return {name: _value(name, value) for name, value in options.items()}


def switch(name: str, value: object) -> bool:
    """An option that the package takes itself, checked as the command's are."""
    given = _value(name, value)
    if given is not None and not isinstance(given, bool):
        raise TypeError(f"`{name}` takes True or False")
    return bool(given)


def _value(name: str, value: object) -> bool | str | list[str] | None:
    # A grid of parameters often holds NumPy's numbers and Booleans.
    value = value.tolist() if hasattr(value, "tolist") else value
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, list | tuple | set | frozenset):
        return [_text(name, item) for item in value]
    return _text(name, value)


def _text(name: str, value: object) -> str:
    # Python's libraries take a share as a fraction.
    if name == "max_errors" and isinstance(value, float) and 0 <= value < 1:
        return f"{100 * value}%"
    if not isinstance(value, str | Real):
        raise TypeError(f"`{name}` does not take {type(value).__name__}")
    return str(value)

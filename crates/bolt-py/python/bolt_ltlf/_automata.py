"""Automata, and monitors for traces that are still going on."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timezone
from numbers import Integral
from typing import TYPE_CHECKING, Literal, TypeAlias

from . import _native
from ._compare import Subject, native_subject
from ._formula import Formula
from ._options import MonitorOptions, ReasoningOptions, spelled
from ._reply import Report

if TYPE_CHECKING:
    from typing_extensions import Unpack

State: TypeAlias = Literal["violated", "pending", "holds", "satisfied"]


@dataclass(frozen=True)
class Alarm:
    """A verdict on an open trace that has become certain."""

    text: str
    """The rule, or what else happened."""
    rule: int | None
    """The rule's index from 0. There is none for an unseen event, or for all the rules together."""
    step: int
    """The step, from 1, that made it certain."""
    at_end: bool
    """Whether it is certain only because the trace was closed."""
    event: str | None
    time: str | None
    """The timestamp as it was written. Only a check of what `read` gave has this and the next two."""
    file: str | None
    line: int | None


def to_alarm(report: Report) -> Alarm:
    rule = None if report["rule"] is None else report["rule"] - 1
    place = [report[key] for key in ("step", "at_end", "event", "time", "file", "line")]
    return Alarm(report["text"], rule, *place)


_Step: TypeAlias = str | int | Iterable[str | int]


def _names(step: _Step) -> list[str]:
    # A mapping from names to values would pass for the set of its keys.
    names = step if isinstance(step, list | tuple | set | frozenset) else [step]
    for name in names:
        if isinstance(name, bool) or not isinstance(name, str | Integral):
            raise TypeError(f"a step is an event or a set of names, not {type(name).__name__}")
    # A list of numbers is a row of 0 and 1 elsewhere.
    if isinstance(step, list | tuple) and not all(isinstance(name, str) for name in step):
        raise TypeError("a step is an event or a set of names, not a row of numbers")
    return sorted(map(str, names))


class Automaton:
    """The least deterministic automaton of a formula. Its states are numbers, and 0 is the initial one.

    The options are those of `bolt automaton`, such as `events=True`. Passing a limit raises `ValueError`.
    """

    def __init__(self, formula: Subject, **options: Unpack[ReasoningOptions]) -> None:
        self._given = native_subject(formula), spelled(options)
        self._native = _native.Automaton(*self._given)

    @property
    def propositions(self) -> list[str]:
        """The names in the formula. No other name makes a difference to a step."""
        return self._native.propositions()

    def step(self, state: int, step: _Step) -> int:
        """The state after one more step, which is an event or a set of names."""
        return self._native.step(state, _names(step))

    def verdict(self, state: int) -> State:
        """What is known of a trace that has reached `state` and may go on."""
        return self._native.verdict(state)

    def is_accepting(self, state: int) -> bool:
        """Whether the formula holds on the traces that end in `state`."""
        return self.verdict(state) in ("holds", "satisfied")

    def edges(self, state: int) -> dict[int, Formula]:
        """Each state that a step can lead to from `state`, with what must hold at that step."""
        return {target: Formula(guard) for target, guard in self._native.edges(state)}

    def to_dot(self) -> str:
        """A drawing for Graphviz."""
        return self._native.export("dot")

    def to_hoa(self) -> str:
        """The automaton in the HOA format, which Spot reads."""
        return self._native.export("hoa")

    def to_json(self) -> str:
        """What `bolt automaton --json` prints."""
        return self._native.export("json")

    def __len__(self) -> int:
        return len(self._native)

    def __getstate__(self) -> object:
        return self._given

    def __setstate__(self, given: tuple[_native._Subject, dict[str, bool | str | list[str] | None]]) -> None:
        self._given, self._native = given, _native.Automaton(*given)

    def __repr__(self) -> str:
        return f"<Automaton of {len(self)} states>"


class Monitor:
    """Follows interleaved cases against a formula or rules, and raises each alarm as soon as it is certain.

    The options are those of `bolt monitor`, such as `end_event="close"`, `idle="2h"` or `alarm="satisfied"`,
    and `events` or `sets` as for `compare`. Its length is the number of open cases.
    """

    def __init__(self, formula: Subject, **options: Unpack[MonitorOptions]) -> None:
        self._native = _native.Monitor(native_subject(formula), spelled(options))

    def step(self, case: str | int, step: _Step, time: datetime | float | None = None) -> list[Alarm]:
        """Adds to `case` an event or a set of names. `idle` goes by `time`, a date or a number of seconds."""
        if isinstance(time, datetime):
            time = (time if time.tzinfo else time.replace(tzinfo=timezone.utc)).timestamp()
        seconds = None if time is None or math.isnan(time) else time
        return [to_alarm(json.loads(alarm)) for alarm in self._native.step(str(case), _names(step), seconds)]

    def close(self, case: str | int) -> list[Alarm]:
        """Ends `case` after its last step, so that what is pending fails, and forgets it."""
        return [to_alarm(json.loads(alarm)) for alarm in self._native.step(str(case), None, None)]

    def state(self, case: str | int) -> State | None:
        """The verdict on `case`, or None if it is not open."""
        return self._native.verdict(str(case))

    @property
    def forgotten(self) -> int:
        """The number of cases that were forgotten without being closed."""
        return self._native.counts()[1]

    @property
    def disordered(self) -> int:
        """The number of steps whose time was earlier than that of the step before them in their case."""
        return self._native.counts()[2]

    def __len__(self) -> int:
        return self._native.counts()[0]

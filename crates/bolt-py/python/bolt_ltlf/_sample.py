"""Traces: read from files and frames, or given as lists."""

from __future__ import annotations

import contextlib
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence, Set
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from . import _native
from ._copying import CopyingList
from ._display import preformatted
from ._options import ReadOptions, spelled, switch
from ._reply import BoltWarning
from ._tables import columns, is_a, is_table, label_columns, signals, unwrapped


class _Table(Protocol):
    """One of Polars or Arrow, or a log of pm4py, whose types need not be installed."""

    def __getitem__(self, key: Any, /) -> Any: ...  # noqa: ANN401


if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Unpack

    _Input: TypeAlias = str | os.PathLike[str] | pd.DataFrame | _Table
    _Inputs: TypeAlias = _Input | Sequence[_Input]


class _Array(Protocol):
    def tolist(self) -> Any: ...  # noqa: ANN401


_Call: TypeAlias = tuple[list[tuple[str, str, object]], dict[str, bool | str | list[str] | None]]
"""The inputs and the options of `read`, as the native half takes them."""

Steps: TypeAlias = (
    Sequence[str | int | Set[str] | Set[int] | Sequence[str] | Sequence[float] | _Array] | _Array
)


@dataclass(frozen=True)
class Lasso:
    """An infinite trace: the steps of `prefix`, which may be empty, and then those of `loop` for ever."""

    prefix: Steps
    loop: Steps


Trace: TypeAlias = Steps | Lasso | _Table


class Sample:
    """The traces that `read` found, with their labels. It prints as an account of what was read."""

    _traces: _native.Sample
    _description: str
    _call: _Call | None

    def __init__(self) -> None:
        raise TypeError("a Sample comes from read()")

    @property
    def propositions(self) -> list[str]:
        """The names that a formula may use."""
        return self._traces.propositions()

    @property
    def ids(self) -> list[str]:
        """The id of each trace, or else its place from 1."""
        return self._traces.ids()

    @property
    def labels(self) -> list[bool | None]:
        """Whether each trace is positive, or None if it has no label."""
        return self._traces.labels()

    @property
    def traces(self) -> list[Trace]:
        """A new copy of the traces at each use. Steps are names if each has just one, and otherwise sets."""
        return CopyingList(self._listed, _copied)

    @cached_property
    def _listed(self) -> list[Trace]:
        return [
            steps if start is None else Lasso(steps[:start], steps[start:])
            for steps, start in self._traces.traces()
        ]

    def __len__(self) -> int:
        return len(self._traces)

    def __repr__(self) -> str:
        return self._description

    def _repr_html_(self) -> str:
        return preformatted(self._description)

    def __getstate__(self) -> tuple[Any, str, _Call | None]:
        return self._traces.pack(), self._description, self._call

    def __setstate__(self, state: tuple[Any, str, _Call | None]) -> None:
        packed, self._description, call = state
        # Comparing attributes needs the inputs, so those are used if they still give the same traces.
        again = None if call is None else _read_again(call)
        if again is not None and again.pack() == packed:
            self._traces, self._call = again, call
            return
        self._traces, self._call = _native.Sample.unpack(packed), None
        if call is not None and call[1].get("attribute"):
            text = "the input of this sample has changed or gone, so its thresholds are fixed, also in folds"
            warnings.warn(text, BoltWarning, stacklevel=2)


def _copied(trace: Any) -> Trace:  # noqa: ANN401
    return Lasso(copy(trace.prefix), copy(trace.loop)) if isinstance(trace, Lasso) else list(trace)


def _read_again(call: _Call) -> _native.Sample | None:
    # A pipe would wait for ever.
    if all(os.path.isfile(given) for _, _, given in call[0] if isinstance(given, str)):
        with contextlib.suppress(OSError, ValueError, TypeError):
            return _native.Sample.read(*call)[0]
    return None


def read(
    *inputs: _Inputs,
    positive: _Inputs = (),
    negative: _Inputs = (),
    labels: _Input | Mapping[Any, object] | None = None,
    quiet: bool = False,
    **options: Unpack[ReadOptions],
) -> Sample:
    """Reads files of any format, frames of pandas, Polars and Arrow, and pm4py's logs into one sample.

    A frame is read as its CSV would be. All traces of `positive` and `negative` are of that class, and
    `labels` is a table of ids and labels, or a `Series` or a dict of labels by id. The options are the
    command's input flags, such as `label="outcome"`. Unless `quiet`, each thing that was assumed or left out
    is a `BoltWarning`.
    """
    roles = {"frame": inputs, "positive": [positive], "negative": [negative], "labels": [labels]}
    given = []
    for role, groups in roles.items():
        members = [one for group in groups for one in (group if isinstance(group, list | tuple) else [group])]
        for place, one in enumerate(one for one in members if one is not None or role != "labels"):
            given.append((role, *_input(one, role if len(members) == 1 else f"{role}[{place}]", options)))
    if all(role == "labels" for role, _, _ in given):
        raise TypeError("read() needs a path or a data frame")
    is_quiet = switch("quiet", quiet)
    call = given, spelled(options)
    traces, description, notes = _native.Sample.read(*call)
    for note in [] if is_quiet else notes:
        warnings.warn(note, BoltWarning, stacklevel=2)
    return sample_of(traces, description, call)


def sample_of(traces: _native.Sample, description: str, call: _Call | None = None) -> Sample:
    sample = object.__new__(Sample)
    sample._traces, sample._description, sample._call = traces, description, call
    return sample


def _input(given: Any, frame_name: str, options: ReadOptions) -> tuple[str, object]:  # noqa: ANN401
    if is_table(given):
        return frame_name, columns(given, drop_empty=switch("drop_empty", options.get("drop_empty")))
    if frame_name == "labels" and (isinstance(given, Mapping) or is_a(given, "pandas", "Series")):
        return frame_name, label_columns(given, options.get("case"), options.get("label"))
    if not isinstance(given, str | os.PathLike):
        raise TypeError(f"read() takes paths and data frames, not {type(given).__name__}")
    path = os.fsdecode(given)
    return os.fsencode(path).decode(errors="replace"), os.path.join(os.getcwd(), path)


Traces: TypeAlias = Iterable[Trace] | _Array


def native_sample(
    traces: Sample | Traces, negative: Traces | None, propositions: Sequence[str] | None, *, labelled: bool
) -> _native.Sample:
    """The traces of a call. Lists with no `negative` beside them are positive only if `labelled`."""
    if isinstance(traces, Sample):
        if negative is not None or propositions is not None:
            raise TypeError("a Sample has its own labels and propositions; see read(positive=, negative=)")
        return traces._traces
    if negative is None and not labelled:
        return of_lists(named("traces", traces, None), propositions)
    negatives = named("negative", () if negative is None else negative, False)
    return of_lists(named("positive", traces, True) + negatives, propositions)


def native_test(
    test: Sample | tuple[Traces, Traces] | None, propositions: Sequence[str] | None
) -> _native.Sample | None:
    """The traces to test an answer on."""
    if test is None or isinstance(test, Sample):
        return None if test is None else test._traces
    if not isinstance(test, tuple) or len(test) != 2:
        raise TypeError("`test` is a Sample from read(), or a tuple of the positive and the negative traces")
    return of_lists(named("test[0]", test[0], True) + named("test[1]", test[1], False), propositions)


def named(argument: str, traces: object, label: bool | None) -> list[tuple[str, bool | None, object]]:
    """Each trace with its place in `argument`, which is also its id."""
    if isinstance(traces, str | os.PathLike) or is_table(traces):
        raise TypeError(f"`{argument}` is a list of traces; pass a path or a data frame to read() first")
    if isinstance(traces, bytes | Mapping | set | frozenset) or not isinstance(traces, Iterable):
        raise TypeError(f"`{argument}` is a list of traces, not {type(traces).__name__}")
    return [(f"{argument}[{place}]", label, trace) for place, trace in enumerate(unwrapped(traces))]


def of_lists(
    traces: Iterable[tuple[str, bool | None, object]], propositions: Sequence[str] | None
) -> _native.Sample:
    """The sample of `traces`, each with its id and its label."""
    if isinstance(propositions, str | set | frozenset):
        raise TypeError(f"`propositions` is a list of names, not {type(propositions).__name__}")
    listed: list[tuple[str, bool | None, list[object], int | None]] = []
    names = None if propositions is None else list(propositions)
    for name, label, trace in traces:
        if is_table(trace):
            values = signals(trace)
            names = list(values) if names is None else names
            if lacking := set(names) - set(values) if propositions else set(names) ^ set(values):
                raise ValueError(f"{name}: the column {min(lacking)!r} must be in every frame")
            listed.append((name, label, list(zip(*map(values.__getitem__, names), strict=True)), None))
        elif isinstance(trace, Lasso):
            prefix = _steps(name, trace.prefix)
            listed.append((name, label, prefix + _steps(name, trace.loop), len(prefix)))
        else:
            listed.append((name, label, _steps(name, trace), None))
    return _native.Sample.of_lists(listed, names)


def _steps(name: str, trace: object) -> list[object]:
    steps = trace.tolist() if hasattr(trace, "tolist") else unwrapped(trace)
    if isinstance(steps, str):
        raise TypeError(f"{name}: a trace is a list of steps, not str; split it into its events")
    if isinstance(steps, bytes | bytearray) or not isinstance(steps, Sequence):
        raise TypeError(f"{name}: a trace is a list of steps, not {type(trace).__name__}")
    return list(steps)

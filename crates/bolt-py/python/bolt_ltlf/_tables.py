"""Tables of pandas, Polars, Arrow and pm4py as columns. Whoever has such a table has imported its library."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any, TypeAlias

Values: TypeAlias = list[object] | tuple[list[object], bytes] | tuple[str, bytes, int]
Column: TypeAlias = tuple[str, bytes, Values]
"""Its name, whether each value is missing, and the values, from which `frame.rs` writes a CSV."""

_PLAIN = {str, int, float, bool, type(None)}
_PM4PY = "pm4py.objects.log.obj"


def is_a(value: object, module: str, *classes: str) -> bool:
    return isinstance(value, tuple(getattr(sys.modules.get(module), name, ()) for name in classes))


def is_table(value: object) -> bool:
    return (
        is_a(value, "pandas", "DataFrame")
        or is_a(value, "polars", "DataFrame", "LazyFrame")
        or is_a(value, "pyarrow", "Table", "RecordBatch", "RecordBatchReader")
        or is_a(value, _PM4PY, "EventStream")
    )


def unwrapped(value: Any) -> Any:  # noqa: ANN401
    """A column of Polars or Arrow as a list of Python's own values. Anything else is left as it is."""
    if is_a(value, "polars", "Series"):
        return value.to_list()
    return value.to_pylist() if is_a(value, "pyarrow", "Array", "ChunkedArray") else value


def columns(table: Any, *, drop_empty: bool = False) -> list[Column]:  # noqa: ANN401
    """The columns of what `is_table` accepts. `drop_empty` allows a log to have cases with no event."""
    if is_a(table, "pandas", "DataFrame"):
        from ._frame import columns

        return columns(table)
    return [_column(name, values) for name, values in _lists(table, drop_empty)]


def label_columns(labels: Any, case: object, label: object) -> list[Column]:  # noqa: ANN401
    """A `Series` or a mapping from ids to labels, under the column names that the reader was given."""
    index = getattr(labels, "index", None)
    # The index that pandas gives by default only numbers the rows.
    is_default = is_a(index, "pandas", "RangeIndex") and labels.index.start == 0 and not labels.index.name
    if is_default or is_a(index, "pandas", "MultiIndex"):
        raise ValueError("the index of `labels` must hold the ids of the cases, as after set_index()")
    missing = labels.isna() if is_a(labels, "pandas", "Series") else [False] * len(labels)
    values = [None if lacks else value for (_, value), lacks in zip(labels.items(), missing, strict=True)]
    return [
        _column(case if isinstance(case, str) else "case", list(labels.keys())),
        _column(label if isinstance(label, str) else "label", values),
    ]


def signals(table: Any) -> dict[str, list[object]]:  # noqa: ANN401
    """The values of each column of a table that is one trace."""
    is_pandas = is_a(table, "pandas", "DataFrame")
    lists = [(name, column.tolist()) for name, column in table.items()] if is_pandas else _lists(table, False)
    named = {str(name): values for name, values in lists}
    if len(named) < len(lists):
        raise ValueError("two columns of a frame have the same name")
    return named


def _lists(table: Any, drop_empty: bool) -> list[tuple[str, list[object]]]:  # noqa: ANN401
    # Times go as text, since Python's own have no nanoseconds.
    if is_a(table, "polars", "DataFrame", "LazyFrame"):
        polars = sys.modules["polars"]
        frame = table.lazy().with_columns(polars.selectors.datetime().dt.to_string()).collect()
        return [(column.name, column.to_list()) for column in frame.get_columns()]
    if is_a(table, _PM4PY, "EventStream"):
        events = list(_events(table, drop_empty) if is_a(table, _PM4PY, "EventLog") else table)
        names = dict.fromkeys(name for event in events for name in event)
        return [(name, [event.get(name) for event in events]) for name in names]
    table = table.read_all() if hasattr(table, "read_all") else table
    is_time = sys.modules["pyarrow"].types.is_timestamp
    return [
        (name, (column.cast("string") if is_time(column.type) else column).to_pylist())
        for name, column in zip(table.schema.names, table.columns, strict=True)
    ]


def _events(log: Any, drop_empty: bool) -> Iterable[Mapping[str, object]]:  # noqa: ANN401
    """Each event with the attributes of its case, named as in pm4py's frames."""
    ids = [str(trace.attributes.get("concept:name", "")) for trace in log]
    # Cases of one id would run together.
    if "" in ids or len(set(ids)) < len(ids):
        ids = [str(place) for place in range(1, len(ids) + 1)]
    for case, trace in zip(ids, log, strict=True):
        if not trace and not drop_empty:
            raise ValueError(f"the case {case!r} has no event; drop_empty=True leaves such cases out")
        of_case = {f"case:{name}": value for name, value in trace.attributes.items()}
        yield from ({**event, **of_case, "case:concept:name": case} for event in trace)


def _column(name: object, values: list[object]) -> Column:
    plain = cells(values)
    # Only NaN differs from itself.
    return str(name), bytes(value is None or value != value for value in plain), plain


def cells(values: list[object]) -> list[object]:
    """`values` as the strings, numbers and Booleans whose text the reader takes."""
    if set(map(type, values)) <= _PLAIN:
        return values
    return [value if type(value) in _PLAIN else _cell(value) for value in values]


def _cell(value: Any) -> object:  # noqa: ANN401
    if is_a(value, "pandas.api.typing", "NaTType", "NAType"):
        return None
    if isinstance(value, timedelta):
        return value / timedelta(seconds=1)
    # The text of a long array leaves its middle out.
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0:
        return json.dumps(value, ensure_ascii=False, default=_listed)
    return str.__str__(value) if isinstance(value, str) else str(value)


def _listed(value: Any) -> object:  # noqa: ANN401
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    return value.tolist() if hasattr(value, "tolist") else str(value)

"""The columns of a pandas frame, in the form from which `frame.rs` writes its CSV."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ._tables import Column, Values, cells


def columns(frame: pd.DataFrame) -> list[Column]:
    """The name of each column, whether each value is missing, and the values."""
    if frame.columns.nlevels > 1:
        raise ValueError("the frame has several levels of column names; flatten them first")
    # An index with a name holds data, as after `set_index`. Any other only numbers the rows.
    levels = [
        (name, pd.Series(frame.index.get_level_values(level)))
        for level, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    return [
        (str(name), column.isna().to_numpy(dtype=bool).tobytes(), _values(column))
        for name, column in [*levels, *frame.items()]
    ]


def _values(column: pd.Series[Any]) -> Values:
    """Machine words where that can be, since a Python object for each would take most of the time."""
    kind, size = column.dtype.kind, getattr(column.dtype, "itemsize", 8)
    if isinstance(column.dtype, pd.SparseDtype):
        return _values(pd.Series(column.to_numpy()))
    if kind == "i" or (kind == "u" and size < 8):
        return "integer", column.to_numpy(dtype=np.int64, na_value=0).tobytes(), 0
    if kind == "f" and size in (4, 8):
        return "single" if size == 4 else "float", column.to_numpy(dtype=np.float64, na_value=0).tobytes(), 0
    if kind == "M":
        return _times(pd.DatetimeIndex(column))
    if kind == "m":
        return _values(pd.Series(pd.TimedeltaIndex(column) / pd.Timedelta(seconds=1)))
    # Factorising Python's own objects would gain nothing, and take 1, 1.0 and True for one value.
    is_arrow_text = isinstance(column.dtype, pd.StringDtype) and column.dtype.storage != "python"
    if kind in "bU" or is_arrow_text or isinstance(column.dtype, pd.CategoricalDtype):
        codes, distinct = column.factorize()
        return cells(distinct.tolist()), codes.astype(np.int64, copy=False).tobytes()
    return cells(column.to_numpy(dtype=object).tolist())


def _times(index: pd.DatetimeIndex) -> Values:
    times = (index if index.tz is None else index.tz_convert(None)).to_numpy()
    # pandas writes only the date if all times are midnight, and the reader may join it with a time of day.
    kind = "utc" if index.tz is not None else "date" if index.dropna().is_normalized else "time"
    return kind, times.tobytes(), {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}[index.unit]

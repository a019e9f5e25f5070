"""Results as HTML for notebooks, and as data frames."""

from __future__ import annotations

import html
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from . import _native

if TYPE_CHECKING:
    import pandas as pd

# More would slow a notebook down. A frame has them all.
_SHOWN_ROWS = 50


def escaped(text: str) -> str:
    """`text` on one line, such that it stays text. A notebook would typeset what stands between dollars."""
    return html.escape(_native.printable(text)).replace("$", "<span>$</span>")


def preformatted(text: str) -> str:
    return "<pre>" + "\n".join(map(escaped, text.split("\n"))) + "</pre>"


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]

    def to_frame(self) -> pd.DataFrame:
        try:
            import pandas as pd
        except ImportError as error:
            raise ImportError("to_frame() needs pandas") from error
        return pd.DataFrame(list(self.rows), columns=list(self.columns))

    def to_html(self, caption: str) -> str:
        header = "".join(f"<th>{escaped(column)}</th>" for column in self.columns)
        body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in self.rows[:_SHOWN_ROWS])
        if len(self.rows) > _SHOWN_ROWS:
            caption += f"\nthe first {_SHOWN_ROWS} of {len(self.rows)} rows; to_frame() has them all"
        table = f"<table><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table>" if self.rows else ""
        # The classes keep MathJax away from names such as \(x\).
        return f'<div class="tex2jax_ignore mathjax_ignore">{table}{preformatted(caption)}</div>'


def _cell(value: object) -> str:
    if isinstance(value, str):
        return f'<td style="text-align: left">{escaped(value)}</td>'
    text = "" if value is None else f"{value:.4f}" if isinstance(value, float) else str(value)
    return f"<td>{escaped(text)}</td>"

"""Learns LTLf formulas and readable rules from traces and event logs.

`learn` finds the smallest formula that tells two classes of traces apart, `rules` mines a list of rules in
English, and `check` judges new traces by either. Each takes lists, or what `read` makes of a file or a frame.
`compare` says whether two formulas or lists mean the same, and a `Monitor` follows traces as they go on.
"""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._automata import Alarm, Automaton, Monitor
from ._check import Breach, Check, Verdict, check
from ._compare import Audit, Change, Comparison, audit, compare
from ._folds import Folds
from ._formula import Explanation, Formula
from ._learn import Answer, Outcome, Progress, Question, learn
from ._native import VERSION as _VERSION
from ._reply import BoltWarning, Scores
from ._rules import Rule, Rules, rules
from ._sample import Lasso, Sample, read

__version__ = _VERSION
__all__ = [
    "Alarm",
    "Answer",
    "Audit",
    "Automaton",
    "BoltWarning",
    "Breach",
    "Change",
    "Check",
    "Comparison",
    "Explanation",
    "Folds",
    "Formula",
    "Lasso",
    "Monitor",
    "Outcome",
    "Progress",
    "Question",
    "Rule",
    "Rules",
    "Sample",
    "Scores",
    "Verdict",
    "audit",
    "check",
    "compare",
    "learn",
    "read",
    "rules",
]

# Pickles record a class's module, and the private modules may be renamed.
for _name in __all__:
    globals()[_name].__module__ = __name__

if _TYPE_CHECKING:
    from ._classifier import LtlfClassifier as LtlfClassifier
else:

    def __getattr__(name: str) -> type:
        # scikit-learn is optional, and takes a second to import.
        if name != "LtlfClassifier":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        try:
            from ._classifier import LtlfClassifier
        except ImportError as error:
            raise ImportError("LtlfClassifier needs scikit-learn 1.6 or later") from error
        return LtlfClassifier

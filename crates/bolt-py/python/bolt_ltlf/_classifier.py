"""`learn` as an estimator for scikit-learn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils import Tags
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, column_or_1d

from ._formula import Formula, verdicts
from ._learn import learn
from ._reply import Scores
from ._sample import Traces, named, of_lists, sample_of

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class LtlfClassifier(ClassifierMixin, BaseEstimator):
    """Classifies traces by learned formulas. `X` is a list of traces; the parameters are `learn`'s.

    Two classes get one formula, which holds on `classes_[1]`. More get one each, learned against all the
    others. A trace then goes to the class that had the greatest share of the traces with the same verdict.

    Attributes:
        classes_: The classes, sorted.
        formulas_: The formula of each class that has one.
        propositions_: The columns if the steps were rows of 0 and 1, and otherwise None.
        shares_: For each formula, its class's share of the training traces on which it fails and holds.
    """

    __module__ = "bolt_ltlf"

    def __init__(
        self,
        *,
        max_errors: int | float | str | None = "auto",
        balanced: bool = False,
        operators: str | None = None,
        sketch: str | None = None,
        effort: Literal["low", "normal", "high", "max"] = "normal",
        timeout: float | None = None,
        stop_at_size: int | None = None,
        memory: int | str = "2GiB",
        threads: int = 0,
        seed: int = 0,
        propositions: Sequence[str] | None = None,
    ) -> None:
        self.max_errors = max_errors
        self.balanced = balanced
        self.operators = operators
        self.sketch = sketch
        self.effort = effort
        self.timeout = timeout
        self.stop_at_size = stop_at_size
        self.memory = memory
        self.threads = threads
        self.seed = seed
        self.propositions = propositions

    def fit(self, X: Traces, y: ArrayLike) -> LtlfClassifier:
        """Learns the formulas. `timeout` applies to each."""
        traces, labels = named("X", X, None), column_or_1d(y, warn=True)
        if len(traces) != len(labels):
            raise ValueError(f"X has {len(traces)} traces, and y has {len(labels)} labels")
        if any(label is None for label in labels):
            raise ValueError("y has None for a label; leave out the unlabelled traces")
        check_classification_targets(labels)
        classes, members = np.unique(labels, return_inverse=True)
        if len(classes) < 2:
            raise ValueError(f"y must have two classes or more, and has {len(classes)}")
        options = self.get_params()  # type: ignore[no-untyped-call]
        propositions = options.pop("propositions")
        formulas: dict[Any, Formula] = {}
        shares: list[list[float]] = []
        for index in range(1 if len(classes) == 2 else 0, len(classes)):
            labelled = [
                (name, bool(member == index), trace)
                for (name, _, trace), member in zip(traces, members, strict=True)
            ]
            sample = of_lists(labelled, propositions)
            outcome = learn(sample_of(sample, ""), **options)
            if outcome.formula is None or outcome.scores is None:
                raise ValueError(f"for the class {classes.tolist()[index]!r}: {outcome}")
            formulas[classes.tolist()[index]] = outcome.formula
            shares.append(_shares(outcome.scores))
        self.classes_, self.formulas_, self.shares_ = classes, formulas, shares
        self.propositions_ = sample.propositions() if sample.has_rows() else None
        return self

    def predict(self, X: Traces) -> NDArray[Any]:
        """The class of each trace. An event that training never saw is a step at which no name holds."""
        holds = self._verdicts(X)
        chosen = (
            holds[0] if len(holds) == 1 else np.take_along_axis(np.array(self.shares_), holds, 1).argmax(0)
        )
        predicted: NDArray[Any] = self.classes_[chosen]
        return predicted

    def predict_proba(self, X: Traces) -> NDArray[np.float64]:
        """For each trace, each class's share of the training traces that got the same verdict.

        With more than two classes the shares come from different formulas, and are scaled to add up to 1.
        """
        holds = self._verdicts(X)
        shares = np.take_along_axis(np.array(self.shares_), holds, 1).T
        if len(holds) == 1:
            return np.hstack([1 - shares, shares])
        shares[~shares.any(axis=1)] = 1
        scaled: NDArray[np.float64] = shares / shares.sum(axis=1, keepdims=True)
        return scaled

    def _verdicts(self, X: Traces) -> NDArray[np.intp]:
        """A row for each formula, and a column for each trace."""
        check_is_fitted(self)
        sample = of_lists(named("X", X, None), self.propositions_)
        return np.array([verdicts(formula, sample) for formula in self.formulas_.values()], dtype=np.intp)

    def __sklearn_tags__(self) -> Tags:
        tags: Tags = super().__sklearn_tags__()  # type: ignore[no-untyped-call]
        tags.input_tags.two_d_array, tags.input_tags.three_d_array = False, True
        return tags


def _shares(scores: Scores) -> list[float]:
    counts = [
        (scores.false_negatives, scores.true_negatives),
        (scores.true_positives, scores.false_positives),
    ]
    return [own / (own + others) if own else 0.0 for own, others in counts]

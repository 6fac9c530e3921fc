"""What the kriging system returns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Solution:
    """A row for each target; NaN where it had too few neighbours.

    `estimates` has a column for each column of values. `multiplier` is the Lagrange term ψ of the
    semivariance form, summed over the drift. `reduced` marks targets whose neighbourhood could not
    support the whole drift, and `singular` those whose system needed a remedy. `weights`, if
    asked for, lines up with the members of each target's set.
    """

    estimates: np.ndarray
    variance: np.ndarray
    multiplier: np.ndarray
    reduced: np.ndarray
    singular: np.ndarray
    weights: np.ndarray | None = None

    @classmethod
    def empty(cls, targets: int, columns: int, weights: int | None = None) -> Solution:
        return cls(
            np.full((targets, columns), np.nan),
            np.full(targets, np.nan),
            np.zeros(targets),
            np.zeros(targets, dtype=bool),
            np.zeros(targets, dtype=bool),
            None if weights is None else np.zeros((targets, weights)),
        )

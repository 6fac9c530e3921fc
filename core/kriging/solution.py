"""What the kriging system is asked, and what it returns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..space.neighbourhoods import Blend
from ..space.places import Places
from ..space.supports import Support
from .whitened import Answers


@dataclass(frozen=True, eq=False)
class Solution:
    """A row for each target; NaN where it had too few neighbours.

    `estimates` has a column for each column of values. `multiplier` is the Lagrange term ψ of the
    semivariance form, summed over the drift. `reduced` marks targets whose neighbourhood could not
    support the whole drift, and `singular` those whose system needed a remedy. `weights`, if
    asked for, lines up with the members of each of the neighbourhoods' `sets`.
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

    def put(self, rows: np.ndarray, other: Solution) -> None:
        for name, values in vars(other).items():
            if values is not None:
                getattr(self, name)[rows] = values

    def blended(self, blend: Blend) -> Solution:
        """From a row for each of the blend's estimates.

        The standard error of a weighted mean is at most the mean of the standard errors, and
        reaches that as the errors become alike, as those of adjoining patches are.
        """
        reduced, singular = np.zeros((2, blend.count), dtype=bool)
        reduced[blend.targets[self.reduced]] = singular[blend.targets[self.singular]] = True
        return Solution(
            np.column_stack([blend.mixed(column) for column in self.estimates.T]),
            blend.mixed(np.sqrt(self.variance)) ** 2,
            blend.mixed(self.multiplier),
            reduced,
            singular,
            self.weights,
        )


@dataclass(frozen=True, eq=False)
class Request:
    """Targets with their `drift` by term and their own `variance`, and the solution to fill in.

    `on_samples` marks any that may lie on a sample.
    """

    targets: Places
    drift: np.ndarray
    support: Support
    variance: np.ndarray
    solution: Solution
    on_samples: np.ndarray | None = None

    def store(
        self,
        answers: Answers,
        served: np.ndarray,
        level: np.ndarray,
        rows: np.ndarray | None = None,
    ) -> None:
        """In the `rows` of the solution, which are by default those of the targets served."""
        solution, own = self.solution, self.variance[served] + level
        rows, variance = served if rows is None else rows, own - answers.explained
        # Rounding leaves a tiny remainder at a sample; a truly negative one means an invalid model.
        noise = 1e-13 * (np.abs(own) + np.abs(answers.explained))
        if not (clear := variance > noise).all():
            variance = np.where(clear, variance, np.where(variance >= -1e7 * noise, 0, np.nan))
        solution.variance[rows] = variance
        for column, estimates in zip(solution.estimates.T, answers.estimates):
            column[rows] = estimates
        lifted = len(answers.estimates) > solution.estimates.shape[1]
        solution.multiplier[rows] = answers.multiplier - (answers.estimates[-1] if lifted else 0.0)
        solution.reduced[rows] = answers.reduced

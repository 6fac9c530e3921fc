"""The search for the best covariance among many parameters, with priors on them.

A criterion gives its exact derivative by the covariance of every pair of observations. Only the way
from the parameters to those covariances is differenced, and only in the terms that a step moves.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, cast

import numpy as np
from scipy.optimize import minimize

from ..model.covariance import Covariance
from ..model.pairs import Sets
from ..model.terms import Between, Term
from ..runtime import SILENT, Progress
from ..space.places import Places

_STEP = 1e-6
_IMPOSSIBLE = 1e10
_MOST_EVALUATIONS = 200


@dataclass(frozen=True, eq=False)
class Slopes:
    """A covariance's cost, and the `weights` with which it follows each pair of the `sets`."""

    cost: float
    covariance: Covariance
    sets: Sequence[Sets]
    weights: Sequence[np.ndarray]
    _memory: dict[tuple[int, str], Any] = field(default_factory=dict)

    def change(self, moved: Covariance) -> float:
        """In the cost, to first order, for the same terms with slightly other parameters."""
        return sum(map(self._change, range(len(moved.terms)), moved.terms))

    def _change(self, number: int, new: Term) -> float:
        old = self.covariance.terms[number]
        if new == old:
            return 0.0
        if new.weight != old.weight != 0 and replace(new, weight=old.weight) == old:
            return self._known(number, self._total) * (new.weight / old.weight - 1)
        first = old.factors[0] if old.factors else None
        if not isinstance(first, Between):
            return self._total(new) - self._known(number, self._total)
        by_cell, moved = self._known(number, self._by_cell), cast(Between, new.factors[0]).matrix
        same = (new.variogram, new.constant, new.weight, new.factors[1:])
        if same == (old.variogram, old.constant, old.weight, old.factors[1:]):
            return by_cell @ (moved - first.matrix).ravel()
        return self._total(new) - by_cell @ first.matrix.ravel()

    def _known(self, number: int, measure: Callable[[Term], Any]) -> Any:
        key = number, measure.__name__
        if key not in self._memory:
            self._memory[key] = measure(self.covariance.terms[number])
        return self._memory[key]

    def _total(self, term: Term) -> float:
        pairs = zip(self.weights, map(Covariance([term]).over, self.sets))
        return sum(np.vdot(*each) for each in pairs)

    def _by_cell(self, term: Term) -> np.ndarray:
        """The cost is linear in the matrix of a first factor, so one sum serves all its entries."""
        first, others = cast(Between, term.factors[0]), term.factors[1:]
        rest = Covariance([replace(term, factors=(_one, *others))])
        return sum(
            np.bincount(
                sets.factor(first.cells).ravel(),
                (weights * rest.over(sets)).ravel(),
                first.matrix.size,
            )
            for sets, weights in zip(self.sets, self.weights)
        )


def optimum(
    criterion: Callable[[Covariance], Slopes | None],
    build: Callable[[np.ndarray], tuple[Covariance, float]],
    starts: Sequence[np.ndarray],
    bounds: Sequence[tuple[float, float]],
    tolerance: float = 0.01,
    progress: Progress = SILENT,
    stride: float = 0.25,
) -> tuple[np.ndarray, float]:
    """The vector that minimises cost + penalty, and that least sum, by L-BFGS from the best start.

    `build` makes a covariance and its penalty, such as −2 ln prior. The first step is `stride`
    long, and the search ends when one gains less than `tolerance`.
    """

    def cost(vector: np.ndarray, sloped: bool = True) -> tuple[float, np.ndarray]:
        progress.check()
        covariance, penalty = build(vector)
        found = criterion(covariance)
        if found is None:
            return _IMPOSSIBLE, np.zeros(len(vector))
        moves = map(build, vector + _STEP * np.eye(len(vector))) if sloped else ()
        changes = [found.change(moved) + other - penalty for moved, other in moves]
        return found.cost + penalty, np.array(changes) / _STEP

    start = min(starts, key=lambda each: cost(each, False)[0]) if len(starts) > 1 else starts[0]
    first, slope = cost(start)
    # Relative to the start, so that no constant in the cost bears on when the search ends.
    scale = max(float(np.linalg.norm(slope)) / stride, 1e-9)

    def scaled(vector: np.ndarray) -> tuple[float, np.ndarray]:
        value, slopes = (first, slope) if np.array_equal(vector, start) else cost(vector)
        return min((value - first) / scale, 1.0), slopes / scale

    options = {"ftol": tolerance / scale, "gtol": 0, "maxfun": _MOST_EVALUATIONS, "maxcor": 30}
    found = minimize(scaled, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    return found.x, first + scale * float(found.fun)


def _one(first: Places, second: Places) -> np.ndarray:
    return np.ones(())

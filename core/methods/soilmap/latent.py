"""A standard normal field e, of which each sample shows only whether it is above a level.

Expectation propagation turns such evidence into pseudo-observations of e, from which e is kriged.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ...kriging.factor import Factor
from ...kriging.system import KrigingSystem
from ...model.covariance import Covariance
from ...model.variogram import Structure, VariogramModel
from ...runtime import Progress
from ...space.search import Finder, Search

_COVARIANCE = Covariance.of(VariogramModel((Structure("matern", 1.0, 1.0, 1.5),)))
# Few of a place's nearest samples are telling, so a line is solved whole where that is quick.
_MOST_AT_ONCE = 450
_NEIGHBOURS = 40
# Short lines are solved together, up to this many samples.
_BATCH = 120
_SWEEPS, _FURTHER_SWEEPS = 5, 2
_DAMPING = 0.7
_LEAST_PRECISION = 1e-3


@dataclass(frozen=True, eq=False)
class Posterior:
    """The pseudo-observations of e, what the others say at each, and how well they foretell it."""

    systems: list[KrigingSystem]
    move: np.ndarray
    spread: np.ndarray
    scores: np.ndarray
    # Of each one: its precision, that times its value, and the others' mean and variance there.
    state: np.ndarray


class _Batch:
    def __init__(self, rows: np.ndarray, places: np.ndarray) -> None:
        self.rows, self.places = rows, places[rows]
        self._others, self._covariances = None, np.zeros((0, 0))
        if len(rows) > _MOST_AT_ONCE:
            self.finder = Finder(self.places, Search(_NEIGHBOURS))
            self._others = self.finder.find(self.places, leave_out=np.arange(len(rows)))
        else:
            self.finder = Finder(self.places, Search())
            # Kept, because hundreds of sweeps differ only on the diagonal.
            lags = (each[:, None] - each for each in self.places.T)
            self._covariances = _COVARIANCE.terms[0].at(*lags)

    def system(self, values: np.ndarray, noise: np.ndarray) -> KrigingSystem:
        return KrigingSystem(self.places, values, _COVARIANCE, np.zeros((len(values), 0)), noise)

    def from_others(self, values: np.ndarray, noise: np.ndarray) -> np.ndarray:
        """The mean and the variance of e at each sample, without that sample."""
        if self._others:
            nothing = np.zeros((len(values), 0))
            found = self.system(values, noise).solve(self._others, self.places, nothing)
            return _moments(found.estimates[:, 0], found.variance)
        factor = Factor.of((self._covariances + np.diag(noise)).T)
        if factor is None:
            return _moments(*np.full((2, len(values)), np.nan))
        inverse = factor.forward(np.eye(len(values)))
        variance = 1 / np.einsum("ij,ij->j", inverse, inverse)
        return _moments(values - variance * (inverse @ values @ inverse), variance - noise)


class LatentField:
    """A sample is above if `probits` + `order`·e + an independent rest exceeds zero.

    Places are in ranges of e. Those of different `lines` must lie far apart.
    """

    def __init__(
        self, places: np.ndarray, lines: np.ndarray, probits: np.ndarray, order: np.ndarray
    ) -> None:
        self._probits, self._order = probits, order
        self._batch_of, filled = np.zeros(lines.max() + 1, dtype=int), [0]
        for line, count in zip(*np.unique(lines, return_counts=True)):
            if filled[-1] and filled[-1] + count > _BATCH:
                filled.append(0)
            filled[-1] += count
            self._batch_of[line] = len(filled) - 1
        self._batches = [
            _Batch(np.flatnonzero(self._batch_of[lines] == number), places)
            for number in range(len(filled))
        ]

    def settle(
        self, above: np.ndarray, progress: Progress, start: Posterior | None = None
    ) -> Posterior:
        """`above` is the probability that each sample is above, by its own evidence alone.

        `start` is a posterior from nearly the same probabilities, which saves sweeps.
        """
        state = start.state.copy() if start else np.outer((0.0, 0.0, 0.0, 1.0), np.ones(len(above)))
        precision, pull, mean, variance = state
        sweeps = _FURTHER_SWEEPS if start else _SWEEPS
        for sweep in range(sweeps + 1):
            move, spread = shift(mean, variance, self._order)
            deviate = (self._probits + move) / spread
            probability = above * ndtr(deviate) + (1 - above) * ndtr(-deviate) + 1e-12
            if sweep == sweeps:
                break
            rate = self._order / spread
            slope = (
                (2 * above - 1)
                * np.exp(-(deviate**2) / 2)
                / np.sqrt(2 * np.pi)
                / probability
                * rate
            )
            curvature = np.clip(slope * (slope + deviate * rate), _LEAST_PRECISION, 0.99 / variance)
            rest, step = 1 - variance * curvature, _DAMPING if sweep else 1.0
            precision += step * (curvature / rest - precision)
            pull += step * ((slope + mean * curvature) / rest - pull)
            values, noise = pull / precision, 1 / precision
            for batch in self._batches:
                progress.check()
                state[2:, batch.rows] = batch.from_others(values[batch.rows], noise[batch.rows])
        systems = [each.system(values[each.rows], noise[each.rows]) for each in self._batches]
        return Posterior(systems, move, spread, np.log(probability), state)

    def predict(
        self, course: Posterior, places: np.ndarray, lines: np.ndarray, progress: Progress
    ) -> np.ndarray:
        """The mean and the variance of e."""
        moments, numbers = np.empty((2, len(places))), self._batch_of[lines]
        for number in np.unique(numbers):
            chosen = np.flatnonzero(numbers == number)
            near = self._batches[number].finder.find(places[chosen], progress.part(0))
            found = course.systems[number].solve(
                near, places[chosen], np.zeros((len(chosen), 0)), progress=progress.part(0)
            )
            moments[:, chosen] = _moments(found.estimates[:, 0], found.variance)
        return moments


def shift(
    mean: np.ndarray, variance: np.ndarray, order: np.ndarray | float
) -> tuple[np.ndarray, np.ndarray]:
    """How far knowledge of e moves a probit, and the spread that it leaves."""
    return order * mean, np.sqrt(1 - order**2 * (1 - variance))


def _moments(estimates: np.ndarray, variance: np.ndarray) -> np.ndarray:
    variance = np.clip(np.nan_to_num(variance, nan=1.0), 1e-6, 1)
    return np.array([np.nan_to_num(estimates), variance])

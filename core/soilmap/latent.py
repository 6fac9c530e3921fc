"""A standard normal field e, of which each sample shows only whether it is above a level.

Expectation propagation turns such evidence into noisy readings of e, and e is kriged from those.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ..kriging.covariance import ModelCovariance
from ..kriging.search import Finder, Search
from ..kriging.system import KrigingSystem
from ..progress import Progress
from ..variogram.model import Structure, VariogramModel

_COVARIANCE = ModelCovariance(VariogramModel((Structure("matern", 1.0, 1.0, 1.5),)))
# Few of a place's nearest readings are telling, so a line is solved whole where that is quick.
_MOST_AT_ONCE = 450
_NEIGHBOURS = 40
# Short lines are solved together, up to this many readings.
_BATCH = 120
_SWEEPS = 5
_DAMPING = 0.7
_LEAST_PRECISION = 1e-3


@dataclass(frozen=True, eq=False)
class Belief:
    """The readings of e; and for each, what the others say there and how well they foretell it."""

    systems: list[KrigingSystem]
    move: np.ndarray
    spread: np.ndarray
    scores: np.ndarray


class _Batch:
    def __init__(self, rows: np.ndarray, places: np.ndarray) -> None:
        self.rows, self.places = rows, places[rows]
        whole = len(rows) <= _MOST_AT_ONCE
        self.finder = Finder(self.places, Search(0 if whole else _NEIGHBOURS))
        self._others = (
            None if whole else self.finder.find(self.places, leave_out=np.arange(len(rows)))
        )

    def from_others(
        self, values: np.ndarray, noise: np.ndarray
    ) -> tuple[KrigingSystem, np.ndarray]:
        """The system of these readings, and the mean and variance of e at each without it."""
        nothing = np.zeros((len(values), 0))
        system = KrigingSystem(self.places, values, _COVARIANCE, nothing, noise)
        if self._others:
            found = system.solve(self._others, self.places, nothing)
            return system, _moments(found.estimates, found.variance)
        found = system.leave_one_out(np.arange(len(values)))
        return system, _moments(found.estimates, found.variance - noise)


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

    def settle(self, above: np.ndarray, progress: Progress) -> Belief:
        """`above` is the chance that each sample is above, by its own evidence alone."""
        precision, pull, mean = np.zeros((3, len(above)))
        variance = np.ones(len(above))
        systems: list[KrigingSystem] = []
        for sweep in range(_SWEEPS + 1):
            move, spread = shift(mean, variance, self._order)
            deviate = (self._probits + move) / spread
            chance = above * ndtr(deviate) + (1 - above) * ndtr(-deviate) + 1e-12
            if sweep == _SWEEPS:
                break
            rate = self._order / spread
            slope = (2 * above - 1) * np.exp(-(deviate**2) / 2) / np.sqrt(2 * np.pi) / chance * rate
            curvature = np.clip(slope * (slope + deviate * rate), _LEAST_PRECISION, 0.99 / variance)
            rest, step = 1 - variance * curvature, _DAMPING if sweep else 1.0
            precision += step * (curvature / rest - precision)
            pull += step * ((slope + mean * curvature) / rest - pull)
            systems = []
            for batch in self._batches:
                progress.check()
                rows = batch.rows
                system, (mean[rows], variance[rows]) = batch.from_others(
                    pull[rows] / precision[rows], 1 / precision[rows]
                )
                systems.append(system)
        return Belief(systems, move, spread, np.log(chance))

    def predict(
        self, belief: Belief, places: np.ndarray, lines: np.ndarray, progress: Progress
    ) -> np.ndarray:
        """The mean and the variance of e."""
        moments, numbers = np.empty((2, len(places))), self._batch_of[lines]
        for number in np.unique(numbers):
            chosen = np.flatnonzero(numbers == number)
            near = self._batches[number].finder.find(places[chosen], progress.part(0))
            found = belief.systems[number].solve(
                near, places[chosen], np.zeros((len(chosen), 0)), progress=progress.part(0)
            )
            moments[:, chosen] = _moments(found.estimates, found.variance)
        return moments


def shift(
    mean: np.ndarray, variance: np.ndarray, order: np.ndarray | float
) -> tuple[np.ndarray, np.ndarray]:
    """How far knowledge of e moves a probit, and the spread that it leaves."""
    return order * mean, np.sqrt(1 - order**2 * (1 - variance))


def _moments(estimates: np.ndarray, variance: np.ndarray) -> np.ndarray:
    variance = np.clip(np.nan_to_num(variance, nan=1.0), 1e-6, 1)
    return np.array([np.nan_to_num(estimates[:, 0]), variance])

"""Normal scores where many samples share one value, such as zero or a detection limit.

Such a value stands for a whole interval of scores. The field is simulated on the scale beneath the
ties, and every score in the interval comes back as that value, so realizations keep its share.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import ndtr, ndtri

from ..kriging.kriger import Kriger
from ..progress import Progress
from ..risk.anamorphosis import FARTHEST
from ..risk.ties import wide_intervals
from ..samples import on_exact_sites
from ..transforms import NO_TRANSFORM, NormalScore

_SWEEPS = 8
_DAMPING = 0.6
_LEAST_PRECISION = 1e-3


class Ties:
    """`count` samples of a kriger are tied. `variogram` is of the scores beneath the ties."""

    def __init__(self, kriger: Kriger) -> None:
        self._kriger, samples = kriger, kriger.samples
        values, kinds, counts = np.unique(samples.values, return_inverse=True, return_counts=True)
        low, middle, high = (
            ndtri((np.cumsum(counts) - share * counts) / len(samples)).clip(-FARTHEST, FARTHEST)
            for share in (1, 0.5, 0)
        )
        wide = wide_intervals(low[kinds], high[kinds])
        # However few are tied at the top, as at an upper limit, no score above them is left over.
        wide |= (kinds == len(values) - 1) & (counts[-1] > 1)
        self._tied = np.flatnonzero(wide)
        self._scores, self._low, self._high = middle[kinds], low[kinds][wide], high[kinds][wide]
        flat = np.bincount(kinds, wide) > 0
        self._knots = np.where(flat, (low, high), middle).T.ravel(), np.repeat(values, 2)
        self.count = len(self._tied)
        # Ties leave the scores less than their full variance at every lag, and move their mean.
        self.variogram = kriger.model.variogram.scaled(1 / (self._scores.var() or 1.0))
        self.shift = -float(kriger.scores.values.mean())

    @classmethod
    def of(cls, kriger: Kriger) -> Ties | None:
        """None unless the model is of these samples' own normal scores, and ties matter."""
        transform, values = kriger.model.transform, kriger.samples.values
        if not isinstance(transform, NormalScore) or not np.ptp(values):
            return None
        own = NormalScore.of(values)
        if len(own.values) != len(transform.values) or not np.allclose(
            own.values, transform.values, 1e-12, 0
        ):
            return None
        ties = cls(kriger)
        return ties if ties.count else None

    def values(self, scores: np.ndarray) -> np.ndarray:
        return np.interp(scores, *self._knots)

    def scores(self, thresholds: np.ndarray) -> np.ndarray:
        """Those above which the thresholds are exceeded."""
        return np.interp(thresholds, *self._knots[::-1])

    def honour(self, points: np.ndarray, values: np.ndarray) -> None:
        """Give the points that are exact samples their value in every realization."""
        samples = self._kriger.samples
        known = np.flatnonzero(np.isfinite(values[0]))
        on, sites = on_exact_sites(samples, points[known])
        values[:, known[on]] = samples.values[sites]

    def kriger(self, progress: Progress) -> Kriger:
        """Of the scores beneath the ties.

        Expectation propagation turns each interval into a reading with an error variance: a
        sure one where it surprises its neighbours, and a vague one where it does not.
        """
        given, tied = self._kriger, self._tied
        mean = None if given.model.mean is None else given.model.mean + self.shift
        model = replace(given.model, variogram=self.variogram, transform=NO_TRANSFORM, mean=mean)
        values = self._scores.copy()
        errors = np.zeros(len(values)) if given.scores.errors is None else given.scores.errors
        others, readings = np.array([[0.0], [1.0]]), np.zeros((2, len(tied)))
        for sweep in progress.each(range(_SWEEPS + 1)):
            step = _DAMPING if sweep else 1.0
            readings += step * (_readings(others[0], others[1], self._low, self._high) - readings)
            values, errors = values.copy(), errors.copy()
            values[tied], errors[tied] = readings[1] / readings[0], 1 / readings[0]
            samples = replace(given.samples, values=values, errors=errors)
            kriger = Kriger(samples, model, given.search, given.covariates)
            if sweep < _SWEEPS:
                found = kriger.leave_one_out(tied, progress.part(0))
                variance = np.nan_to_num(found.score_variance, nan=1.0).clip(1e-4)
                others = np.array([np.nan_to_num(found.score), variance])
        return kriger


def _readings(
    mean: np.ndarray, variance: np.ndarray, low: np.ndarray, high: np.ndarray
) -> np.ndarray:
    """The precision, and that times the value, of a reading that tells as much as the interval."""
    deviation = np.sqrt(variance)
    # Farther off, the interval's probability would be lost to rounding.
    near = np.clip(mean, low - 5 * deviation, high + 5 * deviation)
    ends = (np.array([low, high]) - near) / deviation
    densities = np.exp(-(ends**2) / 2) / math.sqrt(2 * math.pi) / (ndtr(ends[1]) - ndtr(ends[0]))
    move = densities[0] - densities[1]
    left = 1 + ends[0] * densities[0] - ends[1] * densities[1] - move**2
    precision = np.maximum((1 / left.clip(1e-6) - 1) / variance, _LEAST_PRECISION)
    pull = (near + move * deviation) * (precision + 1 / variance) - mean / variance
    return np.array([precision, pull])

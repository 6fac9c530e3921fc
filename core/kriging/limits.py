"""Kriging from observations that are only intervals, by expectation propagation (Minka 2001).

Each interval becomes a pseudo-observation with an error variance, which moves what the others
predict there just as the interval would: a precise one where it surprises them, a vague one if not.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import diags, vstack
from scipy.sparse.linalg import lsqr
from scipy.special import log_ndtr, ndtr

from ..data.censoring import (
    ABOVE,
    BELOW,
    beyond,
    censored_normal,
    moments_beyond,
    pseudo_observation,
)
from ..data.observations import Observations
from ..data.samples import Samples, on_exact_sites
from ..data.transforms import NORMAL_NODES, NORMAL_WEIGHTS
from ..inference.likelihood import Likelihood
from ..model.covariance import Covariance
from ..model.prediction import DEVIATES, Prediction
from ..model.variogram import VariogramModel

_MOST_SWEEPS = 25
_DAMPING = 0.7
# In standard deviations of the predictions.
_SETTLED = 0.01
_FAR = 40.0


@dataclass(frozen=True, eq=False)
class Limits:
    """What was `observed` on the model's scale, and the same with `pseudo`-observations.

    `mean` and `deviation` are what the others predict of each interval, in the order of `rows`.
    """

    observed: Observations
    pseudo: Observations
    mean: np.ndarray
    deviation: np.ndarray

    @classmethod
    def settled(
        cls,
        observed: Observations,
        left_out: Callable[[Observations, np.ndarray], tuple[np.ndarray, np.ndarray]],
    ) -> Limits:
        """`left_out` gives the mean and the variance of some rows, each from the other rows."""
        rows, noise = observed.intervals, observed.noise
        centre, spread = censored_normal(observed.values, observed.sides)
        mean, deviation = np.full(len(rows), centre), np.full(len(rows), spread)
        natural = np.zeros((2, len(rows)))
        for sweep in range(_MOST_SWEEPS):
            low, high = (np.array([observed.low[rows], observed.high[rows]]) - mean) / deviation
            ends = np.maximum(low, -_FAR - 2 * abs(high)), np.minimum(high, _FAR + 2 * abs(low))
            precision, pull = pseudo_observation(0.0, 1.0, *ends)
            wanted = np.array([precision, pull * deviation + precision * (mean - centre)])
            natural += (_DAMPING if sweep else 1.0) * (wanted / deviation**2 - natural)
            values, errors = observed.values.copy(), noise.copy()
            values[rows] = centre + natural[1] / natural[0]
            errors[rows] += 1 / natural[0]
            pseudo = observed.read_as(values, errors)
            before, (mean, variance) = mean, left_out(pseudo, rows)
            # Where the search finds no neighbours, the histogram is all that is known.
            mean = np.nan_to_num(mean, nan=centre)
            variance = np.nan_to_num(variance + noise[rows], nan=spread**2)
            deviation = np.sqrt(variance).clip(1e-3 * spread)
            if sweep and np.abs((mean - before) / deviation).max() < _SETTLED:
                break
        return cls(observed, pseudo, mean, deviation)

    @cached_property
    def rows(self) -> np.ndarray:
        return self.observed.intervals

    def among_first(self, count: int) -> Limits | None:
        """Of so many of the first observations; None if all of those are measurements."""
        own, first = self.rows < count, np.arange(count)
        parts = self.observed.take(first), self.pseudo.take(first)
        return Limits(*parts, self.mean[own], self.deviation[own]) if own.any() else None

    def log_likelihood(self, used: np.ndarray) -> float:
        """What turns the likelihood of the `used` pseudo-observations into that of intervals."""
        variance = self.deviation**2 + (self.pseudo.noise - self.observed.noise)[self.rows]
        squares = (self.pseudo.values[self.rows] - self.mean) ** 2 / variance
        edges, sides, widths = self._intervals
        near, far = log_ndtr((sides * (self.mean - edges) - [0 * edges, widths]) / self.deviation)
        terms = near + np.log1p(-np.exp(far - near)) + (squares + np.log(2 * np.pi * variance)) / 2
        return float(terms[np.isin(self.rows, used)].sum())

    def drawn(self, variogram: VariogramModel) -> Observations:
        """With one joint and seeded draw within the intervals.

        Unlike estimates, which are too smooth, it has the variogram of the field.
        """
        observed, values = self.observed, self.observed.values.copy()
        precision = 1 / (self.pseudo.noise - observed.noise)[self.rows]
        likelihood = Likelihood(observed, 1000, len(observed))
        whitener = likelihood.whitener(Covariance.of(variogram), observed.noise)
        system = vstack([whitener[:, self.rows], diags(np.sqrt(precision))], "csr")
        normals = np.random.default_rng(0).normal(size=system.shape[0])
        shares = ndtr(lsqr(system, normals)[0] * np.sqrt(precision + self.deviation**-2))
        values[self.rows] = self.within(slice(None), shares)
        return observed.read_as(values)

    def honoured(self, found: Prediction, points: np.ndarray) -> Prediction:
        """On a censored sample the distribution ends at the limit, as no normal one does."""
        on, own = on_exact_sites(self._sites, points)
        served = np.isfinite(found.score[on])
        on, own = on[served], own[served]
        if not len(on):
            return found
        values = found.transform.inverse(self.within(own, ndtr(NORMAL_NODES)[:, None]))
        quantiles = found.transform.inverse(self.within(own, ndtr(DEVIATES)[:, None]))
        # About one of them, so that equal values average to themselves exactly.
        estimate = values[0] + NORMAL_WEIGHTS @ (values - values[0])
        summary = found.summarised().copy()
        summary[on] = np.c_[estimate, NORMAL_WEIGHTS @ (values - estimate) ** 2, quantiles.T]
        return replace(found, summary=summary)

    def honour(self, scores: np.ndarray, points: np.ndarray) -> None:
        """The same for realizations, shaped (realizations, points), in place."""
        on, own = on_exact_sites(self._sites, points)
        intervals = self._intervals[:, own]
        mean, variance = moments_beyond(self.mean[own], self.deviation[own], *intervals)
        scores[:, on] = self.within(own, ndtr((scores[:, on] - mean) / np.sqrt(variance)))

    @cached_property
    def _sites(self) -> Samples:
        own = self.observed.take(self.rows)
        return Samples(own.points, own.values, own.noise, supports=own.supports)

    @cached_property
    def _intervals(self) -> np.ndarray:
        """The end of each that is nearer its mean, the side of that on which it lies, its width."""
        low, high = self.observed.low[self.rows], self.observed.high[self.rows]
        below = self.mean > (low + high) / 2
        return np.array([np.where(below, high, low), np.where(below, BELOW, ABOVE), high - low])

    def within(self, own: np.ndarray | slice, shares: np.ndarray) -> np.ndarray:
        edges, sides, widths = self._intervals[:, own]
        return beyond(self.mean[own], self.deviation[own], edges, sides, shares, widths)

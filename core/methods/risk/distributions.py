"""From kriged Hermite polynomials to probabilities and quantiles."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.special import ndtr

from ...data.anamorphosis import Anamorphosis, exceedance_terms
from ...data.transforms import NORMAL_NODES, NORMAL_WEIGHTS
from .order import Corrections, in_order
from .remainder import Remainders

# The normal scores at which a place's own curves are tabulated.
LEVELS = np.linspace(-4, 4, 65)
_STEP = LEVELS[1] - LEVELS[0]


@dataclass(frozen=True, eq=False)
class LocalAnamorphoses:
    """Where the mean varies, each place has an `Anamorphosis` of its own: `values` at `LEVELS`."""

    values: np.ndarray

    def coefficients(self, order: int) -> np.ndarray:
        result = np.diff(self.values) @ exceedance_terms(LEVELS[1:] - _STEP / 2, order).T
        result[:, 0] += self.values[:, 0]
        return result

    def value(self, scores: np.ndarray) -> np.ndarray:
        return _interpolated(self.values, scores)

    def scores_above(self, thresholds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        scores = np.reshape(
            [_crossing(self.values, each) for each in thresholds],
            (len(thresholds), len(self.values)),
        )
        return scores.T, np.zeros(len(thresholds), dtype=bool)


@dataclass(frozen=True, eq=False)
class LocalDistributions:
    """The kriged polynomials, shaped (places, order + 1).

    `known` has the value of each place that is a sample, and NaN for the others.
    """

    polynomials: np.ndarray
    known: np.ndarray
    anamorphosis: Anamorphosis | LocalAnamorphoses
    remainders: Remainders | None

    def exceedance(self, thresholds: Sequence[float]) -> tuple[np.ndarray, Corrections]:
        """The probability of exceeding each threshold, in a column for each."""
        limits, exact = np.asarray(thresholds, dtype=float), np.isfinite(self.known)
        scores, of_medians = self.anamorphosis.scores_above(limits)
        raw = self._above(scores)
        raw[exact] = self.known[exact, None] > limits
        proper = np.empty_like(raw)
        # A block's median and its mean need keep no order with each other.
        for alike in (of_medians, ~of_medians):
            proper[:, alike] = in_order(raw[:, alike], limits[alike])
        return proper, Corrections.between(raw, proper)

    def quantile(self, deviate: float) -> np.ndarray:
        scores = _crossing(-self._at_levels, -ndtr(-deviate))
        return np.where(np.isfinite(self.known), self.known, self.anamorphosis.value(scores))

    @cached_property
    def _at_levels(self) -> np.ndarray:
        return in_order(self._above(LEVELS), LEVELS)

    def _above(self, scores: np.ndarray) -> np.ndarray:
        """For scores that all places share, or for a row of them at each."""
        if scores.ndim > 1:
            return _interpolated(self._at_levels, scores)
        series = self.polynomials @ exceedance_terms(scores, self.polynomials.shape[1] - 1)
        return series + self.remainders.above(scores) if self.remainders else series


@dataclass(frozen=True, eq=False)
class NormalDistributions(LocalDistributions):
    """An area's score is taken as normal, about the estimate and with its variance.

    A sum of functions of single samples cannot say that many samples together pin a mean down: the
    series would leave a large area a probability of a few per cent ten standard errors away.
    `terms` are the Hermite coefficients of the anamorphosis.
    """

    estimate: np.ndarray
    variance: np.ndarray
    terms: np.ndarray

    def quantile(self, deviate: float) -> np.ndarray:
        return self.anamorphosis.value(self._centre + deviate * self._deviation)

    def _above(self, scores: np.ndarray) -> np.ndarray:
        return ndtr((self._centre[:, None] - scores) / self._deviation[:, None])

    @cached_property
    def _deviation(self) -> np.ndarray:
        """That of a score which leaves, on average, the disjunctive kriging variance."""
        squares = np.atleast_2d(self.terms).T ** 2
        return _solved(
            lambda tried: squares.sum(axis=0) - polyval(1 - tried**2, squares, tensor=False),
            self.variance,
            0.5,
            0.5,
        )

    @cached_property
    def _centre(self) -> np.ndarray:
        """The score that keeps the estimate as the mean."""
        spread, value = self._deviation[:, None] * NORMAL_NODES, self.anamorphosis.value
        return _solved(lambda e: value(e[:, None] + spread) @ NORMAL_WEIGHTS, self.estimate, 0, 6)


def _solved(
    rising: Callable[[np.ndarray], np.ndarray], wanted: np.ndarray, middle: float, half: float
) -> np.ndarray:
    """Where a function has the `wanted` values, within `half` of the `middle`; by bisection."""
    found = middle + 0 * wanted
    for step in half * 0.5 ** np.arange(1, 19):
        found = found + np.where(rising(found) > wanted, -step, step)
    return found


def _interpolated(curves: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Each place's curve over `LEVELS` at its own scores; places run along the first axis."""
    steps = ((scores - LEVELS[0]) / _STEP).clip(0, len(LEVELS) - 1 - 1e-12)
    rows = np.arange(len(curves)).reshape(-1, *[1] * (scores.ndim - 1))
    before = np.nan_to_num(steps).astype(int)
    start, end = curves[rows, before], curves[rows, before + 1]
    return start + (steps - before) * (end - start)


def _crossing(curves: np.ndarray, height: float) -> np.ndarray:
    """The score at which each place's rising curve over `LEVELS` passes this height."""
    after, rows = (curves <= height).sum(axis=1).clip(1, len(LEVELS) - 1), np.arange(len(curves))
    start, end = curves[rows, after - 1], curves[rows, after]
    rise = (end - start).clip(1e-100)
    return LEVELS[after - 1] + _STEP * ((height - start) / rise).clip(0, 1)

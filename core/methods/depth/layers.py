"""Depth intervals as weights on a kriged curve, and their means in the units of the field.

A curve is taken back from the model's scale knot by knot, and only then averaged. So a thick
interval is the thickness-weighted mean of its parts, and a thin, rich layer is not lost in it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...data.transforms import NO_TRANSFORM, Transform
from ...model.prediction import Prediction
from .horizons import Horizons
from .knots import mean_weights
from .scales import CurveAverage, KeptMean

_STEPS = 4


@dataclass(frozen=True, eq=False)
class Layers:
    """`intervals`, with a row of `weights` on the `knots` for each.

    At a profile, its `measured` horizons are what they are, and only the rest of an interval is
    kriged: the weights of that are `unknown`. `exact` are the rows of those horizons.
    """

    knots: np.ndarray
    intervals: np.ndarray
    weights: np.ndarray
    unknown: np.ndarray
    measured: np.ndarray
    exact: np.ndarray

    @classmethod
    def of(cls, knots: np.ndarray, intervals: np.ndarray) -> Layers:
        weights = mean_weights(knots, intervals)
        return cls(knots, intervals, weights, weights, np.empty((0, 2)), np.empty(0, int))

    def at_profile(self, horizons: Horizons, exact: np.ndarray) -> Layers:
        measured = horizons.intervals[exact]
        inside = np.isclose(overlaps(self.intervals, measured), np.diff(measured).T)
        shares = inside * np.diff(measured).T / np.diff(self.intervals)
        shares /= np.maximum(shares.sum(axis=1, keepdims=True), 1)
        unknown = self.weights - shares @ mean_weights(self.knots, measured)
        unknown[np.abs(unknown) < 1e-9] = 0
        return Layers(self.knots, self.intervals, self.weights, unknown, measured, exact)

    def means(self, curves: np.ndarray, observed: np.ndarray, room: np.ndarray) -> np.ndarray:
        """Over each interval, of `curves` that run along the last axis.

        At a profile they are first made to keep the `observed` means of its horizons, by a shift
        within each horizon that is in proportion to the `room` at each knot.
        """
        if not (len(self.measured) and len(curves)):
            return curves @ self.weights.T
        both, count = np.vstack([self.intervals, self.measured]), len(self.intervals)
        shares = overlaps(both, self.measured) / np.diff(both)
        common = both[:, None].clip(self.measured[:, :1], self.measured[:, 1:])[shares > 0]
        shares[shares > 0] *= mean_weights(self.knots, common) @ room.ravel()
        means = curves @ mean_weights(self.knots, both).T
        gains = shares[:count] @ np.linalg.pinv(shares[count:], 1e-10)
        return means[..., :count] + (observed - means[..., count:]) @ gains.T


@dataclass(frozen=True, eq=False)
class Scores:
    """On the model's scale, with a row for each place; NaN where there is no estimate.

    `curves` and `curve_variances` are by knot, and `variances` by interval of `layers`. The curves'
    errors are correlated much as their `prior` covariance has it. `companions` are the further
    curves of an average over scales.
    """

    layers: Layers
    curves: np.ndarray
    curve_variances: np.ndarray
    variances: np.ndarray
    prior: np.ndarray
    events: Counter[str]
    companions: Sequence[np.ndarray] = ()

    def prediction(
        self,
        transform: Transform,
        values: np.ndarray,
        average: CurveAverage | None = None,
        kept: KeptMean | None = None,
    ) -> Prediction:
        """Place by place, and within that by interval. `values` are those of all horizons.

        Its score is that of a normal with the interval's mean and variance (after Fenton 1960).
        """
        layers, observed = self.layers, values[self.layers.exact]
        if transform == NO_TRANSFORM:
            means = layers.means(self.curves, observed, np.ones(len(self.prior)))
            return Prediction(means.ravel(), self.variances.ravel(), events=self.events)
        served = np.isfinite(self.curves[:, 0])
        curves, step = self.curves[served], np.sqrt(self.prior.diagonal().mean()) / 2

        def slope(levels: np.ndarray) -> np.ndarray:
            scores = transform.forward(levels)
            return transform.inverse(scores + step) - transform.inverse(scores - step) + 1e-300

        levels = transform.expectation(curves, self.curve_variances[served])
        slopes, variances = slope(levels), self.variances[served]
        low, high = transform.inverse(np.array([-1e100, 1e100]))
        room = np.minimum(levels[:1] - low, high - levels[:1]) + 1e-100
        means = transform.inside(layers.means(levels, observed, room))
        # The rich parts of an interval bring more than their share of its error.
        for layer, (weights, own) in enumerate(zip(layers.unknown, slope(means).T)):
            used = np.flatnonzero(weights)
            prior = self.prior[np.ix_(used, used)] * np.outer(weights[used], weights[used])
            shares = slopes[:, used] / own[:, None]
            variances[:, layer] *= np.einsum("pk,pk->p", shares @ prior, shares)
            variances[:, layer] /= prior.sum() or 1.0
        scores, wanted = curves @ layers.weights.T, transform.forward(means)
        for _ in range(_STEPS):
            gaps = wanted - transform.forward(transform.expectation(scores, variances))
            scores = np.where(variances > 0, scores + gaps, wanted)
            if np.abs(gaps).max(initial=0) < 1e-12 * step:
                break
        corrected = kept.curves(curves, self.curve_variances[served]) if kept else None
        if average and self.companions:
            kriged = [curves, *(each[served] for each in self.companions)]
            corrected = average.curves(levels, kriged, self.curve_variances[served])
        if corrected is not None:
            levels = corrected
            room = np.minimum(levels[:1] - low, high - levels[:1]) + 1e-100
            means = transform.inside(layers.means(levels, observed, room))
        table = np.full((3, *self.variances.shape), np.nan)
        table[:, served] = scores, variances, means
        score, variance, expected = table.reshape(3, -1)
        return Prediction(score, variance, 0.0, transform, events=self.events, expected=expected)


def overlaps(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """By how many cm each of the first intervals overlaps each of the second."""
    return np.diff(first[:, None].clip(second[:, :1], second[:, 1:]))[:, :, 0]

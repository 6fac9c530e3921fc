"""Fits by weighted least squares, to all direct and cross-variograms at once."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...data.observations import Observations
from ...inference.optimum import Slopes
from ...model.covariance import Covariance
from ...model.pairs import Sets
from ...space.places import Places
from .experimental import CrossVariogram
from .model import VARIABLE

_SECTOR = np.linspace(-5 / 6, 5 / 6, 6)


class JointSquares:
    """A criterion for `optimum`, for variables with a variance of 1."""

    def __init__(self, matrix: Sequence[CrossVariogram], weighting: str, noise: float) -> None:
        direct = {each.first: each for each in matrix if each.first == each.second}
        columns, self._floating, start = [], [], 0
        for each in matrix:
            first = start
            for place, variogram in enumerate(each.variograms):
                lag, direction = variogram.lag, variogram.direction
                weights = variogram.pairs / (lag**2 if weighting == "gstat" else 1.0)
                if weighting == "cressie":
                    for number in (each.first, each.second):
                        own = direct[number].variograms[place]
                        if len(own.lag):
                            weights = weights / np.interp(lag, own.lag, own.semivariance).clip(0.1)
                # A dense variable has far more pairs, and would decide the ranges alone.
                weights = weights / (weights.sum() or 1.0)
                azimuth, width = (direction.azimuth, direction.tolerance) if direction else (0, 90)
                observed = variogram.semivariance - noise * (each.first == each.second == 0)
                pair = each.first, each.second
                columns.append(np.broadcast_arrays(lag, observed, weights, azimuth, width, *pair))
                start += len(lag)
            if each.floating and start > first:
                self._floating.append(slice(first, start))
        lag, self._observed, weights, azimuth, width, *pairs = map(np.concatenate, zip(*columns))
        self._weights: np.ndarray = 1000 * weights / weights.sum()
        # A direction is a sector, so the model is averaged across it.
        angles = np.radians(np.c_[azimuth] + np.outer(width, _SECTOR))
        lags = np.column_stack([(lag[:, None] * turn(angles)).ravel() for turn in (np.sin, np.cos)])
        # γᵤᵥ(h) = Cᵤᵥ(0) − Cᵤᵥ(h), from a set of three places: u at h, v at 0 and u at 0.
        kinds = np.repeat([*pairs, pairs[0]], len(_SECTOR), axis=1)
        places = Places.of(np.vstack([lags, 0 * lags, 0 * lags]), **{VARIABLE: kinds.ravel()})
        observed = Observations(places, *np.zeros((3, kinds.size)))
        self._sets = Sets(observed, np.arange(kinds.size).reshape(kinds.shape))

    def __call__(self, covariance: Covariance) -> Slopes:
        apart, _, together, *_ = covariance.over(self._sets)
        misfit = (together - apart).reshape(-1, len(_SECTOR)).mean(axis=1) - self._observed
        for run in self._floating:
            misfit[run] -= np.average(misfit[run], weights=self._weights[run])
        slopes = np.repeat(2 * self._weights * misfit / len(_SECTOR), len(_SECTOR))
        weights = np.outer([-1, 0, 1, 0, 0, 0], slopes)
        return Slopes(float(self._weights @ misfit**2), covariance, [self._sets], [weights])

"""Olea's structural analysis: the variogram of residuals from a drift in moving windows.

It assumes γ(h) = w·h. Successive differences are then independent, so the best drift is a weighted
regression on them, and what that takes from each lag's semivariance is known exactly. For n samples
c apart, at the lag h, it is w·h²/(c(n − 1)) for a linear drift and
w·h²(c²(2n² − 2n − 1) − 2cnh + h²)/(n(n − 1)(n − 2)c³) for a quadratic one.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...farm.driving import RUN
from ...runtime import SILENT, Progress, tr
from .lines import Transect, require_windows

USUAL_WINDOWS = (5, 9, 17)
# Judgement: residuals whose variogram is within a tenth of that expected bear out the drift.
GOOD_MATCH = 0.1
_LARGEST_WINDOW = 100


@dataclass(frozen=True, eq=False)
class DriftTrial:
    """Semivariances at 1, 2, … steps of the residuals from a drift over `terms` samples."""

    degree: int
    terms: int
    lag: np.ndarray
    residual: np.ndarray
    bias: np.ndarray
    slope: float

    @property
    def corrected(self) -> np.ndarray:
        return self.residual + self.bias

    @property
    def mismatch(self) -> float:
        """The root mean squared relative departure from what the straight line implies."""
        # A drift passes through both ends of its window, so the last lag says nothing.
        expected = (self.slope * self.lag - self.bias)[1:-1]
        return float(np.sqrt(np.mean((self.residual[1:-1] / expected - 1) ** 2)))


def structural_analysis(
    transect: Transect, windows: Sequence[float] = (), progress: Progress = SILENT
) -> list[DriftTrial]:
    """Constant, linear and quadratic drifts in each size of window that the lines can hold."""
    cause = tr("The drift windows {windows} are not allowed.")
    require_windows(windows, 5, _LARGEST_WINDOW, cause)
    trials = []
    for terms in progress.each(sorted(set(map(round, windows or USUAL_WINDOWS)))):
        distances, values = _windows(transect, terms)
        if len(distances):
            trials += [_trial(distances, values, degree) for degree in (0, 1, 2)]
    # Values that a drift fits exactly leave only rounding errors.
    least = 1e-20 * float(transect.values.var()) / transect.interval
    return [trial for trial in trials if trial.slope > least]


def best_match(trials: Sequence[DriftTrial]) -> DriftTrial | None:
    """The widest window that matches well, with the simplest drift that does.

    A drift counts only if taking it off lowers the slope: a variogram that levels out, which is no
    sign of drift, is straightened too.
    """
    plain = {trial.terms: trial.slope for trial in trials if not trial.degree}
    good = [
        trial
        for trial in trials
        if trial.mismatch <= GOOD_MATCH
        and (not trial.degree or trial.slope < 0.95 * plain[trial.terms])
    ]
    return min(good, key=lambda trial: (-trial.terms, trial.degree)) if good else None


def _windows(transect: Transect, terms: int) -> tuple[np.ndarray, np.ndarray]:
    lines = [line for line in transect.lines if len(line.samples) >= terms]
    stride = 1 + len(transect) * terms**2 // 20_000_000
    distances, values = (
        np.vstack([np.zeros((0, terms)), *(sliding_window_view(c, terms)[::stride] for c in each)])
        for each in ([line.distances for line in lines], [line.samples.values for line in lines])
    )
    # No window spans a gap that would end a logger's pass.
    unbroken = (np.diff(distances).max(axis=1) / transect.interval).round() < RUN
    return distances[unbroken], values[unbroken]


def _trial(distances: np.ndarray, values: np.ndarray, degree: int) -> DriftTrial:
    along = distances - distances[:, :1]
    gaps, residuals, shapes = np.diff(along), values, []
    # The differences of these two are orthogonal when weighted by 1/gap.
    for shape in (along, along * (along - along[:, -1:]))[:degree]:
        shape = shape / np.sqrt((np.diff(shape) ** 2 / gaps).sum(axis=1, keepdims=True))
        amount = (np.diff(shape) * np.diff(values) / gaps).sum(axis=1, keepdims=True)
        residuals = residuals - amount * shape
        shapes.append(shape)
    steps = range(1, along.shape[1])

    def mean_squares(columns: np.ndarray) -> np.ndarray:
        return np.array([np.mean((columns[:, k:] - columns[:, :-k]) ** 2) for k in steps])

    lag = np.array([np.mean(along[:, k:] - along[:, :-k]) for k in steps])
    taken = sum(map(mean_squares, shapes), 0 * lag)
    residual = mean_squares(residuals) / 2
    slope = float(residual[0] / (lag[0] - taken[0]))
    return DriftTrial(degree, along.shape[1], lag, residual, slope * taken, slope)

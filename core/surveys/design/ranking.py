"""Puts chosen places in order of usefulness, and traces the variance as they are added."""

from __future__ import annotations

import numpy as np

from ...runtime import Progress
from .error_covariance import ErrorCovariance, Sides


def ranked(
    errors: ErrorCovariance,
    points: np.ndarray,
    probes: Sides,
    variance: np.ndarray,
    weights: np.ndarray,
    greatest: bool,
    progress: Progress,
) -> tuple[np.ndarray, np.ndarray]:
    """The order that gains most at each step, and the mean and greatest variance before each."""
    kriged = errors.krige(points)
    rows = errors.between(points, kriged.coefficients, probes)
    among = errors.between(points, kriged.coefficients, errors.sides(points))
    least = 1e-6 * kriged.variance.max() or 1e-300
    np.fill_diagonal(among, kriged.variance + least)
    left, order = np.arange(len(points)), []
    curve = [(variance @ weights, variance.max())]
    while len(left):
        progress.check()
        pivots = np.maximum(among.diagonal(), least)
        stress = weights
        if greatest:
            stress = np.exp((variance - variance.max()) / (0.05 * np.ptp(variance) or 1.0))
        best = int((rows**2 @ stress / pivots).argmax())
        variance = variance - rows[best] ** 2 / pivots[best]
        curve.append((variance @ weights, variance.max()))
        order.append(left[best])
        rest = np.arange(len(left)) != best
        shares = among[rest, best, None] / pivots[best]
        rows, left = rows[rest] - shares * rows[best], left[rest]
        among = among[np.ix_(rest, rest)] - shares * among[best, rest]
    return np.array(order), np.array(curve)


def joined(curve: np.ndarray, start: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """Scale the probes' curves to run between the values that kriging every cell gave."""
    fall = curve[0] - curve[-1]
    shares = np.where(fall > 0, (curve[0] - curve[1:]) / np.where(fall > 0, fall, 1), 1.0)
    return start + shares * (np.array([variance.mean(), variance.max()]) - start)

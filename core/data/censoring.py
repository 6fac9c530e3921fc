"""Values that are known only to lie below a limit, or above one."""

from __future__ import annotations

from math import inf
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ..runtime import InputError, tr

BELOW, ABOVE = -1, 1
# In standard deviations. Farther into a tail, its probability would be lost to rounding.
_DEEPEST = 25.0
_STEPS = 100
_LEAST_PRECISION = 1e-3


def as_censoring(censoring: Any, count: int) -> np.ndarray | None:
    """Checked at the boundary; None if every value is a measurement."""
    if censoring is None:
        return None
    sides = np.asarray(censoring)
    # True could mean either side.
    if sides.dtype == bool or sides.shape != (count,) or not np.isin(sides, (-1, 0, 1)).all():
        raise InputError(
            tr("'censoring' does not hold -1, 0 or 1 for each value."),
            tr("Give -1 for a value below its limit, 1 for one above, and 0 for a measurement."),
        )
    return sides.astype(np.int8) if sides.any() else None


def halved(values: np.ndarray, censoring: np.ndarray | None) -> np.ndarray:
    """With half the limit for each value below one."""
    return values if censoring is None else np.where(censoring == BELOW, values / 2, values)


def merged_limits(
    values: np.ndarray, censoring: np.ndarray | None, groups: np.ndarray
) -> tuple[np.ndarray, np.ndarray | None]:
    """The values to average in each group, and the side of each average.

    That is a limit only if all its values are. Beside a measurement, a non-detect counts half.
    """
    if censoring is None:
        return values, None
    sides = np.trunc(np.bincount(groups, censoring) / np.bincount(groups))
    return halved(values, censoring * (sides[groups] == 0)), sides


def beyond(
    mean: Any, deviation: Any, edges: np.ndarray, sides: np.ndarray, shares: Any, widths: Any = inf
) -> np.ndarray:
    """The quantiles at `shares` of normal variables within `widths` on these sides of the edges."""
    near, far = _ends(mean, deviation, edges, sides, widths)
    tail = np.where(sides == BELOW, shares, 1 - shares).clip(1e-12, 1 - 1e-12)
    inside = near - ndtri(tail * ndtr(near) + (1 - tail) * ndtr(far))
    return edges + sides * deviation * inside.clip(0, near - far)


def moments_beyond(
    mean: Any, deviation: Any, edges: np.ndarray, sides: np.ndarray, widths: Any = inf
) -> tuple[np.ndarray, np.ndarray]:
    """The mean and the variance of the same variables."""
    near, far = _ends(mean, deviation, edges, sides, widths)
    mass = np.sqrt(2 * np.pi) * (ndtr(near) - ndtr(far))
    first, last = np.exp(-(near**2) / 2) / mass, np.exp(-(far**2) / 2) / mass
    left = (1 - near * first + far * last - (first - last) ** 2).clip(1e-6)
    return edges + sides * deviation * (near + first - last), deviation**2 * left


def _ends(
    mean: Any, deviation: Any, edges: np.ndarray, sides: np.ndarray, widths: Any
) -> tuple[np.ndarray, np.ndarray]:
    """By how many deviations the mean lies past the edge, and past the interval's other end."""
    near = (sides * (mean - edges) / deviation).clip(-_DEEPEST)
    return near, np.maximum(near - widths / deviation, -2 * _DEEPEST)


def pseudo_observation(mean: Any, variance: Any, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The precision, and that times the value, of a value that tells as much as the interval."""
    deviation = np.sqrt(variance)
    # Farther off, the interval's probability would be lost to rounding.
    near = np.clip(mean, low - 5 * deviation, high + 5 * deviation)
    ends = (np.array([low, high]) - near) / deviation
    densities = np.exp(-(ends**2) / 2) / np.sqrt(2 * np.pi) / (ndtr(ends[1]) - ndtr(ends[0]))
    move = densities[0] - densities[1]
    left = 1 + ends[0] * densities[0] - ends[1] * densities[1] - move**2
    precision = np.maximum((1 / left.clip(1e-6) - 1) / variance, _LEAST_PRECISION)
    pull = (near + move * deviation) * (precision + 1 / variance) - mean / variance
    return np.array([precision, pull])


def even_shares(count: int) -> np.ndarray:
    """From 0 to 1, evenly spread in any run of them, and without chance."""
    ranks = np.argsort(np.argsort(np.arange(count) * (5**0.5 - 1) / 2 % 1))
    return (ranks + 0.5) / max(count, 1)


def censored_normal(scores: np.ndarray, sides: np.ndarray) -> tuple[float, float]:
    """The likeliest mean and standard deviation, by expectation and maximisation."""
    rows, values, left = np.flatnonzero(sides), scores.copy(), np.zeros(1)
    mean, deviation = scores.mean(), scores.std() or 1.0
    for _ in range(_STEPS):
        values[rows], left = moments_beyond(mean, deviation, scores[rows], sides[rows])
        before = mean, deviation
        mean, deviation = values.mean(), np.sqrt(values.var() + left.sum() / len(values))
        if abs(mean - before[0]) + abs(deviation - before[1]) < 1e-9 * deviation:
            break
    return float(mean), float(deviation)


def spread_out(
    values: np.ndarray, censoring: np.ndarray | None, logarithms: bool = True
) -> np.ndarray:
    """With the censored values spread beyond their limits, as a lognormal distribution has them.

    This serves what needs only the histogram, such as the skewness or a table of normal scores.
    """
    if censoring is None:
        return values
    rows, result = np.flatnonzero(censoring), values.copy()
    # Zeros, and values below them, take no logarithm.
    used = values > 0 if logarithms and values.min() >= 0 and values[rows].min() > 0 else None
    scores = values if used is None else np.log(np.where(used, values, 1))
    part = slice(None) if used is None else used
    mean, deviation = censored_normal(scores[part], censoring[part])
    drawn = beyond(mean, deviation, scores[rows], censoring[rows], even_shares(len(rows)))
    result[rows] = drawn if used is None else np.exp(drawn)
    return result


def are_amounts(values: np.ndarray, censoring: np.ndarray | None) -> bool:
    """What is detected or not is an amount, and cannot be negative."""
    return censoring is not None and BELOW in censoring and values.min() > 0

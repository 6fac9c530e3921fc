"""Curves down a profile, as straight lines between knots that lie closest near the surface."""

from __future__ import annotations

import math

import numpy as np

_STEP, _FEWEST, _MOST = 0.1, 12, 48


def warped(depths: np.ndarray | float, bend: float = 20.0) -> np.ndarray:
    """A scale on which soil changes about evenly: linear well above `bend` cm, then logarithmic."""
    return np.log1p(np.divide(depths, bend))


def evenly_warped(top: float, bottom: float, count: int) -> np.ndarray:
    return np.geomspace(top + 20.0, bottom + 20.0, count) - 20.0


def knots_to(deepest: float) -> np.ndarray:
    count = np.clip(math.ceil(warped(deepest) / _STEP) + 1, _FEWEST, _MOST)
    return evenly_warped(0.0, deepest, int(count))


def point_weights(knots: np.ndarray, depths: np.ndarray) -> np.ndarray:
    """Along a last axis, what each knot gives to a curve's value at each depth."""
    return np.stack([np.interp(depths, knots, unit) for unit in np.eye(len(knots))], axis=-1)


def mean_weights(knots: np.ndarray, intervals: np.ndarray) -> np.ndarray:
    """A row for each interval: what each knot gives to a curve's mean over it."""
    widths = np.diff(knots)
    start, end = ((intervals.T[:, :, None] - knots[:-1]) / widths).clip(0, 1)
    lower = widths * (end**2 - start**2) / 2
    weights = np.zeros((len(intervals), len(knots)))
    weights[:, :-1] = widths * (end - start) - lower
    weights[:, 1:] += lower
    return weights / weights.sum(axis=1, keepdims=True)


def square_root(matrix: np.ndarray, least: float = 1e-9) -> np.ndarray:
    """F of FFᵀ, without the directions that have under `least` of the largest variance."""
    variances, directions = np.linalg.eigh(matrix)
    kept = variances >= least * variances[-1]
    return directions[:, kept] * np.sqrt(variances[kept])

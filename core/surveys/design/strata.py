"""A few places that stand for many."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree


def representatives(points: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """The point nearest the middle of each of up to `most` squares, and how many it stands for."""
    strata = _strata(points, most)
    counts = np.bincount(strata)
    middles = np.column_stack([np.bincount(strata, axis) / counts for axis in points.T])
    return _least_of_each(strata, np.hypot(*(points - middles[strata]).T)), counts


def peaks(cells: np.ndarray, variance: np.ndarray, most: int) -> np.ndarray:
    """Where the variance is greatest in each square, and the area's corners and edges.

    Those are where new samples leave the greatest variance, wherever the old ones lay.
    """
    if len(cells) <= most:
        return np.arange(len(cells))
    strata = _strata(cells, most)
    # A cell on the edge has to look farther for its neighbours, and one in a corner farther still.
    exposure = cKDTree(cells, balanced_tree=False).query(cells, [min(9, len(cells))])[0][:, 0]
    outermost = _least_of_each(strata, -exposure)
    edge = outermost[exposure[outermost] > 1.1 * np.median(exposure)]
    return np.union1d(_least_of_each(strata, -variance), edge)


def _strata(points: np.ndarray, most: int) -> np.ndarray:
    """The number of each point's square, for nearly the smallest squares that are few enough."""
    if len(points) <= most:
        return np.arange(len(points))
    offsets = points - points.min(axis=0)
    side, kept = float(offsets.max()) / math.sqrt(most) * 1.05, np.zeros(len(points), dtype=np.intp)
    for _ in range(8):
        squares = (offsets / side).astype(np.int64)
        keys, strata = np.unique(squares[:, 0] << 31 | squares[:, 1], return_inverse=True)
        if kept.max() < len(keys) <= most:
            kept = strata
        if 0.85 * most <= len(keys) <= most:
            break
        side *= math.sqrt(len(keys) / (0.95 * most))
    return kept


def _least_of_each(strata: np.ndarray, values: np.ndarray) -> np.ndarray:
    order = np.lexsort((values, strata))
    return order[np.r_[True, np.diff(strata[order]) > 0]]

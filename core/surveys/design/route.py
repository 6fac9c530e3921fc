"""The order in which to visit points."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ...runtime import SILENT, Progress

_MOST_TO_SHORTEN = 10_000
_PASSES = 12


def route_length(points: np.ndarray) -> float:
    return float(np.hypot(*np.diff(points, axis=0).T).sum())


def serpentine(rows: np.ndarray, along: np.ndarray) -> np.ndarray:
    """Row by row from the last, turning at the end of each."""
    rank = np.unique(-rows, return_inverse=True)[1]
    return np.lexsort((np.where(rank % 2, -along, along), rank))


def walking_order(points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
    """The points in the given order, which is easy to follow, unless another is a tenth shorter.

    That is so where rows are cut by bays, holes or the gaps between fields.
    """
    shorter = _untangled(points, progress) if 3 < len(points) <= _MOST_TO_SHORTEN else points
    return shorter if route_length(shorter) < 0.9 * route_length(points) else points


def _untangled(points: np.ndarray, progress: Progress) -> np.ndarray:
    """Reverse stretches of the walk while that shortens it (2-opt). The start stays."""
    nearest = cKDTree(points).query(points, 2)[0][:, 1]
    walk, order = points[:, 0] + 1j * points[:, 1], np.arange(len(points))
    for _ in range(_PASSES):
        changed = False
        for leg in range(len(walk) - 1):
            length = abs(walk[leg + 1] - walk[leg])
            if length <= 1.001 * nearest[order[leg : leg + 2]].min():
                continue
            progress.check()
            # Swapping with the leg from each point; the last point has none.
            onward = np.append(np.abs(walk[1:] - walk[leg + 1]) - np.abs(np.diff(walk)), 0)
            change = np.abs(walk - walk[leg]) + onward - length
            change[leg] = 0
            other = int(change.argmin())
            if change[other] < -1e-6 * length:
                stretch = slice(min(leg, other) + 1, max(leg, other) + 1)
                walk[stretch], order[stretch] = walk[stretch][::-1], order[stretch][::-1]
                changed = True
        if not changed:
            break
    return points[order]

"""Which of many polygons holds each of many points."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..runtime import slices
from .polygons import Polygon, oriented
from .ragged import ranges

UNCOVERED = -1
_SCANS_AT_ONCE = 8192


class Cover:
    """Polygons, each with the number of its owner. Where two overlap, neither holds a point."""

    def __init__(self, polygons: Sequence[Polygon], owners: Sequence[int]) -> None:
        rings = [(ring, owner) for each, owner in zip(polygons, owners) for ring in oriented(each)]
        starts = np.vstack([ring for ring, _ in rings])
        ends = np.vstack([np.roll(ring, -1, axis=0) for ring, _ in rings])
        real = (starts != ends).any(axis=1)
        # The edges, each with its polygon on the left.
        self.starts, self.ends = starts[real], ends[real]
        self.owners = np.concatenate([np.full(len(ring), owner) for ring, owner in rings])[real]

    def __call__(self, points: np.ndarray) -> np.ndarray:
        """Each point's owner. It sums the edges crossed to the west; a row shares its scan line."""
        found = np.full(len(points), UNCOVERED)
        northings, rows = np.unique(points[:, 1], return_inverse=True)
        starts, ends = self.starts, self.ends
        low, high = np.minimum(starts[:, 1], ends[:, 1]), np.maximum(starts[:, 1], ends[:, 1])
        west, width = starts[:, 0].min(), np.ptp(starts[:, 0])
        for run in slices(len(northings), _SCANS_AT_ONCE):
            scans = northings[run]
            edges = np.flatnonzero((high > scans[0]) & (low <= scans[-1]))
            first = np.searchsorted(scans, low[edges])
            counts = np.searchsorted(scans, high[edges]) - first
            scan, edge = ranges(counts, first), np.repeat(edges, counts)
            across, rise = (ends[edge] - starts[edge]).T
            crossing = starts[edge, 0] + (scans[scan] - starts[edge, 1]) * across / rise
            keys = 2 * scan + (crossing - west) / width
            order = np.argsort(keys)
            entering = np.where(rise[order] < 0, 1, -1)
            depth = np.r_[0, np.cumsum(entering)]
            owner = np.r_[0, np.cumsum(entering * self.owners[edge[order]])]
            chosen = np.flatnonzero((rows >= run.start) & (rows < run.stop))
            eastings = np.clip((points[chosen, 0] - west) / width, -0.25, 1.25)
            places = np.searchsorted(
                keys[order], 2 * (rows[chosen] - run.start) + eastings, "right"
            )
            inside = (
                (depth[places] == 1) & (owner[places] >= 0) & (owner[places] <= self.owners.max())
            )
            found[chosen] = np.where(inside, owner[places], UNCOVERED)
        return found

"""Visits every pair of points within a distance, block by block, in flat memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist, pdist

from ..progress import SILENT, Progress
from ..threads import map_in_threads, slices

Result = TypeVar("Result")

_BLOCK = 256


@dataclass(frozen=True, eq=False)
class Pairs:
    """The pairs between two blocks of points, or within one. Some lie beyond the reach."""

    points: np.ndarray
    first: np.ndarray
    second: np.ndarray

    @cached_property
    def distance(self) -> np.ndarray:
        if self.first is self.second:
            return pdist(self.points[self.first])
        return cdist(self.points[self.first], self.points[self.second]).ravel()

    @cached_property
    def east(self) -> np.ndarray:
        return self.difference(self.points[:, 0])

    @cached_property
    def north(self) -> np.ndarray:
        return self.difference(self.points[:, 1])

    def difference(self, values: np.ndarray) -> np.ndarray:
        """The value at the first point less that at the second."""
        differences = values[self.first][:, None] - values[self.second]
        if self.first is self.second:
            return differences[np.triu_indices(len(self.first), 1)]
        return differences.ravel()


def over_pairs(
    points: np.ndarray,
    reach: float,
    visit: Callable[[Pairs], Result],
    progress: Progress = SILENT,
) -> Iterator[Result]:
    """Yield `visit` of each block of pairs, in an order that does not depend on the threads."""
    order = cKDTree(points).indices
    blocks = [order[run] for run in slices(len(order), _BLOCK)]
    low = np.array([points[block].min(axis=0) for block in blocks])
    high = np.array([points[block].max(axis=0) for block in blocks])

    def job(number: int) -> list[Result]:
        gaps = np.maximum(np.maximum(low[number:] - high[number], low[number] - high[number:]), 0)
        partners = number + np.flatnonzero(np.hypot(*gaps.T) <= reach * (1 + 1e-6))
        part = progress.part(1 / len(blocks))
        return [
            visit(Pairs(points, blocks[number], blocks[other])) for other in part.each(partners)
        ]

    for results in map_in_threads(job, range(len(blocks)), progress):
        yield from results

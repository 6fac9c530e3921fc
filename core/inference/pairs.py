"""Visits every pair of points within a distance, block by block, in flat memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np
from scipy.sparse import csr_matrix
from scipy.spatial.distance import cdist, pdist

from ..runtime import SILENT, Progress, map_in_threads, slices
from ..space.barriers import Barriers
from ..space.patches import compact_blocks
from ..space.segments import hidden

Result = TypeVar("Result")

# Small blocks waste few pairs beyond the reach; many partners at once keep numpy busy.
_BLOCK = 96
_PARTNERS = 1024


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
        squares = cdist(self.points[self.first], self.points[self.second], "sqeuclidean").ravel()
        return np.sqrt(squares, out=squares)

    @cached_property
    def east(self) -> np.ndarray:
        return self.difference(self.points[:, 0])

    @cached_property
    def north(self) -> np.ndarray:
        return self.difference(self.points[:, 1])

    def hidden(self, barriers: Barriers) -> np.ndarray:
        """Marks the pairs that cannot see each other."""
        marks = hidden(self.points[self.first], self.points[self.second], barriers.segments)
        return self._flat(marks)

    def difference(self, values: np.ndarray) -> np.ndarray:
        """The value at the first point less that at the second."""
        return self._flat(values[self.first][:, None] - values[self.second])

    def _flat(self, table: np.ndarray) -> np.ndarray:
        if self.first is self.second:
            return table[~np.tri(len(table), dtype=bool)]
        return table.ravel()


def over_pairs(
    points: np.ndarray,
    reach: float,
    visit: Callable[[Pairs], Result],
    progress: Progress = SILENT,
) -> Iterator[Result]:
    """Yield `visit` of each block of pairs, in an order that does not depend on the threads."""
    blocks = list(compact_blocks(points, _BLOCK))
    order = np.concatenate(blocks)
    ends = np.cumsum([len(block) for block in blocks])
    east, north = np.ascontiguousarray(points[order, :2].T)

    def job(number: int) -> list[Result]:
        block, later = blocks[number], slice(ends[number], None)
        (west, south), (right, top) = points[block, :2].min(axis=0), points[block, :2].max(axis=0)
        across = np.maximum(np.maximum(west - east[later], east[later] - right), 0)
        up = np.maximum(np.maximum(south - north[later], north[later] - top), 0)
        near = order[later][across * across + up * up <= reach**2 * (1 + 1e-6)]
        partners = [block, *(near[run] for run in slices(len(near), _PARTNERS))]
        part = progress.part(1 / len(blocks))
        return [visit(Pairs(points, block, others)) for others in part.each(partners)]

    for results in map_in_threads(job, range(len(blocks)), progress):
        yield from results


def class_sums(classes: np.ndarray, count: int, terms: Sequence[np.ndarray]) -> np.ndarray:
    """A row of counts for `count` classes, and one of sums for each term. Class `count` is none.

    Twice as fast as `bincount`: neighbouring pairs add to different lanes, so none waits for the
    last one's sum.
    """
    lanes, size = 8 if count < 500 else 1, len(classes)
    offsets, ones, empty = _lanes(lanes, count + 1)
    # The constructor's checks would pass over all the classes twice more.
    table = copy(empty)
    table.indices = np.add(classes, offsets[:size], dtype=np.int32)
    table.indptr = np.int32([0, size])
    sums = np.empty((1 + len(terms), 1, lanes * (count + 1)))
    for row, term in zip(sums, (ones[:size], *terms)):
        table.data = term
        table.toarray(out=row)
    return sums.reshape(len(sums), lanes, -1).sum(axis=1)[:, :-1]


@lru_cache(maxsize=2)
def _lanes(lanes: int, width: int) -> tuple[np.ndarray, np.ndarray, csr_matrix]:
    size = _BLOCK * _PARTNERS
    offsets = np.arange(size, dtype=np.int32) % lanes * width
    return offsets, np.ones(size), csr_matrix((1, lanes * width))

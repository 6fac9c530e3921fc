"""From needs to what a machine can do: its cells, its steps, and areas worth a change of rate."""

from __future__ import annotations

import heapq
from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.sparse import coo_matrix, csr_matrix
from scipy.sparse.csgraph import connected_components

from ..runtime import Progress
from ..space.grid import Grid


@dataclass(frozen=True)
class Machine:
    step: float
    minimum: float
    maximum: float

    def rates(self, needs: np.ndarray | float) -> np.ndarray:
        """Rounded to the step, with halves upwards, and then held between the bounds."""
        if self.step:
            needs = np.floor(np.divide(needs, self.step) + 0.5 + 1e-9) * self.step
        # So that three steps of 0.1 are 0.3.
        return np.clip(np.round(needs, 9), self.minimum, self.maximum)


def summed_over(target: Grid, source: Grid, amounts: np.ndarray) -> np.ndarray:
    """The amounts in the source's cells, shared among the target's by their overlap."""

    def overlaps(offset: float, count: int, source_count: int) -> csr_matrix:
        edges = offset + source.cell_size * np.arange(source_count + 1)
        cuts = target.cell_size * np.arange(count + 1)
        ends = np.unique(np.r_[edges, cuts].clip(max(offset, 0), min(edges[-1], cuts[-1])))
        cells = [np.searchsorted(each, ends[:-1], "right") - 1 for each in (cuts, edges)]
        return csr_matrix((np.diff(ends) / source.cell_size, cells), (count, source_count))

    down = overlaps(target.north - source.north, target.rows, source.rows)
    across = overlaps(source.west - target.west, target.columns, source.columns)
    return (across @ (down @ amounts).T).T


def merged_rates(
    needs: np.ndarray, areas: np.ndarray, machine: Machine, least: float, progress: Progress
) -> np.ndarray:
    """The rate of each cell. One that has no area takes that of the nearest which has."""
    inside = areas > 0
    numbers = np.where(inside, np.cumsum(inside).reshape(inside.shape) - 1, -1)
    pairs = np.hstack([[each[1:].ravel(), each[:-1].ravel()] for each in (numbers, numbers.T)])
    pairs, needs, areas = pairs[:, (pairs >= 0).all(axis=0)], needs[inside], areas[inside]
    groups = merge_areas(areas, needs, machine.rates(needs), pairs, least, progress)
    rates = machine.rates(np.bincount(groups, areas * needs) / np.bincount(groups, areas))
    nearest = ndimage.distance_transform_edt(~inside, return_indices=True)[1]
    return rates[groups][numbers[tuple(nearest)]]


def merge_areas(
    areas: np.ndarray,
    needs: np.ndarray,
    rates: np.ndarray,
    pairs: np.ndarray,
    least: float,
    progress: Progress,
) -> np.ndarray:
    """A group's number for each piece of land. Each column of `pairs` names two that adjoin.

    Neighbours of one rate are a group. Then, smallest first, each group under the `least` area
    joins the neighbour whose need is nearest to its own. Only an island can stay smaller.
    """
    alike = pairs[:, rates[pairs[0]] == rates[pairs[1]]]
    links = coo_matrix((np.ones(alike.shape[1]), tuple(alike)), (len(areas),) * 2)
    count, groups = connected_components(links, directed=False)
    sizes, amounts = (np.bincount(groups, each).tolist() for each in (areas, areas * needs))
    around: list[set[int]] = [set() for _ in range(count)]
    for first, second in groups[pairs].T.tolist():
        if first != second:
            around[first].add(second)
            around[second].add(first)
    least *= 1 - 1e-9
    queue, merges = sorted((size, n) for n, size in enumerate(sizes) if size < least), []
    while queue:
        progress.check()
        size, small = heapq.heappop(queue)
        if size != sizes[small] or not around[small]:
            continue
        need = amounts[small] / size
        _, host = min((abs(amounts[n] / sizes[n] - need), n) for n in around[small])
        for other in around[small]:
            around[other].discard(small)
            if other != host:
                around[other].add(host)
                around[host].add(other)
        around[small] = set()
        sizes[host] += size
        amounts[host] += amounts[small]
        merges.append((small, host))
        if sizes[host] < least:
            heapq.heappush(queue, (sizes[host], host))
    final = np.arange(count)
    for small, host in reversed(merges):
        final[small] = final[host]
    return np.unique(final, return_inverse=True)[1][groups]

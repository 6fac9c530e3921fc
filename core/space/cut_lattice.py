"""A lattice whose links are cut by segments, and from whose nodes places take their values."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..runtime import slices
from .ragged import ranges
from .segments import crossings

_GROWTH = 1.3
_CORNERS = np.array([(0, 0), (1, 0), (0, 1), (1, 1)])
_AROUND = np.array([(east, north) for east in (-1, 0, 1, 2) for north in (-1, 0, 1, 2)])
_TESTS_AT_ONCE = 100_000


def graded_lines(low: float, high: float, step: float, reach: float) -> np.ndarray:
    """`step` apart from `low` to `high`, and ever farther apart for `reach` beyond."""
    # Off the round numbers at which vertices and samples lie.
    even = np.arange(low - 0.3819660113 * step, high + step, step)
    count = np.ceil(np.log1p(reach / step * (_GROWTH - 1)) / np.log(_GROWTH))
    beyond = step * np.cumsum(_GROWTH ** np.arange(count + 1))
    return np.r_[even[0] - beyond[::-1], even, even[-1] + beyond]


class CutLattice:
    """Nodes lie where `lines`, those of x and those of y, cross. Arrays are indexed x first.

    A cell, and a link along either axis, goes by its first node. `cut` marks links by axis.
    Segments that are `solid` go anticlockwise round areas.
    """

    def __init__(self, lines: list[np.ndarray], segments: np.ndarray, solid: np.ndarray) -> None:
        self.lines, self.shape = lines, (len(lines[0]), len(lines[1]))
        self._segments, self._solid = segments, solid
        self.cut = np.zeros((2, *self.shape), dtype=bool)
        own = np.arange(len(segments))
        touched = [(self._cells(segments[:, end]), own) for end in (0, 1)]
        for axis in (0, 1):
            links, numbers = self._crossed(axis)
            if axis == 0:
                self._winding = self._wound(links, numbers)
            within = (links[:, axis] >= 0) & (links[:, axis] < self.shape[axis] - 1)
            links, numbers = links[within], numbers[within]
            self.cut[axis][tuple(links.T)] = True
            touched += [(links, numbers), ((links - _CORNERS[2 - axis]).clip(0), numbers)]
        keys = [self._numbers(cells) * len(segments) + numbers for cells, numbers in touched]
        cells, self._listed = np.divmod(np.unique(np.concatenate(keys)), len(segments))
        self._counts = np.bincount(cells, minlength=self.cut[0].size)
        self._starts = np.cumsum(self._counts) - self._counts

    def locate(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each point: four nodes, their weights, and whether it lies in a solid area.

        The weights are bilinear, among the nodes that the point can see.
        """
        points = points.clip([each[0] for each in self.lines], [each[-1] for each in self.lines])
        cells = self._cells(points)
        east, north = (
            (place - lines[cell]) / np.diff(lines)[cell]
            for place, lines, cell in zip(points.T, self.lines, cells.T)
        )
        weights = np.array(
            [(1 - east) * (1 - north), east * (1 - north), (1 - east) * north, east * north]
        )
        nodes = self._numbers(cells) + self._numbers(_CORNERS)[:, None]
        winding, near = self._winding[nodes[0]], np.flatnonzero(self._counts[nodes[0]])
        if len(near):
            corners = cells[near] + _CORNERS[:, None]
            blocked, entered = self._look(points[near], corners, cells[near][None])
            winding[near] += entered
            weights[:, near] = (weights[:, near] + 1e-9) * ~blocked
            lost = near[blocked.all(axis=0)]
            nodes[0, lost], weights[0, lost] = self._nearest_seen(points[lost], cells[lost]), 1
            weights[:, near] /= weights[:, near].sum(axis=0)
        return nodes, weights, winding > 0

    def _nearest_seen(self, points: np.ndarray, cells: np.ndarray) -> np.ndarray:
        """For points in a sharp corner or a narrow strip. Failing that, simply the nearest."""
        nodes = (cells + _AROUND[:, None]).clip(0, np.array(self.shape) - 1)
        blocked = self._look(points, nodes, nodes[(_AROUND < 2).all(axis=1)])[0]
        distances = np.linalg.norm(self._places(nodes) - points, axis=-1)
        best = np.argmin(distances + blocked * distances.max(axis=0), axis=0)
        return self._numbers(nodes[best, np.arange(len(points))])

    def _look(
        self, points: np.ndarray, nodes: np.ndarray, cells: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Which nodes the segments of the cells hide, and the areas entered from the first node."""
        blocked, places = np.zeros(nodes.shape[:2], dtype=bool), self._places(nodes)
        entered = np.zeros(len(points), dtype=int)
        for rows, numbers in self._tests(cells):
            crossed = crossings(places[:, rows], points[rows], self._segments[numbers])
            node, test = np.nonzero(crossed)
            blocked[node, rows[test]] = True
            np.add.at(entered, rows, crossed[0] * self._solid[numbers])
        return blocked, entered

    def _tests(self, cells: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        for each in self._numbers(cells):
            counts = self._counts[each]
            for run in slices(len(each), _TESTS_AT_ONCE // counts.max(initial=1)):
                rows = np.repeat(np.arange(run.start, run.stop), counts[run])
                yield rows, self._listed[ranges(counts[run], self._starts[each[run]])]

    def _crossed(self, axis: int) -> tuple[np.ndarray, np.ndarray]:
        """The links along an axis that are crossed, some beyond the lattice, and by what."""
        along, across = self._segments[:, :, axis], self._segments[:, :, 1 - axis]
        first, last = np.searchsorted(self.lines[1 - axis], np.sort(across, axis=1)).T
        numbers, line = np.repeat(np.arange(len(along)), last - first), ranges(last - first, first)
        (start, end), (low, high) = along[numbers].T, across[numbers].T
        place = start + (end - start) * (self.lines[1 - axis][line] - low) / (high - low)
        links = np.column_stack([np.searchsorted(self.lines[axis], place) - 1, line])
        return links[:, ::-1] if axis else links, numbers

    def _wound(self, links: np.ndarray, numbers: np.ndarray) -> np.ndarray:
        changes = np.zeros((self.shape[0] + 1, self.shape[1]), dtype=int)
        falling = np.where(self._segments[:, 1, 1] < self._segments[:, 0, 1], 1, -1) * self._solid
        np.add.at(changes, (links[:, 0] + 1, links[:, 1]), falling[numbers])
        return np.cumsum(changes, axis=0)[:-1].ravel()

    def _cells(self, points: np.ndarray) -> np.ndarray:
        found = [np.searchsorted(lines[1:-1], each) for lines, each in zip(self.lines, points.T)]
        return np.column_stack(found)

    def _numbers(self, nodes: np.ndarray) -> np.ndarray:
        return nodes[..., 0] * self.shape[1] + nodes[..., 1]

    def _places(self, nodes: np.ndarray) -> np.ndarray:
        return np.stack([self.lines[axis][nodes[..., axis]] for axis in (0, 1)], axis=-1)

"""Lines as short straight pieces, for quick distances."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

# The nearest piece is among those with the nearest middles.
_CANDIDATES = 3


@dataclass(frozen=True, eq=False)
class Line:
    """Pieces from `starts` to `ends`. Those that follow each other share their end exactly."""

    starts: np.ndarray
    ends: np.ndarray

    @cached_property
    def lengths(self) -> np.ndarray:
        return np.hypot(*(self.ends - self.starts).T)

    @cached_property
    def tree(self) -> cKDTree:
        return cKDTree((self.starts + self.ends) / 2)

    def nearest(self, points: np.ndarray, reach: float = np.inf) -> tuple[np.ndarray, np.ndarray]:
        """Each point's distance, infinite beyond `reach`, and its nearest piece."""
        distances, pieces = np.full(len(points), np.inf), np.zeros(len(points), dtype=np.intp)
        count = len(self.starts)
        found = self.tree.query(
            points, _CANDIDATES, distance_upper_bound=reach + self.lengths.max() / 2
        )[1]
        near = np.flatnonzero(found[:, 0] < count)
        found = np.where(found[near] < count, found[near], found[near, :1])
        east, north = (points[near, axis, None] - self.starts[:, axis][found] for axis in (0, 1))
        run, rise = (step[found] for step in (self.ends - self.starts).T)
        along = np.clip((east * run + north * rise) / (run * run + rise * rise + 1e-300), 0, 1)
        squares = (east - along * run) ** 2 + (north - along * rise) ** 2
        best = np.arange(len(near)), squares.argmin(axis=1)
        distances[near], pieces[near] = np.sqrt(squares[best]), found[best]
        distances[distances > reach] = np.inf
        return distances, pieces

    def paths(self) -> list[np.ndarray]:
        """The vertices of each unbroken stretch, without those that lie on a straight run."""
        breaks = np.flatnonzero((self.starts[1:] != self.ends[:-1]).any(axis=1)) + 1
        paths = []
        for starts, ends in zip(np.split(self.starts, breaks), np.split(self.ends, breaks)):
            headings = np.arctan2(*(ends - starts).T)
            turns = np.r_[True, np.abs(np.diff(headings)) > 1e-6]
            paths.append(np.vstack([starts[turns], ends[-1]]))
        return paths


class Patches:
    """Points grouped into squares, so that a line need not measure those far from it."""

    def __init__(self, points: np.ndarray, side: float) -> None:
        self._points, self._side = points, side
        squares = np.floor(points / side)
        keys = squares - squares[:1]
        _, first, self._patch = np.unique(
            keys[:, 0] * 2**26 + keys[:, 1], return_index=True, return_inverse=True
        )
        self._centres = (squares[first] + 0.5) * side

    def near(self, line: Line, reach: float) -> tuple[np.ndarray, np.ndarray]:
        """The positions of the points within reach of the line, and their distances."""
        bound = reach + 0.71 * self._side + line.lengths.max() / 2
        close = np.isfinite(line.tree.query(self._centres, distance_upper_bound=bound)[0])
        if not close.any():
            return np.zeros(0, dtype=np.intp), np.zeros(0)
        chosen = np.flatnonzero(close[self._patch])
        distances = line.nearest(self._points[chosen], reach)[0]
        within = np.isfinite(distances)
        return chosen[within], distances[within]

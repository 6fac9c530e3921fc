"""Lines as short straight pieces, for quick distances."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

# The nearest piece is among those with the nearest middles.
_CANDIDATES = 8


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

    @cached_property
    def straightened(self) -> tuple[Line, np.ndarray]:
        """The same line with each straight run as one piece, and the run of each of ours."""
        headings = np.arctan2(*(self.ends - self.starts).T)
        broken = (self.starts[1:] != self.ends[:-1]).any(axis=1)
        first = np.r_[True, broken | (np.abs(np.diff(headings)) > 1e-6)]
        return Line(self.starts[first], self.ends[np.r_[first[1:], True]]), np.cumsum(first) - 1

    @cached_property
    def _columns(self) -> np.ndarray:
        run, rise = (self.ends - self.starts).T
        return np.array([*self.starts.T, run, rise, 1 / (run * run + rise * rise + 1e-300)])

    def offsets(
        self, east: np.ndarray, north: np.ndarray, pieces: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Of places from the nearest point of these pieces."""
        west, south, run, rise, inverse = (each.take(pieces) for each in self._columns)
        east, north = east - west, north - south
        along = np.clip((east * run + north * rise) * inverse, 0, 1)
        return east - along * run, north - along * rise

    def nearest(self, points: np.ndarray, limit: float = np.inf) -> tuple[np.ndarray, np.ndarray]:
        """Each point's distance, infinite beyond `limit`, and its nearest piece."""
        distances, pieces = np.full(len(points), np.inf), np.zeros(len(points), dtype=np.intp)
        count = len(self.starts)
        found = self.tree.query(
            points, _CANDIDATES, distance_upper_bound=limit + self.lengths.max() / 2
        )[1]
        near = np.flatnonzero(found[:, 0] < count)
        found = np.where(found[near] < count, found[near], found[near, :1])
        east, north = self.offsets(points[near, :1], points[near, 1:], found)
        squares = east * east + north * north
        best = np.arange(len(near)), squares.argmin(axis=1)
        distances[near], pieces[near] = np.sqrt(squares[best]), found[best]
        distances[distances > limit] = np.inf
        return distances, pieces

    def paths(self) -> list[np.ndarray]:
        """The vertices of each unbroken stretch, without those that lie on a straight run."""
        line = self.straightened[0]
        breaks = np.flatnonzero((line.starts[1:] != line.ends[:-1]).any(axis=1)) + 1
        stretches = zip(np.split(line.starts, breaks), np.split(line.ends, breaks))
        return [np.vstack([starts, ends[-1]]) for starts, ends in stretches]

"""Which of many points lie near a line, and how near.

Points are grouped into small squares, and those into large ones. Each square passes on to its
parts only the pieces of the line that can be the nearest to some place inside it.
"""

from __future__ import annotations

import numpy as np

from ...space.ragged import ranges, runs_of
from .lines import Line

_SQUARES_A_SIDE = 6


class _Squares:
    """`parts` lists what they hold, square by square, from `starts`."""

    def __init__(self, points: np.ndarray, side: float) -> None:
        squares = np.floor(points / side)
        keys = (squares - squares[:1]) @ (2**26, 1)
        self.parts, self.radius = np.argsort(keys, kind="stable"), 0.7072 * side
        self.starts, self.counts = runs_of(keys[self.parts])
        self.centres = (squares[self.parts[self.starts]] + 0.5) * side

    def pass_on(
        self, squares: np.ndarray, pieces: np.ndarray, line: Line, limit: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """From pairs of a square and a piece, square by square, to such pairs for their parts."""
        east, north = line.offsets(self.centres[squares, 0], self.centres[squares, 1], pieces)
        distances, (starts, counts) = np.hypot(east, north) + 1e-300, runs_of(squares)
        least = np.repeat(np.minimum.reduceat(distances, starts), counts)
        places = np.where(distances == least, np.arange(len(least)), 0)
        best = np.repeat(np.maximum.reduceat(places, starts), counts)
        # Distance to a piece is convex: it gains on the nearest only as their directions differ.
        east, north = east / distances, north / distances
        gain = np.hypot(east - east[best], north - north[best])
        gain = np.minimum(gain + self.radius / (2 * least + 1e-9 * self.radius), 2) * self.radius
        kept = (distances <= least + gain) & (distances <= limit + self.radius)
        squares, pieces = squares[kept], pieces[kept]
        starts, counts = runs_of(squares)
        squares = squares[starts]
        parts = self.parts[ranges(self.counts[squares], self.starts[squares])]
        starts, counts = (np.repeat(each, self.counts[squares]) for each in (starts, counts))
        return np.repeat(parts, counts), pieces[ranges(counts, starts)]


class Proximity:
    """Points made ready for many lines. `side` is that of the small squares."""

    def __init__(self, points: np.ndarray, side: float) -> None:
        self._east, self._north = np.ascontiguousarray(points.T)
        self._small = _Squares(points, side)
        self._large = _Squares(self._small.centres, _SQUARES_A_SIDE * side)

    def near(self, line: Line, limit: float) -> tuple[np.ndarray, np.ndarray]:
        """The ascending positions of the points within `limit` of the line, and their distances."""
        bound = limit + self._large.radius + line.lengths.max() / 2
        gaps = line.tree.query(self._large.centres, distance_upper_bound=bound)[0]
        close = np.flatnonzero(np.isfinite(gaps))
        if not len(close):
            return close, np.zeros(0)
        bounds = np.minimum(gaps[close] + 2 * self._large.radius + line.lengths.max() / 2, bound)
        lists = line.tree.query_ball_point(self._large.centres[close], bounds, return_sorted=True)
        line, run_of_piece = line.straightened
        places = np.repeat(close, [len(each) for each in lists])
        pieces = run_of_piece[np.concatenate(lists).astype(np.intp)]
        distinct = runs_of(places * len(line.starts) + pieces)[0]
        places, pieces = places[distinct], pieces[distinct]
        for squares in (self._large, self._small):
            places, pieces = squares.pass_on(places, pieces, line, limit)
        east, north = line.offsets(self._east[places], self._north[places], pieces)
        starts, distances = runs_of(places)[0], np.full(len(self._east), np.inf)
        distances[places[starts]] = np.sqrt(np.minimum.reduceat(east**2 + north**2, starts))
        chosen = np.flatnonzero(distances <= limit)
        return chosen, distances[chosen]

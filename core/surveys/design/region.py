"""The land on which samples may be taken."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...runtime import InputError, slices, tr
from ...space.grid import Bounds, bounds_around
from ...space.polygons import Polygon, as_polygons, oriented, signed_area, without_area
from ...space.ragged import ranges


class Outline:
    """The edges of closed rings, cut by horizontal lines."""

    def __init__(self, starts: np.ndarray, ends: np.ndarray) -> None:
        self.starts, self.ends = starts, ends
        self._low = np.minimum(starts[:, 1], ends[:, 1])
        self._high = np.maximum(starts[:, 1], ends[:, 1])

    def transformed(self, origin: np.ndarray, matrix: np.ndarray) -> Outline:
        return Outline((self.starts - origin) @ matrix, (self.ends - origin) @ matrix)

    def contains(self, points: np.ndarray) -> np.ndarray:
        inside = np.zeros(len(points), dtype=bool)
        order = np.argsort(points[:, 1], kind="stable")
        for run in slices(len(points), 20_000):
            east, north = points[order[run]].T
            edge, line = _runs(*np.searchsorted(north, [self._low, self._high]))
            beyond = self._crossing(edge, north[line]) > east[line]
            inside[order[run]] = np.bincount(line[beyond], minlength=len(east)) % 2 == 1
        return inside

    def spans(self, shift: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The whole-number points that lie inside once shifted: rows, first and stop columns."""
        edge, row = _runs(*np.ceil([self._low - shift[1], self._high - shift[1]]).astype(np.int64))
        crossing = self._crossing(edge, row + shift[1]) - shift[0]
        order = np.lexsort((crossing, row))
        columns = np.ceil(crossing[order]).astype(np.int64)
        return row[order][::2], columns[::2], columns[1::2]

    def whole_points(self, shift: np.ndarray) -> np.ndarray:
        """Those points as (column, row), without the shift."""
        rows, first, stop = self.spans(shift)
        span, columns = _runs(first, stop)
        return np.column_stack([columns, rows[span]])

    def _crossing(self, edge: np.ndarray, north: np.ndarray) -> np.ndarray:
        start, step = self.starts[edge], self.ends[edge] - self.starts[edge]
        return start[:, 0] + (north - start[:, 1]) * step[:, 0] / step[:, 1]


class Region(Outline):
    """Polygons that do not overlap."""

    def __init__(self, polygons: Sequence[Polygon]) -> None:
        self.polygons, rings = polygons, [ring for each in polygons for ring in oriented(each)]
        self.area = sum(map(signed_area, rings))
        if not self.area > 0:
            raise without_area()
        self.vertices = np.vstack(rings)
        following = np.vstack([np.roll(ring, -1, axis=0) for ring in rings])
        super().__init__(self.vertices, following)

    @classmethod
    def of(cls, area: Any) -> Region:
        """From a ring of (x, y), a polygon's rings with the outer first, or a list of polygons."""
        if isinstance(area, Region):
            return area
        region = cls(as_polygons(area))
        if abs(region._scanned_area() / region.area - 1) > 0.01:
            raise InputError(
                tr("The rings of the area cross or overlap."),
                tr(
                    "List each ring's corners in order, and put each outer ring in its own polygon."
                ),
            )
        return region

    def _scanned_area(self) -> float:
        """What the outline encloses, which is not `area` if rings cross or overlap."""
        corner = self.vertices.min(axis=0)
        steps = np.ptp(self.vertices, axis=0) / (1e9, 20_000)
        _, first, stop = self.transformed(corner, np.diag(1 / steps)).spans(np.full(2, 0.5))
        return float((stop - first).sum() * steps.prod())

    @property
    def bounds(self) -> Bounds:
        return bounds_around(self.vertices)

    def touches(self, points: np.ndarray) -> np.ndarray:
        """Inside, or on the edge but for rounding."""
        hair = 1e-7 * math.sqrt(self.area)
        corners = ((1, 1.1), (1.1, -1), (-1, -1.1), (-1.1, 1))
        return np.any([self.contains(points + hair * np.array(c)) for c in corners], axis=0)

    def cover(self, count: int) -> np.ndarray:
        """About `count` points on a square lattice inside."""
        step, corner = math.sqrt(self.area / count), self.vertices.min(axis=0)
        for _ in range(6):
            scaled = self.transformed(corner, np.eye(2) / step)
            points = corner + (scaled.whole_points(np.full(2, 0.5)) + 0.5) * step
            # A strip may slip between the rows.
            if 2 * len(points) >= count:
                break
            step /= 2.3
        return points

    def border(self, step: float) -> np.ndarray:
        """Points along all its rings, no more than `step` apart."""
        sides = self.ends - self.starts
        counts = (np.hypot(*sides.T) // step).astype(np.int64) + 1
        edge, part = _runs(np.zeros_like(counts), counts)
        return self.starts[edge] + sides[edge] * (part / counts[edge])[:, None]

    def partners(
        self, points: np.ndarray, distances: np.ndarray, generator: np.random.Generator
    ) -> np.ndarray:
        """A place inside at each distance from each point, in a random direction; else NaN."""
        result = np.full(points.shape, np.nan)
        for tries in (1, 8, 64, 512):
            open_rows = np.flatnonzero(np.isnan(result[:, 0]))
            for run in slices(len(open_rows), 200_000 // tries):
                rows = open_rows[run]
                angles = generator.uniform(0, 2 * np.pi, (len(rows), tries))
                steps = np.stack([np.sin(angles), np.cos(angles)], axis=-1)
                places = points[rows, None] + distances[rows, None, None] * steps
                inside = self.contains(places.reshape(-1, 2)).reshape(len(rows), tries)
                found = np.flatnonzero(inside.any(axis=1))
                result[rows[found]] = places[found, inside[found].argmax(axis=1)]
        return result


def _runs(first: np.ndarray, stop: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every whole number of each range, with the position of its range."""
    return np.repeat(np.arange(len(first)), stop - first), ranges(stop - first, first)

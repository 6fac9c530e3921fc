"""Polygons as arrays, and the share of each lattice cell that they cover."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from scipy.spatial import ConvexHull

from ..runtime import InputError, tr
from .ragged import ranges

# Rings as (vertices, 2) arrays: the outer one first, then the holes.
Polygon = Sequence[np.ndarray]

_SCANS_A_ROW = 8


def as_polygons(area: Any) -> list[Polygon]:
    """From a ring of (x, y), a polygon's rings with the outer first, or a list of polygons."""
    for nested in ([[area]], [area], area):
        # Whatever is not nested this deeply fails in one of these ways.
        with suppress(TypeError, ValueError):
            polygons = [[np.asarray(ring, float) for ring in polygon] for polygon in nested]
            rings = [ring for polygon in polygons for ring in polygon]
            if all(polygons) and all(r.shape[1:] == (2,) and np.isfinite(r).all() for r in rings):
                return list(polygons)
    raise InputError(
        tr("The area is not a ring, a polygon or a list of polygons."),
        tr("Give each ring as rows of two finite numbers, x and y."),
    )


def signed_area(ring: np.ndarray) -> float:
    """Positive for an anticlockwise ring."""
    east, north = (ring - ring[0]).T
    # The edges at the first vertex, which is the origin, add nothing.
    return float(east[:-1] @ north[1:] - north[:-1] @ east[1:]) / 2


def polygon_area(polygon: Polygon) -> float:
    outer, *holes = (abs(signed_area(ring)) for ring in polygon)
    return outer - sum(holes)


def oriented(polygon: Polygon) -> list[np.ndarray]:
    """With the outer ring anticlockwise and the holes clockwise."""
    rings = (np.asarray(ring, float) for ring in polygon)
    return [
        ring[::-1] if (signed_area(ring) > 0) == (n > 0) else ring for n, ring in enumerate(rings)
    ]


def without_area() -> InputError:
    return InputError(tr("A polygon has no area."), tr("Repair it or leave it out."))


def coverage(
    polygons: Sequence[Polygon], corner: np.ndarray, steps: np.ndarray, shape: tuple[int, int]
) -> np.ndarray:
    """Covered share of each cell of a lattice whose rows rise from its south-west `corner`.

    Exact along rows, and averaged over several scan lines across them.
    """
    rows, columns = shape
    changes = np.zeros((rows, columns + 2))
    for polygon in polygons:
        for number, ring in enumerate(polygon):
            start = (ring - corner) / steps * (1, _SCANS_A_ROW)
            end = np.concatenate([start[1:], start[:1]])
            first, last = (
                _between(np.ceil(pick(start[:, 1], end[:, 1]) - 0.5), rows * _SCANS_A_ROW)
                for pick in (np.minimum, np.maximum)
            )
            counts = (last - first).astype(int)
            edge = np.repeat(np.arange(len(ring)), counts)
            scan = ranges(counts, first.astype(int))
            run, rise = (end - start)[edge].T
            crossing = start[edge, 0] + (scan + 0.5 - start[edge, 1]) * run / rise
            column, fraction = np.divmod(_between(crossing, columns), 1)
            entering = -np.sign(rise) * np.sign(signed_area(ring)) * (-1 if number else 1)
            cell = scan // _SCANS_A_ROW, column.astype(int)
            np.add.at(changes, cell, entering * (1 - fraction))
            np.add.at(changes, (cell[0], cell[1] + 1), entering * fraction)
    shares = np.cumsum(changes, axis=1)[:, :columns] / _SCANS_A_ROW
    return np.where(shares > 1e-9, np.minimum(shares, 1), 0.0)


def _between(values: np.ndarray, most: int) -> np.ndarray:
    """From 0 to `most`. On a few values `np.clip` takes ten times as long."""
    return np.minimum(np.maximum(values, 0), most)


def convex_hull(points: np.ndarray) -> np.ndarray:
    """The hull's ring, anticlockwise. The points must not lie on one line."""
    return points[ConvexHull(points - points[0]).vertices]

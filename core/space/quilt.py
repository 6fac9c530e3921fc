"""The land cut into square patches, small where samples are dense, which overlap and blend.

The patches are the leaves of a quadtree. It follows the samples alone, so a place has the same
estimate in every map.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from .neighbourhoods import grouping_order
from .ragged import ranges

# Judgement: a patch reaches a tenth of its side beyond its edge, which hides that in a shaded
# relief, and half in a void or in a survey that is a quarter gaps, where adjoining patches differ
# more.
_NARROW, _WIDE, _SHARE_OF_GAPS = 0.1, 0.5, 0.25
# Shares of a side that lie off any grid which the samples may lie on.
OFF_GRID = np.array([0.3819660113, 0.4142135624])
_CORNERS = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)]) / 4
_DEEPEST, _PROBES = 48, 200
_MOST_BINS_A_SIDE = 255


class Quilt:
    """For sets of samples, each with the `usual` and the `most` that a patch's circle may hold.

    That is the circle round the patch and its halo. `centres`, `sides` and `radii` have a row for
    each patch.
    """

    def __init__(self, trees: Sequence[cKDTree], usual: Sequence[int], most: Sequence[int]) -> None:
        low = np.min([tree.mins for tree in trees], axis=0)
        extent = float((np.max([tree.maxes for tree in trees], axis=0) - low).max()) or 1.0
        radii = [_usual_radius(*each, extent) for each in zip(trees, usual)]
        densest = int(np.argmin(radii))
        halo = _WIDE if _has_gaps(trees[densest], radii[densest], usual[densest]) else _NARROW
        self._radius = _radius(halo)
        usual_side = radii[densest] / self._radius
        side = usual_side * 2 ** np.ceil(np.log2(8 * extent / usual_side))
        centres = low[None] + extent * OFF_GRID
        self._bounds = centres[0] - side / 2, centres[0] + side / 2
        leaves = []
        for depth in range(_DEEPEST):
            counts = np.array([_within(tree, centres, self._radius * side) for tree in trees])
            full = (most < counts.T).any(axis=1) & (depth + 1 < _DEEPEST)
            void = (usual >= 2 * counts.T).all(axis=1) & (side > 1.5 * usual_side)
            for tree, count in zip(trees, most):
                full[void] |= _within(tree, centres[void], _radius(_WIDE) * side) > count
            rows = np.column_stack([centres, np.full((len(centres), 2), (side, halo))])
            rows[void, 3] = _WIDE
            leaves.append(rows[~full])
            centres, side = (centres[full, None] + side * _CORNERS).reshape(-1, 2), side / 2
            if not len(centres):
                break
        self._east, self._north, self.sides, self._halos = np.vstack(leaves).T.copy()
        self.centres = np.column_stack([self._east, self._north])
        self.radii = _radius(self._halos) * self.sides

    def __len__(self) -> int:
        return len(self.sides)

    def cover(self, targets: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each patch, in order, with each target that it reaches and its share in that target."""
        east, north = (
            targets[:, axis].clip(self._bounds[0][axis], self._bounds[1][axis]) for axis in (0, 1)
        )
        patches, served, weights = self._reached(east, north, np.arange(len(self)))
        weights /= np.bincount(served, weights, len(targets)).take(served)
        return patches, served, weights

    def square_of(self, targets: np.ndarray, radii: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The centre and side of the largest square about each target with a circle so small."""
        low, root = self._bounds[0], self._bounds[1][0] - self._bounds[0][0]
        sides = root / 2 ** np.ceil(np.log2(self._radius * root / radii).clip(0, _DEEPEST))[:, None]
        return low + (np.floor((targets - low) / sides) + 0.5) * sides, sides[:, 0]

    def _reached(
        self, east: np.ndarray, north: np.ndarray, patches: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The targets are sorted into bins, of which each patch takes a run from some rows."""
        if not len(east):
            return patches[:0], patches[:0], east
        bins = min(int(len(east) ** 0.5) + 1, _MOST_BINS_A_SIDE)
        reach, keys, ends = self.radii[patches] / 2**0.5, [], []
        near = np.ones(len(patches), dtype=bool)
        for axis, centres in ((east, self._east[patches]), (north, self._north[patches])):
            low, high = axis.min(), axis.max()
            near &= (centres + reach >= low) & (centres - reach <= high)
            scale = (bins - 0.5) / (high - low or 1.0)
            keys.append(((axis - low) * scale).astype(np.uint16))
            edges = np.array([centres - reach, centres + reach])
            ends.append(((edges - low) * scale).clip(0, bins - 1).astype(int))
        patches, (left, right), (bottom, top) = patches[near], ends[0][:, near], ends[1][:, near]
        cells = keys[1] * np.uint16(bins) + keys[0]
        starts = np.r_[0, np.cumsum(np.bincount(cells, minlength=bins * bins))]
        heights = top - bottom + 1
        rows = ranges(heights, bottom) * bins
        first = starts[rows + left.repeat(heights)]
        lengths = starts[rows + right.repeat(heights) + 1] - first
        if lengths.sum() > 32 * len(east) + 10_000 and len(east) > 1:
            return self._reached_in_halves(east, north, patches)
        served = grouping_order(cells).take(ranges(lengths, first))
        counts = np.add.reduceat(lengths, np.cumsum(heights) - heights)
        halos = self._halos[patches]
        slope = (
            (0.5 / halos / self.sides[patches]).repeat(counts),
            (0.25 / halos + 0.5).repeat(counts),
        )
        weights = _fading(east.take(served), self._east[patches].repeat(counts), *slope)
        weights *= _fading(north.take(served), self._north[patches].repeat(counts), *slope)
        inside = weights > 0
        return patches.repeat(counts)[inside], served[inside], weights[inside]

    def _reached_in_halves(
        self, east: np.ndarray, north: np.ndarray, patches: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For targets so uneven that most of them share a few bins."""
        halves = np.array_split(np.argsort(east if np.ptp(east) > np.ptp(north) else north), 2)
        parts = [self._reached(east[half], north[half], patches) for half in halves]
        patches, _, weights = map(np.concatenate, zip(*parts))
        served = np.concatenate([half[part[1]] for half, part in zip(halves, parts)])
        order = np.argsort(patches, kind="stable")
        return patches[order], served[order], weights[order]


def _radius(halo: Any) -> Any:
    """Of the circle round a patch and its halo, in sides."""
    return (0.5 + halo) * 2**0.5


def _within(tree: cKDTree, centres: np.ndarray, radius: float) -> np.ndarray:
    return tree.query_ball_point(centres, radius, return_length=True)


def _probes(tree: cKDTree) -> np.ndarray:
    return tree.data[(np.arange(_PROBES) * 0.6180339887 % 1 * tree.n).astype(int)]


def _usual_radius(tree: cKDTree, count: int, extent: float) -> float:
    return float(min(np.median(tree.query(_probes(tree), [count + 1])[0]), extent)) or extent


def _has_gaps(tree: cKDTree, radius: float, usual: int) -> bool:
    """Whether many places between two samples lie far from any."""
    probes = _probes(tree)
    between = probes + OFF_GRID[0] * (np.roll(probes, 1, axis=0) - probes)
    # Among samples at random, one place in fifty lies so far from them all.
    far = tree.query(between)[0] > 2 * radius / usual**0.5
    return bool(far.mean() > _SHARE_OF_GAPS)


def _fading(
    places: np.ndarray, centres: np.ndarray, steepness: np.ndarray, height: np.ndarray
) -> np.ndarray:
    """From 1 at the inner edge of the halo to 0 at its outer edge, level at both. In place."""
    places -= centres
    np.abs(places, out=places)
    places *= steepness
    np.subtract(height, places, out=places)
    places.clip(0, 1, out=places)
    np.subtract(1.5, places, out=centres)
    places *= places
    places *= centres
    return places

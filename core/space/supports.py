"""What is estimated: the value at a point, or the mean over a square block or a polygon.

A support averages the model, without its nugget, between a sample and itself and within itself.
The nugget adds nothing to the variance of an area's mean.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np
from scipy import fft

from ..runtime import InputError, slices, tr
from .polygons import Polygon, as_polygons, coverage, polygon_area, without_area

_LEAST_ORDER, _MOST_BLOCK_SIDE = 3, 32
_POLYGON_NODES = 1200
_MOST_POLYGON_NODES = 12_000
_MOST_LATTICE_CELLS = 160_000


class Semivariance(Protocol):
    """What a support needs of a variogram model."""

    @property
    def finest_scale(self) -> float: ...

    @property
    def least_ratio(self) -> float: ...

    @property
    def isotropic(self) -> bool: ...

    def structured(self, *lags: np.ndarray) -> np.ndarray: ...


class Support:
    """A point, and the base of the other supports."""

    is_point = True

    def nodes(self) -> tuple[np.ndarray, np.ndarray]:
        """Offsets from the target, and their weights, over which the drift is averaged."""
        return np.zeros((1, 2)), np.ones(1)

    def nodes_for(self, detail: float) -> tuple[np.ndarray, np.ndarray]:
        """Like `nodes`, close enough to follow what varies over the distance `detail`."""
        return self.nodes()

    def even_nodes(self) -> tuple[np.ndarray, np.ndarray]:
        """Like `nodes`, for averaging what may jump inside the support."""
        return self.nodes()

    def towards(self, model: Semivariance, *lags: np.ndarray) -> np.ndarray:
        """Mean semivariance between the support and samples at these offsets from its centre."""
        return model.structured(*lags)

    def within(self, model: Semivariance) -> float:
        return 0.0


POINT = Support()


@dataclass(frozen=True)
class Block(Support):
    """A north-up square, integrated by Gauss–Legendre rules that follow the model's scale."""

    size: float
    is_point = False

    def __post_init__(self) -> None:
        if not 0 < self.size < 1e100:
            raise InputError(
                tr("The block size must be greater than zero."),
                tr("Give the side of the square, or leave it empty for point kriging."),
            )

    def nodes(self) -> tuple[np.ndarray, np.ndarray]:
        return self.gauss_nodes(4)

    def nodes_for(self, detail: float) -> tuple[np.ndarray, np.ndarray]:
        # A whole number to each cell of a raster, so that one that is aligned is averaged exactly.
        cells = max(round(self.size / detail), 1)
        side = min(cells * int(np.clip(_MOST_BLOCK_SIDE // cells, 1, 4)), 2 * _MOST_BLOCK_SIDE)
        side = side if self.size > detail / 2 else 2
        steps = self.size * ((np.arange(side) + 0.5) / side - 0.5)
        offsets = np.column_stack([axis.ravel() for axis in np.meshgrid(steps, steps)])
        return offsets, np.full(side**2, 1 / side**2)

    def even_nodes(self) -> tuple[np.ndarray, np.ndarray]:
        # A rank-one lattice: no two nodes share a row or a column.
        count, stride = 76, 29
        shares = (np.outer(np.arange(count), (1, stride)) % count + 0.5) / count
        return self.size * (shares - 0.5), np.full(count, 1 / count)

    def towards(self, model: Semivariance, *lags: np.ndarray) -> np.ndarray:
        (east, north), order = lags, self._order(model)
        if east.dtype == np.float32 and order == _LEAST_ORDER and model.isotropic:
            return self._towards_small(model, east, north)
        offsets, weights = (each.astype(east.dtype) for each in self.gauss_nodes(order))
        total = np.zeros(east.shape, east.dtype)
        for (right, up), weight in zip(offsets, weights):
            part = model.structured(east - right, north - up)
            part *= weight
            total += part
        # The model has a cusp at the sample, which a rule for smooth functions would miss.
        reach = self.size * min(1 / model.least_ratio, 4)
        near = (np.abs(east) < reach) & (np.abs(north) < reach)
        if near.any():
            total[near] = self._split_at_sample(model, east[near], north[near], max(order, 6))
        return total

    def _towards_small(
        self, model: Semivariance, east: np.ndarray, north: np.ndarray
    ) -> np.ndarray:
        """For single precision. Seen from afar a small square may as well face the sample, and
        then the four nodes of Gauss's rule lie at two distances.
        """
        distances, step = np.square(east), np.full(1, self.size / math.sqrt(12), east.dtype)
        distances += np.square(north)
        np.sqrt(distances, out=distances)
        total = model.structured(distances + step, step)
        total += model.structured(distances - step, step)
        total *= 0.5
        near = np.flatnonzero(distances < 2 * self.size)
        if len(near):
            total.put(near, self._split_at_sample(model, east.take(near), north.take(near), 4))
        return total

    def within(self, model: Semivariance) -> float:
        return self.between(model, 0.0, 0.0)

    def between(self, model: Semivariance, east: float, north: float) -> float:
        """Mean semivariance between the block and a copy moved by this lag."""
        # The lag between two points of a segment has a triangular density.
        steps, weights = _rule(max(48, 4 * self._order(model)))
        lags = np.r_[-steps, steps] * self.size
        weights = np.tile(weights * (1 - steps), 2)
        return float(weights @ model.structured(*np.meshgrid(lags + east, lags + north)) @ weights)

    def _order(self, model: Semivariance) -> int:
        return int(
            np.clip(math.ceil(3 + 6 * self.size / model.finest_scale - 0.3), _LEAST_ORDER, 32)
        )

    def gauss_nodes(self, order: int) -> tuple[np.ndarray, np.ndarray]:
        steps, weights = _rule(order)
        east, north = np.meshgrid(steps - 0.5, steps - 0.5)
        offsets = self.size * np.column_stack([east.ravel(), north.ravel()])
        return offsets, np.outer(weights, weights).ravel()

    def _split_at_sample(
        self, model: Semivariance, east: np.ndarray, north: np.ndarray, order: int
    ) -> np.ndarray:
        """Integrate over the four rectangles that meet at the block's point nearest each sample."""
        steps, weights = _rule(order)
        half = self.size / 2

        def axis(offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            cut = np.clip(offsets, -half, half)[:, None]
            nodes = np.hstack([-half + (cut + half) * steps, cut + (half - cut) * steps])
            shares = np.hstack([(cut + half) * weights, (half - cut) * weights]) / self.size
            return offsets[:, None] - nodes, shares

        result = np.empty(len(east))
        for run in slices(len(east), 25_000 // order**2):
            (across, across_shares), (down, down_shares) = axis(east[run]), axis(north[run])
            values = model.structured(*np.broadcast_arrays(across[:, :, None], down[:, None, :]))
            result[run] = np.einsum("sij,si,sj->s", values, across_shares, down_shares)
        return result


class _Lattice:
    """About `wanted` nodes in polygons, weighted by how much of each cell lies inside.

    It follows the polygons' long axis, so that a strip is resolved as well as a square. With
    rasters whose cells are `detail` wide, a compact polygon's lattice follows those instead.
    """

    def __init__(
        self, polygons: Sequence[Polygon], wanted: float, detail: float = math.inf
    ) -> None:
        outline = np.vstack([polygon[0] for polygon in polygons])
        origin = outline.mean(axis=0)
        self._axes = np.linalg.eigh((outline - origin).T @ (outline - origin))[1]
        area = sum(map(polygon_area, polygons))
        north_up = detail < math.inf and area > np.ptp(outline, axis=0).prod() / 4
        self._axes = np.eye(2) if north_up else self._axes
        turned = [[(ring - origin) @ self._axes for ring in polygon] for polygon in polygons]
        corners = (outline - origin) @ self._axes
        low, sides = corners.min(axis=0), np.ptp(corners, axis=0)
        step = math.sqrt(max(area / wanted, sides.prod() / _MOST_LATTICE_CELLS))
        if north_up and step < 2 * detail:
            # A whole number of nodes to a cell, and a hair more so that rounding adds no column.
            step = detail / max(round(detail / step), 1) * (1 + 1e-9)
        fewest = min(8, math.ceil(wanted**0.5))
        columns, rows = (min(max(math.ceil(side / step), fewest), 1000) for side in sides)
        self.steps = sides / (columns, rows)
        self._shares = coverage(turned, low, self.steps, (rows, columns))
        if not self._shares.any():
            self._shares[rows // 2, columns // 2] = 1
        self._shares /= self._shares.sum()
        row, column = np.nonzero(self._shares)
        self.weights = self._shares[row, column]
        self.nodes = (
            origin + (low + (np.column_stack([column, row]) + 0.5) * self.steps) @ self._axes.T
        )

    def weighted(self, weights: np.ndarray) -> _Lattice:
        lattice = copy(self)
        lattice._shares = np.zeros_like(self._shares)
        lattice._shares[self._shares > 0] = weights
        return lattice

    def within(self, model: Semivariance) -> float:
        # The weight of each lag is the lattice's autocorrelation.
        rows, columns = self._shares.shape
        shape = [fft.next_fast_len(2 * side - 1, real=True) for side in (rows, columns)]
        spectrum = fft.rfft2(self._shares, shape)
        # Opposite lags weigh the same, so those that point up count twice.
        up, right = np.arange(rows)[:, None], np.arange(1 - columns, columns)
        weights = fft.irfft2(spectrum.real**2 + spectrum.imag**2, shape)[:rows, right]
        weights[1:] *= 2
        lags = (right * across + up * along for across, along in self._axes * self.steps)
        return float((weights * model.structured(*lags)).sum())


class Area(Support):
    """Polygons, as weighted nodes that follow the model and any rasters with cells of `detail`."""

    is_point = False

    def __init__(
        self, polygons: Sequence[Polygon], model: Semivariance | None, detail: float = math.inf
    ) -> None:
        polygons = [polygon for polygon in as_polygons(polygons) if polygon_area(polygon) > 0]
        if not polygons:
            raise without_area()
        areas = np.array([polygon_area(polygon) for polygon in polygons])
        shares = areas / areas.sum()
        step = min(model.finest_scale / 12 if model else math.inf, detail / 3)
        wanted = min(max(areas.sum() / step**2, _POLYGON_NODES), _MOST_POLYGON_NODES)
        # Small plots far apart would fall through one lattice over them all.
        spread = np.ptp(np.vstack([polygon[0] for polygon in polygons]), axis=0).prod()
        if len(polygons) > 1 and spread / areas.sum() > _MOST_LATTICE_CELLS / _POLYGON_NODES:
            self._lattices = [
                _Lattice([each], max(share * _POLYGON_NODES, 1))
                for each, share in zip(polygons, shares)
            ]
        else:
            self._lattices, shares = [_Lattice(polygons, wanted, detail)], np.ones(1)
        # Every place inside lies this near to a node.
        self.node_radius = max(float(np.hypot(*each.steps)) for each in self._lattices) / 2
        self._weights = np.concatenate(
            [each.weights * share for each, share in zip(self._lattices, shares)]
        )
        nodes = np.vstack([each.nodes for each in self._lattices])
        self.centre = nodes[0] + self._weights @ (nodes - nodes[0])
        self._offsets = nodes - self.centre

    def nodes(self) -> tuple[np.ndarray, np.ndarray]:
        return self._offsets, self._weights

    def part(self, shares: np.ndarray) -> Area:
        """What holds these shares of the nodes, about its own centre. It has no parts itself."""
        weights = self._weights * shares / (self._weights @ shares)
        part, shift, kept = copy(self), weights @ self._offsets, weights > 0
        part.centre = self.centre + shift
        part._offsets, part._weights = self._offsets[kept] - shift, weights[kept]
        if len(self._lattices) == 1:
            part._lattices = [self._lattices[0].weighted(weights)]
        return part

    def towards(self, model: Semivariance, *lags: np.ndarray) -> np.ndarray:
        east, north = lags
        result = np.empty(east.size)
        right, up = np.ascontiguousarray(self._offsets.T)
        for run in slices(east.size, 60_000 // len(right)):
            apart = east.ravel()[run, None] - right, north.ravel()[run, None] - up
            result[run] = model.structured(*apart) @ self._weights
        return result.reshape(east.shape)

    def within(self, model: Semivariance) -> float:
        if len(self._lattices) == 1:
            return self._lattices[0].within(model)
        return float(self.towards(model, *self._offsets.T) @ self._weights)


@lru_cache(maxsize=64)
def _rule(order: int) -> tuple[np.ndarray, np.ndarray]:
    """Gauss–Legendre nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2

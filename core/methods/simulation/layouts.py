"""Where fields are evaluated: on a grid's cells or at scattered places, and within supports."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csc_matrix

from ...data.samples import Samples, coincidence_tolerance
from ...data.table import rows_in
from ...space.grid import Grid, Tile
from ...space.neighbourhoods import fingerprints
from ...space.supports import Area, Block, Support
from .field import Realization

_FEWEST_ACROSS, _MOST_ACROSS = 5, 24
_ACROSS_A_POLYGON = 12
# In cells: a place this near to a centre is on it.
_ROUNDING = 1e-5


@dataclass(frozen=True, eq=False)
class Nodes:
    """`draw` gives a field's values at `points`.

    For areas those have no nugget, and `shares` has the weights: a row an area, a column a node.
    """

    points: np.ndarray
    draw: Callable[[Realization], np.ndarray]
    shares: Any = None
    # Covariates that were given for the nodes.
    known: np.ndarray | None = None


class Scattered:
    """Places are anywhere about the samples, and named by their coordinates."""

    def __init__(self, samples: Samples) -> None:
        self.origin = samples.points[0]
        self.longest, self.shortest = 2 * samples.diagonal or 1.0, samples.spacing / 100

    def names(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        east, north = np.rint(1e4 * (points - self.origin) / self.shortest).astype(np.int64).T
        names = fingerprints(fingerprints(east) + north.astype(np.uint64))
        return names, fingerprints(names)

    def nodes(
        self, points: np.ndarray, support: Support, detail: float, known: np.ndarray | None
    ) -> Nodes:
        if support.is_point:
            names = self._nuggets(points)
            return Nodes(points, lambda field: field.at(points - self.origin, names), None, known)
        offsets, weights = support.nodes()
        if isinstance(support, Block):
            side = nodes_across(support, detail)
            steps = support.size * ((np.arange(side) + 0.5) / side - 0.5)
            offsets = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
            weights = np.full(side**2, 1 / side**2)
        elif isinstance(support, Area):
            # A polygon has far more nodes than this needs, and each costs a sum of waves.
            step = min(
                detail, support.node_radius * math.sqrt(2 * len(weights)) / _ACROSS_A_POLYGON
            )
            east, north = ((offsets - offsets.min(axis=0)) // step).T
            groups = _numbered(east + north * (east.max() + 1))[1]
            moments = np.column_stack([np.bincount(groups, weights * each) for each in offsets.T])
            weights = np.bincount(groups, weights)
            offsets = moments / weights[:, None]
        nodes = (points[:, None] + offsets).reshape(-1, 2)
        shares = _shares(np.arange(len(nodes)).reshape(len(points), -1), weights)
        known = rows_in(known, slice(None), len(weights))
        return Nodes(nodes, lambda field: field.at(nodes - self.origin, None), shares, known)

    def _nuggets(self, points: np.ndarray) -> np.ndarray:
        return self.names(points)[0]


class OnGrid(Scattered):
    """At the centres of cells a field is a single matrix product. Other places are scattered."""

    def __init__(self, grid: Grid, sites: Samples | None) -> None:
        self.grid, self._sites, size = grid, sites, grid.cell_size
        self.origin = np.array([grid.west + size / 2, grid.north - size / 2])
        self.longest, self.shortest = size * math.hypot(grid.rows, grid.columns), size

    def names(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of the nuggets of sites, and of their errors. One on a cell's centre is that cell."""
        cells = self._cells(points, coincidence_tolerance(points))
        own = self.grid.cells + np.arange(len(points), dtype=np.int64)
        return np.where(cells >= 0, cells, own), own + len(points)

    def nodes(
        self, points: np.ndarray, support: Support, detail: float, known: np.ndarray | None
    ) -> Nodes:
        grid = self.grid
        centred = (self._cells(points, _ROUNDING * grid.cell_size) >= 0).all()
        if centred and support.is_point:
            tile, cells = cells_of(grid, points)
            return Nodes(points, lambda field: _taken(field.on(grid, tile), cells), None, known)
        # A node that blocks share cannot have the covariates of each.
        if not (centred and isinstance(support, Block) and known is None):
            return super().nodes(points, support, detail, known)
        # On one lattice with the centres, so that blocks that overlap share their nodes.
        wanted = support.size / nodes_across(support, detail)
        to_a_cell = math.ceil(grid.cell_size / wanted)
        unit = grid.cell_size / to_a_cell
        stride = max(int(wanted / unit), 1)
        half = support.size / (2 * stride * unit)
        steps = np.arange(1 - math.ceil(half + 0.5), math.ceil(half + 0.5))
        weights = (half + 0.5 - np.abs(steps)).clip(0, 1) / (2 * half)
        centres = np.rint((points - self.origin) / grid.cell_size).astype(np.int64) * to_a_cell
        (east, columns), (north, rows) = (_numbered(a[:, None] + stride * steps) for a in centres.T)
        used, members = _numbered(rows[:, :, None] * len(east) + columns[:, None])
        offsets = unit * np.column_stack([east[used % len(east)], north[used // len(east)]])
        return Nodes(
            self.origin + offsets,
            lambda field: _taken(field.crossing(unit * east, unit * north), used),
            _shares(members.reshape(len(points), -1), np.outer(weights, weights).ravel()),
        )

    def _nuggets(self, points: np.ndarray) -> np.ndarray:
        """That of the cell or the site at a place, or else one of its own."""
        names = super().names(points)[0].astype(np.int64)
        if self._sites:
            gaps, sites = self._sites.tree.query(points)
            names = np.where(gaps <= coincidence_tolerance(points), self.grid.cells + sites, names)
        cells = self._cells(points, _ROUNDING * self.grid.cell_size)
        return np.where(cells >= 0, cells, names)

    def _cells(self, points: np.ndarray, tolerance: float) -> np.ndarray:
        """The number of the cell on whose centre each point lies, or -1."""
        grid, offsets = self.grid, points - self.origin
        cells = np.rint(offsets / grid.cell_size)
        gaps, (columns, rows) = np.abs(offsets - cells * grid.cell_size), (cells * (1, -1)).T
        on_centre = gaps.max(axis=1) <= tolerance
        on_centre &= (columns >= 0) & (columns < grid.columns) & (rows >= 0) & (rows < grid.rows)
        return np.where(on_centre, rows * grid.columns + columns, -1).astype(np.int64)


def nodes_across(block: Block, detail: float) -> int:
    """The least number along a side, for nodes that should lie `detail` apart."""
    return min(max(math.ceil(block.size / detail - 1e-6), _FEWEST_ACROSS), _MOST_ACROSS)


def cells_of(grid: Grid, points: np.ndarray) -> tuple[Tile, np.ndarray]:
    """The smallest tile that holds these cell centres, and their numbers within it."""
    columns = ((points[:, 0] - grid.west) / grid.cell_size).astype(int)
    rows = ((grid.north - points[:, 1]) / grid.cell_size).astype(int)
    tile = Tile(
        int(rows.min()), int(columns.min()), int(np.ptp(rows)) + 1, int(np.ptp(columns)) + 1
    )
    return tile, (rows - tile.row) * tile.columns + columns - tile.column


def _taken(lattices: np.ndarray, cells: np.ndarray) -> np.ndarray:
    return lattices.reshape(*lattices.shape[:-2], -1).take(cells, axis=-1)


def _numbered(numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    distinct, places = np.unique(numbers, return_inverse=True)
    return distinct, places.reshape(numbers.shape)


def _shares(members: np.ndarray, weights: np.ndarray) -> csc_matrix:
    areas = np.arange(len(members)).repeat(len(weights))
    return csc_matrix((np.tile(weights, len(members)), (areas, members.ravel())))

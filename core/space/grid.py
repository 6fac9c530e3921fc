"""The raster's geometry: north-up square cells, anchored top left, valued at their centres."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..runtime import InputError, LimitError, figure, tr

MOST_CELLS = 2_000_000_000
MOST_CELLS_A_SIDE = 1_000_000
TILE_SIZE = 256

# West, south, east and north.
Bounds = tuple[float, float, float, float]


@dataclass(frozen=True)
class Tile:
    """A window of a grid, by its top-left cell and its size."""

    row: int
    column: int
    rows: int
    columns: int

    @property
    def window(self) -> tuple[slice, slice]:
        return (
            slice(self.row, self.row + self.rows),
            slice(self.column, self.column + self.columns),
        )


@dataclass(frozen=True)
class Grid:
    """A north-up raster of square cells, anchored at its top left and valued at their centres.

    west, north: the coordinates of that corner, in the distance unit of the samples.
    cell_size: the side of a cell, in the same unit.
    columns, rows: the numbers of cells across and down.

    `covering` makes one from an extent, and `centres` gives the places to predict at.

    >>> grid = Grid.covering((0, 0, 30, 20), cell_size=10)
    >>> grid.rows, grid.columns, grid.centres()[0].tolist()
    (2, 3, [5.0, 15.0])
    """

    west: float
    north: float
    cell_size: float
    columns: int
    rows: int

    @classmethod
    def covering(cls, bounds: Bounds, cell_size: float) -> Grid:
        """The grid over `bounds`, which are (west, south, east, north), with cells of `cell_size`.

        Both are in the distance unit. The grid may overshoot to the east and the south.
        """
        west, south, east, north = bounds
        if not (math.isfinite(cell_size) and cell_size > 0):
            raise InputError(
                tr("The cell size must be greater than zero."),
                tr("Give a positive size, or leave it empty to have one chosen."),
            )
        across, down = (east - west) / cell_size, (north - south) / cell_size
        if not (across * down <= MOST_CELLS and max(across, down) <= MOST_CELLS_A_SIDE):
            raise LimitError(
                tr(
                    "Cells of {size} give a grid of {columns} × {rows}, above the limit of "
                    "2 billion cells, or a million a side."
                ).format(size=figure(cell_size), columns=figure(across), rows=figure(down)),
                tr("Use a larger cell size or a smaller extent. Sizes are in the map's units."),
            )
        # The margin keeps rounding from adding a column to an exact fit.
        columns, rows = (max(math.ceil(cells - 1e-6), 1) for cells in (across, down))
        return cls(west, north, cell_size, columns, rows)

    @property
    def cells(self) -> int:
        return self.rows * self.columns

    @property
    def bounds(self) -> Bounds:
        size = self.cell_size
        return self.west, self.north - self.rows * size, self.west + self.columns * size, self.north

    def tiles(self, size: int = TILE_SIZE) -> Iterator[Tile]:
        for row in range(0, self.rows, size):
            for column in range(0, self.columns, size):
                yield Tile(
                    row, column, min(size, self.rows - row), min(size, self.columns - column)
                )

    def centres(self, tile: Tile | None = None) -> np.ndarray:
        """An (x, y) for each cell, row by row from the top: of one `tile`, by default of all.

        Values at them become a raster by `.reshape(grid.rows, grid.columns)`.
        """
        tile = tile or Tile(0, 0, self.rows, self.columns)
        points = np.empty((tile.rows, tile.columns, 2))
        points[..., 0] = self.west + (tile.column + np.arange(tile.columns) + 0.5) * self.cell_size
        northings = self.north - (tile.row + np.arange(tile.rows) + 0.5) * self.cell_size
        points[..., 1] = northings[:, None]
        return points.reshape(-1, 2)


def bounds_around(points: np.ndarray) -> Bounds:
    (west, south), (east, north) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return west, south, east, north


def round_step(size: float) -> float:
    """The largest of 1, 2, 2.5 and 5 times a power of ten that does not exceed `size`."""
    exponent = math.floor(math.log10(size) + 1e-9)
    steps = (float(f"{step}e{exponent}") for step in (5, 2.5, 2, 1))
    return next(step for step in steps if step <= size * (1 + 1e-8))

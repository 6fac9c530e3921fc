"""Runs any work over a grid, tile by tile on threads, in bounded memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..runtime import SILENT, Progress, map_in_threads
from ..space.grid import TILE_SIZE, Grid, Tile

# From cell centres to named arrays with a row for each centre, and a column for each band if
# there are several. It runs on worker threads.
CellWork = Callable[[np.ndarray, Progress], dict[str, np.ndarray]]
# Marks the cells of a tile that are wanted. It runs on the calling thread.
CellMask = Callable[[Tile], np.ndarray]


def run_tiles(
    grid: Grid,
    work: CellWork,
    mask: CellMask | None = None,
    progress: Progress = SILENT,
    tile_size: int = TILE_SIZE,
) -> Iterator[tuple[Tile, dict[str, np.ndarray]]]:
    """Yield each tile that has wanted cells, with arrays shaped (bands, rows, columns).

    Unwanted cells are NaN. The tiles are the same whatever the number of threads.
    """

    def job(task: tuple[Tile, np.ndarray | None]) -> tuple[Tile, dict[str, np.ndarray]]:
        tile, wanted = task
        cells = tile.rows * tile.columns
        part = progress.part(cells / grid.cells)
        layers = {}
        if wanted is None or wanted.any():
            chosen = slice(None) if wanted is None else wanted.ravel()
            for name, values in work(grid.centres(tile)[chosen], part).items():
                bands = np.full((values.size // len(values), cells), np.nan)
                bands[:, chosen] = values.T
                layers[name] = bands.reshape(-1, tile.rows, tile.columns)
        part.update(1)
        return tile, layers

    tasks = ((tile, mask(tile) if mask else None) for tile in grid.tiles(tile_size))
    return (result for result in map_in_threads(job, tasks, progress) if result[1])

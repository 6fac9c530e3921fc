"""A raster's cells within one parcel, as many as paper can show."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsRectangle
from scipy import ndimage

from ...core.runtime import InputError, tr
from ...core.space.grid import Bounds, Grid, Tile
from ..framework.gdal_errors import gdal_checked
from ..reading.files import open_raster
from ..reading.polygons import PolygonMask, bounds_of

_MOST_CELLS = 800
# In cells: a border runs this far beyond the last centre within it, in a sharp corner.
_FRINGE = 3


@dataclass(frozen=True)
class Raster:
    """One band, which may hold the squares of what is to be shown."""

    source: str
    band: int = 1
    squared: bool = False

    def band_names(self) -> list[str]:
        dataset = self._open()
        return [dataset.GetRasterBand(n + 1).GetDescription() for n in range(dataset.RasterCount)]

    def cells(self, border: QgsGeometry | None) -> Cells | None:
        """None if it has no value there."""
        dataset = self._open()
        west, size, _, north, _, _ = dataset.GetGeoTransform()
        start, stop = np.zeros(2, int), np.array([dataset.RasterXSize, dataset.RasterYSize])
        if border:
            left, bottom, right, top = bounds_of(border)
            start = np.maximum(start, np.floor(np.array([left - west, north - top]) / size))
            stop = np.minimum(stop, np.ceil(np.array([right - west, north - bottom]) / size))
        if (stop <= start).any():
            return None
        stride = min(math.ceil((stop - start).max() / _MOST_CELLS), int((stop - start).min()))
        (column, row), (columns, rows) = map(int, start), map(int, (stop - start) // stride)
        band = dataset.GetRasterBand(self.band)
        with gdal_checked(self._unreadable):
            read = band.ReadAsArray(column, row, columns * stride, rows * stride, columns, rows)
            known = read != band.GetNoDataValue()
        grid = Grid(west + column * size, north - row * size, size * stride, columns, rows)
        area = grid.cell_size**2
        if border:
            inside = PolygonMask([border], grid)(Tile(0, 0, rows, columns))
            known &= inside
            # So that the classes add up to the parcel.
            covered = border.intersection(QgsGeometry.fromRect(QgsRectangle(*grid.bounds)))
            area = covered.area() / max(inside.sum(), 1)
        values = np.where(known, read.astype(float), np.nan)
        values = np.sqrt(np.maximum(values, 0)) if self.squared else values
        return Cells(self, grid, values, area) if np.isfinite(values).any() else None

    def _open(self) -> Any:
        with gdal_checked(self._unreadable):
            return open_raster(self.source)

    def _unreadable(self, _: str) -> InputError:
        return InputError(
            tr("'{name}' cannot be read.").format(name=self.source),
            tr("Keep a map's files together in one folder, or run again."),
        )


@dataclass(frozen=True, eq=False)
class Cells:
    """NaN where there is no value. `level` is the one value of cells that are drawn flat."""

    raster: Raster
    grid: Grid
    values: np.ndarray
    area_each: float
    level: float | None = None

    @property
    def known(self) -> np.ndarray:
        return self.values[np.isfinite(self.values)]

    def bounds(self) -> Bounds:
        """Of those with a value."""
        grid, (rows, columns) = self.grid, np.nonzero(np.isfinite(self.values))
        west, east = grid.west + grid.cell_size * np.array([columns.min(), columns.max() + 1])
        north, south = grid.north - grid.cell_size * np.array([rows.min(), rows.max() + 1])
        return float(west), float(south), float(east), float(north)

    def levelled(self, mean: float) -> Cells:
        """All at `mean` or, if that is not known, at their own."""
        level = mean if math.isfinite(mean) else float(self.known.mean())
        return replace(self, values=0 * self.values + level, level=level)

    def finer(self, zoom: int, fringed: bool, smooth: bool) -> np.ndarray:
        """So that classes have no steps. With a fringe, they reach a border that will clip them."""
        gaps = np.isnan(self.values)
        distances, nearest = ndimage.distance_transform_edt(gaps, return_indices=True)
        values, shown = self.values[tuple(nearest)], distances <= _FRINGE * fringed
        for axis, count in enumerate(values.shape):
            places = ((np.arange(count * zoom) + 0.5) / zoom - 0.5).clip(0, count - 1)
            before = (places if smooth else places + 0.5).astype(int)
            share = np.expand_dims((places - before) * smooth, 1 - axis)
            first, second = (values.take(before + step, axis, mode="clip") for step in (0, 1))
            values, shown = first + share * (second - first), shown.repeat(zoom, axis)
        return np.where(shown, values, np.nan)

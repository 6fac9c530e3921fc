"""Rasters, sampled at any points of the working CRS."""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
from osgeo import gdal

from ...core.runtime import InputError, tr
from ..framework.gdal_errors import gdal_checked
from .files import open_raster
from .frame import Frame
from .inputs import Band, RasterFile

_WINDOW = 1024


class RasterValues:
    """Gives each band's value in the cell that holds each point, or NaN. Thread-safe."""

    def __init__(self, rasters: Sequence[RasterFile], frame: Frame) -> None:
        self._rasters, self._frame = rasters, frame
        self._lock = threading.Lock()
        self._datasets = [_open(raster) for raster in rasters]

    def cell_size(self, place: np.ndarray) -> float:
        """The finest raster's, in the working CRS, near this place."""
        size = math.inf
        for raster, dataset in zip(self._rasters, self._datasets):
            corners = self._frame.unproject(place + np.eye(3, 2), raster.crs)
            cells = _cells(dataset, corners)
            density = abs(np.linalg.det(cells[:2] - cells[2]))
            if density > 0:
                size = min(size, float(f"{density**-0.5:.6g}"))
        return size

    def __call__(self, points: np.ndarray) -> list[np.ndarray]:
        columns: list[np.ndarray] = []
        placed, crs = points, None
        with self._lock:
            for raster, dataset in zip(self._rasters, self._datasets):
                if crs is None or crs != raster.crs:
                    placed, crs = self._frame.unproject(points, raster.crs), raster.crs
                with _reading(raster):
                    columns.extend(_sample(dataset, placed, raster.bands))
        return columns


def _open(raster: RasterFile) -> Any:
    with _reading(raster):
        if raster.provider != "gdal":
            raise RuntimeError(
                tr("it is a '{kind}' layer, not a file").format(kind=raster.provider)
            )
        return open_raster(raster.source)


def _reading(raster: RasterFile) -> AbstractContextManager[None]:
    return gdal_checked(
        lambda reason: InputError(
            tr("The covariate '{name}' cannot be read: {reason}.").format(
                name=raster.name, reason=reason
            ),
            tr("Save it as a GeoTIFF and use that."),
        )
    )


def _cells(dataset: Any, points: np.ndarray) -> np.ndarray:
    """Each point's column and row, with fractions."""
    points = np.nan_to_num(points, nan=1e30, posinf=1e30, neginf=1e30)
    if dataset.GetGCPCount() and not dataset.GetGeoTransform(can_return_null=True):
        transformer = gdal.Transformer(dataset, None, ["METHOD=GCP_POLYNOMIAL"])
        return np.reshape(transformer.TransformPoints(True, points.tolist())[0], (-1, 3))[:, :2]
    west, a, b, north, c, d = dataset.GetGeoTransform()
    return (points - (west, north)) @ np.linalg.inv([[a, c], [b, d]])


def _sample(dataset: Any, points: np.ndarray, bands: Sequence[Band]) -> np.ndarray:
    """A row for each of the first bands."""
    cells = np.floor(_cells(dataset, points) + 1e-9)
    inside = np.flatnonzero(
        ((cells >= 0) & (cells < (dataset.RasterXSize, dataset.RasterYSize))).all(axis=1)
    )
    columns, rows = cells[inside].astype(np.int64).T
    values = np.full((len(bands), len(points)), np.nan)
    stored = [dataset.GetRasterBand(number + 1) for number in range(len(bands))]
    side = _WINDOW if len(bands) <= 16 else _WINDOW // 4
    windows = rows // side * dataset.RasterXSize + columns // side
    for window in np.unique(windows):
        chosen = windows == window
        left, top = int(columns[chosen].min()), int(rows[chosen].min())
        places = rows[chosen] - top, columns[chosen] - left
        box = left, top, int(places[1].max()) + 1, int(places[0].max()) + 1
        for row, band, settings in zip(values, stored, bands):
            all_valid = not settings.uses_nodata and band.GetMaskFlags() == gdal.GMF_NODATA
            valid = all_valid or band.GetMaskBand().ReadAsArray(*box)[places] > 0
            row[inside[chosen]] = np.where(valid, band.ReadAsArray(*box)[places], np.nan)
        # GDAL's block cache would otherwise grow to a twentieth of the computer's memory.
        dataset.FlushCache()
    values[~(np.abs(values) < 1e37)] = np.nan
    for row, band, settings in zip(values, stored, bands):
        row[:] = row * (band.GetScale() or 1.0) + (band.GetOffset() or 0.0)
        for low, high in settings.hidden:
            row[~(row < low) & ~(row > high)] = np.nan
    return values

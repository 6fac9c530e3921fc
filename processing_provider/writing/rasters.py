"""Writes rasters tile by tile, and keeps a small picture of each for styles and reports."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from ...core.kriging.tiles import CellMask, CellWork, run_tiles
from ...core.runtime import InputError, OutputError, Progress, tr
from ...core.space.grid import TILE_SIZE, Grid, Tile
from ..framework.gdal_errors import close_dataset, gdal_checked, write_error
from ..reading.frame import Frame
from . import palettes, styles
from .databases import database_tables
from .formats import ONE_BAND_ONLY
from .outputs import Outputs
from .styling import Style

NODATA = float(np.finfo(np.float32).min)
_PREVIEW_SIDE = 700
_PREVIEW_BANDS = 12
# Sparse: tiles outside the mask take no room, and a cancelled file closes at once.
_TIFF = (
    "TILED=YES",
    "COMPRESS=DEFLATE",
    "PREDICTOR=3",
    "ZLEVEL=1",
    "BIGTIFF=IF_SAFER",
    "INTERLEAVE=BAND",
    "SPARSE_OK=TRUE",
)


@dataclass(frozen=True)
class MapArea:
    grid: Grid
    frame: Frame
    mask: CellMask | None = None


@dataclass(frozen=True)
class Product:
    """One raster. `span` fixes its colour scale; `style` replaces that scale altogether."""

    title: str
    palette: palettes.Palette = palettes.VALUES
    bands: tuple[str, ...] = ("",)
    span: tuple[float, float] | None = None
    style: Style | None = None
    double_precision: bool = False
    # Write it to a scratch file even when it is not an output, for a later step to read.
    needed: bool = False
    # How much each band matters, for when a report cannot show them all. Empty: the first most.
    weights: tuple[float, ...] = ()
    # The bands are of one kind, such as depths: the colour scale and statistics are of them all.
    alike: bool = False


class Preview:
    """Every so many cells of a raster's chief bands, and exact statistics of its first band."""

    def __init__(self, grid: Grid, product: Product) -> None:
        self.grid, self.product = grid, product
        self.stride = math.ceil(max(grid.rows, grid.columns) / _PREVIEW_SIDE)
        shape = (-(-grid.rows // self.stride), -(-grid.columns // self.stride))
        ranked = np.argsort(np.negative(product.weights or [0] * len(product.bands)), kind="stable")
        self._shown = np.sort(ranked[:_PREVIEW_BANDS])
        self._counted = slice(None if product.alike else 1)
        self.names = [product.bands[band] for band in self._shown]
        self.bands = np.full((len(self._shown), *shape), np.nan)
        self.count, self.minimum, self.maximum, self._total = 0, math.inf, -math.inf, 0.0
        self._squares = 0.0
        self.path: Path | None = None

    @property
    def mean(self) -> float:
        return self._total / self.count if self.count else math.nan

    @property
    def deviation(self) -> float:
        return math.sqrt(self._squares / self.count) if self.count else math.nan

    @property
    def span(self) -> tuple[float, float]:
        return self.product.span or styles.stretch(self.bands[self._counted])

    def places(self) -> np.ndarray:
        """The centres of the previewed cells that have a value."""
        rows, columns = np.nonzero(np.isfinite(self.bands[0]))
        offsets = (np.column_stack([columns, rows]) * self.stride + 0.5) * self.grid.cell_size
        return offsets * (1, -1) + (self.grid.west, self.grid.north)

    def add(self, tile: Tile, bands: np.ndarray) -> None:
        step = self.stride
        picked = bands[self._shown, -tile.row % step :: step, -tile.column % step :: step]
        top, left = -(-tile.row // step), -(-tile.column // step)
        self.bands[:, top : top + picked.shape[1], left : left + picked.shape[2]] = picked
        known = bands[self._counted][np.isfinite(bands[self._counted])]
        if len(known):
            total = float(known.sum())
            # About each tile's own mean, which loses no digits.
            centred, shift = known - total / len(known), total / len(known) - self.mean
            if self.count:
                self._squares += shift * shift * self.count * len(known) / (self.count + len(known))
            self._squares += float(np.einsum("i,i", centred, centred))
            self.count += len(known)
            self._total += total
            self.minimum = min(self.minimum, float(known.min()))
            self.maximum = max(self.maximum, float(known.max()))


def write_rasters(
    outputs: Outputs,
    area: MapArea,
    work: CellWork,
    products: Mapping[str, Product],
    progress: Progress,
    tile_size: int = TILE_SIZE,
) -> dict[str, Preview]:
    """Run `work`, which gives an array for each product, and write the wanted ones."""
    previews = {name: Preview(area.grid, product) for name, product in products.items()}
    writers: dict[str, _Writer] = {}
    try:
        for name, product in products.items():
            if outputs.wants(name) or product.needed:
                writers[name] = _Writer(outputs, name, area, product, tile_size)
        reached = False
        for tile, layers in run_tiles(area.grid, work, area.mask, progress, tile_size):
            reached = True
            for name, preview in previews.items():
                preview.add(tile, layers[name])
                if name in writers:
                    writers[name].write(tile, layers[name])
        if not reached:
            raise InputError(
                tr("The mask holds no cell centre of the extent."),
                tr("Check that the mask and the extent overlap, or use smaller cells."),
            )
        for name, writer in writers.items():
            writer.finish(previews[name], progress)
    finally:
        for writer in writers.values():
            writer.abandon()
    return previews


class _Writer:
    """Writes a GeoTIFF, and copies it if another format is asked for."""

    def __init__(
        self, outputs: Outputs, name: str, area: MapArea, product: Product, tile_size: int
    ) -> None:
        self._outputs, self._product = outputs, product
        self._destination = outputs.destination(name) if outputs.wants(name) else None
        self._final = self._destination.path if self._destination else None
        self._driver = self._destination.driver if self._destination else "GTiff"
        self._band_names = [name or product.title for name in product.bands]
        self._require_capable()
        if self._final and self._driver == "GTiff":
            self._path = outputs.staging.path_for(self._final)
        else:
            self._path = outputs.staging.scratch(f"{name}.tif", self._final)
        grid = area.grid
        kind = gdal.GDT_Float64 if product.double_precision else gdal.GDT_Float32
        options = [*_TIFF, f"BLOCKXSIZE={tile_size}", f"BLOCKYSIZE={tile_size}"]
        with self._checked():
            self._dataset: Any = gdal.GetDriverByName("GTiff").Create(
                str(self._path), grid.columns, grid.rows, len(product.bands), kind, options
            )
            size = grid.cell_size
            self._dataset.SetGeoTransform((grid.west, size, 0, grid.north, 0, -size))
            if area.frame.crs.isValid():
                self._dataset.SetProjection(area.frame.wkt)
            for number, description in enumerate(self._band_names, 1):
                band = self._dataset.GetRasterBand(number)
                band.SetNoDataValue(NODATA)
                band.SetDescription(description)

    def write(self, tile: Tile, bands: np.ndarray) -> None:
        with self._checked():
            for number, values in enumerate(bands, 1):
                band = self._dataset.GetRasterBand(number)
                filled = np.where(np.isfinite(values), values, NODATA)
                band.WriteArray(filled, tile.column, tile.row)
                # GDAL's block cache would otherwise grow to a twentieth of the computer's memory.
                band.FlushCache()

    def finish(self, preview: Preview, progress: Progress) -> None:
        with self._checked():
            self._store_statistics(preview)
            close_dataset(self._dataset)
            self._dataset = None
        preview.path = self._path
        if self._destination and self._final:
            if self._driver != "GTiff":
                self._convert(self._final, self._destination.table, progress)
            product = self._product
            self._destination.result, self._destination.title = str(self._final), product.title
            style = product.style or styles.continuous(product.palette, *preview.span)
            self._destination.style = style

    def abandon(self) -> None:
        # Closing a file that has already failed fails again.
        with suppress(OutputError), self._checked():
            self._dataset = None

    def _store_statistics(self, preview: Preview) -> None:
        """QGIS would read the map again to find them, and leave them in a further file."""
        with np.errstate(over="ignore"):
            kind = np.float64 if self._product.double_precision else np.float32
            ends = np.array([preview.minimum, preview.maximum], kind).tolist()
        statistics = [*ends, preview.mean, preview.deviation]
        if len(self._product.bands) == 1 and np.isfinite(statistics).all():
            self._dataset.GetRasterBand(1).SetStatistics(*statistics)

    def _convert(self, final: Path, table: str, progress: Progress) -> None:
        staged = self._outputs.staging.path_for(final)
        options = []
        with cancellable(progress) as carry_on, self._checked():
            if self._driver == "GPKG":
                options = [f"RASTER_TABLE={table}", "APPEND_SUBDATASET=YES"]
                # The band's name, which would be "Height".
                options.append(f"FIELD_NAME={self._band_names[0]}")
                if table.lower() in database_tables(staged):
                    package = gdal.OpenEx(str(staged), gdal.OF_UPDATE | gdal.OF_VECTOR)
                    package.ExecuteSQL(f"DELLAYER:{table}")
                    del package
            driver, source = gdal.GetDriverByName(self._driver), gdal.Open(str(self._path))
            copy = driver.CreateCopy(str(staged), source, 0, options, carry_on)
            if copy is None:
                raise RuntimeError(gdal.GetLastErrorMsg() or tr("it was cut short"))
            close_dataset(copy)
            del copy

    def _require_capable(self) -> None:
        product = self._product
        too_many = len(product.bands) > 1 and self._driver in ONE_BAND_ONLY
        if too_many or (product.double_precision and self._driver in ("GPKG", "XYZ")):
            cause = (
                tr("The format of '{name}' holds one band only, and this output has several.")
                if too_many
                else tr("The format of '{name}' cannot hold these values precisely enough.")
            )
            raise OutputError(cause.format(name=self._final), tr("Use .tif or .img."))

    def _checked(self) -> AbstractContextManager[None]:
        return gdal_checked(lambda reason: write_error(self._final or self._path, reason))


@contextmanager
def cancellable(progress: Progress) -> Iterator[Callable[..., bool]]:
    """A callback that stops GDAL. The error that GDAL then gives becomes a cancellation."""
    try:
        yield lambda *_: not progress.cancelled
    finally:
        progress.check()


def needs_double_precision(values: np.ndarray) -> bool:
    """Whether single precision would blur the values' variation or overflow their squares."""
    size, spread = float(np.abs(values).max()), float(np.ptp(values))
    return spread > 0 and (spread < 1e-3 * size or not 1e-14 < spread < 1e16)

"""The maps to be zoned, and their variances, on the first map's cells."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ....core.methods.kriging.layout import snapped
from ....core.parsing.headers import words_of
from ....core.runtime import InputError, amount, tr
from ....core.space.grid import Bounds, Grid, Tile, bounds_around
from ...framework.job import Intake
from ...parameters.alignment import aligned_grid
from ...reading.covariates import CovariateSet, CovariateSources
from ...reading.files import RasterCells
from ...reading.frame import Frame
from ...reading.inputs import Band, RasterFile
from ...reading.places import read_frame
from ...reading.polygons import PolygonMask, read_polygons
from .folder import VARIANCE

_MOST_CELLS = 2_000_000


@dataclass(frozen=True, eq=False)
class ZoneMaps:
    names: list[str]
    values: list[np.ndarray]
    variances: list[np.ndarray | None]
    grid: Grid
    frame: Frame


def read_zone_maps(intake: Intake) -> ZoneMaps:
    rasters, errors = (intake.inputs.rasters.get(name, []) for name in ("RASTERS", "VARIANCES"))
    if not rasters:
        raise InputError(tr("There is no map to make zones of."), tr("Choose one."))
    names = [each.name for each in rasters]
    partners = _partners(names, [each.name for each in errors])
    if not errors:
        beside = {n: found for n, each in enumerate(rasters) if (found := _variance_beside(each))}
        partners, errors = list(beside), list(beside.values())
        for each in errors:
            intake.inputs.reads(each.source)
    powers = [2 if _is_standard_error(each) else 1 for each in errors]
    for error, partner, power in zip(errors, partners, powers):
        text = tr("'{variance}' is taken as the variance of '{name}'.")
        if power == 2:
            text = tr("'{variance}' is taken as the standard error of '{name}'.")
        intake.inform(text.format(variance=error.name, name=names[partner]))
    first = rasters[0].cells
    frame, notes = read_frame(intake, _corners(first), first.crs)
    intake.record(*notes)
    for each in (*rasters, *errors):
        if each.crs.isValid() != first.crs.isValid():
            text = tr(
                "Of '{name}' and the first map only one has a CRS; they are taken to share it."
            )
            intake.warn(text.format(name=each.name))
    boxes = [bounds_around(frame.project(_corners(each.cells), each.crs)) for each in rasters]
    source = intake.inputs.optional_source("MASK")
    mask = read_polygons(source, frame, intake.progress.part(0)) if source else None
    if mask:
        intake.record(*mask.notes)
    grid = _grid(intake, first, frame, [*boxes, *([mask.bounds] if mask else [])])
    whole = Tile(0, 0, grid.rows, grid.columns)
    wanted = PolygonMask(mask.geometries, grid)(whole) if mask else True
    centres = grid.centres()
    first_bands = CovariateSet(CovariateSources((*rasters, *errors)), frame, centres, {})
    intake.record(*first_bands.notes)
    cells = np.where(wanted, first_bands(centres).T.reshape(-1, grid.rows, grid.columns), np.nan)
    variances = dict(zip(partners, map(np.power, cells[len(rasters) :], powers)))
    numbers = range(len(rasters))
    return ZoneMaps(names, list(cells[numbers]), list(map(variances.get, numbers)), grid, frame)


def _variance_beside(raster: RasterFile) -> RasterFile | None:
    """As 'Map all properties and parcels' leaves one, whether or not it was loaded."""
    path = Path(raster.source)
    beside = path.parent / f"{path.stem}{VARIANCE}{path.suffix}"
    if raster.provider != "gdal" or not beside.is_file():
        return None
    return replace(raster, name=beside.name, source=str(beside), bands=(Band("", (), True),))


def _is_standard_error(raster: RasterFile) -> bool:
    """By its name, or by that of its band, which outlasts a renaming."""
    ours = " ".join(words_of(tr("Standard error")))
    words = " ".join(words_of(f"{raster.name} {raster.bands[0].description}"))
    return ours in words or bool(re.search(r"\b(standard|std) ?(err|dev)|\bsd\b", words))


def _partners(names: Sequence[str], variances: Sequence[str]) -> list[int]:
    """For each variance its map: that whose name has the most words in common, or else in order."""
    partners, maps = [], [set(words_of(name)) for name in names]
    for words in (set(words_of(name)) for name in variances):
        shared = [len(words & each) / max(len(words | each), 1) for each in maps]
        partners.append(int(np.argmax(shared)) if shared.count(max(shared)) == 1 else -1)
    if -1 not in partners and len(set(partners)) == len(partners):
        return partners
    if len(variances) != len(names):
        raise InputError(
            tr("It is not clear to which map each variance belongs."),
            tr("Give one for each map, in the same order, or put the map's name in its name."),
        )
    return list(range(len(names)))


def _corners(cells: RasterCells) -> np.ndarray:
    west, a, b, north, c, d = cells.transform
    steps = np.array([(0, 0), (1, 0), (0, 1), (1, 1)]) * (cells.columns, cells.rows)
    return steps @ np.array([[a, c], [b, d]]) + (west, north)


def _grid(intake: Intake, first: RasterCells, frame: Frame, boxes: Sequence[Bounds]) -> Grid:
    """Over what all the boxes share."""
    low, high = np.max(boxes, axis=0)[:2], np.min(boxes, axis=0)[2:]
    if not (low < high).all():
        raise InputError(
            tr("The maps have no cell in common."),
            tr("Choose maps of the same land, and check their CRS."),
        )
    if "ALIGN_TO" in intake.inputs.cells:
        return _aligned(intake, frame, (*low.tolist(), *high.tolist()))
    origin, right, down, _ = frame.project(_corners(first), first.crs)
    area = abs(np.linalg.det([right - origin, down - origin])) / (first.columns * first.rows)
    _, width, tilt, _, shear, height = first.transform
    kept = not (tilt or shear or frame.transform_from(first.crs)) and math.isclose(width, -height)
    size = width if kept else float(f"{math.sqrt(area):.2g}")
    coarsening = math.ceil(math.sqrt((high - low).prod() / _MOST_CELLS) / size)
    size *= coarsening
    text = tr("The zones have the cells of '{name}'.")
    if not kept or coarsening > 1:
        text = tr("The maps are read on square cells of {size}, at most 2 million.")
    intake.inform(text.format(name=first.name, size=amount(size, frame.unit)))
    # Rounding must not add a cell.
    inset = np.r_[low - origin + 1e-4 * size, high - origin - 1e-4 * size]
    west, south, east, north = np.array(snapped(tuple(inset), size)) + np.tile(origin, 2)
    return Grid.covering((float(west), float(south), float(east), float(north)), size)


def _aligned(intake: Intake, frame: Frame, bounds: Bounds) -> Grid:
    grid = aligned_grid(intake, frame, bounds, crop=False)
    if grid.cells > _MOST_CELLS:
        intake.inform(tr("Of so many cells, only those that cover the maps are taken."))
        grid = aligned_grid(intake, frame, bounds, crop=True)
    if grid.cells > _MOST_CELLS:
        raise InputError(
            tr("Zones are made on at most 2 million cells, and these are more."),
            tr("Align to a coarser raster, or to none."),
        )
    return grid

"""Finished maps on the first one's cells, with their errors, their verdicts and their parcels."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsRasterLayer

from ...core.assessment.verdict import POOR
from ...core.farm.reliance import relied_on
from ...core.farm.zones import no_cell_in_common
from ...core.methods.kriging.layout import snapped
from ...core.parsing.headers import words_of
from ...core.runtime import InputError, amount, examples, tr
from ...core.space.grid import Bounds, Grid, Tile, bounds_around
from ..framework.job import Intake
from ..framework.lasting import lasting
from ..parameters.alignment import aligned_grid
from ..writing.captions import Caption, caption_of
from .covariates import CovariateSet, CovariateSources
from .files import RasterCells, member_files, raster_cells
from .frame import Frame
from .inputs import Band, RasterFile
from .parcel_polygons import read_parcel_polygons, without_overlaps
from .places import read_frame
from .polygons import PolygonMask, bounds_of, projected, read_polygons, repaired

_MOST_CELLS = 2_000_000


@dataclass(frozen=True, eq=False)
class MapStack:
    """A raster for each map of its `values`, of any `variances`, and of the cells in which it was
    judged `unreliable`. The `parcels` do not overlap; they are PARCELS, or else those in which the
    maps were made, if any. Maps of ours have `captions`.
    """

    names: list[str]
    values: list[np.ndarray]
    variances: list[np.ndarray | None]
    unreliable: list[np.ndarray]
    grid: Grid
    frame: Frame
    parcels: dict[str, QgsGeometry]
    captions: list[Caption | None]
    _files: _Files

    @property
    def relied_on(self) -> list[bool]:
        return list(map(relied_on, self.values, self.unreliable))

    @property
    def systems(self) -> list[QgsCoordinateReferenceSystem]:
        """Each map's own, in which its caption has its places."""
        return [each.raster.crs for each in self._files.maps]

    def cells_in(self, geometry: QgsGeometry) -> np.ndarray:
        return _cells_in([geometry], self.grid)

    def within(self, geometry: QgsGeometry) -> MapStack:
        """Read anew over its box, so with the maps' own cells however wide the farm is.

        A farm's map has the caption of the part that covers most of it.
        """
        files = self._files
        stack = files.read(_covering(files.lattice, bounds_of(geometry)), [[geometry]])
        return replace(stack, captions=[each.caption_in(geometry) for each in files.maps])


class _Map:
    def __init__(self, raster: RasterFile, caption: Caption | None, frame: Frame) -> None:
        self.raster, self.caption, self._frame = raster, caption, frame
        levels = caption.levels if caption else {}
        self.parcels = without_overlaps(self._outlines(caption)) if len(levels) > 1 else {}
        self._poor = [each for name, each in self.parcels.items() if levels.get(name) == POOR]

    def unreliable(self, grid: Grid) -> np.ndarray:
        if self.parcels or not self.caption:
            return _cells_in(self._poor, grid)
        return np.full((grid.rows, grid.columns), self.caption.level == POOR)

    def caption_in(self, geometry: QgsGeometry) -> Caption | None:
        shared = [(shape.intersection(geometry).area(), each) for shape, each in self._parts]
        area, caption = max(shared, key=lambda pair: pair[0], default=(0, None))
        return caption if area > 0 else self.caption

    @cached_property
    def _parts(self) -> list[tuple[QgsGeometry, Caption]]:
        members = sorted(member_files(self.raster.source)) if self.caption else ()
        captions = filter(None, (_open(each)[1] for each in members))
        return [(shape, each) for each in captions for shape in self._outlines(each).values()]

    def _outlines(self, caption: Caption | None) -> dict[str, QgsGeometry]:
        transform = self._frame.transform_from(self.raster.crs)
        shapes = {
            name: repaired(projected(QgsGeometry.fromWkt(text), transform))[0]
            for name, text in (caption.outlines if caption else {}).items()
        }
        return {name: each for name, each in shapes.items() if each is not None}


@dataclass(frozen=True, eq=False)
class _Files:
    """`bands` gives the maps and then their errors, which are `squared` or not, by their maps."""

    maps: list[_Map]
    bands: CovariateSet
    squared: dict[int, bool]
    lattice: Grid
    frame: Frame
    mask: list[QgsGeometry]

    def read(self, grid: Grid, limits: Sequence[Sequence[QgsGeometry]]) -> MapStack:
        """Only cells that lie in the mask and in each of the `limits` have values."""
        wanted = np.all([_cells_in(each, grid) for each in (*limits, self.mask) if each], axis=0)
        found = self.bands(grid.centres()).T.reshape(-1, grid.rows, grid.columns)
        cells, maps = np.where(wanted, found, np.nan), self.maps
        variances = {
            number: values if squared else values**2
            for (number, squared), values in zip(self.squared.items(), cells[len(maps) :])
        }
        return MapStack(
            [each.raster.name for each in maps],
            list(cells[: len(maps)]),
            list(map(variances.get, range(len(maps)))),
            [each.unreliable(grid) & wanted for each in maps],
            grid,
            self.frame,
            {},
            [each.caption for each in maps],
            self,
        )


def read_map_stack(
    intake: Intake,
    used: Callable[[list[str], list[Caption | None]], Sequence[int]] | None = None,
    widest: float = math.inf,
) -> MapStack:
    """From RASTERS, and any VARIANCES, MASK and PARCELS.

    By their names and captions, `used` tells which maps bound the land; by default all do. The
    cells are those of the first of these that has none above the `widest`, or else of the finest.
    """
    rasters = intake.inputs.rasters.get("RASTERS", [])
    if not rasters:
        raise InputError(tr("No map is given."), tr("Choose one."))
    rasters, captions, chosen = _with_parts_joined(intake, rasters)
    errors = _find_errors(intake, rasters, captions)
    every, first = (*rasters, *(each for each, _ in errors.values())), rasters[0].cells
    frame, notes = read_frame(intake, _corners(first), first.crs)
    intake.record(*notes)
    for each in every:
        if each.crs.isValid() != first.crs.isValid():
            text = tr(
                "Of '{name}' and the first map only one has a CRS; they are taken to share it."
            )
            intake.warn(text.format(name=each.name))
    maps, mask = [_Map(*each, frame) for each in zip(rasters, captions)], []
    if intake.inputs.optional_source("PARCELS"):
        given = read_parcel_polygons(intake, frame)
        parcels = without_overlaps(given)
        if covered := [name for name in given if name not in parcels]:
            text = tr(
                "These parcels are wholly covered by smaller ones, and are left out: {names}."
            )
            intake.warn(text.format(names=examples(covered)))
    else:
        parcels = next((each.parcels for each in maps if each.parcels), {})
        parcels = {name: each for name, each in parcels.items() if not chosen or name in chosen}
    if source := intake.inputs.optional_source("MASK"):
        polygons = read_polygons(source, frame, intake.progress.part(0))
        intake.record(*polygons.notes)
        mask = polygons.geometries
    # The outlines that come with maps are simplified, and must not cost them cells.
    limit = list(parcels.values()) if chosen or intake.inputs.optional_source("PARCELS") else []
    if used:
        rasters = [rasters[n] for n in sorted(used([each.name for each in rasters], captions))]
    first = min((each.cells for each in rasters), key=lambda e: max(_cell_size(e, frame), widest))
    boxes = [bounds_around(frame.project(_corners(each.cells), each.crs)) for each in rasters]
    boxes += [bounds_of(QgsGeometry.collectGeometry(each)) for each in (limit, mask) if each]
    lattice, grid = _grids(intake, first, frame, boxes)
    bands = CovariateSet(CovariateSources(every), frame, grid.centres(), {})
    intake.record(*bands.notes)
    files = _Files(maps, bands, {n: each for n, (_, each) in errors.items()}, lattice, frame, mask)
    return replace(files.read(grid, [limit]), parcels=parcels)


def _cells_in(geometries: Sequence[QgsGeometry], grid: Grid) -> np.ndarray:
    return PolygonMask(geometries, grid)(Tile(0, 0, grid.rows, grid.columns))


def _open(source: str) -> tuple[RasterFile | None, Caption | None]:
    """A raster, if there is one, and what was stored with it, if it is a map of ours."""

    def read() -> tuple[RasterFile | None, Caption | None]:
        options = QgsRasterLayer.LayerOptions()
        options.skipCrsValidation = True
        layer = QgsRasterLayer(source, Path(source).stem, "gdal", options)
        if not layer.isValid():
            return None, None
        bands = (Band("", (), True),)
        raster = RasterFile(layer.name(), source, "gdal", layer.crs(), bands, raster_cells(layer))
        with suppress(InputError):
            return raster, caption_of(layer)
        return raster, None

    return lasting(read) if source else (None, None)


def _with_parts_joined(
    intake: Intake, rasters: Sequence[RasterFile]
) -> tuple[list[RasterFile], list[Caption | None], set[str]]:
    """One property's maps of several parcels give way to that of the farm. With their names."""
    captions = [_open(each.source)[1] if each.provider == "gdal" else None for each in rasters]
    parts = [each for each in captions if each and each.whole]
    chosen = {name for each in parts for name in each.outlines}
    if len(chosen) < 2:
        return list(rasters), captions, set()
    maps: dict[object, tuple[RasterFile, Caption | None]] = {}
    wholes = {source: _open(source) for source in {each.whole for each in parts}}
    for number, (raster, caption) in enumerate(zip(rasters, captions)):
        whole, described = wholes.get(caption.whole if caption else "", (None, None))
        if whole and described:
            intake.inputs.reads(whole.source)
            maps[whole.source] = whole, described
        else:
            maps[number] = raster, caption
    text = tr("The maps of several parcels are taken together, as: {names}.")
    intake.inform(text.format(names=", ".join(each.name for each, _ in maps.values())))
    return [each for each, _ in maps.values()], [each for _, each in maps.values()], chosen


def _find_errors(
    intake: Intake, rasters: Sequence[RasterFile], captions: Sequence[Caption | None]
) -> dict[int, tuple[RasterFile, bool]]:
    """By the number of its map: a raster of errors, and whether they are squared."""
    given, names = intake.inputs.rasters.get("VARIANCES", []), [each.name for each in rasters]
    partners = _partners(names, [each.name for each in given])
    errors = {n: (each, not _is_standard_error(each)) for n, each in zip(partners, given)}
    for number, (raster, caption) in enumerate(() if given else zip(rasters, captions)):
        path = Path(raster.source)
        beside = path.parent / f"{path.stem}_variance{path.suffix}"
        if caption and (found := _open(caption.errors)[0]):
            errors[number] = found, caption.squared
        elif raster.provider == "gdal" and beside.is_file() and (found := _open(str(beside))[0]):
            errors[number] = replace(found, crs=raster.crs), True
    for number, (raster, squared) in errors.items():
        if not given:
            intake.inputs.reads(raster.source)
        text = tr("'{variance}' is taken as the standard error of '{name}'.")
        if squared:
            text = tr("'{variance}' is taken as the variance of '{name}'.")
        intake.inform(text.format(variance=raster.name, name=names[number]))
    return errors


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


def _cell_size(cells: RasterCells, frame: Frame) -> float:
    """The side of a square of the same area, to two digits."""
    origin, right, down, _ = frame.project(_corners(cells), cells.crs)
    area = abs(np.linalg.det([right - origin, down - origin])) / (cells.columns * cells.rows)
    return float(f"{math.sqrt(area):.2g}")


def _grids(
    intake: Intake, first: RasterCells, frame: Frame, boxes: Sequence[Bounds]
) -> tuple[Grid, Grid]:
    """The finest lattice, and a grid on it over what all the boxes share."""
    low, high = np.max(boxes, axis=0)[:2], np.min(boxes, axis=0)[2:]
    if not (low < high).all():
        raise no_cell_in_common()
    shared = (*low.tolist(), *high.tolist())
    if "ALIGN_TO" in intake.inputs.cells:
        grid = _aligned(intake, frame, shared)
        return grid, grid
    origin = frame.project(_corners(first), first.crs)[0]
    _, width, tilt, _, shear, height = first.transform
    kept = not (tilt or shear or frame.transform_from(first.crs)) and math.isclose(width, -height)
    size = width if kept else _cell_size(first, frame)
    lattice = Grid(float(origin[0]), float(origin[1]), size, 1, 1)
    grid = _covering(lattice, shared)
    text = tr("The cells are those of '{name}'.")
    if not kept or grid.cell_size > size:
        text = tr("The maps are read on square cells of {size}, at most 2 million.")
    intake.inform(text.format(name=first.name, size=amount(grid.cell_size, frame.unit)))
    return lattice, grid


def _covering(lattice: Grid, bounds: Bounds) -> Grid:
    """With its cells or, if those would be too many, with whole multiples of them."""
    (low, high), origin = np.reshape(bounds, (2, 2)), (lattice.west, lattice.north)
    size = lattice.cell_size
    size *= math.ceil(math.sqrt((high - low).prod() / _MOST_CELLS) / size)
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
            tr("Maps are read on at most 2 million cells, and these are more."),
            tr("Align to a coarser raster, or to none."),
        )
    return grid

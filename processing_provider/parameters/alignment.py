"""A grid with the cells of another raster."""

from __future__ import annotations

import math

from qgis.core import QgsProcessingParameterRasterLayer

from ...core.runtime import InputError, figure, tr
from ...core.space.grid import Bounds, Grid
from ..framework.job import Intake
from ..reading.files import RasterCells
from ..reading.frame import Frame, crs_name
from . import declare
from .declare import Parameter

# A raster with more cells than this, and many times those needed, is a region's and not a field's.
_MANY_CELLS = 10_000_000


def align_parameter() -> Parameter:
    parameter = QgsProcessingParameterRasterLayer("ALIGN_TO", tr("Align to raster"), optional=True)
    text = tr("The map gets this raster's CRS and cells: all of them, or those of the extent.")
    return declare.explained(parameter, text)


def aligned_grid(intake: Intake, frame: Frame, bounds: Bounds | None, crop: bool) -> Grid:
    """All the cells of ALIGN_TO or, to `crop`, those of its lattice that cover `bounds`."""
    raster = intake.inputs.cells["ALIGN_TO"]
    _require_usable(raster, frame)
    west, size, _, north, _, _ = raster.transform
    asked = intake.optional_number("CELL_SIZE")
    if asked and not math.isclose(asked, size, rel_tol=1e-6):
        raise InputError(
            tr("The cell size is {asked}, but the cells of '{name}' are {size} wide.").format(
                asked=figure(asked, 8), name=raster.name, size=figure(size, 8)
            ),
            tr("Leave the cell size empty, or the raster to align to."),
        )
    if raster.crs.isValid() != frame.home.isValid():
        text = tr("Of '{layer}' and the samples only one has a CRS; they are taken to share it.")
        intake.warn(text.format(layer=raster.name))
    grid = Grid(west, north, size, raster.columns, raster.rows)
    if bounds is not None:
        window = _window(grid, bounds)
        if not crop and grid.cells > max(_MANY_CELLS, 4 * window.cells):
            text = tr("'{name}' is far larger than the area to map, so only part of it is taken.")
            intake.inform(text.format(name=raster.name))
            crop = True
        grid = window if crop else grid
    # It checks the limits on a grid's size.
    Grid.covering(grid.bounds, size)
    intake.inform(tr("The cells are those of '{name}'.").format(name=raster.name))
    return grid


def _window(grid: Grid, bounds: Bounds) -> Grid:
    size = grid.cell_size
    left, right = ((edge - grid.west) / size for edge in bounds[::2])
    bottom, top = ((grid.north - edge) / size for edge in bounds[1::2])
    column, row = math.floor(left + 1e-6), math.floor(top + 1e-6)
    columns, rows = math.ceil(right - 1e-6) - column, math.ceil(bottom - 1e-6) - row
    return Grid(
        grid.west + column * size, grid.north - row * size, size, max(columns, 1), max(rows, 1)
    )


def _require_usable(raster: RasterCells, frame: Frame) -> None:
    _, width, tilt, _, shear, down = raster.transform
    # The last row may be out by a thousandth of a cell.
    square = width > 0 and abs(width + down) * raster.rows <= 1e-3 * width
    if raster.crs.isGeographic() or tilt or shear or not square:
        raise InputError(
            tr("The cells of '{name}' are not north-up squares in a projected CRS.").format(
                name=raster.name
            ),
            tr("Make them so with GDAL's 'Warp (reproject)', and align to the result."),
        )
    if raster.crs.isValid() and raster.crs != frame.crs:
        raise InputError(
            tr("'{name}' is in {crs}, which is not the target CRS.").format(
                name=raster.name, crs=crs_name(raster.crs)
            ),
            tr("Leave the target CRS empty, or the raster to align to."),
        )

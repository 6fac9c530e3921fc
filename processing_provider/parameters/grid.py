"""The map's extent, cells, mask and support."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsProcessingParameterExtent

from ...core.data.outline import Outline
from ...core.data.samples import Samples
from ...core.kriging.tiles import CellMask
from ...core.methods.kriging.layout import choose_cell_size, snapped, survey_bounds
from ...core.runtime import InputError, Note, amount, figure, tr
from ...core.space.grid import Bounds, Grid, Tile, bounds_around, round_step
from ...core.space.supports import POINT, Block, Support
from ..framework.form import Form
from ..framework.job import Intake
from ..framework.log import Log
from ..reading.frame import Frame
from ..reading.polygons import PolygonMask, read_polygons
from ..writing.rasters import MapArea
from . import declare
from .alignment import align_parameter, aligned_grid
from .declare import Parameter
from .samples import require_overlap


def grid_parameters() -> list[Parameter]:
    """EXTENT, CELL_SIZE, MASK, CLIP and ALIGN_TO."""
    clip = declare.choice(
        "CLIP",
        tr("Clip the map"),
        tr(
            "The surveyed area is the land among the samples, with a border of half the usual gap "
            "between them. A mask takes its place. The dialog clips by default; scripts do not."
        ),
        [tr("Nowhere"), tr("To the surveyed area")],
    )
    clip.setGuiDefaultValueOverride(1)
    return [
        declare.explained(
            QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True),
            tr("Cells start at its top-left corner. Empty: that of the mask, or of the samples."),
        ),
        cell_size_parameter(),
        declare.source(
            "MASK",
            tr("Mask"),
            tr("Only cells whose centres lie in these polygons are mapped."),
            [declare.POLYGONS],
            optional=True,
        ),
        clip,
        align_parameter(),
    ]


def cell_size_parameter() -> Parameter:
    return declare.number(
        "CELL_SIZE",
        tr("Cell size"),
        tr("In the unit of the working CRS. Empty: a round size for 200 or more cells a side."),
        least=0,
    )


def block_parameter() -> Parameter:
    return declare.number(
        "BLOCK_SIZE",
        tr("Block size"),
        tr("Estimate the mean over a square of this side around each place. Empty: at the point."),
        least=0,
    )


def read_support(form: Form) -> Support:
    size = form.optional_number("BLOCK_SIZE")
    return Block(size) if size else POINT


def read_map_area(
    intake: Intake,
    frame: Frame,
    samples: Samples | None,
    default_bounds: Bounds | None = None,
    coarser: int = 1,
) -> MapArea:
    """The grid and its mask. Without EXTENT or MASK it covers `default_bounds`, or the samples.

    Without CELL_SIZE its cells are about so many times `coarser` than usual.
    """
    source = intake.inputs.optional_source("MASK")
    polygons = read_polygons(source, frame, intake.progress.part(0)) if source else None
    extent = _read_extent(intake, frame)
    if polygons:
        intake.record(*polygons.notes)
    for name, area in (("EXTENT", extent), ("MASK", polygons.bounds if polygons else None)):
        if area and samples is not None:
            require_overlap(samples, area, intake.label(name))
    bounds = extent or (polygons.bounds if polygons else default_bounds)
    aligned = "ALIGN_TO" in intake.inputs.cells
    if bounds is None and samples is not None:
        bounds = survey_bounds(samples)
    if aligned:
        grid = aligned_grid(intake, frame, bounds, crop=extent is not None)
        if samples is not None:
            require_overlap(samples, grid.bounds, intake.label("ALIGN_TO"))
    elif bounds is None:
        raise no_area_to_map()
    else:
        size = intake.optional_number("CELL_SIZE") or round_step(
            coarser * choose_cell_size(bounds, samples)
        )
        grid = Grid.covering(bounds, size)
        if extent is None:
            grid = Grid.covering(snapped(bounds, size), size)
    text = tr("Grid: {columns} × {rows} cells of {size}, from the corner ({west}, {north}).")
    intake.inform(
        text.format(
            columns=grid.columns,
            rows=grid.rows,
            size=amount(grid.cell_size, frame.unit, 8),
            west=figure(grid.west, 10),
            north=figure(grid.north, 10),
        )
    )
    mask: CellMask | None = PolygonMask(polygons.geometries, grid) if polygons else None
    if samples is not None and intake.choice("CLIP", (False, True)):
        if polygons or default_bounds:
            intake.explain(
                Note(tr("The polygons say what to map, so the map is not clipped further."))
            )
        else:
            mask = _surveyed_cells(intake, samples, grid, frame.unit)
    return MapArea(grid, frame, mask)


def _surveyed_cells(log: Log, samples: Samples, grid: Grid, unit: str) -> CellMask | None:
    # Wide enough for the centre of every cell that holds a sample.
    outline = Outline.of(samples, 0.75 * grid.cell_size)
    if outline is None:
        log.inform(tr("The samples span no area, so the map is not clipped."))
        return None
    text = tr("The map is clipped to the surveyed area, with a border of {border}.")
    log.explain(Note(text.format(border=amount(outline.border, unit, 3))))

    def mask(tile: Tile) -> np.ndarray:
        return outline.contains(grid.centres(tile)).reshape(tile.rows, tile.columns)

    return mask


def no_area_to_map() -> InputError:
    return InputError(tr("There is no area to map."), tr("Give an extent or a mask."))


def _read_extent(form: Form, frame: Frame) -> Bounds | None:
    if "EXTENT" not in form.inputs.extents:
        return None
    bounds, crs = form.inputs.extents["EXTENT"]
    west, south, east, north = bounds
    if not (np.isfinite(bounds).all() and west < east and south < north):
        raise InputError(
            tr("The extent has no area."), tr("Give it as xmin,xmax,ymin,ymax, or leave it empty.")
        )
    if not crs.isValid():
        # Bare numbers are in the working CRS, unless they can only be the layer's degrees.
        if not (frame.home.isGeographic() and np.abs(bounds).max() <= 360):
            return bounds
        crs = frame.home
    if frame.transform_from(crs) is None:
        return bounds
    lattice = np.meshgrid(np.linspace(west, east, 21), np.linspace(south, north, 21))
    points = frame.project(np.column_stack([axis.ravel() for axis in lattice]), crs)
    if not np.isfinite(points).all():
        raise InputError(
            tr("The extent reaches outside the working CRS."),
            tr("Choose a smaller extent, and check its CRS."),
        )
    return bounds_around(points)

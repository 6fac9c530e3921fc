"""All parcels in one small picture, for each property."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core.runtime import amount
from ....core.space.grid import Grid, bounds_around, round_step
from ...printing.ground import shifts_of
from ...reading.polygons import bounds_of, rings_of
from ...report import maps
from ...report.plots import literal
from ...writing.palettes import Palette
from ...writing.rasters import Preview
from .parcels import Parcel

_PIXELS, _PANELS_ACROSS = 400, 3


@dataclass(frozen=True, eq=False)
class Picture:
    title: str
    cells: np.ndarray
    palette: Palette
    low: float
    high: float


class Mosaic:
    """The parcels as they lie or, if `rearranged`, in rows. All keep one scale."""

    def __init__(self, parcels: Sequence[Parcel]) -> None:
        self._parcels = parcels
        boxes = np.reshape([bounds_of(each.geometry) for each in parcels], (-1, 2, 2))
        self._shifts = shifts_of(boxes)
        self.rearranged = bool(self._shifts.any())
        corners = (boxes + self._shifts[:, None]).reshape(-1, 2)
        self._grid = Grid.covering(bounds_around(corners), np.ptp(corners, axis=0).max() / _PIXELS)
        self._borders = [
            [ring + shift for polygon in rings_of(parcel.geometry) for ring in polygon]
            for parcel, shift in zip(parcels, self._shifts)
        ]

    def paste(self, previews: Mapping[int, Preview], band: int = 0) -> np.ndarray:
        """The maps of the parcels with these numbers."""
        grid = self._grid
        cells = np.full((grid.rows, grid.columns), np.nan)
        for number, preview in previews.items():
            own, (east, north) = preview.grid, self._shifts[number]
            starts = own.north + north - grid.north, grid.west - own.west - east
            picks = []
            for start, count, size in zip(starts, cells.shape, preview.bands[0].shape):
                offsets = start + (np.arange(count) + 0.5) * grid.cell_size
                steps = np.floor(offsets / (own.cell_size * preview.stride)).astype(int)
                wanted = np.flatnonzero((steps >= 0) & (steps < size))
                picks.append((wanted, steps[wanted]))
            window, source = (np.ix_(*each) for each in zip(*picks))
            values = preview.bands[band][source]
            cells[window] = np.where(np.isfinite(values), values, cells[window])
        return cells

    def size(self, panels: int) -> tuple[float, float]:
        across = min(panels, _PANELS_ACROSS)
        width = min(9.0, 4.5 * across)
        shape = min(self._grid.rows / self._grid.columns, 1.5)
        return width, math.ceil(panels / across) * ((width / across - 0.7) * shape + 0.45)

    def draw(self, canvas: Any, pictures: Sequence[Picture]) -> None:
        across = min(len(pictures), _PANELS_ACROSS)
        west, south, east, north = self._grid.bounds
        for number, each in enumerate(pictures, 1):
            axes = canvas.add_subplot(math.ceil(len(pictures) / across), across, number)
            image = axes.imshow(
                each.cells,
                maps.colour_map(each.palette),
                vmin=each.low,
                vmax=each.high,
                extent=(west, east, south, north),
                interpolation="nearest",
            )
            self._outline(axes, 0.4)
            axes.set_title(literal(each.title), fontsize=10, loc="left")
            maps.add_colour_bar(axes, image)

    def draw_key(self, canvas: Any, unit: str) -> None:
        """The parcels' names, and a scale bar."""
        axes = canvas.subplots()
        self._outline(axes, 0.8)
        for parcel, shift in zip(self._parcels, self._shifts):
            point = parcel.geometry.pointOnSurface().asPoint()
            place = shift + np.array([point.x(), point.y()])
            axes.text(*place, literal(parcel.name[:20]), size=7, ha="center", va="center")
        west, south, east, north = self._grid.bounds
        length, level = round_step((east - west) / 4), south - (north - south) / 25
        axes.plot([west, west + length], [level] * 2, color="black", linewidth=2, clip_on=False)
        axes.text(west + length, level, f"  {amount(length, unit)}", size=8, va="center")

    def _outline(self, axes: Any, width: float) -> None:
        from matplotlib.collections import LineCollection

        rings = [ring for each in self._borders for ring in each]
        axes.add_collection(
            LineCollection(rings, colors="#333333", linewidths=width, clip_on=False)
        )
        west, south, east, north = self._grid.bounds
        axes.set(xlim=(west, east), ylim=(south, north), aspect="equal")
        axes.set_axis_off()

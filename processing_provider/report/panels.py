"""Figures with a panel for each band, event or class."""

from __future__ import annotations

from typing import Any

from ...core.data.samples import Samples
from ...core.runtime import tr
from ...core.space.grid import Bounds
from ..writing.rasters import Preview
from . import maps
from .page import Page

MOST_PANELS = 12


def panels_across(count: int) -> int:
    return 2 if count == 4 else min(count, 3)


def panels(canvas: Any, count: int) -> list[Any]:
    across = panels_across(count)
    return [canvas.add_subplot(-(-count // across), across, place + 1) for place in range(count)]


def add_bands(
    page: Page, preview: Preview, unit: str, samples: Samples | None, caption: str
) -> None:
    """Map the previewed bands of a raster on one colour scale."""
    count = len(preview.bands)

    def draw(canvas: Any) -> None:
        for band, axes in enumerate(panels(canvas, count)):
            maps.plot_raster(axes, preview, unit, samples, band)
            if count > 2:
                axes.locator_params(nbins=2)

    page.figure(draw, caption, figure_size(preview.grid.bounds, count))


def figure_size(bounds: Bounds, count: int) -> tuple[float, float]:
    width, height = maps.map_size(bounds, panels_across(count))
    return width, height * -(-count // panels_across(count))


def add_probability_maps(page: Page, preview: Preview, unit: str, samples: Samples | None) -> None:
    page.heading(tr("Probabilities"))
    caption = tr("The probability of each event, from 0 (surely not) to 1 (surely).")
    if samples is not None and len(samples) <= maps.MOST_SITES:
        caption += " " + tr("Dots mark the samples.")
    if len(preview.bands) < len(preview.product.bands):
        caption += " " + tr("Only the first twelve thresholds or commonest classes are shown.")
    add_bands(page, preview, unit, samples, caption)

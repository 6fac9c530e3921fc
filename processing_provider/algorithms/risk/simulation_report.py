"""The report sections of a simulation."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from typing import Any

import numpy as np

from ....core.data.samples import Samples
from ....core.methods.simulation.summaries import lattice_variogram
from ....core.runtime import InputError, amount, figure, tr
from ...report import maps, plots
from ...report.page import Page
from ...report.panels import add_bands, add_probability_maps, panels
from ...writing.rasters import Preview
from .simulation_maps import SimulatedMaps


def add_realizations(
    page: Page, made: SimulatedMaps, previews: Mapping[str, Preview], samples: Samples | None
) -> None:
    """With their summaries, and any probabilities and areas."""
    unit, first = made.request.area.frame.unit, copy.copy(previews["OUTPUT"])
    first.bands = first.bands[:3]
    page.heading(tr("Realizations"))
    add_bands(
        page, first, unit, None, tr("Each is as likely as any other. None is the best estimate.")
    )
    pair = [previews["ESTIMATE"], previews["STD_ERROR"]]
    page.figure(
        lambda canvas: maps.draw_rasters(canvas, pair, unit, samples),
        tr("The mean and the standard deviation of {count} realizations.").format(
            count=made.simulator.count
        ),
        maps.map_size(first.grid.bounds),
    )
    if made.thresholds:
        add_probability_maps(page, previews["PROBABILITY"], unit, samples)
        _add_areas(page, made, unit)


def simulation_methods(made: SimulatedMaps) -> list[str]:
    size, unit = made.job.optional_number("BLOCK_SIZE"), made.request.area.frame.unit
    text = tr("They were averaged over blocks of side {size}, in the units of the field.")
    return [made.simulator.describe(), *([text.format(size=amount(size, unit))] if size else [])]


def _add_areas(page: Page, made: SimulatedMaps, unit: str) -> None:
    areas, events, confidence = made.areas, made.events, made.confidence
    in_hectares = unit == "m" and areas.mapped[-1] >= 1e5
    scale, area_unit = (1e-4, "ha") if in_hectares else (1.0, f"{unit}²" if unit else "")
    label = plots.with_unit(tr("Area"), area_unit)

    def draw(canvas: Any) -> None:
        for axes, event, above in zip(panels(canvas, min(len(events), 3)), events, areas.above[-1]):
            plots.plot_histogram(axes, scale * above, label)
            plots.dress(axes, label, tr("Realizations"), event)

    page.heading(tr("Areas above the thresholds"))
    caption = tr("The area above each of the first thresholds, out of the {area} that are mapped.")
    caption = caption.format(area=amount(scale * areas.mapped[-1], area_unit))
    page.figure(draw, caption, (9.0 if len(events) > 1 else 6.0, 2.8))
    header = [
        plots.with_unit(tr("Mean"), area_unit),
        tr("Standard deviation"),
        tr("Lower limit"),
        tr("Median"),
        tr("Upper limit"),
    ]
    page.table(
        [tr("Event"), *header, tr("Share (%)")],
        [
            (event, *(scale * row[:-1]), round(100 * row[-1], 1))
            for event, row in zip(events, areas.statistics(confidence)[-1])
        ],
    )
    text = tr("The limits hold {confidence} % of the realizations.")
    page.paragraph(text.format(confidence=figure(confidence)), aside=True)


def add_reproduction(page: Page, made: SimulatedMaps, preview: Preview) -> None:
    """Of the model's variogram, which means over blocks do not have."""
    if not made.request.support.is_point:
        return
    model, step = made.simulator.model, preview.stride * preview.grid.cell_size
    field, unit = made.field, made.request.area.frame.unit
    scores = np.full(preview.bands.shape, np.nan)
    known = np.isfinite(preview.bands)
    try:
        scores[known] = model.transform.forward(preview.bands[known])
    except InputError:
        # Values have been rounded onto the very end of the transform's scale.
        return

    def draw(canvas: Any) -> None:
        directions = ((2, 90, tr("West to east")), (1, 0, tr("North to south")))
        for axes, (axis, azimuth, title) in zip(canvas.subplots(1, 2, sharey=True), directions):
            lags, semivariances = lattice_variogram(scores, axis)
            axes.plot(step * lags, semivariances.T, color=plots.POINTS, alpha=0.45, linewidth=0.8)
            axes.plot(
                step * lags,
                model.variogram.along(step * lags, azimuth),
                color=plots.MODEL,
                linewidth=2,
            )
            axes.set_xlim(left=0)
            variable = tr("Semivariance of {variable}").format(
                variable=model.transform.label(field)
            )
            plots.dress(axes, plots.with_unit(tr("Lag"), unit), variable if azimuth else "", title)
        axes.set_ylim(bottom=0)

    page.heading(tr("Variograms of the realizations"))
    caption = tr(
        "The first realizations (thin) and the model (thick). At long lags they scatter widely, "
        "and follow the samples and any drift rather than the model."
    )
    page.figure(draw, caption, (9.0, 3.3))

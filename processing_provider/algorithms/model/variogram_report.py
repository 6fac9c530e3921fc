"""The report's sections on experimental variograms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....core.inference.estimators import ESTIMATORS
from ....core.inference.experimental import ExperimentalVariogram
from ....core.inference.two_dimensional import Cloud, VariogramMap
from ....core.runtime import tr
from ....core.surveys.variography import Variable, Variography
from ...report import maps, plots
from ...report.page import Page
from ...writing import palettes, styles


def add_variables(page: Page, study: Variography, unit: str) -> None:
    for variable in study.variables:
        page.heading(variable.name)
        _add_variable(page, variable, [each[0] for each in variable.variograms], unit)


def plot_variogram_map(axes: Any, surface: VariogramMap, unit: str) -> Any:
    """Cells with very few pairs are left blank: they are noise."""
    west, south, east, north = surface.grid.bounds
    fewest = min(5, np.median(surface.pairs[surface.pairs > 0])) if surface.pairs.any() else 1
    values = np.where(surface.pairs >= fewest, surface.semivariance, np.nan)
    high = np.nanquantile(values, 0.97) if np.isfinite(values).any() else 1
    colours, extent = maps.colour_map(palettes.VALUES), (west, east, south, north)
    image = axes.imshow(values, colours, vmin=0, vmax=high, extent=extent, interpolation="nearest")
    axes.locator_params(nbins=5)
    across, up = tr("Lag to the east"), tr("Lag to the north")
    plots.dress(axes, plots.with_unit(across, unit), plots.with_unit(up, unit))
    return image


def plot_cloud(axes: Any, cloud: Cloud, variable: str, unit: str) -> None:
    axes.scatter(cloud.lag, cloud.semivariance, 5, plots.POINTS, alpha=0.35, linewidths=0)
    plots.finish_variogram(axes, variable, unit)


def _add_variable(
    page: Page, variable: Variable, variograms: Sequence[ExperimentalVariogram], unit: str
) -> None:
    def draw(canvas: Any) -> None:
        axes = canvas.subplots()
        axes.axhline(
            variable.samples.values.var(ddof=1), color=plots.GUIDE, linewidth=0.8, linestyle="--"
        )
        if variograms[0].direction:
            plots.plot_directions(axes, variograms, None, variable.name, unit)
        else:
            plots.plot_variogram(axes, variograms[0], None, variable.name, unit)

    caption = tr("Estimator: {estimator}. The dashed line is the variance of the samples.")
    page.figure(draw, caption.format(estimator=tr(ESTIMATORS[variograms[0].estimator])), (6.5, 3.8))
    header = [plots.with_unit(tr("Lag"), unit), tr("Semivariance"), tr("Pairs")]
    rows = [
        [*([each.direction.azimuth] if each.direction else []), *row]
        for each in variograms
        for row in zip(each.lag, each.semivariance, each.pairs)
    ]
    page.table([tr("Azimuth (°)"), *header] if variograms[0].direction else header, rows)


def add_diagnostics(page: Page, study: Variography, unit: str) -> None:
    variable, surface, cloud = study.variables[0], study.surface, study.cloud
    side_by_side, directions = study.by_estimator(), study.by_direction()
    page.heading(tr("Estimators and directions"))

    def draw_lines(canvas: Any) -> None:
        left, right = canvas.subplots(1, 2)
        for number, each in enumerate(side_by_side):
            left.plot(
                each.lag,
                each.semivariance,
                marker="os^D"[number],
                markersize=3.5,
                linewidth=0.7,
                color=styles.class_colour(number),
                label=tr(ESTIMATORS[each.estimator]),
            )
        plots.legend(left, loc="lower right")
        plots.finish_variogram(left, variable.name, unit)
        plots.plot_directions(right, directions, None, variable.name, unit)

    def draw_fields(canvas: Any) -> None:
        left, right = canvas.subplots(1, 2)
        maps.add_colour_bar(left, plot_variogram_map(left, surface, unit), tr("Semivariance"))
        plot_cloud(right, cloud, variable.name, unit)

    page.figure(
        draw_lines,
        tr(
            "Left: Matheron's estimate well above the robust ones points to outliers or a skewed "
            "distribution. Right: directions that part from short lags on point to anisotropy."
        ),
    )
    page.figure(
        draw_fields,
        tr(
            "Left: the variogram map; a stretched dark centre shows the direction of greatest "
            "continuity. Right: the cloud; high points at short lags are unlike close neighbours."
        ),
    )
    for note in dict.fromkeys((*side_by_side[0].notes, *surface.notes, *cloud.notes)):
        page.paragraph(note.text, aside=True)

"""The report sections of indicator and disjunctive kriging."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from ....core.data.anamorphosis import hermite
from ....core.runtime import InputError, amount, tr
from ...framework.run import Run
from ...report import maps, plots
from ...report.page import Page
from ...report.panels import MOST_PANELS, panels, panels_across


def add_classes(page: Page, run: Run) -> None:
    preview, unit = run.results.previews["CLASS"], run.survey.frame.unit

    def draw(canvas: Any) -> None:
        cells, labels = preview.bands[0], run.predictor.events
        maps.plot_classes(
            canvas.subplots(), cells, preview.grid.bounds, labels, unit, preview.product.title
        )

    page.heading(tr("Likeliest class"))
    caption = tr(
        "The most probable class of each cell. Rare classes tend to cover too little here."
    )
    page.figure(draw, caption, (8.0, maps.map_size(preview.grid.bounds, 1)[1]))


def add_indicator_variograms(page: Page, run: Run) -> None:
    kriger, unit = run.predictor, run.survey.frame.unit
    page.heading(tr("Variogram"))

    def draw(canvas: Any) -> None:
        for axes, points, model, event in zip(
            panels(canvas, len(shown)), shown, kriger.models, kriger.events
        ):
            plots.plot_variogram(axes, points, model.variogram, event, unit)
            plots.dress(axes, plots.with_unit(tr("Lag"), unit), tr("Semivariance"), event)

    try:
        shown = [replace(run, predictor=each).experimental for each in kriger.krigers[:MOST_PANELS]]
    except InputError as error:
        page.paragraph(str(error))
    else:
        height = 2.9 * -(-len(shown) // panels_across(len(shown)))
        caption = tr("The variogram of each indicator, with its numbers of pairs, and its model.")
        page.figure(draw, caption, (9.0 if len(shown) > 1 else 6.0, height))
    page.facts(zip(kriger.events, (each.variogram.text(4) for each in kriger.models)))


def add_anamorphosis(page: Page, run: Run) -> None:
    kriger, validation = run.predictor, run.validation
    field, unit = run.survey.title(), run.survey.unit

    def draw(canvas: Any) -> None:
        left, right = canvas.subplots(1, 2)
        count = min(len(kriger.samples), 2000)
        shares = (np.arange(count) + 0.5) / count
        values = np.sort(kriger.samples.histogram)[(shares * len(kriger.samples)).astype(int)]
        left.scatter(ndtri(shares), values, 10, plots.POINTS, alpha=0.7, linewidths=0)
        scores = np.linspace(*ndtri(shares[[0, -1]]), 300)
        left.plot(scores, kriger.coefficients @ hermite(scores, kriger.order), color=plots.MODEL)
        plots.dress(left, tr("Normal quantile"), field)
        plots.plot_observed(right, validation.observed, validation.prediction.estimate, field)

    page.heading(tr("Anamorphosis"))
    caption = tr(
        "Left: the samples against their normal scores, and the series of Hermite polynomials. "
        "Right: each sample against its estimate from the others."
    )
    page.figure(draw, caption)
    page.facts(
        [
            (tr("Mean error (ME), observed − predicted"), amount(validation.me, unit)),
            (tr("Root mean squared error (RMSE)"), amount(validation.rmse, unit)),
            (tr("Mean squared deviation ratio (MSDR)"), validation.msdr),
        ]
    )

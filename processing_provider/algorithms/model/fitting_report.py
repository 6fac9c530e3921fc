"""The report's sections on the candidate models, and on a change of support."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....core.methods.kriging.choosing.ranking import Ranked
from ....core.model.regularisation import Dispersion, regularised
from ....core.runtime import figure, tr
from ...framework.run import Run
from ...report import plots
from ...report.page import Page
from ...writing import styles


def add_candidates(page: Page, run: Run, ranked: Sequence[Ranked]) -> None:
    experimental = run.fitted.experimental

    def draw(canvas: Any) -> None:
        axes, distances = canvas.subplots(), plots.curve_distances(experimental)
        for number, each in enumerate(ranked[:5]):
            curve = each.fit.model.averaged(distances)
            colour, width = styles.class_colour(number + 1), 2 if each.chosen else 1
            axes.plot(distances, curve, color=colour, linewidth=width, label=each.fit.family.title)
        plots.plot_variogram(axes, experimental, None, run.variable, run.survey.frame.unit)
        plots.legend(axes, loc="lower right")

    page.heading(tr("Candidates"))
    page.figure(
        draw, tr("The candidates with the lowest AIC, averaged over all directions."), (6.5, 3.8)
    )
    page.table(
        [tr("Model"), "AIC", "RSS", tr("Variogram explained (%)"), "MSE", "MSDR"],
        [
            (
                each.fit.model.text(3),
                each.fit.aic,
                each.residual_squares,
                round(100 * each.explained, 1),
                each.mse,
                each.msdr,
            )
            for each in ranked
        ],
        next((number for number, each in enumerate(ranked) if each.chosen), None),
    )
    sentences = [
        tr(
            "The weighted residual sum of squares (RSS) and the share explained refer to the "
            "experimental variogram; MSE and MSDR to leave-one-out cross-validation."
        )
    ]
    if not ranked[0].chosen:
        sentences.append(tr("The lowest AIC does not outweigh the prior odds against that shape."))
    if ranked[0].fit.method == "reml":
        sentences.append(
            tr("The chosen model is then refitted, so its final parameters can differ.")
        )
    page.paragraph(" ".join(sentences), aside=True)


def add_support(page: Page, run: Run, dispersion: Dispersion) -> None:
    model, block, unit = run.model.variogram, dispersion.block, run.survey.frame.unit
    page.heading(tr("Change of support for {variable}").format(variable=run.variable))
    facts = [(tr("Dispersion variance of points in the region"), dispersion.of_points)]
    if block:
        facts += [
            (tr("Variance of points within a block"), block.within(model) + model.nugget),
            (tr("Dispersion variance of blocks in the region"), dispersion.of_blocks),
        ]
        distances = np.linspace(0, run.fitted.experimental.lags.edges[-1], 41)
        points, blocks = model.along(distances, 90), regularised(model, block, distances)

        def draw(canvas: Any) -> None:
            axes = canvas.subplots()
            axes.plot(
                distances, np.r_[model.nugget, points[1:]], color=plots.MODEL, label=tr("Points")
            )
            label = tr("Blocks of side {size}").format(size=figure(block.size))
            axes.plot(distances, blocks, color=plots.POINTS, label=label)
            plots.legend(axes, loc="lower right")
            plots.finish_variogram(axes, run.variable, unit)

        page.figure(
            draw,
            tr("The model, and the same regularised to blocks, from west to east."),
            (6.5, 3.6),
        )
        header = [plots.with_unit(tr("Lag"), unit), tr("Points"), tr("Blocks")]
        page.table(header, zip(distances[4::4], points[4::4], blocks[4::4]))
    page.facts(facts)
